//! Values from a separate program, for the tests of every planner.

use serde::Deserialize;

use crate::config::{Axis, test_machine};

/// The durations of one rest-to-rest move, in seconds.
#[derive(Clone, Debug, Deserialize)]
pub struct Row {
    /// The name of a file in `tests/machines`.
    pub machine: String,
    pub distance: f64,
    pub s_curve: f64,
    pub optimum: f64,
    pub robust_optimum: f64,
    /// Only for machines with one mode.
    pub ocpj: Option<f64>,
    pub zv: f64,
    /// In m/s².
    pub ocpj_level: Option<f64>,
    /// In metres.
    pub zv_worst_residual: f64,
}

pub fn moves() -> Vec<Row> {
    csv::Reader::from_reader(&include_bytes!("../../tests/reference/moves.csv")[..])
        .deserialize()
        .collect::<Result<_, _>>()
        .expect("moves.csv has the columns of `Row`")
}

/// A second command in mid-move, as a drive with a shaper serves it. The axis starts at 0.
#[derive(Clone, Debug, Deserialize)]
pub struct Change {
    pub machine: String,
    pub first_target: f64,
    /// How many setpoints come before the second command.
    pub cycles: usize,
    /// `None` is a halt.
    #[serde(deserialize_with = "csv::invalid_option")]
    pub second_target: Option<f64>,
    /// From the first command until the axis stands, in seconds.
    pub shaper_time: f64,
    /// The most ringing with a frequency up to 5 % off, in metres.
    pub shaper_residual: f64,
}

/// Those for which [`changes_of`] has rows.
pub const CHANGED_MACHINES: [&str; 4] = ["pick-and-place", "lab-rig", "two-modes", "crane"];

pub fn changes_of(machine: &str) -> Vec<Change> {
    csv::Reader::from_reader(&include_bytes!("../../tests/reference/changes.csv")[..])
        .deserialize::<Change>()
        .map(|row| row.expect("changes.csv has the columns of `Change`"))
        .filter(|row| row.machine == machine)
        .collect()
}

/// A test machine with the bound of `robust_optimum`, which is the same for all of its modes.
pub fn machine(name: &str) -> Axis {
    let mut axis = test_machine(name);
    if axis.modes.len() > 1 {
        axis.robustness.residual = moves_of(name).next().map(|row| row.zv_worst_residual);
    }
    axis
}

pub fn moves_of(machine: &str) -> impl Iterator<Item = Row> {
    moves()
        .into_iter()
        .filter(move |row| row.machine == machine)
}
