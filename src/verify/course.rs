//! Judges from the setpoints that an axis neither overshoots nor turns round without a reason.

use anyhow::{Result, ensure};

use crate::config::Axis;
use crate::generate::blocks::motion::period;
use crate::generate::blocks::{DETUNING, position_rounding};
use crate::motion::samples;

/// The relative error that a position has gathered after several plans.
pub const ROUNDING: f64 = 1e-13;

/// No bridge keeps its speed for so many delays of the shaper, and then turns round.
const STEADY_DELAYS: f64 = 3.5;

/// Where an axis may go until it stands again, in the blocks' unit and counted on past a period.
#[derive(Clone, Debug)]
pub struct Course {
    /// Downwards and upwards. Each is the farthest that the axis may go that way, times its sign.
    bounds: [f64; 2],
    /// Whether it may move that way at all.
    is_open: [bool; 2],
    velocity: f64,
    cycle_time: f64,
    slack: f64,
    /// How long it has run at a steady speed, and after how long that shows its last leg.
    steady_cycles: u64,
    telling_cycles: u64,
}

const SIGNS: [f64; 2] = [-1.0, 1.0];

impl Course {
    /// From rest at `start` to `target`, which is infinite for a jog. `delay` is the shaper's.
    pub fn new(axis: &Axis, delay: f64, start: f64, target: f64) -> Self {
        let size = start.abs() + axis.plc.unit.express(axis.stroke) + period(axis).unwrap_or(0.0);
        let longest_delay = delay / DETUNING.start();
        Self {
            bounds: SIGNS.map(|sign| (sign * start).max(sign * target)),
            is_open: SIGNS.map(|sign| sign * (target - start) > 0.0),
            velocity: 0.0,
            cycle_time: axis.plc.cycle_time,
            slack: 4.0 * axis.plc.unit.express(position_rounding(axis)) + ROUNDING * size,
            steady_cycles: 0,
            telling_cycles: samples::cycles(STEADY_DELAYS * longest_delay, axis.plc.cycle_time) + 2,
        }
    }

    fn may_turn(&self) -> bool {
        self.is_open == [true; 2]
    }

    /// The running motion is known to end at `end`. Unless it may turn, it goes no farther.
    pub fn ends_at(&mut self, end: f64) -> Result<()> {
        self.check("EndPosition", end)?;
        for (side, sign) in SIGNS.into_iter().enumerate() {
            if self.is_open[side] && !self.may_turn() {
                self.bounds[side] = sign * end;
            }
        }
        Ok(())
    }

    /// A command leads to `target`. If that is short of where the axis is heading, it may turn.
    pub fn lead_to(&mut self, target: f64) {
        for (side, sign) in SIGNS.into_iter().enumerate() {
            if -sign * target < self.bounds[1 - side] {
                self.steady_cycles *= u64::from(self.is_open[side]);
                self.is_open[side] = true;
            }
        }
        for (bound, sign) in self.bounds.iter_mut().zip(SIGNS) {
            *bound = bound.max(sign * target);
        }
    }

    /// `Stop` eases its braking before the axis stands. So it goes farther than a motion that turns.
    pub fn stop(&mut self) {
        if self.may_turn() {
            self.bounds = [f64::INFINITY; 2];
        }
    }

    /// Takes the next setpoint.
    pub fn push(&mut self, position: f64, velocity: f64) -> Result<()> {
        self.check("SetPosition", position)?;
        let is_steady = velocity == std::mem::replace(&mut self.velocity, velocity)
            && velocity.abs() * self.cycle_time > self.slack;
        self.steady_cycles = u64::from(is_steady) * (self.steady_cycles + 1);
        if self.may_turn() && self.steady_cycles > self.telling_cycles {
            self.is_open = SIGNS.map(|sign| sign * velocity > 0.0);
        }
        for (side, sign) in SIGNS.into_iter().enumerate() {
            if !self.is_open[side] {
                self.bounds[side] = self.bounds[side].min(sign * position);
            }
        }
        Ok(())
    }

    fn check(&self, output: &str, position: f64) -> Result<()> {
        for (side, sign) in SIGNS.into_iter().enumerate() {
            let excess = sign * position - self.bounds[side];
            let fault = match self.is_open[side] {
                true => "overshoots",
                false => "runs backwards",
            };
            ensure!(
                excess <= self.slack + ROUNDING * position.abs(),
                "its {output} {fault} by {excess:.3e}"
            );
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::test_machine;

    /// On its way from 0 to 100, at 50.
    fn halfway() -> Course {
        let axis = test_machine("pick-and-place");
        let mut course = Course::new(&axis, axis.shaper().delay(), 0.0, 100.0);
        course.push(50.0, 2.0).unwrap();
        course
    }

    fn fault(course: &Course, position: f64) -> Option<String> {
        let verdict = course.clone().push(position, 1.0);
        verdict.err().map(|error| error.to_string())
    }

    #[test]
    fn a_farther_target_stretches_the_way_and_allows_no_turn() {
        let mut course = halfway();
        assert!(fault(&course, 100.001).unwrap().contains("overshoots"));
        course.lead_to(120.0);
        assert_eq!(fault(&course, 120.0), None);
        assert!(fault(&course, 49.999).unwrap().contains("runs backwards"));
    }

    #[test]
    fn a_nearer_target_allows_a_turn_within_the_old_way_until_the_axis_cruises() {
        let mut course = halfway();
        course.lead_to(70.0);
        course.push(100.0, 1.0).unwrap();
        assert_eq!(fault(&course, 50.0), None);
        assert!(fault(&course, 100.001).is_some() && fault(&course, 49.999).is_some());

        for cycle in 1..=400 {
            course
                .push(100.0 - 0.025 * f64::from(cycle), -250.0)
                .unwrap();
        }
        assert!(fault(&course, 90.001).unwrap().contains("runs backwards"));
    }

    #[test]
    fn a_velocity_that_is_only_rounding_shows_no_direction() {
        let mut course = halfway();
        course.lead_to(70.0);
        (0..400).for_each(|_| course.push(50.0, -1e-15).unwrap());
        assert_eq!(fault(&course, 60.0), None);
    }

    #[test]
    fn after_a_halt_the_way_ends_where_that_does() {
        let mut course = halfway();
        course.ends_at(60.0).unwrap();
        assert!(fault(&course, 60.001).is_some());
        course.lead_to(70.0);
        assert!(fault(&course, 49.999).is_some() && course.ends_at(70.001).is_err());
    }
}
