//! The optimal planner: moves from a table.

use std::mem;
use std::rc::Rc;

use anyhow::{Result, anyhow};
use askama::Template;

use super::{Block, Facts, Guarantees, Planner, Progress, Reference};
use crate::config::{Axis, Dimension, Method};
use crate::generate::blocks::literal::{List, Real, boundaries, reals};
use crate::motion::optimal::{CELLS, FULL_SCALE, MoveTable, Row};
use crate::motion::{Limits, Mode};

/// Ramp up, hold, ramp down.
const BRAKE_PIECES: usize = 3;
/// Under any `time_budget`. So many cost less than one step of a change does.
pub const FEWEST_KNOTS_PER_CYCLE: u64 = 24;
/// Over twice as many as the finest grid has.
const MOST_KNOTS: u64 = 480;

pub struct Optimal;

#[derive(Template)]
#[template(path = "blocks/optimal_planner.st", escape = "none")]
struct View {
    unit: &'static str,
    /// The knot, counted through all rows, and the velocity there.
    cruise: Option<(usize, Real<f64>)>,
    calm_acceleration: Option<Real<f64>>,
    shaper_delay: Real<f64>,
    shaper_keeps_bound: bool,
    row_cells: i32,
    headrooms: List<Real<f32>>,
    knot_unit: Real<f64>,
    distances: List<Real<f64>>,
    cell_times: List<Real<f64>>,
    first_knots: List<usize>,
    spans: List<i16>,
    accelerations: List<i32>,
}

impl Planner for Optimal {
    fn facts(&self) -> Facts {
        Facts {
            key: Method::Optimal.key(),
            title: "Optimal",
            phrase: "the optimal planner",
            help: "The fastest move that leaves every mode at rest and tolerates a wrong frequency",
            uses_segments: false,
        }
    }

    fn reference(
        &self,
        axis: &Axis,
        limits: Limits,
        modes: &[Mode],
        progress: Progress,
    ) -> Result<Reference> {
        let table = solve(axis, progress)?;
        let detuning = modes[0].omega / axis.modes[0].omega;
        Ok(Box::new(move |distance| {
            (table.plan_with(distance, &limits, detuning), None)
        }))
    }

    fn block<'a>(&self, axis: &'a Axis, _: bool, progress: Progress) -> Result<Block<'a>> {
        let table = Rc::new(solve(axis, progress)?);
        let same_table = Rc::clone(&table);
        let (rows, per_si_unit) = (table.rows(), axis.plc.unit.per_si_unit());
        let knots = || rows.iter().flat_map(|row| &row.knots);
        // Only the last row can cruise.
        let cruise = rows.last().and_then(|last| {
            let knot = knots().count() - last.knots.len() + last.cruise?;
            Some((
                knot,
                Real(last.cruise_velocity(&axis.limits)? * per_si_unit),
            ))
        });
        let calm = table.calm_acceleration;
        let view = View {
            unit: axis.plc.unit.symbol(),
            cruise,
            calm_acceleration: calm.map(|calm| Real(calm * per_si_unit)),
            shaper_delay: Real(table.shaper().delay()),
            shaper_keeps_bound: table.shaper_keeps_bound,
            row_cells: CELLS,
            headrooms: reals(rows.iter().flat_map(|row| row.headroom(&axis.limits))),
            knot_unit: Real(axis.limits.acceleration * per_si_unit / f64::from(FULL_SCALE)),
            distances: reals(rows.iter().map(|row| row.distance * per_si_unit)),
            cell_times: reals(rows.iter().map(|row| row.cell)),
            first_knots: boundaries(rows.iter().map(|row| row.knots.len())),
            spans: rows.iter().flat_map(spans).collect(),
            accelerations: knots().map(|knot| knot.acceleration).collect(),
        };
        let pieces = rows
            .iter()
            .map(|row| row.knots.len() + usize::from(row.cruise.is_some()));
        Ok(Block {
            text: view.render()?,
            pieces: pieces.fold(BRAKE_PIECES, usize::max),
            knots: rows.iter().map(|row| row.distance / axis.stroke).collect(),
            profile: Box::new(move |share| table.plan(axis.stroke * f64::from(share))),
            // Under a strict bound, that is slower than the shaper's move.
            slowest: Box::new(move |distance, limits, detuning| {
                same_table.plan_with(distance, limits, detuning)
            }),
        })
    }

    fn guarantees(&self, axis: &Axis) -> Guarantees {
        let bound = axis.bound();
        Guarantees {
            never_slower_than_shaper: !bound.is_strict(),
            bound: Some(bound),
            ..Guarantees::default()
        }
    }

    fn delay(&self, axis: &Axis, _: bool) -> u64 {
        let at_the_least = MOST_KNOTS / FEWEST_KNOTS_PER_CYCLE;
        axis.plc.timing.time_budget.map_or(0, |_| at_the_least)
    }
}

/// The cells to each knot from the one before.
fn spans(row: &Row) -> impl Iterator<Item = i16> {
    let cells = row.knots.iter().map(|knot| knot.cell);
    cells.scan(0, |before, cell| Some(cell - mem::replace(before, cell)))
}

fn solve(axis: &Axis, progress: Progress) -> Result<MoveTable> {
    let show = |value| axis.plc.unit.format(value, Dimension::Length);
    MoveTable::solve(&axis.request(), &progress).map_err(|error| anyhow!(error.message(show)))
}
