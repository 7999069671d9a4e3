//! What the search for the best acceleration level finds at the generated limits, as straight
//! lines over the distance.

use std::cell::RefCell;
use std::collections::HashMap;

use crate::config::Axis;
use crate::generate::blocks::{INPUT_SLACK, intervals};
use crate::motion::ocpj::{Candidate, Form, Planner};
use crate::motion::{Profile, s_curve, shaper};

/// How much slower than the best level a row may be at its ends and its quarters.
const DURATION_TOLERANCE: f64 = 6e-4;
/// Enough to find the best level to a tenth of that.
const REFINEMENTS: u32 = 7;
/// Between the distances at which every row is also compared with the coarse search, however long
/// the row: another level can win for a short stretch. It may do so by `SCAN_TOLERANCE`.
const SCAN_RATIO: f32 = 1.008;
const SCAN_TOLERANCE: f64 = 4e-3;
/// Pulses must be this much faster than the shaped S-curve, since the PLC does not compare them again.
const LEAST_GAIN: f64 = 3e-4;
/// The PLC's segments are not quite the reference's, so a level must keep this far from an edge:
/// where pulses begin to reverse, or where a whole period makes the duration jump.
const EDGE_MARGIN: f64 = 1e-3;
/// In steps of a `REAL`: a thousandth of the distance.
const SHORTEST_ROW: u32 = 1 << 13;

/// The level over the distance past the row's start, as shares of their limits. The default, of
/// level 0, is the shaped S-curve.
#[derive(Clone, Copy, Default)]
pub struct Line {
    pub level: f32,
    pub slope: f32,
    pub form: Form,
}

impl Line {
    /// The constant line through its value there.
    fn at(self, past: f32) -> Self {
        Self {
            level: (self.level + self.slope * past).min(1.0),
            slope: 0.0,
            ..self
        }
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
    /// What [`Self::best`] has found, by the bits of the share: every trial of a row starts at the same.
    known: RefCell<HashMap<u32, Line>>,
    /// Each row's start as a share of the stroke, and its line.
    pub rows: Vec<(f32, Line)>,
}

impl<'a> LevelTable<'a> {
    pub fn new(axis: &'a Axis) -> Self {
        let planner = Planner::new(&axis.limits, &axis.modes[0]);
        let last = INPUT_SLACK as f32;
        let first = ((planner.shortest_distance() / axis.stroke) as f32).clamp(1e-30, last);
        let mut table = Self {
            axis,
            planner,
            scan: Vec::new(),
            known: RefCell::default(),
            rows: vec![(0.0, Line::default())],
        };
        let shares = std::iter::successors(Some(first), |share| Some(share * SCAN_RATIO));
        table.scan = shares
            .take_while(|&share| share <= last)
            .map(|share| table.coarse_goal(share))
            .collect();
        let rows = intervals::cover(
            [first, last],
            SHORTEST_ROW,
            |first, last| table.fit(first, last),
            |first, last| table.force(first, last),
        );
        table.rows.extend(rows);
        table
            .rows
            .dedup_by(|next, row| row.1.level == 0.0 && next.1.level == 0.0);
        table
    }

    /// The move that the PLC makes of this share of the stroke.
    pub fn profile(&self, share: f32) -> Profile {
        let next_row = self.rows.partition_point(|&(start, _)| start <= share);
        let (start, line) = self.rows[next_row - 1];
        let Axis { limits, modes, .. } = self.axis;
        self.candidate(line.at(share - start), share)
            .and_then(|candidate| candidate.checked_profile())
            .unwrap_or_else(|| shaper::plan(self.distance(share), limits, modes))
    }

    fn fit(&self, first: f32, last: f32) -> Option<Line> {
        let [low, high] = [first, last].map(|share| self.best(share));
        let slope = if last > first {
            (high.level - low.level) / (last - first)
        } else {
            0.0
        };
        let [from, to] =
            [first, last].map(|end| self.scan.partition_point(|goal| goal.share < end));
        let meets = |line: Line, goal: &Goal| {
            self.duration(line.at(goal.share - first), goal.share) <= goal.duration
        };
        let fits = |&line: &Line| {
            let fine = |part: f32| self.fine_goal(first + part * (last - first));
            // The middle first: it fails most often.
            [0.5, 1.0, 0.0, 0.25, 0.75]
                .into_iter()
                .all(|part| meets(line, &fine(part)))
                && self.scan[from..to].iter().all(|goal| meets(line, goal))
        };
        let sloping = (low.level > 0.0 && high.level > 0.0).then_some(Line { slope, ..low });
        sloping.into_iter().chain([Line::default()]).find(fits)
    }

