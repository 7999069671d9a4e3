//! What the search for the best acceleration level finds at the generated limits, as straight
//! lines over the distance.

use std::f64::consts::PI;

use crate::config::Axis;
use crate::generate::blocks::{INPUT_SLACK, intervals};
use crate::motion::ocpj::{Candidate, Level, Planner};
use crate::motion::{Profile, shaper};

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
#[derive(Clone, Copy)]
pub struct Line {
    pub level: f32,
    pub slope: f32,
}

impl Line {
    const SHAPED: Self = Self {
        level: 0.0,
        slope: 0.0,
    };

    fn at(self, past: f32) -> f32 {
        (self.level + self.slope * past).min(1.0)
    }
}

/// The longest duration that will do for a share of the stroke.
struct Goal {
    share: f32,
    duration: f64,
}

pub struct LevelTable<'a> {
    axis: &'a Axis,
    planner: Planner,
    /// By rising distance.
    scan: Vec<Goal>,
    pub shortest_distance: f64,
    /// Each row's start as a share of the stroke, and its line.
    pub rows: Vec<(f32, Line)>,
}

impl<'a> LevelTable<'a> {
    pub fn new(axis: &'a Axis) -> Self {
        let shortest_distance = Planner::shortest_distance(&axis.limits, &axis.modes[0]);
        let planner = Planner::new(&axis.limits, &axis.modes[0]);
        let first = (shortest_distance / axis.stroke) as f32;
        let last = first.max(INPUT_SLACK as f32);
        let mut table = Self {
            axis,
            planner,
            scan: Vec::new(),
            shortest_distance,
            rows: Vec::new(),
        };
        let shares = std::iter::successors(Some(first), |share| Some(share * SCAN_RATIO));
        table.scan = shares
            .take_while(|&share| share <= last)
            .map(|share| table.goal(share))
            .collect();
        table.rows = intervals::cover(
            [first, last],
            SHORTEST_ROW,
            |first, last| table.fit(first, last),
            |first, last| table.force(first, last),
        );
        table
    }

    /// The move that the PLC makes of this share of the stroke, before it scales it down.
    pub fn profile(&self, share: f32) -> Profile {
        let distance = self.distance(share);
        let share = share.max(self.rows[0].0);
        let next_row = self.rows.partition_point(|&(start, _)| start <= share);
        let (start, line) = self.rows[next_row - 1];
        let shaped = shaper::plan(distance, &self.axis.limits, &self.axis.modes);
        let candidate = self
            .level(line.at(share - start))
            .and_then(|level| level.candidate(distance.max(self.shortest_distance)));
        let profile = candidate.and_then(|candidate| candidate.checked_profile());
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
            [first, last].map(|end| self.scan.partition_point(|goal| goal.share < end));
        let meets = |line: &Line, goal: &Goal| {
            self.safe_duration(line.at(goal.share - first), goal.share)
                .is_some_and(|duration| duration <= goal.duration)
        };
        let all_goals = || goals.iter().chain(&self.scan[from..to]);
        [Line { level: low, slope }, Line::SHAPED]
            .into_iter()
            .find(|line| all_goals().all(|goal| meets(line, goal)))
    }

    fn goal(&self, share: f32) -> Goal {
        let distance = self.distance(share);
        let shaped = self.shaped_duration(distance);
        let best = self.planner.coarse_candidate(distance);
        let duration = match best.filter(|best| best.duration() < shaped) {
            // Most long moves are of this kind, and one row holds them all without loss.
            Some(best) if self.can_use_limit(&best) => best.duration(),
            best => best.map_or(shaped, |best| best.duration()) * (1.0 + DURATION_TOLERANCE),
        };
        Goal { share, duration }
    }

