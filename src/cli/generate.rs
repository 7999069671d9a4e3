//! `ocpj-gen --target T`

use std::path::PathBuf;

use super::{CheckFailed, MachineFile, output};
use crate::{Error, Generator, Outcome, Target};

#[derive(clap::Args)]
pub struct Arguments {
    /// The platform to generate the library for
    #[arg(long, required = true)]
    target: Option<Target>,

    /// The folder to write to
    #[arg(long, value_name = "DIR", default_value = "plc_project")]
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
    let subject = format!(
        "{} for {target} in {}",
        machine.axis.name,
        arguments.out.display()
    );
    let generator = Generator::new(machine.axis, machine.path.is_none()).force(arguments.force);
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
        1 => format!("Generated {subject}: 1 file changed."),
        count => format!("Generated {subject}: {count} files changed."),
    })?;
    outcome.notices.iter().for_each(output::warning);
    Ok(())
}
