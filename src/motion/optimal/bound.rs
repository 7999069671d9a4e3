//! How much each mode may ring while its frequency is off.

use super::{Error, Request};
use crate::motion::{Mode, Profile, shaper, worst_residual};

/// Below this share of a shaper's ringing, the solver's own errors decide the result.
const LEAST_SHARE: f64 = 1e-4;

/// The `residual` of a request, or else a shaper's worst in each mode.
#[derive(Clone, Debug, PartialEq)]
pub struct Bound {
    /// Each is scaled so that it may ring with an amplitude of 1.
    pub(super) modes: Vec<Mode>,
    pub(super) tolerance: f64,
    /// As given, and the most that a shaper leaves of any mode, in metres.
    residual_and_shapers: Option<(f64, f64)>,
}

impl Bound {
    /// Without a band of frequencies, nothing is bounded.
    pub fn new(request: &Request) -> Self {
        let tolerance = request.robustness.frequency_tolerance;
        let residual = request.robustness.residual;
        let mut modes = request.modes.to_vec();
        let mut shapers_worst: f64 = 0.0;
        if tolerance > 0.0 {
            if residual.is_none() {
                // It would scale the ringing and its bound alike, and still change the rounding.
                modes.iter_mut().for_each(|mode| mode.mass_ratio = 1.0);
            }
            let of_shaper =
                shaper::worst_residuals(request.stroke, &request.limits, &modes, tolerance);
            for (mode, of_shaper) in modes.iter_mut().zip(of_shaper) {
                mode.mass_ratio /= residual.unwrap_or(of_shaper);
                shapers_worst = shapers_worst.max(of_shaper);
            }
        }
        Self {
            modes,
            tolerance,
            residual_and_shapers: residual.map(|residual| (residual, shapers_worst)),
        }
    }

    /// How much `profile` rings in its worst mode, as a share of the bound, if the band lies around
    /// `detuning` times the generated frequencies.
    pub fn share(&self, profile: &Profile, detuning: f64) -> f64 {
        if self.tolerance == 0.0 {
            return 0.0;
        }
        let modes: Vec<_> = self.modes.iter().map(|at| at.detuned(detuning)).collect();
        worst_residual(profile, &modes, self.tolerance) / self.largest_size(detuning).max(1.0)
    }

    /// Whether it asks for less ringing than a shaper can leave. It then wins over time.
    pub fn is_strict(&self) -> bool {
        self.residual_and_shapers
            .is_some_and(|(residual, shapers)| residual < shapers)
    }

    /// For a strict bound: a shaped S-curve that accelerates by no more than this keeps it.
    pub fn calm_acceleration(&self) -> Option<f64> {
        self.is_strict()
            .then(|| shaper::ringing_per_acceleration(&self.modes, self.tolerance).recip())
    }

    /// By what factor a row, and so its ringing, may grow when it runs `detuning` times as fast.
    /// The jerk limit sets that, as it does for a shaper.
    pub(super) fn largest_size(&self, detuning: f64) -> f64 {
        let by_jerk = (detuning * detuning * detuning).recip();
        if self.is_strict() {
            by_jerk.min(1.0)
        } else {
            by_jerk
        }
    }

    pub(super) fn check_resolution(&self) -> Result<(), Error> {
        match self.residual_and_shapers {
            Some((residual, shapers)) if residual < LEAST_SHARE * shapers => {
                Err(Error::BelowResolution {
                    residual,
                    least: 1.05 * LEAST_SHARE * shapers,
                })
            }
            _ => Ok(()),
        }
    }
}
