//! The mathematics in `f64` and SI units: modes, profiles and their checker, segments, planners.

mod mode;
mod profile;

pub use mode::{Mode, Robustness};
pub use profile::{Limits, Peaks, Profile, State};
