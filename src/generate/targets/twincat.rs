//! A TwinCAT 3 PLC project, with one object in each file.

use std::borrow::Cow;
use std::path::Path;

use anyhow::Result;
use roxmltree::Document;
use uuid::Uuid;

use super::Format;
use super::xml::{self, Excerpt};
use crate::config::{Adapter, Machine, PlcSettings};
use crate::generate::file::{File, Role};
use crate::generate::layout::render;
use crate::generate::library::Library;
use crate::st::Source;
use crate::st::outline::{Pou, Struct};
use crate::st::syntax::{replace_words, words};

pub struct Twincat;

/// GUIDs that follow from names, so that TwinCAT knows an object again after regenerating.
struct Guids<'a> {
    library: &'a str,
}

impl Guids<'_> {
    fn of(&self, object: &str) -> String {
        let name = format!("ocpj-gen:{}/{object}", self.library);
        let guid = Uuid::new_v5(&Uuid::NAMESPACE_URL, name.as_bytes());
        guid.braced().to_string()
    }
}

impl Format for Twincat {
    fn files(&self, library: &Library, _: &PlcSettings) -> Result<Vec<File>> {
        let name = &library.name;
        let guids = &Guids { library: name };
        let mut objects = vec![(
            format!("GVLs/{name}Constants.TcGVL"),
            render!("twincat/constants.TcGVL",
                library: &'a Library = library,
                guid: String = guids.of("Constants"),
            ),
        )];
        for item in &library.code.structs {
            let text = render!("twincat/struct.TcDUT",
                library: &'a Library = library,
                item: &'a Struct = item,
                guid: String = guids.of(&item.name),
            );
            objects.push((format!("DUTs/{}.TcDUT", item.name), text));
        }
        for pou in &library.code.pous {
            let text = render!("twincat/pou.TcPOU",
                library: &'a Library = library,
                pou: &'a Pou = pou,
                guid: String = guids.of(&pou.name),
            );
            objects.push((format!("POUs/{}.TcPOU", pou.name), text));
        }

        let project = render!("twincat/project.plcproj",
            name: &'a str = name,
            library: &'a Library = library,
            guids: &'a Guids<'a> = guids,
            paths: Vec<String> = objects.iter().map(|(path, _)| path.replace('/', "\\")).collect(),
        );
        let home = self.home(name);
        let index = Role::Index { entry: "Compile" };
        Ok(objects
            .into_iter()
            .map(|(path, text)| File::new(format!("{home}/{path}"), Role::Source, text))
            .chain([File::new(format!("{home}/{name}.plcproj"), index, project)])
            .collect())
    }

    fn system_libraries(&self) -> &'static str {
        "Tc2_MC2 Tc2_Math Tc2_System Tc3_Module"
    }

    fn adapters(&self) -> &'static [Adapter] {
        &[Adapter::TwincatNc]
    }

    fn notices(&self, _: &Path, machine: &Machine) -> Vec<String> {
        let notice = machine.plc().adapter.map(|_| {
            format!(
                "while {0}{1} drives an axis, TwinCAT refuses MC_Stop and MC_Halt with error \
                 16#4257, and the axis runs on. To stop it, set the input Stop or Halt of {0}{1}.",
                machine.name(),
                machine.adapter_block()
            )
        });
        Vec::from_iter(notice)
    }

    fn sources(&self, file: &File) -> Result<Vec<Source>> {
        let document = Document::parse(&file.text)?;
        let root = document.root_element();
        let mut excerpt = Excerpt::new(file);
        let declaration = xml::first(root, "Declaration")?;
        let text = declaration.text().unwrap_or_default();
        // TwinCAT leaves out the semicolon that the standard has here.
        let closed = |word| (word == "END_STRUCT").then(|| format!("{word};"));
        excerpt.put(declaration, &replace_words(text, closed));
        if let Ok(pou) = xml::first(root, "POU") {
            let body = xml::first(pou, "ST")?;
            excerpt.put(body, body.text().unwrap_or_default());
            let keyword = words(text).next().unwrap_or_default();
            excerpt.append(&format!("\nEND_{keyword}"));
        }
        Ok(vec![excerpt.finish()])
    }

    fn index(&self, name: &str) -> Option<String> {
        Some(format!("{name}.plcproj"))
    }

    fn home(&self, name: &str) -> String {
        name.to_owned()
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["TcGVL", "TcDUT", "TcPOU"]
    }

    /// TwinCAT adds line numbers and its version to the XML whenever it saves. They are attributes.
    fn content<'a>(&self, text: &'a str) -> Cow<'a, str> {
        let Ok(document) = Document::parse(text) else {
            return text.into();
        };
        let texts = document.descendants().filter(|node| node.is_text());
        let texts = texts.filter_map(|node| node.text()).map(str::trim);
        let texts: Vec<_> = texts.filter(|text| !text.is_empty()).collect();
        texts.join("\n").into()
    }
}
