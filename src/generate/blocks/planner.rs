//! The block `OcpJPlanner`, by either method.

use super::level_table::LevelTable;
use super::literal::{List, Real};
use super::self_test::Plans;
use crate::config::Axis;
use askama::Template;
use std::f64::consts::PI;

/// Four pulses of four steps.
const OCPJ_PIECES: usize = 15;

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

impl<'a> PlannerBlock<'a> {
    pub fn ocpj(axis: &'a Axis, several_sections: bool) -> askama::Result<Self> {
        let table = LevelTable::new(axis);
        let view = OcpjView {
            unit: axis.plc.unit.symbol(),
            several_sections,
            shortest_distance: Real(table.shortest_distance * axis.plc.unit.per_metre()),
            shaper_weight: Real(1.0 / (1.0 + libm::exp(-PI * axis.modes[0].decay_per_radian()))),
            starts: table.rows.iter().map(|&(start, _)| Real(start)).collect(),
            levels: table
                .rows
                .iter()
                .map(|(_, line)| Real(line.level))
                .collect(),
            slopes: table
                .rows
                .iter()
                .map(|(_, line)| Real(line.slope))
                .collect(),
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
