//! Reads, type-checks and runs Structured Text. Knows nothing of motion.
//!
//! `syntax` turns text into declarations, `check` resolves their names and types, and `run` turns
//! the result into instructions with fixed addresses and executes them. `outline` holds the same
//! text in a form to edit and write out.

mod check;
mod error;
pub mod outline;
mod run;
mod source;
pub mod syntax;
#[cfg(test)]
mod tests;
mod tokens;
mod work;

use std::collections::HashMap;
use std::sync::OnceLock;

pub use error::Error;
pub use run::{Assumptions, Bounds, Instance, Variable};
pub use source::Source;
pub use work::{LineWork, Work};

/// How expressions of type `REAL` are computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    /// Every result is rounded to 32 bits.
    Single,
    /// Results keep 64 bits until they are stored or passed, as in the C that B&R's compiler writes.
    Wide,
}

/// What an instance of a function block takes on a PLC.
#[derive(Clone, Copy, Debug, serde::Serialize)]
pub struct Memory {
    pub bytes: usize,
    /// The part of it that is the constant arrays of the block and its inner blocks.
    pub table_bytes: usize,
}

/// Checked sources, ready to run.
#[derive(Debug)]
pub struct Program {
    checked: check::CheckedCode,
    arithmetic: Arithmetic,
    /// One for each function block and program, built when it is first instantiated.
    images: HashMap<String, OnceLock<Result<run::Image, Error>>>,
}

impl Program {
    /// Parses and checks `sources`, which may come in any order.
    pub fn compile(sources: &[Source], arithmetic: Arithmetic) -> Result<Self, Error> {
        Self::check(&syntax::read(sources)?, arithmetic)
    }

    pub fn check(
        declarations: &[syntax::Declaration],
        arithmetic: Arithmetic,
    ) -> Result<Self, Error> {
        let checked = check::check(declarations)?;
        let images = checked
            .pous
            .iter()
            .filter(|(_, pou)| pou.record.kind != syntax::Kind::Function)
            .map(|(name, _)| (name.clone(), OnceLock::new()))
            .collect();
        Ok(Self {
            checked,
            arithmetic,
            images,
        })
    }

    pub fn has_block(&self, name: &str) -> bool {
        self.images.contains_key(name)
    }

    /// A function block or program with its initial values.
    pub fn instantiate(&self, pou: &str) -> Result<Instance<'_>, Error> {
        Ok(Instance::new(&self.checked, self.image(pou)?))
    }

    /// The most that the function block `pou` and what it calls can cost.
    pub fn bounds<'a>(
        &'a self,
        pou: &str,
        assumptions: Assumptions<'a>,
    ) -> Result<Bounds<'a>, Error> {
        let image = self.image(pou)?;
        Ok(Bounds { image, assumptions })
    }

    fn image(&self, pou: &str) -> Result<&run::Image, Error> {
        self.images
            .get(pou)
            .ok_or_else(|| Error::new(format!("no FUNCTION_BLOCK or PROGRAM is named `{pou}`")))?
            .get_or_init(|| run::assemble(&self.checked, &self.checked.pous[pou], self.arithmetic))
            .as_ref()
            .map_err(Error::clone)
    }

    /// The bytes that the variables and local constants of `pou` take on a PLC, with those of its
    /// inner blocks.
    ///
    /// # Panics
    /// If no POU has that name.
    pub fn bytes_of(&self, pou: &str) -> usize {
        check::Type::Record(self.checked.pous[pou].record.clone()).bytes()
    }

    /// The same without scalar constants, which only some targets declare in the blocks.
    pub fn memory_of(&self, pou: &str) -> Memory {
        let block = check::Type::Record(self.checked.pous[pou].record.clone());
        let [scalars, tables] = block.constant_bytes();
        Memory {
            bytes: block.bytes() - scalars,
            table_bytes: tables,
        }
    }

    /// The bytes that all constant arrays take on a PLC. A name that several POUs declare counts once.
    pub fn constant_array_bytes(&self) -> usize {
        self.checked.constant_array_bytes()
    }
}
