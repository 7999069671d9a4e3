//! From an axis to a target-neutral library, and on to each target's files.

mod adapter;
pub mod blocks;
mod file;
mod folder;
mod layout;
mod library;
mod route;
mod stamp;
mod targets;

pub use blocks::planner::{self, Progress};
pub use file::File;
pub use folder::{Update, origins, read_files, when_released};
pub use library::Library;
pub use route::parts;
pub use targets::Target;
#[cfg(test)]
pub use targets::tests::demo_program;

use crate::config::Machine;

/// Shows no progress.
pub const SILENT: Progress = |_, _| ();

/// The blocks for `machine`, under its name and in its form of tables.
pub fn library(machine: impl Into<Machine>, progress: Progress) -> anyhow::Result<Library> {
    let machine = machine.into();
    let text = match &machine {
        Machine::Axis(axis) => blocks::source(axis, progress)?,
        Machine::Line(line) => blocks::source_of_line(line, progress)?,
        Machine::Route(route) => return route::library(route, progress),
    };
    Library::new(&text, machine)
}
