mod acceptance;
mod case;
mod faults;
mod kinds;

use std::f64::consts::TAU;

use self::case::{Case, Lead, one_mode, seeds, sweep};
use super::refusal::NoMode;
use super::*;
use crate::config::WIDEST_TOLERANCE;
use crate::motion::log_uniform;

#[test]
fn the_corners_of_the_range() {
    for (frequency, ratio) in [(0.5, 0.002), (0.5, 0.2), (500.0, 0.002), (500.0, 0.2)] {
        let case = one_mode(frequency, ratio);
        let found = case.expect(|time| case.ringing(time));
        assert!((found.modes[0].amplitude - 1.0).abs() < 0.02, "{found:?}");
        assert!((found.residual_rms - 0.01).abs() < 0.002, "{found:?}");
    }
}

#[test]
fn plain_ring_downs() {
    sweep(|_, _| {});
}

#[test]
fn without_noise() {
    sweep(|case, _| case.noise = 0.0);
}

#[test]
fn drift_and_uneven_steps() {
    sweep(|case, random| (case.drift, case.jitter) = (6.0 * (random.f64() - 0.5), 0.9));
}

#[test]
fn a_quiet_stretch_first() {
    sweep(|case, random| {
        case.before = log_uniform(random, 0.05, 3.0) * case.duration;
        case.drift = random.f64();
    });
}

#[test]
fn a_travel_first() {
    sweep(|case, random| {
        case.before = log_uniform(random, 2.0, 30.0) * case.period();
        case.lead = Lead::Travel(log_uniform(random, 3.0, 3000.0));
    });
}

#[test]
fn a_push_first() {
    sweep(|case, random| {
        case.before = log_uniform(random, 2.0, 30.0) * case.period();
        case.lead = Lead::Push(log_uniform(random, 0.5, 20.0));
    });
}

#[test]
fn a_long_tail_of_noise() {
    sweep(|case, random| {
        case.modes
            .iter_mut()
            .for_each(|mode| mode[1] = log_uniform(random, 0.03, 0.2));
        (case.duration, case.drift) = (50_000.0 * case.step, random.f64());
    });
}

#[test]
fn three_periods() {
    sweep(|case, _| {
        case.duration = 3.0 * case.period();
        // Noise must leave the lightest damping measurable: it takes 4 % off in three periods.
        case.step = case.duration / 3000.0;
    });
}

#[test]
fn three_coarse_periods_after_a_rest() {
    sweep(|case, random| {
        case.modes.truncate(1);
        case.modes[0][1] = log_uniform(random, 0.02, 0.1);
        case.step = case.period() / log_uniform(random, 20.0, 60.0);
        (case.before, case.duration) =
            ((case.seed % 3) as f64 * case.period(), 3.0 * case.period());
    });
}

#[test]
fn a_weak_mode_far_away() {
    sweep(|case, random| {
        let frequency = case.modes[0][0] * log_uniform(random, 3.0, 30.0);
        case.modes.truncate(1);
        case.modes
            .push([frequency, log_uniform(random, 0.002, 0.05), 0.2, 1.0]);
        case.step = 0.08 / frequency;
    });
}

#[test]
fn encoder_counts() {
    let case = Case {
        noise: 0.0,
        duration: 8.0,
        ..one_mode(20.0, 0.03)
    };
    case.expect(|time| (12.0 * case.ringing(time)).round());
}

#[test]
fn three_and_four_modes() {
    sweep(|case, _| *case = Case::random(case.seed, 3 + case.seed as usize % 2));
}

#[test]
fn few_samples_in_a_period() {
    sweep(|case, random| {
        case.modes
            .iter_mut()
            .for_each(|mode| mode[1] = log_uniform(random, 0.002, 0.03));
        case.step = 1.0 / (case.modes[case.modes.len() - 1][0] * log_uniform(random, 3.0, 8.0));
        case.duration = 2000.0 * case.step;
    });
}

#[test]
fn modes_close_together_and_far_apart() {
    for second in [[10.7, 0.015, 0.6, 1.0], [400.0, 0.01, 0.3, 1.0]] {
        let mut case = Case {
            step: 2e-4,
            duration: 4.0,
            ..one_mode(10.0, 0.01)
        };
        case.modes.push(second);
        case.expect(|time| case.ringing(time));
    }
}

#[test]
fn several_blows_and_a_move_at_the_end() {
    let case = Case {
        duration: 10.0,
        ..one_mode(20.0, 0.03)
    };
    let blow = |time: f64| if time < 0.0 { 0.0 } else { case.ringing(time) };
    case.expect(|time| blow(time - 1.0) + 0.7 * blow(time - 3.01) + 0.9 * blow(time - 6.2));
    case.expect(|time| blow(time - 1.0) + 40.0 * (time - 7.0).max(0.0));
}

