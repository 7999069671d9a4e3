//! Waves that are no modes, but come from drift, or from a frame or sensor that is not quite linear.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use super::finding::{CERTAIN_ENERGY, Finding, Kind, WIDEST_SPREAD, extremes, strong_rates};
use super::fit::Fit;
use super::wave::Wave;

const HIGHEST_HARMONIC: u8 = 12;
/// A sensor is no pure power, so a harmonic may fade this many times faster or slower than one.
const FADE_MARGIN: f64 = 1.4;
/// However uncertain its frequency, a strong wave is no harmonic if it misses one by this share.
const LOOSEST_MATCH: f64 = 0.01;
/// At so many places in a period, the signal's mean is taken.
const MEAN_PLACES: u8 = 16;
/// A wave's energy over a random walk's power at its frequency. Most waves in a walk stay below 300.
const CLEAR_OF_DRIFT: f64 = 1000.0;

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
/// multiple by chance. A strong one must also fade as a harmonic can.
fn is_harmonic(mode: &Finding, base: &Finding, fit: &Fit) -> bool {
    let (omega, sampling) = (mode.wave.omega(), TAU / fit.samples.step());
    let share = mode.wave.amplitude() / base.wave.amplitude();
    let is_weak = share < 0.1;
    let rates = strong_rates(&base.wave, fit.samples.duration);
    let [low, high] = extremes(rates.map(|rate| rate.im));
    let is_square = is_square(mode, base, fit);
    let is_multiple = |multiple: f64| {
        let exact = multiple * low.midpoint(high);
        let slack = if is_weak { 0.01 } else { 0.002 } * omega;
        let unsure = libm::hypot(mode.deviation.im, multiple * base.deviation.im);
        let doubt = match 4.0 * unsure {
            doubt if is_weak || is_square || base.kind != Kind::Mode => doubt,
            doubt => doubt.min(LOOSEST_MATCH * omega),
        };
        let tolerance = slack + doubt + multiple * (high - low);
        // Above half the sample rate it shows at a lower frequency.
        let seen = (exact - sampling * (exact / sampling).round()).abs();
        let strongest = if seen < exact { 1.0 } else { 4.0 } / multiple;
        let may_be_made =
            is_weak || base.kind != Kind::Mode || fades_like(mode, base, 1.0..=multiple);
        (share < strongest && may_be_made || is_square)
            && (omega - seen).abs() < tolerance.min(0.3 * base.wave.omega())
    };
    (2..=HIGHEST_HARMONIC).map(f64::from).any(is_multiple)
}

/// The length of a vector holds the square of a mode, which can be much stronger than the mode itself.
/// A square swings and fades twice as fast as its `base`. Unlike a true mode that does so too, it
/// never changes its sign, and so shifts the signal's mean by its own amplitude.
pub fn is_square(mode: &Finding, base: &Finding, fit: &Fit) -> bool {
    let is_double = (mode.wave.omega() / base.wave.omega()).round() == 2.0;
    if !is_double || !fades_like(mode, base, 2.0..=2.0) {
        return false;
    }
    let (period, duration) = (base.wave.period(), fit.samples.duration);
    let fall = |value: &dyn Fn(f64) -> f64| {
        let difference = |elapsed: f64| value(elapsed) - value(duration - elapsed);
        let places =
            (0..MEAN_PLACES).map(|place| period * f64::from(place) / f64::from(MEAN_PLACES));
        places.map(difference).sum::<f64>()
    };
    let of_mean =
        fall(&|at| fit.model.value(fit.from() + at) - mode.wave.value(at) - base.wave.value(at));
    let of_amplitude = fall(&|at| mode.wave.amplitude() * mode.wave.fade(at));
    of_mean.abs() > of_amplitude / 2.0
}

/// Whether `mode` fades as one of these `powers` of `base` does.
fn fades_like(mode: &Finding, base: &Finding, powers: RangeInclusive<f64>) -> bool {
    let unsure = 4.0 * libm::hypot(mode.deviation.re, powers.end() * base.deviation.re);
    let slowest = powers.start() * base.wave.decay() / FADE_MARGIN - unsure;
    let fastest = powers.end() * base.wave.decay() * FADE_MARGIN + unsure;
    (slowest..fastest).contains(&mode.wave.decay())
}

/// Whether a wandering zero explains a wave that is slower than the clearest mode.
///
/// A random walk's power falls with the square of the frequency. The slow waves have taken it out up
/// to the fastest of them, so the misfit is the power above that, and shows the power below.
pub fn is_drift(finding: &Finding, fit: &Fit) -> bool {
    let clearest = fit.clearest().wave;
    let is_slow = |wave: &Wave| wave.omega() < clearest.omega() && !clearest.is_near(wave);
    let slow = fit.model.waves.iter().filter(|wave| is_slow(wave));
    let taken_out = slow.map(Wave::omega).fold(0.0, f64::max);
    let omega = finding.wave.omega();
    // A bend can take up all the walk, and then has no steady frequency.
    let rates = strong_rates(&finding.wave, fit.samples.duration);
    let [low, high] = extremes(rates.map(|rate| rate.im));
    let walk = fit.misfit() * taken_out / (omega * omega);
    is_slow(&finding.wave)
        && finding.significance < 2.0 * CERTAIN_ENERGY
        && (finding.energy < CLEAR_OF_DRIFT * walk || high - low > WIDEST_SPREAD * omega)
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
