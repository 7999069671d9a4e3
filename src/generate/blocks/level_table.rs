//! What the search for the best acceleration level finds at the generated limits, as straight
//! lines over the distance.

use super::{INPUT_SLACK, intervals};
use crate::config::Axis;
use crate::motion::ocpj::{Level, Planner};
use crate::motion::{Profile, shaper};
use std::f64::consts::PI;

/// How much slower than the search a row may be.
const DURATION_TOLERANCE: f64 = 3e-3;
/// A level must also suit distances this much longer and shorter, since the PLC's segments are not
/// quite the reference's.
const DISTANCE_MARGIN: f64 = 1e-3;
/// The best level mostly lies at the edge of those that fit; rows keep this far below it.
const LEVEL_MARGIN: f64 = 2e-3;
/// Between the distances at which the search is run to find where its answer jumps.
const SCAN_RATIO: f32 = 1.004;
/// In steps of a `REAL`: a thousandth of the distance.
const SHORTEST_ROW: u32 = 1 << 13;

/// The level over the distance past the row's start, as shares of their limits. Level 0 is the
/// shaped S-curve.
#[derive(Clone, Copy, Default)]
pub struct Line {
    pub level: f32,
    pub slope: f32,
}

impl Line {
    fn at(self, past: f32) -> f32 {
        (self.level + self.slope * past).min(1.0)
    }
}

pub struct LevelTable<'a> {
    axis: &'a Axis,
    planner: Planner,
    /// Shares of the stroke on both sides of each jump of the best level. A row that was only
    /// sampled evenly could miss a short stretch between two jumps.
    beside_jumps: Vec<f32>,
    pub shortest_distance: f64,
    /// Each row's start as a share of the stroke, and its line.
    pub rows: Vec<(f32, Line)>,
}

impl<'a> LevelTable<'a> {
    pub fn new(axis: &'a Axis) -> Self {
        let shortest_distance = Planner::shortest_distance(&axis.limits, &axis.modes[0]);
        let planner = Planner::new(&axis.limits, &axis.modes[0]);
        let first = (shortest_distance / axis.stroke) as f32;
        let range = [first, first.max(INPUT_SLACK as f32)];
        let beside_jumps = beside_jumps(&planner, axis.stroke, range);
        let mut table = Self {
            axis,
            planner,
            beside_jumps,
            shortest_distance,
            rows: Vec::new(),
        };
        table.rows = intervals::cover(
            range,
            SHORTEST_ROW,
            |first, last| table.fit(first, last),
            |first, last| table.force(first, last),
        );
        table
    }

    /// The move that the PLC makes of this share of the stroke, before it scales it down.
    pub fn profile(&self, share: f32) -> Profile {
        let distance = self.axis.stroke * f64::from(share);
        let share = share.max(self.rows[0].0);
        let (start, line) = self.rows[self.rows.partition_point(|&(start, _)| start <= share) - 1];
        let shaped = shaper::plan(distance, &self.axis.limits, &self.axis.modes);
        let draft = self
            .level(line.at(share - start))
            .and_then(|level| level.draft(distance.max(self.shortest_distance)));
        let profile = draft.and_then(|draft| draft.checked_profile());
        profile
            .filter(|profile| profile.duration() < shaped.duration())
            .unwrap_or(shaped)
    }

    fn fit(&self, first: f32, last: f32) -> Option<Line> {
        let [low, high] = [first, last].map(|share| self.best_level(share));
        let slope = if last > first {
            (high - low) / (last - first)
        } else {
            0.0
        };
        // Evenly over the logarithm, the middle first: it fails most often.
        let shares = [6, 3, 9, 11, 1, 12, 0, 2, 4, 5, 7, 8, 10].map(|index| {
            (f64::from(first)
                * libm::pow(f64::from(last) / f64::from(first), f64::from(index) / 12.0))
                as f32
        });
        [Line { level: low, slope }, Line::default()]
            .into_iter()
            .find(|line| {
                let inside = self
                    .beside_jumps
                    .iter()
                    .filter(|share| (first..=last).contains(share));
                shares.iter().chain(inside).all(|&share| {
                    let distance = self.axis.stroke * f64::from(share);
                    let best = self
                        .planner
                        .coarse_draft(distance)
                        .map_or(f64::INFINITY, |draft| draft.duration());
                    let allowed =
                        best.min(self.shaped_duration(distance)) * (1.0 + DURATION_TOLERANCE);
                    self.safe_duration(line.at(share - first), distance)
                        .is_some_and(|duration| duration <= allowed)
                })
            })
    }

