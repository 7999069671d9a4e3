//! Finds where the last move ends: the last large thing in a signal that free ringing cannot explain.

use std::collections::VecDeque;

use super::Unmeasurable;
use super::window_fit::{FEWEST_SAMPLES, WindowFit, is_within_reach};
use crate::identify::finding::{Finding, Kind};
use crate::identify::fit::{Fit, MODEL_ERROR};
use crate::identify::samples::quantile;
use crate::identify::signal::Signal;
use crate::identify::wave::Wave;
use crate::identify::window::TRIAL_BUDGET;
use crate::motion::Mode;

/// Windows start this many times in the length of one, so that some see a short move well.
const STARTS_PER_WINDOW: f64 = 6.0;
/// A move has this share of the recording's largest swing. A knock has less, and must not hide the
/// ringing before it.
const SMALLEST_MOVE: f64 = 0.1;
/// Waves can draw most of a smooth move, but it leaves this share of the largest swing unexplained.
const SMALLEST_MISFIT: f64 = 0.03;
/// It also leaves this many times the noise, which scatters by a factor of up to three.
const ABOVE_NOISE: f64 = 5.0;
/// And this many times the swing of a calm window, so that hum which a fit has missed is no move.
const ABOVE_CALM: f64 = 1.5;
/// Hum swings alike in all windows, within this factor. A move adds to that.
const ABOVE_HUM: f64 = 1.1;
/// A calm window swings less than all but this share of them.
const CALM_SHARE: f64 = 0.05;
/// The noise is the median misfit of so many calm windows.
const NOISE_WINDOWS: usize = 5;
/// Where friction stops ringing, the misfit is less than this share of the swing before.
const FRICTION_STOP: f64 = 0.3;
/// And the swing that follows is less than this share. A short move that looks like ringing leaves more.
const LEFT_BY_FRICTION: f64 = 0.1;
/// The length of the fit that shows which other waves follow a window, in windows.
const FOLLOWING_WINDOWS: f64 = 6.0;
/// A wave that keeps this share of its amplitude through a window does not draw a move.
const LASTING: f64 = 0.5;
/// The end is sought in steps of this share of the fastest mode's period.
const FINE_STEP: f64 = 0.125;
/// Bounds the work where the modes lie far apart.
const MOST_FINE_STEPS_PER_WINDOW: f64 = 400.0;
/// While a window still holds the end of a move, one that starts up to its length later fits this
/// many times better. Noise scatters less.
const STILL_IMPROVING: f64 = 2.0;
/// The look goes on for so many windows, to see past a smooth part of the move. Each must gain that factor.
const WINDOWS_AHEAD: usize = 3;
/// But so does one after friction has stopped the ringing. So a window that leaves no more than
/// this share of its swing is compared only with those in the next `SOON` of its length.
const FRICTION_MISFIT: f64 = 0.16;
const SOON: f64 = 0.25;
/// In that time, friction leaves this share of the swing or more. The end of a move leaves less.
const KEPT_UNDER_FRICTION: f64 = 0.6;

