//! The damping below which the optimal segment has more than one negative section.

use super::segment::{Shape, Spacing};
use super::{Mode, bisect};

/// A damping ratio at which no segment has a second section.
const AMPLE_DAMPING: f64 = 0.05;

/// The damping ratio for the level `angle = ωd·a/j`, or zero if one section is always best.
///
/// For ramps of up to some fifty periods. In longer ones, a little damping can call for a section
/// that an undamped frame does without, so there is no single threshold.
pub fn ratio(angle: f64) -> f64 {
    let has_several = |damping_ratio| {
        let decay = Mode::measured(1.0, damping_ratio, 1.0).decay_per_radian();
        Shape::solve(decay, angle, 2, Spacing::Optimal)
            .sections
            .len()
            > 1
    };
    let [several, _] = bisect([0.0, AMPLE_DAMPING], 18, has_several);
    several
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;
    use crate::motion::segment;

    /// Pontryagin's condition: the function `Re(c·exp(−λt))` that is equally high at both switches
    /// of the best segment with one section, and higher between them, is nowhere higher before them.
    fn one_section_is_optimal(angle: f64, damping_ratio: f64) -> bool {
        let mode = Mode::measured(1.0 / TAU, damping_ratio, 1.0);
        let segment = segment::plan_with_sections(angle, 1.0, &mode, 1);
        let [from, to] = [segment.times()[1], segment.times()[2]];
        let chord = mode.phasor(-to) - mode.phasor(-from);
        let height = |time: f64| ((mode.phasor(-time) - mode.phasor(-from)) * chord.conj()).im;
        let inside = height((from + to) / 2.0);
        (0..20_000).all(|index| height(from * f64::from(index) / 20_000.0) * inside < 0.0)
    }

    #[test]
    fn one_section_is_optimal_above_the_critical_damping_and_not_below() {
        for angle in [6.6, 7.5, 9.0, 11.0, 14.0, 22.0, 40.0, 72.0] {
            let critical = ratio(angle);
            for factor in [0.01, 0.3, 0.99, 1.01, 2.0, 20.0] {
                let is_optimal = one_section_is_optimal(angle, factor * critical);
                assert_eq!(
                    is_optimal,
                    factor > 1.0,
                    "{angle}: {factor} times {critical}"
                );
            }
        }
    }

    #[test]
    fn a_ramp_of_less_than_a_period_needs_one_section_at_any_damping() {
        for angle in [1e-3, 1.0, 3.5, 5.0, 6.2] {
            assert_eq!(ratio(angle), 0.0);
            assert!(one_section_is_optimal(angle, 0.0));
        }
    }
}
