//! The optimal planner's generated code, on the example machines.

use super::*;
use crate::motion::optimal::MoveTable;
use crate::motion::{self, Mode, reference_tables};

/// Checks the machine's rows of the reference table, and gives its library.
fn assert_near_the_optimum(machine: &str, tolerance: f64) -> Plc {
    let mut axis = Axis {
        method: Method::Optimal,
        ..reference_tables::machine(machine)
    };
    axis.robustness.frequency_tolerance = tolerance;
    let plc = generated(&axis);
    let (judge, mut block) = (Judge::new(&axis), MoveBlock::new(&plc).unwrap());
    for row in reference_tables::moves_of(machine) {
        let command = Command::over(row.distance);
        judge.try_move(&mut block, &command, u64::MAX).unwrap();
        let profile = block.start(&command).unwrap().profile;
        let optimum = if tolerance > 0.0 {
            row.robust_optimum
        } else {
            row.optimum
        };
        assert!(
            profile.duration() <= 1.015 * optimum + axis.plc.cycle_time,
            "{row:?}: {}",
            profile.duration()
        );
        let ringing = motion::worst_residual(&profile, &axis.modes, tolerance);
        assert!(
            ringing <= 1.02 * row.zv_worst_residual,
            "{row:?}: {ringing}"
        );
    }
    assert!(plc.program.constant_array_bytes() <= 64_000, "{machine}");
    plc
}

#[test]
fn robust_moves_are_near_the_optimum_and_pay_at_most_a_quarter_for_changes_in_mid_move() {
    // A start and a setpoint in a block that runs the same rows, but only from rest to rest.
    let without_changes = [
        ("pick-and-place", 1259, 95),
        ("lab-rig", 1491, 95),
        ("light-damping", 1529, 95),
        ("undamped", 1877, 100),
        ("two-modes", 1993, 95),
        ("crane", 1723, 95),
    ];
    for (machine, old_start, old_setpoint) in without_changes {
        let plc = assert_near_the_optimum(machine, 0.05);
        let cost = cost::measure(&plc.axis, &plc.program).unwrap();
        let [start, setpoint] = [cost.move_start, cost.move_cycle].map(|worst| worst.work.cost());
        assert!(start <= old_start * 5 / 4, "{machine}: {start}");
        assert!(setpoint <= old_setpoint * 6 / 5, "{machine}: {setpoint}");
    }
}

#[test]
fn robust_moves_of_two_modes_pass_verification() {
    let plc = generated(&test_machine("two-modes"));
    let effort = Effort {
        segments: 100,
        moves: 400,
        cycles: 60_000,
        ringing_cycles: 50_000,
    };
    let verdict = in_one_mode(
        &plc,
        None,
        &Judge::new(&plc.axis),
        effort,
        Rng::with_seed(3),
    )
    .unwrap();
    assert!(verdict.moves.sampled > 200, "{verdict:?}");
}

#[test]
fn moves_without_tolerance_are_near_the_optimum() {
    for machine in ONE_MODE_MACHINES.into_iter().chain(["two-modes"]) {
        assert_near_the_optimum(machine, 0.0);
    }
}

#[test]
fn changed_commands_take_the_reference_time() {
    let mut long = test_machine("lab-rig");
    long.stroke = 50.0;
    let mut strict = test_machine("pick-and-place");
    strict.robustness.residual = Some(1e-6);
    for mut axis in [test_machine("two-modes"), long, strict] {
        axis.method = Method::Optimal;
        axis.plc.cycle_time *= 4.0;
        let plc = generated(&axis);
        let (judge, mut block) = (Judge::new(&axis), MoveBlock::new(&plc).unwrap());
        let table = MoveTable::solve(&axis.request(), &SILENT).unwrap();
        let mut scaled_rows = 0;
        for command in inputs::moves(&axis, Rng::with_seed(1)).take(600) {
            let (limits, distance) = (command.limits(&axis), command.target - command.start);
            let expected = table.plan_with(distance, &limits, axis.detuning(command.frequency));
            let late = block.start(&command).unwrap().profile.duration() - expected.duration();
            let shaper = plc.shaper.detuned(axis.detuning(command.frequency));
            if expected == shaper.plan(distance, &limits) {
                assert!(late.abs() < axis.plc.cycle_time, "{late} s for {command:?}");
            } else {
                assert!(late.abs() < 1e-9 * expected.duration(), "{command:?}");
                judge.try_move(&mut block, &command, 0).unwrap();
                scaled_rows += usize::from(command.is_changed());
            }
        }
        assert!((10..290).contains(&scaled_rows), "{scaled_rows}");
    }
}

