//! The standard functions, and the arguments that any function takes.

use super::{Choice, Function, Scalar};
use crate::st::error::Result;
use crate::st::syntax::{self, Name};

#[derive(Clone, Copy)]
pub enum Standard {
    Unary(Function),
    Choose(Choice),
    Convert(Scalar, Scalar),
}

impl Standard {
    pub fn named(name: &str) -> Option<Self> {
        if let Some((from, to)) = name.split_once("_TO_") {
            return (from != to).then_some(Self::Convert(from.parse().ok()?, to.parse().ok()?));
        }
        let unary = name.parse().map(Self::Unary);
        unary.or_else(|_| name.parse().map(Self::Choose)).ok()
    }

    pub fn arity(self) -> usize {
        match self {
            Self::Unary(_) | Self::Convert(..) => 1,
            Self::Choose(Choice::Min | Choice::Max) => 2,
            Self::Choose(Choice::Limit | Choice::Sel) => 3,
        }
    }
}

/// The arguments of a function that takes `count` of them.
pub fn positional(call: &syntax::Call, count: usize) -> Result<Vec<&syntax::Expression>> {
    let Name { text, at } = &call.callee;
    if call.arguments.iter().any(|(name, _)| name.is_some()) {
        return at.fail("named arguments of a function are not portable; pass them by position");
    }
    if call.arguments.len() != count {
        let plural = if count == 1 { "" } else { "s" };
        return at.fail(format!(
            "`{text}` takes {count} argument{plural}, not {}",
            call.arguments.len()
        ));
    }
    Ok(call.arguments.iter().map(|(_, value)| value).collect())
}
