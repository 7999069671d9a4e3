//! Segments as cubics over the normalised acceleration, on adaptive knots.

use std::f64::consts::TAU;

use rayon::prelude::*;

use super::{cubic, intervals};
use crate::motion::segment::{Section, Shape, Spacing};
use crate::motion::{Mode, Profile};

/// What the fit may leave of the ringing, as a share of `jerk·A`. Verification allows 1e-5.
const RINGING_TOLERANCE: f64 = 3e-6;
/// What the fit may add to the duration, and what a cap on the sections may add. Verification
/// allows 1e-4 for both together.
pub const DURATION_TOLERANCE: f64 = 2.5e-5;
const CAP_TOLERANCE: f64 = 4e-5;
/// The shares of an interval at which the duration is compared.
pub const DURATION_PROBES: [f64; 5] = [0.5, 0.1, 0.9, 0.02, 1.0];
/// A long table is fitted in parts, side by side. The first ends at this angle, and each other one
/// this many times as far out as it starts.
const FIRST_PART_END: f32 = 64.0;
const PART_RATIO: f32 = 1.5;

/// The gap's cubic, then each width's, by rising powers of the angle past the interval's start.
pub type Cubics = Vec<[f32; 4]>;

pub struct Fitter {
    pub decay: f64,
    pub most_sections: usize,
}

impl Fitter {
    /// Each interval's start and cubics.
    pub fn tabulate(&self, [first, last]: [f32; 2]) -> Vec<(f32, Cubics)> {
        let next = |start: f32| (start * PART_RATIO).max(FIRST_PART_END);
        let parts: Vec<_> = std::iter::successors(Some(first), |&start| Some(next(start)))
            .take_while(|&start| start <= last)
            .map(|start| [start, next(start).next_down().min(last)])
            .collect();
        let cover = |part| {
            intervals::cover(
                part,
                1,
                |first, last| self.fit(first, last),
                |first, _| self.constant(first),
            )
        };
        parts.into_par_iter().flat_map_iter(cover).collect()
    }

    fn solve(&self, angle: f64, most_sections: usize) -> Shape {
        // A cap of n sections costs at most 0.15/n² radians, so a long segment needs few.
        let worthwhile = (0.15 / (CAP_TOLERANCE * angle)).sqrt().ceil() as usize;
        Shape::solve(
            self.decay,
            angle,
            most_sections.min(worthwhile),
            Spacing::WholePeriods,
        )
    }

    fn constant(&self, angle: f32) -> Cubics {
        let shape = self.solve(angle.into(), self.most_sections);
        values(&shape)
            .map(|value| [value as f32, 0.0, 0.0, 0.0])
            .collect()
    }

    fn fit(&self, first: f32, last: f32) -> Option<Cubics> {
        let (start, length) = (f64::from(first), f64::from(last) - f64::from(first));
        if length == 0.0 {
            return None;
        }
        let cubics = self.interpolate(start, length)?;
        let at = |past: f64| evaluate(&cubics, first, (start + past.min(length)) as f32);
        let is_good = ringing_probes(length).all(|past| self.is_quiet(&at(past)))
            && DURATION_PROBES
                .iter()
                .all(|share| self.is_fast(&at(share * length)));
        is_good.then_some(cubics)
    }

    /// The cubics through four exact segments.
    fn interpolate(&self, start: f64, length: f64) -> Option<Cubics> {
        let nodes = [0.0, 0.25, 0.75, 1.0].map(|share| share * length);
        let best = nodes.map(|past| self.solve(start + past, self.most_sections));

        // A section that is born inside the interval is left out; it gains little at first.
        let count = best.iter().map(|shape| shape.sections.len()).min()?;
        let mut rows = vec![[0.0; 4]; count + 1];
        for (node, shape) in best.iter().enumerate() {
            let capped = if shape.sections.len() == count {
                shape
            } else {
                &self.solve(shape.angle, count)
            };
            for (row, value) in rows.iter_mut().zip(values(capped)) {
                row[node] = value;
            }
        }
        let cubic = |row| cubic::through(nodes, row).map(|value| value as f32);
        Some(rows.into_iter().map(cubic).collect())
    }

    fn is_fast(&self, shape: &Shape) -> bool {
        let best = self.solve(shape.angle, self.most_sections);
        (shape.end() / best.end() - 1.0).abs() <= DURATION_TOLERANCE
    }

    fn is_quiet(&self, shape: &Shape) -> bool {
        shape.lead() >= 0.0 && is_quiet(&shape.profile(1.0, 1.0), self.decay, shape.angle)
    }
}

/// Whether a segment to `angle`, in radians and at a jerk of 1, leaves little enough ringing.
pub fn is_quiet(segment: &Profile, decay: f64, angle: f64) -> bool {
    let mode = Mode {
        omega: 1.0,
        decay,
        mass_ratio: 1.0,
    };
    // Short segments are held to more than verification asks: a move adds up four of them.
    segment.excitation(&mode) <= RINGING_TOLERANCE * angle.max(0.1)
}

/// The angles past the start of an interval at which the ringing is checked.
pub fn ringing_probes(length: f64) -> impl Iterator<Item = f64> {
    let crowding_at_the_ends =
        (0..=24).map(move |index| length * (1.0 - libm::cos(TAU * f64::from(index) / 48.0)) / 2.0);
    let over_the_first_period = (1..=8)
        .map(|index| TAU * f64::from(index) / 8.0)
        .filter(move |&past| past < length);
    crowding_at_the_ends.chain(over_the_first_period)
}

/// In the order of [`Cubics`].
fn values(shape: &Shape) -> impl Iterator<Item = f64> + '_ {
    std::iter::once(shape.gap).chain(shape.sections.iter().map(|section| section.width))
}

/// As the PLC does it, in single precision.
fn evaluate(cubics: &Cubics, start: f32, angle: f32) -> Shape {
    let value = |cubic| cubic::at(cubic, angle - start).max(0.0);
    let sections = (0..).zip(&cubics[1..]).map(|(periods, cubic)| Section {
        offset: TAU * f64::from(periods),
        width: value(cubic),
    });
    Shape {
        angle: angle.into(),
        gap: value(&cubics[0]),
        sections: sections.collect(),
    }
}
