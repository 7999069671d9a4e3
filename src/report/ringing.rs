//! How much the frame rings after a move, and how long that takes to fade.

use crate::config::{Axis, rounded_by};
use crate::motion::shaper::{self, Spectrum};
use crate::motion::{Mode, Profile, response, samples};

/// For an axis that states none.
const USUAL_FREQUENCY_ERROR: f64 = 0.05;
/// Below this share of the ringing that matters, figures are rounding noise or as good as that.
const NEGLIGIBLE: f64 = 1e-3;

#[derive(Clone, Copy)]
pub struct Tolerances {
    /// By what fraction a frequency is taken to be off at most.
    pub frequency: f64,
    /// The amplitude below which the frame counts as settled.
    pub ringing: f64,
    /// A power of ten. Smaller amplitudes are not worth a figure.
    pub negligible: f64,
}

impl Tolerances {
    /// Unless `wanted` or the machine file says otherwise, the frame may ring as much as a shaper
    /// can leave it, rounded up to one digit in the axis's unit.
    pub fn new(axis: &Axis, wanted: Option<f64>) -> Self {
        let frequency = match axis.robustness.frequency_tolerance {
            0.0 => USUAL_FREQUENCY_ERROR,
            stated => stated,
        };
        let shaped = shaper::worst_residuals(axis.stroke, &axis.limits, &axis.modes, frequency);
        let shaped = shaped.into_iter().fold(f64::MIN_POSITIVE, f64::max);
        let per_si_unit = axis.plc.unit.per_si_unit();
        let decade =
            |value: f64| libm::exp10(libm::log10(value * per_si_unit).floor()) / per_si_unit;
        let rounded_up = |value: f64| rounded_by(f64::ceil, value * per_si_unit, 1) / per_si_unit;
        let usual = rounded_up(shaped);
        let of_s_curve = |mode| Spectrum::of_stroke(axis.stroke, &axis.limits, mode, frequency);
        let by_share = axis.robustness.residual_share.map(|share| {
            let unshaped = axis
                .modes
                .iter()
                .map(|mode| of_s_curve(mode).worst_unshaped());
            rounded_up(share * unshaped.fold(f64::MIN_POSITIVE, f64::max))
        });
        let stated = axis.robustness.residual.or(by_share);
        let ringing = wanted.or(stated).unwrap_or(usual);
        Self {
            frequency,
            ringing,
            negligible: decade(NEGLIGIBLE * ringing.min(usual)),
        }
    }
}

/// After one move, with what the cycle time adds.
#[derive(Clone, Copy, Debug)]
pub struct Ringing {
    /// Of the worst mode, as the move ends.
    pub amplitude: f64,
    /// From the start of the move until every mode is within the tolerance. Infinite if one of
    /// them does not fade.
    pub settled: f64,
}

impl Ringing {
    pub fn exact(profile: &Profile, axis: &Axis, tolerances: &Tolerances) -> Self {
        Self::worst(profile, axis, tolerances, |mode| {
            vec![(0.0, profile.residual(mode))]
        })
    }

    /// The worst while each frequency is off by up to its tolerance.
    pub fn detuned(profile: &Profile, axis: &Axis, tolerances: &Tolerances) -> Self {
        Self::worst(profile, axis, tolerances, |mode| {
            response::sensitivity(profile, mode, tolerances.frequency, usize::MAX)
        })
    }

    /// `residuals` gives pairs of an error of the mode's frequency and what the plan leaves then.
    fn worst(
        profile: &Profile,
        axis: &Axis,
        tolerances: &Tolerances,
        residuals: impl Fn(&Mode) -> Vec<(f64, f64)>,
    ) -> Self {
        let (mut amplitude, mut wait) = (0.0_f64, 0.0_f64);
        for mode in &axis.modes {
            let added = samples::added_ringing(profile, mode, axis.plc.cycle_time);
            for (error, residual) in residuals(mode) {
                amplitude = amplitude.max(residual + added);
                let excess = (residual + added) / tolerances.ringing;
                if excess > 1.0 {
                    wait = wait.max(libm::log(excess) / mode.detuned(1.0 + error).decay);
                }
            }
        }
        Self {
            amplitude,
            settled: profile.duration() + wait,
        }
    }
}
