//! The notches of held segments as cubics over the normalised acceleration, on adaptive knots.

use std::f64::consts::TAU;

use super::segment_table::{DURATION_PROBES, DURATION_TOLERANCE, is_quiet, ringing_probes};
use super::{cubic, intervals};
use crate::motion::bisect;
use crate::motion::segment::held::{Ending, Notch};

/// Between the angles at which the ending is probed. Whole periods are among them.
const SCAN_STEP: f64 = TAU / 512.0;
/// Once the ringing of a ramp's start has decayed by this exponent, the ending stays the same.
const FADED: f64 = 16.0;

/// The tail's cubic and the width's, by rising powers of the angle past the interval's start.
pub type Cubics = [[f32; 4]; 2];

/// A negative width tells the PLC that there is no notch.
const SECTION: Cubics = [[0.0; 4], [-1.0, 0.0, 0.0, 0.0]];

/// Each interval's start and cubics.
pub fn tabulate(decay: f64, [first, last]: [f32; 2]) -> Vec<(f32, Cubics)> {
    let starts = borders(decay, [first, last]);
    let ends = starts[1..].iter().map(|next| next.next_down());
    let constant = |angle: f32, _| {
        let Notch { tail, width } = Notch::bisected(decay, angle.into());
        [tail, width].map(|value| [value as f32, 0.0, 0.0, 0.0])
    };
    let cover = |(&start, end): (&f32, f32)| match Ending::of(decay, start.into()) {
        Ending::Nothing => vec![(start, Cubics::default())],
        Ending::Section => vec![(start, SECTION)],
        Ending::Notch => intervals::cover([start, end], 1, |a, b| fit(decay, a, b), constant),
    };
    let stretches = starts.iter().zip(ends.chain([last]));
    stretches.flat_map(cover).collect()
}

/// `first`, and each later angle at which the ending changes.
fn borders(decay: f64, [first, last]: [f32; 2]) -> Vec<f32> {
    let ending = |angle: f64| Ending::of(decay, f64::from(angle as f32));
    let end = f64::from(last).min(FADED / decay);
    let (mut borders, mut low) = (vec![first], f64::from(first));
    let mut current = ending(low);
    for step in (low / SCAN_STEP) as u64 + 1..=(end / SCAN_STEP).ceil() as u64 {
        let high = (step as f64 * SCAN_STEP).min(last.into());
        while ending(high) != current {
            [_, low] = bisect([low, high], 40, |angle| ending(angle) == current);
            current = ending(low);
            borders.push(low as f32);
        }
        low = high;
    }
    borders
}

fn fit(decay: f64, first: f32, last: f32) -> Option<Cubics> {
    let (start, length) = (f64::from(first), f64::from(last) - f64::from(first));
    if length == 0.0 {
        return None;
    }
    let nodes = [0.0, 0.25, 0.75, 1.0].map(|share| share * length);
    let exact = nodes.map(|past| Notch::bisected(decay, start + past));
    let cubics = [exact.map(|one| one.tail), exact.map(|one| one.width)]
        .map(|values| cubic::through(nodes, values).map(|value| value as f32));
    let at = |past: f64| {
        let angle = (start + past.min(length)) as f32;
        let [tail, width] = cubics.map(|cubic| cubic::at(&cubic, angle - first));
        (f64::from(angle), Notch { tail, width })
    };
    let cancels = |(angle, notch): (f64, Notch)| {
        notch.width > 0.0 && is_quiet(&notch.profile(angle, 1.0, 1.0), decay, angle)
    };
    let is_fast = |(angle, notch): (f64, Notch)| {
        let best = Notch::bisected(decay, angle).tail;
        (notch.tail - best).abs() <= DURATION_TOLERANCE * (angle + best)
    };
    let is_good = ringing_probes(length).map(at).all(cancels)
        && DURATION_PROBES
            .iter()
            .all(|share| is_fast(at(share * length)));
    is_good.then_some(cubics)
}
