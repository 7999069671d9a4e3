//! Fits a few periods of a signal as a free frame would draw them: lasting waves on a smooth baseline.
//!
//! In so short a window friction, drift and a wrong frequency do no harm. A move does not fit.

use std::f64::consts::TAU;

use crate::identify::finding::HIGHEST_FREQUENCY;
use crate::identify::model::Model;
use crate::identify::samples::Samples;
use crate::identify::signal::Signal;
use crate::identify::spectrum::{project, strongest_wave};
use crate::identify::wave::{NEAR, Wave};
use crate::motion::Mode;

/// The fewest that tell a wave from the baseline.
const PERIODS: f64 = 3.0;
/// Close modes need a whole beat to be told apart. Beyond this, the recording would have to be too long.
const MOST_PERIODS: f64 = 10.0;
/// Twice the parameters of the baseline and two waves.
pub const FEWEST_SAMPLES: usize = 24;
/// Bounds the work where the modes lie far apart.
const MOST_SAMPLES: usize = 400;
/// A cubic, which also follows a controller that settles slowly.
const BASELINE_TERMS: usize = 4;
/// A wave's energy over the noise's variance. Noise seldom reaches it in so short a window.
const SIGNIFICANT_ENERGY: f64 = 25.0;
/// While other waves are still missing, they count as noise. So this share of all is enough too.
const SIGNIFICANT_SHARE: f64 = 0.4;
/// A wave may have this much more than a known mode's damping ratio, as friction gives it.
/// With more, it could draw the end of a move.
pub const EXTRA_DAMPING_RATIO: f64 = 0.12;
/// In turns over the window. Two waves that are closer cancel each other with huge amplitudes.
const SMALLEST_GAP: f64 = 0.7;
/// Ringing counts for a mode within this share of its frequency, which is beyond any tolerance.
pub const REACH: f64 = NEAR + 0.05;
/// The steps in which a mode is sought on each side of its frequency. They are 5 % apart, and the
/// peak of a window is 30 % wide.
const SEARCH_STEPS: i32 = 6;

/// How long a window must be to show each of `modes`, in samples that lie `step` apart.
pub fn duration(modes: &[Mode], step: f64) -> f64 {
    let period = 1.0 / modes[0].frequency();
    let beats = modes
        .windows(2)
        .map(|pair| 1.0 / (pair[1].frequency() - pair[0].frequency()));
    let slowest_beat = beats.fold(0.0, f64::max).min(MOST_PERIODS * period);
    (PERIODS * period)
        .max(slowest_beat)
        .max(FEWEST_SAMPLES as f64 * step)
}

pub fn is_within_reach(wave: &Wave, mode: &Mode) -> bool {
    (wave.omega() / mode.omega - 1.0).abs() < REACH
}

fn no_wave(mode: &Mode) -> (Wave, f64) {
    let unit = Wave::unit(mode.omega, mode.decay);
    (
        Wave {
            start: 0.0.into(),
            ..unit
        },
        0.0,
    )
}

pub struct WindowFit {
    samples: Samples,
    model: Model,
}

impl WindowFit {
    /// Without any wave. `None` if the window has lost half its samples or more.
    pub fn baseline(signal: Signal, from: f64, duration: f64) -> Option<Self> {
        let window = signal.index_at(from)..signal.index_at(from + duration);
        (window.len() > FEWEST_SAMPLES / 2).then(|| {
            let samples = Samples::pick(signal, window, MOST_SAMPLES);
            let mut model = Model::line(&samples);
            model.baseline.resize(BASELINE_TERMS, 0.0);
            let model = model.with_fitted_amplitudes(&samples);
            Self { samples, model }
        })
    }

    /// With a wave for each of `modes` that shows, and one for a faster mode or hum. More waves, or
    /// slower ones, could draw a move.
    pub fn new(signal: Signal, from: f64, duration: f64, modes: &[Mode]) -> Option<Self> {
        let mut fit = Self::baseline(signal, from, duration)?;
        let mut untried = Vec::from_iter(modes.iter().map(Some).chain([None]));
        while !untried.is_empty() {
            let guess = |mode: &Option<&Mode>| match mode {
                Some(mode) => fit.best_guess(mode),
                None => fit.faster_guess(signal, &modes[0]),
            };
            let guesses = untried.iter().map(guess).enumerate();
            let (place, (wave, _)) = guesses.max_by(|a, b| a.1.1.total_cmp(&b.1.1))?;
            untried.remove(place);
            fit.try_to_add(wave, modes);
        }
        Some(fit)
    }

