//! Puts measured modes into a machine file, and leaves every other byte as it is.

use std::ops::Range;

use encoding_rs::Encoding;
use toml_edit::{ArrayOfTables, Document, Item, Table, TableLike, Value};

use super::encoding::{decode, plain_text};
use super::table::Source;
use super::{Axis, Dimension, Error, parse, parse_quantity};

#[derive(Clone, Copy, Debug)]
pub struct MeasuredMode {
    /// The damped frequency in Hz.
    pub frequency: f64,
    pub damping_ratio: f64,
}

/// A machine file's new content, which is known to load.
pub struct Edited {
    pub bytes: Vec<u8>,
    pub axis: Axis,
}

/// Replaces what the file says about the frame. A `[[mode]]` takes the values of the nearest
/// measured one; `[machine]` and modes that are left over become comments.
pub fn with_modes(bytes: &[u8], origin: &str, modes: &[MeasuredMode]) -> Result<Edited, Error> {
    let text = plain_text(&decode(bytes));
    let source = Source {
        text: &text,
        origin,
    };
    // The loader's message about bad syntax names the line and the remedy.
    source.parse()?;
    let document = Document::parse(text.as_str()).expect("`toml` has the same parser");
    let mut edits = Edits {
        text: &text,
        changes: Vec::new(),
    };

    let (machine, listed) = (document.get("machine"), document.get("mode"));
    let tables = listed.and_then(Item::as_array_of_tables);
    let mut old: Vec<OldMode> = machine
        .and_then(Item::as_table_like)
        .map(OldMode::of_two_masses)
        .into_iter()
        .collect();
    let inline = listed.and_then(Item::as_array).into_iter().flatten();
    old.extend(listed.and_then(Item::as_table_like).map(OldMode::of_mode));
    old.extend(
        inline
            .filter_map(Value::as_inline_table)
            .map(|table| OldMode::of_mode(table)),
    );
    old.extend(
        tables
            .into_iter()
            .flat_map(ArrayOfTables::iter)
            .map(|table| OldMode {
                table: Some(table).filter(|table| KEYS.iter().all(|key| table.contains_key(key))),
                ..OldMode::of_mode(table)
            }),
    );

    let pairs = pair_up(modes, &old);
    let mut added = String::new();
    let mut updated = Vec::new();
    for (mode, old) in modes.iter().zip(pairs) {
        let values = [
            format!("\"{} Hz\"", rounded(mode.frequency, 5)),
            rounded(mode.damping_ratio, 3).to_string(),
        ];
        if let Some(table) = old.and_then(|old| old.table) {
            for (key, value) in KEYS.iter().zip(values) {
                edits
                    .changes
                    .extend(table[key].span().map(|span| (span, value)));
            }
            updated.push(table.span());
        } else {
            added += &format!(
                "\n[[mode]]\n{} = {}\n{} = {}\n",
                KEYS[0], values[0], KEYS[1], values[1]
            );
            if let Some(ratio) = old.and_then(|old| old.mass_ratio) {
                added += &format!("mass_ratio = {}\n", rounded(ratio, 6));
            }
        }
    }

    let mut retired: Vec<_> = [machine, listed.filter(|_| tables.is_none())]
        .into_iter()
        .flatten()
        .flat_map(spans)
        .collect();
    let unused = tables
        .into_iter()
        .flat_map(ArrayOfTables::iter)
        .filter(|table| !updated.contains(&table.span()));
    retired.extend(unused.flat_map(table_spans));
    edits.comment_out(&retired);

    // After keys at the top of the file, a new heading would capture those that follow.
    let headed = machine
        .and_then(Item::as_table)
        .filter(|table| !table.is_dotted());
    let headed = headed
        .into_iter()
        .chain(tables.into_iter().flat_map(ArrayOfTables::iter));
    let end = headed.flat_map(table_spans).map(|span| span.end).max();
    edits.insert_after_line(end.unwrap_or(text.len()), added);

    let bytes = edits.apply_to(bytes);
    let axis = parse(&decode(&bytes), origin)?;
    Ok(Edited { bytes, axis })
}

const KEYS: [&str; 2] = ["frequency", "damping_ratio"];

fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// What can be read of a mode in the file, which need not be complete yet.
struct OldMode<'a> {
    frequency: Option<f64>,
    mass_ratio: Option<f64>,
    /// Where it can be updated in place.
    table: Option<&'a Table>,
}

impl OldMode<'_> {
    fn of_mode(table: &dyn TableLike) -> Self {
        Self {
            frequency: quantity(table, "frequency", Dimension::Frequency),
            mass_ratio: quantity(table, "mass_ratio", Dimension::Ratio),
            table: None,
        }
    }

    fn of_two_masses(table: &dyn TableLike) -> Self {
        let slider = quantity(table, "slider_mass", Dimension::Mass);
        let base = quantity(table, "base_mass", Dimension::Mass);
        let mass = slider.zip(base).map(|(slider, base)| slider + base);
        let stiffness = quantity(table, "stiffness", Dimension::Stiffness);
        Self {
            frequency: stiffness
                .zip(mass)
                .map(|(stiffness, mass)| (stiffness / mass).sqrt() / std::f64::consts::TAU),
            mass_ratio: slider.zip(mass).map(|(slider, mass)| slider / mass),
            table: None,
        }
    }
}

