//! The figures of a planned move, for people and as JSON.

use serde::Serialize;

use super::Request;
use crate::cli::output;
use crate::cli::planning::{self, Engine, Steps};
use crate::config::{Dimension, PositionUnit, format_quantity};
use crate::generate::planner::AnyPlanner;
use crate::motion::shaper::Filter;
use crate::motion::{Profile, samples, worst_residual};

#[derive(Serialize)]
pub struct Summary<'a> {
    #[serde(flatten)]
    steps: Steps<'a>,
    cycles: u64,
    #[serde(skip)]
    planned_by: AnyPlanner,
    #[serde(skip)]
    unit: PositionUnit,
    #[serde(skip)]
    assumed_jerk: Option<f64>,
    #[serde(skip)]
    cycle_time: f64,
    planner: &'static str,
    engine: Engine,
    distance: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    level: Option<f64>,
    peak_velocity: f64,
    peak_acceleration: f64,
    peak_jerk: f64,
    /// Of the modes that it is planned for.
    frequencies: Vec<f64>,
    residual: f64,
    /// What sampling the plan in each cycle adds to that.
    cycle_residual: f64,
    frequency_tolerance: f64,
    detuned_residual: f64,
    /// The shortest of a drive's filters that keeps the bound.
    shaper: String,
    #[serde(skip)]
    shaper_falls_short: bool,
    shaper_duration: f64,
    reverses: bool,
    passes_target: bool,
    /// The highest velocity against the move's direction.
    reverse_velocity: f64,
    /// How far it passes the target.
    overshoot: f64,
}

impl<'a> Summary<'a> {
    pub fn new(request: &Request, profile: &'a Profile, level: Option<f64>, cycles: u64) -> Self {
        let Request { axis, command, .. } = request;
        let (distance, modes) = (command.target, command.modes(axis));
        let peaks = profile.scaled(distance.signum()).peaks();
        let reverse_velocity = peaks.reverse_velocity();
        let overshoot = peaks.overshoot(distance.abs());
        let frequency_tolerance = axis.robustness.frequency_tolerance;
        let cycle_time = axis.plc.cycle_time;
        let added = |mode| samples::added_ringing(profile, mode, cycle_time);
        let rival = match request.planner {
            AnyPlanner::Generated(method) if method.takes_tolerance() => {
                axis.request().bound().rival()
            }
            _ => Filter::plain(&axis.modes),
        };
        let shaper = rival.shaper.detuned(axis.detuning(command.frequency));
        Self {
            cycle_time,
            steps: Steps::from(profile),
            cycles,
            planned_by: request.planner,
            unit: axis.plc.unit,
            assumed_jerk: axis.is_jerk_assumed.then_some(axis.limits.jerk),
            planner: request.planner.facts().key,
            engine: request.engine,
            distance,
            level,
            peak_velocity: peaks.velocity(),
            peak_acceleration: peaks.acceleration,
            peak_jerk: peaks.jerk,
            frequencies: modes.iter().map(|mode| mode.frequency()).collect(),
            residual: profile.residual_of_any(&modes),
            cycle_residual: modes.iter().map(added).fold(0.0, f64::max),
            frequency_tolerance,
            detuned_residual: worst_residual(profile, &modes, frequency_tolerance),
            shaper: rival.to_string(),
            shaper_falls_short: rival.falls_short,
            shaper_duration: shaper.plan(distance, &command.limits(axis)).duration(),
            reverses: reverse_velocity > 0.0,
            passes_target: overshoot > 0.0,
            reverse_velocity,
            overshoot,
        }
    }

    pub fn print(&self, as_json: bool) -> anyhow::Result<()> {
        if as_json {
            return output::json(self);
        }
        output::results(|out| Ok(planning::print_facts(out, &self.facts())?))
    }

    fn facts(&self) -> Vec<(&'static str, String)> {
        let acceleration = |value| self.unit.format(value, Dimension::Acceleration);
        let planner = self.planned_by.facts().phrase;
        let distance = self.unit.format(self.distance, Dimension::Length);
        let engine = self.engine.describe();
        let duration = format_quantity(self.steps.duration, Dimension::Time);
        let plural = if self.cycles == 1 { "" } else { "s" };
        let mut facts = vec![
            ("Move", format!("{distance} with {planner}, from {engine}")),
            (
                "Duration",
                format!("{duration}, {} cycle{plural}", self.cycles),
            ),
        ];
        if self.steps.jerks.is_empty() {
            return facts;
        }
        if self.planned_by != AnyPlanner::Shaper {
            facts.push(("Shaper", self.beside_the_shaper()));
        }
        if let Some(jerk) = self.assumed_jerk {
            let jerk = self.unit.format(jerk, Dimension::Jerk);
            facts.push((
                "Jerk",
                format!("{jerk} is assumed; these times hold at that limit only"),
            ));
        }
        if self.planned_by.facts().uses_segments {
            let shaped = || "none: the shaped S-curve is fastest here".to_owned();
            facts.push(("Level", self.level.map_or_else(shaped, acceleration)));
        }
        let peaks = [
            self.unit.format(self.peak_velocity, Dimension::Velocity),
            acceleration(self.peak_acceleration),
            self.unit.format(self.peak_jerk, Dimension::Jerk),
        ];
        let mut residual = self.unit.format_ringing(self.residual);
        if self.frequency_tolerance > 0.0 {
            residual += &format!(
                ", and up to {} with a frequency {} off",
                self.unit.format_ringing(self.detuned_residual),
                format_quantity(self.frequency_tolerance, Dimension::Ratio)
            );
        }
        let cycle = format!(
            "{}, which adds {} to the residual",
            format_quantity(self.cycle_time, Dimension::Time),
            self.unit.format_ringing(self.cycle_residual)
        );
        let hertz = |&frequency| format_quantity(frequency, Dimension::Frequency);
        let frequencies = Vec::from_iter(self.frequencies.iter().map(hertz));
        facts.extend([
            ("Peaks", peaks.join(", ")),
            ("Frequency", frequencies.join(", ")),
            ("Residual", residual),
            ("Cycle", cycle),
        ]);
        facts
    }

    fn beside_the_shaper(&self) -> String {
        let time = |value| format_quantity(value, Dimension::Time);
        let saved = self.shaper_duration - self.steps.duration;
        let percent = 100.0 * saved / self.shaper_duration;
        let verdict = match percent {
            0.001.. => format!("saves {} ({percent:.1} %)", time(saved)),
            ..-0.001 => format!("loses {} ({:.1} %)", time(-saved), -percent),
            _ => "takes as long".to_owned(),
        };
        let (theirs, name) = (time(self.shaper_duration), &self.shaper);
        let caveat = match self.shaper_falls_short {
            true => "; but no usual filter keeps the residual",
            false => "",
        };
        format!("{theirs} with {name}, so this move {verdict}{caveat}")
    }
}
