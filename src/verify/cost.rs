//! The most work that the blocks do in one call, as the interpreter counts it.

use std::sync::Arc;

use anyhow::Result;
use fastrand::Rng;

use super::cycle_kind::Cycle;
use super::{Command, Driver, Input, Loaded, MoveBlock, Plc, SegmentBlock, inputs, line, route};
use crate::config::Machine;
use crate::motion::{log_uniform, samples};
use crate::st::{Instance, LineWork, Program, Work};

const SEGMENTS: usize = 4000;
const MOVES: usize = 4000;
/// Every so many moves are followed to their end, or for this many cycles.
const FOLLOWED_EVERY: usize = 9;
const FOLLOWED_CYCLES: usize = 1500;
/// So many moves are changed on their way, and then followed for that many cycles.
const CHANGED_MOVES: usize = 120;
const CHANGED_CYCLES: usize = 400;
/// A group gets random commands for so many cycles.
const GROUP_CYCLES: u64 = 100_000;

/// The worst call of one kind.
#[derive(Clone, Debug, Default)]
pub struct Worst {
    pub work: Work,
    /// Where that work is done.
    pub lines: Vec<LineWork>,
}

#[derive(Clone, Debug, Default)]
pub struct Cost {
    pub segment: Worst,
    /// The cycle that takes a command at the generated limits, at rest or beside a running move.
    pub move_start: Worst,
    /// A cycle that only gives the next setpoint of such a move.
    pub move_cycle: Worst,
    /// The same with any `Velocity`, `Acceleration` or `Frequency`.
    pub any_setpoint: Worst,
    /// A cycle under interrupting commands, halts, jogs and overrides.
    pub move_change: Worst,
    /// Any cycle of the move block, with changed inputs or `Stop` too.
    pub any_cycle: Worst,
    pub table_bytes: usize,
    /// Only the work of `any_cycle` is wanted, and so no lines and no plain setpoints.
    is_brief: bool,
}

impl Worst {
    /// `before` is the block as it was before the call that did `work`, if the lines are wanted.
    fn record(&mut self, before: Option<&Instance>, work: Work) -> Result<()> {
        if work.cost() > self.work.cost() {
            let lines = before.map(|block| block.clone().call_profiled());
            *self = Self {
                work,
                lines: lines.transpose()?.unwrap_or_default(),
            };
        }
        Ok(())
    }
}

pub fn measure(machine: impl Into<Machine>, program: &Arc<Program>) -> Result<Cost> {
    let cost = Cost {
        table_bytes: program.constant_array_bytes(),
        ..Cost::default()
    };
    of_machine(&machine.into(), program, cost)
}

/// The same as in [`measure`], but found sooner.
pub fn of_any_cycle(machine: &Machine, program: &Arc<Program>) -> Result<Work> {
    let cost = Cost {
        is_brief: true,
        ..Cost::default()
    };
    Ok(of_machine(machine, program, cost)?.any_cycle.work)
}

fn of_machine(machine: &Machine, program: &Arc<Program>, mut cost: Cost) -> Result<Cost> {
    let axes = machine.planned_axes().into_iter();
    let plcs: Vec<_> = axes.map(|axis| Plc::new(axis, program.clone())).collect();
    let has_segments = !cost.is_brief;
    for plc in plcs.iter().filter(|_| has_segments) {
        let worst = of_segment(plc)?;
        if worst.work.cost() > cost.segment.work.cost() {
            cost.segment = worst;
        }
    }
    let step = &mut |block: &mut Driver, kind| {
        let before = cost.keep(&block.instance);
        let outputs = block.cycle()?;
        cost.record(before.as_ref(), outputs.work, kind)?;
        Ok(outputs)
    };
    let random = Rng::with_seed(0);
    match machine {
        Machine::Axis(_) => return with_moves(&plcs[0], cost),
        Machine::Line(line) => _ = line::sweep(&plcs[0], line, GROUP_CYCLES, random, step)?,
        Machine::Route(_) => {
            _ = route::sweep(&Loaded::new(machine, program), GROUP_CYCLES, random, step)?
        }
    }
    Ok(cost)
}

