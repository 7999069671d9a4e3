//! From a machine file to a checked [`Axis`] in SI units.

mod axis;

pub use axis::*;
