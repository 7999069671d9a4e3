//! How a file spells its cells and numbers.

const GROUP_MARKS: [char; 7] = ['.', ',', ' ', '\'', '’', '\u{a0}', '\u{202f}'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dialect {
    pub separator: u8,
    /// Columns are lined up with any number of blanks.
    pub is_padded: bool,
    /// `None` while no number has shown it.
    pub decimal_mark: Option<char>,
}

impl Dialect {
    /// For a known separator. `rows` are lines of data.
    pub fn with_separator(separator: u8, rows: &[&str]) -> Self {
        Self {
            separator,
            is_padded: false,
            decimal_mark: None,
        }
        .with_mark_of(rows)
    }

    /// `rows` are lines of data, and `first_line` is the file's.
    pub fn guess(rows: &[&str], first_line: &str) -> Self {
        let is_usual = |test: &dyn Fn(&str) -> bool| {
            2 * rows.iter().filter(|row| test(row)).count() > rows.len()
        };
        let padded = Self {
            separator: b' ',
            is_padded: true,
            decimal_mark: None,
        };
        if let Some(separator) = ['\t', ';', '|']
            .into_iter()
            .find(|&c| is_usual(&|row| row.contains(c)))
        {
            return Self::with_separator(separator as u8, rows);
        }
        let is_padded = |row: &str| {
            let cells = padded.cells(row);
            cells.len() > 1 && cells.iter().all(|cell| padded.number(cell).is_some())
        };
        // `0,52` is one number, unless the header has two names or the `0` counts up like a time.
        let is_number = |row: &str| !row.contains('.') && padded.number(row.trim()).is_some();
        let whole_part = |row: &str| row.split(',').next()?.trim().parse::<i64>().ok();
        let is_one_column = is_usual(&|row| row.contains(',') && is_number(row))
            && (is_number(first_line) || !first_line.contains(','))
            && !rows.is_sorted_by(|a, b| whole_part(a) < whole_part(b));
        if is_one_column {
            Self::with_separator(b';', rows)
        } else if is_usual(&is_padded) {
            padded.with_mark_of(rows)
        } else {
            Self::with_separator(b',', rows)
        }
    }

    fn with_mark_of(self, rows: &[&str]) -> Self {
        let cells = rows.iter().flat_map(|row| self.cells(row));
        let marks: Vec<char> = cells
            .filter(|cell| {
                self.number(cell).is_some() && !is_grouped(cell, '.') && !is_grouped(cell, ',')
            })
            .filter_map(|cell| last_mark(&cell))
            .collect();
        let commas = marks.iter().filter(|&&mark| mark == ',').count();
        let mark = if 2 * commas > marks.len() { ',' } else { '.' };
        Self {
            decimal_mark: (!marks.is_empty()).then_some(mark),
            ..self
        }
    }

    pub fn reader(&self, line_end: u8) -> csv::ReaderBuilder {
        let mut builder = csv::ReaderBuilder::new();
        builder
            .delimiter(self.separator)
            .terminator(csv::Terminator::Any(line_end));
        builder.has_headers(false).flexible(true);
        builder
    }

    pub fn cells_of<'a>(&self, record: &'a csv::StringRecord) -> impl Iterator<Item = &'a str> {
        let cells = record
            .iter()
            .filter(|cell| !(self.is_padded && cell.is_empty()));
        // A quotation mark survives the reader where a blank stands before it.
        cells.map(|cell| {
            cell.trim_matches(|c: char| {
                c.is_whitespace() || matches!(c, '"' | '\0' | '\u{1a}' | '\u{feff}')
            })
        })
    }

    pub fn cells(&self, line: &str) -> Vec<String> {
        let mut reader = self.reader(b'\n').from_reader(line.as_bytes());
        let record = reader
            .records()
            .next()
            .and_then(Result::ok)
            .unwrap_or_default();
        self.cells_of(&record).map(str::to_owned).collect()
    }

    /// A finite number, however it is grouped and marked.
    pub fn number(&self, cell: &str) -> Option<f64> {
        let is_thousands =
            |mark| self.decimal_mark.is_some_and(|known| known != mark) && is_grouped(cell, mark);
        let plain = cell.parse().ok().filter(|_| !is_thousands('.'));
        let respelt = || {
            let decimal = last_mark(cell)
                .filter(|&mark| !is_thousands(mark) && cell.matches(mark).count() == 1);
            let (whole, fraction) = decimal
                .and_then(|mark| cell.split_once(mark))
                .unwrap_or((cell, "0"));
            let group_mark = whole.chars().find(|c| GROUP_MARKS.contains(c));
            if fraction.is_empty() || group_mark.is_some_and(|mark| !is_grouped(whole, mark)) {
                return None;
            }
            let characters = cell.chars().filter_map(|character| match character {
                _ if Some(character) == decimal => Some('.'),
                _ if Some(character) == group_mark => None,
                '−' | '–' => Some('-'),
                other => Some(other),
            });
            characters.collect::<String>().parse().ok()
        };
        plain
            .or_else(respelt)
            .filter(|number: &f64| number.is_finite())
    }

    /// A time of day such as `14:05:09.250` in seconds. A date before it is ignored.
    pub fn clock(&self, cell: &str) -> Option<f64> {
        let (before, rest) = cell.split_once(':')?;
        // A heading may hold the time at which the recording began.
        if before.contains(['(', '[']) && before.starts_with(char::is_alphabetic) {
            return None;
        }
        let hours: f64 = before.rsplit([' ', 'T', '-', '_']).next()?.parse().ok()?;
        let (minutes, rest) = rest.split_once(':')?;
        let seconds = rest.split(['Z', '+', '-', ' ']).next()?.replace(',', ".");
        let time =
            3600.0 * hours + 60.0 * minutes.parse::<f64>().ok()? + seconds.parse::<f64>().ok()?;
        time.is_finite().then_some(time)
    }
}

fn last_mark(cell: &str) -> Option<char> {
    cell.chars().rfind(|c| matches!(c, '.' | ','))
}

/// Whether `cell` could be a whole number with `mark` between its thousands.
fn is_grouped(cell: &str, mark: char) -> bool {
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let Some((first, rest)) = cell.trim_start_matches(['-', '+', '−']).split_once(mark) else {
        return false;
    };
    (1..=3).contains(&first.len())
        && is_digits(first)
        && !first.starts_with('0')
        && rest
            .split(mark)
            .all(|group| group.len() == 3 && is_digits(group))
}
