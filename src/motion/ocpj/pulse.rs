//! A segment with one negative section, as moves are built from it.

use crate::motion::Mode;
use crate::motion::segment::{Shape, Spacing};

/// Times in seconds: the jerk is positive for `lead`, negative for `width` and positive for `gap`.
#[derive(Clone, Copy, Debug)]
pub struct Pulse {
    pub lead: f64,
    pub width: f64,
    pub gap: f64,
    /// When the step of acceleration comes that the pulse looks like from afar.
    pub centre: f64,
    /// The pulse's second moment about its centre.
    pub spread: f64,
}

impl Pulse {
    pub fn new(level: f64, jerk: f64, mode: &Mode) -> Self {
        let ramp = level / jerk;
        let shape = Shape::solve(
            mode.decay_per_radian(),
            mode.omega * ramp,
            1,
            Spacing::WholePeriods,
        );
        let [lead, width, gap] =
            [shape.lead(), shape.sections[0].width, shape.gap].map(|angle| angle / mode.omega);
        let (back, end) = (lead + width, lead + width + gap);
        let centre = (end * end - 2.0 * width * (lead + back)) / (2.0 * ramp);
        let cubes = end * end * end - 2.0 * width * (lead * lead + lead * back + back * back);
        Self {
            lead,
            width,
            gap,
            centre,
            spread: cubes / (3.0 * ramp) - centre * centre,
        }
    }

    pub fn duration(&self) -> f64 {
        self.lead + self.width + self.gap
    }

    /// How soon after this pulse's start `next`, of the opposite sign, may start. Where their outer
    /// ramps overlap the jerks cancel; a little sooner they would add up.
    pub fn shortest_delay(&self, next: &Self) -> f64 {
        self.duration() - self.gap.min(next.lead)
    }

    pub fn steps(&self, start: f64, jerk: f64) -> [(f64, f64); 4] {
        [
            (start, jerk),
            (start + self.lead, -2.0 * jerk),
            (start + self.lead + self.width, 2.0 * jerk),
            (start + self.duration(), -jerk),
        ]
    }
}
