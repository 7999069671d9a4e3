//! Types and their layout. Every scalar takes one cell, an `f64`, which holds any `DINT` exactly.

use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

use crate::st::error::{Location, Result};
use crate::st::syntax::{Kind, Literal, Name, Role};

/// The most cells that all declarations together, or one instance, may take.
pub const MOST_CELLS: usize = 8_000_000;

const POINTER_BYTES: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::EnumString)]
#[strum(serialize_all = "UPPERCASE")]
pub enum Scalar {
    Bool,
    Int,
    Dint,
    Uint,
    Udint,
    Real,
    Lreal,
}

impl Scalar {
    pub fn resolve(name: &Name) -> Result<Self> {
        name.text.parse().map_err(|_| {
            name.at.error(format!(
                "the type {} is not supported; use BOOL, INT, DINT, UINT, UDINT, REAL or LREAL",
                name.text
            ))
        })
    }

    fn bytes(self) -> usize {
        match self {
            Self::Bool => 1,
            Self::Int | Self::Uint => 2,
            Self::Dint | Self::Udint | Self::Real => 4,
            Self::Lreal => 8,
        }
    }

    pub fn is_integer(self) -> bool {
        matches!(self, Self::Int | Self::Dint | Self::Uint | Self::Udint)
    }

    pub fn is_real(self) -> bool {
        matches!(self, Self::Real | Self::Lreal)
    }

    pub fn is_number(self) -> bool {
        self != Self::Bool
    }

    /// Whether a whole number is within the range of this integer type.
    #[inline]
    pub fn holds(self, whole: f64) -> bool {
        let range = match self {
            Self::Int => -32_768.0..32_768.0,
            Self::Uint => 0.0..65_536.0,
            Self::Udint => 0.0..4_294_967_296.0,
            _ => -2_147_483_648.0..2_147_483_648.0,
        };
        range.contains(&whole)
    }

    /// The value of this type that is nearest to `value`.
    #[inline]
    pub fn nearest(self, value: f64) -> f64 {
        match self {
            Self::Bool => f64::from(value != 0.0),
            Self::Int => f64::from(value.round() as i16),
            Self::Dint => f64::from(value.round() as i32),
            Self::Uint => f64::from(value.round() as u16),
            Self::Udint => f64::from(value.round() as u32),
            Self::Real => f64::from(value as f32),
            Self::Lreal => value,
        }
    }

    /// The value that a literal has in this type.
    pub fn value_of(self, literal: Literal, at: &Location) -> Result<f64> {
        let value = match (literal, self) {
            (Literal::Bool(value), Self::Bool) => Some(f64::from(value)),
            (Literal::Integer(value), _) if self.is_integer() => {
                Some(value as f64).filter(|&whole| self.holds(whole))
            }
            (Literal::Real(single, _), Self::Real) => Some(f64::from(single)),
            (Literal::Real(_, double), Self::Lreal) => Some(double),
            (Literal::Integer(value), Self::Real | Self::Lreal) => {
                return at.fail(format!(
                    "expected {self}, found the integer {value}; write {value}.0"
                ));
            }
            (Literal::Integer(_), _) => {
                return at.fail(format!("expected {self}, found an integer"));
            }
            (Literal::Real(..), _) => {
                return at.fail(format!("expected {self}, found a real number"));
            }
            (Literal::Bool(_), _) => return at.fail(format!("expected {self}, found BOOL")),
        };
        value
            .filter(|value| value.is_finite())
            .ok_or_else(|| at.error(format!("this number is outside the range of {self}")))
    }

    /// Refuses a value of any other type.
    pub fn must_be(self, expected: Self, at: &Location) -> Result<()> {
        if self == expected {
            return Ok(());
        }
        at.fail(format!(
            "expected {expected}, found {self}; convert it with {self}_TO_{expected}"
        ))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Scalar(Scalar),
    Array(Arc<Array>),
    /// A structure or an instance of a function block.
    Record(Arc<Record>),
}

impl Type {
    pub fn cells(&self) -> usize {
        match self {
            Self::Scalar(_) => 1,
            Self::Array(array) => array.length() * array.element.cells(),
            Self::Record(record) => record.initial.len(),
        }
    }

    /// The size on a PLC, where each scalar is aligned to its own size.
    pub fn bytes(&self) -> usize {
        match self {
            Self::Scalar(scalar) => scalar.bytes(),
            Self::Array(array) => array.length() * array.element.bytes(),
            Self::Record(record) => record.bytes.next_multiple_of(record.alignment),
        }
    }

