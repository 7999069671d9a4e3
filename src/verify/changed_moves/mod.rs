//! Changes moves on their way, and judges how the setpoints answer.

mod full_speed;
pub mod ringing;
mod slow;
mod trip;

use anyhow::Result;
use fastrand::Rng;
use serde::Serialize;

use super::Plc;
use super::monitor::Monitor;

/// What a sweep has seen. Lateness is the arrival after that of a drive with a shaper, in delays of
/// that shaper; below zero the block is the first to arrive.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct ChangeFigures {
    pub count: usize,
    /// The interrupts and halts among them, which are timed against the drive.
    pub timed: usize,
    pub mean_lateness: f64,
    pub worst_lateness: f64,
}

impl ChangeFigures {
    fn of_one(lateness: Option<f64>) -> Self {
        Self {
            count: 1,
            timed: lateness.iter().len(),
            mean_lateness: lateness.unwrap_or(0.0),
            worst_lateness: lateness.unwrap_or(0.0),
        }
    }

    pub fn merge(self, other: Self) -> Self {
        let (timed, parts) = (self.timed + other.timed, [self, other]);
        let parts = parts.iter().filter(|part| part.timed > 0);
        let weighted = |part: &Self| part.mean_lateness * part.timed as f64 / timed as f64;
        let worst = parts.clone().map(|part| part.worst_lateness);
        Self {
            count: self.count + other.count,
            timed,
            mean_lateness: parts.map(weighted).sum(),
            worst_lateness: worst.reduce(f64::max).unwrap_or(0.0),
        }
    }
}

/// Runs for about `cycles`.
pub fn sweep(plc: &Plc, cycles: u64, random: Rng) -> Result<ChangeFigures> {
    let slow = slow::sweep(plc, &mut Monitor::new(plc)?, cycles)?;
    let fast = full_speed::sweep(plc, &mut Monitor::new(plc)?, cycles, random)?;
    Ok(slow.merge(fast))
}
