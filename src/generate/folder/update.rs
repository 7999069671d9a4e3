//! What must change in a folder for it to hold a library, and whether that would lose anything.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};

use super::drift::{self, Change};
use super::neighbours::Neighbourhood;
use super::transaction::{self, Step};
use super::{
    DEEPEST, as_on_disk, check_quoting, files_below, index, is_source, libraries, library_files,
    own_library, read,
};
use crate::config::Machine;
use crate::generate::file::{self, File, Role};
use crate::generate::{Library, Target, stamp};

/// The difference between a folder and a library's files. Finding it writes nothing.
pub struct Update<'a> {
    folder: &'a Path,
    target: Target,
    machine: Machine,
    /// Of the machine's libraries. An adapter counts as a part of its main one.
    names: Vec<String>,
    /// Their source files as they are now.
    present: Vec<File>,
    /// The names of this target's libraries in the folder, this one included.
    libraries: Vec<String>,
    /// Of all files that a new folder would get.
    paths: Vec<PathBuf>,
    changes: Vec<Change>,
    notices: Vec<String>,
}

impl<'a> Update<'a> {
    pub fn new(
        folder: &'a Path,
        target: Target,
        machine: impl Into<Machine>,
        files: &[File],
    ) -> Result<Self> {
        let machine = &machine.into();
        ensure!(
            folder.is_dir() || !folder.exists(),
            "{} is a file\n  help: name a folder with --out",
            folder.display()
        );
        check_quoting(folder)?;
        let respell = |file: &File| File {
            path: as_on_disk(folder, &file.path),
            ..file.clone()
        };
        let files: &[File] = &files.iter().map(respell).collect::<Vec<_>>();
        let stamps = files
            .iter()
            .filter_map(|file| stamp::library_of(&file.text));
        let mut names: Vec<_> = stamps.map(str::to_owned).collect();
        names.dedup();
        let present = names.iter().map(|name| library_files(folder, target, name));
        let mut update = Self {
            folder,
            target,
            machine: machine.clone(),
            present: present.collect::<Result<Vec<_>>>()?.concat(),
            libraries: libraries(folder, target),
            paths: files.iter().map(|file| folder.join(&file.path)).collect(),
            changes: Vec::new(),
            notices: names
                .iter()
                .filter_map(|name| target.name_clashes(files, name))
                .collect(),
            names: names.clone(),
        };
        update.check_name()?;

        let is_new_project = update.is_new_project();
        let dropped = update.remove_dropped_adapters(files)?;
        let holds = |name: &str, adapter| {
            let own = library_files(folder, target, name).unwrap_or_default();
            own.iter().any(|old| target.adapter_of(old) == adapter)
        };
        let sources = files
            .iter()
            .filter_map(|file| Some((stamp::library_of(&file.text)?, target.adapter_of(file))));
        let mut wanted: Vec<_> = sources.collect();
        wanted.dedup();
        let gains_library = !wanted
            .into_iter()
            .all(|(name, adapter)| holds(name, adapter));
        if is_new_project {
            let notices = target.format().new_project_notices(machine);
            update.notices.extend(notices);
        }
        for file in files {
            let path = folder.join(&file.path);
            let is_pending = transaction::is_pending(&path);
            let is_new = is_new_project || (is_pending && !path.exists());
            match file.role {
                Role::Source => update.replace_source(file)?,
                Role::Index { entry } => update.relist(file, entry, files)?,
                Role::Project | Role::Registry { .. } if is_new => update.add(file),
                Role::Registry { entry } if gains_library || is_pending || !dropped.is_empty() => {
                    update.register(file, entry, &dropped)
                }
                Role::Project | Role::Registry { .. } => {}
            }
        }
        update.remove_stale(files)?;
        update.note_neighbours(files);
        Ok(update)
    }

    /// A short account of how the library in the folder differs, if it does.
    pub fn drift(&self) -> Option<String> {
        if self.present.is_empty() {
            let (folder, name) = (self.folder.display(), self.machine.name());
            return Some(format!(
                "{folder} holds no library {name} for {}",
                self.target
            ));
        }
        (!self.changes.is_empty()).then(|| drift::describe(&self.changes))
    }

    /// The paths that are written or removed.
    pub fn changed_paths(&self) -> Vec<PathBuf> {
        let paths = self
            .changes
            .iter()
            .map(|change| self.folder.join(&change.path));
        paths.collect()
    }

    pub fn refuse_to_lose_edits(&self) -> Result<()> {
        self.refuse_to_nest()?;
        let edited = self.changes.iter().filter(|change| change.is_edited);
        let list: String = edited
            .map(|change| format!("\n  {}", self.folder.join(&change.path).display()))
            .collect();
        ensure!(
            list.is_empty(),
            "nothing was written, because these files were edited by hand or were not generated:\
             {list}\n  help: see the differences with --check, or discard them with --force"
        );
        Ok(())
    }

