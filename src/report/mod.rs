//! One HTML page that shows what an axis gains.
//!
//! A `comparison` of the planners gives the summary and the plots of `moves`; the plots of
//! `segments` need only the lowest mode and the limits.

mod comparison;
mod drawing;
mod moves;
mod segments;
#[cfg(test)]
mod tests;
mod units;

use anyhow::{Result, ensure};
use askama::Template;

use self::comparison::Comparison;
use self::moves::MovePlots;
use self::segments::SegmentPlots;
use self::units::Along;
use crate::config::{Axis, Dimension::Length, SLACK};
use crate::generate::Progress;
use crate::generate::planner::Advice;
use crate::verify::{Plc, cost};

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
    advice: Option<Advice>,
    cost: cost::Cost,
    moves: MovePlots,
    segments: SegmentPlots,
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

/// The page for a move over [`distance`]. `origin` says where the axis is described.
pub fn page(axis: &Axis, origin: &str, distance: f64, progress: Progress) -> Result<String> {
    let plc = Plc::generate_with_progress(axis, progress)?;
    let comparison = Comparison::new(&plc, distance, progress)?;
    let along = Along(axis.plc.unit);
    let page = Page {
        version: env!("CARGO_PKG_VERSION"),
        origin,
        axis,
        along,
        advice: Advice::for_axis(axis),
        cost: cost::measure(&plc)?,
        moves: MovePlots::new(axis, &comparison)?,
        segments: SegmentPlots::new(along, &axis.limits, &axis.modes[0])?,
        comparison: &comparison,
    };
    Ok(page.render()?)
}
