//! The sweeps, on the example machines.

use super::*;
use crate::config::PositionUnit;
use crate::motion::{Limits, log_uniform, ocpj, reference_tables, samples};

#[test]
fn the_example_machines_pass_with_every_solver() {
    for machine in ONE_MODE_MACHINES {
        for solver in SOLVERS {
            let axis = with_solver(machine, solver);
            let verdict = before_writing(&axis, &plain_sources(&axis));
            let verdict =
                verdict.unwrap_or_else(|error| panic!("{machine}, {solver:?}: {error:#}"));
            assert!(
                verdict.moves.excess_duration <= moves::MOST_EXCESS,
                "{machine}, {solver:?}: {verdict:?}"
            );
            assert!(
                verdict.moves.sampled > 200,
                "{machine}, {solver:?}: {verdict:?}"
            );
        }
    }
}

#[test]
fn moves_are_within_a_percent_of_the_reference_table_and_never_slower_than_the_shaper() {
    for machine in ONE_MODE_MACHINES {
        for solver in &SOLVERS[..2] {
            for plc in in_both_modes(&with_solver(machine, *solver)) {
                let mut block = MoveBlock::new(&plc).unwrap();
                for row in reference_tables::moves_of(machine) {
                    let plan = block.start(&Command::over(row.distance)).unwrap();
                    let duration = plan.profile.duration();
                    assert!(
                        duration <= 1.01 * row.ocpj.unwrap() && duration <= row.zv,
                        "{row:?}: {duration}"
                    );
                    assert_eq!(plan.calls.len(), 1, "{row:?}");
                }
            }
        }
    }
}

#[test]
fn the_search_on_the_plc_comes_near_the_reference() {
    let mut random = Rng::with_seed(4);
    let mut excesses = Vec::new();
    for axis in ONE_MODE_MACHINES.map(test_machine) {
        let plc = generated(&axis);
        let mut block = MoveBlock::new(&plc).unwrap();
        for _ in 0..25 {
            let settings = inputs::changed_move(&axis, &mut random);
            let planner = ocpj::Planner::new(&settings.limits(&axis), &settings.modes(&axis)[0]);
            for _ in 0..20 {
                let target = log_uniform(&mut random, 1e-4 * axis.stroke, axis.stroke);
                let command = Command {
                    start: 0.0,
                    target,
                    ..settings
                };
                let duration = block.start(&command).unwrap().profile.duration();
                excesses.push(duration / planner.plan(target).profile.duration() - 1.0);
            }
        }
    }
    excesses.sort_by(f64::total_cmp);
    let [median, most, worst] =
        [50, 99, 100].map(|percent| excesses[(excesses.len() - 1) * percent / 100]);
    println!(
        "longer than the reference: median {median:.4}, 99th percentile {most:.4}, worst {worst:.4}"
    );
    assert!(median < 0.001 && most < 0.01);
}

#[test]
fn short_ramps_late_in_very_long_moves_keep_their_digits() {
    for (velocity, acceleration, jerk) in [(0.5, 1e-3, 100.0), (0.5, 5.0, 5e6), (1e-5, 5.0, 100.0)]
    {
        let limits = Limits {
            velocity,
            acceleration,
            jerk,
        };
        let axis = Axis {
            limits,
            stroke: 1.0,
            ..test_machine("lab-rig")
        };
        let verdict = before_writing(&axis, &plain_sources(&axis));
        let verdict = verdict.unwrap_or_else(|error| panic!("{limits:?}: {error:#}"));
        assert_eq!(verdict.moves.planned, 400);
    }
}

/// A command follows a move whose last few thousandths of a cycle are lost in the position's rounding.
#[test]
fn a_move_that_seems_to_end_early_does_not_overlap_the_next() {
    let mut axis = test_machine("pick-and-place");
    axis.plc.unit = PositionUnit::Metre;
    let (cycle_time, start) = (axis.plc.cycle_time, 1000.0);
    let plc = generated(&axis);
    let mut block = MoveBlock::new(&plc).unwrap();

    // A longer cruise makes the move end just after a cycle does.
    let duration = planned(&mut block, 0.25).duration();
    let just_after_a_cycle = ((duration / cycle_time).ceil() + 0.015) * cycle_time;
    let distance = 0.25 + axis.limits.velocity * (just_after_a_cycle - duration);
    let command = Command {
        start,
        ..Command::over(start + distance)
    };
    let plan = block.start(&command).unwrap();

    let mut watch = samples::Watch::new(start, cycle_time, &[]);
    watch.push(plan.calls[0].setpoint.position);
    block.set(Input::Execute, 0.0);
    for _ in 0..1000 {
        watch.push(block.cycle().unwrap().setpoint.position);
        block.command(&Command::over(start + 2.0 * distance));
    }
    assert!(watch.reach() > start + distance + 0.01);
    let share = watch.limit_share(&axis.limits);
    assert!(share <= 1.001, "{share}");
}

/// matiec skips a `FOR` whose start is its end. Here such a loop divides by zero instead.
#[test]
fn no_for_loop_has_a_single_pass() {
    let with_trap = |line: &str| {
        let (head, end) = line.strip_suffix(" DO")?.split_once(" TO ")?;
        let (_, start) = head.split_once(":=")?;
        Some(format!("{head} TO {end} + 0 / ({end} - ({start})) DO\n"))
    };
    for solver in &SOLVERS[..2] {
        let axis = with_solver("lab-rig", *solver);
        let mut sources = plain_sources(&axis);
        let lines = sources[0].text.lines();
        let text = lines.map(|line| with_trap(line).unwrap_or(format!("{line}\n")));
        sources[0].text = text.collect();
        assert!(sources[0].text.contains("+ 0 / ("));
        before_writing(&axis, &sources).unwrap();
    }
}
