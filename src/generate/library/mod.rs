//! The library as declarations and bodies, with no knowledge of any target.

mod assignments;
mod names;
mod parameters;
#[cfg(test)]
pub(super) mod tests;

use anyhow::Result;
pub use parameters::describe;

use super::stamp;
use crate::config::{Axis, TableForm};
use crate::st::outline::Outline;
use crate::st::{Source, syntax};

/// Everything that a target wraps.
#[derive(Clone, Debug, PartialEq)]
pub struct Library {
    pub name: String,
    /// What it was generated from, as lines of `key = value`.
    pub parameters: Vec<String>,
    pub code: Outline,
}

impl Library {
    /// The library of one axis, from its blocks' text.
    pub fn new(text: &str, axis: &Axis) -> Result<Self> {
        Self::read(text, &axis.name, describe(axis), axis.plc.tables)
    }

    /// Parses any blocks with the prefixes `OcpJ` and `OCPJ_`, and gives them the prefix `name`.
    pub fn read(
        text: &str,
        name: &str,
        parameters: Vec<String>,
        tables: TableForm,
    ) -> Result<Self> {
        names::refuse_clashes(text, name)?;
        let source = Source::new("the blocks' text", syntax::with_global_sections(text));
        let mut code = syntax::outline(&source)?;
        names::rename(&mut code, name);
        if tables == TableForm::Assignments {
            assignments::fill_tables_on_first_call(&mut code, name)?;
        }
        Ok(Self {
            name: name.to_owned(),
            parameters,
            code,
        })
    }

    /// The line that opens each of the library's files.
    pub fn stamp(&self) -> String {
        stamp::blank(&self.name)
    }

    /// What the names of its constants start with.
    pub fn constant_prefix(&self) -> String {
        names::constant_prefix(&self.name)
    }
}
