//! What `identify` has found, in words.

use std::fmt;
use std::io::{self, Write};

use crate::cli::output;
use crate::config::{Dimension, format_quantity, rounded};
use crate::identify::{Doubt, Identification, Measured, Suspicion};

/// Goes with every `frequency_tolerance` that is suggested. 5 % is what a robust filter is usually held to.
pub const RESIDUAL_ADVICE: &str = "residual = \"5 %\" then bounds the ringing, as a share of the most that a plain S-curve leaves";

/// The signal as the file has it.
pub struct Source {
    pub name: String,
    pub unit: String,
    pub rows: usize,
    pub step: f64,
}

impl Source {
    pub fn with_unit(&self, value: f64) -> String {
        let text = format!("{} {}", significant(value), self.unit);
        text.trim_end().to_owned()
    }

    /// A time of the recording, with the digits that its step has.
    pub fn time(&self, time: f64) -> String {
        // A time just below zero would show as -0.000.
        let is_zero = time.abs() < self.step / 2.0;
        let decimals = decimals_for(self.step, 1);
        format!("{:.decimals$} s", if is_zero { 0.0 } else { time })
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let step = format_quantity(self.step, Dimension::Time);
        write!(f, "{}, {} samples, one every {step}", self.name, self.rows)
    }
}

pub fn print(out: &mut dyn Write, source: &Source, found: &Identification) -> io::Result<()> {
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
            source.with_unit(mode.amplitude)
        )?;
    }
    let periods = (found.to - found.from) * found.modes[0].frequency;
    writeln!(out, "\nSignal  {source}")?;
    let [from, to] = [found.from, found.to].map(|time| source.time(time));
    writeln!(out, "Decay   from {from} to {to}, {periods:.1} periods")?;
    if let [first, .., last] = &found.decays[..] {
        writeln!(
            out,
            "        the strongest of {} between {} and {}; the modes are their mean",
            found.decays.len(),
            source.time(first.from),
            source.time(last.to)
        )?;
    }
    let residual = source.with_unit(found.residual_rms);
    writeln!(
        out,
        "Fit     explains {:.2} %, and leaves {residual} RMS",
        100.0 * found.explained
    )?;
    print_ranges(out, found)
}

fn print_ranges(out: &mut dyn Write, found: &Identification) -> io::Result<()> {
    let mut label = "Range";
    for (number, mode) in (1..).zip(&found.modes) {
        let cause = match (mode.changes_with_amplitude, mode.decays > 1) {
            (true, true) => "with the amplitude and between decays",
            (true, false) => "with the amplitude",
            (false, true) => "between decays",
            (false, false) => continue,
        };
        let range = |[low, high]: [f64; 2], digits| {
            let usual = decimals_for(high, digits);
            let decimals = decimals_for(high - low, 1).clamp(usual, usual + 1);
            format!("{low:.decimals$} to {high:.decimals$}")
        };
        writeln!(
            out,
            "{:<8}mode {number}: {} Hz and damping ratio {}, {cause}",
            std::mem::take(&mut label),
            range(mode.frequency_range, 4),
            range(mode.damping_ratio_range, 2)
        )?;
    }
    if label.is_empty() && found.doubt != Some(Doubt::WideSpread) {
        writeln!(
            out,
            "        frequency_tolerance = \"{:.0} %\" covers this; add what payload and position change",
            100.0 * found.frequency_tolerance
        )?;
        writeln!(out, "        {RESIDUAL_ADVICE}")?;
    }
    Ok(())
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

pub fn hertz(frequency: f64) -> String {
    format_quantity(frequency, Dimension::Frequency)
}

pub fn remark_on_sensor(measured: &Measured) {
    if let Some(rows) = measured.held_rows {
        output::note(format_args!(
            "each value is held for {} rows, so only the sensor's updates are used",
            rounded(rows, 3)
        ));
    }
    if measured.spikes > 0 {
        output::note(format_args!(
            "left out {} of the samples as spikes, far from the samples on both sides",
            measured.spikes
        ));
    }
    if measured.clipped > 0 {
        output::note(format_args!(
            "the signal is clipped; {} samples at the ends of its range are left out",
            measured.clipped
        ));
    }
}

pub fn remark_on(found: &Identification) {
    let amplitudes = found.modes.iter().map(|mode| mode.amplitude);
    let strongest = amplitudes.fold(0.0, f64::max);
    for other in &found.left_out {
        let reason = match (other.by_product_of, other.suspicion) {
            (Some(source), _) => format!(
                "which seems to be a harmonic or other by-product of {}",
                hertz(source)
            ),
            (None, Some(Suspicion::Drift)) => "which seems to be drift of the signal's zero".into(),
            (None, Some(_)) => "which is not found again when the window starts later".into(),
            (None, None) => format!(
                "with {:.1} % of the largest mode's amplitude",
                100.0 * other.amplitude / strongest
            ),
        };
        output::note(format_args!(
            "left out ringing at {}, {reason}; --modes sets how many count",
            hertz(other.frequency)
        ));
    }
    for &tone in &found.steady_tones {
        output::note(format_args!(
            "left out a tone at {} that does not decay as a mode does",
            hertz(tone)
        ));
    }
    if let Some(doubt) = found.doubt {
        output::warning(doubt);
    }
}
