//! The one comparison that verification uses.

use anyhow::{Result, ensure};

/// Passes only a number that is at most `most`: never NaN.
pub fn at_most(what: &str, value: f64, most: f64) -> Result<f64> {
    ensure!(
        value <= most,
        "{what} is {value:.4e}, and at most {most:.4e} is allowed"
    );
    Ok(value)
}

#[test]
fn not_a_number_passes_on_neither_side() {
    assert!(at_most("x", 1.0, 1.0).is_ok());
    for (value, most) in [(1.1, 1.0), (f64::NAN, 1.0), (0.0, f64::NAN)] {
        assert!(at_most("x", value, most).is_err());
    }
}
