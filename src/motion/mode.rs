//! One way in which the frame rings.

use std::f64::consts::TAU;

use num_complex::Complex64;

/// `x'' + 2δ·x' + ω0²·x = −μ·z''`, for the frame's displacement `x` and the slider's position `z`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mode {
    /// The damped angular frequency `ωd` in rad/s.
    pub omega: f64,
    /// The decay rate `δ` in 1/s.
    pub decay: f64,
    /// The slider's share `μ` of the mass. It scales amplitudes and changes no plan.
    pub mass_ratio: f64,
}

impl Mode {
    /// A measured mode: its damped frequency in Hz and a damping ratio below 1.
    pub fn measured(frequency: f64, damping_ratio: f64, mass_ratio: f64) -> Self {
        let omega = TAU * frequency;
        let decay = omega * damping_ratio / (1.0 - damping_ratio * damping_ratio).sqrt();
        Self {
            omega,
            decay,
            mass_ratio,
        }
    }

    /// The damped frequency in Hz.
    pub fn frequency(&self) -> f64 {
        self.omega / TAU
    }

    pub fn damping_ratio(&self) -> f64 {
        self.decay / self.undamped_omega_squared().sqrt()
    }

    /// The decay per radian, `p = δ/ωd`.
    pub fn decay_per_radian(&self) -> f64 {
        self.decay / self.omega
    }

    pub fn undamped_omega_squared(&self) -> f64 {
        self.omega * self.omega + self.decay * self.decay
    }

    /// The same mode at `factor` times the frequency, with the same damping ratio.
    pub fn detuned(&self, factor: f64) -> Self {
        Self {
            omega: self.omega * factor,
            decay: self.decay * factor,
            ..*self
        }
    }

    /// `exp(λ·time)` with `λ = −δ + i·ωd`: what becomes of a free oscillation in that time.
    pub fn phasor(&self, time: f64) -> Complex64 {
        let (sin, cos) = libm::sincos(self.omega * time);
        Complex64::new(cos, sin) * libm::exp(-self.decay * time)
    }

    /// The amplitude in metres that a jerk step of 1 m/s³ sets ringing.
    pub fn amplitude_per_jerk(&self) -> f64 {
        self.mass_ratio / (self.omega * self.undamped_omega_squared())
    }
}
