//! Reads, type-checks and runs Structured Text. Knows nothing of motion.
//!
//! `syntax` turns text into declarations, `check` resolves their names and types, and `run` turns
//! the result into instructions with fixed addresses and executes them.

mod check;
mod error;
mod run;
pub mod syntax;
#[cfg(test)]
mod tests;
mod work;

use std::collections::HashMap;
use std::sync::OnceLock;

pub use error::Error;
pub use run::{Instance, Variable};
pub use work::{LineWork, Work};

/// A piece of Structured Text and where it comes from.
#[derive(Clone, Debug)]
pub struct Source {
    /// The name that errors show. Its extension tells B&R's kinds of file apart.
    pub file: String,
    /// The line in `file` of the first line of `text`, counted from 1.
    pub first_line: usize,
    pub text: String,
}

/// How expressions of type `REAL` are computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    /// Every result is rounded to 32 bits.
    Single,
    /// Results keep 64 bits until they are stored or passed, as in the C that B&R's compiler writes.
    Wide,
}

/// Checked sources, ready to run.
#[derive(Debug)]
pub struct Program {
    library: check::Library,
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
        let library = check::check(declarations)?;
        let images = library
            .pous
            .iter()
            .filter(|(_, pou)| pou.record.kind != syntax::Kind::Function)
            .map(|(name, _)| (name.clone(), OnceLock::new()))
            .collect();
        Ok(Self {
            library,
            arithmetic,
            images,
        })
    }

    /// A function block or program with its initial values.
    ///
    /// A B&R program has the name of its folder, and its `_INIT` part has already run.
    pub fn instantiate(&self, pou: &str) -> Result<Instance<'_>, Error> {
        let image = self
            .images
            .get(pou)
            .ok_or_else(|| Error::new(format!("no FUNCTION_BLOCK or PROGRAM is named `{pou}`")))?
            .get_or_init(|| run::Image::build(&self.library, pou, self.arithmetic))
            .as_ref()
            .map_err(Error::clone)?;
        Ok(Instance::new(&self.library, image))
    }

    /// The bytes that the variables and local constants of `pou` take on a PLC, with those of its
    /// inner blocks.
    ///
    /// # Panics
    /// If no POU has that name.
    pub fn bytes_of(&self, pou: &str) -> usize {
        check::Type::Record(self.library.pous[pou].record.clone()).bytes()
    }

    /// The bytes that all constant arrays take on a PLC. A name that several POUs declare counts once.
    pub fn constant_array_bytes(&self) -> usize {
        self.library.constant_array_bytes()
    }
}
