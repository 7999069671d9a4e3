//! The sweeps, on the example machines and on random ones.

use super::super::inputs::between;
use super::*;
use crate::config::LengthUnit;
use crate::motion::{Limits, Mode, ocpj, reference_tables, samples};
use rayon::prelude::*;
use std::f64::consts::TAU;

const SOLVERS: [Solver; 3] = [
    Solver::Table,
    Solver::Bisection { iterations: 18 },
    Solver::Bisection { iterations: 24 },
];

#[test]
fn the_example_machines_pass_with_every_solver() {
    for machine in ONE_MODE_MACHINES {
        for solver in SOLVERS {
            let axis = with_solver(machine, solver);
            let verdict = before_writing(&axis, &plc::sources(&axis).unwrap());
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
                for row in reference_tables::moves()
                    .iter()
                    .filter(|row| row.machine == machine)
                {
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
        let [plc, _] = in_both_modes(&axis);
        let mut block = MoveBlock::new(&plc).unwrap();
        for _ in 0..25 {
            let settings = inputs::changed_move(&axis, &mut random);
            let planner = ocpj::Planner::new(&settings.limits(&axis), &settings.modes(&axis)[0]);
            for _ in 0..20 {
                let target = between(&mut random, 1e-4 * axis.stroke, axis.stroke);
                let plan = block
                    .start(&Command {
                        start: 0.0,
                        target,
                        ..settings
                    })
                    .unwrap();
                excesses
                    .push(plan.profile.duration() / planner.plan(target).profile.duration() - 1.0);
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
        let verdict = before_writing(&axis, &plc::sources(&axis).unwrap());
        assert_eq!(
            verdict
                .map(|verdict| verdict.moves.planned)
                .map_err(|error| format!("{error:#}")),
            Ok(400)
        );
    }
}

/// Damping ratio 0 to 0.7, 0.2 Hz to 3 kHz, and ramps from a hundredth of a period to fifty periods.
fn random_machine(random: &mut Rng, modes: usize) -> Axis {
    let mut axis = test_machine("pick-and-place");
    let lowest = between(random, 0.2, 3000.0 / libm::pow(3.0, modes as f64 - 1.0));
    let mut frequency = lowest;
    axis.modes = (0..modes)
        .map(|index| {
            frequency *= if index == 0 {
                1.0
            } else {
                between(random, 1.2, 3.0)
            };
            let damping_ratio = [
                0.0,
                0.7,
                0.7 * random.f64(),
                between(random, 1e-5, 0.7),
                between(random, 3e-3, 0.1),
            ];
            Mode::measured(
                frequency,
                damping_ratio[random.usize(..5)],
                between(random, 0.01, 1.0),
            )
        })
        .collect();
    // The default jerk makes a ramp of exactly one period, which is a hard place.
    let ramp = [
        TAU,
        between(random, 0.06, 300.0),
        between(random, 0.5, 15.0),
    ][random.usize(..3)]
        / (TAU * lowest);
    let acceleration = between(random, 0.2, 200.0);
    let rise = (ramp + 1.0 / lowest) * between(random, 0.2, 10.0);
    axis.limits = Limits {
        velocity: acceleration * rise,
        acceleration,
        jerk: acceleration / ramp,
    };
    axis.stroke = (axis.limits.velocity * rise * between(random, 0.3, 10.0)).max(1e-5);
    axis.plc.cycle_time = (1.0 / (frequency * between(random, 4.0, 100.0))).max(1e-5);
    axis.plc.unit = [
        LengthUnit::Metre,
        LengthUnit::Millimetre,
        LengthUnit::Micrometre,
    ][random.usize(..3)];
    axis.plc.solver = [Solver::Table, SOLVERS[random.usize(..3)]][random.usize(..2)];
    axis
}

/// Verifies a machine for each seed, then runs `moves` more moves to their end in each mode, and
/// random commands.
fn try_random_machines(
    seeds: std::ops::Range<u64>,
    method: Method,
    moves: usize,
) -> (SegmentFigures, MoveFigures) {
    let try_machine = |axis: &Axis, random: &mut Rng| {
        let sources = plc::sources(axis)?;
        let Verdict {
            segments,
            moves: mut figures,
            ..
        } = before_writing(axis, &sources)?;
        let judge = Judge::new(axis);
        for arithmetic in [Arithmetic::Single, Arithmetic::Wide] {
            let plc = Plc::load(axis, &sources, arithmetic)?;
            let mut block = MoveBlock::new(&plc)?;
            for command in inputs::moves(axis, random.fork()).take(moves) {
                figures = figures.merge(judge.try_move(&mut block, &command, 50_000)?.0);
            }
            commands::sweep(&plc, 100 * moves as u64, random.fork())?;
        }
        anyhow::Ok((segments, figures))
    };
    let results: Vec<_> = seeds
        .into_par_iter()
        .map(|seed| {
            let mut random = Rng::with_seed(seed);
            let modes = if method == Method::Optimal {
                1 + seed as usize % 4
            } else {
                1
            };
            let axis = Axis {
                method,
                ..random_machine(&mut random, modes)
            };
            try_machine(&axis, &mut random)
                .map_err(|error| format!("seed {seed}: {error:#}\n    {axis:?}"))
        })
        .collect();
    let failures: Vec<_> = results
        .iter()
        .filter_map(|result| result.clone().err())
        .collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    results.into_iter().flatten().fold(
        Default::default(),
        |all: (SegmentFigures, MoveFigures), one| (all.0.merge(one.0), all.1.merge(one.1)),
    )
}

#[test]
fn random_machines_pass_with_ocpj() {
    let (_, moves) = try_random_machines(0..12, Method::Ocpj, 40);
    assert!(moves.sampled > 3000, "{moves:?}");
}

/// A command follows a move whose last few thousandths of a cycle are lost in the position's rounding.
#[test]
fn a_move_that_seems_to_end_early_does_not_overlap_the_next() {
    let mut axis = test_machine("pick-and-place");
    axis.plc.unit = LengthUnit::Metre;
    let [plc, _] = in_both_modes(&axis);
    let (mut block, cycle_time, start) =
        (MoveBlock::new(&plc).unwrap(), axis.plc.cycle_time, 1000.0);
    let cruising = block
        .start(&Command::over(0.25))
        .unwrap()
        .profile
        .duration();
    let distance = 0.25
        + axis.limits.velocity * (((cruising / cycle_time).ceil() + 0.015) * cycle_time - cruising);
    let plan = block
        .start(&Command {
            start,
            ..Command::over(start + distance)
        })
        .unwrap();

    let mut watch = samples::Watch::new(start, cycle_time, &[]);
    watch.push(plan.calls[0].setpoint.position);
    block.set(Input::Execute, 0.0);
    for _ in 0..1000 {
        watch.push(block.cycle().unwrap().setpoint.position);
        block.command(&Command::over(start + 2.0 * distance));
    }
    assert!(watch.reach() > start + distance + 0.01);
    assert!(
        watch.limit_share(&axis.limits) <= 1.001,
        "{}",
        watch.limit_share(&axis.limits)
    );
}

#[test]
fn random_machines_of_one_to_four_modes_pass_with_the_optimal_planner() {
    let (_, moves) = try_random_machines(0..4, Method::Optimal, 40);
    assert!(moves.sampled > 500, "{moves:?}");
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
