//! `ocpj-gen simulate`

mod script;
#[cfg(test)]
mod tests;

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use self::script::Row;
use super::{CheckFailed, MachineFile, output, progress};
use crate::config::PositionUnit;
use crate::verify::{Input, MoveBlock, Plc};

#[derive(clap::Args)]
#[command(after_help = "\
The script is CSV. Its header is `cycle` and any of the block's inputs, and a row sets
inputs from that cycle on. An empty cell changes nothing. Positions are in the PLC's unit.

  cycle,Enable,Execute,Target,Stop
  0,1,,,
  5,,1,14.5,
  100,,,,1

Example:
  ocpj-gen simulate script.csv --cycles 300 > outputs.csv")]
pub struct Arguments {
    /// When each input changes
    #[arg(value_name = "SCRIPT.csv")]
    script: PathBuf,

    /// How many cycles to run
    #[arg(long, value_name = "N")]
    cycles: u64,
}

pub fn run(arguments: &Arguments, machine_file: &MachineFile) -> Result<()> {
    let axis = machine_file.load()?.axis;
    let unit = axis.plc.unit;
    // A file is read twice, so that a fault in it shows before any output. A pipe cannot be.
    if arguments.script.is_file() {
        review(arguments, unit)?;
    }
    let rows = read(&arguments.script, unit)?;
    let plc = Plc::generate_with_progress(&axis, progress::show)?;
    let block = MoveBlock::new(&plc)?;
    output::results(|out| play(out, block, rows, arguments.cycles))
}

fn read(path: &Path, unit: PositionUnit) -> Result<impl Iterator<Item = Result<Row>>> {
    let name = path.display().to_string();
    ensure!(!path.is_dir(), "{name} is a folder, not a script");
    let file = File::open(path).with_context(|| format!("cannot read the script {name}"))?;
    script::rows(file, name, unit)
}

fn review(arguments: &Arguments, unit: PositionUnit) -> Result<()> {
    let (mut enables, mut last_cycle) = (false, None);
    for row in read(&arguments.script, unit)? {
        let row = row?;
        enables |= row.changes.contains(&(Input::Enable, 1.0));
        last_cycle = Some(row.cycle);
    }
    if !enables {
        output::warning("the script never sets Enable to 1, so the block does nothing");
    }
    if let Some(last) = last_cycle.filter(|&last| last >= arguments.cycles) {
        output::note(format_args!(
            "the script goes on to cycle {last}, which --cycles {} does not reach",
            arguments.cycles
        ));
    }
    Ok(())
}

fn play(
    out: &mut dyn Write,
    mut block: MoveBlock,
    mut rows: impl Iterator<Item = Result<Row>>,
    cycles: u64,
) -> Result<()> {
    writeln!(out, "cycle,{}", MoveBlock::OUTPUTS.join(","))?;
    let mut next = rows.next().transpose()?;
    for cycle in 0..cycles {
        while let Some(row) = next.take_if(|row| row.cycle == cycle) {
            for (input, value) in row.changes {
                block.set(input, value);
            }
            next = rows.next().transpose()?;
        }
        block
            .cycle()
            .with_context(|| format!("cycle {cycle}"))
            .map_err(CheckFailed::of_generated_code)?;
        write!(out, "{cycle}")?;
        output::finish_row(out, &block.output_values())?;
    }
    Ok(())
}
