//! The frequencies at which a change in mid-move follows the frame, and what may ring at each.

use super::literal::{List, Real, boundaries, reals};
use crate::config::Axis;
use crate::motion::shaper::{self, Shaper};
use crate::motion::{Bound, Mode, s_curve};

/// `OCPJ_LONGEST_LANDING`, in delays of the zero-vibration shapers.
const LONGEST_LANDING: f64 = 10.0;
/// A motion's ringing swells once across the band for each period that the band's highest frequency
/// gains on its lowest. Each swell gets so many probes.
const PROBES_PER_SWELL: f64 = 2.5;
/// On each side of a mode, beside those. Ringing that is pressed flat ripples near the band's ends.
const FEWEST_STEPS: f64 = 2.0;
/// More would take too long to follow.
const MOST_STEPS: f64 = 12.0;
/// Where that is too few, a probe may ring less, by up to this factor.
const WIDEST_MARGIN: f64 = 1.3;
/// A narrower band has the same long pieces as this one.
const NARROWEST_BAND: f64 = 1e-3;
/// Without a long piece, a move spans no more than so many of those.
const LONG_PIECES: f64 = 3.0;
/// A library that promises no bound aims at a drive's worst ringing after a change, which is about
/// so many times its worst from rest.
const UNPROMISED: f64 = 1.35;
/// After so many time constants, what a zero-vibration shaper leaves no longer counts.
const FADED: f64 = 3.0;

/// A mode at its own frequency or at a wrong one.
#[derive(Clone, Copy)]
pub struct Probe {
    pub actual: Mode,
    /// Turns an excitation in jerk limits into a share of the bound; 0 at the mode's own frequency.
    pub scale: f64,
}

pub struct ProbeView {
    pub all: Vec<Probe>,
    /// For each mode: where its probes start, and how far apart they lie.
    pub firsts: List<usize>,
    pub strides: List<Real<f64>>,
    pub tolerance: Real<f64>,
    pub scales: List<Real<f64>>,
    pub gains_re: List<Real<f64>>,
    pub gains_im: List<Real<f64>>,
    pub least_decay: Real<f64>,
    pub long_piece: Real<f64>,
    pub longest_landing: Real<f64>,
    pub echo_ringing: Real<f64>,
    pub is_promised: bool,
}

impl ProbeView {
    pub fn new(axis: &Axis, shaper: &Shaper) -> Self {
        let (bound, delay) = (axis.bound(), shaper.delay());
        let allowed = match axis.is_bounded() {
            true => bound.for_changes(shaper),
            false => UNPROMISED,
        };
        let per_jerk = axis.limits.jerk / allowed;
        let longest_landing = LONGEST_LANDING * shaper::delay(&axis.modes);
        // At some frequency of the band, what comes after it rings in step with what came before.
        let band = bound.tolerance.max(NARROWEST_BAND) * axis.modes[0].frequency();
        let long_piece = band.recip();
        let longest_move = s_curve::plan(axis.stroke, &axis.limits).duration() + delay;
        let span = longest_move.min(LONG_PIECES * long_piece) + longest_landing;

        let (mut all, mut steps) = (Vec::new(), Vec::new());
        for mode in &bound.modes {
            let needed = needed_steps(axis, &bound, mode, span);
            let count = needed.min(MOST_STEPS) as usize;
            let per_jerk = per_jerk * (needed / MOST_STEPS).sqrt().clamp(1.0, WIDEST_MARGIN);
            steps.push(count);
            let stride = bound.tolerance / count.max(1) as f64;
            all.extend((0..=2 * count).map(|index| {
                let actual = mode.detuned(1.0 + stride * (index as f64 - count as f64));
                let scale = f64::from(index != count) * per_jerk * actual.amplitude_per_jerk();
                Probe { actual, scale }
            }));
        }
        let gains = || (all.iter()).map(|it| shaper.gain(&it.actual) * f64::from(it.scale > 0.0));
        let least_decay = all
            .iter()
            .map(|it| it.actual.decay)
            .fold(f64::MAX, f64::min);
        Self {
            strides: reals(
                steps
                    .iter()
                    .map(|&count| bound.tolerance / count.max(1) as f64),
            ),
            tolerance: Real(bound.tolerance),
            scales: reals(all.iter().map(|probe| probe.scale)),
            gains_re: reals(gains().map(|gain| gain.re + 0.0)),
            gains_im: reals(gains().map(|gain| gain.im + 0.0)),
            least_decay: Real(least_decay * delay),
            long_piece: Real(long_piece / delay),
            longest_landing: Real(longest_landing / delay),
            echo_ringing: Real(echo_ringing(axis, &all)),
            is_promised: axis.is_bounded(),
            firsts: boundaries(steps.iter().map(|count| 2 * count + 1)),
            all,
        }
    }
}

/// How many probes a motion that lasts `span` needs on each side of `mode`.
fn needed_steps(axis: &Axis, bound: &Bound, mode: &Mode, span: f64) -> f64 {
    if !axis.is_bounded() {
        return f64::from(bound.tolerance > 0.0);
    }
    let memory = (FADED + libm::log(bound.plain_share().max(1.0))) / mode.decay;
    let swells = bound.tolerance * mode.frequency() * span.min(memory);
    (FEWEST_STEPS + PROBES_PER_SWELL * swells).ceil()
}

/// The share of the bound for each of the blocks' units that an echo moves. No motion in one
/// direction rings more than a step over its distance.
fn echo_ringing(axis: &Axis, probes: &[Probe]) -> f64 {
    let plain = Shaper::zero_vibration(&axis.modes);
    let of_step = |probe: &Probe| {
        let excitation = libm::pow(probe.actual.undamped_omega_squared(), 1.5);
        probe.scale * plain.passed(&probe.actual) * excitation / axis.limits.jerk
    };
    probes.iter().map(of_step).fold(0.0, f64::max) / axis.plc.unit.per_si_unit()
}
