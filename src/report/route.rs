//! The page for a route: one cycle, with its path, its zones and each axis against time.

use std::borrow::Borrow;
use std::sync::Arc;

use anyhow::Result;
use askama::Template;

use super::drawing::{self, BREAK, Picture, Quantity, TIME};
use super::trace::Line;
use super::units::{self, Along};
use crate::config::{Axis, Dimension::Length, Machine, Route};
use crate::cycle::{Cycle, Station};
use crate::footprint::Footprint;
use crate::generate::Progress;
use crate::plot::{self, Chart, Panel, Pen, PlotError, Scale, Series};
use crate::st::{Arithmetic, Program};
use crate::verify::{Driver, Loaded, sources_with_progress};

const PATH: Pen = Pen::new(plot::BLUE, &[]);
const ZONE: Pen = Pen::new(plot::RED, &[4, 3]);
/// A zone that sets no bound is drawn this share of the path's extent beyond the path.
const MARGIN: f64 = 0.05;
/// The path is drawn through no more samples than this.
const MOST_SAMPLES: usize = 2000;

#[derive(Template)]
#[template(path = "report/route.html")]
struct Page<'a> {
    version: &'static str,
    origin: &'a str,
    route: &'a Route,
    /// The name of their file, unless they are our example.
    points: Option<&'a str>,
    cycle: &'a Cycle,
    /// For each station, its positions and zones.
    rows: Vec<Vec<String>>,
    /// For each axis, its limits.
    limits: Vec<String>,
    paths: Vec<String>,
    against_time: String,
    footprint: Footprint,
}

impl Page<'_> {
    fn saved(&self, other: impl Borrow<f64>) -> String {
        units::saving(1.0 - self.cycle.times.duration / other.borrow())
    }
}

pub fn page(
    route: &Route,
    origin: &str,
    stations: Vec<Station>,
    points: Option<&str>,
    progress: Progress,
) -> Result<String> {
    let machine = Machine::from(route);
    let program = Arc::new(Program::compile(
        &sources_with_progress(&machine, progress)?,
        Arithmetic::Single,
    )?);
    let footprint = Footprint::measure(&machine, &program)?;
    let cycle = &Cycle::run(Driver::new(Loaded::new(&machine, &program))?, stations)?;

    // The axis that goes farthest is drawn against each other one.
    let axes = machine.axes();
    let extent = |&index: &usize| {
        let [low, high] = ends(cycle, index, axes[index]);
        (high - low) / axes[index].plc.unit.per_si_unit()
    };
    let moving: Vec<_> = (0..axes.len())
        .filter(|index| extent(index) > 0.0)
        .collect();
    let across = moving.iter().max_by(|a, b| extent(a).total_cmp(&extent(b)));
    let across = across.copied().unwrap_or(0);
    let paths = moving.iter().filter(|&&up| up != across).map(|&up| {
        drawing::for_any_screen(&[path(&axes, cycle, [across, up])], Panel::of_height(220))
    });
    let limits = |axis: &Axis| {
        let (along, limits) = (Along(axis.plc.unit), axis.limits);
        format!(
            "{}, {} and {}",
            along.velocity(limits.velocity),
            along.acceleration(limits.acceleration),
            along.jerk(limits.jerk)
        )
    };
    let page = Page {
        version: env!("CARGO_PKG_VERSION"),
        origin,
        route,
        points,
        cycle,
        rows: cycle
            .stations
            .iter()
            .map(|it| row(&axes, cycle, it))
            .collect(),
        limits: route.axes().map(limits).collect(),
        paths: paths.collect::<Result<_, _>>()?,
        against_time: drawing::for_any_screen(
            &against_time(route, cycle, "Each axis against time"),
            Panel::of_height(130),
        )?,
        footprint,
    };
    Ok(page.render()?)
}

/// A file with each axis against time.
pub fn cycle_svg(route: &Route, cycle: &Cycle, title: &str) -> Result<String, PlotError> {
    plot::stack(&against_time(route, cycle, title), Panel::of_height(150))
}

