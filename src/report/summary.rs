//! The figures that open the page.

use super::comparison::Comparison;
use crate::verify::cost::Cost;

/// Savings are against the zero-vibration shaper, and negative where that is faster.
pub struct Summary {
    /// On the chosen move.
    pub saved_share: f64,
    /// Among the compared distances, which start at this one.
    pub shortest_distance: f64,
    pub least_saved_share: f64,
    pub most_saved_share: f64,
    pub cost: Cost,
}

impl Summary {
    pub fn new(comparison: &Comparison, cost: Cost) -> Self {
        let shaped = comparison.shaper.chosen.duration();
        let savings = || comparison.savings(&comparison.generated);
        Self {
            saved_share: 1.0 - comparison.generated.chosen.duration() / shaped,
            shortest_distance: comparison.distances[0],
            least_saved_share: savings().fold(f64::INFINITY, f64::min),
            most_saved_share: savings().fold(f64::NEG_INFINITY, f64::max),
            cost,
        }
    }
}
