//! Checks what must hold in every cycle of a move block, whatever its inputs are.

use anyhow::{Context, Result, ensure};

use super::orders::{Inputs, Orders};
use super::running_plan::RunningPlan;
use super::track::{Seen, Track};
use super::{Input, MoveBlock, Outputs, Plc};
use crate::config::Axis;
use crate::st::Instance;

/// Looks on while anyone runs the block.
#[derive(Clone)]
pub struct Observer<'a> {
    axis: &'a Axis,
    shaper_delay: f64,
    keeps_the_rules: bool,
    plan: RunningPlan,
    orders: Orders,
    pub track: Track<'a>,
    cycles: u64,
}

impl<'a> Observer<'a> {
    pub fn new(
        axis: &'a Axis,
        shaper_delay: f64,
        keeps_the_rules: bool,
        plan: RunningPlan,
    ) -> Self {
        let delay = keeps_the_rules.then_some(shaper_delay);
        Self {
            track: Track::new(axis, &axis.modes, delay, Outputs::default()),
            orders: Orders::default(),
            cycles: 0,
            axis,
            shaper_delay,
            keeps_the_rules,
            plan,
        }
    }

    /// After a call of `block`, which is the move block or holds it.
    pub fn observe(&mut self, block: &Instance, inputs: Inputs, now: Outputs) -> Result<()> {
        self.cycles += 1;
        let origin = self
            .plan
            .way_to_origin(block)
            .map(|way| now.unwrapped + way);
        let outputs = [&self.track.outputs, &now];
        (self.orders).note(self.axis, self.cycles, inputs, outputs, origin);
        let detuning = self.plan.detuning(block, self.shaper_delay);
        self.check_result(&now)
            .and_then(|()| self.track.push(now, detuning, &mut self.orders))
            .with_context(|| format!("at the outputs {now}"))
    }

    fn check_result(&self, now: &Outputs) -> Result<()> {
        let shows = now.valid || now.busy || now.done || now.command_aborted || now.error;
        ensure!(
            self.orders.is_high(Input::Enable) || !shows,
            "it is not cleared"
        );
        if now.done && !self.track.outputs.done {
            self.orders.check_place(self.axis, now)?;
            if self.keeps_the_rules {
                self.orders.check_time(self.cycles)?;
            }
        }
        Ok(())
    }
}

/// Runs the block under an [`Observer`].
pub struct Monitor<'a> {
    block: MoveBlock<'a>,
    observer: Observer<'a>,
    /// For the next cycle.
    pub inputs: Inputs,
    /// Of the last cycle.
    pub outputs: Outputs,
    pub cycles: u64,
}

impl<'a> Monitor<'a> {
    pub fn new(plc: &'a Plc) -> Result<Self> {
        let mut block = MoveBlock::new(plc)?;
        let plan = block.running_plan.clone();
        Ok(Self {
            observer: Observer::new(&plc.axis, plc.shaper.delay(), plc.keeps_the_rules(), plan),
            inputs: Input::ALL.map(Input::initial),
            outputs: block.cycle()?,
            block,
            cycles: 0,
        })
    }

    pub fn seen(&self) -> Seen {
        self.observer.track.seen
    }

    pub fn set(&mut self, input: Input, value: f64) {
        self.inputs[input as usize] = value;
    }

    pub fn has(&self, input: Input) -> bool {
        self.block.has(input)
    }

    pub fn cycle(&mut self) -> Result<()> {
        for (input, value) in Input::ALL.into_iter().zip(&mut self.inputs) {
            if !self.block.has(input) {
                *value = input.initial();
            }
            self.block.set(input, *value);
        }
        self.cycles += 1;
        self.outputs = self.block.cycle()?;
        (self.observer).observe(&self.block.driver.instance, self.inputs, self.outputs)
    }
}
