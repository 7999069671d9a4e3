//! The counted work on the PLC, beside one segment by the paper's bisection.

use super::*;

#[test]
fn every_call_stays_within_its_share_of_one_bisection() {
    for machine in ONE_MODE_MACHINES {
        let baseline = generated(&with_solver(machine, Solver::BASELINE));
        let baseline = cost::of_segment(&baseline).unwrap().work.cost() as f64;
        let plc = generated(&test_machine(machine));
        let cost = cost::measure(&plc).unwrap();
        let calls = [
            (cost.segment, 0.05),
            (cost.move_start, 0.5),
            (cost.move_cycle, 0.03),
            (cost.any_cycle, 0.75),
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
