//! Sends a group from one random point to the next, with something happening on the way.

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use strum::VariantArray;

use super::block::{LineBlock, LineOutputs, way};
use super::figures::LineFigures;
use super::leg::Leg;
use crate::config::{Axis, Member};
use crate::generate::blocks::line::longest_move;
use crate::generate::blocks::motion::{period, positions};
use crate::motion::{State, log_uniform, s_curve, samples};
use crate::verify::cycle_kind::Cycle;
use crate::verify::in_words::numbers;
use crate::verify::inputs::{Knob, one_of};
use crate::verify::{Input, Plc};

/// No S-curve over a path takes more than this share of a sweep's cycles.
const LONGEST_SHARE: f64 = 0.04;
/// No move takes this many times as long as its first plan, or as a shaped one.
const OVERDUE: u64 = 20;
/// `OCPJ_ERROR_TARGET` and `OCPJ_ERROR_OVERRIDE`.
const BAD_TARGET: i32 = 3;
const BAD_OVERRIDE: i32 = 11;

/// Runs one cycle of the given kind.
pub type Step<'a> = dyn FnMut(&mut LineBlock, Cycle) -> Result<LineOutputs> + 'a;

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
    block: LineBlock<'a>,
    step: &'b mut Step<'b>,
    random: Rng,
    longest_path: f64,
    now: LineOutputs,
    cycles: u64,
    figures: LineFigures,
}

/// Gives each event at least once, and goes on for `cycles`.
pub fn sweep<'b>(
    plc: &Plc,
    cycles: u64,
    random: Rng,
    step: &'b mut Step<'b>,
) -> Result<LineFigures> {
    let path = &plc.axis;
    let mut block = LineBlock::new(plc)?;
    let start: Vec<_> = path
        .members
        .iter()
        .map(|it| longest_move(&it.axis)[0])
        .collect();
    let longest_time = LONGEST_SHARE * cycles as f64 * path.plc.cycle_time;
    let mut run = Run {
        path,
        now: block.enable(&start)?,
        block,
        step,
        random,
        longest_path: s_curve::reach(longest_time, &path.limits).min(path.stroke),
        cycles: 0,
        figures: LineFigures::default(),
    };
    while run.cycles < cycles {
        for &event in Event::VARIANTS {
            let start = run.now.positions();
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
        let target = |(Member { axis, scale, .. }, &start): (&Member, &f64)| {
            let [low, high] = longest_move(axis);
            let farthest = (length * scale * axis.plc.unit.per_si_unit()).min(high - low);
            let share = one_of([0.0, 1.0, random.f64(), random.f64()], random);
            let target = start + one_of([share, -share], random) * farthest;
            match period(axis) {
                Some(period) => target.rem_euclid(period) % period,
                None => target.clamp(positions(axis).0, positions(axis).1),
            }
        };
        self.path.members.iter().zip(start).map(target).collect()
    }

    /// Of a shaped S-curve from where the axes stand.
    fn usual_cycles(&self, target: &[f64]) -> u64 {
        let ends = self.now.setpoints.iter().zip(target);
        let way = |(Member { axis, .. }, (from, &to)): (&Member, (&State, _))| {
            way(axis, from.position, to) / axis.plc.unit.per_si_unit()
        };
        let ways: Vec<_> = self.path.members.iter().zip(ends).map(way).collect();
        samples::cycles(
            self.path
                .shaped_line_duration(&ways, &self.block.plc.shaper),
            self.path.plc.cycle_time,
        )
    }

    fn try_move(&mut self, target: &[f64], event: Event) -> Result<()> {
        self.block.set(Input::Execute, 0.0);
        self.now = (self.step)(&mut self.block, Cycle::Other)?;
        let (start, usual) = (self.now.positions(), self.usual_cycles(target).max(1));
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
            );
        }
        let bad_axis = self.random.usize(..target.len());
        let bad_value = one_of([f64::NAN, f64::INFINITY, -1e300], &mut self.random);

        let mut knob = Knob::new(self.random.fork(), usual);

        self.block.command(target);
        let cycles = self.follow(target, event, |block, cycle| {
            let Some(since) = cycle.checked_sub(moment) else {
                return;
            };
            let first = f64::from(since == 0);
            match event {
                Event::Nothing | Event::MinimumDuration => {}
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
                    block.command(&start);
                    block.set(Input::Execute, 1.0 - first);
                    if event == Event::CommandWhileHalting {
                        block.set(Input::Halt, first);
                    } else if event == Event::BadTarget {
                        block.set(Input::Target.of(bad_axis), bad_value);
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
            self.block.set(input, input.initial());
        }

        // `cycles` counts the one with the edge, and `moment` does not.
        let (now, since) = (&self.now, (cycles - 1).checked_sub(moment));
        let has_arrived = now.positions() == target;
        let is_right = match (event, since) {
            (Event::Stop | Event::Halt, Some(_)) => now.command_aborted,
            (Event::BadOverride, Some(_)) => now.error_id == BAD_OVERRIDE,
            (Event::CommandWhileHalting, Some(0)) => now.command_aborted,
            (Event::BadTarget, Some(1..)) => {
                has_arrived && (now.error_id, now.error_axis) == (BAD_TARGET, bad_axis + 1)
            }
            (Event::NextCommand | Event::CommandWhileHalting, Some(1..)) => {
                ensure!(
                    now.busy && (has_arrived || event == Event::CommandWhileHalting),
                    "the next command does not wait: {now}"
                );
                self.follow(&start, Event::Nothing, |_, _| ())?;
                self.now.done && self.now.positions() == start
            }
            _ if is_slowed && self.block.plc.keeps_the_rules() => {
                has_arrived && now.done && cycles > due
            }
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
        mut act: impl FnMut(&mut LineBlock, u64),
    ) -> Result<u64> {
        let cycle_time = self.path.plc.cycle_time;
        let mut leg = Leg::new(self.block.plc, &self.now.positions(), target);
        let delay = self.path.method.planner().delay(self.path, true);
        let mut longest = self.usual_cycles(target) + delay + 2;
        let (mut plans, mut cycles) = (0, 0);
        let (mut was_aborted, mut has_started) = (false, false);
        loop {
            act(&mut self.block, cycles);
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
            check_status(&now)
                .and_then(|()| leg.push(&now))
                .with_context(|| format!("in cycle {cycles}, at the outputs {now}"))?;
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
                event == Event::NextCommand && has_started && self.now.positions() == target;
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
            limit_share: leg.finish((event != Event::Stop).then_some(plans.max(1)))?,
        });
        Ok(cycles)
    }
}

fn check_status(now: &LineOutputs) -> Result<()> {
    let results = [now.busy, now.done, now.command_aborted, now.error];
    let is_still = (now.setpoints.iter()).all(|it| it.velocity == 0.0 && it.acceleration == 0.0);
    ensure!(
        now.valid
            && results.into_iter().filter(|&is_set| is_set).count() <= 1
            && now.error == (now.error_id != 0)
            && (now.error || now.error_axis == 0)
            && now.moving == (now.remaining_time > 0.0)
            && (now.moving || is_still),
        "they contradict each other"
    );
    Ok(())
}
