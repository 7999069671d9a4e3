//! Changes a move once, and measures from its setpoints how the frame rings at wrong frequencies.

use anyhow::{Context, Result};
use fastrand::Rng;
use serde::Serialize;
use strum::VariantArray;

use super::trip::{Trip, room};
use crate::config::{Axis, Dimension};
use crate::motion::samples::{self, STEPS_PER_PLAN};
use crate::motion::{AFTER_A_CHANGE, Bound, log_uniform, s_curve};
use crate::verify::bound::at_most;
use crate::verify::inputs::one_of;
use crate::verify::monitor::Monitor;
use crate::verify::{Command, Input, Plc};

/// No first move takes more than this share of a sweep's cycles.
const LONGEST_SHARE: f64 = 0.1;
/// What rounding, and the frequencies between those that the generator has used, may add.
const SLACK: f64 = 1.02;

/// The worst that a sweep has seen, each as a multiple of the bound.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct RingingFigures {
    pub count: usize,
    /// After a move from rest under `Override`, `MinimumDuration` or `ContinuousUpdate`. It is 0
    /// unless the library's shaper keeps a stated bound.
    pub from_rest: f64,
    pub after_a_change: f64,
    pub halts: usize,
    /// Those that had to wait for longer than the shaper's delay, and then rang more than a change may.
    pub halts_over_the_bound: usize,
}

impl RingingFigures {
    pub fn merge(self, other: Self) -> Self {
        Self {
            count: self.count + other.count,
            from_rest: self.from_rest.max(other.from_rest),
            after_a_change: self.after_a_change.max(other.after_a_change),
            halts: self.halts + other.halts,
            halts_over_the_bound: self.halts_over_the_bound + other.halts_over_the_bound,
        }
    }
}

#[derive(Clone, Copy, PartialEq, strum::Display, VariantArray)]
enum Kind {
    Halt,
    Override,
    #[strum(to_string = "a slow start")]
    SlowStart,
    // The path of a line gets none of the rest.
    Interrupt,
    #[strum(to_string = "Interrupt with lower limits")]
    GentleInterrupt,
    #[strum(to_string = "a jog")]
    Jog,
    #[strum(to_string = "an update")]
    Update,
}
const KINDS_OF_A_PATH: usize = 3;

struct Case {
    kind: Kind,
    way: Command,
    /// The targets before and after the change, as shares of the way.
    first: f64,
    second: f64,
    /// The change comes after so many cycles.
    cycle: u64,
    /// Of a shaped move over the whole way.
    way_cycles: u64,
    /// For the inputs that lower a limit.
    shares: [f64; 2],
}

/// Runs for about `cycles`. `None` if the library promises no bound.
pub fn sweep(
    plc: &Plc,
    is_path: bool,
    cycles: u64,
    mut random: Rng,
) -> Result<Option<RingingFigures>> {
    let axis = &plc.axis;
    if !axis.is_bounded() || !plc.keeps_the_rules() {
        return Ok(None);
    }
    let (bound, mut monitor) = (axis.bound(), Monitor::new(plc)?);
    let most = AFTER_A_CHANGE * bound.for_changes(&plc.shaper);
    let kinds = match is_path {
        true => &Kind::VARIANTS[..KINDS_OF_A_PATH],
        false => Kind::VARIANTS,
    };
    let kinds = kinds
        .iter()
        .filter(|&&kind| kind != Kind::SlowStart || plc.shaper_keeps_bound);
    let mut figures = RingingFigures::default();
    for &kind in kinds.cycle() {
        let case = Case::new(plc, kind, LONGEST_SHARE * cycles as f64, &mut random);
        if monitor.cycles + case.way_cycles > cycles {
            break;
        }
        let mut trip = Trip::new(plc, &mut monitor, case.way)?;
        let seen = case.judge(&mut trip, &bound, most);
        figures = figures.merge(seen.with_context(|| case.describe(axis))?);
    }
    Ok(Some(figures))
}

impl Case {
    fn new(plc: &Plc, kind: Kind, most_cycles: f64, random: &mut Rng) -> Self {
        let (axis, cycle_time) = (&plc.axis, plc.axis.plc.cycle_time);
        let cycles = |distance| {
            let shaped = plc.shaper.plan(distance, &axis.limits);
            samples::cycles(shaped.duration(), cycle_time)
        };
        let longest = room(plc).min(s_curve::reach(most_cycles * cycle_time, &axis.limits));
        let distance = longest * log_uniform(random, 0.01, 1.0).max(random.f64() - 0.3);
        let (first, second) = match kind {
            Kind::Interrupt | Kind::Update => {
                let first = 0.3 + 0.6 * random.f64();
                let correction = first * (0.9 + 0.2 * random.f64());
                (first, one_of([correction, random.f64()], random))
            }
            _ => (1.0, 1.0),
        };
        Self {
            kind,
            way: Command::over(distance).within(axis.travel),
            first,
            second,
            cycle: random.u64(2..=cycles(first * distance).max(2)),
            way_cycles: cycles(distance),
            shares: [(); 2].map(|()| log_uniform(random, 0.2, 1.0)),
        }
    }

