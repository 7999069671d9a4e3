//! The same moves by every planner that applies to an axis.

use anyhow::Result;
use rayon::prelude::*;

use crate::config::{Axis, Method};
use crate::generate::Progress;
use crate::generate::planner::AnyPlanner;
use crate::motion::{Profile, samples, worst_residual};
use crate::verify::{Command, MoveBlock, Plc};

/// The compared distances span three decades below the stroke.
const DISTANCES_PER_DECADE: i32 = 60;
/// For an axis that states none.
const USUAL_TOLERANCE: f64 = 0.05;

pub struct Comparison {
    /// Of the chosen move, with its sign.
    pub distance: f64,
    /// Rising to the stroke.
    pub distances: Vec<f64>,
    /// By what fraction a frequency is taken to be off at most.
    pub tolerance: f64,
    /// The generated library's, as the interpreter runs it.
    pub generated: Moves,
    /// The planner that the axis could have instead.
    pub alternative: Option<Moves>,
    /// Why there is none, though a planner applies.
    pub refusal: Option<(AnyPlanner, anyhow::Error)>,
    pub shaper: Moves,
    pub s_curve: Moves,
}

/// One planner's moves. Ringing is the amplitude of the worst mode at the end of a move.
pub struct Moves {
    pub planner: AnyPlanner,
    pub chosen: Profile,
    pub cycles: u64,
    pub ringing: f64,
    /// While a frequency is off by up to the tolerance.
    pub detuned_ringing: f64,
    /// The same after the worst of all moves.
    pub worst_detuned_ringing: f64,
    /// For each of the compared distances.
    pub durations: Vec<f64>,
}

impl Comparison {
    pub fn new(plc: &Plc, distance: f64, progress: Progress) -> Result<Self> {
        let axis = &plc.axis;
        let Axis { limits, modes, .. } = axis;
        let distances: Vec<_> = (-3 * DISTANCES_PER_DECADE..=0)
            .map(|step| {
                axis.stroke * libm::exp10(f64::from(step) / f64::from(DISTANCES_PER_DECADE))
            })
            .collect();
        let tolerance = match axis.robustness.frequency_tolerance {
            0.0 => USUAL_TOLERANCE,
            stated => stated,
        };
        let moves = |planner, plan: &mut dyn FnMut(f64) -> Result<Profile>| {
            let others = distances.iter().map(|&distance| plan(distance));
            let others = others.collect::<Result<Vec<_>>>()?;
            anyhow::Ok(Moves::new(
                planner,
                plan(distance)?,
                &others,
                axis,
                tolerance,
            ))
        };

        let by_reference = |planner: AnyPlanner| {
            let plan = planner.reference(axis, *limits, modes, progress)?;
            moves(planner, &mut |distance| Ok(plan(distance).0))
        };
        let mut methods = Method::KEYS.map(|(_, method)| method).into_iter();
        let other = methods.find(|&method| method != axis.method && method.cancels(modes.len()));
        let (alternative, refusal) = match other
            .map(AnyPlanner::Generated)
            .map(|other| (other, by_reference(other)))
        {
            Some((_, Ok(moves))) => (Some(moves), None),
            Some((other, Err(refusal))) => (None, Some((other, refusal))),
            None => (None, None),
        };
        let mut block = MoveBlock::new(plc)?;
        Ok(Self {
            generated: moves(AnyPlanner::Generated(axis.method), &mut |distance| {
                Ok(block
                    .start(&Command::over(distance).within(axis.travel))?
                    .profile)
            })?,
            shaper: by_reference(AnyPlanner::Shaper)?,
            s_curve: by_reference(AnyPlanner::SCurve)?,
            alternative,
            refusal,
            distance,
            distances,
            tolerance,
        })
    }

    /// The generated planner's first, and the S-curve's last.
    pub fn all(&self) -> Vec<&Moves> {
        let planners = [&self.generated].into_iter().chain(&self.alternative);
        planners.chain([&self.shaper, &self.s_curve]).collect()
    }

    pub fn has_tabulated_moves(&self) -> bool {
        let mut all = self.all().into_iter();
        all.any(|moves| moves.planner.facts().tabulates_moves)
    }

    /// The share of the shaper's time that the generated move saves; negative if it is slower.
    pub fn saving(&self) -> f64 {
        1.0 - self.generated.chosen.duration() / self.shaper.chosen.duration()
    }

    /// The least and the most among the compared distances.
    pub fn saving_range(&self) -> [f64; 2] {
        [f64::min, f64::max].map(|pick| self.savings(&self.generated).fold(f64::NAN, pick))
    }

    /// For each of the compared distances, the share of the shaper's time that `moves` saves.
    pub fn savings<'a>(&'a self, moves: &'a Moves) -> impl Iterator<Item = f64> + 'a {
        let pairs = moves.durations.iter().zip(&self.shaper.durations);
        pairs.map(|(duration, shaped)| 1.0 - duration / shaped)
    }
}

impl Moves {
    fn new(
        planner: AnyPlanner,
        chosen: Profile,
        others: &[Profile],
        axis: &Axis,
        tolerance: f64,
    ) -> Self {
        let detuned = |profile: &Profile| worst_residual(profile, &axis.modes, tolerance);
        let detuned_ringing = detuned(&chosen);
        Self {
            planner,
            cycles: samples::cycles(chosen.duration(), axis.plc.cycle_time),
            ringing: chosen.residual_of_any(&axis.modes),
            detuned_ringing,
            worst_detuned_ringing: others
                .par_iter()
                .map(detuned)
                .reduce(|| detuned_ringing, f64::max),
            durations: others.iter().map(Profile::duration).collect(),
            chosen,
        }
    }
}
