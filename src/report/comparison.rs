//! The same moves by every planner that applies to an axis.

use anyhow::Result;
use rayon::prelude::*;

use super::ringing::{Ringing, Tolerances};
use crate::config::{Axis, Method};
use crate::generate::Progress;
use crate::generate::planner::AnyPlanner;
use crate::motion::{Profile, samples};
use crate::plot::Series;
use crate::verify::{Command, MoveBlock, Plc};

/// The compared distances span three decades below the stroke.
const DISTANCES_PER_DECADE: i32 = 60;
/// A typical gain is the median over two decades below the stroke. One distance would not do,
/// since a rival suits some by chance.
const TYPICAL_DISTANCES: usize = 2 * DISTANCES_PER_DECADE as usize + 1;
/// The S-curve is compared at these multiples of the tolerance for ringing.
const LENIENCES: [f64; 4] = [0.5, 1.0, 2.0, f64::INFINITY];

pub struct Comparison {
    /// Of the chosen move, with its sign.
    pub distance: f64,
    /// Rising to the stroke.
    pub distances: Vec<f64>,
    pub tolerances: Tolerances,
    /// The generated library's, as the interpreter runs it.
    pub generated: Moves,
    /// The planner that the axis could have instead.
    pub alternative: Option<Moves>,
    /// Why there is none, though a planner applies.
    pub refusal: Option<(AnyPlanner, anyhow::Error)>,
    pub shaper: Moves,
    pub s_curve: Moves,
    /// For several tolerances, the share of its time that the generated planner saves on a typical move.
    pub over_s_curve: Vec<(f64, Option<f64>)>,
}

/// One planner's moves.
pub struct Moves {
    pub planner: AnyPlanner,
    pub title: String,
    pub chosen: Profile,
    pub cycles: u64,
    /// After the chosen move, at the exact frequency and with it off.
    pub exact: Ringing,
    pub detuned: Ringing,
    /// The part of either that comes from the cycle time.
    pub from_cycle: f64,
    /// The amplitude after the worst of all moves, with the frequency off.
    pub worst_detuned: f64,
    /// For each of the compared distances.
    pub durations: Vec<f64>,
    /// The same with the wait for the ringing to fade, at the exact frequency.
    pub settling_times: Vec<f64>,
    profiles: Vec<Profile>,
}

