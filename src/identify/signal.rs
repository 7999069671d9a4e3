//! A recorded signal, and the part of it that the user has chosen.

use std::ops::Range;

pub const FEWEST_SAMPLES: usize = 16;

/// Values at times in seconds that never fall.
#[derive(Clone, Copy)]
pub struct Signal<'a> {
    pub(super) times: &'a [f64],
    pub(super) values: &'a [f64],
    /// The smallest step of the values: one count, if they are counted.
    pub(super) quantum: f64,
    /// The time and value of each sample that is missing because it left the sensor's range.
    pub(super) clipped: &'a [(f64, f64)],
}

impl Signal<'_> {
    pub(super) fn len(&self) -> usize {
        self.times.len()
    }

    pub(super) fn duration(&self) -> f64 {
        self.times[self.len() - 1] - self.times[0]
    }

    /// Of the first sample that is not before `time`.
    pub(super) fn index_at(&self, time: f64) -> usize {
        self.times.partition_point(|&other| other < time)
    }

    pub(super) fn within(self, window: Range<usize>) -> Self {
        Self {
            times: &self.times[window.clone()],
            values: &self.values[window],
            ..self
        }
    }

    /// The starts of windows of `duration`, about `spacing` apart, from the first to the last that
    /// fits. None lies in a gap of the recording.
    pub(super) fn window_starts(&self, duration: f64, spacing: f64) -> Vec<f64> {
        let latest = (self.times[self.len() - 1] - duration).max(self.times[0]);
        let mut starts: Vec<f64> = Vec::new();
        for &time in &self.times[..self.index_at(latest)] {
            if starts.last().is_none_or(|last| time >= last + spacing) {
                starts.push(time);
            }
        }
        starts.push(latest);
        starts
    }
}

/// What the user has settled. What is `None` is found from the data.
#[derive(Clone, Copy, Debug, Default)]
pub struct Request {
    pub modes: Option<usize>,
    pub from: Option<f64>,
    pub to: Option<f64>,
}

impl Request {
    /// The samples from `from` to `to`.
    pub(super) fn window_in(self, signal: Signal) -> Range<usize> {
        let up_to = |to| signal.times.partition_point(|&time| time <= to);
        let start = self.from.map_or(0, |from| signal.index_at(from));
        start..self.to.map_or(signal.len(), up_to).max(start)
    }
}
