//! `ocpj-gen identify`

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow, bail, ensure};

use super::{CheckFailed, MachineFile, output, quantity};
use crate::config::{self, Dimension, MeasuredMode, format_quantity};
use crate::identify::{self, Identification, ReadOptions, Recording, Request, TimeUnit};

/// A machine's frame that seems slower than this was recorded in another unit than seconds.
const LOWEST_LIKELY_FREQUENCY: f64 = 0.3;
/// Below this share of ringing in what is fitted, the user should look at the plot.
const GOOD_FIT: f64 = 0.9;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ocpj-gen identify trace.csv --plot fit.svg       Find the modes, and draw the fit
  ocpj-gen identify trace.csv --write              Put them into ocpj.toml
  ocpj-gen identify log.csv --column accel_x       Choose one of several signals
  ocpj-gen identify raw.txt --sample-time 400us    Read a file without times")]
pub struct Arguments {
    /// The recording: CSV, TSV, an Automation Studio or TwinCAT Scope export, or .lvm
    file: PathBuf,

    /// The signal's column, by its name or its number from 1
    #[arg(long, value_name = "C")]
    column: Option<String>,

    /// How many modes to give, from 1 to 4 [default: those that are clear]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=4))]
    modes: Option<u8>,

    /// The time between two rows, in place of a time column
    #[arg(long, value_name = "T", value_parser = quantity::parser(Dimension::Time))]
    sample_time: Option<f64>,

    /// The time column's unit: s, ms, us or ns [default: from the header, else s]
    #[arg(long, value_name = "UNIT", value_parser = time_unit, conflicts_with = "sample_time")]
    time_unit: Option<TimeUnit>,

    /// Where the free decay starts, on the recording's time axis [default: found]
    #[arg(long, value_name = "T", value_parser = quantity::parser(Dimension::Time))]
    from: Option<f64>,

    /// Where it ends [default: found]
    #[arg(long, value_name = "T", value_parser = quantity::parser(Dimension::Time))]
    to: Option<f64>,

    /// Draw the fit over the data
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,

    /// Print JSON
    #[arg(long)]
    json: bool,

    /// Put the modes into the machine file
    #[arg(long)]
    write: bool,
}

fn time_unit(text: &str) -> Result<TimeUnit, &'static str> {
    TimeUnit::from_symbol(text).ok_or("give s, ms, us or ns")
}

pub fn run(arguments: &Arguments, machine_file: &MachineFile) -> anyhow::Result<()> {
    arguments.check()?;
    // Read first, so that a missing machine file is told before a long fit.
    let machine = arguments
        .write
        .then(|| read_machine_file(machine_file.path()))
        .transpose()?;
    let recording = arguments.read_recording()?;
    let request = Request {
        modes: arguments.modes.map(usize::from),
        from: arguments.from,
        to: arguments.to,
    };
    let outcome = identify::identify(recording.signal(), request);

    let name = arguments.file.display();
    if let Some(path) = &arguments.plot {
        let svg = identify::chart(&recording, outcome.as_ref().ok()).svg()?;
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
        output::json(&found)?;
    } else {
        output::results(|out| Ok(print(out, &recording, &found)?))?;
    }
    remark_on(&found);
    if machine_file.is_named() && !arguments.write {
        let name = machine_file.path().display();
        output::note(format_args!(
            "{name} is neither read nor changed without --write"
        ));
    }
    machine.map_or(Ok(()), |bytes| {
        write_modes(machine_file.path(), &bytes, &found)
    })
}

