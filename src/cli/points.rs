//! Reads a file of points: the cycle that a route is to run.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use super::output;
use super::sheet::{self, Column, Kind, Layout};
use crate::config::{Axis, Route, SLACK};
use crate::cycle::{Station, settle_stops};
use crate::generate::blocks::motion::{LONGEST_DURATION, period, positions, way};
use crate::generate::blocks::route::{MOST_POINTS, WIDEST_ZONE};
use crate::verify::route::Point;

/// Far more than any cycle has. All setpoints are kept in memory.
const MOST_ROWS: usize = 2000;

/// Each axis's position, each axis's zone, and the dwell.
fn layout(route: &Route) -> Layout {
    let of_axes = |prefix: &'static str| {
        route.axes().map(move |axis| Column {
            name: format!("{prefix}{}", axis.name),
            kind: Kind::Number(axis.plc.unit),
        })
    };
    let dwell = Column {
        name: "Dwell".to_owned(),
        kind: Kind::Timing,
    };
    let columns: Vec<_> = of_axes("").chain(of_axes("Zone ")).chain([dwell]).collect();
    Layout {
        example: Vec::from_iter(columns.iter().map(|it| it.name.as_str())).join(","),
        misleading: (route.axes().map(|axis| format!("{} Zone", axis.name)))
            .chain(["Zone".to_owned()])
            .collect(),
        lacks: "the route has nothing called",
        columns,
    }
}

/// With its stops settled.
pub fn read(path: &Path, route: &Route) -> Result<Vec<Station>> {
    let (name, layout) = (path.display().to_string(), layout(route));
    let (mut stations, mut places): (Vec<Station>, Vec<_>) = Default::default();
    for row in sheet::read(sheet::open(path, "file of points")?, name.clone(), layout)? {
        let row = row?;
        ensure!(
            stations.len() < MOST_ROWS,
            "{}: there are more than {MOST_ROWS} points\n  help: give one cycle of the machine",
            row.place
        );
        stations.push(station(route, &row.values, stations.last()).context(row.place.clone())?);
        places.push(row.place);
    }
    ensure!(
        stations
            .windows(2)
            .any(|pair| pair[0].point.position != pair[1].point.position),
        "{name}: no axis moves\n  help: give the start in the first row, and a point in each further row"
    );
    if let [first, others @ ..] = &settle_stops(&mut stations)[..] {
        let further = match others.len() {
            0 => String::new(),
            count => format!(" and at {count} more"),
        };
        output::warning(format_args!(
            "{}: the axes stop here{further}, because a list holds at most {MOST_POINTS} points",
            places[*first]
        ));
    }
    Ok(stations)
}

fn station(route: &Route, values: &[(usize, f64)], before: Option<&Station>) -> Result<Station> {
    let cell = |column| {
        values
            .iter()
            .find(|(own, _)| *own == column)
            .map(|(_, value)| *value)
    };
    let axes = route.members.len();
    let of_axis = |(index, axis): (usize, &Axis)| {
        let name = &axis.name;
        let position = cell(index).with_context(|| {
            format!("{name} has no position\n  help: each axis needs a column under its `name`, with a value in every row")
        })?;
        let position = check_position(axis, position, before.map(|it| it.point.position[index]))?;
        let zone = cell(axes + index).unwrap_or(0.0);
        ensure!(
            zone >= 0.0,
            "Zone {name} is {zone}\n  help: give a distance of 0 or more; a large one sets no bound"
        );
        Ok((position, zone.min(WIDEST_ZONE)))
    };
    let (position, zone) = route
        .axes()
        .enumerate()
        .map(of_axis)
        .collect::<Result<_>>()?;
    let dwell = cell(2 * axes).unwrap_or(0.0);
    ensure!(
        (0.0..=LONGEST_DURATION).contains(&dwell),
        "Dwell is {dwell}\n  help: give a time from 0 to {LONGEST_DURATION} s"
    );
    Ok(Station {
        point: Point { position, zone },
        dwell,
    })
}

/// The same place, within the period.
fn check_position(axis: &Axis, position: f64, before: Option<f64>) -> Result<f64> {
    let (name, unit) = (&axis.name, axis.plc.unit.symbol());
    let (lowest, highest) = period(axis).map_or(positions(axis), |period| (0.0, period));
    if !(lowest..=highest).contains(&position) {
        bail!(
            "{name} cannot go to {position} {unit}\n  help: give a position from {lowest} to {highest} {unit}"
        );
    }
    let position = period(axis).map_or(position, |period| position % period);
    let distance = way(axis, before.unwrap_or(position), position).abs();
    let stroke = axis.plc.unit.express(axis.stroke);
    ensure!(
        distance <= stroke * SLACK,
        "{name} would move {distance} {unit}, and its stroke is {stroke} {unit}\n  \
         help: add a point between the two, or raise `stroke` in its machine file"
    );
    Ok(position)
}
