//! The bound across the band, held at a few frequencies that grow in number until it holds at all.

use std::ops::Range;

use num_complex::Complex64;

use super::Problem;
use super::grid::{self, CELLS, Grid, MIDDLE};
use crate::motion::{Mode, Profile, band};

/// Steps that lie this many periods apart may ring in step at some frequency of the band.
const FAR_APART: f64 = 10.0;
/// Frequencies held from the outset, on each side, as the move gains a period across that side.
const PROBES_PER_PEAK: f64 = 4.0;
const MOST_FIRST_PROBES: f64 = 6.0;
const MOST_NEW_PROBES: usize = 8;
/// The share of the highest ringing from which a probe is near a peak.
const NEAR_PEAK: f64 = 0.6;

/// Some steps of jerk. The bound is shared among a mode's groups, so it holds however their
/// phases fall: after any cruise, and without a probe for each of a stiff frame's many swells.
#[derive(Clone, Debug)]
pub struct StepGroup {
    pub cells: Range<i32>,
    /// The mode at the frequencies where the optimiser holds the ringing down.
    pub probes: Vec<Mode>,
}

/// The step groups for each mode, in the problem's order. Empty without a bound.
#[derive(Clone, Debug)]
pub struct Probes(pub Vec<Vec<StepGroup>>);

impl Probes {
    pub fn new(problem: &Problem, grid: &Grid) -> Self {
        if !problem.is_bounded {
            return Self(Vec::new());
        }
        let groups = |mode: &Mode| {
            let may_exceed_bound = grid::may_exceed_bound(problem, mode);
            let group = |knots: &[i32]| {
                let span = grid.time(knots[knots.len() - 1] - knots[0]);
                let peaks = problem.tolerance * mode.frequency() * span;
                let steps = (peaks * PROBES_PER_PEAK).min(MOST_FIRST_PROBES).ceil();
                let probes = mode.band(problem.tolerance, (steps as i32).max(1));
                let probes = probes.filter(|probe| may_exceed_bound && probe != mode);
                (knots[0], probes.collect::<Vec<_>>())
            };
            let far = FAR_APART.max(0.5 / problem.tolerance) / mode.frequency();
            let together = |&from: &i32, &to: &i32| {
                let cruises = grid.cruises && (from..to).contains(&MIDDLE);
                !cruises && grid.time(to - from) < far
            };
            let mut end = CELLS + 1;
            let chunks = grid.knots.chunk_by(together).rev().map(group);
            chunks
                .map(|(first, probes)| {
                    let cells = first..std::mem::replace(&mut end, first);
                    StepGroup { cells, probes }
                })
                .collect()
        };
        Self(problem.modes.iter().map(groups).collect())
    }

    /// The worst mode's ringing over its bound.
    pub fn share_of_bound(&self, problem: &Problem, profile: &Profile) -> f64 {
        let ringing = |(mode, groups): (&Mode, &Vec<StepGroup>)| -> f64 {
            let peaks = groups
                .iter()
                .map(|group| group.peaks(problem, mode, profile));
            peaks.filter_map(|peaks| Some(peaks.first()?.1)).sum()
        };
        let modes = problem.modes.iter().zip(&self.0);
        modes.map(ringing).fold(0.0, f64::max)
    }

    /// Without the probes at which `profile` rings far less than at others: each costs time.
    pub fn near_peaks(&self, profile: &Profile) -> Self {
        let mut kept = self.clone();
        for group in kept.0.iter_mut().flatten() {
            let least = NEAR_PEAK * group.most_at_probes(profile);
            let steps = group.steps(profile);
            group.probes.retain(|probe| ringing(&steps, probe) >= least);
        }
        kept
    }

    pub fn count(&self) -> usize {
        let groups = self.0.iter().flatten();
        groups.map(|group| group.probes.len()).sum()
    }

    /// Adds probes at the peaks of each mode that rings too much. Gives [`Self::share_of_bound`].
    pub fn add_at_peaks(&mut self, problem: &Problem, profile: &Profile) -> f64 {
        let mut worst: f64 = 0.0;
        for (mode, groups) in problem.modes.iter().zip(&mut self.0) {
            let peaks = groups
                .iter()
                .map(|group| group.peaks(problem, mode, profile));
            let peaks: Vec<_> = peaks.collect();
            let highest = peaks.iter().filter_map(|peaks| peaks.first());
            let ringing: f64 = highest.map(|peak| peak.1).sum();
            worst = worst.max(ringing);
            if ringing <= 1.0 {
                continue;
            }
            for (group, peaks) in groups.iter_mut().zip(peaks) {
                let held = group.most_at_probes(profile) * 1.001 + 1e-5;
                let escaped = peaks.into_iter().filter(|peak| peak.1 > held);
                let new_probes = escaped.take(MOST_NEW_PROBES).map(|peak| peak.0);
                group.probes.extend(new_probes);
            }
        }
        worst
    }
}

/// What the changes of jerk `(age, change)` leave of `mode`.
fn ringing(steps: &[(f64, f64)], mode: &Mode) -> f64 {
    let terms = steps.iter().map(|&(age, by)| mode.phasor(age) * by);
    terms.sum::<Complex64>().norm_sqr().sqrt() * mode.amplitude_per_jerk()
}

impl StepGroup {
    /// Its changes of jerk `(age, change)` at the end of `profile`, which is [`CELLS`] long.
    fn steps(&self, profile: &Profile) -> Vec<(f64, f64)> {
        let end = profile.duration();
        let cell = |time: f64| (time / end * f64::from(CELLS)).round() as i32;
        profile
            .steps()
            .filter(|step| self.cells.contains(&cell(step.0)))
            .map(|(time, change)| (end - time, change))
            .collect()
    }

    /// The most ringing at any probe.
    fn most_at_probes(&self, profile: &Profile) -> f64 {
        let steps = self.steps(profile);
        let at_probe = |probe| ringing(&steps, probe);
        self.probes.iter().map(at_probe).fold(0.0, f64::max)
    }

    /// The local maxima of the ringing across the band, highest first.
    fn peaks(&self, problem: &Problem, mode: &Mode, profile: &Profile) -> Vec<(Mode, f64)> {
        let sweep = band::sweep(&self.steps(profile), mode, problem.tolerance);
        let is_peak = |&index: &usize| {
            let around = &sweep[index.saturating_sub(1)..sweep.len().min(index + 2)];
            around.iter().all(|other| other.1 <= sweep[index].1)
        };
        let indices = (0..sweep.len()).filter(is_peak);
        let mut peaks: Vec<_> = indices.map(|index| sweep[index]).collect();
        peaks.sort_by(|a, b| b.1.total_cmp(&a.1));
        peaks
    }
}
