//! The held segment: the acceleration never passes its level. Where the fastest segment with one
//! section would, this one ramps to the level, holds it, and cuts one notch into it.

use std::f64::consts::{FRAC_PI_2, PI};

use num_complex::Complex64;

use super::{Shape, Spacing, one_minus_phasor};
use crate::motion::{Mode, Profile, bisect};

/// A ramp that leaves at most this share of `jerk·A` as ringing needs no notch. Without damping, the
/// last bit of a ramp of whole periods would otherwise add a quarter of a period.
pub const QUIET_RAMP: f64 = 1e-6;
/// All ramps that are shorter than their notch is wide have the same notch, and this one stands for
/// those that `f64` would lose.
const SMALLEST_SOLVED_ANGLE: f64 = 1e-9;

/// The held segment to `acceleration`, of either sign.
pub fn plan(acceleration: f64, jerk: f64, mode: &Mode) -> Profile {
    let angle = mode.omega * acceleration.abs() / jerk;
    match Notch::solve(mode.decay_per_radian(), angle) {
        Some(notch) => notch.profile(angle, mode.omega, jerk.copysign(acceleration)),
        None => Shape::solve(mode.decay_per_radian(), angle, 1, Spacing::Optimal)
            .profile(mode.omega, jerk.copysign(acceleration)),
    }
}

/// What follows the ramp of a held segment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The ramp leaves no ringing.
    Nothing,
    Notch,
    /// There is no room for a notch, and the segment with one section does not pass its level.
    Section,
}

impl Ending {
    pub fn of(decay: f64, angle: f64) -> Self {
        let ramp = one_minus_phasor(decay, angle.max(SMALLEST_SOLVED_ANGLE));
        let size = size(ramp);
        if size <= QUIET_RAMP * angle {
            return Self::Nothing;
        }
        // A notch that follows the ramp at once has exp((decay + i)·width) = 1 + i·√ramp.
        let (sin, cos) = libm::sincos(turn(ramp) / 2.0);
        let border = 1.0 + Complex64::new(-sin, cos) * size.sqrt();
        if border.norm_sqr() < libm::exp(2.0 * decay * turn(border)) {
            Self::Notch
        } else {
            Self::Section
        }
    }
}

/// In radians.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Notch {
    /// From the end of the ramp to the end of the segment.
    pub tail: f64,
    /// From where the acceleration starts to fall to where it starts to rise again.
    pub width: f64,
}

impl Notch {
    /// That of every ramp which is no longer than this notch is wide.
    pub fn of_short_ramps(decay: f64) -> Self {
        Self::bisected(decay, SMALLEST_SOLVED_ANGLE)
    }

    /// `None` if the segment ends with a section instead.
    pub fn solve(decay: f64, angle: f64) -> Option<Self> {
        match Ending::of(decay, angle) {
            Ending::Nothing => Some(Self::default()),
            Ending::Notch => Some(Self::bisected(decay, angle)),
            Ending::Section => None,
        }
    }

    /// The notch that cancels the ramp's ringing, whether there is room for it or not.
    pub fn bisected(decay: f64, angle: f64) -> Self {
        let angle = angle.max(SMALLEST_SOLVED_ANGLE);
        let ramp = one_minus_phasor(decay, angle);
        let mut notch = Self::default();
        // The last trial is the answer.
        bisect([0.0, FRAC_PI_2], f64::MANTISSA_DIGITS, |width| {
            let ringing =
                one_minus_phasor(decay, width) * one_minus_phasor(decay, width.min(angle));
            let tail = PI + turn(ramp) - turn(ringing);
            notch = Self { tail, width };
            size(ramp) * libm::exp(-decay * tail) > size(ringing)
        });
        notch
    }

    /// For how long the jerk is positive, zero, negative, zero and positive.
    pub fn spans(&self, angle: f64) -> [f64; 5] {
        let depth = self.width.min(angle);
        let hold = (self.tail - self.width - depth).max(0.0);
        [angle, hold, depth, self.width - depth, depth]
    }

    pub fn profile(&self, angle: f64, omega: f64, jerk: f64) -> Profile {
        if angle == 0.0 {
            return Profile::still();
        }
        let spans = self.spans(angle).map(|span| span / omega);
        Profile::from_spans(spans.into_iter().zip([jerk, 0.0, -jerk, 0.0, jerk]))
    }
}

fn size(phasor: Complex64) -> f64 {
    phasor.norm_sqr().sqrt()
}

fn turn(phasor: Complex64) -> f64 {
    libm::atan2(phasor.im, phasor.re)
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;
    use crate::motion::log_uniform;
    use crate::motion::segment::plan_with_sections;

    fn mode(decay: f64) -> Mode {
        Mode {
            omega: 1.0,
            decay,
            mass_ratio: 1.0,
        }
    }

    #[test]
    fn durations_are_those_of_a_separate_program() {
        let table: [(f64, &[f64]); 3] = [
            (0.0, &[2.114, 2.694, 3.094, 8.432]),
            (0.028, &[2.115, 2.695, 3.095, 7.830]),
            (0.2, &[2.132, 2.712, 3.099]),
        ];
        for (decay, durations) in table {
            for (angle, expected) in [0.02, 0.6, 1.0, 6.5].into_iter().zip(durations) {
                let duration = plan(angle, 1.0, &mode(decay)).duration();
                assert!(
                    (duration - expected).abs() < 6e-4,
                    "{decay}, {angle}: {duration}"
                );
            }
        }
        assert_eq!(Notch::solve(0.2, 6.5), None);
    }

    #[test]
    fn a_notch_comes_exactly_where_one_section_would_pass_the_level() {
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..3000 {
            let decays = [0.0, log_uniform(&mut random, 1e-5, 1.0), random.f64()];
            let mode = mode(decays[random.usize(..3)]);
            let angles = [log_uniform(&mut random, 1e-6, 300.0), 15.0 * random.f64()];
            let angle = angles[random.usize(..2)];
            let case = format!("{mode:?}, {angle}");

            let held = plan(-angle, 1.0, &mode);
            assert!((held.end().acceleration + angle).abs() < 1e-12, "{case}");
            assert!(held.peaks().acceleration < angle + 1e-12, "{case}");
            assert!(held.excitation(&mode) < 1e-12, "{case}");
            let overshoots = plan_with_sections(angle, 1.0, &mode, 1).times()[1] > angle;
            assert_eq!(held.jerks().contains(&0.0), overshoots, "{case}");
        }
    }

    #[test]
    fn a_whole_period_without_damping_needs_no_notch() {
        for angle in [TAU.next_down(), TAU.next_up()] {
            assert_eq!(plan(angle, 1.0, &mode(0.0)).times(), [0.0, angle]);
        }
        assert_eq!(plan(0.0, 1.0, &mode(0.0)), Profile::still());
    }
}
