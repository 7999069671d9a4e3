//! `--below`: tests whether the modes of the machine file are at rest after the last move.

use std::io::{self, Write};

use anyhow::ensure;

use super::summary::{Source, hertz};
use crate::cli::{CheckFailed, MachineFile, output};
use crate::config::Axis;
use crate::identify::{ModeRinging, OtherWave, Ringing};

/// Ringing that is largest more than so many periods after the move has another cause. Beats and
/// noise shift the peak by less.
const LATE_PERIODS: f64 = 3.0;

/// Reads the value of `--below`.
pub fn limit(text: &str) -> Result<f64, &'static str> {
    let number = text.trim().parse::<f64>().ok();
    number
        .filter(|number| number.is_finite() && *number > 0.0)
        .ok_or(
            "give a number above zero, such as 0.5; it is in the signal's own unit, so write none",
        )
}

/// The built-in example must not stand in here: a test at another machine's frequency would pass.
pub fn read_axis(machine_file: &MachineFile) -> anyhow::Result<Axis> {
    let path = machine_file.path();
    ensure!(
        path.symlink_metadata().is_ok(),
        "--below tests the modes of a machine file, and there is no {}\n  \
         help: name the file that the library was generated from with --config",
        path.display()
    );
    machine_file.load()
}

/// Ringing of no known mode fails too: it may be a mode that is far off its frequency.
fn other_ringing(ringing: &Ringing, below: f64) -> impl Iterator<Item = &OtherWave> {
    let waves = ringing.other_waves.iter();
    waves.filter(move |wave| wave.is_ringing && wave.amplitude >= below)
}

#[derive(serde::Serialize)]
pub struct Verdict<'a> {
    passed: bool,
    below: f64,
    #[serde(flatten)]
    ringing: &'a Ringing,
    clipped_samples: usize,
}

impl<'a> Verdict<'a> {
    pub fn new(ringing: &'a Ringing, below: f64, clipped_samples: usize) -> Self {
        Self {
            passed: ringing.modes.iter().all(|mode| mode.amplitude < below)
                && other_ringing(ringing, below).next().is_none(),
            below,
            ringing,
            clipped_samples,
        }
    }

    fn passes(&self, mode: &ModeRinging) -> bool {
        mode.amplitude < self.below
    }

    pub fn print(&self, out: &mut dyn Write, source: &Source) -> io::Result<()> {
        writeln!(
            out,
            "Mode  {:<12}{:<12}{:<16}Result",
            "Frequency", "Measured", "Amplitude"
        )?;
        for (number, mode) in (1..).zip(&self.ringing.modes) {
            writeln!(
                out,
                "{number:<6}{:<11} {:<11} {:<15} {}",
                hertz(mode.frequency),
                mode.measured_frequency.map_or("-".to_owned(), hertz),
                source.with_unit(mode.amplitude),
                if self.passes(mode) {
                    "passed"
                } else {
                    "failed"
                }
            )?;
        }
        for other in other_ringing(self.ringing, self.below) {
            let (frequency, amplitude) =
                (hertz(other.frequency), source.with_unit(other.amplitude));
            writeln!(
                out,
                "{:<6}{:<11} {frequency:<11} {amplitude:<15} failed",
                "-", "-"
            )?;
        }
        writeln!(out, "\nSignal  {source}")?;
        let start = if self.ringing.move_found {
            "the end of the last move at "
        } else {
            ""
        };
        let [from, to] = [self.ringing.from, self.ringing.to].map(|time| source.time(time));
        writeln!(out, "Tested  from {start}{from} to {to}")?;
        writeln!(out, "Limit   {}", source.with_unit(self.below))
    }

    /// Says what the table does not show, and fails unless every mode has passed.
    pub fn conclude(&self, source: &Source, tolerance: f64) -> anyhow::Result<()> {
        let ringing = self.ringing;
        if !ringing.move_found {
            output::warning("no move stands out in the signal, so all of it is tested");
        }
        for other in ringing
            .other_waves
            .iter()
            .filter(|it| !it.is_ringing && it.amplitude >= self.below)
        {
            output::warning(format_args!(
                "a steady tone of {} at {} is not tested, because the machine file has no such mode",
                source.with_unit(other.amplitude),
                hertz(other.frequency)
            ));
        }
        let failed = Vec::from_iter(ringing.modes.iter().filter(|mode| !self.passes(mode)));
        for mode in &failed {
            self.explain_failure(mode, source, tolerance);
        }
        if self.passed {
            return Ok(());
        }
        let at = |amplitude, frequency| {
            format!("{} at {}", source.with_unit(amplitude), hertz(frequency))
        };
        let as_measured =
            |it: &&ModeRinging| at(it.amplitude, it.measured_frequency.unwrap_or(it.frequency));
        let mut amplitudes = Vec::from_iter(failed.iter().map(as_measured));
        for other in other_ringing(ringing, self.below) {
            output::note(format_args!(
                "the machine file has no mode near {}; measure the modes again without --below",
                hertz(other.frequency)
            ));
            amplitudes.push(at(other.amplitude, other.frequency));
        }
        Err(CheckFailed(format!(
            "the ringing is not below {}: it is {}",
            source.with_unit(self.below),
            amplitudes.join(" and ")
        ))
        .into())
    }

    fn explain_failure(&self, mode: &ModeRinging, source: &Source, tolerance: f64) {
        let name = hertz(mode.frequency);
        let Some(measured) = mode.measured_frequency else {
            return output::note(format_args!(
                "the amplitude at {name} does not stand clear of the noise; the signal may be too \
                 noisy for this limit"
            ));
        };
        if (mode.time - self.ringing.from) * mode.frequency > LATE_PERIODS {
            output::note(format_args!(
                "the amplitude at {name} is largest at {}; if a small move or a knock is the \
                 cause, leave it out with --from or --to",
                source.time(mode.time)
            ));
        } else if (measured / mode.frequency - 1.0).abs() > tolerance {
            output::note(format_args!(
                "the mode of {name} rings at {}, outside its frequency_tolerance; measure it \
                 again without --below",
                hertz(measured)
            ));
        }
    }
}
