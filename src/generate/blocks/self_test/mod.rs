//! The cases of `OcpJSelfTest`, with their answers.

mod guards;
mod landing;
mod line;
mod moves;

use askama::Template;

use super::literal::{List, Real, reals};
use super::motion::period;
use super::planner::Block;
use super::solver::SolverBlock;
use super::{DETUNING, SEGMENT_REACH};
use crate::config::Axis;
use crate::motion::segment::{self, held};
use crate::motion::shaper::Shaper;
use crate::st::Program;

/// Of segments, of held ones, and of plans. Segments and plans have a thousand case numbers each.
const MOST_CASES: usize = 400;
/// A little more than the relative error of a segment's inputs as `REAL`s.
const INPUT_ROUNDING: f64 = 3e-7;
/// For a held segment: beyond the stretch around a whole period in which it has no notch.
const HELD_ROUNDING: f64 = 3.0 * held::QUIET_RAMP;
/// A segment is no case if that rounding changes its duration by this share.
const STEADY_DURATION: f64 = 2e-5;
/// Acceleration and frequency just beyond each end of their ranges.
const REFUSED_SEGMENTS: [[f32; 2]; 4] = [
    [2.00002, 1.0],
    [-2.00002, 1.0],
    [1.0, 0.49999],
    [1.0, 2.00002],
];

#[derive(Template)]
#[template(path = "blocks/self_test/self_test.st", escape = "none")]
struct SelfTestView {
    unit: &'static str,
    segment_inputs: List<Real<f32>>,
    segment_durations: List<Real<f32>>,
    first_held_segment: usize,
    plans: List<Real<f32>>,
    modes: List<Real<f64>>,
    move_inputs: List<Real<f32>>,
    is_endless: bool,
    move_starts: List<Real<f64>>,
    move_cycles: List<u64>,
    move_events: List<u64>,
    move_ringing: List<Real<f32>>,
    guards: List<u8>,
    guard_values: List<Real<f64>>,
    is_group: bool,
    line_case: String,
}

#[derive(Clone, Copy)]
struct SegmentCase {
    /// Acceleration and frequency, as multiples of the generated ones.
    inputs: [f32; 2],
    /// 0 if the inputs must be refused.
    duration: f32,
}

pub fn render(
    axis: &Axis,
    solver: &SolverBlock,
    planner: &Block,
    shaper: &Shaper,
    move_block: &Program,
    negligible_distance: f64,
) -> anyhow::Result<String> {
    let cases = |knots, is_held| {
        probes(knots)
            .enumerate()
            .filter_map(move |(index, angle)| segment_case(axis, index, angle, is_held))
    };
    let refused = REFUSED_SEGMENTS.map(|inputs| SegmentCase {
        inputs,
        duration: 0.0,
    });
    let fastest: Vec<_> = cases(&solver.knots, false).chain(refused).collect();
    let held = cases(&solver.held_knots, true);
    let segments: Vec<_> = fastest.iter().copied().chain(held).collect();
    let moves = moves::cases(axis, planner, shaper, move_block)?;
    let guards = guards::cases(axis);
    let rates = axis.modes.iter().flat_map(|mode| [mode.omega, mode.decay]);
    let view = SelfTestView {
        unit: axis.plc.unit.symbol(),
        segment_inputs: reals(segments.iter().flat_map(|case| case.inputs)),
        segment_durations: reals(segments.iter().map(|case| case.duration)),
        first_held_segment: fastest.len(),
        plans: reals(plan_cases(axis, planner, shaper, negligible_distance).into_flattened()),
        modes: reals(rates.map(|rate| rate * axis.plc.cycle_time)),
        move_inputs: reals(moves.iter().flat_map(|case| case.input_row())),
        is_endless: period(axis).is_some(),
        move_starts: reals(moves.iter().map(|case| axis.plc.unit.express(case.start))),
        move_cycles: moves.iter().map(|case| case.cycles).collect(),
        move_events: moves.iter().flat_map(|case| case.event_row()).collect(),
        move_ringing: reals(moves.iter().flat_map(|case| &case.ringing).copied()),
        guards: guards
            .iter()
            .flat_map(|case| [case.input as u8, case.answer as u8])
            .collect(),
        guard_values: reals(guards.iter().flat_map(|case| case.values)),
        is_group: axis.is_group(),
        line_case: line::render(axis, planner, shaper)?,
    };
    Ok(view.render()?)
}

/// A point in each interval between the knots, late enough for every coefficient to count.
fn probes(knots: &[f64]) -> impl Iterator<Item = f64> + '_ {
    knots
        .windows(2)
        .step_by(knots.len().div_ceil(MOST_CASES))
        .map(|ends| ends[0] + 0.75 * (ends[1] - ends[0]))
}

/// A case at about this angle, unless rounding could change its duration. `index` varies the
/// frequency and the sign.
fn segment_case(axis: &Axis, index: usize, angle: f64, is_held: bool) -> Option<SegmentCase> {
    let (limits, stiffest) = (&axis.limits, *DETUNING.end());
    let multiple = angle * limits.jerk / (axis.modes[0].omega * limits.acceleration);
    let detuning = if multiple > SEGMENT_REACH || index % 2 == 1 {
        stiffest
    } else {
        1.0
    };
    let sign = if index % 3 == 2 { -1.0 } else { 1.0 };
    let share = sign * (multiple / detuning).min(SEGMENT_REACH) as f32;
    let mode = axis.modes[0].detuned(detuning);
    let rounding = if is_held {
        HELD_ROUNDING
    } else {
        INPUT_ROUNDING
    };
    let [below, duration, above] = [-rounding, 0.0, rounding].map(|error| {
        let level = limits.acceleration * f64::from(share) * (1.0 + error);
        if is_held {
            return held::plan(level, limits.jerk, &mode).duration();
        }
        segment::plan_with_sections(level, limits.jerk, &mode, segment::AMPLE_SECTIONS).duration()
    });
    ((above - below).abs() < STEADY_DURATION * duration).then_some(SegmentCase {
        inputs: [share, detuning as f32],
        duration: duration as f32,
    })
}

/// A share of the stroke in each of the planner's rows, and the duration of the planner's plan for it.
fn plan_cases(
    axis: &Axis,
    planner: &Block,
    shaper: &Shaper,
    negligible_distance: f64,
) -> Vec<[f32; 2]> {
    let stroke = axis.stroke;
    let duration = |share: f32| {
        let profile = (planner.profile)(share);
        let shaped = shaper.plan(stroke * f64::from(share), &axis.limits);
        // A table of moves gives no plan where it leaves the move to the shaper.
        let has_no_plan = axis.method.takes_tolerance() && profile == shaped;
        if has_no_plan { 0.0 } else { profile.duration() }
    };
    let is_inner = |share: &f64| *share < 1.0 && share * stroke > negligible_distance;
    let mut knots = vec![negligible_distance / stroke];
    knots.extend(planner.knots.iter().copied().filter(is_inner));
    knots.push(1.0);
    probes(&knots)
        .map(|share| share as f32)
        .map(|share| [share, duration(share) as f32])
        .collect()
}
