//! Drives `OcpJLine` cycle by cycle, in the units of its axes.

use anyhow::Result;

use crate::config::{Axis, Member};
use crate::generate::blocks::motion::period;
use crate::motion::State;
use crate::st::{Instance, Variable, Work};
use crate::verify::{Input, MoveBlock, Plc};

const INPUTS: [Input; 9] = [
    Input::Enable,
    Input::StartPosition,
    Input::CycleTime,
    Input::Execute,
    Input::Target,
    Input::Stop,
    Input::Halt,
    Input::Override,
    Input::MinimumDuration,
];
/// From `Valid` to `RemainingTime` as in the move block, and `ErrorAxis`.
const STATUS_COUNT: usize = 9;

/// An input, or for an array the element of one axis, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Port {
    pub input: Input,
    pub axis: Option<usize>,
}

impl Port {
    /// All of a group with so many axes.
    pub fn of_line(axes: usize) -> Vec<Self> {
        let ports = |input| match input {
            Input::StartPosition | Input::Target => (0..axes).map(|at| input.of(at)).collect(),
            _ => vec![input.into()],
        };
        INPUTS.into_iter().flat_map(ports).collect()
    }

    pub fn name(self) -> String {
        match self.axis {
            Some(index) => format!("{}[{}]", self.input, index + 1),
            None => self.input.to_string(),
        }
    }
}

impl From<Input> for Port {
    fn from(input: Input) -> Self {
        Self { input, axis: None }
    }
}

impl Input {
    pub fn of(self, axis: usize) -> Port {
        Port {
            input: self,
            axis: Some(axis),
        }
    }
}

/// After one call.
#[derive(Clone, Debug, PartialEq)]
pub struct LineOutputs {
    pub setpoints: Vec<State>,
    pub valid: bool,
    pub moving: bool,
    pub busy: bool,
    pub done: bool,
    pub command_aborted: bool,
    pub error: bool,
    pub error_id: i32,
    pub remaining_time: f64,
    pub error_axis: usize,
    pub work: Work,
}

impl LineOutputs {
    pub fn positions(&self) -> Vec<f64> {
        self.setpoints.iter().map(|state| state.position).collect()
    }
}

#[derive(Clone)]
pub struct LineBlock<'a> {
    pub(in crate::verify) instance: Instance<'a>,
    pub(super) plc: &'a Plc,
    inputs: Vec<(Port, Variable)>,
    outputs: Vec<Variable>,
    unwrapped: Option<Vec<f64>>,
}

impl<'a> LineBlock<'a> {
    pub fn new(plc: &'a Plc) -> Result<Self> {
        let (instance, axes) = (plc.instantiate("Line")?, plc.axis.members.len());
        let input = |port: Port| Ok((port, instance.settable(&port.name())?));
        let inputs = Port::of_line(axes).into_iter().map(input);
        let outputs = Self::output_names(axes).into_iter();
        let mut block = Self {
            inputs: inputs.collect::<Result<_>>()?,
            outputs: (outputs.map(|name| instance.variable(&name))).collect::<Result<_, _>>()?,
            instance,
            plc,
            unwrapped: None,
        };
        // The first call may fill tables.
        block.instance.call()?;
        Ok(block)
    }

    /// In the order of [`Self::output_values`].
    pub fn output_names(axes: usize) -> Vec<String> {
        let elements = |name| (1..=axes).map(move |number| format!("{name}[{number}]"));
        let (setpoints, status) = MoveBlock::OUTPUTS.split_at(3);
        let status = status[..STATUS_COUNT - 1].iter().chain(&["ErrorAxis"]);
        let setpoints = setpoints.iter().copied().flat_map(elements);
        setpoints.chain(status.map(|&name| name.into())).collect()
    }

    pub fn output_values(&self) -> Vec<f64> {
        // Adding zero turns the −0 of an axis that moves backwards into 0.
        let value = |&output| self.instance.get(output) + 0.0;
        self.outputs.iter().map(value).collect()
    }

    /// A `BOOL` is 0 or 1. Panics for a port that the block does not have.
    pub fn set(&mut self, port: impl Into<Port>, value: f64) {
        let port = port.into();
        let found = self.inputs.iter().find(|(own, _)| *own == port);
        let (_, variable) = found.expect("an input of OcpJLine");
        self.instance.set(*variable, value);
    }

    pub fn set_all(&mut self, input: Input, values: &[f64]) {
        for (axis, &value) in values.iter().enumerate() {
            self.set(input.of(axis), value);
        }
    }

    pub fn cycle(&mut self) -> Result<LineOutputs> {
        let work = self.plc.call(&mut self.instance)?;
        let (values, axes) = (self.output_values(), self.plc.axis.members.len());
        let setpoint = |axis| State {
            position: values[axis],
            velocity: values[axes + axis],
            acceleration: values[2 * axes + axis],
        };
        let status: [f64; STATUS_COUNT] = std::array::from_fn(|index| values[3 * axes + index]);
        let [flags @ .., error_id, remaining_time, error_axis] = status;
        let [valid, moving, busy, done, command_aborted, error] = flags.map(|flag| flag != 0.0);
        let counted = |(axis, member): (usize, &Member)| match &self.unwrapped {
            Some(last) => last[axis] + way(&member.axis, last[axis], values[axis]),
            None => values[axis],
        };
        let members = self.plc.axis.members.iter().enumerate();
        self.unwrapped = valid.then(|| members.map(counted).collect());
        Ok(LineOutputs {
            setpoints: (0..axes).map(setpoint).collect(),
            valid,
            moving,
            busy,
            done,
            command_aborted,
            error,
            error_id: error_id as i32,
            remaining_time,
            error_axis: error_axis as usize,
            work,
        })
    }

    /// The last positions if they were valid, counted on past the period of an endless axis.
    pub fn unwrapped(&self) -> Option<&[f64]> {
        self.unwrapped.as_deref()
    }

    /// Ends what the block was doing, and enables it at `start`.
    pub fn enable(&mut self, start: &[f64]) -> Result<LineOutputs> {
        for port in Port::of_line(start.len()) {
            self.set(port, port.input.initial());
        }
        self.cycle()?;
        self.set(Input::Enable, 1.0);
        self.set(Input::CycleTime, self.plc.axis.plc.cycle_time);
        self.set_all(Input::StartPosition, start);
        self.cycle()
    }

    /// Raises `Execute`.
    pub fn command(&mut self, target: &[f64]) {
        self.set_all(Input::Target, target);
        self.set(Input::Execute, 1.0);
    }
}

/// The shorter way between two positions of `axis`, in the blocks' unit.
pub fn way(axis: &Axis, from: f64, to: f64) -> f64 {
    let Some(period) = period(axis) else {
        return to - from;
    };
    // Exact, so that half a turn goes the same way as in the block.
    match (to - from) % period {
        way if way > period / 2.0 => way - period,
        way if way <= -period / 2.0 => way + period,
        way => way,
    }
}
