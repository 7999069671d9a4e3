//! From a machine file to a checked [`Machine`] in SI units.

mod axis;
mod edit;
mod encoding;
mod error;
mod frame;
mod group;
mod line;
mod load;
mod machine;
mod name;
mod position_unit;
mod quantity;
mod range;
mod ranges;
mod root;
mod route;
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
mod warnings;

pub use axis::*;
pub use edit::{MeasuredMode, with_modes};
pub use encoding::{decode, is_binary};
pub use error::closest;
pub use group::needs_one_axis;
#[cfg(test)]
pub use line::join;
pub use load::{load, parse};
pub use machine::{Line, Machine, Member, Route};
pub use name::LONGEST_NAME;
pub use position_unit::PositionUnit;
pub use quantity::{
    format_quantity, is_quantity, parse_quantity, point_may_group_thousands, rounded, rounded_by,
};
pub use range::SLACK;
pub use ranges::WIDEST_TOLERANCE;
pub use schema::DEFAULT_ITERATIONS;
pub use size::read_file;
pub use stream::Decoded;
pub use timing::Timing;
pub use units::Dimension;
pub use vendor::{Adapter, AutomationStudio, Generation};
pub use warnings::{short_period, warnings};

/// The commented machine file that `init` writes.
pub const FIRST_FILE: &str = include_str!("../../templates/init.toml");
/// What the commands use if there is no machine file.
pub const EXAMPLE: &str = include_str!("../../ocpj.toml");

/// One of the files in `tests/machines`, by its name without the extension.
#[cfg(test)]
pub fn test_machine(name: &str) -> Axis {
    let path = format!("{}/tests/machines/{name}.toml", env!("CARGO_MANIFEST_DIR"));
    let text = std::fs::read_to_string(&path).expect(&path);
    parse(&text, &path).unwrap_or_else(|error| panic!("{error}"))
}
