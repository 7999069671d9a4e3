//! OCP-J: moves from jerk segments.

use anyhow::Result;
use askama::Template;

use super::level_table::LevelTable;
use super::{Block, Facts, Guarantees, Planner, Progress, Reference};
use crate::config::{Axis, Method, Solver};
use crate::generate::blocks::literal::{List, Real, reals};
use crate::motion::{Limits, Mode, ocpj, shaper};

/// Four held pulses of five pieces, and three pauses.
const PIECES: usize = 23;
/// Of the search for a level with changed inputs.
pub const TRIALS: u64 = 22;
/// With tables, and without a `time_budget`. The last cycle has room for the rest and for the plan.
pub const TRIALS_PER_CYCLE: u64 = 6;
/// With the bisection, a trial solves two pulses in one cycle, so each gets half of the iterations.
const ROUGH_ITERATIONS: u32 = Solver::BASELINE_ITERATIONS / 2;
/// After the search: both pulses and their check, and the shaped S-curve and its check.
const TASKS_OF_A_PLAN: u64 = 5;

pub struct Ocpj;

/// Of the bisection: in a trial of the search, and for a pulse that is to run.
pub fn iterations(solver: Solver) -> [u32; 2] {
    [ROUGH_ITERATIONS, Solver::BASELINE_ITERATIONS].map(|most| match solver {
        Solver::Table => 0,
        Solver::Bisection { iterations } => iterations.min(most),
    })
}

#[derive(Template)]
#[template(path = "blocks/ocpj/planner.st", escape = "none")]
struct View {
    unit: &'static str,
    several_sections: bool,
    bisects: bool,
    pulse_iterations: u32,
    rough_iterations: u32,
    trials: u64,
    last_stretch: usize,
    shaper_shares: [Real<f64>; 2],
    starts: List<Real<f32>>,
    levels: List<Real<f32>>,
    slopes: List<Real<f32>>,
    forms: List<u8>,
}

impl Planner for Ocpj {
    fn facts(&self) -> Facts {
        Facts {
            key: Method::Ocpj.key(),
            title: "OCP-J",
            phrase: "OCP-J",
            help: "Jerk segments that leave one mode at rest",
            uses_segments: true,
        }
    }

    fn reference(
        &self,
        _: &Axis,
        limits: Limits,
        modes: &[Mode],
        _: Progress,
    ) -> Result<Reference> {
        Ok(reference(&limits, &modes[0]))
    }

    fn block<'a>(&self, axis: &'a Axis, several_sections: bool, _: Progress) -> Result<Block<'a>> {
        let table = LevelTable::new(axis);
        let [rough_iterations, pulse_iterations] = iterations(axis.plc.solver);
        let number = |form: ocpj::Form| u8::from(form.cruises) + 2 * u8::from(form.is_held);
        let view = View {
            unit: axis.plc.unit.symbol(),
            several_sections,
            bisects: axis.plc.solver != Solver::Table,
            pulse_iterations,
            rough_iterations,
            trials: TRIALS,
            last_stretch: PIECES - 1,
            shaper_shares: shaper::impulses(&axis.modes[0]).map(|(_, share)| Real(share)),
            starts: reals(table.rows.iter().map(|&(start, _)| start)),
            levels: reals(table.rows.iter().map(|(_, line)| line.level)),
            slopes: reals(table.rows.iter().map(|(_, line)| line.slope)),
            forms: table
                .rows
                .iter()
                .map(|(_, line)| number(line.form))
                .collect(),
        };
        Ok(Block {
            text: view.render()?,
            pieces: PIECES,
            knots: table.rows.iter().map(|&(start, _)| start.into()).collect(),
            profile: Box::new(move |share| table.profile(share)),
            slowest: Box::new(|distance, limits, detuning| {
                shaper::plan(distance, limits, &[axis.modes[0].detuned(detuning)])
            }),
        })
    }

    fn guarantees(&self, axis: &Axis) -> Guarantees {
        Guarantees {
            never_slower_than_shaper: true,
            pace: Some(reference(&axis.limits, &axis.modes[0])),
            ..Guarantees::default()
        }
    }

    fn delay(&self, axis: &Axis, is_changed: bool) -> u64 {
        let trials = if is_changed { TRIALS } else { 0 };
        match axis.plc.solver {
            // At the least, each cycle does one task.
            _ if axis.plc.timing.time_budget.is_some() => {
                u64::from(is_changed) + trials + TASKS_OF_A_PLAN - 1
            }
            Solver::Table => trials / TRIALS_PER_CYCLE,
            // A cycle for each trial, and one for the inner pulse.
            Solver::Bisection { .. } => trials + 1,
        }
    }
}

fn reference(limits: &Limits, mode: &Mode) -> Reference {
    let planner = ocpj::Planner::new(limits, mode);
    Box::new(move |distance| {
        let planned = planner.plan(distance);
        (planned.profile, planned.level)
    })
}
