//! The sweeps, on random machines.

use std::f64::consts::TAU;
use std::ops::Range;

use rayon::prelude::*;

use super::*;
use crate::config::{PositionUnit, Travel};
use crate::generate::blocks::work::USUAL_WORK_PER_MODE;
use crate::motion::{Limits, Mode, log_uniform, ocpj};
use crate::verify::inputs::one_of;

/// Damping ratio 0 to 0.7, and 0.2 Hz to 3 kHz. Also gives the lowest and the highest frequency.
fn random_modes(random: &mut Rng, count: usize) -> (Vec<Mode>, [f64; 2]) {
    let lowest = log_uniform(random, 0.2, 3000.0 / libm::pow(3.0, count as f64 - 1.0));
    let (mut modes, mut frequency) = (Vec::new(), lowest);
    for index in 0..count {
        if index > 0 {
            frequency *= log_uniform(random, 1.2, 3.0);
        }
        let damping_ratios = [
            0.0,
            0.7,
            0.7 * random.f64(),
            log_uniform(random, 1e-5, 0.7),
            log_uniform(random, 3e-3, 0.1),
        ];
        let damping_ratio = one_of(damping_ratios, random);
        let mass_ratio = log_uniform(random, 0.01, 1.0);
        modes.push(Mode::measured(frequency, damping_ratio, mass_ratio));
    }
    (modes, [lowest, frequency])
}

/// With ramps from a hundredth of a period to fifty periods.
pub fn random_machine(random: &mut Rng, mode_count: usize) -> Axis {
    let mut axis = test_machine("pick-and-place");
    let (modes, [lowest, highest]) = random_modes(random, mode_count);
    axis.modes = modes;
    // The default jerk makes a ramp of exactly one period, which is a hard place.
    let ramp_angles = [
        TAU,
        log_uniform(random, 0.06, 300.0),
        log_uniform(random, 0.5, 15.0),
    ];
    let ramp = one_of(ramp_angles, random) / (TAU * lowest);
    let acceleration = log_uniform(random, 0.2, 200.0);
    let rise = (ramp + 1.0 / lowest) * log_uniform(random, 0.2, 10.0);
    axis.limits = Limits {
        velocity: acceleration * rise,
        acceleration,
        jerk: acceleration / ramp,
    };
    axis.stroke = (axis.limits.velocity * rise * log_uniform(random, 0.3, 10.0)).max(1e-5);
    axis.plc.cycle_time = (1.0 / (highest * log_uniform(random, 4.0, 100.0))).max(1e-5);
    axis.plc.unit = one_of(PositionUnit::ALL, random);
    axis.plc.solver = one_of([Solver::Table, one_of(SOLVERS, random)], random);
    axis
}

/// Verifies `axis`, then runs `moves` more moves to their end in each arithmetic mode, and random
/// commands.
fn try_machine(axis: &Axis, moves: usize, random: &mut Rng) -> Result<Verdict> {
    let sources = sources_with_progress(axis, SILENT)?;
    let mut verdict = before_writing(axis, &sources)?;
    let judge = Judge::new(axis);
    for arithmetic in [Arithmetic::Single, Arithmetic::Wide] {
        let plc = Plc::load(axis, &sources, arithmetic)?;
        let mut block = MoveBlock::new(&plc)?;
        for command in inputs::moves(axis, random.fork()).take(moves) {
            let (seen, _) = judge.try_move(&mut block, &command, 50_000)?;
            verdict.moves = verdict.moves.merge(seen);
        }
        commands::sweep(&plc, 100 * moves as u64, random.fork())?;
    }
    Ok(verdict)
}

