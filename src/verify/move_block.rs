//! Drives `OcpJMove`: cycle by cycle in the PLC's unit, or a whole command in SI units.

use anyhow::{Result, bail, ensure};

use super::Plc;
use super::running_plan::RunningPlan;
use crate::config::Axis;
use crate::motion::{Limits, Mode, Profile, State, samples};
use crate::st::{Instance, Variable, Work};

/// Named as in the block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
}

impl Input {
    pub const ALL: [Self; 9] = [
        Self::Enable,
        Self::StartPosition,
        Self::CycleTime,
        Self::Execute,
        Self::Target,
        Self::Velocity,
        Self::Acceleration,
        Self::Frequency,
        Self::Stop,
    ];

    pub fn name(self) -> String {
        format!("{self:?}")
    }

    pub fn is_bool(self) -> bool {
        matches!(self, Self::Enable | Self::Execute | Self::Stop)
    }
}

/// After one call, in the PLC's unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Outputs {
    pub setpoint: State,
    pub valid: bool,
    pub moving: bool,
    pub busy: bool,
    pub done: bool,
    pub command_aborted: bool,
    pub error: bool,
    pub error_id: i32,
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
        let detuning = axis.detuning(self.frequency);
        axis.modes
            .iter()
            .map(|mode| mode.detuned(detuning))
            .collect()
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
    inputs: Vec<Variable>,
    outputs: Vec<Variable>,
    running_plan: RunningPlan,
}

impl<'a> MoveBlock<'a> {
    /// In the order of [`Self::output_values`].
    pub const OUTPUTS: [&'static str; 10] = [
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
                .map(|input| instance.settable(&input.name()))
                .collect::<Result<_, _>>()?,
            outputs: Self::OUTPUTS
                .into_iter()
                .map(variable)
                .collect::<Result<_, _>>()?,
            running_plan: RunningPlan::find(&instance)?,
            instance,
        })
    }

    /// A `BOOL` is 0 or 1.
    pub fn set(&mut self, input: Input, value: f64) {
        self.instance.set(self.inputs[input as usize], value);
    }

    pub fn output_values(&self) -> [f64; 10] {
        std::array::from_fn(|index| self.instance.get(self.outputs[index]))
    }

    pub fn cycle(&mut self) -> Result<Outputs> {
        let work = self.instance.call()?;
        let [position, velocity, acceleration, flags @ .., error_id] = self.output_values();
        let [valid, moving, busy, done, command_aborted, error] = flags.map(|flag| flag != 0.0);
        let setpoint = State {
            position,
            velocity,
            acceleration,
        };
        Ok(Outputs {
            setpoint,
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
        let per_metre = self.plc.per_metre();
        for input in Input::ALL {
            self.set(input, 0.0);
        }
        self.cycle()?;
        self.set(Input::Enable, 1.0);
        self.set(Input::StartPosition, command.start * per_metre);
        self.set(Input::CycleTime, self.plc.axis.plc.cycle_time);
        self.cycle()?;
        self.command(command);
        Ok(())
    }

    /// Raises `Execute` with the command's target and limits.
    pub fn command(&mut self, command: &Command) {
        let per_metre = self.plc.per_metre();
        self.set(Input::Execute, 1.0);
        self.set(Input::Target, command.target * per_metre);
        self.set(Input::Velocity, command.velocity * per_metre);
        self.set(Input::Acceleration, command.acceleration * per_metre);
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
                let (profile, level) = self.running_plan.read(&self.instance, self.plc.per_metre());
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
