//! Moves the ends of a fit's window to those of the decay's strong part.

use std::ops::Range;

use super::finding::{CONVINCING_ENERGY, MOST_MODES};
use super::fit::{Fit, MODEL_ERROR};
use super::model::Model;
use super::signal::{FEWEST_SAMPLES, Signal};

/// Samples for each trial fit.
pub const TRIAL_BUDGET: usize = 800;

/// The signal in which a decay is sought. The user may have chosen its ends as the decay's.
#[derive(Clone, Copy)]
pub struct Stretch<'a> {
    pub signal: Signal<'a>,
    pub is_start_pinned: bool,
    pub is_end_pinned: bool,
}

impl<'a> Stretch<'a> {
    pub fn free(signal: Signal<'a>) -> Self {
        Self {
            signal,
            is_start_pinned: false,
            is_end_pinned: false,
        }
    }

    /// An acceptable fit of `window`, without any tail.
    pub fn trial(&self, window: Range<usize>, model: Option<&Model>) -> Option<Fit> {
        let fit = |window: Range<usize>, model| {
            (window.len() >= FEWEST_SAMPLES)
                .then(|| Fit::new(self.signal, window, TRIAL_BUDGET, model))
                .flatten()
        };
        let whole = fit(window.clone(), model)?;
        let has_tail = 1.3 * whole.life() < whole.samples.duration;
        if self.is_end_pinned || !has_tail || whole.modes().next().is_none() {
            return Some(whole).filter(Fit::is_acceptable);
        }
        let end = self.signal.index_at(whole.from() + whole.life());
        let strong = fit(window.start..end, Some(&whole.model)).filter(Fit::is_acceptable);
        strong.or(Some(whole).filter(Fit::is_acceptable))
    }

    /// From a fit somewhere in a decay to the fit of all its strong part.
    pub fn widened(&self, fit: Fit) -> Fit {
        let mut fit = self.settled(fit);
        if let Some(stronger) = self.with_stronger_start(&fit) {
            fit = self.settled(stronger);
        }
        for _ in 1..MOST_MODES {
            let Some(richer) = self.with_earlier_mode(&fit) else {
                break;
            };
            fit = self.settled(richer);
        }
        fit
    }

    /// Moves the window to where the signal follows the fit, and fits again, until it stays.
    pub fn settled(&self, mut fit: Fit) -> Fit {
        for _ in 0..10 {
            let old = fit.samples.window.clone();
            let Range { start, end } = self.agreeing_window(&fit);
            // One end may be right to move and the other not.
            let mut windows = vec![start..end, start..old.end, old.start..end];
            windows.retain(|window| *window != old);
            windows.dedup();
            let better = windows.into_iter().find_map(|window| {
                // Thinning makes scores scatter, so a slightly lower one is no worse.
                self.trial(window, Some(&fit.model))
                    .filter(|refit| refit.score() > 0.8 * fit.score())
            });
            let has_moved = better.as_ref().is_some_and(|better| {
                let new = &better.samples.window;
                new.start.abs_diff(old.start) > old.len() / 200
                    || new.end.abs_diff(old.end) > old.len() / 10
            });
            fit = better.unwrap_or(fit);
            if !has_moved {
                let Some(longer) = self.longer(&fit) else {
                    break;
                };
                fit = longer;
            }
        }
        fit
    }

    /// A window stops short where a bend or a slow beat begins to show. This steps over.
    fn longer(&self, fit: &Fit) -> Option<Fit> {
        let duration = fit.life().min(2.0 * fit.samples.duration);
        let old = &fit.samples.window;
        let window = old.start..self.signal.index_at(fit.from() + duration);
        if window.len() < old.len() + old.len() / 5 {
            return None;
        }
        let allowed = 2.0 * fit.residual + MODEL_ERROR * MODEL_ERROR * fit.ringing;
        self.trial(window, Some(&fit.model))
            .filter(|longer| longer.residual < allowed)
    }

