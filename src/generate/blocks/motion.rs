//! The constants with which the move block changes a motion that is under way.

use super::literal::{List, Real, reals};
use super::max_position;
use crate::config::{Axis, Travel};
use crate::motion::{fastest, shaper};

/// What a cycle of the move block may cost for each mode, in counted operations.
pub const MOST_WORK_PER_MODE: u64 = 5500;
/// `OCPJ_USUAL_STEPS`.
const USUAL_STEPS: u64 = 4;
/// `OCPJ_ECHO_PIECES`: a ramp, a hold, and the ramp after it.
const ECHO_PIECES: u64 = 3;
/// `OCPJ_SHAPED_PIECES`. It also holds the longest bridge with its shaped plan.
const SHAPED_PIECES: usize = 80;
/// The highest `MinimumDuration`, in seconds.
pub const LONGEST_DURATION: f64 = 86_400.0;
/// The error of a frequency at which a change in mid-move bounds the ringing.
pub const FREQUENCY_ERROR: f64 = 0.05;
/// An endless axis never gets this many periods from zero. A jog aims half as far.
const ENDLESS_REACH: f64 = 2000.0;

pub struct MotionView {
    pub lowest_position: Real<f64>,
    pub highest_position: Real<f64>,
    pub period: Option<Real<f64>>,
    pub shaper_angle: Real<f64>,
    pub mean_delay: Real<f64>,
    pub mean_square_delay: Real<f64>,
    pub tap_delays: List<Real<f64>>,
    pub tap_weights: List<Real<f64>>,
    pub mode_turns: List<Real<f64>>,
    pub mode_decays: List<Real<f64>>,
    pub frequency_error: Real<f64>,
    pub shaper_ringing: List<Real<f32>>,
    pub last_probe: usize,
    pub longest_duration: Real<f64>,
    pub usual_steps: u64,
    pub echo_pieces: u64,
    /// Of a landing or a bridge.
    pub cells: usize,
    /// Of a shaped plan under a stream of changes, or of a bridge with its shaped plan.
    pub most_pieces: usize,
}

impl MotionView {
    pub fn new(axis: &Axis) -> Self {
        let (modes, count) = (&axis.modes, axis.modes.len());
        let taps = shaper::taps(modes);
        // The last tap's own delay, so that its share is exactly 1.
        let delay = taps[taps.len() - 1].0;
        let lag = |power| {
            let weighted = |tap: &(f64, f64)| tap.1 * libm::pow(tap.0 / delay, power);
            Real(taps.iter().map(weighted).sum())
        };
        let (lowest, highest) = positions(axis);
        Self {
            lowest_position: Real(lowest),
            highest_position: Real(highest),
            period: period(axis).map(Real),
            shaper_angle: Real(delay * modes[0].omega),
            mean_delay: lag(1.0),
            mean_square_delay: lag(2.0),
            tap_delays: reals(taps.iter().map(|tap| tap.0 / delay)),
            tap_weights: reals(taps.iter().map(|tap| tap.1)),
            mode_turns: reals(modes.iter().map(|mode| mode.omega * delay)),
            mode_decays: reals(modes.iter().map(|mode| mode.decay * delay)),
            frequency_error: Real(FREQUENCY_ERROR),
            shaper_ringing: reals(shaper_ringing(axis)),
            last_probe: 3 * count - 1,
            longest_duration: Real(LONGEST_DURATION),
            usual_steps: USUAL_STEPS,
            echo_pieces: ECHO_PIECES,
            cells: 12 + 4 * count,
            most_pieces: SHAPED_PIECES,
        }
    }
}

/// For each mode, a drive's high excitation in jerk limits with a wrong frequency.
/// The same excitation moves a higher mode far less, and shapers in a row leave it
/// very little, which would cost much time to match. So its share grows with its frequency.
fn shaper_ringing(axis: &Axis) -> impl Iterator<Item = f32> {
    let high = fastest::high_ringing(axis.stroke, &axis.limits, &axis.modes, FREQUENCY_ERROR);
    let own = move |index: usize| {
        high[index] / (axis.modes[index].amplitude_per_jerk() * axis.limits.jerk)
    };
    let modes = axis.modes.iter().enumerate();
    modes.map(move |(index, mode)| {
        own(index).max(0.7 * own(0) * mode.omega / axis.modes[0].omega) as f32
    })
}

/// In the blocks' unit.
pub fn period(axis: &Axis) -> Option<f64> {
    match axis.travel {
        Travel::Endless { period } => Some(axis.plc.unit.express(period)),
        _ => None,
    }
}

/// The lowest and the highest position that the blocks give, in their unit and before wrapping.
pub fn positions(axis: &Axis) -> (f64, f64) {
    let farthest = max_position(axis);
    let (lowest, highest) = match axis.travel {
        Travel::Unlimited => (-farthest, farthest),
        Travel::Ends { min, max } => (min.unwrap_or(-farthest), max.unwrap_or(farthest)),
        Travel::Endless { period } => (-ENDLESS_REACH * period, ENDLESS_REACH * period),
    };
    (
        axis.plc.unit.express(lowest),
        axis.plc.unit.express(highest),
    )
}
