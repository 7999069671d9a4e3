//! The cases of `OcpJSelfTest`, with their answers.

use askama::Template;

use super::literal::{List, Real, reals};
use super::planner::Block;
use super::{DETUNING, SEARCH_CYCLES, SEGMENT_REACH};
use crate::config::Axis;
use crate::motion::{Limits, samples, segment, shaper};

/// Of segments, and of plans. Each kind has a thousand case numbers.
const MOST_CASES: usize = 400;
/// A move is shortened to about this many cycles, and moves are left out once they add up to ten
/// times as many, so that the test ends within seconds where the frame allows it.
const MOVE_CYCLES: u64 = 2500;
/// A little more than the relative error of a segment's inputs as `REAL`s.
const INPUT_ROUNDING: f64 = 3e-7;
/// A segment is no case if that rounding changes its duration by this share.
const STEADY_DURATION: f64 = 2e-5;
const MOVES: [MoveInputs; 7] = [
    MoveInputs::plain(0.005),
    MoveInputs::plain(-0.1),
    MoveInputs::plain(1.0),
    MoveInputs::plain(-1e-5),
    MoveInputs {
        velocity: 0.5,
        acceleration: 0.5,
        ..MoveInputs::plain(0.25)
    },
    MoveInputs {
        frequency: 0.75,
        ..MoveInputs::plain(-0.05)
    },
    MoveInputs {
        target: 0.005,
        velocity: 0.0625,
        acceleration: 0.03125,
        frequency: 2.0,
    },
];

#[derive(Template)]
#[template(path = "blocks/self_test/self_test.st", escape = "none")]
struct SelfTestView {
    unit: &'static str,
    segment_inputs: List<Real<f32>>,
    segment_durations: List<Real<f32>>,
    plans: List<Real<f32>>,
    modes: List<Real<f64>>,
    move_inputs: List<Real<f32>>,
    move_cycles: List<u64>,
    move_stops: List<u64>,
    move_ringing: List<Real<f32>>,
}

struct SegmentCase {
    /// Acceleration and frequency, as multiples of the generated ones.
    inputs: [f32; 2],
    duration: f32,
}

/// As multiples of the stroke and of the generated values.
#[derive(Clone, Copy, PartialEq)]
struct MoveInputs {
    target: f32,
    velocity: f32,
    acceleration: f32,
    frequency: f32,
}

impl MoveInputs {
    const fn plain(target: f32) -> Self {
        Self {
            target,
            velocity: 1.0,
            acceleration: 1.0,
            frequency: 1.0,
        }
    }

    fn is_changed(self) -> bool {
        self != Self::plain(self.target)
    }

    /// In the order of the block's table.
    fn row(self) -> [f32; 4] {
        [
            self.target,
            self.velocity,
            self.acceleration,
            self.frequency,
        ]
    }
}

#[derive(Clone)]
struct MoveCase {
    inputs: MoveInputs,
    cycles: u64,
    /// After how many cycles `Stop` comes, or 0.
    stop: u64,
    /// For each mode, as a share of the jerk limit.
    ringing: Vec<f32>,
}

