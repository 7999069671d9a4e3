//! Seeded recordings whose modes are known.

use std::f64::consts::TAU;

use fastrand::Rng;

use crate::identify::estimate::Estimate;
use crate::identify::refusal::NoMode;
use crate::identify::{Identification, Measured, Request, identify};
use crate::motion::{Mode, log_uniform};

/// A ring-down that starts at time 0, with the usual faults of a recording.
#[derive(Clone, Debug)]
pub struct Case {
    /// Frequency, damping ratio, amplitude and phase.
    pub modes: Vec<[f64; 4]>,
    pub step: f64,
    pub before: f64,
    pub duration: f64,
    pub lead: Lead,
    pub noise: f64,
    pub offset: f64,
    /// Over the whole recording.
    pub drift: f64,
    /// As a share of the step.
    pub jitter: f64,
    pub seed: u64,
}

/// What the signal does before time 0.
#[derive(Clone, Copy, Debug)]
pub enum Lead {
    Rest,
    /// A position that travels this far, smoothly, while the ringing builds up.
    Travel(f64),
    /// An acceleration of this height each way, with ringing of its own.
    Push(f64),
}

pub fn gaussian(random: &mut Rng) -> f64 {
    (-2.0 * libm::log(1.0 - random.f64())).sqrt() * libm::cos(TAU * random.f64())
}

impl Case {
    /// Anywhere from 0.5 to 500 Hz and from 0.002 to 0.2 of critical damping, with 1 % noise.
    pub fn random(seed: u64, mode_count: usize) -> Self {
        let random = &mut Rng::with_seed(seed);
        let mut ratios = vec![1.0];
        while ratios.len() < mode_count {
            ratios.push(ratios[ratios.len() - 1] * log_uniform(random, 1.5, 3.0));
        }
        let highest_ratio = ratios[mode_count - 1];
        let lowest = log_uniform(random, 0.5, 500.0 / highest_ratio);
        let mode = |ratio| {
            [
                lowest * ratio,
                log_uniform(random, 0.002, 0.2),
                log_uniform(random, 0.5, 1.0),
                TAU * random.f64(),
            ]
        };
        Self {
            modes: ratios.into_iter().map(mode).collect(),
            step: 1.0 / (lowest * highest_ratio * log_uniform(random, 40.0, 80.0)),
            before: 0.0,
            duration: log_uniform(random, 6.0, 40.0) / lowest,
            lead: Lead::Rest,
            noise: 0.01,
            offset: 20.0 * (random.f64() - 0.5),
            drift: 0.0,
            jitter: 0.0,
            seed,
        }
    }

    pub fn period(&self) -> f64 {
        1.0 / self.modes[0][0]
    }

    pub fn ringing(&self, time: f64) -> f64 {
        let wave = |&[frequency, ratio, amplitude, phase]: &[f64; 4]| {
            let mode = Mode::measured(frequency, ratio, 1.0);
            amplitude
                * libm::exp(-mode.decay * time.max(0.0))
                * libm::sin(mode.omega * time + phase)
        };
        self.modes.iter().map(wave).sum()
    }

    pub fn clean_value(&self, time: f64) -> f64 {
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

    pub fn record(&self, value: impl Fn(f64) -> f64) -> (Vec<f64>, Vec<f64>) {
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

    pub fn identify(
        &self,
        request: Request,
        value: impl Fn(f64) -> f64,
    ) -> Result<Identification, NoMode> {
        let (times, values) = self.record(value);
        identify(Measured::new(times, values).signal(), request)
    }

    pub fn fit(&self, request: Request) -> Result<Identification, NoMode> {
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
    pub fn expect(&self, value: impl Fn(f64) -> f64) -> Identification {
        let outcome = self.identify(Request::default(), value);
        assert!(self.is_met_by(&outcome), "{self:?}\n{outcome:?}");
        outcome.unwrap()
    }
}

/// A few by default. Set `IDENTIFY_SEEDS` for a wide sweep after a change to the method.
pub fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("IDENTIFY_SEEDS").map_or(4, |count| count.parse().unwrap())
}

/// Identifies seeded cases with one and with two modes, after `change`.
#[track_caller]
pub fn sweep(change: impl Fn(&mut Case, &mut Rng)) {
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

pub fn one_mode(frequency: f64, damping_ratio: f64) -> Case {
    Case {
        modes: vec![[frequency, damping_ratio, 1.0, 0.0]],
        step: 0.025 / frequency,
        duration: 20.0 / frequency,
        ..Case::random(7, 1)
    }
}
