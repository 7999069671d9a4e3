//! Sets the move block's inputs at random, to good and bad values.

use fastrand::Rng;

use crate::generate::blocks::motion::period;
use crate::motion::{State, log_uniform, samples};
use crate::verify::inputs::{self, Knob, one_of};
use crate::verify::{Input, Outputs, Plc};

const HOSTILE: [f64; 9] = [
    f64::NAN,
    f64::INFINITY,
    f64::NEG_INFINITY,
    f64::MAX,
    f64::MIN,
    1e39,
    5e-324,
    -1e-30,
    -0.0,
];
/// So many cycles count as the first or the last of a move.
const EDGE_CYCLES: u64 = 4;

/// How an input changes in every cycle.
enum Stream {
    /// By this much.
    Ramp(Input, f64),
    /// `Target` lies around the first value, by up to the second.
    Noise(f64, f64),
    Knob(Knob),
}

pub struct Operator<'a> {
    plc: &'a Plc,
    random: Rng,
    /// In the order of [`Input::ALL`], and in the blocks' unit.
    pub inputs: [f64; Input::ALL.len()],
    /// Inputs that keep commands from running, and are soon put right.
    upset: Vec<Input>,
    stream: Option<Stream>,
    /// The longest pause between two changes.
    patience: f64,
    cycles_to_next_change: u64,
    was_moving: bool,
}

impl<'a> Operator<'a> {
    pub fn new(plc: &'a Plc, random: Rng) -> Self {
        let axis = &plc.axis;
        let typical = plc.shaper.plan(0.02 * axis.stroke, &axis.limits).duration();
        Self {
            plc,
            random,
            inputs: Input::ALL.map(Input::initial),
            upset: vec![Input::Enable],
            stream: None,
            patience: samples::cycles(2.0 * typical, axis.plc.cycle_time).clamp(4, 2000) as f64,
            cycles_to_next_change: 0,
            was_moving: false,
        }
    }

    fn get(&self, input: Input) -> f64 {
        self.inputs[input as usize]
    }

    fn is_high(&self, input: Input) -> bool {
        self.get(input) != 0.0
    }

    /// Sets the inputs for the cycle after the one that gave `outputs`.
    pub fn act(&mut self, outputs: &Outputs) {
        self.follow_stream();
        // The first and the last cycles of a move are hard places.
        let left = outputs.remaining_time / self.plc.axis.plc.cycle_time;
        let has_started = !std::mem::replace(&mut self.was_moving, outputs.moving);
        if outputs.moving && (has_started || left.round() == EDGE_CYCLES as f64) {
            let soon = self.random.u64(..4 * EDGE_CYCLES);
            if soon < EDGE_CYCLES {
                self.cycles_to_next_change = soon;
            }
        }
        while self.cycles_to_next_change == 0 {
            self.change(outputs.setpoint);
            let long = log_uniform(&mut self.random, 1.0, self.patience);
            let pauses = [0.0, 0.0, 1.0, long, self.patience * self.random.f64()];
            self.cycles_to_next_change = one_of(pauses, &mut self.random) as u64;
        }
        self.cycles_to_next_change -= 1;
    }

    fn follow_stream(&mut self) {
        let (input, value) = match self.stream {
            None => return,
            Some(Stream::Ramp(input, step)) => (input, self.get(input) + step),
            Some(Stream::Noise(middle, size)) => (
                Input::Target,
                middle + size * (2.0 * self.random.f64() - 1.0),
            ),
            Some(Stream::Knob(ref mut knob)) => (Input::Override, knob.turn()),
        };
        self.inputs[input as usize] = match input {
            Input::Override => value.clamp(0.0, 1.0),
            _ => self.wrapped(value),
        };
    }

