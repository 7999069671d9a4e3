//! A list of points, as `OcpJRoute` takes it.

use anyhow::Result;

use crate::verify::Driver;

/// With a value for each axis, in that axis's unit.
#[derive(Clone, Debug, PartialEq)]
pub struct Point {
    pub position: Vec<f64>,
    pub zone: Vec<f64>,
}

/// Raises `Execute` with `list`.
pub fn give(block: &mut Driver, list: &[Point]) -> Result<()> {
    for (number, Point { position, zone }) in (1..).zip(list) {
        block.set_all(format_args!("Point[{number}].Position"), position)?;
        block.set_all(format_args!("Point[{number}].Zone"), zone)?;
    }
    block.set("PointCount", list.len() as f64)?;
    block.set("Execute", 1.0)
}
