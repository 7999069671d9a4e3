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
fn robust_moves_are_near_the_optimum_and_start_no_dearer_than_with_ocpj() {
    let start = |plc: &Plc| cost::measure(plc).unwrap().move_start.work.cost();
    for machine in ONE_MODE_MACHINES {
        let optimal = start(&assert_near_the_optimum(machine, 0.05));
        let ocpj = start(&generated(&test_machine(machine)));
        assert!(optimal <= ocpj, "{machine}: {optimal} beside {ocpj}");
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
