//! Explains a stretch of a signal step by step: each adds a wave, bends one or bends the baseline.

use std::f64::consts::TAU;
use std::ops::Range;

use super::finding::{
    CLEAR_ENERGY, CONVINCING_ENERGY, Finding, Kind, MOST_MODES, are_resolved, is_slow, judge,
};
use super::model::Model;
use super::samples::{Samples, sum_of_squares};
use super::signal::Signal;
use super::spectrum::{noise_near, project, strongest_wave};
use super::wave::Wave;

/// Four modes, and room for mains hum and harmonics.
const MOST_WAVES: usize = 8;
const MOST_BASELINE_TERMS: usize = 6;
/// A doubtful wave with less than this share of the strongest one's energy is left to the residual.
const NEGLIGIBLE_ENERGY: f64 = 0.02;
/// Of the strongest one's amplitude. No real signal is that pure.
const FAINTEST_WAVE: f64 = 0.002;
/// The share of a wave's amplitude by which a bend may miss a mode that is far from linear.
const BEND_ERROR: f64 = 0.05;
/// Until the last strong mode is in, the others may look doubtful, so look this much further.
const MOST_IDLE_STEPS: usize = 3;

/// The richest model, from `model` on, whose every wave is a finding.
pub fn grow(signal: Signal, samples: &Samples, model: &Model) -> Option<(Model, Vec<Finding>)> {
    let mut next = Some(model.moved_to(samples).fitted_to(samples));
    let mut sound: Vec<Model> = Vec::new();
    let mut idle_steps = 0;
    while let Some(model) = next {
        let findings = judge(&model, samples);
        let known = sound.last().map_or(0, Model::parameter_count);
        let kept = without_doubtful(&model, &findings, samples);
        let count = kept.as_ref().map_or(0, Model::parameter_count);
        sound.extend(kept.filter(|_| count >= known));
        idle_steps = if count > known || model.waves.is_empty() {
            0
        } else {
            idle_steps + 1
        };
        let is_futile = is_crowded(&model) || is_driven(&model, &findings, samples);
        next = (idle_steps < MOST_IDLE_STEPS && !is_futile)
            .then(|| enrich(signal, samples, &model))
            .flatten();
    }
    sound.into_iter().rev().find_map(|model| {
        let model = without_needless_bends(model.fitted_to(samples), samples);
        let findings = judge(&model, samples).into_iter().collect::<Option<_>>()?;
        Some((model, findings))
    })
}

/// Whether the model has had its chance to find a mode, and has found something else.
fn is_driven(model: &Model, findings: &[Option<Finding>], samples: &Samples) -> bool {
    let strongest = model.waves.iter().map(Wave::amplitude).fold(0.0, f64::max);
    let is_strong = |finding: &&Finding| finding.wave.amplitude() > 0.15 * strongest;
    let has = |kind| {
        findings
            .iter()
            .flatten()
            .filter(is_strong)
            .any(|finding| finding.kind == kind)
    };
    let explains_all = || model.squares(samples) < 0.01 * Model::line(samples).squares(samples);
    !has(Kind::Mode) && (model.waves.len() >= MOST_MODES || has(Kind::Gliding) && explains_all())
}

/// Whether so many parts lie around the strongest wave that they could draw any narrow-band signal.
fn is_crowded(model: &Model) -> bool {
    let waves = model.waves.iter();
    let strongest = waves.max_by(|a, b| a.amplitude().total_cmp(&b.amplitude()));
    strongest.is_some_and(|centre| {
        let near = model.waves.iter().filter(|wave| centre.is_near(wave));
        near.map(Wave::parameter_count).sum::<usize>() >= 8
    })
}

/// `None` if a doubtful wave is too strong to leave out, or no wave is nearly convincing.
fn without_doubtful(
    model: &Model,
    findings: &[Option<Finding>],
    samples: &Samples,
) -> Option<Model> {
    let clear = || findings.iter().flatten();
    clear().find(|finding| finding.significance > CONVINCING_ENERGY / 2.0)?;
    let strongest = clear().map(|finding| finding.energy).fold(0.0, f64::max);
    let is_harmless = |(wave, finding): (&Wave, &Option<Finding>)| {
        finding.is_some() || wave.energy(samples.duration) < NEGLIGIBLE_ENERGY * strongest
    };
    let is_sound = model.waves.iter().zip(findings).all(is_harmless);
    is_sound.then(|| Model {
        waves: clear().map(|finding| finding.wave).collect(),
        ..model.clone()
    })
}

