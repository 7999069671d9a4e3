//! Sends a group from one random point to the next, with something happening on the way.

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use strum::VariantArray;

use super::figures::LineFigures;
use super::leg::Leg;
use crate::config::{Axis, Line};
use crate::generate::blocks::line::longest_move;
use crate::generate::blocks::motion::{period, positions, way};
use crate::motion::{log_uniform, s_curve, samples};
use crate::verify::cycle_kind::{Cycle, Step};
use crate::verify::in_words::numbers;
use crate::verify::inputs::{Knob, one_of};
use crate::verify::track::Track;
use crate::verify::{Driver, Input, Outputs, Plc};

/// No S-curve over a path takes more than this share of a sweep's cycles.
const LONGEST_SHARE: f64 = 0.04;
/// No move takes this many times as long as its first plan, or as a shaped one.
const OVERDUE: u64 = 20;
/// `OCPJ_ERROR_TARGET` and `OCPJ_ERROR_OVERRIDE`.
const BAD_TARGET: i32 = 3;
const BAD_OVERRIDE: i32 = 11;

#[derive(Clone, Copy, PartialEq, strum::Display, VariantArray)]
enum Event {
    #[strum(to_string = "no change")]
    Nothing,
    Halt,
    Override,
    #[strum(to_string = "a waiting command")]
    NextCommand,
    Stop,
    #[strum(to_string = "a pause")]
    Pause,
    #[strum(to_string = "a command during a halt")]
    CommandWhileHalting,
    MinimumDuration,
    #[strum(to_string = "a bad Target")]
    BadTarget,
    #[strum(to_string = "a bad Override")]
    BadOverride,
    /// It wavers, drops to nearly nothing, and pauses.
    #[strum(to_string = "a restless Override")]
    RestlessOverride,
    #[strum(to_string = "MinimumDuration and a restless Override")]
    RestlessSlowMove,
}

struct Run<'a, 'b> {
    path: &'a Axis,
    line: &'a Line,
    plc: &'a Plc,
    block: Driver<'a>,
    tracks: Vec<Track<'a>>,
    step: &'b mut Step<'b>,
    random: Rng,
    longest_path: f64,
    now: Outputs,
    cycles: u64,
    figures: LineFigures,
}

/// Gives each event at least once, and goes on for `cycles`.
pub fn sweep<'b>(
    plc: &Plc,
    line: &Line,
    cycles: u64,
    random: Rng,
    step: &'b mut Step<'b>,
) -> Result<LineFigures> {
    let path = &plc.axis;
    let mut block = Driver::new(plc.loaded_for(line))?;
    let now = block.enable(&Vec::from_iter(
        line.axes().map(|axis| longest_move(axis)[0]),
    ))?;
    let delay = plc.keeps_the_rules().then(|| plc.shaper.delay());
    // Every axis must leave the modes of all at rest.
    let track = |(axis, &now)| Track::new(axis, &path.modes, delay, now);
    let longest_time = LONGEST_SHARE * cycles as f64 * path.plc.cycle_time;
    let mut run = Run {
        path,
        line,
        plc,
        now,
        tracks: line.axes().zip(&block.now).map(track).collect(),
        block,
        step,
        random,
        longest_path: s_curve::reach(longest_time, &path.limits).min(path.stroke),
        cycles: 0,
        figures: LineFigures::default(),
    };
    while run.cycles < cycles {
        for &event in Event::VARIANTS {
            let start = run.block.positions();
            let target = run.random_target(&start);
            run.try_move(&target, event).with_context(|| {
                let (start, target) = (numbers(&start), numbers(&target));
                format!("the line from {start} to {target} with {event}")
            })?;
        }
    }
    Ok(run.figures)
}

