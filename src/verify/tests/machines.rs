//! The sweeps, on the example machines.

use super::*;
use crate::config::{PositionUnit, Travel};
use crate::motion::{Limits, reference_tables, samples};

#[test]
fn the_example_machines_pass_with_every_solver() {
    let others = ["crane", "indexing-table"];
    for machine in ONE_MODE_MACHINES.into_iter().chain(others) {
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
fn machines_with_ends_of_travel_or_a_period_pass_and_can_be_costed() {
    let ends = |min, max| Travel::Ends { min, max };
    for travel in [
        ends(Some(2.0), Some(2.1)),
        ends(None, Some(-40.0)),
        Travel::Endless { period: 0.1 },
    ] {
        let axis = Axis {
            travel,
            ..test_machine("pick-and-place")
        };
        let verdict = before_writing(&axis, &plain_sources(&axis));
        let verdict = verdict.unwrap_or_else(|error| panic!("{travel:?}: {error:#}"));
        assert!(verdict.changes.timed > 50, "{travel:?}: {verdict:?}");
        let cost = cost::measure(&axis, &generated(&axis).program).unwrap();
        assert!(cost.move_change.work.cost() > cost.move_start.work.cost());
    }
}

#[test]
fn moves_are_within_a_thousandth_of_the_reference_table_and_never_slower_than_the_shaper() {
    for machine in ONE_MODE_MACHINES {
        for solver in &SOLVERS[..2] {
            for plc in in_both_modes(&with_solver(machine, *solver)) {
                let mut block = MoveBlock::new(&plc).unwrap();
                for row in reference_tables::moves_of(machine) {
                    let plan = block.start(&Command::over(row.distance)).unwrap();
                    let duration = plan.profile.duration();
                    // The table's OCP-J beats the optimum where it reverses.
                    let ocpj = row.ocpj.filter(|&ocpj| ocpj >= row.optimum);
                    assert!(
                        duration <= ocpj.map_or(row.zv + 1e-6, |ocpj| 1.001 * ocpj),
                        "{row:?}: {duration}"
                    );
                    let most_calls = if *solver == Solver::Table { 1 } else { 2 };
                    assert!(plan.calls.len() <= most_calls, "{row:?}");
                }
            }
        }
    }
}

#[test]
fn on_the_crane_long_moves_save_a_quarter_of_the_delay_and_short_ones_never_reverse() {
    let axis = test_machine("crane");
    let plc = generated(&axis);
    let mut block = MoveBlock::new(&plc).unwrap();
    for distance in (10..=40).map(|halves| f64::from(halves) / 2.0) {
        let shaped = shaper::plan(distance, &axis.limits, &axis.modes).duration();
        let saved = shaped - planned(&mut block, distance).duration();
        assert!(saved >= shaper::delay(&axis.modes) / 4.0, "{distance}");
    }
    for target in [1e-4, 2e-3, 0.01, 0.05, 0.3, 1.0, 2.0] {
        let plan = block.start(&Command::over(target)).unwrap();
        let (mut position, end) = (0.0, target * plc.per_si_unit());
        let check = |outputs: &Outputs| {
            let now = outputs.setpoint;
            assert!(now.velocity >= 0.0 && (position..=end).contains(&now.position));
            position = now.position;
        };
        block.finish(&plan, check).unwrap();
    }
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

/// matiec refuses such a literal, even for an `LREAL`.
#[test]
fn no_literal_is_beyond_the_range_of_a_real() {
    let mut route = groups::route_of(groups::slide_and_table());
    route.plc.adapter = Some(crate::config::Adapter::MappMotion);
    let range = f64::from(f32::MIN_POSITIVE)..=f64::from(f32::MAX);
    for source in delivered_sources(&route) {
        let words = (source.text).split(|it: char| !it.is_ascii_digit() && !".E-".contains(it));
        let literals = words.filter(|word| word.contains('.'));
        for value in literals.filter_map(|word| word.parse::<f64>().ok()) {
            let fits = value == 0.0 || range.contains(&value.abs());
            assert!(fits, "{}: {value:e}", source.file);
        }
    }
}

/// matiec skips a `FOR` whose start is its end. Here such a loop divides by zero instead.
#[test]
fn no_for_loop_has_a_single_pass() {
    let with_trap = |line: &str| {
        let (head, end) = line.strip_suffix(" DO")?.split_once(" TO ")?;
        let (_, start) = head.split_once(":=")?;
        let (end, step) = end.split_at(end.find(" BY ").unwrap_or(end.len()));
        let trap = format!("0 / ({end} - ({start}))");
        Some(format!("{head} TO {end} + {trap}{step} DO\n"))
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