    /// The part of [`Self::bytes`] that constants take, in inner blocks too: the scalars and the arrays.
    pub fn constant_bytes(&self) -> [usize; 2] {
        let Self::Record(record) = self else {
            return [0; 2];
        };
        let of_field = |field: &Field| match (field.role, &field.ty) {
            (Role::Constant, Self::Array(_)) => [0, field.ty.bytes()],
            (Role::Constant, _) => [field.ty.bytes(), 0],
            (Role::InOut, _) => [0; 2],
            _ => field.ty.constant_bytes(),
        };
        (record.fields.iter().map(of_field)).fold([0; 2], |[a, b], [c, d]| [a + c, b + d])
    }

    fn alignment(&self) -> usize {
        match self {
            Self::Scalar(scalar) => scalar.bytes(),
            Self::Array(array) => array.element.alignment(),
            Self::Record(record) => record.alignment,
        }
    }

    pub fn default_cells(&self) -> Vec<f64> {
        match self {
            Self::Scalar(_) => vec![0.0],
            Self::Array(array) => array.element.default_cells().repeat(array.length()),
            Self::Record(record) => record.initial.clone(),
        }
    }

    pub fn as_block(&self) -> Option<&Arc<Record>> {
        match self {
            Self::Record(record) if record.kind == Kind::Block => Some(record),
            _ => None,
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Scalar(scalar) => scalar.fmt(f),
            Self::Array(array) => {
                let bounds: Vec<_> = array.dimensions.iter().map(Dimension::to_string).collect();
                write!(f, "ARRAY[{}] OF {}", bounds.join(", "), array.element)
            }
            Self::Record(record) => f.write_str(&record.name),
        }
    }
}

#[derive(Debug, PartialEq)]
pub struct Array {
    pub dimensions: Vec<Dimension>,
    pub element: Type,
}

impl Array {
    pub fn length(&self) -> usize {
        self.dimensions
            .iter()
            .map(|dimension| dimension.length as usize)
            .product()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Dimension {
    pub lower: i32,
    pub length: u32,
    /// The cells from one index to the next.
    pub stride: u32,
}

impl Dimension {
    /// The cells before the element with this index, if there is one.
    #[inline]
    pub fn offset(self, index: f64) -> Option<usize> {
        let position = (index as i32).wrapping_sub(self.lower).cast_unsigned();
        (position < self.length).then_some(position as usize * self.stride as usize)
    }

    pub fn complaint(self, index: f64) -> String {
        format!("the index {index} is outside {self}")
    }
}

impl fmt::Display for Dimension {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}..{}",
            self.lower,
            i64::from(self.lower) + i64::from(self.length) - 1
        )
    }
}

/// The variables of a structure or POU.
#[derive(Debug)]
pub struct Record {
    pub name: String,
    pub kind: Kind,
    pub fields: Vec<Field>,
    pub initial: Vec<f64>,
    index_by_key: HashMap<String, usize>,
    bytes: usize,
    alignment: usize,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub name: Name,
    pub role: Role,
    pub ty: Type,
    /// The first cell: among the constants for a constant, or else in the record.
    /// A `VAR_IN_OUT` has one cell, which holds the address of the caller's variable.
    pub offset: usize,
}

impl Record {
    pub fn new(name: &str, kind: Kind) -> Self {
        Self {
            name: name.to_owned(),
            kind,
            fields: Vec::new(),
            initial: Vec::new(),
            index_by_key: HashMap::new(),
            bytes: 0,
            alignment: 1,
        }
    }

    pub fn add(&mut self, field: Field) -> Result<()> {
        if let Some(first) = self
            .index_by_key
            .insert(field.name.key(), self.fields.len())
        {
            return field.name.clashes_with(&self.fields[first].name);
        }
        let (alignment, bytes) = match field.role {
            Role::InOut => (POINTER_BYTES, POINTER_BYTES),
            _ => (field.ty.alignment(), field.ty.bytes()),
        };
        self.alignment = self.alignment.max(alignment);
        self.bytes = self.bytes.next_multiple_of(alignment) + bytes;
        self.fields.push(field);
        Ok(())
    }

    pub fn find(&self, name: &Name) -> Result<Option<&Field>> {
        let field = self
            .index_by_key
            .get(&name.key())
            .map(|&index| &self.fields[index]);
        field
            .map(|field| name.must_be_spelt(&field.name.text).map(|()| field))
            .transpose()
    }

    pub fn member(&self, name: &Name) -> Result<&Field> {
        self.find(name)?.ok_or_else(|| {
            name.at
                .error(format!("`{}` has no member `{}`", self.name, name.text))
        })
    }

    /// What a call passes, in the order of declaration.
    pub fn parameters(&self) -> impl Iterator<Item = &Field> {
        self.fields
            .iter()
            .filter(|field| matches!(field.role, Role::Input | Role::InOut))
    }

    /// A function's result. Its local variables follow it.
    pub fn result(&self) -> Option<&Field> {
        self.fields
            .iter()
            .find(|field| self.kind == Kind::Function && field.role == Role::Output)
    }
}

/// Records are the same type only if they are the same declaration.
impl PartialEq for Record {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}
