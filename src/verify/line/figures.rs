//! What the sweep of a group reports.

use serde::Serialize;

/// The worst that a sweep has seen.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct LineFigures {
    pub moves: usize,
    /// The farthest that a setpoint was from the line, as a share of its axis's stroke.
    pub off_line: f64,
    /// The largest difference of an axis's setpoints, as a share of its limit.
    pub limit_share: f64,
}

impl LineFigures {
    pub fn merge(self, other: Self) -> Self {
        Self {
            moves: self.moves + other.moves,
            off_line: self.off_line.max(other.off_line),
            limit_share: self.limit_share.max(other.limit_share),
        }
    }
}
