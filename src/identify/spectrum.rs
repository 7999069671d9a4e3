//! What a stretch of a signal holds at each frequency.

use std::cell::RefCell;
use std::f64::consts::TAU;
use std::ops::Range;

use num_complex::Complex64;
use rustfft::FftPlanner;

use super::model::Model;
use super::samples::{Samples, detrended, sum_of_squares};
use super::signal::Signal;
use super::wave::{Wave, turn};

/// Three times as many fill a transform of 4096.
const MOST_POINTS: usize = 1365;
const FEWEST_POINTS: usize = 12;

thread_local! {
    /// A planner keeps its tables, which cost more than a transform.
    static PLANNER: RefCell<FftPlanner<f64>> = RefCell::new(FftPlanner::new());
}

/// Squared amplitudes at even steps of frequency, from zero.
pub struct Spectrum {
    pub omega_step: f64,
    pub powers: Vec<f64>,
}

impl Spectrum {
    /// Of `value` at each index of `window`, taken at no more than `most_points` even times.
    pub fn of(
        times: &[f64],
        window: Range<usize>,
        most_points: usize,
        value: impl Fn(usize) -> f64,
    ) -> Self {
        let (times, length) = (&times[window.clone()], window.len());
        let count = length.min(most_points);
        let step = (times[length - 1] - times[0]) / (count - 1) as f64;
        // Scatter turns what a thinned grid would alias into noise.
        let scatter = if count < length { step } else { 0.0 };
        let mut random = fastrand::Rng::with_seed(2);
        let mut bins: Vec<Complex64> = (0..count)
            .map(|point| {
                let wanted = times[0] + point as f64 * step + scatter * (random.f64() - 0.5);
                let after = times
                    .partition_point(|&time| time < wanted)
                    .clamp(1, length - 1);
                let nearest =
                    after - usize::from(wanted - times[after - 1] < times[after] - wanted);
                if (times[nearest] - wanted).abs() > step {
                    return Complex64::ZERO;
                }
                value(window.start + nearest).into()
            })
            .collect();
        let mean = bins.iter().sum::<Complex64>() / count as f64;
        bins.iter_mut().for_each(|bin| *bin -= mean);
        let size = (3 * count).next_power_of_two();
        bins.resize(size, Complex64::ZERO);
        PLANNER.with_borrow_mut(|planner| planner.plan_fft_forward(size).process(&mut bins));
        let power = |bin: &Complex64| (bin * 2.0 / count as f64).norm_sqr();
        Self {
            omega_step: TAU / (size as f64 * step),
            powers: bins[..size / 2].iter().map(power).collect(),
        }
    }

    /// The highest peak outside the `ignored` bands.
    pub fn peak_omega(&self, ignored: &[Range<f64>]) -> f64 {
        let powers = &self.powers;
        let counts = |bin: &usize| {
            let omega = self.omega_step * *bin as f64;
            !ignored.iter().any(|band| band.contains(&omega))
        };
        let highest = (1..powers.len())
            .filter(counts)
            .max_by(|&a, &b| powers[a].total_cmp(&powers[b]));
        self.omega_step * highest.unwrap_or(1) as f64
    }
}

/// The wave that takes the most energy out of `residuals`, and that energy.
///
/// A long spectrum drowns a short-lived mode and a short one blurs a long-lived mode, so each
/// stretch from the whole window down to a dozen samples proposes its peak.
pub fn strongest_wave(
    signal: Signal,
    samples: &Samples,
    model: &Model,
    residuals: &[f64],
    ignored: &[Range<f64>],
) -> Option<(Wave, f64)> {
    let start = samples.window.start;
    let peak = |length: usize| {
        let decay = 1.5 / (signal.times[start + length - 1] - samples.origin);
        let faded_residual = |index: usize| {
            let time = signal.times[index];
            (signal.values[index] - model.value(time)) * libm::exp(decay * (samples.origin - time))
        };
        let window = start..start + length;
        let spectrum = Spectrum::of(signal.times, window, MOST_POINTS, faded_residual);
        Wave::unit(spectrum.peak_omega(ignored), decay)
    };
    std::iter::successors(Some(samples.window.len()), |length| Some(length / 3))
        .take_while(|&length| length >= FEWEST_POINTS)
        .map(|length| project(peak(length), &samples.elapsed, residuals))
        .filter(|(_, energy)| energy.is_finite())
        .max_by(|a, b| a.1.total_cmp(&b.1))
}

