//! Judges the moves of the generated code: each plan in closed form, and the setpoints by themselves.

mod plan;
mod setpoints;

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use serde::Serialize;
pub use setpoints::{SAMPLE_SLACK, check_limits};

use super::{Command, MoveBlock, Plc, inputs};
use crate::config::{Axis, Dimension};
use crate::generate::planner::Guarantees;
use crate::motion::samples;

/// How much longer than the reference's an OCP-J move at the generated limits may be.
pub const MOST_EXCESS: f64 = 0.01;
/// One move in so many may be slower than that. It is still safe and no slower than the shaper's,
/// which is no reason to refuse a library; more would show a damaged table.
const MOVES_PER_SLOW_ONE: usize = 50;

/// The worst that a sweep has seen.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct MoveFigures {
    pub planned: usize,
    /// Those that were also run to their end.
    pub sampled: usize,
    /// `|Σ Jᵢ·exp(λ(T − tᵢ))| / (j·max(1, A))`, with `A` at the acceleration limit.
    pub ringing: f64,
    /// The ringing with a wrong frequency, over the bound, of the moves that promise to keep it.
    pub bound_share: f64,
    /// The largest difference of setpoints, as a share of its limit.
    pub limit_share: f64,
    /// How much longer than the reference's an OCP-J move at the generated limits is.
    pub excess_duration: f64,
}

impl MoveFigures {
    pub fn merge(self, other: Self) -> Self {
        Self {
            planned: self.planned + other.planned,
            sampled: self.sampled + other.sampled,
            ringing: self.ringing.max(other.ringing),
            bound_share: self.bound_share.max(other.bound_share),
            limit_share: self.limit_share.max(other.limit_share),
            excess_duration: self.excess_duration.max(other.excess_duration),
        }
    }
}

pub struct Judge<'a> {
    axis: &'a Axis,
    guarantees: Guarantees,
}

impl<'a> Judge<'a> {
    pub fn new(axis: &'a Axis) -> Self {
        Self {
            axis,
            guarantees: axis.method.planner().guarantees(axis),
        }
    }

    /// Judges `count` plans, and runs as many of them to their end as fit into `cycles`.
    pub fn sweep(
        &self,
        plc: &Plc,
        count: usize,
        mut cycles: u64,
        random: Rng,
    ) -> Result<MoveFigures> {
        let mut block = MoveBlock::new(plc)?;
        let mut figures = MoveFigures::default();
        let mut slow = 0;
        for command in inputs::moves(self.axis, random).take(count) {
            // No single long move may use up the cycles.
            let (seen, used) = self.try_move(&mut block, &command, cycles / 8)?;
            figures = figures.merge(seen);
            cycles -= used;
            slow += usize::from(seen.excess_duration > MOST_EXCESS);
        }
        ensure!(
            slow <= count / MOVES_PER_SLOW_ONE,
            "{slow} of {count} moves are more than 1 % slower than the reference's"
        );
        Ok(figures)
    }

    /// Judges one command's plan, and its setpoints if there are at most `most_cycles`. Also tells
    /// how many it ran.
    pub fn try_move(
        &self,
        block: &mut MoveBlock,
        command: &Command,
        most_cycles: u64,
    ) -> Result<(MoveFigures, u64)> {
        let mut judge = || {
            let plan = block.start(command)?;
            let figures = plan::judge(block.plc, &self.guarantees, command, &plan.profile)?;
            let cycles = samples::cycles(plan.profile.duration(), self.axis.plc.cycle_time);
            if cycles > most_cycles {
                return Ok((figures, 0));
            }
            let sampled = setpoints::judge(self.axis, block, command, &plan)?;
            anyhow::Ok((figures.merge(sampled), cycles))
        };
        judge().with_context(|| describe(self.axis, command))
    }
}

fn describe(axis: &Axis, command: &Command) -> String {
    let Command {
        start,
        target,
        velocity,
        acceleration,
        frequency,
    } = command;
    let si = axis.plc.unit.dimension(Dimension::Length).si_unit();
    let settings = format!(
        " with Velocity {velocity} {si}/s, Acceleration {acceleration} {si}/s^2 and Frequency {frequency} Hz"
    );
    format!(
        "the move from {start} {si} to {target} {si}{}",
        if command.is_changed() { &settings } else { "" }
    )
}
