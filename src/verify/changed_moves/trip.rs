//! A stretch of the axis, on which a move is started and then changed.

use anyhow::{Result, ensure};

use crate::generate::blocks::motion::period;
use crate::verify::monitor::Monitor;
use crate::verify::{Command, Input, Plc};

/// Places on it are shares of the way, from 0 to 1.
pub struct Trip<'a, 'plc> {
    pub monitor: &'a mut Monitor<'plc>,
    pub plc: &'a Plc,
    way: Command,
    /// Each setpoint since the block was enabled, counted on past the period.
    positions: Vec<f64>,
    /// How many of them lead up to the last arrival.
    arrived: usize,
}

/// The longest way, in metres. On an endless axis, the shorter way leads to each place on it.
pub fn room(plc: &Plc) -> f64 {
    let share = period(&plc.axis).map_or(0.999, |_| 0.3);
    let span = plc.axis.travel.span().unwrap_or(f64::INFINITY);
    plc.axis.stroke.min(span) * share
}

impl<'a, 'plc> Trip<'a, 'plc> {
    /// Enables the block at the start of `way`, with every other input at its default.
    pub fn new(plc: &'a Plc, monitor: &'a mut Monitor<'plc>, way: Command) -> Result<Self> {
        monitor.inputs = Input::ALL.map(Input::initial);
        monitor.cycle()?;
        let mut trip = Self {
            positions: Vec::new(),
            arrived: 0,
            monitor,
            plc,
            way,
        };
        trip.monitor.set(Input::StartPosition, trip.place(0.0));
        trip.monitor.set(Input::Enable, 1.0);
        trip.run(1)?;
        Ok(trip)
    }

    /// As the block takes it.
    pub fn place(&self, share: f64) -> f64 {
        let place = self.unwrapped(share);
        period(&self.plc.axis).map_or(place, |period| place.rem_euclid(period) % period)
    }

    /// Counted on past the period.
    pub fn unwrapped(&self, share: f64) -> f64 {
        (self.way.start + share * (self.way.target - self.way.start)) * self.plc.per_si_unit()
    }

    /// The jog input that leads along the way, and the one that leads back.
    pub fn jog_inputs(&self) -> [Input; 2] {
        if self.way.target > self.way.start {
            [Input::JogPositive, Input::JogNegative]
        } else {
            [Input::JogNegative, Input::JogPositive]
        }
    }

    /// Along the way, in m/s.
    pub fn speed(&self) -> f64 {
        let side = (self.way.target - self.way.start).signum();
        side * self.monitor.outputs.setpoint.velocity / self.plc.per_si_unit()
    }

    /// Cycles since the block was enabled.
    pub fn cycles(&self) -> u64 {
        self.positions.len() as u64 - 1
    }

    /// How far the axis has moved in each of them up to its last arrival, in metres.
    pub fn steps(&self) -> Vec<f64> {
        let step = |pair: &[f64]| (pair[1] - pair[0]) / self.plc.per_si_unit();
        self.positions[..self.arrived]
            .windows(2)
            .map(step)
            .collect()
    }

    pub fn set(&mut self, input: Input, value: f64) {
        self.monitor.set(input, value);
    }

    pub fn run(&mut self, cycles: u64) -> Result<()> {
        for _ in 0..cycles {
            let was_moving = self.monitor.outputs.moving;
            self.monitor.cycle()?;
            self.positions.push(self.monitor.outputs.unwrapped);
            if was_moving {
                self.arrived = self.positions.len();
            }
        }
        Ok(())
    }

    /// Runs one cycle with `input` high.
    pub fn pulse(&mut self, input: Input) -> Result<()> {
        self.set(input, 1.0);
        self.run(1)?;
        self.set(input, 0.0);
        Ok(())
    }

    /// Runs the cycle that commands a move to `share`.
    pub fn command(&mut self, share: f64) -> Result<()> {
        self.set(Input::Target, self.place(share));
        self.pulse(Input::Execute)
    }

    pub fn come_to_rest(&mut self, most_cycles: u64) -> Result<()> {
        self.run_until_idle(most_cycles, |monitor| monitor.outputs.moving)
    }

    /// Runs until the newest command is done, which must be at `share` in the right turn.
    pub fn arrive(&mut self, share: f64, most_cycles: u64) -> Result<()> {
        self.run_until_idle(most_cycles, |monitor| monitor.outputs.busy)?;
        let outputs = self.monitor.outputs;
        let miss = (outputs.unwrapped - self.unwrapped(share)).abs();
        ensure!(
            outputs.done
                && outputs.setpoint.position == self.place(share)
                && period(&self.plc.axis).is_none_or(|period| miss < 0.5 * period),
            "it does not arrive at {}, and ends with {outputs}",
            self.place(share)
        );
        Ok(())
    }

    fn run_until_idle(&mut self, most_cycles: u64, is_active: fn(&Monitor) -> bool) -> Result<()> {
        let last_cycle = self.monitor.cycles + most_cycles;
        while is_active(self.monitor) {
            ensure!(
                self.monitor.cycles < last_cycle,
                "it takes more than {most_cycles} cycles"
            );
            self.run(1)?;
        }
        Ok(())
    }
}
