//! The test of acceptance: how strongly known modes ring after the last move of a recording.
//!
//! Unlike the search for modes, this needs no decay. Where it cannot tell, it errs towards an
//! earlier end of the move and a larger amplitude, because a false pass is the worst fault.

mod amplitude;
mod blind_spots;
mod last_move;
mod window_fit;

use super::finding::{HIGHEST_FREQUENCY, extremes};
use super::samples::quantile;
use super::{Request, Signal};
use crate::config::{Dimension, format_quantity};
use crate::motion::Mode;

/// Faster samples are averaged down to this many in a period of the fastest mode. That takes out
/// rattle and most of the work, and lowers an amplitude by no more than 0.3 %.
const SAMPLES_PER_PERIOD: f64 = 24.0;
/// A signal without noise may jump in a few large steps. Those are no counts of a sensor, which
/// has at least this many in the range of a recording.
const FEWEST_COUNTS: f64 = 200.0;
/// A mode that shows this much more than its stated damping ratio is tested again with what it
/// shows. It is half of what a window allows, because the tail gives only a rough value.
const UNEXPECTED_DAMPING_RATIO: f64 = window_fit::EXTRA_DAMPING_RATIO / 2.0;

/// What rings after the last move.
#[derive(Debug, serde::Serialize)]
pub struct Ringing {
    /// For each mode that was asked for.
    pub modes: Vec<ModeRinging>,
    /// Clear waves that belong to none of them.
    pub other_waves: Vec<OtherWave>,
    /// If not, the whole recording is measured.
    pub move_found: bool,
    /// The stretch that is measured, on the recording's time axis.
    pub from: f64,
    pub to: f64,
}

#[derive(Debug, serde::Serialize)]
pub struct ModeRinging {
    /// As it was asked for.
    pub frequency: f64,
    /// The largest in the stretch.
    pub amplitude: f64,
    /// When the mode has that amplitude.
    pub time: f64,
    /// `None` if the amplitude is that of the noise.
    pub measured_frequency: Option<f64>,
    /// The fastest decay that a long fit finds for the mode, or 0.
    #[serde(skip)]
    decay: f64,
}

#[derive(Debug, serde::Serialize)]
pub struct OtherWave {
    pub frequency: f64,
    pub amplitude: f64,
    /// Hum does not.
    pub decays: bool,
    /// It decays, or was not there before the move. Then the limit holds for it too.
    pub is_ringing: bool,
}

/// Why a recording can neither pass nor fail.
#[derive(Debug, PartialEq, thiserror::Error)]
pub enum Unmeasurable {
    #[error("the signal never changes\n  help: check the sensor and the choice of column")]
    Constant,
    #[error(
        "the mode at {} is near or above half the sample rate of {}, so the recording cannot show \
         it\n  help: record five or more samples in a period, and check the unit of the times",
        hertz(*.frequency), hertz(*.rate)
    )]
    SlowSampling { frequency: f64, rate: f64 },
    #[error(
        "the stretch to test is too short: the test needs {} after the last move\n  \
         help: record for longer, or widen --from and --to",
        seconds(*.needed)
    )]
    TooShort { needed: f64 },
    #[error(
        "the recording ends in a move, or too soon after one: the test needs {} after the last \
         move\n  help: record for longer, or test an earlier move with --to",
        seconds(*.needed)
    )]
    EndsInAMove { needed: f64, in_a_move: f64 },
    #[error(
        "the signal is clipped until {}, so the ringing may be larger than it shows\n  \
         help: record with a wider range of the sensor",
        seconds(*.time)
    )]
    Clipped { time: f64 },
    #[error(
        "the signal is frozen at one value from {}, so it cannot show ringing\n  \
         help: check the sensor, its range and its cable",
        seconds(*.time)
    )]
    Frozen { time: f64 },
    #[error(
        "the samples from {} to {} are missing, and may hide ringing or a move\n  \
         help: record again, or end the test before a late gap with --to",
        seconds(*.from), seconds(*.to)
    )]
    Gap { from: f64, to: f64 },
}

