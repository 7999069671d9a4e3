//! The range of an axis, and its ticks.

use std::ops::Range;

use plotters::coord::ranged1d::{DefaultFormatting, KeyPointHint, Ranged};
use plotters::coord::types::RangedCoordf64;

use super::Scale;

/// One type for both kinds of axis, so that a chart is drawn by one piece of code.
#[derive(Clone, Copy)]
pub struct Span {
    /// The ends, as decimal logarithms on a logarithmic axis.
    low: f64,
    high: f64,
    is_logarithmic: bool,
}

impl Span {
    pub fn around(values: impl Iterator<Item = f64>, scale: &Scale, margin: f64) -> Self {
        let unit = Self {
            low: 0.0,
            high: 1.0,
            is_logarithmic: scale.is_logarithmic,
        };
        let Some((low, high)) = values
            .chain(scale.has_zero.then_some(0.0))
            .map(|value| (unit.position(value), unit.position(value)))
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
        else {
            return unit;
        };
        let margin = if high - low > 1e-12 * high.abs() {
            margin * (high - low)
        } else if high == 0.0 {
            1.0
        } else {
            0.1 * high.abs()
        };
        Self {
            low: low - margin,
            high: high + margin,
            ..unit
        }
    }

    /// Widens one of two linear axes, so that a unit is equally long on both.
    pub fn equalled(x: Self, y: Self, width_over_height: f64) -> (Self, Self) {
        let height = (y.high - y.low).max((x.high - x.low) / width_over_height);
        let widened = |span: Self, length: f64| Self {
            low: (span.low + span.high - length) / 2.0,
            high: (span.low + span.high + length) / 2.0,
            ..span
        };
        (widened(x, height * width_over_height), widened(y, height))
    }

    fn position(&self, value: f64) -> f64 {
        if self.is_logarithmic {
            libm::log10(value)
        } else {
            value
        }
    }

    pub fn label(&self, value: f64) -> String {
        let size = if self.is_logarithmic {
            value
        } else {
            self.high - self.low
        };
        // Digits far below the distance between two ticks are rounding residue.
        let decimals = (4.0 - libm::log10(size)).max(0.0) as usize;
        let value = format!("{value:.decimals$}").parse().unwrap_or(value) + 0.0;
        let is_extreme = size < 1e-3 || (size >= 1e6 && value.abs() >= 1e6);
        if is_extreme && value != 0.0 && value.abs() < 100.0 * size {
            format!("{value:e}")
        } else {
            value.to_string()
        }
    }

    /// Powers of ten, with 2 and 5 between them where there is room.
    fn decade_ticks(&self, most: usize) -> Vec<f64> {
        let decades = self.high - self.low;
        let factors: &[f64] = if 3.0 * decades <= most as f64 {
            &[1.0, 2.0, 5.0]
        } else {
            &[1.0]
        };
        (self.low.floor() as i32..=self.high.ceil() as i32)
            .step_by((decades / most as f64).ceil() as usize)
            .flat_map(|power| {
                factors
                    .iter()
                    .map(move |f| f * libm::exp10(f64::from(power)))
            })
            .filter(|&tick| (self.low - 1e-9..=self.high + 1e-9).contains(&libm::log10(tick)))
            .collect()
    }
}

impl Ranged for Span {
    type FormatOption = DefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (from, to): (i32, i32)) -> i32 {
        let share = (self.position(*value) - self.low) / (self.high - self.low);
        from + (share * f64::from(to - from)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        match hint.max_num_points() {
            0 => Vec::new(),
            most if self.is_logarithmic && self.high - self.low >= 1.0 => self.decade_ticks(most),
            _ => RangedCoordf64::from(self.range()).key_points(hint),
        }
    }

    fn range(&self) -> Range<f64> {
        if self.is_logarithmic {
            libm::exp10(self.low)..libm::exp10(self.high)
        } else {
            self.low..self.high
        }
    }
}
