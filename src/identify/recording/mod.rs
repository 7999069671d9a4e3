//! From the files that tools export to times and values.

mod dialect;
mod error;
mod exports;
mod layout;
mod table;
#[cfg(test)]
mod tests;

use std::fs::File;
use std::io::Read;
use std::path::Path;

pub use error::Error;
pub use layout::TimeUnit;

use self::layout::{Channel, Layout, Timing, split_unit};
use super::Signal;
use crate::config::{Decoded, is_binary};

const MOST_BYTES: u64 = 1_000_000_000;
/// Bounds memory where a pipe has no size, or rows are very short.
const MOST_ROWS: usize = 50_000_000;
/// Under five samples a second no frame's mode shows, so such a column is not in seconds.
const LONGEST_STEP: f64 = 0.21;
/// A quoted cell may span a few lines. A row with more than this has lost its closing quotation mark.
const MOST_LINE_ENDS_IN_A_ROW: usize = 8;
const DAY: f64 = 86_400.0;

/// What the user has settled. What is `None` is found from the file.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    pub column: Option<String>,
    pub sample_time: Option<f64>,
    pub time_unit: Option<TimeUnit>,
}

/// One channel of a file.
#[derive(Debug, Default)]
pub struct Recording {
    pub name: String,
    /// Empty where the file names none.
    pub unit: String,
    /// In seconds, never falling.
    pub times: Vec<f64>,
    pub values: Vec<f64>,
    /// The file names no unit of time, so it was taken as seconds.
    pub assumes_seconds: bool,
    /// What the user should know about how the file was read.
    pub notes: Vec<String>,
}

impl Recording {
    pub fn read(path: &Path, options: &ReadOptions) -> Result<Self, Error> {
        let file = File::open(path).map_err(Error::Io)?;
        let bytes = file.metadata().map_err(Error::Io)?.len();
        if bytes > MOST_BYTES {
            return Err(Error::TooLarge { bytes });
        }
        Self::parse(file, options)
    }

