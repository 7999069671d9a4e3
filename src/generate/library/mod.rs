//! The library as declarations and bodies, with no knowledge of any target.

mod assignments;
mod names;
mod parameters;
#[cfg(test)]
pub(super) mod tests;

use anyhow::Result;
pub use parameters::describe;

use super::stamp;
use crate::config::{Machine, TableForm};
use crate::st::outline::Outline;
use crate::st::{Source, syntax};

/// Everything that a target wraps.
#[derive(Clone, Debug, PartialEq)]
pub struct Library {
    pub name: String,
    /// The machine file's `name`, which its identifiers start with. An adapter's own name differs.
    pub prefix: String,
    /// The vendor's libraries that it calls, beyond the standard functions.
    pub needs: &'static [&'static str],
    /// What it was generated from, as lines of `key = value`.
    pub parameters: Vec<String>,
    pub code: Outline,
}

impl Library {
    /// The library of `machine`, from its blocks' text.
    pub fn new(text: &str, machine: impl Into<Machine>) -> Result<Self> {
        let machine = machine.into();
        Self::read(
            text,
            machine.name(),
            describe(&machine),
            machine.plc().tables,
        )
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
            prefix: name.to_owned(),
            needs: &[],
            parameters,
            code,
        })
    }

    /// The line that opens each of its files. An adapter is stamped as a part of the main library.
    pub fn stamp(&self) -> String {
        stamp::blank(&self.prefix)
    }

    /// What the names of its constants start with.
    pub fn constant_prefix(&self) -> String {
        names::constant_prefix(&self.prefix)
    }

    /// Whether its positions repeat after a period.
    pub fn is_endless(&self) -> bool {
        let period = format!("{}PERIOD", self.constant_prefix());
        self.code.constants.iter().any(|line| line.name == period)
    }

    /// Whether it is an adapter, which needs the library `prefix`.
    pub fn is_adapter(&self) -> bool {
        self.name != self.prefix
    }
}