pub fn render(
    axis: &Axis,
    solver_knots: &[f64],
    planner: &Block,
    negligible_distance: f64,
) -> askama::Result<String> {
    let segments: Vec<_> = probes(solver_knots)
        .enumerate()
        .filter_map(|(index, angle)| segment_case(axis, index, angle))
        .collect();
    let moves = move_cases(axis, planner);
    let rates = axis.modes.iter().flat_map(|mode| [mode.omega, mode.decay]);
    SelfTestView {
        unit: axis.plc.unit.symbol(),
        segment_inputs: reals(segments.iter().flat_map(|case| case.inputs)),
        segment_durations: reals(segments.iter().map(|case| case.duration)),
        plans: reals(plan_cases(planner, axis.stroke, negligible_distance).into_flattened()),
        modes: reals(rates.map(|rate| rate * axis.plc.cycle_time)),
        move_inputs: reals(moves.iter().flat_map(|case| case.inputs.row())),
        move_cycles: moves.iter().map(|case| case.cycles).collect(),
        move_stops: moves.iter().map(|case| case.stop).collect(),
        move_ringing: reals(moves.iter().flat_map(|case| &case.ringing).copied()),
    }
    .render()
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
fn segment_case(axis: &Axis, index: usize, angle: f64) -> Option<SegmentCase> {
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
    let [below, duration, above] = [-INPUT_ROUNDING, 0.0, INPUT_ROUNDING].map(|error| {
        let level = limits.acceleration * f64::from(share) * (1.0 + error);
        segment::plan_with_sections(level, limits.jerk, &mode, segment::AMPLE_SECTIONS).duration()
    });
    ((above - below).abs() < STEADY_DURATION * duration).then_some(SegmentCase {
        inputs: [share, detuning as f32],
        duration: duration as f32,
    })
}

/// A share of the stroke in each of the planner's rows, and the duration of that move.
fn plan_cases(planner: &Block, stroke: f64, negligible_distance: f64) -> Vec<[f32; 2]> {
    let is_inner = |share: &f64| *share < 1.0 && share * stroke > negligible_distance;
    let mut knots = vec![negligible_distance / stroke];
    knots.extend(planner.knots.iter().copied().filter(is_inner));
    knots.push(1.0);
    probes(&knots)
        .map(|share| share as f32)
        .map(|share| [share, (planner.profile)(share).duration() as f32])
        .collect()
}

/// Those of [`MOVES`] that the planner takes, and then the longest plain one with a `Stop`.
fn move_cases(axis: &Axis, planner: &Block) -> Vec<MoveCase> {
    let mut cases: Vec<MoveCase> = Vec::new();
    for inputs in MOVES {
        let is_taken = !(axis.method.planner().facts().has_fixed_limits && inputs.is_changed());
        let cycles_so_far: u64 = cases.iter().map(|case| case.cycles).sum();
        if is_taken && cycles_so_far < 10 * MOVE_CYCLES {
            cases.push(shortened_move_case(axis, planner, inputs));
        }
    }
    let longest = cases
        .iter()
        .filter(|case| !case.inputs.is_changed())
        .max_by_key(|case| case.cycles);
    let stopped = longest.map(|case| MoveCase {
        stop: case.cycles / 4,
        ..case.clone()
    });
    cases.extend(stopped.filter(|case| case.stop > 0));
    cases
}

/// Quarters the distance while the move is too long, and that still saves a tenth of its time.
fn shortened_move_case(axis: &Axis, planner: &Block, mut inputs: MoveInputs) -> MoveCase {
    let mut case = move_case(axis, planner, inputs);
    while case.cycles > MOVE_CYCLES {
        inputs.target /= 4.0;
        let shorter = move_case(axis, planner, inputs);
        if shorter.cycles > case.cycles / 10 * 9 {
            break;
        }
        case = shorter;
    }
    case
}

fn move_case(axis: &Axis, planner: &Block, inputs: MoveInputs) -> MoveCase {
    let [target, velocity, acceleration, detuning] = inputs.row().map(f64::from);
    let (distance, cycle_time) = (axis.stroke * target.abs(), axis.plc.cycle_time);
    let modes: Vec<_> = axis
        .modes
        .iter()
        .map(|mode| mode.detuned(detuning))
        .collect();
    let (profile, delay, step_factor) = if inputs.is_changed() {
        let limits = Limits {
            velocity: velocity * axis.limits.velocity,
            acceleration: acceleration * axis.limits.acceleration,
            ..axis.limits
        };
        // What the PLC's search finds is no slower than this, but can have three times the steps.
        (shaper::plan(distance, &limits, &modes), SEARCH_CYCLES, 3.0)
    } else {
        ((planner.profile)(inputs.target.abs()), 0, 1.0)
    };
    let ringing = modes.iter().map(|mode| {
        let allowed = samples::allowed_excitation(mode, &axis.limits)
            + step_factor * samples::sampling_error(&profile, mode, cycle_time, distance);
        (allowed / axis.limits.jerk) as f32
    });
    MoveCase {
        inputs,
        cycles: samples::cycles(1.001 * profile.duration(), cycle_time) + delay + 1,
        stop: 0,
        ringing: ringing.collect(),
    }
}
