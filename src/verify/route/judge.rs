//! Checks what must hold in every cycle of a route: each axis as any move block, and all by the zones.

use anyhow::{Context, Result, ensure};

use super::list::Point;
use crate::config::Axis;
use crate::generate::blocks::motion::way;
use crate::st::Variable;
use crate::verify::bound::at_most;
use crate::verify::course::ROUNDING;
use crate::verify::driver::Tap;
use crate::verify::monitor::Observer;
use crate::verify::running_plan::RunningPlan;
use crate::verify::{Driver, Input, Outputs};

/// The move block of one axis.
struct Lane<'a> {
    axis: &'a Axis,
    inputs: Vec<Variable>,
    tap: Tap,
    observer: Observer<'a>,
    /// The legs of the running list in which it has still to start, from the last to the next.
    ahead: Vec<usize>,
    /// The leg in which it has started last, and whether it has yet to arrive there.
    leg: usize,
    is_under_way: bool,
    /// By how many cycles its arrival has moved in the last call.
    delay: f64,
    is_told_to_halt: bool,
}

pub struct Judge<'a> {
    lanes: Vec<Lane<'a>>,
    /// The route's own `Starts`, `Stop`, `Halt` and `PointsPassed`.
    starts: Variable,
    stop: Variable,
    halt: Variable,
    passed: Variable,
    /// The list that was given last.
    pub newest: Vec<Point>,
    /// The one whose zones count. Leg 0 leads to its first point.
    running: Vec<Point>,
    /// `Stop` has ended that one, and keeps no zones.
    was_stopped: bool,
    /// In how many cycles two legs have run.
    pub overlaps: u64,
}

