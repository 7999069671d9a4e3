//! Whether the libraries in a folder are as they were generated, and from the machine at hand.

use std::path::Path;

use anyhow::Result;

use super::files_of_parts;
use crate::config::Machine;
use crate::generate::{File, Target, library, stamp};

/// How the header's list of parameters opens.
const OPENING: &str = "It was made for:";

/// The lines of `key = value` in which a library's header and a machine file disagree.
pub struct Origin {
    pub target: Target,
    pub only_in_library: Vec<String>,
    pub only_in_machine_file: Vec<String>,
    /// The names of its files that are not as they were generated.
    pub edited: Vec<String>,
}

impl Origin {
    pub fn differs(&self) -> bool {
        !(self.only_in_library.is_empty() && self.only_in_machine_file.is_empty())
    }
}

/// One for each target that the machine's library lies in `folder` for.
pub fn origins(folder: &Path, machine: &Machine) -> Result<Vec<Origin>> {
    let mut origins = Vec::new();
    for target in Target::ALL {
        let parts = files_of_parts(folder, target, machine)?;
        if parts.is_empty() {
            continue;
        }
        let (mut named, mut wanted) = (Vec::new(), Vec::new());
        for (part, files) in &parts {
            let own = library::describe(part);
            // A header that an edit has removed contradicts nothing.
            let found = files.iter().find_map(|file| parameters(&file.text));
            let mark = |line: String| match part == machine {
                true => line,
                false => format!("{}: {line}", part.name()),
            };
            named.extend(found.unwrap_or_else(|| own.clone()).into_iter().map(mark));
            wanted.extend(own.into_iter().map(mark));
        }
        let files = parts.iter().flat_map(|(_, files)| files);
        let is_edited = |file: &&File| !stamp::is_intact(&target.format().content(&file.text));
        let name = |file: &File| file.path.rsplit('/').next().map(str::to_owned);
        origins.push(Origin {
            edited: files.filter(is_edited).filter_map(name).collect(),
            target,
            only_in_library: without(&named, &wanted),
            only_in_machine_file: without(&wanted, &named),
        });
    }
    Ok(origins)
}

/// The names of the axes that a route's `files` were made for. Other libraries name none.
pub fn axes_of_route<'a>(files: impl IntoIterator<Item = &'a File>) -> Vec<String> {
    let header = files.into_iter().find_map(|file| parameters(&file.text));
    let name = |line: &String| Some(line.split_once(" name = ")?.1.to_owned());
    header.iter().flatten().filter_map(name).collect()
}

fn parameters(text: &str) -> Option<Vec<String>> {
    let list = text.split_once(OPENING)?.1.split_once("*)")?.0;
    let lines = list.lines().map(str::trim).filter(|line| !line.is_empty());
    Some(lines.map(str::to_owned).collect())
}

fn without(lines: &[String], others: &[String]) -> Vec<String> {
    let is_own = |line: &&String| !others.contains(line);
    lines.iter().filter(is_own).cloned().collect()
}
