//! Whole moves from jerk segments. Any sum of shifted segments leaves the frame at rest, so moves
//! are proposed for each acceleration level, and the fastest is checked and kept.

mod level;
mod pulse;
#[cfg(test)]
mod tests;

pub use level::{Candidate, Form, Level};

use super::{Limits, Mode, Profile, s_curve, shaper};

/// Between two neighbouring levels of the search.
const LEVEL_RATIO: f64 = 1.01;
/// Halvings of that step, which find a level to a few parts in a million.
const REFINEMENTS: u32 = 12;

pub struct Move {
    pub profile: Profile,
    /// The acceleration level, or `None` where the shaped S-curve is faster than every level.
    pub level: Option<f64>,
}

pub struct Planner {
    limits: Limits,
    mode: Mode,
    /// From the acceleration limit downwards: with the fastest pulses, and with held ones.
    levels: [Vec<Level>; 2],
}

impl Planner {
    pub fn new(limits: &Limits, mode: &Mode) -> Self {
        let lowest = 1e-3 * (limits.jerk / mode.omega).min(limits.acceleration);
        let levels = |is_held| {
            std::iter::successors(Some(limits.acceleration), |level| Some(level / LEVEL_RATIO))
                .take_while(|&level| level > lowest)
                .map(|level| Level::new(level, is_held, limits, mode))
                .collect()
        };
        Self {
            limits: *limits,
            mode: *mode,
            levels: [false, true].map(levels),
        }
    }

    /// Up to this distance the shaped S-curve is the fastest. Pulses only win once the S-curve itself
    /// lasts nearly three radians.
    pub fn shortest_distance(&self) -> f64 {
        s_curve::reach(2.0 / self.mode.omega, &self.limits)
    }

    /// The move over `distance`, of either sign.
    pub fn plan(&self, distance: f64) -> Move {
        let shaped = shaper::plan(distance, &self.limits, &[self.mode]);
        let with_pulses = |best: Candidate| {
            Some(Move {
                profile: best.checked_profile()?.scaled(distance.signum()),
                level: Some(best.level() * best.scale.min(1.0)),
            })
        };
        self.best_candidate(distance.abs(), REFINEMENTS)
            .filter(|best| best.duration < shaped.duration())
            .and_then(with_pulses)
            .unwrap_or(Move {
                profile: shaped,
                level: None,
            })
    }

    /// The fastest candidate, after so many halvings of the step between levels.
    pub fn best_candidate(&self, distance: f64, refinements: u32) -> Option<Candidate> {
        let mut coarse: Vec<_> = self.coarse_candidates(distance).collect();
        // Held pulses that need no notch make the same move again.
        coarse.sort_by(|a, b| a.duration.total_cmp(&b.duration));
        coarse.dedup_by_key(|one| one.duration);
        let within_reach = coarse.first()?.duration * LEVEL_RATIO;
        let promising = coarse.into_iter().filter(|one| one.duration < within_reach);
        fastest(promising.map(|candidate| self.refine(candidate, distance, refinements)))
    }

    /// The fastest candidate of each form among the prepared levels. The duration has many local
    /// minima, for a ramp of just under a whole period needs hardly any section, so all are tried.
    pub fn coarse_candidates(&self, distance: f64) -> impl Iterator<Item = Candidate> {
        let longest =
            s_curve::Timing::new(distance, &self.limits).duration() + shaper::delay(&[self.mode]);
        // Below this, even unlimited jerk is slower than the shaper.
        let lowest = 3.0 * distance / (longest * longest);
        let families = self
            .levels
            .iter()
            .filter(move |_| distance > self.shortest_distance());
        families.flat_map(move |levels| {
            [false, true].into_iter().filter_map(move |cruises| {
                let levels = levels.iter().take_while(|one| one.acceleration > lowest);
                fastest(levels.filter_map(|level| level.candidate(distance, cruises)))
            })
        })
    }

    pub fn candidate(&self, level: f64, form: Form, distance: f64) -> Option<Candidate> {
        Level::new(level, form.is_held, &self.limits, &self.mode).candidate(distance, form.cruises)
    }

    fn refine(&self, coarse: Candidate, distance: f64, refinements: u32) -> Candidate {
        let mut best = coarse;
        let mut step = LEVEL_RATIO - 1.0;
        for _ in 0..refinements {
            step /= 2.0;
            let faster = [1.0 + step, 1.0 - step]
                .map(|factor| best.level() * factor)
                .into_iter()
                .filter(|&level| level <= self.limits.acceleration)
                .filter_map(|level| self.candidate(level, best.form(), distance))
                .find(|candidate| candidate.duration < best.duration);
            best = faster.unwrap_or(best);
        }
        best
    }
}

/// The first of the fastest.
fn fastest(candidates: impl Iterator<Item = Candidate>) -> Option<Candidate> {
    candidates.min_by(|a, b| a.duration.total_cmp(&b.duration))
}
