//! Judges one move of a line from rest to rest: each axis by its track, and all by the line.

use anyhow::{Context, Result, ensure};

use crate::config::{Axis, Line};
use crate::generate::blocks::motion::{period, way};
use crate::verify::Outputs;
use crate::verify::bound::at_most;
use crate::verify::track::{Lead, Track};

/// How far rounding may carry a setpoint off the line, as a share of the positions.
const ROUNDING: f64 = 2e-15;

/// The way of one axis.
struct Part<'a> {
    axis: &'a Axis,
    start: f64,
    target: f64,
    way: f64,
    /// The end of the way, as the track counts positions.
    end: f64,
    may_ring: bool,
}

pub struct Leg<'a> {
    parts: Vec<Part<'a>>,
    /// The part whose position tells most exactly how far the move has come.
    leader: usize,
    /// The farthest from the line so far, as a share of an axis's stroke.
    pub off_line: f64,
}

impl Part<'_> {
    /// What rounding may add to a position.
    fn noise(&self) -> f64 {
        ROUNDING * (self.start.abs() + self.way.abs() + period(self.axis).unwrap_or(0.0))
    }

    /// From the start up to `position`.
    fn covered(&self, position: f64) -> Result<f64> {
        if let Some(period) = period(self.axis) {
            let middle = self.start + self.way / 2.0;
            return Ok(position + period * ((middle - position) / period).round() - self.start);
        }
        let ends = self.start.min(self.target)..=self.start.max(self.target);
        ensure!(ends.contains(&position), "it leaves its way");
        Ok(position - self.start)
    }
}

impl Lead for Part<'_> {
    fn start(&mut self, _: &Axis, _: [&Outputs; 2]) -> Option<f64> {
        Some(self.end)
    }

    fn targets(&self) -> impl Iterator<Item = f64> {
        std::iter::empty()
    }

    fn is_stopped(&self) -> bool {
        self.may_ring
    }

    fn is_halted(&self) -> bool {
        false
    }
}

impl<'a> Leg<'a> {
    /// From the outputs `now`. After a `Stop` the frame `may_ring`.
    pub fn new(line: &'a Line, now: &[Outputs], target: &[f64], may_ring: bool) -> Self {
        let part = |(axis, (now, &target)): (&'a Axis, (&Outputs, &f64))| {
            let start = now.setpoint.position;
            let way = way(axis, start, target);
            Part {
                axis,
                start,
                target,
                way,
                end: now.unwrapped + way,
                may_ring,
            }
        };
        let parts: Vec<_> = line.axes().zip(now.iter().zip(target)).map(part).collect();
        let clarity = |part: &Part| part.way.abs() / part.noise().max(f64::MIN_POSITIVE);
        let leader =
            (0..parts.len()).max_by(|&a, &b| clarity(&parts[a]).total_cmp(&clarity(&parts[b])));
        Self {
            leader: leader.unwrap_or(0),
            parts,
            off_line: 0.0,
        }
    }

    pub fn push(&mut self, tracks: &mut [Track], now: &[Outputs]) -> Result<()> {
        let leader = &self.parts[self.leader];
        let (progress, blur) = match leader.way {
            0.0 => (0.0, 0.0),
            way => (
                leader.covered(now[self.leader].setpoint.position)? / way,
                leader.noise() / way.abs(),
            ),
        };
        for (index, (part, track)) in self.parts.iter_mut().zip(tracks).enumerate() {
            let mut judge = || {
                track.push(now[index], 1.0, part)?;
                let off = (part.covered(now[index].setpoint.position)? - progress * part.way).abs();
                at_most(
                    "its distance from the line",
                    off,
                    part.noise() + blur * part.way.abs(),
                )?;
                anyhow::Ok(off / part.axis.plc.unit.express(part.axis.stroke))
            };
            let off = judge()
                .with_context(|| format!("axis {} at the outputs {}", index + 1, now[index]))?;
            self.off_line = self.off_line.max(off);
        }
        Ok(())
    }
}
