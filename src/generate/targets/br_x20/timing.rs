//! The CPU's clock and task classes for a cycle time. All times are in microseconds.

use std::ops::RangeInclusive;

use anyhow::{Result, ensure};

/// Cycles of the POWERLINK port, which gives the system tick, that are usual on an X20.
const USUAL_TICKS: RangeInclusive<u64> = 400..=2000;

/// The cycle and the tolerance that the task classes 2 to 8 usually have.
const OTHER_CLASSES: [(u64, u64); 7] = [
    (20_000, 20_000),
    (50_000, 50_000),
    (100_000, 100_000),
    (200_000, 200_000),
    (500_000, 500_000),
    (1_000_000, 1_000_000),
    (10_000, 30_000_000),
];

#[derive(Debug, PartialEq, Eq)]
pub struct Timing {
    /// The cycle of task class 1.
    pub cycle: u64,
    /// Every other time of the CPU must be a multiple of this.
    pub tick: u64,
}

impl Timing {
    pub fn new(cycle_time: f64) -> Result<Self> {
        let microseconds = cycle_time * 1e6;
        let whole = microseconds.round().max(1.0);
        ensure!(
            (microseconds - whole).abs() <= 1e-9 * whole,
            "`cycle_time` is {} us, but Automation Studio takes whole microseconds only\n  help: set it to \
             the cycle of your task class, such as \"{whole} us\"",
            (microseconds * 1e6).round() / 1e6
        );
        let cycle = whole as u64;
        let divides = |tick: &u64| cycle.is_multiple_of(*tick);
        let usual = USUAL_TICKS.rev().find(divides);
        let tick = usual.or_else(|| (*USUAL_TICKS.end()..cycle).find(divides));
        Ok(Self {
            cycle,
            tick: tick.unwrap_or(cycle),
        })
    }

    pub fn idle_time(&self) -> u64 {
        USUAL_TICKS.end().next_multiple_of(self.tick)
    }

    /// The number, cycle and tolerance of each class but the first, rounded up to fit the tick.
    pub fn other_classes(&self) -> Vec<(u32, u64, u64)> {
        let fit = |usual: u64| usual.next_multiple_of(self.cycle);
        (2..)
            .zip(OTHER_CLASSES)
            .map(|(number, (cycle, tolerance))| (number, fit(cycle), fit(tolerance)))
            .collect()
    }

    /// The cycle in seconds, as a literal.
    pub fn seconds(&self) -> String {
        let digits = (self.cycle as f64 / 1e6).to_string();
        if digits.contains('.') {
            digits
        } else {
            digits + ".0"
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_time_is_a_multiple_of_a_plausible_tick() {
        let cases = [
            (200, 200),
            (400, 400),
            (1600, 1600),
            (2400, 1200),
            (10_000, 2000),
            (4006, 2003),
        ];
        for (cycle, tick) in cases {
            let timing = Timing::new(cycle as f64 * 1e-6).unwrap();
            assert_eq!(timing, Timing { cycle, tick });
            assert_eq!(timing.idle_time() % tick, 0);
            for (_, cycle, tolerance) in timing.other_classes() {
                assert_eq!((cycle % tick, tolerance % tick), (0, 0));
            }
        }
    }

    #[test]
    fn a_fraction_of_a_microsecond_is_refused() {
        let message = Timing::new(1.0 / 3000.0).unwrap_err().to_string();
        assert!(
            message.contains("333.333333 us") && message.contains("\"333 us\""),
            "{message}"
        );
    }
}
