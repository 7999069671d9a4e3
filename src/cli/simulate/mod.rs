//! `ocpj-gen simulate`

mod painter;
mod script;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::iter::Peekable;
use std::ops::{Range, RangeInclusive};
use std::path::PathBuf;

use anyhow::{Context, Result};

use self::painter::Painter;
use self::script::Row;
use super::{CheckFailed, MachineFile, output, planning, progress, quantity, sheet};
use crate::config::{Axis, Dimension, Travel};
use crate::report::ScriptPlot;
use crate::st::{Arithmetic, Program};
use crate::verify::{Driver, Loaded, sources_with_progress};

/// The frame that is drawn may lie well outside what the block's `Frequency` takes.
const FRAME_DETUNING: RangeInclusive<f64> = 0.1..=10.0;

#[derive(clap::Args)]
#[command(after_help = "\
The script is CSV. Its header is `cycle` and any of the block's inputs, and a row sets
inputs from that cycle on. An empty cell changes nothing. Positions are in the PLC's unit.
A line has columns such as `Target[1]`, and a route such as `Point[2].Position[1]`.

  cycle,Enable,Execute,Target,Stop
  0,1,,,
  5,,1,14.5,
  100,,,,1

Examples:
  ocpj-gen simulate script.csv --cycles 300 > outputs.csv
  ocpj-gen simulate script.csv --cycles 300 --plot run.svg > outputs.csv")]
pub struct Arguments {
    /// When each input changes
    #[arg(value_name = "SCRIPT.csv")]
    script: PathBuf,

    /// How many cycles to run
    #[arg(long, value_name = "N")]
    cycles: u64,

    /// Also draw the position with its targets and commands, the velocity and the frame into this file
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,

    /// The lowest frequency of the frame that is drawn, to see what a wrong one does [default: the machine file's]
    #[arg(long, value_name = "F", requires = "plot", value_parser = quantity::parser(Dimension::Frequency))]
    frame_frequency: Option<f64>,
}

pub fn run(arguments: &Arguments, machine_file: &MachineFile) -> Result<()> {
    arguments
        .plot
        .as_deref()
        .map(output::check_plot)
        .transpose()?;
    let machine = machine_file.load_machine()?.machine;
    let mut drawn = Vec::from_iter(machine.axes().into_iter().cloned());
    if arguments.frame_frequency.is_some() {
        let axis = machine_file.one_axis(machine.clone())?;
        let generated = axis.modes[0].frequency();
        let frequency = planning::setting(
            "--frame-frequency",
            arguments.frame_frequency,
            generated,
            FRAME_DETUNING,
            Dimension::Frequency,
        )?;
        drawn[0].modes = axis.detuned_modes(axis.detuning(frequency));
    }
    let script = sheet::open(&arguments.script, "script")?;
    let program = Program::compile(
        &sources_with_progress(&machine, progress::show)?,
        Arithmetic::Single,
    )?;
    let block = Driver::new(Loaded::new(&machine, &program))?;
    // A file is read twice, so that a fault in it shows before any output. A pipe cannot be.
    if arguments.script.is_file() {
        review(arguments, &block)?;
    }
    let rows = script::rows(
        script,
        arguments.script.display().to_string(),
        script::layout(&block),
    )?;
    let painter = arguments
        .plot
        .as_ref()
        .map(|_| Painter::new(&block, &drawn, arguments.cycles));
    let mut player = Player {
        painter: painter.transpose()?,
        block,
        rows: rows.peekable(),
        cycles: 0..arguments.cycles,
        first_errors: BTreeMap::new(),
    };
    output::results(|out| player.play(out))?;
    if arguments.plot.is_some() {
        // The reader of the rows may have left early, as `head` does.
        player.play(&mut io::sink())?;
    }
    for (id, cycle) in &player.first_errors {
        output::note(format_args!(
            "the block gives ErrorID {id} in cycle {cycle}; the manual's page \"The blocks\" has its cause and remedy"
        ));
    }
    if let Some((path, painter)) = arguments.plot.as_ref().zip(player.painter) {
        let script = arguments.script.file_name().unwrap_or_default();
        let title = format!("{} under {}", machine.name(), script.display());
        output::file(path, ScriptPlot::svg(&painter.plots, &title)?.as_bytes())?;
    }
    Ok(())
}

fn review(arguments: &Arguments, block: &Driver) -> Result<()> {
    let (mut enables, mut has_start, mut last_cycle) = (false, false, None);
    let mut has_frequency = false;
    let (script, name) = (
        sheet::open(&arguments.script, "script")?,
        arguments.script.display(),
    );
    for row in script::rows(script, name.to_string(), script::layout(block))? {
        let row = row?;
        for (input, value) in row.changes {
            let name = &block.inputs[input].name;
            enables |= name == "Enable" && value == 1.0;
            has_start |= name.starts_with("StartPosition");
            has_frequency |= name.starts_with("Frequency") && value != 0.0;
        }
        last_cycle = Some(row.cycle);
    }
    let starts_outside = |axis: &&Axis| matches!(axis.travel, Travel::Ends { min, max } if min > Some(0.0) || max.is_some_and(|end| end < 0.0));
    if !has_start && block.library.axes.iter().any(starts_outside) {
        output::warning("the axis starts at 0, outside its travel; add a column StartPosition");
    }
    if !enables {
        output::warning("the script never sets Enable to 1, so the block does nothing");
    }
    if has_frequency && arguments.plot.is_some() {
        output::note(
            "the frame in the plot keeps one frequency, which --frame-frequency sets. It does not \
             follow the script's Frequency, and rings wherever the two differ.",
        );
    }
    if let Some(last) = last_cycle.filter(|&last| last >= arguments.cycles) {
        output::note(format_args!(
            "the script goes on to cycle {last}, which --cycles {} does not reach",
            arguments.cycles
        ));
    }
    Ok(())
}

/// Runs a script, and can go on where it was cut short.
struct Player<'a, Rows: Iterator> {
    block: Driver<'a>,
    rows: Peekable<Rows>,
    cycles: Range<u64>,
    /// If a plot is wanted.
    painter: Option<Painter<'a>>,
    /// The cycle in which each `ErrorID` first showed.
    first_errors: BTreeMap<i32, u64>,
}

impl<Rows: Iterator<Item = Result<Row>>> Player<'_, Rows> {
    fn play(&mut self, out: &mut dyn Write) -> Result<()> {
        let names = self.block.outputs.iter().map(|port| port.name.as_str());
        writeln!(out, "cycle,{}", Vec::from_iter(names).join(","))?;
        for cycle in &mut self.cycles {
            let is_due = |row: &Result<Row>| !row.as_ref().is_ok_and(|row| row.cycle > cycle);
            while let Some(row) = self.rows.next_if(is_due) {
                for (input, value) in row?.changes {
                    self.block.set_port(input, value);
                }
            }
            let now = self
                .block
                .cycle()
                .with_context(|| format!("cycle {cycle}"))
                .map_err(CheckFailed::of_generated_code)?;
            if let Some(painter) = &mut self.painter {
                painter.paint(&self.block);
            }
            if now.error {
                self.first_errors.entry(now.error_id).or_insert(cycle);
            }
            write!(out, "{cycle}")?;
            output::finish_row(out, &self.block.output_values())?;
        }
        Ok(())
    }
}