fn with_moves(plc: &Plc, mut cost: Cost) -> Result<Cost> {
    let mut block = MoveBlock::new(plc)?;
    for (index, command) in inputs::moves(&plc.axis, Rng::with_seed(0))
        .take(MOVES)
        .enumerate()
    {
        block.prepare(&command)?;
        cost.take(&mut block, &command)?;

        // The way back is planned while this move runs, and then both are stopped.
        let mut interrupted = block.clone();
        interrupted.set(Input::Execute, 0.0);
        cost.follow(&mut interrupted, &command, 1 + index % 40)?;
        let back = Command {
            start: command.target,
            target: command.start,
            ..command
        };
        interrupted.command(&back);
        cost.take(&mut interrupted, &back)?;
        interrupted.set(Input::Stop, 1.0);
        cost.cycle(&mut interrupted, Cycle::Other)?;

        if index % FOLLOWED_EVERY == 0 && !cost.is_brief {
            cost.follow(&mut block, &command, FOLLOWED_CYCLES)?;
            cost.follow(&mut interrupted, &command, FOLLOWED_CYCLES)?;
        }
    }
    let mut random = Rng::with_seed(1);
    for kind in 0..CHANGED_MOVES {
        cost.change(&mut block, kind, &mut random)?;
    }
    Ok(cost)
}

pub fn of_segment(plc: &Plc) -> Result<Worst> {
    let mut block = SegmentBlock::new(plc)?;
    let mut worst = Worst::default();
    for (acceleration, frequency) in inputs::segments(&plc.axis, Rng::with_seed(0)).take(SEGMENTS) {
        block.set(acceleration, frequency);
        let before = block.instance.clone();
        worst.record(Some(&before), block.instance.call()?)?;
    }
    Ok(worst)
}

impl Cost {
    /// Runs the cycles that plan the command that the block has just been given.
    fn take(&mut self, block: &mut MoveBlock, command: &Command) -> Result<()> {
        let kind = if command.is_changed() {
            Cycle::Other
        } else {
            Cycle::Start
        };
        for _ in 0..command.planning_cycles(&block.plc.axis) {
            self.cycle(block, kind)?;
        }
        Ok(())
    }

    /// Starts a move, and changes it at a random time in one of six ways.
    fn change(&mut self, block: &mut MoveBlock, kind: usize, random: &mut Rng) -> Result<()> {
        let axis = &block.plc.axis;
        let (stroke, travel, cycle_time) = (axis.stroke, axis.travel, axis.plc.cycle_time);
        let first = Command::over(stroke * log_uniform(random, 0.003, 1.0)).within(travel);
        let cycles = samples::cycles(block.start(&first)?.profile.duration(), cycle_time);
        block.set(Input::Execute, 0.0);
        for _ in 0..random.u64(1..=cycles.clamp(1, FOLLOWED_CYCLES as u64)) {
            block.cycle()?;
        }
        let towards = |share: f64| Command {
            target: first.start + share * (first.target - first.start),
            ..first
        };
        let share = random.f64();
        block.set(Input::Interrupt, 1.0);
        for cycle in 0..CHANGED_CYCLES {
            let drift = (cycle as f64 / CHANGED_CYCLES as f64 - share).abs();
            match kind % 6 {
                0 | 1 => block.command(&towards(share)),
                2 => block.set(Input::Halt, 1.0),
                3 => block.set(Input::JogNegative, f64::from(cycle < CHANGED_CYCLES / 2)),
                4 => block.set(Input::Override, drift),
                _ => {
                    block.set(Input::ContinuousUpdate, 1.0);
                    block.command(&towards(drift));
                }
            }
            if !self.cycle(block, Cycle::Change)? {
                break;
            }
        }
        Ok(())
    }

    fn follow(&mut self, block: &mut MoveBlock, command: &Command, cycles: usize) -> Result<()> {
        let kind = if command.is_changed() {
            Cycle::SetpointWithChangedInputs
        } else {
            Cycle::Setpoint
        };
        for _ in 0..cycles {
            if !self.cycle(block, kind)? {
                break;
            }
        }
        Ok(())
    }

    /// Counts one cycle, also as the `kind` that it is, and tells whether the axis still moves.
    fn cycle(&mut self, block: &mut MoveBlock, kind: Cycle) -> Result<bool> {
        let before = self.keep(&block.driver.instance);
        let outputs = block.cycle()?;
        self.record(before.as_ref(), outputs.work, kind)?;
        Ok(outputs.moving)
    }

    /// What [`Self::record`] needs of a block before its call.
    fn keep<'a>(&self, block: &Instance<'a>) -> Option<Instance<'a>> {
        (!self.is_brief).then(|| block.clone())
    }

    fn record(&mut self, before: Option<&Instance>, work: Work, kind: Cycle) -> Result<()> {
        self.any_cycle.record(before, work)?;
        match kind {
            Cycle::Start => self.move_start.record(before, work),
            Cycle::Setpoint => {
                self.move_cycle.record(before, work)?;
                self.any_setpoint.record(before, work)
            }
            Cycle::SetpointWithChangedInputs => self.any_setpoint.record(before, work),
            Cycle::Change => self.move_change.record(before, work),
            Cycle::Other => Ok(()),
        }
    }
}
