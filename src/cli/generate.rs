//! `ocpj-gen --target T`

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::machine::Found;
use super::{CheckFailed, DEFAULT_FOLDER, MachineFile, library_title, output, progress};
use crate::config::{Dimension, Line, Machine, PositionUnit, format_quantity};
use crate::generate::planner::Advice;
use crate::verify::{Finding, LineTime, MoveTime, Verdict};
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
        Ok(outcome) if arguments.check => tell(&subject, &outcome, &machine, target),
        Ok(outcome) => {
            tell(&subject, &outcome, &machine, target)?;
            for axis in machine.planned_axes() {
                match Advice::for_axis(axis) {
                    Some(advice) if axis.name == machine.name() => output::line(advice)?,
                    Some(advice) => output::line(format_args!("{}: {advice}", axis.name))?,
                    None => {}
                }
            }
            Ok(())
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

fn tell(subject: &str, outcome: &Outcome, machine: &Machine, target: Target) -> anyhow::Result<()> {
    output::line(match outcome.changed.len() {
        0 => format!("{subject} is up to date."),
        1 => format!("Verified and wrote {subject}: 1 file changed."),
        count => format!("Verified and wrote {subject}: {count} files changed."),
    })?;
    if !outcome.changed.is_empty() {
        what_to_import(machine, target).map_or(Ok(()), output::line)?;
    }
    if !outcome.replaced.is_empty() {
        output::note(format_args!(
            "the library that this replaces had {}. If you meant to add a second axis, give it another `name`.",
            outcome.replaced.join("; ")
        ));
    }
    for (part, finding) in &outcome.findings {
        output::line(match (part, finding) {
            (Machine::Axis(axis), Finding::Moves(verdict)) => {
                let heading = if part == machine { "distance" } else { &axis.name };
                move_time_table(heading, verdict, axis.plc.unit)
            }
            (Machine::Line(line), Finding::Moves(verdict)) => line_time_table(verdict, line),
            _ => "\nTo time a whole cycle, run `ocpj-gen route POINTS.csv` with the same machine file.".to_owned(),
        })?;
    }
    if let Some(footprint) = &outcome.footprint {
        output::line(format_args!("\n{footprint}"))?;
    }
    outcome.notices.iter().for_each(output::warning);
    Ok(())
}

fn what_to_import(machine: &Machine, target: Target) -> Option<String> {
    let name = machine.name();
    let adapter = (machine.plc().adapter).map(|_| format!("{name}{}", machine.adapter_block()));
    let axes = Vec::from_iter(machine.axes().iter().map(|axis| axis.name.as_str())).join(", ");
    match (machine, adapter) {
        (Machine::Route(_), _) if target == Target::Iec => None,
        (Machine::Route(_), None) => Some(format!(
            "{name} calls the libraries {axes} beside it. Import all."
        )),
        (Machine::Route(_), Some(adapter)) => Some(format!(
            "{name} calls the libraries {axes} beside it, and {adapter} is in one more. Import all."
        )),
        (_, adapter) => Some(format!(
            "{} is in a second library beside it. Import both.",
            adapter?
        )),
    }
}

fn move_time_table(heading: &str, verdict: &Verdict, unit: PositionUnit) -> String {
    let row = |time: &MoveTime| {
        let distance = unit.format(time.distance, Dimension::Length);
        (vec![distance], time.duration, vec![time.shaper_duration])
    };
    let rival = format!("{} shaper", verdict.shaper);
    time_table(
        vec![heading.to_owned()],
        &[&rival],
        verdict.move_times.iter().map(row),
    )
}

fn line_time_table(verdict: &Verdict, line: &Line) -> String {
    let headings = (1..=line.members.len()).map(|number| format!("axis {number}"));
    let row = |time: &LineTime| {
        let ways = (line.axes().zip(&time.ways))
            .map(|(axis, &way)| axis.plc.unit.format(way, Dimension::Length));
        (
            ways.collect(),
            time.duration,
            vec![time.shaper_duration, time.own_shaper_duration],
        )
    };
    let (times, rival) = (&verdict.line_times, format!("{} shaper", verdict.shaper));
    let table = time_table(
        headings.collect(),
        &[&rival, "own filters"],
        times.iter().map(row),
    );
    let mut text = format!(
        "{table}\n\nThe {rival} keeps the line too, and filters every axis for the modes of all.\n\
         With their own filters, the drives cancel only their own modes, and leave the line."
    );
    let losses = times
        .iter()
        .filter(|time| time.own_shaper_duration < time.duration)
        .count();
    if losses > 0 {
        text += &format!(
            "\nThat is faster in {losses} of these {} moves. If you need no straight line, write motion = \"route\".",
            times.len()
        );
    }
    text
}

/// Each row has a move's ways under `headings`, and then its time and that of each of the `rivals`.
fn time_table(
    mut headings: Vec<String>,
    rivals: &[&str],
    moves: impl Iterator<Item = (Vec<String>, f64, Vec<f64>)>,
) -> String {
    let mut widths: Vec<usize> = headings.iter().map(|_| 10).chain([14]).collect();
    headings.push("this library".to_owned());
    for rival in rivals {
        widths.extend([14.max(rival.len() + 2), 12]);
        headings.extend([rival, "time saved"].map(String::from));
    }
    let time = |seconds| format_quantity(seconds, Dimension::Time);
    let mut rows = vec![headings];
    for (mut cells, own, others) in moves {
        cells.push(time(own));
        for other in others {
            cells.extend([time(other), format!("{:.1} %", percent_saved(own, other))]);
        }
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
pub fn percent_saved(own: f64, shaper: f64) -> f64 {
    (1000.0 * (1.0 - own / shaper)).round() / 10.0 + 0.0
}
