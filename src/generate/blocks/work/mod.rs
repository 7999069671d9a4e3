//! Counts the most that each cycle can cost, and shares the time budget out among its parts.

mod changes;
mod counter;
mod starts;

use anyhow::{Result, bail};
use askama::Template;
pub use changes::{follows, stages};
pub use counter::Sizes;

use self::changes::Changes;
use self::counter::Counter;
use self::starts::Planning;
use super::literal::List;
use super::motion::MotionView;
use crate::config::{Axis, Dimension, PlcSettings, Solver, format_quantity};
use crate::st::{Arithmetic, Program, Source, syntax};

/// What a cycle of the move block may cost for each mode without a `time_budget`. That leaves a
/// landing about ten cycles of work.
pub const USUAL_WORK_PER_MODE: u64 = 5450;
/// What `OcpJAxis` adds to the block that it calls, without the vendor's blocks. A test counts it.
const ADAPTER_WORK: u64 = 500;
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
pub fn of_adapter(plc: &PlcSettings) -> u64 {
    plc.adapter.map_or(0, |_| ADAPTER_WORK)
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
        bail!(refusal(axis, with_callers(least)?));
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
    Ok(test.with_cost("OcpJMove", mover).call("OcpJSelfTest")? + of_adapter(&counter.axis.plc))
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

fn refusal(axis: &Axis, least: u64) -> String {
    let (timing, time) = (axis.plc.timing, |time| {
        format_quantity(time, Dimension::Time)
    });
    // Up to three digits, so that it passes as it is printed.
    let least = timing.time_of(least);
    let step = libm::exp10(libm::log10(least).floor() - 2.0);
    let least = time((least / step).ceil() * step);
    let mut help = format!("write time_budget = \"{least}\" or more");
    if axis.plc.solver != Solver::Table {
        help += ", or solver = \"table\", which needs far less";
    }
    if timing.operation_time.is_none() {
        help += ". Or measure your CPU's `operation_time`: the default is only an estimate";
    }
    format!(
        "plc.time_budget: {} cannot be met; the least for this library is {least}\n  help: {help}",
        time(timing.time_budget.unwrap_or(0.0))
    )
}
