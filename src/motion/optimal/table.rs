//! The PLC's table: a row for each of a rising series of durations.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Mutex;
use std::sync::atomic::Ordering;

use rayon::prelude::*;

use super::lookup::time_to_beat;
use super::{Error, Problem, Request, Row, grid, search};
use crate::motion::shaper::{self, Shaper};
use crate::motion::{Bound, Limits, s_curve};

/// From one row's duration to the next, as a share of it: the most time that a move loses.
const SPACING: f64 = 0.01;
/// Beyond this many rows, the spacing widens.
const MOST_ROWS: usize = 600;
/// It also widens beyond this much of the solver's work, which is about twelve seconds on one core.
const MOST_WORK: f64 = 1e10;
/// The shortest moves gain least on the shaper, so this many of them lie only one cycle apart.
const CLOSE_ROWS: u64 = 12;
/// So many rows are solved first, to learn how much work the others are.
const TRIAL_ROWS: usize = 10;
/// The share of a long move's time that a shared start and stop may cost.
const CRUISE_LOSS: f64 = 0.012;
/// The table reaches a little further beyond the stroke than the PLC lets a command.
const DISTANCE_MARGIN: f64 = 1.0 + 2e-6;
/// A row ends just before a cycle does, so that no rounding gives it one more.
const JUST_BEFORE_CYCLE: f64 = 1.0 - 1e-9;

/// Moves for every distance up to the stroke.
#[derive(Clone, Debug, PartialEq)]
pub struct MoveTable {
    pub(super) rows: Vec<Row>,
    pub(super) limits: Limits,
    pub(super) bound: Bound,
    pub(super) shaper: Shaper,
    /// See [`Bound::calm_acceleration`].
    pub calm_acceleration: Option<f64>,
    /// Whether any shaped move keeps a stated bound, at the generated frequencies or higher ones.
    pub shaper_keeps_bound: bool,
    pub(super) cycle_time: f64,
}

impl MoveTable {
    /// `progress` is told how many rows are done, and of how many.
    pub fn solve(
        request: &Request,
        progress: &(dyn Fn(usize, usize) + Sync),
    ) -> Result<Self, Error> {
        let bound = request.checked_bound()?;
        let shaper = bound.shaper();
        let problem = Problem::new(&bound, request.limits);
        let reach = request.stroke * DISTANCE_MARGIN;
        let last = match cruising_row(&problem, reach) {
            Some(row) => row,
            None => search::fastest(&problem, reach, SPACING / 8.0)?,
        };
        let solved = rows_below(&problem, last.duration(), request.cycle_time, progress);
        let mut rows: Vec<Row> = Vec::new();
        for row in solved {
            let reached = rows.last().map_or(0.0, |row| row.distance);
            let unshaped = time_to_beat(row.duration(), &shaper, request.cycle_time);
            let of_shaper = s_curve::reach(unshaped.max(0.0), &request.limits);
            if row.distance > reached * DISTANCE_MARGIN
                && (row.distance > of_shaper || bound.is_strict())
                && row.distance * DISTANCE_MARGIN < last.distance
            {
                rows.push(row);
            }
        }
        rows.push(last);
        Ok(Self {
            rows,
            limits: request.limits,
            calm_acceleration: bound.calm_acceleration(&shaper),
            shaper_keeps_bound: bound.is_kept_by(&shaper),
            bound,
            shaper,
            cycle_time: request.cycle_time,
        })
    }

    /// At least one, rising in distance. Only the last can have a cruise.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// The library's, which makes the moves that no row makes sooner.
    pub fn shaper(&self) -> &Shaper {
        &self.shaper
    }
}

/// About how long a table's moves over `distances` would take, for a fraction of the table's work.
pub fn least_durations(request: &Request, distances: &[f64]) -> Result<Vec<f64>, Error> {
    let bound = request.checked_bound()?;
    let problem = Problem::new(&bound, request.limits);
    let least = |&distance: &f64| {
        let row = search::fastest(&problem, distance, SPACING)?.duration();
        let shaped = shaper::plan(distance, &request.limits, request.modes).duration();
        Ok(if bound.is_strict() {
            row
        } else {
            row.min(shaped)
        })
    };
    distances.par_iter().map(least).collect()
}

/// A row that serves every distance from its own to `reach` nearly as quickly as an S-curve,
/// which nothing beats. `None` if moves are not long enough for that.
fn cruising_row(problem: &Problem, reach: f64) -> Option<Row> {
    let limits = &problem.limits;
    let s_curve_time = |distance| s_curve::plan(distance, limits).duration();
    let shortest = grid::shortest_with_cruise(problem);
    if shortest >= s_curve_time(reach) {
        return None;
    }
    let trial = search::cruising(problem, shortest)?;
    let lost = trial.duration() - s_curve_time(trial.distance);
    let duration = shortest.max(lost / CRUISE_LOSS);
    if duration >= s_curve_time(reach) {
        return None;
    }
    let row = search::cruising(problem, duration)?;
    let longest = row.plan(reach, limits).duration();
    (longest <= s_curve_time(reach) * (1.0 + 2.0 * CRUISE_LOSS)).then_some(row)
}

/// Rows that take less than `longest`, by rising duration.
fn rows_below(
    problem: &Problem,
    longest: f64,
    cycle_time: f64,
    progress: &(dyn Fn(usize, usize) + Sync),
) -> Vec<Row> {
    // Without reversing, nothing cancels a mode in less than half its period.
    let first = (problem.longest_period() / 2.0 / cycle_time).floor() as u64 + 1;
    // A move ends on a cycle in any case.
    let duration = |cycles: u64| cycles as f64 * cycle_time * JUST_BEFORE_CYCLE;
    let at_most = |most_rows: usize| {
        let mut spacing = SPACING;
        loop {
            let next =
                |&cycles: &u64| Some(cycles + ((cycles as f64 * spacing).round() as u64).max(1));
            let fits = |&cycles: &u64| duration(cycles) < longest;
            let spaced = std::iter::successors(Some(first), next).take_while(fits);
            if spaced.clone().count() <= most_rows {
                let close = (first..first + CLOSE_ROWS).take_while(fits);
                return Vec::from_iter(close.chain(spaced).collect::<BTreeSet<_>>());
            }
            spacing *= 1.05;
        }
    };
    let solve = |&cycles: &u64| (cycles, search::furthest(problem, duration(cycles)));

    let wanted = at_most(MOST_ROWS);
    progress(0, wanted.len());
    let stride = wanted.len().div_ceil(TRIAL_ROWS).max(1);
    let trials = wanted.par_iter().skip(stride / 2).step_by(stride);
    problem.work.store(0, Ordering::Relaxed);
    let mut rows: BTreeMap<_, _> = trials.with_max_len(1).map(solve).collect();
    let work = problem.work.load(Ordering::Relaxed) as f64;
    let affordable = (MOST_WORK / work * rows.len() as f64) as usize;

    let counts = at_most(affordable.clamp(TRIAL_ROWS, MOST_ROWS));
    let done = Mutex::new(0);
    let solve_if_new = |cycles: &u64| {
        let row = (!rows.contains_key(cycles)).then(|| solve(cycles));
        if let Ok(mut done) = done.lock() {
            *done += 1;
            progress(*done, counts.len());
        }
        row
    };
    let others: Vec<_> = counts
        .par_iter()
        .with_max_len(1)
        .filter_map(solve_if_new)
        .collect();
    rows.extend(others);
    rows.into_values().flatten().collect()
}
