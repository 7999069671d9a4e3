//! Where the sweep sends one axis of a route.

use crate::config::{Axis, Travel};
use crate::generate::blocks::line::longest_move;
use crate::generate::blocks::motion::{period, way};
use crate::motion::{s_curve, samples};

/// No two places in it are farther apart than it can move.
pub struct Field<'a> {
    pub axis: &'a Axis,
    pub ends: [f64; 2],
    pub longest_way: f64,
    pub delay: f64,
}

impl<'a> Field<'a> {
    pub fn new(axis: &'a Axis, longest_time: f64) -> Self {
        let [low, high] = longest_move(axis);
        // `Stop` can carry an axis a little farther than its moves would.
        let ends = match axis.travel {
            Travel::Endless { .. } => [-0.3, 0.3].map(|share| share * (high - low)),
            _ if axis.travel.span().is_some_and(|span| span <= axis.stroke) => [low, high],
            _ => [0.2, 0.8].map(|share| low + share * (high - low)),
        };
        let longest_way = s_curve::reach(longest_time, &axis.limits) * axis.plc.unit.per_si_unit();
        Self {
            axis,
            ends,
            longest_way: longest_way.min(ends[1] - ends[0]),
            delay: axis.shaper().delay(),
        }
    }

    pub fn wrapped(&self, position: f64) -> f64 {
        period(self.axis).map_or(position, |period| position.rem_euclid(period) % period)
    }

    /// The place `share` of the longest way from `start`, as far as the field goes.
    pub fn beside(&self, start: f64, share: f64) -> f64 {
        let start = period(self.axis).map_or(start, |_| way(self.axis, 0.0, start));
        self.wrapped((start + share * self.longest_way).clamp(self.ends[0], self.ends[1]))
    }

    /// Of a shaped move.
    pub fn cycles(&self, from: f64, to: f64) -> u64 {
        let axis = self.axis;
        let distance = way(axis, from, to) / axis.plc.unit.per_si_unit();
        let duration = s_curve::plan(distance, &axis.limits).duration() + self.delay;
        let planning = axis.method.planner().delay(axis, false);
        u64::from(from != to) * (samples::cycles(duration, axis.plc.cycle_time) + planning)
    }
}
