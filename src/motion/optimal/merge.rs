//! Fewer knots for nearly the same move: each knot costs the PLC memory and time.

use super::grid::Grid;

/// About how many knots [`with_spare_knots`] puts back.
const SPARES: usize = 12;

/// A knot's cell and acceleration.
type Point = (f64, f64);

/// `count` points from `index` on give way to `by`, which changes the velocity by `error`.
struct Edit {
    index: usize,
    count: usize,
    by: Option<Point>,
    error: f64,
}

/// The grid that is left when corners are cut, the least noticeable first. None may change the
/// velocity by more than `coarseness` times what full jerk gives in one usual piece.
pub fn merged(grid: &Grid, accelerations: &[f64], coarseness: f64) -> Grid {
    let cells = grid.knots.iter().map(|&knot| f64::from(knot));
    let mut points: Vec<Point> = cells.zip(accelerations.iter().copied()).collect();
    let peaks = grid.profile(accelerations).peaks();
    let rise = (peaks.jerk * grid.cell * grid.spacing).min(2.0 * peaks.acceleration);
    let allowed = coarseness * rise * grid.spacing;
    while let Some(edit) = gentlest_edit(&points, &grid.pinned).filter(|edit| edit.error <= allowed)
    {
        points.splice(edit.index..edit.index + edit.count, edit.by);
    }
    // A long piece in which the velocity turns has its control point far beyond the turn.
    let turns = |three: &[f64]| three[0] * three[2] < -1e-8 * rise * rise;
    let inner = grid.knots[1..].iter().zip(accelerations.windows(3));
    Grid {
        knots: points.iter().map(|point| point.0 as i32).collect(),
        checkpoints: inner
            .filter_map(|(&knot, around)| turns(around).then_some(knot))
            .collect(),
        ..grid.clone()
    }
}

/// `merged` with a few knots of `grid` put back, for when it has too few to meet every condition.
pub fn with_spare_knots(mut merged: Grid, grid: &Grid) -> Grid {
    let stride = grid.knots.len().div_ceil(SPARES);
    merged.knots.extend(grid.knots.iter().step_by(stride));
    merged.knots.sort_unstable();
    merged.knots.dedup();
    merged
}

fn gentlest_edit(points: &[Point], pinned: &[i32]) -> Option<Edit> {
    let removals = points.windows(3).enumerate().map(|(before, three)| Edit {
        index: before + 1,
        count: 1,
        by: None,
        error: area(three[0], three[1], three[2]),
    });
    // A switch that falls between two knots shows as one piece of middling jerk.
    let sharpenings = points.windows(4).enumerate().filter_map(|(before, four)| {
        let corner = crossing(four)?;
        Some(Edit {
            index: before + 1,
            count: 2,
            by: Some(corner),
            error: area(four[0], four[1], corner)
                + area(four[1], corner, four[2])
                + area(corner, four[2], four[3]),
        })
    });
    let is_loose = |point: &Point| !pinned.contains(&(point.0 as i32));
    removals
        .chain(sharpenings)
        .filter(|edit| points[edit.index..][..edit.count].iter().all(is_loose))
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
