//! The parameters that a library names in its header.

use crate::config::{Axis, Machine, PlcSettings, PositionUnit, Solver, TableForm, rounded};

/// One line of ASCII for each value that shapes the library.
pub fn describe(machine: &Machine) -> Vec<String> {
    match machine {
        Machine::Axis(axis) => [mechanics(axis), settings(axis, Some(unit(axis)))].concat(),
        Machine::Line(line) => {
            let mut lines = Vec::new();
            for (number, axis) in (1..).zip(line.axes()) {
                let own = mechanics(axis).into_iter().chain([unit(axis)]);
                lines.extend(own.map(|line| format!("axis {number} {line}")));
            }
            lines.extend(limits(&line.path).map(|line| format!("path {line}")));
            [lines, settings(&line.path, None)].concat()
        }
        Machine::Route(route) => {
            let mut lines = vec!["motion = route".to_owned()];
            lines.extend(timing(&route.plc));
            for (number, axis) in (1..).zip(route.axes()) {
                let own = [format!("name = {}", axis.name)]
                    .into_iter()
                    .chain(describe(&axis.into()));
                lines.extend(own.map(|line| format!("axis {number} {line}")));
            }
            lines
        }
    }
}

fn settings(axis: &Axis, unit: Option<String>) -> Vec<String> {
    let mut lines = timing(&axis.plc);
    lines.extend(unit);
    lines.extend([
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
    lines.push(format!("method = {}", axis.method.key()));
    lines.extend((!axis.replans).then(|| "replanning = false".to_owned()));
    if axis.method.takes_tolerance() {
        let tolerance = axis.robustness.frequency_tolerance;
        lines.push(quantity("frequency_tolerance", tolerance, ""));
        let (length, share) = (axis.robustness.residual, axis.robustness.residual_share);
        lines.extend(length.map(|length| along(axis, "residual", length, "")));
        lines.extend(share.map(|share| quantity("residual", 100.0 * share, "%")));
        if !axis.robustness.states_residual() {
            lines.push("residual = that of a zero-vibration shaper".to_owned());
        }
    }
    lines
}

fn timing(plc: &PlcSettings) -> Vec<String> {
    let mut lines = vec![quantity("cycle_time", plc.cycle_time, "s")];
    if let Some(budget) = plc.timing.time_budget {
        lines.push(quantity("time_budget", 1e6 * budget, "us"));
        let operation_time = plc.timing.time_of(1);
        lines.push(quantity("operation_time", 1e9 * operation_time, "ns"));
    }
    lines
}

fn mechanics(axis: &Axis) -> Vec<String> {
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
    lines.extend(limits(axis));
    let travel = axis.travel.keys().into_iter();
    lines.extend(travel.map(|(key, value)| along(axis, key, value, "")));
    lines
}

fn limits(axis: &Axis) -> [String; 4] {
    [
        along(axis, "velocity", axis.limits.velocity, "/s"),
        along(axis, "acceleration", axis.limits.acceleration, "/s^2"),
        along(axis, "jerk", axis.limits.jerk, "/s^3"),
        along(axis, "stroke", axis.stroke, ""),
    ]
}

fn unit(axis: &Axis) -> String {
    format!("unit = {}", axis.plc.unit.symbol())
}

fn along(axis: &Axis, key: &str, value: f64, per_time: &str) -> String {
    // Lengths are in metres whatever the blocks' unit; few people read radians as easily.
    let unit = match axis.plc.unit {
        angle @ PositionUnit::Angle(_) => angle,
        _ => PositionUnit::Metre,
    };
    let symbol = format!("{}{per_time}", unit.symbol());
    quantity(key, value * unit.per_si_unit(), &symbol)
}

fn quantity(key: &str, value: f64, unit: &str) -> String {
    // Ten digits hide what converting units leaves in the last ones.
    let rounded = rounded(value, 10);
    format!("{key} = {rounded} {unit}").trim_end().to_owned()
}
