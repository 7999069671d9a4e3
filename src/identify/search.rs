//! Finds the stretches of a signal that are free decays.
//!
//! Likely windows are fitted in turn, and the best is widened to its whole decay. That shows what
//! to look for in the rest of the signal.

use std::ops::Range;

use super::evidence::{FADED, FEWEST_PERIODS, are_free_decays, ends_freely};
use super::finding::{CERTAIN_ENERGY, Finding, Kind, WIDEST_SPREAD};
use super::fit::Fit;
use super::proposals;
use super::refusal::NoMode;
use super::shift::{shows, whole_decay};
use super::signal::Signal;
use super::survey::Survey;
use super::window::{Stretch, TRIAL_BUDGET};

/// Samples for the fits that give the answer, all together.
const FINAL_BUDGET: usize = 20_000;
/// A fit that leaves noise this white is followed up at once.
const CLEAN: f64 = 0.8;
/// How many fits are followed up before the signal is given up.
const MOST_LEADS: usize = 4;
const MOST_DECAYS: usize = 24;
/// How many places may prove to hold no further decay.
const MOST_MISSES: usize = 8;

/// The free decays, the best to judge by first. There is at least one.
pub fn free_decays(signal: Signal) -> Result<Vec<Fit>, NoMode> {
    let stretch = Stretch::free(signal);
    let survey = Survey::of(signal);
    let mut windows = proposals::anywhere(signal);
    let (mut tried, mut leads) = (Vec::new(), Vec::new());
    for _ in 0..MOST_LEADS {
        let untried = windows.by_ref().filter(|window| is_new(window, &mut tried));
        let fits = untried
            .filter(|window| !survey.glides_through(window))
            .filter_map(|window| stretch.trial(window, None));
        let Some(lead) = best_lead(fits, &mut leads) else {
            break;
        };
        let first = whole_decay(stretch, lead);
        leads.retain(|lead| {
            !(first.from()..first.to()).contains(&(lead.from().midpoint(lead.to())))
        });
        if let Some(decays) = confirmed(signal, &survey, first) {
            let budget = FINAL_BUDGET / decays.len();
            let polished = |fit| polished(signal, fit, budget);
            return Ok(decays.into_iter().map(polished).collect());
        }
    }
    Err(survey.reason())
}

/// For a recording without a clear decay: the ringing after a move that is followed by rest, if
/// another window shows it again. It must leave plain noise, which a random walk does not.
pub fn faint_decay(signal: Signal) -> Option<Fit> {
    let mut fits = Vec::from_iter(proposals::after_a_move(signal).filter_map(|window| {
        Fit::new(signal, window, TRIAL_BUDGET, None)
            .filter(|fit| fit.findings[0].kind == Kind::Mode && fit.whiteness() > CLEAN)
    }));
    fits.sort_by(|a, b| b.main().significance.total_cmp(&a.main().significance));
    let best = fits.iter().position(|fit| {
        let is_shifted =
            |other: &&Fit| (other.from() - fit.from()).abs() > fit.main().wave.period() / 4.0;
        fits.iter()
            .filter(is_shifted)
            .any(|other| shows(other, fit.main().wave.omega()))
    })?;
    Some(fits.swap_remove(best))
}

/// The decay in a stretch whose start or end the user has chosen.
pub fn chosen_decay(stretch: Stretch) -> Result<Fit, NoMode> {
    let (signal, count) = (stretch.signal, stretch.signal.len());
    let windows: Vec<_> = match (stretch.is_start_pinned, stretch.is_end_pinned) {
        (true, true) => vec![0..count; 1],
        (true, false) => proposals::halves(0..count).collect(),
        (false, _) => proposals::anywhere(signal)
            .map(|window| window.start..count)
            .collect(),
    };
    let survey = Survey::of(signal);
    let mut tried = Vec::new();
    let fits = windows
        .into_iter()
        .filter(|window| is_new(window, &mut tried) && !survey.glides_through(window))
        .filter_map(|window| stretch.trial(window, None));
    let lead = best_lead(fits, &mut Vec::new()).ok_or_else(|| survey.reason())?;
    Ok(polished(signal, whole_decay(stretch, lead), FINAL_BUDGET))
}

/// Whether the search, had it started from `fit`, would have found a free decay that has begun
/// by then.
pub fn lies_in_a_free_decay(signal: Signal, fit: &Fit) -> bool {
    let stretch = Stretch::free(signal);
    let lead = stretch.trial(fit.samples.window.clone(), Some(&fit.model));
    lead.map(|lead| whole_decay(stretch, lead))
        .filter(|decay| decay.from() < fit.from() + decay.main().wave.period() / 2.0)
        .and_then(|decay| confirmed(signal, &Survey::of(signal), decay))
        .is_some()
}