fn quantity(table: &dyn TableLike, key: &str, dimension: Dimension) -> Option<f64> {
    let value = match table.get(key)?.as_value()? {
        Value::String(text) => parse_quantity(text.value(), dimension).ok()?,
        Value::Integer(integer) => *integer.value() as f64,
        other => other.as_float()?,
    };
    (value > 0.0 && value.is_finite()).then_some(value)
}

/// For each measured mode the old one that it replaces. The closest frequencies pair up first.
fn pair_up<'a, 'b>(modes: &[MeasuredMode], old: &'a [OldMode<'b>]) -> Vec<Option<&'a OldMode<'b>>> {
    let distance = |&(new, before): &(usize, usize)| {
        let ratio = old[before]
            .frequency
            .map(|frequency| frequency / modes[new].frequency);
        ratio.map_or(f64::MAX, |ratio| ratio.max(1.0 / ratio))
    };
    let mut open: Vec<_> = (0..modes.len())
        .flat_map(|new| (0..old.len()).map(move |before| (new, before)))
        .collect();
    let mut pairs = vec![None; modes.len()];
    while let Some(&(new, before)) = open
        .iter()
        .min_by(|a, b| distance(a).total_cmp(&distance(b)))
    {
        pairs[new] = Some(&old[before]);
        open.retain(|pair| pair.0 != new && pair.1 != before);
    }
    pairs
}

/// Spans that together touch each line of an item.
fn spans(item: &Item) -> Vec<Range<usize>> {
    item.as_table()
        .map_or_else(|| item.span().into_iter().collect(), table_spans)
}

fn table_spans(table: &Table) -> Vec<Range<usize>> {
    let heading = table
        .span()
        .filter(|_| !table.is_dotted())
        .map(|span| span.start..span.start + 1);
    heading
        .into_iter()
        .chain(table.iter().flat_map(|(_, item)| spans(item)))
        .collect()
}

/// Replacements in the plain text that the parser saw.
struct Edits<'a> {
    text: &'a str,
    changes: Vec<(Range<usize>, String)>,
}

impl Edits<'_> {
    fn comment_out(&mut self, spans: &[Range<usize>]) {
        let mut start = 0;
        for line in self.text.split_inclusive('\n') {
            let end = start + line.len();
            if spans
                .iter()
                .any(|span| span.start < end && start < span.end)
            {
                self.changes.push((start..start, "# ".into()));
            }
            start = end;
        }
    }

    fn insert_after_line(&mut self, offset: usize, lines: String) {
        let (at, lines) = match self.text[offset..].find('\n') {
            Some(distance) => (offset + distance + 1, lines),
            None if self.text.ends_with('\n') || lines.is_empty() => (self.text.len(), lines),
            None => (self.text.len(), format!("\n{lines}")),
        };
        self.changes.push((at..at, lines));
    }

    fn apply_to(mut self, bytes: &[u8]) -> Vec<u8> {
        let decoded = decode(bytes);
        let line_end = ["\r\n", "\n", "\r"]
            .into_iter()
            .find(|end| decoded.contains(end))
            .unwrap_or("\n");
        let form = Form::of(bytes, &decoded);
        let offsets = form.offsets(bytes, &decoded);
        self.changes.sort_by_key(|(span, _)| span.start);

        let mut edited = bytes.to_vec();
        for (span, text) in self.changes.iter().rev() {
            edited.splice(
                offsets[span.start]..offsets[span.end],
                form.encode(&text.replace('\n', line_end)),
            );
        }
        edited
    }
}

/// How the file stores text. What is added is ASCII, so all 8-bit encodings are alike.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    Narrow,
    Utf16Le,
    Utf16Be,
}

impl Form {
    fn of(bytes: &[u8], decoded: &str) -> Self {
        let is_form = |form: &Self| bytes[mark_length(bytes)..].starts_with(&form.encode(decoded));
        let wide = [Self::Utf16Le, Self::Utf16Be].into_iter().find(is_form);
        wide.filter(|_| !decoded.is_empty()).unwrap_or(Self::Narrow)
    }

    fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Self::Narrow => text.into(),
            Self::Utf16Le => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Self::Utf16Be => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        }
    }

    /// For each offset in the plain text, the offset in the file.
    fn offsets(self, bytes: &[u8], decoded: &str) -> Vec<usize> {
        let mut offsets = Vec::new();
        let mut offset = mark_length(bytes);
        let mut previous = ' ';
        for character in decoded.trim_end_matches(['\0', '\u{1a}']).chars() {
            let text = character.to_string();
            if (previous, character) != ('\r', '\n') {
                offsets.extend(std::iter::repeat_n(offset, plain_text(&text).len()));
            }
            let encoded = self.encode(&text);
            // What is not UTF-8 came from one byte of a code page.
            offset += if bytes[offset..].starts_with(&encoded) {
                encoded.len()
            } else {
                1
            };
            previous = character;
        }
        offsets.push(offset);
        offsets
    }
}

fn mark_length(bytes: &[u8]) -> usize {
    Encoding::for_bom(bytes).map_or(0, |(_, length)| length)
}

#[cfg(test)]
mod tests;
