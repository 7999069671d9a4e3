//! The block `OcpJRoute`, which says when the move block of each axis starts, and its self-test.

use askama::Template;

use super::line::test_way;
use super::literal::Real;
use super::motion::period;
use super::{common, fingerprint, with_fingerprint};
use crate::config::{Axis, Route, rounded};
use crate::motion::{s_curve, samples};

/// `OCPJ_MOST_POINTS`.
pub const MOST_POINTS: usize = 16;
/// `OCPJ_WIDEST_ZONE`: the highest power of ten that `OcpJIsWithin` lets pass.
pub const WIDEST_ZONE: f64 = 1e29;
/// Under a `time_budget`, a lift, a traverse and a lowering are still checked in the cycle of their
/// command, with one point to spare.
const POINTS_PER_TIGHT_CYCLE: usize = 4;
/// An S-curve over the way of an axis in the self-test takes at most so many cycles.
const TEST_MOVE_CYCLES: f64 = 100.0;
/// No case takes so many times as long as one shaped move of each axis after the other. Axis 1 moves
/// twice, and an interrupt brings all back.
const TEST_PATIENCE: u64 = 6;

#[derive(Template)]
#[template(path = "blocks/route/library.st", escape = "none")]
struct View {
    common: String,
    axes: Vec<AxisView>,
    names: String,
    units: String,
    is_endless: bool,
    points_per_cycle: usize,
    case_cycles: u64,
}

struct AxisView {
    fingerprint: String,
    is_endless: bool,
    /// The ends of its way in the self-test.
    start: Real<f64>,
    goal: Real<f64>,
    /// The most by which its step may change from one cycle to the next there.
    most_gain: Real<f64>,
}

pub fn points_per_cycle(route: &Route) -> usize {
    (route.plc.timing.time_budget).map_or(MOST_POINTS, |_| POINTS_PER_TIGHT_CYCLE)
}

/// `fingerprints` are those of the axes' libraries, whose prefixes are written `OcpJ1` and `OCPJ1_`
/// and so on.
pub fn source(route: &Route, fingerprints: Vec<String>) -> anyhow::Result<String> {
    let cycle_time = route.plc.cycle_time;
    let mut case_cycles = 0;
    let mut view = |(axis, fingerprint): (&Axis, String)| {
        let per_si_unit = axis.plc.unit.per_si_unit();
        let length = s_curve::reach(TEST_MOVE_CYCLES * cycle_time, &axis.limits);
        let [start, way] = test_way(axis, length);
        let shaped = axis
            .shaper()
            .plan(way / per_si_unit, &axis.limits)
            .duration();
        case_cycles +=
            samples::cycles(shaped, cycle_time) + axis.method.planner().delay(axis, true) + 2;
        let period = period(axis);
        let rounding = 1e-14 * (start.abs() + way + period.unwrap_or(0.0));
        let gain = axis.limits.acceleration * per_si_unit * cycle_time * cycle_time;
        AxisView {
            fingerprint,
            is_endless: period.is_some(),
            start: Real(start),
            goal: Real(period.map_or(start + way, |period| (start + way) % period)),
            most_gain: Real(rounded(1.001 * gain + rounding, 6)),
        }
    };
    let axes: Vec<_> = route.axes().zip(fingerprints).map(&mut view).collect();
    let text = View {
        common: common(cycle_time, "out of its axis's range")?,
        names: Vec::from_iter((1..=axes.len()).map(|number| format!("OcpJ{number}"))).join(", "),
        units: Vec::from_iter(route.axes().map(|axis| axis.plc.unit.symbol())).join(", "),
        is_endless: axes.iter().any(|axis| axis.is_endless),
        points_per_cycle: points_per_cycle(route),
        case_cycles: TEST_PATIENCE * case_cycles,
        axes,
    }
    .render()?;
    with_fingerprint(&text, fingerprint(&text), false)
}
