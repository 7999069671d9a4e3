//! Judges the segments of the generated code against the reference and against physics.

use anyhow::{Context, Result};
use fastrand::Rng;
use serde::Serialize;

use super::bound::at_most;
use super::{Plc, SegmentBlock, inputs};
use crate::config::{Axis, Dimension};
use crate::motion::segment::{self, held};
use crate::motion::{Mode, Profile};

const MOST_RINGING: f64 = 1e-5;
const MOST_DURATION_ERROR: f64 = 1e-4;
/// The solvers take the normalised acceleration as a `REAL`: any number this near may stand for it.
const INPUT_ROUNDING: f64 = f32::EPSILON as f64;
/// A held segment has no notch this near a whole period, and there its duration jumps.
const HELD_ROUNDING: f64 = 3.0 * held::QUIET_RAMP;
/// A held segment lasts two radians however short its ramps, whose digits its times then lose.
const SHORTEST_HELD_ANGLE: f64 = 1e-7;

/// The worst that a sweep has seen.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct SegmentFigures {
    pub count: usize,
    /// `|Σ Jᵢ·exp(λ(T − tᵢ))| / (j·max(1, A))`
    pub ringing: f64,
    /// As a share of the reference's duration.
    pub duration_error: f64,
}

impl SegmentFigures {
    pub fn merge(self, other: Self) -> Self {
        Self {
            count: self.count + other.count,
            ringing: self.ringing.max(other.ringing),
            duration_error: self.duration_error.max(other.duration_error),
        }
    }
}

/// What a segment is asked for.
struct Case {
    acceleration: f64,
    jerk: f64,
    mode: Mode,
    most_sections: usize,
    is_held: bool,
}

/// So many of the fastest segments and as many held ones, each with its input `Frequency`.
fn cases(
    axis: &Axis,
    most_sections: usize,
    count: usize,
    random: Rng,
) -> impl Iterator<Item = (Case, f64)> {
    let inputs = inputs::segments(axis, random).take(count);
    inputs.flat_map(move |(acceleration, frequency)| {
        let mode = axis.modes[0].detuned(axis.detuning(frequency));
        let jerk = axis.limits.jerk;
        let can_be_held = mode.omega * acceleration.abs() / jerk >= SHORTEST_HELD_ANGLE;
        let kinds = std::iter::once(false).chain(can_be_held.then_some(true));
        kinds.map(move |is_held| {
            let case = Case {
                acceleration,
                jerk,
                mode,
                most_sections,
                is_held,
            };
            (case, frequency)
        })
    })
}

pub fn sweep(plc: &Plc, count: usize, random: Rng) -> Result<SegmentFigures> {
    let axis = &plc.axis;
    let mut block = SegmentBlock::new(plc)?;
    let mut figures = SegmentFigures::default();
    for (case, frequency) in cases(axis, segment::AMPLE_SECTIONS, count, random) {
        let (acceleration, mode) = (case.acceleration, case.mode);
        let mut judge = || {
            block.hold(case.is_held);
            let answer = block.solve(acceleration, frequency)?;
            let (duration, peak) = (
                answer.profile.duration(),
                answer.profile.peaks().acceleration,
            );
            at_most(
                "the error of Duration",
                (answer.duration - duration).abs(),
                1e-12 * duration,
            )?;
            at_most(
                "the error of its peak acceleration",
                (answer.peak_acceleration - peak).abs(),
                1e-6 * peak,
            )?;
            case.judge(&answer.profile)
        };
        let context = || {
            format!(
                "the {}segment to {acceleration} {} at {} Hz",
                case.adjective(),
                si_acceleration(plc),
                mode.frequency()
            )
        };
        figures = figures.merge(judge().with_context(context)?);
    }
    Ok(figures)
}