impl Arguments {
    fn check(&self) -> anyhow::Result<()> {
        ensure!(
            self.sample_time.is_none_or(|step| step > 0.0),
            "--sample-time must be above zero"
        );
        ensure!(
            self.from.zip(self.to).is_none_or(|(from, to)| from < to),
            "--from must lie before --to"
        );
        let is_svg = |path: &PathBuf| {
            path.extension()
                .is_some_and(|end| end.eq_ignore_ascii_case("svg"))
        };
        // This also keeps a slip of the hand from overwriting a recording.
        ensure!(
            self.plot.as_ref().is_none_or(is_svg),
            "--plot writes SVG, so its file must end in .svg"
        );
        Ok(())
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

fn print(out: &mut dyn Write, recording: &Recording, found: &Identification) -> io::Result<()> {
    let with_unit = |value: f64| {
        format!("{} {}", significant(value), recording.unit)
            .trim_end()
            .to_owned()
    };
    writeln!(
        out,
        "Mode  {:<26}{:<24}Amplitude",
        "Frequency", "Damping ratio"
    )?;
    for (number, mode) in (1..).zip(&found.modes) {
        let frequency = plus_minus(mode.frequency, mode.frequency_uncertainty) + " Hz";
        let damping = plus_minus(mode.damping_ratio, mode.damping_ratio_uncertainty);
        writeln!(
            out,
            "{number:<6}{frequency:<25} {damping:<23} {}",
            with_unit(mode.amplitude)
        )?;
    }
    let decimals = decimals_for(recording.step(), 1);
    let periods = (found.to - found.from) * found.modes[0].frequency;
    let step = format_quantity(recording.step(), Dimension::Time);
    writeln!(
        out,
        "\nSignal  {}, {} samples, one every {step}",
        recording.name,
        recording.times.len()
    )?;
    writeln!(
        out,
        "Decay   from {:.decimals$} s to {:.decimals$} s, {periods:.1} periods",
        found.from, found.to
    )?;
    let residual = with_unit(found.residual_rms);
    writeln!(
        out,
        "Fit     explains {:.2} %, and leaves {residual} RMS",
        100.0 * found.explained
    )
}

/// The decimals that show `digits` digits of `value`.
fn decimals_for(value: f64, digits: u8) -> usize {
    (f64::from(digits) - 1.0 - libm::log10(value * 1.001).floor()).clamp(0.0, 12.0) as usize
}

fn significant(value: f64) -> String {
    if value < 1e-4 {
        format!("{value:.2e}")
    } else {
        format!("{value:.*}", decimals_for(value, 3))
    }
}

fn plus_minus(value: f64, uncertainty: f64) -> String {
    let decimals = decimals_for(uncertainty, 2).min(decimals_for(value, 7));
    format!("{value:.decimals$} +/- {uncertainty:.decimals$}")
}

fn remark_on(found: &Identification) {
    let hertz = |frequency| format_quantity(frequency, Dimension::Frequency);
    let strongest = found
        .modes
        .iter()
        .map(|mode| mode.amplitude)
        .fold(0.0, f64::max);
    for other in &found.left_out {
        output::note(format_args!(
            "left out ringing at {}, with {:.1} % of the largest amplitude; --modes sets how many count",
            hertz(other.frequency),
            100.0 * other.amplitude / strongest
        ));
    }
    for &tone in &found.steady_tones {
        output::note(format_args!(
            "left out a tone at {} that does not measurably decay",
            hertz(tone)
        ));
    }
    if found.explained < GOOD_FIT {
        output::warning("the fit leaves much unexplained; look at it with --plot");
    }
}

fn read_machine_file(path: &Path) -> anyhow::Result<Vec<u8>> {
    let name = path.display();
    fs::read(path).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => anyhow!(
            "there is no {name} to write the modes into\n  help: create it with `ocpj-gen init` \
             and enter your limits, or name your machine file with --config"
        ),
        _ => anyhow!("cannot read {name}: {error}"),
    })
}

fn write_modes(path: &Path, old: &[u8], found: &Identification) -> anyhow::Result<()> {
    let name = path.display().to_string();
    let modes: Vec<_> = found
        .modes
        .iter()
        .map(|mode| MeasuredMode {
            frequency: mode.frequency,
            damping_ratio: mode.damping_ratio,
        })
        .collect();
    let edited = config::with_modes(old, &name, &modes).with_context(|| {
        format!("{name} is unchanged, because with these modes it would not load")
    })?;
    output::file(path, &edited.bytes)?;
    output::note(format_args!(
        "updated {name}. Generate the library again to use it."
    ));
    for mode in &edited.axis.modes {
        let frequency = format_quantity(mode.frequency(), Dimension::Frequency);
        let consequence = match mode.mass_ratio {
            1.0 => "until you add it, predicted amplitudes are upper bounds".to_owned(),
            kept => format!(
                "it keeps {kept} from the file. Predicted amplitudes scale with that, so remove it \
                 if it is only the example's"
            ),
        };
        output::note(format_args!(
            "a ring-down does not show the mass_ratio of the mode at {frequency}; {consequence}"
        ));
    }
    for warning in config::warnings(&edited.axis) {
        output::warning(format_args!("{name}: {warning}"));
    }
    Ok(())
}
