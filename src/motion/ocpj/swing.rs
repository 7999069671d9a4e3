//! What short moves do that their user may not expect.

use super::Planner;

/// Between two distances that are tried.
const DISTANCE_RATIO: f64 = 1.1;

/// The worst over all distances, in metres.
#[derive(Clone, Copy, Debug, Default)]
pub struct Swing {
    /// No longer move runs backwards.
    pub reverses_below: f64,
    /// How far a move goes behind its start or past its target.
    pub overtravel: f64,
}

impl Planner {
    pub fn swing(&self, stroke: f64) -> Swing {
        let shortest = Self::shortest_distance(&self.limits, &self.mode).min(stroke);
        let distances =
            std::iter::successors(Some(stroke), |distance| Some(distance / DISTANCE_RATIO));
        let mut swing = Swing::default();
        for distance in distances.take_while(|&distance| distance >= shortest) {
            let peaks = self.plan(distance).profile.peaks();
            if peaks.reverse_velocity() > 0.0 {
                let longer = (distance * DISTANCE_RATIO).min(stroke);
                let overtravel = (peaks.highest_position - distance).max(-peaks.lowest_position);
                swing.reverses_below = swing.reverses_below.max(longer);
                swing.overtravel = swing.overtravel.max(overtravel);
            }
        }
        swing
    }
}
