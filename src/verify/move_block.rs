//! Drives `OcpJMove`: cycle by cycle in the PLC's unit, or a whole command in SI units.

use anyhow::{Context, Result, bail, ensure};
use strum::VariantArray;

use super::running_plan::RunningPlan;
use super::{Driver, Outputs, Plc};
use crate::config::{Axis, Travel};
use crate::generate::blocks::motion::period;
use crate::motion::{Limits, Mode, Profile, samples};

/// Named and ordered as in the block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, VariantArray)]
pub enum Input {
    Enable,
    StartPosition,
    CycleTime,
    Execute,
    Target,
    Velocity,
    Acceleration,
    Frequency,
    Stop,
    Interrupt,
    ContinuousUpdate,
    Halt,
    JogPositive,
    JogNegative,
    Override,
    MinimumDuration,
    Direction,
    Relative,
}

impl Input {
    pub const ALL: [Self; Self::VARIANTS.len()] = *Self::VARIANTS.first_chunk().unwrap();

    pub fn is_bool(self) -> bool {
        use Input::*;
        matches!(
            self,
            Enable
                | Execute
                | Stop
                | Interrupt
                | ContinuousUpdate
                | Halt
                | JogPositive
                | JogNegative
                | Relative
        )
    }

    /// What a program gets that leaves the input alone.
    pub fn initial(self) -> f64 {
        f64::from(self == Self::Override)
    }
}

/// In SI units. Velocity, acceleration and frequency are 0 for the generated ones.
#[derive(Clone, Copy, Debug, Default)]
pub struct Command {
    pub start: f64,
    pub target: f64,
    pub velocity: f64,
    pub acceleration: f64,
    pub frequency: f64,
}

impl Command {
    /// From zero, at the generated limits.
    pub fn over(distance: f64) -> Self {
        Self {
            target: distance,
            ..Self::default()
        }
    }

    /// The nearest move that fits into the travel.
    pub fn within(self, travel: Travel) -> Self {
        let (start, distance) = travel.fit(self.start, self.target - self.start);
        Self {
            start,
            target: start + distance,
            ..self
        }
    }

    pub fn is_changed(&self) -> bool {
        [self.velocity, self.acceleration, self.frequency] != [0.0; 3]
    }

    /// The first setpoint comes in this call at the latest, counted from the edge of `Execute`.
    pub fn planning_cycles(&self, axis: &Axis) -> u64 {
        1 + axis.method.planner().delay(axis, self.is_changed())
    }

    pub fn limits(&self, axis: &Axis) -> Limits {
        let or = |value: f64, generated| if value == 0.0 { generated } else { value };
        Limits {
            velocity: or(self.velocity, axis.limits.velocity),
            acceleration: or(self.acceleration, axis.limits.acceleration),
            ..axis.limits
        }
    }

    pub fn modes(&self, axis: &Axis) -> Vec<Mode> {
        axis.detuned_modes(axis.detuning(self.frequency))
    }
}

/// A command that the block has taken.
pub struct Plan {
    /// From position 0, in SI units.
    pub profile: Profile,
    /// OCP-J's acceleration level in m/s², unless the plan is a shaped S-curve or an optimal move.
    pub level: Option<f64>,
    /// Each call from the edge of `Execute`; the last gives the first setpoint.
    pub calls: Vec<Outputs>,
}

#[derive(Clone)]
pub struct MoveBlock<'a> {
    pub(super) driver: Driver<'a>,
    pub(super) plc: &'a Plc,
    pub(super) running_plan: RunningPlan,
    period: Option<f64>,
}

impl<'a> MoveBlock<'a> {
    pub fn new(plc: &'a Plc) -> Result<Self> {
        let earlier = "an earlier version of ocpj-gen wrote this library; generate it again";
        let driver = Driver::new(plc.loaded()).context(earlier)?;
        // A library of version 0.2 has no `Relative`, which is the last.
        let names = driver.inputs.iter().map(|port| port.name.clone());
        let count = driver.inputs.len().max(Input::Relative as usize);
        ensure!(
            names.eq(Input::ALL.iter().take(count).map(Input::to_string)),
            earlier
        );
        Ok(Self {
            plc,
            running_plan: RunningPlan::find(&driver.instance, "")?,
            period: period(&plc.axis),
            driver,
        })
    }

    pub fn has(&self, input: Input) -> bool {
        (input as usize) < self.driver.inputs.len()
    }

    /// A `BOOL` is 0 or 1. An input that the block does not have is left out.
    pub fn set(&mut self, input: Input, value: f64) {
        if self.has(input) {
            self.driver.set_port(input as usize, value);
        }
    }

    pub fn cycle(&mut self) -> Result<Outputs> {
        self.driver.cycle()
    }

    /// Ends what the block was doing, enables it at the command's start, and sets the inputs for
    /// the next call to take the command.
    pub fn prepare(&mut self, command: &Command) -> Result<()> {
        self.driver
            .enable(&[command.start * self.plc.per_si_unit()])?;
        self.command(command);
        Ok(())
    }

    /// As the block takes it.
    pub fn target(&self, command: &Command) -> f64 {
        let target = command.target * self.plc.per_si_unit();
        self.period
            .map_or(target, |period| target.rem_euclid(period) % period)
    }

    /// Raises `Execute` with the command's target and limits.
    pub fn command(&mut self, command: &Command) {
        let per_si_unit = self.plc.per_si_unit();
        self.set(Input::Execute, 1.0);
        self.set(Input::Target, self.target(command));
        if self.period.is_some() {
            self.set(Input::Direction, (command.target - command.start).signum());
        }
        self.set(Input::Velocity, command.velocity * per_si_unit);
        self.set(Input::Acceleration, command.acceleration * per_si_unit);
        self.set(Input::Frequency, command.frequency);
    }

    /// Runs the block from rest up to the command's first setpoint.
    pub fn start(&mut self, command: &Command) -> Result<Plan> {
        self.prepare(command)?;
        let mut calls = Vec::new();
        for _ in 0..command.planning_cycles(&self.plc.axis) {
            let outputs = self.cycle()?;
            ensure!(
                !outputs.error,
                "the block refuses it with ErrorID {}",
                outputs.error_id
            );
            calls.push(outputs);
            if outputs.moving || outputs.done {
                let (profile, level) = self.running_plan.read(&self.driver.instance, self.plc);
                return Ok(Plan {
                    profile,
                    level,
                    calls,
                });
            }
        }
        bail!("the move does not start in time")
    }

    /// Runs a started plan to its end, and shows `visit` the outputs with each of its setpoints.
    pub fn finish(&mut self, plan: &Plan, mut visit: impl FnMut(&Outputs)) -> Result<u64> {
        let planned = samples::cycles(plan.profile.duration(), self.plc.axis.plc.cycle_time);
        let mut outputs = plan.calls[plan.calls.len() - 1];
        let mut cycles = 1;
        visit(&outputs);
        while !outputs.done {
            ensure!(
                cycles <= planned,
                "Done does not come after the {planned} cycles of the plan"
            );
            outputs = self.cycle()?;
            cycles += 1;
            visit(&outputs);
        }
        Ok(cycles)
    }
}
