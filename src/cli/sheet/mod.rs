//! Reads a table of numbers row by row, as editors and spreadsheets save it.

mod column;
mod lines;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};

pub use self::column::{Column, Kind};
use self::column::{quoted, truth};
use self::lines::lines;
use super::output;
use crate::config::{closest, is_binary, point_may_group_thousands};

const MOST_TITLE_LINES: usize = 30;
/// Columns with such a name may hold anything, numbers too.
const NOTE_HEADINGS: [&str; 9] = [
    "#",
    "note",
    "comment",
    "remark",
    "descr",
    "notiz",
    "kommentar",
    "bemerkung",
    "beschreibung",
];

/// What a kind of sheet may hold.
#[derive(Clone)]
pub struct Layout {
    /// The first marks the header.
    pub columns: Vec<Column>,
    /// Names that are refused even over words: they look like a column that counts.
    pub misleading: Vec<String>,
    /// Stands before a name that is not among the columns.
    pub lacks: &'static str,
    /// A usual header.
    pub example: String,
}

/// The cells of one line that hold something.
#[derive(Debug, PartialEq)]
pub struct Row {
    /// The file and the line, for a message.
    pub place: String,
    /// Each with its index in [`Layout::columns`].
    pub values: Vec<(usize, f64)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Heading {
    Known(usize),
    Notes,
    /// Has no name, or one that the layout does not know. It may hold words, but no values.
    Other,
}

struct Header {
    layout: Layout,
    separator: char,
    names: Vec<String>,
    headings: Vec<Heading>,
}

/// Messages call the file `noun`.
pub fn open(path: &Path, noun: &str) -> Result<File> {
    let name = path.display();
    ensure!(!path.is_dir(), "{name} is a folder, not a {noun}");
    File::open(path).with_context(|| format!("cannot read the {noun} {name}"))
}

/// Errors call the sheet `name`.
pub fn read(
    source: impl Read,
    name: String,
    layout: Layout,
) -> Result<impl Iterator<Item = Result<Row>>> {
    let mut lines = (1..).zip(lines(source));
    let header = Header::find(&mut lines, &name, layout)?;
    let (separator, file) = (header.separator, name.clone());
    let starts_with_words = !matches!(header.headings[0], Heading::Known(_));
    let is_filled = move |(number, line): &(usize, io::Result<String>)| {
        let Some(line) = line.as_ref().ok().filter(|line| says_nothing(line)) else {
            return true;
        };
        // A note such as "#1 pick" is easily meant as one.
        if starts_with_words && cells(line, separator).any(|cell| cell.parse::<f64>().is_ok()) {
            output::warning(format_args!(
                "{file}:{number}: this row starts with #, so it is a comment and is left out"
            ));
        }
        false
    };
    let mut lines = lines.filter(is_filled).peekable();
    let is_units = |line: &str| !cells(line, header.separator).any(|cell| header.is_value(cell));
    if let Some((number, line)) = lines.next_if(|(_, line)| line.as_deref().is_ok_and(is_units)) {
        cells(&line?, header.separator)
            .zip(&header.headings)
            .try_for_each(|(cell, &heading)| header.layout.check_unit(heading, cell))
            .with_context(|| format!("{name}:{number}"))?;
    }
    // Where a comma may be the decimal mark, `1.000` may be a thousand. One warning is enough.
    let mut may_warn = separator != ',';
    let row = move |(number, line): (usize, io::Result<String>)| {
        let place = format!("{name}:{number}");
        let line = line.context(place.clone())?;
        let values = header.values(&line).context(place.clone())?;
        if may_warn && let Some(cell) = header.doubtful_cell(&line) {
            may_warn = false;
            output::warning(format_args!(
                "{place}: the point in {cell} is read as a decimal point; if it marks thousands, \
                 save the file without such marks"
            ));
        }
        Ok(Row { values, place })
    };
    Ok(lines.map(row))
}

/// An empty row, a comment, or Excel's hint at the separator.
fn says_nothing(line: &str) -> bool {
    let text = line.trim_start_matches(|c: char| is_padding(c) || ",;\0\u{1a}".contains(c));
    text.is_empty() || text.strip_prefix('#').is_some_and(is_comment) || text.starts_with("sep=")
}

/// A spreadsheet's errors start with `#` too: `#DIV/0!`, `#NAME?`, `#N/A` and its German form.
fn is_comment(after_mark: &str) -> bool {
    let cell = after_mark.split([',', ';', '\t', '"']).next().unwrap_or("");
    let is_code = |code: &str| {
        !code.is_empty()
            && code
                .chars()
                .all(|c| c.is_ascii_uppercase() || "/0".contains(c))
    };
    let is_error =
        ["N/A", "NV"].contains(&cell) || cell.strip_suffix(['!', '?']).is_some_and(is_code);
    // A comment may shout too, but it has no cells after it.
    !is_error || cell == after_mark
}

fn is_padding(character: char) -> bool {
    character.is_whitespace() || character == '"'
}

fn cells(line: &str, separator: char) -> impl Iterator<Item = &str> {
    let mut is_quoted = false;
    let ends_a_cell = move |character| {
        is_quoted ^= character == '"';
        character == separator && !is_quoted
    };
    line.split(ends_a_cell)
        .map(|cell| cell.trim_matches(is_padding))
}

impl Header {
    /// The first line that names the first column. What stands above it is a title.
    fn find(
        lines: impl Iterator<Item = (usize, io::Result<String>)>,
        name: &str,
        layout: Layout,
    ) -> Result<Self> {
        let (mut first, key) = (None, &layout.columns[0].name);
        // A column of row numbers is often called #.
        let is_skipped = |line: &str| {
            says_nothing(line) && !["#,", "#;", "#\t"].iter().any(|it| line.starts_with(it))
        };
        let lines = lines.filter(|(_, line)| !line.as_deref().is_ok_and(is_skipped));
        for (number, line) in lines.take(MOST_TITLE_LINES + 1) {
            let place = || format!("{name}:{number}");
            let line = line.with_context(place)?;
            ensure!(
                !is_binary(&line),
                "{name}: this is not a text file\n  help: save a workbook as CSV"
            );
            let names_key = |&separator: &char| {
                cells(&line, separator).any(|cell| split_unit(cell).0.eq_ignore_ascii_case(key))
            };
            if let Some(separator) = [',', ';', '\t'].into_iter().find(names_key) {
                return Self::parse(&line, separator, layout).with_context(place);
            }
            first.get_or_insert(number);
        }
        match first {
            Some(number) => bail!(
                "{name}:{number}: there is no column {key:?}\n  help: a header names the columns, \
                 between commas, semicolons or tabs, such as {}",
                layout.example
            ),
            None => bail!(
                "{name} is empty\n  help: start it with a header, such as {}",
                layout.example
            ),
        }
    }

