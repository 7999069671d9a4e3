//! Quantities as arguments: `#[arg(long, value_parser = quantity::parser(Dimension::Length))]`.

use std::any::TypeId;

use clap::builder::{StringValueParser, TypedValueParser};

use crate::config::{Dimension, parse_quantity};

/// Gives the value in SI units.
pub fn parser(dimension: Dimension) -> impl TypedValueParser<Value = f64> {
    StringValueParser::new().try_map(move |text| parse_quantity(&text, dimension))
}

/// Keeps clap from reading the `-1.5mm` after a quantity's option as more options.
pub fn allow_negative(argument: clap::Arg) -> clap::Arg {
    if argument.get_value_parser().type_id() == TypeId::of::<f64>() {
        argument.allow_hyphen_values(true)
    } else {
        argument
    }
}
