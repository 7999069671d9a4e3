//! Counts what each step of a change in mid-move can cost, so that the block can keep its budget.

use anyhow::{Context, Result, ensure};
use askama::Template;

use super::literal::List;
use super::motion::{MOST_WORK_PER_MODE, MotionView};
use crate::st::{Arithmetic, Assumptions, Program, Source, syntax};

/// The stages of `OcpJProposal` and the steps of `OcpJCellSolver`, in the order of their constants.
const STAGES: [&str; 13] = [
    "ECHO",
    "FOLLOW",
    "PREDICT",
    "GUIDE",
    "OUTLINE",
    "SOLVE",
    "JOIN",
    "PAST",
    "PLAN",
    "SURVEY_PLAN",
    "SURVEY_REST",
    "RINGING",
    "SUM_UP",
];
const STEPS: [&str; 8] = [
    "MODES", "LIMITS", "PROBES", "RINGING", "LOAD", "PROJECT", "MEET", "RELEASE",
];
/// These are paid for where they are called, or run only in cycles in which no change is planned.
const PAID_APART: [&str; 6] = [
    "OcpJCanRetune",
    "OcpJRequester",
    "OcpJTakeOver",
    "OcpJPassTurns",
    "OcpJStarter",
    "OcpJBrake",
];
/// The work of the two states in which a proposal or the solver has ended.
const ENDLESS: u64 = 1_000_000;
/// Of a plan by `OcpJFastest`.
const FASTEST_PIECES: u64 = 7;

#[derive(Default, Template)]
#[template(path = "blocks/change/work.st", escape = "none")]
struct WorkView {
    per_cycle: u64,
    retune: u64,
    request: u64,
    take_over: u64,
    follow: u64,
    sum_up: u64,
    predict: u64,
    ringing: u64,
    newton: u64,
    keep_piece: u64,
    survey: u64,
    turns: u64,
    shaped: u64,
    manoeuvre: u64,
    row: u64,
    stages: List<u64>,
    steps: List<u64>,
    steps_per_limit: List<u64>,
}

/// The constants with the figures, for `text`: the move block with all that a change needs.
pub fn constants(text: &str, motion: &MotionView, last_piece: usize) -> Result<String> {
    let zeros = |count: usize| List(vec![0; count + 2]);
    let blank = WorkView {
        stages: zeros(STAGES.len()),
        steps: zeros(STEPS.len()),
        steps_per_limit: zeros(STEPS.len()),
        ..WorkView::default()
    };
    let text = format!("{text}\n{}", blank.render()?);
    let counter = Counter {
        program: compile(&text)?,
        text,
        motion,
        last_piece: last_piece as u64,
    };
    Ok(counter.count()?.render()?)
}

/// Loads blocks as the templates give them.
pub fn compile(text: &str) -> Result<Program> {
    let source = Source::new("the move block", syntax::with_global_sections(text));
    Ok(Program::compile(&[source], Arithmetic::Single)?)
}

struct Counter<'a> {
    text: String,
    program: Program,
    motion: &'a MotionView,
    last_piece: u64,
}

