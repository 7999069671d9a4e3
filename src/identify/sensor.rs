//! Undoes what a sensor and its logger do to a signal: they hold, spike, clip and count.

use super::finding::extremes;
use super::samples::{quantile, regression};
use super::signal::Signal;

/// A spike bends the signal this many times as sharply as any sample nearby. Noise stays below 4.
const SPIKE: f64 = 6.0;
/// How many samples on each side are nearby.
const NEARBY: usize = 8;

/// The samples of a recording that say something about the frame.
pub struct Measured {
    times: Vec<f64>,
    values: Vec<f64>,
    quantum: f64,
    /// The time and value of each clipped sample.
    at_rails: Vec<(f64, f64)>,
    /// For how many rows each value was repeated, if the logger is faster than the sensor.
    pub held_rows: Option<f64>,
    /// How many samples were left out because they lie at an end of the sensor's range.
    pub clipped: usize,
    /// How many were left out because they lie far from the samples on both sides.
    pub spikes: usize,
}

impl Measured {
    pub fn new(times: Vec<f64>, values: Vec<f64>) -> Self {
        let steps = values.windows(2).map(|pair| (pair[1] - pair[0]).abs());
        let quantum = steps.filter(|&step| step > 0.0).reduce(f64::min);
        let mut measured = Self {
            quantum: quantum.unwrap_or(0.0),
            held_rows: held_rows(&values),
            at_rails: Vec::new(),
            clipped: 0,
            spikes: 0,
            times,
            values,
        };
        if let Some(rows) = measured.held_rows {
            measured.keep_updates(rows);
        }
        measured.spikes = measured.drop_where(Self::is_in_a_spike);
        let ends = extremes(measured.values.iter().copied());
        let rails = ends.map(|end| measured.is_rail(end).then_some(end));
        let samples = (measured.times.iter().copied()).zip(measured.values.iter().copied());
        measured.at_rails = Vec::from_iter(samples.filter(|it| rails.contains(&Some(it.1))));
        measured.clipped =
            measured.drop_where(|all, index| rails.contains(&Some(all.values[index])));
        measured
    }

    pub fn signal(&self) -> Signal<'_> {
        Signal {
            times: &self.times,
            values: &self.values,
            quantum: self.quantum,
            clipped: &self.at_rails,
        }
    }

    /// Keeps one sample for each time that the sensor gave a value.
    fn keep_updates(&mut self, held_rows: f64) {
        let row_time = self.signal().duration() / self.times.len() as f64;
        let (mut start, mut kept) = (0, 0);
        while start < self.values.len() {
            let value = self.values[start];
            let rest = self.values[start..].iter();
            let length = rest.take_while(|&&next| next == value).count();
            let updates = ((length as f64 / held_rows.ceil()).round() as usize).max(1);
            for update in 0..updates {
                self.times[kept] = self.times[start + update * length / updates];
                self.values[kept] = value;
                kept += 1;
            }
            start += length;
        }
        self.truncate(kept);
        // The logger sees each value up to a row late.
        even_out(&mut self.times[1..], row_time);
    }

    /// Returns how many samples are dropped.
    fn drop_where(&mut self, is_faulty: impl Fn(&Self, usize) -> bool) -> usize {
        let count = self.values.len();
        let faulty = Vec::from_iter((0..count).map(|index| is_faulty(self, index)));
        for list in [&mut self.times, &mut self.values] {
            let mut faulty = faulty.iter();
            list.retain(|_| faulty.next() == Some(&false));
        }
        count - self.values.len()
    }

    /// Of one sample, or of two.
    fn is_in_a_spike(&self, index: usize) -> bool {
        let runs = [
            (index, index),
            (index, index + 1),
            (index.saturating_sub(1), index),
        ];
        runs.into_iter()
            .any(|(first, last)| self.is_spike(first, last))
    }

    fn is_spike(&self, first: usize, last: usize) -> bool {
        let values = &self.values;
        if first < 2 || last + 2 >= values.len() {
            return false;
        }
        let bend = |at: usize| values[at] - values[at - 1].midpoint(values[at + 1]);
        let own: f64 = (first..=last).map(bend).sum();
        let (limit, neighbours) = (own.abs() / SPIKE, [first - 1, last + 1]);
        let nearby = first.saturating_sub(NEARBY).max(1)..(last + NEARBY + 1).min(values.len() - 1);
        // A spike bends both neighbours back by half as much. A corner or a step does not.
        limit > self.quantum
            && neighbours.iter().all(|&at| bend(at) / own < -0.25)
            && nearby
                .filter(|at| !(neighbours[0]..=neighbours[1]).contains(at))
                .all(|at| bend(at).abs() < limit)
    }

    /// Whether the signal stays at `level` for longer than a round peak can within one count.
    fn is_rail(&self, level: f64) -> bool {
        let values = &self.values;
        let (mut start, mut cut_samples) = (0, 0);
        for length in run_lengths(values) {
            let end = start + length;
            if values[start] == level && start > 0 && end < values.len() {
                let is_far = |value: &f64| (value - level).abs() > 12.0 * self.quantum;
                if values[end..].iter().take(length).any(is_far) {
                    cut_samples += length;
                }
            }
            start = end;
        }
        let [low, high] = extremes(values.iter().copied());
        let is_near =
            |value: &&f64| **value != level && (*value - level).abs() < 0.01 * (high - low);
        cut_samples >= 3 && cut_samples > values.iter().filter(is_near).count()
    }

    fn truncate(&mut self, length: usize) {
        self.times.truncate(length);
        self.values.truncate(length);
    }
}

fn run_lengths(values: &[f64]) -> impl Iterator<Item = usize> {
    values.chunk_by(|a, b| a == b).map(<[f64]>::len)
}

/// Counting repeats values too, but for irregular numbers of rows.
fn held_rows(values: &[f64]) -> Option<f64> {
    let lengths: Vec<usize> = run_lengths(values).skip(1).take(100_000).collect();
    let share = |test: &dyn Fn(usize) -> bool| {
        lengths.iter().filter(|&&length| test(length)).count() as f64 / lengths.len() as f64
    };
    let shortest = quantile(lengths.iter().map(|&length| length as f64), 0.05) as usize;
    if lengths.len() < 20 {
        return None;
    }
    if shortest > 1 && share(&|length| length % shortest == 0) > 0.95 {
        return Some(shortest as f64);
    }
    // The two clocks are not in step, so that two lengths take turns.
    let [short, long] = [shortest, shortest + 1].map(|usual| share(&|length| length == usual));
    let other = 1.0 - short - long;
    let is_regular = if shortest > 1 {
        other < 0.1
    } else {
        long > 0.1 && other < 0.2 * long * long
    };
    is_regular.then(|| shortest as f64 + long / (short + long))
}

/// Puts `times` at even steps, if that moves none by more than `tolerance`.
pub fn even_out(times: &mut [f64], tolerance: f64) -> bool {
    let first = times.first().copied().unwrap_or(0.0);
    let points = times.iter().enumerate();
    let points = points.map(|(index, time)| (index as f64, time - first));
    let (offset, step) = regression(points.clone());
    let is_even = { points }.all(|(index, time)| (offset + step * index - time).abs() <= tolerance);
    if is_even {
        for (index, time) in times.iter_mut().enumerate() {
            *time = first + offset + step * index as f64;
        }
    }
    is_even
}
