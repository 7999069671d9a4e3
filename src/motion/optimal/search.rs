//! The best row for one duration, and the shortest duration for one distance.

use super::grid::Grid;
use super::merge::FEW_KNOTS;
use super::probes::Probes;
use super::{Error, Problem, Row, merge, program, rounding};
use crate::motion::{s_curve, shaper, worst_residual};

/// The share of the bound that the probes get in each solve of one grid. The rest is for the peaks
/// between them. What still rings too much after the last solve is scaled down.
const PROBE_SHARES: [f64; 8] = [0.997, 0.985, 0.98, 0.97, 0.97, 0.97, 0.97, 0.97];
/// The solution that only shows where the knots belong may ring this many times its bound.
const ROUGH_SHARE: f64 = 3.0;
/// A solution that travels less than this share of what an S-curve does is the solver's noise.
const NOISE: f64 = 1e-7;
/// A merge that loses at most this share of the distance ends the search.
const HARMLESS_LOSS: f64 = 0.002;
/// The share of the distance that one knot fewer is worth; ten times as much beyond [`FEW_KNOTS`].
const KNOT_PRICE: f64 = 1e-4;
/// How often the time beyond an S-curve's is doubled before the search gives up.
const MOST_DOUBLINGS: usize = 9;

/// The row that travels furthest in `duration`. `None` if none was found that passes the check.
pub fn furthest(problem: &Problem, duration: f64) -> Option<Row> {
    let even = on_grid(problem, &Grid::even(problem, duration, false));
    // Even knots miss the very short pulses of a tiny move, which a shaper's corners have.
    let unshaped = duration - shaper::delay(&problem.modes);
    let shaper_reach = s_curve::reach(unshaped.max(0.0), &problem.limits);
    let reach = even.as_ref().map_or(0.0, |row| row.distance);
    if unshaped <= 0.0 || reach >= shaper_reach * (1.0 - HARMLESS_LOSS) {
        return even;
    }
    let shaped = shaper::plan(shaper_reach, &problem.limits, &problem.modes);
    let ringing = worst_residual(&shaped, &problem.modes, problem.tolerance);
    let allowed_share = if problem.is_bounded {
        1.0 / ringing
    } else {
        1.0
    };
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
    let mut extra = (1.01 * shaper::delay(&problem.modes)).max(precision * too_short);
    let mut row = (0..=MOST_DOUBLINGS)
        .find_map(|_| {
            reaching(too_short + extra).or_else(|| {
                too_short += extra;
                extra *= 2.0;
                None
            })
        })
        .ok_or_else(|| why_no_move(problem, distance))?;
    // A move takes about as much longer than an S-curve as one of a similar distance does.
    let s_curve_time = |distance| s_curve::plan(distance, &problem.limits).duration();
    let surplus = |row: &Row| s_curve_time(row.distance) - s_curve_time(distance);
    let margin = precision * too_short;
    let mut guess = Some(row.duration() - surplus(&row) + margin / 2.0);
    while (row.duration() - too_short).min(surplus(&row)) > margin {
        let guess = guess.take().filter(|&guess| guess > too_short);
        let between = guess.unwrap_or((too_short + row.duration()) / 2.0);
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
        modes: problem.modes.clone(),
        is_bounded: false,
        work: Default::default(),
        ..*problem
    };
    if problem.is_bounded && fastest(&unbounded, distance, 1.0).is_ok() {
        let tolerance = problem.tolerance;
        return Error::TooStrict {
            distance,
            tolerance,
        };
    }
    Error::OutOfScale { distance }
}

/// Solves on `grid`, and then on fewer knots. Each solve costs time, so it goes to the candidate
/// that may still become the best row, until none may be much better than a finished one.
fn on_grid(problem: &Problem, grid: &Grid) -> Option<Row> {
    let mut fine = Candidate::new(grid.clone(), Probes::new(problem, grid), f64::INFINITY);
    while fine.solve(problem)? > ROUGH_SHARE && !fine.is_final {}
    if fine.reach < NOISE * s_curve::reach(grid.s_curve_duration, &problem.limits) {
        return None;
    }
    let probes = fine.probes.near_peaks(&grid.profile(&fine.accelerations));
    let mut candidates: Vec<_> = merge::grids(grid, &fine.accelerations)
        .into_iter()
        .map(|merged| Candidate::new(merged, probes.clone(), fine.reach))
        .collect();
    candidates.push(fine);
    let mut chosen: Option<Row> = None;
    loop {
        let hope = |at: usize| worth(candidates[at].reach, candidates[at].grid.knots.len() - 1);
        let to_beat = chosen.as_ref().map_or(f64::MIN, |row| {
            worth(row.distance * (1.0 + HARMLESS_LOSS), row.knots.len())
        });
        let indices = (0..candidates.len()).filter(|&at| hope(at) > to_beat);
        let Some(index) = indices.max_by(|&a, &b| hope(a).total_cmp(&hope(b))) else {
            return chosen;
        };
        if candidates[index].is_final {
            chosen = best(chosen, candidates.remove(index).into_row(problem));
        } else if candidates[index].solve(problem).is_none() {
            candidates.remove(index);
        }
    }
}

/// A grid on its way to a row.
struct Candidate {
    grid: Grid,
    probes: Probes,
    /// The latest solution, and how far it travels. Later ones travel no further.
    accelerations: Vec<f64>,
    reach: f64,
    rounds: usize,
    is_final: bool,
}

impl Candidate {
    fn new(grid: Grid, probes: Probes, reach: f64) -> Self {
        Self {
            grid,
            probes,
            accelerations: Vec::new(),
            reach,
            rounds: 0,
            is_final: false,
        }
    }

    /// Solves once more, and adds probes where that rings too much. Gives its share of the bound.
    fn solve(&mut self, problem: &Problem) -> Option<f64> {
        let share = PROBE_SHARES[self.rounds];
        self.accelerations = program::solve(problem, &self.grid, &self.probes, share)?;
        self.rounds += 1;
        let profile = self.grid.profile(&self.accelerations);
        self.reach = profile.end().position;
        let known = self.probes.count();
        let share_of_bound = self.probes.add_at_peaks(problem, &profile);
        self.is_final = share_of_bound <= 1.0 + HARMLESS_LOSS / 2.0
            || self.probes.count() == known
            || self.rounds == PROBE_SHARES.len();
        Some(share_of_bound)
    }

    fn into_row(self, problem: &Problem) -> Option<Row> {
        rounding::checked_row(problem, &self.grid, &self.probes, &self.accelerations)
    }
}

fn best(first: Option<Row>, second: Option<Row>) -> Option<Row> {
    let worth = |row: &Row| worth(row.distance, row.knots.len());
    let rows = first.into_iter().chain(second);
    rows.max_by(|a, b| worth(a).total_cmp(&worth(b)))
}

/// A row's distance, less the price of its knots.
fn worth(distance: f64, knots: usize) -> f64 {
    let charged = knots + 9 * knots.saturating_sub(FEW_KNOTS);
    distance / (1.0 + KNOT_PRICE * charged as f64)
}
