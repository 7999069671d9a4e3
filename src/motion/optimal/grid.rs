//! Where the jerk may change during a move of a given duration.

use std::f64::consts::{FRAC_PI_2, PI};

use super::Problem;
use crate::motion::s_curve::{self, Timing};
use crate::motion::{Mode, Profile, shaper};

/// Every row is this many cells long: about the most that the PLC's `INT` holds.
pub const CELLS: i32 = 32_000;
/// A cruise is the piece that holds this cell and the next.
pub const MIDDLE: i32 = CELLS / 2;

const FEWEST_PIECES: f64 = 80.0;
const MOST_PIECES: f64 = 200.0;
const PIECES_PER_PERIOD: f64 = 10.0;
/// A move of more periods than this differs from an S-curve only around that curve's corners.
const MANY_PERIODS: f64 = 16.0;
/// No chain of shapers is assumed to be longer than this.
const MOST_SHAPERS: f64 = 24.0;

#[derive(Clone, Debug)]
pub struct Grid {
    /// In seconds.
    pub cell: f64,
    /// The duration of an S-curve that is about as brisk as the move will be.
    pub s_curve_duration: f64,
    /// Rising cells, from 0 to [`CELLS`].
    pub knots: Vec<i32>,
    /// Rising cells at which long pieces are divided to bound their velocity more closely.
    pub checkpoints: Vec<i32>,
    /// Knots that a merge must keep: they bring to rest the modes that are too quick for the others.
    pub pinned: Vec<i32>,
    /// The usual number of cells between two knots, where there are knots.
    pub spacing: f64,
    pub cruises: bool,
}

impl Grid {
    /// Evenly spaced knots wherever the best move may need them.
    pub fn even(problem: &Problem, duration: f64, cruises: bool) -> Self {
        let cell = duration / f64::from(CELLS);
        let windows = windows(problem, duration, cruises);
        let covered: f64 = windows.iter().map(|(from, to)| to - from).sum();
        let periods = problem.modes.iter().map(|mode| 1.0 / mode.frequency());
        // Finer pieces than these gain nothing that counts beside the whole duration.
        let fine_enough = (duration / 500.0).min(problem.longest_period() / 4.0);
        let spacing = periods
            .clone()
            .map(|period| period / PIECES_PER_PERIOD)
            .filter(|&resolving| resolving * MOST_PIECES * 2.0 > covered)
            .fold(covered / FEWEST_PIECES, f64::min)
            .max(fine_enough)
            .max(covered / MOST_PIECES)
            .max(cell);
        let mut times = Vec::new();
        for (from, to) in windows {
            times.extend(divide(from, to, spacing));
        }
        // What is quicker than one piece would waste a whole piece at the start or the end.
        let ramp = problem.limits.acceleration / problem.limits.jerk;
        if ramp < spacing {
            times.extend([ramp.max(cell), duration - ramp.max(cell)]);
        }
        for mode in problem
            .modes
            .iter()
            .filter(|mode| may_exceed_bound(problem, mode))
        {
            times.extend(knots_before_end(mode, spacing).map(|age| duration - age));
            // No knots can cancel a mode that is quicker than the cells; only less jerk calms it.
            if !cruises && mode.frequency() * cell > 0.25 {
                times.extend(divide(0.0, duration, duration / FEWEST_PIECES));
            }
        }
        let pinned: Vec<_> = periods
            .filter(|period| period / 4.0 < spacing)
            .map(|period| (period / 4.0 / cell).round().max(1.0) as i32)
            .flat_map(|quarter| [1, 2, 3].map(|count| CELLS - count * quarter))
            .collect();
        let knots = times.into_iter().map(|time| (time / cell).round() as i32);
        let grid = Self::new(cell, knots.chain(pinned.clone()), spacing / cell, cruises);
        Self { pinned, ..grid }
    }

    /// A knot on either side of each corner of a shaped S-curve, which took `unshaped` seconds.
    pub fn around(profile: &Profile, unshaped: f64) -> Self {
        let cell = profile.duration() / f64::from(CELLS);
        let corners = profile.times().iter().map(|time| (time / cell) as i32);
        let spacing = (unshaped / cell / 8.0).clamp(1.0, f64::from(CELLS) / FEWEST_PIECES);
        Self {
            s_curve_duration: unshaped,
            ..Self::new(cell, corners.flat_map(|at| [at, at + 1]), spacing, false)
        }
    }

    fn new(cell: f64, knots: impl Iterator<Item = i32>, spacing: f64, cruises: bool) -> Self {
        let mut knots: Vec<_> = knots
            .map(|knot| knot.clamp(0, CELLS))
            .chain([0, CELLS])
            .collect();
        knots.sort_unstable();
        knots.dedup();
        Self {
            cell,
            s_curve_duration: cell * f64::from(CELLS),
            knots,
            checkpoints: Vec::new(),
            pinned: Vec::new(),
            spacing,
            cruises,
        }
    }

