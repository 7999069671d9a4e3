//! Explains one stretch of a signal, wave by wave, and judges which waves are modes.

use std::f64::consts::TAU;

use super::Signal;
use super::model::{Model, Wave, regression};
use super::samples::{Samples, sum_of_squares};
use super::spectrum::{noise_near, strongest_wave};

/// Four modes, and room for mains hum and a harmonic.
const MOST_WAVES: usize = 6;
const MOST_BASELINE_TERMS: usize = 6;
/// A wave's energy over the noise's variance. The best wave in pure noise reaches about 25.
const CLEAR_ENERGY: f64 = 50.0;
/// The same for the strongest mode. It is the best of many windows, which coloured noise can fake.
pub const CONVINCING_ENERGY: f64 = 400.0;
/// The same after the first period, which tells ringing from a single bump.
const CLEAR_RINGING: f64 = 15.0;
/// A decay counts from this many standard deviations.
const CLEAR_DECAY: f64 = 3.0;
const FEWEST_PERIODS: f64 = 1.8;
const CONVINCING_PERIODS: f64 = 2.4;
/// The standard deviation of the frequency, as a share of it.
const CONVINCING_PRECISION: f64 = 0.012;
/// What a machine file takes.
const HIGHEST_DAMPING_RATIO: f64 = 0.7;
/// Beside other waves, one that is damped more heavily is most often the end of the excitation.
const HIGHEST_DAMPING_RATIO_AMONG_SEVERAL: f64 = 0.28;
/// Cycles per sample. At a half, amplitude and frequency cannot be told apart.
const HIGHEST_FREQUENCY: f64 = 0.48;
/// Per sample. What fades faster is a spike, such as the blow itself.
const FASTEST_DECAY: f64 = 0.4;
/// No real frame follows the model more closely than this share of its amplitude.
pub const MODEL_ERROR: f64 = 0.02;
/// Beyond this share the model does not describe the signal.
const WORST_MISFIT: f64 = 0.4;
/// Below this share of the strongest wave lies rounding, even in data without noise.
const RESOLUTION: f64 = 1e-4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Mode,
    /// A tone that does not measurably fade, such as mains hum.
    Steady,
    Growing,
}

/// A wave that stands clear of the noise.
#[derive(Clone, Copy, Debug)]
pub struct Finding {
    pub wave: Wave,
    pub kind: Kind,
    /// Its energy over the variance of the noise.
    pub significance: f64,
    pub omega_deviation: f64,
    pub decay_deviation: f64,
}

/// A model whose every wave is a [`Finding`].
pub struct Fit {
    pub samples: Samples,
    pub model: Model,
    pub findings: Vec<Finding>,
    /// Mean squares over the window: of the modes, of the residual, and of its white part.
    pub ringing: f64,
    pub residual: f64,
    pub white_noise: f64,
}

impl Fit {
    /// Adds waves to `model` while they pay, and gives the last model that is sound.
    pub fn grow(signal: Signal, samples: Samples, model: &Model) -> Option<Self> {
        let mut model = model.fitted_to(&samples);
        let mut best = judge(&model, &samples).map(|findings| (model.clone(), findings));
        // Until the last strong mode is in, the others may look unsound, so look a little further.
        let mut unsound_in_a_row = 0;
        while unsound_in_a_row < 3 {
            let Some(richer) = enrich(signal, &samples, &model) else {
                break;
            };
            model = richer;
            match judge(&model, &samples) {
                Some(findings) => (best, unsound_in_a_row) = (Some((model.clone(), findings)), 0),
                None => unsound_in_a_row += 1,
            }
        }
        let (model, findings) = best?;
        Some(Self::measure(signal, samples, model, findings))
    }

    fn measure(signal: Signal, samples: Samples, model: Model, findings: Vec<Finding>) -> Self {
        let residuals = model.residuals(&samples);
        let modes = || findings.iter().filter(|finding| finding.kind == Kind::Mode);
        let ringing = |&elapsed: &f64| modes().map(|mode| mode.wave.value(elapsed)).sum();
        let jumps = samples
            .indices
            .iter()
            .zip(&residuals)
            .map(|(&index, residual)| {
                let next = (index + 1).min(samples.window.end - 1);
                signal.values[next] - model.value(signal.times[next]) - residual
            });
        Self {
            ringing: samples.mean_square(samples.elapsed.iter().map(ringing)),
            white_noise: samples.mean_square(jumps) / 2.0,
            residual: samples.mean_square(residuals),
            samples,
            model,
            findings,
        }
    }

