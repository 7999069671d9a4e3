//! SI values as the page shows them.

use std::borrow::Borrow;

use crate::config::{Dimension, format_quantity, format_ringing, parse_quantity};

/// A unit with a prefix.
pub struct Unit {
    pub symbol: String,
    /// In SI units.
    pub size: f64,
}

impl Unit {
    /// The unit in which `largest` has one to three digits before the point.
    pub fn fitting(largest: f64, dimension: Dimension) -> Self {
        let text = format_quantity(largest, dimension);
        let (_, symbol) = text.split_once(' ').expect("a number and a unit");
        Self {
            symbol: typeset(symbol),
            size: parse_quantity(&format!("1 {symbol}"), dimension).expect("a unit that we wrote"),
        }
    }
}

fn typeset(ascii: &str) -> String {
    let replacements = [
        ("u", "µ"),
        ("^2", "²"),
        ("^3", "³"),
        ("-", "−"),
        (" ", "\u{a0}"),
    ];
    let replace = |text: String, (plain, fine)| text.replace(plain, fine);
    replacements.into_iter().fold(ascii.to_owned(), replace)
}

/// A template passes some values by reference and some not, so these take both.
macro_rules! formats {
    ($($name:ident: $dimension:ident),*) => {$(
        pub fn $name(value: impl Borrow<f64>) -> String {
            typeset(&format_quantity(*value.borrow(), Dimension::$dimension))
        }
    )*};
}
formats!(length: Length, time: Time, velocity: Velocity, acceleration: Acceleration, jerk: Jerk,
    frequency: Frequency, ratio: Ratio);

pub fn ringing(metres: impl Borrow<f64>) -> String {
    typeset(&format_ringing(*metres.borrow()))
}

/// To a tenth of a percent.
pub fn percent(share: impl Borrow<f64>) -> String {
    // Adding zero turns −0 into 0.
    typeset(&format!(
        "{:.1} %",
        (share.borrow() * 1e3).round() / 10.0 + 0.0
    ))
}
