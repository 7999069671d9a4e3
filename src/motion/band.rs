//! Ringing while a mode's frequency is not quite the one planned for.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::{Mode, Profile};

/// The ringing swells and fades once as the move's duration gains a period. Sampled this often
/// in each swell, no peak is missed by more than 0.2 %.
const SAMPLES_PER_SWELL: f64 = 32.0;
const MOST_STEPS: f64 = 20_000.0;
/// After this many time constants, a step's ringing is below the last digit.
const FADED: f64 = 40.0;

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
    let end = profile.duration();
    let steps: Vec<_> = profile
        .steps()
        .map(|(time, change)| (end - time, change))
        .collect();
    modes
        .iter()
        .flat_map(|mode| sweep(&steps, mode, tolerance))
        .map(|(_, residual)| residual.abs())
        .max_by(f64::total_cmp)
        .unwrap_or(0.0)
}

/// The mode at rising frequencies across its band, each with the amplitude that is left of the
/// changes of jerk `(age, change)`, oldest first.
pub fn sweep(steps: &[(f64, f64)], mode: &Mode, tolerance: f64) -> Vec<(Mode, f64)> {
    let slowest = mode.detuned(1.0 - tolerance);
    let felt = &steps[steps.partition_point(|(age, _)| age * slowest.decay > FADED)..];
    let span = felt.first().zip(felt.last());
    let span = span.map_or(0.0, |(oldest, newest)| oldest.0 - newest.0);
    let swells = tolerance * mode.omega * span / TAU;
    // Ringing that has been pressed flat across the band ripples fastest near its edges.
    let fewest = (mode.omega * span).clamp(10.0, 25.0);
    let count = (swells * SAMPLES_PER_SWELL).clamp(fewest * fewest, MOST_STEPS) as i32;
    // From one frequency to the next each term turns by a fixed factor, which saves the sines.
    let stride = mode.detuned(tolerance / f64::from(count));
    let mut terms: Vec<_> = felt
        .iter()
        .map(|&(age, change)| (slowest.phasor(age) * change, stride.phasor(age)))
        .collect();
    mode.band(tolerance, count)
        .map(|actual| {
            let mut sum = Complex64::ZERO;
            for (term, turn) in &mut terms {
                sum += *term;
                *term *= *turn;
            }
            (actual, sum.norm_sqr().sqrt() * actual.amplitude_per_jerk())
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_peak_inside_the_band_is_found_after_any_number_of_periods() {
        let mode = Mode::measured(1.0, 0.0, 1.0);
        for periods in [1.52, 40.0, 3000.0] {
            // A ramp rings most where it lasts a whole number of periods and a half.
            let ramp = Profile::from_pieces([(periods, 1.0)]);
            let band = mode.band(0.1, 100_003);
            let expected = band.map(|mode| ramp.residual(&mode)).fold(0.0, f64::max);
            let ratio = worst_residual(&ramp, &[mode], 0.1) / expected;
            assert!((ratio - 1.0).abs() < 0.002, "{periods}: {ratio}");
        }
    }

    #[test]
    fn not_a_number_is_the_worst() {
        let broken = Profile::from_pieces([(1.0, f64::NAN)]);
        assert!(worst_residual(&broken, &[Mode::measured(1.0, 0.1, 1.0)], 0.05).is_nan());
    }
}
