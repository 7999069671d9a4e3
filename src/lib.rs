//! Generates IEC 61131-3 Structured Text that plans fast moves which leave a machine's frame at rest.
//!
//! This is the `ocpj-gen` command's main job as a library, for a build script or a test:
//!
//! ```no_run
//! use ocpj_gen::{Error, Generator, Target};
//!
//! fn main() -> Result<(), Error> {
//!     println!("cargo::rerun-if-changed=ocpj.toml");
//!     let outcome = Generator::load("ocpj.toml")?.write(Target::BrX20, "plc_project")?;
//!     for notice in outcome.notices {
//!         println!("cargo::warning={notice}");
//!     }
//!     Ok(())
//! }
//! ```
//!
//! [`Generator::check`] writes nothing, and fails if the files on disk are out of date.

mod config;
mod cycle;
mod excess_ringing;
mod footprint;
mod generate;
mod generator;
#[cfg(test)]
mod golden;
mod identify;
mod motion;
mod plot;
mod report;
mod savings;
mod st;
mod verify;

#[doc(hidden)]
pub mod cli;

pub use generate::Target;
pub use generator::{Error, Generator, Outcome};