/// `first` and the decays like it, if they are free ones.
fn confirmed(signal: Signal, survey: &Survey, first: Fit) -> Option<Vec<Fit>> {
    let is_free = ends_freely(signal, &first)
        && !survey.glides_through(&first.samples.window)
        // A sweep leaves a mode ringing as it passes, but goes on beside it.
        && (!survey.has_glide() || first.is_plain() && first.whiteness() > 0.5)
        && (first.is_plain() || are_free_decays(signal, std::slice::from_ref(&first)));
    is_free
        .then(|| with_further_decays(signal, first))
        .filter(|decays| are_free_decays(signal, decays))
}

fn is_new(window: &Range<usize>, tried: &mut Vec<Range<usize>>) -> bool {
    let is_new = !tried.contains(window);
    tried.push(window.clone());
    is_new
}

/// Takes `fits` into `leads` until one leaves no doubt, or else takes the best out.
fn best_lead(fits: impl Iterator<Item = Fit>, leads: &mut Vec<Fit>) -> Option<Fit> {
    for fit in fits {
        let main = fit.main();
        let is_whole = fit.left() < FADED
            && main.significance > CERTAIN_ENERGY * fit.complexity()
            && fit.is_plain();
        let is_best = leads.iter().all(|lead| lead.merit() < fit.merit());
        if is_whole || is_best && fit.whiteness() > CLEAN {
            return Some(fit);
        }
        leads.push(fit);
    }
    leads.sort_by(|a, b| a.merit().total_cmp(&b.merit()));
    leads.pop()
}

fn with_further_decays(signal: Signal, first: Fit) -> Vec<Fit> {
    let (wave, length) = (
        first.main().wave,
        first.life().min(2.0 * first.samples.duration),
    );
    let mut decays = vec![first];
    let mut misses: Vec<f64> = Vec::new();
    for time in proposals::times_like(signal, &wave) {
        if decays.len() == MOST_DECAYS || misses.len() == MOST_MISSES + decays.len() {
            break;
        }
        let is_taken =
            |decay: &Fit| (decay.from() - 1.5 * wave.period()..decay.to()).contains(&time);
        let is_tried = |miss: &f64| (miss - time).abs() < (2.0 * wave.period()).max(length / 4.0);
        if decays.iter().any(is_taken) || misses.iter().any(is_tried) {
            continue;
        }
        // The gap between the decays on either side.
        let windows = || decays.iter().map(|decay| &decay.samples.window);
        let start = signal.index_at(time);
        let before = windows()
            .map(|window| window.end)
            .filter(|&end| end <= start);
        let after = windows()
            .map(|window| window.start)
            .filter(|&next| next > start);
        let gap = before.max().unwrap_or(0)..after.min().unwrap_or(signal.len());

        let stretch = Stretch::free(signal.within(gap));
        let index = |time| stretch.signal.index_at(time);
        let shortest = index(time)..index(time + 2.0 * wave.period());
        let is_like = |fit: &Fit| resembles(fit, &decays[0]);
        let fits = proposals::halves(index(time)..index(time + length))
            .take_while(|window| window.len() > shortest.len())
            .chain([shortest.clone()])
            .filter_map(|window| stretch.trial(window, None))
            .filter(is_like);
        let found = best_lead(fits, &mut Vec::new()).map(|lead| whole_decay(stretch, lead));
        match found.filter(|fit| is_like(fit) && ends_freely(signal, fit)) {
            Some(fit) => decays.push(fit.placed_in(signal)),
            None => misses.push(time),
        }
    }
    // The frame also rings freely between two corners of a move, but briefly, and not to the end.
    let rank = |fit: &Fit| (fit.periods() > FEWEST_PERIODS, fit.left() < FADED);
    decays.sort_by(|a, b| {
        rank(b)
            .cmp(&rank(a))
            .then(b.main().energy.total_cmp(&a.main().energy))
    });
    // Beside a decay of good length, such a brief one only adds error.
    if decays[0].periods() > 2.0 * FEWEST_PERIODS {
        decays.retain(|fit| fit.periods() > FEWEST_PERIODS);
    }
    decays
}

/// Whether `fit` shows the main mode of `first` again, and about as well.
fn resembles(fit: &Fit, first: &Fit) -> bool {
    let wave = first.main().wave;
    let is_same = |mode: &Finding| {
        (mode.wave.omega() / wave.omega() - 1.0).abs() < WIDEST_SPREAD
            && (0.25..4.0).contains(&(mode.wave.decay() / wave.decay()))
    };
    fit.modes().any(is_same)
        && (fit.is_plain() || !first.is_plain() && fit.complexity() <= first.complexity())
        && (fit.whiteness() > 0.5 * first.whiteness() || fit.misfit() < 0.003 * fit.ringing)
}

/// Fitted again on more samples.
fn polished(signal: Signal, fit: Fit, budget: usize) -> Fit {
    if fit.samples.window.len().min(budget) <= fit.samples.len() {
        return fit;
    }
    Fit::new(signal, fit.samples.window.clone(), budget, Some(&fit.model))
        .filter(Fit::is_acceptable)
        .unwrap_or(fit)
}
