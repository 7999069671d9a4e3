//! Seeded numbers for sweeps and tests.

use fastrand::Rng;

/// From `low` to `high`, which are above zero, with every decade as likely as any other.
pub fn log_uniform(random: &mut Rng, low: f64, high: f64) -> f64 {
    low * libm::pow(high / low, random.f64())
}
