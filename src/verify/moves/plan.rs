//! Judges a plan in closed form.

use anyhow::Result;

use super::{MOST_EXCESS, MoveFigures};
use crate::config::Travel;
use crate::generate::planner::{Guarantees, Reference};
use crate::motion::shaper::Shaper;
use crate::motion::{Bound, Limits, Mode, Peaks, Profile, samples};
use crate::verify::bound::at_most;
use crate::verify::{Command, Plc};

/// What rounding may add to a limit.
const SLACK: f64 = 1e-6;
/// The relative error of a time or a position, after a few operations in `f64`.
const ROUNDING: f64 = 1e-15;
/// By what share the optimal planner may exceed its bound between the frequencies that it used.
const BAND_SLACK: f64 = 0.02;

pub fn judge(
    plc: &Plc,
    guarantees: &Guarantees,
    command: &Command,
    profile: &Profile,
) -> Result<MoveFigures> {
    let (axis, case) = (&plc.axis, Case::new(plc, command, profile));
    case.check_limits()?;
    case.check_arrival()?;
    case.check_direction()?;
    let ringing = case.check_rest(&axis.limits)?;
    if guarantees.never_slower_than_shaper {
        // A table's planner leaves a shaped move to the move block, which only comes near its time.
        let is_tabulated = axis.method.takes_tolerance();
        case.check_against_shaper(f64::from(is_tabulated) * axis.plc.cycle_time)?;
    }
    let mut bound_share = 0.0;
    if let Some(bound) = &guarantees.bound {
        let detuning = axis.detuning(command.frequency);
        let is_promised = match case.is_changed {
            true => plc.shaper_keeps_bound && detuning >= 1.0,
            false => bound.is_stated(),
        };
        let share = case.check_band(bound, is_promised, detuning)?;
        bound_share = share * f64::from(is_promised || !case.is_changed);
    }
    let is_plain = !command.is_changed() && case.distance != 0.0;
    let pace = guarantees.pace.as_ref().filter(|_| is_plain);
    Ok(MoveFigures {
        planned: 1,
        ringing,
        bound_share,
        excess_duration: pace.map_or(0.0, |pace| case.excess_duration(pace)),
        ..MoveFigures::default()
    })
}

/// A plan, and what its command asks of it.
struct Case<'a> {
    profile: &'a Profile,
    peaks: Peaks,
    distance: f64,
    limits: Limits,
    modes: Vec<Mode>,
    shaper: Shaper,
    is_changed: bool,
    /// The relative error that rounding explains in this plan.
    slack: f64,
    /// What the distance loses as a difference of two positions, in metres.
    distance_rounding: f64,
}

impl<'a> Case<'a> {
    fn new(plc: &Plc, command: &Command, profile: &'a Profile) -> Self {
        let (axis, peaks) = (&plc.axis, profile.peaks());
        // The profile has one number for each time, so late in a long move its ramps lose digits.
        let lost =
            ROUNDING * profile.duration() * peaks.jerk / peaks.acceleration.max(f64::MIN_POSITIVE);
        // A target just below zero has only the digits of one just below the period.
        let turn = match axis.travel {
            Travel::Endless { period } => period,
            _ => 0.0,
        };
        Self {
            profile,
            peaks,
            distance: command.target - command.start,
            limits: command.limits(axis),
            modes: command.modes(axis),
            shaper: plc.shaper.detuned(axis.detuning(command.frequency)),
            is_changed: command.is_changed(),
            slack: SLACK + lost,
            distance_rounding: ROUNDING * (command.start.abs() + turn),
        }
    }

    fn position_tolerance(&self) -> f64 {
        self.slack * self.distance.abs() + self.distance_rounding
    }

    fn check_limits(&self) -> Result<()> {
        let Self { peaks, limits, .. } = self;
        let most = |limit: f64| limit * (1.0 + self.slack);
        at_most("its velocity", peaks.velocity(), most(limits.velocity))?;
        let acceleration = most(limits.acceleration);
        at_most("its acceleration", peaks.acceleration, acceleration)?;
        at_most("its jerk", peaks.jerk, limits.jerk * (1.0 + SLACK))?;
        Ok(())
    }

    fn check_arrival(&self) -> Result<()> {
        if self.profile.duration() > 0.0 {
            let miss = (self.profile.end().position - self.distance).abs();
            at_most("its miss of the target", miss, self.position_tolerance())?;
        }
        Ok(())
    }

    /// Gives the worst mode's ringing, relative to what the `generated` limits can excite.
    fn check_rest(&self, generated: &Limits) -> Result<f64> {
        let mut worst: f64 = 0.0;
        for mode in &self.modes {
            let share =
                self.profile.excitation(mode) / samples::allowed_excitation(mode, generated);
            let ringing = share * samples::MOST_RINGING;
            at_most("its relative ringing", ringing, samples::MOST_RINGING)?;
            worst = worst.max(ringing);
        }
        Ok(worst)
    }

    fn check_against_shaper(&self, margin: f64) -> Result<()> {
        let farthest = self.distance.abs() + self.distance_rounding;
        let shaped = self.shaper.plan(farthest, &self.limits);
        let (duration, most) = (self.profile.duration(), shaped.duration() * (1.0 + 1e-9));
        at_most(
            "its duration in seconds, which a shaper's limits,",
            duration,
            most + margin,
        )?;
        Ok(())
    }

    fn check_direction(&self) -> Result<()> {
        let backwards = if self.distance < 0.0 {
            self.peaks.highest_velocity
        } else {
            -self.peaks.lowest_velocity
        };
        let most = self.slack * self.peaks.velocity();
        at_most("its velocity backwards", backwards, most)?;
        Ok(())
    }

    /// Gives the share of the bound. Where that is not promised, the shaper's ringing is allowed.
    fn check_band(&self, bound: &Bound, is_promised: bool, detuning: f64) -> Result<f64> {
        let share = bound.share(self.profile, detuning);
        let mut most = 1.0;
        if share > most && !is_promised {
            let shaped = self.shaper.plan(self.distance, &self.limits);
            most = bound.share(&shaped, detuning).max(most);
        }
        let what = "its ringing across the band, over its bound,";
        at_most(what, share, most * (1.0 + BAND_SLACK))
    }

    /// The best duration jumps at some distances, and the PLC's table may jump a little to either side.
    fn excess_duration(&self, pace: &Reference) -> f64 {
        let over = |factor: f64| {
            let (reference, _) = pace(self.distance * factor);
            self.profile.duration() / reference.duration() - 1.0
        };
        let excess = over(1.0);
        if excess > MOST_EXCESS / 2.0 {
            excess.min(over(0.995)).min(over(1.005))
        } else {
            excess
        }
    }
}
