//! Which machine a command works on.

use std::path::{Path, PathBuf};

use super::output;
use crate::config::{self, Axis, Machine, Route};

const DEFAULT_PATH: &str = "ocpj.toml";
pub const BUILT_IN: &str = "the built-in example";

#[derive(clap::Args)]
pub struct MachineFile {
    /// The machine file [default: ocpj.toml, or else the built-in example]
    #[arg(long, global = true, value_name = "FILE", display_order = 100)]
    config: Option<PathBuf>,
}

pub struct Found {
    pub machine: Machine,
    /// `None` for the built-in example.
    pub path: Option<PathBuf>,
}

impl MachineFile {
    /// Where the machine file is, or would be written.
    pub fn path(&self) -> &Path {
        self.config.as_deref().unwrap_or(Path::new(DEFAULT_PATH))
    }

    pub fn is_named(&self) -> bool {
        self.config.is_some()
    }

    /// As [`Self::load_machine`], for a command that needs one axis.
    pub fn load(&self) -> anyhow::Result<Axis> {
        self.one_axis(self.load_machine()?.machine)
    }

    pub fn one_axis(&self, machine: Machine) -> anyhow::Result<Axis> {
        let Machine::Axis(axis) = machine else {
            let files = machine.members().iter().map(|member| &member.file);
            anyhow::bail!(
                "{}: {}",
                self.path().display(),
                config::needs_one_axis(files)
            );
        };
        Ok(axis)
    }

    pub fn route(&self, machine: Machine) -> anyhow::Result<Route> {
        let (kind, remedy) = match machine {
            Machine::Route(route) => return Ok(route),
            Machine::Line(_) => ("straight lines", "write motion = \"route\" beside `axes`"),
            Machine::Axis(_) => (
                "one axis",
                "give --config a file with `axes` and motion = \"route\"",
            ),
        };
        let name = self.path().display();
        anyhow::ensure!(
            !self.falls_back(),
            "there is no {name} here\n  help: {remedy}"
        );
        anyhow::bail!(
            "{name}: this file describes {kind}, but the command needs a route\n  help: {remedy}"
        )
    }

    /// A broken link or a locked file must be an error, not a reason to plan for another machine.
    fn falls_back(&self) -> bool {
        let is_absent = |error: std::io::Error| error.kind() == std::io::ErrorKind::NotFound;
        self.config.is_none() && self.path().symlink_metadata().is_err_and(is_absent)
    }

    /// Reads `--config`, else `ocpj.toml`, else the built-in example, and prints any warnings.
    pub fn load_machine(&self) -> anyhow::Result<Found> {
        let path = self.path();
        if self.falls_back() {
            output::note(format_args!(
                "there is no {DEFAULT_PATH} here, so this uses {BUILT_IN}, a pick-and-place \
                 machine. Run `ocpj-gen init` to describe your own."
            ));
            // Notepad adds this extension, and Explorer hides it.
            if path.with_extension("toml.txt").exists() {
                output::warning(format_args!(
                    "there is an {DEFAULT_PATH}.txt; rename it to {DEFAULT_PATH}"
                ));
            }
            if let Some(other) = other_machine_file() {
                let other = other.display();
                output::warning(format_args!("to use {other}, give --config {other}"));
            }
            let machine = Machine::Axis(config::parse(config::EXAMPLE, BUILT_IN)?);
            return Ok(Found {
                machine,
                path: None,
            });
        }
        let (machine, warnings) = config::load(path)?;
        for warning in warnings {
            output::warning(format_args!("{}: {warning}", path.display()));
        }
        let path = Some(path.to_owned());
        Ok(Found { machine, path })
    }
}

/// The first file in the working folder that reads as a machine file.
fn other_machine_file() -> Option<PathBuf> {
    let names = std::fs::read_dir(".").ok()?.flatten();
    let names = names.map(|entry| PathBuf::from(entry.file_name()));
    let is_toml = |name: &PathBuf| name.extension().is_some_and(|ending| ending == "toml");
    names
        .filter(|name| is_toml(name) && name.is_file() && config::load(name).is_ok())
        .min()
}
