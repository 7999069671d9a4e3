//! The machine of the field cases, and a move block whose every setpoint is watched.

use std::sync::OnceLock;

use super::*;
use crate::config::parse;
use crate::motion::samples::{self, SETTLING_CYCLES, Watch};
use crate::motion::{Limits, Mode, State};

const MACHINE: &str = r#"
[[mode]]
frequency = "13 Hz"
damping_ratio = 0.02

[limits]
velocity = "0.5 m/s"
acceleration = "5 m/s²"
jerk = "100 m/s³"
stroke = "1 m"

[plc]
cycle_time = "1000 µs"
unit = "m"
"#;

/// No move of these tests takes more cycles.
const PATIENCE: usize = 20_000_000;

pub fn axis() -> Axis {
    parse(MACHINE, "the field machine").unwrap()
}

pub fn with_limits(velocity: f64, acceleration: f64, jerk: f64) -> Axis {
    let limits = Limits {
        velocity,
        acceleration,
        jerk,
    };
    Axis { limits, ..axis() }
}

/// With global constants, which [`constant`] can read.
pub fn delivered(axis: &Axis) -> Plc {
    Plc::load(axis, &delivered_sources(axis), Arithmetic::Single).unwrap()
}

pub fn ocpj() -> &'static Plc {
    static PLC: OnceLock<Plc> = OnceLock::new();
    PLC.get_or_init(|| delivered(&axis()))
}

pub fn optimal() -> &'static Plc {
    static PLC: OnceLock<Plc> = OnceLock::new();
    let method = Method::Optimal;
    PLC.get_or_init(|| delivered(&Axis { method, ..axis() }))
}

pub fn both_planners() -> [&'static Plc; 2] {
    [ocpj(), optimal()]
}

/// One of the library's constants, by its name without the prefix.
pub fn constant(plc: &Plc, name: &str) -> Option<f64> {
    let instance = plc.instantiate("Move").unwrap();
    Some(instance.get(instance.variable(&format!("OCPJ_{name}")).ok()?))
}

/// The one output that tells of the newest command.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Status {
    Idle,
    Busy,
    Done,
    Aborted,
    Error(i32),
}

/// Positions are in metres.
#[derive(Clone)]
pub struct Rig<'a> {
    block: MoveBlock<'a>,
    plc: &'a Plc,
    watch: Watch,
    modes: Vec<Mode>,
    pub outputs: Outputs,
    /// Of any cycle so far.
    pub highest_cost: u64,
    /// Of all cycles so far.
    pub total_cost: u64,
}

impl<'a> Rig<'a> {
    /// Enabled and at rest.
    pub fn at(plc: &'a Plc, position: f64) -> Self {
        Self::with_frame(plc, position, &plc.axis.modes)
    }

    /// After the first setpoint of a move from 0 that may be interrupted, with `Execute` low again.
    pub fn heading_for(plc: &'a Plc, target: f64) -> Self {
        let mut rig = Self::at(plc, 0.0);
        rig.set(Input::Interrupt, 1.0);
        rig.execute(target);
        rig.set(Input::Execute, 0.0);
        rig
    }

    pub fn with_frame(plc: &'a Plc, position: f64, modes: &[Mode]) -> Self {
        let mut block = MoveBlock::new(plc).unwrap();
        block.set(Input::Enable, 1.0);
        block.set(Input::StartPosition, position * plc.per_si_unit());
        block.set(Input::CycleTime, plc.axis.plc.cycle_time);
        Self {
            outputs: block.cycle().unwrap(),
            highest_cost: 0,
            total_cost: 0,
            block,
            plc,
            watch: Watch::new(position, plc.axis.plc.cycle_time, modes),
            modes: modes.to_vec(),
        }
    }

    /// `value` is in the PLC's unit.
    pub fn set(&mut self, input: Input, value: f64) {
        self.block.set(input, value);
    }

    /// One of the block's own, which no program can set.
    pub fn change_variable(&mut self, name: &str, change: impl Fn(f64) -> f64) {
        let instance = &mut self.block.driver.instance;
        let variable = instance.variable(name).unwrap();
        instance.set(variable, change(instance.get(variable)));
    }

    /// One of the block's own, or a global constant.
    pub fn variable(&self, name: &str) -> f64 {
        let instance = &self.block.driver.instance;
        instance.get(instance.variable(name).unwrap())
    }

    pub fn position(&self) -> f64 {
        self.outputs.unwrapped / self.plc.per_si_unit()
    }

