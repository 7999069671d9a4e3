//! Snapshots of the code that `plc_project/` does not show, and of executed results beside Rust's.

use std::fmt::Write;

use super::*;
use crate::generate::blocks;
use crate::golden;
use crate::motion::{self, ocpj, reference_tables, segment};

const HEADING: &str = "Times at which the jerk changes, in ms.\n";

/// One block with the constants before it. A long table shows its start and its size.
fn block_text(axis: &Axis, block: &str) -> String {
    let source = blocks::source(axis, SILENT).unwrap();
    let heading = source.find(&format!("FUNCTION_BLOCK {block} ")).unwrap();
    let start = source[..heading].rfind("VAR CONSTANT").unwrap();
    let lines = source[start..]
        .lines()
        .take_while(|&line| line != "END_FUNCTION_BLOCK");
    lines.map(|line| abridged(line) + "\n").collect()
}

fn abridged(line: &str) -> String {
    const SHOWN: usize = 6;
    let Some((table, comment)) = line.split_once("]; (*") else {
        return line.to_owned();
    };
    let values: Vec<_> = table.split(", ").collect();
    if values.len() <= 2 * SHOWN {
        return line.to_owned();
    }
    let (start, left_out) = (values[..SHOWN].join(", "), values.len() - SHOWN);
    format!("{start}, ... {left_out} more]; (*{comment}")
}

#[test]
fn solvers_with_several_sections() {
    for (name, solver) in [("table", Solver::Table), ("bisection", Solver::BASELINE)] {
        golden::assert_snapshot!(
            format!("block-solver-{name}"),
            &block_text(&with_solver("light-damping", solver), "OcpJSolver"),
        );
    }
}

#[test]
fn the_optimal_planner_and_its_moves() {
    let axis = Axis {
        stroke: 0.002,
        ..test_machine("two-modes")
    };
    golden::assert_snapshot!("block-planner-optimal", &block_text(&axis, "OcpJPlanner"));

    let table = motion::optimal::MoveTable::solve(&axis.request(), &SILENT).unwrap();
    let plc = generated(&axis);
    let mut block = MoveBlock::new(&plc).unwrap();
    let mut text = String::from(HEADING);
    for distance in [1e-6, 1e-4, 0.002] {
        writeln!(text, "\ntwo-modes, {distance} m").unwrap();
        row(&mut text, "Rust", &table.plan(distance));
        row(&mut text, "ST", &planned(&mut block, distance));
    }
    golden::assert_snapshot!("executed-optimal-moves", &text);
}

fn row(text: &mut String, label: &str, profile: &Profile) {
    let times: Vec<_> = profile.times()[1..]
        .iter()
        .map(|time| format!("{:8.4}", time * 1e3))
        .collect();
    writeln!(text, "  {label:<13}{}", times.join(" ")).unwrap();
}

#[test]
fn executed_segments_beside_the_reference() {
    let mut text = String::from(HEADING);
    for machine in ONE_MODE_MACHINES {
        let plcs = [
            ("ST table", Solver::Table),
            ("ST bisection", Solver::BASELINE),
        ]
        .map(|(label, solver)| (label, generated(&with_solver(machine, solver))));
        let Axis { limits, modes, .. } = test_machine(machine);
        for acceleration in [1e-4, 0.15, 1.0, 1.8].map(|share| share * limits.acceleration) {
            writeln!(text, "\n{machine}, {acceleration:.4} m/s^2").unwrap();
            let reference = segment::plan(acceleration, limits.jerk, &modes[0]);
            row(&mut text, "Rust", &reference);
            for (label, plc) in &plcs {
                let executed = SegmentBlock::new(plc).unwrap().solve(acceleration, 0.0);
                row(&mut text, label, &executed.unwrap().profile);
            }
        }
    }
    golden::assert_snapshot!("executed-segments", &text);
}

#[test]
fn executed_moves_beside_the_reference() {
    let mut text = String::from(HEADING);
    for machine in ONE_MODE_MACHINES {
        let axis = with_solver(machine, Solver::Table);
        let plc = generated(&axis);
        let mut block = MoveBlock::new(&plc).unwrap();
        let planner = ocpj::Planner::new(&axis.limits, &axis.modes[0]);
        for distance in reference_tables::moves_of(machine).map(|row| row.distance) {
            writeln!(text, "\n{machine}, {distance} m").unwrap();
            row(&mut text, "Rust", &planner.plan(distance).profile);
            row(&mut text, "ST table", &planned(&mut block, distance));
        }
    }
    golden::assert_snapshot!("executed-moves", &text);
}