    pub fn modes(&self) -> impl Iterator<Item = &Finding> {
        self.findings
            .iter()
            .filter(|finding| finding.kind == Kind::Mode)
    }

    /// Rises as a window takes in more of a free decay, and falls as it takes in anything else.
    pub fn score(&self) -> f64 {
        let error = self.residual + MODEL_ERROR * MODEL_ERROR * self.ringing;
        self.samples.window.len() as f64 * self.ringing / error
    }

    /// The mean square of the residual beyond white noise.
    fn misfit(&self) -> f64 {
        // The margin allows for the scatter of the two estimates.
        let margin = 1.0 + 3.0 / (self.samples.len() as f64).sqrt();
        self.residual - margin * self.white_noise
    }

    /// 1 where only white noise is left; it falls as a pattern shows in the residual.
    pub fn whiteness(&self) -> f64 {
        let noise = self.white_noise + RESOLUTION * RESOLUTION * self.ringing;
        noise / (noise + self.misfit().max(0.0))
    }

    /// Compares fits of unlike stretches. A large move is fitted well for its size, but never down
    /// to the noise.
    pub fn merit(&self) -> f64 {
        self.score() * self.whiteness()
    }

    pub fn is_acceptable(&self) -> bool {
        // Each further part of the model may have soaked up noise, which then seems lower than it is.
        let parts = self.findings.len() + self.model.baseline.len() / 2 - 1;
        let convinces = |mode: &Finding| {
            mode.significance > CONVINCING_ENERGY * parts as f64
                && mode.omega_deviation < CONVINCING_PRECISION * mode.wave.omega
                && self.samples.duration > CONVINCING_PERIODS * mode.wave.period()
        };
        let is_driven = |finding: &Finding| {
            let last = finding.wave.amplitude() * finding.wave.fade(self.samples.duration);
            finding.kind == Kind::Growing && last * last > self.ringing
        };
        self.modes().any(convinces)
            && !self.findings.iter().any(is_driven)
            && self.misfit() < WORST_MISFIT * WORST_MISFIT * self.ringing
    }
}

/// The model with one more wave or a more flexible baseline, if that explains enough.
fn enrich(signal: Signal, samples: &Samples, model: &Model) -> Option<Model> {
    if model.waves.len() == MOST_WAVES || samples.len() < 2 * (model.parameter_count() + 4) {
        return None;
    }
    let residuals = model.residuals(samples);
    let before = sum_of_squares(&residuals);
    let (wave, energy) = strongest_wave(signal, samples, model, &residuals)?;
    // The guess is rough, so it need not be clear yet.
    if energy <= CLEAR_ENERGY / 4.0 * variance(model, samples, before - energy) {
        return None;
    }
    let mut richer = model.clone();
    richer.waves.push(wave);
    richer = richer.fitted_to(samples);
    if richer
        .waves
        .iter()
        .any(|wave| is_slow(wave, &richer, samples))
        && model.baseline.len() < MOST_BASELINE_TERMS
    {
        richer = model.clone();
        richer.baseline.extend([0.0; 2]);
        richer = richer.fitted_to(samples);
    }
    let after = sum_of_squares(&richer.residuals(samples));
    (before - after > CLEAR_ENERGY / 4.0 * variance(&richer, samples, after)).then_some(richer)
}

fn variance(model: &Model, samples: &Samples, squares: f64) -> f64 {
    let floor = RESOLUTION * model.waves.iter().map(Wave::amplitude).fold(0.0, f64::max);
    // Rounding in the arithmetic forms patterns where the data is exactly a line.
    let floor = samples
        .values
        .iter()
        .fold(floor, |floor, value| floor.max(1e-11 * value.abs()));
    (squares / (samples.len() - model.parameter_count()) as f64).max(floor * floor)
}

