//! A project for B&R Automation Studio 4.12 or 6.

mod notices;
mod project;
mod rules;
mod timing;

use std::path::Path;

use anyhow::Result;

use super::{Format, source_from_top};
use crate::config::Axis;
use crate::generate::file::{File, Role};
use crate::generate::layout::render;
use crate::generate::library::{Library, Pou, Variable};
use crate::st::Source;

const LIBRARIES: &str = "Logical/Libraries";
const INDEX: &str = "IEC.lby";

pub struct BrX20;

impl Format for BrX20 {
    fn files(&self, library: &Library, axis: &Axis) -> Result<Vec<File>> {
        // The compiler lets a library's POUs read only scalars from its `.var`.
        let library = &library.with_local_constants(Variable::is_array);
        let project = project::files(library, axis)?;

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
        for pou in &library.pous {
            let text = render!("br-x20/library/body.st",
                library: &'a Library = library,
                pou: &'a Pou = pou,
            );
            sources.push((format!("{}.st", pou.name), text));
        }
        let index = render!("br-x20/library/IEC.lby",
            files: Vec<&'a String> = sources.iter().map(|(file, _)| file).collect(),
        );

        let home = self.home(name);
        let role = Role::Index { entry: "File" };
        Ok(sources
            .into_iter()
            .map(|(file, text)| File::new(format!("{home}/{file}"), Role::Source, text))
            .chain([File::new(format!("{home}/{INDEX}"), role, index)])
            .chain(project)
            .collect())
    }

    fn sources(&self, file: &File) -> Result<Vec<Source>> {
        Ok(vec![source_from_top(file, &file.text)])
    }

    fn check(&self, sources: &[Source]) -> Result<()> {
        Ok(rules::check(sources)?)
    }

    fn is_home(&self, folder: &Path, _name: &str) -> bool {
        folder.join(INDEX).is_file()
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

    fn notices(&self, folder: &Path, axis: &Axis) -> Vec<String> {
        notices::all(folder, axis)
    }
}
