//! Opens the text of a machine file, and gathers its warnings.

use std::cell::RefCell;

use super::error::Error;
use super::{encoding, schema, table};

/// Has `read` make something of the top of a file, and gives its warnings too.
pub fn with_root<T>(
    text: &str,
    origin: &str,
    read: impl FnOnce(&table::Table) -> Result<T, Error>,
) -> Result<(T, Vec<String>), Error> {
    let text = encoding::plain_text(text);
    let source = table::Source {
        text: &text,
        origin,
    };
    let document = source.parse()?;
    let doubts = RefCell::default();
    let result = read(&table::Table::root(
        source,
        &document,
        &schema::KEYS,
        &doubts,
    )?)?;
    Ok((result, doubts.take()))
}
