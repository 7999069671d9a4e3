//! What the cycles that plan or start a move from rest can cost, and the one that brakes.

use anyhow::Result;

use super::changes::PAID_APART;
use super::counter::Counter;
use crate::config::{Axis, Solver};
use crate::generate::blocks::planner::{ocpj, optimal};

/// The tasks of OCP-J's `OcpJPlanner`, in the order of their constants.
const TASKS: [&str; 6] = ["SEARCH", "TRIAL", "INNER", "PULSES", "SHAPE", "CHECK"];

/// The constants are explained in `work.st`.
#[derive(Default)]
pub struct Planning {
    pub per_cycle: u64,
    pub piece: u64,
    pub tasks: Option<[u64; TASKS.len()]>,
    /// With less for each cycle, some step could never be paid for.
    pub least: u64,
    /// The most that a plan has.
    pieces: u64,
}

impl Planning {
    /// For code that is loaded before it is counted.
    pub fn blank(axis: &Axis) -> Self {
        Self {
            piece: 1,
            tasks: axis.method.plans_in_tasks().then(Default::default),
            ..Self::default()
        }
    }

    /// All but the work for each cycle. A plan has at most so many `pieces`.
    pub fn count(counter: &Counter, pieces: u64) -> Result<Self> {
        if !counter.axis.method.plans_in_tasks() {
            let piece = counter.pass("OcpJPlanner", "FOR Knot")?;
            return Ok(Self {
                piece,
                least: optimal::FEWEST_KNOTS_PER_CYCLE * piece,
                pieces,
                ..Self::default()
            });
        }
        let [rough, fine] = ocpj::iterations(counter.axis.plc.solver);
        let mut tasks = [0; TASKS.len()];
        for (work, name) in tasks.iter_mut().zip(TASKS) {
            let counter = counter.with_pulses_of(if name == "TRIAL" { rough } else { fine });
            *work = counter.pass("OcpJPlanner", &format!("IF NextTask = OCPJ_TASK_{name} "))?;
        }
        let piece = counter.pass("OcpJCheck", "FOR Index")?;
        let [.., check] = tasks;
        Ok(Self {
            per_cycle: 0,
            piece,
            tasks: Some(tasks),
            least: tasks.into_iter().fold(check + pieces * piece, u64::max),
            pieces,
        })
    }

    /// Gives each cycle the work for the delays that the planner has without a `time_budget`.
    pub fn allow_the_usual(&mut self, solver: Solver) {
        self.per_cycle = self.pieces * self.piece;
        let Some([search, trial, inner, pulses, shape, check]) = &mut self.tasks else {
            return;
        };
        // The pulses may fail their check, and the shaped S-curve then follows in the same cycle.
        let plan = *pulses + *shape + 2 * (*check + self.per_cycle);
        self.per_cycle = match solver {
            Solver::Table => {
                // A trial is charged so much that the plan fits beside the last ones.
                let room = ocpj::TRIALS_PER_CYCLE - ocpj::TRIALS % ocpj::TRIALS_PER_CYCLE;
                *trial = (*trial).max((*inner + plan).div_ceil(room));
                *search + ocpj::TRIALS_PER_CYCLE * *trial
            }
            Solver::Bisection { .. } => plan.max(*search + *trial),
        };
    }
}

/// A cycle in which the planner works, without what that pays for itself.
pub fn around_planning(counter: &Counter) -> Result<u64> {
    // Only a command that interrupts a motion times an S-curve, and then nothing is planned.
    let commands = counter.without(&["OcpJSCurve"]).call("OcpJCommands")?;
    let counter = counter.with_cost("OcpJCommands", commands);
    let counter = counter.without(&["OcpJBrake", "OcpJShapedStart"]);
    let at_rest = counter.without(&["OcpJReplanner", "OcpJSampler"]);
    let beside_a_move = (counter.without(&PAID_APART).without(&["OcpJProposal"])).with_cost(
        "OcpJStarter",
        counter.without_a_start().call("OcpJStarter")?,
    );
    Ok((at_rest.call("OcpJMove")?).max(beside_a_move.call("OcpJMove")?))
}

/// The cycle that starts a shaped move, or the one that brakes.
pub fn others(counter: &Counter) -> Result<u64> {
    let counter = counter.without(&["OcpJReplanner"]);
    let shaped = counter.without(&["OcpJBrake"]).call("OcpJMove")?;
    Ok(shaped.max(counter.without(&["OcpJStarter"]).call("OcpJMove")?))
}
