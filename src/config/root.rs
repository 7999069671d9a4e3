//! Opens the text of a machine file, and gathers its warnings.

use std::cell::RefCell;

use super::axis::Axis;
use super::error::Error;
use super::warnings::warnings;
use super::{encoding, schema, table};

/// Has `read` make an axis of the top of a file, and gives its warnings too.
pub fn with_root(
    text: &str,
    origin: &str,
    read: impl FnOnce(&table::Table) -> Result<Axis, Error>,
) -> Result<(Axis, Vec<String>), Error> {
    let text = encoding::plain_text(text);
    let source = table::Source {
        text: &text,
        origin,
    };
    let document = source.parse()?;
    let doubts = RefCell::default();
    let axis = read(&table::Table::root(
        source,
        &document,
        &schema::KEYS,
        &doubts,
    )?)?;
    let mut doubts = doubts.take();
    // Each axis of a group has given its own.
    if axis.members.is_empty() {
        doubts.extend(warnings(&axis));
    }
    Ok((axis, doubts))
}
