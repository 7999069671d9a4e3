//! Quantities as arguments: `#[arg(long, value_parser = quantity::parser(Dimension::Time))]`.

use std::any::TypeId;

use clap::builder::{StringValueParser, TypedValueParser};

use crate::config::{Axis, Dimension, parse_quantity};

/// Gives the value in SI units.
pub fn parser(dimension: Dimension) -> impl TypedValueParser<Value = f64> {
    StringValueParser::new().try_map(move |text| parse_quantity(&text, dimension))
}

/// A length or one of its derivatives, or the like in angles. Only the machine file tells which
/// is right, so it is read later than the other arguments.
#[derive(Clone)]
pub struct AlongAxis(String);

impl From<String> for AlongAxis {
    fn from(text: String) -> Self {
        Self(text)
    }
}

impl AlongAxis {
    /// The value of `option` in SI units. `linear` is its dimension on a linear axis.
    pub fn read(&self, option: &str, linear: Dimension, axis: &Axis) -> anyhow::Result<f64> {
        parse_quantity(&self.0, axis.plc.unit.dimension(linear))
            .map_err(|problem| anyhow::anyhow!("{option}: {problem}"))
    }
}

/// Keeps clap from reading the `-1.5mm` after a quantity's option as more options.
pub fn allow_negative(argument: clap::Arg) -> clap::Arg {
    let parsed = argument.get_value_parser().type_id();
    if parsed == TypeId::of::<f64>() || parsed == TypeId::of::<AlongAxis>() {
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