impl Run<'_, '_> {
    /// In any direction, with some axes standing still and some going to an end of their travel.
    fn random_target(&mut self, start: &[f64]) -> Vec<f64> {
        let random = &mut self.random;
        let lowest_share = one_of([1e-9, 1e-2, 0.3, 0.3], random);
        let length = self.longest_path * log_uniform(random, lowest_share, 1.0);
        let target = |((axis, scale), &start): ((&Axis, f64), &f64)| {
            let [low, high] = longest_move(axis);
            let farthest = (length * scale * axis.plc.unit.per_si_unit()).min(high - low);
            let share = one_of([0.0, 1.0, random.f64(), random.f64()], random);
            let target = start + one_of([share, -share], random) * farthest;
            match period(axis) {
                Some(period) => target.rem_euclid(period) % period,
                None => target.clamp(positions(axis).0, positions(axis).1),
            }
        };
        self.line.scaled_axes().zip(start).map(target).collect()
    }

    /// Of a shaped S-curve from where the axes stand.
    fn usual_cycles(&self, target: &[f64]) -> u64 {
        let ends = self.block.positions().into_iter().zip(target);
        let way = |(axis, (from, &to))| way(axis, from, to) / axis.plc.unit.per_si_unit();
        let ways: Vec<_> = self.line.axes().zip(ends).map(way).collect();
        samples::cycles(
            self.line.shaped_duration(&ways, &self.plc.shaper),
            self.path.plc.cycle_time,
        )
    }

    fn try_move(&mut self, target: &[f64], event: Event) -> Result<()> {
        self.block.set(Input::Execute, 0.0)?;
        self.now = (self.step)(&mut self.block, Cycle::Other)?;
        Leg::new(self.line, &self.block.now, &self.block.positions(), false)
            .push(&mut self.tracks, &self.block.now)?;
        let (start, usual) = (self.block.positions(), self.usual_cycles(target).max(1));
        let moments = [1..=usual, 1..=usual, 1..=5, usual * 4 / 5..=usual];
        let moment = self.random.choice(moments).unwrap_or(1..=1);
        let moment = self.random.u64(moment).max(1);
        let share = one_of(
            [0.5, log_uniform(&mut self.random, 0.1, 1.0)],
            &mut self.random,
        );
        let due = (2.0 * usual as f64 * self.random.f64()).ceil() as u64;
        let is_slowed = matches!(event, Event::MinimumDuration | Event::RestlessSlowMove);
        if is_slowed {
            self.block.set(
                Input::MinimumDuration,
                due as f64 * self.path.plc.cycle_time,
            )?;
        }
        let bad_axis = self.random.usize(..target.len());
        let bad_value = one_of([f64::NAN, f64::INFINITY, -1e300], &mut self.random);

        let mut knob = Knob::new(self.random.fork(), usual);

        self.block.set_all(Input::Target, target)?;
        self.block.set(Input::Execute, 1.0)?;
        let cycles = self.follow(target, event, |block, cycle| {
            let Some(since) = cycle.checked_sub(moment) else {
                return Ok(());
            };
            let first = f64::from(since == 0);
            match event {
                Event::Nothing | Event::MinimumDuration => Ok(()),
                Event::Stop => block.set(Input::Stop, first),
                Event::Halt => block.set(Input::Halt, 1.0),
                Event::Override => {
                    block.set(Input::Override, if since < usual { share } else { 1.0 })
                }
                Event::Pause => block.set(Input::Override, f64::from(since > due)),
                Event::RestlessOverride | Event::RestlessSlowMove => block.set(
                    Input::Override,
                    if since < usual { knob.turn() } else { 1.0 },
                ),
                Event::BadOverride => block.set(Input::Override, bad_value),
                Event::NextCommand | Event::CommandWhileHalting | Event::BadTarget => {
                    block.set_all(Input::Target, &start)?;
                    block.set(Input::Execute, 1.0 - first)?;
                    match event {
                        Event::CommandWhileHalting => block.set(Input::Halt, first),
                        Event::BadTarget => {
                            block.set(format!("Target[{}]", bad_axis + 1), bad_value)
                        }
                        _ => Ok(()),
                    }
                }
            }
        })?;
        for input in [
            Input::Stop,
            Input::Halt,
            Input::Override,
            Input::MinimumDuration,
        ] {
            self.block.set(input, input.initial())?;
        }

        // `cycles` counts the one with the edge, and `moment` does not.
        let (now, since) = (self.now, (cycles - 1).checked_sub(moment));
        let has_arrived = self.block.positions() == target;
        let is_right = match (event, since) {
            (Event::Stop | Event::Halt, Some(_)) => now.command_aborted,
            (Event::BadOverride, Some(_)) => now.error_id == BAD_OVERRIDE,
            (Event::CommandWhileHalting, Some(0)) => now.command_aborted,
            (Event::BadTarget, Some(1..)) => {
                has_arrived
                    && now.error_id == BAD_TARGET
                    && self.block.get("ErrorAxis")? == (bad_axis + 1) as f64
            }
            (Event::NextCommand | Event::CommandWhileHalting, Some(1..)) => {
                ensure!(
                    now.busy && (has_arrived || event == Event::CommandWhileHalting),
                    "the next command does not wait: {now}"
                );
                self.follow(&start, Event::Nothing, |_, _| Ok(()))?;
                self.now.done && self.block.positions() == start
            }
            _ if is_slowed && self.plc.keeps_the_rules() => has_arrived && now.done && cycles > due,
            (Event::MinimumDuration, _) => has_arrived && now.done && cycles >= due,
            _ => has_arrived && now.done,
        };
        ensure!(is_right, "it ends with {}", self.now);
        Ok(())
    }

