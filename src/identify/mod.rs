//! Finds the modes of a frame in a recording of its ring-down.

mod acceptance;
mod by_products;
mod chart;
mod doubt;
mod estimate;
mod evidence;
mod finding;
mod fit;
mod grow;
mod model;
mod proposals;
mod recording;
mod refusal;
mod samples;
mod search;
mod sensor;
mod shift;
mod slips;
mod spectrum;
mod survey;
#[cfg(test)]
mod tests;
mod wave;
mod window;

use std::ops::Range;

pub use acceptance::{ModeRinging, OtherWave, Ringing, ringing_after_last_move};
pub use chart::chart;
pub use doubt::Doubt;
pub use estimate::{Estimate, Suspicion};
pub use recording::{ReadOptions, Recording, TimeUnit};
pub use refusal::NoMode;
pub use sensor::Measured;

use self::by_products::is_drift;
use self::finding::Kind;
use self::fit::Fit;
use self::model::Model;
use self::spectrum::Swing;
use self::wave::Wave;
use self::window::Stretch;
use crate::config::WIDEST_TOLERANCE;

const MOST_MODES: usize = 4;
const FEWEST_SAMPLES: usize = 16;
/// Unless a count is asked for, a mode needs this share of the strongest one's amplitude.
const WEAKEST_MODE: f64 = 0.03;

/// Values at times in seconds that never fall.
#[derive(Clone, Copy)]
pub struct Signal<'a> {
    times: &'a [f64],
    values: &'a [f64],
    /// The smallest step of the values: one count, if they are counted.
    quantum: f64,
    /// The time and value of each sample that is missing because it left the sensor's range.
    clipped: &'a [(f64, f64)],
}

impl Signal<'_> {
    fn len(&self) -> usize {
        self.times.len()
    }

    fn duration(&self) -> f64 {
        self.times[self.len() - 1] - self.times[0]
    }

    /// Of the first sample that is not before `time`.
    fn index_at(&self, time: f64) -> usize {
        self.times.partition_point(|&other| other < time)
    }

    fn within(self, window: Range<usize>) -> Self {
        Self {
            times: &self.times[window.clone()],
            values: &self.values[window],
            ..self
        }
    }

    /// The starts of windows of `duration`, about `spacing` apart, from the first to the last that
    /// fits. None lies in a gap of the recording.
    fn window_starts(&self, duration: f64, spacing: f64) -> Vec<f64> {
        let latest = (self.times[self.len() - 1] - duration).max(self.times[0]);
        let mut starts: Vec<f64> = Vec::new();
        for &time in &self.times[..self.index_at(latest)] {
            if starts.last().is_none_or(|last| time >= last + spacing) {
                starts.push(time);
            }
        }
        starts.push(latest);
        starts
    }

    /// The values less `waves`, which have their amplitudes at the time `origin`.
    fn values_without(&self, waves: &[Wave], origin: f64) -> Vec<f64> {
        let rest = |(time, value): (&f64, &f64)| {
            value
                - waves
                    .iter()
                    .map(|wave| wave.value(time - origin))
                    .sum::<f64>()
        };
        self.times.iter().zip(self.values).map(rest).collect()
    }

    fn swing(&self, from: f64, duration: f64, omega: f64) -> Swing {
        let window = self.index_at(from)..self.index_at(from + duration);
        Swing::of(self.times, window, omega, |index| self.values[index])
    }
}

/// What the user has settled. What is `None` is found from the data.
#[derive(Clone, Copy, Debug, Default)]
pub struct Request {
    pub modes: Option<usize>,
    pub from: Option<f64>,
    pub to: Option<f64>,
}

impl Request {
    /// The samples from `from` to `to`.
    fn window_in(self, signal: Signal) -> Range<usize> {
        let up_to = |to| signal.times.partition_point(|&time| time <= to);
        let start = self.from.map_or(0, |from| signal.index_at(from));
        start..self.to.map_or(signal.len(), up_to).max(start)
    }
}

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
    model: Model,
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