/// A bend may have followed noise, or have stood in for a second mode.
fn without_needless_bends(mut model: Model, samples: &Samples) -> Model {
    for index in 0..model.waves.len() {
        let wave = model.waves[index];
        if wave.bend.is_none() {
            continue;
        }
        let mut simpler = model.clone();
        simpler.waves[index] = wave.straightened();
        simpler = simpler.fitted_to(samples);
        if !does_better(&model, index, simpler.squares(samples), samples) {
            model = simpler;
        } else if let Some(pair) = split(&model, index, samples) {
            model = pair;
        }
    }
    model
}

/// With two modes in place of the bent wave at `index`, if they fit better. A search for the
/// second alone can miss it while the first stands between the two.
fn split(model: &Model, index: usize, samples: &Samples) -> Option<Model> {
    let wave = model.waves[index];
    let half_gap = wave.decay().max(1.0 / samples.duration);
    let half = |side: f64| Wave {
        start: wave.start / 2.0,
        ..Wave::unit(wave.omega() + side * half_gap, wave.decay())
    };
    let mut pair = model.clone();
    pair.waves[index] = half(-1.0);
    pair.waves.push(half(1.0));
    pair = pair.fitted_to(samples).fitted_to(samples);
    let is_better = is_apart(&pair, model, index, samples)
        && does_better(&pair, index, model.squares(samples), samples)
        && judge(&pair, samples).iter().all(Option::is_some);
    is_better.then_some(pair)
}

/// The model with one more part, if that explains enough.
fn enrich(signal: Signal, samples: &Samples, model: &Model) -> Option<Model> {
    if samples.len() < 2 * (model.parameter_count() + 4) || model.waves.len() == MOST_WAVES {
        return None;
    }
    let residuals = model.residuals(samples);
    let before = sum_of_squares(&residuals);
    let strongest = model.waves.iter().map(Wave::amplitude).fold(0.0, f64::max);
    let mut ignored = Vec::new();
    while ignored.len() <= model.waves.len() {
        let (guess, energy) = strongest_wave(signal, samples, model, &residuals, &ignored)?;
        if energy <= worthwhile(model, samples, before - energy)
            || guess.amplitude() < FAINTEST_WAVE * strongest
        {
            return None;
        }
        let mut richer = with_wave(samples, model, guess);
        let added = richer.waves.get(model.waves.len()).copied();
        let beside = |wave: &Wave| neighbour(model, wave, samples);
        if let Some(index) = beside(&guess).or_else(|| beside(&added?)) {
            let wave = &model.waves[index];
            if wave.bend.is_none() {
                richer = pair_or_bend(signal, samples, model, index, richer);
            } else if added.is_some() {
                let Some(earned) = beside_bend(samples, model, index, richer) else {
                    ignored.push(band(wave, &guess, samples));
                    continue;
                };
                richer = earned;
            }
        }
        let after = richer.squares(samples);
        return (before - after > worthwhile(&richer, samples, after)).then_some(richer);
    }
    None
}

/// By how much a further part must lower the sum of `squares`. It need not be clear yet.
fn worthwhile(model: &Model, samples: &Samples, squares: f64) -> f64 {
    CLEAR_ENERGY / 4.0 * model.variance(samples, squares)
}

/// Where a guess may be what `wave` has left over, and no wave of its own.
fn band(wave: &Wave, guess: &Wave, samples: &Samples) -> Range<f64> {
    let width = 3.0 * wave.decay().abs() + guess.decay() + TAU / samples.duration;
    let width = width.max(0.3 * wave.omega()).min(0.7 * wave.omega());
    wave.omega() - width..wave.omega() + width
}

/// The strongest wave that may have left `guess` over.
fn neighbour(model: &Model, guess: &Wave, samples: &Samples) -> Option<usize> {
    let energy = |index: &usize| model.waves[*index].energy(samples.duration);
    (0..model.waves.len())
        .filter(|&index| band(&model.waves[index], guess, samples).contains(&guess.omega()))
        .max_by(|a, b| energy(a).total_cmp(&energy(b)))
}

/// With `guess`, or with a more flexible baseline if it is that which the guess stands for.
fn with_wave(samples: &Samples, model: &Model, guess: Wave) -> Model {
    let mut richer = model.clone();
    richer.waves.push(guess);
    richer = richer.fitted_to(samples);
    let has_slow_wave = richer
        .waves
        .iter()
        .any(|wave| is_slow(wave, &richer, samples));
    if has_slow_wave && model.baseline.len() < MOST_BASELINE_TERMS {
        richer = model.clone();
        richer.baseline.extend([0.0; 2]);
        richer = richer.fitted_to(samples);
    }
    richer
}

