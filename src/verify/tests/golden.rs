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

/// A change: its input, and its value in SI units or as a share.
fn changed_move(text: &mut String, plc: &Plc, target: f64, cycle: usize, change: (Input, f64)) {
    let mut rig = rig::Rig::heading_for(plc, target);
    rig.run(cycle - 1);
    let planned = cycle + (rig.outputs.remaining_time / plc.axis.plc.cycle_time).round() as usize;
    write!(
        text,
        "  {:<8} {:<6.3} in cycle {cycle:>4}:",
        change.0.to_string(),
        change.1
    )
    .unwrap();
    match change {
        (Input::Target, target) => rig.execute(target),
        (input, value) => rig.step_with(input, value),
    };
    let (mut now, mut last) = (cycle + 1, planned);
    while rig.outputs.moving {
        let arrival = now + (rig.outputs.remaining_time / plc.axis.plc.cycle_time).round() as usize;
        if std::mem::replace(&mut last, arrival) != arrival {
            write!(text, " {now}>{arrival}").unwrap();
        }
        rig.step();
        now += 1;
    }
    rig.assert_frame_at_rest();
    write!(text, " | {now} at {:.6}", rig.position()).unwrap();

    let limits = &plc.axis.limits;
    if change.0 != Input::Override {
        let second = (change.0 == Input::Target).then_some(change.1);
        let time = cycle as f64 * plc.axis.plc.cycle_time;
        let drive = motion::fastest::shaped_change(target, time, second, limits, &plc.shaper);
        let cycles = motion::samples::cycles(drive.duration(), plc.axis.plc.cycle_time);
        write!(text, " | drive {cycles} at {:.6}", drive.end().position).unwrap();
    }
    text.push('\n');
}

#[test]
fn executed_changes_beside_a_drive() {
    let mut text = String::from(
        "Each new plan as the cycle in which it takes over > its arrival. Then the last cycle and \
         the place of rest in m.\n",
    );
    for machine in reference_tables::CHANGED_MACHINES {
        let plc = generated(&test_machine(machine));
        for target in [0.15, 0.8].map(|share| share * plc.axis.stroke) {
            writeln!(text, "\n{machine}, {target:.3} m").unwrap();
            let duration = motion::s_curve::plan(target, &plc.axis.limits).duration();
            let cycles = (duration / plc.axis.plc.cycle_time) as usize;
            for cycle in [2, cycles / 5, cycles / 2] {
                for change in [
                    (Input::Target, 1.2 * target),
                    (Input::Target, 0.5 * target),
                    (Input::Halt, 1.0),
                    (Input::Override, 0.3),
                ] {
                    changed_move(&mut text, &plc, target, cycle, change);
                }
            }
        }
    }
    golden::assert_snapshot!("executed-changes", &text);
}
