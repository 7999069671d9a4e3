//! Judges the moves of the generated code: each plan in closed form, and the setpoints by themselves.

use super::bound::at_most;
use super::{Command, MoveBlock, Plan, Plc, inputs};
use crate::config::{Axis, Method};
use crate::motion::samples::{self, SETTLING_CYCLES, Watch};
use crate::motion::{self, Mode, Profile, ocpj, shaper};
use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use serde::Serialize;

/// What rounding may add to a limit in a plan, and in the differences of setpoints.
const PLAN_SLACK: f64 = 1e-6;
pub const SAMPLE_SLACK: f64 = 1e-3;
/// How much longer than the reference's an OCP-J move at the generated limits may be.
pub const MOST_EXCESS: f64 = 0.01;
/// One move in so many may be slower than that. It is still safe and no slower than the shaper's,
/// which is no reason to refuse a library; more would show a damaged table.
const MOVES_PER_SLOW_ONE: usize = 50;
/// By what share the optimal planner may exceed its bound between the frequencies that it used.
const BAND_SLACK: f64 = 0.02;

/// The worst that a sweep has seen.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct MoveFigures {
    pub planned: usize,
    /// Those that were also run to their end.
    pub sampled: usize,
    /// `|Σ Jᵢ·exp(λ(T − tᵢ))| / (j·max(1, A))`, with `A` at the acceleration limit.
    pub ringing: f64,
    /// The largest difference of setpoints, as a share of its limit.
    pub limit_share: f64,
    /// How much longer than the reference's an OCP-J move at the generated limits is.
    pub excess_duration: f64,
    /// How far a move at the generated limits goes behind its start or past its target, in metres.
    pub swing: f64,
}

impl MoveFigures {
    pub fn merge(self, other: Self) -> Self {
        Self {
            planned: self.planned + other.planned,
            sampled: self.sampled + other.sampled,
            ringing: self.ringing.max(other.ringing),
            limit_share: self.limit_share.max(other.limit_share),
            excess_duration: self.excess_duration.max(other.excess_duration),
            swing: self.swing.max(other.swing),
        }
    }
}

/// What the planner promises beyond limits and rest.
enum Promise {
    /// Nearly as fast as the reference.
    Ocpj(ocpj::Planner),
    /// No reversing, and at most this much ringing across the band.
    Optimal(Option<f64>),
}

pub struct Judge<'a> {
    axis: &'a Axis,
    promise: Promise,
}

impl<'a> Judge<'a> {
    pub fn new(axis: &'a Axis) -> Self {
        let promise = match axis.method {
            Method::Ocpj => Promise::Ocpj(ocpj::Planner::new(&axis.limits, &axis.modes[0])),
            Method::Optimal => Promise::Optimal(axis.request().residual_bound()),
        };
        Self { axis, promise }
    }

    /// Judges `count` plans, and runs as many of them to their end as fit into `cycles`.
    pub fn sweep(
        &self,
        plc: &Plc,
        count: usize,
        mut cycles: u64,
        random: Rng,
    ) -> Result<MoveFigures> {
        let mut block = MoveBlock::new(plc)?;
        let mut figures = MoveFigures::default();
        let mut slow = 0;
        for command in inputs::moves(self.axis, random).take(count) {
            // No single long move may use up the cycles.
            let (seen, used) = self.try_move(&mut block, &command, cycles / 8)?;
            figures = figures.merge(seen);
            cycles -= used;
            slow += usize::from(seen.excess_duration > MOST_EXCESS);
        }
        ensure!(
            slow <= count / MOVES_PER_SLOW_ONE,
            "{slow} of {count} moves are more than 1 % slower than the reference's"
        );
        Ok(figures)
    }

    /// Judges one command's plan, and its setpoints if there are at most `most_cycles`. Also tells
    /// how many it ran.
    pub fn try_move(
        &self,
        block: &mut MoveBlock,
        command: &Command,
        most_cycles: u64,
    ) -> Result<(MoveFigures, u64)> {
        let mut judge = || {
            let plan = block.start(command)?;
            let figures = self.judge_plan(command, &plan.profile)?;
            let cycles = samples::cycles(plan.profile.duration(), self.axis.plc.cycle_time);
            if cycles > most_cycles {
                return Ok((figures, 0));
            }
            anyhow::Ok((
                figures.merge(self.judge_setpoints(block, command, &plan)?),
                cycles,
            ))
        };
        judge().with_context(|| describe(command))
    }

