//! OCP-J: moves from jerk segments.

use anyhow::Result;
use askama::Template;

use super::level_table::LevelTable;
use super::{Block, Facts, Guarantees, Planner, Progress, Reference};
use crate::config::{Axis, Dimension, Method, Solver, format_quantity};
use crate::generate::blocks::DETUNING;
use crate::generate::blocks::literal::{List, Real, reals};
use crate::motion::{Limits, Mode, ocpj, shaper};

/// Between the steps of four pulses, which have four each.
const PIECES: usize = 15;
/// The search for a level takes this many cycles.
const SEARCH_CYCLES: u64 = 3;
/// Shares of the stroke from which it is worth a warning that moves leave their path by so much, or
/// that moves so long run backwards.
const NOTABLE_OVERTRAVEL: f64 = 1e-4;
const NOTABLE_REVERSING: f64 = 1e-2;

pub struct Ocpj;

#[derive(Template)]
#[template(path = "blocks/ocpj/planner.st", escape = "none")]
struct View {
    unit: &'static str,
    several_sections: bool,
    shortest_distance: Real<f64>,
    shaper_weight: Real<f64>,
    starts: List<Real<f32>>,
    levels: List<Real<f32>>,
    slopes: List<Real<f32>>,
}

impl Planner for Ocpj {
    fn facts(&self) -> Facts {
        Facts {
            key: Method::Ocpj.key(),
            title: "OCP-J",
            phrase: "OCP-J",
            help: "Jerk segments that leave one mode at rest",
            uses_segments: true,
            ..Facts::default()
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
        let [(_, shaper_weight), _] = shaper::impulses(&axis.modes[0]);
        let view = View {
            unit: axis.plc.unit.symbol(),
            several_sections,
            shortest_distance: Real(table.shortest_distance * axis.plc.unit.per_metre()),
            shaper_weight: Real(shaper_weight),
            starts: reals(table.rows.iter().map(|&(start, _)| start)),
            levels: reals(table.rows.iter().map(|(_, line)| line.level)),
            slopes: reals(table.rows.iter().map(|(_, line)| line.slope)),
        };
        Ok(Block {
            text: view.render()?,
            pieces: PIECES,
            knots: table.rows.iter().map(|&(start, _)| start.into()).collect(),
            profile: Box::new(move |share| table.profile(share)),
        })
    }

    fn guarantees(&self, axis: &Axis) -> Guarantees {
        Guarantees {
            never_slower_than_shaper: true,
            pace: Some(reference(&axis.limits, &axis.modes[0])),
            ..Guarantees::default()
        }
    }

    fn delay(&self, _: &Axis, is_changed: bool) -> u64 {
        if is_changed { SEARCH_CYCLES } else { 0 }
    }

    fn warnings(&self, axis: &Axis) -> Vec<String> {
        let bisects = (axis.plc.solver != Solver::Table).then(|| {
        "with the bisection, planning a move may overrun a short cycle; `ocpj-gen cost` shows the work".to_owned()
    });
        swing(axis).into_iter().chain(bisects).collect()
    }
}

fn reference(limits: &Limits, mode: &Mode) -> Reference {
    let planner = ocpj::Planner::new(limits, mode);
    Box::new(move |distance| {
        let planned = planner.plan(distance);
        (planned.profile, planned.level)
    })
}

fn swing(axis: &Axis) -> Option<String> {
    let at = |detuning| {
        ocpj::Planner::new(&axis.limits, &axis.modes[0].detuned(detuning)).swing(axis.stroke)
    };
    let usual = at(1.0);
    let length = |metres| format_quantity(metres, Dimension::Length);
    let is_notable = usual.overtravel > NOTABLE_OVERTRAVEL * axis.stroke
        || usual.reverses_below > NOTABLE_REVERSING * axis.stroke;
    is_notable.then(|| {
        format!(
            "moves below {} can run backwards, and go up to about {} behind their start or past \
             their target ({} at the lowest `Frequency`); method = \"optimal\" does neither",
            length(usual.reverses_below),
            length(usual.overtravel),
            length(at(*DETUNING.start()).overtravel)
        )
    })
}

#[test]
fn a_soft_frame_earns_a_warning_and_the_example_none() {
    let mut axis = crate::config::test_machine("pick-and-place");
    assert!(Ocpj.warnings(&axis).is_empty());

    axis.modes = vec![Mode::measured(5.0, 0.02, 1.0)];
    let warning = &Ocpj.warnings(&axis)[0];
    assert!(warning.contains("moves below 3") && warning.contains("(2.2"));
    assert!(super::optimal::Optimal.warnings(&axis).is_empty());
}
