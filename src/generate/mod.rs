//! From an axis to a target-neutral library, and on to each target's files.

pub mod blocks;
