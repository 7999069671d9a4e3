//! Counts the most that each cycle can cost, and shares the time budget out among its parts.

mod changes;
mod counter;
pub mod route;
mod starts;

use std::fmt;

use anyhow::{Result, bail};
use askama::Template;
pub use changes::{follows, stages};
pub use counter::Sizes;

use self::changes::Changes;
use self::counter::Counter;
use self::starts::Planning;
use super::literal::List;
use super::motion::{MotionView, period};
use crate::config::{
    Axis, Dimension, Machine, PlcSettings, Solver, Timing, format_quantity, rounded_by,
};
use crate::st::{Arithmetic, Program, Source, syntax};

/// What a cycle of the move block may cost for each mode without a `time_budget`. That leaves a
/// landing about ten cycles of work.
pub const USUAL_WORK_PER_MODE: u64 = 5500;
/// What `OcpJAxis` adds to the block that it calls, without the vendor's blocks, and what it adds
/// for an endless axis. A test counts these and the next.
const ADAPTER_WORK: [u64; 2] = [420, 475];
/// What `OcpJAxes` adds for each axis.
const GROUP_ADAPTER_WORK: u64 = 530;
/// The work of a state in which a loop has ended. No cycle gets half as much.
const ENDLESS: u64 = 1_000_000;

#[derive(Template)]
#[template(path = "blocks/work.st", escape = "none")]
struct WorkView {
    changes: Changes,
    planner: Planning,
    round: u64,
}

fn endless_after(works: &[u64], states: usize) -> List<u64> {
    List([works, &vec![ENDLESS; states]].concat())
}

/// Nothing if there is none.
pub fn of_adapter(machine: &Machine) -> u64 {
    match machine {
        Machine::Axis(axis) => of_own_adapter(axis),
        _ => of_group_adapter(machine.plc(), machine.members().len()),
    }
}

fn of_own_adapter(axis: &Axis) -> u64 {
    (axis.plc.adapter).map_or(0, |_| ADAPTER_WORK[usize::from(period(axis).is_some())])
}

fn of_group_adapter(plc: &PlcSettings, axes: usize) -> u64 {
    plc.adapter.map_or(0, |_| GROUP_ADAPTER_WORK * axes as u64)
}

/// Loads blocks as the templates give them.
pub fn compile(text: &str) -> Result<Program> {
    let source = Source::new("the blocks", syntax::with_global_sections(text));
    Ok(Program::compile(&[source], Arithmetic::Single)?)
}

/// `text` with every table full of its first value. That loads much faster, and costs the same.
pub fn with_blank_tables(text: &str) -> String {
    let blank = |line: &str| {
        let (declaration, rest) = line.split_once(" := [")?;
        let values: Vec<_> = rest.split_once("];")?.0.split(", ").collect();
        Some(format!(
            "{declaration} := [{}({})];",
            values.len(),
            values[0]
        ))
    };
    let lines = text.lines();
    let lines = lines.map(|line| blank(line).unwrap_or_else(|| line.to_owned()));
    Vec::from_iter(lines).join("\n")
}

/// The constants with which the blocks keep their budget. `text` is the whole library but for them.
pub fn constants(axis: &Axis, text: &str, motion: &MotionView, sizes: Sizes) -> Result<String> {
    let blank = WorkView {
        changes: Changes::blank(axis),
        planner: Planning::blank(axis),
        round: 0,
    };
    let text = format!("{text}\n{}", blank.render()?);
    let program = compile(&text)?;
    let counter = &Counter::new(axis, motion, sizes, &text, &program);
    let mut view = WorkView {
        changes: Changes::count(counter)?,
        planner: Planning::count(counter, sizes.planner_pieces as u64)?,
        round: round(&program)?,
    };
    let (changes, planner) = (&mut view.changes, &mut view.planner);
    let around_changes = (counter.without(&changes::PAID_APART))
        .without(&["OcpJStarter", "OcpJBrake"])
        .call("OcpJMove")?;

    let Some(budget) = axis.plc.timing.budget() else {
        let usual = USUAL_WORK_PER_MODE * axis.modes.len() as u64;
        changes.allow(usual.saturating_sub(around_changes).max(changes.least));
        planner.allow_the_usual(axis.plc.solver);
        return Ok(view.render()?);
    };
    let around_planning = starts::around_planning(counter)?;
    let least = (around_changes + changes.least)
        .max(around_planning + planner.least)
        .max(starts::others(counter)?);
    let enabling = sizes.line_axes.map(|_| enabling(&program)).transpose()?;
    let with_callers = |mover| with_callers(counter, mover, enabling);
    if budget < with_callers(least)? {
        bail!(TooLittle {
            least: with_callers(least)?,
            timing: axis.plc.timing,
            bisects: axis.plc.solver != Solver::Table,
        });
    }
    let for_mover = budget.min(ENDLESS / 2) - (with_callers(ENDLESS)? - ENDLESS);
    changes.allow(for_mover - around_changes);
    planner.per_cycle = for_mover - around_planning;
    Ok(view.render()?)
}

/// The costliest call of any block, if one of `OcpJMove` costs `mover`. Only a line has `enabling`.
fn with_callers(counter: &Counter, mover: u64, enabling: Option<u64>) -> Result<u64> {
    // The self-test reads a case in the call that disables its move block.
    let mut test = counter.without(&["OcpJPlanCase", "OcpJMoveCase", "OcpJGuardCase"]);
    if let Some(enabling) = enabling {
        // The line gives its own `OcpJCommands` no jog and no interrupt.
        let line = counter.without(&["OcpJMove", "OcpJJogKeys", "OcpJSCurve"]);
        test = test.with_cost("OcpJLine", line.call("OcpJLine")? + enabling + mover);
    }
    let adapter = match counter.line_axes() {
        Some(axes) => of_group_adapter(&counter.axis.plc, axes),
        None => of_own_adapter(counter.axis),
    };
    Ok(test.with_cost("OcpJMove", mover).call("OcpJSelfTest")? + adapter)
}

/// The two calls with which a line enables its path anew. They always run the same way.
fn enabling(program: &Program) -> Result<u64> {
    let mut path = program.instantiate("OcpJMove")?;
    let disabling = path.call()?.cost();
    path.set(path.variable("Enable")?, 1.0);
    Ok(disabling + path.call()?.cost())
}

/// One round of `OcpJBenchmark`, after the first.
fn round(program: &Program) -> Result<u64> {
    let mut benchmark = program.instantiate("OcpJBenchmark")?;
    let mut work = |rounds| {
        benchmark.set(benchmark.variable("Rounds")?, rounds);
        anyhow::Ok(benchmark.call()?.cost())
    };
    work(1.0)?;
    Ok(work(2.0)? - work(1.0)?)
}

/// A `time_budget` that cannot be met.
#[derive(Debug, thiserror::Error)]
pub struct TooLittle {
    /// In operations.
    pub least: u64,
    pub timing: Timing,
    pub bisects: bool,
}

impl fmt::Display for TooLittle {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let time = |time| format_quantity(time, Dimension::Time);
        let least = time(rounded_by(f64::ceil, self.timing.time_of(self.least), 3));
        write!(
            out,
            "plc.time_budget: {} cannot be met; the least for this library is {least}\n  \
             help: write time_budget = \"{least}\" or more",
            time(self.timing.time_budget.unwrap_or(0.0))
        )?;
        if self.bisects {
            write!(out, ", or solver = \"table\", which needs far less")?;
        }
        if self.timing.operation_time.is_none() {
            write!(
                out,
                ". Or measure your CPU's `operation_time`: the default is only an estimate"
            )?;
        }
        Ok(())
    }
}
