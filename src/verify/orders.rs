//! What a program has asked of the move block, as its inputs and outputs show it.

use anyhow::{Result, bail, ensure};

use super::course::ROUNDING;
use super::track::Lead;
use super::{Input, Outputs};
use crate::config::Axis;
use crate::generate::blocks::motion::{SUM_ROUNDING, period};
use crate::motion::samples;

/// In the order of [`Input::ALL`], and in the blocks' unit.
pub type Inputs = [f64; Input::ALL.len()];

/// `OCPJ_ERROR_FREQUENCY`.
const BAD_FREQUENCY: i32 = 7;

#[derive(Clone, Copy)]
enum Target {
    Absolute(f64),
    /// From a place that is not known yet.
    Distance(f64),
    /// Where a distance leads, counted on past the period.
    Placed(f64),
}

impl Target {
    fn placed(self, origin: Option<f64>) -> Self {
        match (self, origin) {
            (Self::Distance(distance), Some(origin)) => Self::Placed(origin + distance),
            _ => self,
        }
    }
}

#[derive(Clone, Default)]
pub struct Orders {
    inputs: Inputs,
    /// `Target` and `Velocity` of the last command, taken or not.
    last_given: [f64; 2],
    /// `Relative` at the last edge of `Execute`.
    is_relative: bool,
    /// The target of the newest one that was taken, and the first cycle in which it may arrive.
    newest: Option<(Target, u64)>,
    /// That target, if it is a distance, as the axis last left rest.
    started: Option<f64>,
    /// Where the running command leads, counted on past the period.
    goal: Option<f64>,
    /// That command has come during the running motion, whose plan may not lead there yet.
    has_interrupted: bool,
}

impl Orders {
    fn get(&self, input: Input) -> f64 {
        self.inputs[input as usize]
    }

    pub fn is_high(&self, input: Input) -> bool {
        self.get(input) != 0.0
    }

    /// Notes the inputs of the cycle with this number, which has turned `before` into `now`. The
    /// block counts a distance from `origin`.
    pub fn note(
        &mut self,
        axis: &Axis,
        cycle: u64,
        inputs: Inputs,
        [before, now]: [&Outputs; 2],
        origin: Option<f64>,
    ) {
        let execute_was_high = self.is_high(Input::Execute);
        self.inputs = inputs;
        self.goal = self.goal.filter(|_| !before.done);
        self.has_interrupted &= before.moving;
        let given @ [target, _] = [Input::Target, Input::Velocity].map(|input| self.get(input));
        // A new `Frequency` is a command only if it mends a refusal.
        let is_mended = before.error_id == BAD_FREQUENCY && !now.error;
        let is_update = execute_was_high
            && self.is_high(Input::ContinuousUpdate)
            && (given != self.last_given || is_mended);
        if self.is_high(Input::Execute) && (is_update || !execute_was_high) {
            let [last_target, _] = std::mem::replace(&mut self.last_given, given);
            if !is_update {
                self.is_relative = self.is_high(Input::Relative);
            }
            if now.busy || now.done {
                let least = match is_update {
                    true => 0,
                    false => samples::cycles(self.get(Input::MinimumDuration), axis.plc.cycle_time),
                };
                let newest = match self.is_relative {
                    true => Target::Distance(target).placed(origin),
                    false => Target::Absolute(target),
                };
                self.newest = Some((newest, cycle + least));
                // An update that names the same place keeps the turn of an endless axis.
                let is_repeated = is_update && wrapped(axis, target) == wrapped(axis, last_target);
                if is_update || self.is_high(Input::Interrupt) {
                    self.interrupt(axis, before, newest, is_repeated);
                }
            }
        }
        if let Some((target, _)) = &mut self.newest {
            *target = target.placed(origin);
        }
        if now.moving && !before.moving {
            self.started = match self.newest {
                Some((Target::Placed(target), _)) => Some(target),
                _ => None,
            };
        }
        if now.command_aborted || self.is_high(Input::Stop) || self.is_high(Input::Halt) {
            self.goal = None;
        }
    }

    fn interrupt(&mut self, axis: &Axis, before: &Outputs, target: Target, keeps_turn: bool) {
        self.goal = Some(match target {
            Target::Absolute(target) => {
                let direction = f64::from(self.get(Input::Direction).round() as i32);
                let kept =
                    (self.goal).filter(|&goal| keeps_turn && is_same_place(axis, goal, target));
                kept.unwrap_or(in_turn(axis, before, target, direction))
            }
            Target::Placed(target) => target,
            // It waits for the end of a halt.
            Target::Distance(_) => return,
        });
        self.has_interrupted = before.moving;
    }

    fn jog(&self) -> Option<f64> {
        let side = self.get(Input::JogPositive) - self.get(Input::JogNegative);
        (side != 0.0).then_some(side * f64::INFINITY)
    }

