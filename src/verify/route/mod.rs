//! Drives and judges `OcpJRoute`. The library of each axis is verified like any other.

mod field;
mod judge;
mod list;
mod sweep;
#[cfg(test)]
mod tests;

use anyhow::{Context, Result};
use fastrand::Rng;
pub use list::{Point, give};
use serde::Serialize;
pub use sweep::{RouteFigures, sweep};

use super::{Loaded, adapter, self_test};
use crate::config::Machine;
use crate::st::{Arithmetic, Program, Source};

/// What the library of a route was seen to do at worst, in both arithmetic modes.
#[derive(Clone, Debug, Serialize)]
pub struct RouteVerdict {
    pub route: RouteFigures,
    pub self_test_cycles: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub adapter_cases: Option<usize>,
}

/// The route's own code has no `REAL`, so the two modes can share the work.
pub fn verify(route: &Machine, sources: &[Source], cycles: u64) -> Result<RouteVerdict> {
    let sweep = |library: &Loaded, seed| {
        sweep(library, cycles, Rng::with_seed(seed), &mut |block, _| {
            block.cycle()
        })
    };
    let single = || {
        let program = Program::compile(sources, Arithmetic::Single)?;
        let library = &Loaded::new(route, &program);
        anyhow::Ok((self_test::run(library)?, sweep(library, 1)?))
    };
    let wide = || {
        let program = Program::compile(sources, Arithmetic::Wide)?;
        let library = &Loaded::new(route, &program);
        anyhow::Ok((sweep(library, 2)?, adapter::run(library)?))
    };
    let (single, wide) = rayon::join(single, wide);
    let (self_test_cycles, single) = single?;
    let (wide, adapter_cases) = wide.context("with wide intermediate results")?;
    Ok(RouteVerdict {
        route: single.merge(wide),
        self_test_cycles,
        adapter_cases,
    })
}
