//! The instructions of the machine.

use crate::st::check::{Dimension, Function, Scalar};

/// The index of a cell in an instance's memory.
pub type Address = u32;

/// The index of an instruction or, until assembly ends, the number of a label.
pub type Target = u32;

#[derive(Clone, Copy, Debug)]
pub struct Operands {
    pub to: Address,
    pub left: Address,
    pub right: Address,
}

/// Jumps unless a relation holds, so that a NaN takes the same way as FALSE.
#[derive(Clone, Copy, Debug)]
pub struct Branch {
    pub left: Address,
    pub right: Address,
    pub target: Target,
}

/// The address in the cell `pointer`, plus `offset`.
#[derive(Clone, Copy, Debug)]
pub struct Indirect {
    pub pointer: Address,
    pub offset: u32,
}

#[derive(Clone, Copy, Debug)]
pub enum Instruction {
    Move {
        to: Address,
        from: Address,
    },
    Load {
        to: Address,
        from: Indirect,
    },
    LoadConstant {
        to: Address,
        from: Indirect,
    },
    Store {
        to: Indirect,
        from: Address,
    },
    Copy {
        to: Indirect,
        from: Indirect,
        cells: u32,
    },
    CopyConstants {
        to: Indirect,
        from: Indirect,
        cells: u32,
    },
    /// Makes a pointer.
    Point {
        to: Address,
        at: Indirect,
    },
    /// Makes a pointer to an element of the array that `base` points to.
    Index {
        to: Address,
        base: Address,
        index: Address,
        dimension: Dimension,
    },

    AddDouble(Operands),
    SubtractDouble(Operands),
    MultiplyDouble(Operands),
    DivideDouble(Operands),
    AddSingle(Operands),
    SubtractSingle(Operands),
    MultiplySingle(Operands),
    DivideSingle(Operands),
    AddInteger(Operands, Scalar),
    SubtractInteger(Operands, Scalar),
    MultiplyInteger(Operands, Scalar),
    DivideInteger(Operands, Scalar),
    Modulo(Operands),
    Min(Operands),
    Max(Operands),
    /// Takes `right` if `selector` is TRUE, and else `left`.
    Select {
        operands: Operands,
        selector: Address,
    },
    Apply {
        to: Address,
        from: Address,
        function: Function,
        result: Scalar,
    },

    And(Operands),
    Or(Operands),
    Less(Operands),
    AtMost(Operands),
    Equal(Operands),
    Unequal(Operands),

    Jump(Target),
    UnlessLess(Branch),
    UnlessAtMost(Branch),
    UnlessEqual(Branch),
    UnlessUnequal(Branch),
    /// Jumps back for another pass of a WHILE or REPEAT.
    Loop(Target),
    /// Steps the counter of a FOR, and jumps back unless it has passed `end`.
    Next {
        counter: Address,
        end: Address,
        step: i32,
        scalar: Scalar,
        target: Target,
    },
    /// Leaves the way back in the cell `link`.
    Call {
        target: Target,
        link: Address,
    },
    Return {
        link: Address,
    },
    Halt,
}

impl Instruction {
    pub fn target_mut(&mut self) -> Option<&mut Target> {
        match self {
            Self::Jump(target)
            | Self::Loop(target)
            | Self::Next { target, .. }
            | Self::Call { target, .. }
            | Self::UnlessLess(Branch { target, .. })
            | Self::UnlessAtMost(Branch { target, .. })
            | Self::UnlessEqual(Branch { target, .. })
            | Self::UnlessUnequal(Branch { target, .. }) => Some(target),
            _ => None,
        }
    }
}

/// A cell that holds an address. It is only ever copied, so its bits need not mean a number.
#[inline]
pub fn pointer_to(address: usize) -> f64 {
    f64::from_bits(address as u64)
}

#[inline]
pub fn address_in(pointer: f64) -> usize {
    pointer.to_bits() as usize
}
