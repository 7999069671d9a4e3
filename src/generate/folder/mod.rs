//! The output folder: finding the libraries in it, comparing them and replacing them.

mod drift;
mod index;
mod neighbours;
mod origin;
#[cfg(test)]
mod tests;
mod transaction;
mod update;
mod windows;

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
pub use origin::origins;
pub use update::Update;
pub use windows::when_released;
use windows::{as_on_disk, check_quoting};

use super::Target;
use super::file::{self, File, Role};
use super::{parts, stamp};
use crate::config::Machine;

/// How many levels of folders a library has below its home.
const DEEPEST: usize = 2;

/// The source files of the machine's libraries, for each target that they lie in `folder` for.
/// There is at least one.
pub fn read_files(folder: &Path, machine: &Machine) -> Result<Vec<(Target, Vec<File>)>> {
    check_quoting(folder)?;
    let (name, mut found) = (machine.name(), Vec::new());
    for target in Target::ALL {
        let mut files = Vec::new();
        for (part, own) in files_of_parts(folder, target, machine)? {
            ensure!(
                !own.is_empty(),
                "{} holds {name}, but not the library {} of one of its axes\n  help: generate it \
                 again with --target {target}",
                folder.display(),
                part.name()
            );
            files.extend(own);
        }
        for File { path, .. } in &mut files {
            *path = with_usual_extension(path, target).unwrap_or_default();
        }
        if !files.is_empty() {
            found.push((target, files));
        }
    }
    if !found.is_empty() {
        return Ok(found);
    }
    let shown = folder.display();
    let below = Target::ALL
        .iter()
        .flat_map(|&target| libraries(folder, target));
    match below.chain(own_library(folder)).next() {
        Some(other) => bail!(
            "{shown} holds the library {other}, but the machine file is for {name}\n  help: name that \
             library's machine file with --config"
        ),
        None => bail!(
            "{shown} holds no generated library\n  help: generate one with --target, or name its folder \
             with --out"
        ),
    }
}

/// The names of the generated libraries for `target` in `folder`.
fn libraries(folder: &Path, target: Target) -> Vec<String> {
    let any_home = folder.join(as_on_disk(folder, &target.format().home("any")));
    let mut names: Vec<_> = entries(any_home.parent().unwrap_or(folder))
        .iter()
        .filter_map(|path| {
            let name = path.file_stem()?.to_str()?;
            let files = library_files(folder, target, name).ok()?;
            files.iter().find_map(|file| stamped_as(file, name))
        })
        .collect();
    names.dedup();
    names
}

/// The library in the file's stamp, if that is `name` in any capitals.
fn stamped_as(file: &File, name: &str) -> Option<String> {
    let library = stamp::library_of(&file.text)?;
    library
        .eq_ignore_ascii_case(name)
        .then(|| library.to_owned())
}

/// The generated library whose own folder `folder` is.
fn own_library(folder: &Path) -> Option<String> {
    let name = folder
        .canonicalize()
        .ok()?
        .file_name()?
        .to_str()?
        .to_owned();
    let holds_it = |target: &Target| {
        let files = files_at(folder, ".".to_owned(), *target, &name).unwrap_or_default();
        target.is_home(folder, &name) && files.iter().any(|file| file.is_of(&name))
    };
    Target::ALL.iter().any(holds_it).then_some(name)
}

/// The files of each library that `machine` has for `target`. Nothing if its own is not in `folder`.
fn files_of_parts(
    folder: &Path,
    target: Target,
    machine: &Machine,
) -> Result<Vec<(Machine, Vec<File>)>> {
    let own = files_to_verify(folder, target, machine.name())?;
    if own.is_empty() {
        return Ok(Vec::new());
    }
    let mut found = Vec::new();
    for part in parts(machine) {
        let name = part.name();
        let files = match target.is_home(folder, machine.name()) {
            _ if name == machine.name() => own.clone(),
            _ if target.format().merges_libraries() => continue,
            true => files_to_verify(&folder.join("..").join(name), target, name)?,
            false => files_to_verify(folder, target, name)?,
        };
        found.push((part, files));
    }
    Ok(found)
}

