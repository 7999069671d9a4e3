//! The same moves by every planner that applies to an axis.

use anyhow::Result;
use rayon::prelude::*;

use crate::config::{Axis, Method};
use crate::generate::Progress;
use crate::motion::optimal::{self, Ladder};
use crate::motion::{Profile, ocpj, s_curve, samples, shaper, worst_residual};
use crate::verify::{Command, MoveBlock, Plc};

/// The compared distances span three decades below the stroke.
const DISTANCES_PER_DECADE: i32 = 60;
/// For an axis that states none.
const USUAL_TOLERANCE: f64 = 0.05;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Planner {
    Ocpj,
    Optimal,
    Shaper,
    SCurve,
}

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
    /// Why the optimal planner is no alternative.
    pub refusal: Option<optimal::Error>,
    pub shaper: Moves,
    pub s_curve: Moves,
}

/// One planner's moves. Ringing is the amplitude of the worst mode at the end of a move.
pub struct Moves {
    pub planner: Planner,
    pub chosen: Profile,
    pub cycles: u64,
    pub ringing: f64,
    /// While a frequency is off by up to the tolerance.
    pub detuned_ringing: f64,
    /// The same after the worst of all moves.
    pub worst_detuned_ringing: f64,
    /// For each of the compared distances.
    pub durations: Vec<f64>,
    /// If any of the moves passes its target.
    pub overshoot: Option<Overshoot>,
}

/// The worst of some moves, in metres.
pub struct Overshoot {
    pub longest_move: f64,
    pub excess: f64,
}

impl Planner {
    pub fn name(self) -> &'static str {
        match self {
            Self::Ocpj => "OCP-J",
            Self::Optimal => "Optimal",
            Self::Shaper => "Zero-vibration shaper",
            Self::SCurve => "S-curve",
        }
    }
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

        let (planner, alternative, refusal) = match (axis.method, &modes[..]) {
            (Method::Ocpj, _) => match Ladder::solve(&axis.request(), &progress) {
                Ok(ladder) => {
                    let optimal =
                        moves(Planner::Optimal, &mut |distance| Ok(ladder.plan(distance)))?;
                    (Planner::Ocpj, Some(optimal), None)
                }
                Err(refusal) => (Planner::Ocpj, None, Some(refusal)),
            },
            (Method::Optimal, [mode]) => {
                let planner = ocpj::Planner::new(limits, mode);
                let ocpj = moves(Planner::Ocpj, &mut |distance| {
                    Ok(planner.plan(distance).profile)
                })?;
                (Planner::Optimal, Some(ocpj), None)
            }
            (Method::Optimal, _) => (Planner::Optimal, None, None),
        };
        let mut block = MoveBlock::new(plc)?;
        Ok(Self {
            generated: moves(planner, &mut |distance| {
                Ok(block.start(&Command::over(distance))?.profile)
            })?,
            shaper: moves(Planner::Shaper, &mut |distance| {
                Ok(shaper::plan(distance, limits, modes))
            })?,
            s_curve: moves(Planner::SCurve, &mut |distance| {
                Ok(s_curve::plan(distance, limits))
            })?,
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

    pub fn has_optimal(&self) -> bool {
        self.all()
            .iter()
            .any(|moves| moves.planner == Planner::Optimal)
    }

    /// For each of the compared distances, the share of the shaper's time that `moves` saves.
    pub fn savings<'a>(&'a self, moves: &'a Moves) -> impl Iterator<Item = f64> + 'a {
        let pairs = moves.durations.iter().zip(&self.shaper.durations);
        pairs.map(|(duration, shaped)| 1.0 - duration / shaped)
    }
}

impl Moves {
    fn new(
        planner: Planner,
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
            ringing: axis
                .modes
                .iter()
                .map(|mode| chosen.residual(mode))
                .fold(0.0, f64::max),
            detuned_ringing,
            worst_detuned_ringing: others
                .par_iter()
                .map(detuned)
                .reduce(|| detuned_ringing, f64::max),
            durations: others.iter().map(Profile::duration).collect(),
            overshoot: Overshoot::of(others.iter().chain([&chosen])),
            chosen,
        }
    }
}

impl Overshoot {
    fn of<'a>(profiles: impl Iterator<Item = &'a Profile>) -> Option<Self> {
        let of_one = |profile: &Profile| {
            let distance = profile.end().position;
            let forwards = profile.scaled(distance.signum()).peaks();
            Self {
                longest_move: distance.abs(),
                excess: forwards.overshoot(distance.abs()),
            }
        };
        profiles
            .map(of_one)
            .filter(|one| one.excess > 0.0)
            .reduce(|worst, one| Self {
                longest_move: worst.longest_move.max(one.longest_move),
                excess: worst.excess.max(one.excess),
            })
    }
}
