//! From the waves of one or more decays to the modes that are reported.

use std::f64::consts::TAU;

use super::by_products::{is_drift, source};
use super::finding::{Finding, MOST_MODES, WEAKEST_MODE, WIDEST_SPREAD, extremes, strong_rates};
use super::fit::Fit;
use super::shift::is_found_again;
use super::signal::Signal;
use super::wave::damping_ratio;

/// A mode as measured. Uncertainties are standard deviations.
#[derive(Clone, Copy, Debug, serde::Serialize)]
pub struct Estimate {
    /// The damped frequency in Hz.
    pub frequency: f64,
    pub damping_ratio: f64,
    /// At the start of the strongest decay, in the signal's unit.
    pub amplitude: f64,
    pub frequency_uncertainty: f64,
    pub damping_ratio_uncertainty: f64,
    /// The lowest and highest over all amplitudes and decays.
    pub frequency_range: [f64; 2],
    pub damping_ratio_range: [f64; 2],
    pub changes_with_amplitude: bool,
    /// How many decays show it.
    pub decays: usize,
    /// The frequency of the wave that makes this one, where frame or sensor are not quite linear.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub by_product_of: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub suspicion: Option<Suspicion>,
}

/// Why a decaying wave may be no mode of the frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Suspicion {
    /// Of the wave that `by_product_of` names.
    ByProduct,
    /// The wandering of the signal's zero explains it.
    Drift,
    /// In a window that starts later.
    NotFoundAgain,
}

/// The modes that count and the rest, each by rising frequency. The strongest decay comes first,
/// and says which modes there are.
pub fn estimates(
    signal: Signal,
    decays: &[Fit],
    wanted: Option<usize>,
) -> (Vec<Estimate>, Vec<Estimate>) {
    let first = &decays[0];
    let judged = |mode| {
        let by_product_of = source(mode, first).map(|source| source.wave.omega() / TAU);
        let suspicion = match by_product_of {
            Some(_) => Some(Suspicion::ByProduct),
            None if is_drift(mode, first) => Some(Suspicion::Drift),
            None if !is_found_again(signal, mode, first) => Some(Suspicion::NotFoundAgain),
            None => None,
        };
        Estimate {
            by_product_of,
            suspicion,
            ..Estimate::over(mode, decays)
        }
    };
    let mut all = Vec::from_iter(first.modes().map(judged));
    all.sort_by_key(|estimate| estimate.suspicion.is_some());
    let (mut modes, mut left_out) = (Vec::<Estimate>::new(), Vec::new());
    for estimate in all {
        let is_minor = modes.iter().any(|mode| {
            // A mode that is not linear leaves more behind.
            let weakest = WEAKEST_MODE
                * if mode.changes_with_amplitude {
                    2.0
                } else {
                    1.0
                };
            estimate.suspicion.is_some() || estimate.amplitude < weakest * mode.amplitude
        });
        if modes.len() < wanted.unwrap_or(MOST_MODES) && (wanted.is_some() || !is_minor) {
            modes.push(estimate);
        } else {
            left_out.push(estimate);
        }
    }
    for list in [&mut modes, &mut left_out] {
        list.sort_by(|a, b| a.frequency.total_cmp(&b.frequency));
    }
    (modes, left_out)
}

fn nearest(fit: &Fit, omega: f64) -> &Finding {
    let distance = |mode: &Finding| (mode.wave.omega() - omega).abs();
    let nearest = fit
        .modes()
        .min_by(|a, b| distance(a).total_cmp(&distance(b)));
    nearest.unwrap_or(fit.main())
}

impl Estimate {
    /// `mode` is one of the first decay's.
    fn over(mode: &Finding, decays: &[Fit]) -> Self {
        let omega = mode.wave.omega();
        let same: Vec<(&Finding, f64)> = decays
            .iter()
            .map(|fit| (nearest(fit, omega), fit.samples.duration))
            .filter(|(other, _)| {
                (other.wave.omega() / omega - 1.0).abs() < WIDEST_SPREAD
                    && nearest(&decays[0], other.wave.omega()).wave.omega() == omega
            })
            .collect();
        let (frequency, frequency_uncertainty) = mean(
            same.iter()
                .map(|(mode, _)| (mode.wave.omega() / TAU, mode.deviation.im / TAU)),
        );
        let (ratio, damping_ratio_uncertainty) = mean(same.iter().map(|(mode, _)| {
            let ratio = damping_ratio(mode.wave.rate);
            let relative = libm::hypot(
                mode.deviation.re / mode.wave.decay(),
                mode.deviation.im / mode.wave.omega(),
            );
            (ratio, ratio * (1.0 - ratio * ratio) * relative)
        }));
        let rates = || {
            same.iter().flat_map(|(mode, duration)| {
                strong_rates(&mode.wave, *duration).chain([mode.wave.rate])
            })
        };
        Self {
            frequency,
            damping_ratio: ratio,
            amplitude: mode.wave.amplitude(),
            frequency_uncertainty,
            damping_ratio_uncertainty,
            frequency_range: extremes(rates().map(|rate| rate.im / TAU)),
            damping_ratio_range: extremes(rates().map(|rate| damping_ratio(rate).max(0.0))),
            changes_with_amplitude: same.iter().any(|(mode, _)| mode.wave.bend.is_some()),
            decays: same.len(),
            by_product_of: None,
            suspicion: None,
        }
    }

    /// The share by which the frequency was seen to differ from its mean, or may do so unseen.
    pub fn frequency_spread(&self) -> f64 {
        let [low, high] = self.frequency_range;
        let seen = (high - self.frequency).max(self.frequency - low);
        (seen + 2.0 * self.frequency_uncertainty) / self.frequency
    }
}

/// Of values with standard deviations. Where they differ by more than those explain, as a real
/// frame's decays do, they count more nearly alike (DerSimonian and Laird's method).
fn mean(values: impl Iterator<Item = (f64, f64)> + Clone) -> (f64, f64) {
    let weighted = |scatter: f64| {
        let weigh =
            move |(value, deviation): (f64, f64)| (value, 1.0 / (deviation * deviation + scatter));
        let points = Vec::from_iter(values.clone().map(weigh));
        let total: f64 = points.iter().map(|point| point.1).sum();
        let mean = points
            .iter()
            .map(|(value, weight)| value * weight)
            .sum::<f64>()
            / total;
        (mean, total, points)
    };
    let (mean, total, points) = weighted(0.0);
    let [mut misfit, mut leverage] = [1.0, total];
    for (value, weight) in &points {
        misfit += weight * (value - mean) * (value - mean) - 1.0;
        leverage -= weight * weight / total;
    }
    let scatter = if points.len() > 1 {
        misfit / leverage
    } else {
        0.0
    };
    let (mean, total, _) = weighted(scatter.max(0.0));
    (mean, 1.0 / total.sqrt())
}
