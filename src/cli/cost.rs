//! `ocpj-gen cost`

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io::{self, Write};

use serde_json::json;

use super::{CheckFailed, MachineFile, output, progress, segment};
use crate::config::{PlcSettings, Solver};
use crate::footprint::{Footprint, microseconds};
use crate::generate::{self, Target};
use crate::st::{Arithmetic, LineWork, Program, Source, Work};
use crate::verify::Plc;
use crate::verify::cost::{self, Cost, Worst};

/// How many lines a profile shows of each POU, and how many characters of each.
const DEAREST_LINES: usize = 3;
const LINE_WIDTH: usize = 80;

#[derive(clap::Args)]
#[command(after_help = "\
The times are counted operations, times the machine file's operation_time. An operation is
an operator, an assignment, an index or a call. SQRT, SIN, EXP and their like count as 40.

Examples:
  ocpj-gen cost   Whether the blocks fit the PLC, and the worst call of each kind")]
pub struct Arguments {
    /// Print JSON
    #[arg(long)]
    json: bool,

    /// Also show each worst call by function and block, with the lines that cost most
    #[arg(long, conflicts_with = "json", help_heading = super::ADVANCED)]
    profile: bool,
}

pub fn run(arguments: &Arguments, machine_file: &MachineFile) -> anyhow::Result<()> {
    let machine = &machine_file.load_machine()?.machine;
    let library = generate::library(machine, progress::show)?;
    let sources_for =
        |target: Target| target.sources_for(machine.name(), &target.files(&library, machine)?);
    let sources = sources_for(Target::Iec)?;
    let program = Program::compile(&sources, Arithmetic::Single)?.into();
    let cost = cost::measure(machine, &program).map_err(CheckFailed::of_generated_code)?;

    // Only the vendor's own target has the adapter.
    let mut vendors = (Target::ALL.into_iter()).filter(|_| machine.plc().adapter.is_some());
    let program = match vendors.find(|target| target.check_adapter(machine).is_ok()) {
        Some(target) => Program::compile(&sources_for(target)?, Arithmetic::Single)?.into(),
        None => program,
    };
    let footprint = Footprint::new(machine, &program, cost.any_cycle.work);
    footprint.warning(machine).iter().for_each(output::warning);

    if arguments.json {
        let mut bisecting = segment::for_segments(machine.planned_axes()[0]);
        bisecting.plc.solver = Solver::BASELINE;
        let baseline = cost::of_segment(&Plc::generate(&bisecting)?);
        let baseline = baseline.map_err(CheckFailed::of_generated_code)?.work;

        return output::json(&json!({
            "plc": footprint,
            "segment": as_json(cost.segment.work),
            "move_start": as_json(cost.move_start.work),
            "move_cycle": as_json(cost.move_cycle.work),
            "any_setpoint": as_json(cost.any_setpoint.work),
            "move_change": as_json(cost.move_change.work),
            "any_cycle": as_json(cost.any_cycle.work),
            "baseline": as_json(baseline),
            "table_bytes": cost.table_bytes,
        }));
    }
    output::results(|out| {
        writeln!(out, "{footprint}\n")?;
        print_table(out, machine.plc(), &cost)?;
        if arguments.profile {
            for (title, worst) in calls(&cost) {
                print_profile(out, title, worst, &sources)?;
            }
        }
        Ok(())
    })
}

fn as_json(work: Work) -> serde_json::Value {
    json!({
        "operations": work.operations,
        "library_calls": work.library_calls,
        "cost": work.cost(),
    })
}

fn calls(cost: &Cost) -> [(&'static str, &Worst); 6] {
    [
        ("Any cycle", &cost.any_cycle),
        ("A cycle that changes a move", &cost.move_change),
        ("The cycle that plans a move", &cost.move_start),
        ("A cycle that gives a setpoint", &cost.move_cycle),
        ("The same with any inputs", &cost.any_setpoint),
        ("One segment", &cost.segment),
    ]
}

fn print_table(out: &mut dyn Write, plc: &PlcSettings, cost: &Cost) -> io::Result<()> {
    writeln!(
        out,
        "{:<32}{:>10}{:>12}",
        "Worst call", "Time", "Operations"
    )?;
    for (title, worst) in calls(cost) {
        let time = microseconds(plc.timing.time_of(worst.work.cost()));
        writeln!(out, "{title:<32}{time:>10}{:>12}", worst.work.cost())?;
    }
    writeln!(
        out,
        "\nThese are the worst that some thousand moves and changes have shown."
    )?;
    if plc.adapter.is_some() {
        writeln!(
            out,
            "They leave out the adapter, which the worst cycle and the memory above include."
        )?;
    }
    writeln!(
        out,
        "One copy of every table, with those of the self-test, takes {} bytes.",
        cost.table_bytes
    )
}

fn print_profile(
    out: &mut dyn Write,
    title: &str,
    worst: &Worst,
    sources: &[Source],
) -> io::Result<()> {
    let mut by_pou = BTreeMap::<&str, Vec<&LineWork>>::new();
    for line in &worst.lines {
        by_pou.entry(&line.pou).or_default().push(line);
    }
    let total = |lines: &[&LineWork]| lines.iter().map(|line| line.work.cost()).sum::<u64>();
    let mut pous: Vec<_> = by_pou.into_iter().collect();
    pous.sort_by_key(|(_, lines)| Reverse(total(lines)));

    writeln!(out, "\n{title}: {}", worst.work.cost())?;
    for (pou, mut lines) in pous {
        let percent = 100.0 * total(&lines) as f64 / worst.work.cost() as f64;
        writeln!(out, "{:>7}  {pou}, {percent:.0} %", total(&lines))?;
        lines.sort_by_key(|line| Reverse(line.work.cost()));
        for line in lines.into_iter().take(DEAREST_LINES) {
            let (cost, text) = (line.work.cost(), excerpt(line, sources));
            writeln!(out, "{cost:>14}  {}:{:<5} {text}", line.file, line.line)?;
        }
    }
    Ok(())
}

fn excerpt(line: &LineWork, sources: &[Source]) -> String {
    let text = sources
        .iter()
        .filter(|source| source.file == line.file)
        .find_map(|source| {
            source
                .text
                .lines()
                .nth(line.line.checked_sub(source.first_line)?)
        });
    let text = text.unwrap_or_default().trim();
    match text.char_indices().nth(LINE_WIDTH) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}
