//! The values that one key takes, and what is said of a value outside them.

use super::error::Problem;
use super::position_unit::PositionUnit;
use super::quantity::{format_quantity, point_may_group_thousands};
use super::units::Dimension;

/// Keeps a value that is on a limit from being refused for its rounding error.
pub const SLACK: f64 = 1.0 + 1e-12;

/// The values that a key takes, both ends included.
#[derive(Clone, Copy)]
pub struct Range {
    pub dimension: Dimension,
    lowest: f64,
    highest: f64,
    /// Few machines reach this.
    unusual: f64,
    /// The unit that a bare number of unusual size was most likely meant in.
    smaller_unit: Option<&'static str>,
}

impl Range {
    pub const fn new(dimension: Dimension, lowest: f64, highest: f64) -> Self {
        Self {
            dimension,
            lowest,
            highest,
            unusual: highest,
            smaller_unit: None,
        }
    }

    pub const fn usually_below(self, unusual: f64) -> Self {
        Self { unusual, ..self }
    }

    pub const fn or_else_in(self, unit: &'static str) -> Self {
        Self {
            smaller_unit: Some(unit),
            ..self
        }
    }

    /// On a rotary axis, the same numbers hold in radians.
    pub fn along(self, unit: PositionUnit) -> Self {
        Self {
            dimension: unit.dimension(self.dimension),
            ..self
        }
    }

    pub fn contains(self, value: f64) -> bool {
        (value * SLACK).max(value / SLACK) >= self.lowest && value <= self.highest * SLACK
    }

    /// `written` is the value as the file has it.
    pub fn check(self, value: f64, written: &str) -> Result<f64, Problem> {
        if self.contains(value) {
            return Ok(value.clamp(self.lowest, self.highest));
        }
        let fault = match value {
            ..0.0 if self.lowest >= 0.0 => "is negative",
            0.0 => "is zero",
            _ if value < self.lowest => "is too small",
            _ => "is too large",
        };
        let mut remedy = format!("give a value from {self}");
        if (value > 0.0 || self.lowest < 0.0) && written.parse::<f64>().is_ok() {
            let meaning = format_quantity(value, self.dimension);
            let example = self.dimension.describe().example;
            remedy += &format!(
                "; without a unit this means {meaning} (a unit goes in quotes: \"{example}\")"
            );
        }
        if let Some(doubt) = self.thousands_doubt(value, written) {
            remedy += &format!("; this {doubt}");
        }
        Err(Problem::new(format!("{written} {fault}"), remedy))
    }

    /// Why `written`, which reads as `value`, may have been meant otherwise. It follows the key.
    pub fn doubt(self, value: f64, written: &str) -> Option<String> {
        let is_bare =
            !written.contains(|c: char| "%°".contains(c) || c.is_alphabetic() && !"eE".contains(c));
        let smaller_unit = self
            .smaller_unit
            .map(|unit| match self.dimension.angle_unit() {
                Some(_) => unit.replace("mm", "deg"),
                None => unit.to_owned(),
            });
        match smaller_unit {
            Some(unit) if is_bare && value.abs() >= self.unusual => Some(format!(
                "is {}; a bare number is in SI units, so write a unit in quotes for anything \
                 else: \"{written} {unit}\"",
                format_quantity(value, self.dimension)
            )),
            _ => self.thousands_doubt(value, written),
        }
    }

    fn thousands_doubt(self, value: f64, written: &str) -> Option<String> {
        let is_usual = self.contains(1e3 * value) && 1e3 * value.abs() < self.unusual;
        (is_usual && point_may_group_thousands(written)).then(|| {
            format!(
                "is {}, because a point marks decimals; if you mean {}, write it so",
                format_quantity(value, self.dimension),
                written.replacen('.', "", 1)
            )
        })
    }
}

impl std::fmt::Display for Range {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let [lowest, highest] =
            [self.lowest, self.highest].map(|end| format_quantity(end, self.dimension));
        write!(f, "{lowest} to {highest}")
    }
}
