//! Finds where the last move ends: a true mode is found again when the window shifts.
//!
//! Enough waves can draw the end of a move, or the jump where a logger has lost samples. But a fit
//! that starts later does not find those waves, and the signal leaves it where the move ends.

use super::finding::{CLEAR_ENERGY, CONVINCING_ENERGY, Finding};
use super::fit::{Fit, MODEL_ERROR};
use super::samples::{detrended, sum_of_squares};
use super::signal::{FEWEST_SAMPLES, Signal};
use super::wave::damping_ratio;
use super::window::Stretch;

/// Each step passes at least one corner of a move, and an S-curve has eight.
const MOST_STEPS: usize = 8;
/// The window shifts by up to this share of its strong part. The rest is too faint to judge by.
const LONGEST_SHIFT: f64 = 0.6;
/// Each shift is this many times the next. No whole number, so that they meet different phases.
const SHIFT_RATIO: f64 = 1.7;
/// A fit of one straight wave whose residual is this white holds no disturbance.
const UNDISTURBED: f64 = 0.9;
/// A mode is sought again after these shares of its time constant, with 30 and 50 % of its energy.
const SHIFTS: [f64; 2] = [0.6, 0.35];
/// Noise and rattle draw only short waves, so a convincing one with less damping than this counts.
const LIGHT_DAMPING: f64 = 0.05;
/// Two fits show the same mode if their frequencies differ by less than this share.
const SAME_MODE: f64 = 0.04;
/// In periods. No frame changes from far from linear to linear so quickly.
const BRIEF: f64 = 2.5;
/// A fit fails at a place where it leaves this many times the mean square that a later fit leaves.
const LOCAL_MISFIT: f64 = 3.0;

/// The fit of the whole decay in which `lead` lies. If that reaches into a move, its `from` is where
/// the last move ends.
pub fn whole_decay(stretch: Stretch, lead: Fit) -> Fit {
    let mut fit = stretch.widened(lead);
    for _ in 0..MOST_STEPS {
        let Some(later) = after_a_disturbance(stretch, &fit) else {
            break;
        };
        fit = later;
    }
    fit
}

fn after_a_disturbance(stretch: Stretch, fit: &Fit) -> Option<Fit> {
    if stretch.is_start_pinned || fit.complexity() == 1.0 && fit.whiteness() > UNDISTURBED {
        return None;
    }
    let (signal, period) = (stretch.signal, fit.main().wave.period());
    let longest = LONGEST_SHIFT * fit.life().min(fit.samples.duration);
    let shifts = std::iter::successors(Some(longest), |shift| Some(shift / SHIFT_RATIO));
    // Each later fit goes back as far as the signal follows it, which spares the shifts between.
    let mut reached = fit.to();
    for shift in shifts.take_while(|&shift| shift > period / 2.0) {
        let start = fit.from() + shift;
        if start >= reached {
            continue;
        }
        let window = signal.index_at(start)..fit.samples.window.end;
        let Some(later) = stretch.trial(window, None) else {
            continue;
        };
        let later = stretch.settled(later);
        reached = later.from();
        if later.from() > fit.from() + period / 8.0 && refutes(stretch, &later, fit) {
            return Some(later);
        }
    }
    None
}

/// Whether `fit` has drawn a disturbance: it fails where `later` starts, it needs more parts only for
/// a brief start, or `later` lacks its modes.
fn refutes(stretch: Stretch, later: &Fit, fit: &Fit) -> bool {
    let signal = stretch.signal;
    let period = later.main().wave.period();
    let around = signal.index_at((later.from() - period).max(fit.from()))
        ..signal.index_at(later.from() + period / 2.0);
    let errors = detrended(around.map(|index| {
        let time = signal.times[index];
        (
            time - later.from(),
            signal.values[index] - fit.model.value(time),
        )
    }));
    let local = sum_of_squares(&errors) / errors.len() as f64;
    let slack = MODEL_ERROR * later.envelope(later.from());
    // A short-lived mode would be one more part, and a true bend would show in both fits.
    let is_overdrawn = later.from() - fit.from() < BRIEF * period
        && fit.main().wave.bend.is_some()
        && later.modes().all(|mode| mode.wave.bend.is_none())
        && fit.complexity() >= later.complexity() + 2.0
        && later.residual < fit.residual;
    is_overdrawn
        || local > LOCAL_MISFIT * later.residual + slack * slack
        || fit.modes().any(|mode| is_lost(mode, fit, later))
}

/// Whether `later` lacks a `mode` of `fit` that would still be clear in it. Only a wave near the main
/// mode can draw a jump in that mode.
fn is_lost(mode: &Finding, fit: &Fit, later: &Fit) -> bool {
    let shift = later.from() - fit.from();
    let left = mode.wave.moved(shift, later.samples.duration);
    let squares = later
        .samples
        .elapsed
        .iter()
        .map(|&at| left.value(at) * left.value(at));
    later.main().wave.is_near(&left)
        && squares.sum::<f64>() > CLEAR_ENERGY * later.residual
        && !shows(later, left.omega())
}

/// Whether a search finds `mode` again, beside the other waves of `fit`, in a window that starts later.
/// The clearest mode is left to `evidence`, which judges it by the whole recording.
pub fn is_found_again(signal: Signal, mode: &Finding, fit: &Fit) -> bool {
    let mut others = fit.model.clone();
    others.waves.retain(|wave| wave.rate != mode.wave.rate);
    let life = (1.0 / mode.wave.decay()).min(fit.samples.duration / 3.0);
    let is_found = |share: &f64| {
        let window = signal.index_at(fit.from() + share * life)..fit.samples.window.end;
        let later = (window.len() >= FEWEST_SAMPLES)
            .then(|| Fit::new(signal, window, fit.samples.len(), Some(&others)));
        later
            .flatten()
            .is_some_and(|later| shows(&later, mode.wave.omega()))
    };
    let is_beyond_chance =
        mode.significance > CONVINCING_ENERGY && damping_ratio(mode.wave.rate) < LIGHT_DAMPING;
    is_beyond_chance || mode.wave.rate == fit.clearest().wave.rate || SHIFTS.iter().any(is_found)
}

/// Whether `fit` has a wave at about this frequency.
pub fn shows(fit: &Fit, omega: f64) -> bool {
    let is_same = |other: &Finding| (other.wave.omega() / omega - 1.0).abs() < SAME_MODE;
    fit.findings.iter().any(is_same)
}
