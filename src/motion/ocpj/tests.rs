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
fn random_moves_end_at_rest_on_target_and_never_after_the_shaper() {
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
        for _ in 0..30 {
            let distance = -between(1e-12, 1.0);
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
            assert!(profile.peaks().within(&limits, 1e-9), "{case}");
            assert!(profile.excitation(&mode) < 1e-8 * limits.jerk, "{case}");
            assert!(
                profile.duration() <= shaper::plan(distance, &limits, &[mode]).duration(),
                "{case}"
            );
        }
    }
}
