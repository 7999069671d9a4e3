//! Gives the move block random sequences of all inputs, good and bad.

mod operator;

use anyhow::{Context, Result};
use fastrand::Rng;

use self::operator::Operator;
use super::monitor::Monitor;
pub use super::monitor::Seen;
use super::{Input, Plc};

pub fn sweep(plc: &Plc, cycles: u64, random: Rng) -> Result<Seen> {
    let (mut monitor, mut operator) = (Monitor::new(plc)?, Operator::new(plc, random));
    for cycle in 0..cycles {
        operator.act(monitor.outputs.setpoint.position);
        monitor.inputs = operator.inputs;
        monitor.cycle().with_context(|| {
            let inputs = Input::ALL.map(|input| (input, operator.get(input)));
            format!("cycle {cycle} of random commands, with the inputs {inputs:?}")
        })?;
    }
    Ok(monitor.seen)
}