    /// Where the best level jumps: the constant line that is fastest on both sides.
    fn force(&self, first: f32, last: f32) -> Line {
        let slowest = |line| self.duration(line, first).max(self.duration(line, last));
        [Line::default(), self.best(first), self.best(last)]
            .into_iter()
            .min_by(|&a, &b| slowest(a).total_cmp(&slowest(b)))
            .unwrap_or_default()
    }

    fn fine_goal(&self, share: f32) -> Goal {
        let duration = self.duration(self.best(share), share) * (1.0 + DURATION_TOLERANCE);
        Goal { share, duration }
    }

    fn coarse_goal(&self, share: f32) -> Goal {
        let candidates = self.planner.coarse_candidates(self.distance(share));
        let durations = candidates.map(|candidate| candidate.duration);
        let duration = durations.fold(self.shaped_duration(share), f64::min);
        Goal {
            share,
            duration: duration * (1.0 + SCAN_TOLERANCE),
        }
    }

    /// The fastest constant line that keeps away from edges.
    fn best(&self, share: f32) -> Line {
        let find = || {
            let best = self
                .planner
                .best_candidate(self.distance(share), REFINEMENTS)?;
            let at = |margins: f64| {
                let level = best.level() * (1.0 + margins * EDGE_MARGIN);
                Line {
                    level: (level / self.axis.limits.acceleration).min(1.0) as f32,
                    slope: 0.0,
                    form: best.form(),
                }
            };
            let is_good = |&line: &Line| {
                let duration = self.duration(line, share);
                duration < best.duration * (1.0 + SCAN_TOLERANCE)
                    && self.is_steady(line, share, duration)
            };
            let nearby = [0.0, -1.5, 1.5, -3.0, 3.0, -6.0];
            nearby.map(at).into_iter().find(is_good)
        };
        let mut known = self.known.borrow_mut();
        let entry = known.entry(share.to_bits());
        *entry.or_insert_with(|| find().unwrap_or_default())
    }

    fn is_steady(&self, line: Line, share: f32, duration: f64) -> bool {
        [-EDGE_MARGIN, EDGE_MARGIN].into_iter().all(|margin| {
            let level = line.level * (1.0 + margin) as f32;
            self.candidate(Line { level, ..line }, share)
                .is_some_and(|near| (near.duration / duration - 1.0).abs() < 3.0 * EDGE_MARGIN)
        })
    }

    /// How long the move of a constant line takes; for ever if it may not be used.
    fn duration(&self, line: Line, share: f32) -> f64 {
        let shaped = self.shaped_duration(share);
        if line.level == 0.0 {
            return shaped;
        }
        self.candidate(line, share)
            .map(|candidate| candidate.duration)
            .filter(|&duration| duration < shaped - LEAST_GAIN * shaped.min(self.longest_gain()))
            .unwrap_or(f64::INFINITY)
    }

    /// The PLC's error is that of a few pulses, and does not grow with a move that is longer than this.
    fn longest_gain(&self) -> f64 {
        10.0 * shaper::delay(&self.axis.modes)
    }

    fn candidate(&self, line: Line, share: f32) -> Option<Candidate> {
        let level = self.axis.limits.acceleration * f64::from(line.level);
        let candidate = || {
            self.planner
                .candidate(level, line.form, self.distance(share))
        };
        (level > 0.0).then(candidate).flatten()
    }

    fn distance(&self, share: f32) -> f64 {
        self.axis.stroke * f64::from(share)
    }

    fn shaped_duration(&self, share: f32) -> f64 {
        let Axis { limits, modes, .. } = self.axis;
        s_curve::Timing::new(self.distance(share), limits).duration() + shaper::delay(modes)
    }
}

#[test]
fn ramps_of_whole_periods_need_no_more_rows_than_others() {
    use crate::motion::{Limits, Mode};

    for (periods, damping_ratio) in [
        (1.0, 0.0),
        (1.0, 0.006),
        (1.0, 0.02),
        (2.0, 0.004),
        (3.0, 0.03),
    ] {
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
