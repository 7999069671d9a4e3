//! Waves that are no modes, but come from a frame or a sensor that is not quite linear.

use std::f64::consts::TAU;

use super::finding::{Finding, extremes, strong_rates};
use super::fit::Fit;

const HIGHEST_HARMONIC: u8 = 12;

/// The wave of `fit` that makes `mode`, if there is one.
pub fn source<'a>(mode: &Finding, fit: &'a Fit) -> Option<&'a Finding> {
    let others = || {
        let all = fit.findings.iter();
        all.filter(|other| other.wave.rate != mode.wave.rate)
    };
    others().find(|base| {
        is_harmonic(mode, base, fit)
            || is_flank(mode, base)
            || others().any(|second| is_mixed(mode, base, second))
    })
}

/// The stronger a wave is, the more exactly it must match, because a true mode may lie near a
/// multiple by chance.
fn is_harmonic(mode: &Finding, base: &Finding, fit: &Fit) -> bool {
    let (omega, sampling) = (mode.wave.omega(), TAU / fit.samples.step());
    let share = mode.wave.amplitude() / base.wave.amplitude();
    let rates = strong_rates(&base.wave, fit.samples.duration);
    let [low, high] = extremes(rates.map(|rate| rate.im));
    let is_multiple = |multiple: f64| {
        let exact = multiple * low.midpoint(high);
        let slack = if share < 0.1 { 0.01 } else { 0.002 } * omega;
        let unsure = libm::hypot(mode.deviation.im, multiple * base.deviation.im);
        let tolerance = slack + 4.0 * unsure + multiple * (high - low);
        // Above half the sample rate it shows at a lower frequency.
        let seen = (exact - sampling * (exact / sampling).round()).abs();
        let strongest = if seen < exact { 1.0 } else { 4.0 } / multiple;
        share < strongest && (omega - seen).abs() < tolerance.min(0.3 * base.wave.omega())
    };
    (2..=HIGHEST_HARMONIC).map(f64::from).any(is_multiple)
}

/// A weak wave on the flank of a bent one draws what the bend misses.
fn is_flank(mode: &Finding, base: &Finding) -> bool {
    let gap = (mode.wave.omega() - base.wave.omega()).abs();
    base.wave.bend.is_some()
        && mode.energy < 0.1 * base.energy
        && gap < 2.5 * (mode.wave.decay() + base.wave.decay())
}

/// Two strong waves mix to a weak one at the sum of their frequencies, or at the difference.
fn is_mixed(mode: &Finding, one: &Finding, other: &Finding) -> bool {
    let (mode, one, other) = (mode.wave, one.wave, other.wave);
    let is_weak = mode.amplitude() < 0.3 * one.amplitude().min(other.amplitude());
    let matches = |omega: f64| (omega.abs() / mode.omega() - 1.0).abs() < 0.005;
    is_weak && (matches(one.omega() + other.omega()) || matches(one.omega() - other.omega()))
}
