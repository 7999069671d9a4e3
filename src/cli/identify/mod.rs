//! `ocpj-gen identify`

mod below;
mod summary;
mod write;

use std::mem::take;
use std::path::PathBuf;

use anyhow::{Context, bail, ensure};

use super::{CheckFailed, MachineFile, output, quantity};
use crate::config::{Dimension, format_quantity, parse_quantity};
use crate::identify::{self, Identification, Measured, ReadOptions, Recording, Request, TimeUnit};

/// A machine's frame that seems slower than this was recorded in another unit than seconds.
const LOWEST_LIKELY_FREQUENCY: f64 = 0.3;
/// Samples that lie further apart show no mode that a machine file takes.
const LONGEST_SAMPLE_TIME: f64 = 5.0;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ocpj-gen identify trace.csv --plot fit.svg       Find the modes, and draw the fit
  ocpj-gen identify trace.csv --write              Put them into ocpj.toml
  ocpj-gen identify after.csv --below 0.5          Test that a move leaves less ringing than 0.5
  ocpj-gen identify log.csv --column accel_x       Choose one of several signals
  ocpj-gen identify raw.txt --sample-time 400us    Read a file without times")]
pub struct Arguments {
    /// The recording: CSV or TSV, or the export of a PLC's trace, an oscilloscope or a logger
    file: PathBuf,

    /// The signal's column, by its name or its number from 1
    #[arg(long, value_name = "C")]
    column: Option<String>,

    /// How many modes to give, from 1 to 4 [default: those that are clear]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=4))]
    modes: Option<u8>,

    /// The time between two rows or their rate, such as 400us or 2500Hz, in place of a time column
    #[arg(long, value_name = "T", value_parser = sample_time)]
    sample_time: Option<f64>,

    /// The time column's unit: s, ms, us, ns, min or h [default: from the header, else s]
    #[arg(long, value_name = "UNIT", value_parser = time_unit, conflicts_with = "sample_time")]
    time_unit: Option<TimeUnit>,

    /// Where the free decay starts, on the recording's time axis; with --below, the part to look at [default: found]
    #[arg(long, value_name = "T", value_parser = quantity::parser(Dimension::Time))]
    from: Option<f64>,

    /// Where it ends [default: found]
    #[arg(long, value_name = "T", value_parser = quantity::parser(Dimension::Time))]
    to: Option<f64>,

    /// Draw the fit over the data, what it leaves over, and the spectrum
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,

    /// Print JSON
    #[arg(long)]
    json: bool,

    /// Put the modes into the machine file
    #[arg(long)]
    write: bool,

    /// Test that each mode of the machine file rings less than this after the last move, in the signal's unit
    #[arg(long, value_name = "X", value_parser = below::limit, conflicts_with_all = ["modes", "plot", "write"])]
    below: Option<f64>,
}

fn time_unit(text: &str) -> Result<TimeUnit, &'static str> {
    TimeUnit::from_symbol(text).ok_or("give s, ms, us, ns, min or h")
}

fn sample_time(text: &str) -> Result<f64, String> {
    let of_rate = || Some(1.0 / parse_quantity(text, Dimension::Frequency).ok()?);
    let step = parse_quantity(text, Dimension::Time);
    step.or_else(|problem| of_rate().ok_or_else(|| problem.to_string()))
}

#[derive(serde::Serialize)]
struct Json<'a> {
    #[serde(flatten)]
    found: &'a Identification,
    clipped_samples: usize,
}

pub fn run(arguments: &Arguments, machine_file: &MachineFile) -> anyhow::Result<()> {
    arguments.check()?;
    match arguments.below {
        Some(limit) => test_acceptance(arguments, machine_file, limit),
        None => find_modes(arguments, machine_file),
    }
}

fn test_acceptance(
    arguments: &Arguments,
    machine_file: &MachineFile,
    limit: f64,
) -> anyhow::Result<()> {
    let axis = below::read_axis(machine_file)?;
    let (source, measured) = measure(&mut arguments.read_recording()?);
    let tolerance = axis.robustness.frequency_tolerance;
    let ringing = identify::ringing_after_last_move(
        measured.signal(),
        arguments.request(),
        &axis.modes,
        tolerance,
    )
    .with_context(|| arguments.file.display().to_string())?;
    let verdict = below::Verdict::new(&ringing, limit, measured.clipped);
    if arguments.json {
        output::json(&verdict)?;
    } else {
        output::results(|out| Ok(verdict.print(out, &source)?))?;
    }
    verdict.conclude(&source, tolerance)
}

