//! What the search for the best acceleration level finds at the generated limits, as straight
//! lines over the distance.

use super::{INPUT_SLACK, intervals};
use crate::config::Axis;
use crate::motion::ocpj::{Draft, Level, Planner};
use crate::motion::{Profile, shaper};
use std::f64::consts::PI;

/// How much slower than the search a row may be.
const DURATION_TOLERANCE: f64 = 4e-3;
/// A level must also suit distances this much longer and shorter, since the PLC's segments are not
/// quite the reference's.
const DISTANCE_MARGIN: f64 = 1e-3;
/// The best level mostly lies at the edge of those that fit. Rows keep below it by the first of
/// these shares that is enough.
const LEVEL_MARGINS: [f64; 3] = [2e-3, 4e-3, 8e-3];
/// Between the distances at which every row is compared with the search, however long the row:
/// another level can win for a short stretch.
const SCAN_RATIO: f32 = 1.008;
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
    /// Shares of the stroke, each with the longest duration that will do.
    scan: Vec<(f32, f64)>,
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
        let mut table = Self {
            axis,
            planner,
            scan: Vec::new(),
            shortest_distance,
            rows: Vec::new(),
        };
        let shares = std::iter::successors(Some(first), |share| Some(share * SCAN_RATIO));
        table.scan = shares
            .take_while(|&share| share <= range[1])
            .map(|share| table.goal(share))
            .collect();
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
        // The middle first: it fails most often.
        let goals =
            [0.5, 0.25, 0.75, 1.0, 0.0].map(|part| self.goal(first + part * (last - first)));
        let [from, to] =
            [first, last].map(|end| self.scan.partition_point(|&(share, _)| share < end));
        [Line { level: low, slope }, Line::default()]
            .into_iter()
            .find(|line| {
                goals
                    .iter()
                    .chain(&self.scan[from..to])
                    .all(|&(share, allowed)| {
                        self.safe_duration(line.at(share - first), share)
                            .is_some_and(|duration| duration <= allowed)
                    })
            })
    }

    fn goal(&self, share: f32) -> (f32, f64) {
        let distance = self.axis.stroke * f64::from(share);
        let shaped = self.shaped_duration(distance);
        let allowed = match self
            .planner
            .coarse_draft(distance)
            .filter(|best| best.duration() < shaped)
        {
            // Most long moves are of this kind, and one row holds them all without loss.
            Some(best) if self.can_use_limit(&best) => best.duration(),
            best => best.map_or(shaped, |best| best.duration()) * (1.0 + DURATION_TOLERANCE),
        };
        (share, allowed)
    }

    /// Whether the draft's level is the acceleration limit, and the PLC will agree on its pulses.
    /// Without damping, a pulse of whole periods can change its shape by rounding alone.
    fn can_use_limit(&self, draft: &Draft) -> bool {
        let Axis { limits, modes, .. } = self.axis;
        let half_periods = modes[0].omega * limits.acceleration / limits.jerk / PI;
        let margin = LEVEL_MARGINS[0];
        let is_on_edge = (half_periods.round() / half_periods - 1.0).abs() < margin / 2.0
            && modes[0].decay_per_radian() < margin;
        draft.level() == limits.acceleration && !is_on_edge
    }

    /// Where the best level jumps: the fastest constant level that is safe on both sides.
    fn force(&self, first: f32, last: f32) -> Line {
        let nearby = [first, last, first * 0.99, last * 1.01].map(|share| self.best_level(share));
        let slowest = |level: f32| {
            let durations = [first, last].map(|share| self.safe_duration(level, share));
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
        let Axis { limits, stroke, .. } = self.axis;
        let Some(best) = self.planner.best_draft(stroke * f64::from(share)) else {
            return 0.0;
        };
        let at_limit = self.can_use_limit(&best).then_some(1.0);
        let below = LEVEL_MARGINS
            .map(|margin| (best.level() / limits.acceleration * (1.0 - margin)) as f32);
        let is_good = |&level: &f32| {
            self.safe_duration(level, share)
                .is_some_and(|duration| duration <= best.duration() * (1.0 + DURATION_TOLERANCE))
        };
        at_limit
            .into_iter()
            .chain(below)
            .find(is_good)
            .unwrap_or(below[0])
    }

    fn level(&self, share: f32) -> Option<Level> {
        let Axis { limits, modes, .. } = self.axis;
        (share > 0.0).then(|| Level::new(limits.acceleration * f64::from(share), limits, &modes[0]))
    }

    /// How long the PLC's move takes, unless a small difference could change its layout or fail it.
    fn safe_duration(&self, level: f32, share: f32) -> Option<f64> {
        let distance = self.axis.stroke * f64::from(share);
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
