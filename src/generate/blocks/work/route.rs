//! Shares the time budget of a route out among its axes, which may all work in the same cycle.

use super::of_group_adapter;
use crate::config::{Axis, Route, Timing};
use crate::generate::blocks::route::points_per_cycle;

/// What the route and its self-test add to the move blocks: once, for each axis, and for each value
/// of a point that is checked. A test counts it.
const OWN_WORK: u64 = 580;
const WORK_PER_AXIS: u64 = 900;
const WORK_PER_VALUE: u64 = 100;

/// With the adapter's.
pub fn own_work(route: &Route) -> u64 {
    let (axes, points) = (route.members.len(), points_per_cycle(route) as u64);
    OWN_WORK
        + axes as u64 * (WORK_PER_AXIS + points * WORK_PER_VALUE)
        + of_group_adapter(&route.plc, axes)
}

/// The least budget of an axis grows about so with its modes.
fn weight(axis: &Axis) -> u64 {
    1 + axis.modes.len() as u64
}

/// What is left for all axes is `weights` times this.
fn weights(route: &Route) -> u64 {
    route.axes().map(weight).sum()
}

/// The part of the route's budget that `axis` may use, if there is a budget.
pub fn share(route: &Route, axis: &Axis) -> Option<u64> {
    let for_axes = route.plc.timing.budget()?.saturating_sub(own_work(route));
    Some(for_axes / weights(route) * weight(axis))
}

/// The least budget of the route under which the share of `axis` is `least`.
pub fn least_budget(route: &Route, axis: &Axis, least: u64) -> u64 {
    own_work(route) + least.div_ceil(weight(axis)) * weights(route)
}

/// As their libraries are generated: each with its share, unless its own budget is smaller.
pub fn budgeted_axes(route: &Route) -> Vec<Axis> {
    let with_share = |axis: &Axis| {
        let mut axis = axis.clone();
        let own = axis.plc.timing.budget().unwrap_or(u64::MAX);
        if let Some(share) = share(route, &axis).filter(|&share| share < own) {
            let time_budget = Some(route.plc.timing.time_of(share));
            axis.plc.timing = Timing {
                time_budget,
                ..route.plc.timing
            };
        }
        axis
    };
    route.axes().map(with_share).collect()
}
