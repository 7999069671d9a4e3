//! A CODESYS trace, which is no table: it lists settings, and then one variable after the other.

use std::io::BufRead;

use super::channel::{ReadOptions, Recording};
use super::dialect::Dialect;
use super::error::Error;
use super::layout::{Channel, TimeUnit, Timing, choose};
use super::rows::Rows;

/// What parts its cells, if `lines` are the start of a trace.
pub fn separator(lines: &[&str]) -> Option<char> {
    lines.iter().take(200).find_map(|line| {
        let (key, rest) = line.split_at(line.find([';', ',', '\t'])?);
        let is_key = ["[key]", "0.Variable"].contains(&unquoted(key));
        rest.chars().next().filter(|_| is_key)
    })
}

fn unquoted(cell: &str) -> &str {
    cell.trim_matches(|c: char| c.is_whitespace() || c == '"')
}

/// A variable's name is known only after the rows of those before it. So the rows of each that may
/// be the wanted one are kept, and the choice is made at the end.
pub fn read(
    source: impl BufRead,
    separator: char,
    line_end: char,
    options: &ReadOptions,
) -> Result<Recording, Error> {
    let dialect = Dialect::with_separator(separator as u8, &[]);
    let wanted = options.column.as_deref();
    let mut unit = None;
    let mut channels: Vec<Channel> = Vec::new();
    let mut kept: Vec<Option<Rows>> = Vec::new();
    for (line, text) in (1..).zip(source.split(line_end as u8)) {
        let text = text.map_err(Error::Io)?;
        let text = String::from_utf8_lossy(&text);
        let mut cells = text.split(separator).map(unquoted);
        let [key, first, second] = std::array::from_fn(|_| cells.next().unwrap_or(""));
        if key == "Flags" {
            unit = first.parse().ok().and_then(time_unit);
        } else if is_variable(key) {
            let channel = Channel {
                index: channels.len(),
                heading: first.into(),
                unit: String::new(),
                timing: Timing::Column { index: 1, unit },
            };
            let may_be_wanted = wanted.map_or(channels.is_empty(), |wanted| {
                choose(std::slice::from_ref(&channel), Some(wanted)).is_ok()
            });
            kept.push(may_be_wanted.then(|| Rows::new(dialect, channel.timing, options)));
            channels.push(channel);
        } else if let Some(Some(rows)) = kept.last_mut()
            && key.is_empty()
            && !first.is_empty()
        {
            rows.add(line, first, second)?;
        }
    }
    if channels.is_empty() {
        return Err(Error::NoTable);
    }
    let channel = choose(&channels, wanted)?;
    let rows = kept.swap_remove(channel.index).ok_or(Error::NoTable)?;
    rows.finish(channel, options)
}

/// `0.Variable`, `1.Variable` and so on.
fn is_variable(key: &str) -> bool {
    let number = key.strip_suffix(".Variable");
    number.is_some_and(|number| number.parse::<u32>().is_ok())
}

fn time_unit(flags: u32) -> Option<TimeUnit> {
    match flags & (16 | 32) {
        16 => Some(TimeUnit::Millisecond),
        32 => Some(TimeUnit::Microsecond),
        _ => None,
    }
}
