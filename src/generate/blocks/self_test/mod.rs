//! The cases of `OcpJSelfTest`, with their answers.

mod guards;
mod landing;
mod line;
mod moves;

use askama::Template;

use self::moves::MoveCase;
use super::literal::{List, Real, reals};
use super::motion::period;
use super::planner::Block;
use super::solver::SolverBlock;
use super::{DETUNING, SEGMENT_REACH};
use crate::config::{Axis, Line};
use crate::motion::segment::{self, held};
use crate::motion::shaper::Shaper;
use crate::st::Program;

/// Of segments, of held ones, and of plans. Segments and plans have a thousand case numbers each.
const MOST_CASES: usize = 400;
/// `OCPJ_STEPS_PER_CALL`: as many as a held segment has.
pub const STEPS_PER_CALL: u64 = 6;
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
    steps_per_call: u64,
    plans: List<Real<f32>>,
    plan_start: Real<f64>,
    planning_cycles: u64,
    modes: List<Real<f64>>,
    move_inputs: List<Real<f32>>,
    is_endless: bool,
    move_starts: List<Real<f64>>,
    move_cycles: List<u64>,
    move_events: List<u64>,
    move_ringing: List<Real<f32>>,
    guards: List<u8>,
    guard_values: List<Real<f64>>,
    line_case: String,
}

#[derive(Clone, Copy)]
struct SegmentCase {
    /// Acceleration and frequency, as multiples of the generated ones.
    inputs: [f32; 2],
    /// 0 if the inputs must be refused.
    duration: f32,
}

pub struct SelfTest<'a> {
    axis: &'a Axis,
    /// Whose path the axis is.
    line: Option<&'a Line>,
    planner: &'a Block<'a>,
    shaper: &'a Shaper,
    segments: Vec<SegmentCase>,
    first_held_segment: usize,
    plans: PlanCases,
    moves: Vec<MoveCase>,
}

impl<'a> SelfTest<'a> {
    pub fn new(
        axis: &'a Axis,
        line: Option<&'a Line>,
        solver: &SolverBlock,
        planner: &'a Block<'a>,
        shaper: &'a Shaper,
        negligible_distance: f64,
    ) -> Self {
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
        Self {
            axis,
            line,
            planner,
            shaper,
            first_held_segment: fastest.len(),
            segments: (fastest.into_iter().chain(cases(&solver.held_knots, true))).collect(),
            plans: PlanCases::new(axis, planner, negligible_distance),
            moves: moves::cases(axis, planner, shaper),
        }
    }

    /// Which case that is depends on what `move_block` achieves within its budget.
    pub fn add_shaped_change(&mut self, move_block: &Program) -> anyhow::Result<()> {
        let case = moves::shaped_change(self.axis, &self.moves, self.shaper, move_block)?;
        self.moves.extend(case);
        Ok(())
    }

    pub fn text(&self) -> askama::Result<String> {
        let (axis, segments, moves) = (self.axis, &self.segments, &self.moves);
        let guards = guards::cases(axis);
        let rates = axis.modes.iter().flat_map(|mode| [mode.omega, mode.decay]);
        let line_case = (self.line).map(|line| line::render(line, self.planner, self.shaper));
        SelfTestView {
            unit: axis.plc.unit.symbol(),
            segment_inputs: reals(segments.iter().flat_map(|case| case.inputs)),
            segment_durations: reals(segments.iter().map(|case| case.duration)),
            first_held_segment: self.first_held_segment,
            steps_per_call: STEPS_PER_CALL,
            plans: reals(self.plans.rows.iter().flatten().copied()),
            plan_start: Real(self.plans.start),
            planning_cycles: axis.method.planner().delay(axis, false),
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
            line_case: line_case.transpose()?.unwrap_or_default(),
        }
        .render()
    }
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

/// A move in each of the planner's rows that the travel has room for.
struct PlanCases {
    /// Of all, in the blocks' unit.
    start: f64,
    /// A share of the stroke, and the duration of the move over it.
    rows: Vec<[f32; 2]>,
}

impl PlanCases {
    fn new(axis: &Axis, planner: &Block, negligible_distance: f64) -> Self {
        let (start, room) = axis.travel.fit(0.0, axis.stroke);
        let ends = [negligible_distance, room].map(|distance| distance / axis.stroke);
        let inner = (planner.knots.iter()).filter(|&&share| ends[0] < share && share < ends[1]);
        let knots = Vec::from_iter([ends[0]].into_iter().chain(inner.copied()).chain([ends[1]]));
        let [start, stroke] = [start, axis.stroke].map(|length| axis.plc.unit.express(length));
        let row = |share: f64| {
            // Far from zero, the target has fewer digits than the distance.
            let covered = (start + stroke * f64::from(share as f32) - start) / stroke;
            let duration =
                (covered > ends[0]).then(|| (planner.profile)(covered as f32).duration());
            [share, duration.unwrap_or(0.0)].map(|value| value as f32)
        };
        Self {
            start,
            rows: probes(&knots).map(row).collect(),
        }
    }
}