    /// For the cycle in which `Done` rises.
    pub fn check_place(&self, axis: &Axis, now: &Outputs) -> Result<()> {
        let (target, is_there) = match self.newest {
            Some((Target::Absolute(target), _)) => {
                (target, now.setpoint.position == wrapped(axis, target))
            }
            Some((Target::Placed(target), _)) => {
                let slack = 2.0 * SUM_ROUNDING * axis.plc.unit.express(axis.stroke);
                let rounding = ROUNDING * (target.abs() + period(axis).unwrap_or(0.0));
                (target, (now.unwrapped - target).abs() <= slack + rounding)
            }
            _ => bail!("it is done without a command"),
        };
        ensure!(is_there, "it is done, but not at {target}");
        Ok(())
    }

    /// Likewise.
    pub fn check_time(&self, cycle: u64) -> Result<()> {
        let early = self.newest.map_or(0, |(_, due)| due.saturating_sub(cycle));
        ensure!(
            early == 0,
            "it is done {early} cycles before its MinimumDuration"
        );
        Ok(())
    }
}

impl Lead for Orders {
    fn start(&mut self, axis: &Axis, [before, now]: [&Outputs; 2]) -> Option<f64> {
        // The first step can be lost in the digits of the position, and a tiny move can end in it.
        let step = now.unwrapped - before.unwrapped;
        let rounding = ROUNDING * (now.unwrapped.abs() + period(axis).unwrap_or(0.0));
        let heading = match now.setpoint.velocity {
            _ if step.abs() > rounding => step.signum(),
            0.0 => return None,
            velocity => velocity.signum(),
        };
        let end = in_turn(axis, before, now.end_position, heading);
        if self.has_interrupted && self.goal.is_some() {
            return Some(end);
        }
        // A paused command goes on, or else another one starts. A jog is never `Busy`.
        // A goal that is reached has ended, although a whole turn leads to the same place.
        let is_resumed = |&goal: &f64| {
            is_same_place(axis, goal, end) && heading * (goal - before.unwrapped) > rounding
        };
        let is_command = now.busy || self.jog().is_none();
        let new = is_command.then(|| self.started.filter(is_resumed).unwrap_or(end));
        self.goal = self.goal.filter(is_resumed).or(new);
        Some(self.goal.unwrap_or(heading * f64::INFINITY))
    }

    fn targets(&self) -> impl Iterator<Item = f64> {
        self.goal.into_iter().chain(self.jog())
    }

    fn is_stopped(&self) -> bool {
        self.is_high(Input::Stop)
    }

    fn is_halted(&self) -> bool {
        self.is_high(Input::Halt)
    }
}

/// The period itself is the place 0.
fn wrapped(axis: &Axis, target: f64) -> f64 {
    period(axis).map_or(target, |period| target % period)
}

fn is_same_place(axis: &Axis, one: f64, other: f64) -> bool {
    period(axis).map_or(one == other, |period| {
        let turns = (one - other) / period;
        (turns - turns.round()).abs() <= ROUNDING * (1.0 + (one.abs() + other.abs()) / period)
    })
}

/// `target` in the turn that `direction` asks for, counted from the setpoint `from`.
fn in_turn(axis: &Axis, from: &Outputs, target: f64, direction: f64) -> f64 {
    let Some(period) = period(axis) else {
        return target;
    };
    let way = target % period - from.setpoint.position;
    let turns = match direction {
        0.0 => f64::from(way <= -period / 2.0) - f64::from(way > period / 2.0),
        side => side * f64::from(side * way < 0.0),
    };
    from.unwrapped + way + turns * period
}

#[test]
fn an_update_that_is_done_within_its_own_cycle_still_leads_to_its_target() {
    let axis = crate::config::test_machine("pick-and-place");
    let mut inputs = Input::ALL.map(Input::initial);
    inputs[Input::Execute as usize] = 1.0;
    inputs[Input::Interrupt as usize] = 1.0;
    inputs[Input::Target as usize] = 7.0;
    let done = Outputs {
        done: true,
        ..Outputs::default()
    };
    let mut orders = Orders::default();
    orders.note(&axis, 1, inputs, [&Outputs::default(), &done], None);
    assert_eq!(Vec::from_iter(orders.targets()), [7.0]);
    orders.note(&axis, 2, inputs, [&done, &done], None);
    assert_eq!(orders.targets().count(), 0);
}

#[test]
fn a_command_counts_that_interrupts_before_the_axis_shows_its_way() {
    let axis = crate::config::test_machine("pick-and-place");
    let mut inputs = Input::ALL.map(Input::initial);
    inputs[Input::Execute as usize] = 1.0;
    inputs[Input::Interrupt as usize] = 1.0;
    inputs[Input::Target as usize] = 7.0;
    let mut creeping = Outputs {
        moving: true,
        busy: true,
        end_position: -1e-12,
        ..Outputs::default()
    };
    creeping.setpoint.velocity = -1e-13;
    let mut orders = Orders::default();
    orders.note(&axis, 1, inputs, [&creeping; 2], None);
    assert_eq!(orders.start(&axis, [&creeping; 2]), Some(-1e-12));
    assert_eq!(Vec::from_iter(orders.targets()), [7.0]);
}
