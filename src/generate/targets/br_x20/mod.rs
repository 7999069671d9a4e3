//! A project for B&R Automation Studio 4.12 or 6.

mod cpu;
mod notices;
mod project;
mod rules;
mod timing;

use std::mem::replace;
use std::path::Path;

use anyhow::{Result, ensure};

use super::Format;
use crate::config::{Adapter, Machine, PlcSettings};
use crate::generate::file::{File, Role};
use crate::generate::layout::render;
use crate::generate::library::Library;
use crate::st::Source;
use crate::st::outline::{Pou, VariableLine};
use crate::st::syntax::{replace_words, with_global_sections, words};

const LIBRARIES: &str = "Logical/Libraries";
const INDEX: &str = "IEC.lby";

pub struct BrX20;

impl Format for BrX20 {
    fn files(&self, library: &Library, _: &PlcSettings) -> Result<Vec<File>> {
        // The compiler lets a library's POUs read only scalars from its `.var`.
        let library = &Library {
            code: library.code.with_local_constants(VariableLine::is_array),
            ..library.clone()
        };
        let name = &library.name;
        let mut sources = vec![
            (
                format!("{name}.var"),
                render!("br-x20/library/constants.var", library: &'a Library = library),
            ),
            (
                format!("{name}.typ"),
                render!("br-x20/library/types.typ", library: &'a Library = library),
            ),
            (
                format!("{name}.fun"),
                render!("br-x20/library/declarations.fun", library: &'a Library = library),
            ),
        ];
        for pou in &library.code.pous {
            let text = render!("br-x20/library/body.st",
                library: &'a Library = library,
                pou: &'a Pou = pou,
            );
            sources.push((format!("{}.st", pou.name), text));
        }
        let index = render!("br-x20/library/IEC.lby",
            library: &'a Library = library,
            files: Vec<&'a String> = sources.iter().map(|(file, _)| file).collect(),
        );

        let home = self.home(name);
        let role = Role::Index { entry: "File" };
        Ok(sources
            .into_iter()
            .map(|(file, text)| File::new(format!("{home}/{file}"), Role::Source, text))
            .chain([File::new(format!("{home}/{INDEX}"), role, index)])
            .collect())
    }

    fn project(
        &self,
        own: &Library,
        libraries: &[&Library],
        machine: &Machine,
    ) -> Result<Vec<File>> {
        project::files(own, libraries, machine)
    }

    fn adapters(&self) -> &'static [Adapter] {
        &[Adapter::MappMotion, Adapter::Acp10]
    }

    fn system_libraries(&self) -> &'static str {
        "Acp10_MC Acp10man Acp10par Acp10sim ArEventLog ArProject ArTextSys ArUser AsArCfg AsArLog
        AsArProf AsBrMath AsBrStr AsBrWStr AsEPL AsETH AsHttp AsHW AsIecCon AsIO AsIOAcc AsIODiag
        AsIOTime AsMath AsMem AsOpcUac AsOpcUas AsSem AsString AsTCP AsTime AsUDP AsUSB AsXml AsZip
        BRSystem Convert CoTrace DataObj DVFrame FileIO IecCheck LoopConR LoopCont McAcpAx McAxGroup
        McAxis McBase MpAlarmX MpAxis MpBase MpRecipe MTBasics MTFilter MTTypes NcGlobal Operator
        Powerlnk Runtime Standard Sys_Lib"
    }

    fn system_identifiers(&self) -> &'static str {
        "DatObjMove McCLRowType McDPTRowType McFrameType McFTRowType McToolWireFrameType MpCnc2Axis
        MpCnc3Axis MpCnc4Axis MpCnc5Axis MpScale"
    }

    fn sources(&self, file: &File) -> Result<Vec<Source>> {
        let text = match file.path.rsplit('.').next() {
            Some("var") => {
                let is_plain = words(&file.text).all(|word| word != "VAR_GLOBAL");
                ensure!(is_plain, "a .var file takes no VAR_GLOBAL; write VAR");
                with_global_sections(&file.text)
            }
            // A body names no result. The grammar wants one, and takes the true one from the `.fun`.
            Some("st") => {
                let mut previous = "";
                replace_words(&file.text, |word| {
                    (replace(&mut previous, word) == "FUNCTION").then(|| format!("{word} : BOOL"))
                })
            }
            _ => file.text.clone(),
        };
        Ok(vec![Source::new(&file.path, text)])
    }

    fn check(&self, sources: &[Source]) -> Result<()> {
        Ok(rules::check(sources)?)
    }

    fn index(&self, _name: &str) -> Option<String> {
        Some(INDEX.to_owned())
    }

    fn home(&self, name: &str) -> String {
        format!("{LIBRARIES}/{name}")
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["var", "typ", "fun", "st"]
    }

    fn has_project(&self, folder: &Path) -> bool {
        notices::project_file(folder).is_some()
    }

    fn new_project_notices(&self, machine: &Machine) -> Vec<String> {
        Vec::from_iter(cpu::guessed_version(&machine.plc().automation_studio))
    }

    fn notices(&self, folder: &Path, machine: &Machine) -> Vec<String> {
        notices::all(folder, machine)
    }
}
