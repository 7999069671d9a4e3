//! Changes several files so that a failure leaves all of them as they were.
//!
//! New contents are first written beside their files, which is where a full disk or a missing
//! permission shows. Only then do renames put them in place, and each of those can be taken back.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use super::when_released;

pub struct Step<'a> {
    pub path: PathBuf,
    /// `None` removes the file.
    pub contents: Option<&'a [u8]>,
}

/// What was done, and so can be taken back.
enum Done {
    MadeFolder(PathBuf),
    MadeFile(PathBuf),
    Renamed { from: PathBuf, to: PathBuf },
}

impl Step<'_> {
    fn beside(&self, ending: &str) -> PathBuf {
        self.path.with_added_extension(ending)
    }

    fn staged(&self) -> PathBuf {
        self.beside("ocpj-new")
    }

    fn backup(&self) -> PathBuf {
        self.beside("ocpj-old")
    }
}

pub fn run(steps: &[Step]) -> Result<()> {
    let mut journal = Vec::new();
    let outcome = [stage, swap].iter().try_for_each(|phase| {
        steps.iter().try_for_each(|step| {
            phase(step, &mut journal)
                .with_context(|| format!("cannot write {}", step.path.display()))
        })
    });
    let Err(error) = outcome else {
        for step in steps {
            // The library is whole by now, and a backup that stays behind does no harm.
            let _ = when_released(|| fs::remove_file(step.backup()));
        }
        return Ok(());
    };
    let failures = journal
        .iter()
        .rev()
        .filter(|done| when_released(|| undo(done)).is_err())
        .count();
    ensure!(
        failures == 0,
        "{error:#}\n  help: not all files could be put back; those that end in .ocpj-old hold \
         the old contents"
    );
    bail!(
        "nothing was changed: {error:#}\n  help: close the project in the IDE, which may hold \
         its files open, and check that the folder may be written to"
    )
}

fn stage(step: &Step, journal: &mut Vec<Done>) -> Result<()> {
    // A rename would get round this, but version control marks locked files so.
    let is_read_only = fs::metadata(&step.path).is_ok_and(|file| file.permissions().readonly());
    ensure!(!is_read_only, "the file is read-only");
    let Some(contents) = step.contents else {
        return Ok(());
    };
    let folders = step.path.ancestors().skip(1);
    let is_missing = |folder: &&Path| !folder.as_os_str().is_empty() && !folder.is_dir();
    let missing: Vec<_> = folders.take_while(is_missing).collect();
    for folder in missing.into_iter().rev() {
        // A path such as `new/..` exists once `new` does.
        if !folder.is_dir() {
            let failure = || format!("cannot make the folder {}", folder.display());
            fs::create_dir(folder).with_context(failure)?;
            journal.push(Done::MadeFolder(folder.to_owned()));
        }
    }
    let mut file = fs::File::create(step.staged())?;
    journal.push(Done::MadeFile(step.staged()));
    Ok(file.write_all(contents)?)
}

fn swap(step: &Step, journal: &mut Vec<Done>) -> Result<()> {
    let mut rename = |from: PathBuf, to: PathBuf| {
        when_released(|| fs::rename(&from, &to)).map(|()| journal.push(Done::Renamed { from, to }))
    };
    if step.path.exists() {
        rename(step.path.clone(), step.backup())?;
    }
    if step.contents.is_some() {
        rename(step.staged(), step.path.clone())?;
    }
    Ok(())
}

fn undo(done: &Done) -> std::io::Result<()> {
    match done {
        Done::MadeFolder(path) => fs::remove_dir(path),
        Done::MadeFile(path) => fs::remove_file(path),
        Done::Renamed { from, to } => fs::rename(to, from),
    }
}
