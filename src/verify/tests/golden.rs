//! Snapshots of the code that `plc_project/` does not show, and of executed results beside Rust's.

use super::*;
use crate::generate::blocks;
use crate::motion::{self, Profile, ocpj, reference_tables, segment};
use std::fmt::Write;

fn assert_golden(name: &str, text: &str) {
    insta::with_settings!({
        snapshot_path => concat!(env!("CARGO_MANIFEST_DIR"), "/golden"),
        prepend_module_to_snapshot => false,
        omit_expression => true,
    }, { insta::assert_snapshot!(name, text) });
}

/// One block with the constants before it. A long table shows its start and its size.
fn block_text(axis: &Axis, block: &str) -> String {
    let source = blocks::source(axis, crate::generate::SILENT).unwrap();
    let heading = source.find(&format!("FUNCTION_BLOCK {block} ")).unwrap();
    let start = source[..heading].rfind("VAR CONSTANT").unwrap();
    let lines = source[start..]
        .lines()
        .take_while(|&line| line != "END_FUNCTION_BLOCK");
    lines.fold(String::new(), |text, line| {
        let values: Vec<_> = line
            .split_once("]; (*")
            .map_or(Vec::new(), |(values, _)| values.split(", ").collect());
        match line.rsplit_once("];") {
            Some((_, comment)) if values.len() > 12 => format!(
                "{text}{}, ... {} more];{comment}\n",
                values[..6].join(", "),
                values.len() - 6
            ),
            _ => format!("{text}{line}\n"),
        }
    })
}

#[test]
fn solvers_with_several_sections() {
    for (name, solver) in [
        ("table", Solver::Table),
        ("bisection", Solver::Bisection { iterations: 18 }),
    ] {
        assert_golden(
            &format!("block-solver-{name}"),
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
    assert_golden("block-planner-optimal", &block_text(&axis, "OcpJPlanner"));

    let ladder = motion::optimal::Ladder::solve(&axis.request(), &|_, _| ()).unwrap();
    let [plc, _] = in_both_modes(&axis);
    let mut block = MoveBlock::new(&plc).unwrap();
    let mut text = String::from("Times at which the jerk changes, in ms.\n");
    for distance in [1e-6, 1e-4, 0.002] {
        writeln!(text, "\ntwo-modes, {distance} m").unwrap();
        row(&mut text, "Rust", &ladder.plan(distance));
        row(
            &mut text,
            "ST",
            &block.start(&Command::over(distance)).unwrap().profile,
        );
    }
    assert_golden("executed-optimal-moves", &text);
}

fn row(text: &mut String, label: &str, profile: &Profile) {
    let times: Vec<_> = profile.times()[1..]
        .iter()
        .map(|time| format!("{:8.4}", time * 1e3))
        .collect();
    writeln!(text, "  {label:<13}{}", times.join(" ")).unwrap();
}

#[test]
fn executed_segments_and_moves_beside_the_reference() {
    let [mut segments, mut moves] =
        [(); 2].map(|()| String::from("Times at which the jerk changes, in ms.\n"));
    for machine in ONE_MODE_MACHINES {
        let solvers = [
            ("ST table", Solver::Table),
            ("ST bisection", Solver::Bisection { iterations: 18 }),
        ];
        let plcs =
            solvers.map(|(label, solver)| (label, in_both_modes(&with_solver(machine, solver))));
        let Axis { limits, modes, .. } = test_machine(machine);
        for acceleration in [1e-4, 0.15, 1.0, 1.8].map(|share| share * limits.acceleration) {
            writeln!(segments, "\n{machine}, {acceleration:.4} m/s^2").unwrap();
            row(
                &mut segments,
                "Rust",
                &segment::plan(acceleration, limits.jerk, &modes[0]),
            );
            for (label, [plc, _]) in &plcs {
                row(
                    &mut segments,
                    label,
                    &SegmentBlock::new(plc)
                        .unwrap()
                        .solve(acceleration, 0.0)
                        .unwrap()
                        .profile,
                );
            }
        }
        let (planner, (label, [plc, _])) = (ocpj::Planner::new(&limits, &modes[0]), &plcs[0]);
        for distance in reference_tables::moves()
            .iter()
            .filter(|row| row.machine == machine)
            .map(|row| row.distance)
        {
            writeln!(moves, "\n{machine}, {distance} m").unwrap();
            row(&mut moves, "Rust", &planner.plan(distance).profile);
            row(
                &mut moves,
                label,
                &MoveBlock::new(plc)
                    .unwrap()
                    .start(&Command::over(distance))
                    .unwrap()
                    .profile,
            );
        }
    }
    assert_golden("executed-segments", &segments);
    assert_golden("executed-moves", &moves);
}
