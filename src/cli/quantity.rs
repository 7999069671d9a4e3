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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quantity_may_be_negative_but_not_of_another_dimension() {
        let read = |value| {
            let distance = clap::Arg::new("distance").long("distance");
            let distance = allow_negative(distance.value_parser(parser(Dimension::Length)));
            let command = clap::Command::new("move").arg(distance);
            let matches = command.try_get_matches_from(["move", "--distance", value]);
            matches.map(|matches| matches.get_one::<f64>("distance").copied())
        };
        assert_eq!(read("-1.5mm").unwrap(), Some(-0.0015));
        let error = read("-2s").unwrap_err();
        assert!(error.to_string().contains("a time, not a length"));
        assert_eq!(error.exit_code(), 2);
    }
}
