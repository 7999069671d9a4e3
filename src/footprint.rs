//! Whether a library fits the user's PLC: the time of its worst cycle, and the memory of an instance.

use std::fmt;
use std::sync::Arc;

use serde::Serialize;

use crate::config::{Axis, Dimension, Machine, SLACK, Solver, format_quantity};
use crate::generate::blocks::work;
use crate::st::{Memory, Program, Work};
use crate::verify::{Loaded, cost};

/// Above this share of the cycle, the rest of the task and the system are short of time.
const COMFORTABLE_SHARE: f64 = 0.5;

/// It displays as a verdict in a few lines.
#[derive(Clone, Debug, Serialize)]
pub struct Footprint {
    /// The longest call of the move block that was seen, with the adapter's own work, in seconds.
    pub worst_cycle: f64,
    pub worst_cycle_share: f64,
    /// No call takes longer.
    pub time_budget: Option<f64>,
    pub operation_time: f64,
    pub operation_time_is_estimated: bool,
    /// The one that the user's program calls.
    pub block: String,
    pub instance: Memory,
    #[serde(skip)]
    is_lean: bool,
}

impl Footprint {
    pub fn measure(machine: &Machine, program: &Arc<Program>) -> anyhow::Result<Self> {
        Ok(Self::new(
            machine,
            program,
            cost::of_any_cycle(machine, program)?,
        ))
    }

    /// `worst` is what [`cost`] has measured.
    pub fn new(machine: &Machine, program: &Program, worst: Work) -> Self {
        let (plc, (block, instance)) = (machine.plc(), Loaded::new(machine, program).main_block());
        let timing = plc.timing;
        let worst_cycle = timing.time_of(worst.cost() + work::of_adapter(machine));
        Self {
            worst_cycle,
            worst_cycle_share: worst_cycle / plc.cycle_time,
            time_budget: timing.time_budget,
            operation_time: timing.time_of(1),
            operation_time_is_estimated: timing.operation_time.is_none(),
            block,
            instance,
            is_lean: machine.planned_axes().iter().any(|axis| !axis.replans),
        }
    }

    /// What the budget allows may happen, whether it was seen or not.
    fn highest_share(&self) -> f64 {
        self.worst_cycle_share * self.time_budget.map_or(1.0, |it| it / self.worst_cycle)
    }

    pub fn is_tight(&self) -> bool {
        self.highest_share() > COMFORTABLE_SHARE * SLACK
    }

    pub fn warning(&self, machine: &Machine) -> Option<String> {
        let cycle_time = machine.plc().cycle_time;
        let bisects = |axis: &&Axis| axis.plc.solver != Solver::Table;
        if !self.is_tight() {
            return None;
        }
        let share = self.highest_share();
        let half = time(COMFORTABLE_SHARE * cycle_time);
        let remedies = [
            (self.operation_time_is_estimated)
                .then(|| "measure your CPU's `operation_time`".to_owned()),
            (machine.planned_axes().iter().any(bisects))
                .then(|| "use solver = \"table\"".to_owned()),
            Some(match self.time_budget {
                Some(_) => "lower `time_budget`, unless it is the least already".to_owned(),
                None => format!(
                    "try time_budget = \"{half}\" under [plc] (if that is too little, you are told the least)"
                ),
            }),
            Some("choose a longer `cycle_time`".to_owned()),
        ];
        let subject = match self.time_budget {
            Some(_) => "`time_budget` lets a rare cycle",
            None => "the worst cycle can",
        };
        Some(format!(
            "{subject} take {} of the task's {}, and an overrun stops the PLC\n  help: {}",
            percent(share),
            time(cycle_time),
            Vec::from_iter(remedies.into_iter().flatten()).join(", or ")
        ))
    }
}

fn percent(share: f64) -> String {
    match 100.0 * share {
        small @ ..9.95 => format!("{small:.1} %"),
        large => format!("{large:.0} %"),
    }
}

fn time(seconds: f64) -> String {
    format_quantity(seconds, Dimension::Time)
}

/// Always in that unit, to compare at a glance.
pub fn microseconds(seconds: f64) -> String {
    let value = 1e6 * seconds;
    match value {
        ..99.95 => format!("{value:.1} us"),
        _ => format!("{value:.0} us"),
    }
}

impl fmt::Display for Footprint {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (worst, operation) = (microseconds(self.worst_cycle), time(self.operation_time));
        write!(
            out,
            "Worst cycle  {worst}, {} of the cycle",
            percent(self.worst_cycle_share)
        )?;
        match self.time_budget {
            Some(budget) => writeln!(
                out,
                "; never more than the `time_budget` of {}",
                time(budget)
            )?,
            None => writeln!(out, "; only a `time_budget` guarantees a limit")?,
        }
        match self.operation_time_is_estimated {
            true => writeln!(
                out,
                "             {operation} for an operation is only an estimate, from one published \
                 figure for an X20CP1585.\n             Measure your CPU's `operation_time` as the \
                 manual's page \"Fitting your PLC\" tells."
            )?,
            false => writeln!(out, "             with {operation} for an operation")?,
        }
        let kilobytes = |bytes: usize| format!("{:.0} kB", (bytes as f64 / 1e3).ceil());
        let Memory { bytes, table_bytes } = self.instance;
        write!(
            out,
            "Memory       {} for each {}",
            kilobytes(bytes),
            self.block
        )?;
        if table_bytes > 0 {
            write!(out, ", of which {} are tables", kilobytes(table_bytes))?;
        }
        if self.is_lean {
            write!(
                out,
                "\nLean         Halt, Override and new targets act only in a cruise or a shaped motion.\n             \
                 Any other move runs on to its target, unless Stop ends it."
            )?;
        }
        Ok(())
    }
}
