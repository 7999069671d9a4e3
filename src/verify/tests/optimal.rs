//! The optimal planner's generated code, on the example machines.

use super::*;
use crate::motion::{self, reference_tables};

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
fn robust_moves_are_near_the_optimum_and_start_at_most_a_third_dearer_than_with_ocpj() {
    let start = |plc: &Plc| cost::measure(plc).unwrap().move_start.work.cost();
    for machine in ONE_MODE_MACHINES {
        let optimal = start(&assert_near_the_optimum(machine, 0.05));
        let ocpj = start(&generated(&test_machine(machine)));
        assert!(
            3 * optimal <= 4 * ocpj,
            "{machine}: {optimal} beside {ocpj}"
        );
    }
}

#[test]
fn robust_moves_of_two_modes_are_near_the_optimum_and_pass_verification() {
    let plc = assert_near_the_optimum("two-modes", 0.05);
    let effort = Effort {
        segments: 100,
        moves: 400,
        cycles: 60_000,
    };
    let verdict = in_one_mode(&plc, &Judge::new(&plc.axis), effort, Rng::with_seed(3)).unwrap();
    assert!(verdict.moves.sampled > 200, "{verdict:?}");
}

#[test]
fn moves_without_tolerance_are_near_the_optimum() {
    for machine in ONE_MODE_MACHINES.into_iter().chain(["two-modes"]) {
        assert_near_the_optimum(machine, 0.0);
    }
}

/// How long the planner's row takes, or `None` if it leaves the move to the shaper.
fn row_duration(plc: &Plc, command: &Command) -> Option<f64> {
    let (axis, per_metre) = (&plc.axis, plc.per_metre());
    let (limits, distance) = (command.limits(axis), command.target - command.start);
    let mut planner = plc.instantiate("Planner").unwrap();
    for (name, value) in [
        ("Job.Target", distance * per_metre),
        ("Job.Distance", distance.abs() * per_metre),
        ("Job.Velocity", limits.velocity * per_metre),
        ("Job.Acceleration", limits.acceleration * per_metre),
        ("Job.Omega", command.modes(axis)[0].omega),
        ("Job.IsChanged", f64::from(command.is_changed())),
    ] {
        planner.set(planner.settable(name).unwrap(), value);
    }
    planner.call().unwrap();
    let get = |name| planner.get(planner.variable(name).unwrap());
    assert_eq!(get("IsReady"), 1.0, "{command:?}");
    (get("IsShaped") == 0.0).then(|| get("Plan.Duration"))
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
        let table = motion::optimal::MoveTable::solve(&axis.request(), &SILENT).unwrap();
        let mut rows = 0;
        let taking_all = Axis {
            method: Method::Ocpj,
            ..axis.clone()
        };
        for command in inputs::moves(&taking_all, Rng::with_seed(1)).take(1000) {
            let (limits, distance) = (command.limits(&axis), command.target - command.start);
            let expected = table.plan_with(distance, &limits, axis.detuning(command.frequency));
            let row = row_duration(&plc, &command);
            let shaped = shaper::plan(distance, &limits, &command.modes(&axis));
            let ratio = row.unwrap_or(shaped.duration()) / expected.duration();
            assert!((ratio - 1.0).abs() < 1e-9, "{ratio} for {command:?}");
            rows += usize::from(row.is_some() && command.is_changed());
        }
        assert!((20..480).contains(&rows), "{rows}");
    }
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
            let variable = block.instance.variable(&format!("Planner.Plan.{name}"));
            block.instance.get(variable.unwrap())
        };
        let cruise = get("Cruise");
        let state = ["Jerk", "Acceleration"].map(|name| get(&format!("Piece[{cruise}].{name}")));
        assert_eq!(cruise > 0.0, cruises);
        assert_eq!(state == [0.0; 2], cruises);
    }
}