    /// Runs up to the target, or to rest after an abort, and tells how many cycles that took.
    fn follow(
        &mut self,
        target: &[f64],
        event: Event,
        mut act: impl FnMut(&mut Driver, u64) -> Result<()>,
    ) -> Result<u64> {
        let cycle_time = self.path.plc.cycle_time;
        let mut leg = Leg::new(self.line, &self.block.now, target, event == Event::Stop);
        let delay = self.path.method.planner().delay(self.path, true);
        let mut longest = self.usual_cycles(target) + delay + 2;
        let (mut plans, mut cycles) = (0, 0);
        let (mut was_aborted, mut has_started) = (false, false);
        loop {
            act(&mut self.block, cycles)?;
            let kind = match (event, self.now.moving) {
                (Event::Nothing, false) => Cycle::Start,
                (Event::Nothing, true) => Cycle::Setpoint,
                (Event::Halt | Event::Override | Event::Pause | Event::RestlessOverride, true) => {
                    Cycle::Change
                }
                _ => Cycle::Other,
            };
            let now = (self.step)(&mut self.block, kind)?;
            cycles += 1;
            leg.push(&mut self.tracks, &self.block.now)
                .with_context(|| format!("in cycle {cycles}"))?;
            ensure!(
                now.valid && (now.error || self.block.get("ErrorAxis")? == 0.0),
                "its outputs contradict each other: {now}"
            );
            let later = (now.remaining_time - self.now.remaining_time) / cycle_time + 1.0;
            plans += usize::from(now.moving && later.abs() > 0.5);
            if now.moving && !has_started {
                longest = longest.max(samples::cycles(now.remaining_time, cycle_time));
            }
            has_started |= now.moving;
            was_aborted |= now.command_aborted;
            self.now = now;

            // The last cycles before a waiting command can be too fine to change a position.
            let is_at_target =
                event == Event::NextCommand && has_started && self.block.positions() == target;
            if !self.now.moving && (!self.now.busy || was_aborted || is_at_target) {
                break;
            }
            ensure!(cycles <= OVERDUE * longest, "it does not end");
        }
        ensure!(
            event != Event::Nothing || plans <= 1,
            "RemainingTime does not count down"
        );
        self.cycles += cycles;
        self.figures = self.figures.merge(LineFigures {
            moves: 1,
            off_line: leg.off_line,
            limit_share: self
                .tracks
                .iter()
                .map(|it| it.seen.limit_share)
                .fold(0.0, f64::max),
        });
        Ok(cycles)
    }
}
