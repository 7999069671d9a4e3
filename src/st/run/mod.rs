//! Turns checked POUs into instructions, and executes them.
//!
//! Without recursion every variable, literal and intermediate result can have a fixed address.
//! A function block's body is therefore translated once for each of its instances.

mod assembler;
mod bounds;
mod expressions;
mod instance;
mod instruction;
mod machine;
mod statements;

use std::collections::HashMap;
use std::sync::Arc;

pub use assembler::assemble;
pub use bounds::{Assumptions, Bounds};
pub use instance::{Instance, Variable};

use self::instruction::Instruction;
use super::Work;
use super::check::Record;
use super::error::Location;

/// The code of a function block or program with all that it calls, and its memory at the start.
#[derive(Debug)]
pub struct Image {
    root: Arc<Record>,
    code: Vec<Instruction>,
    /// One for each instruction.
    sites: Vec<Site>,
    /// The operations of all instructions before each one, so that only a jump has to count.
    operations_before: Vec<i64>,
    /// Starts with the root's own cells.
    memory: Vec<f64>,
    /// For each `VAR_IN_OUT` of the root, by its offset, the cells that stand in for a caller's.
    in_outs: HashMap<usize, usize>,
}

/// Where an instruction comes from, and the work that it stands for.
#[derive(Debug)]
struct Site {
    pou: Arc<str>,
    at: Location,
    work: Work,
    /// At the end of a `FOR` between constants: how often its body runs.
    passes: Option<u64>,
}
