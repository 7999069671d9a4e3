//! Whether position, velocity and acceleration tell of the same motion.

use anyhow::Result;

use super::bound::at_most;
use crate::config::Axis;
use crate::motion::State;

/// How far two setpoints in a row are from obeying the trapezoid rule, as a length. The rule is off
/// by at most `jerk·cycle³/12` in position, and by `jerk·cycle²/4` in velocity, which is scaled to
/// the same bound.
pub fn mismatch(before: State, now: State, cycle_time: f64) -> f64 {
    let travel = cycle_time * (now.velocity + before.velocity) / 2.0;
    let gain = cycle_time * (now.acceleration + before.acceleration) / 2.0;
    let position_error = now.position - before.position - travel;
    let velocity_error = now.velocity - before.velocity - gain;
    position_error
        .abs()
        .max(velocity_error.abs() * cycle_time / 3.0)
}

/// For the `worst` mismatch, in SI units, of setpoints that stay within `reach` of zero.
pub fn check_mismatch(worst: f64, axis: &Axis, reach: f64) -> Result<f64> {
    let cycle_time = axis.plc.cycle_time;
    let trapezoid_error = axis.limits.jerk * cycle_time * cycle_time * cycle_time / 12.0;
    let allowed = trapezoid_error * 1.01 + 1e-13 * reach;
    at_most("the mismatch of its three setpoints", worst, allowed)
}
