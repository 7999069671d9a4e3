//! The parameters that a library names in its header.

use crate::config::{Axis, Solver, TableForm, rounded};

/// One line of ASCII for each value that shapes the library.
pub fn describe(axis: &Axis) -> Vec<String> {
    let mut lines = Vec::new();
    for (number, mode) in (1..).zip(&axis.modes) {
        lines.extend([
            quantity(&format!("mode {number} frequency"), mode.frequency(), "Hz"),
            quantity(
                &format!("mode {number} damping_ratio"),
                mode.damping_ratio(),
                "",
            ),
            quantity(&format!("mode {number} mass_ratio"), mode.mass_ratio, ""),
        ]);
    }
    lines.extend([
        quantity("velocity", axis.limits.velocity, "m/s"),
        quantity("acceleration", axis.limits.acceleration, "m/s^2"),
        quantity("jerk", axis.limits.jerk, "m/s^3"),
        quantity("stroke", axis.stroke, "m"),
    ]);
    let unit = axis.plc.unit;
    let travel = axis.travel.keys().into_iter();
    lines.extend(travel.map(|(key, value)| quantity(key, unit.express(value), unit.symbol())));
    lines.extend([
        quantity("cycle_time", axis.plc.cycle_time, "s"),
        format!("unit = {}", axis.plc.unit.symbol()),
        match axis.plc.solver {
            Solver::Table => "solver = table".to_owned(),
            Solver::Bisection { iterations } => {
                format!("solver = bisection, {iterations} iterations")
            }
        },
        match axis.plc.tables {
            TableForm::Constants => "tables = constants".to_owned(),
            TableForm::Assignments => "tables = assignments".to_owned(),
        },
    ]);
    let planner = axis.method.planner().facts();
    lines.push(format!("method = {}", planner.key));
    if planner.tabulates_moves {
        let tolerance = axis.robustness.frequency_tolerance;
        lines.push(quantity("frequency_tolerance", tolerance, ""));
        lines.push(match axis.robustness.residual {
            Some(residual) => quantity("residual", residual, "m"),
            None => "residual = that of a zero-vibration shaper".to_owned(),
        });
    }
    lines
}

fn quantity(key: &str, value: f64, unit: &str) -> String {
    // Ten digits hide what converting units leaves in the last ones.
    let rounded = rounded(value, 10);
    format!("{key} = {rounded} {unit}").trim_end().to_owned()
}