fn hertz(frequency: f64) -> String {
    format_quantity(frequency, Dimension::Frequency)
}

fn seconds(time: f64) -> String {
    format_quantity(time, Dimension::Time)
}

/// `modes` are at least one, by rising frequency, and each may be off by the share `tolerance`.
/// Only the part of the signal between the ends of `request` is looked at.
pub fn ringing_after_last_move(
    recording: Signal,
    request: Request,
    modes: &[Mode],
    tolerance: f64,
) -> Result<Ringing, Unmeasurable> {
    let signal = recording.within(request.window_in(recording));
    let fastest = modes[modes.len() - 1].frequency();
    let step = usual_step(signal);
    if fastest * step >= HIGHEST_FREQUENCY {
        return Err(Unmeasurable::SlowSampling {
            frequency: fastest,
            rate: 1.0 / step,
        });
    }
    let needed = window_fit::duration(modes, step);
    if signal.len() < window_fit::FEWEST_SAMPLES || signal.duration() < needed {
        return Err(Unmeasurable::TooShort { needed });
    }
    let [low, high] = extremes(signal.values.iter().copied());
    if low == high {
        return Err(Unmeasurable::Constant);
    }

    let count = (1.0 / (SAMPLES_PER_PERIOD * fastest * step)) as usize;
    let count = count.clamp(1, signal.len() / window_fit::FEWEST_SAMPLES);
    let (times, values) = (means(signal.times, count), means(signal.values, count));
    let signal = Signal {
        times: &times,
        values: &values,
        quantum: signal.quantum.min((high - low) / FEWEST_COUNTS),
        ..signal
    };
    let tested = |from: f64| blind_spots::Tested {
        recording,
        lead_in: (from - needed).max(request.from.unwrap_or(f64::MIN)),
        from,
        to: request.to.unwrap_or(f64::MAX),
        window: needed,
    };
    let mut ringing = measure(signal, modes, tolerance, needed).map_err(|cause| match cause {
        // The search for the move's end stops at a gap too.
        Unmeasurable::EndsInAMove { in_a_move, .. } => {
            tested(in_a_move).gap(1.0 / fastest).unwrap_or(cause)
        }
        _ => cause,
    })?;
    // Ringing that fades much faster than it should looks like a part of the move.
    let shown = Vec::from_iter(modes.iter().zip(&ringing.modes).map(with_shown_damping));
    if shown != modes {
        let again = measure(signal, &shown, tolerance, needed)?;
        if again.from <= ringing.from {
            ringing = again;
        }
    }
    tested(ringing.from).check(1.0 / fastest)?;
    Ok(ringing)
}

fn with_shown_damping((mode, found): (&Mode, &ModeRinging)) -> Mode {
    let is_unexpected = found.decay - mode.decay > UNEXPECTED_DAMPING_RATIO * mode.omega;
    Mode {
        decay: if is_unexpected {
            found.decay
        } else {
            mode.decay
        },
        ..*mode
    }
}

/// The windows last `needed`.
fn measure(
    signal: Signal,
    modes: &[Mode],
    tolerance: f64,
    needed: f64,
) -> Result<Ringing, Unmeasurable> {
    let move_end = last_move::end(signal, modes, needed)?;
    let (modes, other_waves) = amplitude::measure(signal, move_end, modes, tolerance)
        .ok_or(Unmeasurable::TooShort { needed })?;
    Ok(Ringing {
        modes,
        other_waves,
        move_found: move_end.is_some(),
        from: move_end.unwrap_or(signal.times[0]),
        to: signal.times[signal.len() - 1],
    })
}

/// The median time between two samples, which gaps in the recording do not change.
fn usual_step(signal: Signal) -> f64 {
    quantile(signal.times.windows(2).map(|pair| pair[1] - pair[0]), 0.5)
}

/// Of each `count` values in a row.
fn means(values: &[f64], count: usize) -> Vec<f64> {
    let mean = |run: &[f64]| run.iter().sum::<f64>() / count as f64;
    values.chunks_exact(count).map(mean).collect()
}