/// The wave with the amplitude and phase that fit best, and the energy that it explains.
pub fn project(wave: Wave, elapsed: &[f64], values: &[f64]) -> (Wave, f64) {
    let [mut cos_cos, mut cos_sin, mut sin_sin] = [0.0; 3];
    let mut along = Complex64::ZERO;
    for (&elapsed, value) in elapsed.iter().zip(values) {
        if wave.decay() * elapsed > 10.0 {
            break;
        }
        let basis = wave.basis(elapsed);
        cos_cos += basis.re * basis.re;
        cos_sin += basis.re * basis.im;
        sin_sin += basis.im * basis.im;
        along += basis * value;
    }
    let determinant = cos_cos * sin_sin - cos_sin * cos_sin;
    let cosine = (along.re * sin_sin - along.im * cos_sin) / determinant;
    let sine = (along.im * cos_cos - along.re * cos_sin) / determinant;
    let start = Complex64::new(cosine, -sine);
    (Wave { start, ..wave }, cosine * along.re + sine * along.im)
}

/// How strongly a stretch swings at one frequency.
#[derive(Clone, Copy, Debug, Default)]
pub struct Swing {
    pub amplitude: f64,
    /// That frequency's share of all that departs from a straight line.
    pub purity: f64,
}

impl Swing {
    /// Of `value` at each index of `window`. None shows in fewer than five samples.
    pub fn of(
        times: &[f64],
        window: Range<usize>,
        omega: f64,
        value: impl Fn(usize) -> f64,
    ) -> Self {
        const MOST_SAMPLES: usize = 128;
        if window.len() < 5 {
            return Self::default();
        }
        let stride = window.len().div_ceil(MOST_SAMPLES);
        let mut random = fastrand::Rng::with_seed(3);
        let (elapsed, values): (Vec<f64>, Vec<f64>) = (window.clone().step_by(stride))
            .map(|index| (index + random.u32(..stride as u32) as usize).min(window.end - 1))
            .map(|index| (times[index] - times[window.start], value(index)))
            .unzip();
        let values = detrended(elapsed.iter().copied().zip(values.iter().copied()));
        let (_, energy) = project(Wave::unit(omega, 0.0), &elapsed, &values);
        // `max` also drops what is not a number, as where the values are a straight line.
        Self {
            amplitude: (2.0 * energy / values.len() as f64).max(0.0).sqrt(),
            purity: (energy / sum_of_squares(&values)).max(0.0),
        }
    }
}

/// The variance of white noise that would be as strong as the residual is around the wave's
/// frequency, while the wave lasts. Real noise is rarely white, and this is the part that counts.
pub fn noise_near(wave: &Wave, samples: &Samples, residuals: &[f64]) -> f64 {
    const NEIGHBOURS: usize = 4;
    let spacing = (TAU / samples.duration).max(2.0 * wave.decay());
    let mut sums = [[Complex64::ZERO; 2]; NEIGHBOURS];
    let mut weight = 0.0;
    for (&elapsed, residual) in samples.elapsed.iter().zip(residuals) {
        let basis = wave.basis(elapsed);
        weight += basis.norm_sqr();
        let turn = turn(spacing * elapsed);
        let mut sides = [basis * residual; 2];
        for sum in &mut sums {
            sides = [sides[0] * turn, sides[1] * turn.conj()];
            *sum = [sum[0] + sides[0], sum[1] + sides[1]];
        }
    }
    let power: f64 = sums.as_flattened().iter().map(Complex64::norm_sqr).sum();
    power / (2.0 * NEIGHBOURS as f64 * weight)
}

impl Signal<'_> {
    pub(super) fn swing(&self, from: f64, duration: f64, omega: f64) -> Swing {
        let window = self.index_at(from)..self.index_at(from + duration);
        Swing::of(self.times, window, omega, |index| self.values[index])
    }
}
