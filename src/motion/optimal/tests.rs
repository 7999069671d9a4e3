use std::sync::Mutex;

use fastrand::Rng;

use super::row::Knot;
use super::*;
use crate::config::{Axis, test_machine};
use crate::motion::log_uniform;
use crate::motion::{Profile, reference_tables, s_curve, samples, shaper};

/// The fastest move over one distance, without the time that a table loses between its rows.
fn plan(request: &Request, distance: f64) -> Result<Profile, Error> {
    let problem = Problem::new(&request.bound(), request.limits);
    let row = search::fastest(&problem, distance.abs(), 1e-4)?;
    Ok(row.plan(distance, &request.limits))
}

fn solve(axis: &Axis) -> MoveTable {
    MoveTable::solve(&axis.request(), &|_, _| ()).unwrap()
}

/// For each mode, in metres.
fn residual_bounds(axis: &Axis) -> Option<Vec<f64>> {
    let tolerance = axis.robustness.frequency_tolerance;
    (tolerance > 0.0).then(|| match axis.robustness.residual {
        Some(residual) => vec![residual; axis.modes.len()],
        None => shaper::worst_residuals(axis.stroke, &axis.limits, &axis.modes, tolerance),
    })
}

fn table_bytes(table: &MoveTable) -> usize {
    let rows = table.rows().iter();
    rows.map(|row| 20 + 6 * row.knots.len()).sum()
}

/// A long cycle makes a short table, for tests that need no full one.
fn with_few_rows(mut axis: Axis) -> Axis {
    let longest = shaper::plan(axis.stroke, &axis.limits, &axis.modes);
    axis.plc.cycle_time = longest.duration() / 12.0;
    axis
}

fn assert_keeps_every_guarantee(
    axis: &Axis,
    bounds: Option<&[f64]>,
    profile: &Profile,
    distance: f64,
) {
    let limits = &axis.limits;
    let forwards = profile.scaled(distance.signum());
    let (end, peaks) = (forwards.end(), forwards.peaks());
    let context = format!("{distance} m with {axis:?}: {end:?}, {peaks:?}");
    assert!(peaks.within(limits, 1e-9), "{context}");
    assert!(
        (end.position / distance.abs() - 1.0).abs() < 1e-8,
        "{context}"
    );
    assert!(end.velocity.abs() < 1e-8 * peaks.velocity(), "{context}");
    assert!(
        end.acceleration.abs() < 1e-8 * peaks.acceleration,
        "{context}"
    );
    assert!(
        peaks.lowest_velocity > -1e-8 * peaks.velocity(),
        "{context}"
    );
    assert!(
        peaks.highest_position < end.position * (1.0 + 1e-9),
        "{context}"
    );
    for (index, mode) in axis.modes.iter().enumerate() {
        let at_rest = 1e-6 * limits.jerk.max(limits.acceleration * mode.omega);
        assert!(profile.excitation(mode) <= at_rest, "{context}");
        // A prime number of steps shares no inner frequency with the optimiser's own sweep.
        for actual in mode.band(axis.robustness.frequency_tolerance, 211) {
            let ringing = profile.residual(&actual);
            assert!(
                bounds.is_none_or(|bounds| ringing <= 1.003 * bounds[index]),
                "{context}"
            );
        }
    }
}

fn assert_sound(axis: &Axis, table: &MoveTable) {
    let bounds = residual_bounds(axis);
    let rows = table.rows();
    assert!(rows.is_sorted_by(|a, b| a.distance < b.distance && a.cruise.is_none()));
    for row in rows {
        let mut from = Knot::default();
        let mut twice_the_area = 0;
        for &to in &row.knots {
            assert!(to.cell > from.cell);
            twice_the_area += i64::from(to.cell - from.cell)
                * (i64::from(from.acceleration) + i64::from(to.acceleration));
            from = to;
        }
        assert_eq!((twice_the_area, from.acceleration), (0, 0));
        assert!(row.cruise.is_none_or(|at| row.knots[at].acceleration == 0));
    }
    let shares = [1.0 + 1e-6, -0.77, 0.31, -1e-3].map(|share| share * axis.stroke);
    for distance in rows.iter().map(|row| row.distance).chain(shares) {
        let profile = table.plan(distance);
        assert_keeps_every_guarantee(axis, bounds.as_deref(), &profile, distance);
    }
    let tiny = rows[0].distance.min(1e-12 * axis.stroke);
    let profile = rows[0].plan(tiny, &axis.limits);
    assert_keeps_every_guarantee(axis, bounds.as_deref(), &profile, tiny);
}