    /// The RMS of what the fit leaves.
    pub fn misfit(&self) -> f64 {
        let squares = self.model.squares(&self.samples);
        self.model.variance(&self.samples, squares).sqrt()
    }

    /// Where the waves have their amplitudes.
    pub fn from(&self) -> f64 {
        self.samples.origin
    }

    /// The strongest wave within reach of `mode`.
    pub fn wave_near(&self, mode: &Mode) -> Option<Wave> {
        let waves = self.model.waves.iter().copied();
        waves
            .filter(|wave| is_within_reach(wave, mode))
            .max_by(|a, b| a.amplitude().total_cmp(&b.amplitude()))
    }

    /// The wave near `mode`, and with its damping, that takes the most energy out of what the fit
    /// leaves, and that energy.
    pub fn best_guess(&self, mode: &Mode) -> (Wave, f64) {
        let residuals = self.model.residuals(&self.samples);
        let at_step = |step| mode.detuned(1.0 + NEAR * f64::from(step) / f64::from(SEARCH_STEPS));
        let guesses = (-SEARCH_STEPS..=SEARCH_STEPS)
            .map(at_step)
            .map(|mode| Wave::unit(mode.omega, mode.decay))
            .filter(|wave| wave.omega() <= self.highest_omega())
            .map(|wave| project(wave, &self.samples.elapsed, &residuals))
            .filter(|(_, energy)| energy.is_finite());
        let best = guesses.max_by(|a, b| a.1.total_cmp(&b.1));
        best.unwrap_or_else(|| no_wave(mode))
    }

    /// The same for a wave beyond the reach of the `slowest` mode.
    fn faster_guess(&self, signal: Signal, slowest: &Mode) -> (Wave, f64) {
        let residuals = self.model.residuals(&self.samples);
        let slower = 0.0..(1.0 + NEAR + REACH) * slowest.omega;
        strongest_wave(
            signal,
            &self.samples,
            &self.model,
            &residuals,
            std::slice::from_ref(&slower),
        )
        .filter(|(wave, _)| !slower.contains(&wave.omega()))
        .unwrap_or_else(|| no_wave(slowest))
    }

    /// Adds a wave that starts from `guess`, if that explains enough.
    fn try_to_add(&mut self, guess: Wave, modes: &[Mode]) {
        let mut richer = self.model.clone();
        richer.waves.push(guess);
        if guess.amplitude() == 0.0 || self.samples.len() <= richer.parameter_count() {
            return;
        }
        let richer = self.fitted(richer, modes);
        let [before, after] = [&self.model, &richer].map(|model| model.squares(&self.samples));
        let of_noise = SIGNIFICANT_ENERGY * richer.variance(&self.samples, after);
        if before - after > of_noise.min(SIGNIFICANT_SHARE * before) {
            self.model = richer;
        }
    }

    /// The nearest fit whose waves keep their places, and neither grow nor die out at once.
    fn fitted(&self, guess: Model, modes: &[Mode]) -> Model {
        let guess = guess.with_fitted_amplitudes(&self.samples);
        let mut model = guess.clone().fitted_to(&self.samples);
        let has_stayed = |(new, old): (&Wave, &Wave)| old.is_near(new);
        if !self.is_resolved(&model) || !model.waves.iter().zip(&guess.waves).all(has_stayed) {
            model = guess;
        }
        let known = modes.iter().map(Mode::decay_per_radian).fold(0.0, f64::max);
        for wave in &mut model.waves {
            let fastest = (known + EXTRA_DAMPING_RATIO) * wave.omega();
            wave.rate.re = -wave.decay().min(fastest).max(0.0);
        }
        model.with_fitted_amplitudes(&self.samples)
    }

    fn highest_omega(&self) -> f64 {
        HIGHEST_FREQUENCY * TAU / self.samples.step()
    }

    /// Whether the window can tell each wave from the others, from the baseline and from its alias.
    fn is_resolved(&self, model: &Model) -> bool {
        let mut omegas = Vec::from_iter(model.waves.iter().map(Wave::omega).chain([0.0]));
        omegas.sort_by(f64::total_cmp);
        let is_apart =
            |pair: &[f64]| (pair[1] - pair[0]) * self.samples.duration > SMALLEST_GAP * TAU;
        omegas.windows(2).all(is_apart) && omegas[omegas.len() - 1] <= self.highest_omega()
    }
}
