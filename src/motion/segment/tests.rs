use super::*;
use crate::config::test_machine;

#[derive(serde::Deserialize)]
struct Row {
    machine: String,
    acceleration: f64,
    sections: usize,
    duration: f64,
    one_section_duration: f64,
    peak_acceleration: f64,
    switches: String,
}

#[test]
fn matches_the_reference_table_to_a_nanosecond() {
    let table = include_str!("../../../tests/reference/segments.csv");
    let rows: Vec<Row> = csv::Reader::from_reader(table.as_bytes())
        .deserialize()
        .map(Result::unwrap)
        .collect();
    assert_eq!(rows.len(), 26);
    for row in rows {
        let axis = test_machine(&row.machine);
        let (jerk, mode) = (axis.limits.jerk, &axis.modes[0]);
        let case = format!("{} at {}", row.machine, row.acceleration);
        let segment = plan(row.acceleration, jerk, mode);
        let switches = row
            .switches
            .split(' ')
            .map(|time| time.parse::<f64>().unwrap());
        let expected: Vec<f64> = [0.0]
            .into_iter()
            .chain(switches)
            .chain([row.duration])
            .collect();
        assert_eq!(segment.times().len(), 2 * row.sections + 2, "{case}");
        for (time, expected) in segment.times().iter().zip(expected) {
            assert!(
                (time - expected).abs() < 1e-9,
                "{case}: {time} for {expected}"
            );
        }
        assert!(
            (segment.peaks().acceleration - row.peak_acceleration).abs() < 1e-6,
            "{case}"
        );
        let one_section = plan_with_sections(row.acceleration, jerk, mode, 1);
        assert!(
            (one_section.duration() - row.one_section_duration).abs() < 1e-9,
            "{case}"
        );
    }
}

#[test]
fn random_segments_reach_their_level_and_leave_no_ringing() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..1500 {
        let damping_ratio =
            [0.0, 0.7 * libm::pow(1e-6, random.f64()), 0.7 * random.f64()][random.usize(..3)];
        let mode = Mode::measured(1.0 / TAU, damping_ratio, 1.0);
        let beside_a_period = TAU * f64::from(random.u8(1..12))
            + (random.f64() - 0.5) * libm::pow(1e-12, random.f64());
        let angle = [
            300.0 * libm::pow(1e-14, random.f64()),
            30.0 * random.f64(),
            beside_a_period,
        ][random.usize(..3)];
        let case = format!("damping ratio {damping_ratio}, angle {angle}");

        let [best, capped, single] =
            [usize::MAX, 8, 1].map(|most| plan_with_sections(angle, 1.0, &mode, most));
        for segment in [&best, &capped, &single] {
            assert!(segment.times().is_sorted(), "{case}");
            assert!((segment.end().acceleration - angle).abs() < 1e-10, "{case}");
            assert!(segment.excitation(&mode) < 1e-10, "{case}");
        }
        let cost = |segment: &Profile| segment.duration() / best.duration() - 1.0;
        assert!((-1e-7..1e-4).contains(&cost(&capped)), "{case}");
        assert!((-1e-7..0.012).contains(&cost(&single)), "{case}");
    }
}

#[test]
fn a_whole_period_without_damping_is_a_plain_ramp() {
    let segment = plan(-100.0, 100.0, &Mode::measured(1.0, 0.0, 1.0));
    assert!((segment.duration() - 1.0).abs() < 1e-5);
    assert!((segment.end().acceleration + 100.0).abs() < 1e-9);
}

#[test]
fn vanishing_levels_follow_the_cube_root() {
    let mode = Mode::measured(1.0 / TAU, 0.0, 1.0);
    for angle in [1e-9, 1e-30, 1e-300] {
        let duration = plan(angle, 1.0, &mode).duration();
        assert!(
            (duration / libm::cbrt(32.0 * angle) - 1.0).abs() < 1e-6,
            "{angle}"
        );
    }
    assert_eq!(plan(0.0, 1.0, &mode), Profile::still());
}
