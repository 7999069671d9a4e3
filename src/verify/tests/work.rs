//! The counted work on the PLC, beside one segment by the paper's bisection.

use super::*;
use crate::generate::blocks::work::USUAL_WORK_PER_MODE;

#[test]
fn every_call_stays_within_its_share_of_one_bisection() {
    for machine in ONE_MODE_MACHINES.into_iter().chain(["crane"]) {
        let baseline = generated(&with_solver(machine, Solver::BASELINE));
        let baseline = cost::of_segment(&baseline).unwrap().work.cost() as f64;
        let plc = generated(&test_machine(machine));
        let cost = cost::measure(&plc.axis, &plc.program).unwrap();
        // The first release took 94 for a setpoint, and at least 2019 for a start.
        assert!(cost.any_setpoint.work.cost() <= 94 * 6 / 5, "{machine}");
        assert!(cost.move_start.work.cost() < 2019, "{machine}");
        assert!(
            cost.any_cycle.work.cost() <= USUAL_WORK_PER_MODE,
            "{machine}"
        );
        let calls = [
            (cost.segment, 0.05),
            (cost.move_start, 0.36),
            (cost.move_cycle, 0.03),
            (cost.any_setpoint, 0.03),
            (cost.move_change, 1.0),
            (cost.any_cycle, 1.0),
        ];
        for (worst, most) in calls {
            let share = worst.work.cost() as f64 / baseline;
            assert!(
                share > 0.0 && share <= most,
                "{machine}: {share} for {most}"
            );
            assert_eq!(
                worst
                    .lines
                    .iter()
                    .map(|line| line.work)
                    .sum::<crate::st::Work>(),
                worst.work
            );
        }
        assert!(
            cost.table_bytes <= 32_000,
            "{machine}: {}",
            cost.table_bytes
        );
    }
}

#[test]
fn with_the_bisection_no_cycle_costs_more_than_one_and_a_half() {
    for machine in ["pick-and-place", "crane"] {
        let baseline = generated(&with_solver(machine, Solver::BASELINE));
        let baseline = cost::of_segment(&baseline).unwrap().work.cost() as f64;
        let plc = generated(&with_solver(machine, Solver::Bisection { iterations: 30 }));
        let share = cost::measure(&plc.axis, &plc.program)
            .unwrap()
            .any_cycle
            .work
            .cost() as f64
            / baseline;
        assert!((1.0..=1.5).contains(&share), "{machine}: {share}");
    }
}