    fn judge_plan(&self, command: &Command, profile: &Profile) -> Result<MoveFigures> {
        let (limits, modes) = (command.limits(self.axis), command.modes(self.axis));
        let distance = command.target - command.start;
        let peaks = profile.peaks();
        // The profile has one number for each time, so late in a long move its ramps lose digits.
        let lost =
            1e-15 * profile.duration() * peaks.jerk / peaks.acceleration.max(f64::MIN_POSITIVE);
        let slack = PLAN_SLACK + lost;
        at_most(
            "its velocity",
            peaks.velocity(),
            limits.velocity * (1.0 + slack),
        )?;
        at_most(
            "its acceleration",
            peaks.acceleration,
            limits.acceleration * (1.0 + slack),
        )?;
        at_most("its jerk", peaks.jerk, limits.jerk * (1.0 + PLAN_SLACK))?;
        let rounding = 1e-15 * command.start.abs();
        if profile.duration() > 0.0 {
            at_most(
                "its miss of the target",
                (profile.end().position - distance).abs(),
                slack * distance.abs() + rounding,
            )?;
        }

        let mut figures = MoveFigures {
            planned: 1,
            ..MoveFigures::default()
        };
        for mode in &modes {
            let share =
                profile.excitation(mode) / samples::allowed_excitation(mode, &self.axis.limits);
            figures.ringing = figures.ringing.max(at_most(
                "its relative ringing",
                share * samples::MOST_RINGING,
                samples::MOST_RINGING,
            )?);
        }
        match &self.promise {
            Promise::Ocpj(planner) => {
                let shaped = shaper::plan(distance.abs() + rounding, &limits, &modes).duration();
                at_most(
                    "its duration beside the shaper's",
                    profile.duration(),
                    shaped * (1.0 + 1e-9),
                )?;
                if !command.is_changed() && distance != 0.0 {
                    figures.excess_duration = excess(planner, distance, profile.duration());
                    let beyond = (peaks.highest_position - distance.max(0.0))
                        .max(distance.min(0.0) - peaks.lowest_position);
                    figures.swing = if beyond > slack * distance.abs() + rounding {
                        beyond
                    } else {
                        0.0
                    };
                }
            }
            Promise::Optimal(bound) => {
                let backwards = if distance < 0.0 {
                    peaks.highest_velocity
                } else {
                    -peaks.lowest_velocity
                };
                at_most(
                    "its velocity backwards",
                    backwards,
                    slack * peaks.velocity(),
                )?;
                if let Some(bound) = bound {
                    let ringing = motion::worst_residual(
                        profile,
                        &modes,
                        self.axis.robustness.frequency_tolerance,
                    );
                    at_most(
                        "its ringing across the band",
                        ringing,
                        bound * (1.0 + BAND_SLACK),
                    )?;
                }
            }
        }
        Ok(figures)
    }

    fn judge_setpoints(
        &self,
        block: &mut MoveBlock,
        command: &Command,
        plan: &Plan,
    ) -> Result<MoveFigures> {
        let (per_metre, cycle_time) = (self.axis.plc.unit.per_metre(), self.axis.plc.cycle_time);
        let (limits, modes) = (command.limits(self.axis), command.modes(self.axis));
        let mut watch = Watch::new(command.start * per_metre / per_metre, cycle_time, &modes);
        let mut last = plan.calls[0];
        let mut derivative_error: f64 = 0.0;
        let mut before = motion::State {
            position: command.start * per_metre,
            ..motion::State::default()
        };
        let cycles = block.finish(plan, |outputs| {
            let now = outputs.setpoint;
            watch.push(now.position / per_metre);
            // The trapezoid rule is off by at most a twelfth of jerk·cycle³, and a quarter of jerk·cycle².
            let position_error = now.position
                - before.position
                - cycle_time * (now.velocity + before.velocity) / 2.0;
            let velocity_error = now.velocity
                - before.velocity
                - cycle_time * (now.acceleration + before.acceleration) / 2.0;
            derivative_error = derivative_error
                .max(position_error.abs())
                .max(velocity_error.abs() * cycle_time / 3.0);
            (before, last) = (now, *outputs);
        })?;
        let most = limits.jerk * cycle_time * cycle_time * cycle_time / 12.0;
        at_most(
            "the mismatch of its three setpoints",
            derivative_error / per_metre,
            most * 1.01 + 1e-13 * watch.reach(),
        )?;
        ensure!(
            cycles + 1 >= samples::cycles(plan.profile.duration(), cycle_time),
            "Done comes early"
        );

        let at_rest = motion::State {
            position: command.target * per_metre,
            ..motion::State::default()
        };
        for _ in 0..=SETTLING_CYCLES {
            ensure!(
                last.setpoint == at_rest && last.done && !last.moving && !last.busy,
                "it ends with {last:?}"
            );
            watch.push(last.setpoint.position / per_metre);
            last = block.cycle()?;
        }
        let limit_share = at_most(
            "the share of a limit in its setpoints",
            watch.limit_share(&limits),
            1.0 + SAMPLE_SLACK,
        )?;
        for (mode, excitation) in modes.iter().zip(watch.excitations()) {
            at_most(
                "the ringing after its setpoints",
                excitation,
                self.allowed_in_samples(mode, &plan.profile, watch.reach()),
            )?;
        }
        Ok(MoveFigures {
            sampled: 1,
            limit_share,
            ..MoveFigures::default()
        })
    }

    fn allowed_in_samples(&self, mode: &Mode, profile: &Profile, reach: f64) -> f64 {
        samples::allowed_excitation(mode, &self.axis.limits)
            + samples::sampling_error(profile, mode, self.axis.plc.cycle_time, reach)
    }
}

/// The best duration jumps at some distances, and the PLC's table may jump a little to either side.
fn excess(planner: &ocpj::Planner, distance: f64, duration: f64) -> f64 {
    let over = |factor: f64| duration / planner.plan(distance * factor).profile.duration() - 1.0;
    let mut excess = over(1.0);
    if excess > MOST_EXCESS / 2.0 {
        excess = excess.min(over(0.995)).min(over(1.005));
    }
    excess
}

fn describe(command: &Command) -> String {
    let Command {
        start,
        target,
        velocity,
        acceleration,
        frequency,
    } = command;
    let settings = format!(
        " with Velocity {velocity} m/s, Acceleration {acceleration} m/s² and Frequency {frequency} Hz"
    );
    format!(
        "the move from {start} m to {target} m{}",
        if command.is_changed() { &settings } else { "" }
    )
}
