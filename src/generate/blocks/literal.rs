//! Numbers as Structured Text literals that read back without losing a bit, down to 1e-38.

use std::fmt::{self, Debug, Display};

/// `f64` is an `LREAL`, `f32` a `REAL`.
#[derive(Clone, Copy)]
pub struct Real<T>(pub T);

impl<T: Copy + Debug + Into<f64>> Display for Real<T> {
    /// Fails for what is not finite, so that no such value reaches a PLC.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.0.into().is_finite() {
            return Err(fmt::Error);
        }
        // matiec refuses a literal that a `REAL` cannot hold, even for an `LREAL`.
        if self.0.into() != 0.0 && self.0.into().abs() < f32::MIN_POSITIVE.into() {
            return f.write_str("0.0");
        }
        // Debug gives the shortest exact digits, but ST wants `1.0E21` for its `1e21`.
        let digits = format!("{:?}", self.0);
        f.write_str(&digits.replace('e', if digits.contains('.') { "E" } else { ".0E" }))
    }
}

/// The initialiser of an array, row after row.
#[derive(Default)]
pub struct List<T>(pub Vec<T>);

impl<T> List<T> {
    pub fn last_index(&self) -> usize {
        self.last_row(1)
    }

    pub fn last_row(&self, columns: usize) -> usize {
        self.0.len() / columns - 1
    }
}

impl<T> FromIterator<T> for List<T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        Self(values.into_iter().collect())
    }
}

impl<T: Display> Display for List<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("[")?;
        for (index, value) in self.0.iter().enumerate() {
            write!(f, "{}{value}", if index == 0 { "" } else { ", " })?;
        }
        f.write_str("]")
    }
}

pub fn reals<T>(values: impl IntoIterator<Item = T>) -> List<Real<T>> {
    values.into_iter().map(Real).collect()
}

/// Where each of some groups starts in their concatenation, and where the last one ends.
pub fn boundaries(lengths: impl Iterator<Item = usize>) -> List<usize> {
    let ends = lengths.scan(0, |end, length| {
        *end += length;
        Some(*end)
    });
    std::iter::once(0).chain(ends).collect()
}

#[cfg(test)]
mod tests {
    use std::fmt::Write;

    use super::*;

    #[test]
    fn every_real_has_a_point_and_reads_back_exactly() {
        for (value, text) in [
            (5.0, "5.0"),
            (4e-4, "0.0004"),
            (1e21, "1.0E21"),
            (-1.5e-7, "-1.5E-7"),
            (0.1 + 0.2, "0.30000000000000004"),
        ] {
            assert_eq!(Real(value).to_string(), text);
            assert_eq!(text.parse(), Ok::<f64, _>(value));
        }
        assert_eq!(Real(0.1_f32).to_string(), "0.1");
        assert_eq!(Real(-1e-40).to_string(), "0.0");
    }

    #[test]
    fn what_is_not_finite_is_not_written() {
        assert!(write!(String::new(), "{}", Real(f64::NAN)).is_err());
        assert!(write!(String::new(), "{}", Real(f32::INFINITY)).is_err());
    }
}
