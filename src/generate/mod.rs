//! From an axis to a target-neutral library, and on to each target's files.

mod adapter;
pub mod blocks;
mod file;
mod folder;
mod layout;
mod library;
mod stamp;
mod targets;

pub use blocks::planner::{self, Progress};
pub use file::File;
pub use folder::{Update, origins, read_sources, when_released};
pub use library::Library;
pub use targets::Target;
#[cfg(test)]
pub use targets::tests::demo_program;

use crate::config::Axis;

/// Shows no progress.
pub const SILENT: Progress = |_, _| ();

/// The blocks for `axis`, under its name and in its form of tables.
pub fn library(axis: &Axis, progress: Progress) -> anyhow::Result<Library> {
    Library::new(&blocks::source(axis, progress)?, axis)
}
