use super::*;
use crate::motion::Mode;
use fastrand::Rng;

/// A ring-down that starts at time 0, with the usual faults of a recording.
#[derive(Clone, Debug)]
struct Case {
    /// Frequency, damping ratio, amplitude and phase.
    modes: Vec<[f64; 4]>,
    step: f64,
    before: f64,
    duration: f64,
    lead: Lead,
    noise: f64,
    offset: f64,
    /// Over the whole recording.
    drift: f64,
    /// As a share of the step.
    jitter: f64,
    seed: u64,
}

/// What the signal does before time 0.
#[derive(Clone, Copy, Debug)]
enum Lead {
    Rest,
    /// A position that travels this far, smoothly, while the ringing builds up.
    Travel(f64),
    /// An acceleration of this height each way, with ringing of its own.
    Push(f64),
}

fn between(random: &mut Rng, low: f64, high: f64) -> f64 {
    low * libm::pow(high / low, random.f64())
}

fn gaussian(random: &mut Rng) -> f64 {
    (-2.0 * libm::log(1.0 - random.f64())).sqrt() * libm::cos(TAU * random.f64())
}

impl Case {
    /// Anywhere from 0.5 to 500 Hz and from 0.002 to 0.2 of critical damping, with 1 % noise.
    fn random(seed: u64, mode_count: usize) -> Self {
        let random = &mut Rng::with_seed(seed);
        let mut ratios = vec![1.0];
        while ratios.len() < mode_count {
            ratios.push(ratios[ratios.len() - 1] * between(random, 1.5, 3.0));
        }
        let highest_ratio = ratios[mode_count - 1];
        let lowest = between(random, 0.5, 500.0 / highest_ratio);
        let mode = |ratio| {
            [
                lowest * ratio,
                between(random, 0.002, 0.2),
                between(random, 0.5, 1.0),
                TAU * random.f64(),
            ]
        };
        Self {
            modes: ratios.into_iter().map(mode).collect(),
            step: 1.0 / (lowest * highest_ratio * between(random, 40.0, 80.0)),
            before: 0.0,
            duration: between(random, 6.0, 40.0) / lowest,
            lead: Lead::Rest,
            noise: 0.01,
            offset: 20.0 * (random.f64() - 0.5),
            drift: 0.0,
            jitter: 0.0,
            seed,
        }
    }

    fn period(&self) -> f64 {
        1.0 / self.modes[0][0]
    }

    fn ringing(&self, time: f64) -> f64 {
        let wave = |&[frequency, ratio, amplitude, phase]: &[f64; 4]| {
            let mode = Mode::measured(frequency, ratio, 1.0);
            amplitude
                * libm::exp(-mode.decay * time.max(0.0))
                * libm::sin(mode.omega * time + phase)
        };
        self.modes.iter().map(wave).sum()
    }

    fn clean_value(&self, time: f64) -> f64 {
        if time >= 0.0 {
            return self.ringing(time);
        }
        // The move takes the second half of the time before the decay.
        let done = (1.0 + 2.0 * time / self.before).max(0.0);
        let smooth = done * done * done * (10.0 - 15.0 * done + 6.0 * done * done);
        match self.lead {
            Lead::Rest => 0.0,
            Lead::Travel(distance) => distance * (smooth - 1.0) + done * self.ringing(time),
            Lead::Push(_) if done == 0.0 => 0.0,
            Lead::Push(height) => {
                height * (0.5 - done).signum() + self.ringing(time + self.before / 2.0)
            }
        }
    }

    fn record(&self, value: impl Fn(f64) -> f64) -> (Vec<f64>, Vec<f64>) {
        let random = &mut Rng::with_seed(!self.seed);
        let length = self.before + self.duration;
        let sample = |index: usize| {
            let elapsed = (index as f64 + self.jitter * random.f64()) * self.step;
            let time = elapsed - self.before;
            let faults =
                self.offset + self.drift * elapsed / length + self.noise * gaussian(random);
            (time, value(time) + faults)
        };
        (0..(length / self.step) as usize).map(sample).unzip()
    }

    fn identify(
        &self,
        request: Request,
        value: impl Fn(f64) -> f64,
    ) -> Result<Identification, NoMode> {
        let (times, values) = self.record(value);
        identify(
            Signal {
                times: &times,
                values: &values,
            },
            request,
        )
    }

