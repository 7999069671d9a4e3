//! What each step of a change in mid-move can cost.

use anyhow::Result;

use super::counter::{Counter, FASTEST_PIECES};
use crate::config::Axis;
use crate::generate::blocks::literal::List;

/// The stages of `OcpJProposal`, in the order of their constants. A library has the first few.
const STAGES: [&str; 14] = [
    "PAST",
    "PLAN",
    "SURVEY_PLAN",
    "FOLLOW",
    "RINGING",
    "SUM_UP",
    "ECHO",
    "PREDICT",
    "GUIDE",
    "SETUP",
    "GUESS",
    "SOLVE",
    "JOIN",
    "SURVEY_REST",
];
const SHAPED_STAGES: usize = 3;
const BOUNDED_STAGES: usize = 6;
/// The steps of `OcpJCellSolver`, likewise.
const STEPS: [&str; 8] = [
    "MODES", "LIMITS", "PROBES", "RINGING", "LOAD", "PROJECT", "MEET", "RELEASE",
];
/// These are paid for where they are called.
pub const PAID_APART: [&str; 5] = [
    "OcpJCanRetune",
    "OcpJRequester",
    "OcpJTakeOver",
    "OcpJPassTurns",
    "OcpJAppendRamps",
];
/// A plan mostly finds the part in which to brake with so many of the search's steps.
const STEPS_TO_THE_PART: u64 = 2;
/// Of each copy in an echo.
const ECHO_PIECES: u64 = 6;

/// The constants are explained in `work.st`.
#[derive(Clone, Default)]
pub struct Changes {
    pub per_cycle: u64,
    pub pace: u64,
    pub retune: u64,
    pub request: u64,
    pub take_over: u64,
    pub newton: u64,
    pub ramps: u64,
    pub keep_piece: u64,
    pub survey: u64,
    pub turns: u64,
    pub stages: Vec<u64>,
    pub shaped: u64,
    pub frame: Option<Frame>,
    pub solver: Option<CellSolver>,
    /// With less for each cycle, some step could never be paid for.
    pub least: u64,
}

#[derive(Clone, Default)]
pub struct Frame {
    pub follow: u64,
    pub sum_up: u64,
    pub ringing: u64,
}

#[derive(Clone, Default)]
pub struct CellSolver {
    pub predict: u64,
    pub steps: Vec<u64>,
    pub per_limit: Vec<u64>,
    pub echo: u64,
    pub manoeuvre: u64,
    pub row: u64,
}

/// Whether the library of `axis` follows the frame's ringing through a motion.
pub fn follows(axis: &Axis) -> bool {
    axis.replans || axis.is_bounded()
}

/// How many stages its proposals have.
pub fn stages(axis: &Axis) -> usize {
    match (axis.replans, follows(axis)) {
        (true, _) => STAGES.len(),
        (false, true) => BOUNDED_STAGES,
        (false, false) => SHAPED_STAGES,
    }
}

impl Changes {
    /// All zero, so that the code can be loaded before it is counted.
    pub fn blank(axis: &Axis) -> Self {
        Self {
            stages: vec![0; stages(axis)],
            frame: follows(axis).then(Frame::default),
            solver: axis.replans.then(|| CellSolver {
                steps: vec![0; STEPS.len()],
                per_limit: vec![0; STEPS.len()],
                ..CellSolver::default()
            }),
            ..Self::default()
        }
    }

