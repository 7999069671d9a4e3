//! Puts measured modes into a machine file, and leaves every other byte as it is.

mod splice;
#[cfg(test)]
mod tests;

use std::ops::Range;

use toml_edit::{ArrayOfTables, Document, Item, Table, TableLike, Value};

use self::splice::Edits;
use super::axis::Axis;
use super::encoding::{decode, plain_text};
use super::error::Error;
use super::load::parse;
use super::quantity::{parse_quantity, rounded};
use super::sized_load::SizedLoad;
use super::table::Source;
use super::units::Dimension;

/// What a measurement gives of a `[[mode]]`.
const KEYS: [&str; 2] = ["frequency", "damping_ratio"];
/// A measured frequency within this factor of a rope's or a liquid's is taken for that mode. A
/// formula is not further off, and the next wave of a liquid lies at 1.7 times the first or more.
const SAME_LOAD: f64 = 1.3;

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
    /// For each measured mode, the frequency that the file had in its place.
    pub replaced: Vec<Option<f64>>,
    /// The frequencies of the file's modes that no measured one has replaced.
    pub retired: Vec<f64>,
    /// The frequencies of ropes and liquids that were not measured, and stay as they are.
    pub kept: Vec<f64>,
}

/// Replaces what the file says about the frame. A `[[mode]]` takes the values of the nearest
/// measured one; `[machine]` and modes that are left over become comments. A rope or a liquid
/// stays unless it is measured itself, since a sensor on the frame seldom shows it.
///
/// A further mode takes the mass ratio of the nearest old one. With the default of 1 it would
/// outweigh the others many times in every prediction.
pub fn with_modes(bytes: &[u8], origin: &str, modes: &[MeasuredMode]) -> Result<Edited, Error> {
    let text = plain_text(&decode(bytes));
    let source = Source {
        text: &text,
        origin,
    };
    let document = Document::parse(text.as_str())
        .map_err(|error| source.syntax_error(error.message(), error.span()))?;
    let frame = Frame {
        machine: document.get("machine"),
        modes: document.get("mode"),
    };

    let mut edits = Edits::new(&text);
    let (mut added, mut updated) = (String::new(), Vec::new());
    let old_modes = frame.old_modes();
    let pairs = pair_up(modes, &old_modes);
    for (mode, &old) in modes.iter().zip(&pairs) {
        let has_both_keys = |table: &&Table| KEYS.iter().all(|key| table.contains_key(key));
        if let Some(table) = old.and_then(|old| old.table).filter(has_both_keys) {
            for (key, value) in KEYS.iter().zip(mode.values()) {
                if let Some(span) = table[key].span() {
                    edits.replace(span, value);
                }
            }
            updated.push(table.span());
        } else {
            let nearest = old.or_else(|| pair_up(&[*mode], &old_modes)[0]);
            added += &mode.as_table(nearest.and_then(|old| old.mass_ratio));
        }
    }
    let is_unpaired = |old: &&OldMode| {
        !pairs
            .iter()
            .flatten()
            .any(|paired| std::ptr::eq(*paired, *old))
    };
    let (kept, retired): (Vec<_>, Vec<_>) = old_modes
        .iter()
        .filter(is_unpaired)
        .partition(|old| old.is_sized && old.table.is_some());
    updated.extend(kept.iter().filter_map(|old| old.table).map(Table::span));
    edits.comment_out(&frame.spans_except(&updated));
    edits.insert_after_line(frame.end().unwrap_or(text.len()), added);

    let bytes = edits.apply_to(bytes);
    let axis = parse(&decode(&bytes), origin)?;
    Ok(Edited {
        bytes,
        axis,
        replaced: pairs
            .iter()
            .map(|old| old.and_then(|old| old.frequency))
            .collect(),
        retired: retired.iter().filter_map(|old| old.frequency).collect(),
        kept: kept.iter().filter_map(|old| old.frequency).collect(),
    })
}

impl MeasuredMode {
    /// As TOML, in the order of [`KEYS`].
    fn values(&self) -> [String; 2] {
        [
            format!("\"{} Hz\"", rounded(self.frequency, 5)),
            rounded(self.damping_ratio, 3).to_string(),
        ]
    }

