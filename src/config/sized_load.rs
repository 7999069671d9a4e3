//! Loads whose frequency follows from their size. The formulas hold for small angles.

use std::f64::consts::{PI, TAU};

/// Standard gravity in m/s².
const GRAVITY: f64 = 9.80665;
/// The first zero of the slope of Bessel's function J1, which shapes the surface in a cylinder.
const CYLINDER_ROOT: f64 = 1.8412;
/// About that of water in a container of a hand's width.
const LIQUID_DAMPING_RATIO: f64 = 0.005;

/// In metres.
#[derive(Clone, Copy, Debug)]
pub enum SizedLoad {
    Rope {
        length: f64,
    },
    /// A liquid in an upright cylinder.
    Cylinder {
        diameter: f64,
        fill_height: f64,
    },
    /// A liquid in a box that moves along its `length`.
    Box {
        length: f64,
        fill_height: f64,
    },
}

impl SizedLoad {
    /// The damped frequency in Hz.
    pub fn frequency(self, damping_ratio: f64) -> f64 {
        let sloshing =
            |wave_number: f64, depth: f64| GRAVITY * wave_number * libm::tanh(wave_number * depth);
        let undamped_omega_squared = match self {
            Self::Rope { length } => GRAVITY / length,
            Self::Cylinder {
                diameter,
                fill_height,
            } => sloshing(CYLINDER_ROOT / (diameter / 2.0), fill_height),
            Self::Box {
                length,
                fill_height,
            } => sloshing(PI / length, fill_height),
        };
        (undamped_omega_squared * (1.0 - damping_ratio * damping_ratio)).sqrt() / TAU
    }

    pub fn usual_damping_ratio(self) -> f64 {
        match self {
            Self::Rope { .. } => 0.0,
            Self::Cylinder { .. } | Self::Box { .. } => LIQUID_DAMPING_RATIO,
        }
    }

    /// The key of a `[[mode]]` that has the most say in the frequency.
    pub fn key(self) -> &'static str {
        match self {
            Self::Rope { .. } => "pendulum_length",
            Self::Cylinder { .. } => "container_diameter",
            Self::Box { .. } => "container_length",
        }
    }
}