impl Comparison {
    pub fn new(
        plc: &Plc,
        distance: f64,
        tolerances: Tolerances,
        progress: Progress,
    ) -> Result<Self> {
        let axis = &plc.axis;
        let Axis { limits, modes, .. } = axis;
        let distances: Vec<_> = (-3 * DISTANCES_PER_DECADE..=0)
            .map(|step| {
                axis.stroke * libm::exp10(f64::from(step) / f64::from(DISTANCES_PER_DECADE))
            })
            .collect();
        let moves = |planner, plan: &mut dyn FnMut(f64) -> Result<Profile>| {
            let others = distances.iter().map(|&distance| plan(distance));
            let others = others.collect::<Result<Vec<_>>>()?;
            anyhow::Ok(Moves::new(
                planner,
                plan(distance)?,
                &others,
                axis,
                &tolerances,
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
        let mut shaper = moves(AnyPlanner::Shaper, &mut |distance| {
            Ok(plc.rival.shaper.plan(distance, limits))
        })?;
        if !plc.rival.is_plain() {
            shaper.title = format!("{} shaper", plc.rival);
        }
        let mut block = MoveBlock::new(plc)?;
        let generated = moves(AnyPlanner::Generated(axis.method), &mut |distance| {
            Ok(block
                .start(&Command::over(distance).within(axis.travel))?
                .profile)
        })?;
        let s_curve = by_reference(AnyPlanner::SCurve)?;
        let over_s_curve = LENIENCES.map(|lenience| {
            let ringing = lenience * tolerances.ringing;
            let [own, other] = [&generated, &s_curve].map(|moves| {
                let settled = |it| {
                    Ringing::exact(
                        it,
                        axis,
                        &Tolerances {
                            ringing,
                            ..tolerances
                        },
                    )
                    .settled
                };
                Vec::from_iter(moves.profiles.iter().map(settled))
            });
            (
                ringing,
                Some(typical_savings(&own, &other)[1]).filter(|share| share.is_finite()),
            )
        });
        Ok(Self {
            over_s_curve: over_s_curve.into(),
            generated,
            shaper,
            s_curve,
            alternative,
            refusal,
            distance,
            distances,
            tolerances,
        })
    }

    /// The generated planner's first, and the S-curve's last.
    pub fn all(&self) -> Vec<&Moves> {
        let planners = [&self.generated].into_iter().chain(&self.alternative);
        planners.chain([&self.shaper, &self.s_curve]).collect()
    }

    pub fn of_generated(&self, takes_tolerance: bool) -> Option<&Moves> {
        self.all().into_iter().find(|moves| match moves.planner {
            AnyPlanner::Generated(method) => method.takes_tolerance() == takes_tolerance,
            _ => false,
        })
    }

    /// Beside the drive's filter. No tolerance counts here, since both leave the frame at rest.
    pub fn typical_savings(&self) -> [f64; 3] {
        typical_savings(&self.generated.durations, &self.shaper.durations)
    }

    /// The shortest of the distances that a typical gain stands for.
    pub fn shortest_typical(&self) -> f64 {
        self.distances[self.distances.len() - TYPICAL_DISTANCES]
    }

    /// For each of the compared distances, the share of the shaper's time that `moves` saves.
    pub fn savings<'a>(&'a self, moves: &'a Moves) -> impl Iterator<Item = f64> + 'a {
        let pairs = moves.durations.iter().zip(&self.shaper.durations);
        pairs.map(|(duration, shaped)| 1.0 - duration / shaped)
    }
}

/// The least, the median and the largest share of the `other` times that the `own` ones save. A share
/// is 1 where the other never ends, and not finite where the own one never does.
fn typical_savings(own: &[f64], other: &[f64]) -> [f64; 3] {
    let saving = |(&own, &other): (&f64, &f64)| {
        if own.is_finite() {
            1.0 - own / other
        } else {
            -own
        }
    };
    let mut savings: Vec<_> = own
        .iter()
        .zip(other)
        .rev()
        .take(TYPICAL_DISTANCES)
        .map(saving)
        .collect();
    savings.sort_by(f64::total_cmp);
    [0, savings.len() / 2, savings.len() - 1].map(|index| savings[index])
}

impl Moves {
    pub fn line(&self, points: impl IntoIterator<Item = (f64, f64)>) -> Series {
        Series::new(&self.title, points).drawn_with(self.planner.pen())
    }

    fn new(
        planner: AnyPlanner,
        chosen: Profile,
        others: &[Profile],
        axis: &Axis,
        tolerances: &Tolerances,
    ) -> Self {
        let exact = |profile: &Profile| Ringing::exact(profile, axis, tolerances);
        let detuned = |profile: &Profile| Ringing::detuned(profile, axis, tolerances);
        let added = |mode| samples::added_ringing(&chosen, mode, axis.plc.cycle_time);
        let all = others.par_iter().chain([&chosen]);
        Self {
            planner,
            title: planner.facts().title.to_owned(),
            cycles: samples::cycles(chosen.duration(), axis.plc.cycle_time),
            exact: exact(&chosen),
            detuned: detuned(&chosen),
            from_cycle: axis.modes.iter().map(added).fold(0.0, f64::max),
            worst_detuned: all
                .map(|profile| detuned(profile).amplitude)
                .reduce(|| 0.0, f64::max),
            durations: others.iter().map(Profile::duration).collect(),
            settling_times: others.iter().map(|other| exact(other).settled).collect(),
            profiles: others.to_vec(),
            chosen,
        }
    }
}