/// `None` if the signal shows no move. The windows last `duration`.
pub fn end(signal: Signal, modes: &[Mode], duration: f64) -> Result<Option<f64>, Unmeasurable> {
    let starts = signal.window_starts(duration, duration / STARTS_PER_WINDOW);
    let swing = |from| Some((from, WindowFit::baseline(signal, from, duration)?.misfit()));
    let swings = Vec::from_iter(starts.into_iter().filter_map(swing));
    let level = |share| quantile(swings.iter().map(|&(_, swing)| swing), share);
    let (calm, largest) = (level(CALM_SHARE), level(1.0));

    let windows = Windows {
        signal,
        modes,
        duration,
    };
    let calm_ones = swings
        .iter()
        .rev()
        .filter(|&&(_, swing)| swing <= calm)
        .take(NOISE_WINDOWS);
    let calm_fits = Vec::from_iter(
        calm_ones.filter_map(|&(from, _)| windows.fit(from, &windows.background_after(from))),
    );
    let noise = quantile(calm_fits.iter().map(|fit| fit.misfit), 0.5);
    let last_in_a_move = |calm_misfit: f64, least_swing: f64| {
        let threshold = (SMALLEST_MISFIT * largest)
            .max(ABOVE_CALM * calm_misfit)
            .max(ABOVE_NOISE * noise);
        let stands_out = |fit: Option<Summary>| {
            fit.is_some_and(|fit| fit.misfit > threshold && !windows.is_stop_by_friction(&fit))
        };
        // Each test costs more than the one before, and leaves less unexplained.
        swings.iter().rfind(|&&(from, swing)| {
            swing > threshold.max(SMALLEST_MOVE * largest).max(least_swing)
                && stands_out(windows.fit(from, &Background::default()))
                && stands_out(windows.fit(from, &windows.background_after(from)))
                && stands_out(windows.fit(from, &windows.background_around(from)))
        })
    };
    // A smooth move may leave less than the hum swings. Only if none stands out above the hum are
    // the fits trusted to take it out.
    let last_in_a_move = last_in_a_move(calm, calm).or_else(|| {
        let without_hum = quantile(calm_fits.iter().map(|fit| fit.least_swing), 0.5);
        let has_hum = ABOVE_CALM * without_hum < calm;
        has_hum.then(|| last_in_a_move(without_hum, ABOVE_HUM * calm))?
    });
    let Some(&(in_a_move, _)) = last_in_a_move else {
        return Ok(None);
    };

    let background = windows.background_after(in_a_move);
    let step = FINE_STEP / modes[modes.len() - 1].frequency();
    let step = step.max(duration / MOST_FINE_STEPS_PER_WINDOW);
    let latest = signal.times[signal.len() - 1] - duration;
    let later_starts = (1..).map(|count| in_a_move + f64::from(count) * step);
    let fits = later_starts
        .take_while(|&from| from <= latest)
        .map_while(|from| windows.fit(from, &background));
    let needed = duration * (1.0 + SOON);
    let decay = modes.iter().map(|mode| mode.decay).fold(0.0, f64::max);
    let kept = KEPT_UNDER_FRICTION * libm::exp(-decay * SOON * duration);
    first_free(fits, duration / step, kept)
        .map(Some)
        .ok_or(Unmeasurable::EndsInAMove { needed, in_a_move })
}

struct Windows<'a> {
    signal: Signal<'a>,
    modes: &'a [Mode],
    duration: f64,
}

/// Hum, and modes that are not known.
#[derive(Default)]
struct Background {
    waves: Vec<Wave>,
    /// Where they have their amplitudes.
    origin: f64,
}

