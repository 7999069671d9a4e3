//! Gathers the rows of one channel, and puts their times in seconds.

use super::channel::{ReadOptions, Recording};
use super::dialect::Dialect;
use super::error::{Error, MOST_ROWS};
use super::layout::{Channel, TimeUnit, Timing, split_unit};
use crate::config::rounded;
use crate::identify::sensor::even_out;

/// Under five samples a second no frame's mode shows, so such a column is not in seconds.
const LONGEST_STEP: f64 = 0.21;
const DAY: f64 = 86_400.0;

pub struct Rows {
    dialect: Dialect,
    timing: Timing,
    count: usize,
    gaps: Gaps,
    recording: Recording,
}

impl Rows {
    pub fn new(dialect: Dialect, timing: Timing, options: &ReadOptions) -> Self {
        Self {
            dialect,
            timing: options.sample_time.map_or(timing, Timing::steps),
            count: 0,
            gaps: Gaps::default(),
            recording: Recording::default(),
        }
    }

    pub fn add(&mut self, line: u64, time_cell: &str, value_cell: &str) -> Result<(), Error> {
        let (time_cell, time) = match self.timing {
            Timing::Column { .. } => {
                let clock = || Some(self.past_midnight(self.dialect.clock(time_cell)?));
                (time_cell, self.dialect.number(time_cell).or_else(clock))
            }
            Timing::Steps { start, step } => ("", Some(start + self.count as f64 * step)),
            Timing::Unknown => ("", Some(self.count as f64)),
        };
        self.count += 1;
        if self.count > MOST_ROWS {
            return Err(Error::TooManyRows);
        }
        match (time, self.dialect.number(value_cell)) {
            (Some(time), Some(value)) if self.is_in_order(time) => {
                self.recording.times.push(time);
                self.recording.values.push(value);
            }
            (Some(_), Some(_)) => {
                let time = time_cell.into();
                return Err(Error::TimeOutOfOrder { line, time });
            }
            // A channel that is slower than the others ends early.
            (None, _) if time_cell.is_empty() && value_cell.is_empty() => {}
            (None, _) => self.gaps.add(line, time_cell),
            (Some(_), None) => self.gaps.add(line, value_cell),
        }
        Ok(())
    }

    /// Takes the rate that a file gives below its rows, unless the user has given another.
    pub fn end_with_rate(&mut self, rate: f64) {
        if self.timing == Timing::Unknown {
            let times = self.recording.times.iter_mut();
            times.for_each(|time| *time /= rate);
            self.timing = Timing::steps(1.0 / rate);
        }
    }

    pub fn finish(self, channel: &Channel, options: &ReadOptions) -> Result<Recording, Error> {
        let mut recording = self.recording;
        let (name, unit) = split_unit(&channel.heading);
        recording.name = match name {
            "" => format!("column {}", channel.index + 1),
            name => name.into(),
        };
        recording.unit = if channel.unit.is_empty() {
            unit
        } else {
            &channel.unit
        }
        .into();
        recording
            .notes
            .extend(self.gaps.verdict(recording.times.len())?);
        match self.timing {
            Timing::Column { unit, .. } => {
                convert_times(&mut recording, options.time_unit.or(unit))?
            }
            Timing::Steps { step, .. } if options.sample_time.is_none() => {
                recording.stated_step = Some(step);
            }
            Timing::Steps { .. } => {}
            Timing::Unknown => return Err(Error::NoTime),
        }
        Ok(recording)
    }

    fn past_midnight(&self, time_of_day: f64) -> f64 {
        let last = self.recording.times.last();
        time_of_day + DAY * last.map_or(0.0, |last| ((last - time_of_day) / DAY).round())
    }

    /// Whether `time` goes on in the direction so far, which may be newest first.
    fn is_in_order(&self, time: f64) -> bool {
        match self.recording.times[..] {
            [first, .., last] => (last - first) * (time - last) >= 0.0,
            _ => true,
        }
    }
}

fn convert_times(recording: &mut Recording, unit: Option<TimeUnit>) -> Result<(), Error> {
    if recording.step() < 0.0 {
        recording.times.reverse();
        recording.values.reverse();
    }
    let pairs = recording.times.windows(2);
    let count = pairs.filter(|pair| pair[0] == pair[1]).count();
    if 20 * count > recording.times.len() {
        if !undo_rounding(&mut recording.times) {
            return Err(Error::CoarseTime { count });
        }
        recording.notes.push(format!(
            "{count} rows repeat the time of the row before, so the rows are taken as evenly spaced"
        ));
    }
    match unit {
        Some(unit) => {
            let times = recording.times.iter_mut();
            times.for_each(|time| *time /= unit.per_second());
        }
        None if recording.step() > LONGEST_STEP => {
            let step = rounded(recording.step(), 4);
            return Err(Error::UnknownTimeUnit { step });
        }
        None => recording.assumes_seconds = true,
    }
    Ok(())
}

/// Restores even steps that were written with too few digits. False if the times cannot have come
/// from even steps, or are too few to give the step.
fn undo_rounding(times: &mut [f64]) -> bool {
    const FEWEST_JUMPS: usize = 10;
    let steps = times.windows(2).map(|pair| pair[1] - pair[0]);
    let mut jumps: Vec<f64> = steps.filter(|&step| step > 0.0).collect();
    jumps.sort_by(|a, b| b.total_cmp(a));
    // The very largest may be pauses in the recording, which must not pass for rounding.
    jumps.len() >= FEWEST_JUMPS && even_out(times, jumps[2])
}

/// The rows that were left out for want of a number.
#[derive(Default)]
struct Gaps {
    count: usize,
    first: Option<(u64, String)>,
    /// Cells that have digits but are no number, such as `(1.5)`.
    misspelt: usize,
    first_misspelt: Option<(u64, String)>,
}

impl Gaps {
    fn add(&mut self, line: u64, cell: &str) {
        let place = || (line, cell.chars().take(40).collect());
        self.count += 1;
        self.first.get_or_insert_with(place);
        if cell.contains(char::is_numeric) {
            self.misspelt += 1;
            self.first_misspelt.get_or_insert_with(place);
        }
    }

    /// Missing samples do no harm, but dropping a whole kind of number would bias the fit.
    fn verdict(self, rows_read: usize) -> Result<Option<String>, Error> {
        let Self {
            count, misspelt, ..
        } = self;
        match (self.first, self.first_misspelt) {
            (_, Some((line, cell))) if misspelt > 3 + rows_read / 100 => Err(Error::NotNumbers {
                count: misspelt,
                line,
                cell,
            }),
            (Some((line, cell)), _) if rows_read == 0 => {
                Err(Error::NotNumbers { count, line, cell })
            }
            (Some((line, cell)), _) if count == 1 => Ok(Some(format!(
                "left out line {line}, where {cell:?} is not a number"
            ))),
            (Some((line, cell)), _) => Ok(Some(format!(
                "left out {count} rows that lack a number; the first is line {line}, with {cell:?}"
            ))),
            (None, _) => Ok(None),
        }
    }
}
