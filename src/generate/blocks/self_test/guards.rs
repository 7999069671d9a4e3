//! The self-test's cases for the range checks of the move block: each end of each range, from both
//! sides.

use std::ops::RangeInclusive;

use crate::config::{Axis, rounded};
use crate::generate::blocks::{CYCLE_TOLERANCE, DETUNING, LOWERING, max_position};

/// How far a value lies beyond an end, as a share of it: ten times the slack of an input. A block
/// whose check is broken can still compute with so little, and does not stop the CPU.
const MARGIN: f64 = 1e-5;

/// The numbers are the labels of the `CASE` in `guard_case.st`.
#[derive(Clone, Copy)]
pub enum Input {
    StartPosition = 1,
    CycleTime = 2,
    Target = 3,
    Velocity = 4,
    Acceleration = 5,
    Frequency = 6,
}

/// The numbers are the `OCPJ_ERROR` constants.
#[derive(Clone, Copy)]
pub enum Answer {
    Taken = 0,
    Start = 1,
    CycleTime = 2,
    Target = 3,
    Stroke = 4,
    Velocity = 5,
    Acceleration = 6,
    Frequency = 7,
    FixedLimits = 8,
}

pub struct GuardCase {
    pub input: Input,
    /// In the blocks' unit.
    pub value: f64,
    pub answer: Answer,
}

pub fn cases(axis: &Axis) -> Vec<GuardCase> {
    let per_metre = axis.plc.unit.per_metre();
    let either_way = |metres: f64| -metres * per_metre..=metres * per_metre;
    let times = |shares: RangeInclusive<f64>, value| shares.start() * value..=shares.end() * value;
    let positions = either_way(max_position(axis) * (1.0 - MARGIN / 2.0));
    let tolerance = CYCLE_TOLERANCE - MARGIN / 2.0;
    let cycle_times = times(1.0 - tolerance..=1.0 + tolerance, axis.plc.cycle_time);
    let velocities = times(LOWERING, axis.limits.velocity * per_metre);
    let accelerations = times(LOWERING, axis.limits.acceleration * per_metre);
    let frequencies = times(DETUNING, axis.modes[0].frequency());
    let changed = if axis.method.planner().facts().has_fixed_limits {
        Answer::FixedLimits
    } else {
        Answer::Taken
    };

    use Answer::Taken;
    // The input, its range, and the answers at the lower end, at the upper end and beyond either.
    #[rustfmt::skip]
    let ranges = [
        (Input::StartPosition, positions.clone(),       [Taken, Taken],      Answer::Start),
        (Input::CycleTime,     cycle_times,             [Taken, Taken],      Answer::CycleTime),
        (Input::Target,        either_way(axis.stroke), [Taken, Taken],      Answer::Stroke),
        (Input::Target,        positions,               [Answer::Stroke; 2], Answer::Target),
        (Input::Velocity,      velocities,              [changed, Taken],    Answer::Velocity),
        (Input::Acceleration,  accelerations,           [changed, Taken],    Answer::Acceleration),
        (Input::Frequency,     frequencies,             [changed, changed],  Answer::Frequency),
    ];
    ranges
        .into_iter()
        .flat_map(|(input, range, at_ends, beyond)| around(input, &range, at_ends, beyond))
        .collect()
}

/// Both ends, a value just beyond each, and the wrong sign if the range has only one.
fn around(
    input: Input,
    range: &RangeInclusive<f64>,
    [at_lowest, at_highest]: [Answer; 2],
    beyond: Answer,
) -> impl Iterator<Item = GuardCase> + use<> {
    let (lowest, highest) = (*range.start(), *range.end());
    let size = |end: f64| {
        if end == 0.0 {
            highest - lowest
        } else {
            end.abs()
        }
    };
    let values = [
        (lowest, at_lowest),
        (highest, at_highest),
        (lowest - MARGIN * size(lowest), beyond),
        (highest + MARGIN * size(highest), beyond),
    ];
    let wrong_sign = (lowest > 0.0).then_some((-highest, beyond));
    values
        .into_iter()
        .chain(wrong_sign)
        .map(move |(value, answer)| GuardCase {
            input,
            value: rounded(value, 12),
            answer,
        })
}
