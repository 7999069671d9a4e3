//! The block `OcpJLine`, which moves the axes of a group along its path.

use askama::Template;

use super::literal::{List, Real, reals};
use super::max_position;
use super::motion::{period, positions};
use crate::config::{Axis, Line, rounded};

#[derive(Template)]
#[template(path = "blocks/line/line.st", escape = "none")]
struct LineView {
    /// Of the path.
    unit: &'static str,
    /// Of the axes.
    units: String,
    is_endless: bool,
    replans: bool,
    scales: List<Real<f64>>,
    strokes: List<Real<f64>>,
    farthest: List<Real<f64>>,
    lowest: List<Real<f64>>,
    highest: List<Real<f64>>,
    periods: List<Real<f64>>,
}

pub fn render(line: &Line) -> askama::Result<String> {
    let (path, axes) = (&line.path, || line.axes());
    let each = |value: fn(&Axis) -> f64| reals(axes().map(value));
    let scale = |(axis, scale): (&Axis, f64)| {
        scale * axis.plc.unit.per_si_unit() / path.plc.unit.per_si_unit()
    };
    let units: Vec<_> = axes().map(|axis| axis.plc.unit.symbol()).collect();
    LineView {
        unit: path.plc.unit.symbol(),
        units: units.join(", "),
        is_endless: axes().any(|axis| period(axis).is_some()),
        replans: path.replans,
        scales: reals(line.scaled_axes().map(scale)),
        strokes: each(|axis| axis.plc.unit.express(axis.stroke)),
        farthest: each(|axis| axis.plc.unit.express(max_position(axis))),
        lowest: each(|axis| positions(axis).0),
        highest: each(|axis| positions(axis).1),
        periods: each(|axis| period(axis).unwrap_or(0.0)),
    }
    .render()
}

/// Both ends of the longest move that `axis` can make in a group, in the blocks' unit.
pub fn longest_move(axis: &Axis) -> [f64; 2] {
    let half_turn = period(axis).map(|period| period / 2.0);
    let stroke = axis.plc.unit.express(axis.stroke);
    let stroke = half_turn.map_or(stroke, |half_turn| stroke.min(half_turn));
    let (lowest, highest) = positions(axis);
    let start = (highest - stroke).min(0.0).max(lowest);
    [start, (start + stroke).min(highest)]
}

/// The start and the way of an axis in a self-test, for a move of up to `length` in SI units. An
/// endless axis passes zero.
pub fn test_way(axis: &Axis, length: f64) -> [f64; 2] {
    let [low, high] = longest_move(axis);
    let way = length * axis.plc.unit.per_si_unit();
    let way = rounded(way.abs().min(0.4 * (high - low)).copysign(way), 6);
    let start = match period(axis) {
        Some(period) => (-0.5 * way).rem_euclid(period),
        None => 0.5 * (low + high),
    };
    [start, way]
}