    /// Forgets the setpoints so far, because the axis now stands elsewhere or the frame has changed.
    pub fn watch_anew(&mut self, modes: &[Mode]) {
        self.watch = Watch::new(self.position(), self.plc.axis.plc.cycle_time, modes);
        self.modes = modes.to_vec();
    }

    #[track_caller]
    pub fn status(&self) -> Status {
        let outputs = &self.outputs;
        let Outputs {
            busy, done, error, ..
        } = *outputs;
        match (busy, done, outputs.command_aborted, error, outputs.error_id) {
            (false, false, false, false, 0) => Status::Idle,
            (true, false, false, false, 0) => Status::Busy,
            (false, true, false, false, 0) => Status::Done,
            (false, false, true, false, 0) => Status::Aborted,
            (false, false, false, true, id @ 1..) => Status::Error(id),
            _ => panic!("the outputs contradict each other: {outputs:?}"),
        }
    }

    pub fn step(&mut self) -> Status {
        self.outputs = self.block.cycle().unwrap();
        self.watch.push(self.position());
        self.highest_cost = self.highest_cost.max(self.outputs.work.cost());
        self.total_cost += self.outputs.work.cost();
        self.status()
    }

    pub fn step_with(&mut self, input: Input, value: f64) -> Status {
        self.set(input, value);
        self.step()
    }

    pub fn run(&mut self, cycles: usize) -> Status {
        for _ in 0..cycles {
            self.step();
        }
        self.status()
    }

    /// The cycle in which `Execute` rises.
    pub fn execute(&mut self, target: f64) -> Status {
        self.set(Input::Target, target * self.plc.per_si_unit());
        self.step_with(Input::Execute, 1.0)
    }

    /// A cycle with `Execute` low, and then its edge.
    pub fn execute_again(&mut self, target: f64) -> Status {
        self.step_with(Input::Execute, 0.0);
        self.execute(target)
    }

    /// Runs until nothing moves or waits, and gives the position in each of those cycles.
    pub fn rest_of_move(&mut self) -> impl Iterator<Item = f64> {
        (0..).map_while(move |cycle| {
            assert!(cycle < PATIENCE, "it does not end: {:?}", self.outputs);
            (self.outputs.moving || self.outputs.busy).then(|| {
                self.step();
                self.position()
            })
        })
    }

    /// Makes a clean move, and tells in how many cycles from the edge.
    #[track_caller]
    pub fn move_to(&mut self, target: f64) -> usize {
        self.execute_again(target);
        1 + self.arrive(target)
    }

    /// Ends the newest command cleanly, and tells in how many more cycles.
    #[track_caller]
    pub fn arrive(&mut self, target: f64) -> usize {
        let cycles = self.rest_of_move().count();
        assert_eq!(self.status(), Status::Done, "towards {target}");
        self.assert_clean(target);
        cycles
    }

    /// On target, within the limits all along, and the frame at rest.
    #[track_caller]
    pub fn assert_clean(&self, target: f64) {
        assert_eq!(
            self.outputs.setpoint.position,
            target * self.plc.per_si_unit()
        );
        self.assert_frame_at_rest();
    }

    #[track_caller]
    pub fn assert_frame_at_rest(&self) {
        self.assert_quiet(&self.assert_at_rest_within_limits());
    }

    /// While the axis cruises.
    #[track_caller]
    pub fn assert_frame_quiet(&self) {
        self.assert_quiet(&self.watch);
    }

    /// From now on the frame has `modes`, which are at rest.
    pub fn follow_instead(&mut self, modes: &[Mode]) {
        self.watch.follow_instead(modes);
        self.modes = modes.to_vec();
    }

    #[track_caller]
    fn assert_quiet(&self, watch: &Watch) {
        for (mode, ringing) in self.modes.iter().zip(watch.excitations()) {
            let allowed = samples::allowed_excitation(mode, &self.plc.axis.limits);
            assert!(ringing <= allowed, "{ringing}: {:?}", self.outputs);
        }
    }

    /// Gives what was seen, with the cycles at rest that the differences need.
    #[track_caller]
    pub fn assert_at_rest_within_limits(&self) -> Watch {
        let State {
            velocity,
            acceleration,
            ..
        } = self.outputs.setpoint;
        assert!(!self.outputs.moving && velocity == 0.0 && acceleration == 0.0);
        let mut watch = self.watch.clone();
        (0..SETTLING_CYCLES).for_each(|_| watch.push(self.position()));
        let share = watch.limit_share(&self.plc.axis.limits);
        assert!(share <= 1.001, "{share} of a limit: {:?}", self.outputs);
        watch
    }
}
