//! Finds the stretch of a signal that is a free decay.
//!
//! Likely starts are proposed, each is fitted, and the best fit's window then moves out or in to
//! where the signal stops following it.

use std::ops::Range;

use super::fit::{CONVINCING_ENERGY, Fit, Kind, MODEL_ERROR};
use super::model::{Model, regression};
use super::samples::Samples;
use super::{FEWEST_SAMPLES, MOST_MODES, NoMode, Signal};

/// Samples for each trial fit, and for the one that gives the answer.
const TRIAL_BUDGET: usize = 1000;
const FINAL_BUDGET: usize = 20_000;
/// A fit that leaves noise this white ends the search.
const CLEAN: f64 = 0.8;

/// Which ends of the signal the user has chosen as the ends of the decay.
#[derive(Clone, Copy, Default)]
pub struct Pinned {
    pub start: bool,
    pub end: bool,
}

pub fn free_decay(signal: Signal, pinned: Pinned) -> Result<Fit, NoMode> {
    let mut best: Option<Fit> = None;

    let mut tried = Vec::new();
    for window in proposals(signal, pinned) {
        if window.len() < FEWEST_SAMPLES || tried.contains(&window) {
            continue;
        }
        tried.push(window.clone());
        let Some(fit) = fit_afresh(signal, window).filter(Fit::is_acceptable) else {
            continue;
        };
        if best.as_ref().is_none_or(|best| fit.merit() > best.merit()) {
            let is_clean = fit.whiteness() > CLEAN;
            best = Some(fit);
            if is_clean {
                break;
            }
        }
    }
    let mut trial = settle(signal, best.ok_or_else(|| diagnose(signal))?, pinned);
    for _ in 1..MOST_MODES {
        let Some(richer) = with_earlier_mode(signal, &trial) else {
            break;
        };
        trial = settle(signal, richer, pinned);
    }
    if trial.samples.window.len() <= TRIAL_BUDGET {
        return Ok(trial);
    }
    let samples = Samples::pick(signal, trial.samples.window.clone(), FINAL_BUDGET);
    let polished = Fit::grow(signal, samples, &trial.model);
    Ok(polished.filter(Fit::is_acceptable).unwrap_or(trial))
}

fn fit_afresh(signal: Signal, window: Range<usize>) -> Option<Fit> {
    let samples = Samples::pick(signal, window, TRIAL_BUDGET);
    let line = Model::line(&samples);
    Fit::grow(signal, samples, &line)
}

fn diagnose(signal: Signal) -> NoMode {
    if signal.values.iter().all(|&value| value == signal.values[0]) {
        return NoMode::Constant;
    }
    let findings = fit_afresh(signal, 0..signal.len()).map_or(Vec::new(), |fit| fit.findings);
    let strongest = findings
        .iter()
        .max_by(|a, b| a.wave.amplitude().total_cmp(&b.wave.amplitude()));
    match strongest.map(|finding| (finding.kind, 1.0 / finding.wave.period())) {
        Some((Kind::Steady, frequency)) => NoMode::Steady { frequency },
        Some((Kind::Growing, frequency)) => NoMode::Growing { frequency },
        _ => NoMode::Nothing,
    }
}

/// Windows that may lie inside a free decay, the likeliest first.
fn proposals(signal: Signal, pinned: Pinned) -> Box<dyn Iterator<Item = Range<usize>> + '_> {
    let count = signal.len();
    if pinned.start {
        let ends = std::iter::successors(Some(count), move |end| (!pinned.end).then_some(end / 2));
        return Box::new(
            ends.take_while(|&end| end >= FEWEST_SAMPLES)
                .map(|end| 0..end),
        );
    }
    let to_the_end = last_crossings(signal)
        .into_iter()
        .chain([0])
        .map(move |start| start..count);
    let after_jolts = std::iter::successors(Some(1), |lag| Some(lag * 6))
        .take_while(move |lag| 16 * lag < count)
        .map(move |lag| {
            let start = sharpest_bend(signal, lag);
            start..count.min(start + 200 * lag)
        });
    // For a recording that holds several moves, or ends in one.
    let tiles = [2, 4, 8, 16].into_iter().flat_map(move |parts| {
        (0..2 * parts - 1)
            .map(move |half| count * half / (2 * parts)..count * (half + 2) / (2 * parts))
    });
    let windows = to_the_end.chain(after_jolts).chain(tiles);
    Box::new(windows.map(move |window| window.start..if pinned.end { count } else { window.end }))
}

