mod machines;

use super::*;
use crate::config::{Method, Solver, test_machine};

const ONE_MODE_MACHINES: [&str; 4] = ["pick-and-place", "lab-rig", "light-damping", "undamped"];

fn with_solver(machine: &str, solver: Solver) -> Axis {
    let mut axis = test_machine(machine);
    axis.plc.solver = solver;
    axis
}
