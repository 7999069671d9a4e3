//! Seeded inputs that cover a block's whole range and crowd at its hard places.

use super::Command;
use crate::config::{Axis, Method};
use fastrand::Rng;
use std::f64::consts::TAU;

/// The shortest move of the sweeps, in metres.
pub const SHORTEST_DISTANCE: f64 = 1e-9;

/// Evenly over the logarithm.
pub fn between(random: &mut Rng, low: f64, high: f64) -> f64 {
    low * libm::pow(high / low, random.f64())
}

fn either_sign(random: &mut Rng, value: f64) -> f64 {
    if random.bool() { value } else { -value }
}

/// An acceleration and a frequency for `OcpJSegment`: the corners first, then random ones.
pub fn segments(axis: &Axis, mut random: Rng) -> impl Iterator<Item = (f64, f64)> {
    let (top, frequency, jerk) = (
        2.0 * axis.limits.acceleration,
        axis.modes[0].frequency(),
        axis.limits.jerk,
    );
    let corners = [0.0, 0.5, 2.0].into_iter().flat_map(move |detuning| {
        [top, -top / 2.0, 0.0].map(|level| (level, detuning * frequency))
    });
    corners.chain(std::iter::repeat_with(move || {
        let frequency = frequency * [1.0, 2.0, between(&mut random, 0.5, 2.0)][random.usize(..3)];
        let per_radian = jerk / (TAU * frequency);
        let periods = (top / per_radian / TAU).floor();
        let level = match random.u8(..6) {
            0 => between(&mut random, 1e-12 * top.min(per_radian), top),
            1 => between(&mut random, 1e-3 * top.min(per_radian), top),
            // Beside a whole period, the width of the sections grows like a cube root.
            2 | 3 if periods >= 1.0 => {
                let offset =
                    between(&mut random, 1e-8, 1.0) * f64::from(random.i8(-1..=2).signum());
                per_radian * (TAU * between(&mut random, 1.0, periods + 1.0).floor() + offset)
            }
            _ => top * random.f64(),
        };
        (either_sign(&mut random, level.min(top)), frequency)
    }))
}

/// A move at the generated limits, in either direction.
pub fn plain_move(axis: &Axis, random: &mut Rng) -> Command {
    let shortest = [SHORTEST_DISTANCE, 1e-3 * axis.stroke][random.usize(..2)];
    let length = if random.u8(..4) == 0 {
        axis.stroke * random.f64()
    } else {
        between(random, shortest, axis.stroke)
    };
    let start = [0.0, axis.stroke * (random.f64() - 0.5)][random.usize(..2)];
    Command {
        start,
        ..Command::over(start + either_sign(random, length))
    }
}

/// A move with some of its velocity, acceleration and frequency changed, if the planner takes that.
pub fn changed_move(axis: &Axis, random: &mut Rng) -> Command {
    let command = plain_move(axis, random);
    if axis.method == Method::Optimal {
        return command;
    }
    let chosen = random.u8(1..8);
    let mut setting = |bit: u8, generated: f64, lowest: f64, highest: f64| {
        let factor = if random.u8(..8) == 0 {
            lowest
        } else {
            between(random, lowest, highest)
        };
        if chosen & bit == 0 {
            0.0
        } else {
            generated * factor
        }
    };
    Command {
        velocity: setting(1, axis.limits.velocity, 0.01, 1.0),
        acceleration: setting(2, axis.limits.acceleration, 0.01, 1.0),
        frequency: setting(4, axis.modes[0].frequency(), 0.5, 2.0),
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
        .map(Command::over)
        .into_iter()
        .chain(random_moves)
}
