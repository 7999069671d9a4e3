//! What the tests of several planners share.

use nalgebra::Vector2;

use super::{Limits, Mode};

pub const LIMITS: Limits = Limits {
    velocity: 1.5,
    acceleration: 20.0,
    jerk: 800.0,
};

/// The frame's displacement and velocity after `duration`, by Runge and Kutta's method.
pub fn integrate(mode: &Mode, duration: f64, acceleration: impl Fn(f64) -> f64) -> (f64, f64) {
    const STEPS: u32 = 20_000;
    let step = duration / f64::from(STEPS);
    let slope = |time: f64, state: Vector2<f64>| {
        let force = mode.mass_ratio * acceleration(time) + mode.undamped_omega_squared() * state[0];
        Vector2::new(state[1], -force - 2.0 * mode.decay * state[1])
    };
    let end = (0..STEPS).fold(Vector2::zeros(), |state, index| {
        let time = f64::from(index) * step;
        let first = slope(time, state);
        let second = slope(time + step / 2.0, state + first * step / 2.0);
        let third = slope(time + step / 2.0, state + second * step / 2.0);
        let fourth = slope(time + step, state + third * step);
        state + (first + 2.0 * (second + third) + fourth) * step / 6.0
    });
    (end[0], end[1])
}
