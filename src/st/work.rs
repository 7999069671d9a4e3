//! The measure of what a call costs.

use std::iter::Sum;
use std::ops::{Add, AddAssign};

/// The operations that one library call is taken to be worth.
const LIBRARY_CALL_COST: u64 = 40;

/// What the PLC had to do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Work {
    /// Evaluated operators, assignments, subscripts and calls.
    pub operations: u64,
    /// Calls of `SQRT`, `LN`, `EXP` and the trigonometric functions.
    pub library_calls: u64,
}

impl Work {
    /// Both counts as one figure, in operations.
    pub fn cost(self) -> u64 {
        self.operations + LIBRARY_CALL_COST * self.library_calls
    }
}

impl Add for Work {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            operations: self.operations + other.operations,
            library_calls: self.library_calls + other.library_calls,
        }
    }
}

impl AddAssign for Work {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sum for Work {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::default(), Add::add)
    }
}

/// The work of the statements that start on one line, without that of the POUs they call.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LineWork {
    pub pou: String,
    pub file: String,
    pub line: usize,
    pub work: Work,
}
