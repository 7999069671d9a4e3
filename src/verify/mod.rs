//! Drives the generated blocks in the interpreter and judges what they do.

mod adapter;
mod bound;
mod changed_moves;
mod commands;
pub mod cost;
mod course;
mod cycle_kind;
mod driver;
mod in_words;
mod inputs;
mod line;
mod loaded;
mod mismatch;
mod monitor;
mod move_block;
mod moves;
mod orders;
mod plc;
pub mod route;
mod running_plan;
mod segment_block;
mod segments;
mod self_test;
#[cfg(test)]
mod tests;
mod track;

use anyhow::{Context, Result};
pub use driver::{Driver, Outputs};
use fastrand::Rng;
pub use line::{LineTime, times as line_times};
pub use loaded::Loaded;
pub use move_block::{Command, Input, MoveBlock, Plan};
pub use plc::{Plc, sources_with_progress};
pub use running_plan::Goal;
pub use segment_block::SegmentBlock;
use serde::Serialize;

use self::changed_moves::ChangeFigures;
use self::changed_moves::ringing::{self, RingingFigures};
use self::line::LineFigures;
use self::moves::{Judge, MoveFigures};
use self::route::RouteVerdict;
use self::segments::SegmentFigures;
use crate::config::{Axis, Line, Machine};
use crate::generate::{File, Target};
use crate::st::{Arithmetic, Source};

/// The table of move times has these shares of the stroke.
const TIMED_SHARES: [f64; 5] = [0.001, 0.01, 0.1, 0.5, 1.0];

/// How much is tried in each arithmetic mode.
#[derive(Clone, Copy)]
pub struct Effort {
    segments: usize,
    moves: usize,
    /// Of all moves that are run to their end.
    cycles: u64,
    /// Of the moves whose ringing at wrong frequencies is measured from their setpoints.
    ringing_cycles: u64,
}

/// What a library that has passed was seen to do at worst, in both arithmetic modes.
#[derive(Clone, Debug, Serialize)]
pub struct Verdict {
    pub segments: SegmentFigures,
    pub moves: MoveFigures,
    pub changes: ChangeFigures,
    /// Only a library that promises a bound has this.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ringing: Option<RingingFigures>,
    /// Whether the library promises the rules for changes in mid-move, and so was held to them.
    #[serde(skip)]
    pub keeps_the_rules: bool,
    pub self_test_cycles: u64,
    /// How many the adapter has passed against its stand-ins, if the library has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub adapter_cases: Option<usize>,
    /// The name of the drive's filter that all times are compared with.
    pub shaper: String,
    pub move_times: Vec<MoveTime>,
    /// Only a group has these two. The other figures are then those of its path.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<LineFigures>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub line_times: Vec<LineTime>,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct MoveTime {
    pub distance: f64,
    pub duration: f64,
    pub shaper_duration: f64,
}

impl Effort {
    /// The sweep that every library passes before it is written.
    pub const BEFORE_WRITING: Self = Self {
        segments: 1000,
        moves: 200,
        cycles: 90_000,
        ringing_cycles: 0,
    };
    /// The larger sweep, for files on disk.
    pub const THOROUGH: Self = Self {
        segments: 20_000,
        moves: 3000,
        cycles: 1_500_000,
        ringing_cycles: 400_000,
    };
}

/// For one library that has passed.
#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub enum Finding {
    Moves(Box<Verdict>),
    Route(RouteVerdict),
}

impl Finding {
    pub fn adapter_cases(&self) -> Option<usize> {
        match self {
            Self::Moves(verdict) => verdict.adapter_cases,
            Self::Route(verdict) => verdict.adapter_cases,
        }
    }
}

/// Verifies the library of `part` among the `files` of a machine.
pub fn library(part: &Machine, target: Target, files: &[File], effort: Effort) -> Result<Finding> {
    let sources = &target.sources_for(part.name(), files)?;
    Ok(match part {
        Machine::Axis(axis) => Finding::Moves(moves(axis, None, sources, effort)?.into()),
        Machine::Line(line) => {
            Finding::Moves(moves(&line.path, Some(line), sources, effort)?.into())
        }
        Machine::Route(_) => Finding::Route(route::verify(part, sources, effort.cycles / 4)?),
    })
}

pub fn before_writing(axis: &Axis, sources: &[Source]) -> Result<Verdict> {
    moves(axis, None, sources, Effort::BEFORE_WRITING)
}

/// `axis` is the path of `line`, if there is one.
fn moves(axis: &Axis, line: Option<&Line>, sources: &[Source], effort: Effort) -> Result<Verdict> {
    let judge = Judge::new(axis);
    let run = |arithmetic, seed| {
        let plc = Plc::load(axis, sources, arithmetic)?;
        in_one_mode(&plc, line, &judge, effort, Rng::with_seed(seed))
    };
    let (single, wide) = rayon::join(|| run(Arithmetic::Single, 1), || run(Arithmetic::Wide, 2));
    let (single, wide) = (single?, wide.context("with wide intermediate results")?);
    Ok(Verdict {
        segments: single.segments.merge(wide.segments),
        moves: single.moves.merge(wide.moves),
        changes: single.changes.merge(wide.changes),
        ringing: single.ringing.zip(wide.ringing).map(|(a, b)| a.merge(b)),
        line: single.line.zip(wide.line).map(|(a, b)| a.merge(b)),
        ..single
    })
}

fn in_one_mode(
    plc: &Plc,
    line: Option<&Line>,
    judge: &Judge,
    effort: Effort,
    mut random: Rng,
) -> Result<Verdict> {
    let library = &line.map_or(plc.loaded(), |line| plc.loaded_for(line));
    self_test::check_tables(library)?;
    let segments = segments::sweep(plc, effort.segments, random.fork())?;
    let line_figures = line
        .map(|line| line::run(plc, line, effort.cycles / 4, random.clone()))
        .transpose()?;
    // The sweep of a group gives its path all the commands and changes that it can get.
    if line.is_none() {
        commands::sweep(plc, effort.cycles / 4, random.fork())?;
    }
    let pulses = segments::sweep_pulses(plc, effort.segments / 2, random.fork())?;
    Ok(Verdict {
        segments: segments.merge(pulses),
        moves: judge.sweep(plc, effort.moves, effort.cycles, random.fork())?,
        changes: match line {
            Some(_) => ChangeFigures::default(),
            None => changed_moves::sweep(plc, effort.cycles / 4, random.fork())?,
        },
        ringing: ringing::sweep(plc, line.is_some(), effort.ringing_cycles, random.fork())?,
        keeps_the_rules: plc.keeps_the_rules(),
        self_test_cycles: self_test::run(library)?,
        adapter_cases: adapter::run(library)?,
        shaper: plc.rival.to_string(),
        move_times: move_times(plc)?,
        line: line_figures,
        line_times: line.map_or(Ok(Vec::new()), |line| line::times(plc, line))?,
    })
}

fn move_times(plc: &Plc) -> Result<Vec<MoveTime>> {
    let Axis { stroke, limits, .. } = &plc.axis;
    let mut block = MoveBlock::new(plc)?;
    let time = |distance| {
        let command = Command::over(distance).within(plc.axis.travel);
        let duration = block.start(&command)?.profile.duration();
        Ok(MoveTime {
            distance,
            duration,
            shaper_duration: plc.rival.shaper.plan(distance, limits).duration(),
        })
    };
    TIMED_SHARES
        .into_iter()
        .map(|share| share * stroke)
        .map(time)
        .collect()
}
