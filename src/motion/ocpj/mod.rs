//! Whole moves from jerk segments. Any sum of shifted segments leaves the frame at rest, so a move
//! is proposed for each acceleration level, checked against the limits, and the fastest is kept.

mod level;
mod pulse;
mod swing;
#[cfg(test)]
mod tests;

pub use level::{Candidate, Level};

use super::{Limits, Mode, Profile, shaper};

/// Between two neighbouring levels of the search.
const LEVEL_RATIO: f64 = 1.01;

pub struct Move {
    pub profile: Profile,
    /// The acceleration level, or `None` where the shaped S-curve is faster than every level.
    pub level: Option<f64>,
}

pub struct Planner {
    limits: Limits,
    mode: Mode,
    /// From the acceleration limit downwards.
    levels: Vec<Level>,
}

impl Planner {
    pub fn new(limits: &Limits, mode: &Mode) -> Self {
        let lowest = 1e-5 * (limits.jerk / mode.omega).min(limits.acceleration);
        let levels =
            std::iter::successors(Some(limits.acceleration), |level| Some(level / LEVEL_RATIO))
                .take_while(|&level| level > lowest)
                .map(|level| Level::new(level, limits, mode))
                .collect();
        Self {
            limits: *limits,
            mode: *mode,
            levels,
        }
    }

    /// Shorter moves are this one scaled down: their segments would drown in single precision.
    pub fn shortest_distance(limits: &Limits, mode: &Mode) -> f64 {
        1e-6 * limits.jerk / (mode.omega * mode.omega * mode.omega)
    }

    /// The move over `distance`, of either sign.
    pub fn plan(&self, distance: f64) -> Move {
        if distance == 0.0 {
            return Move {
                profile: Profile::still(),
                level: None,
            };
        }
        let planned = distance
            .abs()
            .max(Self::shortest_distance(&self.limits, &self.mode));
        let scale = distance / planned;
        let shaped = shaper::plan(distance, &self.limits, &[self.mode]);
        let best = self
            .coarse_candidate(planned)
            .map(|candidate| self.refine(candidate, planned))
            .filter(|candidate| candidate.duration() < shaped.duration());
        match best.and_then(|candidate| Some((candidate.checked_profile()?, candidate.level()))) {
            Some((profile, level)) => Move {
                profile: profile.scaled(scale),
                level: Some(level * scale.abs()),
            },
            None => Move {
                profile: shaped,
                level: None,
            },
        }
    }

    /// The fastest checked candidate near a coarse one, its level found to a few parts in a million.
    pub fn refine(&self, coarse: Candidate, distance: f64) -> Candidate {
        let mut best = coarse;
        let mut step = LEVEL_RATIO - 1.0;
        for _ in 0..12 {
            step /= 2.0;
            let neighbours = [1.0 + step, 1.0 - step].map(|factor| best.level() * factor);
            let faster = neighbours
                .into_iter()
                .filter(|&level| level <= self.limits.acceleration)
                .filter_map(|level| Level::new(level, &self.limits, &self.mode).candidate(distance))
                .find(|candidate| beats(candidate, Some(&best)));
            best = faster.unwrap_or(best);
        }
        best
    }

    /// The fastest checked candidate among the prepared levels. The duration has many local minima, for
    /// a ramp of just under a whole period needs hardly any section, so every level is tried.
    pub fn coarse_candidate(&self, distance: f64) -> Option<Candidate> {
        let mut best: Option<Candidate> = None;
        for level in &self.levels {
            let with_unlimited_jerk = 2.0 * (distance / level.acceleration).sqrt();
            if best.is_some_and(|best| with_unlimited_jerk > 1.1 * best.duration()) {
                break;
            }
            best = level
                .candidate(distance)
                .filter(|candidate| beats(candidate, best.as_ref()))
                .or(best);
        }
        best
    }
}

fn beats(candidate: &Candidate, best: Option<&Candidate>) -> bool {
    best.is_none_or(|best| candidate.duration() < best.duration())
        && candidate.checked_profile().is_some()
}
