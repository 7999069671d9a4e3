//! Inputs and outputs as a message gives them: by the blocks' own names, and only those that tell.

use std::fmt::{Display, Formatter, Result};

use super::{Input, Outputs};
use crate::config::rounded;

const FLAGS: [&str; 5] = ["Valid", "Moving", "Busy", "Done", "CommandAborted"];
/// Enough to give a value to `simulate` again, without the noise of its last bits.
const DIGITS: usize = 12;

fn number(value: f64) -> String {
    match value.abs() {
        0.0 => "0".to_owned(),
        1e-4..1e12 => rounded(value, DIGITS).to_string(),
        _ => format!("{value:.6e}"),
    }
}

/// One for each axis of a group.
pub fn numbers(values: &[f64]) -> String {
    let each: Vec<_> = values.iter().copied().map(number).collect();
    format!("({})", each.join(", "))
}

/// Those that a program would have to set. `values` are in the order of [`Input::ALL`].
pub fn inputs(values: &[f64]) -> String {
    let set = (Input::ALL.iter().zip(values)).filter(|(input, value)| **value != input.initial());
    let each: Vec<_> = set
        .map(|(input, &value)| format!("{input} {}", number(value)))
        .collect();
    match each.as_slice() {
        [] => "no input set".to_owned(),
        _ => each.join(", "),
    }
}

impl Display for Outputs {
    fn fmt(&self, out: &mut Formatter) -> Result {
        let (position, velocity) = (self.setpoint.position, self.setpoint.velocity);
        write!(out, "SetPosition {}", number(position))?;
        if self.moving || velocity != 0.0 {
            write!(out, ", SetVelocity {}", number(velocity))?;
            if !self.end_position.is_nan() {
                write!(out, ", EndPosition {}", number(self.end_position))?;
            }
            write!(out, ", RemainingTime {}", number(self.remaining_time))?;
        }
        let flags = [
            self.valid,
            self.moving,
            self.busy,
            self.done,
            self.command_aborted,
        ];
        for (name, _) in FLAGS.iter().zip(flags).filter(|(_, is_set)| *is_set) {
            write!(out, ", {name}")?;
        }
        match self.error_id {
            0 => Ok(()),
            id => write!(out, ", ErrorID {id}"),
        }
    }
}
