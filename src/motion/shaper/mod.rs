//! Shapers: filters that add up delayed copies of a plan, so that their ringing cancels.

mod shortest;
mod spectrum;
mod usual;

use std::f64::consts::PI;

use num_complex::Complex64;
pub use shortest::shortest;
pub use spectrum::Spectrum;
pub use usual::Filter;

use super::{Limits, Mode, Profile, s_curve};

/// The delay of one copy, and its share of the plan.
pub type Tap = (f64, f64);

/// Its shares are positive and add up to 1, so it keeps every limit that the plan keeps.
#[derive(Clone, Debug, PartialEq)]
pub struct Shaper {
    /// A plan runs through each in turn. Their delays rise from 0.
    stages: Vec<Vec<Tap>>,
}

impl Shaper {
    /// A zero-vibration shaper for each of `modes`, in series.
    pub fn zero_vibration(modes: &[Mode]) -> Self {
        let stages = modes.iter().map(|mode| impulses(mode).to_vec()).collect();
        Self { stages }
    }

    /// The same for a frame with `factor` times the frequencies.
    pub fn detuned(&self, factor: f64) -> Self {
        let mut detuned = self.clone();
        for (delay, _) in detuned.stages.iter_mut().flatten() {
            *delay /= factor;
        }
        detuned
    }

    /// How much longer it makes every plan.
    pub fn delay(&self) -> f64 {
        self.stages.iter().map(|taps| last_delay(taps)).sum()
    }

    /// All copies that it adds up, by rising delay.
    pub fn taps(&self) -> Vec<Tap> {
        let mut taps = vec![(0.0, 1.0)];
        for stage in &self.stages {
            let split = |(delay, share): Tap| {
                let part = move |&(later, part): &Tap| (delay + later, share * part);
                stage.iter().map(part)
            };
            taps = taps.into_iter().flat_map(split).collect();
        }
        taps.sort_by(|a, b| a.0.total_cmp(&b.0));
        // Two shapers for the same mode have a copy in common.
        let has_twins = (1..self.stages.len()).any(|at| self.stages[at] == self.stages[at - 1]);
        taps.dedup_by(|later, kept| {
            let is_same = has_twins && later.0 - kept.0 <= 1e-13 * later.0;
            kept.1 += f64::from(is_same) * later.1;
            is_same
        });
        taps
    }

    pub fn shape(&self, profile: Profile) -> Profile {
        self.stages.iter().fold(profile, |profile, taps| {
            Profile::from_steps(profile.steps().flat_map(|(time, change)| {
                let copy = move |&(delay, share): &Tap| (time + delay, change * share);
                taps.iter().map(copy)
            }))
        })
    }

    /// The shaped S-curve over a distance of either sign.
    pub fn plan(&self, distance: f64, limits: &Limits) -> Profile {
        if distance == 0.0 {
            return Profile::still();
        }
        self.shape(s_curve::plan(distance, limits))
    }

    /// The factor on what a plan leaves ringing in the `actual` mode, each at its own end.
    pub fn gain(&self, actual: &Mode) -> Complex64 {
        self.stages.iter().map(|taps| gain(taps, actual)).product()
    }

    /// The size of that.
    pub fn passed(&self, actual: &Mode) -> f64 {
        let squares = self.stages.iter().map(|taps| gain(taps, actual).norm_sqr());
        squares.product::<f64>().sqrt()
    }
}

fn last_delay(taps: &[Tap]) -> f64 {
    taps.last().map_or(0.0, |tap| tap.0)
}

fn gain(taps: &[Tap], actual: &Mode) -> Complex64 {
    let end = last_delay(taps);
    let left = |&(delay, share): &Tap| actual.phasor(end - delay) * share;
    taps.iter().map(left).sum()
}

/// The two copies of a zero-vibration shaper.
pub fn impulses(mode: &Mode) -> [Tap; 2] {
    let fading = libm::exp(-PI * mode.decay_per_radian());
    let first = 1.0 / (1.0 + fading);
    [(0.0, first), (PI / mode.omega, fading * first)]
}

/// The S-curve through a zero-vibration shaper for each mode: what a drive's plainest filter gives.
pub fn plan(distance: f64, limits: &Limits, modes: &[Mode]) -> Profile {
    Shaper::zero_vibration(modes).plan(distance, limits)
}

/// How much longer than the S-curve that is.
pub fn delay(modes: &[Mode]) -> f64 {
    modes.iter().map(|mode| PI / mode.omega).sum()
}

/// The most that each mode rings, in metres, after such a move of any distance up to `stroke`,
/// while its frequency is off by up to the fraction `tolerance`.
pub fn worst_residuals(stroke: f64, limits: &Limits, modes: &[Mode], tolerance: f64) -> Vec<f64> {
    let shaper = Shaper::zero_vibration(modes);
    let worst = |mode| Spectrum::of_stroke(stroke, limits, mode, tolerance).worst(&shaper);
    modes.iter().map(worst).collect()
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
