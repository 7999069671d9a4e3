//! The library as declarations and bodies, with no knowledge of any target.

mod assignments;
mod names;
mod parameters;
#[cfg(test)]
pub(super) mod tests;

use anyhow::Result;
pub use names::refuse_clashes_between;
pub use parameters::describe;

use super::stamp;
use crate::config::{Axis, Machine, TableForm};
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
    /// For a route, the library of each axis, and what that was generated from.
    pub inner: Vec<(Self, Axis)>,
}

impl Library {
    /// The library of `machine`, from its blocks' text.
    pub fn new(text: &str, machine: impl Into<Machine>) -> Result<Self> {
        Self::around(Vec::new(), text, &machine.into())
    }

    /// The same if the text calls `inner` libraries, by the prefixes `OcpJ1` and `OCPJ1_` and so on.
    pub fn around(inner: Vec<(Self, Axis)>, text: &str, machine: &Machine) -> Result<Self> {
        let names = inner.iter().map(|(library, _)| library.name.as_str());
        let names = Vec::from_iter([machine.name()].into_iter().chain(names));
        let library = Self::read(text, &names, describe(machine), machine.plc().tables)?;
        Ok(Self { inner, ..library })
    }

    /// Parses any blocks with the prefixes `OcpJ` and `OCPJ_`, and gives them the first of `names`.
    pub fn read(
        text: &str,
        names: &[&str],
        parameters: Vec<String>,
        tables: TableForm,
    ) -> Result<Self> {
        let name = names[0];
        names::refuse_clashes(text, names)?;
        let source = Source::new("the blocks' text", syntax::with_global_sections(text));
        let mut code = syntax::outline(&source)?;
        names::rename(&mut code, names);
        if tables == TableForm::Assignments {
            assignments::fill_tables_on_first_call(&mut code, name)?;
        }
        Ok(Self {
            name: name.to_owned(),
            prefix: name.to_owned(),
            needs: &[],
            parameters,
            code,
            inner: Vec::new(),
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

    pub fn fingerprint(&self) -> &str {
        let name = format!("{}FINGERPRINT", self.constant_prefix());
        let constant = self.code.constants.iter().find(|line| line.name == name);
        constant
            .and_then(|line| line.values.first())
            .map_or("0", String::as_str)
    }

    /// The names of the generated libraries whose blocks it calls.
    pub fn uses(&self) -> Vec<&str> {
        let inner = self.inner.iter().map(|(library, _)| library.name.as_str());
        inner
            .chain(self.is_adapter().then_some(self.prefix.as_str()))
            .collect()
    }

    /// With the code of its inner libraries before its own.
    pub fn merged(&self) -> Self {
        let mut code = Outline::default();
        for part in self.inner.iter().map(|(library, _)| library).chain([self]) {
            code.constants.extend_from_slice(&part.code.constants);
            code.structs.extend_from_slice(&part.code.structs);
            code.pous.extend_from_slice(&part.code.pous);
        }
        Self {
            code,
            inner: Vec::new(),
            ..self.clone()
        }
    }

    /// Whether it is an adapter, which needs the library `prefix`.
    pub fn is_adapter(&self) -> bool {
        self.name != self.prefix
    }
}
