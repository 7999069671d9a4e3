//! What `segment` and `move` share: who answers, the ranges of the blocks' inputs, and the answer's form.

use std::io::{self, Write};
use std::ops::RangeInclusive;

use anyhow::ensure;
use serde::Serialize;

use crate::config::{Dimension, SLACK, format_quantity, rounded_by};
use crate::motion::Profile;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Engine {
    /// The generator's own solver, in double precision
    Reference,
    /// The generated Structured Text, run in the interpreter
    St,
}

impl Engine {
    pub fn describe(self) -> &'static str {
        match self {
            Self::Reference => "the reference solver",
            Self::St => "the generated Structured Text",
        }
    }
}

/// The keys that every profile has in JSON.
#[derive(Serialize)]
pub struct Steps<'a> {
    pub duration: f64,
    pub times: &'a [f64],
    pub jerks: &'a [f64],
}

impl<'a> From<&'a Profile> for Steps<'a> {
    fn from(profile: &'a Profile) -> Self {
        Self {
            duration: profile.duration(),
            times: profile.times(),
            jerks: profile.jerks(),
        }
    }
}

/// Refuses a value of either sign that exceeds `most`, which the message calls `bound`.
pub fn check_magnitude(
    option: &str,
    value: f64,
    most: f64,
    bound: &str,
    dimension: Dimension,
) -> anyhow::Result<()> {
    ensure!(
        value.abs() <= most * SLACK,
        "{option} {} is beyond {bound}\n  help: give at most {} in either direction; a number \
         without a unit is SI, here {}",
        format_quantity(value, dimension),
        format_quantity(most, dimension),
        dimension.si_unit()
    );
    Ok(())
}

/// An optional input as a block takes it: 0 for the `generated` value, or one of its `multiples`.
pub fn setting(
    option: &str,
    value: Option<f64>,
    generated: f64,
    multiples: RangeInclusive<f64>,
    dimension: Dimension,
) -> anyhow::Result<f64> {
    let Some(value) = value.filter(|&value| value != 0.0 && value != generated) else {
        return Ok(0.0);
    };
    let [lowest, highest] = [multiples.start(), multiples.end()].map(|end| end * generated);
    let show = |value| format_quantity(value, dimension);
    ensure!(
        (lowest / SLACK..=highest * SLACK).contains(&value),
        "{option} {} is out of range\n  help: give {} to {}, or change the machine file",
        show(value),
        show(rounded_by(f64::ceil, lowest, 4)),
        show(rounded_by(f64::floor, highest, 4))
    );
    Ok(value)
}

/// Prints labelled lines, with their texts in one column.
pub fn print_facts(out: &mut dyn Write, facts: &[(&str, String)]) -> io::Result<()> {
    let width = facts.iter().map(|(label, _)| label.len()).max();
    let width = width.unwrap_or(0);
    facts
        .iter()
        .try_for_each(|(label, text)| writeln!(out, "{label:<width$}  {text}"))
}
