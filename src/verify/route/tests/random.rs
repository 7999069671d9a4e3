//! Routes of random axes pass `verify`.

use std::ops::Range;

use rayon::prelude::*;

use super::*;
use crate::config::{Method, TableForm};
use crate::verify::tests::budget::least_named_for;
use crate::verify::tests::groups::random_axes;

/// Some have their least budget, an axis with the optimal planner, a lean one, or filled tables.
fn random_route(random: &mut Rng) -> Route {
    let mut axes = random_axes(random, 2..=6, 3.0);
    for axis in &mut axes {
        axis.method = if random.u8(..4) == 0 {
            Method::Optimal
        } else {
            Method::Ocpj
        };
        axis.replans = random.u8(..6) > 0;
        if random.u8(..6) == 0 {
            axis.plc.tables = TableForm::Assignments;
        }
    }
    let mut route = route_of(axes);
    if random.bool() {
        route.plc.timing.time_budget = Some(1e-6);
        route.plc.timing.time_budget = Some(least_named_for(&route));
    }
    route
}

fn try_random_routes(seeds: Range<u64>, cycles: u64) {
    let try_seed = |seed| {
        let route = Machine::Route(random_route(&mut Rng::with_seed(seed)));
        let verdict =
            sources_with_progress(&route, SILENT).and_then(|it| verify(&route, &it, cycles));
        verdict
            .map(|it| it.route)
            .map_err(|error| format!("seed {seed}: {error:#}"))
    };
    let results: Vec<_> = seeds.into_par_iter().map(try_seed).collect();
    let failures = Vec::from_iter(results.iter().filter_map(|it| it.clone().err()));
    println!(
        "{:?}",
        results.into_iter().flatten().reduce(RouteFigures::merge)
    );
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn random_routes_keep_their_limits_their_zones_and_their_budget() {
    try_random_routes(0..3, 30_000);
}

#[test]
#[ignore = "takes minutes"]
fn soak_random_routes() {
    try_random_routes(100..160, 60_000);
}
