//! Judges the setpoints of one axis as its drive gets them, whichever block gives them.

use anyhow::{Result, ensure};

use super::Outputs;
use super::bound::at_most;
use super::course::{Course, ROUNDING};
use super::mismatch::{check_mismatch, mismatch};
use super::moves::{self, SAMPLE_SLACK};
use crate::config::Axis;
use crate::generate::blocks::motion::{period, positions};
use crate::motion::samples::{self, SETTLING_CYCLES, STEPS_PER_PLAN, Watch};
use crate::motion::{Mode, State};

/// What a sweep has seen.
#[derive(Clone, Copy, Debug, Default)]
pub struct Seen {
    /// How often the axis came to rest with the frame at rest.
    pub quiet_arrivals: usize,
    /// How often the arrival was moved in mid-move.
    pub changes: usize,
    /// The largest difference of the setpoints, as a share of its limit.
    pub limit_share: f64,
    pub highest_cost: u64,
}

/// What has been asked of the axis. Places are counted on past the period.
pub trait Lead {
    /// Once the axis shows which way it leaves rest: where it is heading.
    fn start(&mut self, axis: &Axis, outputs: [&Outputs; 2]) -> Option<f64>;

    /// Where the running commands lead.
    fn targets(&self) -> impl Iterator<Item = f64>;

    fn is_stopped(&self) -> bool;

    fn is_halted(&self) -> bool;
}

#[derive(Clone)]
pub struct Track<'a> {
    axis: &'a Axis,
    /// Those that it must leave at rest.
    modes: &'a [Mode],
    /// The shaper's, if the library promises the rules for changes.
    delay: Option<f64>,
    /// Of the last cycle.
    pub outputs: Outputs,
    pub seen: Seen,
    /// Since `Enable` rose.
    watch: Option<Watch>,
    journey: Option<Journey>,
}

fn detuned(modes: &[Mode], detuning: f64) -> Vec<Mode> {
    modes.iter().map(|mode| mode.detuned(detuning)).collect()
}

/// The motion since the axis last stood.
#[derive(Clone)]
struct Journey {
    start: f64,
    /// Once the axis shows which way it goes.
    course: Option<Course>,
    /// The factor on the frequencies that the block has planned for.
    detuning: f64,
    /// For so many cycles the velocity has been constant.
    steady_cycles: usize,
    watch: Watch,
    plans: usize,
    was_stopped: bool,
    /// What the setpoints leave ringing cannot be told.
    is_blurred: bool,
}

impl Journey {
    fn check_rest(&self, axis: &Axis, modes: &[Mode], what: &str) -> Result<()> {
        let steps = STEPS_PER_PLAN * self.plans as f64 * axis.limits.jerk;
        let (cycle_time, reach) = (axis.plc.cycle_time, self.watch.reach());
        let modes = detuned(modes, self.detuning);
        for (mode, excitation) in modes.iter().zip(self.watch.excitations()) {
            let allowed = samples::allowed_excitation(mode, &axis.limits)
                + samples::sampling_error_of_steps(steps, mode, cycle_time, reach);
            at_most(what, excitation, allowed)?;
        }
        Ok(())
    }

    /// The block has taken another frequency, which it may only do while it cruises with the frame
    /// at rest. The watch shows that some cycles late.
    fn retune(&mut self, axis: &Axis, modes: &[Mode], detuning: f64) -> Result<()> {
        ensure!(
            self.steady_cycles > 0,
            "it takes a new frequency outside a cruise"
        );
        if self.steady_cycles < SETTLING_CYCLES {
            self.is_blurred = true;
        } else if !self.is_blurred {
            self.check_rest(axis, modes, "the ringing as it takes a new frequency")?;
        }
        self.watch.follow_instead(&detuned(modes, detuning));
        self.detuning = detuning;
        Ok(())
    }
}

impl<'a> Track<'a> {
    pub fn new(axis: &'a Axis, modes: &'a [Mode], delay: Option<f64>, outputs: Outputs) -> Self {
        Self {
            axis,
            modes,
            delay,
            outputs,
            seen: Seen::default(),
            watch: None,
            journey: None,
        }
    }

    /// Takes the next cycle's outputs. `detuning` is the factor on the frequencies that the block plans for.
    pub fn push(&mut self, now: Outputs, detuning: f64, lead: &mut impl Lead) -> Result<()> {
        self.seen.highest_cost = self.seen.highest_cost.max(now.work.cost());
        self.check_status(&now)?;
        if now.valid {
            self.check_limits(&now)?;
            self.begin_journey(&now, detuning);
            self.check_rules(&now, lead)?;
            self.check_journey(&now, detuning, lead)?;
        } else {
            (self.watch, self.journey) = (None, None);
        }
        self.outputs = now;
        Ok(())
    }

    fn check_status(&self, now: &Outputs) -> Result<()> {
        let position = now.setpoint.position;
        let results = [now.busy, now.done, now.command_aborted, now.error];
        let shown = results.into_iter().filter(|&is_set| is_set).count();
        ensure!(
            shown <= 1
                && now.error == (now.error_id != 0)
                && now.moving == (now.remaining_time > 0.0),
            "they contradict each other"
        );
        ensure!(
            now.moving
                || (now.setpoint == State::at_rest(position) && now.end_position == position),
            "it is not at rest"
        );
        ensure!(
            now.valid || (position == self.outputs.setpoint.position && !now.moving),
            "it does not hold its position"
        );
        Ok(())
    }

