//! The bound on ringing in every motion, beside a drive whose filter keeps the same bound.

use std::ops::Range;

use rayon::prelude::*;

use super::changes::{changes_for, measure, usual_machine};
use super::*;
use crate::generate::blocks::work::USUAL_WORK_PER_MODE;
use crate::motion::reference_tables::CHANGED_MACHINES;
use crate::motion::shaper::{Shaper, Spectrum};
use crate::motion::{AFTER_A_CHANGE, log_uniform, samples};

/// The most that any mode rings behind so many zero-vibration shapers for each.
fn worst_behind(axis: &Axis, shapers: usize) -> f64 {
    let tolerance = axis.robustness.frequency_tolerance;
    let spectrum = |mode| Spectrum::of_stroke(axis.stroke, &axis.limits, mode, tolerance);
    let spectra: Vec<_> = axis.modes.iter().map(spectrum).collect();
    Spectrum::worst_of(
        &spectra,
        &Shaper::zero_vibration(&axis.modes.repeat(shapers)),
    )
}

/// A test machine whose `residual` is the worst of a ZVD filter.
pub fn with_robust_bound(machine: &str, tolerance: f64) -> Axis {
    let mut axis = test_machine(machine);
    axis.method = Method::Optimal;
    axis.robustness.frequency_tolerance = tolerance;
    axis.robustness.residual = Some(worst_behind(&axis, 2));
    axis
}

/// With the default bound, a percentage, the worst of a ZVD filter, or a length above that.
pub fn random_machine(seed: u64) -> Axis {
    let random = &mut Rng::with_seed(!seed);
    let mut axis = usual_machine(seed);
    axis.method = Method::Optimal;
    let tolerance = (0.03 + 0.25 * random.f64()).min(0.25);
    axis.robustness.frequency_tolerance = tolerance;
    let [plain, robust] = [1, 2].map(|shapers| worst_behind(&axis, shapers));
    match random.u8(..4) {
        0 => {}
        1 => {
            axis.robustness.residual_share =
                Some(log_uniform(random, 2.5 * tolerance * tolerance, tolerance))
        }
        2 => axis.robustness.residual = Some(robust),
        _ => axis.robustness.residual = Some(log_uniform(random, robust, plain)),
    }
    axis
}

/// What a machine has shown.
#[derive(Debug)]
struct Seen {
    is_stated: bool,
    /// Moves from rest by their plans, and then by their setpoints.
    planned: f64,
    ringing: RingingFigures,
    /// The share of the drive's cycles that a move from rest saves.
    mean_saving: f64,
    least_saving: f64,
    /// Of changes, in delays of the drive's filter.
    mean_lateness: f64,
}

fn try_machine(axis: &Axis, cycles: u64) -> Result<Seen> {
    let plc = Plc::generate(axis)?;
    let moves = Judge::new(axis).sweep(&plc, 300, 0, Rng::with_seed(1))?;
    let ringing = ringing::sweep(&plc, false, cycles, Rng::with_seed(2))?.unwrap();
    let mut block = MoveBlock::new(&plc)?;
    let saving = |step: i32| {
        let distance = axis.stroke * libm::exp10(-0.03 * f64::from(step));
        let drives = plc.rival.shaper.plan(distance, &axis.limits);
        let [own, drives] = [planned(&mut block, distance), drives]
            .map(|plan| samples::cycles(plan.duration(), axis.plc.cycle_time) as f64);
        1.0 - own / drives
    };
    let savings: Vec<_> = (0..100).map(saving).collect();
    Ok(Seen {
        is_stated: axis.robustness.states_residual(),
        planned: moves.bound_share,
        ringing,
        mean_saving: savings.iter().sum::<f64>() / savings.len() as f64,
        least_saving: savings.iter().copied().fold(1.0, f64::min),
        mean_lateness: measure(&plc, &changes_for(&plc)).mean_lateness,
    })
}