/// Where the signal is for the last time as far from its final line as its peak, half its peak, and
/// so on. After a blow the first is the start; after a move one of the later ones is.
fn last_crossings(signal: Signal) -> Vec<usize> {
    let origin = signal.times[0];
    let points = signal
        .times
        .iter()
        .zip(signal.values)
        .map(|(time, &value)| (time - origin, value));
    let (offset, slope) = regression(points.clone().skip(signal.len() * 3 / 4));
    let distances = points.map(|(elapsed, value)| (value - offset - slope * elapsed).abs());
    let peak = distances.clone().fold(0.0, f64::max);

    let mut levels = (0..20)
        .rev()
        .map(|halvings| peak / f64::from(1 << halvings))
        .peekable();
    let mut crossings = Vec::new();
    for (index, distance) in distances.enumerate().rev() {
        while levels.next_if(|&level| distance >= level).is_some() {
            crossings.push(index);
        }
    }
    crossings.reverse();
    crossings
}

/// The sample after the largest second difference over `lag` samples, which no drift can hide.
fn sharpest_bend(signal: Signal, lag: usize) -> usize {
    let values = signal.values;
    let bend =
        |index: usize| (values[index] - 2.0 * values[index - lag] + values[index - 2 * lag]).abs();
    (2 * lag..values.len())
        .max_by(|&a, &b| bend(a).total_cmp(&bend(b)))
        .unwrap_or(0)
}

/// Moves the window to where the signal follows the fit, and fits again, until it stays.
fn settle(signal: Signal, mut fit: Fit, pinned: Pinned) -> Fit {
    for _ in 0..10 {
        let old = fit.samples.window.clone();
        let Range { start, end } = agreeing_window(signal, &fit, pinned);
        // One end may be right to move and the other not.
        let mut windows = vec![start..end, start..old.end, old.start..end];
        windows.retain(|window| window.len() >= FEWEST_SAMPLES && *window != old);
        windows.dedup();
        let better = windows.into_iter().find_map(|window| {
            let refit = Fit::grow(
                signal,
                Samples::pick(signal, window, TRIAL_BUDGET),
                &fit.model,
            )?;
            // Thinning makes scores scatter, so a slightly lower one is no worse.
            let keeps_up = refit.score() > 0.8 * fit.score();
            (keeps_up && refit.is_acceptable()).then_some(refit)
        });
        let Some(better) = better else { break };
        fit = better;
        let new = &fit.samples.window;
        if new.start == old.start && new.end.abs_diff(old.end) <= old.len() / 10 {
            break;
        }
    }
    fit
}

/// A window stops short where a mode that has died out by then begins to show. This steps over.
fn with_earlier_mode(signal: Signal, fit: &Fit) -> Option<Fit> {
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
        let samples = Samples::pick(signal, start - step..end, TRIAL_BUDGET);
        let earlier = Fit::grow(signal, samples, &fit.model)
            .filter(|earlier| earlier.is_acceptable() && earlier.merit() > 0.5 * fit.merit())?;
        let convincing = earlier
            .modes()
            .filter(|mode| mode.significance > CONVINCING_ENERGY);
        if convincing.count() > fit.modes().count() && earlier.merit() > fit.merit() {
            return Some(earlier);
        }
    }
    None
}

fn agreeing_window(signal: Signal, fit: &Fit, pinned: Pinned) -> Range<usize> {
    let waves = || fit.modes().map(|mode| mode.wave);
    let index_after = |elapsed: f64| {
        signal
            .times
            .partition_point(|&time| time < fit.model.origin + elapsed)
    };
    let period = waves().map(|wave| wave.period()).fold(0.0, f64::max);
    // After seven time constants a thousandth is left.
    let life = waves()
        .map(|wave| 7.0 / wave.decay)
        .fold(6.0 * period, f64::max);
    let anchor = index_after(period.min(fit.samples.duration / 2.0));

    // Positive where a sample lies within twice the noise, plus the model's error, of the fit.
    let agreement = |index: usize| {
        let time = signal.times[index];
        let envelope: f64 = waves()
            .map(|wave| wave.amplitude() * wave.fade(time - fit.model.origin))
            .sum();
        let slack = MODEL_ERROR * envelope;
        let error = signal.values[index] - fit.model.value(time);
        1.0 - error * error / (4.0 * fit.residual + slack * slack)
    };
    let start = if pinned.start {
        0
    } else {
        anchor - reach(anchor, |steps| agreement(anchor - 1 - steps))
    };
    let end = if pinned.end {
        signal.len()
    } else {
        anchor
            + reach(index_after(life) - anchor, |steps| {
                agreement(anchor + steps)
            })
    };
    start..end
}

/// How many of `most` steps to take for the highest sum of agreement. A lone glitch is passed over;
/// a run of disagreement ends the walk.
fn reach(most: usize, agreement: impl Fn(usize) -> f64) -> usize {
    const WORST_SAMPLE: f64 = -4.0;
    const GIVE_UP: f64 = 40.0;
    let (mut sum, mut best_sum, mut best_reach) = (0.0, 0.0, 0);
    for step in 0..most {
        sum += agreement(step).max(WORST_SAMPLE);
        if sum >= best_sum {
            (best_sum, best_reach) = (sum, step + 1);
        } else if sum < best_sum - GIVE_UP {
            break;
        }
    }
    best_reach
}
