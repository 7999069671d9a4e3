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
