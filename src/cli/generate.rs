//! `ocpj-gen --target T`

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::machine::Found;
use super::{CheckFailed, DEFAULT_FOLDER, MachineFile, library_title, output, progress};
use crate::config::{Dimension, Line, Machine, PositionUnit, format_quantity};
use crate::generate::planner::Advice;
use crate::verify::{LineTime, MoveTime};
use crate::{Error, Generator, Outcome, Target};

#[derive(clap::Args)]
pub struct Arguments {
    /// The platform to generate the library for; CODESYS takes plcopen-xml
    #[arg(long, required = true, value_parser = target_parser())]
    target: Option<Target>,

    /// The folder to write to
    #[arg(long, value_name = "DIR", default_value = DEFAULT_FOLDER)]
    out: PathBuf,

    /// Write nothing; show how the library on disk differs, and exit with 1 if it does
    #[arg(long, conflicts_with = "force")]
    check: bool,

    /// Replace library files that were edited by hand, or put the built-in example over a real machine's
    #[arg(long)]
    force: bool,
}

/// By hand, since deriving it would make clap a part of the library's API.
fn target_parser() -> impl TypedValueParser<Value = Target> {
    PossibleValuesParser::new(Target::ALL.map(Target::name)).try_map(|name| {
        Target::ALL
            .into_iter()
            .find(|target| target.name() == name)
            .ok_or("no such target")
    })
}

pub fn run(arguments: &Arguments, machine_file: &MachineFile) -> anyhow::Result<()> {
    let Some(target) = arguments.target else {
        anyhow::bail!("name a platform with --target");
    };
    let Found { machine, path } = machine_file.load_machine()?;
    let subject = library_title(machine.name(), target, &arguments.out);
    let generator = Generator::new(machine.clone(), path.is_none())
        .force(arguments.force)
        .progress(progress::show);
    let result = if arguments.check {
        generator.check(target, &arguments.out)
    } else {
        generator.write(target, &arguments.out)
    };
    match result {
        Ok(outcome) if arguments.check => tell(&subject, &outcome, &machine),
        Ok(outcome) => {
            tell(&subject, &outcome, &machine)?;
            Advice::for_axis(machine.planned_axes()[0]).map_or(Ok(()), output::line)
        }
        Err(Error::Drift(diff)) => {
            output::line(diff)?;
            let help =
                "run the same command without --check to generate it; add --force to discard edits";
            Err(CheckFailed(format!("{subject} is out of date\n  help: {help}")).into())
        }
        Err(Error::Verification(failure)) => Err(CheckFailed(failure).into()),
        Err(error) => Err(error.into()),
    }
}

fn tell(subject: &str, outcome: &Outcome, machine: &Machine) -> anyhow::Result<()> {
    output::line(match outcome.changed.len() {
        0 => format!("{subject} is up to date."),
        1 => format!("Verified and wrote {subject}: 1 file changed."),
        count => format!("Verified and wrote {subject}: {count} files changed."),
    })?;
    if machine.plc().adapter.is_some() && !outcome.changed.is_empty() {
        let name = machine.name();
        output::line(format_args!(
            "{name}Axis is in a second library beside it. Import both."
        ))?;
    }
    if !outcome.replaced.is_empty() {
        output::note(format_args!(
            "the library that this replaces had {}. For a second axis, set another `name`.",
            outcome.replaced.join("; ")
        ));
    }
    match machine {
        _ if outcome.move_times.is_empty() => {}
        Machine::Axis(axis) => output::line(move_time_table(
            &outcome.move_times,
            axis.plc.unit,
            &outcome.shaper,
        ))?,
        Machine::Line(line) => {
            output::line(line_time_table(&outcome.line_times, line, &outcome.shaper))?
        }
    }
    if let Some(footprint) = &outcome.footprint {
        output::line(format_args!("\n{footprint}"))?;
    }
    outcome.notices.iter().for_each(output::warning);
    Ok(())
}

fn move_time_table(moves: &[MoveTime], unit: PositionUnit, shaper: &str) -> String {
    let row = |time: &MoveTime| {
        let distance = unit.format(time.distance, Dimension::Length);
        (vec![distance], time.duration, time.shaper_duration)
    };
    time_table(vec!["distance".to_owned()], shaper, moves.iter().map(row))
}

fn line_time_table(lines: &[LineTime], group: &Line, shaper: &str) -> String {
    let headings = (1..=group.members.len()).map(|number| format!("axis {number}"));
    let row = |time: &LineTime| {
        let ways = (group.members.iter().zip(&time.ways))
            .map(|(member, &way)| member.axis.plc.unit.format(way, Dimension::Length));
        (ways.collect(), time.duration, time.shaper_duration)
    };
    time_table(headings.collect(), shaper, lines.iter().map(row))
}

/// Each row has a move's ways under `headings`, and then its time and the shaper's.
fn time_table(
    mut headings: Vec<String>,
    shaper: &str,
    moves: impl Iterator<Item = (Vec<String>, f64, f64)>,
) -> String {
    let shaper = format!("{shaper} shaper");
    let least_widths = headings
        .iter()
        .map(|_| 10)
        .chain([14, 14.max(shaper.len() + 2), 12]);
    let mut widths: Vec<usize> = least_widths.collect();
    headings.extend(["this library", &shaper, "time saved"].map(String::from));
    let mut rows = vec![headings];
    for (mut cells, own, shaper) in moves {
        cells.extend([own, shaper].map(|time| format_quantity(time, Dimension::Time)));
        cells.push(format!("{:.1} %", percent_saved(own, shaper)));
        for (width, cell) in widths.iter_mut().zip(&cells) {
            *width = (*width).max(cell.chars().count() + 2);
        }
        rows.push(cells);
    }
    let line = |cells: &Vec<String>| {
        let padded = (cells.iter().zip(&widths)).map(|(cell, width)| format!("{cell:>width$}"));
        format!("\n{}", padded.collect::<String>())
    };
    rows.iter().map(line).collect()
}

/// To a tenth. Adding zero turns −0 into 0.
fn percent_saved(own: f64, shaper: f64) -> f64 {
    (1000.0 * (1.0 - own / shaper)).round() / 10.0 + 0.0
}
