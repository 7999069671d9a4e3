//! Ringing while a mode's frequency is not quite the one planned for.

use super::{Mode, Profile};
use std::f64::consts::TAU;

/// The ringing swells and fades once as the move's duration gains a period. Sampled this often
/// in each swell, no peak is missed by more than 0.2 %.
const SAMPLES_PER_SWELL: f64 = 32.0;
const FEWEST_STEPS: f64 = 20.0;
const MOST_STEPS: f64 = 4000.0;

impl Mode {
    /// This mode at evenly spaced frequencies up to the fraction `tolerance` off: `steps` on each
    /// side, and the nominal one.
    pub fn band(self, tolerance: f64, steps: i32) -> impl Iterator<Item = Self> {
        (-steps..=steps)
            .map(move |step| self.detuned(1.0 + tolerance * f64::from(step) / f64::from(steps)))
    }
}

/// The most that any mode rings after `profile`, in metres, while its frequency is off by up to
/// the fraction `tolerance`.
pub fn worst_residual(profile: &Profile, modes: &[Mode], tolerance: f64) -> f64 {
    modes
        .iter()
        .flat_map(|mode| {
            let swells = tolerance * mode.omega * profile.duration() / TAU;
            let steps = (swells * SAMPLES_PER_SWELL).clamp(FEWEST_STEPS, MOST_STEPS);
            mode.band(tolerance, steps as i32)
        })
        .map(|mode| profile.residual(&mode))
        .max_by(|a, b| a.abs().total_cmp(&b.abs()))
        .unwrap_or(0.0)
}
