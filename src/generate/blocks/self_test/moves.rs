//! The moves that the self-test runs.

use crate::config::Axis;
use crate::generate::blocks::planner::Block;
use crate::motion::{Limits, samples, shaper};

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

/// What happens while a move runs. The numbers are the labels of the `CASE` in `move_case.st`.
#[derive(Clone, Copy)]
enum Event {
    None = 0,
    Stop = 1,
    /// Its value is the target, as a share of the stroke.
    WaitingCommand = 2,
}

#[derive(Clone)]
pub struct MoveCase {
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

/// Those of [`MOVES`] that the planner takes, and then those with an event.
pub fn cases(axis: &Axis, planner: &Block) -> Vec<MoveCase> {
    let mut cases: Vec<MoveCase> = Vec::new();
    for inputs in MOVES {
        let is_taken = !(axis.method.planner().facts().has_fixed_limits && inputs.is_changed());
        let cycles_so_far: u64 = cases.iter().map(|case| case.cycles).sum();
        if is_taken && cycles_so_far < 10 * MOVE_CYCLES {
            cases.push(shortened_move_case(axis, planner, inputs));
        }
    }
    let first = &cases[0];
    let plain = cases.iter().filter(|case| !case.inputs.is_changed());
    let longest = plain.max_by_key(|case| case.cycles).unwrap_or(first);
    let with_events = [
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

/// Quarters the distance while the move is too long, and that still saves a tenth of its time.
fn shortened_move_case(axis: &Axis, planner: &Block, mut inputs: MoveInputs) -> MoveCase {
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
        // What the PLC's search finds is no slower than this, but can have three times the steps.
        (shaper::plan(distance, &limits, &modes), 3.0)
    } else {
        ((planner.profile)(inputs.target.abs()), 1.0)
    };
    let delay = axis.method.planner().delay(axis, inputs.is_changed());
    let ringing = modes.iter().map(|mode| {
        let allowed = samples::allowed_excitation(mode, &axis.limits)
            + step_factor * samples::sampling_error(&profile, mode, cycle_time, distance);
        (allowed / axis.limits.jerk) as f32
    });
    MoveCase {
        inputs,
        event: Event::None,
        event_cycle: 0,
        event_value: 0.0,
        cycles: samples::cycles(1.001 * profile.duration(), cycle_time) + delay + 1,
        ringing: ringing.collect(),
    }
}
