//! What reading a file is asked for, and what it gives.

use super::layout::TimeUnit;

/// What the user has settled. What is `None` is found from the file.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    pub column: Option<String>,
    pub sample_time: Option<f64>,
    pub time_unit: Option<TimeUnit>,
}

/// One channel of a file.
#[derive(Debug, Default)]
pub struct Recording {
    pub name: String,
    /// Empty where the file names none.
    pub unit: String,
    /// In seconds, never falling.
    pub times: Vec<f64>,
    pub values: Vec<f64>,
    /// The file names no unit of time, so it was taken as seconds.
    pub assumes_seconds: bool,
    /// The file has no times, but states this step.
    pub stated_step: Option<f64>,
    /// What the user should know about how the file was read.
    pub notes: Vec<String>,
}
