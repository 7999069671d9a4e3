//! The self-test's cases for the range checks of the move block: each end of each range, from both
//! sides.

use std::ops::RangeInclusive;

use crate::config::{Axis, rounded};
use crate::generate::blocks::motion::{LONGEST_DURATION, SUM_ROUNDING, period, positions};
use crate::generate::blocks::{CYCLE_TOLERANCE, DETUNING, INPUT_SLACK, LOWERING, max_position};

/// How far a value lies beyond an end, as a share of it: ten times the slack of an input. A block
/// whose check is broken can still compute with so little, and does not stop the CPU.
const MARGIN: f64 = 1e-5;

/// The numbers are the labels of the first `CASE` in `run_case.st`.
#[derive(Clone, Copy)]
pub enum Input {
    None = 0,
    CycleTime = 1,
    Velocity = 2,
    Acceleration = 3,
    Frequency = 4,
    Override = 5,
    MinimumDuration = 6,
    Direction = 7,
    JogPositive = 8,
    JogNegative = 9,
    Relative = 10,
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
    Travel = 10,
    Override = 11,
    Duration = 12,
    Direction = 13,
}

pub struct GuardCase {
    pub input: Input,
    /// `StartPosition`, `Target` and the value of `input`, in the blocks' unit.
    pub values: [f64; 3],
    pub answer: Answer,
}

pub fn cases(axis: &Axis) -> Vec<GuardCase> {
    let unit = axis.plc.unit;
    let (start, distance) = axis.travel.fit(0.0, 0.005 * axis.stroke);
    let [start, target] = [start, start + 0.5 * distance].map(|at| unit.express(at));
    let times = |shares: RangeInclusive<f64>, value| shares.start() * value..=shares.end() * value;
    let tolerance = CYCLE_TOLERANCE - MARGIN / 2.0;
    #[rustfmt::skip]
    let ranges = [
        (Input::CycleTime,       Answer::CycleTime,    times(1.0 - tolerance..=1.0 + tolerance, axis.plc.cycle_time)),
        (Input::Velocity,        Answer::Velocity,     times(LOWERING, unit.express(axis.limits.velocity))),
        (Input::Acceleration,    Answer::Acceleration, times(LOWERING, unit.express(axis.limits.acceleration))),
        (Input::Frequency,       Answer::Frequency,    times(DETUNING, axis.modes[0].frequency())),
        (Input::Override,        Answer::Override,     0.0..=1.0),
        (Input::MinimumDuration, Answer::Duration,     0.0..=LONGEST_DURATION),
        (Input::Direction,       Answer::Direction,    -1.0..=1.0),
    ];
    let of_settings = ranges.into_iter().flat_map(|(input, refusal, range)| {
        let is_whole = matches!(input, Input::Direction);
        let values = around(&range, if is_whole { 1.0 } else { MARGIN });
        values.enumerate().map(move |(index, value)| GuardCase {
            input,
            // Backwards, an endless axis would go the long way round.
            values: [
                start,
                if is_whole { start } else { target },
                rounded(value, 12),
            ],
            answer: if index < 2 { Answer::Taken } else { refusal },
        })
    });
    // A jog input that is high as `Enable` rises does not count, so it aborts no command.
    let of_jogs = [Input::JogPositive, Input::JogNegative].map(|input| GuardCase {
        input,
        values: [start, target, 0.0],
        answer: Answer::Taken,
    });
    let cases = of_places(axis, target).chain(of_settings);
    cases.chain(of_jogs).chain(of_distances(axis)).collect()
}

/// Relative moves over the stroke, and a little farther.
fn of_distances(axis: &Axis) -> impl Iterator<Item = GuardCase> {
    let (stroke, (lowest, highest)) = (axis.plc.unit.express(axis.stroke), positions(axis));
    around(&(-stroke..=stroke), MARGIN).map(move |distance| {
        // From where the travel has most room.
        let start = match period(axis) {
            Some(_) => 0.0,
            None if distance > 0.0 => (highest - distance).min(0.0).max(lowest),
            None => (lowest - distance).max(0.0).min(highest),
        };
        let excess = (lowest - start - distance).max(start + distance - highest);
        let answer = match excess / stroke {
            _ if distance.abs() > stroke => Answer::Stroke,
            ..=SUM_ROUNDING => Answer::Taken,
            _ => Answer::Travel,
        };
        GuardCase {
            input: Input::Relative,
            values: [start, distance, 0.0],
            answer,
        }
    })
}

/// Moves from and to each end of the positions and of the travel, and over the stroke to `inside`.
pub fn of_places(axis: &Axis, inside: f64) -> impl Iterator<Item = GuardCase> {
    let stroke = axis.plc.unit.express(axis.stroke);
    let farthest = axis.plc.unit.express(max_position(axis));
    let (period, (lowest, highest)) = (period(axis), positions(axis));
    let known = period.map_or(-farthest..=farthest, |period| 0.0..=period);
    let travel = period.map_or(lowest..=highest, |period| 0.0..=period);

    let mut moves: Vec<[f64; 2]> = Vec::new();
    moves.extend(around(&known, MARGIN).flat_map(|at| [[at, at], [inside, at]]));
    if travel != known {
        moves.extend(around(&travel, MARGIN).take(4).map(|at| [at, at]));
    }
    moves.extend(around(&(-stroke..=stroke), MARGIN).map(|way| [inside + way, inside]));
    moves.into_iter().map(move |[start, target]| {
        let way = (target - start).abs();
        let answer = if !known.contains(&start) {
            Answer::Start
        } else if !known.contains(&target) {
            Answer::Target
        } else if !travel.contains(&target) {
            Answer::Travel
        } else if period.map_or(way, |period| way.min(period - way)) > stroke * INPUT_SLACK {
            Answer::Stroke
        } else {
            Answer::Taken
        };
        GuardCase {
            input: Input::None,
            values: [start, target, 0.0],
            answer,
        }
    })
}

/// Both ends, a value beyond each by the share `margin`, and the wrong sign if the range has only one.
fn around(range: &RangeInclusive<f64>, margin: f64) -> impl Iterator<Item = f64> + use<> {
    let (lowest, highest) = (*range.start(), *range.end());
    let beyond = |end: f64| {
        margin
            * if end == 0.0 {
                highest - lowest
            } else {
                end.abs()
            }
    };
    [
        lowest,
        highest,
        lowest - beyond(lowest),
        highest + beyond(highest),
    ]
    .into_iter()
    .chain((lowest > 0.0).then_some(-highest))
}
