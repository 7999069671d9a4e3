//! Reads a script row by row, as editors and spreadsheets save it.

use std::io::{self, BufRead, BufReader, Read};

use anyhow::{Context, Result, anyhow, bail, ensure};

use crate::config::{Decoded, closest, is_binary};
use crate::verify::{Input, MoveBlock};

const CYCLE: &str = "cycle";
/// Above this, `f64` no longer holds every whole number.
const LAST_CYCLE: f64 = 9e15;

#[derive(Debug, PartialEq)]
pub struct Row {
    pub cycle: u64,
    pub changes: Vec<(Input, f64)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Column {
    Cycle,
    Input(Input),
    /// Spreadsheets save columns that were only formatted.
    Unnamed,
}

struct Header {
    separator: char,
    columns: Vec<Column>,
}

/// The rows, by rising cycle. Errors call the script `name`.
pub fn rows(source: impl Read, name: String) -> Result<impl Iterator<Item = Result<Row>>> {
    let mut lines = lines(source);
    let Some((number, line)) = lines.next() else {
        bail!(
            "{name} is empty\n  help: start it with a header, such as cycle,Enable,Execute,Target"
        );
    };
    let header = line
        .map_err(Into::into)
        .and_then(|line| Header::parse(&line))
        .with_context(|| format!("{name}:{number}"))?;
    let mut previous = 0;
    let mut read = move |line: io::Result<String>| {
        let row = header.row(&line?)?;
        ensure!(
            row.cycle >= previous,
            "cycle {} comes after cycle {previous}\n  help: sort the rows by cycle",
            row.cycle
        );
        previous = row.cycle;
        Ok(row)
    };
    Ok(lines.map(move |(number, line)| read(line).with_context(|| format!("{name}:{number}"))))
}

/// The lines that hold something, with their numbers.
fn lines(source: impl Read) -> impl Iterator<Item = (usize, io::Result<String>)> {
    let lines = BufReader::new(Decoded::new(source)).lines();
    // Spreadsheets on a Mac can end a line with a carriage return alone.
    let lines = lines.flat_map(|line| match line {
        Ok(line) => line
            .trim_end_matches('\r')
            .split('\r')
            .map(|line| Ok(line.to_owned()))
            .collect(),
        Err(error) => vec![Err(error)],
    });
    (1..)
        .zip(lines)
        .filter(|(_, line)| !line.as_deref().is_ok_and(says_nothing))
}

/// An empty row, a comment, or Excel's hint at the separator.
fn says_nothing(line: &str) -> bool {
    let text = line.trim_start_matches(|c: char| is_padding(c) || ",;\0\u{1a}".contains(c));
    text.is_empty() || text.starts_with('#') || text.starts_with("sep=")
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

/// A cell in a message, even if the file is no text at all.
fn quoted(cell: &str) -> String {
    format!("{:?}", cell.chars().take(40).collect::<String>())
}

impl Header {
    fn parse(line: &str) -> Result<Self> {
        ensure!(
            !is_binary(line),
            "this is not a text file\n  help: save a workbook as CSV"
        );
        let separator = [';', ',', '\t'].into_iter().find(|&c| line.contains(c));
        let separator = separator.unwrap_or(',');
        let mut columns = Vec::new();
        for name in cells(line, separator) {
            let column = Column::named(name)?;
            ensure!(
                column == Column::Unnamed || !columns.contains(&column),
                "there are two columns {name:?}\n  help: remove one"
            );
            columns.push(column);
        }
        ensure!(
            columns.contains(&Column::Cycle),
            "there is no column {CYCLE:?}\n  help: add one that says from which cycle each row holds"
        );
        Ok(Self { separator, columns })
    }

    fn row(&self, line: &str) -> Result<Row> {
        let (mut cycle, mut changes) = (None, Vec::new());
        let filled = cells(line, self.separator).enumerate();
        for (index, cell) in filled.filter(|(_, cell)| !cell.is_empty()) {
            match self.columns.get(index) {
                Some(Column::Cycle) => cycle = Some(self.cycle(cell)?),
                Some(&Column::Input(input)) => changes.push((input, self.value(input, cell)?)),
                Some(Column::Unnamed) | None => bail!(
                    "{} stands in column {}, which has no name\n  help: name the column in the \
                     header; between commas, a number needs a decimal point",
                    quoted(cell),
                    index + 1
                ),
            }
        }
        let cycle = cycle.context("the row has no cycle\n  help: say from which cycle it holds")?;
        Ok(Row { cycle, changes })
    }

    fn cycle(&self, cell: &str) -> Result<u64> {
        let is_cycle = |number: &f64| (0.0..=LAST_CYCLE).contains(number) && number.fract() == 0.0;
        let cycle = self.number(cell).filter(is_cycle).with_context(|| {
            let cell = quoted(cell);
            format!("{cell} is not a cycle\n  help: give a whole number; the first cycle is 0")
        })?;
        Ok(cycle as u64)
    }

    fn value(&self, input: Input, cell: &str) -> Result<f64> {
        let refuse = |fault| anyhow!("{}: {} is not {fault}", input.name(), quoted(cell));
        if !input.is_bool() {
            return self.number(cell).ok_or_else(|| {
                refuse("a number\n  help: write it like 14.5, without a unit, or NaN or inf")
            });
        }
        // A German spreadsheet saves TRUE and FALSE in its own words.
        match (cell.to_ascii_uppercase().as_str(), self.number(cell)) {
            ("TRUE" | "WAHR", _) | (_, Some(1.0)) => Ok(1.0),
            ("FALSE" | "FALSCH", _) | (_, Some(0.0)) => Ok(0.0),
            _ => Err(refuse("a BOOL\n  help: write 0, 1, FALSE or TRUE")),
        }
    }

    fn number(&self, cell: &str) -> Option<f64> {
        if self.separator == ',' {
            cell.parse().ok()
        } else {
            cell.replace(',', ".").parse().ok()
        }
    }
}

impl Column {
    fn named(name: &str) -> Result<Self> {
        if name.is_empty() {
            return Ok(Self::Unnamed);
        }
        let inputs = Input::ALL.map(|input| (input.name(), Self::Input(input)));
        let known = [&[(CYCLE.to_owned(), Self::Cycle)], &inputs[..]].concat();
        let find = |name: &str| {
            known
                .iter()
                .find(|known| known.0.eq_ignore_ascii_case(name))
        };
        if let Some(&(_, column)) = find(name) {
            return Ok(column);
        }
        let names: Vec<_> = known.iter().map(|(name, _)| name.as_str()).collect();
        let lower_case: Vec<_> = names.iter().map(|name| name.to_lowercase()).collect();
        let meant = closest(name, lower_case.iter().map(String::as_str)).and_then(find);
        let is_output = MoveBlock::OUTPUTS
            .iter()
            .any(|output| output.eq_ignore_ascii_case(name));
        let help = match meant {
            Some((meant, _)) if !is_output && !name.contains(' ') => {
                format!("did you mean {meant:?}?")
            }
            _ => format!(
                "the first line names the columns, between commas, semicolons or tabs: any of {}",
                names.join(", ")
            ),
        };
        bail!("the block has no input {}\n  help: {help}", quoted(name))
    }
}
