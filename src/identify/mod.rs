//! Finds the modes of a frame in a recording of its ring-down.

mod acceptable;
mod acceptance;
mod by_products;
mod chart;
mod doubt;
mod estimate;
mod evidence;
mod finding;
mod fit;
mod grow;
mod identification;
mod model;
mod proposals;
mod recording;
mod refusal;
mod samples;
mod search;
mod sensor;
mod shift;
mod signal;
mod slips;
mod spectrum;
mod survey;
#[cfg(test)]
mod tests;
mod wave;
mod window;

pub use acceptance::{ModeRinging, OtherWave, Ringing, ringing_after_last_move};
pub use chart::chart;
pub use doubt::Doubt;
pub use estimate::Suspicion;
pub use identification::{Identification, identify};
pub use recording::{ReadOptions, Recording, TimeUnit};
pub use sensor::Measured;
pub use signal::{Request, Signal};
