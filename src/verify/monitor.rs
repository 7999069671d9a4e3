//! Runs the move block, and checks what must hold in every cycle, whatever its inputs are.

use anyhow::{Context, Result, ensure};

use super::bound::at_most;
use super::course::{Course, ROUNDING};
use super::mismatch::mismatch;
use super::moves::{self, SAMPLE_SLACK};
use super::orders::{Inputs, Orders};
use super::{Input, MoveBlock, Outputs, Plc};
use crate::config::Axis;
use crate::generate::blocks::motion::{period, positions};
use crate::motion::State;
use crate::motion::samples::{self, SETTLING_CYCLES, STEPS_PER_PLAN, Watch};

/// What a sweep has seen.
#[derive(Clone, Copy, Debug, Default)]
pub struct Seen {
    /// How often the axis came to rest with the frame at rest.
    pub quiet_arrivals: usize,
    /// How often the arrival was moved in mid-move.
    pub changes: usize,
    pub highest_cost: u64,
}

pub struct Monitor<'a> {
    plc: &'a Plc,
    block: MoveBlock<'a>,
    /// For the next cycle.
    pub inputs: Inputs,
    /// Of the last cycle.
    pub outputs: Outputs,
    pub cycles: u64,
    pub seen: Seen,
    orders: Orders,
    /// Since `Enable` rose.
    watch: Option<Watch>,
    journey: Option<Journey>,
}

/// The motion since the axis last stood.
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
    fn check_rest(&self, axis: &Axis, what: &str) -> Result<()> {
        let steps = STEPS_PER_PLAN * self.plans as f64 * axis.limits.jerk;
        let (cycle_time, reach) = (axis.plc.cycle_time, self.watch.reach());
        let modes = axis.detuned_modes(self.detuning);
        for (mode, excitation) in modes.iter().zip(self.watch.excitations()) {
            let allowed = samples::allowed_excitation(mode, &axis.limits)
                + samples::sampling_error_of_steps(steps, mode, cycle_time, reach);
            at_most(what, excitation, allowed)?;
        }
        Ok(())
    }

    /// The block has taken another frequency, which it may only do while it cruises with the frame
    /// at rest. The watch shows that some cycles late.
    fn retune(&mut self, axis: &Axis, detuning: f64) -> Result<()> {
        ensure!(
            self.steady_cycles > 0,
            "it takes a new frequency outside a cruise"
        );
        if self.steady_cycles < SETTLING_CYCLES {
            self.is_blurred = true;
        } else if !self.is_blurred {
            self.check_rest(axis, "the ringing as it takes a new frequency")?;
        }
        self.watch.follow_instead(&axis.detuned_modes(detuning));
        self.detuning = detuning;
        Ok(())
    }
}

impl<'a> Monitor<'a> {
    pub fn new(plc: &'a Plc) -> Result<Self> {
        let mut block = MoveBlock::new(plc)?;
        Ok(Self {
            plc,
            inputs: Input::ALL.map(Input::initial),
            outputs: block.cycle()?,
            block,
            cycles: 0,
            orders: Orders::default(),
            watch: None,
            journey: None,
            seen: Seen::default(),
        })
    }

    pub fn set(&mut self, input: Input, value: f64) {
        self.inputs[input as usize] = value;
    }

    pub fn has(&self, input: Input) -> bool {
        self.block.has(input)
    }

    pub fn cycle(&mut self) -> Result<()> {
        for (input, value) in Input::ALL.into_iter().zip(&mut self.inputs) {
            if !self.block.has(input) {
                *value = input.initial();
            }
            self.block.set(input, *value);
        }
        self.cycles += 1;
        let now = self.block.cycle()?;
        self.seen.highest_cost = self.seen.highest_cost.max(now.work.cost());
        let outputs = [&self.outputs, &now];
        let origin = (self.block.running_plan.way_to_origin(&self.block.instance))
            .map(|way| now.unwrapped + way);
        (self.orders).note(&self.plc.axis, self.cycles, self.inputs, outputs, origin);
        let checked = self.check_status(&now).and_then(|()| {
            if !now.valid {
                (self.watch, self.journey) = (None, None);
                return Ok(());
            }
            self.check_limits(&now)?;
            self.begin_journey(&now);
            if self.plc.keeps_the_rules() {
                self.check_rules(&now)?;
            }
            self.check_journey(&now)
        });
        self.outputs = now;
        checked.with_context(|| format!("at the outputs {now}"))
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
        ensure!(
            self.orders.is_high(Input::Enable) || (shown == 0 && !now.valid),
            "it is not cleared"
        );
        if now.done && !self.outputs.done {
            self.orders.check_place(&self.plc.axis, now)?;
        }
        Ok(())
    }

