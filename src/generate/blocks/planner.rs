//! The block `OcpJPlanner`, by either method.

use askama::Template;

use super::level_table::LevelTable;
use super::literal::{List, Real, boundaries, reals};
use super::self_test::Plans;
use crate::config::Axis;
use crate::motion::optimal::{FULL_SCALE, Ladder};
use crate::motion::shaper;

/// Between the steps of four pulses, which have four each.
const OCPJ_PIECES: usize = 15;
/// Ramp up, hold, ramp down.
const BRAKE_PIECES: usize = 3;

pub struct PlannerBlock<'a> {
    pub text: String,
    /// The most that a plan has.
    pub pieces: usize,
    pub plans: Plans<'a>,
}

#[derive(Template)]
#[template(path = "blocks/ocpj/planner.st", escape = "none")]
struct OcpjView {
    unit: &'static str,
    several_sections: bool,
    shortest_distance: Real<f64>,
    shaper_weight: Real<f64>,
    starts: List<Real<f32>>,
    levels: List<Real<f32>>,
    slopes: List<Real<f32>>,
}

#[derive(Template)]
#[template(path = "blocks/optimal_planner.st", escape = "none")]
struct OptimalView {
    unit: &'static str,
    cruise_knot: i64,
    knot_unit: Real<f64>,
    distances: List<Real<f64>>,
    cell_times: List<Real<f64>>,
    first_knots: List<usize>,
    cells: List<i16>,
    accelerations: List<i32>,
}

impl<'a> PlannerBlock<'a> {
    pub fn optimal(axis: &'a Axis, ladder: Ladder) -> askama::Result<Self> {
        let (rows, per_metre) = (ladder.rows(), axis.plc.unit.per_metre());
        let knots = || rows.iter().flat_map(|row| &row.knots);
        // Only the last row can cruise. Its knot is counted through all rows.
        let cruise_knot = rows
            .last()
            .and_then(|last| Some(knots().count() - last.knots.len() + last.cruise?));
        let view = OptimalView {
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
        Ok(Self {
            text: view.render()?,
            pieces: pieces.fold(BRAKE_PIECES, usize::max),
            plans: Plans {
                knots: rows.iter().map(|row| row.distance / axis.stroke).collect(),
                profile: Box::new(move |share| ladder.plan(axis.stroke * f64::from(share))),
            },
        })
    }

    pub fn ocpj(axis: &'a Axis, several_sections: bool) -> askama::Result<Self> {
        let table = LevelTable::new(axis);
        let [(_, shaper_weight), _] = shaper::impulses(&axis.modes[0]);
        let view = OcpjView {
            unit: axis.plc.unit.symbol(),
            several_sections,
            shortest_distance: Real(table.shortest_distance * axis.plc.unit.per_metre()),
            shaper_weight: Real(shaper_weight),
            starts: reals(table.rows.iter().map(|&(start, _)| start)),
            levels: reals(table.rows.iter().map(|(_, line)| line.level)),
            slopes: reals(table.rows.iter().map(|(_, line)| line.slope)),
        };
        let knots = table.rows.iter().map(|&(start, _)| start.into()).collect();
        let plans = Plans {
            knots,
            profile: Box::new(move |share| table.profile(share)),
        };
        Ok(Self {
            text: view.render()?,
            pieces: OCPJ_PIECES,
            plans,
        })
    }
}
