//! Numbers with units, read and written.

use std::f64::consts::TAU;

use super::encoding::plain_text;
use super::error::Problem;
use super::units::{Dimension, Unit};

/// Reads `1.5mm`, `-20 m/s²` or a bare SI number. The result is finite, and is the `f64` nearest to
/// the exact value, so that every spelling of a quantity gives the same bits. Degrees and
/// revolutions are the nearest number of turns, times 2π.
pub fn parse_quantity(text: &str, dimension: Dimension) -> Result<f64, Problem> {
    let text = plain_text(text);
    let text = text.trim();
    if dimension == Dimension::Time
        && let Some(duration) = time_literal(text)
    {
        return parse_quantity(&duration, dimension);
    }
    let (number, unit) = Decimal::split_off(text, dimension)?;
    let unit = Unit::parse(unit.trim_start(), dimension)?;
    let value = number.in_si(unit);
    if !value.is_finite() {
        return Err(not_a_number(text, dimension));
    }
    // Adding zero turns -0.0 into 0.0.
    Ok(value + 0.0)
}

/// Whether `text` is a quantity of any dimension.
pub fn is_quantity(text: &str) -> bool {
    let reads = |dimension| parse_quantity(text, dimension).is_ok();
    Dimension::ALL.into_iter().any(reads)
}

/// `1ms` for Structured Text's `T#1MS`, in seconds or a part of them.
fn time_literal(text: &str) -> Option<String> {
    let text = text.to_ascii_lowercase();
    let (kind, duration) = text.split_once('#')?;
    let is_time = ["t", "time", "lt", "ltime"].contains(&kind);
    (is_time && duration.ends_with('s') && !duration.contains('#')).then(|| duration.to_owned())
}

fn not_a_number(text: &str, dimension: Dimension) -> Problem {
    Problem::new(
        format!("{text:?} is not a finite number"),
        dimension.advice(),
    )
}

/// `±digits · 10^exponent`, exactly as written.
struct Decimal {
    is_negative: bool,
    digits: Vec<u8>,
    exponent: i64,
}

impl Decimal {
    /// The number at the start of `text`, and what follows it.
    fn split_off(text: &str, dimension: Dimension) -> Result<(Self, &str), Problem> {
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (mantissa, rest) = unsigned.split_at(mantissa_length(unsigned));
        let mantissa = mantissa.replace(GROUP_SEPARATORS, "");
        let (whole, fraction) = mantissa.split_once(['.', ',']).unwrap_or((&mantissa, ""));
        if fraction.contains(['.', ',']) {
            return Err(Problem::new(
                format!("{text:?} has more than one point or comma"),
                "leave out the thousands separators",
            ));
        }
        if mantissa.contains(',') && could_be_thousands(whole, fraction) {
            return Err(Problem::new(
                format!("{text:?} is ambiguous: the comma may mark decimals or thousands"),
                format!("write {whole}.{fraction} or {whole}{fraction}"),
            ));
        }
        let digits = whole.bytes().chain(fraction.bytes());
        let digits: Vec<u8> = digits.map(|digit| digit - b'0').collect();
        if digits.is_empty() {
            return Err(not_a_number(text, dimension));
        }
        let (exponent, rest) = split_off_exponent(rest).unwrap_or((0, rest));
        let number = Self {
            is_negative: text.starts_with('-'),
            digits,
            exponent: i64::from(exponent) - fraction.len() as i64,
        };
        Ok((number, rest))
    }

    /// Scales in decimal, so that the only rounding is that of the final conversion.
    fn in_si(&self, unit: Unit) -> f64 {
        const CARRY_DIGITS: usize = 20;
        const QUOTIENT_DIGITS: usize = 80;
        let mut digits = [&[0; CARRY_DIGITS], &self.digits[..], &[0; QUOTIENT_DIGITS]].concat();

        let mut carry = 0;
        for digit in digits.iter_mut().rev() {
            carry += u128::from(*digit) * u128::from(unit.numerator);
            *digit = (carry % 10) as u8;
            carry /= 10;
        }
        let (mut quotient, mut remainder) = (String::new(), 0);
        for digit in digits {
            remainder = 10 * remainder + u128::from(digit);
            quotient.push(char::from(
                b'0' + (remainder / u128::from(unit.denominator)) as u8,
            ));
            remainder %= u128::from(unit.denominator);
        }

        let sign = if self.is_negative { "-" } else { "" };
        let exponent = self.exponent + i64::from(unit.decade) - QUOTIENT_DIGITS as i64;
        let value: f64 = format!("{sign}{quotient}e{exponent}")
            .parse()
            .expect("digits and an exponent are a number");
        let turns = |count: i32| libm::pow(TAU, f64::from(count.max(0)));
        value * turns(unit.turns) / turns(-unit.turns)
    }
}