    /// Whether the candidate's level is the acceleration limit, and the PLC will agree on its pulses.
    /// Without damping, a pulse of whole periods can change its shape by rounding alone.
    fn can_use_limit(&self, candidate: &Candidate) -> bool {
        let Axis { limits, modes, .. } = self.axis;
        let half_periods = modes[0].omega * limits.acceleration / limits.jerk / PI;
        let margin = LEVEL_MARGINS[0];
        let is_on_edge = (half_periods.round() / half_periods - 1.0).abs() < margin / 2.0
            && modes[0].decay_per_radian() < margin;
        candidate.level() == limits.acceleration && !is_on_edge
    }

    /// Where the best level jumps: the fastest constant level that is safe on both sides.
    fn force(&self, first: f32, last: f32) -> Line {
        let nearby = [first, last, first * 0.99, last * 1.01].map(|share| self.best_level(share));
        let slowest = |level: f32| match [first, last].map(|share| self.safe_duration(level, share))
        {
            [Some(at_first), Some(at_last)] => at_first.max(at_last),
            _ => f64::INFINITY,
        };
        let levels = [0.0]
            .into_iter()
            .chain(nearby)
            .chain(nearby.map(|level| level * 0.99));
        let fastest = levels.min_by(|&a, &b| slowest(a).total_cmp(&slowest(b)));
        fastest.map_or(Line::SHAPED, |level| Line { level, slope: 0.0 })
    }

    fn best_level(&self, share: f32) -> f32 {
        let distance = self.distance(share);
        let Some(coarse) = self.planner.coarse_candidate(distance) else {
            return 0.0;
        };
        let best = self.planner.refine(coarse, distance);
        // As the goal decides it. With ramps of whole periods the very best level lies a hair below
        // the limit, and a margin below that is slower than the limit.
        let at_limit = self.can_use_limit(&coarse).then_some(1.0);
        let level = best.level() / self.axis.limits.acceleration;
        let below = LEVEL_MARGINS.map(|margin| (level * (1.0 - margin)) as f32);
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

    fn distance(&self, share: f32) -> f64 {
        self.axis.stroke * f64::from(share)
    }

    /// At this share of the acceleration limit.
    fn level(&self, share: f32) -> Option<Level> {
        let Axis { limits, modes, .. } = self.axis;
        (share > 0.0).then(|| Level::new(limits.acceleration * f64::from(share), limits, &modes[0]))
    }

    /// How long the PLC's move takes, unless a small difference could change its layout or fail it.
    fn safe_duration(&self, level: f32, share: f32) -> Option<f64> {
        let distance = self.distance(share);
        let shaped = self.shaped_duration(distance);
        let Some(level) = self.level(level) else {
            return Some(shaped);
        };
        let candidate = level.candidate(distance)?;
        let is_alike = |factor: f64| {
            level.candidate(distance * factor).is_some_and(|near| {
                near.cruises() == candidate.cruises() && near.checked_profile().is_some()
            })
        };
        let is_safe = is_alike(1.0 - DISTANCE_MARGIN) && is_alike(1.0 + DISTANCE_MARGIN);
        is_safe.then(|| candidate.duration().min(shaped))
    }

    fn shaped_duration(&self, distance: f64) -> f64 {
        shaper::plan(distance, &self.axis.limits, &self.axis.modes).duration()
    }
}

#[test]
fn ramps_of_whole_periods_need_no_more_rows_than_others() {
    use crate::motion::{Limits, Mode};

    for (periods, damping_ratio) in [(1.0, 0.006), (1.0, 0.02), (2.0, 0.004), (3.0, 0.03)] {
        let axis = Axis {
            modes: vec![Mode::measured(20.0, damping_ratio, 1.0)],
            limits: Limits {
                velocity: 2.0,
                acceleration: 1.0,
                jerk: 20.0 / periods,
            },
            stroke: 5.0,
            ..crate::config::test_machine("lab-rig")
        };
        let rows = LevelTable::new(&axis).rows.len();
        assert!(rows < 80, "{periods} periods, {damping_ratio}: {rows} rows");
    }
}
