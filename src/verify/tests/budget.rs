//! `time_budget`. Whatever drives a block in these tests fails at a call that passes the budget.

use std::ops::Range;

use rayon::prelude::*;

use super::changes::{changes_for, measure};
use super::rig::{Rig, Status};
use super::*;
use crate::config::{Dimension, TableForm, Travel, parse_quantity};
use crate::generate::blocks::work::USUAL_WORK_PER_MODE;
use crate::motion::log_uniform;

pub fn with_budget(axis: &Axis, seconds: f64) -> Axis {
    let mut axis = axis.clone();
    axis.plc.timing.time_budget = Some(seconds);
    axis
}

pub fn least_budget(axis: &Axis) -> f64 {
    least_named_for(&with_budget(axis, 1e-6))
}

/// As the refusal of a machine with a smaller budget names it.
pub fn least_named_for(machine: impl Into<crate::config::Machine>) -> f64 {
    let refusal = generate::library(machine, SILENT).unwrap_err();
    let refusal = refusal.to_string();
    parse_quantity(refusal.split('"').nth(1).expect(&refusal), Dimension::Time).unwrap()
}

/// Ten times the work without the key.
pub fn ample_budget(axis: &Axis) -> f64 {
    let usual = USUAL_WORK_PER_MODE * axis.modes.len() as u64;
    axis.plc.timing.time_of(10 * usual)
}

/// Of any proportions or with a bound on its ringing, and with any solver, travel and form of tables.
fn random_machine(seed: u64, random: &mut Rng) -> Axis {
    let mut axis = match seed % 3 {
        0 => bounded::random_machine(seed),
        1 => changes::usual_machine(seed),
        _ => random_machines::random_machine(random, 1),
    };
    let period = axis
        .stroke
        .max(4.0 * axis.limits.velocity * axis.plc.cycle_time);
    let (min, max) = (Some(0.3 * axis.stroke), Some(1.2 * axis.stroke));
    let travels = [
        Travel::Unlimited,
        Travel::Ends { min, max },
        Travel::Endless {
            period: axis.plc.unit.express(period) / axis.plc.unit.per_si_unit(),
        },
    ];
    axis.travel = inputs::one_of(travels, random);
    axis.replans = random.u8(..4) > 0;
    if random.u8(..4) == 0 {
        axis.plc.tables = TableForm::Assignments;
    }
    axis
}

/// Half of the machines get their least budget. Gives the largest share of one that a call took.
fn try_random_budgets(seeds: Range<u64>, cycles: u64) -> (usize, f64) {
    let try_seed = |seed| {
        let mut random = Rng::with_seed(seed);
        let axis = random_machine(seed, &mut random);
        let least = least_budget(&axis);
        let budget = match seed % 2 {
            0 => least,
            _ => log_uniform(&mut random, least, ample_budget(&axis).max(least)),
        };
        let axis = with_budget(&axis, budget);
        let mut run = || {
            let sources = sources_with_progress(&axis, SILENT)?;
            before_writing(&axis, &sources)?;
            let plc = Plc::load(&axis, &sources, Arithmetic::Single)?;
            ringing::sweep(&plc, false, cycles, random.fork())?;
            commands::sweep(&plc, cycles, random.fork())
        };
        let seen = run().map_err(|error| format!("seed {seed}: {error:#}\n    {axis:?}"))?;
        let share = axis.plc.timing.time_of(seen.highest_cost) / budget;
        Ok::<_, String>((seen.changes, share))
    };
    let seeds = Vec::from_iter(seeds).into_par_iter().with_max_len(1);
    let results: Vec<_> = seeds.map(try_seed).collect();
    let failures = Vec::from_iter(results.iter().filter_map(|result| result.clone().err()));
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    let add = |sum: (usize, f64), seen: (usize, f64)| (sum.0 + seen.0, sum.1.max(seen.1));
    results.into_iter().flatten().fold((0, 0.0), add)
}

#[test]
fn random_commands_keep_every_budget_and_every_rule() {
    let (changes, share) = try_random_budgets(0..6, 30_000);
    assert!(changes > 500 && (0.7..=1.0).contains(&share));
}

#[test]
#[ignore = "takes minutes"]
fn soak_budgets() {
    let (changes, share) = try_random_budgets(100..220, 100_000);
    println!("{changes} changes; the costliest call took {share:.3} of its budget");
}

#[test]
fn the_least_budget_is_met_and_a_little_less_is_refused() {
    for solver in [Solver::Table, Solver::BASELINE] {
        let axis = with_solver("light-damping", solver);
        let least = least_budget(&axis);
        assert!(generate::library(&with_budget(&axis, 0.99 * least), SILENT).is_err());
        let axis = with_budget(&axis, least);
        before_writing(&axis, &plain_sources(&axis)).unwrap();
    }
}

