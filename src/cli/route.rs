//! `ocpj-gen route`

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;

use super::generate::percent_saved;
use super::{MachineFile, output, planning, points, progress};
use crate::config::{Dimension, Route, format_quantity, rounded};
use crate::cycle::Cycle;
use crate::report;

#[derive(clap::Args)]
#[command(after_help = "\
The machine file describes a group with motion = \"route\". The points are CSV, with a column for
each axis, under its `name` and in its `unit`. The first row is the start. While the moves to and
from a point overlap, each axis is within its zone of it. An empty zone or dwell is 0.

  X,Y,Z,Zone X,Zone Y,Zone Z,Dwell
  0,0,0,,,,
  0,0,25,1000,1000,10,
  300,100,25,1000,1000,10,
  300,100,0,,,,0.05

Examples:
  ocpj-gen route cycle.csv --config head.toml
  ocpj-gen route cycle.csv --config head.toml --plot cycle.svg")]
pub struct Arguments {
    /// The points of one cycle
    #[arg(value_name = "POINTS.csv")]
    points: PathBuf,

    /// Print JSON, in SI units
    #[arg(long)]
    json: bool,

    /// Print the position of each axis in each cycle of the PLC, in SI units
    #[arg(long, conflicts_with = "json")]
    csv: bool,

    /// Also draw each axis against time into this file
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
}

pub fn run(arguments: &Arguments, machine_file: &MachineFile) -> Result<()> {
    arguments
        .plot
        .as_deref()
        .map(output::check_plot)
        .transpose()?;
    let route = machine_file.route(machine_file.load_machine()?.machine)?;
    let cycle = Cycle::new(
        &route,
        points::read(&arguments.points, &route)?,
        progress::show,
    )?;
    if let Some(path) = &arguments.plot {
        let points = arguments.points.file_name().unwrap_or_default();
        let title = format!("{} through {}", route.name, points.display());
        output::file(path, report::cycle_svg(&route, &cycle, &title)?.as_bytes())?;
    }
    match (arguments.json, arguments.csv) {
        (true, _) => output::json(&cycle.times),
        (_, true) => output::results(|out| print_setpoints(out, &route, &cycle)),
        _ => output::results(|out| print_times(out, &cycle)),
    }
}

fn print_setpoints(out: &mut dyn Write, route: &Route, cycle: &Cycle) -> Result<()> {
    let names = route.axes().map(|axis| axis.name.as_str());
    writeln!(out, "time,{}", Vec::from_iter(names).join(","))?;
    let mut next = 0;
    for sample in &cycle.samples {
        // A dwell has only its last sample.
        for count in std::mem::replace(&mut next, sample.cycle + 1)..=sample.cycle {
            write!(out, "{}", rounded(count as f64 * route.plc.cycle_time, 12))?;
            output::finish_row(out, &sample.positions)?;
        }
    }
    Ok(())
}

fn print_times(out: &mut dyn Write, cycle: &Cycle) -> Result<()> {
    let times = &cycle.times;
    let pace = |duration: f64| {
        let time = format_quantity(duration, Dimension::Time);
        format!("{time:>9}  {:>7.1} cycles per minute", 60.0 / duration)
    };
    let beside = |other: f64| match percent_saved(times.duration, other) {
        saved @ 0.0.. => format!("{}; the route takes {saved:.1} % less time", pace(other)),
        saved => format!("{}; the route takes {:.1} % more time", pace(other), -saved),
    };
    let mut shapers = times.shapers.clone();
    shapers.sort();
    shapers.dedup();
    let filters = format!("The drives' own {} filters", shapers.join(" and "));
    planning::print_facts(
        out,
        &[
            ("This route", pace(times.duration)),
            (&filters, beside(times.shaper_duration)),
            ("A stop at every point", beside(times.stopping_duration)),
        ],
    )?;
    if times.duration >= times.stopping_duration && cycle.stations.len() > 2 {
        writeln!(
            out,
            "\nNo moves overlap. For that, the axes that move before and after a point all need a zone there."
        )?;
    }
    let [first, last] =
        [cycle.stations.first(), cycle.stations.last()].map(|it| it.map(|it| &it.point.position));
    if first != last {
        writeln!(
            out,
            "\nThe last point is not the start, so these figures leave out the way back."
        )?;
    }
    Ok(())
}
