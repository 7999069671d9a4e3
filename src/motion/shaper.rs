//! The S-curve through a zero-vibration shaper for each mode: what a drive's built-in filter gives.

use std::f64::consts::{PI, TAU};

use super::s_curve::{self, Timing};
use super::{Limits, Mode, Profile};

/// Frequencies tried on each side of the nominal one.
const BAND_STEPS: i32 = 40;
/// Distances tried in each of the S-curve's three shapes.
const DISTANCE_STEPS: i32 = 400;

/// For a distance of either sign.
pub fn plan(distance: f64, limits: &Limits, modes: &[Mode]) -> Profile {
    if distance == 0.0 {
        return Profile::still();
    }
    modes.iter().fold(s_curve::plan(distance, limits), shape)
}

/// How much longer than the S-curve every shaped move is.
pub fn delay(modes: &[Mode]) -> f64 {
    modes.iter().map(|mode| PI / mode.omega).sum()
}

/// The most that each mode rings, in metres, after a shaped move of any distance up to `stroke`,
/// while its frequency is off by up to the fraction `tolerance`.
pub fn worst_residuals(stroke: f64, limits: &Limits, modes: &[Mode], tolerance: f64) -> Vec<f64> {
    let worst = |mode: &Mode| {
        let lowest = mode.detuned(1.0 - tolerance);
        let stride = mode.detuned(tolerance / f64::from(BAND_STEPS));
        // Every average and every shaper multiplies the ringing of one step of jerk.
        let mut unshaped_squares = [0.0_f64; 2 * BAND_STEPS as usize + 1];
        for Timing { ramp, push, travel } in worst_case_timings(stroke, limits, mode) {
            // From one frequency to the next each phasor turns by a fixed factor.
            let mut averages =
                [ramp, push, travel].map(|time| (lowest.phasor(time), stride.phasor(time)));
            for most in &mut unshaped_squares {
                let mut square = 1.0;
                for (phasor, turn) in &mut averages {
                    square *= (1.0 - *phasor).norm_sqr();
                    *phasor *= *turn;
                }
                *most = most.max(square);
            }
        }
        let shaped = |(actual, square): (Mode, f64)| {
            limits.jerk * square.sqrt() * passed(modes, &actual) * actual.amplitude_per_jerk()
        };
        let band = mode.band(tolerance, BAND_STEPS).zip(unshaped_squares);
        band.map(shaped).fold(0.0, f64::max)
    };
    modes.iter().map(worst).collect()
}

/// No shaped move rings more, within `tolerance`, than this times its peak acceleration.
pub fn ringing_per_acceleration(modes: &[Mode], tolerance: f64) -> f64 {
    let band = modes
        .iter()
        .flat_map(|mode| mode.band(tolerance, BAND_STEPS));
    // Each of the four ramps rings no more than a step of acceleration.
    band.map(|actual| {
        let per_step = actual.undamped_omega_squared().sqrt() * actual.amplitude_per_jerk();
        4.0 * per_step * passed(modes, &actual)
    })
    .fold(0.0, f64::max)
}

/// The share of the `actual` mode's ringing that the shapers for `modes` let through.
fn passed(modes: &[Mode], actual: &Mode) -> f64 {
    let squares = modes.iter().map(|shaped| {
        let [(_, first), (delay, second)] = impulses(shaped);
        (actual.phasor(delay) * first + second).norm_sqr()
    });
    squares.product::<f64>().sqrt()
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

/// The `(delay, share)` of two copies whose ringing cancels.
pub fn impulses(mode: &Mode) -> [(f64, f64); 2] {
    let fading = libm::exp(-PI * mode.decay_per_radian());
    let first = 1.0 / (1.0 + fading);
    [(0.0, first), (PI / mode.omega, fading * first)]
}

/// The `(delay, share)` of all copies that the shapers for `modes` add up, by rising delay.
pub fn taps(modes: &[Mode]) -> Vec<(f64, f64)> {
    let mut taps = vec![(0.0, 1.0)];
    for mode in modes {
        let split = |(delay, share): (f64, f64)| {
            impulses(mode).map(|(later, part)| (delay + later, share * part))
        };
        taps = taps.into_iter().flat_map(split).collect();
    }
    taps.sort_by(|a, b| a.0.total_cmp(&b.0));
    taps
}

pub fn shape(profile: Profile, mode: &Mode) -> Profile {
    Profile::from_steps(profile.steps().flat_map(|(time, change)| {
        impulses(mode).map(|(delay, share)| (time + delay, change * share))
    }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::test_machine;
    use crate::motion::reference_tables;

    #[test]
    fn moves_take_the_reference_time_and_end_at_rest() {
        for row in reference_tables::moves() {
            let axis = test_machine(&row.machine);
            let unshaped = s_curve::plan(row.distance, &axis.limits);
            assert!((unshaped.duration() - row.s_curve).abs() < 1e-6, "{row:?}");
            let shaped = plan(-row.distance, &axis.limits, &axis.modes);
            assert!((shaped.duration() - row.zv).abs() < 1e-6, "{row:?}");
            assert!((shaped.end().position + row.distance).abs() < 1e-12);
            assert!(shaped.peaks().within(&axis.limits, 1e-9), "{row:?}");
            assert!(axis.modes.iter().all(|mode| shaped.residual(mode) < 1e-15));
        }
    }

    #[test]
    fn the_worst_residual_is_the_reference_one() {
        let mut rows = reference_tables::moves();
        rows.dedup_by(|a, b| a.machine == b.machine);
        for row in rows {
            let axis = test_machine(&row.machine);
            let worst = worst_residuals(axis.stroke, &axis.limits, &axis.modes, 0.05);
            let worst = worst.into_iter().fold(0.0, f64::max);
            assert!(
                (worst / row.zv_worst_residual - 1.0).abs() < 1e-3,
                "{row:?}"
            );
        }
    }
}
