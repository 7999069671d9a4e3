//! The mathematics in `f64` and SI units: modes, profiles and their checker, segments, planners.

mod band;
mod bisection;
mod bound;
mod conic;
pub mod critical_damping;
pub mod fastest;
#[cfg(test)]
mod fixtures;
pub mod line;
#[cfg(test)]
pub mod manoeuvre;
mod mode;
pub mod ocpj;
pub mod optimal;
mod profile;
mod random;
#[cfg(test)]
pub mod reference_tables;
pub mod response;
pub mod route;
pub mod s_curve;
pub mod samples;
pub mod segment;
pub mod shaper;
pub mod smooth_segments;

pub use band::worst_residual;
pub use bisection::bisect;
pub use bound::{AFTER_A_CHANGE, Bound, Robustness};
pub use mode::Mode;
pub use profile::{Limits, Peaks, Profile, Start, State};
pub use random::log_uniform;
