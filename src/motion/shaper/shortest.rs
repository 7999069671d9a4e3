//! The shortest shaper that leaves every mode at rest and keeps a bound across their bands.
//!
//! For a fixed length, the best shares on a grid of delays solve a convex program. Few of them are
//! above zero. Neighbours are merged, and then moved a little to where they cancel exactly.

use std::f64::consts::PI;
use std::sync::atomic::AtomicU64;

use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;

use super::{Filter, Shaper, Spectrum, Tap, delay, gain, last_delay};
use crate::motion::Mode;
use crate::motion::conic::{Conic, Linear};

/// No shaper lasts longer than so many zero-vibration shapers: changes would act too late.
const LONGEST: f64 = 4.0;
/// Each copy costs the PLC work in every cycle, and each mode brings the budget for so many.
const MOST_TAPS_PER_MODE: usize = 8;
/// The search ends when the length is known to this share.
const PRECISION: f64 = 0.01;
/// The grid has so many cells in a period of the highest mode, within the range below.
const CELLS_PER_PERIOD: f64 = 20.0;
const CELLS: (f64, f64) = (48.0, 200.0);
/// The program bounds each mode at about so many frequencies, and so many more for each swell.
const FEWEST_PROBES: f64 = 10.0;
const PROBES_PER_SWELL: f64 = 10.0;
/// A smaller share of the largest one is the solver's noise.
const NOISE: f64 = 1e-4;
/// What the shaper may pass at a mode's own frequency, and the steps of Newton's method to get there.
const EXACT: f64 = 1e-13;
const NEWTON_STEPS: usize = 12;

/// Behind it, none of the `spectra` is above 1. If no shaper of a sensible length achieves that,
/// this is the one that comes nearest.
pub fn shortest(spectra: &[Spectrum]) -> Shaper {
    let modes: Vec<_> = spectra.iter().map(Spectrum::mode).collect();
    let longest = LONGEST * delay(&modes);
    let is_sensible = |shaper: &Shaper| {
        shaper.delay() <= longest * (1.0 + PRECISION)
            && shaper.taps().len() <= MOST_TAPS_PER_MODE * modes.len()
    };
    let worst = |shaper: &Shaper| Spectrum::worst_of(spectra, shaper).max(1.0);
    // One that keeps the bound first, and of those the shortest.
    let better = |best: Shaper, other: Shaper| {
        let rank = |shaper: &Shaper| (worst(shaper), shaper.delay());
        match is_sensible(&other) && rank(&other) < rank(&best) {
            true => other,
            false => best,
        }
    };
    let filters = Filter::all(&modes).into_iter().map(|filter| filter.shaper);
    let mut best = filters.fold(Shaper::zero_vibration(&modes), better);
    if worst(&best) > 1.0 {
        best = of_length(spectra, longest).into_iter().fold(best, better);
    }

    // Nothing cancels a mode in less than half its period.
    let (mut too_short, mut enough) = (PI / modes[0].omega, best.delay());
    while worst(&best) <= 1.0 && enough - too_short > PRECISION * enough {
        let length = (too_short + enough) / 2.0;
        match of_length(spectra, length).filter(|found| worst(found) <= 1.0) {
            Some(found) => (best, enough) = (better(best, found), length),
            None => too_short = length,
        }
    }
    best
}

/// The one that rings least. `None` if none of this length leaves the modes at rest.
fn of_length(spectra: &[Spectrum], length: f64) -> Option<Shaper> {
    let modes: Vec<_> = spectra.iter().map(Spectrum::mode).collect();
    let periods = length * modes[modes.len() - 1].frequency();
    let cells = (CELLS_PER_PERIOD * periods).clamp(CELLS.0, CELLS.1) as u32;
    let delays = (0..=cells).map(|cell| length * f64::from(cell) / f64::from(cells));
    let grid = best_shares(spectra, &Vec::from_iter(delays))?;

    let largest = grid.iter().map(|tap| tap.1).fold(0.0, f64::max);
    let counts = |tap: &Tap| tap.1 > NOISE * largest;
    let merged = |run: &[Tap]| {
        let share: f64 = run.iter().map(|tap| tap.1).sum();
        let moment: f64 = run.iter().map(|tap| tap.0 * tap.1).sum();
        (moment / share, share)
    };
    let runs = grid.split(|tap| !counts(tap)).filter(|run| !run.is_empty());
    let taps = exact(runs.map(merged).collect(), &modes)?;
    Some(Shaper { stages: vec![taps] })
}