fn try_random_machines(seeds: Range<u64>, cycles: u64) -> Vec<Seen> {
    let try_seed = |seed| {
        let axis = random_machine(seed);
        let seen = try_machine(&axis, cycles);
        seen.unwrap_or_else(|error| panic!("seed {seed}: {error:#}\n    {axis:?}"))
    };
    Vec::from_iter(seeds)
        .into_par_iter()
        .with_max_len(1)
        .map(try_seed)
        .collect()
}

fn summarise(all: &[Seen]) {
    let ringing = all
        .iter()
        .map(|seen| seen.ringing)
        .reduce(RingingFigures::merge)
        .unwrap();
    let planned = all.iter().map(|seen| seen.planned).fold(0.0, f64::max);
    println!("plans from rest: {planned:.3}, {ringing:.3?}");
    for is_stated in [true, false] {
        let some: Vec<_> = all
            .iter()
            .filter(|seen| seen.is_stated == is_stated)
            .collect();
        let spread = |figure: fn(&Seen) -> f64| {
            let values = || some.iter().map(|seen| figure(seen));
            let mean = values().sum::<f64>() / some.len() as f64;
            [
                values().fold(f64::MAX, f64::min),
                mean,
                values().fold(f64::MIN, f64::max),
            ]
        };
        println!(
            "{} with a stated bound: {is_stated}; least, mean and most of",
            some.len()
        );
        println!("  the mean saving: {:.3?}", spread(|seen| seen.mean_saving));
        println!(
            "  the least saving: {:.3?}",
            spread(|seen| seen.least_saving)
        );
        println!(
            "  the mean lateness: {:.2?}",
            spread(|seen| seen.mean_lateness)
        );
    }
    assert!(planned < 1.003 && ringing.from_rest <= 1.0);
    assert!(ringing.after_a_change <= AFTER_A_CHANGE);
}

#[test]
fn beside_a_robust_filter_moves_and_changes_arrive_sooner_and_keep_the_bound() {
    CHANGED_MACHINES.into_par_iter().for_each(|machine| {
        let axis = with_robust_bound(machine, 0.15);
        assert_eq!(axis.rival().to_string(), "ZVD");
        let seen = try_machine(&axis, 200_000).unwrap();
        println!("{machine}: {seen:.3?}");
        assert!(
            seen.least_saving > 0.0 && seen.mean_saving > 0.15,
            "{machine}"
        );
        assert!(seen.mean_lateness < -0.1, "{machine}");
        assert!(seen.ringing.from_rest > 0.3 && seen.ringing.after_a_change > 1.5);
    });
}

#[test]
fn random_machines_keep_the_bound_in_every_motion() {
    let all = try_random_machines(0..6, 100_000);
    assert!(all.iter().all(|seen| seen.ringing.count > 10));
    summarise(&all);
}

#[test]
fn under_a_robust_bound_random_commands_keep_the_rules_and_the_budget() {
    [1, 3, 5, 9]
        .into_par_iter()
        .for_each(|seed| keeps_the_rules(seed, 60_000));
}

#[test]
#[ignore = "takes minutes"]
fn soak_bounded_commands() {
    (0..100)
        .into_par_iter()
        .for_each(|seed| keeps_the_rules(seed, 100_000));
}

/// The machine gives a library, and that follows random commands for so many cycles.
fn keeps_the_rules(seed: u64, cycles: u64) {
    let axis = random_machine(seed);
    let run = || {
        let sources = sources_with_progress(&axis, SILENT)?;
        before_writing(&axis, &sources)?;
        let plc = Plc::load(&axis, &sources, Arithmetic::Single)?;
        commands::sweep(&plc, cycles, Rng::with_seed(seed))
    };
    let seen = run().unwrap_or_else(|error| panic!("seed {seed}: {error:#}"));
    let most = USUAL_WORK_PER_MODE * axis.modes.len() as u64;
    assert!(
        seen.highest_cost <= most && seen.changes > 0,
        "seed {seed}: {seen:?}"
    );
}

#[test]
#[ignore = "takes minutes"]
fn soak_bounded_ringing() {
    summarise(&try_random_machines(0..100, 600_000));
}
