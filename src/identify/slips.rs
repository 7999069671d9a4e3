//! Notices samples that a logger has lost without a gap in its times.
//!
//! The ringing then jumps ahead in phase and keeps its amplitude, while noise or a beat disturbs
//! both alike. A fit can start after a single jump, but many small ones raise its frequency.

use std::f64::consts::TAU;
use std::ops::Range;

use num_complex::Complex64;

use super::estimate::Estimate;
use super::evidence::FADED;
use super::finding::extremes;
use super::fit::Fit;
use super::samples::quantile;
use super::signal::Signal;

/// Periods from one look at the ringing to the next. At a whole number, what other waves add to a
/// look could show in the phase alone.
const STRIDE: f64 = 0.75;
/// Fewer looks say too little about the noise.
const FEWEST_LOOKS: usize = 8;
/// Bounds the work on a long decay.
const MOST_LOOKS: u8 = 200;
/// With n looks, noise makes the phase up to `1 + CHANCE / √n` times as rough as the amplitude, in
/// mean squares.
const CHANCE: f64 = 20.0;
/// In radians from look to look. Jumps that are smaller change the frequency by less than 1 %.
const HARMLESS: f64 = 0.02;
/// The ringing is measured before the fit where it should have had these multiples of its amplitude.
/// A move rarely leaves the frame alone for that long and then keeps its amplitude.
const EARLIER: [f64; 4] = [1.4, 2.0, 2.8, 4.0];
/// Measured over expected there. A jump in phase lowers the measure, and the damping is not exact.
const AS_EXPECTED: Range<f64> = 0.7..1.3;
/// There the signal may span this many times what the ringing explains. A move spans more.
const LARGEST_SPAN: f64 = 2.0;
/// Two gaps between frequencies are the same if they differ by less than this share.
const EVEN: f64 = 0.02;
/// A step is this many times the median change of what the fit leaves, which is 5 standard deviations.
const STEP: f64 = 7.5;

pub fn has_lost_samples(signal: Signal, fit: &Fit, modes: &[Estimate]) -> bool {
    has_rough_phase(signal, fit)
        || is_only_a_tail(signal, fit)
        || fit.modes().count() > 1 && has_steps(signal, fit)
        || modes.windows(3).any(are_evenly_spaced)
}

/// Losses at even intervals put false modes beside a true one, each as far from the next.
fn are_evenly_spaced(three: &[Estimate]) -> bool {
    let [lower, upper] = [0, 1].map(|index| three[index + 1].frequency - three[index].frequency);
    (upper / lower - 1.0).abs() < EVEN
}

/// Such false modes are smooth, and the signal steps.
fn has_steps(signal: Signal, fit: &Fit) -> bool {
    let error = |index: usize| signal.values[index] - fit.model.value(signal.times[index]);
    let errors = Vec::from_iter(fit.samples.window.clone().map(error));
    let changes = errors.windows(2).map(|pair| (pair[1] - pair[0]).abs());
    let usual = quantile(changes.clone(), 0.5).max(signal.quantum);
    let steps = Vec::from_iter(changes.map(|change| change > STEP * usual));
    // A single one may be the blow.
    steps.windows(2).filter(|pair| !pair[0] && pair[1]).count() > 1
}

/// Whether the ringing had long been fading just as the fit does, and yet the fit could not follow it.
fn is_only_a_tail(signal: Signal, fit: &Fit) -> bool {
    let wave = fit.main().wave;
    let swing = |time| {
        signal
            .swing(time, 2.0 * wave.period(), wave.omega())
            .amplitude
    };
    EARLIER.iter().all(|&factor| {
        let time = fit.from() - libm::log(factor) / wave.decay();
        let values = &signal.values[signal.index_at(time)..signal.index_at(fit.from())];
        let [low, high] = extremes(values.iter().copied());
        time >= signal.times[0]
            && (high - low) / 2.0 < LARGEST_SPAN * factor * fit.envelope(fit.from())
            && AS_EXPECTED.contains(&(swing(time) / (factor * swing(fit.from()))))
    })
}

fn has_rough_phase(signal: Signal, fit: &Fit) -> bool {
    let wave = fit.main().wave;
    // Later looks would add more noise than evidence.
    let periods = fit
        .periods()
        .min(2.0 + wave.time_to(FADED, fit.samples.duration) / wave.period());
    let starts = (0..MOST_LOOKS).map(|look| f64::from(look) * STRIDE);
    let starts = starts.take_while(|start| start + 2.0 <= periods);
    let looks = Vec::from_iter(starts.map(|start| look(signal, fit, start)));
    let [mut amplitude, mut phase, mut total] = [0.0; 3];
    for three in looks.windows(3) {
        // This is 1 at any steady frequency and damping.
        let bend = three[0] * three[2] / (three[1] * three[1]);
        let swell = libm::log(bend.norm_sqr()) / 2.0;
        let angle = libm::atan2(bend.im, bend.re);
        let weight = three[1].norm_sqr();
        amplitude += weight * swell * swell;
        phase += weight * angle * angle;
        total += weight;
    }
    let by_chance = 1.0 + CHANCE / (looks.len() as f64).sqrt();
    looks.len() >= FEWEST_LOOKS
        && phase > by_chance * amplitude
        && phase > HARMLESS * HARMLESS * total
}

/// The signal's amplitude, and its phase against the main mode, over two periods from `start`
/// periods into the fit. A Hann window keeps out what the fit has missed.
fn look(signal: Signal, fit: &Fit, start: f64) -> Complex64 {
    let wave = fit.main().wave;
    let (from, span) = (fit.from() + start * wave.period(), 2.0 * wave.period());
    // Waves close by may be what draws the jumps.
    let mut others = fit.model.clone();
    others.waves.retain(|other| !wave.is_near(other));
    let term = |index: usize| {
        let elapsed = signal.times[index] - fit.from();
        let hann = 1.0 - libm::cos(TAU * (signal.times[index] - from) / span);
        let swing = signal.values[index] - others.value(signal.times[index]);
        wave.basis(elapsed).conj() / wave.fade(elapsed) * hann * swing
    };
    (signal.index_at(from)..signal.index_at(from + span))
        .map(term)
        .sum()
}
