//! What the cells of one column may hold, and in which unit.

use anyhow::{Result, anyhow, ensure};

use crate::config::{Dimension, PositionUnit, parse_quantity};

/// Above this, `f64` no longer holds every whole number.
const LAST_CYCLE: f64 = 9e15;

#[derive(Clone)]
pub struct Column {
    pub name: String,
    pub kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Cycle,
    Bool,
    Dint,
    /// A position or one of its derivatives in this unit, or a time, or a share.
    Number(PositionUnit),
    /// In s or Hz. In such a column, `rad/s` is no velocity.
    Timing,
}

/// A cell in a message, even if the file is no text at all.
pub fn quoted(cell: &str) -> String {
    format!("{:?}", cell.chars().take(40).collect::<String>())
}

pub fn truth(cell: &str) -> Option<f64> {
    // A German spreadsheet saves TRUE and FALSE in its own words.
    match cell.to_ascii_uppercase().as_str() {
        "TRUE" | "WAHR" => Some(1.0),
        "FALSE" | "FALSCH" => Some(0.0),
        _ => None,
    }
}

impl Column {
    /// `number` is the cell as one, if it is one.
    pub fn value(&self, cell: &str, number: Option<f64>) -> Result<f64> {
        let (value, fault) = match self.kind {
            Kind::Cycle => {
                let is_cycle = |it: &f64| (0.0..=LAST_CYCLE).contains(it) && it.fract() == 0.0;
                let help = "help: give a whole number; the first cycle is 0";
                let refuse = || anyhow!("{} is not a cycle\n  {help}", quoted(cell));
                return number.filter(is_cycle).ok_or_else(refuse);
            }
            Kind::Bool => (
                truth(cell).or(number).filter(|it| [0.0, 1.0].contains(it)),
                "a BOOL\n  help: write 0, 1, FALSE or TRUE",
            ),
            Kind::Dint => (
                number.filter(|&it| it == f64::from(it as i32)),
                "a whole number\n  help: this input is a DINT; write it like 1 or -1",
            ),
            Kind::Number(_) | Kind::Timing => (
                number,
                "a number\n  help: write it like 14.5, without a unit",
            ),
        };
        value.ok_or_else(|| anyhow!("{}: {} is not {fault}", self.name, quoted(cell)))
    }

    /// Values reach the block as they are, so a sheet in other units would move it wrongly.
    pub fn check_unit(&self, written: &str) -> Result<()> {
        let written = written.trim_matches(['[', ']', '(', ')', ' ']);
        let size = |dimension| parse_quantity(&format!("1 {written}"), dimension).ok();
        let other = [Dimension::Time, Dimension::Frequency, Dimension::Ratio]
            .into_iter()
            .find_map(size);
        let along = |unit: PositionUnit| {
            let derivatives = [
                Dimension::Length,
                Dimension::Velocity,
                Dimension::Acceleration,
            ];
            let size = derivatives
                .into_iter()
                .find_map(|linear| size(unit.dimension(linear)));
            size.map(|size| size * unit.per_si_unit())
        };
        let is_plain = other.is_none_or(|size| size == 1.0)
            && PositionUnit::ALL.into_iter().find_map(along).is_none();
        let (fits, positions) = match self.kind {
            _ if written.is_empty() => return Ok(()),
            Kind::Cycle => {
                let help = "help: divide the times by the cycle time";
                ensure!(
                    other.is_none(),
                    "{:?} counts cycles, not {written}\n  {help}",
                    self.name
                );
                return Ok(());
            }
            Kind::Number(unit) => (
                along(unit).map_or(is_plain, |size| (size - 1.0).abs() < 1e-9),
                format!(
                    "positions in the machine file's plc.unit, which is {}, ",
                    unit.symbol()
                ),
            ),
            _ => (is_plain, String::new()),
        };
        ensure!(
            fits,
            "the block does not take {written}\n  help: give {positions}times in s, frequencies in Hz and shares from 0 to 1"
        );
        Ok(())
    }
}