    /// Refuses to start a new project inside an existing one, or inside a generated library.
    pub fn refuse_to_nest(&self) -> Result<()> {
        if !self.is_new_project() {
            return Ok(());
        }
        // The folder need not exist yet, and `..` or a link may lead out of a project.
        let folder = std::path::absolute(self.folder)?;
        let existing = folder.ancestors().find_map(|path| path.canonicalize().ok());
        let existing = existing.unwrap_or_default();
        let mut above = existing.ancestors();
        let shown = |path: &Path| {
            path.display()
                .to_string()
                .replace(r"\\?\UNC", r"\")
                .replace(r"\\?\", "")
        };
        let (place, remedy) = match above.find(|path| self.target.format().has_project(path)) {
            Some(project) => (
                format!("lies inside the project in {}", shown(project)),
                format!(
                    "to add the library to it, give --out \"{}\"",
                    shown(project)
                ),
            ),
            None => match own_library(self.folder) {
                Some(name) => (
                    format!("is the library {name}'s own folder"),
                    "give --out the folder that it was generated into".to_owned(),
                ),
                None => return Ok(()),
            },
        };
        bail!(
            "nothing was written: {} {place}\n  help: {remedy}; --force writes here all the same",
            self.folder.display()
        )
    }

    /// Refuses to bring the built-in `example` into a folder that is for a real machine.
    pub fn refuse_example(&self, example: &Library) -> Result<()> {
        let holds_example = self.present.iter().any(|file| {
            let has_line = |parameter| file.text.lines().any(|line| line.trim() == parameter);
            example.parameters.iter().all(has_line)
        });
        match self.libraries.first() {
            Some(name) if !holds_example => bail!(
                "nothing was written: {} holds the library {name} of another machine, and with no \
                 machine file this would be the built-in example's\n  \
                 help: name the machine file with --config, or go on with --force",
                self.folder.display()
            ),
            _ => Ok(()),
        }
    }

    /// Makes all the changes, or none.
    pub fn apply(&self) -> Result<()> {
        let steps = self.changes.iter().map(|change| Step {
            path: self.folder.join(&change.path),
            contents: change.new.as_deref(),
        });
        transaction::run(&steps.collect::<Vec<_>>())?;
        self.paths.iter().for_each(|path| transaction::tidy(path));
        Ok(())
    }

    /// What the user should know or do about the folder as it is now.
    pub fn notices(&self) -> Vec<String> {
        let of_project = self.target.format().notices(self.folder, &self.machine);
        [self.notices.clone(), of_project].concat()
    }

    fn is_new_project(&self) -> bool {
        self.present.is_empty()
            && self.libraries.is_empty()
            && !self.target.format().has_project(self.folder)
    }

    fn check_name(&self) -> Result<()> {
        let clashes =
            |(name, other): &(&String, &String)| other.eq_ignore_ascii_case(name) && other != name;
        let mut pairs = (self.names.iter())
            .flat_map(|name| self.libraries.iter().map(move |other| (name, other)));
        match pairs.find(clashes) {
            Some((name, other)) => bail!(
                "{} holds the library {other}, and PLCs and Windows cannot tell `{name}` from \
                 that\n  help: choose another `name`, or delete that library",
                self.folder.display()
            ),
            None => Ok(()),
        }
    }

    fn replace_source(&mut self, file: &File) -> Result<()> {
        let format = self.target.format();
        let old = read(&self.folder.join(&file.path))?;
        let text = old.as_deref().map(file::decode);
        let is_same = text.as_deref().is_some_and(|text| {
            let (old, new) = (format.content(text), format.content(&file.text));
            stamp::significant_lines(&old).eq(stamp::significant_lines(&new))
        });
        if !is_same {
            let is_edited = text.is_some_and(|text| self.is_edited(&text));
            self.change(file, old, Some(self.bytes(file)), is_edited);
        }
        Ok(())
    }

    fn remove_stale(&mut self, files: &[File]) -> Result<()> {
        let is_stale = |old: &&File| files.iter().all(|new| new.path != old.path);
        let stale_files: Vec<_> = self.present.iter().filter(is_stale).cloned().collect();
        for stale in stale_files {
            let path = self.folder.join(&stale.path);
            if self.is_stamped(&stale) {
                self.change(&stale, read(&path)?, None, self.is_edited(&stale.text));
            } else {
                let notice = format!("{} was not generated, and is left alone.", path.display());
                self.notices.push(notice);
            }
        }
        Ok(())
    }

    /// Removes the index of each adapter that is no longer wanted, and returns the names of those
    /// libraries. One that holds files of the user's keeps its index.
    fn remove_dropped_adapters(&mut self, files: &[File]) -> Result<Vec<String>> {
        let (target, format) = (self.target, self.target.format());
        let mut dropped = Vec::new();
        let names = self.names.clone();
        let with_each_adapter = |name| {
            format
                .adapters()
                .iter()
                .map(move |&adapter| (name, adapter))
        };
        for (name, adapter) in names.iter().flat_map(with_each_adapter) {
            let is_its = |file: &File| file.is_of(name) && target.adapter_of(file) == Some(adapter);
            if files.iter().any(is_its) || !self.present.iter().any(is_its) {
                continue;
            }
            let library = adapter.library_name(name);
            let Some(index) = format.index(&library) else {
                continue;
            };
            let home = format.home(&library);
            let index = File::new(format!("{home}/{index}"), Role::Project, String::new());
            let is_users = |path: &String| {
                is_source(path, target) && self.present.iter().all(|old| old.path != *path)
            };
            if files_below(self.folder, home.clone(), DEEPEST)
                .iter()
                .any(is_users)
            {
                self.notices.push(format!(
                    "{} holds files of yours. Remove the generated ones from its list in the IDE.",
                    self.folder.join(home).display()
                ));
            } else {
                if let Some(old) = read(&self.folder.join(&index.path))? {
                    self.change(&index, Some(old), None, false);
                }
                dropped.push(library);
            }
        }
        Ok(dropped)
    }

    fn relist(&mut self, file: &File, entry: &str, files: &[File]) -> Result<()> {
        let Some(old) = read(&self.folder.join(&file.path))? else {
            self.change(file, None, Some(self.bytes(file)), false);
            return Ok(());
        };
        let home = file.path.rsplit_once('/').map_or("", |(home, _)| home);
        let is_gone = |listed: &str| {
            let path = format!("{home}/{}", listed.replace('\\', "/"));
            let path = as_on_disk(self.folder, &path);
            let is_ours = match self.present.iter().find(|old| old.path == path) {
                Some(old) => self.is_stamped(old),
                None => {
                    self.names
                        .iter()
                        .any(|name| file::stem(&path).starts_with(name))
                        && !self.folder.join(&path).exists()
                }
            };
            is_ours && files.iter().all(|new| new.path != path)
        };
        match index::merge(&old, &file.text, entry, is_gone) {
            Some(new) if new == old => {}
            Some(new) => self.change(file, Some(old), Some(new), false),
            None => self.change(file, Some(old), Some(self.bytes(file)), true),
        }
        Ok(())
    }

    fn register(&mut self, file: &File, entry: &str, dropped: &[String]) {
        let path = self.folder.join(&file.path);
        let old = read(&path).ok().flatten();
        let is_gone = |listed: &str| dropped.iter().any(|library| library == listed);
        let merge = |old| index::merge(old, &file.text, entry, is_gone);
        match old.as_deref().and_then(merge) {
            None => self.notices.push(format!(
                "{} could not be entered in {}. Add it in the IDE as an existing library.",
                self.machine.name(),
                path.display()
            )),
            new if new == old => {}
            new => self.change(file, old, new, false),
        }
    }

    fn add(&mut self, file: &File) {
        let path = self.folder.join(&file.path);
        if path.exists() {
            let notice = format!("{} is there already, and is left alone.", path.display());
            self.notices.push(notice);
        } else {
            self.change(file, None, Some(self.bytes(file)), false);
        }
    }

    fn note_neighbours(&mut self, files: &[File]) {
        let is_changed = |file: &&File| self.changes.iter().any(|it| it.path == file.path);
        let changed = files.iter().filter(is_changed);
        let neighbourhood = Neighbourhood {
            folder: self.folder,
            target: self.target,
            machine: &self.machine,
            is_new: self.present.is_empty(),
            changed: changed
                .filter_map(|it| stamp::library_of(&it.text))
                .collect(),
        };
        self.notices.extend(neighbourhood.notices());
    }

    fn change(&mut self, file: &File, old: Option<Vec<u8>>, new: Option<Vec<u8>>, is_edited: bool) {
        self.changes.push(Change {
            path: file.path.clone(),
            old,
            new,
            is_edited,
        });
    }

    fn bytes(&self, file: &File) -> Vec<u8> {
        file.bytes(self.target.format().encoding())
    }

    fn is_stamped(&self, file: &File) -> bool {
        self.names.iter().any(|name| file.is_of(name))
    }

    fn is_edited(&self, text: &str) -> bool {
        stamp::library_of(text).is_none_or(|own| self.names.iter().all(|name| name != own))
            || !stamp::is_intact(&self.target.format().content(text))
    }
}
