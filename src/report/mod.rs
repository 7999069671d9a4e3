//! One HTML page that says which planner to take, and shows what an axis gains.
//!
//! A `comparison` of the planners gives the summary and the plots of `moves`. Those of `changes`
//! are each a `trace` of setpoints, and those of `segments` need only the lowest mode and the limits.

mod changes;
mod comparison;
mod drawing;
mod line;
mod moves;
mod ringing;
mod route;
mod script_plot;
mod segments;
#[cfg(test)]
mod tests;
mod trace;
mod units;

use std::borrow::Borrow;

use anyhow::{Result, ensure};
use askama::Template;

use self::changes::Changes;
use self::comparison::Comparison;
pub use self::line::page as line_page;
use self::moves::MovePlots;
use self::ringing::Tolerances;
pub use self::route::{cycle_svg, page as route_page};
pub use self::script_plot::{ScriptPlot, Setpoint};
use self::segments::SegmentPlots;
use self::units::Along;
use crate::config::{Axis, Dimension::Length, Method, SLACK};
use crate::footprint::Footprint;
use crate::generate::Progress;
use crate::generate::planner::Advice;
use crate::motion::shaper::Filter;
use crate::verify::Plc;

/// Shares of the stroke.
const DEFAULT_DISTANCE: f64 = 0.1;
const SHORTEST_DISTANCE: f64 = 1e-6;

#[derive(Template)]
#[template(path = "report/page.html")]
struct Page<'a> {
    version: &'static str,
    origin: &'a str,
    axis: &'a Axis,
    along: Along,
    comparison: &'a Comparison,
    rival: &'a Filter,
    /// `None` if only one planner can serve the axis.
    advice: Option<Advice>,
    footprint: Footprint,
    moves: MovePlots,
    changes: Changes,
    segments: SegmentPlots,
}

impl Page<'_> {
    fn recommended(&self) -> Method {
        self.advice.map_or(self.axis.method, Advice::method)
    }

    fn has_upper_bounds(&self) -> bool {
        self.axis.modes.iter().any(|mode| mode.mass_ratio >= 1.0)
    }

    /// For a table, whose note says what "none" stands for.
    fn ringing_or_none(&self, amplitude: impl Borrow<f64>) -> String {
        if *amplitude.borrow() < self.comparison.tolerances.negligible {
            "none".to_owned()
        } else {
            self.ringing(amplitude)
        }
    }

    /// A template passes some values by reference and some not.
    fn ringing(&self, amplitude: impl Borrow<f64>) -> String {
        self.along
            .ringing(amplitude, self.comparison.tolerances.negligible)
    }
}

/// The move to plot: the one that is wanted, if it is one that `axis` makes.
pub fn distance(axis: &Axis, wanted: Option<f64>) -> Result<f64> {
    let distance = wanted.unwrap_or(DEFAULT_DISTANCE * axis.stroke);
    let shortest = SHORTEST_DISTANCE * axis.stroke;
    let length = |value| axis.plc.unit.format(value, Length);
    // The shortest distance must pass as the message rounds it.
    let is_too_short = distance.abs() < 0.999 * shortest;
    ensure!(
        !is_too_short && distance.abs() <= axis.stroke * SLACK,
        "a move of {} is {}\n  help: give a --distance from {} to {}, in either direction",
        length(distance),
        if is_too_short {
            "too short to plot"
        } else {
            "longer than the stroke"
        },
        length(shortest),
        length(axis.stroke),
    );
    Ok(distance)
}

/// The page for a move over [`distance`]. `origin` says where the axis is described, and
/// `tolerance` how much ringing counts as settled.
pub fn page(
    axis: &Axis,
    origin: &str,
    distance: f64,
    tolerance: Option<f64>,
    progress: Progress,
) -> Result<String> {
    let plc = Plc::generate_with_progress(axis, progress)?;
    let comparison = Comparison::new(&plc, distance, Tolerances::new(axis, tolerance), progress)?;
    let along = Along(axis.plc.unit);
    let page = Page {
        version: env!("CARGO_PKG_VERSION"),
        origin,
        axis,
        along,
        advice: Advice::best_for(axis).filter(|_| comparison.alternative.is_some()),
        footprint: Footprint::measure(&axis.into(), &plc.program)?,
        moves: MovePlots::new(axis, &comparison)?,
        changes: Changes::new(&plc, comparison.tolerances.frequency)?,
        segments: SegmentPlots::new(along, &axis.limits, &axis.modes[0])?,
        comparison: &comparison,
        rival: &plc.rival,
    };
    Ok(page.render()?)
}
