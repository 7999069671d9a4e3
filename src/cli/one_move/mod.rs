//! `ocpj-gen move`

mod summary;

use std::iter;

use anyhow::{Result, bail, ensure};
use clap::builder::PossibleValue;

use self::summary::Summary;
use super::planning::{self, Engine};
use super::quantity::AlongAxis;
use super::{CheckFailed, MachineFile, output, progress, quantity};
use crate::config::{Axis, Dimension, Method, Travel};
use crate::generate::blocks::{DETUNING, LOWERING};
use crate::generate::planner::AnyPlanner;
use crate::motion::{Profile, State, samples};
use crate::verify::{Command, MoveBlock, Outputs, Plc};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ocpj-gen move --distance 1.5mm                    With the machine's planner
  ocpj-gen move --distance 1.5mm --planner zv       What a drive's shaper would do
  ocpj-gen move --distance -100mm --csv             The setpoints of every cycle")]
pub struct Arguments {
    /// How far to move or turn, in either direction and up to the stroke
    #[arg(long, value_name = "D")]
    distance: AlongAxis,

    /// How to plan the move [default: the machine file's method]
    #[arg(long)]
    planner: Option<AnyPlanner>,

    /// Which code computes the result
    #[arg(long, default_value = "reference", help_heading = super::ADVANCED)]
    engine: Engine,

    /// A lower velocity limit, down to 1 % of the machine's
    #[arg(long, value_name = "V")]
    velocity: Option<AlongAxis>,

    /// A lower acceleration limit, down to 1 % of the machine's
    #[arg(long, value_name = "A")]
    acceleration: Option<AlongAxis>,

    /// The frame's lowest frequency, from half to twice the machine's
    #[arg(long, value_name = "F", value_parser = quantity::parser(Dimension::Frequency))]
    frequency: Option<f64>,

    /// Print JSON, in SI units
    #[arg(long)]
    json: bool,

    /// Print the setpoints of every cycle, in SI units
    #[arg(long, conflicts_with = "json")]
    csv: bool,
}

impl clap::ValueEnum for AnyPlanner {
    fn value_variants<'a>() -> &'a [Self] {
        &Self::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.facts().key).help(self.facts().help))
    }
}

/// The arguments, checked against the machine.
struct Request {
    axis: Axis,
    command: Command,
    planner: AnyPlanner,
    engine: Engine,
}

pub fn run(arguments: &Arguments, machine_file: &MachineFile) -> Result<()> {
    let request = Request::new(arguments, machine_file.load()?)?;
    match request.engine {
        Engine::Reference => from_reference(arguments, &request),
        Engine::St => from_block(arguments, &request),
    }
}

fn from_reference(arguments: &Arguments, request: &Request) -> Result<()> {
    let Request { axis, command, .. } = request;
    let (limits, modes) = (command.limits(axis), command.modes(axis));
    let (distance, cycle_time) = (command.target, axis.plc.cycle_time);
    let (profile, level) = request
        .planner
        .reference(axis, limits, &modes, progress::show)?(distance);
    let cycles = samples::cycles(profile.duration(), cycle_time).max(u64::from(distance != 0.0));
    if !arguments.csv {
        return Summary::new(request, &profile, level, cycles).print(arguments.json);
    }
    let setpoint = |cycle| {
        Ok(if cycle < cycles {
            profile.at(cycle as f64 * cycle_time).0
        } else {
            State::at_rest(distance)
        })
    };
    print_setpoints(request, &profile, (1..=cycles).map(setpoint))
}

