//! Gives the move block random sequences of all inputs, good and bad.

mod operator;

use anyhow::{Context, Result};
use fastrand::Rng;

use self::operator::Operator;
use super::monitor::Monitor;
pub use super::track::Seen;
use super::{Plc, in_words};

pub fn sweep(plc: &Plc, cycles: u64, random: Rng) -> Result<Seen> {
    let (mut monitor, mut operator) = (Monitor::new(plc)?, Operator::new(plc, random));
    for cycle in 0..cycles {
        operator.act(&monitor.outputs);
        monitor.inputs = operator.inputs;
        monitor.cycle().with_context(|| {
            let inputs = in_words::inputs(&operator.inputs);
            format!("cycle {cycle} of random commands, with {inputs}")
        })?;
    }
    Ok(monitor.seen())
}
