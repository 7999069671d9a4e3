//! How fast the user's CPU is, and how much of a cycle the blocks may take.

use super::error::Error;
use super::range::SLACK;
use super::ranges;
use super::table::Table;

/// The 326 µs that the paper's authors measured on an X20CP1585, over the work of our baseline.
const ESTIMATED_OPERATION_TIME: f64 = 59e-9;

/// As the machine file states them, in seconds.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Timing {
    pub time_budget: Option<f64>,
    pub operation_time: Option<f64>,
}

impl Timing {
    pub(super) fn read(plc: &Table) -> Result<Self, Error> {
        Ok(Self {
            time_budget: plc.optional_quantity("time_budget", ranges::TIME_BUDGET)?,
            operation_time: plc.optional_quantity("operation_time", ranges::OPERATION_TIME)?,
        })
    }

    /// Where a group's file is silent, it takes the strictest that one of its axes states.
    pub(super) fn or_strictest(self, axes: impl Iterator<Item = Self> + Clone) -> Self {
        let budgets = axes.clone().filter_map(|axis| axis.time_budget);
        let operation_times = axes.filter_map(|axis| axis.operation_time);
        Self {
            time_budget: self.time_budget.or(budgets.reduce(f64::min)),
            operation_time: self.operation_time.or(operation_times.reduce(f64::max)),
        }
    }

    /// How long so many counted operations take.
    pub fn time_of(self, work: u64) -> f64 {
        work as f64 * self.operation_time.unwrap_or(ESTIMATED_OPERATION_TIME)
    }

    /// The most counted operations that a call may take.
    pub fn budget(self) -> Option<u64> {
        Some((self.time_budget? * SLACK / self.time_of(1)) as u64)
    }
}
