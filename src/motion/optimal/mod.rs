//! The fastest moves that never reverse, leave every mode at rest and bear a wrong frequency.
//!
//! For a fixed duration, the longest such move solves a convex `program` on a `grid` of knots.
//! After `merge` and `rounding`, that solution is a `row`; `search` tries several ways to it.
//! The `table` holds a row for each of a rising series of durations, and `lookup` picks one.

mod grid;
mod lookup;
mod merge;
mod probes;
mod program;
mod rounding;
mod row;
mod search;
mod table;
#[cfg(test)]
mod tests;

use std::sync::atomic::AtomicU64;

pub use grid::CELLS;
pub use row::{FULL_SCALE, Row};
pub use table::{MoveTable, least_durations};

use super::{Bound, Limits, Mode, Robustness};

/// Below this share of a shaper's ringing, the solver's own errors decide the result.
const LEAST_SHARE: f64 = 1e-4;

/// What the moves are for.
#[derive(Clone, Copy, Debug)]
pub struct Request<'a> {
    pub modes: &'a [Mode],
    pub limits: Limits,
    pub stroke: f64,
    pub cycle_time: f64,
    pub robustness: Robustness,
}

impl Request<'_> {
    pub fn bound(&self) -> Bound {
        Bound::new(self.modes, &self.limits, self.stroke, self.robustness)
    }

    /// The same, unless it is finer than the solver can resolve.
    fn checked_bound(&self) -> Result<Bound, Error> {
        let bound = self.bound();
        let too_fine = LEAST_SHARE * bound.plain_share();
        match self.robustness.residual {
            Some(residual) if too_fine > 1.0 => Err(Error::BelowResolution {
                residual,
                least: 1.05 * too_fine * residual,
            }),
            _ => Ok(bound),
        }
    }
}

/// A request that cannot be met.
#[derive(Clone, Debug, PartialEq)]
pub enum Error {
    BelowResolution { residual: f64, least: f64 },
    TooStrict { distance: f64, tolerance: f64 },
    OutOfScale { distance: f64 },
}

impl Error {
    /// The cause and the remedy. `show` writes a position in the axis's unit.
    pub fn message(&self, show: impl Fn(f64) -> String) -> String {
        match *self {
            Self::BelowResolution { residual, least } => format!(
                "a `residual` of {} is finer than the optimiser can resolve on this machine\n  \
                 help: under [planner], raise `residual` above {} or lower `frequency_tolerance`",
                show(residual),
                show(least)
            ),
            Self::TooStrict {
                distance,
                tolerance,
            } => format!(
                "found no move of {} that rings little enough while a frequency is off by up to \
                 {:.3} %\n  help: under [planner], raise `residual` or lower `frequency_tolerance`",
                show(distance),
                tolerance * 100.0
            ),
            Self::OutOfScale { distance } => format!(
                "found no move of {} that the PLC's table can hold\n  help: under [limits], \
                 lower `acceleration` and `jerk` to what a move of this length can reach",
                show(distance)
            ),
        }
    }
}

/// What every row must keep to.
#[derive(Debug)]
struct Problem {
    /// As the [`Bound`] has scaled them.
    modes: Vec<Mode>,
    limits: Limits,
    tolerance: f64,
    is_bounded: bool,
    /// What the solver has done so far. Unlike time, it is the same on every computer.
    work: AtomicU64,
}

impl Problem {
    fn new(bound: &Bound, limits: Limits) -> Self {
        Self {
            modes: bound.modes.clone(),
            limits,
            tolerance: bound.tolerance,
            is_bounded: bound.tolerance > 0.0,
            work: AtomicU64::new(0),
        }
    }

    /// The period of the slowest mode.
    fn longest_period(&self) -> f64 {
        let periods = self.modes.iter().map(|mode| 1.0 / mode.frequency());
        periods.fold(0.0, f64::max)
    }
}