#[test]
fn a_short_lived_mode_after_a_move() {
    let mut case = Case {
        before: 0.8,
        lead: Lead::Push(5.0),
        step: 2e-4,
        ..one_mode(30.0, 0.02)
    };
    case.modes.push([66.0, 0.2, 0.8, 3.3]);
    case.expect(|time| case.clean_value(time));
}

#[test]
fn a_count_keeps_what_rings_most() {
    let mut case = Case {
        step: 5e-4,
        ..one_mode(10.0, 0.01)
    };
    case.modes.push([90.0, 0.05, 2.0, 0.0]);
    let found = case
        .fit(Request {
            modes: Some(1),
            ..Request::default()
        })
        .unwrap();
    assert!((found.modes[0].frequency - 10.0).abs() < 0.01, "{found:?}");
}

#[test]
fn a_heavily_damped_mode_alone() {
    let case = Case {
        noise: 0.002,
        ..one_mode(10.0, 0.4)
    };
    case.expect(|time| case.ringing(time));
}

#[test]
fn hum_is_not_a_mode() {
    let case = Case {
        step: 1e-3,
        ..one_mode(13.0, 0.02)
    };
    let found = case.expect(|time| case.ringing(time) + 0.2 * libm::sin(TAU * 50.0 * time));
    assert!(
        matches!(found.steady_tones[..], [tone] if (tone - 50.0).abs() < 0.1),
        "{found:?}"
    );
}

#[test]
fn a_settling_baseline_is_not_a_mode() {
    let case = one_mode(13.0, 0.02);
    case.expect(|time| case.ringing(time) + 2.0 * libm::exp(-2.0 * time));
}

#[test]
fn damping_that_fades_is_one_mode() {
    let case = one_mode(13.0, 0.02);
    let envelope = |time: f64| 0.5 * libm::exp(-3.0 * time) + 0.5 * libm::exp(-0.8 * time);
    let found = case.identify(Request::default(), |time| {
        envelope(time) * libm::sin(TAU * 13.0 * time)
    });
    assert!(matches!(found.unwrap().modes[..], [mode] if (mode.frequency - 13.0).abs() < 0.02));
}

#[test]
fn uncertainties_match_the_scatter() {
    let errors = (0..40).map(|seed| {
        let mode = Case {
            seed,
            ..one_mode(10.0, 0.05)
        }
        .fit(Request::default())
        .unwrap()
        .modes[0];
        [
            (mode.frequency - 10.0) / mode.frequency_uncertainty,
            (mode.damping_ratio - 0.05) / mode.damping_ratio_uncertainty,
        ]
    });
    let squares = errors.fold([0.0; 2], |sums, [a, b]| [sums[0] + a * a, sums[1] + b * b]);
    for scatter in squares.map(|sum: f64| (sum / 40.0).sqrt()) {
        assert!((0.6..1.3).contains(&scatter), "{scatter}");
    }
}

#[test]
fn a_request_fixes_the_window_and_the_count() {
    let case = Case::random(3, 2);
    let (from, to) = (0.1 * case.period(), 5.0 * case.period());
    let found = case
        .fit(Request {
            modes: Some(1),
            from: Some(from),
            to: Some(to),
        })
        .unwrap();
    assert_eq!((found.modes.len(), found.left_out.len()), (1, 1));
    assert!((found.from - from).abs() <= case.step && (found.to - to).abs() <= case.step);
    let too_many = case.fit(Request {
        modes: Some(3),
        ..Request::default()
    });
    assert!(matches!(too_many, Err(NoMode::TooFew { wanted: 3, .. })));
}

#[test]
fn noise_is_no_mode() {
    for seed in seeds() {
        let case = Case {
            seed,
            ..one_mode(10.0, 0.01)
        };
        let (times, white) = case.record(|_| 0.0);
        // From white, through low-pass, to a random walk.
        for memory in [0.0, 0.9, 1.0] {
            let filter = |state: &mut f64, value: &f64| {
                *state = memory * *state + value - case.offset;
                Some(*state)
            };
            let values: Vec<f64> = white.iter().scan(0.0, filter).collect();
            let measured = Measured::new(times.clone(), values);
            let outcome = identify(measured.signal(), Request::default());
            assert!(
                outcome.is_err(),
                "seed {seed}, memory {memory}: {outcome:?}"
            );
        }
    }
}

