//! The fastest move under the limits alone. It leaves the frame ringing.

use super::{Limits, Profile};

/// The three times that fix an S-curve: a step in position, averaged over each of them in turn.
#[derive(Clone, Copy, Debug)]
pub struct Timing {
    /// How long the acceleration takes to reach its peak.
    pub ramp: f64,
    /// When the acceleration begins to fall.
    pub push: f64,
    /// When braking begins.
    pub travel: f64,
}

impl Timing {
    /// For a distance above zero.
    pub fn new(distance: f64, limits: &Limits) -> Self {
        let Limits {
            velocity,
            acceleration,
            jerk,
        } = *limits;
        let full_ramp = acceleration / jerk;
        let free_ramp = libm::cbrt(distance / (2.0 * jerk));
        let free_peak = if free_ramp <= full_ramp {
            jerk * free_ramp * free_ramp
        } else {
            let root = (full_ramp * full_ramp + 4.0 * distance / acceleration).sqrt();
            acceleration * (root - full_ramp) / 2.0
        };
        let peak = free_peak.min(velocity);
        let ramp = full_ramp.min((peak / jerk).sqrt());
        let push = (peak / (jerk * ramp)).max(ramp);
        Self {
            ramp,
            push,
            travel: (distance / peak).max(ramp + push),
        }
    }

    pub fn duration(&self) -> f64 {
        self.ramp + self.push + self.travel
    }
}

/// The usual seven phases, for a distance of either sign.
pub fn plan(distance: f64, limits: &Limits) -> Profile {
    if distance == 0.0 {
        return Profile::still();
    }
    let Timing { ramp, push, travel } = Timing::new(distance.abs(), limits);
    let jerk = limits.jerk.copysign(distance);
    Profile::from_pieces([
        (ramp, jerk),
        (push, 0.0),
        (push + ramp, -jerk),
        (travel, 0.0),
        (travel + ramp, -jerk),
        (travel + push, 0.0),
        (travel + push + ramp, jerk),
    ])
}

/// The longest distance that an S-curve covers in `duration`.
pub fn reach(duration: f64, limits: &Limits) -> f64 {
    let ramp = ramp(duration, limits);
    let push = (limits.velocity / (limits.jerk * ramp)).min(duration / 2.0 - ramp);
    limits.jerk * ramp * push * (duration - ramp - push)
}

/// How long the acceleration rises in the S-curve that takes `duration`.
pub fn ramp(duration: f64, limits: &Limits) -> f64 {
    (limits.acceleration / limits.jerk)
        .min((limits.velocity / limits.jerk).sqrt())
        .min(duration / 4.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::motion::fixtures::LIMITS;

    #[test]
    fn every_distance_is_reached_at_rest_within_the_limits() {
        let slow = Limits {
            velocity: 0.1,
            ..LIMITS
        };
        for limits in [LIMITS, slow] {
            for distance in [1e-12, -1e-4, 0.025, 0.03, -0.15, 0.3, 40.0] {
                let profile = plan(distance, &limits);
                let end = profile.end();
                assert!((end.position / distance - 1.0).abs() < 1e-9, "{distance}");
                assert!(end.velocity.abs() < 1e-9 && end.acceleration.abs() < 1e-9);
                assert!(profile.peaks().within(&limits, 1e-9), "{distance}");
                let reached = reach(profile.duration(), &limits);
                assert!((reached / distance.abs() - 1.0).abs() < 1e-9, "{distance}");
            }
        }
    }

    #[test]
    fn no_distance_takes_no_time() {
        assert_eq!(plan(0.0, &LIMITS), Profile::still());
    }
}