    fn as_table(&self, mass_ratio: Option<f64>) -> String {
        let mut text = String::from("\n[[mode]]\n");
        for (key, value) in KEYS.iter().zip(self.values()) {
            text += &format!("{key} = {value}\n");
        }
        if let Some(ratio) = mass_ratio {
            text += &format!("mass_ratio = {}\n", rounded(ratio, 6));
        }
        text
    }
}

/// What the file says about the frame, in any of the forms that TOML has for it.
struct Frame<'a> {
    machine: Option<&'a Item>,
    modes: Option<&'a Item>,
}

impl<'a> Frame<'a> {
    /// Each `[[mode]]`.
    fn mode_tables(&self) -> impl Iterator<Item = &'a Table> {
        let tables = self.modes.and_then(Item::as_array_of_tables);
        tables.into_iter().flat_map(ArrayOfTables::iter)
    }

    fn old_modes(&self) -> Vec<OldMode<'a>> {
        let machine = self.machine.and_then(Item::as_table_like);
        let single = self.modes.and_then(Item::as_table_like);
        let inline = self.modes.and_then(Item::as_array).into_iter().flatten();
        let inline = inline.filter_map(Value::as_inline_table);

        let mut old = Vec::from_iter(machine.map(OldMode::of_two_masses));
        old.extend(single.map(OldMode::of_mode));
        old.extend(inline.map(|table| OldMode::of_mode(table)));
        old.extend(self.mode_tables().map(|table| OldMode {
            table: Some(table),
            ..OldMode::of_mode(table)
        }));
        old
    }

    /// Spans that touch each of its lines, but for those of the `[[mode]]` tables that are `kept`.
    fn spans_except(&self, kept: &[Option<Range<usize>>]) -> Vec<Range<usize>> {
        let other_form = self.modes.filter(|modes| !modes.is_array_of_tables());
        let unused = self
            .mode_tables()
            .filter(|table| !kept.contains(&table.span()));
        let items = self.machine.into_iter().chain(other_form);
        items
            .flat_map(spans)
            .chain(unused.flat_map(table_spans))
            .collect()
    }

    /// Where its last table with a heading ends. After keys at the top of the file, a new heading
    /// would capture those that follow.
    fn end(&self) -> Option<usize> {
        let machine = self.machine.and_then(Item::as_table);
        let headed = machine.filter(|table| !table.is_dotted());
        let tables = headed.into_iter().chain(self.mode_tables());
        tables.flat_map(table_spans).map(|span| span.end).max()
    }
}

/// What can be read of a mode in the file, which need not be complete yet.
struct OldMode<'a> {
    frequency: Option<f64>,
    mass_ratio: Option<f64>,
    /// Whether the frequency follows from the size of a rope or a liquid.
    is_sized: bool,
    /// Its `[[mode]]`. No other form can be updated or kept in place.
    table: Option<&'a Table>,
}

impl OldMode<'_> {
    fn of_mode(table: &dyn TableLike) -> Self {
        let stated = quantity(table, "frequency", Dimension::Frequency);
        let of_size = sized_load(table).map(|load| {
            let damping_ratio = quantity(table, "damping_ratio", Dimension::Ratio);
            load.frequency(damping_ratio.unwrap_or(load.usual_damping_ratio()))
        });
        Self {
            frequency: stated.or(of_size),
            is_sized: stated.is_none() && of_size.is_some(),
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
            is_sized: false,
            table: None,
        }
    }
}

fn sized_load(table: &dyn TableLike) -> Option<SizedLoad> {
    let size = |key| quantity(table, key, Dimension::Length);
    let liquid = size("fill_height").and_then(|fill_height| {
        let cylinder = size("container_diameter").map(|diameter| SizedLoad::Cylinder {
            diameter,
            fill_height,
        });
        cylinder.or(size("container_length").map(|length| SizedLoad::Box {
            length,
            fill_height,
        }))
    });
    liquid.or(size("pendulum_length").map(|length| SizedLoad::Rope { length }))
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
        .filter(|pair| !old[pair.1].is_sized || distance(pair) <= SAME_LOAD)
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
