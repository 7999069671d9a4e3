//! The cases of `OcpJSelfTest`, with their answers.

use super::literal::{List, Real};
use crate::config::{Axis, Method};
use crate::motion::{Limits, Profile, samples, segment, shaper};
use askama::Template;

/// Of segments, and of plans. Each kind has a thousand case numbers.
const MOST_CASES: usize = 400;
/// A move is shortened to about this many cycles, and moves are left out once they add up to ten
/// times as many, so that the test ends within seconds where the frame allows it.
const MOVE_CYCLES: u64 = 2500;
/// Planning with changed inputs delays the start by this much.
const SEARCH_CYCLES: u64 = 3;
/// Target, velocity, acceleration and frequency, as multiples of the generated ones.
const MOVES: [[f32; 4]; 7] = [
    [0.005, 1.0, 1.0, 1.0],
    [-0.1, 1.0, 1.0, 1.0],
    [1.0, 1.0, 1.0, 1.0],
    [-1e-5, 1.0, 1.0, 1.0],
    [0.25, 0.5, 0.5, 1.0],
    [-0.05, 1.0, 1.0, 0.75],
    [0.005, 0.0625, 0.03125, 2.0],
];

/// What a planner does at the generated limits, over shares of the stroke.
pub struct Plans<'a> {
    /// Where it changes its row, rising.
    pub knots: Vec<f64>,
    pub profile: Box<dyn Fn(f32) -> Profile + 'a>,
}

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

#[derive(Clone)]
struct MoveCase {
    inputs: [f32; 4],
    cycles: u64,
    /// After how many cycles `Stop` comes, or 0.
    stop: u64,
    /// For each mode, as a share of the jerk limit.
    ringing: Vec<f32>,
}

pub fn render(
    axis: &Axis,
    solver_knots: &[f64],
    plans: &Plans,
    negligible_distance: f64,
) -> askama::Result<String> {
    let segments: Vec<_> = probes(solver_knots)
        .enumerate()
        .filter_map(|(index, angle)| segment_case(axis, index, angle))
        .collect();
    let inner_knots = plans
        .knots
        .iter()
        .copied()
        .filter(|&share| share < 1.0 && share * axis.stroke > negligible_distance);
    let plan_knots: Vec<f64> = [negligible_distance / axis.stroke]
        .into_iter()
        .chain(inner_knots)
        .chain([1.0])
        .collect();
    let moves = move_cases(axis, plans);
    let cycle_time = axis.plc.cycle_time;
    SelfTestView {
        unit: axis.plc.unit.symbol(),
        segment_inputs: segments
            .iter()
            .flat_map(|&(inputs, _)| inputs)
            .map(Real)
            .collect(),
        segment_durations: segments
            .iter()
            .map(|&(_, duration)| Real(duration))
            .collect(),
        plans: (probes(&plan_knots).map(|share| share as f32))
            .flat_map(|share| [share, (plans.profile)(share).duration() as f32])
            .map(Real)
            .collect(),
        modes: axis
            .modes
            .iter()
            .flat_map(|mode| [mode.omega, mode.decay])
            .map(|rate| Real(rate * cycle_time))
            .collect(),
        move_inputs: moves
            .iter()
            .flat_map(|case| case.inputs)
            .map(Real)
            .collect(),
        move_cycles: moves.iter().map(|case| case.cycles).collect(),
        move_stops: moves.iter().map(|case| case.stop).collect(),
        move_ringing: moves
            .iter()
            .flat_map(|case| &case.ringing)
            .copied()
            .map(Real)
            .collect(),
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

/// The inputs that ask for about this angle and the duration, unless rounding could change it.
fn segment_case(axis: &Axis, index: usize, angle: f64) -> Option<([f32; 2], f32)> {
    let Limits {
        acceleration, jerk, ..
    } = axis.limits;
    let multiple = angle * jerk / (axis.modes[0].omega * acceleration);
    let detuning = if multiple > 2.0 {
        2.0
    } else {
        [1.0, 2.0][index % 2]
    };
    let share = (multiple / detuning).min(2.0) as f32 * [1.0, 1.0, -1.0][index % 3];
    let mode = axis.modes[0].detuned(detuning);
    let [below, duration, above] = [1.0 - 3e-7, 1.0, 1.0 + 3e-7].map(|rounding| {
        segment::plan_with_sections(
            acceleration * f64::from(share) * rounding,
            jerk,
            &mode,
            segment::AMPLE_SECTIONS,
        )
        .duration()
    });
    ((above - below).abs() < 2e-5 * duration).then_some(([share, detuning as f32], duration as f32))
}

fn move_cases(axis: &Axis, plans: &Plans) -> Vec<MoveCase> {
    let mut cases: Vec<MoveCase> = Vec::new();
    for inputs in MOVES
        .into_iter()
        .filter(|&inputs| axis.method == Method::Ocpj || !is_changed(inputs))
    {
        let mut case = move_case(axis, plans, inputs);
        while case.cycles > MOVE_CYCLES {
            let [target, velocity, acceleration, detuning] = case.inputs;
            let shorter = move_case(
                axis,
                plans,
                [target / 4.0, velocity, acceleration, detuning],
            );
            if shorter.cycles > case.cycles / 10 * 9 {
                break;
            }
            case = shorter;
        }
        if cases.iter().map(|case| case.cycles).sum::<u64>() < 10 * MOVE_CYCLES {
            cases.push(case);
        }
    }
    let longest = cases
        .iter()
        .filter(|case| !is_changed(case.inputs))
        .max_by_key(|case| case.cycles);
    let stopped = longest.map(|case| MoveCase {
        stop: case.cycles / 4,
        ..case.clone()
    });
    cases.extend(stopped.filter(|case| case.stop > 0));
    cases
}

fn is_changed(inputs: [f32; 4]) -> bool {
    inputs[1..] != [1.0; 3]
}

fn move_case(axis: &Axis, plans: &Plans, inputs: [f32; 4]) -> MoveCase {
    let [target, velocity, acceleration, detuning] = inputs.map(f64::from);
    let (distance, cycle_time) = (axis.stroke * target.abs(), axis.plc.cycle_time);
    let modes: Vec<_> = axis
        .modes
        .iter()
        .map(|mode| mode.detuned(detuning))
        .collect();
    let (profile, delay) = if is_changed(inputs) {
        let limits = Limits {
            velocity: velocity * axis.limits.velocity,
            acceleration: acceleration * axis.limits.acceleration,
            ..axis.limits
        };
        (shaper::plan(distance, &limits, &modes), SEARCH_CYCLES)
    } else {
        ((plans.profile)(inputs[0].abs()), 0)
    };
    // Where the PLC searches, its pulses can have three times the shaper's steps.
    let steps = if is_changed(inputs) { 3.0 } else { 1.0 };
    let ringing = modes.iter().map(|mode| {
        let allowed = samples::allowed_excitation(mode, &axis.limits)
            + steps * samples::sampling_error(&profile, mode, cycle_time, distance);
        (allowed / axis.limits.jerk) as f32
    });
    MoveCase {
        inputs,
        cycles: samples::cycles(1.001 * profile.duration(), cycle_time) + delay + 1,
        stop: 0,
        ringing: ringing.collect(),
    }
}