impl Windows<'_> {
    /// What a long fit finds after the window that starts at `from`.
    fn background_after(&self, from: f64) -> Background {
        let latest = self.signal.times[self.signal.len() - 1] - self.duration;
        self.background_from(latest.min(from + self.duration))
    }

    /// What lasts in a long fit that holds the window. That shows slow waves where little follows.
    fn background_around(&self, from: f64) -> Background {
        let latest =
            self.signal.times[self.signal.len() - 1] - FOLLOWING_WINDOWS / 2.0 * self.duration;
        let mut background = self.background_from(latest.min(from));
        background
            .waves
            .retain(|wave| wave.fade(self.duration) > LASTING);
        background
    }

    fn background_from(&self, start: f64) -> Background {
        let [start, end] = [start, start + FOLLOWING_WINDOWS * self.duration]
            .map(|time| self.signal.index_at(time));
        let fit = (end - start >= FEWEST_SAMPLES)
            .then(|| Fit::new(self.signal, start..end, TRIAL_BUDGET, None));
        let is_foreign = |finding: &&Finding| {
            finding.kind == Kind::Steady
                || !self
                    .modes
                    .iter()
                    .any(|mode| is_within_reach(&finding.wave, mode))
        };
        fit.flatten()
            .map_or_else(Background::default, |fit| Background {
                waves: fit
                    .findings
                    .iter()
                    .filter(is_foreign)
                    .map(|it| it.wave.straightened())
                    .collect(),
                origin: fit.from(),
            })
    }

    /// With or without `background`, whichever fits better: a move may have changed that.
    fn fit(&self, from: f64, background: &Background) -> Option<Summary> {
        let window = self.signal.index_at(from)..self.signal.index_at(from + self.duration);
        let signal = self.signal.within(window);
        let fit = |signal| {
            let fit = WindowFit::new(signal, from, self.duration, self.modes)?;
            let swing = WindowFit::baseline(signal, from, self.duration)?.misfit();
            Some(Summary {
                from: fit.from(),
                misfit: fit.misfit(),
                swing,
                least_swing: swing,
            })
        };
        let plain = fit(signal)?;
        if background.waves.is_empty() {
            return Some(plain);
        }
        let values = signal.values_without(&background.waves, background.origin);
        let cleaned = fit(Signal {
            values: &values,
            ..signal
        })?;
        let least_swing = cleaned.swing.min(plain.swing);
        let better = if cleaned.misfit < plain.misfit {
            cleaned
        } else {
            plain
        };
        Some(Summary {
            least_swing,
            ..better
        })
    }

    /// Whether ringing leads up to `window`, which leaves little beside it, and rest follows.
    fn is_stop_by_friction(&self, window: &Summary) -> bool {
        let after = WindowFit::baseline(self.signal, window.from + self.duration, self.duration);
        let left = after.map_or(0.0, |after| after.misfit());
        let steps = (1..=STARTS_PER_WINDOW as u32).map(|step| f64::from(step) / STARTS_PER_WINDOW);
        let starts =
            steps.map(|share| (window.from - share * self.duration).max(self.signal.times[0]));
        let mut earlier = starts.filter_map(|from| self.fit(from, &Background::default()));
        earlier.any(|it| {
            it.is_ringing()
                && window.misfit < FRICTION_STOP * it.swing
                && left < LEFT_BY_FRICTION * it.swing
        })
    }
}

/// How well a window is fitted.
struct Summary {
    from: f64,
    misfit: f64,
    /// The misfit without any wave.
    swing: f64,
    /// The same with or without the background, whichever is less.
    least_swing: f64,
}

impl Summary {
    fn is_ringing(&self) -> bool {
        self.misfit < FRICTION_MISFIT * self.swing
    }
}

/// The start of the first of `fits` that those after it do not clearly improve on. In `SOON` of a
/// window, free ringing keeps at least the share `kept` of its swing.
fn first_free(mut fits: impl Iterator<Item = Summary>, per_window: f64, kept: f64) -> Option<f64> {
    let (ahead, soon) = (
        per_window.ceil() as usize,
        (SOON * per_window).ceil() as usize,
    );
    let mut later = VecDeque::from_iter(fits.by_ref().take(WINDOWS_AHEAD * ahead));
    loop {
        later.extend(fits.next());
        let first = later.pop_front().filter(|_| later.len() >= soon)?;
        let is_no_better = |other: &Summary| STILL_IMPROVING * other.misfit >= first.misfit;
        let is_close = first.misfit < MODEL_ERROR * first.swing;
        let fits_as_well = |other: &Summary| other.misfit < FRICTION_MISFIT * first.swing;
        let rings_on = |other: &Summary| {
            other.swing >= kept * first.swing && (is_close || is_no_better(other))
        };
        let stays_level = |(place, other): (usize, &Summary)| {
            libm::pow(STILL_IMPROVING, (1 + place / ahead) as f64) * other.misfit >= first.misfit
        };
        let next_window = || later.iter().take(ahead);
        let is_ringing = first.is_ringing() && later.iter().take(soon).all(rings_on);
        if later.iter().enumerate().all(stays_level)
            || is_ringing && (next_window().all(fits_as_well) || next_window().all(is_no_better))
        {
            return Some(first.from);
        }
    }
}