/// The largest shares that keep the bound. Scaled to a sum of 1, they ring least.
fn best_shares(spectra: &[Spectrum], delays: &[f64]) -> Option<Vec<Tap>> {
    let length = delays[delays.len() - 1];
    let mut conic = Conic::default();
    let shares: Vec<_> = delays.iter().map(|_| conic.unknown()).collect();
    for share in &shares {
        conic.at_most(share.clone() * -1.0, 0.0);
    }
    let ringing = |actual: &Mode, size: f64| {
        let factors = delays.iter().map(|delay| actual.phasor(length - delay));
        let factors: Vec<_> = factors.collect();
        [|z: &Complex64| z.re, |z: &Complex64| z.im].map(|part| {
            let terms = shares.iter().zip(&factors);
            let terms = terms.map(|(share, factor)| share.clone() * (size * part(factor)));
            terms.sum::<Linear>()
        })
    };
    let bound = conic.unknown();
    conic.at_most(bound.clone(), 1.0);
    for spectrum in spectra {
        let (mode, band) = (spectrum.mode(), &spectrum.0);
        for part in ringing(&mode, 1.0) {
            conic.zero(part);
        }
        let swells = (band[band.len() - 1].0.frequency() - band[0].0.frequency()) * length;
        let probes = ((FEWEST_PROBES + PROBES_PER_SWELL * swells) as usize).min(band.len() - 1);
        for probe in 0..=probes {
            let (actual, excitation) = band[probe * (band.len() - 1) / probes];
            let size = excitation * actual.amplitude_per_jerk();
            conic.within_circle(ringing(&actual, size), bound.clone());
        }
    }
    let sum: Linear = shares.iter().cloned().sum();
    let solution = conic.maximise(&sum, &AtomicU64::default())?;
    let total = sum.value(&solution);
    let tap = |(&delay, share): (&f64, &Linear)| (delay, share.value(&solution) / total);
    (total > NOISE).then(|| delays.iter().zip(&shares).map(tap).collect())
}

/// Taps near these, from a delay of 0, that add up to 1 and cancel `modes` to the last digits.
fn exact(mut taps: Vec<Tap>, modes: &[Mode]) -> Option<Vec<Tap>> {
    let radian = modes[modes.len() - 1].omega.recip();
    for _ in 0..NEWTON_STEPS {
        let (first, end) = (taps.first()?.0, last_delay(&taps));
        // Each equation's error, and how it changes with each tap's relative share and its delay.
        let total: f64 = taps.iter().map(|tap| tap.1).sum();
        let by_share = taps.iter().flat_map(|tap| [tap.1, 0.0]);
        let mut equations = vec![(total - 1.0, Vec::from_iter(by_share))];
        for mode in modes {
            let rate = Complex64::new(mode.decay, -mode.omega) * radian;
            let terms = taps.iter().map(|tap| mode.phasor(end - tap.0) * tap.1);
            let slopes: Vec<_> = terms.flat_map(|term| [term, term * rate]).collect();
            let error = gain(&taps, mode);
            equations.push((error.re, slopes.iter().map(|slope| slope.re).collect()));
            equations.push((error.im, slopes.iter().map(|slope| slope.im).collect()));
        }
        if equations.iter().all(|(error, _)| error.abs() <= EXACT) {
            let is_sound = taps.iter().all(|tap| tap.1 > 0.0) && taps.is_sorted_by_key(|tap| tap.0);
            return is_sound.then(|| taps.iter().map(|tap| (tap.0 - first, tap.1)).collect());
        }
        let step = least_step(&equations)?;
        for (tap, change) in taps.iter_mut().zip(step.chunks(2)) {
            *tap = (tap.0 + change[1] * radian, tap.1 * (1.0 + change[0]));
        }
    }
    None
}

