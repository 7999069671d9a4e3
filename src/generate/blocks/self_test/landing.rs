//! The self-test's move that only a landing can end in time.

use anyhow::Result;

use crate::config::Axis;
use crate::generate::blocks::motion::period;
use crate::motion::shaper::Shaper;
use crate::motion::{fastest, samples};
use crate::st::Program;

/// The move starts under `ContinuousUpdate`, so that it is shaped, and heads for this share of its way.
pub const FIRST_SHARE: f32 = 0.5;
/// `Execute` falls after so many cycles. In the next, a command interrupts and gives the whole way.
pub const EVENT_CYCLE: u64 = 1;
/// Landings must save this share of the shaper's delay, and so many cycles. Then the case does not
/// depend on one of them alone, which other rounding could make late.
const CLEAR_SHARE: f64 = 0.2;
const CLEAR_CYCLES: u64 = 4;
/// A longer move would make generating slow.
const MOST_CYCLES: u64 = 20_000;

/// The most cycles that the move from `start` over `distance` may take: fewer than with a
/// drive's shaper. No landing is sure to be found, so the move is tried in `move_block` first, and
/// there is no case if it gains too little.
pub fn cycles(
    axis: &Axis,
    shaper: &Shaper,
    move_block: &Program,
    start: f64,
    distance: f64,
) -> Result<Option<u64>> {
    let (cycle_time, share) = (axis.plc.cycle_time, f64::from(FIRST_SHARE));
    let drive = fastest::shaped_change(
        share * distance.abs(),
        (EVENT_CYCLE + 1) as f64 * cycle_time,
        Some(distance.abs()),
        &axis.limits,
        shaper,
    );
    let drives = samples::cycles(drive.duration(), cycle_time);
    let gain = samples::cycles(CLEAR_SHARE * shaper.delay(), cycle_time);
    let clearly_sooner = drives.saturating_sub(gain.max(CLEAR_CYCLES));
    if drives > MOST_CYCLES {
        return Ok(None);
    }

    let place = |share: f64| {
        let place = axis.plc.unit.express(start + share * distance);
        period(axis).map_or(place, |period| place.rem_euclid(period))
    };
    let mut block = move_block.instantiate("OcpJMove")?;
    let mut call = |inputs: &[(&str, f64)]| {
        for &(name, value) in inputs {
            block.set(block.variable(name)?, value);
        }
        block.call()?;
        anyhow::Ok(block.get(block.variable("Done")?) != 0.0)
    };
    call(&[("Enable", 1.0), ("StartPosition", place(0.0))])?;
    call(&[
        ("Execute", 1.0),
        ("ContinuousUpdate", 1.0),
        ("Target", place(share)),
    ])?;
    call(&[("Execute", 0.0), ("ContinuousUpdate", 0.0)])?;
    call(&[("Execute", 1.0), ("Interrupt", 1.0), ("Target", place(1.0))])?;
    for _ in EVENT_CYCLE + 2..clearly_sooner {
        if call(&[])? {
            return Ok(Some(drives - CLEAR_CYCLES + 1));
        }
    }
    Ok(None)
}
