//! Why modes that were found should not be relied on.

use super::by_products::is_square;
use super::estimate::{Estimate, Suspicion};
use super::finding::{WIDEST_SPREAD, extremes};
use super::fit::Fit;
use super::samples::quantile;
use super::signal::Signal;
use super::slips::has_lost_samples;

/// Below this share of ringing in what is fitted, the user should look at the plot.
const GOOD_FIT: f64 = 0.9;
/// Of the strongest mode's energy. A false wave with more may have pulled the true ones aside.
const STRONG_WAVE: f64 = 0.1;
/// One side of a signal is flat if it changes by less than this share of what the other side does.
/// Seven samples in a period can miss a trough by that much.
const FLAT_SIDE: f64 = 0.05;
/// Of the main mode's amplitude. A weaker square cannot level the troughs.
const STRONG_SQUARE: f64 = 0.15;
/// At so many places in a decay, the two sides are measured.
const PLACES: u8 = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, thiserror::Error)]
#[serde(rename_all = "snake_case")]
pub enum Doubt {
    #[error(
        "the recording shows no blow, and the vibration loses less than a fifth of its amplitude, \
         as a running fan's can; record from before the blow until the ringing has died out"
    )]
    HardlyFades,
    #[error(
        "the signal around the chosen stretch suggests that something drives the frame; record it \
         ringing freely until it is at rest"
    )]
    MayBeDriven,
    #[error(
        "the fit leaves much unexplained; look at it with --plot, and strike harder or record with \
         less noise"
    )]
    PoorFit,
    #[error(
        "the signal swings to one side only, as the length of a vector or a clipped signal does, so \
         the frequency may be a multiple of the true one; record one axis that swings both ways, \
         about a zero that stays level"
    )]
    OneSided,
    #[error(
        "the ringing after the move is too faint or too short to be sure of; end the move harder, \
         or strike the frame at rest"
    )]
    Faint,
    #[error(
        "the ringing jumps ahead in time, as if the logger had lost samples, so the frequency may \
         be too high; record at a lower rate, or with the true time of each sample"
    )]
    LostSamples,
    #[error(
        "a part of the fit is not found again when the window starts later, so something may still \
         disturb the frame; look at it with --plot, and give a later start with --from"
    )]
    NotFoundAgain,
    #[error(
        "the frequency varies by more than any frequency_tolerance covers, so this may be no mode \
         of the frame; look at it with --plot, and choose the free decay with --from and --to"
    )]
    WideSpread,
}

impl Doubt {
    /// Judged by the strongest decay's `fit`.
    pub(super) fn about(
        signal: Signal,
        fit: &Fit,
        modes: &[Estimate],
        left_out: &[Estimate],
    ) -> Option<Self> {
        let fills_the_recording = fit.samples.duration > 0.95 * signal.duration();
        let is_unconfirmed = |wave: &Estimate| wave.suspicion == Some(Suspicion::NotFoundAgain);
        let energy = |wave: &Estimate| {
            wave.amplitude * wave.amplitude / (wave.damping_ratio * wave.frequency)
        };
        let most = modes.iter().map(energy).fold(0.0, f64::max);
        let is_strong = |wave: &&Estimate| energy(wave) > STRONG_WAVE * most;
        if fills_the_recording && fit.left() > 0.8 {
            Some(Self::HardlyFades)
        } else if !signal.clipped.is_empty() && ends_with_gaps(signal, fit)
            || is_one_sided(signal, fit, 1.0 / modes[0].frequency)
        {
            Some(Self::OneSided)
        } else if has_lost_samples(signal, fit, modes) {
            Some(Self::LostSamples)
        } else if modes.iter().any(is_unconfirmed)
            || left_out.iter().filter(is_strong).any(is_unconfirmed)
        {
            Some(Self::NotFoundAgain)
        } else {
            // Plain noise does not count, since the uncertainties allow for it.
            let misses_much = fit.ringing < GOOD_FIT * (fit.ringing + fit.misfit());
            // Beside other waves, one that bends so far can draw anything.
            let bends_far =
                |mode: &Estimate| mode.decays == 1 && mode.frequency_spread() > WIDEST_SPREAD;
            (misses_much || modes.len() > 1 && modes.iter().any(bends_far)).then_some(Self::PoorFit)
        }
    }
}

/// Whether a third or more of the samples are missing in the last quarter of the fit.
fn ends_with_gaps(signal: Signal, fit: &Fit) -> bool {
    let start = signal.index_at(fit.to() - fit.samples.duration / 4.0);
    let times = &signal.times[start..signal.index_at(fit.to())];
    let step = quantile(times.windows(2).map(|pair| pair[1] - pair[0]), 0.5);
    1.5 * step * (times.len() as f64) < fit.samples.duration / 4.0
}

/// Whether the troughs stay level while the peaks fall, or the other way round. That is harmless if
/// the fit holds a mode beside its square, since the mode itself is then known.
fn is_one_sided(signal: Signal, fit: &Fit, period: f64) -> bool {
    // Two periods, since the true one may be twice as long.
    let span = (2.0 * period).min(fit.samples.duration / 2.0);
    let sides = Vec::from_iter((0..=PLACES).map(|place| {
        let share = f64::from(place) / f64::from(PLACES);
        let time = fit.from() + (fit.samples.duration - span) * share;
        let window = signal.index_at(time)..signal.index_at(time + span);
        extremes(signal.values[window].iter().copied())
    }));
    let [flatter, steeper] = extremes([0, 1].map(|side| {
        let filled = sides.iter().filter(|[low, high]| low <= high);
        let [least, most] = extremes(filled.map(|ends| ends[side]));
        most - least
    }));
    let amplitude = fit.main().wave.amplitude();
    let mut strong = fit
        .modes()
        .filter(|mode| mode.wave.amplitude() > STRONG_SQUARE * amplitude);
    let has_square = strong.any(|mode| fit.modes().any(|base| is_square(mode, base, fit)));
    // Troughs differ by up to four standard deviations of the noise.
    let noise = (4.0 * fit.white_noise.sqrt()).min(2.0 * FLAT_SIDE * steeper);
    flatter < FLAT_SIDE * steeper + noise && steeper > amplitude / 2.0 && !has_square
}