/// The shortest step that takes away each equation's error.
fn least_step(equations: &[(f64, Vec<f64>)]) -> Option<Vec<f64>> {
    let count = equations.len();
    // The matrix product would round differently from one processor to the next.
    let product = |row: usize, column: usize| {
        let pairs = equations[row].1.iter().zip(&equations[column].1);
        pairs.map(|(a, b)| a * b).sum::<f64>() + f64::from(row == column) * EXACT
    };
    let errors = DVector::from_fn(count, |row, _| -equations[row].0);
    let pulls = DMatrix::from_fn(count, count, product)
        .lu()
        .solve(&errors)?;
    let along = |unknown: usize| {
        (0..count)
            .map(|row| pulls[row] * equations[row].1[unknown])
            .sum()
    };
    Some((0..equations[0].1.len()).map(along).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::motion::fixtures::LIMITS;

    /// Scaled so that `share` of what an S-curve leaves is the bound.
    fn spectra(
        frequencies: &[f64],
        damping_ratio: f64,
        tolerance: f64,
        share: f64,
    ) -> Vec<Spectrum> {
        let scaled = |&frequency: &f64| {
            let spectrum = |mass_ratio| {
                let mode = Mode::measured(frequency, damping_ratio, mass_ratio);
                Spectrum::of_any_move(&LIMITS, &mode, tolerance)
            };
            spectrum((share * spectrum(1.0).worst_unshaped()).recip())
        };
        frequencies.iter().map(scaled).collect()
    }

    #[test]
    fn it_keeps_the_bound_leaves_the_modes_at_rest_and_is_no_longer_than_a_usual_filter() {
        let mut gains = Vec::new();
        for frequencies in [&[20.0][..], &[8.0, 21.0], &[5.0, 6.0, 31.0], &[1.0, 900.0]] {
            for (damping_ratio, tolerance, share) in
                [(0.0, 0.05, 0.03), (0.02, 0.15, 0.05), (0.2, 0.25, 0.1)]
            {
                let spectra = spectra(frequencies, damping_ratio, tolerance, share);
                let modes: Vec<_> = spectra.iter().map(Spectrum::mode).collect();
                let keeps = |shaper: &Shaper| Spectrum::worst_of(&spectra, shaper) <= 1.0;
                let (found, case) = (shortest(&spectra), (frequencies, tolerance));
                let taps = found.taps();
                let total: f64 = taps.iter().map(|tap| tap.1).sum();
                assert!(keeps(&found), "{case:?}");
                assert!(modes.iter().all(|mode| found.passed(mode) < 1e-12));
                assert!(taps[0].0 == 0.0 && taps.iter().all(|tap| tap.1 > 0.0));
                assert!((total - 1.0).abs() < 1e-12, "{case:?}");
                let mut usual = Filter::all(&modes).into_iter().map(|filter| filter.shaper);
                gains.push(1.0 - found.delay() / usual.find(keeps).unwrap().delay());
                println!("{case:?} {} {:?}", taps.len(), gains.last());
            }
        }
        assert!(gains.iter().all(|&gain| gain >= 0.0), "{gains:?}");
        assert!(gains.iter().sum::<f64>() > 0.08 * 12.0, "{gains:?}");
    }

    #[test]
    fn a_bound_out_of_reach_gets_a_long_shaper_that_comes_near() {
        let spectra = spectra(&[20.0], 0.01, 0.3, 1e-4);
        let (found, modes) = (shortest(&spectra), [spectra[0].mode()]);
        let of_filter = Spectrum::worst_of(&spectra, &Filter::all(&modes)[3].shaper);
        assert!((1.0..0.5 * of_filter).contains(&Spectrum::worst_of(&spectra, &found)));
        assert!(found.delay() < 1.01 * LONGEST * delay(&modes));
    }
}
