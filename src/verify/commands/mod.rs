//! Gives the move block random sequences of all inputs, good and bad, and checks what must hold in
//! every cycle.

mod operator;

use anyhow::{Context, Result, ensure};
use fastrand::Rng;

use self::operator::Operator;
use super::bound::at_most;
use super::moves::{self, SAMPLE_SLACK};
use super::{Input, MoveBlock, Outputs, Plc};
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
    pub highest_cost: u64,
}

pub fn sweep(plc: &Plc, cycles: u64, random: Rng) -> Result<Seen> {
    let mut block = MoveBlock::new(plc)?;
    let mut run = Run {
        plc,
        operator: Operator::new(plc, random),
        before: block.cycle()?,
        block,
        target: 0.0,
        watch: None,
        journey: None,
        seen: Seen::default(),
    };
    for cycle in 0..cycles {
        run.cycle().with_context(|| {
            let inputs = Input::ALL.map(|input| (input, run.operator.get(input)));
            format!("cycle {cycle} of random commands, with the inputs {inputs:?}")
        })?;
    }
    Ok(run.seen)
}

struct Run<'a> {
    plc: &'a Plc,
    operator: Operator<'a>,
    block: MoveBlock<'a>,
    /// The last cycle's outputs.
    before: Outputs,
    /// Of the newest command.
    target: f64,
    /// Since `Enable` rose.
    watch: Option<Watch>,
    journey: Option<Journey>,
    seen: Seen,
}

/// The motion since the axis last stood.
struct Journey {
    start: f64,
    modes: Vec<Mode>,
    watch: Watch,
    plans: usize,
    was_stopped: bool,
}

impl Run<'_> {
    fn cycle(&mut self) -> Result<()> {
        let execute_was_high = self.operator.is_high(Input::Execute);
        self.operator.act(self.before.setpoint.position);
        let is_high = |input| self.operator.is_high(input);
        if is_high(Input::Execute) && (!execute_was_high || is_high(Input::ContinuousUpdate)) {
            self.target = self.operator.get(Input::Target);
        }
        for input in Input::ALL {
            self.block.set(input, self.operator.get(input));
        }
        let now = self.block.cycle()?;
        self.seen.highest_cost = self.seen.highest_cost.max(now.work.cost());
        let checked = self.check_status(&now).and_then(|()| {
            if !now.valid {
                (self.watch, self.journey) = (None, None);
                return Ok(());
            }
            self.check_limits(&now)?;
            self.check_journey(&now)
        });
        self.before = now;
        checked.with_context(|| format!("at the outputs {now:?}"))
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
            now.valid || (position == self.before.setpoint.position && !now.moving),
            "it does not hold its position"
        );
        ensure!(
            self.operator.is_high(Input::Enable) || (shown == 0 && !now.valid),
            "it is not cleared"
        );
        let target = period(&self.plc.axis).map_or(self.target, |period| self.target % period);
        ensure!(
            !now.done || self.before.done || position == target,
            "it is done, but not at {target}"
        );
        Ok(())
    }

    fn check_limits(&mut self, now: &Outputs) -> Result<()> {
        let (axis, per_metre) = (&self.plc.axis, self.plc.per_metre());
        let (limits, position) = (&axis.limits, now.unwrapped / per_metre);
        let watch = self
            .watch
            .get_or_insert_with(|| Watch::new(position, axis.plc.cycle_time, &[]));
        watch.push(position);
        moves::check_limits(watch, limits)?;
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
                value.abs() / per_metre,
                limit * (1.0 + SAMPLE_SLACK),
            )?;
        }
        Ok(())
    }

    /// The travel, the arrival under `Halt`, and the frame once the axis stands.
    fn check_journey(&mut self, now: &Outputs) -> Result<()> {
        let (axis, per_metre) = (&self.plc.axis, self.plc.per_metre());
        let (before, cycle_time) = (&self.before, axis.plc.cycle_time);
        if now.moving && !before.moving {
            let modes = self.block.running_plan.modes(&self.block.instance, axis);
            self.journey = Some(Journey {
                start: before.setpoint.position,
                watch: Watch::new(before.unwrapped / per_metre, cycle_time, &modes),
                modes,
                plans: 1,
                was_stopped: false,
            });
        }
        let Some(journey) = &mut self.journey else {
            return Ok(());
        };
        journey.watch.push(now.unwrapped / per_metre);
        journey.was_stopped |= self.operator.is_high(Input::Stop);

        let (lowest, highest) = positions(axis);
        let position = now.setpoint.position;
        let is_within_travel = match period(axis) {
            Some(period) => (0.0..period).contains(&position),
            None => (lowest.min(journey.start)..=highest.max(journey.start)).contains(&position),
        };
        ensure!(is_within_travel, "it leaves the travel");

        let later = (now.remaining_time - before.remaining_time) / cycle_time + 1.0;
        if before.moving && later.abs() > 0.5 {
            journey.plans += 1;
            self.seen.changes += 1;
            ensure!(
                later < 0.0 || !self.operator.is_high(Input::Halt),
                "it halts later than it would have arrived"
            );
        }

        if let Some(mut journey) = self.journey.take_if(|_| !now.moving)
            && !journey.was_stopped
        {
            (0..SETTLING_CYCLES).for_each(|_| journey.watch.push(now.unwrapped / per_metre));
            let steps = STEPS_PER_PLAN * journey.plans as f64 * axis.limits.jerk;
            for (mode, excitation) in journey.modes.iter().zip(journey.watch.excitations()) {
                let allowed = samples::allowed_excitation(mode, &axis.limits)
                    + samples::sampling_error_of_steps(
                        steps,
                        mode,
                        cycle_time,
                        journey.watch.reach(),
                    );
                at_most("the ringing as the axis stands", excitation, allowed)?;
            }
            self.seen.quiet_arrivals += 1;
        }
        Ok(())
    }
}