    pub fn duration(&self) -> f64 {
        self.time(CELLS)
    }

    pub fn time(&self, cells: i32) -> f64 {
        self.cell * f64::from(cells)
    }

    /// The time from knot `index` to the next.
    pub fn span(&self, index: usize) -> f64 {
        self.time(self.knots[index + 1] - self.knots[index])
    }

    /// The index of the knot at which the cruise begins.
    pub fn cruise(&self) -> Option<usize> {
        let after = self.knots.partition_point(|&knot| knot <= MIDDLE);
        self.cruises.then(|| after - 1)
    }

    /// Whether the acceleration at knot `index` is the optimiser's to choose, and not zero.
    pub fn is_free(&self, index: usize) -> bool {
        let bounds_cruise = |cruise| index == cruise || index == cruise + 1;
        index != 0 && index + 1 != self.knots.len() && !self.cruise().is_some_and(bounds_cruise)
    }

    /// The move with these accelerations at the knots.
    pub fn profile(&self, accelerations: &[f64]) -> Profile {
        Profile::from_pieces(accelerations.windows(2).enumerate().map(|(index, ends)| {
            let jerk = (ends[1] - ends[0]) / self.span(index);
            (self.time(self.knots[index + 1]), jerk)
        }))
    }
}

/// The shortest duration in which a start and a stop both have room for their knots.
pub fn shortest_with_cruise(problem: &Problem) -> f64 {
    let Timing { ramp, push, .. } = Timing::new(f64::INFINITY, &problem.limits);
    2.02 * (ramp + push + smoothing_time(problem) + problem.longest_period())
}

/// The stretches of time that get knots, in order and apart.
fn windows(problem: &Problem, duration: f64, cruises: bool) -> Vec<(f64, f64)> {
    let period = problem.longest_period();
    let smoothing = smoothing_time(problem);
    if !cruises && duration <= (MANY_PERIODS * period).max(2.0 * smoothing) {
        return vec![(0.0, duration)];
    }
    let is_brief = period < duration / 100.0;
    let margin = if is_brief { period / 4.0 } else { period };
    // Where cells are too coarse to cancel a mode, the jerk must change in many small steps.
    let margin = margin.max(8.0 * duration / f64::from(CELLS));
    let distance = s_curve::reach(duration - smoothing, &problem.limits);
    let mut windows: Vec<(f64, f64)> = Vec::new();
    for corner in s_curve::plan(distance, &problem.limits).times() {
        let from = (corner - margin).max(0.0);
        let to = (corner + smoothing + margin).min(duration);
        match windows.last_mut() {
            Some(last) if from <= last.1 => last.1 = to,
            _ => windows.push((from, to)),
        }
    }
    windows
}

/// Both times and others between them, evenly and at most `spacing` apart.
fn divide(from: f64, to: f64, spacing: f64) -> impl Iterator<Item = f64> {
    let pieces = ((to - from) / spacing).ceil();
    (0..=pieces as i32).map(move |index| from + (to - from) * f64::from(index) / pieces)
}

/// Times before the end for more knots, if `spacing` is too coarse for `mode`. What happens in its
/// last few time constants decides how much it rings.
fn knots_before_end(mode: &Mode, spacing: f64) -> impl Iterator<Item = f64> {
    let period = 1.0 / mode.frequency();
    let length = (3.0 / mode.decay).clamp(1.5 * period, 15.0 * period);
    let step = (length / 60.0).max(period / 20.0);
    let count = if step < 0.6 * spacing {
        length / step
    } else {
        0.0
    };
    (1..=count as i32).map(move |index| f64::from(index) * step)
}

/// Whether the bound is likely to restrain moves on account of `mode`.
pub fn may_exceed_bound(problem: &Problem, mode: &Mode) -> bool {
    problem.is_bounded && unshaped_residual(problem, mode) > 2.0
}

/// How long a chain of shapers would have to be to bring any S-curve within the bound.
fn smoothing_time(problem: &Problem) -> f64 {
    if !problem.is_bounded {
        return shaper::delay(&problem.modes);
    }
    // Tuned to the band as a whole, each further shaper lets this share through.
    let passed = libm::tan(FRAC_PI_2 * problem.tolerance / 2.0).min(0.9);
    let chain = |mode: &Mode| {
        let shapers = libm::log(0.5 / unshaped_residual(problem, mode)) / libm::log(passed);
        shapers.ceil().clamp(1.0, MOST_SHAPERS) * PI / mode.omega
    };
    problem.modes.iter().map(chain).sum()
}

/// About the most that an S-curve, with its eight steps of jerk, sets `mode` ringing.
fn unshaped_residual(problem: &Problem, mode: &Mode) -> f64 {
    let limits = &problem.limits;
    let step = limits.jerk.min(limits.acceleration * mode.omega / 2.0);
    8.0 * step * mode.detuned(1.0 - problem.tolerance).amplitude_per_jerk()
}