    fn check_limits(&mut self, now: &Outputs) -> Result<()> {
        let (axis, per_si_unit) = (self.axis, self.axis.plc.unit.per_si_unit());
        let (limits, position) = (&axis.limits, now.unwrapped / per_si_unit);
        let watch = self.watch.get_or_insert_with(|| axis.watch(position, &[]));
        watch.push(position);
        self.seen.limit_share = self
            .seen
            .limit_share
            .max(moves::check_limits(watch, limits)?);
        if self.outputs.valid {
            let state = |outputs: &Outputs| State {
                position: outputs.unwrapped,
                ..outputs.setpoint
            };
            let mismatch = mismatch(state(&self.outputs), state(now), axis.plc.cycle_time);
            // A plan's own rounding is that of a stroke, ten times over.
            check_mismatch(
                mismatch / per_si_unit,
                axis,
                10.0 * (watch.reach() + axis.stroke),
            )?;
        }
        let State {
            velocity,
            acceleration,
            ..
        } = now.setpoint;
        for (output, value, limit) in [
            ("SetVelocity", velocity, limits.velocity),
            ("SetAcceleration", acceleration, limits.acceleration),
        ] {
            at_most(
                output,
                value.abs() / per_si_unit,
                limit * (1.0 + SAMPLE_SLACK),
            )?;
        }
        Ok(())
    }

    fn begin_journey(&mut self, now: &Outputs, detuning: f64) {
        let (axis, before) = (self.axis, &self.outputs);
        if now.moving && !before.moving {
            let position = before.unwrapped / axis.plc.unit.per_si_unit();
            self.journey = Some(Journey {
                start: before.setpoint.position,
                course: None,
                watch: axis.watch(position, &detuned(self.modes, detuning)),
                detuning,
                steady_cycles: 0,
                plans: 1,
                was_stopped: false,
                is_blurred: false,
            });
        }
    }

    /// No overshoot, no reversal and no hurry.
    fn check_rules(&mut self, now: &Outputs, lead: &mut impl Lead) -> Result<()> {
        let (axis, before) = (self.axis, &self.outputs);
        let (Some(journey), Some(delay)) = (&mut self.journey, self.delay) else {
            return Ok(());
        };
        if journey.course.is_none() {
            let end = lead.start(axis, [before, now]);
            journey.course = end.map(|end| Course::new(axis, delay, before.unwrapped, end));
        }
        let Some(course) = &mut journey.course else {
            return Ok(());
        };
        lead.targets().for_each(|target| course.lead_to(target));
        if journey.was_stopped || lead.is_stopped() {
            course.stop();
        }
        // An endless axis does not tell in which turn it will end.
        if period(axis).is_none() && !now.end_position.is_nan() {
            course.ends_at(now.end_position)?;
        }
        course.push(now.unwrapped, now.setpoint.velocity)
    }

    /// The travel, the arrival under `Halt`, and the frame once the axis stands.
    fn check_journey(&mut self, now: &Outputs, detuning: f64, lead: &impl Lead) -> Result<()> {
        let (axis, per_si_unit) = (self.axis, self.axis.plc.unit.per_si_unit());
        let (before, cycle_time) = (&self.outputs, axis.plc.cycle_time);
        let Some(journey) = &mut self.journey else {
            return Ok(());
        };
        if detuning != journey.detuning {
            journey.retune(axis, self.modes, detuning)?;
        }
        let is_steady = now.setpoint.acceleration == 0.0;
        let has_same_speed = now.setpoint.velocity == before.setpoint.velocity;
        journey.steady_cycles = usize::from(is_steady)
            + usize::from(is_steady && has_same_speed) * journey.steady_cycles;
        journey.watch.push(now.unwrapped / per_si_unit);
        journey.was_stopped |= lead.is_stopped();

        let (lowest, highest) = positions(axis);
        let position = now.setpoint.position;
        let is_within_travel = match period(axis) {
            Some(period) => (0.0..period).contains(&position),
            None => (lowest.min(journey.start)..=highest.max(journey.start)).contains(&position),
        };
        ensure!(is_within_travel, "it leaves the travel");

        let later = (now.remaining_time - before.remaining_time) / cycle_time + 1.0;
        // A slow jog can have more cycles to go than a number has digits.
        if before.moving && later.abs() > 0.5 + ROUNDING * now.remaining_time / cycle_time {
            journey.plans += 1;
            self.seen.changes += 1;
            ensure!(
                later < 0.0 || !lead.is_halted(),
                "it halts later than it would have arrived"
            );
        }

        if let Some(mut journey) = self.journey.take_if(|_| !now.moving)
            && !journey.was_stopped
            && !journey.is_blurred
        {
            (0..SETTLING_CYCLES).for_each(|_| journey.watch.push(now.unwrapped / per_si_unit));
            journey.check_rest(axis, self.modes, "the ringing as the axis stands")?;
            self.seen.quiet_arrivals += 1;
        }
        Ok(())
    }
}