fn assert_no_slower_than_a_shaper(axis: &Axis, table: &MoveTable) {
    let cycles = |duration| samples::cycles(duration, axis.plc.cycle_time);
    for step in 0..200 {
        let distance = axis.stroke * libm::pow(0.93, f64::from(step));
        let shaped = shaper::plan(distance, &axis.limits, &axis.modes).duration();
        let duration = table.plan(distance).duration();
        assert!(
            cycles(duration) <= cycles(shaped),
            "{duration} s against {shaped} s for {distance} m with {axis:?}"
        );
    }
}

fn assert_matches_the_reference(machine: &str, tolerance: f64) {
    let mut axis = reference_tables::machine(machine);
    axis.robustness.frequency_tolerance = tolerance;
    let table = solve(&axis);
    assert_sound(&axis, &table);
    assert_no_slower_than_a_shaper(&axis, &table);
    assert!(table_bytes(&table) < 32_000);
    let most_knots = table.rows().iter().map(|row| row.knots.len()).max();
    assert!(most_knots <= Some(42), "{most_knots:?}");
    let mut moves = reference_tables::moves();
    moves.retain(|row| row.machine == machine);
    assert!(!moves.is_empty());
    for row in moves {
        let optimum = match residual_bounds(&axis) {
            Some(_) => row.robust_optimum,
            None => row.optimum,
        };
        let ratio = table.plan(row.distance).duration() / optimum;
        let one_cycle_longer = 1.002 + axis.plc.cycle_time / optimum;
        assert!(
            (0.998..one_cycle_longer.max(1.013)).contains(&ratio),
            "{ratio} for {row:?}"
        );
    }
}

#[test]
fn tables_come_within_their_spacing_of_the_optimum() {
    assert_matches_the_reference("pick-and-place", 0.05);
    assert_matches_the_reference("two-modes", 0.05);
    assert_matches_the_reference("lab-rig", 0.0);
}

#[test]
#[ignore = "slow"]
fn the_other_tables_come_within_their_spacing_of_the_optimum() {
    for machine in ["lab-rig", "light-damping", "undamped"] {
        assert_matches_the_reference(machine, 0.05);
    }
    for machine in ["pick-and-place", "two-modes", "light-damping", "undamped"] {
        assert_matches_the_reference(machine, 0.0);
    }
}

#[test]
fn a_single_move_is_the_optimum() {
    for row in reference_tables::moves() {
        let axis = reference_tables::machine(&row.machine);
        let profile = plan(&axis.request(), -row.distance).unwrap();
        assert_keeps_every_guarantee(
            &axis,
            Some(&[row.zv_worst_residual; 2]),
            &profile,
            -row.distance,
        );
        let ratio = profile.duration() / row.robust_optimum;
        assert!((ratio - 1.0).abs() < 0.002, "{ratio} for {row:?}");
    }
}

#[test]
fn each_mode_rings_no_more_than_under_a_shaper_whatever_its_mass_ratio() {
    let mut axis = with_few_rows(test_machine("two-modes"));
    let table = solve(&axis);
    let of_shaper = shaper::worst_residuals(axis.stroke, &axis.limits, &axis.modes, 0.05);
    assert!(of_shaper[1] < 0.1 * of_shaper[0]);
    for row in table.rows() {
        let profile = row.plan(row.distance, &axis.limits);
        assert_keeps_every_guarantee(&axis, Some(&of_shaper), &profile, row.distance);
    }
    axis.modes[0].mass_ratio = 0.003;
    axis.modes[1].mass_ratio = 0.7;
    assert_eq!(solve(&axis).rows(), table.rows());
}

#[test]
fn no_distance_takes_no_time() {
    let axis = with_few_rows(test_machine("lab-rig"));
    assert_eq!(solve(&axis).plan(0.0), Profile::still());
}

