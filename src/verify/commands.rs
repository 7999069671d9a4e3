//! Gives the move block random sequences of all inputs, good and bad, and checks what must hold in
//! every cycle.

use anyhow::{Context, Result, ensure};
use fastrand::Rng;

use super::bound::at_most;
use super::inputs::one_of;
use super::moves::{self, SAMPLE_SLACK};
use super::{Input, MoveBlock, Outputs, Plc, inputs};
use crate::motion::samples::{self, Watch};
use crate::motion::{State, log_uniform, shaper};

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

pub fn sweep(plc: &Plc, cycles: u64, mut random: Rng) -> Result<()> {
    let axis = &plc.axis;
    let typical = shaper::plan(0.02 * axis.stroke, &axis.limits, &axis.modes).duration();
    let patience = samples::cycles(typical, axis.plc.cycle_time).clamp(4, 2000) as f64;
    let mut run = Run {
        plc,
        block: MoveBlock::new(plc)?,
        inputs: [0.0; Input::ALL.len()],
        position: 0.0,
        watch: None,
    };
    let mut next_change = 0;
    for cycle in 0..cycles {
        while next_change <= cycle {
            run.change_an_input(&mut random);
            let pauses = [0.0, 1.0, log_uniform(&mut random, 1.0, patience)];
            next_change = cycle + one_of(pauses, &mut random) as u64;
        }
        run.cycle().with_context(|| {
            format!(
                "cycle {cycle} of random commands, with the inputs {:?}",
                run.inputs
            )
        })?;
    }
    Ok(())
}

struct Run<'a> {
    plc: &'a Plc,
    block: MoveBlock<'a>,
    inputs: [f64; Input::ALL.len()],
    /// The last setpoint.
    position: f64,
    /// Since `Enable` rose.
    watch: Option<Watch>,
}

impl Run<'_> {
    fn is_high(&self, input: Input) -> bool {
        self.inputs[input as usize] != 0.0
    }

    fn change_an_input(&mut self, random: &mut Rng) {
        let (axis, per_metre) = (&self.plc.axis, self.plc.per_metre());
        let kinds = [inputs::plain_move, inputs::plain_move, inputs::changed_move];
        let command = one_of(kinds, random)(axis, random);
        let input = if random.u8(..3) == 0 {
            Input::Execute
        } else {
            one_of(Input::ALL, random)
        };
        let sound = match input {
            Input::Enable => f64::from(random.u8(..8) > 0),
            Input::Stop => f64::from(random.u8(..4) == 0),
            Input::Execute => f64::from(!self.is_high(input)),
            Input::StartPosition => command.start * per_metre,
            Input::CycleTime => axis.plc.cycle_time * f64::from(random.bool()),
            Input::Target => self.position + (command.target - command.start) * per_metre,
            Input::Velocity => command.velocity * per_metre,
            Input::Acceleration => command.acceleration * per_metre,
            Input::Frequency => command.frequency,
        };
        let value = match random.u8(..16) {
            0 if !input.is_bool() => one_of(HOSTILE, random),
            1 if !input.is_bool() => sound * (6.0 * random.f64() - 3.0),
            _ => sound,
        };
        self.inputs[input as usize] = value;
        self.block.set(input, value);
    }

    fn cycle(&mut self) -> Result<()> {
        let outputs = self.block.cycle()?;
        let Outputs {
            setpoint,
            valid,
            moving,
            ..
        } = outputs;
        let results = [
            outputs.busy,
            outputs.done,
            outputs.command_aborted,
            outputs.error,
        ];
        let shown = results.into_iter().filter(|&is_set| is_set).count();
        ensure!(
            shown <= 1 && outputs.error == (outputs.error_id != 0),
            "its outputs contradict each other: {outputs:?}"
        );
        ensure!(
            moving || setpoint == State::at_rest(setpoint.position),
            "it is not at rest: {outputs:?}"
        );
        ensure!(
            valid || (setpoint.position == self.position && !moving),
            "it does not hold its position: {outputs:?}"
        );
        self.position = setpoint.position;

        if !self.is_high(Input::Enable) {
            self.watch = None;
            ensure!(shown == 0 && !valid, "it is not cleared: {outputs:?}");
            return Ok(());
        }
        self.check_limits(setpoint)
    }

    fn check_limits(&mut self, setpoint: State) -> Result<()> {
        let (axis, per_metre) = (&self.plc.axis, self.plc.per_metre());
        let (limits, position) = (&axis.limits, setpoint.position / per_metre);
        let watch = self
            .watch
            .get_or_insert_with(|| Watch::new(position, axis.plc.cycle_time, &[]));
        watch.push(position);
        moves::check_limits(watch, limits)?;
        for (output, value, limit) in [
            ("SetVelocity", setpoint.velocity, limits.velocity),
            (
                "SetAcceleration",
                setpoint.acceleration,
                limits.acceleration,
            ),
        ] {
            at_most(
                output,
                value.abs() / per_metre,
                limit * (1.0 + SAMPLE_SLACK),
            )?;
        }
        Ok(())
    }
}
