use super::*;
use crate::config::test_machine;
use crate::motion::{log_uniform, reference_tables};

fn planner(machine: &str) -> Planner {
    let axis = test_machine(machine);
    Planner::new(&axis.limits, &axis.modes[0])
}

#[test]
fn matches_the_reference_table() {
    for row in reference_tables::moves() {
        let Some(expected) = row.ocpj else { continue };
        let Move { profile, level } = planner(&row.machine).plan(row.distance);
        if expected < row.optimum {
            // Only a move that reverses can be so fast.
            assert!((row.optimum..=row.zv + 1e-6).contains(&profile.duration()));
            continue;
        }
        assert!(
            (level.unwrap() / row.ocpj_level.unwrap() - 1.0).abs() < 0.005,
            "{row:?}: {level:?}"
        );
        let duration = profile.duration();
        // The table's levels lie further apart than ours, so it can be a little slower.
        let excess = duration / expected - 1.0;
        assert!(
            (-1e-3..3e-5).contains(&excess),
            "{} over {}: {duration}",
            row.machine,
            row.distance
        );
    }
}

#[test]
fn finds_the_level_of_the_paper() {
    let level = planner("pick-and-place").plan(0.0015).level.unwrap();
    assert!((level - 6.04).abs() < 0.02, "{level}");
}

#[test]
fn no_candidate_fails_the_exact_check() {
    let mut random = fastrand::Rng::with_seed(5);
    let mut checked = 0;
    for index in 0..3000 {
        let mut between = |low, high| log_uniform(&mut random, low, high);
        let damping_ratio = [0.0, between(1e-4, 0.7), between(0.1, 0.7)][index % 3];
        let mode = Mode::measured(0.16, damping_ratio, 1.0);
        let limits = Limits {
            velocity: between(0.01, 100.0),
            acceleration: between(0.05, 20.0),
            jerk: 1.0,
        };
        let level = limits.acceleration * between(0.1, 1.0);
        let level = Level::new(level, index % 2 == 0, &limits, &mode);
        let distance = between(0.1, 1000.0);
        for candidate in [false, true].map(|cruises| level.candidate(distance, cruises)) {
            let Some(candidate) = candidate else { continue };
            let profile = candidate.checked_profile();
            let profile = profile.unwrap_or_else(|| panic!("{candidate:?}"));
            assert!((profile.end().position / distance - 1.0).abs() < 1e-6);
            assert!((profile.duration() / candidate.duration - 1.0).abs() < 1e-12);
            checked += 1;
        }
    }
    assert!(checked > 4000, "{checked}");
}

#[test]
fn random_moves_end_at_rest_on_target_never_reverse_and_never_end_after_the_shaper() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..20 {
        let mut between = |low, high| log_uniform(&mut random, low, high);
        let mode = Mode::measured(between(1.0, 100.0), between(1e-4, 0.7), 1.0);
        let limits = Limits {
            velocity: between(0.01, 5.0),
            acceleration: between(0.5, 50.0),
            jerk: between(10.0, 5e3),
        };
        let planner = Planner::new(&limits, &mode);
        for index in 0..60 {
            let distance = -[between(1e-12, 1.0), between(1e-5, 1.0)][index % 2];
            let case = format!("{mode:?}, {limits:?}, {distance}");
            let profile = planner.plan(distance).profile;
            assert!(
                (profile.end().position / distance - 1.0).abs() < 1e-6,
                "{case}"
            );
            assert!(
                profile.end().velocity.abs() < 1e-9 * limits.velocity,
                "{case}"
            );
            let peaks = profile.peaks();
            assert!(peaks.within(&limits, 1e-7), "{case}");
            assert!(peaks.highest_velocity <= 1e-9 * peaks.velocity(), "{case}");
            assert!(profile.excitation(&mode) < 1e-8 * limits.jerk, "{case}");
            assert!(
                profile.duration() <= shaper::plan(distance, &limits, &[mode]).duration(),
                "{case}"
            );
        }
    }
}
