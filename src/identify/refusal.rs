//! Why a recording gives no mode.

use super::signal::FEWEST_SAMPLES;
use crate::config::rounded;

const HOW_TO_RECORD: &str = "\n  help: switch off what drives the frame, strike it once or end a \
    hard move, and record until the ringing has died out";

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum NoMode {
    #[error(
        "no clear mode: there are {count} samples to fit, and at least {FEWEST_SAMPLES} are needed"
    )]
    TooShort { count: usize },
    #[error("no clear mode: the signal never changes; check the sensor and the choice of column")]
    Constant,
    #[error(
        "no clear mode: this looks like a steady vibration at {}, such as mains hum, a fan or a \
         running motor; it does not die out{HOW_TO_RECORD}",
        hertz(*.frequency)
    )]
    Steady { frequency: f64 },
    #[error(
        "no clear mode: the oscillation at {} grows, so something drives it{HOW_TO_RECORD}",
        hertz(*.frequency)
    )]
    Growing { frequency: f64 },
    #[error(
        "no clear mode: this looks like a sweep, with a frequency that moves from {} to \
         {}{HOW_TO_RECORD}",
        hertz(*.from), hertz(*.to)
    )]
    Sweep { from: f64, to: f64 },
    #[error(
        "no clear mode: this looks like a rotor that coasts down, with a frequency that falls from \
         {} to {}{HOW_TO_RECORD}",
        hertz(*.from), hertz(*.to)
    )]
    CoastDown { from: f64, to: f64 },
    #[error(
        "no clear mode: this looks like shaking near {} that swells and fades, but never dies \
         out{HOW_TO_RECORD}",
        hertz(*.frequency)
    )]
    Shaking { frequency: f64 },
    #[error(
        "no clear mode: this looks like noise or constant motion, with no ringing that stands \
         out{HOW_TO_RECORD}"
    )]
    Noise,
    #[error(
        "no clear mode: no stretch has three periods of free ringing that stand clear of the \
         noise{HOW_TO_RECORD}"
    )]
    Nothing,
    #[error(
        "{wanted} modes were asked for, but the clear ones are only {} ({}); lower --modes or leave it out",
        .found.len(),
        Vec::from_iter(.found.iter().copied().map(hertz)).join(", ")
    )]
    TooFew { wanted: usize, found: Vec<f64> },
}

fn hertz(frequency: f64) -> String {
    format!("{} Hz", rounded(frequency, 3))
}