#[test]
fn a_library_that_takes_more_than_the_budget_fails_its_verification() {
    let axis = test_machine("pick-and-place");
    let sources = plain_sources(&with_budget(&axis, 300e-6));
    let failure = before_writing(&with_budget(&axis, 200e-6), &sources).unwrap_err();
    assert!(format!("{failure:#}").contains("`time_budget` allows 3389"));
}

/// Run with `--nocapture` for the figures in the manual.
#[test]
fn with_more_time_changes_arrive_sooner() {
    ["pick-and-place", "crane", "two-modes"]
        .into_par_iter()
        .for_each(|machine| {
            let axis = test_machine(machine);
            let least = least_budget(&axis);
            let lateness = [least, 1.2 * least, 2.0 * least, ample_budget(&axis)].map(|budget| {
                let plc = generated(&with_budget(&axis, budget));
                let figures = measure(&plc, &changes_for(&plc));
                println!("{machine}, {:.0} us: {figures:.2?}", 1e6 * budget);
                figures.mean_lateness
            });
            assert!(lateness[3] < lateness[2] && lateness[2] < lateness[0]);
        });
}

/// The cycles from an input's change until the motion's end is another.
fn cycles_to_answer(rig: &mut Rig, input: Input, value: f64) -> usize {
    let end = rig.outputs.end_position;
    rig.set(input, value);
    let has_answered = |_: &usize| {
        rig.step();
        rig.outputs.end_position != end
    };
    (0..1000).find(has_answered).unwrap()
}

#[test]
fn on_a_slow_task_a_landing_and_a_search_fit_into_one_cycle() {
    let plc = generated(&with_budget(&test_machine("crane"), 5e-3));
    let mut rig = Rig::heading_for(&plc, plc.axis.stroke);
    rig.run(250);
    assert_ne!(rig.outputs.setpoint.acceleration, 0.0);
    assert_eq!(cycles_to_answer(&mut rig, Input::Halt, 1.0), 0);

    let mut rig = Rig::at(&plc, 0.0);
    rig.set(Input::Override, 0.5);
    assert_eq!(rig.execute(1.0), Status::Busy);
    assert!(rig.outputs.moving);
}

#[test]
fn at_the_least_budget_a_jog_still_ends_soon_and_stop_acts_at_once() {
    for machine in ["pick-and-place", "two-modes"] {
        let axis = test_machine(machine);
        let plc = generated(&with_budget(&axis, least_budget(&axis)));
        let mut rig = Rig::at(&plc, 0.0);
        rig.set(Input::JogPositive, 1.0);
        rig.run(30);
        assert_eq!(cycles_to_answer(&mut rig.clone(), Input::Stop, 1.0), 0);
        assert!(cycles_to_answer(&mut rig, Input::JogPositive, 0.0) <= 3);
    }
}

#[test]
fn the_example_starts_every_move_in_the_cycle_of_its_command() {
    let plc = generated(&crate::config::parse(crate::config::EXAMPLE, "example").unwrap());
    for step in 0..500 {
        let mut rig = Rig::at(&plc, 0.0);
        let target = plc.axis.stroke * libm::exp10(-0.01 * f64::from(step));
        rig.execute(target);
        assert!(rig.outputs.moving, "{target}");
    }
}

#[test]
fn the_benchmark_tells_the_work_that_it_does() {
    for (machine, tables) in [
        ("indexing-table", TableForm::Constants),
        ("two-modes", TableForm::Assignments),
    ] {
        let mut axis = test_machine(machine);
        axis.plc.tables = tables;
        let plc = generated(&axis);
        let mut block = plc.instantiate("Benchmark").unwrap();
        block.call().unwrap();
        let mut run = |rounds: f64| {
            block.set(block.variable("Rounds").unwrap(), rounds);
            let work = block.call().unwrap().cost() as f64;
            (block.get(block.variable("Operations").unwrap()), work)
        };
        for rounds in [1.0, 7.0, 2e9] {
            let (told, done) = run(rounds);
            assert!(
                (told / done - 1.0).abs() < 0.02 && done < 2e6,
                "{told} {done}"
            );
        }
        assert_eq!(run(-3.0).0, 0.0);
    }
}

#[test]
fn commands_that_come_faster_than_they_are_planned_still_start_the_axis() {
    let axis = test_machine("pick-and-place");
    let plc = generated(&with_budget(&axis, least_budget(&axis)));
    let start = |drift: f64, period: u32| {
        let mut rig = Rig::at(&plc, 0.0);
        rig.set(Input::Interrupt, 1.0);
        rig.set(Input::Velocity, 700.0);
        let moves = |cycle: &u32| {
            rig.set(Input::Target, 100.0 + drift * f64::from(*cycle));
            rig.step_with(Input::Execute, f64::from(cycle.is_multiple_of(period)));
            rig.outputs.moving
        };
        (0..100).find(moves)
    };
    let alone = start(0.0, 1000);
    assert!(alone > Some(10));
    assert_eq!([start(0.0, 4), start(0.01, 4)], [alone, Some(4)]);
}