#[test]
fn changed_commands_keep_their_limits_and_leave_the_frame_at_rest() {
    let mut strict = test_machine("pick-and-place");
    strict.robustness.residual = Some(1e-6);
    let mut long = stacker_crane();
    long.stroke = 400.0;
    let mut random = Rng::with_seed(1);
    for axis in [test_machine("two-modes"), strict, long].map(with_few_rows) {
        let table = solve(&axis);
        for _ in 0..300 {
            let mut between = |low, high| log_uniform(&mut random, low, high);
            let (distance, detuning) = (-axis.stroke * between(1e-4, 1.0), between(0.5, 2.0));
            let mut changed = axis.clone();
            changed.limits.velocity *= between(0.05, 3.0).min(1.0);
            changed.limits.acceleration *= between(0.01, 3.0).min(1.0);
            changed.modes = axis.modes.iter().map(|at| at.detuned(detuning)).collect();
            let profile = table.plan_with(distance, &changed.limits, detuning);
            let shaped = table
                .shaper
                .detuned(detuning)
                .plan(distance, &changed.limits);
            assert_keeps_every_guarantee(&changed, None, &profile, distance);
            let is_strict = table.bound.is_strict();
            let cycles = |plan: &Profile| samples::cycles(plan.duration(), axis.plc.cycle_time);
            assert!(is_strict || cycles(&profile) <= cycles(&shaped));
            // At a lower frequency and the generated limits, some row always fits.
            let has_row = changed.limits == axis.limits;
            let must_keep_bound = is_strict && (has_row || detuning >= 1.0);
            if profile != shaped || must_keep_bound {
                assert!(table.bound.share(&profile, detuning) < 1.003);
            }
        }
    }
}

#[test]
fn a_scaled_row_keeps_most_of_its_lead_over_the_shaper() {
    let axis = test_machine("pick-and-place");
    let table = solve(&axis);
    for detuning in [0.87, 1.05] {
        let mode = [axis.modes[0].detuned(detuning)];
        let shaped = shaper::plan(0.05, &axis.limits, &mode).duration();
        let saved = shaped - table.plan_with(0.05, &axis.limits, detuning).duration();
        assert!(saved > 0.5 * shaper::delay(&mode), "{saved} at {detuning}");
    }
}

fn stacker_crane() -> Axis {
    let mut axis = test_machine("lab-rig");
    axis.modes = vec![Mode::measured(1.4, 0.01, 1.0)];
    axis.limits = Limits {
        velocity: 2.0,
        acceleration: 1.0,
        jerk: 1.4,
    };
    axis.stroke = 40.0;
    axis.plc.cycle_time = 0.004;
    axis
}

#[test]
fn long_moves_share_a_start_and_a_stop() {
    let mut axis = stacker_crane();
    axis.plc.cycle_time = 1.0;
    axis.stroke = 400.0;
    let table = solve(&axis);
    assert_sound(&axis, &table);
    let last = table.rows().last().unwrap();
    assert!(last.cruise.is_some() && last.distance < 100.0);
    let bounds = residual_bounds(&axis);
    // In small steps through a whole period of cruise.
    for distance in (0..30).map(|step| last.distance + 0.05 * f64::from(step)) {
        let profile = table.plan(distance);
        assert_keeps_every_guarantee(&axis, bounds.as_deref(), &profile, distance);
        assert!(profile.duration() < 1.013 * s_curve::plan(distance, &axis.limits).duration());
    }
    axis.stroke *= 10.0;
    assert_eq!(solve(&axis).rows().len(), table.rows().len());
}

#[test]
fn any_number_of_threads_gives_the_same_table_and_counts_every_row() {
    let axis = with_few_rows(test_machine("two-modes"));
    let [one, five] = [1, 5].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
        let calls = Mutex::new(Vec::new());
        let record = |done, total| calls.lock().unwrap().push((done, total));
        let solve = || MoveTable::solve(&axis.request(), &record).unwrap();
        let table = pool.build().unwrap().install(solve);
        (table, calls.into_inner().unwrap())
    });
    assert_eq!(one, five);
    let total = one.1.len() - 1;
    assert!(total > 5 && one.1.into_iter().eq((0..=total).map(|done| (done, total))));
}

#[test]
fn a_tight_bound_is_kept_and_an_impossible_one_names_the_remedy() {
    let mut axis = with_few_rows(test_machine("pick-and-place"));
    axis.robustness.frequency_tolerance = 0.2;
    axis.robustness.residual = Some(1e-7);
    let table = solve(&axis);
    assert_sound(&axis, &table);
    for residual in [0.0, 1e-20] {
        axis.robustness.residual = Some(residual);
        let error = MoveTable::solve(&axis.request(), &|_, _| ()).unwrap_err();
        let message = error.message(|value| value.to_string());
        assert!(message.contains("raise `residual`"), "{message}");
    }
}

