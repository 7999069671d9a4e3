//! SI values as the page shows them.

use std::borrow::Borrow;

use crate::config::{Dimension, PositionUnit, format_quantity, parse_quantity};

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
        (" deg", "°"),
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
formats!(time: Time, frequency: Frequency, ratio: Ratio);

/// Shows lengths and their derivatives, or on a rotary axis the like in its angles.
#[derive(Clone, Copy)]
pub struct Along(pub PositionUnit);

macro_rules! formats_along {
    ($($name:ident: $dimension:ident),*) => {$(
        pub fn $name(self, value: impl Borrow<f64>) -> String {
            match *value.borrow() {
                // "0 m" would stand out among millimetres.
                0.0 => "0".to_owned(),
                value => typeset(&self.0.format(value, Dimension::$dimension)),
            }
        }
    )*};
}

impl Along {
    formats_along!(length: Length, velocity: Velocity, acceleration: Acceleration, jerk: Jerk);

    pub fn ringing(self, amplitude: impl Borrow<f64>, negligible: impl Borrow<f64>) -> String {
        let (amplitude, negligible) = (*amplitude.borrow(), *negligible.borrow());
        typeset(&if amplitude < negligible {
            format!("< {}", self.0.format(negligible, Dimension::Length))
        } else {
            self.0.format_ringing(amplitude)
        })
    }
}

/// In whole percent, or to a tenth if it is small.
pub fn percent(share: impl Borrow<f64>) -> String {
    let percent = 100.0 * share.borrow().abs();
    let decimals = usize::from(percent < 9.95);
    typeset(&format!("{percent:.decimals$} %"))
}

/// A share of time saved, which may be negative, as "12 % less".
pub fn saving(share: impl Borrow<f64>) -> String {
    match *share.borrow() {
        0.99.. => format!("over {} less", percent(0.99)),
        share @ 0.0005.. => format!("{} less", percent(share)),
        share @ ..-0.0005 => format!("{} more", percent(share)),
        _ => "the same".to_owned(),
    }
}

pub fn time_or_never(seconds: impl Borrow<f64>) -> String {
    match *seconds.borrow() {
        f64::INFINITY => "never".to_owned(),
        seconds => time(seconds),
    }
}
