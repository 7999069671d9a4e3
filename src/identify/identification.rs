//! From a signal to its modes.

use std::ops::Range;

use super::by_products::is_drift;
use super::doubt::Doubt;
use super::estimate::{self, Estimate};
use super::finding::{Kind, WEAKEST_MODE};
use super::fit::Fit;
use super::model::Model;
use super::refusal::NoMode;
use super::search;
use super::signal::{FEWEST_SAMPLES, Request, Signal};
use super::window::Stretch;
use crate::config::WIDEST_TOLERANCE;

#[derive(Debug, serde::Serialize)]
pub struct Identification {
    /// By rising frequency.
    pub modes: Vec<Estimate>,
    /// Decaying waves in the fit that are no modes, too weak to count, or beyond the count asked for.
    pub left_out: Vec<Estimate>,
    /// The frequencies of strong tones in the fit that do not decay.
    pub steady_tones: Vec<f64>,
    /// The strongest decay, on the recording's time axis.
    pub from: f64,
    pub to: f64,
    pub residual_rms: f64,
    /// The ringing's share of the mean square that ringing and residual have together.
    pub explained: f64,
    /// All of them, in the order of time.
    pub decays: Vec<Decay>,
    /// The least that covers every mode's spread, in whole per cent, as far as a machine file
    /// takes it.
    pub frequency_tolerance: f64,
    /// Why the modes should not be relied on.
    pub doubt: Option<Doubt>,
}

#[derive(Debug, serde::Serialize)]
pub struct Decay {
    pub from: f64,
    pub to: f64,
    #[serde(skip)]
    pub(super) model: Model,
}

pub fn identify(signal: Signal, request: Request) -> Result<Identification, NoMode> {
    let Range { start, end } = request.window_in(signal);
    if end - start < FEWEST_SAMPLES {
        return Err(NoMode::TooShort { count: end - start });
    }
    let stretch = Stretch {
        signal: signal.within(start..end),
        is_start_pinned: request.from.is_some(),
        is_end_pinned: request.to.is_some(),
    };
    let (fits, doubt) = if stretch.is_start_pinned || stretch.is_end_pinned {
        let fit = search::chosen_decay(stretch)?.placed_in(signal);
        let is_free = search::lies_in_a_free_decay(signal, &fit);
        (vec![fit], (!is_free).then_some(Doubt::MayBeDriven))
    } else {
        match search::free_decays(signal) {
            Ok(fits) => (fits, None),
            Err(reason @ (NoMode::Nothing | NoMode::Noise)) => {
                let fit = search::faint_decay(signal).ok_or(reason)?;
                (vec![fit], Some(Doubt::Faint))
            }
            Err(reason) => return Err(reason),
        }
    };

    let (modes, left_out) = estimate::estimates(signal, &fits, request.modes);
    if let Some(wanted) = request.modes.filter(|&wanted| modes.len() < wanted) {
        let found = modes.iter().map(|mode| mode.frequency).collect();
        return Err(NoMode::TooFew { wanted, found });
    }
    let fit = &fits[0];
    let strongest = modes.iter().map(|mode| mode.amplitude).fold(0.0, f64::max);
    let tones = fit.findings.iter().filter(|finding| {
        finding.kind != Kind::Mode
            && finding.wave.amplitude() > WEAKEST_MODE * strongest
            && !is_drift(finding, fit)
    });
    let spreads = modes.iter().map(Estimate::frequency_spread);
    let tolerance = (100.0 * spreads.fold(0.0, f64::max)).ceil() / 100.0;
    let doubt = doubt
        .or((tolerance > WIDEST_TOLERANCE).then_some(Doubt::WideSpread))
        .or_else(|| Doubt::about(signal, fit, &modes, &left_out));
    Ok(Identification {
        frequency_tolerance: tolerance.min(WIDEST_TOLERANCE),
        modes,
        left_out,
        steady_tones: tones.map(|tone| 1.0 / tone.wave.period()).collect(),
        from: fit.from(),
        to: signal.times[fit.samples.window.end - 1],
        residual_rms: fit.residual.sqrt(),
        explained: fit.ringing / (fit.ringing + fit.residual),
        decays: decays(signal, &fits),
        doubt,
    })
}

fn decays(signal: Signal, fits: &[Fit]) -> Vec<Decay> {
    let decay = |fit: &Fit| Decay {
        from: fit.from(),
        to: signal.times[fit.samples.window.end - 1],
        model: fit.model.clone(),
    };
    let mut decays: Vec<_> = fits.iter().map(decay).collect();
    decays.sort_by(|a, b| a.from.total_cmp(&b.from));
    decays
}