fn from_block(arguments: &Arguments, request: &Request) -> Result<()> {
    let AnyPlanner::Generated(method) = request.planner else {
        bail!(
            "zv and s-curve are only there to compare with, and no Structured Text is generated \
             for them\n  help: leave out --engine st, or use --planner {}",
            Method::KEYS.map(|(key, _)| key).join(" or ")
        );
    };
    let axis = Axis {
        method,
        // The move is the same wherever it starts.
        travel: Travel::Unlimited,
        ..request.axis.clone().without_budget()
    };
    let plc = Plc::generate_with_progress(&axis, progress::show)?;
    let mut block = MoveBlock::new(&plc)?;
    let command = request.command.within(axis.travel);
    let plan = block
        .start(&command)
        .map_err(CheckFailed::of_generated_code)?;

    let (distance, per_si_unit) = (request.command.target, plc.per_si_unit());
    let first = plan.calls.last().copied().filter(|_| distance != 0.0);
    let calls = iter::successors(first.map(Ok), |last| match last {
        Ok(outputs) if outputs.moving => Some(block.cycle()),
        _ => None,
    });
    let mut setpoints = calls.map(|outputs| {
        let Outputs {
            setpoint,
            unwrapped,
            moving,
            ..
        } = outputs.map_err(CheckFailed::of_generated_code)?;
        // Converting the target to the PLC's unit and back can change its last digit.
        let is_on_target = !moving || unwrapped == command.target * per_si_unit;
        anyhow::Ok(State {
            position: if is_on_target {
                distance
            } else {
                unwrapped / per_si_unit - command.start
            },
            velocity: setpoint.velocity / per_si_unit,
            acceleration: setpoint.acceleration / per_si_unit,
        })
    });
    if arguments.csv {
        return print_setpoints(request, &plan.profile, setpoints);
    }
    let cycles = setpoints.try_fold(0, |count, setpoint| setpoint.map(|_| count + 1))?;
    Summary::new(request, &plan.profile, plan.level, cycles).print(arguments.json)
}

fn print_setpoints(
    request: &Request,
    profile: &Profile,
    setpoints: impl Iterator<Item = Result<State>>,
) -> Result<()> {
    output::results(|out| {
        writeln!(out, "time,position,velocity,acceleration,jerk")?;
        let mut rows = iter::once(Ok(State::default())).chain(setpoints).peekable();
        for cycle in 0_u64.. {
            let Some(state) = rows.next().transpose()? else {
                break;
            };
            let time = cycle as f64 * request.axis.plc.cycle_time;
            let jerk = rows.peek().map_or(0.0, |_| profile.at(time).1);
            write!(out, "{time}")?;
            output::finish_row(
                out,
                &[state.position, state.velocity, state.acceleration, jerk],
            )?;
        }
        Ok(())
    })
}

impl Request {
    fn new(arguments: &Arguments, axis: Axis) -> Result<Self> {
        let command = arguments.command(&axis)?;
        let planner = arguments
            .planner
            .unwrap_or(AnyPlanner::Generated(axis.method));
        let (facts, modes) = (planner.facts(), axis.modes.len());
        ensure!(
            !matches!(planner, AnyPlanner::Generated(method) if !method.cancels(modes)),
            "the planner {} leaves one mode at rest, but the machine has {modes}\n  \
             help: use --planner {}",
            facts.key,
            Method::default_for(modes).key()
        );
        Ok(Self {
            axis,
            command,
            planner,
            engine: arguments.engine,
        })
    }
}

impl Arguments {
    fn command(&self, axis: &Axis) -> Result<Command> {
        let unit = axis.plc.unit;
        let distance = self.distance.read("--distance", Dimension::Length, axis)?;
        planning::check_magnitude(
            "--distance",
            distance,
            axis.stroke,
            "the stroke",
            unit.dimension(Dimension::Length),
        )?;
        let lowered = |option, given: &Option<AlongAxis>, generated, linear| {
            let value = given.as_ref().map(|given| given.read(option, linear, axis));
            planning::setting(
                option,
                value.transpose()?,
                generated,
                LOWERING,
                unit.dimension(linear),
            )
        };
        Ok(Command {
            velocity: lowered(
                "--velocity",
                &self.velocity,
                axis.limits.velocity,
                Dimension::Velocity,
            )?,
            acceleration: lowered(
                "--acceleration",
                &self.acceleration,
                axis.limits.acceleration,
                Dimension::Acceleration,
            )?,
            frequency: planning::setting(
                "--frequency",
                self.frequency,
                axis.modes[0].frequency(),
                DETUNING,
                Dimension::Frequency,
            )?,
            ..Command::over(distance)
        })
    }
}