fn could_be_thousands(whole: &str, fraction: &str) -> bool {
    (1..=3).contains(&whole.len()) && !whole.starts_with('0') && fraction.len() == 3
}

/// Whether `text` begins like `5.000`, which is five thousand in much of Europe.
pub fn point_may_group_thousands(text: &str) -> bool {
    let unsigned = text.trim_start_matches(['-', '+']);
    let (mantissa, rest) = unsigned.split_at(mantissa_length(unsigned));
    let parts = mantissa.split_once('.');
    parts.is_some_and(|(whole, fraction)| could_be_thousands(whole, fraction))
        && split_off_exponent(rest).is_none()
}

/// These group digits in threes in `15 000`, `15'000` and `15_000`, and can mean nothing else.
const GROUP_SEPARATORS: [char; 3] = [' ', '\'', '_'];

fn leading_digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

fn mantissa_length(text: &str) -> usize {
    let belongs = |index: usize, character: char| {
        matches!(character, '0'..='9' | '.' | ',')
            || GROUP_SEPARATORS.contains(&character) && leading_digits(&text[index + 1..]) == 3
    };
    text.char_indices()
        .find(|&(index, character)| !belongs(index, character))
        .map_or(text.len(), |(index, _)| index)
}

fn split_off_exponent(text: &str) -> Option<(i32, &str)> {
    let signed = text.strip_prefix(['e', 'E'])?;
    let sign_length = usize::from(signed.starts_with(['-', '+']));
    let (exponent, rest) = signed.split_at(sign_length + leading_digits(&signed[sign_length..]));
    Some((exponent.parse().ok()?, rest))
}

/// For people: four significant digits and a fitting prefix, such as `26.89 Hz` or `400 us`.
/// The text is ASCII, and [`parse_quantity`] reads it.
pub fn format_quantity(value: f64, dimension: Dimension) -> String {
    let si_unit = dimension.describe().si_unit;
    let (value, base) = match dimension.angle_unit() {
        Some(angle) => (
            value * angle.per_radian(),
            si_unit.replace("rad", angle.symbol()),
        ),
        None => (value, si_unit.to_owned()),
    };
    let (unit, prefixes): (&str, &[(i32, &str)]) = match dimension {
        Dimension::Ratio => ("%", &[(-2, "")]),
        Dimension::Length => (&base, &[(-9, "n"), (-6, "u"), (-3, "m"), (0, ""), (3, "k")]),
        Dimension::Time => (&base, &[(-9, "n"), (-6, "u"), (-3, "m"), (0, "")]),
        Dimension::Velocity | Dimension::Acceleration | Dimension::Jerk => {
            (&base, &[(-6, "u"), (-3, "m"), (0, "")])
        }
        Dimension::Frequency => (&base, &[(0, ""), (3, "k")]),
        Dimension::Stiffness | Dimension::Damping => (&base, &[(0, ""), (3, "k"), (6, "M")]),
        Dimension::Mass
        | Dimension::Angle(_)
        | Dimension::AngularVelocity(_)
        | Dimension::AngularAcceleration(_)
        | Dimension::AngularJerk(_) => (&base, &[(0, "")]),
    };
    if value == 0.0 || !value.is_finite() {
        return format!("{} {unit}", value + 0.0);
    }
    // Round first, so that 0.99996 m becomes 1 m and not 1000 mm.
    let rounded = format!("{value:.3e}");
    let (mantissa, decade) = rounded.split_once('e').expect("`e` format");
    let decade: i32 = decade.parse().expect("`e` format");
    let fitting = prefixes.iter().rfind(|(start, _)| *start <= decade);
    let (start, prefix) = fitting.unwrap_or(&prefixes[0]);
    let shift = decade - start;
    let scaled: f64 = format!("{mantissa}e{shift}").parse().expect("`e` format");
    // An angle has no prefixes to make it short.
    let lowest = dimension.angle_unit().map_or(-3, |_| -6);
    if (lowest..6).contains(&shift) {
        format!("{scaled} {prefix}{unit}")
    } else {
        format!("{scaled:e} {prefix}{unit}")
    }
}

/// To so many significant digits.
pub fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// To so many significant `digits` by `round`, such as `f64::ceil`: a limit must pass as it is printed.
pub fn rounded_by(round: fn(f64) -> f64, value: f64, digits: i32) -> f64 {
    let step = libm::exp10(libm::log10(value).floor() - f64::from(digits - 1));
    round(rounded(value / step, 11)) * step
}

/// The short decimal that `value` misses only by the rounding of numbers of this `size`, if there
/// is one, and else `value`.
pub(super) fn without_noise(value: f64, size: f64) -> f64 {
    let short = rounded(value, 11);
    if (short - value).abs() <= 4.0 * f64::EPSILON * size {
        short
    } else {
        value
    }
}
