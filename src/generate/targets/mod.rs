//! The platforms that a library is delivered for. Each is its wrappers and its naming rules.

mod br_x20;
mod iec;
mod plcopen_xml;
#[cfg(test)]
mod tests;
mod twincat;
mod xml;

use std::borrow::Cow;
use std::fmt;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::file::{Encoding, File, Role};
use super::{Library, stamp};
use crate::config::{Axis, PlcSettings};
use crate::st::Source;
use crate::st::syntax::is_among;

/// The platform to write the library for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// A project for B&R Automation Studio
    BrX20,
    /// One plain IEC 61131-3 file
    Iec,
    /// A PLC project for TwinCAT 3
    Twincat,
    /// One PLCopen XML file for CODESYS
    PlcopenXml,
}

/// All that differs between targets.
pub(super) trait Format {
    /// Every file for a new folder. Each source holds [`Library::stamp`].
    fn files(&self, library: &Library, plc: &PlcSettings) -> Result<Vec<File>>;

    /// The vendor's own libraries, whose names a generated one cannot take.
    fn system_libraries(&self) -> &'static str {
        ""
    }

    /// The library's Structured Text in one of its source files.
    fn sources(&self, file: &File) -> Result<Vec<Source>>;

    /// Refuses what the vendor's compiler would, beyond what `st` refuses for every target.
    fn check(&self, _sources: &[Source]) -> Result<()> {
        Ok(())
    }

    /// Whether `folder` is itself the folder of a library such as `name`, wherever it lies.
    fn is_home(&self, _folder: &Path, _name: &str) -> bool {
        false
    }

    /// The folder, or the one file, that holds the library `name`.
    fn home(&self, name: &str) -> String;

    /// The extensions of source files.
    fn extensions(&self) -> &'static [&'static str];

    fn encoding(&self) -> Encoding {
        Encoding::Windows
    }

    /// The part of a source file that only an edit changes, without the IDE's bookkeeping.
    fn content<'a>(&self, text: &'a str) -> Cow<'a, str> {
        text.into()
    }

    /// Whether `folder` holds a project already, so that only the library is to be added.
    fn has_project(&self, _folder: &Path) -> bool {
        false
    }

    /// Where the user's own files in `folder` do not fit the library.
    fn notices(&self, _folder: &Path, _axis: &Axis) -> Vec<String> {
        Vec::new()
    }
}

impl Target {
    pub(crate) const ALL: [Self; 4] = [Self::BrX20, Self::Iec, Self::Twincat, Self::PlcopenXml];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::BrX20 => "br-x20",
            Self::Iec => "iec",
            Self::Twincat => "twincat",
            Self::PlcopenXml => "plcopen-xml",
        }
    }

    pub(super) fn format(self) -> &'static dyn Format {
        match self {
            Self::BrX20 => &br_x20::BrX20,
            Self::Iec => &iec::Iec,
            Self::Twincat => &twincat::Twincat,
            Self::PlcopenXml => &plcopen_xml::PlcopenXml,
        }
    }

    /// Every file that a new folder gets.
    pub(crate) fn files(self, library: &Library, axis: &Axis) -> Result<Vec<File>> {
        let format = self.format();
        ensure!(
            !is_among(&library.name, format.system_libraries()),
            "`name` is {:?}, which is a system library on {self}\n  help: choose another name, \
             such as \"AxisX\"; capitals make no difference",
            library.name
        );
        let mut files = format.files(library, &axis.plc)?;
        for file in files.iter_mut().filter(|file| file.role == Role::Source) {
            file.text = stamp::seal(&file.text, &format.content(&file.text));
        }
        Ok(files)
    }

    /// The library's Structured Text, read back out of delivered files, if it keeps the
    /// vendor's rules.
    pub(crate) fn sources(self, files: &[File]) -> Result<Vec<Source>> {
        let mut sources = Vec::new();
        for file in files.iter().filter(|file| file.role == Role::Source) {
            let read = self.format().sources(file);
            sources.extend(read.with_context(|| format!("cannot read {}", file.path))?);
        }
        self.format().check(&sources)?;
        Ok(sources)
    }
}

/// Displays as on the command line.
impl fmt::Display for Target {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name())
    }
}
