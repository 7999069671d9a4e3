//! The layout of a plain table, found from its content.

use super::dialect::Dialect;
use super::error::Error;
use super::layout::{
    Channel, Layout, TimeUnit, Timing, bracketed_time_unit, split_unit, time_unit_in, words,
};

/// How many lines of data decide the dialect, and what each column is.
const SAMPLED_ROWS: usize = 200;
const TIME_WORDS: [&str; 9] = [
    "time",
    "timestamp",
    "elapsed",
    "zeit",
    "zeitstempel",
    "temps",
    "tiempo",
    "tempo",
    "tijd",
];
const FREQUENCY_WORDS: [&str; 7] = [
    "f",
    "freq",
    "frequency",
    "frequenz",
    "fréquence",
    "hz",
    "khz",
];
const COUNTER_WORDS: [&str; 13] = [
    "index", "idx", "sample", "samples", "cycle", "row", "count", "counter", "n", "no", "nr", "i",
    "sequence",
];
/// What rises evenly while an axis moves or a logger runs, but is no time.
const SIGNAL_WORDS: [&str; 16] = [
    "position",
    "pos",
    "distance",
    "angle",
    "encoder",
    "counts",
    "velocity",
    "speed",
    "acc",
    "accel",
    "acceleration",
    "temperature",
    "temp",
    "weg",
    "lage",
    "winkel",
];

struct Column {
    index: usize,
    heading: String,
    unit: String,
    numbers: Vec<f64>,
    is_clock: bool,
    /// It rises evenly, from the first row on.
    is_even: bool,
}

pub fn layout(lines: &[&str]) -> Result<Layout, Error> {
    // Titles are at the top, so the last lines with digits are data.
    let has_digits = |line: &&str| line.contains(|c: char| c.is_ascii_digit());
    let mut rows: Vec<&str> = lines.iter().copied().filter(has_digits).collect();
    rows.drain(..(rows.len() / 2).max(rows.len().saturating_sub(SAMPLED_ROWS)));
    let dialect = Dialect::guess(&rows, lines.first().unwrap_or(&""));
    let rows: Vec<_> = rows.iter().map(|row| dialect.cells(row)).collect();

    let width = rows.iter().map(Vec::len).max().unwrap_or(0);
    let columns = (0..width).map(|index| Column::sample(index, &rows, dialect));
    let mut columns: Vec<_> = columns
        .filter(|column| 10 * column.numbers.len() > rows.len())
        .collect();
    let is_data = |line: &&str| {
        let cells = dialect.cells(line);
        let cell = |column: &Column| cells.get(column.index).map_or("", String::as_str);
        let is_number = |column: &Column| value(dialect, cell(column)).is_some();
        // A setting above the table may hold a number, but not in every column.
        let is_gap = |column: &Column| column.index > 0 && cell(column).is_empty();
        let numbers = columns.iter().filter(|column| is_number(column)).count();
        numbers >= columns.len().clamp(1, 2)
            && columns
                .iter()
                .all(|column| is_number(column) || is_gap(column))
    };

    let mut first_row = lines.iter().position(is_data).ok_or(Error::NoTable)?;
    // A row with a faulty cell, just below the header, must not pass for the header.
    let is_faulty_data = |line: &str| {
        let cells = dialect.cells(line);
        let is_number = |column: &Column| value(dialect, &cells[column.index]).is_some();
        cells.len() == width && columns.iter().any(is_number)
    };
    while first_row > 1 && is_faulty_data(lines[first_row - 1]) {
        first_row -= 1;
    }

    let (headings, units) = header(&lines[..first_row], dialect, &columns);
    let is_whole = |column: &Column| column.numbers.iter().all(|number| number.fract() == 0.0);
    let is_too_wide = (2..columns.len()).contains(&headings.len());
    if dialect.separator == b',' && is_too_wide && columns.iter().all(is_whole) {
        return Err(Error::SplitNumbers {
            line: first_row + 1,
        });
    }
    for column in &mut columns {
        column.heading = headings.get(column.index).cloned().unwrap_or_default();
        let unit = units
            .get(column.index)
            .map_or("", |unit| unit.trim_matches(['[', ']', '(', ')']));
        column.unit = if unit == "-" { "" } else { unit }.to_owned();
    }
    let has_time = columns.iter().any(Column::is_named_time);
    if let Some(axis) = columns
        .iter()
        .find(|column| column.is_frequency_axis() && !has_time)
    {
        let heading = axis.heading.clone();
        return Err(Error::Spectrum { heading });
    }
    // The whole start of the file, since a signal too may rise evenly for a while.
    let data = &lines[first_row..];
    let spread = data.iter().step_by(data.len().div_ceil(SAMPLED_ROWS));
    let spread: Vec<_> = spread.map(|line| dialect.cells(line)).collect();
    for column in &mut columns {
        let throughout = Column::sample(column.index, &spread, dialect);
        column.is_even = column.rises_evenly() && throughout.rises_evenly();
    }
    Ok(Layout {
        dialect,
        first_row,
        channels: channels(&columns),
        repeats_header: false,
    })
}

