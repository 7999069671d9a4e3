//! The sources as written, before names and types are resolved.

use std::fmt::Display;

use crate::st::error::{Location, Result};

#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub at: Location,
}

impl Name {
    pub fn fail<T>(&self, cause: impl Display) -> Result<T> {
        self.at.fail(cause)
    }

    /// Equal for names that TwinCAT and CODESYS cannot tell apart.
    pub fn key(&self) -> String {
        self.text.to_ascii_uppercase()
    }

    /// B&R's compiler does tell them apart.
    pub fn must_be_spelt(&self, declared: &str) -> Result<()> {
        if self.text == declared {
            return Ok(());
        }
        self.fail(format!(
            "`{}` is declared as `{declared}`; spell it the same way",
            self.text
        ))
    }

    pub fn clashes_with<T>(&self, first: &Name) -> Result<T> {
        self.fail(format!(
            "`{}` is declared twice; `{}` is at {}",
            self.text, first.text, first.at
        ))
    }
}

/// Something with a global name.
#[derive(Debug)]
pub enum Declaration {
    Alias(Name, TypeSpecifier),
    /// A constant, or a stand-in's global variable.
    Global(VariableDeclaration),
    Unit(Unit),
}

impl Declaration {
    pub fn name(&self) -> &Name {
        match self {
            Self::Alias(name, _) => name,
            Self::Global(variable) => &variable.name,
            Self::Unit(unit) => &unit.name,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Struct,
    Function,
    Block,
    Program,
}

/// A structure or a POU: anything that has variables.
#[derive(Debug)]
pub struct Unit {
    pub name: Name,
    pub kind: Kind,
    pub result: Option<TypeSpecifier>,
    pub variables: Vec<VariableDeclaration>,
    pub body: Vec<Statement>,
}

impl Unit {
    pub fn new(name: Name, kind: Kind) -> Self {
        Self {
            name,
            kind,
            result: None,
            variables: Vec::new(),
            body: Vec::new(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Member,
    Input,
    InOut,
    Output,
    Private,
    Constant,
    /// A stand-in's global variable.
    Shared,
}

#[derive(Clone, Debug)]
pub struct VariableDeclaration {
    pub name: Name,
    pub role: Role,
    pub specifier: TypeSpecifier,
    pub initial: Option<Initialiser>,
}

#[derive(Clone, Debug)]
pub enum TypeSpecifier {
    Elementary(Name),
    Named(Name),
    Array {
        bounds: Vec<(Expression, Expression)>,
        element: Box<TypeSpecifier>,
    },
}

#[derive(Clone, Debug)]
pub enum Initialiser {
    Value(Expression),
    /// Values, each with the number of times that it is repeated.
    List(Vec<(usize, Expression)>),
    Members(Vec<(Name, Expression)>),
}

#[derive(Debug)]
pub struct Statement {
    pub at: Location,
    pub kind: StatementKind,
}

#[derive(Debug)]
pub enum StatementKind {
    Assign(Expression, Expression),
    Call(Call),
    If {
        branches: Vec<(Expression, Vec<Statement>)>,
        otherwise: Vec<Statement>,
    },
    Case {
        subject: Expression,
        clauses: Vec<Clause>,
        otherwise: Vec<Statement>,
    },
    For(Box<For>),
    While(Expression, Vec<Statement>),
    Repeat(Vec<Statement>, Expression),
    Exit,
    Return,
}

#[derive(Debug)]
pub struct Clause {
    /// The first and last value of each label.
    pub labels: Vec<(Expression, Expression)>,
    pub body: Vec<Statement>,
}

#[derive(Debug)]
pub struct For {
    pub counter: Expression,
    pub start: Expression,
    pub end: Expression,
    pub step: Option<Expression>,
    pub body: Vec<Statement>,
}

#[derive(Clone, Debug)]
pub struct Expression {
    pub at: Location,
    pub kind: ExpressionKind,
}

impl Expression {
    pub fn fail<T>(&self, cause: impl Display) -> Result<T> {
        self.at.fail(cause)
    }
}

#[derive(Clone, Debug)]
pub enum ExpressionKind {
    Literal(Literal),
    /// As in `DINT#1`.
    Typed(Box<Name>, Literal),
    Name(Box<Name>),
    Member(Box<Expression>, Box<Name>),
    Index(Box<Expression>, Vec<Expression>),
    Negate(Box<Expression>),
    Not(Box<Expression>),
    Binary(Operator, Box<[Expression; 2]>),
    Call(Box<Call>),
}

#[derive(Clone, Copy, Debug)]
pub enum Literal {
    Bool(bool),
    Integer(i64),
    /// Read in both widths, because rounding twice can differ from rounding once.
    Real(f32, f64),
}

#[derive(Clone, Debug)]
pub struct Call {
    pub callee: Name,
    pub arguments: Vec<(Option<Name>, Expression)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    And,
    Or,
    Xor,
    Compare(Comparison),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
}
