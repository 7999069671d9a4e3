mod behaviour;
mod field_cases;
mod golden;
mod machines;
mod optimal;
mod planted_faults;
mod rig;
mod work;

use super::*;
use crate::config::{Method, Solver, test_machine};

const ONE_MODE_MACHINES: [&str; 4] = ["pick-and-place", "lab-rig", "light-damping", "undamped"];

fn with_solver(machine: &str, solver: Solver) -> Axis {
    let mut axis = test_machine(machine);
    axis.plc.solver = solver;
    axis
}

fn in_both_modes(axis: &Axis) -> [Plc; 2] {
    let sources = plc::sources(axis).unwrap();
    [Arithmetic::Single, Arithmetic::Wide]
        .map(|arithmetic| Plc::load(axis, &sources, arithmetic).unwrap())
}

fn library(axis: &Axis) -> crate::generate::Library {
    crate::generate::library(axis, crate::generate::SILENT).unwrap()
}
