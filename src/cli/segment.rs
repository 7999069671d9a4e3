//! `ocpj-gen segment`

use std::io::{self, Write};

use serde::Serialize;

use super::planning::{self, Engine, Steps};
use super::quantity::AlongAxis;
use super::{CheckFailed, MachineFile, output, quantity};
use crate::config::{Axis, Dimension, Method, PositionUnit, format_quantity};
use crate::generate::blocks::{DETUNING, SEGMENT_REACH};
use crate::motion::segment::{self, held};
use crate::verify::{Plc, SegmentBlock};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ocpj-gen segment --accel 20                       The segment to 20 m/s^2
  ocpj-gen segment --accel 2 --held                 One that never passes 2 m/s^2
  ocpj-gen segment --accel -1g --engine st --json   What the PLC answers")]
pub struct Arguments {
    /// The acceleration to reach, of either sign and up to twice the limit
    #[arg(long, value_name = "A")]
    accel: AlongAxis,

    /// The frame's frequency, from half to twice the machine's
    #[arg(long, value_name = "F", value_parser = quantity::parser(Dimension::Frequency))]
    frequency: Option<f64>,

    /// Never pass the acceleration on the way, even if that takes longer
    #[arg(long)]
    held: bool,

    /// Which code computes the result
    #[arg(long, default_value = "reference", help_heading = super::ADVANCED)]
    engine: Engine,

    /// Print JSON, in SI units
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Answer<'a> {
    #[serde(flatten)]
    steps: Steps<'a>,
    engine: Engine,
    acceleration: f64,
    frequency: f64,
    held: bool,
    peak_acceleration: f64,
    residual: f64,
}

pub fn run(arguments: &Arguments, machine_file: &MachineFile) -> anyhow::Result<()> {
    let machine = machine_file.load()?;
    let axis = for_segments(&machine);
    let acceleration = arguments
        .accel
        .read("--accel", Dimension::Acceleration, &axis)?;
    let (unit, generated) = (axis.plc.unit, axis.modes[0].frequency());
    planning::check_magnitude(
        "--accel",
        acceleration,
        SEGMENT_REACH * axis.limits.acceleration,
        "twice the acceleration limit",
        unit.dimension(Dimension::Acceleration),
    )?;
    let frequency = planning::setting(
        "--frequency",
        arguments.frequency,
        generated,
        DETUNING,
        Dimension::Frequency,
    )?;
    if machine.modes.len() > 1 {
        output::note(format_args!(
            "a segment leaves one mode at rest; this is for the lowest of the {}, at {}",
            machine.modes.len(),
            format_quantity(generated, Dimension::Frequency)
        ));
    }

    let mode = axis.modes[0].detuned(axis.detuning(frequency));
    let profile = match arguments.engine {
        Engine::Reference if arguments.held => held::plan(acceleration, axis.limits.jerk, &mode),
        Engine::Reference => segment::plan(acceleration, axis.limits.jerk, &mode),
        Engine::St => {
            let plc = Plc::generate(&axis)?;
            let mut block = SegmentBlock::new(&plc)?;
            block.hold(arguments.held);
            let segment = block.solve(acceleration, frequency);
            segment.map_err(CheckFailed::of_generated_code)?.profile
        }
    };
    let answer = Answer {
        steps: Steps::from(&profile),
        engine: arguments.engine,
        acceleration,
        frequency: mode.frequency(),
        held: arguments.held,
        peak_acceleration: profile.peaks().acceleration,
        residual: profile.residual(&mode),
    };
    if arguments.json {
        output::json(&answer)
    } else {
        output::results(|out| Ok(answer.print(out, unit)?))
    }
}

/// An axis with the same segment block, whose library needs no optimiser.
pub fn for_segments(axis: &Axis) -> Axis {
    Axis {
        modes: vec![axis.modes[0]],
        method: Method::default_for(1),
        ..axis.clone().without_budget()
    }
}

impl Answer<'_> {
    fn print(&self, out: &mut dyn Write, unit: PositionUnit) -> io::Result<()> {
        let acceleration = |value| unit.format(value, Dimension::Acceleration);
        let time = |value| format_quantity(value, Dimension::Time);
        let subject = format!(
            "{}to {} at {}, from {}",
            if self.held { "held, " } else { "" },
            acceleration(self.acceleration),
            format_quantity(self.frequency, Dimension::Frequency),
            self.engine.describe()
        );
        let facts = [
            ("Segment", subject),
            ("Duration", time(self.steps.duration)),
            ("Peak", acceleration(self.peak_acceleration)),
            ("Residual", unit.format_ringing(self.residual)),
        ];
        planning::print_facts(out, &facts)?;
        if !self.steps.jerks.is_empty() {
            writeln!(out, "\n{:>12}{:>12}{:>16}", "From", "For", "Jerk")?;
        }
        for (ends, &jerk) in self.steps.times.windows(2).zip(self.steps.jerks) {
            let (from, span) = (time(ends[0]), time(ends[1] - ends[0]));
            let jerk = unit.format(jerk, Dimension::Jerk);
            writeln!(out, "{from:>12}{span:>12}{jerk:>16}")?;
        }
        Ok(())
    }
}