/// Takes the samples out of `recording`, and says which of them are left out.
fn measure(recording: &mut Recording) -> (summary::Source, Measured) {
    let source = summary::Source {
        name: recording.name.clone(),
        unit: recording.unit.clone(),
        rows: recording.times.len(),
        step: recording.step(),
    };
    let measured = Measured::new(take(&mut recording.times), take(&mut recording.values));
    summary::remark_on_sensor(&measured);
    (source, measured)
}

fn find_modes(arguments: &Arguments, machine_file: &MachineFile) -> anyhow::Result<()> {
    // Read first, so that a missing machine file is told before a long fit.
    let machine = arguments
        .write
        .then(|| write::read_machine_file(machine_file.path()))
        .transpose()?;
    let mut recording = arguments.read_recording()?;
    let (source, measured) = measure(&mut recording);
    let outcome = identify::identify(measured.signal(), arguments.request());

    let name = arguments.file.display();
    if let Some(path) = &arguments.plot {
        let svg = identify::chart(
            measured.signal(),
            &recording.name,
            &recording.unit,
            outcome.as_ref().ok(),
        )?;
        output::file(path, svg.as_bytes())?;
    }
    let found = outcome.map_err(|reason| CheckFailed(format!("{name}: {reason}")))?;
    let lowest = found.modes[0].frequency;
    ensure!(
        !recording.assumes_seconds || lowest >= LOWEST_LIKELY_FREQUENCY,
        "{name}: the time column names no unit, and in seconds the frame would ring at only {}\n  \
         help: give --time-unit s, ms, us or ns",
        format_quantity(lowest, Dimension::Frequency)
    );

    if arguments.json {
        output::json(&Json {
            found: &found,
            clipped_samples: measured.clipped,
        })?;
    } else {
        output::results(|out| Ok(summary::print(out, &source, &found)?))?;
    }
    summary::remark_on(&found);
    if machine_file.is_named() && !arguments.write {
        let name = machine_file.path().display();
        output::note(format_args!(
            "{name} is neither read nor changed without --write"
        ));
    }
    machine.map_or(Ok(()), |bytes| {
        write::modes(machine_file.path(), &bytes, &found)
    })
}

impl Arguments {
    fn request(&self) -> Request {
        Request {
            modes: self.modes.map(usize::from),
            from: self.from,
            to: self.to,
        }
    }

    fn check(&self) -> anyhow::Result<()> {
        ensure!(
            self.sample_time.is_none_or(|step| step > 0.0),
            "--sample-time must be above zero"
        );
        ensure!(
            self.sample_time
                .is_none_or(|step| step <= LONGEST_SAMPLE_TIME),
            "--sample-time is too long to show a frame's ringing\n  \
             help: give it with its unit, such as 400us, or give the rate, such as 2500Hz"
        );
        ensure!(
            self.from.zip(self.to).is_none_or(|(from, to)| from < to),
            "--from must lie before --to"
        );
        self.plot.as_deref().map_or(Ok(()), output::check_plot)
    }

    fn read_recording(&self) -> anyhow::Result<Recording> {
        let name = self.file.display();
        let options = ReadOptions {
            column: self.column.clone(),
            sample_time: self.sample_time,
            time_unit: self.time_unit,
        };
        let recording = Recording::read(&self.file, &options).with_context(|| name.to_string())?;
        for note in &recording.notes {
            output::warning(format_args!("{name}: {note}"));
        }
        if let Some(step) = recording.stated_step {
            output::note(format_args!(
                "the rows have no times, so the file's stated step of {} is used; \
                 if that is rounded, give the exact one with --sample-time",
                format_quantity(step, Dimension::Time)
            ));
        }
        if recording.assumes_seconds {
            output::note(
                "the time column names no unit and is read as seconds; --time-unit changes that",
            );
        }
        if let [first, .., last] = recording.times[..]
            && (self.from.is_some_and(|from| from >= last) || self.to.is_some_and(|to| to <= first))
        {
            bail!(
                "{name} runs from {first} s to {last} s\n  help: give --from and --to within that, such as --from {first}s"
            );
        }
        Ok(recording)
    }
}
