//! Seeded inputs that cover a block's whole range and crowd at its hard places.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use fastrand::Rng;

use super::Command;
use crate::config::Axis;
use crate::generate::blocks::{DETUNING, LOWERING, SEGMENT_REACH};
use crate::motion::log_uniform;

/// The shortest move of the sweeps, in metres.
const SHORTEST_DISTANCE: f64 = 1e-9;

pub fn one_of<T: Copy, const N: usize>(choices: [T; N], random: &mut Rng) -> T {
    choices[random.usize(..N)]
}

fn either_sign(random: &mut Rng, value: f64) -> f64 {
    if random.bool() { value } else { -value }
}

/// An acceleration and a frequency for `OcpJSegment`: the corners first, then random ones.
pub fn segments(axis: &Axis, mut random: Rng) -> impl Iterator<Item = (f64, f64)> {
    let top = SEGMENT_REACH * axis.limits.acceleration;
    let (frequency, jerk) = (axis.modes[0].frequency(), axis.limits.jerk);
    let (softest, stiffest) = DETUNING.into_inner();
    let corners = [0.0, softest, stiffest]
        .into_iter()
        .flat_map(move |detuning| {
            [top, -top / 2.0, 0.0].map(|level| (level, detuning * frequency))
        });
    corners.chain(std::iter::repeat_with(move || {
        let detunings = [1.0, stiffest, log_uniform(&mut random, softest, stiffest)];
        let frequency = frequency * one_of(detunings, &mut random);
        let per_radian = jerk / (TAU * frequency);
        let periods = (top / per_radian / TAU).floor();
        let level = match random.u8(..6) {
            0 => log_uniform(&mut random, 1e-12 * top.min(per_radian), top),
            1 => log_uniform(&mut random, 1e-3 * top.min(per_radian), top),
            // Beside a whole period, the width of the sections grows like a cube root.
            2 | 3 if periods >= 1.0 => {
                let offset =
                    log_uniform(&mut random, 1e-8, 1.0) * f64::from(random.i8(-1..=2).signum());
                per_radian * (TAU * log_uniform(&mut random, 1.0, periods + 1.0).floor() + offset)
            }
            _ => top * random.f64(),
        };
        (either_sign(&mut random, level.min(top)), frequency)
    }))
}

/// A move at the generated limits, in either direction.
pub fn plain_move(axis: &Axis, random: &mut Rng) -> Command {
    let shortest = one_of([SHORTEST_DISTANCE, 1e-3 * axis.stroke], random);
    let length = if random.u8(..4) == 0 {
        axis.stroke * random.f64()
    } else {
        log_uniform(random, shortest, axis.stroke)
    };
    let start = one_of([0.0, axis.stroke * (random.f64() - 0.5)], random);
    Command {
        start,
        ..Command::over(start + either_sign(random, length))
    }
    .within(axis.travel)
}

/// A move with some of its velocity, acceleration and frequency changed.
pub fn changed_move(axis: &Axis, random: &mut Rng) -> Command {
    let command = plain_move(axis, random);
    // One bit for each of the three, and at least one of them set.
    let chosen = random.u8(1..8);
    let mut setting = |bit: u8, generated: f64, factors: RangeInclusive<f64>| {
        let (lowest, highest) = factors.into_inner();
        let factor = if random.u8(..8) == 0 {
            lowest
        } else {
            log_uniform(random, lowest, highest)
        };
        if chosen & bit == 0 {
            0.0
        } else {
            generated * factor
        }
    };
    Command {
        velocity: setting(1, axis.limits.velocity, LOWERING),
        acceleration: setting(2, axis.limits.acceleration, LOWERING),
        frequency: setting(4, axis.modes[0].frequency(), DETUNING),
        ..command
    }
}

/// The whole stroke each way, then plain and changed moves in turn.
pub fn moves(axis: &Axis, mut random: Rng) -> impl Iterator<Item = Command> {
    let random_moves = [changed_move, plain_move]
        .into_iter()
        .cycle()
        .map(move |make| make(axis, &mut random));
    [axis.stroke, -axis.stroke]
        .map(|distance| Command::over(distance).within(axis.travel))
        .into_iter()
        .chain(random_moves)
}

/// An `Override` as a potentiometer or an operator gives it: with noise, and at times near 0.
pub struct Knob {
    random: Rng,
    level: f64,
    noise: f64,
    /// The mean number of cycles between two levels.
    patience: u64,
}

impl Knob {
    /// It takes a few levels within `cycles`.
    pub fn new(mut random: Rng, cycles: u64) -> Self {
        Self {
            level: random.f64(),
            noise: one_of([0.0, 1e-6, 1e-3, 0.02], &mut random),
            patience: random.u64(2..=cycles.max(4) / 2),
            random,
        }
    }

    /// Gives its value in the next cycle.
    pub fn turn(&mut self) -> f64 {
        let random = &mut self.random;
        if random.u64(..self.patience) == 0 {
            let levels = [0.0, 1.0, random.f64(), log_uniform(random, 1e-7, 0.1)];
            self.level = one_of(levels, random);
        }
        (self.level + self.noise * (2.0 * random.f64() - 1.0)).clamp(0.0, 1.0)
    }
}
