//! Why a recording cannot be read.

use super::{MOST_BYTES, MOST_ROWS};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(
        "cannot read the recording: {0}\n  help: check the path, and that no other program locks the file"
    )]
    Io(std::io::Error),
    #[error(
        "the file has {} MB, and the most is {} MB\n  help: export only the stretch with the ring-down",
        .bytes.div_ceil(1_000_000),
        MOST_BYTES / 1_000_000
    )]
    TooLarge { bytes: u64 },
    #[error(
        "the file has more than {MOST_ROWS} rows\n  help: export only the stretch with the ring-down"
    )]
    TooManyRows,
    #[error(
        "this is not a text file\n  help: export a workbook or a tool's own format as CSV, and unpack an archive"
    )]
    NotText,
    #[error(
        "the file has no rows of numbers\n  help: save a table with one sample on each line and only a number in each cell"
    )]
    NoTable,
    #[error(
        "line {line} has more cells than the header, so commas seem to mark both columns and decimals\n  help: export it with semicolons or tabs between the columns"
    )]
    SplitNumbers { line: usize },
    #[error(
        "no column but the time holds plain numbers; line {line} is {row:?}\n  help: export the signal too, with only a number in each cell"
    )]
    NoSignal { line: usize, row: String },
    #[error(
        "the signal could be in any of the columns {choices}\n  help: choose one with --column, by its name or number"
    )]
    SeveralColumns { choices: String },
    #[error(
        "there is no signal column {wanted:?}\n  help: give --column the name or number of one of {choices}"
    )]
    NoSuchColumn { wanted: String, choices: String },
    #[error(
        "no column holds a rising time\n  help: give the time between two rows, such as --sample-time 400us"
    )]
    NoTime,
    #[error(
        "the time column names no unit, and its step of {step} is unlikely to be seconds\n  help: give --time-unit s, ms, us or ns, or the step with --sample-time"
    )]
    UnknownTimeUnit { step: f64 },
    #[error(
        "line {line}: the time {time} is out of order\n  help: keep one run in the file, sorted by time, or ignore the column with --sample-time"
    )]
    TimeOutOfOrder { line: u64, time: String },
    #[error(
        "{count} rows have the same time as the row before, so the column has too few digits\n  help: give the true step with --sample-time"
    )]
    CoarseTime { count: usize },
    #[error(
        "{count} rows lack a number; the first is line {line}, with {cell:?}\n  help: leave only a plain number, such as -1.5, in each cell"
    )]
    NotNumbers {
        count: usize,
        line: u64,
        cell: String,
    },
    #[error("line {line}: a quotation mark is not closed\n  help: remove it")]
    OpenQuote { line: u64 },
}
