//! The optimal planner: moves from a table.

use anyhow::Result;
use askama::Template;

use super::{Block, Facts, Guarantees, Planner, Progress, Reference};
use crate::config::{Axis, Method};
use crate::generate::blocks::literal::{List, Real, boundaries, reals};
use crate::motion::optimal::{Bound, FULL_SCALE, MoveTable};
use crate::motion::{Limits, Mode};

/// Ramp up, hold, ramp down.
const BRAKE_PIECES: usize = 3;

pub struct Optimal;

#[derive(Template)]
#[template(path = "blocks/optimal_planner.st", escape = "none")]
struct View {
    unit: &'static str,
    cruise_knot: i64,
    knot_unit: Real<f64>,
    distances: List<Real<f64>>,
    cell_times: List<Real<f64>>,
    first_knots: List<usize>,
    cells: List<i16>,
    accelerations: List<i32>,
}

impl Planner for Optimal {
    fn facts(&self) -> Facts {
        Facts {
            key: Method::Optimal.key(),
            title: "Optimal",
            phrase: "the optimal planner",
            help: "The fastest move that leaves every mode at rest and bears a wrong frequency",
            has_fixed_limits: true,
            uses_segments: false,
            tabulates_moves: true,
        }
    }

    fn reference(
        &self,
        axis: &Axis,
        _: Limits,
        _: &[Mode],
        progress: Progress,
    ) -> Result<Reference> {
        let table = MoveTable::solve(&axis.request(), &progress)?;
        Ok(Box::new(move |distance| (table.plan(distance), None)))
    }

    fn block<'a>(&self, axis: &'a Axis, _: bool, progress: Progress) -> Result<Block<'a>> {
        let table = MoveTable::solve(&axis.request(), &progress)?;
        let (rows, per_metre) = (table.rows(), axis.plc.unit.per_metre());
        let knots = || rows.iter().flat_map(|row| &row.knots);
        // Only the last row can cruise. Its knot is counted through all rows.
        let cruise_knot = rows
            .last()
            .and_then(|last| Some(knots().count() - last.knots.len() + last.cruise?));
        let view = View {
            unit: axis.plc.unit.symbol(),
            cruise_knot: cruise_knot.map_or(-1, |knot| knot as i64),
            knot_unit: Real(axis.limits.acceleration * per_metre / f64::from(FULL_SCALE)),
            distances: reals(rows.iter().map(|row| row.distance * per_metre)),
            cell_times: reals(rows.iter().map(|row| row.cell)),
            first_knots: boundaries(rows.iter().map(|row| row.knots.len())),
            cells: knots().map(|knot| knot.cell).collect(),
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
        })
    }

    fn guarantees(&self, axis: &Axis) -> Guarantees {
        Guarantees {
            never_reverses: true,
            bound: Some(Bound::new(&axis.request())),
            ..Guarantees::default()
        }
    }
}