/// As [`library_files`], but `folder` may also be the library's own, with its adapter beside it.
fn files_to_verify(folder: &Path, target: Target, name: &str) -> Result<Vec<File>> {
    if !target.is_home(folder, name) {
        return library_files(folder, target, name);
    }
    let mut files = files_at(folder, ".".to_owned(), target, name)?;
    if !files.is_empty() {
        files.extend(adapter_files(folder, target, name, |it| {
            format!("../{it}")
        })?);
    }
    Ok(files)
}

/// The source files of the library `name` and of its adapter: those that bear its name, edited or
/// not, and those that are as it generated them. The user's own are left out, even if they began as
/// a copy.
fn library_files(folder: &Path, target: Target, name: &str) -> Result<Vec<File>> {
    let home = |library: &str| target.format().home(library);
    let mut files = files_at(folder, home(name), target, name)?;
    files.extend(adapter_files(folder, target, name, home)?);
    Ok(files)
}

/// `home` gives the place of a library. Only stamped files count, since another axis's library may
/// have an adapter's name.
fn adapter_files(
    folder: &Path,
    target: Target,
    name: &str,
    home: impl Fn(&str) -> String,
) -> Result<Vec<File>> {
    let mut files = Vec::new();
    for adapter in target.format().adapters() {
        let library = adapter.library_name(name);
        files.extend(files_named(folder, home(&library), target, name, &library)?);
    }
    files.retain(|file| file.is_of(name));
    Ok(files)
}

fn files_at(folder: &Path, home: String, target: Target, name: &str) -> Result<Vec<File>> {
    files_named(folder, home, target, name, name)
}

/// `library` is `name` itself, or the name of its adapter's library.
fn files_named(
    folder: &Path,
    home: String,
    target: Target,
    name: &str,
    library: &str,
) -> Result<Vec<File>> {
    let format = target.format();
    let mut files = Vec::new();
    for path in files_below(folder, as_on_disk(folder, &home), DEEPEST) {
        if !is_source(&path, target) {
            continue;
        }
        let text = file::decode(&read(&folder.join(&path))?.unwrap_or_default());
        let file = File::new(path, Role::Source, text);
        let is_as_generated = || file.is_of(name) && stamp::is_intact(&format.content(&file.text));
        let stem = file.stem();
        let is_respelled = stem.to_lowercase().starts_with(&name.to_lowercase())
            && stamped_as(&file, name).is_some();
        if stem.starts_with(name) || stem.starts_with(library) || is_respelled || is_as_generated()
        {
            files.push(file);
        }
    }
    Ok(files)
}

fn is_source(path: &str, target: Target) -> bool {
    with_usual_extension(path, target).is_some()
}

/// The path of a source file, with the capitals in its extension that tell a target its kind.
fn with_usual_extension(path: &str, target: Target) -> Option<String> {
    let (rest, extension) = path.rsplit_once('.')?;
    let mut known = target.format().extensions().iter();
    let usual = known.find(|known| known.eq_ignore_ascii_case(extension))?;
    Some(format!("{rest}.{usual}"))
}

/// `path` itself if it is a file in `folder`, or else the files down to `depth` levels below it.
fn files_below(folder: &Path, path: String, depth: usize) -> Vec<String> {
    let full_path = folder.join(&path);
    if full_path.is_file() {
        return vec![path];
    }
    let Some(depth) = depth.checked_sub(1) else {
        return Vec::new();
    };
    entries(&full_path)
        .iter()
        .filter_map(|entry| entry.file_name()?.to_str())
        .flat_map(|name| files_below(folder, format!("{path}/{name}"), depth))
        .collect()
}

/// What lies in `folder`, in order. Nothing, if it is no folder that can be listed.
pub fn entries(folder: &Path) -> Vec<PathBuf> {
    let listing = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut paths: Vec<_> = listing.map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

/// The bytes of a file, if it exists.
fn read(path: &Path) -> Result<Option<Vec<u8>>> {
    match fs::read(path) {
        Ok(bytes) => Ok(Some(bytes)),
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
            Ok(None)
        }
        Err(error) => Err(error).with_context(|| format!("cannot read {}", path.display())),
    }
}
