//! A first guess at the strongest wave that a model lacks.

use std::cell::RefCell;
use std::f64::consts::TAU;

use num_complex::Complex64;
use rustfft::FftPlanner;

use super::Signal;
use super::model::{Model, Wave};
use super::samples::Samples;

const MOST_POINTS: usize = 2048;
const FEWEST_POINTS: usize = 12;

thread_local! {
    /// A planner keeps its tables, which cost more than a transform.
    static PLANNER: RefCell<FftPlanner<f64>> = RefCell::new(FftPlanner::new());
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
) -> Option<(Wave, f64)> {
    std::iter::successors(Some(samples.window.len()), |length| Some(length / 3))
        .take_while(|&length| length >= FEWEST_POINTS)
        .filter_map(|length| peak(signal, samples, model, length))
        .map(|wave| project(wave, samples, residuals))
        .filter(|(_, energy)| energy.is_finite())
        .max_by(|a, b| a.1.total_cmp(&b.1))
}

/// The highest peak in the spectrum of the residual's first `length` samples.
fn peak(signal: Signal, samples: &Samples, model: &Model, length: usize) -> Option<Wave> {
    let times = &signal.times[samples.window.start..][..length];
    let values = &signal.values[samples.window.start..][..length];
    let duration = times[length - 1] - times[0];
    let count = length.min(MOST_POINTS);
    let step = duration / (count - 1) as f64;
    let decay = 1.5 / duration;
    // Scatter turns what a thinned grid would alias into noise.
    let scatter = if count < length { step } else { 0.0 };
    let mut random = fastrand::Rng::with_seed(2);

    let mut bins: Vec<Complex64> = (0..count)
        .map(|point| {
            let elapsed = point as f64 * step;
            let wanted = times[0] + elapsed + scatter * (random.f64() - 0.5);
            let after = times
                .partition_point(|&time| time < wanted)
                .clamp(1, length - 1);
            let nearest = after - usize::from(wanted - times[after - 1] < times[after] - wanted);
            if (times[nearest] - wanted).abs() > step {
                return Complex64::ZERO;
            }
            let residual = values[nearest] - model.value(times[nearest]);
            (residual * libm::exp(-decay * elapsed)).into()
        })
        .collect();
    let mean = bins.iter().sum::<Complex64>() / count as f64;
    bins.iter_mut().for_each(|bin| *bin -= mean);
    let size = (3 * count).next_power_of_two();
    bins.resize(size, Complex64::ZERO);
    PLANNER.with_borrow_mut(|planner| planner.plan_fft_forward(size).process(&mut bins));

    let highest =
        (1..size / 2).max_by(|&a, &b| bins[a].norm_sqr().total_cmp(&bins[b].norm_sqr()))?;
    let omega = TAU * highest as f64 / (size as f64 * step);
    Some(Wave {
        cosine: 0.0,
        sine: 0.0,
        omega,
        decay,
    })
}

/// The wave with the amplitude and phase that fit best, and the energy that it explains.
fn project(wave: Wave, samples: &Samples, residuals: &[f64]) -> (Wave, f64) {
    let [
        mut cos_cos,
        mut cos_sin,
        mut sin_sin,
        mut along_cos,
        mut along_sin,
    ] = [0.0; 5];
    for (&elapsed, residual) in samples.elapsed.iter().zip(residuals) {
        if wave.decay * elapsed > 10.0 {
            break;
        }
        let (cos, sin) = wave.basis(elapsed);
        cos_cos += cos * cos;
        cos_sin += cos * sin;
        sin_sin += sin * sin;
        along_cos += residual * cos;
        along_sin += residual * sin;
    }
    let determinant = cos_cos * sin_sin - cos_sin * cos_sin;
    let cosine = (along_cos * sin_sin - along_sin * cos_sin) / determinant;
    let sine = (along_sin * cos_cos - along_cos * cos_sin) / determinant;
    (
        Wave {
            cosine,
            sine,
            ..wave
        },
        cosine * along_cos + sine * along_sin,
    )
}

/// The variance of white noise that would be as strong as the residual is around the wave's
/// frequency, while the wave lasts. Real noise is rarely white, and this is the part that counts.
pub fn noise_near(wave: &Wave, samples: &Samples, residuals: &[f64]) -> f64 {
    const NEIGHBOURS: usize = 4;
    let spacing = (TAU / samples.duration).max(2.0 * wave.decay);
    let mut sums = [[Complex64::ZERO; 2]; NEIGHBOURS];
    let mut weight = 0.0;
    for (&elapsed, residual) in samples.elapsed.iter().zip(residuals) {
        let (cos, sin) = wave.basis(elapsed);
        weight += cos * cos + sin * sin;
        let (turn_sin, turn_cos) = libm::sincos(spacing * elapsed);
        let turn = Complex64::new(turn_cos, turn_sin);
        let mut sides = [Complex64::new(cos, sin) * residual; 2];
        for sum in &mut sums {
            sides = [sides[0] * turn, sides[1] * turn.conj()];
            *sum = [sum[0] + sides[0], sum[1] + sides[1]];
        }
    }
    let power: f64 = sums.as_flattened().iter().map(Complex64::norm_sqr).sum();
    power / (2.0 * NEIGHBOURS as f64 * weight)
}
