//! Drives `OcpJMove`: cycle by cycle in the PLC's unit, or a whole command in SI units.

use anyhow::{Context, Result, bail, ensure};
use strum::VariantArray;

use super::Plc;
use super::running_plan::RunningPlan;
use crate::config::{Axis, Travel};
use crate::generate::blocks::motion::period;
use crate::motion::{Limits, Mode, Profile, State, samples};
use crate::st::{Instance, Variable, Work};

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

/// After one call, in the PLC's unit.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Outputs {
    pub setpoint: State,
    /// `SetPosition`, counted on past the period of an endless axis since `Enable` rose.
    pub unwrapped: f64,
    pub valid: bool,
    pub moving: bool,
    pub busy: bool,
    pub done: bool,
    pub command_aborted: bool,
    pub error: bool,
    pub error_id: i32,
    pub remaining_time: f64,
    pub end_position: f64,
    pub work: Work,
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
    pub(super) instance: Instance<'a>,
    pub(super) plc: &'a Plc,
    /// A library of version 0.2 has no `Relative`, which is the last.
    inputs: Vec<Variable>,
    outputs: Vec<Variable>,
    pub(super) running_plan: RunningPlan,
    period: Option<f64>,
    /// The last [`Outputs::unwrapped`], while the block is valid.
    unwrapped: Option<f64>,
}

impl<'a> MoveBlock<'a> {
    /// In the order of [`Self::output_values`].
    pub const OUTPUTS: [&'static str; 12] = [
        "SetPosition",
        "SetVelocity",
        "SetAcceleration",
        "Valid",
        "Moving",
        "Busy",
        "Done",
        "CommandAborted",
        "Error",
        "ErrorID",
        "RemainingTime",
        "EndPosition",
    ];

    pub fn new(plc: &'a Plc) -> Result<Self> {
        let mut instance = plc.instantiate("Move")?;
        // The first call may fill tables.
        instance.call()?;
        let variable = |name: &str| instance.variable(name);
        Ok(Self {
            plc,
            inputs: Input::ALL
                .iter()
                .filter(|&&input| input != Input::Relative || variable("Relative").is_ok())
                .map(|input| instance.settable(&input.to_string()))
                .collect::<Result<_, _>>()
                .context("an earlier version of ocpj-gen wrote this library; generate it again")?,
            outputs: Self::OUTPUTS
                .into_iter()
                .map(variable)
                .collect::<Result<_, _>>()?,
            running_plan: RunningPlan::find(&instance)?,
            period: period(&plc.axis),
            unwrapped: None,
            instance,
        })
    }

    pub fn has(&self, input: Input) -> bool {
        (input as usize) < self.inputs.len()
    }

    /// A `BOOL` is 0 or 1. An input that the block does not have is left out.
    pub fn set(&mut self, input: Input, value: f64) {
        if let Some(&variable) = self.inputs.get(input as usize) {
            self.instance.set(variable, value);
        }
    }

    pub fn output_values(&self) -> [f64; 12] {
        std::array::from_fn(|index| self.instance.get(self.outputs[index]))
    }

    pub fn cycle(&mut self) -> Result<Outputs> {
        let work = self.plc.call(&mut self.instance)?;
        let [
            position,
            velocity,
            acceleration,
            status @ ..,
            remaining_time,
            end_position,
        ] = self.output_values();
        let [flags @ .., error_id] = status;
        let [valid, moving, busy, done, command_aborted, error] = flags.map(|flag| flag != 0.0);
        let setpoint = State {
            position,
            velocity,
            acceleration,
        };
        let unwrapped = match (self.period, self.unwrapped) {
            (Some(period), Some(last)) => {
                let expected = last + velocity * self.plc.axis.plc.cycle_time;
                position + period * ((expected - position) / period).round()
            }
            _ => position,
        };
        self.unwrapped = valid.then_some(unwrapped);
        Ok(Outputs {
            setpoint,
            unwrapped,
            remaining_time,
            end_position,
            valid,
            moving,
            busy,
            done,
            command_aborted,
            error,
            error_id: error_id as i32,
            work,
        })
    }

    /// Ends what the block was doing, enables it at the command's start, and sets the inputs for
    /// the next call to take the command.
    pub fn prepare(&mut self, command: &Command) -> Result<()> {
        let per_si_unit = self.plc.per_si_unit();
        for input in Input::ALL {
            self.set(input, input.initial());
        }
        self.cycle()?;
        self.set(Input::Enable, 1.0);
        self.set(Input::StartPosition, command.start * per_si_unit);
        self.set(Input::CycleTime, self.plc.axis.plc.cycle_time);
        self.cycle()?;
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
                let (profile, level) = self.running_plan.read(&self.instance, self.plc);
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
