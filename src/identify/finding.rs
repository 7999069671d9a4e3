//! Judges what each wave of a model is.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::model::Model;
use super::samples::{Samples, sum_of_squares};
use super::spectrum::noise_near;
use super::wave::{Wave, damping_ratio};

/// A mode's frequency may differ by this share between two decays.
pub const WIDEST_SPREAD: f64 = 0.12;
pub const MOST_MODES: usize = 4;
/// Unless a count is asked for, a mode needs this share of the strongest one's amplitude.
pub const WEAKEST_MODE: f64 = 0.03;
/// A wave's energy over the noise's variance. The best wave in pure noise reaches about 25.
pub const CLEAR_ENERGY: f64 = 50.0;
/// The same for the strongest mode. It is the best of many windows, which coloured noise can fake.
pub const CONVINCING_ENERGY: f64 = 400.0;
/// The same for a wave that no noise, rattle or drift has been seen to fake.
pub const CERTAIN_ENERGY: f64 = 5000.0;
/// The same after the first period, which tells ringing from a single bump.
const CLEAR_RINGING: f64 = 15.0;
/// A decay counts from this many standard deviations.
const CLEAR_DECAY: f64 = 3.0;
/// Hum and fans wander by this much, so a wave with less must be seen to lose half its amplitude.
const LOWEST_DAMPING_RATIO: f64 = 0.0012;
const FEWEST_PERIODS: f64 = 1.6;
/// What a machine file takes.
const HIGHEST_DAMPING_RATIO: f64 = 0.7;
/// Beside other waves, one that is damped more heavily is most often the end of the excitation.
const HIGHEST_DAMPING_RATIO_AMONG_SEVERAL: f64 = 0.28;
/// Cycles per sample. At a half, amplitude and frequency cannot be told apart.
pub const HIGHEST_FREQUENCY: f64 = 0.48;
/// Per sample. What fades faster is a spike, such as the blow itself.
const FASTEST_DECAY: f64 = 0.4;
/// A frame's frequency changes by less than this share while its amplitude falls by a factor of e.
/// That of a rotor which coasts down changes by a quarter or more.
const FASTEST_GLIDE: f64 = 0.12;
/// Ranges are given down to this share of the first amplitude. Below it they are mostly noise.
const RANGE_ENDS_AT: f64 = 0.2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Mode,
    /// A tone that does not fade as a free frame does, such as mains hum or a fan.
    Steady,
    Growing,
    /// Its frequency follows a drive.
    Gliding,
}

/// A wave that stands clear of the noise.
#[derive(Clone, Copy, Debug)]
pub struct Finding {
    pub wave: Wave,
    pub kind: Kind,
    /// The integral of its squared envelope.
    pub energy: f64,
    /// Its energy over the variance of the noise.
    pub significance: f64,
    /// The standard deviations of the two parts of its rate.
    pub deviation: Complex64,
}

/// For each wave what it is, or `None` if it is doubtful.
pub fn judge(model: &Model, samples: &Samples) -> Vec<Option<Finding>> {
    let waves = &model.waves;
    let sensitivities = (samples.len() >= 2 * model.parameter_count())
        .then(|| model.sensitivities(samples))
        .flatten();
    let Some(sensitivities) = sensitivities else {
        return vec![None; waves.len()];
    };
    let residuals = model.residuals(samples);
    let variance = model.variance(samples, sum_of_squares(&residuals));
    let judge_wave = |(&wave, sensitivity): (&Wave, Complex64)| {
        let energy = wave.energy(samples.duration);
        let mut stronger = waves
            .iter()
            .filter(|other| other.energy(samples.duration) > energy);
        if !is_in_range(&wave, model, samples)
            || stronger.any(|other| !are_resolved(&wave, other, samples))
        {
            return None;
        }
        let noise = noise_near(&wave, samples, &residuals).max(variance);
        let values: Vec<f64> = samples.elapsed.iter().map(|&at| wave.value(at)).collect();
        let first_period = samples.elapsed.partition_point(|&at| at < wave.period());
        let significance = sum_of_squares(&values) / noise;
        let is_clear = significance > CLEAR_ENERGY
            && sum_of_squares(&values[first_period..]) > CLEAR_RINGING * noise;
        let deviation = sensitivity * noise.sqrt();
        is_clear.then(|| Finding {
            wave,
            kind: kind_of(&wave, deviation, samples.duration),
            energy,
            significance,
            deviation,
        })
    };
    waves.iter().zip(sensitivities).map(judge_wave).collect()
}

