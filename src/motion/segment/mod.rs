//! The jerk segment: the fastest way from acceleration 0 to a level that leaves the frame at rest.
//!
//! Auer and Woittennek, arXiv:2411.19148, Algorithm 1, with every angle measured from the end so
//! that no exponential grows. Angles are `ωd·t`, `decay` is `δ/ωd`, and a level `a` is the angle
//! `A = ωd·a/j` that a plain ramp to it would take.

pub mod held;
mod humps;
#[cfg(test)]
mod tests;

use std::f64::consts::{FRAC_PI_2, PI, TAU};

pub use humps::{Section, Spacing, sections};
use num_complex::Complex64;

use super::{Mode, Profile, bisect};

/// Below this angle `f64` loses the root, and the cube-root law is as good.
const SMALLEST_SOLVED_ANGLE: f64 = 1e-13;

/// With this many sections a segment is within a millionth of the optimum, and quick to solve.
pub const AMPLE_SECTIONS: usize = 32;

/// The time-optimal segment to `acceleration`, of either sign.
pub fn plan(acceleration: f64, jerk: f64, mode: &Mode) -> Profile {
    plan_with_sections(acceleration, jerk, mode, usize::MAX)
}

/// The fastest segment with at most so many negative sections.
pub fn plan_with_sections(
    acceleration: f64,
    jerk: f64,
    mode: &Mode,
    most_sections: usize,
) -> Profile {
    if acceleration == 0.0 {
        return Profile::still();
    }
    let angle = mode.omega * acceleration.abs() / jerk;
    Shape::solve(
        mode.decay_per_radian(),
        angle,
        most_sections,
        Spacing::Optimal,
    )
    .profile(mode.omega, jerk.copysign(acceleration))
}

/// A segment in radians.
#[derive(Clone, Debug, PartialEq)]
pub struct Shape {
    /// The level `A`.
    pub angle: f64,
    /// From the end of the last section to the end of the segment.
    pub gap: f64,
    /// From the last to the first; at least one.
    pub sections: Vec<Section>,
}

impl Shape {
    pub fn solve(decay: f64, angle: f64, most_sections: usize, spacing: Spacing) -> Self {
        if angle < SMALLEST_SOLVED_ANGLE {
            let mut shape = Self::solve(decay, SMALLEST_SOLVED_ANGLE, 1, spacing);
            let shrink = libm::cbrt(angle / SMALLEST_SOLVED_ANGLE);
            shape.sections[0].width *= shrink;
            return Self {
                angle,
                gap: shape.gap * shrink,
                ..shape
            };
        }
        // More sections are faster, as long as they fit.
        let mut count = most_sections.min(((angle + PI) / TAU).ceil() as usize);
        loop {
            let shape = Self::with_sections(decay, angle, count, spacing);
            if shape.sections.len() == 1 || shape.lead() >= 0.0 {
                return shape;
            }
            count = shape.sections.len() - 1;
        }
    }

    fn with_sections(decay: f64, angle: f64, count: usize, spacing: Spacing) -> Self {
        let mut shape = Self {
            angle,
            gap: 0.0,
            sections: Vec::new(),
        };
        // The last trial is the answer.
        bisect([0.0, FRAC_PI_2], f64::MANTISSA_DIGITS, |last_width| {
            shape.sections.clear();
            shape
                .sections
                .extend(sections(decay, last_width, spacing).take(count));
            shape.align(decay) > 0.0
        });
        shape
    }

    /// Shifts the sections until their ringing opposes that of the first and the last step, and
    /// tells what is left of it: positive where the sections are too narrow.
    fn align(&mut self, decay: f64) -> f64 {
        let outer = one_minus_phasor(decay, self.end());
        let inner: Complex64 = self
            .sections
            .iter()
            .map(|section| {
                let before_last_switch =
                    section.offset + (self.sections[0].width - section.width) / 2.0;
                2.0 * (1.0 - one_minus_phasor(decay, before_last_switch))
                    * one_minus_phasor(decay, section.width)
            })
            .sum();
        let gap = libm::atan2(inner.im, inner.re) - libm::atan2(outer.im, outer.re);
        self.gap = gap.max(0.0);
        outer.norm_sqr().sqrt() - libm::exp(-decay * gap) * inner.norm_sqr().sqrt()
    }

    /// The duration `φf = A + 2W`.
    pub fn end(&self) -> f64 {
        self.angle
            + 2.0
                * self
                    .sections
                    .iter()
                    .map(|section| section.width)
                    .sum::<f64>()
    }

    /// From the start of the segment to its first section.
    pub fn lead(&self) -> f64 {
        self.switches().next().unwrap_or(0.0)
    }

    /// Where the jerk changes sign, in rising order.
    pub fn switches(&self) -> impl Iterator<Item = f64> + '_ {
        let last_middle = self.end() - self.gap - self.sections[0].width / 2.0;
        self.sections.iter().rev().flat_map(move |section| {
            let middle = last_middle - section.offset;
            [middle - section.width / 2.0, middle + section.width / 2.0]
        })
    }

    pub fn profile(&self, omega: f64, jerk: f64) -> Profile {
        let ends = self
            .switches()
            .chain([self.end()])
            .map(|angle| angle / omega);
        Profile::from_pieces(ends.zip([jerk, -jerk].into_iter().cycle()))
    }
}

/// `1 − exp(−(decay + i)·angle)`, with all its digits for small angles too.
fn one_minus_phasor(decay: f64, angle: f64) -> Complex64 {
    if angle == 0.0 {
        return Complex64::ZERO;
    }
    let (sin, cos) = libm::sincos(angle / 2.0);
    let lost = -libm::expm1(-decay * angle);
    Complex64::new(lost, 0.0) + Complex64::new(sin, cos) * (2.0 * sin * (1.0 - lost))
}