impl Counter<'_> {
    /// The most passes of each loop in `pou` whose ends are not constants, while the solver has
    /// `limits` active limits. A loop that pays for its own passes has none.
    fn passes(&self, pou: &str, limits: u64) -> Vec<u64> {
        let cells = self.motion.cells as u64;
        let modes = self.motion.mode_turns.0.len() as u64;
        let probes = self.motion.probes.all.len() as u64;
        match pou {
            "OcpJProposal" | "OcpJFollower" | "OcpJPredictor" | "OcpJCellSolver" | "OcpJSurvey" => {
                vec![0]
            }
            "OcpJProject" | "OcpJRelease" => vec![cells + limits],
            "OcpJMeetRow" => vec![limits, limits, cells + limits + 1],
            "OcpJJoinCells" => vec![cells + 1],
            "OcpJEcho" => vec![self.motion.echo_pieces],
            "OcpJCutShort" => vec![2, self.motion.usual_steps],
            "OcpJKeepPast" => vec![self.motion.most_pieces as u64],
            "OcpJPieceAt" => vec![u64::from(self.last_piece.ilog2()) + 1],
            "OcpJTakeOver" => vec![modes],
            // All modes together pass each probe once.
            "OcpJFollow" => vec![probes.div_ceil(modes), modes],
            // All cells together pass each piece once.
            "OcpJGuess" => vec![FASTEST_PIECES.div_ceil(cells)],
            "OcpJSampler" => vec![cells, FASTEST_PIECES],
            _ => Vec::new(),
        }
    }

    /// A call of `pou`, or else the pass of its loop that runs the line after `marker`.
    fn cost(&self, pou: &str, marker: Option<&str>, limits: u64) -> Result<u64> {
        let assumptions = Assumptions {
            passes: &|pou| self.passes(pou, limits),
            free_calls: &PAID_APART,
        };
        let bounds = self.program.bounds("OcpJMove", assumptions)?;
        let Some(marker) = marker else {
            return Ok(bounds.of_call(pou)?);
        };
        let is_heading =
            |line: &str| line.starts_with("FUNCTION") && line.contains(&format!(" {pou} "));
        let lines = (1..).zip(self.text.lines());
        let mut lines = lines
            .skip_while(|(_, line)| !is_heading(line))
            .skip_while(|(_, line)| !line.contains(marker))
            .filter(|(_, line)| !line.trim_start().starts_with("(*"));
        let (line, _) = lines.nth(1).with_context(|| format!("no `{marker}`"))?;
        Ok(bounds.of_pass(line)?)
    }

    fn count(&self) -> Result<WorkView> {
        let call = |pou| self.cost(pou, None, 0);
        let pass = |pou, marker: &str| self.cost(pou, Some(marker), 0);
        let stage = |name| {
            pass(
                "OcpJProposal",
                &format!("IF Stage = OCPJ_STAGE_{name} THEN"),
            )
        };
        let step = |name, limits| {
            let marker = format!("IF State = OCPJ_SOLVER_{name} THEN");
            self.cost("OcpJCellSolver", Some(&marker), limits)
        };
        let cells = self.motion.cells as u64;
        let per_limit = |name| Ok((step(name, cells)? - step(name, 0)?).div_ceil(cells));
        let table = |figures: Result<Vec<u64>>, last: u64| {
            anyhow::Ok(List([figures?, vec![last; 2]].concat()))
        };

        let modes = self.motion.mode_turns.0.len() as u64;
        let mut view = WorkView {
            per_cycle: (MOST_WORK_PER_MODE * modes).saturating_sub(call("OcpJMove")?),
            retune: call("OcpJCanRetune")?,
            request: call("OcpJRequester")?,
            take_over: call("OcpJTakeOver")?,
            follow: pass("OcpJFollower", "WHILE ")? - call("OcpJSumUp")?,
            sum_up: call("OcpJSumUp")?,
            predict: pass("OcpJPredictor", "WHILE ")?,
            newton: pass("OcpJCutShort", "FOR Steps")?,
            keep_piece: pass("OcpJKeepPast", "WHILE ")?,
            survey: pass("OcpJSurvey", "WHILE ")?,
            turns: call("OcpJPassTurns")?,
            stages: table(STAGES.into_iter().map(stage).collect(), ENDLESS)?,
            steps: table(
                STEPS.into_iter().map(|name| step(name, 0)).collect(),
                ENDLESS,
            )?,
            steps_per_limit: table(STEPS.into_iter().map(per_limit).collect(), 0)?,
            ..WorkView::default()
        };
        let costliest = view.stages.0[..STAGES.len()].iter().max().unwrap_or(&0);
        ensure!(
            costliest + view.retune <= view.per_cycle,
            "a step of a change costs {costliest} operations, and a cycle has {}",
            view.per_cycle
        );

        // These four only set how long a proposal is given.
        let past = stage("PAST")? - self.motion.most_pieces as u64 * view.keep_piece;
        let plan = stage("PLAN")? + FASTEST_PIECES * view.survey;
        view.shaped = view.request + past + plan + view.take_over;
        let taps = self.motion.tap_delays.0.len() as u64;
        view.ringing = FASTEST_PIECES * view.follow + stage("SUM_UP")?;
        let probes = self.motion.probes.all.len() as u64;
        view.manoeuvre = view.shaped
            + probes * step("PROBES", 0)?
            + taps * view.predict
            + stage("OUTLINE")?
            + stage("JOIN")?
            + cells * view.survey;
        // Over a usual solution, a quarter as many limits as cells are active, and a third as many rows.
        let (limits, rows) = (cells / 4, cells / 3);
        let usual = |name| step(name, limits);
        view.row = usual("LIMITS")? + usual("LOAD")? + rows * usual("PROJECT")? + usual("MEET")?;
        Ok(view)
    }
}
