//! Why a recording cannot be read.

pub const MOST_BYTES: u64 = 1_000_000_000;
/// Bounds memory where a pipe has no size, or rows are very short.
pub const MOST_ROWS: usize = 50_000_000;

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
        "no column holds a rising time\n  help: give the time between two rows, or their rate, such as --sample-time 400us or --sample-time 2500Hz"
    )]
    NoTime,
    #[error(
        "the time column names no unit, and its step of {step} is unlikely to be seconds\n  help: give --time-unit ms, us, ns, s or min, or --sample-time if the column only numbers the rows"
    )]
    UnknownTimeUnit { step: f64 },
    #[error(
        "line {line}: the time {time} is out of order\n  help: keep one run of one signal in the file, sorted by time"
    )]
    TimeOutOfOrder { line: u64, time: String },
    #[error(
        "{count} rows have the same time as the row before, and the times do not give one even step\n  help: export the time with more digits or, if the rows are evenly spaced, give their step with --sample-time"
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
    #[error(
        "this is a spectrum, with the frequency in its column {heading:?}, and not a recording over time\n  help: export the samples themselves; for Klipper, use OUTPUT=raw_data"
    )]
    Spectrum { heading: String },
    #[error(
        "the board lost samples {count} times, so the rows are not evenly spaced\n  help: record again at a lower rate"
    )]
    Overflows { count: u64 },
    #[error("line {line}: a quotation mark is not closed\n  help: remove it")]
    OpenQuote { line: u64 },
}
