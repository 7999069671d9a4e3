//! From the files that tools export to times and values.

mod channel;
mod codesys;
mod dialect;
mod error;
mod exports;
mod layout;
mod rows;
mod table;
#[cfg(test)]
mod tests;

use std::fs::File;
use std::io::{BufReader, Read};
use std::path::Path;

pub use channel::{ReadOptions, Recording};
pub use error::Error;
pub use layout::TimeUnit;

use self::error::MOST_BYTES;
use self::layout::{Channel, Layout, Timing, choose};
use self::rows::Rows;
use crate::config::{Decoded, is_binary};

/// A quoted cell may span a few lines. A row with more than this has lost its closing quotation mark.
const MOST_LINE_ENDS_IN_A_ROW: usize = 8;

impl Recording {
    pub fn read(path: &Path, options: &ReadOptions) -> Result<Self, Error> {
        let file = File::open(path).map_err(Error::Io)?;
        let bytes = file.metadata().map_err(Error::Io)?.len();
        if bytes > MOST_BYTES {
            return Err(Error::TooLarge { bytes });
        }
        Self::parse(file, options)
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
        if let Some(separator) = codesys::separator(&lines) {
            let source = BufReader::new(head.as_bytes().chain(source));
            return codesys::read(source, separator, line_end, options);
        }
        let layout = detect_layout(&lines)?;
        let channel = choose(&layout.channels, options.column.as_deref())?;

        let header_length: usize = whole_lines[..layout.first_row]
            .iter()
            .map(|line| line.len())
            .sum();
        let body = head.as_bytes()[header_length..].chain(source);
        let reader = layout.dialect.reader(line_end as u8).from_reader(body);
        let mut rows = Rows::new(layout.dialect, channel.timing, options);
        read_table(reader, &layout, channel, &mut rows)?;
        rows.finish(channel, options)
    }
}

fn read_table(
    mut reader: csv::Reader<impl Read>,
    layout: &Layout,
    channel: &Channel,
    rows: &mut Rows,
) -> Result<(), Error> {
    let dialect = layout.dialect;
    let mut record = csv::StringRecord::new();
    let mut line = layout.first_row as u64;
    while reader
        .read_record(&mut record)
        .map_err(|error| Error::Io(error.into()))?
    {
        let bytes = record.as_slice().bytes();
        if bytes.filter(|byte| matches!(byte, b'\n' | b'\r')).count() > MOST_LINE_ENDS_IN_A_ROW {
            return Err(Error::OpenQuote { line: line + 1 });
        }
        // The reader passes over empty lines, and counts only those that end in a line feed.
        line = (line + 1).max(layout.first_row as u64 + reader.position().line() - 1);
        let cell = |index| dialect.cells_of(&record).nth(index).unwrap_or("");
        let first = cell(0);
        let is_header =
            layout.repeats_header && first.starts_with(|c: char| c.is_alphabetic() || c == '*');
        let is_blank = first.is_empty() && dialect.cells_of(&record).all(str::is_empty);
        if is_header || is_blank || first == "EOF" || first.starts_with("# ") {
            continue;
        }
        match (
            channel.timing,
            exports::duet_summary(record.as_slice().trim()),
        ) {
            (_, Some((rate, 0))) => rows.end_with_rate(rate),
            (_, Some((_, count))) => return Err(Error::Overflows { count }),
            (Timing::Column { index: 0, .. }, _) => rows.add(line, first, cell(channel.index))?,
            (Timing::Column { index, .. }, _) => {
                rows.add(line, cell(index), cell(channel.index))?
            }
            _ => rows.add(line, "", cell(channel.index))?,
        }
    }
    Ok(())
}

/// `lines` are the start of the file.
fn detect_layout(lines: &[&str]) -> Result<Layout, Error> {
    let vendors = [
        exports::automation_studio,
        exports::twincat,
        exports::labview,
        exports::rigol,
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
