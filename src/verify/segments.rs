//! Judges the segments of the generated code against the reference and against physics.

use anyhow::{Context, Result};
use fastrand::Rng;
use serde::Serialize;

use super::bound::at_most;
use super::{Plc, SegmentBlock, inputs};
use crate::config::Dimension;
use crate::motion::{Mode, Profile, segment};

const MOST_RINGING: f64 = 1e-5;
const MOST_DURATION_ERROR: f64 = 1e-4;
/// The solvers take the normalised acceleration as a `REAL`: any number this near may stand for it.
const INPUT_ROUNDING: f64 = f32::EPSILON as f64;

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
}

pub fn sweep(plc: &Plc, count: usize, random: Rng) -> Result<SegmentFigures> {
    let axis = &plc.axis;
    let mut block = SegmentBlock::new(plc)?;
    let mut figures = SegmentFigures::default();
    for (acceleration, frequency) in inputs::segments(axis, random).take(count) {
        let mode = axis.modes[0].detuned(axis.detuning(frequency));
        let case = Case {
            acceleration,
            jerk: axis.limits.jerk,
            mode,
            most_sections: segment::AMPLE_SECTIONS,
        };
        let mut judge = || {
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
                "the error of PeakAcceleration",
                (answer.peak_acceleration - peak).abs(),
                1e-6 * peak,
            )?;
            case.judge(&answer.profile)
        };
        let context = || {
            format!(
                "the segment to {acceleration} {} at {} Hz",
                si_acceleration(plc),
                mode.frequency()
            )
        };
        figures = figures.merge(judge().with_context(context)?);
    }
    Ok(figures)
}

/// Moves are made of segments with one section, which `OcpJSegment` does not show.
pub fn sweep_pulses(plc: &Plc, count: usize, random: Rng) -> Result<SegmentFigures> {
    let axis = &plc.axis;
    let mut figures = SegmentFigures::default();
    if !axis.method.planner().facts().uses_segments {
        return Ok(figures);
    }
    let mut pulse = plc.instantiate("Pulse")?;
    pulse.call()?;
    let (level, omega) = (pulse.settable("Level")?, pulse.settable("Omega")?);
    let times = (1..4)
        .map(|step| pulse.variable(&format!("Pulse.StepTime[{step}]")))
        .collect::<Result<Vec<_>, _>>()?;
    let jerk = axis.limits.jerk;
    for (acceleration, frequency) in inputs::segments(axis, random)
        .filter(|&(level, frequency)| level != 0.0 && frequency != 0.0)
        .take(count)
    {
        let mode = axis.modes[0].detuned(axis.detuning(frequency));
        let case = Case {
            acceleration: acceleration.abs(),
            jerk,
            mode,
            most_sections: 1,
        };
        pulse.set(level, case.acceleration * plc.per_metre());
        pulse.set(omega, mode.omega);
        let mut judge = || {
            pulse.call()?;
            case.judge(&Profile::from_pieces(
                times
                    .iter()
                    .map(|&time| pulse.get(time))
                    .zip([jerk, -jerk, jerk]),
            ))
        };
        let context = || {
            format!(
                "the pulse to {} {} at {frequency} Hz",
                case.acceleration,
                si_acceleration(plc)
            )
        };
        figures = figures.merge(judge().with_context(context)?);
    }
    Ok(figures)
}

impl Case {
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
            segment::plan_with_sections(
                self.acceleration * (1.0 + rounding),
                self.jerk,
                &self.mode,
                self.most_sections,
            )
            .duration()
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
        let [below, above] = [-INPUT_ROUNDING, INPUT_ROUNDING].map(reference);
        let nearest = duration.clamp(below.min(exact).min(above), above.max(exact).max(below));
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
