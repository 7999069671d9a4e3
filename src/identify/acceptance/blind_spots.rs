//! Refuses a recording whose sensor or logger did not show what followed the last move.

use super::Unmeasurable;
use super::window_fit::FEWEST_SAMPLES;
use crate::identify::finding::extremes;
use crate::identify::samples::quantile;
use crate::identify::signal::Signal;

/// Clipped ringing looks like a move, and only its tail is measured. That tail still swings this
/// share of the way to the rail, which is what one period leaves at a damping ratio of 0.2.
const NEAR_THE_RAIL: f64 = 0.25;
/// In counts. Rounding alone bends a smooth signal by up to two.
const SMALLEST_BEND: f64 = 2.5;
/// Noise turns the bend round at three samples in four, and a smooth signal at next to none.
const NOISY_SHARE: f64 = 0.25;
/// A position comes to rest at its extreme gently. A jump by this share of the range is a fault.
const JUMP_TO_THE_RAIL: f64 = 0.25;

/// A recording, and the stretch of it that is measured.
pub struct Tested<'a> {
    pub recording: Signal<'a>,
    /// A fault can pass for the end of the move, so the look starts here, a little before `from`.
    pub lead_in: f64,
    pub from: f64,
    pub to: f64,
    /// The length of a window.
    pub window: f64,
}

impl Tested<'_> {
    /// `period` is that of the fastest mode. A longer gap can hide its largest swing.
    pub fn check(&self, period: f64) -> Result<(), Unmeasurable> {
        let faults = self.clipping().or_else(|| self.freeze());
        faults.or_else(|| self.gap(period)).map_or(Ok(()), Err)
    }

    fn between(&self, from: f64, to: f64) -> Signal<'_> {
        let [start, end] = [from, to].map(|time| self.recording.index_at(time));
        self.recording.within(start..end.max(start))
    }

    fn clipped_between(&self, from: f64, to: f64) -> &[(f64, f64)] {
        let clipped = self.recording.clipped;
        let [start, end] = [from, to].map(|time| clipped.partition_point(|it| it.0 < time));
        &clipped[start..end.max(start)]
    }

    /// A move may clip, as long as its ringing stays well within the range.
    fn clipping(&self) -> Option<Unmeasurable> {
        let &(time, rail) = self.clipped_between(self.lead_in, self.to).last()?;
        let values = self.between(self.from, self.from + self.window).values;
        let rest = quantile(values.iter().copied(), 0.5);
        let is_near = |value: &f64| (value - rest).abs() > NEAR_THE_RAIL * (rail - rest).abs();
        (time >= self.from || values.iter().any(is_near)).then_some(Unmeasurable::Clipped { time })
    }

    /// A simulation or a coarse sensor is constant at rest too, but then it has no noise before.
    fn freeze(&self) -> Option<Unmeasurable> {
        let Signal { times, values, .. } = self.recording;
        let [low, high] = extremes(values.iter().copied());
        let starts_noisy = is_noisy(self.between(times[0], times[0] + self.window));
        let mut start = self.recording.index_at(self.lead_in);
        let tested = self.between(self.lead_in, self.to);
        for run in tested.values.chunk_by(|a, b| a == b) {
            let jump = (run[0] - values[start.saturating_sub(1)]).abs();
            let is_at_a_rail =
                [low, high].contains(&run[0]) && jump > JUMP_TO_THE_RAIL * (high - low);
            if run.len() >= FEWEST_SAMPLES && (starts_noisy || is_at_a_rail) {
                return Some(Unmeasurable::Frozen { time: times[start] });
            }
            start += run.len();
        }
        None
    }

    pub fn gap(&self, period: f64) -> Option<Unmeasurable> {
        let start = self.recording.index_at(self.lead_in).saturating_sub(1);
        let pairs = self.recording.times[start..].windows(2);
        let mut steps = pairs.map(|pair| (pair[0], pair[1].min(self.to)));
        let (from, to) = steps
            .find(|&(from, to)| to - from > period && self.clipped_between(from, to).is_empty())?;
        Some(Unmeasurable::Gap { from, to })
    }
}

fn is_noisy(signal: Signal) -> bool {
    let bend = |three: &[f64]| three[0] - 2.0 * three[1] + three[2];
    let turns_round = |four: &&[f64]| {
        let [first, second] = [bend(four), bend(&four[1..])];
        first * second < 0.0 && first.abs().min(second.abs()) > SMALLEST_BEND * signal.quantum
    };
    signal.values.windows(4).filter(turns_round).count() as f64 > NOISY_SHARE * signal.len() as f64
}
