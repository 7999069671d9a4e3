mod behaviour;
mod bounded;
pub mod budget;
mod changes;
mod field_cases;
mod golden;
pub mod groups;
mod hoisting;
mod lean;
mod long_moves;
mod machines;
mod manual;
mod mid_move;
mod minimum_duration;
mod online_change;
mod open_starts;
mod optimal;
mod planted_faults;
mod random_machines;
mod references;
mod relative;
mod rig;
mod slowing;
mod travel;
mod work;

use super::*;
use crate::config::{Method, Solver, test_machine};
use crate::generate::{self, SILENT, Target};
use crate::motion::{Profile, shaper};

const ONE_MODE_MACHINES: [&str; 4] = ["pick-and-place", "lab-rig", "light-damping", "undamped"];

const SOLVERS: [Solver; 3] = [
    Solver::Table,
    Solver::BASELINE,
    Solver::Bisection { iterations: 24 },
];

fn with_solver(machine: &str, solver: Solver) -> Axis {
    let mut axis = test_machine(machine);
    axis.plc.solver = solver;
    axis
}

fn with_each_planner(axis: Axis) -> impl Iterator<Item = Axis> {
    let axes = [Method::Ocpj, Method::Optimal].map(|method| Axis {
        method,
        ..axis.clone()
    });
    axes.into_iter()
        .filter(|axis| axis.method.cancels(axis.modes.len()))
}

fn in_both_modes(axis: &Axis) -> [Plc; 2] {
    let sources = plain_sources(axis);
    [Arithmetic::Single, Arithmetic::Wide]
        .map(|arithmetic| Plc::load(axis, &sources, arithmetic).unwrap())
}

fn plain_sources(axis: &Axis) -> Vec<Source> {
    sources_with_progress(axis, SILENT).unwrap()
}

/// As delivered to B&R, whose files hold each constant once, for all blocks.
pub fn delivered_sources(machine: impl Into<Machine>) -> Vec<Source> {
    let machine = &machine.into();
    let library = generate::library(machine, SILENT).unwrap();
    let files = Target::BrX20.files(&library, machine).unwrap();
    assert!(files.iter().all(|file| file.text.is_ascii()));
    Target::BrX20.sources(&files).unwrap()
}

fn generated(axis: &Axis) -> Plc {
    Plc::generate(axis).unwrap()
}

/// What the block plans for a move from zero at the generated limits.
fn planned(block: &mut MoveBlock, distance: f64) -> Profile {
    block.start(&Command::over(distance)).unwrap().profile
}