#[test]
fn what_does_not_ring_down_is_no_mode() {
    for noise in [0.0, 0.01] {
        let case = Case {
            noise,
            ..one_mode(10.0, 0.01)
        };
        let reason =
            |value: &dyn Fn(f64) -> f64| case.identify(Request::default(), value).unwrap_err();
        let sine = |time: f64| libm::sin(TAU * 10.0 * time);
        let (flat, featureless) = if noise == 0.0 {
            (NoMode::Constant, NoMode::Nothing)
        } else {
            (NoMode::Noise, NoMode::Noise)
        };
        assert_eq!(reason(&|_| 1.0), flat);
        assert_eq!(reason(&|time| 3.0 * time), featureless);
        assert_eq!(reason(&|time| f64::from(time > 0.7)), NoMode::Nothing);
        reason(&|time| libm::exp(-5.0 * time));
        reason(&|time| libm::exp(-80.0 * (time - 1.0) * (time - 1.0)));
        // A counter that wraps, and the spike of a blow.
        assert!(
            case.identify(Request::default(), |time| (400.0 * time).round() % 200.0)
                .is_err()
        );
        let spike = |time: f64| match (400.0 * time).round() as i32 {
            100 => 160.0,
            101 => -30.0,
            102 => 6.0,
            103 => -1.0,
            _ => 0.0,
        };
        assert_eq!(reason(&spike), NoMode::Nothing);
        assert!(matches!(reason(&sine), NoMode::Steady { .. }));
        assert!(matches!(
            reason(&|time| libm::exp(time) * sine(time)),
            NoMode::Growing { .. }
        ));
        reason(&|time| sine(time * (0.5 + time / 2.0)));
    }
}

#[test]
fn short_rests_between_smooth_moves() {
    let case = Case {
        step: 1e-3,
        duration: 8.0,
        ..one_mode(14.0, 0.02)
    };
    let found = case.expect(|time| {
        let (moves, since) = ((time / 0.8).floor(), time % 0.8);
        let done = (since / 0.4).min(1.0);
        let smooth = done * done * done * (10.0 - 15.0 * done + 6.0 * done * done);
        100.0 * (moves + smooth) + done * case.ringing(since - 0.4)
    });
    assert!(found.decays.len() >= 8, "{found:?}");
}

#[test]
fn decays_that_differ_give_their_spread() {
    let case = Case {
        duration: 9.0,
        ..one_mode(20.0, 0.03)
    };
    let found = case.expect(|time| {
        let factor = [0.975, 1.0, 1.025][(time / 3.0) as usize];
        case.ringing(factor * (time % 3.0))
    });
    let [low, high] = found.modes[0].frequency_range;
    assert!(
        (low - 19.5).abs() < 0.02 && (high - 20.5).abs() < 0.02,
        "{found:?}"
    );
    assert_eq!(found.decays.len(), 3);
    assert!(
        (0.03..=0.06).contains(&found.frequency_tolerance),
        "{found:?}"
    );
}

#[test]
fn a_signal_that_swings_only_one_way_is_not_trusted() {
    let case = one_mode(20.0, 0.03);
    let (times, values) = case.record(|time| case.ringing(time));
    let values = values.iter().map(|value| value.max(case.offset)).collect();
    let outcome = identify(Measured::new(times, values).signal(), Request::default());
    assert!(!outcome.is_ok_and(|found| found.doubt.is_none()));
}

#[test]
fn a_multiple_that_fades_unlike_a_harmonic_is_a_mode() {
    for (first, second) in [(0.1, 0.003), (0.005, 0.06)] {
        let mut case = one_mode(10.0, first);
        case.modes.push([20.0, second, 0.8, 1.0]);
        case.expect(|time| case.ringing(time));
    }
}

#[test]
fn the_widest_tolerance_is_that_of_a_machine_file() {
    let loads = |tolerance: f64| {
        let planner = format!("[planner]\nfrequency_tolerance = {tolerance}\n");
        let machine = crate::config::EXAMPLE.split("\n[planner]").next().unwrap();
        crate::config::parse(&format!("{machine}\n{planner}"), "").is_ok()
    };
    assert!(loads(WIDEST_TOLERANCE) && !loads(WIDEST_TOLERANCE + 0.01));
}

#[test]
fn a_sawtooth_that_fades_is_one_mode() {
    let case = one_mode(11.0, 0.01);
    let found = case.expect(|time| {
        let harmonic = |multiple: f64| libm::sin(TAU * 11.0 * multiple * time) / multiple;
        libm::exp(-0.69 * time) * (1..8).map(f64::from).map(harmonic).sum::<f64>()
    });
    assert!(found.from < 0.05 && found.left_out.len() >= 3, "{found:?}");
    assert!(
        found
            .left_out
            .iter()
            .all(|wave| wave.by_product_of.is_some())
    );
}
