//! The PLC's table: a row for each of a rising series of durations.

use std::sync::Mutex;

use rayon::prelude::*;

use super::{Error, Problem, Request, Row, grid, search};
use crate::motion::{Limits, Profile, s_curve};

/// From one row's duration to the next, as a share of it: the most time that a move loses.
const SPACING: f64 = 0.01;
/// Beyond this many rows, the spacing widens.
const MOST_ROWS: usize = 600;
/// The share of a long move's time that a shared start and stop may cost.
const CRUISE_LOSS: f64 = 0.012;
/// The table reaches a little beyond the stroke, which the PLC knows in another unit.
const DISTANCE_MARGIN: f64 = 1.0 + 1e-6;
/// A row ends just before a cycle does, so that no rounding gives it one more.
const JUST_BEFORE_CYCLE: f64 = 1.0 - 1e-9;

/// Moves for every distance up to the stroke.
#[derive(Clone, Debug, PartialEq)]
pub struct MoveTable {
    rows: Vec<Row>,
    limits: Limits,
}

impl MoveTable {
    /// `progress` is told how many rows are done, and of how many.
    pub fn solve(
        request: &Request,
        progress: &(dyn Fn(usize, usize) + Sync),
    ) -> Result<Self, Error> {
        let problem = Problem::new(request)?;
        let reach = request.stroke * DISTANCE_MARGIN;
        let last = match cruising_row(&problem, reach) {
            Some(row) => row,
            None => search::fastest(&problem, reach, SPACING / 8.0)?,
        };
        // Without reversing, nothing cancels a mode in less than half its period.
        let shortest = problem.longest_period() / 2.0;
        let durations = durations(shortest, last.duration(), request.cycle_time);
        let done = Mutex::new(0);
        let solve = |&duration: &f64| {
            let row = search::furthest(&problem, duration);
            if let Ok(mut done) = done.lock() {
                *done += 1;
                progress(*done, durations.len());
            }
            row
        };
        let solved: Vec<_> = durations.par_iter().with_max_len(1).map(solve).collect();
        let mut rows: Vec<Row> = Vec::new();
        for row in solved.into_iter().flatten() {
            let reached = rows.last().map_or(0.0, |row| row.distance);
            if row.distance > reached * DISTANCE_MARGIN
                && row.distance * DISTANCE_MARGIN < last.distance
            {
                rows.push(row);
            }
        }
        rows.push(last);
        Ok(Self {
            rows,
            limits: request.limits,
        })
    }

    /// At least one, rising in distance. Only the last can have a cruise.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// The move that the PLC makes, for a distance of either sign up to the stroke.
    pub fn plan(&self, distance: f64) -> Profile {
        if distance == 0.0 {
            return Profile::still();
        }
        let falls_short = |row: &Row| row.distance < distance.abs();
        let index = self.rows.partition_point(falls_short);
        self.rows[index.min(self.rows.len() - 1)].plan(distance, &self.limits)
    }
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

/// Durations between the two, in whole cycles: a move ends on a cycle in any case.
fn durations(shortest: f64, longest: f64, cycle_time: f64) -> Vec<f64> {
    let mut spacing = SPACING;
    loop {
        let first = (shortest / cycle_time).floor() + 1.0;
        let next = |cycles: &f64| Some(cycles + (cycles * spacing).round().max(1.0));
        let durations: Vec<_> = std::iter::successors(Some(first), next)
            .map(|cycles| cycles * cycle_time * JUST_BEFORE_CYCLE)
            .take_while(|&duration| duration < longest)
            .collect();
        if durations.len() < MOST_ROWS {
            return durations;
        }
        spacing *= 1.05;
    }
}
