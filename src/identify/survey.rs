//! What a recording looks like as a whole: its strongest tone, piece by piece.

use std::f64::consts::TAU;
use std::ops::Range;

use super::finding::{Kind, extremes};
use super::fit::Fit;
use super::model::Model;
use super::refusal::NoMode;
use super::samples::{Samples, quantile, sum_of_squares};
use super::signal::{FEWEST_SAMPLES, Signal};
use super::spectrum::{Spectrum, project};
use super::wave::Wave;

/// A slow sweep shows in a few long pieces, and a fast one in many short ones.
const PIECE_COUNTS: [usize; 3] = [12, 32, 96];
const POINTS_IN_A_PIECE: usize = 1024;
/// A glide takes this many pieces in a row, and changes the frequency by this factor.
const SHORTEST_GLIDE: usize = 6;
const NARROWEST_GLIDE: f64 = 1.2;

pub struct Survey<'a> {
    signal: Signal<'a>,
    /// Runs of pieces in which the frequency goes on rising, or goes on falling.
    glides: Vec<Vec<Piece>>,
}

#[derive(Clone)]
pub struct Piece {
    pub window: Range<usize>,
    rms: f64,
    /// Of the strongest tone.
    frequency: f64,
    /// That tone's share of the piece. Zero unless it swings more than one and a half times.
    pub purity: f64,
}

impl Piece {
    pub fn of(signal: Signal, window: Range<usize>) -> Self {
        let samples = Samples::pick(signal, window.clone(), POINTS_IN_A_PIECE);
        let line = Model::line(&samples);
        let swing = |index: usize| signal.values[index] - line.value(signal.times[index]);
        let peak =
            Spectrum::of(signal.times, window.clone(), POINTS_IN_A_PIECE, swing).peak_omega(&[]);
        let residuals = line.residuals(&samples);
        // The spectrum's steps are too coarse to follow a glide.
        let (omega, energy) = (-4..=4)
            .map(|step| peak + f64::from(step) * 0.04 * TAU / samples.duration)
            .map(|omega| {
                (
                    omega,
                    project(Wave::unit(omega, 0.0), &samples.elapsed, &residuals).1,
                )
            })
            .fold(
                (peak, 0.0),
                |best, next| if next.1 > best.1 { next } else { best },
            );
        let squares = sum_of_squares(&residuals);
        Self {
            window,
            rms: (squares / samples.len() as f64).sqrt(),
            frequency: omega / TAU,
            purity: if energy > 0.0 && omega * samples.duration > 1.5 * TAU {
                energy / squares
            } else {
                0.0
            },
        }
    }

    fn is_tone(&self) -> bool {
        self.purity > 0.5
    }
}

impl<'a> Survey<'a> {
    pub fn of(signal: Signal<'a>) -> Self {
        let glides = PIECE_COUNTS.map(|count| glides(&pieces(signal, count)));
        Self {
            signal,
            glides: glides.concat(),
        }
    }

    /// Whether a sweep or a coast-down is under way in the first half of `window`.
    pub fn glides_through(&self, window: &Range<usize>) -> bool {
        self.glides.iter().map(|glide| span(glide)).any(|span| {
            span.contains(&window.start) && span.contains(&window.start.midpoint(window.end))
        })
    }

    pub fn has_glide(&self) -> bool {
        !self.glides.is_empty()
    }

    /// Why there is no mode, given that no free decay was found.
    pub fn reason(&self) -> NoMode {
        let signal = self.signal;
        if signal.values.iter().all(|&value| value == signal.values[0]) {
            return NoMode::Constant;
        }
        if let Some(glide) = self.glides.iter().max_by_key(|glide| span(glide).len()) {
            let (first, last) = (&glide[0], &glide[glide.len() - 1]);
            let (from, to) = (first.frequency, last.frequency);
            let only_fades = glide.iter().all(|piece| piece.rms < 1.2 * first.rms);
            return if to < from && only_fades {
                NoMode::CoastDown { from, to }
            } else {
                NoMode::Sweep { from, to }
            };
        }
        let whole = Fit::new(signal, 0..signal.len(), POINTS_IN_A_PIECE, None)
            .filter(|fit| 10.0 * fit.residual * fit.samples.duration < fit.findings[0].energy);
        let strongest = whole.map(|fit| (fit.findings[0].kind, fit.findings[0].wave));
        if let Some((Kind::Growing, wave)) =
            strongest.filter(|(_, wave)| wave.fade(signal.duration()) > 2.0)
        {
            let frequency = 1.0 / wave.period();
            return NoMode::Growing { frequency };
        }

        let pieces = pieces(signal, PIECE_COUNTS[0]);
        let frequency = quantile(pieces.iter().map(|piece| piece.frequency), 0.5);
        let is_near = |piece: &&Piece| (piece.frequency / frequency - 1.0).abs() < 0.15;
        let has_tone = 4 * pieces.iter().filter(is_near).count() > 3 * pieces.len()
            && frequency * signal.duration() > 1.5 * pieces.len() as f64;
        let level = |share| quantile(pieces.iter().map(|piece| piece.rms), share);
        let goes_on = level(0.2) > 0.2 * level(1.0) && level(0.2) > rounding(signal);
        match strongest {
            _ if has_tone && goes_on && level(0.1) > 0.75 * level(0.9) => {
                NoMode::Steady { frequency }
            }
            _ if has_tone && goes_on => NoMode::Shaking { frequency },
            Some((Kind::Steady, wave)) => NoMode::Steady {
                frequency: 1.0 / wave.period(),
            },
            _ if goes_on => NoMode::Noise,
            _ => NoMode::Nothing,
        }
    }
}

/// What arithmetic alone leaves of a straight line.
fn rounding(signal: Signal) -> f64 {
    let [low, high] = extremes(signal.values.iter().copied());
    1e-9 * high.max(-low)
}

fn span(glide: &[Piece]) -> Range<usize> {
    glide[0].window.start..glide[glide.len() - 1].window.end
}

fn pieces(signal: Signal, count: usize) -> Vec<Piece> {
    let count = count.min(signal.len() / FEWEST_SAMPLES);
    let piece = |place: usize| {
        Piece::of(
            signal,
            signal.len() * place / count..signal.len() * (place + 1) / count,
        )
    };
    (0..count).map(piece).collect()
}

fn glides(pieces: &[Piece]) -> Vec<Vec<Piece>> {
    let runs = |direction: f64| {
        pieces.chunk_by(move |one, next| {
            let change = direction * (next.frequency / one.frequency - 1.0);
            one.is_tone() && next.is_tone() && (0.004..0.4).contains(&change)
        })
    };
    let is_glide = |run: &&[Piece]| {
        // The ends may hold something else, such as a blow.
        let inner = run.get(1..run.len() - 1).unwrap_or_default();
        let [low, high] = extremes(inner.iter().map(|piece| piece.frequency));
        run.len() >= SHORTEST_GLIDE && high > NARROWEST_GLIDE * low
    };
    let runs = runs(1.0).chain(runs(-1.0));
    runs.filter(is_glide).map(<[Piece]>::to_vec).collect()
}