#[test]
fn an_acceleration_limit_far_out_of_reach_names_the_remedy() {
    let mut axis = test_machine("pick-and-place");
    axis.limits.acceleration = 1e15;
    let error = plan(&axis.request(), 0.01).unwrap_err();
    assert_eq!(error, Error::OutOfScale { distance: 0.01 });
}

#[test]
fn the_tiniest_moves_of_a_slow_frame_pause_without_reversing() {
    let mut axis = stacker_crane();
    axis.stroke = 1e-5;
    let table = solve(&axis);
    assert_sound(&axis, &table);
    assert_no_slower_than_a_shaper(&axis, &table);
}

#[test]
fn a_stiff_frame_costs_next_to_no_time() {
    let mut axis = with_few_rows(stacker_crane());
    axis.modes = vec![Mode::measured(3000.0, 0.02, 0.1)];
    let table = solve(&axis);
    assert_sound(&axis, &table);
    for row in table.rows() {
        let unshaped = s_curve::plan(row.distance, &axis.limits);
        assert!(row.duration() < 1.01 * unshaped.duration(), "{row:?}");
    }
}

fn random_machine(seed: u64) -> Axis {
    let mut random = Rng::with_seed(seed);
    let damping_ratios = [0.0, 0.002, 0.01, 0.03, 0.1, 0.3, 0.7];
    let damping_ratios: Vec<_> = (0..random.usize(1..=4))
        .map(|_| random.choice(damping_ratios).unwrap())
        .collect();
    let tolerance = random.choice([0.0, 0.01, 0.05, 0.05, 0.1, 0.3]).unwrap();
    let has_own_bound = random.u8(..3) == 0;
    let mut between = |low, high| log_uniform(&mut random, low, high);
    let lowest = between(0.2, 1000.0);
    let mut axis = test_machine("lab-rig");
    axis.modes.clear();
    let mut frequency = lowest;
    for damping_ratio in damping_ratios {
        let mass_ratio = between(0.01, 1.0);
        axis.modes
            .push(Mode::measured(frequency, damping_ratio, mass_ratio));
        frequency *= 1.0 + between(0.03, 20.0);
        if frequency > 3000.0 {
            break;
        }
    }
    let acceleration = between(0.3, 100.0);
    axis.limits = Limits {
        velocity: between(0.05, 5.0),
        acceleration,
        jerk: acceleration * lowest * between(0.03, 30.0),
    };
    axis.stroke = between(1e-4, 30.0);
    axis.plc.cycle_time = between(2e-4, 1e-2).min(0.1 / lowest).max(1e-4);
    let usual = shaper::worst_residuals(axis.stroke, &axis.limits, &axis.modes, tolerance);
    let usual = usual.into_iter().fold(0.0, f64::max);
    axis.robustness = Robustness {
        frequency_tolerance: tolerance,
        residual: has_own_bound.then(|| usual * between(0.003, 10.0)),
        residual_share: None,
    };
    axis
}

#[test]
fn a_shaped_move_keeps_the_default_bound_and_if_calm_a_strict_one() {
    let mut random = Rng::with_seed(1);
    for mut axis in (0..40).map(random_machine) {
        let [usual, strict] = [None, Some(1e-15)].map(|residual| {
            axis.robustness.residual = residual;
            axis.request().bound()
        });
        for _ in 0..20 {
            let distance = axis.stroke * log_uniform(&mut random, 1e-4, 1.0);
            let shaped = shaper::plan(distance, &axis.limits, &axis.modes);
            assert!(usual.share(&shaped, 1.0) < 1.005, "{axis:?}");
            if let Some(calm) = strict.calm_acceleration(&usual.shaper()) {
                let peak = s_curve::plan(distance, &axis.limits).peaks().acceleration;
                assert!(
                    strict.share(&shaped.scaled(calm / peak), 1.0) < 1.0,
                    "{axis:?}"
                );
            }
        }
    }
}

#[test]
fn random_machines_get_sound_rows() {
    for seed in 0..8 {
        let axis = with_few_rows(random_machine(seed));
        assert_sound(&axis, &solve(&axis));
    }
}

#[test]
#[ignore = "slow"]
fn random_machines_get_sound_and_quick_tables() {
    for axis in (0..60).map(random_machine).chain([stacker_crane()]) {
        let table = solve(&axis);
        assert_sound(&axis, &table);
        if !table.bound.is_strict() {
            assert_no_slower_than_a_shaper(&axis, &table);
        }
    }
}
