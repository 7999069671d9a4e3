//! Judges the setpoints of a group from rest to rest, as its drives get them.

use anyhow::{Context, Result, ensure};

use super::block::{LineOutputs, way};
use crate::config::Axis;
use crate::generate::blocks::motion::period;
use crate::motion::State;
use crate::motion::samples::{self, SETTLING_CYCLES, STEPS_PER_PLAN, Watch};
use crate::verify::Plc;
use crate::verify::bound::at_most;
use crate::verify::course::Course;
use crate::verify::mismatch::{check_mismatch, mismatch};
use crate::verify::moves::check_limits;

/// How far rounding may carry a setpoint off the line, as a share of the positions.
const ROUNDING: f64 = 2e-15;

/// One axis on its way.
struct Track<'a> {
    axis: &'a Axis,
    start: f64,
    target: f64,
    way: f64,
    /// 0 unless the axis is endless.
    period: f64,
    /// The last setpoint, with its position counted on past the period.
    last: State,
    mismatch: f64,
    course: Option<Course>,
    watch: Watch,
}

pub struct Leg<'a> {
    path: &'a Axis,
    tracks: Vec<Track<'a>>,
    /// The track whose position tells most exactly how far the move has come.
    leader: usize,
    /// The farthest from the line so far, as a share of an axis's stroke.
    pub off_line: f64,
}

impl Track<'_> {
    /// What rounding may add to a position.
    fn noise(&self) -> f64 {
        ROUNDING * (self.start.abs() + self.way.abs() + self.period)
    }

    fn push(&mut self, setpoint: State) -> Result<()> {
        let position = setpoint.position;
        let mut unwrapped = position;
        if self.period > 0.0 {
            ensure!(
                (0.0..self.period).contains(&position),
                "it leaves its period"
            );
            let middle = self.start + self.way / 2.0;
            unwrapped += self.period * ((middle - position) / self.period).round();
        } else {
            let ends = self.start.min(self.target)..=self.start.max(self.target);
            ensure!(ends.contains(&position), "it leaves its way");
        }
        if let Some(course) = &mut self.course {
            course.push(unwrapped, setpoint.velocity)?;
        }
        let now = State {
            position: unwrapped,
            ..setpoint
        };
        let mismatch = mismatch(self.last, now, self.axis.plc.cycle_time);
        self.mismatch = self.mismatch.max(mismatch);
        self.last = now;
        self.watch
            .push(unwrapped / self.axis.plc.unit.per_si_unit());
        Ok(())
    }

    /// Gives the largest share of a limit. Every axis must leave the modes of all at rest.
    fn finish(mut self, path: &Axis, plans: Option<usize>) -> Result<f64> {
        let (axis, per_si_unit) = (self.axis, self.axis.plc.unit.per_si_unit());
        (0..SETTLING_CYCLES).for_each(|_| self.watch.push(self.last.position / per_si_unit));
        let reach = self.watch.reach();
        check_mismatch(self.mismatch / per_si_unit, axis, reach)?;
        for (mode, excitation) in path.modes.iter().zip(self.watch.excitations()) {
            let Some(plans) = plans else { break };
            let steps = STEPS_PER_PLAN * plans as f64 * axis.limits.jerk;
            let allowed = samples::allowed_excitation(mode, &axis.limits)
                + samples::sampling_error_of_steps(steps, mode, axis.plc.cycle_time, reach);
            at_most("its ringing", excitation, allowed)?;
        }
        check_limits(&self.watch, &axis.limits)
    }
}

impl<'a> Leg<'a> {
    pub fn new(plc: &'a Plc, start: &[f64], target: &[f64]) -> Self {
        let path = &plc.axis;
        let axes = path.members.iter().map(|member| &member.axis);
        let track = |(axis, (&start, &target)): (&'a Axis, (&f64, &f64))| Track {
            axis,
            start,
            target,
            way: way(axis, start, target),
            period: period(axis).unwrap_or(0.0),
            last: State::at_rest(start),
            mismatch: 0.0,
            course: (plc.keeps_the_rules()).then(|| {
                Course::new(
                    axis,
                    plc.shaper.delay(),
                    start,
                    start + way(axis, start, target),
                )
            }),
            watch: axis.watch(start / axis.plc.unit.per_si_unit(), &path.modes),
        };
        let tracks: Vec<_> = axes.zip(start.iter().zip(target)).map(track).collect();
        let clarity = |track: &Track| track.way.abs() / track.noise().max(f64::MIN_POSITIVE);
        let leader =
            (0..tracks.len()).max_by(|&a, &b| clarity(&tracks[a]).total_cmp(&clarity(&tracks[b])));
        Self {
            path,
            leader: leader.unwrap_or(0),
            tracks,
            off_line: 0.0,
        }
    }

    pub fn push(&mut self, outputs: &LineOutputs) -> Result<()> {
        for (number, (track, setpoint)) in (1..).zip(self.tracks.iter_mut().zip(&outputs.setpoints))
        {
            track
                .push(*setpoint)
                .with_context(|| format!("axis {number}"))?;
        }
        let leader = &self.tracks[self.leader];
        if leader.way == 0.0 {
            return Ok(());
        }
        let progress = (leader.last.position - leader.start) / leader.way;
        let blur = leader.noise() / leader.way.abs();
        for (number, track) in (1..).zip(&self.tracks) {
            let off = (track.last.position - track.start - progress * track.way).abs();
            let allowed = track.noise() + blur * track.way.abs();
            at_most("its distance from the line", off, allowed)
                .with_context(|| format!("axis {number}"))?;
            let stroke = track.axis.stroke * track.axis.plc.unit.per_si_unit();
            self.off_line = self.off_line.max(off / stroke);
        }
        Ok(())
    }

    /// Gives the largest share of a limit. `plans` is how many the motion has followed, or `None`
    /// if it may ring.
    pub fn finish(self, plans: Option<usize>) -> Result<f64> {
        (1..)
            .zip(self.tracks)
            .try_fold(0.0, |share, (number, track)| {
                let own = track.finish(self.path, plans);
                Ok(own.with_context(|| format!("axis {number}"))?.max(share))
            })
    }
}
