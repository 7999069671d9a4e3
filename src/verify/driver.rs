//! Drives a block that gives setpoints for any number of axes, cycle by cycle and in their units.

use std::fmt::Display;
use std::sync::Arc;

use anyhow::Result;

use super::Loaded;
use crate::config::Axis;
use crate::generate::blocks::motion::period;
use crate::motion::State;
use crate::st::syntax::Role;
use crate::st::{Instance, Variable, Work};

/// For one axis after one call, in its unit.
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
    /// NaN while a block moves that has no such output.
    pub end_position: f64,
    pub work: Work,
}

/// A scalar among a block's inputs or outputs, as the ST declares it.
#[derive(Clone)]
pub struct Port {
    /// Such as `Point[2].Zone[1]`.
    pub name: String,
    pub variable: Variable,
    initial: f64,
}

/// Reads the [`Outputs`] for one axis.
#[derive(Clone)]
pub struct Tap {
    setpoint: [Variable; 3],
    status: [Variable; 8],
    end_position: Option<Variable>,
    period: Option<f64>,
    cycle_time: f64,
    /// The last [`Outputs::unwrapped`], while the block is valid.
    unwrapped: Option<f64>,
}

/// The variables of these `names`, each as `path` spells it.
fn variables<const N: usize>(
    block: &Instance,
    names: [&str; N],
    path: impl Fn(&str) -> String,
) -> Result<[Variable; N]> {
    let found = names.iter().map(|name| block.variable(&path(name)));
    let found = found.collect::<Result<Vec<_>, _>>()?;
    Ok(std::array::from_fn(|index| found[index]))
}

impl Tap {
    /// `inner` leads to an inner block, such as `Mover1.`, and `element` to an axis of a group, such
    /// as `[1]`.
    pub fn new(block: &Instance, axis: &Axis, inner: &str, element: &str) -> Result<Self> {
        let setpoint = ["SetPosition", "SetVelocity", "SetAcceleration"];
        let status = [
            "Valid",
            "Moving",
            "Busy",
            "Done",
            "CommandAborted",
            "Error",
            "ErrorID",
            "RemainingTime",
        ];
        Ok(Self {
            setpoint: variables(block, setpoint, |name| format!("{inner}{name}{element}"))?,
            status: variables(block, status, |name| format!("{inner}{name}"))?,
            end_position: block.variable(&format!("{inner}EndPosition")).ok(),
            period: period(axis),
            cycle_time: axis.plc.cycle_time,
            unwrapped: None,
        })
    }

    /// Once after each call, which has done `work`.
    pub fn read(&mut self, block: &Instance, work: Work) -> Outputs {
        let [position, velocity, acceleration] = self.setpoint.map(|it| block.get(it));
        let [flags @ .., error_id, remaining_time] = self.status.map(|it| block.get(it));
        let [valid, moving, busy, done, command_aborted, error] = flags.map(|flag| flag != 0.0);
        let unwrapped = match (self.period, self.unwrapped) {
            (Some(period), Some(last)) => {
                let expected = last + velocity * self.cycle_time;
                position + period * ((expected - position) / period).round()
            }
            _ => position,
        };
        self.unwrapped = valid.then_some(unwrapped);
        let untold = if moving { f64::NAN } else { position };
        Outputs {
            setpoint: State {
                position,
                velocity,
                acceleration,
            },
            unwrapped,
            remaining_time,
            end_position: self.end_position.map_or(untold, |it| block.get(it)),
            valid,
            moving,
            busy,
            done,
            command_aborted,
            error,
            error_id: error_id as i32,
            work,
        }
    }
}

#[derive(Clone)]
pub struct Driver<'a> {
    pub(super) instance: Instance<'a>,
    pub library: Loaded<'a>,
    pub inputs: Arc<[Port]>,
    pub outputs: Arc<[Port]>,
    taps: Vec<Tap>,
    /// For each axis, after the last call.
    pub now: Vec<Outputs>,
}

impl<'a> Driver<'a> {
    pub fn new(library: Loaded<'a>) -> Result<Self> {
        let mut instance = library.instantiate(library.block)?;
        instance.settable("Enable")?;
        let ports = |role| {
            let port = |(name, variable)| Port {
                name,
                variable,
                initial: instance.get(variable),
            };
            instance.ports(role).into_iter().map(port).collect()
        };
        let tap = |(number, axis): (usize, &&Axis)| match library.axes.len() {
            1 => Tap::new(&instance, axis, "", ""),
            _ => Tap::new(&instance, axis, "", &format!("[{number}]")),
        };
        let taps = (1..)
            .zip(&library.axes)
            .map(tap)
            .collect::<Result<Vec<_>>>()?;
        let (inputs, outputs) = (ports(Role::Input), ports(Role::Output));
        // The first call may fill tables.
        instance.call()?;
        Ok(Self {
            now: vec![Outputs::default(); taps.len()],
            instance,
            library,
            inputs,
            outputs,
            taps,
        })
    }

    /// A `BOOL` is 0 or 1.
    pub fn set(&mut self, input: impl Display, value: f64) -> Result<()> {
        self.instance
            .set(self.instance.settable(&input.to_string())?, value);
        Ok(())
    }

    pub fn set_port(&mut self, input: usize, value: f64) {
        self.instance.set(self.inputs[input].variable, value);
    }

    /// An array with a value for each axis.
    pub fn set_all(&mut self, input: impl Display, values: &[f64]) -> Result<()> {
        let mut elements = (1..).zip(values);
        elements.try_for_each(|(number, &value)| self.set(format_args!("{input}[{number}]"), value))
    }

    pub fn get(&self, output: &str) -> Result<f64> {
        Ok(self.instance.get(self.instance.variable(output)?))
    }

    /// In the order of [`Self::inputs`].
    pub fn input_values(&self) -> Vec<f64> {
        self.inputs
            .iter()
            .map(|port| self.instance.get(port.variable))
            .collect()
    }

    /// In the order of [`Self::outputs`].
    pub fn output_values(&self) -> Vec<f64> {
        // Adding zero turns the −0 of an axis that moves backwards into 0.
        let value = |port: &Port| self.instance.get(port.variable) + 0.0;
        self.outputs.iter().map(value).collect()
    }

    pub fn positions(&self) -> Vec<f64> {
        self.now.iter().map(|it| it.setpoint.position).collect()
    }

    /// Gives the outputs for the first axis. Their status is that of all.
    pub fn cycle(&mut self) -> Result<Outputs> {
        let work = self.library.call(&mut self.instance)?;
        for (tap, now) in self.taps.iter_mut().zip(&mut self.now) {
            *now = tap.read(&self.instance, work);
        }
        Ok(self.now[0])
    }

    /// Ends what the block was doing, and enables it at `start`, with all other inputs as declared.
    pub fn enable(&mut self, start: &[f64]) -> Result<Outputs> {
        for port in self.inputs.iter() {
            self.instance.set(port.variable, port.initial);
        }
        self.cycle()?;
        self.set("Enable", 1.0)?;
        self.set("CycleTime", self.library.plc.cycle_time)?;
        match *start {
            [position] => self.set("StartPosition", position)?,
            _ => self.set_all("StartPosition", start)?,
        }
        self.cycle()
    }
}
