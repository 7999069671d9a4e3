//! What the frame does while the slider follows a profile, in closed form.

use num_complex::Complex64;

use super::{Mode, Profile, band};

/// One mode's displacement at one time, in metres, in its two parts.
#[derive(Clone, Copy, Debug)]
pub struct Response {
    /// Where the slider's acceleration holds the frame.
    pub deflection: f64,
    /// The free oscillation about that: its value is the imaginary part.
    ringing: Complex64,
}

impl Response {
    pub fn at(time: f64, profile: &Profile, mode: &Mode) -> Self {
        let (mut jerk, mut sum) = (0.0, Complex64::ZERO);
        let now = profile.start_at(time);
        for (start, change) in now.earlier_steps {
            jerk += change;
            sum += mode.phasor(-start) * change;
        }
        let stiffness = mode.undamped_omega_squared();
        let lag = 2.0 * mode.decay / stiffness;
        let pole = Complex64::new(-mode.decay, mode.omega);
        Self {
            deflection: -mode.mass_ratio * (now.slider.acceleration - lag * jerk) / stiffness,
            ringing: -mode.mass_ratio / mode.omega * sum / (pole * pole),
        }
    }

    pub fn displacement(&self) -> f64 {
        self.deflection + self.ringing.im
    }

    /// Of the oscillation about the deflection.
    pub fn amplitude(&self) -> f64 {
        self.ringing.norm_sqr().sqrt()
    }
}

/// From zero, the ringing in metres that the first one, two, … steps of jerk leave at the end.
/// The polygon closes if the profile leaves the mode at rest.
pub fn polygon(profile: &Profile, mode: &Mode) -> Vec<Complex64> {
    let mut corners = vec![Complex64::ZERO];
    for (time, change) in profile.steps() {
        let side = mode.phasor(profile.duration() - time) * change * mode.amplitude_per_jerk();
        corners.push(corners[corners.len() - 1] + side);
    }
    corners
}

/// Up to `most` pairs of a relative error of the mode's frequency, within `±largest_error`, and
/// the ringing that is then left. Where that swells faster than they can show, they are its peaks.
pub fn sensitivity(
    profile: &Profile,
    mode: &Mode,
    largest_error: f64,
    most: usize,
) -> Vec<(f64, f64)> {
    let aged = |(time, change)| (profile.duration() - time, change);
    let steps: Vec<_> = profile.steps().map(aged).collect();
    let sweep = band::sweep(&steps, mode, largest_error);
    sweep
        .chunks(sweep.len().div_ceil(most))
        .filter_map(|chunk| chunk.iter().max_by(|a, b| a.1.total_cmp(&b.1)))
        .map(|(actual, residual)| (actual.omega / mode.omega - 1.0, *residual))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::motion::fixtures::{LIMITS, integrate};
    use crate::motion::{s_curve, segment, worst_residual};

    #[test]
    fn the_closed_form_solves_the_frames_equation() {
        for damping_ratio in [0.0, 0.03, 0.7] {
            let mode = Mode::measured(27.0, damping_ratio, 0.05);
            let scale = LIMITS.jerk * mode.amplitude_per_jerk();
            for profile in [
                s_curve::plan(-0.04, &LIMITS),
                segment::plan(7.0, LIMITS.jerk, &mode),
            ] {
                let after = 1.4 * profile.duration();
                for &time in profile.times().iter().chain(&[0.0123, after]) {
                    let (expected, _) =
                        integrate(&mode, time, |time| profile.at(time).0.acceleration);
                    let found = Response::at(time, &profile, &mode).displacement();
                    assert!(
                        (found - expected).abs() < 1e-6 * scale,
                        "{damping_ratio} at {time}"
                    );
                }
            }
        }
    }

    #[test]
    fn the_amplitude_at_the_end_is_that_of_the_free_oscillation() {
        let mode = Mode::measured(27.0, 0.1, 0.05);
        let profile = s_curve::plan(0.005, &LIMITS);
        let end = profile.duration();
        let (place, speed) = integrate(&mode, end, |time| profile.at(time).0.acceleration);
        let expected = libm::hypot(place, (speed + mode.decay * place) / mode.omega);
        let gap = polygon(&profile, &mode).pop().unwrap().norm_sqr().sqrt();
        for found in [Response::at(end, &profile, &mode).amplitude(), gap] {
            assert!((found / expected - 1.0).abs() < 1e-6);
        }
    }

    #[test]
    fn a_few_points_of_sensitivity_keep_the_highest_peak() {
        let mode = Mode::measured(900.0, 0.0, 1.0);
        let profile = s_curve::plan(0.3, &LIMITS);
        let points = sensitivity(&profile, &mode, 0.2, 50);
        assert!(points.len() <= 50);
        for &(error, residual) in &points {
            assert!((residual / profile.residual(&mode.detuned(1.0 + error)) - 1.0).abs() < 1e-6);
        }
        let highest = points.iter().map(|point| point.1).fold(0.0, f64::max);
        assert_eq!(highest, worst_residual(&profile, &[mode], 0.2));
    }
}
