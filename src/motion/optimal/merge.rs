//! Fewer knots for nearly the same move: each knot costs the PLC memory and time.

use super::grid::Grid;

/// The longest row sets the cost of starting a move, so rows should have no more knots than this.
pub const FEW_KNOTS: usize = 42;
/// How boldly to merge: by how much one cut may change the velocity, as a multiple of what full
/// jerk gives in one usual piece.
const COARSENESSES: [f64; 5] = [0.5, 0.25, 0.1, 0.01, 1e-4];
/// Bolder still, while more than [`FEW_KNOTS`] are left.
const FOR_LONG_ROWS: [f64; 2] = [1.5, 5.0];
/// About how many knots [`with_spare_knots`] puts back.
const SPARES: usize = 12;

/// A knot's cell and acceleration.
type Point = (f64, f64);

/// `count` points from `index` on give way to `by`, which changes the velocity by `error`.
#[derive(Clone, Copy)]
struct Edit {
    index: usize,
    count: usize,
    by: Option<Point>,
    error: f64,
}

impl Edit {
    fn apply(&self, points: &mut Vec<Point>) {
        points.splice(self.index..self.index + self.count, self.by);
    }
}

/// Grids with ever more knots, on which the solution with these accelerations may be repeated.
pub fn grids(grid: &Grid, accelerations: &[f64]) -> Vec<Grid> {
    let cells = grid.knots.iter().map(|&knot| f64::from(knot));
    let points: Vec<Point> = cells.zip(accelerations.iter().copied()).collect();
    let edits = all_edits(points.clone(), &grid.pinned);
    let peaks = grid.profile(accelerations).peaks();
    let rise = (peaks.jerk * grid.cell * grid.spacing).min(2.0 * peaks.acceleration);
    // A long piece in which the velocity turns has its control point far beyond the turn.
    let turns = |three: &[f64]| three[0] * three[2] < -1e-8 * rise * rise;
    let inner = grid.knots[1..].iter().zip(accelerations.windows(3));
    let checkpoints: Vec<_> = inner
        .filter_map(|(&knot, around)| turns(around).then_some(knot))
        .collect();
    let merged = |coarseness: f64| {
        let mut points = points.clone();
        let allowed = coarseness * rise * grid.spacing;
        for edit in edits.iter().take_while(|edit| edit.error <= allowed) {
            edit.apply(&mut points);
        }
        Grid {
            knots: points.iter().map(|point| point.0 as i32).collect(),
            checkpoints: checkpoints.clone(),
            ..grid.clone()
        }
    };
    let mut grids = Vec::from(COARSENESSES.map(merged));
    for coarseness in FOR_LONG_ROWS {
        if grids[0].knots.len() > FEW_KNOTS + 1 {
            grids.insert(0, merged(coarseness));
        }
    }
    grids.push(with_spare_knots(merged(0.01), grid));
    grids.dedup_by_key(|grid| grid.knots.len());
    grids
}

/// `merged` with a few knots of `grid` put back, for when it has too few to meet every condition.
fn with_spare_knots(mut merged: Grid, grid: &Grid) -> Grid {
    let stride = grid.knots.len().div_ceil(SPARES);
    merged.knots.extend(grid.knots.iter().step_by(stride));
    merged.knots.sort_unstable();
    merged.knots.dedup();
    merged
}

/// Takes the gentlest edit each time, until none is left.
fn all_edits(mut points: Vec<Point>, pinned: &[i32]) -> Vec<Edit> {
    let error_at = |points: &[Point], index| {
        gentlest_edit(points, index, pinned).map_or(f64::INFINITY, |edit| edit.error)
    };
    let mut errors: Vec<_> = (0..points.len()).map(|at| error_at(&points, at)).collect();
    let mut edits = Vec::new();
    while let Some(edit) = (0..errors.len())
        .min_by(|&a, &b| errors[a].total_cmp(&errors[b]))
        .and_then(|index| gentlest_edit(&points, index, pinned))
    {
        edit.apply(&mut points);
        // Every edit leaves one point fewer, and changes only the errors of its neighbours.
        errors.remove(edit.index);
        let neighbours = errors.iter_mut().enumerate().take(edit.index + 2);
        for (index, error) in neighbours.skip(edit.index.saturating_sub(2)) {
            *error = error_at(&points, index);
        }
        edits.push(edit);
    }
    edits
}

/// Of those that begin with the point at `index`.
fn gentlest_edit(points: &[Point], index: usize, pinned: &[i32]) -> Option<Edit> {
    let around = &points[index.checked_sub(1)?..];
    let removal = around.get(..3).map(|three| Edit {
        index,
        count: 1,
        by: None,
        error: area(three[0], three[1], three[2]),
    });
    // A switch that falls between two knots shows as one piece of middling jerk.
    let sharpening = around.get(..4).and_then(|four| {
        let corner = crossing(four)?;
        Some(Edit {
            index,
            count: 2,
            by: Some(corner),
            error: area(four[0], four[1], corner)
                + area(four[1], corner, four[2])
                + area(corner, four[2], four[3]),
        })
    });
    let is_loose = |point: &Point| !pinned.contains(&(point.0 as i32));
    removal
        .into_iter()
        .chain(sharpening)
        .filter(|edit| points[index..][..edit.count].iter().all(is_loose))
        .min_by(|a, b| a.error.total_cmp(&b.error))
}

/// Where the first and the last of three pieces meet, if that is during the middle one.
fn crossing(four: &[Point]) -> Option<Point> {
    let slope = |piece: usize| {
        let (from, to) = (four[piece], four[piece + 1]);
        (to.1 - from.1) / (to.0 - from.0)
    };
    let share = (slope(1) - slope(2)) / (slope(0) - slope(2));
    let cell = four[1].0 + share * (four[2].0 - four[1].0);
    // Rounded to a whole cell so that the steeper piece grows: it may be at the jerk limit.
    let (cell, on, gentler) = if slope(0).abs() > slope(2).abs() {
        (cell.ceil(), four[2], slope(2))
    } else {
        (cell.floor(), four[1], slope(0))
    };
    (0.0..=1.0)
        .contains(&share)
        .then_some((cell, on.1 + gentler * (cell - on.0)))
}

fn area(a: Point, b: Point, c: Point) -> f64 {
    ((b.0 - a.0) * (c.1 - a.1) - (c.0 - a.0) * (b.1 - a.1)).abs() / 2.0
}