    pub fn signal(&self) -> Signal<'_> {
        Signal {
            times: &self.times,
            values: &self.values,
        }
    }

    /// The mean time between two samples.
    pub fn step(&self) -> f64 {
        match self.times[..] {
            [first, .., last] => (last - first) / (self.times.len() - 1) as f64,
            _ => 0.0,
        }
    }

    fn parse(source: impl Read, options: &ReadOptions) -> Result<Self, Error> {
        let mut source = Decoded::new(source);
        let head = source.next_piece().map_err(Error::Io)?;
        if is_binary(&head) {
            return Err(Error::NotText);
        }
        let line_end = if head.matches('\r').count() > 4 * head.matches('\n').count() {
            '\r'
        } else {
            '\n'
        };
        let whole_lines: Vec<&str> = head.split_inclusive(line_end).collect();
        let lines: Vec<&str> = whole_lines
            .iter()
            .map(|line| line.trim_end_matches(['\r', '\n']))
            .collect();
        let layout = detect_layout(&lines)?;
        let channel = layout.channel(options.column.as_deref())?;
        let timing = options.sample_time.map_or(channel.timing, Timing::Step);

        let header_length: usize = whole_lines[..layout.first_row]
            .iter()
            .map(|line| line.len())
            .sum();
        let body = head.as_bytes()[header_length..].chain(source);
        let reader = layout.dialect.reader(line_end as u8).from_reader(body);
        let mut recording = Self::named_after(channel);
        recording.read_rows(reader, &layout, channel.index, timing)?;
        match timing {
            Timing::Column { unit, .. } => recording.convert_times(options.time_unit.or(unit))?,
            Timing::Step(step) if options.sample_time.is_none() => recording.notes.push(format!(
                "the file has no times, so its header's step of {step} s is used; \
                 if that is rounded, give the exact one with --sample-time"
            )),
            _ => {}
        }
        Ok(recording)
    }

    fn named_after(channel: &Channel) -> Self {
        let (name, unit) = split_unit(&channel.heading);
        Self {
            name: if name.is_empty() {
                format!("column {}", channel.index + 1)
            } else {
                name.into()
            },
            unit: if channel.unit.is_empty() {
                unit
            } else {
                &channel.unit
            }
            .into(),
            ..Self::default()
        }
    }

    fn read_rows(
        &mut self,
        mut reader: csv::Reader<impl Read>,
        layout: &Layout,
        column: usize,
        timing: Timing,
    ) -> Result<(), Error> {
        let dialect = layout.dialect;
        let mut record = csv::StringRecord::new();
        let mut gaps = Gaps::default();
        let mut rows = 0;
        let mut line = layout.first_row as u64;
        while reader
            .read_record(&mut record)
            .map_err(|error| Error::Io(error.into()))?
        {
            if record.as_slice().matches(['\n', '\r']).count() > MOST_LINE_ENDS_IN_A_ROW {
                return Err(Error::OpenQuote { line: line + 1 });
            }
            // The reader passes over empty lines, and counts only those that end in a line feed.
            line = (line + 1).max(layout.first_row as u64 + reader.position().line() - 1);
            let cell = |index| dialect.cells_of(&record).nth(index).unwrap_or("");
            let is_header = layout.repeats_header
                && cell(0).starts_with(|c: char| c.is_alphabetic() || c == '*');
            let is_blank = dialect.cells_of(&record).all(str::is_empty);
            if is_header || is_blank || cell(0) == "EOF" || cell(0).starts_with("# ") {
                continue;
            }
            let (time_cell, time) = match timing {
                Timing::Column { index, .. } => {
                    let clock = || {
                        dialect
                            .clock(cell(index))
                            .map(|time| self.past_midnight(time))
                    };
                    (cell(index), dialect.number(cell(index)).or_else(clock))
                }
                Timing::Step(step) => ("", Some(rows as f64 * step)),
                Timing::Unknown => return Err(Error::NoTime),
            };
            rows += 1;
            if rows > MOST_ROWS {
                return Err(Error::TooManyRows);
            }
            match (time, dialect.number(cell(column))) {
                (Some(time), Some(value)) if self.is_in_order(time) => {
                    self.times.push(time);
                    self.values.push(value);
                }
                (Some(_), Some(_)) => {
                    return Err(Error::TimeOutOfOrder {
                        line,
                        time: time_cell.into(),
                    });
                }
                // A channel that is slower than the others ends early.
                (None, _) if time_cell.is_empty() && cell(column).is_empty() => {}
                (None, _) => gaps.add(line, time_cell),
                (Some(_), None) => gaps.add(line, cell(column)),
            }
        }
        self.notes.extend(gaps.verdict(self.times.len())?);
        Ok(())
    }

    fn past_midnight(&self, time_of_day: f64) -> f64 {
        let days = self
            .times
            .last()
            .map_or(0.0, |last| ((last - time_of_day) / DAY).round());
        time_of_day + days * DAY
    }

    /// Whether `time` goes on in the direction so far, which may be newest first.
    fn is_in_order(&self, time: f64) -> bool {
        match self.times[..] {
            [first, .., last] => (last - first) * (time - last) >= 0.0,
            _ => true,
        }
    }

    fn convert_times(&mut self, unit: Option<TimeUnit>) -> Result<(), Error> {
        if self.step() < 0.0 {
            self.times.reverse();
            self.values.reverse();
        }
        let count = self
            .times
            .windows(2)
            .filter(|pair| pair[0] == pair[1])
            .count();
        if 20 * count > self.times.len() {
            return Err(Error::CoarseTime { count });
        }
        match unit {
            Some(unit) => self
                .times
                .iter_mut()
                .for_each(|time| *time /= unit.per_second()),
            None if self.step() > LONGEST_STEP => {
                return Err(Error::UnknownTimeUnit {
                    step: (self.step() * 1e3).round() / 1e3,
                });
            }
            None => self.assumes_seconds = true,
        }
        Ok(())
    }
}

/// `lines` are the start of the file.
fn detect_layout(lines: &[&str]) -> Result<Layout, Error> {
    let vendors = [
        exports::automation_studio,
        exports::twincat,
        exports::labview,
    ];
    let layout = vendors
        .iter()
        .find_map(|vendor| vendor(lines))
        .map_or_else(|| table::layout(lines), Ok)?;
    if layout.channels.is_empty() {
        let row = lines.get(layout.first_row).ok_or(Error::NoTable)?;
        return Err(Error::NoSignal {
            line: layout.first_row + 1,
            row: row.chars().take(80).collect(),
        });
    }
    Ok(layout)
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
