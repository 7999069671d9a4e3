//! The page for a line: its moves beside shapers, and beside each axis on its own.

use anyhow::Result;
use askama::Template;

use super::drawing::{self, POSITION, Picture, Quantity, TIME};
use super::units::{self, Along};
use crate::config::{Axis, Dimension::Length, Line, Member};
use crate::footprint::Footprint;
use crate::generate::Progress;
use crate::generate::planner::{AnyPlanner, Reference};
use crate::motion::{Profile, line, samples, shaper};
use crate::plot::Series;
use crate::st::Arithmetic;
use crate::verify::{LineTime, Plc, line_times, sources_with_progress};

/// The plots go on for this share of the move after its end.
const AFTERMATH: f64 = 0.3;

#[derive(Template)]
#[template(path = "report/line.html")]
struct Page<'a> {
    version: &'static str,
    origin: &'a str,
    group: &'a Axis,
    members: Vec<Part<'a>>,
    rows: Vec<Row>,
    /// The mean share of time that a line saves against shapers, and against the axes on their own.
    over_shapers: f64,
    over_own: f64,
    /// The same against the filter of each drive, and in how many rows that is faster.
    over_filters: f64,
    losses: usize,
    /// The name of those shapers.
    rival: String,
    /// The most time that sharing one set of limits costs, as a share.
    loss: f64,
    footprint: Footprint,
}

struct Part<'a> {
    axis: &'a Axis,
    along: Along,
    /// The name of its file, without this computer's folders.
    file: String,
    /// The shares of its own velocity, acceleration and jerk that it may use.
    used: [String; 3],
    plot: String,
}

struct Row {
    ways: Vec<String>,
    line: f64,
    shapers: f64,
    own_filters: f64,
    /// When the first and the last of the moving axes arrive, each with a library of its own.
    first_alone: f64,
    last_alone: f64,
}

pub fn page(group: &Line, origin: &str, progress: Progress) -> Result<String> {
    let reference =
        |axis: &Axis| (axis.method.planner()).reference(axis, axis.limits, &axis.modes, progress);
    let alone = group.members.iter().map(|member| reference(&member.axis));
    let alone = alone.collect::<Result<Vec<_>>>()?;
    let plc = Plc::load(
        &group.path,
        &sources_with_progress(group, progress)?,
        Arithmetic::Single,
    )?;
    let times = line_times(&plc, group)?;
    let rows: Vec<_> = times
        .iter()
        .map(|time| Row::new(group, &alone, time))
        .collect();
    let mean = |other: fn(&Row) -> f64| {
        rows.iter()
            .map(|row| 1.0 - row.line / other(row))
            .sum::<f64>()
            / rows.len() as f64
    };

    // The middling move of all axes together.
    let ways = &times[times.len() - 2].ways;
    let length = group.path_length(ways);
    let (path, _) = reference(&group.path)?(length);
    let own: Vec<_> = (alone.iter().zip(ways))
        .map(|(plan, &way)| plan(way).0)
        .collect();
    let end = (1.0 + AFTERMATH)
        * own
            .iter()
            .map(Profile::duration)
            .fold(path.duration(), f64::max);
    let parts = group.members.iter().zip(&group.scales).zip(ways).zip(&own);
    let parts = parts.map(|(((member, &scale), way), own)| {
        Part::new(group, member, scale, [&path.scaled(way / length), own], end)
    });

    let ranges = group
        .members
        .iter()
        .map(|member| (member.axis.limits, member.axis.stroke));
    let ranges: Vec<_> = ranges.collect();
    let losses = line::losses(
        &ranges,
        &group.path.limits,
        shaper::delay(&group.path.modes),
    );
    let machine = group.into();
    let page = Page {
        version: env!("CARGO_PKG_VERSION"),
        origin,
        group: &group.path,
        members: parts.collect::<Result<_>>()?,
        over_shapers: mean(|row| row.shapers),
        over_own: mean(|row| row.last_alone),
        over_filters: mean(|row| row.own_filters),
        losses: rows.iter().filter(|row| row.own_filters < row.line).count(),
        rival: plc.rival.to_string(),
        loss: losses.fold(0.0, f64::max),
        rows,
        footprint: Footprint::measure(&machine, &plc.program)?,
    };
    Ok(page.render()?)
}

impl Row {
    fn new(group: &Line, alone: &[Reference], time: &LineTime) -> Self {
        let cycle_time = group.path.plc.cycle_time;
        let moving = alone.iter().zip(&time.ways).filter(|(_, way)| **way != 0.0);
        let arrivals: Vec<_> = moving
            .map(|(plan, &way)| {
                samples::cycles(plan(way).0.duration(), cycle_time) as f64 * cycle_time
            })
            .collect();
        let way = |(member, way): (&Member, &f64)| Along(member.axis.plc.unit).length(way);
        Self {
            ways: group.members.iter().zip(&time.ways).map(way).collect(),
            line: time.duration,
            shapers: time.shaper_duration,
            own_filters: time.own_shaper_duration,
            first_alone: arrivals.iter().copied().fold(f64::MAX, f64::min),
            last_alone: arrivals.iter().copied().fold(0.0, f64::max),
        }
    }
}

impl<'a> Part<'a> {
    /// `moves` are those of the member on the line and on its own.
    fn new(
        group: &Line,
        member: &'a Member,
        scale: f64,
        moves: [&Profile; 2],
        end: f64,
    ) -> Result<Self> {
        let (axis, along) = (&member.axis, Along(member.axis.plc.unit));
        let file = member
            .file
            .file_name()
            .unwrap_or_default()
            .display()
            .to_string();
        let looks = [
            (
                "On the line",
                AnyPlanner::Generated(group.path.method).pen(),
            ),
            ("On its own", AnyPlanner::SCurve.pen()),
        ];
        let lines = |points: &dyn Fn(&Profile) -> Vec<(f64, f64)>| -> Vec<Series> {
            let series =
                |((label, pen), profile)| Series::new(label, points(profile)).drawn_with(pen);
            looks.into_iter().zip(moves).map(series).collect()
        };
        let position = lines(&|profile| drawing::motion(profile, end, |state| state.position));
        let mut rows = vec![(POSITION, position)];
        let names = drawing::names_by_mode("Frame", &axis.modes);
        for (name, mode) in names.iter().zip(&axis.modes) {
            let frame = lines(&|profile| drawing::frame(profile, mode, end));
            rows.push((Quantity(name, Length), frame));
        }
        let picture = Picture {
            title: format!(
                "{file}: a move of {}",
                along.length(moves[1].end().position)
            ),
            x: TIME,
            rows,
        };
        let most = line::scaled(&group.path.limits, scale);
        Ok(Self {
            used: [
                most.velocity / axis.limits.velocity,
                most.acceleration / axis.limits.acceleration,
                most.jerk / axis.limits.jerk,
            ]
            .map(units::percent),
            plot: picture.svg(along, 150)?,
            axis,
            along,
            file,
        })
    }
}