/// Tries a machine for each seed, and gives the worst that was seen.
fn try_random_machines(
    seeds: Range<u64>,
    method: Method,
    moves: usize,
) -> (SegmentFigures, MoveFigures) {
    let try_seed = |seed| {
        let mut random = Rng::with_seed(seed);
        let mode_count = match method {
            Method::Ocpj => 1,
            Method::Optimal => 1 + seed as usize % 4,
        };
        let axis = Axis {
            method,
            ..random_machine(&mut random, mode_count)
        };
        try_machine(&axis, moves, &mut random)
            .map_err(|error| format!("seed {seed}: {error:#}\n    {axis:?}"))
    };
    let (mut segments, mut moves) = (SegmentFigures::default(), MoveFigures::default());
    let mut failures = Vec::new();
    for result in seeds.into_par_iter().map(try_seed).collect::<Vec<_>>() {
        match result {
            Ok(verdict) => {
                segments = segments.merge(verdict.segments);
                moves = moves.merge(verdict.moves);
            }
            Err(failure) => failures.push(failure),
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    (segments, moves)
}

/// How much longer than the reference's the moves with changed inputs are, from the least to the most.
fn excesses_of_the_search(seeds: Range<u64>, settings: usize) -> Vec<f64> {
    let try_seed = |seed| {
        let mut random = Rng::with_seed(seed);
        let axis = random_machine(&mut random, 1);
        let plc = generated(&axis);
        let mut block = MoveBlock::new(&plc).unwrap();
        let mut excesses = Vec::new();
        for _ in 0..settings {
            let changed = inputs::changed_move(&axis, &mut random);
            let planner = ocpj::Planner::new(&changed.limits(&axis), &changed.modes(&axis)[0]);
            let shortest = planner.shortest_distance().min(axis.stroke);
            for _ in 0..25 {
                let target = log_uniform(&mut random, shortest, axis.stroke);
                let command = Command {
                    start: 0.0,
                    target,
                    ..changed
                };
                let duration = block.start(&command).unwrap().profile.duration();
                let excess = duration / planner.plan(target).profile.duration() - 1.0;
                assert!(excess <= 0.03, "seed {seed}, {command:?}: {excess}");
                excesses.push(excess);
            }
        }
        excesses
    };
    let mut excesses: Vec<_> = seeds.into_par_iter().flat_map_iter(try_seed).collect();
    excesses.sort_by(f64::total_cmp);
    excesses
}

#[test]
fn the_search_on_the_plc_comes_near_the_reference() {
    let excesses = excesses_of_the_search(0..16, 5);
    let percentile = |percent: usize| excesses[excesses.len() * percent / 100];
    assert!(percentile(50) < 0.001 && percentile(95) < 0.01);
}

#[test]
#[ignore = "takes minutes"]
fn soak_search() {
    let excesses = excesses_of_the_search(100..200, 8);
    let [median, most, worst] =
        [50, 99, 100].map(|percent| excesses[(excesses.len() - 1) * percent / 100]);
    println!(
        "longer than the reference: median {median:.4}, 99th percentile {most:.4}, worst {worst:.4}"
    );
}

#[test]
fn random_machines_pass_with_ocpj() {
    let (_, moves) = try_random_machines(0..12, Method::Ocpj, 40);
    assert!(moves.sampled > 3000, "{moves:?}");
}

#[test]
fn random_machines_of_one_to_four_modes_pass_with_the_optimal_planner() {
    let (_, moves) = try_random_machines(0..4, Method::Optimal, 40);
    assert!(moves.sampled > 500, "{moves:?}");
}

/// Gives random commands to a random machine for each seed, with any kind of travel.
fn try_random_commands(seeds: Range<u64>, cycles: u64) -> commands::Seen {
    let try_seed = |seed| {
        let mut random = Rng::with_seed(seed);
        let mode_count = [1, 1, 2, 1, 1, 3, 1, 2, 1, 1, 4][seed as usize % 11];
        let mut axis = random_machine(&mut random, mode_count);
        axis.plc.solver = Solver::Table;
        if mode_count > 1 || random.u8(..3) == 0 {
            axis.method = Method::Optimal;
        }
        let room = axis.stroke * log_uniform(&mut random, 0.02, 1.0);
        let (min, max) = (Some(0.3 * room), Some(1.3 * room));
        let turn = room.max(4.0 * axis.limits.velocity * axis.plc.cycle_time);
        let period = axis.plc.unit.express(turn) / axis.plc.unit.per_si_unit();
        let travels = [
            Travel::Unlimited,
            Travel::Ends { min, max },
            Travel::Endless { period },
        ];
        axis.travel = travels[seed as usize % 3];
        let seen = commands::sweep(&Plc::generate(&axis)?, cycles, random)
            .with_context(|| format!("seed {seed}, {axis:?}"))?;
        let most = USUAL_WORK_PER_MODE * mode_count as u64;
        anyhow::ensure!(seen.highest_cost <= most, "seed {seed}: {seen:?}");
        Ok(seen)
    };
    let results: Vec<_> = seeds.into_par_iter().map(try_seed).collect();
    let failures = results.iter().filter_map(|result| result.as_ref().err());
    let failures: Vec<_> = failures.map(|error| format!("{error:#}")).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    let add = |sum: commands::Seen, seen: commands::Seen| commands::Seen {
        quiet_arrivals: sum.quiet_arrivals + seen.quiet_arrivals,
        changes: sum.changes + seen.changes,
        limit_share: sum.limit_share.max(seen.limit_share),
        highest_cost: sum.highest_cost.max(seen.highest_cost),
    };
    results.into_iter().flatten().fold(Default::default(), add)
}

#[test]
fn random_commands_keep_the_limits_and_the_travel_and_leave_the_frame_at_rest() {
    let seen = try_random_commands(0..9, 60_000);
    assert!(seen.quiet_arrivals > 500 && seen.changes > 500, "{seen:?}");
}

#[test]
#[ignore = "takes minutes"]
fn soak_random_commands() {
    println!("{:?}", try_random_commands(100..200, 100_000));
}

/// Nanometres are less than the rounding of a plan on this axis, but not negligible.
#[test]
fn a_shaped_move_within_the_rounding_of_a_long_axis_has_a_plan() {
    let mut axis = rig::with_limits(1500.0, 30.0, 10.0);
    axis.modes = vec![Mode::measured(0.35, 0.0, 1.0)];
    (axis.stroke, axis.plc.cycle_time) = (30_000.0, 0.4);
    let plc = generated(&axis);
    for target in [1e-9, -3e-8, 2e-7] {
        let mut rig = rig::Rig::at(&plc, 0.0);
        rig.set(Input::ContinuousUpdate, 1.0);
        assert!(rig.move_to(target) > 3, "{target}");
    }
}

#[test]
#[ignore = "takes minutes"]
fn soak_ocpj() {
    let (segments, moves) = try_random_machines(100..340, Method::Ocpj, 150);
    println!("{segments:?}\n{moves:?}");
    assert!(moves.sampled >= 100_000);
}

#[test]
#[ignore = "takes minutes"]
fn soak_optimal() {
    let (_, moves) = try_random_machines(100..148, Method::Optimal, 1050);
    println!("{moves:?}");
    assert!(moves.sampled >= 100_000);
}
