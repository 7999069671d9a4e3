//! From a machine file to a checked [`Axis`] in SI units.

mod axis;
mod edit;
mod encoding;
mod error;
mod frame;
mod group;
mod name;
mod position_unit;
mod quantity;
mod ranges;
mod schema;
mod size;
mod sized_load;
mod stream;
mod table;
#[cfg(test)]
mod tests;
mod timing;
mod units;
mod vendor;

use std::cell::RefCell;
use std::path::Path;

pub use axis::*;
pub use edit::{MeasuredMode, with_modes};
pub use encoding::{decode, is_binary};
pub use error::{Error, closest};
#[cfg(test)]
pub use group::join;
pub use group::{Member, needs_one_axis};
pub use name::LONGEST_NAME;
pub use position_unit::PositionUnit;
pub use quantity::{format_quantity, is_quantity, parse_quantity, rounded};
pub use ranges::{SLACK, WIDEST_TOLERANCE, short_period, warnings};
pub use schema::DEFAULT_ITERATIONS;
pub use size::read_file;
pub use stream::Decoded;
pub use units::Dimension;
pub use vendor::{Adapter, AutomationStudio, Generation};

use self::error::Problem;

/// The commented machine file of the pick-and-place example.
pub const EXAMPLE: &str = include_str!("../../ocpj.toml");

/// Reads the text of one axis's machine file. Errors call it `origin`.
pub fn parse(text: &str, origin: &str) -> Result<Axis, Error> {
    parse_with_warnings(text, origin).map(|(axis, _)| axis)
}

fn parse_with_warnings(text: &str, origin: &str) -> Result<(Axis, Vec<String>), Error> {
    with_root(text, origin, |root| {
        if root.has(group::KEY) {
            let files = group::files(root, Path::new(origin))?;
            return Err(root.error(group::KEY, needs_one_axis(files)));
        }
        schema::read_axis(root)
    })
}

/// Has `read` make an axis of the top of a file, and gives its warnings too.
fn with_root(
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
    if !axis.is_group() {
        doubts.extend(warnings(&axis));
    }
    Ok((axis, doubts))
}

/// Reads the file of an axis or a group in any encoding that [`decode`] knows, and gives its warnings too.
pub fn load(path: impl AsRef<Path>) -> Result<(Axis, Vec<String>), Error> {
    let path = path.as_ref();
    let origin = path.display().to_string();
    let bytes = read_file(path).map_err(|error| {
        let problem = if path.is_dir() {
            Problem::new("this is a folder", "name the machine file in it")
        } else if error.kind() == std::io::ErrorKind::FileTooLarge {
            Problem::new(error.to_string(), "name the machine file with --config")
        } else {
            Problem::new(
                format!("cannot read the machine file: {error}"),
                "check the path, or write an example with `ocpj-gen init`",
            )
        };
        Error::new(&origin, None, None, problem)
    })?;
    with_root(&decode(&bytes), &origin, |root| {
        if root.has(group::KEY) {
            group::read(root, path)
        } else {
            schema::read_axis(root)
        }
    })
}

/// One of the files in `tests/machines`, by its name without the extension.
#[cfg(test)]
pub fn test_machine(name: &str) -> Axis {
    let path = format!("{}/tests/machines/{name}.toml", env!("CARGO_MANIFEST_DIR"));
    load(path).unwrap_or_else(|error| panic!("{error}")).0
}