fn value(dialect: Dialect, cell: &str) -> Option<f64> {
    dialect.number(cell).or_else(|| dialect.clock(cell))
}

/// The row of headings and the row of units above the data. Either may be empty.
fn header(lines: &[&str], dialect: Dialect, columns: &[Column]) -> (Vec<String>, Vec<String>) {
    let cells = |line: &&str| {
        let mut cells = dialect.cells(line.trim_start_matches(['#', '%']));
        if dialect.is_padded {
            join_units(&mut cells);
        }
        cells
    };
    let has_text = |cells: &Vec<String>| {
        cells
            .iter()
            .any(|cell| cell.contains(char::is_alphanumeric))
    };
    let mut rows = lines.iter().rev().map(cells).filter(has_text);
    let last = rows.next().unwrap_or_default();
    let is_unit = |cell: &String| {
        cell == "-"
            || split_unit(cell).0.is_empty() && !cell.is_empty()
            || TimeUnit::from_symbol(cell).is_some()
    };
    let covers = |cells: &Vec<String>| {
        columns
            .iter()
            .all(|column| cells.get(column.index).is_some())
    };
    match rows.next() {
        Some(above) if last.iter().any(is_unit) && covers(&above) => (above, last),
        // One cell over several columns is a title.
        _ if last.len() == 1 && columns.len() > 1 => Default::default(),
        _ => (last, Vec::new()),
    }
}

/// Where blanks separate columns, they also part `time [ms]`.
fn join_units(cells: &mut Vec<String>) {
    cells.dedup_by(|cell, before| {
        let is_unit = cell.starts_with(['[', '(']) && !before.starts_with(['[', '(']);
        if is_unit {
            *before = format!("{before} {cell}");
        }
        is_unit
    });
}

/// Every column but times and row numbers. Each takes the nearest time column on its left.
fn channels(columns: &[Column]) -> Vec<Channel> {
    let mut times: Vec<&Column> = columns
        .iter()
        .filter(|column| column.is_named_time())
        .collect();
    if times.is_empty() && columns.len() > 1 {
        let even = || {
            columns
                .iter()
                .filter(|column| column.is_even && column.may_be_time(columns))
        };
        // A bare 0, 1, 2 is time only where nothing else is.
        times.extend(
            even()
                .find(|column| !column.counts_rows())
                .or_else(|| even().next()),
        );
    }
    let is_time = |column: &Column| times.iter().any(|time| time.index == column.index);
    let timing = |column: &Column| {
        let nearest = times
            .iter()
            .rfind(|time| time.index < column.index)
            .or(times.first())?;
        let with_unit = times
            .iter()
            .find(|time| time.index < column.index && time.time_unit().is_some());
        let time = if nearest.time_unit().is_some() {
            nearest
        } else {
            with_unit.unwrap_or(nearest)
        };
        Some(Timing::Column {
            index: time.index,
            unit: time.time_unit(),
        })
    };
    let is_signal = |column: &&Column| {
        let is_row_number = column.counts_rows()
            && (column.index == 0 || column.heading.is_empty() || column.is_named_counter());
        !is_time(column) && !is_row_number && !column.is_clock
    };
    let channel = |column: &Column| Channel {
        index: column.index,
        heading: column.heading.clone(),
        unit: column.unit.clone(),
        timing: timing(column).unwrap_or(Timing::Unknown),
    };
    columns.iter().filter(is_signal).map(channel).collect()
}