fn is_in_range(wave: &Wave, model: &Model, samples: &Samples) -> bool {
    let highest_damping_ratio = if model.waves.len() == 1 {
        HIGHEST_DAMPING_RATIO
    } else {
        HIGHEST_DAMPING_RATIO_AMONG_SEVERAL
    };
    !is_slow(wave, model, samples)
        && samples.step() < HIGHEST_FREQUENCY * wave.period()
        && wave.decay() * samples.step() < FASTEST_DECAY
        && damping_ratio(wave.rate).abs() < highest_damping_ratio
        // Rounding to whole counts draws smaller waves of its own.
        && wave.amplitude() > 0.6 * samples.quantum
}

fn kind_of(wave: &Wave, deviation: Complex64, duration: f64) -> Kind {
    let [lowest, highest] = extremes(strong_rates(wave, duration).map(|rate| rate.im));
    let left = wave.fade(wave.time_to(RANGE_ENDS_AT, duration).min(duration));
    let glide = (highest - lowest - 10.0 * deviation.im) / wave.omega();
    let mut least = 1.0_f64;
    let swells = wave.course(duration).any(|elapsed| {
        least = least.min(wave.fade(elapsed));
        wave.fade(elapsed) > least + 0.1 * (1.0 - left)
    });
    let fades = wave.decay() > CLEAR_DECAY * deviation.re
        && (damping_ratio(wave.rate) > LOWEST_DAMPING_RATIO || left < 0.5)
        && !swells
        // One that holds its level at first is still driven then.
        && -wave.rate_at(0.0).re > 0.3 * wave.decay()
        && glide < -FASTEST_GLIDE * libm::log(left);
    if fades {
        Kind::Mode
    } else if glide > 0.05 {
        Kind::Gliding
    } else if wave.decay() < -CLEAR_DECAY * deviation.re && left > 1.3 {
        Kind::Growing
    } else {
        Kind::Steady
    }
}

/// The rates that a wave goes through while it is strong.
pub fn strong_rates(wave: &Wave, duration: f64) -> impl Iterator<Item = Complex64> {
    wave.course(duration)
        .take_while(|&elapsed| wave.fade(elapsed) > RANGE_ENDS_AT)
        .map(|elapsed| wave.rate_at(elapsed))
}

/// The lowest and the highest.
pub fn extremes(values: impl IntoIterator<Item = f64>) -> [f64; 2] {
    let widen = |[low, high]: [f64; 2], value: f64| [low.min(value), high.max(value)];
    values.into_iter().fold([f64::MAX, f64::MIN], widen)
}

/// Too slow to tell from the baseline. Each term beyond a line can mimic half a period more.
pub fn is_slow(wave: &Wave, model: &Model, samples: &Samples) -> bool {
    let periods = FEWEST_PERIODS + 0.5 * (model.baseline.len() - 2) as f64;
    samples.duration < periods * wave.period()
}

/// Two waves side by side can also draw one mode that is not quite linear. Two true modes beat
/// against each other while both are alive.
pub fn are_resolved(one: &Wave, other: &Wave, samples: &Samples) -> bool {
    let band = |wave| extremes(strong_rates(wave, samples.duration).map(|rate| rate.im));
    let ([low, high], [other_low, other_high]) = (band(one), band(other));
    let gap = (low - other_high).max(other_low - high);
    let [slower, faster] = extremes([one.decay(), other.decay()]);
    let beats = gap * samples.duration > 0.75 * TAU && gap > slower;
    beats && (gap > 0.15 * one.omega() || gap > 0.8 * faster)
}
