//! Fewer knots for nearly the same move: each knot costs the PLC memory and time.

use super::grid::Grid;
use crate::motion::Limits;

/// A velocity this close to zero or to its limit, as a share of the peak, may come to touch it.
const NEAR_A_BOUND: f64 = 0.01;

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
pub fn merged(grid: &Grid, accelerations: &[f64], limits: &Limits, coarseness: f64) -> Grid {
    let cells = grid.knots.iter().map(|&knot| f64::from(knot));
    let mut points: Vec<Point> = cells.zip(accelerations.iter().copied()).collect();
    let profile = grid.profile(accelerations);
    let peaks = profile.peaks();
    let rise = (peaks.jerk * grid.cell * grid.spacing).min(2.0 * peaks.acceleration);
    let allowed = coarseness * rise * grid.spacing;
    while let Some(edit) = gentlest_edit(&points).filter(|edit| edit.error <= allowed) {
        points.splice(edit.index..edit.index + edit.count, edit.by);
    }
    let near = NEAR_A_BOUND * peaks.highest_velocity;
    let may_touch = |&(&knot, acceleration): &(&i32, &f64)| {
        let velocity = profile.at(grid.time(knot)).0.velocity;
        let is_steady = acceleration.abs() < 1e-4 * rise;
        let near = near + acceleration.abs() * grid.cell * grid.spacing;
        !is_steady && (velocity < near || velocity > limits.velocity - near)
    };
    let knots = grid.knots.iter().zip(accelerations);
    Grid {
        knots: points.iter().map(|point| point.0 as i32).collect(),
        checkpoints: knots.filter(may_touch).map(|(&knot, _)| knot).collect(),
        ..*grid
    }
}

fn gentlest_edit(points: &[Point]) -> Option<Edit> {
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
            error: area(four[1], corner, four[2]),
        })
    });
    removals
        .chain(sharpenings)
        .min_by(|a, b| a.error.total_cmp(&b.error))
}

/// Where the first and the last of three pieces meet, if that is during the middle one.
fn crossing(four: &[Point]) -> Option<Point> {
    let slope = |piece: usize| {
        let (from, to) = (four[piece], four[piece + 1]);
        (to.1 - from.1) / (to.0 - from.0)
    };
    let share = (slope(1) - slope(2)) / (slope(0) - slope(2));
    let offset = (share * (four[2].0 - four[1].0)).round();
    (0.0..=1.0)
        .contains(&share)
        .then(|| (four[1].0 + offset, four[1].1 + slope(0) * offset))
}

fn area(a: Point, b: Point, c: Point) -> f64 {
    ((b.0 - a.0) * (c.1 - a.1) - (c.0 - a.0) * (b.1 - a.1)).abs() / 2.0
}