impl Column {
    fn sample(index: usize, rows: &[Vec<String>], dialect: Dialect) -> Self {
        let cells = || rows.iter().filter_map(|row| row.get(index));
        Self {
            index,
            heading: String::new(),
            unit: String::new(),
            numbers: cells().filter_map(|cell| value(dialect, cell)).collect(),
            is_even: false,
            is_clock: 2 * cells().filter_map(|cell| dialect.clock(cell)).count() > rows.len(),
        }
    }

    fn steps(&self) -> impl Iterator<Item = f64> {
        self.numbers.windows(2).map(|pair| pair[1] - pair[0])
    }

    /// Nine steps in ten, so that a gap or a row of totals changes nothing.
    fn mostly_steps(&self, test: impl Fn(f64) -> bool) -> bool {
        10 * self.steps().filter(|&step| test(step)).count() >= 9 * self.steps().count()
    }

    fn counts_rows(&self) -> bool {
        self.mostly_steps(|step| step == 1.0)
    }

    fn rises_evenly(&self) -> bool {
        let mut steps: Vec<f64> = self.steps().collect();
        steps.sort_by(f64::total_cmp);
        let usual = steps.get(steps.len() / 2);
        usual.is_some_and(|usual| self.mostly_steps(|step| step > 0.0 && step < 2.5 * usual))
    }

    fn is_named_counter(&self) -> bool {
        self.is_named_from(&COUNTER_WORDS) && self.counts_rows()
    }

    /// Without a time's name, only a column before all signals can be one, and not if its
    /// heading says that it is something else.
    fn may_be_time(&self, columns: &[Self]) -> bool {
        let is_leading = columns
            .iter()
            .all(|other| other.index >= self.index || other.counts_rows());
        let unit = split_unit(&self.heading).1;
        let is_other = !(unit.is_empty() && self.unit.is_empty()) && self.time_unit().is_none()
            || self.is_named_counter()
            || self.is_named_from(&SIGNAL_WORDS);
        !is_other && (is_leading || self.heading.is_empty() || self.time_unit().is_some())
    }

    fn is_named_from(&self, names: &[&str]) -> bool {
        let words = words(&self.heading);
        words.iter().any(|word| names.contains(&word.as_str()))
    }

    fn is_frequency_axis(&self) -> bool {
        (self.is_named_from(&FREQUENCY_WORDS) || self.unit.ends_with("Hz"))
            && self.index == 0
            && self.mostly_steps(|step| step > 0.0)
    }

    fn is_named_time(&self) -> bool {
        // A height `h` and a `min` are more common than such times.
        let is_unit =
            |word: &str| TimeUnit::from_symbol(word).is_some() && !["h", "min"].contains(&word);
        let is_named = self.is_named_from(&TIME_WORDS)
            || (words(&self.heading).first()).is_some_and(|word| word == "t" || is_unit(word))
            || bracketed_time_unit(&self.heading)
                .or(TimeUnit::from_symbol(&self.unit))
                .is_some();
        // `cycle_time` stays the same, and a temperature `T` goes up and down.
        let is_ordered =
            self.mostly_steps(|step| step >= 0.0) != self.mostly_steps(|step| step <= 0.0);
        // Rounded to too few digits, a time stands still in most rows.
        let creeps = self.steps().all(|step| step >= 0.0) && self.steps().any(|step| step > 0.0);
        (is_named || self.is_clock) && (is_ordered || creeps)
    }

    fn time_unit(&self) -> Option<TimeUnit> {
        let of_clock = self.is_clock.then_some(TimeUnit::Second);
        of_clock
            .or_else(|| TimeUnit::from_symbol(&self.unit))
            .or_else(|| time_unit_in(&self.heading))
    }
}
