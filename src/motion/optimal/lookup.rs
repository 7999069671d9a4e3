//! What the PLC makes of a command: a row scaled in time and size, or else the shaped S-curve.

use super::{MoveTable, Row};
use crate::motion::shaper::Shaper;
use crate::motion::{Limits, Profile, s_curve, samples};

/// The duration of the S-curve that, once shaped, ends a cycle before a row of `duration` does.
pub(super) fn time_to_beat(duration: f64, shaper: &Shaper, cycle_time: f64) -> f64 {
    (samples::cycles(duration, cycle_time) as f64 - 1.0) * cycle_time - shaper.delay()
}

impl MoveTable {
    /// The move over a distance of either sign, at the generated limits and frequencies.
    pub fn plan(&self, distance: f64) -> Profile {
        self.plan_with(distance, &self.limits, 1.0)
    }

    /// The move under `limits`, for a frame with `detuning` times the generated frequencies.
    pub fn plan_with(&self, distance: f64, limits: &Limits, detuning: f64) -> Profile {
        if distance == 0.0 {
            return Profile::still();
        }
        let shaper = self.shaper.detuned(detuning);
        let is_sure = self.shaper_keeps_bound && detuning >= 1.0;
        let shaper_wins = |row: &Profile| {
            let unshaped = time_to_beat(row.duration(), &shaper, self.cycle_time);
            let ramp = s_curve::ramp(unshaped, limits);
            let calm = self.calm_acceleration.filter(|_| !is_sure);
            unshaped > 0.0
                && s_curve::reach(unshaped, limits) > distance.abs()
                && calm.is_none_or(|calm| limits.jerk * ramp <= calm * detuning * detuning)
        };
        self.scaled_row(distance, limits, detuning)
            .filter(|row| !shaper_wins(row))
            .unwrap_or_else(|| shaper.plan(distance, limits))
    }

    /// The first row that reaches `distance` once it is as large as the limits allow.
    fn scaled_row(&self, distance: f64, limits: &Limits, detuning: f64) -> Option<Profile> {
        let size = |row: &Row| {
            let [velocity, acceleration] = row.headroom(&self.limits).map(f64::from);
            let by_velocity = velocity * limits.velocity / self.limits.velocity / detuning;
            let by_acceleration = acceleration * limits.acceleration / self.limits.acceleration;
            let by_peaks = by_velocity.min(by_acceleration / (detuning * detuning));
            by_peaks.min(self.bound.largest_size(detuning))
        };
        // Scaled rows need not rise in distance, so the halving must be the PLC's own.
        let (mut low, mut high) = (0, self.rows.len());
        while low < high {
            let halfway = (low + high) / 2;
            let row = &self.rows[halfway];
            if row.cruise.is_none() && size(row) * row.distance < distance.abs() {
                low = halfway + 1;
            } else {
                high = halfway;
            }
        }
        let row = self.rows.get(low)?;
        let scaled = Row {
            distance: size(row) * row.distance,
            cell: row.cell / detuning,
            ..row.clone()
        };
        let full_scale = Limits {
            acceleration: self.limits.acceleration * size(row) * detuning * detuning,
            ..self.limits
        };
        Some(scaled.plan(distance, &full_scale))
    }
}