    fn change(&mut self, setpoint: State) {
        if self.random.bool()
            && let Some(input) = self.upset.pop()
        {
            self.inputs[input as usize] = input.initial() + f64::from(input == Input::Enable);
            return;
        }
        let any = one_of(Input::ALL, &mut self.random);
        let input = one_of([Input::Execute, Input::Target, any, any], &mut self.random);
        // Braking is hardest while the axis accelerates, which is a small share of the time.
        let brakes = setpoint.acceleration != 0.0 && self.random.u8(..16) == 0;
        let input = if brakes { Input::Stop } else { input };
        let sound = self.sound_value(input, setpoint.position);
        let value = match self.random.u8(..24) {
            0 if !input.is_bool() => one_of(HOSTILE, &mut self.random),
            1 if !input.is_bool() => sound * (6.0 * self.random.f64() - 3.0),
            _ => sound,
        };
        self.inputs[input as usize] = value;
        let is_upsetting = match input {
            Input::Stop | Input::Halt | Input::JogPositive | Input::JogNegative => value != 0.0,
            Input::Enable | Input::Override => value != 1.0,
            Input::MinimumDuration => true,
            _ => value != sound,
        };
        if is_upsetting {
            self.upset.push(input);
        }

        let axis = &self.plc.axis;
        let pace = self.random.f64() * 2.0 - 1.0;
        let step = axis.limits.velocity * axis.plc.cycle_time * self.plc.per_si_unit();
        let noise = axis.plc.unit.express(axis.stroke) * log_uniform(&mut self.random, 1e-9, 1e-2);
        let knob = Knob::new(self.random.fork(), self.patience as u64);
        self.stream = match (input, self.random.u8(..6)) {
            (Input::Target, 0) => Some(Stream::Ramp(input, step * pace * pace * pace)),
            (Input::Target, 1) => Some(Stream::Noise(value, noise)),
            (Input::Override, 0) => Some(Stream::Ramp(input, 10.0 * pace / self.patience)),
            (Input::Override, 1 | 2) => Some(Stream::Knob(knob)),
            (Input::Target | Input::Override, _) => None,
            _ => self.stream.take(),
        };
    }

    fn sound_value(&mut self, input: Input, position: f64) -> f64 {
        let (axis, per_si_unit) = (&self.plc.axis, self.plc.per_si_unit());
        let toggled = f64::from(!self.is_high(input));
        let random = &mut self.random;
        let kinds = [inputs::plain_move, inputs::plain_move, inputs::changed_move];
        let command = one_of(kinds, random)(axis, random);
        let ends = axis.travel.keys();
        let end = random
            .choice(&ends)
            .map(|(_, end)| axis.plc.unit.express(*end));
        match input {
            Input::Enable => f64::from(random.u8(..4) > 0),
            Input::Stop => f64::from(random.bool()),
            Input::Execute | Input::Halt | Input::JogPositive | Input::JogNegative => toggled,
            Input::Interrupt | Input::ContinuousUpdate => f64::from(random.u8(..3) > 0),
            Input::StartPosition => command.start * per_si_unit,
            Input::CycleTime => axis.plc.cycle_time * f64::from(random.bool()),
            Input::Relative => f64::from(random.u8(..3) == 0),
            Input::Target if self.inputs[Input::Relative as usize] != 0.0 => {
                (command.target - command.start) * per_si_unit
            }
            Input::Target => match end {
                Some(end) if random.u8(..4) == 0 => end,
                // A correction of the last one.
                _ if random.u8(..4) == 0 && self.inputs[input as usize].abs() < f64::MAX => {
                    let correction = 0.05 * (command.target - command.start) * per_si_unit;
                    self.wrapped(self.get(input) + correction)
                }
                _ => self.wrapped(position + (command.target - command.start) * per_si_unit),
            },
            Input::Velocity => command.velocity * per_si_unit,
            Input::Acceleration => command.acceleration * per_si_unit,
            Input::Frequency => command.frequency,
            Input::Override => one_of([0.0, random.f64(), log_uniform(random, 1e-7, 1.0)], random),
            Input::MinimumDuration => 2.0 * self.patience * axis.plc.cycle_time * random.f64(),
            Input::Direction => f64::from(random.i8(-1..=1)),
        }
    }

    fn wrapped(&self, position: f64) -> f64 {
        let period = period(&self.plc.axis).filter(|_| !self.is_high(Input::Relative));
        period.map_or(position, |period| position.rem_euclid(period))
    }
}