#[test]
fn a_payload_that_lowers_the_frequency_ends_at_rest_sooner_than_with_a_shaper() {
    let axis = Axis {
        method: Method::Optimal,
        modes: vec![Mode::measured(30.0, 0.02, 0.1)],
        ..test_machine("pick-and-place")
    };
    let loaded = [Mode::measured(26.0, 0.02, 0.1)];
    let command = Command {
        frequency: 26.0,
        ..Command::over(0.05)
    };
    let plc = generated(&axis);
    let mut block = MoveBlock::new(&plc).unwrap();
    Judge::new(&axis)
        .try_move(&mut block, &command, u64::MAX)
        .unwrap();
    let told = block.start(&command).unwrap().profile;
    let untold = planned(&mut block, 0.05);
    assert!(told.residual(&loaded[0]) < 1e-4 * untold.residual(&loaded[0]));
    let saved = shaper::plan(0.05, &axis.limits, &loaded).duration() - told.duration();
    assert!(saved > 0.4 * shaper::delay(&loaded), "{saved}");
}

#[test]
fn a_stiff_frame_leaves_to_the_shaper_what_the_table_would_make_slower() {
    let axis = Axis {
        method: Method::Optimal,
        modes: vec![Mode::measured(500.0, 0.02, 0.1)],
        ..test_machine("lab-rig")
    };
    let plc = generated(&axis);
    self_test::run(&plc.loaded()).unwrap();
    let mut block = MoveBlock::new(&plc).unwrap();
    let cycles = |duration| motion::samples::cycles(duration, axis.plc.cycle_time);
    let mut shaped_moves = 0;
    for distance in (1..=100).map(|percent| axis.stroke * f64::from(percent) / 100.0) {
        let shaped = shaper::plan(distance, &axis.limits, &axis.modes).duration();
        let ours = planned(&mut block, distance).duration();
        assert!(cycles(ours) <= cycles(shaped), "{ours} s for {distance} m");
        shaped_moves += usize::from((ours / shaped - 1.0).abs() < 1e-9);
    }
    assert!((1..100).contains(&shaped_moves), "{shaped_moves}");
}

#[test]
fn only_a_plan_from_the_last_row_names_its_cruise() {
    let mut axis = test_machine("lab-rig");
    (axis.method, axis.stroke, axis.plc.cycle_time) = (Method::Optimal, 50.0, 0.01);
    let plc = generated(&axis);
    let mut block = MoveBlock::new(&plc).unwrap();
    for (distance, cruises) in [(40.0, true), (0.1, false)] {
        planned(&mut block, distance);
        let get = |name: &str| {
            let variable = block
                .driver
                .instance
                .variable(&format!("Starter.Planner.Plan.{name}"));
            block.driver.instance.get(variable.unwrap())
        };
        let cruise = get("Cruise");
        let state = ["Jerk", "Acceleration"].map(|name| get(&format!("Piece[{cruise}].{name}")));
        assert_eq!(cruise > 0.0, cruises);
        assert_eq!(state == [0.0; 2], cruises);
    }
}

/// The start of a long move leaves some of its ringing to the damping.
#[test]
fn a_halt_at_full_speed_leaves_a_damped_frame_at_rest() {
    let mut axis = rig::with_limits(1.36, 10.6, 100.0);
    axis.modes = vec![
        Mode::measured(1.72, 0.09, 1.0),
        Mode::measured(2.38, 0.25, 1.0),
    ];
    (axis.method, axis.stroke, axis.plc.cycle_time) = (Method::Optimal, 87.0, 0.004);
    let plc = generated(&axis);
    let mut running = rig::Rig::heading_for(&plc, 87.0);
    for _ in 0..12 {
        running.run(500);
        let mut halted = running.clone();
        halted.step_with(Input::Halt, 1.0);
        assert!(halted.rest_of_move().count() < 500);
        halted.assert_frame_at_rest();
    }
}
