//! The move that one acceleration level proposes. The block `OcpJCandidate` does the same on the PLC.

use super::pulse::Pulse;
use crate::motion::{Limits, Mode, Profile};

/// What rounding may add to a limit.
const SLACK: f64 = 1e-9;

#[derive(Clone, Copy, Debug)]
pub struct Level {
    pub acceleration: f64,
    limits: Limits,
    single: Pulse,
    double: Pulse,
}

#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    level: Level,
    layout: Layout,
}

#[derive(Clone, Copy, Debug)]
enum Layout {
    /// `+a`, `−2a`, `+a`, with `half` between their centres.
    Direct { half: f64 },
    /// `+a`, `−a`, a cruise, `−a`, `+a`: the second starts at `rise` and the third at `brake`.
    Cruise { rise: f64, brake: f64 },
}

impl Level {
    pub fn new(acceleration: f64, limits: &Limits, mode: &Mode) -> Self {
        let [single, double] =
            [1.0, 2.0].map(|times| Pulse::new(times * acceleration, limits.jerk, mode));
        Self {
            acceleration,
            limits: *limits,
            single,
            double,
        }
    }

    /// The faster layout that looks within the limits, or `None` if the level is too high.
    pub fn candidate(&self, distance: f64) -> Option<Candidate> {
        let Self { limits, single, .. } = self;
        // A short pulse overshoots its level, and swings the velocity on the way.
        let peak = single.lead * limits.jerk;
        if peak > limits.acceleration
            || (single.width > single.lead && peak * single.lead > limits.velocity)
        {
            return None;
        }
        let layout = self.direct(distance).or_else(|| self.cruise(distance))?;
        Some(Candidate {
            level: *self,
            layout,
        })
    }

    fn direct(&self, distance: f64) -> Option<Layout> {
        let Self {
            acceleration,
            limits,
            single,
            double,
        } = self;
        let half = (distance / acceleration - single.spread + double.spread)
            .max(0.0)
            .sqrt();
        let second = single.centre + half - double.centre;
        let jerks_fit = second >= single.shortest_delay(double)
            && 2.0 * half - second >= double.shortest_delay(single);
        let braking_fits = double.lead * limits.jerk - acceleration <= limits.acceleration;

        // The velocity peaks where the acceleration passes zero: on either ramp of the middle pulse,
        // and backwards in its section.
        let ramp = acceleration / limits.jerk;
        let early = acceleration * (half - double.centre + ramp / 2.0);
        let late = acceleration * (half - (double.duration() - double.centre) + ramp / 2.0);
        let backwards = limits.jerk * (double.lead - ramp) * (double.lead - ramp) - early;
        let velocity_fits = (double.lead < ramp || early <= limits.velocity)
            && (double.gap < ramp || late <= limits.velocity)
            && (double.lead.min(double.gap) < ramp || backwards <= limits.velocity);
        (jerks_fit && braking_fits && velocity_fits).then_some(Layout::Direct { half })
    }

    fn cruise(&self, distance: f64) -> Option<Layout> {
        let Self {
            acceleration,
            limits,
            single,
            ..
        } = self;
        let length = single.duration();
        let touching =
            2.0 * distance / (length + (length * length + 4.0 * distance / acceleration).sqrt());
        // A wide section near the end of a pulse lifts the velocity above the cruise for a moment.
        let overshoot = limits.jerk * single.width * (single.width - 2.0 * single.gap).max(0.0);
        let speed = (limits.velocity - overshoot).min(touching);
        let rise = speed / acceleration;
        (rise >= single.shortest_delay(single)).then(|| Layout::Cruise {
            rise,
            brake: distance / speed,
        })
    }
}

impl Candidate {
    pub fn level(&self) -> f64 {
        self.level.acceleration
    }

    pub fn cruises(&self) -> bool {
        matches!(self.layout, Layout::Cruise { .. })
    }

    pub fn duration(&self) -> f64 {
        self.level.single.duration()
            + match self.layout {
                Layout::Direct { half } => 2.0 * half,
                Layout::Cruise { rise, brake } => brake + rise,
            }
    }

    /// The merged pulses, if they pass the exact check against the limits.
    pub fn checked_profile(&self) -> Option<Profile> {
        let Level {
            limits,
            single,
            double,
            ..
        } = &self.level;
        let (up, down) = (limits.jerk, -limits.jerk);
        let pulses: &[_] = match self.layout {
            Layout::Direct { half } => &[
                single.steps(0.0, up),
                double.steps(single.centre + half - double.centre, down),
                single.steps(2.0 * half, up),
            ],
            Layout::Cruise { rise, brake } => &[
                single.steps(0.0, up),
                single.steps(rise, down),
                single.steps(brake, down),
                single.steps(brake + rise, up),
            ],
        };
        let profile = Profile::from_steps(pulses.as_flattened().iter().copied());
        profile.peaks().within(limits, SLACK).then_some(profile)
    }
}
