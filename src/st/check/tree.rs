//! Checked statements, in which offsets have replaced the names.

use std::sync::Arc;

use super::{Dimension, Record, Scalar, Type};
use crate::st::error::Location;
use crate::st::syntax::Operator;

#[derive(Debug)]
pub struct Statement {
    pub at: Location,
    pub kind: StatementKind,
}

#[derive(Debug)]
pub enum StatementKind {
    Assign(Place, Value),
    /// Calls the instance that starts at this offset.
    CallBlock(usize, Call),
    CallFunction(Call),
    If {
        branches: Vec<(Condition, Vec<Statement>)>,
        otherwise: Vec<Statement>,
    },
    Case {
        subject: Expression,
        clauses: Vec<Clause>,
        otherwise: Vec<Statement>,
    },
    For(Box<For>),
    While(Condition, Vec<Statement>),
    Repeat(Vec<Statement>, Condition),
    Exit,
    Return,
}

#[derive(Debug)]
pub struct Condition {
    pub at: Location,
    pub test: Expression,
}

#[derive(Debug)]
pub struct Clause {
    /// The first and last value of each label.
    pub labels: Vec<(f64, f64)>,
    pub body: Vec<Statement>,
}

#[derive(Debug)]
pub struct For {
    /// The offset of the counter.
    pub counter: usize,
    pub start: Expression,
    pub end: Expression,
    pub step: i32,
    pub body: Vec<Statement>,
}

#[derive(Debug)]
pub struct Call {
    pub callee: Arc<Record>,
    /// Each with the offset of its parameter.
    pub arguments: Vec<(usize, Value)>,
}

/// What is assigned or passed.
#[derive(Debug)]
pub enum Value {
    Scalar(Expression),
    /// A whole structure or array.
    Copy(Place),
    /// The variable for a `VAR_IN_OUT`.
    Reference(Place),
}

/// A variable or a part of one.
#[derive(Debug)]
pub struct Place {
    pub ty: Type,
    pub origin: Origin,
    pub offset: usize,
    /// The subscripts that are known only at run time. The others are part of `offset`.
    pub subscripts: Vec<(Expression, Dimension)>,
    pub constant_subscripts: u64,
}

/// What the offset of a place counts from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Own,
    Constants,
    Shared,
    /// The address that the POU holds at this offset.
    Reference(usize),
}

#[derive(Debug)]
pub struct Expression {
    pub scalar: Scalar,
    pub kind: ExpressionKind,
}

#[derive(Debug)]
pub enum ExpressionKind {
    Constant(f64),
    Read(Box<Place>),
    Unary(Function, Box<Expression>),
    Binary(Operator, Box<[Expression; 2]>),
    Choose(Choice, Vec<Expression>),
    Call(Box<Call>),
}

/// An operator or standard function with one operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumString)]
#[strum(serialize_all = "UPPERCASE")]
pub enum Function {
    #[strum(disabled)]
    Convert,
    #[strum(disabled)]
    Negate,
    #[strum(disabled)]
    Not,
    Abs,
    Sqrt,
    Ln,
    Exp,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
}

impl Function {
    #[inline]
    pub fn is_library_call(self) -> bool {
        !matches!(self, Self::Convert | Self::Negate | Self::Not | Self::Abs)
    }
}

/// A standard function that returns one of its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumString)]
#[strum(serialize_all = "UPPERCASE")]
pub enum Choice {
    Min,
    Max,
    Limit,
    Sel,
}

impl Expression {
    /// Whether evaluating this calls a FUNCTION, which may change variables.
    pub fn has_call(&self) -> bool {
        match &self.kind {
            ExpressionKind::Constant(_) => false,
            ExpressionKind::Read(place) => place.has_call(),
            ExpressionKind::Unary(_, operand) => operand.has_call(),
            ExpressionKind::Binary(_, operands) => operands.iter().any(Self::has_call),
            ExpressionKind::Choose(_, operands) => operands.iter().any(Self::has_call),
            ExpressionKind::Call(_) => true,
        }
    }
}

impl Place {
    fn has_call(&self) -> bool {
        self.subscripts.iter().any(|(index, _)| index.has_call())
    }
}

impl Value {
    pub fn has_call(&self) -> bool {
        match self {
            Self::Scalar(expression) => expression.has_call(),
            Self::Copy(place) | Self::Reference(place) => place.has_call(),
        }
    }
}