/// Moves are made of segments with one section or one notch, by a block of their own.
pub fn sweep_pulses(plc: &Plc, count: usize, random: Rng) -> Result<SegmentFigures> {
    let axis = &plc.axis;
    let mut figures = SegmentFigures::default();
    if !axis.method.planner().facts().uses_segments {
        return Ok(figures);
    }
    let mut pulse = plc.instantiate("Pulse")?;
    pulse.call()?;
    let (level, omega) = (pulse.settable("Level")?, pulse.settable("Omega")?);
    let is_held = pulse.settable("IsHeld")?;
    let spans = ["Lead", "Hold", "Fall", "Rest", "Rise"]
        .into_iter()
        .map(|span| pulse.variable(&format!("Pulse.{span}")))
        .collect::<Result<Vec<_>, _>>()?;
    for (case, _) in cases(axis, 1, count, random).filter(|(case, _)| case.acceleration != 0.0) {
        pulse.set(level, case.acceleration.abs() * plc.per_si_unit());
        pulse.set(omega, case.mode.omega);
        pulse.set(is_held, f64::from(case.is_held));
        let jerk = case.jerk.copysign(case.acceleration);
        let mut judge = || {
            pulse.call()?;
            let spans = spans.iter().map(|&span| pulse.get(span));
            case.judge(&Profile::from_spans(
                spans.zip([jerk, 0.0, -jerk, 0.0, jerk]),
            ))
        };
        let context = || {
            format!(
                "the {}pulse to {} {} at {} Hz",
                case.adjective(),
                case.acceleration,
                si_acceleration(plc),
                case.mode.frequency()
            )
        };
        figures = figures.merge(judge().with_context(context)?);
    }
    Ok(figures)
}

impl Case {
    fn adjective(&self) -> &'static str {
        if self.is_held { "held " } else { "" }
    }

    fn judge(&self, profile: &Profile) -> Result<SegmentFigures> {
        let Self {
            acceleration,
            jerk,
            mode,
            ..
        } = *self;
        let peaks = profile.peaks();
        at_most("its jerk", peaks.jerk, jerk * (1.0 + 1e-12))?;
        let miss = (profile.end().acceleration - acceleration).abs();
        at_most(
            "the error of its final acceleration",
            miss,
            1e-6 * acceleration.abs() + 1e-13 * peaks.acceleration,
        )?;
        let ringing = profile.excitation(&mode) / jerk.max(mode.omega * acceleration.abs());
        Ok(SegmentFigures {
            count: 1,
            ringing: at_most("its relative ringing", ringing, MOST_RINGING)?,
            duration_error: at_most(
                "the relative error of its duration",
                self.duration_error(profile.duration()),
                MOST_DURATION_ERROR,
            )?,
        })
    }

    fn duration_error(&self, duration: f64) -> f64 {
        let reference = |rounding: f64| {
            let level = self.acceleration * (1.0 + rounding);
            if self.is_held {
                return held::plan(level, self.jerk, &self.mode).duration();
            }
            segment::plan_with_sections(level, self.jerk, &self.mode, self.most_sections).duration()
        };
        let exact = reference(0.0);
        if exact == 0.0 {
            return duration;
        }
        let error = (duration / exact - 1.0).abs();
        if error <= 0.1 * MOST_DURATION_ERROR {
            return error;
        }
        // Beside a whole period, rounding the input alone changes the duration by more than is allowed.
        let rounding = if self.is_held {
            HELD_ROUNDING
        } else {
            INPUT_ROUNDING
        };
        let near = [-1.0, -0.25, 0.25, 1.0].map(|share| reference(share * rounding));
        let [shortest, longest] =
            [f64::min, f64::max].map(|pick| near.into_iter().fold(exact, pick));
        let nearest = duration.clamp(shortest, longest);
        (duration / nearest - 1.0).abs()
    }
}

fn si_acceleration(plc: &Plc) -> &'static str {
    plc.axis
        .plc
        .unit
        .dimension(Dimension::Acceleration)
        .si_unit()
}
