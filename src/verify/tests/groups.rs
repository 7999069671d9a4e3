//! Groups of axes for the tests of lines, routes and their adapters.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use super::*;
use crate::config::{self, Member, PositionUnit, Route, Travel};
use crate::motion::{Limits, Mode, log_uniform};
use crate::verify::inputs::one_of;

fn members(axes: Vec<Axis>) -> Vec<Member> {
    let member = |axis| Member {
        file: PathBuf::new(),
        axis,
    };
    axes.into_iter().map(member).collect()
}

pub fn line_of(axes: Vec<Axis>) -> Line {
    config::join(members(axes)).unwrap()
}

pub fn route_of(mut axes: Vec<Axis>) -> Route {
    for (axis, name) in axes
        .iter_mut()
        .zip(["OcpJ", "B", "Carriage10", "d", "E_1", "OcpJ6"])
    {
        axis.name = name.to_owned();
    }
    Route {
        name: "Head".to_owned(),
        plc: axes[0].plc.clone(),
        members: members(axes),
    }
}

pub fn example(folder: &str) -> Machine {
    let file = format!(
        "{}/examples/{folder}/{folder}.toml",
        env!("CARGO_MANIFEST_DIR")
    );
    config::load(file).unwrap().0
}

/// A slide from 0 to 300 mm and an endless table on one frame, so that OCP-J plans for them.
pub fn slide_and_table() -> Vec<Axis> {
    let (mut slide, mut table) = (
        test_machine("pick-and-place"),
        test_machine("indexing-table"),
    );
    slide.travel = Travel::Ends {
        min: Some(0.0),
        max: Some(0.3),
    };
    (table.modes, table.plc.cycle_time) = (slide.modes.clone(), slide.plc.cycle_time);
    vec![slide, table]
}

/// So many axes, whose limits are each up to `spread` times above or below a proportion.
pub fn random_axes(random: &mut Rng, count: RangeInclusive<usize>, spread: f64) -> Vec<Axis> {
    let lowest = log_uniform(random, 1.0, 40.0);
    let modes: Vec<_> = (0..random.usize(1..=4))
        .map(|_| {
            let damping_ratio = one_of([0.0, 0.01, 0.03, 0.1], random);
            Mode::measured(lowest * log_uniform(random, 1.0, 3.0), damping_ratio, 0.1)
        })
        .collect();
    let ramp = log_uniform(random, 0.1, 2.0) / lowest;
    let rise = (ramp + 1.0 / lowest) * log_uniform(random, 0.5, 4.0);
    let cycle_time = 1.0 / (lowest * log_uniform(random, 30.0, 100.0));
    let axes = random.usize(count);
    let axis = |index: usize| {
        let mut axis = test_machine("pick-and-place");
        let size = log_uniform(random, 1.0, 30.0);
        let mut off = || size * log_uniform(random, 1.0 / spread, spread);
        axis.limits = Limits {
            velocity: rise * off(),
            acceleration: off(),
            jerk: off() / ramp,
        };
        axis.modes = vec![modes[index % modes.len()]];
        axis.stroke = size * rise * rise * log_uniform(random, 1.0, 6.0);
        let ends = Travel::Ends {
            min: Some(-0.25 * axis.stroke),
            max: Some(0.75 * axis.stroke),
        };
        let period = axis.stroke;
        axis.travel = one_of(
            [Travel::Unlimited, ends, ends, Travel::Endless { period }],
            random,
        );
        axis.plc.unit = one_of(PositionUnit::ALL, random);
        axis.plc.cycle_time = cycle_time;
        axis
    };
    (0..axes).map(axis).collect()
}