/// What each wave is, or `None` if there is none or any of them is doubtful.
fn judge(model: &Model, samples: &Samples) -> Option<Vec<Finding>> {
    let waves = &model.waves;
    let are_apart = (0..waves.len()).all(|later| {
        waves[..later]
            .iter()
            .all(|wave| are_resolved(wave, &waves[later], samples))
    });
    if waves.is_empty() || !are_apart || samples.len() < 2 * model.parameter_count() {
        return None;
    }
    let residuals = model.residuals(samples);
    let variance = variance(model, samples, sum_of_squares(&residuals));
    let sensitivities = model.sensitivities(samples)?;
    let highest_damping_ratio = if waves.len() == 1 {
        HIGHEST_DAMPING_RATIO
    } else {
        HIGHEST_DAMPING_RATIO_AMONG_SEVERAL
    };
    let judge_wave = |(&wave, (by_omega, by_decay)): (&Wave, (f64, f64))| {
        let is_in_range = !is_slow(&wave, model, samples)
            && samples.step() < HIGHEST_FREQUENCY * wave.period()
            && wave.decay * samples.step() < FASTEST_DECAY
            && wave.damping_ratio().abs() < highest_damping_ratio;
        let noise = noise_near(&wave, samples, &residuals).max(variance);
        let energy_after = |start: f64| {
            let later = samples.elapsed.iter().filter(|&&elapsed| elapsed >= start);
            sum_of_squares(
                &later
                    .map(|&elapsed| wave.value(elapsed))
                    .collect::<Vec<_>>(),
            )
        };
        let significance = energy_after(0.0) / noise;
        let is_clear = significance > CLEAR_ENERGY
            && energy_after(wave.period()) > CLEAR_RINGING * noise
            && is_in_the_data(&wave, samples, variance);
        let decay_deviation = by_decay * noise.sqrt();
        let kind = match wave.decay / decay_deviation {
            ratio if ratio > CLEAR_DECAY => Kind::Mode,
            ratio if ratio < -CLEAR_DECAY => Kind::Growing,
            _ => Kind::Steady,
        };
        let omega_deviation = by_omega * noise.sqrt();
        (is_in_range && is_clear).then_some(Finding {
            wave,
            kind,
            significance,
            omega_deviation,
            decay_deviation,
        })
    };
    waves.iter().zip(sensitivities).map(judge_wave).collect()
}

/// Too slow to tell from the baseline. Each term beyond a line can mimic half a period more.
fn is_slow(wave: &Wave, model: &Model, samples: &Samples) -> bool {
    let periods = FEWEST_PERIODS + 0.5 * (model.baseline.len() - 2) as f64;
    samples.duration < periods * wave.period()
}

/// Whether the data swings in most of the periods in which the wave does. Waves that cancel each
/// other can draw any curve, a move included, but they swing on where the data is straight.
fn is_in_the_data(wave: &Wave, samples: &Samples, variance: f64) -> bool {
    let swing = |times: &[f64], values: &[f64]| {
        let points = times.iter().copied().zip(values.iter().copied());
        let (offset, slope) = regression(points.clone());
        points
            .map(|(time, value)| value - offset - slope * time)
            .map(|off| off * off)
            .sum::<f64>()
    };
    let (mut start, mut present, mut absent) = (0, 0, 0);
    while start < samples.len() {
        let period_end = samples.elapsed[start] + wave.period();
        let end = samples
            .elapsed
            .partition_point(|&elapsed| elapsed < period_end);
        let end = end.max(start + 6).min(samples.len());
        let times = &samples.elapsed[start..end];
        let own: Vec<f64> = times.iter().map(|&elapsed| wave.value(elapsed)).collect();
        let expected = swing(times, &own);
        if expected > variance * times.len() as f64 {
            if swing(times, &samples.values[start..end]) > 0.2 * expected {
                present += 1;
            } else {
                absent += 1;
            }
        }
        start = end;
    }
    present >= 3 * absent
}

/// One mode whose damping or frequency changes as it fades is fitted best by two waves side by
/// side. Two true modes beat against each other.
fn are_resolved(one: &Wave, other: &Wave, samples: &Samples) -> bool {
    let gap = (one.omega - other.omega).abs();
    let (slower, faster) = (one.decay.min(other.decay), one.decay.max(other.decay));
    let beats = gap * samples.duration > TAU && gap > slower;
    beats && (gap > 0.05 * one.omega || gap > 2.0 * faster)
}
