mod accepted;
mod quantities;
mod refused;
mod rotary;
mod travel;

use super::error::Error;
use super::load::parse_with_warnings;
use super::{Axis, parse};

/// Sets every key that takes a number.
const MEASURED: &str = r#"name = "AxisX"
[[mode]]
frequency = "13 Hz"
damping_ratio = 0.02
mass_ratio = 0.1
[limits]
velocity = 0.5
acceleration = 5
jerk = 100
stroke = 1
[plc]
cycle_time = "1 ms"
iterations = 20
automation_studio = 6
[planner]
frequency_tolerance = "10 %"
residual = "2 um"
"#;

const TWO_MASSES: &str = include_str!("../../../tests/machines/pick-and-place.toml");

/// `text` with the line of each key replaced. An empty value removes the key.
fn edited(text: &str, changes: &[(&str, &str)]) -> String {
    let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
    for (key, value) in changes {
        let start = format!("{key} =");
        let line = lines.iter_mut().find(|line| line.starts_with(&start));
        *line.expect(key) = match *value {
            "" => String::new(),
            _ => format!("{start} {value}"),
        };
    }
    lines.join("\n")
}

fn measured(changes: &[(&str, &str)]) -> Result<Axis, Error> {
    parse(&edited(MEASURED, changes), "axis.toml")
}

/// [`MEASURED`] with `lines` added to `[plc]`.
fn with_plc(lines: &str) -> Result<Axis, Error> {
    measured(&[
        ("iterations", ""),
        ("cycle_time", &format!("0.001\n{lines}")),
    ])
}

fn with_more_modes(text: &str, frequencies: &[u32]) -> Result<Axis, Error> {
    let mode = |frequency| format!("\n[[mode]]\nfrequency = {frequency}\ndamping_ratio = 0");
    let modes: String = frequencies.iter().map(mode).collect();
    parse(&format!("{text}{modes}"), "axis.toml")
}