    fn parse(line: &str, separator: char, layout: Layout) -> Result<Self> {
        let (mut names, mut headings) = (Vec::new(), Vec::new());
        for (name, written_unit) in cells(line, separator).map(split_unit) {
            let heading = layout.heading(name)?;
            ensure!(
                matches!(heading, Heading::Notes | Heading::Other) || !headings.contains(&heading),
                "there are two columns {name:?}\n  help: remove one"
            );
            layout.check_unit(heading, written_unit)?;
            names.push(name.to_owned());
            headings.push(heading);
        }
        Ok(Self {
            layout,
            separator,
            names,
            headings,
        })
    }

    fn is_value(&self, cell: &str) -> bool {
        self.number(cell).or_else(|| truth(cell)).is_some()
    }

    fn values(&self, line: &str) -> Result<Vec<(usize, f64)>> {
        let mut values = Vec::new();
        let filled = cells(line, self.separator).enumerate();
        for (index, cell) in filled.filter(|(_, cell)| !cell.is_empty()) {
            match self.headings.get(index) {
                Some(&Heading::Known(known)) => {
                    let value = self.layout.columns[known].value(cell, self.number(cell))?;
                    values.push((known, value));
                }
                Some(Heading::Other) | None if self.is_value(cell) => {
                    match self.names.get(index).filter(|name| !name.is_empty()) {
                        Some(name) => return Err(self.layout.unknown(name, None)),
                        None => bail!(
                            "{} stands in column {}, which has no name\n  help: name the column in \
                             the header; between commas, a number needs a decimal point",
                            quoted(cell),
                            index + 1
                        ),
                    }
                }
                Some(Heading::Notes | Heading::Other) | None => {}
            }
        }
        Ok(values)
    }

    fn doubtful_cell<'a>(&self, line: &'a str) -> Option<&'a str> {
        let cells = cells(line, self.separator).zip(&self.headings);
        cells
            .filter(|(_, heading)| matches!(heading, Heading::Known(_)))
            .map(|(cell, _)| cell)
            .find(|cell| point_may_group_thousands(cell))
    }

    fn number(&self, cell: &str) -> Option<f64> {
        if self.separator == ',' {
            cell.parse().ok()
        } else {
            cell.replace(',', ".").parse().ok()
        }
    }
}

/// `Target [mm]` as name and unit. `Target[1]` is a name.
fn split_unit(heading: &str) -> (&str, &str) {
    let opened = heading.strip_suffix([']', ')']);
    match opened.and_then(|opened| opened.rsplit_once(['[', '('])) {
        Some((name, unit)) if unit.parse::<u32>().is_err() => (name.trim(), unit),
        _ => (heading, ""),
    }
}

impl Layout {
    fn names(&self) -> impl Iterator<Item = &str> {
        self.columns.iter().map(|column| column.name.as_str())
    }

    fn heading(&self, name: &str) -> Result<Heading> {
        let find = |name: &str| {
            self.names()
                .position(|known| known.eq_ignore_ascii_case(name))
        };
        if let Some(index) = find(name) {
            return Ok(Heading::Known(index));
        }
        if NOTE_HEADINGS
            .iter()
            .any(|word| name.to_lowercase().starts_with(word))
        {
            return Ok(Heading::Notes);
        }
        if self
            .misleading
            .iter()
            .any(|other| other.eq_ignore_ascii_case(name))
        {
            return Err(self.unknown(name, None));
        }
        let lower_case: Vec<_> = self.names().map(str::to_lowercase).collect();
        match closest(name, lower_case.iter().map(String::as_str)).and_then(find) {
            Some(meant) => Err(self.unknown(name, Some(&self.columns[meant].name))),
            None => Ok(Heading::Other),
        }
    }

    fn unknown(&self, name: &str, meant: Option<&str>) -> anyhow::Error {
        // The first element of an array shows how to name the others.
        let is_first = |name: &&str| name.matches('[').count() == name.matches("[1]").count();
        let known = Vec::from_iter(self.names().filter(is_first)).join(", ");
        let help = match meant {
            Some(meant) => format!("did you mean {meant:?}?"),
            None => format!("name the column \"note\", or any of {known}"),
        };
        anyhow!("{} {}\n  help: {help}", self.lacks, quoted(name))
    }

    fn check_unit(&self, heading: Heading, written: &str) -> Result<()> {
        match heading {
            Heading::Known(index) => self.columns[index].check_unit(written),
            _ => Ok(()),
        }
    }
}
