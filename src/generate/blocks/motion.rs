//! The constants with which the move block changes a motion that is under way.

use super::literal::{List, Real, reals};
use super::max_position;
use super::probes::ProbeView;
use crate::config::{Axis, Travel};
use crate::motion::shaper::Shaper;

/// `OCPJ_USUAL_STEPS`.
const USUAL_STEPS: u64 = 4;
/// `OCPJ_USUAL_ROWS`, without those for the probes.
const FEWEST_ROWS: usize = 8;
/// `OCPJ_ECHO_PIECES`: a ramp, a hold, and the ramp after it.
const ECHO_PIECES: u64 = 3;
/// `OCPJ_SHAPED_PIECES`. It also holds the longest bridge with its shaped plan.
const SHAPED_PIECES: usize = 80;
/// The highest `MinimumDuration`, in seconds.
pub const LONGEST_DURATION: f64 = 86_400.0;
/// `OCPJ_SUM_ROUNDING`.
pub const SUM_ROUNDING: f64 = 1e-9;
/// An endless axis never gets so many periods from zero, or so many strokes if that is more. A jog
/// aims half as far, and a relative command at most a quarter.
const ENDLESS_PERIODS: f64 = 2000.0;
const ENDLESS_STROKES: f64 = 16.0;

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
    /// Of the zero-vibration shapers, with their weights over the first one's.
    pub echo_delays: List<Real<f64>>,
    pub echo_sizes: List<Real<f64>>,
    pub probes: ProbeView,
    pub usual_steps: u64,
    pub usual_rows: usize,
    pub echo_pieces: u64,
    /// Of a landing or a bridge.
    pub cells: usize,
    /// Of a shaped plan under a stream of changes, or of a bridge with its shaped plan.
    pub most_pieces: usize,
}

impl MotionView {
    pub fn new(axis: &Axis, shaper: &Shaper) -> Self {
        let (modes, count) = (&axis.modes, axis.modes.len());
        let (taps, echoes) = (shaper.taps(), Shaper::zero_vibration(modes).taps());
        // The last tap's own delay, so that its share is exactly 1.
        let delay = taps[taps.len() - 1].0;
        let lag = |power| {
            let weighted = |tap: &(f64, f64)| tap.1 * libm::pow(tap.0 / delay, power);
            Real(taps.iter().map(weighted).sum())
        };
        let (lowest, highest) = positions(axis);
        let probes = ProbeView::new(axis, shaper);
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
            echo_delays: reals(echoes.iter().map(|tap| tap.0 / delay)),
            echo_sizes: reals(echoes.iter().map(|tap| tap.1 / echoes[0].1)),
            usual_rows: FEWEST_ROWS + probes.firsts.0[1] / 6,
            probes,
            usual_steps: USUAL_STEPS,
            echo_pieces: ECHO_PIECES,
            cells: 12 + 4 * count,
            most_pieces: SHAPED_PIECES,
        }
    }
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
        Travel::Endless { period } => {
            let reach = (ENDLESS_PERIODS * period).max(ENDLESS_STROKES * axis.stroke);
            (-reach, reach)
        }
    };
    (
        axis.plc.unit.express(lowest),
        axis.plc.unit.express(highest),
    )
}

/// The shorter way between two positions of `axis`, in the blocks' unit.
pub fn way(axis: &Axis, from: f64, to: f64) -> f64 {
    let Some(period) = period(axis) else {
        return to - from;
    };
    // Exact, so that half a turn goes the same way as in the block.
    match (to - from) % period {
        way if way > period / 2.0 => way - period,
        way if way <= -period / 2.0 => way + period,
        way => way,
    }
}
