//! `ocpj-gen --target T`

use std::path::PathBuf;

use super::{CheckFailed, DEFAULT_FOLDER, MachineFile, library_title, output, progress};
use crate::config::{Dimension, format_quantity};
use crate::verify::MoveTime;
use crate::{Error, Generator, Outcome, Target};

#[derive(clap::Args)]
pub struct Arguments {
    /// The platform to generate the library for
    #[arg(long, required = true)]
    target: Option<Target>,

    /// The folder to write to
    #[arg(long, value_name = "DIR", default_value = DEFAULT_FOLDER)]
    out: PathBuf,

    /// Write nothing; show how the library on disk differs, and exit with 1 if it does
    #[arg(long, conflicts_with = "force")]
    check: bool,

    /// Replace library files even if they were edited by hand, or are another machine's
    #[arg(long)]
    force: bool,
}

pub fn run(arguments: &Arguments, machine_file: &MachineFile) -> anyhow::Result<()> {
    let Some(target) = arguments.target else {
        anyhow::bail!("name a platform with --target");
    };
    let machine = machine_file.load()?;
    let subject = library_title(&machine.axis.name, target, &arguments.out);
    let generator = Generator::new(machine.axis, machine.path.is_none())
        .force(arguments.force)
        .progress(progress::show);
    let result = if arguments.check {
        generator.check(target, &arguments.out)
    } else {
        generator.write(target, &arguments.out)
    };
    match result {
        Ok(outcome) => tell(&subject, &outcome),
        Err(Error::Drift(diff)) => {
            output::line(diff)?;
            let help = "run the same command without --check to generate it";
            Err(CheckFailed(format!("{subject} is out of date\n  help: {help}")).into())
        }
        Err(Error::Verification(failure)) => Err(CheckFailed(failure).into()),
        Err(error) => Err(error.into()),
    }
}

fn tell(subject: &str, outcome: &Outcome) -> anyhow::Result<()> {
    output::line(match outcome.changed.len() {
        0 => format!("{subject} is up to date."),
        1 => format!("Verified and wrote {subject}: 1 file changed."),
        count => format!("Verified and wrote {subject}: {count} files changed."),
    })?;
    if !outcome.move_times.is_empty() {
        output::line(move_time_table(&outcome.move_times))?;
    }
    outcome.notices.iter().for_each(output::warning);
    Ok(())
}

fn move_time_table(moves: &[MoveTime]) -> String {
    let row = |[distance, own, shaper, saved]: [String; 4]| {
        format!("\n{distance:>10}{own:>14}{shaper:>14}{saved:>12}")
    };
    let heading = ["distance", "this library", "ZV shaper", "time saved"].map(String::from);
    let figures = moves.iter().map(|time| {
        [
            format_quantity(time.distance, Dimension::Length),
            format_quantity(time.duration, Dimension::Time),
            format_quantity(time.shaper_duration, Dimension::Time),
            format!(
                "{:.1} %",
                100.0 * (1.0 - time.duration / time.shaper_duration)
            ),
        ]
    });
    [heading].into_iter().chain(figures).map(row).collect()
}