    fn fit(&self, request: Request) -> Result<Identification, NoMode> {
        self.identify(request, |time| self.clean_value(time))
    }

    /// Frequency within 0.5 % and damping within 10 %, and no other mode.
    fn is_met_by(&self, outcome: &Result<Identification, NoMode>) -> bool {
        let is_close = |(found, truth): (&Estimate, &[f64; 4])| {
            (found.frequency / truth[0] - 1.0).abs() < 0.005
                && (found.damping_ratio / truth[1] - 1.0).abs() < 0.1
        };
        outcome.as_ref().is_ok_and(|found| {
            found.modes.len() == self.modes.len()
                && found.modes.iter().zip(&self.modes).all(is_close)
        })
    }

    #[track_caller]
    fn expect(&self, value: impl Fn(f64) -> f64) -> Identification {
        let outcome = self.identify(Request::default(), value);
        assert!(self.is_met_by(&outcome), "{self:?}\n{outcome:?}");
        outcome.unwrap()
    }
}

fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("SEEDS").map_or(12, |count| count.parse().unwrap())
}

/// Identifies seeded cases with one and with two modes, after `change`.
#[track_caller]
fn sweep(change: impl Fn(&mut Case, &mut Rng)) {
    let miss = |seed| {
        let mut case = Case::random(seed, 1 + seed as usize % 2);
        change(&mut case, &mut Rng::with_seed(seed + 1000));
        let outcome = case.fit(Request::default());
        (!case.is_met_by(&outcome)).then(|| format!("{case:.4?}\n{outcome:.4?}\n"))
    };
    let misses: Vec<_> = seeds().filter_map(miss).collect();
    assert!(
        misses.is_empty(),
        "{} missed:\n{}",
        misses.len(),
        misses.join("\n")
    );
}

fn one_mode(frequency: f64, damping_ratio: f64) -> Case {
    Case {
        modes: vec![[frequency, damping_ratio, 1.0, 0.0]],
        step: 0.025 / frequency,
        duration: 20.0 / frequency,
        ..Case::random(7, 1)
    }
}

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
        case.before = between(random, 0.05, 3.0) * case.duration;
        case.drift = random.f64();
    });
}

#[test]
fn a_travel_first() {
    sweep(|case, random| {
        case.before = between(random, 2.0, 30.0) * case.period();
        case.lead = Lead::Travel(between(random, 3.0, 3000.0));
    });
}

#[test]
fn a_push_first() {
    sweep(|case, random| {
        case.before = between(random, 2.0, 30.0) * case.period();
        case.lead = Lead::Push(between(random, 0.5, 20.0));
    });
}

#[test]
fn a_long_tail_of_noise() {
    sweep(|case, random| {
        case.modes
            .iter_mut()
            .for_each(|mode| mode[1] = between(random, 0.03, 0.2));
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
fn three_and_four_modes() {
    sweep(|case, _| *case = Case::random(case.seed, 3 + case.seed as usize % 2));
}

#[test]
fn few_samples_in_a_period() {
    sweep(|case, random| {
        case.modes
            .iter_mut()
            .for_each(|mode| mode[1] = between(random, 0.002, 0.03));
        case.step = 1.0 / (case.modes[case.modes.len() - 1][0] * between(random, 3.0, 8.0));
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
            let outcome = identify(
                Signal {
                    times: &times,
                    values: &values,
                },
                Request::default(),
            );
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
        assert_eq!(
            reason(&|_| 1.0),
            if noise == 0.0 {
                NoMode::Constant
            } else {
                NoMode::Nothing
            }
        );
        assert_eq!(reason(&|time| 3.0 * time), NoMode::Nothing);
        assert_eq!(reason(&|time| f64::from(time > 0.7)), NoMode::Nothing);
        assert_eq!(reason(&|time| libm::exp(-5.0 * time)), NoMode::Nothing);
        assert_eq!(
            reason(&|time| libm::exp(-80.0 * (time - 1.0) * (time - 1.0))),
            NoMode::Nothing
        );
        assert!(matches!(reason(&sine), NoMode::Steady { .. }));
        assert!(matches!(
            reason(&|time| libm::exp(time) * sine(time)),
            NoMode::Growing { .. }
        ));
        reason(&|time| sine(time * (0.5 + time / 2.0)));
    }
}