    /// All but the work for each cycle.
    pub fn count(counter: &Counter) -> Result<Self> {
        let (counter, axis) = (&counter.without(&PAID_APART), counter.axis);
        let stage = |name| counter.pass("OcpJProposal", &format!("IF Stage = OCPJ_STAGE_{name} "));
        let mut changes = Self {
            retune: counter.call("OcpJCanRetune")?,
            request: counter.call("OcpJRequester")?,
            take_over: counter.call("OcpJTakeOver")?,
            newton: (counter.pass("OcpJCutShort", "WHILE HasPart")?)
                .max(counter.pass("OcpJCutShort", "WHILE NOT HasPart")?),
            ramps: counter.call("OcpJAppendRamps")?,
            keep_piece: counter.pass("OcpJKeepPast", "WHILE ")?,
            survey: counter.pass("OcpJSurvey", "WHILE ")?,
            turns: counter.call("OcpJPassTurns")?,
            stages: (STAGES[..stages(axis)].iter().map(stage)).collect::<Result<_>>()?,
            ..Self::default()
        };
        let motion = counter.motion;
        let past = changes.stage("PAST") - motion.most_pieces as u64 * changes.keep_piece;
        let search = (STEPS_TO_THE_PART + motion.usual_steps) * changes.newton;
        let plan = changes.stage("PLAN") + search + 2 * changes.ramps;
        changes.shaped =
            changes.request + past + plan + FASTEST_PIECES * changes.survey + changes.take_over;
        if follows(axis) {
            let sum_up = counter.call("OcpJSumUp")?;
            let follow = counter.pass("OcpJFollower", "WHILE ")? - sum_up;
            changes.frame = Some(Frame {
                follow,
                sum_up,
                ringing: FASTEST_PIECES * follow + changes.stage("SUM_UP"),
            });
        }
        if axis.replans {
            changes.solver = Some(CellSolver::count(counter, &changes)?);
        }
        let with_a_step = |(name, work)| work + changes.costliest_step(name, motion.cells as u64);
        let stages = STAGES.into_iter().zip(&changes.stages).map(with_a_step);
        changes.least = changes.retune + stages.fold(changes.request + changes.take_over, u64::max);
        Ok(changes)
    }

    /// Gives each cycle so much work.
    pub fn allow(&mut self, per_cycle: u64) {
        self.per_cycle = per_cycle;
        // A cycle ends when it cannot pay for its next step. The estimates allow for an eighth to be
        // lost that way, but a short cycle loses more: about a third of the costliest step.
        self.pace = per_cycle.min(per_cycle + per_cycle / 8 - self.least / 3);
    }

    fn stage(&self, name: &str) -> u64 {
        let mut stages = STAGES.iter().zip(&self.stages);
        let found = stages.find(|(own, _)| **own == name);
        found.map_or(0, |(_, &work)| work)
    }

    /// Of a stage that pays for its own steps.
    fn costliest_step(&self, stage: &str, cells: u64) -> u64 {
        match (stage, &self.frame, &self.solver) {
            ("PLAN" | "GUIDE", ..) => self.newton.max(2 * self.ramps),
            ("SURVEY_PLAN" | "SURVEY_REST", ..) => self.survey + self.turns,
            ("FOLLOW" | "RINGING", Some(frame), _) => frame.follow + frame.sum_up,
            ("PREDICT", _, Some(solver)) => solver.predict,
            ("SOLVE", _, Some(solver)) => (solver.steps.iter().zip(&solver.per_limit))
                .map(|(step, per_limit)| step + cells * per_limit)
                .fold(0, u64::max),
            _ => 0,
        }
    }
}

impl CellSolver {
    fn count(counter: &Counter, changes: &Changes) -> Result<Self> {
        let (motion, cells) = (counter.motion, counter.motion.cells as u64);
        let step = |name, limits| {
            let marker = format!("IF State = OCPJ_SOLVER_{name} THEN");
            counter.with_limits(limits).pass("OcpJCellSolver", &marker)
        };
        let per_limit = |name| Ok((step(name, cells)? - step(name, 0)?).div_ceil(cells));
        let predict = counter.pass("OcpJPredictor", "WHILE ")?;
        // Over a usual solution, a quarter as many limits as cells are active, and a third as many rows.
        let usual = |name| step(name, cells / 4);
        Ok(Self {
            predict,
            steps: (STEPS.into_iter().map(|name| step(name, 0))).collect::<Result<_>>()?,
            per_limit: STEPS.into_iter().map(per_limit).collect::<Result<_>>()?,
            echo: changes.request
                + changes.stage("ECHO")
                + motion.echo_delays.0.len() as u64 * ECHO_PIECES * changes.survey
                + changes.take_over,
            manoeuvre: changes.shaped
                + motion.probes.all.len() as u64 * step("PROBES", 0)?
                + motion.tap_delays.0.len() as u64 * predict
                + changes.stage("SETUP")
                + changes.stage("GUESS")
                + changes.stage("JOIN")
                + cells * changes.survey,
            row: usual("LIMITS")? + usual("LOAD")? + cells / 3 * usual("PROJECT")? + usual("MEET")?,
        })
    }

    /// With the two states in which the solver has ended.
    pub fn per_limit_table(&self) -> List<u64> {
        List([&self.per_limit[..], &[0; 2]].concat())
    }
}