/// Whether what `richer` has beyond the waves of `model` is apart from its wave at `index`.
fn is_apart(richer: &Model, model: &Model, index: usize, samples: &Samples) -> bool {
    let added = &richer.waves[model.waves.len()..];
    added
        .iter()
        .all(|wave| are_resolved(wave, &richer.waves[index], samples))
}

/// Whether `model` leaves clearly less than `squares`, given the noise around its wave at `index`.
fn does_better(model: &Model, index: usize, squares: f64, samples: &Samples) -> bool {
    let residuals = model.residuals(samples);
    let own = sum_of_squares(&residuals);
    let noise = noise_near(&model.waves[index], samples, &residuals);
    let variance = model.variance(samples, own);
    // Noise that gathers around a wave is the model's own error, which any further part lowers.
    let is_in_a_pair = model.waves[index].bend.is_none() && noise > 3.0 * variance;
    let margin = if is_in_a_pair { 2.0 } else { 0.5 };
    squares - own > margin * CLEAR_ENERGY * noise.max(variance)
}

/// What is left beside a wave is either a second mode or that wave's own bend. Both cost four
/// parameters, and the second mode has to fit better.
fn pair_or_bend(
    signal: Signal,
    samples: &Samples,
    model: &Model,
    index: usize,
    pair: Model,
) -> Model {
    let bent = with_bend(signal, samples, model, index);
    let [before, paired, after] = [model, &pair, &bent].map(|model| model.squares(samples));
    let is_pair = before - after < 0.3 * (before - paired)
        || is_apart(&pair, model, index, samples) && does_better(&pair, index, after, samples);
    if is_pair { pair } else { bent }
}

/// A bend only comes close to what friction does, and the rest must not pass for a mode. So a
/// wave beside it has to do better without the bend, or else to explain much more.
fn beside_bend(samples: &Samples, model: &Model, index: usize, both: Model) -> Option<Model> {
    let before = model.squares(samples);
    let mut instead = both.clone();
    instead.waves[index] = both.waves[index].straightened();
    instead = instead.fitted_to(samples);
    if is_apart(&instead, model, index, samples) && does_better(&instead, index, before, samples) {
        return Some(instead);
    }
    let own = samples
        .elapsed
        .iter()
        .map(|&at| model.waves[index].value(at));
    let bend_error = BEND_ERROR * BEND_ERROR * sum_of_squares(&Vec::from_iter(own));
    let explains_much = both.squares(samples) < before - bend_error;
    (explains_much && is_apart(&both, model, index, samples)).then_some(both)
}

fn with_bend(signal: Signal, samples: &Samples, model: &Model, index: usize) -> Model {
    let mut bent = model.clone();
    bent.waves[index] = model.waves[index].rebent(samples.duration);
    let direct = bent.clone().fitted_to(samples);
    let Some(followed) = followed(signal, samples, model, index) else {
        return direct;
    };
    bent.waves[index] = followed;
    bent = bent.fitted_to(samples);
    if bent.squares(samples) < direct.squares(samples) {
        bent
    } else {
        direct
    }
}

/// Over many periods a bend can add whole turns of phase, which no fit finds in one go. This
/// follows the wave from its start, over ever longer stretches.
fn followed(signal: Signal, samples: &Samples, model: &Model, index: usize) -> Option<Wave> {
    const FIRST_PERIODS: f64 = 5.0;
    let mut rest = model.clone();
    let mut wave = rest.waves.remove(index);
    let life = wave.time_to(0.05, samples.duration).min(samples.duration);
    let mut span = (FIRST_PERIODS * wave.period()).max(life / 16.0);
    if 3.0 * span > life {
        return None;
    }
    let mut is_first = true;
    while span < life {
        let window = samples.window.start..signal.index_at(samples.origin + span);
        let mut part = Samples::pick(signal, window, 300);
        part.values = rest.residuals(&part);
        let mut alone = Model::line(&part);
        wave = if is_first {
            project(wave, &part.elapsed, &part.values).0
        } else {
            wave.rebent(part.duration)
        };
        alone.waves.push(wave);
        wave = alone.fitted_to(&part).waves[0];
        (span, is_first) = (1.7 * span, false);
    }
    Some(wave.rebent(samples.duration))
}
