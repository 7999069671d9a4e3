//! The moves that the self-test runs.

use anyhow::Result;

use super::landing;
use crate::config::{Axis, Travel};
use crate::generate::blocks::planner::Block;
use crate::motion::shaper::Shaper;
use crate::motion::{Limits, samples};
use crate::st::Program;

/// A move is shortened to about this many cycles, and moves are left out once they add up to ten
/// times as many, so that the test ends within seconds where the frame allows it.
const MOVE_CYCLES: u64 = 2500;
const MOVES: [MoveInputs; 7] = [
    MoveInputs::plain(0.005),
    MoveInputs::plain(-0.1),
    MoveInputs::plain(1.0),
    MoveInputs::plain(-1e-5),
    MoveInputs {
        velocity: 0.5,
        acceleration: 0.5,
        ..MoveInputs::plain(0.25)
    },
    MoveInputs {
        frequency: 0.75,
        ..MoveInputs::plain(-0.05)
    },
    MoveInputs {
        target: 0.005,
        velocity: 0.0625,
        acceleration: 0.03125,
        frequency: 2.0,
    },
];

/// As multiples of the stroke and of the generated values.
#[derive(Clone, Copy, PartialEq)]
struct MoveInputs {
    target: f32,
    velocity: f32,
    acceleration: f32,
    frequency: f32,
}

impl MoveInputs {
    const fn plain(target: f32) -> Self {
        Self {
            target,
            velocity: 1.0,
            acceleration: 1.0,
            frequency: 1.0,
        }
    }

    fn is_changed(self) -> bool {
        self != Self::plain(self.target)
    }

    fn row(self) -> [f32; 4] {
        [
            self.target,
            self.velocity,
            self.acceleration,
            self.frequency,
        ]
    }
}

/// What happens while a move runs. The numbers are the labels of the second `CASE` in `run_case.st`.
#[derive(Clone, Copy, PartialEq)]
enum Event {
    None = 0,
    Stop = 1,
    /// Its value is the target from the start, as a share of the stroke.
    WaitingCommand = 2,
    /// Likewise.
    Interrupt = 3,
    Halt = 4,
    /// For as many cycles as the move has run. Its value is the direction.
    Jog = 5,
    /// Its value is the override.
    Override = 6,
    /// An interrupt of a move that has started under `ContinuousUpdate`.
    ShapedInterrupt = 7,
}

#[derive(Clone)]
pub struct MoveCase {
    pub start: f64,
    inputs: MoveInputs,
    event: Event,
    /// After how many cycles it happens.
    event_cycle: u64,
    event_value: f32,
    /// The most that the whole case may take.
    pub cycles: u64,
    /// The most that it may leave in each mode, as a share of the jerk limit, or 0 for any.
    pub ringing: Vec<f32>,
}

impl MoveCase {
    pub fn input_row(&self) -> impl Iterator<Item = f32> + use<> {
        self.inputs.row().into_iter().chain([self.event_value])
    }

    pub fn event_row(&self) -> [u64; 2] {
        [self.event as u64, self.event_cycle]
    }

    /// The same move with an event after a quarter of it.
    fn with(&self, event: Event, event_value: f32) -> Self {
        Self {
            event,
            event_cycle: self.cycles / 4,
            event_value,
            ..self.clone()
        }
    }
}

/// The [`MOVES`], and then those with an event.
pub fn cases(axis: &Axis, planner: &Block, shaper: &Shaper) -> Vec<MoveCase> {
    let mut cases: Vec<MoveCase> = Vec::new();
    for inputs in MOVES {
        let cycles_so_far: u64 = cases.iter().map(|case| case.cycles).sum();
        if cycles_so_far < 10 * MOVE_CYCLES {
            cases.push(shortened_move_case(axis, planner, inputs));
        }
    }
    let (first, cycle_time) = (&cases[0], axis.plc.cycle_time);
    let plain = cases.iter().filter(|case| !case.inputs.is_changed());
    let longest = plain.max_by_key(|case| case.cycles).unwrap_or(first);
    // The least that a change can do is to let the move end, and to make a second one.
    let changed = |event, value| MoveCase {
        cycles: 3 * longest.cycles + samples::cycles(4.0 * shaper.delay(), cycle_time) + 50,
        ringing: changed_ringing(axis, longest),
        ..longest.with(event, value)
    };
    let with_events = [
        changed(Event::Interrupt, 0.25 * longest.inputs.target),
        changed(Event::Halt, 0.0),
        changed(Event::Jog, -longest.inputs.target.signum()),
        changed(Event::Override, 0.5),
        MoveCase {
            ringing: vec![0.0; axis.modes.len()],
            ..longest.with(Event::Stop, 0.0)
        },
        // There and back.
        MoveCase {
            cycles: 2 * first.cycles,
            ringing: first.ringing.iter().map(|share| 2.0 * share).collect(),
            ..first.with(Event::WaitingCommand, 0.0)
        },
    ];
    cases.extend(with_events.into_iter().filter(|case| case.event_cycle > 0));
    cases
}

