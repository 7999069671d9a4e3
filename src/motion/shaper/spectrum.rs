//! How much an S-curve can ring across a mode's band, before any shaper.

use std::f64::consts::{PI, TAU};

use super::Shaper;
use crate::motion::s_curve::{self, Timing};
use crate::motion::{Limits, Mode};

/// Frequencies tried on each side of the nominal one.
const BAND_STEPS: i32 = 40;
/// Distances tried in each of the S-curve's three shapes.
const DISTANCE_STEPS: i32 = 400;
/// Ramps tried, up to half a period.
const RAMP_STEPS: i32 = 32;

/// The mode at rising frequencies, each with the highest excitation that it can be left with.
#[derive(Clone, Debug, PartialEq)]
pub struct Spectrum(pub(super) Vec<(Mode, f64)>);

impl Spectrum {
    /// Of moves at these `limits`, over any distance up to `stroke`.
    pub fn of_stroke(stroke: f64, limits: &Limits, mode: &Mode, tolerance: f64) -> Self {
        let lowest = mode.detuned(1.0 - tolerance);
        let stride = mode.detuned(tolerance / f64::from(BAND_STEPS));
        // Every average multiplies the ringing of one step of jerk.
        let mut squares = [0.0_f64; 2 * BAND_STEPS as usize + 1];
        for Timing { ramp, push, travel } in worst_case_timings(stroke, limits, mode) {
            // From one frequency to the next each phasor turns by a fixed factor.
            let mut averages =
                [ramp, push, travel].map(|time| (lowest.phasor(time), stride.phasor(time)));
            for most in &mut squares {
                let mut square = 1.0;
                for (phasor, turn) in &mut averages {
                    square *= (1.0 - *phasor).norm_sqr();
                    *phasor *= *turn;
                }
                *most = most.max(square);
            }
        }
        let excitations = squares.map(|square| limits.jerk * square.sqrt());
        Self(mode.band(tolerance, BAND_STEPS).zip(excitations).collect())
    }

    /// Of moves over any distance, at these `limits` or at any lower ones.
    pub fn of_any_move(limits: &Limits, mode: &Mode, tolerance: f64) -> Self {
        let excitation = |actual: Mode| {
            let half_period = PI / actual.omega;
            // No longer average multiplies the ringing by more than one of half a period can.
            let most = |longest: f64| {
                let times = (1..=RAMP_STEPS).map(|step| f64::from(step) / f64::from(RAMP_STEPS));
                times.map(move |share| share * longest.min(half_period))
            };
            let factor = |time| (1.0 - actual.phasor(time)).norm_sqr().sqrt();
            let highest = |longest| most(longest).map(factor).fold(0.0, f64::max);
            let longest_push = |ramp: f64| limits.velocity / (limits.jerk * ramp);
            let ramps = most(s_curve::ramp(f64::INFINITY, limits));
            let to_speed = ramps.map(|ramp| factor(ramp) * highest(longest_push(ramp)));
            let to_speed = to_speed.fold(0.0, f64::max);
            (actual, limits.jerk * to_speed * highest(half_period))
        };
        Self(mode.band(tolerance, BAND_STEPS).map(excitation).collect())
    }

    /// Of moves whose acceleration peaks at 1 m/s². Each of the four ramps rings no more than a step.
    pub fn per_acceleration(mode: &Mode, tolerance: f64) -> Self {
        let excitation = |actual: Mode| (actual, 4.0 * actual.undamped_omega_squared().sqrt());
        Self(mode.band(tolerance, BAND_STEPS).map(excitation).collect())
    }

    /// The highest amplitude behind `shaper`, in metres.
    pub fn worst(&self, shaper: &Shaper) -> f64 {
        let shaped = |(actual, excitation): &(Mode, f64)| {
            excitation * shaper.passed(actual) * actual.amplitude_per_jerk()
        };
        self.0.iter().map(shaped).fold(0.0, f64::max)
    }

    /// The same with no shaper.
    pub fn worst_unshaped(&self) -> f64 {
        self.worst(&Shaper::zero_vibration(&[]))
    }

    /// The highest amplitude of several modes.
    pub fn worst_of(spectra: &[Self], shaper: &Shaper) -> f64 {
        let each = spectra.iter().map(|spectrum| spectrum.worst(shaper));
        each.fold(0.0, f64::max)
    }

    /// The mode at its own frequency.
    pub(super) fn mode(&self) -> Mode {
        self.0[self.0.len() / 2].0
    }
}

/// The S-curves that ring most. While the shape stays the same, the ringing repeats with each
/// period or fades, so the first periods of each shape stand for all, however stiff the frame.
fn worst_case_timings(stroke: f64, limits: &Limits, mode: &Mode) -> Vec<Timing> {
    let longest = Timing::new(stroke, limits);
    let Timing { ramp, push, .. } = longest;
    let shapes = [0.0, 4.0 * ramp, 2.0 * (ramp + push), longest.duration()];
    let span = 8.0 * TAU / mode.omega;
    shapes
        .windows(2)
        .flat_map(|ends| {
            let step = (ends[1] - ends[0]).min(span) / f64::from(DISTANCE_STEPS);
            (1..=DISTANCE_STEPS).map(move |index| ends[0] + step * f64::from(index))
        })
        .map(|duration| Timing::new(s_curve::reach(duration, limits), limits))
        .collect()
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::motion::{log_uniform, worst_residual};

    #[test]
    fn no_move_at_lower_limits_rings_more_than_any_move_can_and_some_nearly_do() {
        let random = &mut Rng::with_seed(1);
        for (damping_ratio, ramp, rise) in [(0.0, 1.0, 3.0), (0.05, 0.05, 0.2), (0.4, 2.5, 9.0)] {
            let mode = Mode::measured(1.0, damping_ratio, 1.0);
            let limits = Limits {
                velocity: rise,
                acceleration: 1.0,
                jerk: 1.0 / ramp,
            };
            let most = Spectrum::of_any_move(&limits, &mode, 0.1).worst_unshaped();
            let share = |_| {
                let lower = Limits {
                    velocity: limits.velocity * log_uniform(random, 0.02, 2.0).min(1.0),
                    acceleration: log_uniform(random, 0.1, 2.0).min(1.0),
                    ..limits
                };
                let plan = s_curve::plan(log_uniform(random, 0.01, 10.0), &lower);
                worst_residual(&plan, &[mode], 0.1) / most
            };
            let highest = (0..3000).map(share).fold(0.0, f64::max);
            assert!((0.8..1.002).contains(&highest), "{ramp}: {highest}");
        }
    }
}
