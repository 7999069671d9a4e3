//! Generates IEC 61131-3 Structured Text that plans fast moves which leave a machine's frame at rest.

mod config;
mod generate;
mod identify;
mod motion;
mod report;
mod st;
mod verify;

#[doc(hidden)]
pub mod cli;