    /// The tail of a real decay is fitted more closely than its start, so a search may end there.
    /// This goes back for as long as the swing rises.
    fn with_stronger_start(&self, fit: &Fit) -> Option<Fit> {
        let wave = fit.main().wave;
        let span = 2.0 * wave.period();
        let swing = |time| self.signal.swing(time, span, wave.omega()).amplitude;
        let step = (wave.period() / 2.0).max(0.02 / wave.decay());
        let own = swing(fit.from());
        let (mut time, mut peak) = (fit.from(), (fit.from(), own));
        while time > self.signal.times[0] && swing(time) > 0.6 * peak.1 {
            time = (time - step).max(self.signal.times[0]);
            if swing(time) > peak.1 {
                peak = (time, swing(time));
            }
        }
        let delays = [0.0, 0.03, 0.1, 0.25, 0.5].into_iter();
        delays
            .map(|delay| peak.0 + delay * (fit.from() - peak.0))
            .take_while(|&time| swing(time) > 1.5 * own)
            .find_map(|time| {
                let window = self.signal.index_at(time)..fit.samples.window.end;
                self.trial(window, None).filter(|earlier| {
                    let is_same = |omega: f64| (omega / wave.omega() - 1.0).abs() < 0.1;
                    let mut same = earlier.modes().filter(|mode| is_same(mode.wave.omega()));
                    same.any(|mode| mode.significance > 5.0 * CONVINCING_ENERGY)
                        && earlier.misfit() < 0.04 * earlier.ringing
                })
            })
    }

    /// A window stops short where a mode that has died out by then begins to show. This steps over.
    fn with_earlier_mode(&self, fit: &Fit) -> Option<Fit> {
        let Range { start, end } = fit.samples.window;
        let shortest = fit
            .modes()
            .map(|mode| mode.wave.period())
            .fold(f64::MAX, f64::min);
        let mut step = 4.max((shortest / fit.samples.step() / 8.0) as usize);
        let mut has_reached_the_top = start == 0;
        while !has_reached_the_top {
            step = start.min(step * 8 / 5);
            has_reached_the_top = step == start;
            let earlier = self
                .trial(start - step..end, Some(&fit.model))
                .filter(|earlier| earlier.merit() > 0.5 * fit.merit())?;
            let convincing = earlier
                .modes()
                .filter(|mode| mode.significance > CONVINCING_ENERGY);
            if convincing.count() > fit.modes().count() && earlier.merit() > fit.merit() {
                return Some(earlier);
            }
        }
        None
    }

    fn agreeing_window(&self, fit: &Fit) -> Range<usize> {
        let signal = self.signal;
        let periods = fit.modes().map(|mode| mode.wave.period());
        let lead = periods.fold(0.0, f64::max).min(fit.samples.duration / 2.0);
        let anchor = signal.index_at(fit.from() + lead);

        // Positive where a sample lies within twice the noise, plus the model's error, of the fit.
        let agreement = |index: usize| {
            let time = signal.times[index];
            let slack = MODEL_ERROR * fit.envelope(time).min(3.0 * fit.envelope(fit.from()));
            let error = signal.values[index] - fit.model.value(time);
            1.0 - error * error / (4.0 * fit.residual + slack * slack)
        };
        // In a finely sampled signal, neighbours say the same.
        let stride = (fit.samples.window.len() / 5000).max(1);
        let start = if self.is_start_pinned {
            0
        } else {
            anchor - reach(anchor, stride, |steps| agreement(anchor - 1 - steps))
        };
        let end = if self.is_end_pinned {
            signal.len()
        } else {
            let most = signal
                .index_at(fit.from() + fit.life())
                .saturating_sub(anchor);
            anchor + reach(most, stride, |steps| agreement(anchor + steps))
        };
        start..end
    }
}

/// How many of `most` steps to take for the highest sum of agreement. A lone glitch is passed over;
/// a run of disagreement ends the walk.
fn reach(most: usize, stride: usize, agreement: impl Fn(usize) -> f64) -> usize {
    const WORST_SAMPLE: f64 = -4.0;
    const GIVE_UP: f64 = 40.0;
    let (mut sum, mut best_sum, mut best_reach) = (0.0, 0.0, 0);
    for step in (0..most).rev().step_by(stride).rev() {
        sum += agreement(step).max(WORST_SAMPLE);
        if sum >= best_sum {
            (best_sum, best_reach) = (sum, step + 1);
        } else if sum < best_sum - GIVE_UP {
            break;
        }
    }
    best_reach
}
