//! The fastest moves that never reverse, leave every mode at rest and bear a wrong frequency.
//!
//! For a fixed duration, the longest such move solves a convex `program` on a `grid` of knots.
//! After `merge` and `rounding`, that solution is a `row`; `search` tries several ways to it.
//! The `table` holds a row for each of a rising series of durations.

mod conic;
mod grid;
mod merge;
mod probes;
mod program;
mod rounding;
mod row;
mod search;
mod table;
#[cfg(test)]
mod tests;

pub use row::{FULL_SCALE, Row};
pub use table::MoveTable;

use super::{Limits, Mode, Robustness, shaper};

/// Below this share of a shaper's ringing, the solver's own errors decide the result.
const LEAST_BOUND_SHARE: f64 = 1e-4;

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
    /// The most ringing across the band, in metres; `None` if there is no band.
    pub fn residual_bound(&self) -> Option<f64> {
        let tolerance = self.robustness.frequency_tolerance;
        let like_a_shaper =
            || shaper::worst_residual(self.stroke, &self.limits, self.modes, tolerance);
        (tolerance > 0.0).then(|| self.robustness.residual.unwrap_or_else(like_a_shaper))
    }
}

/// A request that cannot be met.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Error {
    #[error(
        "a `residual` of {residual:.1e} m is finer than the optimiser can resolve on this machine; \
         under [planner], raise `residual` to at least {least:.1e} m or lower `frequency_tolerance`"
    )]
    BelowResolution { residual: f64, least: f64 },
    #[error(
        "found no move of {distance:.3e} m that rings at most {residual:.3e} m while a frequency \
         is off by up to {:.3} %; under [planner], raise `residual` or lower `frequency_tolerance`",
        tolerance * 100.0
    )]
    TooStrict {
        distance: f64,
        residual: f64,
        tolerance: f64,
    },
    #[error(
        "found no move of {distance:.3e} m that the PLC's table can hold; under [limits], lower \
         `acceleration` and `jerk` to what a move of this length can reach"
    )]
    OutOfScale { distance: f64 },
}

/// What every row must keep to.
#[derive(Clone, Copy, Debug)]
struct Problem<'a> {
    modes: &'a [Mode],
    limits: Limits,
    tolerance: f64,
    /// The most ringing across the band, in metres; `None` if there is no band.
    bound: Option<f64>,
}

impl<'a> Problem<'a> {
    fn new(request: &Request<'a>) -> Result<Self, Error> {
        let Request {
            modes,
            limits,
            stroke,
            robustness,
            ..
        } = *request;
        let tolerance = robustness.frequency_tolerance;
        if let Some(residual) = robustness.residual.filter(|_| tolerance > 0.0) {
            let least =
                LEAST_BOUND_SHARE * shaper::worst_residual(stroke, &limits, modes, tolerance);
            if residual < least {
                return Err(Error::BelowResolution {
                    residual,
                    least: 1.05 * least,
                });
            }
        }
        Ok(Self {
            modes,
            limits,
            tolerance,
            bound: request.residual_bound(),
        })
    }

    /// The period of the slowest mode.
    fn longest_period(&self) -> f64 {
        let periods = self.modes.iter().map(|mode| 1.0 / mode.frequency());
        periods.fold(0.0, f64::max)
    }
}
