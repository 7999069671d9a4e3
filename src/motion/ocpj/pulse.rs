//! A segment with one section or one notch, as moves are built from it.

use crate::motion::Mode;
use crate::motion::segment::held::Notch;
use crate::motion::segment::{Shape, Spacing};

/// Times in seconds: the jerk is positive for `lead`, zero for `hold`, negative for `fall`, zero for
/// `rest` and positive for `rise`.
#[derive(Clone, Copy, Debug)]
pub struct Pulse {
    pub lead: f64,
    pub hold: f64,
    pub fall: f64,
    pub rest: f64,
    pub rise: f64,
    pub duration: f64,
    /// When the step of acceleration comes that the pulse looks like from afar.
    pub centre: f64,
    /// The pulse's second moment about its centre.
    pub spread: f64,
}

impl Pulse {
    /// `ramp` is how long a plain ramp to its level would take.
    pub fn new(ramp: f64, is_held: bool, mode: &Mode) -> Self {
        let (decay, angle) = (mode.decay_per_radian(), mode.omega * ramp);
        let angles = match is_held.then(|| Notch::solve(decay, angle)).flatten() {
            Some(notch) => notch.spans(angle),
            None => {
                let shape = Shape::solve(decay, angle, 1, Spacing::WholePeriods);
                [shape.lead(), 0.0, shape.sections[0].width, 0.0, shape.gap]
            }
        };
        let [lead, hold, fall, rest, rise] = angles.map(|angle| angle / mode.omega);
        let duration = lead + hold + fall + rest + rise;
        let (mut first, mut second) = (0.0, 0.0);
        for (start, span, sign) in [
            (0.0, lead, 1.0),
            (lead + hold, fall, -1.0),
            (duration - rise, rise, 1.0),
        ] {
            let (middle, share) = (start + span / 2.0, sign * span / ramp);
            first += share * middle;
            second += share * (middle * middle + span * span / 12.0);
        }
        Self {
            lead,
            hold,
            fall,
            rest,
            rise,
            duration,
            centre: first,
            spread: second - first * first,
        }
    }

    /// How long a plain ramp to its peak acceleration would take, if it passes its level.
    pub fn longest_ramp(&self) -> f64 {
        self.lead.max(self.rise)
    }

    /// Whether the axis runs backwards when this pulse ends a move.
    pub fn reverses(&self) -> bool {
        self.fall > 2.0 * self.rise
    }

    /// By how much `next`, of the opposite sign, may overlap this pulse. Where their outer ramps
    /// overlap the jerks cancel; any further and they would add up.
    pub fn most_overlap(&self, next: &Self) -> f64 {
        self.rise.min(next.lead)
    }

    /// Adds its `(span, jerk)`s after a pause, which is negative for an overlap.
    pub fn append(&self, pause: f64, jerk: f64, stretches: &mut Vec<(f64, f64)>) {
        let overlap = (-pause).max(0.0);
        if let Some(last) = stretches.last_mut() {
            last.0 -= overlap;
        }
        stretches.extend([
            (pause.abs(), 0.0),
            (self.lead - overlap, jerk),
            (self.hold, 0.0),
            (self.fall, -jerk),
            (self.rest, 0.0),
            (self.rise, jerk),
        ]);
    }
}
