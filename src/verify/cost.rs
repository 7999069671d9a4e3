//! The most work that the blocks do in one call, as the interpreter counts it.

use anyhow::Result;
use fastrand::Rng;

use super::{Command, Input, MoveBlock, Plc, SegmentBlock, inputs};
use crate::st::{Instance, LineWork, Work};

const SEGMENTS: usize = 4000;
const MOVES: usize = 4000;
/// Every so many moves are followed to their end, or for this many cycles.
const FOLLOWED_EVERY: usize = 9;
const FOLLOWED_CYCLES: usize = 1500;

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
    /// A cycle that only gives the next setpoint.
    pub move_cycle: Worst,
    /// Any cycle of the move block, with changed inputs or `Stop` too.
    pub any_cycle: Worst,
    pub table_bytes: usize,
}

/// What a cycle of the move block counts as, beside [`Cost::any_cycle`].
#[derive(Clone, Copy)]
enum Cycle {
    Start,
    Setpoint,
    Other,
}

impl Worst {
    /// `before` is the block as it was before the call that did `work`.
    fn record(&mut self, before: &Instance, work: Work) -> Result<()> {
        if work.cost() > self.work.cost() {
            *self = Self {
                work,
                lines: before.clone().call_profiled()?,
            };
        }
        Ok(())
    }
}

pub fn measure(plc: &Plc) -> Result<Cost> {
    let mut cost = Cost {
        segment: of_segment(plc)?,
        table_bytes: plc.program.constant_array_bytes(),
        ..Cost::default()
    };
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
        cost.follow(&mut interrupted, 1 + index % 40)?;
        let back = Command {
            target: command.start,
            ..command
        };
        interrupted.command(&back);
        cost.take(&mut interrupted, &back)?;
        interrupted.set(Input::Stop, 1.0);
        cost.cycle(&mut interrupted, Cycle::Other)?;

        if index % FOLLOWED_EVERY == 0 {
            cost.follow(&mut block, FOLLOWED_CYCLES)?;
            cost.follow(&mut interrupted, FOLLOWED_CYCLES)?;
        }
    }
    Ok(cost)
}

pub fn of_segment(plc: &Plc) -> Result<Worst> {
    let mut block = SegmentBlock::new(plc)?;
    let mut worst = Worst::default();
    for (acceleration, frequency) in inputs::segments(&plc.axis, Rng::with_seed(0)).take(SEGMENTS) {
        block.set(acceleration, frequency);
        let before = block.instance.clone();
        worst.record(&before, block.instance.call()?)?;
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

    fn follow(&mut self, block: &mut MoveBlock, most_cycles: usize) -> Result<()> {
        for _ in 0..most_cycles {
            if !self.cycle(block, Cycle::Setpoint)? {
                break;
            }
        }
        Ok(())
    }

    /// Counts one cycle, also as the `kind` that it is, and tells whether the axis still moves.
    fn cycle(&mut self, block: &mut MoveBlock, kind: Cycle) -> Result<bool> {
        let before = block.instance.clone();
        let outputs = block.cycle()?;
        self.any_cycle.record(&before, outputs.work)?;
        match kind {
            Cycle::Start => self.move_start.record(&before, outputs.work)?,
            Cycle::Setpoint => self.move_cycle.record(&before, outputs.work)?,
            Cycle::Other => {}
        }
        Ok(outputs.moving)
    }
}
