//! Drives and judges `OcpJLine`, the block of a group. Its path is verified like any axis.

mod figures;
mod leg;
mod sweep;
#[cfg(test)]
mod tests;

use anyhow::{Result, ensure};
use fastrand::Rng;
pub use figures::LineFigures;
use serde::Serialize;
pub use sweep::sweep;

use super::in_words::numbers;
use super::{Driver, Input, Plc};
use crate::config::{Axis, Line};
use crate::generate::blocks::line::longest_move;
use crate::motion::samples;
use crate::motion::shaper::Shaper;

/// The table of times has these shares of each axis's longest move.
const TIMED_SHARES: [f64; 3] = [0.01, 0.1, 1.0];

#[derive(Clone, Debug, Serialize)]
pub struct LineTime {
    /// How far each axis moves.
    pub ways: Vec<f64>,
    /// In whole cycles, as is the shaper's.
    pub duration: f64,
    /// Of an S-curve along the line at the axes' own limits, through the drive's filter.
    pub shaper_duration: f64,
    /// Until the last axis arrives if each drive makes its own S-curve through a filter for its own
    /// modes. They then leave the line.
    pub own_shaper_duration: f64,
}

pub fn run(plc: &Plc, line: &Line, cycles: u64, random: Rng) -> Result<LineFigures> {
    sweep(plc, line, cycles, random, &mut |block, _| block.cycle())
}

/// The times of short, middling and long moves of each axis alone and of all together.
pub fn times(plc: &Plc, line: &Line) -> Result<Vec<LineTime>> {
    let (mut block, axes) = (Driver::new(plc.loaded_for(line))?, line.members.len());
    let own_shapers = Vec::from_iter(line.axes().map(|axis| axis.rival().shaper));
    let mut times = Vec::new();
    for alone in (0..axes).map(Some).chain([None]) {
        for share in TIMED_SHARES {
            let share_of = |axis| share * f64::from(alone.is_none_or(|it| it == axis));
            times.push(time(
                plc,
                line,
                &own_shapers,
                &mut block,
                &Vec::from_iter((0..axes).map(share_of)),
            )?);
        }
    }
    Ok(times)
}

/// Each axis goes its share of its longest move.
fn time(
    plc: &Plc,
    line: &Line,
    own_shapers: &[Shaper],
    block: &mut Driver,
    shares: &[f64],
) -> Result<LineTime> {
    let path = &line.path;
    let ends = |(axis, share): (&Axis, &f64)| {
        let [low, high] = longest_move(axis);
        let way = share * (high - low);
        (
            low,
            (low + way).min(high),
            way / axis.plc.unit.per_si_unit(),
        )
    };
    let (start, target, ways): (Vec<_>, Vec<_>, Vec<_>) =
        line.axes().zip(shares).map(ends).collect();
    block.enable(&start)?;
    block.set_all(Input::Target, &target)?;
    block.set(Input::Execute, 1.0)?;
    let mut outputs = block.cycle()?;
    for _ in 0..path.method.planner().delay(path, false) {
        if outputs.busy && !outputs.moving {
            outputs = block.cycle()?;
        }
    }
    ensure!(
        outputs.moving || outputs.done,
        "the line from {} to {} does not start: {outputs}",
        numbers(&start),
        numbers(&target)
    );
    let cycle_time = path.plc.cycle_time;
    let shaped = samples::cycles(line.shaped_duration(&ways, &plc.rival.shaper), cycle_time);
    let own = |((axis, shaper), &way): ((&Axis, &Shaper), &f64)| {
        u64::from(way != 0.0)
            * samples::cycles(shaper.plan(way, &axis.limits).duration(), cycle_time)
    };
    let own = line.axes().zip(own_shapers).zip(&ways).map(own).max();
    Ok(LineTime {
        own_shaper_duration: own.unwrap_or(0) as f64 * cycle_time,
        duration: outputs.remaining_time + cycle_time,
        shaper_duration: shaped as f64 * cycle_time,
        ways,
    })
}