    fn describe(&self, axis: &Axis) -> String {
        let [first, second] = [self.first, self.second].map(|share| {
            let distance = share * (self.way.target - self.way.start);
            axis.plc.unit.format(distance, Dimension::Length)
        });
        let Self { kind, cycle, .. } = self;
        format!("{kind} in cycle {cycle} of a move of {first}, which is then one of {second}")
    }

    /// `most` is the multiple of `bound` that a change may leave.
    fn judge(&self, trip: &mut Trip, bound: &Bound, most: f64) -> Result<RingingFigures> {
        let was_overdue = self.run(trip)?;
        let share = share_of_bound(&trip.plc.axis, bound, &trip.steps());
        let mut figures = RingingFigures {
            count: 1,
            halts: usize::from(self.kind == Kind::Halt),
            ..RingingFigures::default()
        };
        let what = "its ringing across the band, over the bound,";
        if self.kind == Kind::SlowStart {
            figures.from_rest = at_most(what, share, SLACK)?;
        } else if was_overdue && share > most {
            figures.halts_over_the_bound = 1;
        } else {
            figures.after_a_change = at_most(what, share, most)?;
        }
        Ok(figures)
    }

    /// Tells whether a halt has waited for longer than the shaper's delay.
    fn run(&self, trip: &mut Trip) -> Result<bool> {
        let axis = &trip.plc.axis;
        let (cycle_time, patience) = (axis.plc.cycle_time, 40 * self.way_cycles + 500);
        let lower_acceleration = self.shares[1] * axis.plc.unit.express(axis.limits.acceleration);
        trip.set(Input::Interrupt, 1.0);
        match self.kind {
            Kind::Jog => {
                let [along, _] = trip.jog_inputs();
                trip.set(along, 1.0);
                trip.run(self.cycle)?;
                trip.set(along, 0.0);
                return trip.come_to_rest(patience).map(|()| false);
            }
            Kind::SlowStart if self.cycle.is_multiple_of(2) => {
                let duration = self.way_cycles as f64 * cycle_time / self.shares[0];
                trip.set(Input::MinimumDuration, duration);
            }
            Kind::SlowStart => {
                trip.set(Input::Override, self.shares[0]);
                trip.set(Input::Acceleration, lower_acceleration);
                trip.set(Input::ContinuousUpdate, 1.0);
            }
            Kind::Update => trip.set(Input::ContinuousUpdate, 1.0),
            _ => {}
        }
        trip.command(self.first)?;
        if self.kind != Kind::SlowStart {
            trip.set(Input::Execute, f64::from(self.kind == Kind::Update));
            trip.run(self.cycle - 1)?;
        }
        if !trip.monitor.outputs.moving {
            return Ok(false);
        }
        match self.kind {
            Kind::Halt => {
                let old_end = trip.monitor.outputs.end_position;
                trip.set(Input::Halt, 1.0);
                trip.run((trip.plc.shaper.delay() / cycle_time) as u64)?;
                let is_overdue = trip.monitor.outputs.end_position == old_end;
                return trip.come_to_rest(patience).map(|()| is_overdue);
            }
            Kind::Override => trip.set(Input::Override, self.shares[0]),
            Kind::Interrupt => trip.command(self.second)?,
            Kind::GentleInterrupt => {
                let velocity = axis.plc.unit.express(axis.limits.velocity);
                trip.set(Input::Velocity, self.shares[0] * velocity);
                trip.set(Input::Acceleration, lower_acceleration);
                trip.command(self.second)?;
            }
            Kind::Update => {
                trip.set(Input::Target, trip.place(self.second));
                trip.run(1)?;
            }
            Kind::Jog | Kind::SlowStart => {}
        }
        trip.come_to_rest(patience)?;
        while trip.monitor.outputs.busy && trip.cycles() < patience {
            trip.run(1)?;
        }
        Ok(false)
    }
}

/// What the `steps` of the setpoints leave as the last one ends, without what sampling may add.
fn share_of_bound(axis: &Axis, bound: &Bound, steps: &[f64]) -> f64 {
    let cycle_time = axis.plc.cycle_time;
    let of_mode = |mode| {
        let jerks = STEPS_PER_PLAN * axis.limits.jerk;
        let blur = samples::sampling_error_of_steps(jerks, mode, cycle_time, axis.stroke);
        samples::worst_residual(steps, mode, bound.tolerance, cycle_time)
            - blur * mode.amplitude_per_jerk()
    };
    bound.modes.iter().map(of_mode).fold(0.0, f64::max)
}
