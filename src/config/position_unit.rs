//! The unit of an axis's positions, which also says whether the axis is linear or rotary.

use super::quantity::{format_quantity, rounded, without_noise};
use super::units::{AngleUnit, Dimension};

/// The unit of the blocks' inputs and outputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PositionUnit {
    Metre,
    Millimetre,
    Micrometre,
    Angle(AngleUnit),
}

impl PositionUnit {
    pub const DEGREE: Self = Self::Angle(AngleUnit::Degree);
    pub const ALL: [Self; 6] = [
        Self::Metre,
        Self::Millimetre,
        Self::Micrometre,
        Self::DEGREE,
        Self::Angle(AngleUnit::Radian),
        Self::Angle(AngleUnit::Revolution),
    ];

    pub fn is_angle(self) -> bool {
        matches!(self, Self::Angle(_))
    }

    /// How many make a metre, or a radian.
    pub fn per_si_unit(self) -> f64 {
        match self {
            Self::Metre => 1.0,
            Self::Millimetre => 1e3,
            Self::Micrometre => 1e6,
            Self::Angle(unit) => unit.per_radian(),
        }
    }

    /// An SI value in this unit, as a PLC program would write it: 4.1 mm, and not the
    /// 4.1000000000000005 of a product. An end of travel or a period must be met exactly.
    pub fn express(self, value: f64) -> f64 {
        match self.per_si_unit() {
            1.0 => value,
            factor => without_noise(value * factor, value.abs() * factor),
        }
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Metre => "m",
            Self::Millimetre => "mm",
            Self::Micrometre => "um",
            Self::Angle(unit) => unit.symbol(),
        }
    }

    /// What a length or one of its derivatives is on this axis. Other dimensions stay.
    pub fn dimension(self, linear: Dimension) -> Dimension {
        match (self, linear) {
            (Self::Angle(unit), Dimension::Length) => Dimension::Angle(unit),
            (Self::Angle(unit), Dimension::Velocity) => Dimension::AngularVelocity(unit),
            (Self::Angle(unit), Dimension::Acceleration) => Dimension::AngularAcceleration(unit),
            (Self::Angle(unit), Dimension::Jerk) => Dimension::AngularJerk(unit),
            _ => linear,
        }
    }

    /// An SI value for people: a length with a fitting prefix, or an angle in this unit.
    pub fn format(self, value: f64, linear: Dimension) -> String {
        format_quantity(value, self.dimension(linear))
    }

    /// An amplitude of ringing, to three digits, unless it is only the rounding of the arithmetic.
    pub fn format_ringing(self, amplitude: f64) -> String {
        const LEAST: f64 = 1e-12;
        let show = |value: f64, digits| {
            let value = rounded(value * self.per_si_unit(), digits) / self.per_si_unit();
            self.format(value, Dimension::Length)
        };
        match amplitude {
            ..LEAST => format!("< {}", show(LEAST, 1)),
            _ => show(amplitude, 3),
        }
    }
}
