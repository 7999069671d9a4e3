//! What the tests of routes share.

mod commands;
mod delivered;
mod planted_faults;
mod random;

use super::*;
use crate::config::Route;
use crate::generate::SILENT;
use crate::verify::tests::delivered_sources;
use crate::verify::tests::groups::{route_of, slide_and_table};
use crate::verify::{Driver, sources_with_progress};

fn point(position: [f64; 3], zone: [f64; 3]) -> Point {
    Point {
        position: position.into(),
        zone: zone.into(),
    }
}

fn run_while(block: &mut Driver, goes_on: impl Fn(&Driver) -> bool) -> u64 {
    let ends = |_: &u64| {
        block.cycle().unwrap();
        !goes_on(block)
    };
    (1..100_000).find(ends).expect("it ends")
}

fn finish(block: &mut Driver) -> u64 {
    run_while(block, |block| block.now[0].busy || block.now[0].moving)
}
