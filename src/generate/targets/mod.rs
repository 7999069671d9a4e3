//! The platforms that a library is delivered for. Each is its wrappers and its naming rules.

mod br_x20;
mod iec;
mod plcopen_xml;
#[cfg(test)]
pub(super) mod tests;
mod twincat;
mod xml;

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::fmt;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use super::file::{Encoding, File, Role};
use super::library::refuse_clashes_between;
use super::{Library, stamp};
use crate::config::{Adapter, Machine, PlcSettings};
use crate::st::Source;
use crate::st::syntax::{is_among, words};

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
    /// The files of one library. Each source holds [`Library::stamp`].
    fn files(&self, library: &Library, plc: &PlcSettings) -> Result<Vec<File>>;

    /// Whether the libraries of a route and its axes go into one file.
    fn merges_libraries(&self) -> bool {
        false
    }

    /// What surrounds the machine's own library and all `_libraries` in a new folder.
    fn project(
        &self,
        _own: &Library,
        _libraries: &[&Library],
        _machine: &Machine,
    ) -> Result<Vec<File>> {
        Ok(Vec::new())
    }

    fn adapters(&self) -> &'static [Adapter] {
        &[]
    }

    /// The vendor's own libraries, whose names a generated one cannot take.
    fn system_libraries(&self) -> &'static str {
        ""
    }

    /// The vendor's blocks and types that a `name` can reproduce, with one of the library's endings.
    fn system_identifiers(&self) -> &'static str {
        ""
    }

    /// The library's Structured Text in one of its source files.
    fn sources(&self, file: &File) -> Result<Vec<Source>>;

    /// Refuses what the vendor's compiler would, beyond what `st` refuses for every target.
    fn check(&self, _sources: &[Source]) -> Result<()> {
        Ok(())
    }

    /// The file in its home that lists the library's files, if there is one.
    fn index(&self, _name: &str) -> Option<String> {
        None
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

    /// What the user must still do in a project that was just written.
    fn new_project_notices(&self, _machine: &Machine) -> Vec<String> {
        Vec::new()
    }

    /// Where the user's own files in `folder` do not fit the library.
    fn notices(&self, _folder: &Path, _machine: &Machine) -> Vec<String> {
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

    /// Refuses an adapter for another target's axes.
    pub(crate) fn check_adapter(self, machine: &Machine) -> Result<()> {
        let takes = |target: &Self, adapter| target.format().adapters().contains(adapter);
        let Some(adapter) = machine
            .plc()
            .adapter
            .as_ref()
            .filter(|it| !takes(&self, it))
        else {
            return Ok(());
        };
        let fitting = self.format().adapters().iter();
        let fitting: Vec<_> = fitting.map(|own| format!("adapter = \"{own}\"")).collect();
        let remedy = match fitting.as_slice() {
            [] => format!("{self} takes no adapter, so remove the key"),
            _ => format!("write {}", fitting.join(" or ")),
        };
        let owner = Self::ALL.into_iter().find(|other| takes(other, adapter));
        bail!(
            "adapter = \"{adapter}\" does not fit the target {self}\n  help: {remedy}, or give \
             --target {}",
            owner.unwrap_or(self)
        )
    }

    /// Every file that a new folder gets. An adapter that does not fit is left out.
    pub(crate) fn files(self, library: &Library, machine: impl Into<Machine>) -> Result<Vec<File>> {
        let (format, machine) = (self.format(), &machine.into());
        let inner = library
            .inner
            .iter()
            .map(|(library, axis)| (library, axis.into()));
        let mut libraries = Vec::new();
        for (library, machine) in inner.chain([(library, machine.clone())]) {
            ensure!(
                !is_among(&library.name, format.system_libraries()),
                "`name` is {:?}, which is a system library on {self}\n  help: choose another name, \
                 such as \"AxisX\"; capitals make no difference",
                library.name
            );
            libraries.push(Cow::Borrowed(library));
            if let Some(adapter) = machine
                .plc()
                .adapter
                .filter(|it| format.adapters().contains(it))
            {
                libraries.push(Cow::Owned(adapter.library(library, &machine)?));
            }
        }
        let libraries: Vec<_> = libraries.iter().map(Cow::as_ref).collect();
        refuse_clashes_between(&libraries)?;
        let mut files = Vec::new();
        if format.merges_libraries() {
            files = format.files(&library.merged(), machine.plc())?;
        } else {
            for library in &libraries {
                files.extend(format.files(library, machine.plc())?);
            }
        }
        files.extend(format.project(library, &libraries, machine)?);
        for file in files.iter_mut().filter(|file| file.role == Role::Source) {
            file.text = stamp::seal(&file.text, &format.content(&file.text));
        }
        Ok(files)
    }

    /// Only a notice, since a project without those of the vendor's libraries takes these `files`.
    pub(super) fn name_clashes(self, files: &[File], name: &str) -> Option<String> {
        let format = self.format();
        let taken = [format.system_libraries(), format.system_identifiers()].join(" ");
        let sources = files.iter().filter(|file| file.role == Role::Source);
        let prefixed: BTreeSet<_> = sources
            .filter(|file| file.is_of(name))
            .flat_map(|file| words(&file.text))
            .filter(|word| word.starts_with(name))
            .collect();
        let clashes = Vec::from_iter(prefixed.into_iter().filter(|word| is_among(word, &taken)));
        (!clashes.is_empty()).then(|| {
            format!(
                "with name = {:?}, the library declares {}. The vendor's own libraries use the same, \
                 so a project that has them may not build. Choose another `name`, such as \"AxisX\".",
                name,
                clashes.join(" and ")
            )
        })
    }

    /// The library's Structured Text, read back out of delivered files, if it keeps the
    /// vendor's rules. An adapter among them brings its stand-ins.
    pub(crate) fn sources(self, files: &[File]) -> Result<Vec<Source>> {
        let format = self.format();
        let of_library = |adapter: Option<Adapter>| {
            let mut sources = Vec::new();
            for file in files.iter().filter(|file| file.role == Role::Source) {
                if self.adapter_of(file) == adapter {
                    let read = format.sources(file);
                    sources.extend(read.with_context(|| format!("cannot read {}", file.path))?);
                }
            }
            anyhow::Ok(sources)
        };
        let mut sources = of_library(None)?;
        for &adapter in format.adapters() {
            let own = of_library(Some(adapter))?;
            if !own.is_empty() {
                sources.extend(adapter.with_stand_ins(own));
            }
        }
        format.check(&sources)?;
        Ok(sources)
    }

    /// The same with no adapter but that of the library `name`. Two vendors' stand-ins would clash.
    pub(crate) fn sources_for(self, name: &str, files: &[File]) -> Result<Vec<Source>> {
        let counts = |file: &&File| file.is_of(name) || self.adapter_of(file).is_none();
        self.sources(&Vec::from_iter(files.iter().filter(counts).cloned()))
    }

    /// The adapter whose library `file` lies in.
    pub(super) fn adapter_of(self, file: &File) -> Option<Adapter> {
        let name = stamp::library_of(&file.text)?;
        self.format().adapters().iter().copied().find(|adapter| {
            let library = adapter.library_name(name);
            file.path
                .split(['/', '.'])
                .any(|part| part.eq_ignore_ascii_case(&library))
        })
    }

    /// Whether `folder` is itself the folder of a library such as `name`, wherever it lies.
    pub(super) fn is_home(self, folder: &Path, name: &str) -> bool {
        let index = self.format().index(name);
        index.is_some_and(|index| folder.join(index).is_file())
    }
}

/// Displays as on the command line.
impl fmt::Display for Target {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name())
    }
}