/// A shaped move with a new target. If it can, that is one which only a landing ends in time.
pub fn shaped_change(
    axis: &Axis,
    cases: &[MoveCase],
    shaper: &Shaper,
    move_block: &Program,
) -> Result<Option<MoveCase>> {
    let is_plain = |case: &&MoveCase| case.event == Event::None && !case.inputs.is_changed();
    for plain in cases.iter().filter(is_plain).filter(|_| axis.replans) {
        if let Some(case) = landing_case(axis, plain, shaper, move_block)? {
            return Ok(Some(case));
        }
    }
    let interrupt = cases.iter().find(|case| case.event == Event::Interrupt);
    Ok(interrupt.map(|case| MoveCase {
        event: Event::ShapedInterrupt,
        ..case.clone()
    }))
}

fn landing_case(
    axis: &Axis,
    plain: &MoveCase,
    shaper: &Shaper,
    move_block: &Program,
) -> Result<Option<MoveCase>> {
    // On an endless axis, the shorter way must lead to the target.
    let target = match axis.travel {
        Travel::Endless { period } => {
            let most = (0.4 * period / axis.stroke) as f32;
            plain.inputs.target.clamp(-most, most)
        }
        _ => plain.inputs.target,
    };
    let distance = f64::from(target) * axis.stroke;
    let cycles = landing::cycles(axis, shaper, move_block, plain.start, distance)?;
    Ok(cycles.map(|cycles| MoveCase {
        inputs: MoveInputs::plain(landing::FIRST_SHARE * target),
        event_cycle: landing::EVENT_CYCLE,
        cycles,
        ringing: changed_ringing(axis, plain),
        ..plain.with(Event::ShapedInterrupt, target)
    }))
}

fn changed_ringing(axis: &Axis, case: &MoveCase) -> Vec<f32> {
    let (limits, reach) = (&axis.limits, case.start.abs() + axis.stroke);
    let steps = 4.0 * samples::STEPS_PER_PLAN * limits.jerk;
    let allowed = |mode| {
        samples::allowed_excitation(mode, limits)
            + samples::sampling_error_of_steps(steps, mode, axis.plc.cycle_time, reach)
    };
    let shares = axis.modes.iter().map(|mode| allowed(mode) / limits.jerk);
    shares.map(|share| share as f32).collect()
}

/// Quarters the distance while the move is too long, and that still saves a tenth of its time.
fn shortened_move_case(axis: &Axis, planner: &Block, mut inputs: MoveInputs) -> MoveCase {
    let room = 0.999 * axis.travel.span().unwrap_or(f64::INFINITY) / axis.stroke;
    inputs.target = inputs.target.clamp(-room as f32, room as f32);
    let mut case = move_case(axis, planner, inputs);
    while case.cycles > MOVE_CYCLES {
        inputs.target /= 4.0;
        let shorter = move_case(axis, planner, inputs);
        if shorter.cycles > case.cycles / 10 * 9 {
            break;
        }
        case = shorter;
    }
    case
}

fn move_case(axis: &Axis, planner: &Block, inputs: MoveInputs) -> MoveCase {
    let [target, velocity, acceleration, detuning] = inputs.row().map(f64::from);
    let (distance, cycle_time) = (axis.stroke * target.abs(), axis.plc.cycle_time);
    let wanted_start = match axis.travel {
        // Across the wrap.
        Travel::Endless { .. } => -0.5 * target * axis.stroke,
        _ => 0.0,
    };
    let (start, _) = axis.travel.fit(wanted_start, 1.0001 * target * axis.stroke);
    let modes: Vec<_> = axis
        .modes
        .iter()
        .map(|mode| mode.detuned(detuning))
        .collect();
    let (profile, step_factor) = if inputs.is_changed() {
        let limits = Limits {
            velocity: velocity * axis.limits.velocity,
            acceleration: acceleration * axis.limits.acceleration,
            ..axis.limits
        };
        // What the PLC finds can have three times the steps.
        ((planner.slowest)(distance, &limits, detuning), 3.0)
    } else {
        ((planner.profile)(inputs.target.abs()), 1.0)
    };
    let delay = axis.method.planner().delay(axis, inputs.is_changed());
    let ringing = modes.iter().map(|mode| {
        let allowed = samples::allowed_excitation(mode, &axis.limits)
            + step_factor
                * samples::sampling_error(&profile, mode, cycle_time, start.abs() + distance);
        (allowed / axis.limits.jerk) as f32
    });
    MoveCase {
        start,
        inputs,
        event: Event::None,
        event_cycle: 0,
        event_value: 0.0,
        cycles: samples::cycles(1.001 * profile.duration(), cycle_time) + delay + 1,
        ringing: ringing.collect(),
    }
}
