//! What a machine file may say, but is likely to disappoint.

use super::axis::{Axis, Solver, Travel};
use super::error::Problem;
use super::ranges::{oversized_table, slow_cycle};
use super::units::Dimension;

const ADVISED_CYCLES_PER_PERIOD: f64 = 8.0;

pub fn warnings(axis: &Axis) -> Vec<String> {
    let slow = |mode| slow_cycle(axis.plc.cycle_time, mode, ADVISED_CYCLES_PER_PERIOD);
    let warning = axis.modes.last().and_then(slow).map(|(cause, longest)| {
        format!(
            "plc.cycle_time: {cause}, so some ringing may remain; \
             a cycle of at most {longest} is advised"
        )
    });
    let period = short_period(axis).map(|it| format!("limits.period: {}; {}", it.cause, it.remedy));
    (warning.into_iter().chain(large_table(axis)).chain(period)).collect()
}

/// From wrapped positions, no one can tell which way an axis has gone that passes half a turn in a cycle.
pub fn short_period(axis: &Axis) -> Option<Problem> {
    let Travel::Endless { period } = axis.travel else {
        return None;
    };
    let step = axis.limits.velocity * axis.plc.cycle_time;
    let length = |value| axis.plc.unit.format(value, Dimension::Length);
    (2.0 * step > period).then(|| {
        Problem::new(
            format!(
                "at full speed the axis moves {} in a cycle, which is more than half its period, \
                 so a drive cannot follow",
                length(step)
            ),
            format!(
                "give a `period` of at least {}, a lower `velocity` or a shorter `cycle_time`",
                length(2.0 * step)
            ),
        )
    })
}

fn large_table(axis: &Axis) -> Option<String> {
    let kilobytes = oversized_table(&axis.limits, &axis.modes[0])? / 1e3;
    let choice = match axis.plc.solver {
        Solver::Table => "solver = \"bisection\" needs no table, but far more time on the PLC",
        Solver::Bisection { .. } => {
            "so the PLC bisects, which takes far more time than solver = \"table\""
        }
    };
    Some(format!(
        "plc.solver: long ramps on a lightly damped frame make the segment table large, \
         up to about {kilobytes:.0} kB; {choice}"
    ))
}