    /// Where the best level jumps: the fastest constant level that is safe on both sides.
    fn force(&self, first: f32, last: f32) -> Line {
        let nearby = [first, last, first * 0.99, last * 1.01].map(|share| self.best_level(share));
        let slowest = |level: f32| {
            let durations = [first, last]
                .map(|share| self.safe_duration(level, self.axis.stroke * f64::from(share)));
            durations[0]
                .zip(durations[1])
                .map_or(f64::INFINITY, |(first, last)| first.max(last))
        };
        let levels = [0.0]
            .into_iter()
            .chain(nearby)
            .chain(nearby.map(|level| level * 0.99));
        Line {
            level: levels
                .min_by(|&a, &b| slowest(a).total_cmp(&slowest(b)))
                .unwrap_or(0.0),
            slope: 0.0,
        }
    }

    fn best_level(&self, share: f32) -> f32 {
        let Axis {
            limits,
            modes,
            stroke,
            ..
        } = self.axis;
        let Some(best) = self.planner.best_draft(stroke * f64::from(share)) else {
            return 0.0;
        };
        // Without damping, a pulse of whole periods can change its shape by rounding alone.
        let half_periods = modes[0].omega * limits.acceleration / limits.jerk / PI;
        let is_on_edge = (half_periods.round() / half_periods - 1.0).abs() < LEVEL_MARGIN / 2.0
            && modes[0].decay_per_radian() < LEVEL_MARGIN;
        let is_safe_at_limit = best.level() == limits.acceleration
            && !is_on_edge
            && self.safe_duration(1.0, stroke * f64::from(share)).is_some();
        if is_safe_at_limit {
            1.0
        } else {
            (best.level() / limits.acceleration * (1.0 - LEVEL_MARGIN)) as f32
        }
    }

    fn level(&self, share: f32) -> Option<Level> {
        let Axis { limits, modes, .. } = self.axis;
        (share > 0.0).then(|| Level::new(limits.acceleration * f64::from(share), limits, &modes[0]))
    }

    /// How long the PLC's move takes, unless a small difference could change its layout or fail it.
    fn safe_duration(&self, level: f32, distance: f64) -> Option<f64> {
        let shaped = self.shaped_duration(distance);
        let Some(level) = self.level(level) else {
            return Some(shaped);
        };
        let draft = level.draft(distance)?;
        let is_safe = [1.0 - DISTANCE_MARGIN, 1.0 + DISTANCE_MARGIN]
            .into_iter()
            .all(|factor| {
                (level.draft(distance * factor)).is_some_and(|near| {
                    near.cruises() == draft.cruises() && near.checked_profile().is_some()
                })
            });
        is_safe.then(|| draft.duration().min(shaped))
    }

    fn shaped_duration(&self, distance: f64) -> f64 {
        shaper::plan(distance, &self.axis.limits, &self.axis.modes).duration()
    }
}

fn beside_jumps(planner: &Planner, stroke: f64, [first, last]: [f32; 2]) -> Vec<f32> {
    let shares = std::iter::successors(Some(first), |share| Some(share * SCAN_RATIO))
        .take_while(|&share| share <= last);
    let best: Vec<_> = shares
        .filter_map(|share| Some((share, planner.coarse_draft(stroke * f64::from(share))?)))
        .collect();
    let jumps = best.windows(2).filter(|pair| {
        let (before, after) = (pair[0].1, pair[1].1);
        before.cruises() != after.cruises() || (before.level() / after.level() - 1.0).abs() > 0.025
    });
    jumps.flat_map(|pair| [pair[0].0, pair[1].0]).collect()
}
