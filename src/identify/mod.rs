//! Finds the modes of a frame in a recording of its ring-down.

mod chart;
mod fit;
mod model;
mod recording;
mod samples;
mod search;
mod spectrum;

use std::f64::consts::TAU;

pub use chart::chart;
pub use recording::{ReadOptions, Recording, TimeUnit};

use self::fit::{Finding, Kind};
use self::model::Model;
use self::search::Pinned;

const MOST_MODES: usize = 4;
const FEWEST_SAMPLES: usize = 16;
/// Unless a count is asked for, a mode needs this share of the strongest one's amplitude.
const WEAKEST_MODE: f64 = 0.03;
/// A sensor or spring that is not quite linear adds multiples of a frequency, below this share.
const STRONGEST_HARMONIC: f64 = 0.08;

/// Values at times in seconds that never fall.
#[derive(Clone, Copy)]
pub struct Signal<'a> {
    pub times: &'a [f64],
    pub values: &'a [f64],
}

impl Signal<'_> {
    fn len(&self) -> usize {
        self.times.len()
    }
}

/// What the user has settled. What is `None` is found from the data.
#[derive(Clone, Copy, Debug, Default)]
pub struct Request {
    pub modes: Option<usize>,
    pub from: Option<f64>,
    pub to: Option<f64>,
}

/// A mode as measured. Uncertainties are standard deviations.
#[derive(Clone, Copy, Debug, serde::Serialize)]
pub struct Estimate {
    /// The damped frequency in Hz.
    pub frequency: f64,
    pub damping_ratio: f64,
    /// At the start of the fitted stretch, in the signal's unit.
    pub amplitude: f64,
    pub frequency_uncertainty: f64,
    pub damping_ratio_uncertainty: f64,
}

#[derive(Debug, serde::Serialize)]
pub struct Identification {
    /// By rising frequency.
    pub modes: Vec<Estimate>,
    /// Decaying waves in the fit that are too weak to count, or beyond the count asked for.
    pub left_out: Vec<Estimate>,
    /// The frequencies of strong tones in the fit that do not decay.
    pub steady_tones: Vec<f64>,
    /// The fitted stretch, on the recording's time axis.
    pub from: f64,
    pub to: f64,
    pub residual_rms: f64,
    /// The ringing's share of the mean square that ringing and residual have together.
    pub explained: f64,
    #[serde(skip)]
    model: Model,
}

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum NoMode {
    #[error(
        "no clear mode: there are {count} samples to fit, and at least {FEWEST_SAMPLES} are needed"
    )]
    TooShort { count: usize },
    #[error("no clear mode: the signal never changes; check the sensor and the choice of column")]
    Constant,
    #[error(
        "no clear mode: the oscillation at {frequency:.3} Hz does not measurably decay; \
         record for longer, with nothing driving the frame"
    )]
    Steady { frequency: f64 },
    #[error(
        "no clear mode: the oscillation at {frequency:.3} Hz grows; record the frame after the excitation has ended"
    )]
    Growing { frequency: f64 },
    #[error(
        "no clear mode: no stretch is a decaying oscillation that stands clear of the noise; record at \
         least three periods of free ringing, or mark them with --from and --to"
    )]
    Nothing,
    #[error("{wanted} modes were asked for, but the clear ones are only {} ({}); lower --modes or leave it out", .found.len(), hertz(.found))]
    TooFew { wanted: usize, found: Vec<f64> },
}

fn hertz(frequencies: &[f64]) -> String {
    let texts: Vec<_> = frequencies
        .iter()
        .map(|frequency| format!("{frequency:.3} Hz"))
        .collect();
    texts.join(", ")
}

pub fn identify(signal: Signal, request: Request) -> Result<Identification, NoMode> {
    let before = |from| signal.times.partition_point(|&time| time < from);
    let up_to = |to| signal.times.partition_point(|&time| time <= to);
    let start = request.from.map_or(0, before);
    let end = request.to.map_or(signal.len(), up_to).max(start);
    if end - start < FEWEST_SAMPLES {
        return Err(NoMode::TooShort { count: end - start });
    }
    let signal = Signal {
        times: &signal.times[start..end],
        values: &signal.values[start..end],
    };
    let pinned = Pinned {
        start: request.from.is_some(),
        end: request.to.is_some(),
    };
    let fit = search::free_decay(signal, pinned)?;

    let mut findings: Vec<_> = fit.modes().collect();
    let energy = |finding: &Finding| finding.wave.energy(fit.samples.duration);
    findings.sort_by(|a, b| energy(b).total_cmp(&energy(a)));
    let (modes, left_out) = choose(findings.into_iter().map(Estimate::from), request.modes);
    if let Some(wanted) = request.modes.filter(|&wanted| modes.len() < wanted) {
        let found = modes.iter().map(|mode| mode.frequency).collect();
        return Err(NoMode::TooFew { wanted, found });
    }
    let strongest = modes.iter().map(|mode| mode.amplitude).fold(0.0, f64::max);
    let tones = fit.findings.iter().filter(|finding| {
        finding.kind != Kind::Mode && finding.wave.amplitude() > WEAKEST_MODE * strongest
    });
    Ok(Identification {
        modes,
        left_out,
        steady_tones: tones.map(|tone| tone.wave.omega / TAU).collect(),
        from: fit.samples.origin,
        to: signal.times[fit.samples.window.end - 1],
        residual_rms: fit.residual.sqrt(),
        explained: fit.ringing / (fit.ringing + fit.residual),
        model: fit.model,
    })
}

/// Splits estimates, the strongest first, into those that count and the rest, each by frequency.
fn choose(
    estimates: impl Iterator<Item = Estimate>,
    wanted: Option<usize>,
) -> (Vec<Estimate>, Vec<Estimate>) {
    let (mut modes, mut left_out) = (Vec::<Estimate>::new(), Vec::new());
    for estimate in estimates {
        let is_minor = modes.iter().any(|mode| estimate.is_minor_beside(mode));
        if modes.len() < wanted.unwrap_or(MOST_MODES) && (wanted.is_some() || !is_minor) {
            modes.push(estimate);
        } else {
            left_out.push(estimate);
        }
    }
    for list in [&mut modes, &mut left_out] {
        list.sort_by(|a, b| a.frequency.total_cmp(&b.frequency));
    }
    (modes, left_out)
}

impl Estimate {
    fn is_minor_beside(&self, stronger: &Self) -> bool {
        let multiple = self.frequency / stronger.frequency;
        let is_harmonic = multiple < 5.5 && (multiple / multiple.round() - 1.0).abs() < 0.01;
        let share = if is_harmonic {
            STRONGEST_HARMONIC
        } else {
            WEAKEST_MODE
        };
        self.amplitude < share * stronger.amplitude
    }
}

impl From<&Finding> for Estimate {
    fn from(finding: &Finding) -> Self {
        let wave = finding.wave;
        let ratio = wave.damping_ratio();
        let relative = libm::hypot(
            finding.decay_deviation / wave.decay,
            finding.omega_deviation / wave.omega,
        );
        Self {
            frequency: wave.omega / TAU,
            damping_ratio: ratio,
            amplitude: wave.amplitude(),
            frequency_uncertainty: finding.omega_deviation / TAU,
            damping_ratio_uncertainty: ratio * (1.0 - ratio * ratio) * relative,
        }
    }
}

#[cfg(test)]
mod tests;
