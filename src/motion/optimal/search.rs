//! The best row for one duration, and the shortest duration for one distance.

use std::collections::BTreeSet;

use super::grid::Grid;
use super::probes::Probes;
use super::{Error, Problem, Row, merge, program, rounding};
use crate::motion::{Profile, s_curve, shaper, worst_residual};

/// Solves of one grid, each with more probes. What still rings too much after them is scaled down.
const MOST_ROUNDS: usize = 8;
/// A solution that travels less than this share of what an S-curve does is the solver's noise.
const NOISE: f64 = 1e-7;
/// How boldly to merge, boldest first.
const COARSENESSES: [f64; 4] = [0.5, 0.1, 0.01, 1e-4];
/// Further tries while a row has more than [`FEW_KNOTS`].
const FOR_LONG_ROWS: [f64; 5] = [0.03, 0.25, 1.0, 3.0, 10.0];
/// A merge that loses at most this share of the distance ends the search.
const HARMLESS_LOSS: f64 = 0.002;
/// The share of the distance that one knot fewer is worth.
const KNOT_PRICE: f64 = 1e-4;
/// The longest row sets the cost of starting a move, so further knots cost ten times as much.
const FEW_KNOTS: usize = 42;
/// How often the time beyond an S-curve's is doubled before the search gives up.
const MOST_DOUBLINGS: usize = 9;

/// The row that travels furthest in `duration`. `None` if none was found that passes the check.
pub fn furthest(problem: &Problem, duration: f64) -> Option<Row> {
    let even = on_grid(problem, &Grid::even(problem, duration, false));
    // Even knots miss the very short pulses of a tiny move, which a shaper's corners have.
    let unshaped = duration - shaper::delay(problem.modes);
    let shaper_reach = s_curve::reach(unshaped.max(0.0), &problem.limits);
    let reach = even.as_ref().map_or(0.0, |row| row.distance);
    if unshaped <= 0.0 || reach >= shaper_reach * (1.0 - HARMLESS_LOSS) {
        return even;
    }
    let shaped = shaper::plan(shaper_reach, &problem.limits, problem.modes);
    let ringing = worst_residual(&shaped, problem.modes, problem.tolerance);
    let allowed_share = problem.bound.map_or(1.0, |bound| bound / ringing);
    if reach >= shaper_reach * allowed_share {
        return even;
    }
    best(even, on_grid(problem, &Grid::around(&shaped, unshaped)))
}

/// The best start and stop that take `duration` together, for a cruise between them.
pub fn cruising(problem: &Problem, duration: f64) -> Option<Row> {
    on_grid(problem, &Grid::even(problem, duration, true)).filter(|row| row.cruise.is_some())
}

/// The quickest row that reaches `distance`, to within the share `precision` of its duration.
pub fn fastest(problem: &Problem, distance: f64, precision: f64) -> Result<Row, Error> {
    let reaching = |duration| furthest(problem, duration).filter(|row| row.distance >= distance);
    let mut too_short = s_curve::plan(distance, &problem.limits).duration();
    let mut extra = (1.01 * shaper::delay(problem.modes)).max(precision * too_short);
    let mut row = (0..=MOST_DOUBLINGS)
        .find_map(|_| {
            reaching(too_short + extra).or_else(|| {
                too_short += extra;
                extra *= 2.0;
                None
            })
        })
        .ok_or_else(|| why_no_move(problem, distance))?;
    while row.duration() - too_short > precision * too_short {
        let between = (too_short + row.duration()) / 2.0;
        match reaching(between) {
            Some(quicker) => row = quicker,
            None => too_short = between,
        }
    }
    Ok(row)
}

/// What stands in the way of a move over `distance`.
fn why_no_move(problem: &Problem, distance: f64) -> Error {
    let unbounded = Problem {
        bound: None,
        ..*problem
    };
    match problem.bound {
        Some(residual) if fastest(&unbounded, distance, 1.0).is_ok() => Error::TooStrict {
            distance,
            residual,
            tolerance: problem.tolerance,
        },
        _ => Error::OutOfScale { distance },
    }
}

fn on_grid(problem: &Problem, grid: &Grid) -> Option<Row> {
    let mut probes = Probes::new(problem, grid);
    // This solution only shows where the knots belong, so it may ring a little too much.
    let is_near_enough =
        |profile: &Profile, probes: &Probes| probes.share_of_bound(problem, profile) < 1.03;
    let fine = optimise(problem, grid, &mut probes, is_near_enough)?;
    let reach = grid.profile(&fine).end().position;
    if reach < NOISE * s_curve::reach(grid.s_curve_duration, &problem.limits) {
        return None;
    }
    let merged = |coarseness| merge::merged(grid, &fine, coarseness);
    let mut knots_tried = BTreeSet::new();
    let mut attempt = |merged: Grid| {
        if !knots_tried.insert(merged.knots.len()) {
            return None;
        }
        let mut probes = probes.clone();
        let is_hopeless = |profile: &Profile, _: &Probes| profile.end().position < 0.95 * reach;
        let coarse = optimise(problem, &merged, &mut probes, is_hopeless)?;
        rounding::checked_row(problem, &merged, &probes, &coarse)
    };
    let is_harmless = |row: &Row| row.distance >= reach * (1.0 - HARMLESS_LOSS);
    let mut chosen = None;
    let last_resort =
        std::iter::once_with(|| merge::with_spare_knots(merged(COARSENESSES[2]), grid));
    for candidate in COARSENESSES.into_iter().map(merged).chain(last_resort) {
        chosen = best(chosen, attempt(candidate));
        if chosen.as_ref().is_some_and(is_harmless) {
            break;
        }
    }
    if !chosen.as_ref().is_some_and(is_harmless) {
        chosen = best(chosen, rounding::checked_row(problem, grid, &probes, &fine));
    }
    for coarseness in FOR_LONG_ROWS {
        if chosen
            .as_ref()
            .is_some_and(|row| row.knots.len() > FEW_KNOTS)
        {
            chosen = best(chosen, attempt(merged(coarseness)));
        }
    }
    chosen
}

/// Solves, with more probes each time, until the bound holds or `may_stop` says so.
fn optimise(
    problem: &Problem,
    grid: &Grid,
    probes: &mut Probes,
    may_stop: impl Fn(&Profile, &Probes) -> bool,
) -> Option<Vec<f64>> {
    let mut accelerations = program::solve(problem, grid, probes)?;
    for _ in 1..MOST_ROUNDS {
        let profile = grid.profile(&accelerations);
        if !probes.add_at_peaks(problem, &profile) || may_stop(&profile, probes) {
            break;
        }
        accelerations = program::solve(problem, grid, probes)?;
    }
    Some(accelerations)
}

fn best(first: Option<Row>, second: Option<Row>) -> Option<Row> {
    let worth = |row: &Row| {
        let knots = row.knots.len();
        let charged = knots + 9 * knots.saturating_sub(FEW_KNOTS);
        row.distance * (1.0 - KNOT_PRICE * charged as f64)
    };
    let rows = first.into_iter().chain(second);
    rows.max_by(|a, b| worth(a).total_cmp(&worth(b)))
}