/// The lowest and the highest position of an axis in the cycle, in its own unit.
fn ends(cycle: &Cycle, index: usize, axis: &Axis) -> [f64; 2] {
    let positions = cycle
        .samples
        .iter()
        .map(|it| it.positions[index] * axis.plc.unit.per_si_unit());
    positions.fold([f64::MAX, f64::MIN], |[low, high], it| {
        [low.min(it), high.max(it)]
    })
}

fn row(axes: &[&Axis], cycle: &Cycle, station: &Station) -> Vec<String> {
    let is_stop = station.point.zone.iter().all(|&zone| zone == 0.0);
    let cell = |(index, axis): (usize, &&Axis)| {
        let length = |value: f64| Along(axis.plc.unit).length(value / axis.plc.unit.per_si_unit());
        let ([low, high], position) = (
            ends(cycle, index, axis),
            length(station.point.position[index]),
        );
        match station.point.zone[index] {
            _ if is_stop => position,
            zone if zone > high - low => format!("{position} ±\u{a0}any"),
            zone => format!("{position} ±\u{a0}{}", length(zone)),
        }
    };
    let halt = match station.dwell {
        0.0 if is_stop => "stop".to_owned(),
        0.0 => String::new(),
        dwell => units::time(dwell),
    };
    axes.iter().enumerate().map(cell).chain([halt]).collect()
}

/// One axis against another, with a box for each point's zones.
fn path(axes: &[&Axis], cycle: &Cycle, plane: [usize; 2]) -> Chart {
    let stride = cycle.samples.len().div_ceil(MOST_SAMPLES);
    let samples = cycle
        .samples
        .iter()
        .step_by(stride)
        .chain(cycle.samples.last());
    let mut line = Vec::new();
    let mut turns = [0.0; 2];
    for sample in samples {
        // An endless axis leaves the picture at one side, and comes back at the other.
        let now = plane.map(|index| sample.unwrapped[index] - sample.positions[index]);
        let has_wrapped =
            (0..2).any(|side| (now[side] - turns[side]).abs() > 1e-9 * (1.0 + now[side].abs()));
        line.extend(has_wrapped.then_some(BREAK));
        turns = now;
        line.push(
            plane
                .map(|index| sample.positions[index] * axes[index].plc.unit.per_si_unit())
                .into(),
        );
    }
    let frame = plane.map(|index| ends(cycle, index, axes[index]));
    let zone_box = |Station { point, .. }: &Station| {
        let [[left, right], [bottom, top]] = [0, 1].map(|side| {
            let ([low, high], index) = (frame[side], plane[side]);
            let (middle, zone, margin) = (
                point.position[index],
                point.zone[index],
                MARGIN * (high - low),
            );
            [
                (middle - zone).max(low - margin),
                (middle + zone).min(high + margin),
            ]
        });
        [
            (left, bottom),
            (right, bottom),
            (right, top),
            (left, top),
            (left, bottom),
            BREAK,
        ]
    };
    let mut line = Series::new("Path", line).drawn_with(PATH);
    let mark = |(number, it): (usize, &Station)| {
        (
            plane.map(|index| it.point.position[index]).into(),
            number.to_string(),
        )
    };
    // Of points in one place, the first shows its number.
    line.marks = cycle.stations.iter().enumerate().rev().map(mark).collect();
    let [x, y] = plane.map(|index| Scale::linear(&axes[index].name, axes[index].plc.unit.symbol()));
    Chart {
        title: format!("{} against {}", y.quantity, x.quantity),
        series: vec![
            Series::new("Zones", cycle.stations.iter().flat_map(zone_box)).drawn_with(ZONE),
            line,
        ],
        x,
        y,
    }
}

fn against_time(route: &Route, cycle: &Cycle, title: &str) -> Vec<Chart> {
    let chart = |(index, axis): (usize, &Axis)| {
        let mut line = Line::new(cycle.times.duration);
        for sample in &cycle.samples {
            line.push((
                sample.cycle as f64 * route.plc.cycle_time,
                sample.unwrapped[index],
            ));
        }
        let series = Series::new("", line.points()).drawn_with(PATH);
        let rows = vec![(Quantity(&axis.name, Length), vec![series])];
        Picture {
            title: title.to_owned(),
            x: TIME,
            rows,
        }
        .charts(Along(axis.plc.unit))
    };
    route.axes().enumerate().flat_map(chart).collect()
}
