//! A project for B&R Automation Studio 4.12 or 6.

mod notices;
mod project;
mod timing;

use std::path::Path;

use anyhow::{Result, ensure};

use super::{Format, source_from_top};
use crate::config::Axis;
use crate::generate::file::{File, Role};
use crate::generate::layout::render;
use crate::generate::library::{Library, Pou};
use crate::st::Source;

const LIBRARIES: &str = "Logical/Libraries";
const LONGEST_IDENTIFIER: usize = 32;

pub struct BrX20;

impl Format for BrX20 {
    fn files(&self, library: &Library, axis: &Axis) -> Result<Vec<File>> {
        check_names(library)?;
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
            .chain([File::new(format!("{home}/IEC.lby"), role, index)])
            .chain(project)
            .collect())
    }

    fn sources(&self, file: &File) -> Result<Vec<Source>> {
        Ok(vec![source_from_top(file, &file.text)])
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

fn check_names(library: &Library) -> Result<()> {
    let name = &library.name;
    let constants = library.constants.iter();
    let variables = constants.chain(library.pous.iter().flat_map(Pou::variables));
    let identifiers = variables
        .map(|variable| &variable.name)
        .chain(library.structs.iter().map(|item| &item.name))
        .chain(library.pous.iter().map(|pou| &pou.name));
    let longest = identifiers
        .max_by_key(|identifier| identifier.len())
        .unwrap_or(name);
    ensure!(
        longest.len() <= LONGEST_IDENTIFIER,
        "`name = \"{name}\"` makes `{longest}` longer than the {LONGEST_IDENTIFIER} characters \
         that Automation Studio takes\n  help: shorten the name by {}",
        longest.len() - LONGEST_IDENTIFIER
    );
    Ok(())
}