    fn check_limits(&mut self, now: &Outputs) -> Result<()> {
        let (axis, per_si_unit) = (&self.plc.axis, self.plc.per_si_unit());
        let (limits, position) = (&axis.limits, now.unwrapped / per_si_unit);
        let watch = self.watch.get_or_insert_with(|| axis.watch(position, &[]));
        watch.push(position);
        moves::check_limits(watch, limits)?;
        if self.outputs.valid {
            let state = |outputs: &Outputs| State {
                position: outputs.unwrapped,
                ..outputs.setpoint
            };
            let cycle_time = axis.plc.cycle_time;
            at_most(
                "the mismatch of its three setpoints",
                mismatch(state(&self.outputs), state(now), cycle_time) / per_si_unit,
                limits.jerk * cycle_time * cycle_time * cycle_time / 6.0
                    + 1e-12 * (watch.reach() + axis.stroke),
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

    fn detuning(&self) -> f64 {
        (self.block.running_plan).detuning(&self.block.instance, self.plc)
    }

    fn begin_journey(&mut self, now: &Outputs) {
        let (axis, before) = (&self.plc.axis, &self.outputs);
        if now.moving && !before.moving {
            let detuning = self.detuning();
            let position = before.unwrapped / self.plc.per_si_unit();
            self.journey = Some(Journey {
                start: before.setpoint.position,
                course: None,
                watch: axis.watch(position, &axis.detuned_modes(detuning)),
                detuning,
                steady_cycles: 0,
                plans: 1,
                was_stopped: false,
                is_blurred: false,
            });
        }
    }

    /// No overshoot, no reversal and no hurry.
    fn check_rules(&mut self, now: &Outputs) -> Result<()> {
        let (axis, before, orders) = (&self.plc.axis, &self.outputs, &mut self.orders);
        if now.done && !before.done {
            orders.check_time(self.cycles)?;
        }
        let Some(journey) = &mut self.journey else {
            return Ok(());
        };
        if journey.course.is_none() {
            let end = orders.start(axis, [before, now]);
            journey.course =
                end.map(|end| Course::new(axis, self.plc.shaper.delay(), before.unwrapped, end));
        }
        let Some(course) = &mut journey.course else {
            return Ok(());
        };
        orders.targets().for_each(|target| course.lead_to(target));
        if journey.was_stopped || orders.is_high(Input::Stop) {
            course.stop();
        }
        // An endless axis does not tell in which turn it will end.
        if period(axis).is_none() {
            course.ends_at(now.end_position)?;
        }
        course.push(now.unwrapped, now.setpoint.velocity)
    }

    /// The travel, the arrival under `Halt`, and the frame once the axis stands.
    fn check_journey(&mut self, now: &Outputs) -> Result<()> {
        let (axis, per_si_unit) = (&self.plc.axis, self.plc.per_si_unit());
        let (before, cycle_time) = (&self.outputs, axis.plc.cycle_time);
        let [is_stopped, is_halted] =
            [Input::Stop, Input::Halt].map(|input| self.orders.is_high(input));
        let detuning = self.detuning();
        let Some(journey) = &mut self.journey else {
            return Ok(());
        };
        if detuning != journey.detuning {
            journey.retune(axis, detuning)?;
        }
        let is_steady = now.setpoint.acceleration == 0.0;
        let has_same_speed = now.setpoint.velocity == before.setpoint.velocity;
        journey.steady_cycles = usize::from(is_steady)
            + usize::from(is_steady && has_same_speed) * journey.steady_cycles;
        journey.watch.push(now.unwrapped / per_si_unit);
        journey.was_stopped |= is_stopped;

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
                later < 0.0 || !is_halted,
                "it halts later than it would have arrived"
            );
        }

        if let Some(mut journey) = self.journey.take_if(|_| !now.moving)
            && !journey.was_stopped
            && !journey.is_blurred
        {
            (0..SETTLING_CYCLES).for_each(|_| journey.watch.push(now.unwrapped / per_si_unit));
            journey.check_rest(axis, "the ringing as the axis stands")?;
            self.seen.quiet_arrivals += 1;
        }
        Ok(())
    }
}