impl<'a> Judge<'a> {
    /// `delays` are those of the axes' shapers.
    pub fn new(block: &Driver<'a>, delays: &[f64]) -> Result<Self> {
        let instance = &block.instance;
        let lane = |(number, (&axis, &delay)): (usize, (&&'a Axis, &f64))| {
            let inner = format!("Mover{number}.");
            let input = |input: &Input| instance.variable(&format!("{inner}{input}"));
            anyhow::Ok(Lane {
                axis,
                inputs: Input::ALL.iter().map(input).collect::<Result<_, _>>()?,
                tap: Tap::new(instance, axis, &inner, "")?,
                observer: Observer::new(axis, delay, true, RunningPlan::find(instance, &inner)?),
                ahead: Vec::new(),
                leg: 0,
                is_under_way: false,
                delay: 0.0,
                is_told_to_halt: false,
            })
        };
        let axes = block.library.axes.iter().zip(delays);
        Ok(Self {
            lanes: (1..).zip(axes).map(lane).collect::<Result<_>>()?,
            starts: instance.variable("Starts")?,
            stop: instance.variable("Stop")?,
            halt: instance.variable("Halt")?,
            passed: instance.variable("PointsPassed")?,
            newest: Vec::new(),
            running: Vec::new(),
            was_stopped: false,
            overlaps: 0,
        })
    }

    /// The largest difference of an axis's setpoints so far, as a share of its limit.
    pub fn limit_share(&self) -> f64 {
        let share = |lane: &Lane| lane.observer.track.seen.limit_share;
        self.lanes.iter().map(share).fold(0.0, f64::max)
    }

    /// After each call of `block`.
    pub fn observe(&mut self, block: &Driver) -> Result<()> {
        if block.instance.get(self.starts) != 0.0 {
            self.running.clone_from(&self.newest);
            self.was_stopped = false;
            for (index, lane) in self.lanes.iter_mut().enumerate() {
                lane.start(&Vec::from_iter(
                    self.running.iter().map(|it| it.position[index]),
                ));
            }
        }
        for (index, lane) in self.lanes.iter_mut().enumerate() {
            let targets = |leg: usize| self.running[leg].position[index];
            (lane.observe(block, &block.now[index], targets))
                .with_context(|| format!("axis {}", index + 1))?;
        }
        let now = &block.now[0];
        let moves = |lane: &Lane| lane.observer.track.outputs.moving;
        let results = [now.busy, now.done, now.command_aborted, now.error];
        ensure!(
            now.valid
                && results.into_iter().filter(|&is_set| is_set).count() <= 1
                && now.error == (now.error_id != 0)
                && now.moving == self.lanes.iter().any(moves)
                && now.moving == (now.remaining_time > 0.0),
            "its outputs contradict each other: {now}"
        );
        self.check_legs(block)
    }

    fn check_legs(&mut self, block: &Driver) -> Result<()> {
        let unfinished = |lane: &Lane| {
            lane.is_under_way
                .then_some(lane.leg)
                .or(lane.ahead.last().copied())
        };
        let oldest = self
            .lanes
            .iter()
            .filter_map(unfinished)
            .min()
            .unwrap_or(self.running.len());
        let newest = self.lanes.iter().map(|lane| lane.leg).max().unwrap_or(0);
        let passed = block.instance.get(self.passed) as usize;
        let is_done = block.now[0].done;
        ensure!(
            passed <= oldest
                && (!is_done || (passed, &self.running) == (self.running.len(), &self.newest)),
            "PointsPassed is {passed} after {oldest} of {} legs, with {}",
            self.running.len(),
            block.now[0]
        );
        self.was_stopped |= block.instance.get(self.stop) != 0.0;
        if newest <= oldest || self.was_stopped {
            return Ok(());
        }
        self.overlaps += 1;
        ensure!(
            newest == oldest + 1,
            "leg {} runs beside leg {}",
            newest + 1,
            oldest + 1
        );
        let Point { position, zone } = &self.running[oldest];
        let next = &self.running[newest].position;
        let is_leaving = (self.lanes.iter().enumerate()).any(|(index, lane)| {
            lane.leg == newest && way(lane.axis, position[index], next[index]).abs() > zone[index]
        });
        let halts = block.instance.get(self.halt) != 0.0;
        for (index, (lane, now)) in self.lanes.iter().zip(&block.now).enumerate() {
            let (number, is_older) = (index + 1, lane.is_under_way && lane.leg == oldest);
            if is_older && is_leaving {
                // Rounding can add a cycle to a plan that is no longer.
                let is_on_time = lane.delay <= 1.5;
                ensure!(
                    is_on_time,
                    "axis {number} puts off the end of the older leg"
                );
            } else if lane.is_under_way && halts {
                ensure!(
                    lane.is_told_to_halt,
                    "axis {number} ignores Halt for no reason"
                );
            }
            let distance = way(lane.axis, now.setpoint.position, position[index]).abs();
            let allowed = zone[index] + ROUNDING * now.unwrapped.abs().max(position[index].abs());
            at_most("its distance from the point", distance, allowed).with_context(|| {
                format!("axis {number} leaves its zone of point {}", oldest + 1)
            })?;
        }
        Ok(())
    }
}

impl Lane<'_> {
    /// A list starts, in which the axis has these `positions`.
    fn start(&mut self, positions: &[f64]) {
        let before = &self.observer.track.outputs;
        let moves = |&leg: &usize| match leg {
            0 => before.moving || before.busy || before.setpoint.position != positions[0],
            _ => positions[leg] != positions[leg - 1],
        };
        self.ahead = (0..positions.len()).rev().filter(moves).collect();
        (self.leg, self.is_under_way) = (0, false);
    }

    /// `sent` is what the route gives out for this axis.
    fn observe(
        &mut self,
        block: &Driver,
        sent: &Outputs,
        target: impl Fn(usize) -> f64,
    ) -> Result<()> {
        let inputs = std::array::from_fn(|index| block.instance.get(self.inputs[index]));
        let now = self.tap.read(&block.instance, sent.work);
        let before = self.observer.track.outputs.remaining_time;
        self.delay = (now.remaining_time - before) / self.axis.plc.cycle_time + 1.0;
        self.observer.observe(&block.instance, inputs, now)?;
        ensure!(
            now.setpoint == sent.setpoint,
            "it gets other setpoints than were planned"
        );
        if inputs[Input::Execute as usize] != 0.0 {
            let (given, next) = (inputs[Input::Target as usize], self.ahead.pop());
            ensure!(
                next.map(&target) == Some(given) && !self.is_under_way,
                "it is sent to {given} out of turn"
            );
            (self.leg, self.is_under_way) = (next.unwrap_or(0), true);
        }
        self.is_under_way &= !now.done;
        self.is_told_to_halt = inputs[Input::Halt as usize] != 0.0;
        Ok(())
    }
}
