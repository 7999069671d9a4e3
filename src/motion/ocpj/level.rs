//! The moves that one acceleration level proposes. `OcpJCruise` and `OcpJDirect` do the same on the PLC.
//!
//! Every level serves every distance: its pulses move apart until they neither add up nor reverse
//! the axis, and a move that then goes too far is scaled down.

use super::pulse::Pulse;
use crate::motion::{Limits, Mode, Profile};

/// What rounding may add to a limit.
const SLACK: f64 = 1e-7;

/// Which pulses a move has, apart from their level.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Form {
    /// `+a`, `−a`, a cruise, `−a`, `+a`. Otherwise `+a`, `−2a`, `+a`.
    pub cruises: bool,
    /// Whether they are held segments.
    pub is_held: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Level {
    pub acceleration: f64,
    is_held: bool,
    limits: Limits,
    outer: Pulse,
    /// To twice the level.
    inner: Pulse,
}

#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    level: Level,
    cruises: bool,
    /// After the first pulse and after the second, in seconds; negative for an overlap.
    pauses: [f64; 2],
    pub duration: f64,
    /// Takes the move onto its distance; at most 1.
    pub scale: f64,
}

impl Level {
    pub fn new(acceleration: f64, is_held: bool, limits: &Limits, mode: &Mode) -> Self {
        let ramp = acceleration / limits.jerk;
        Self {
            acceleration,
            is_held,
            limits: *limits,
            outer: Pulse::new(ramp, is_held, mode),
            inner: Pulse::new(2.0 * ramp, is_held, mode),
        }
    }

    /// The fastest move forwards within the limits, or `None` if every such move would reverse.
    pub fn candidate(&self, distance: f64, cruises: bool) -> Option<Candidate> {
        let lay_out = if cruises { Self::cruise } else { Self::direct };
        (!self.outer.reverses()).then(|| lay_out(self, distance))
    }

    fn ramp(&self) -> f64 {
        self.acceleration / self.limits.jerk
    }

    /// The level, scaled down so far that a ramp of `peak` seconds keeps the acceleration limit.
    fn usable(&self, peak: f64) -> f64 {
        let Limits {
            acceleration, jerk, ..
        } = self.limits;
        self.acceleration * acceleration / acceleration.max(peak * jerk)
    }

    /// The velocity, over the level, to which a short pulse swings before its section takes it back.
    fn swing(&self) -> f64 {
        let peak = self.outer.longest_ramp();
        if self.outer.fall > self.outer.lead {
            peak * peak / self.ramp()
        } else {
            0.0
        }
    }

    fn cruise(&self, distance: f64) -> Candidate {
        let (outer, velocity) = (&self.outer, self.limits.velocity);
        let (length, usable) = (outer.duration, self.usable(outer.longest_ramp()));
        // The two inner pulses have the same sign, and must not overlap at all.
        let touching = ((length * length + 4.0 * distance / usable).sqrt() - length) / 2.0;
        let wanted = touching.min(velocity / usable).max(self.swing());
        let pause = (wanted - length).max(-outer.most_overlap(outer));
        let push = length + pause;
        let cruise = (distance / velocity.min(usable * push) - push - length).max(0.0);
        let travel = push + length + cruise;
        Candidate {
            level: *self,
            cruises: true,
            pauses: [pause, cruise],
            duration: travel + push + length,
            scale: distance / (self.acceleration * push * travel),
        }
    }

    fn direct(&self, distance: f64) -> Candidate {
        let (outer, inner, ramp) = (&self.outer, &self.inner, self.ramp());
        let braking = inner.longest_ramp() - ramp;
        let usable = self
            .usable(outer.longest_ramp().max(braking))
            .min(self.limits.velocity / self.swing());

        // With `half` between the centres of the pulses, the distance is level·(half² + spread).
        let spread = outer.spread - inner.spread;
        let touching = [
            outer.duration - outer.centre + inner.centre,
            inner.duration - inner.centre + outer.centre,
        ];
        let overlaps = [outer.most_overlap(inner), inner.most_overlap(outer)];
        let mut half = (distance / usable - spread)
            .max(0.0)
            .sqrt()
            .max(touching[0] - overlaps[0])
            .max(touching[1] - overlaps[1]);

        // The velocity dips where the inner pulse takes the acceleration back above zero.
        if inner.rise > ramp {
            let early = inner.lead - ramp;
            half = half.max(inner.centre - ramp / 2.0 + early * (early + inner.hold) / ramp);
        }
        // It peaks at level·(half − lag), where the acceleration passes zero.
        let lag = inner.centre.min(inner.duration - inner.centre) - ramp / 2.0;
        let least = distance / self.limits.velocity;
        if least * (half - lag) > half * half + spread {
            let square = least * least - 4.0 * (least * lag + spread);
            half = half.max((least + square.max(0.0).sqrt()) / 2.0);
        }
        Candidate {
            level: *self,
            cruises: false,
            pauses: [0, 1].map(|side| (half - touching[side]).max(-overlaps[side])),
            duration: 2.0 * half + outer.duration,
            scale: distance / (self.acceleration * (half * half + spread)),
        }
    }
}

impl Candidate {
    /// Before it is scaled.
    pub fn level(&self) -> f64 {
        self.level.acceleration
    }

    pub fn form(&self) -> Form {
        Form {
            cruises: self.cruises,
            is_held: self.level.is_held,
        }
    }

    /// The move, if it passes the exact check against the limits and never reverses.
    pub fn checked_profile(&self) -> Option<Profile> {
        let Level {
            limits,
            outer,
            inner,
            ..
        } = &self.level;
        let ([first, second], jerk) = (self.pauses, limits.jerk * self.scale.min(1.0));
        let mut stretches = Vec::new();
        outer.append(0.0, jerk, &mut stretches);
        if self.cruises {
            outer.append(first, -jerk, &mut stretches);
            outer.append(second, -jerk, &mut stretches);
            outer.append(first, jerk, &mut stretches);
        } else {
            inner.append(first, -jerk, &mut stretches);
            outer.append(second, jerk, &mut stretches);
        }
        let profile = Profile::from_spans(stretches);
        let peaks = profile.peaks();
        (peaks.within(limits, SLACK) && peaks.reverse_velocity() == 0.0).then_some(profile)
    }
}
