//! Finds the most that a part of the library can cost, from its code.

use anyhow::{Context, Result};

use crate::config::{Axis, Solver, TableForm};
use crate::generate::blocks::motion::MotionView;
use crate::generate::blocks::self_test::STEPS_PER_CALL;
use crate::st::{Assumptions, Program};

/// Of a plan by `OcpJFastest`.
pub const FASTEST_PIECES: u64 = 7;
/// Of an S-curve through one zero-vibration shaper.
const SHAPED_STRETCHES: u64 = 15;

/// What bounds the loops, beside the [`MotionView`].
#[derive(Clone, Copy)]
pub struct Sizes {
    /// The highest index of a plan's pieces.
    pub last_piece: usize,
    /// The most that a plan from rest has.
    pub planner_pieces: usize,
    pub planner_rows: usize,
    /// Of the larger of the two tables of segments.
    pub segment_rows: usize,
    /// The most that a segment has.
    pub sections: usize,
    /// Of the line whose path the axis is.
    pub line_axes: Option<usize>,
}

/// The library's code, and the situation in which it is counted.
#[derive(Clone)]
pub struct Counter<'a> {
    pub axis: &'a Axis,
    pub motion: &'a MotionView,
    text: &'a str,
    program: &'a Program,
    sizes: Sizes,
    /// How many limits are active in the solver of the cells.
    limits: u64,
    /// The iterations of a planner's pulse, which has one section. `None` for any segment.
    pulse: Option<u32>,
    costs: Vec<(&'a str, u64)>,
}

impl<'a> Counter<'a> {
    /// `program` is `text`, loaded.
    pub fn new(
        axis: &'a Axis,
        motion: &'a MotionView,
        sizes: Sizes,
        text: &'a str,
        program: &'a Program,
    ) -> Self {
        Self {
            axis,
            motion,
            text,
            program,
            sizes,
            limits: 0,
            pulse: None,
            costs: Vec::new(),
        }
    }

    pub fn line_axes(&self) -> Option<usize> {
        self.sizes.line_axes
    }

    pub fn with_limits(&self, limits: u64) -> Self {
        Self {
            limits,
            ..self.clone()
        }
    }

    pub fn with_pulses_of(&self, iterations: u32) -> Self {
        Self {
            pulse: Some(iterations),
            ..self.clone()
        }
    }

    /// For a call of `OcpJStarter` that starts nothing.
    pub fn without_a_start(&self) -> Self {
        let mut counter = self.without(&["OcpJSCurve", "OcpJAdvance"]);
        counter.sizes.planner_pieces = 0;
        counter
    }

    /// A call of `pou` counts as `cost`.
    pub fn with_cost(&self, pou: &'a str, cost: u64) -> Self {
        let mut counter = self.clone();
        counter.costs.insert(0, (pou, cost));
        counter
    }

    /// These are paid for apart, or are not called in the cycle that is counted.
    pub fn without(&self, pous: &[&'a str]) -> Self {
        (pous.iter()).fold(self.clone(), |counter, pou| counter.with_cost(pou, 0))
    }

    pub fn call(&self, pou: &str) -> Result<u64> {
        self.cost(pou, None)
    }

    /// The pass of a loop in `pou` that runs the line after `marker`.
    pub fn pass(&self, pou: &str, marker: &str) -> Result<u64> {
        let is_heading =
            |line: &str| line.starts_with("FUNCTION") && line.contains(&format!(" {pou} "));
        let mut lines = ((1..).zip(self.text.lines()))
            .skip_while(|(_, line)| !is_heading(line))
            .skip_while(|(_, line)| !line.contains(marker))
            .filter(|(_, line)| !line.trim_start().starts_with("(*"));
        let (line, _) = lines.nth(1).with_context(|| format!("no `{marker}`"))?;
        self.cost(pou, Some(line))
    }

    fn cost(&self, pou: &str, line: Option<usize>) -> Result<u64> {
        let assumptions = Assumptions {
            passes: &|pou| self.passes(pou),
            costs: &self.costs,
            // Each block then asks whether its tables are filled.
            surcharge: u64::from(self.axis.plc.tables == TableForm::Assignments),
        };
        // The self-test reaches every other block.
        let bounds = self.program.bounds("OcpJSelfTest", assumptions)?;
        Ok(match line {
            Some(line) => bounds.of_pass(line)?,
            None => bounds.of_call(pou)?,
        })
    }

    /// The most passes of each loop in `pou` whose ends are not constants, inner loops first. A loop
    /// whose passes are paid for apart has none.
    fn passes(&self, pou: &str) -> Vec<u64> {
        let (motion, sizes, limits) = (self.motion, self.sizes, self.limits);
        let (cells, modes) = (motion.cells as u64, self.axis.modes.len() as u64);
        match pou {
            "OcpJProposal" | "OcpJFollower" | "OcpJPredictor" | "OcpJCellSolver" | "OcpJSurvey" => {
                vec![0]
            }
            "OcpJCutShort" => vec![0, 0],
            "OcpJProject" | "OcpJRelease" => vec![cells + limits],
            "OcpJMeetRow" => vec![limits, limits, cells + limits + 1],
            "OcpJJoinCells" => vec![cells + 1],
            "OcpJEcho" => vec![motion.echo_pieces],
            "OcpJKeepPast" => vec![motion.most_pieces as u64],
            "OcpJPieceAt" => vec![halvings(sizes.last_piece + 1)],
            "OcpJTakeOver" | "OcpJMoveCase" | "OcpJRunCase" => vec![modes],
            // All modes together pass each probe once.
            "OcpJFollow" => vec![(motion.probes.all.len() as u64).div_ceil(modes), modes],
            // All cells together pass each piece once.
            "OcpJGuess" => vec![FASTEST_PIECES.div_ceil(cells)],
            "OcpJSampler" => vec![FASTEST_PIECES],
            "OcpJMove" => vec![cells.max(sizes.planner_pieces as u64)],
            "OcpJStarter" => vec![sizes.planner_pieces as u64],
            "OcpJLine" => vec![sizes.line_axes.unwrap_or(0) as u64],
            "OcpJPlanner" if self.axis.method.plans_in_tasks() => vec![0],
            "OcpJPlanner" => vec![halvings(sizes.planner_rows + 1), 0],
            "OcpJLevelTable" => vec![halvings(sizes.planner_rows)],
            "OcpJShapedCurve" => vec![SHAPED_STRETCHES],
            "OcpJCheck" => vec![0],
            "OcpJSolver" | "OcpJHeldSolver" => self.passes_of_a_segment(pou == "OcpJHeldSolver"),
            "OcpJSegment" => vec![sizes.sections as u64],
            "OcpJSegmentCase" => vec![STEPS_PER_CALL],
            // It restarts only in calls in which the move block has next to nothing to do.
            "OcpJWatch" => vec![0, modes],
            _ => Vec::new(),
        }
    }

    fn passes_of_a_segment(&self, is_held: bool) -> Vec<u64> {
        let sections = self.pulse.map_or(self.sizes.sections as u64, |_| 1);
        let Solver::Bisection { iterations } = self.axis.plc.solver else {
            return vec![halvings(self.sizes.segment_rows), sections];
        };
        let trials = u64::from(self.pulse.unwrap_or(iterations)) - 1;
        match (is_held, self.sizes.sections) {
            (true, _) => vec![trials],
            (false, 1) => vec![1, trials, 1],
            (false, _) => vec![sections, sections, trials, sections, sections],
        }
    }
}

/// The passes of a binary search among so many.
fn halvings(count: usize) -> u64 {
    count.next_power_of_two().ilog2().into()
}
