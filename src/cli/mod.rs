//! The command line: arguments, messages and exit status.
//!
//! A command is a file with `Arguments` and `run(&Arguments, &MachineFile) -> anyhow::Result<()>`.
//! It ends with status 1 by returning `CheckFailed`, and with 2 by any other error.

mod completions;
mod cost;
mod generate;
mod identify;
mod init;
mod machine;
mod one_move;
mod output;
mod planning;
mod points;
mod progress;
mod quantity;
mod report;
mod route;
mod segment;
mod sheet;
mod simulate;
mod usage_mistakes;
mod verify;

use std::fmt::Display;
use std::path::Path;
use std::process::ExitCode;
use std::{panic, thread};

use clap::error::ErrorKind;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use self::machine::MachineFile;

/// Where a library is written and looked for, unless `--out` says otherwise.
const DEFAULT_FOLDER: &str = "plc_project";

/// What Linux gives a program, and what the limits on nesting are set for. Windows gives an eighth.
const STACK_BYTES: usize = 8 << 20;

const AFTER_HELP: &str = "\
Advanced commands:
  segment      Solve one jerk segment, the building block of OCP-J
  completions  Print a script that completes this command in a shell

Examples:
  ocpj-gen init                        Write ocpj.toml, then describe your axis in it
  ocpj-gen identify trace.csv --write  Put measured modes into the machine file
  ocpj-gen report                      See what you gain, and what the axis will do
  ocpj-gen --target br-x20             Generate, verify and write the library
  ocpj-gen --target br-x20 --check     Fail if the files on disk are out of date
  ocpj-gen route cycle.csv             Time a whole pick-and-place cycle

Exit status: 0 done, 1 a check failed, 2 bad input.";

/// The heading of the options that few users need.
const ADVANCED: &str = "Advanced options";

#[derive(Parser)]
#[command(
    name = "ocpj-gen",
    bin_name = "ocpj-gen",
    version,
    about,
    after_help = AFTER_HELP,
    arg_required_else_help = true,
    subcommand_negates_reqs = true
)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,

    #[command(flatten)]
    generate: generate::Arguments,

    #[command(flatten)]
    machine_file: MachineFile,
}

/// In the order in which a new user needs them. `AFTER_HELP` lists the hidden ones apart.
#[derive(Subcommand)]
enum Command {
    /// Write a commented machine file to start from
    Init(init::Arguments),

    /// Find the frame's frequencies and damping in a recording of its ringing
    Identify(identify::Arguments),

    /// Write an HTML page with the time that you gain, and plots of the motion
    Report(report::Arguments),

    /// Plan one move, and show its time and ringing
    Move(one_move::Arguments),

    /// Time a whole cycle of several axes, beside the drives' own filters
    Route(route::Arguments),

    /// Try a sequence of inputs on the generated block, cycle by cycle
    Simulate(simulate::Arguments),

    /// Tell how much time and memory the blocks take on the PLC
    Cost(cost::Arguments),

    /// Test a generated library with many more cases than generating does
    Verify(verify::Arguments),

    /// Find the fastest way to an acceleration that leaves no ringing (a jerk segment)
    #[command(hide = true)]
    Segment(segment::Arguments),

    /// Print a script that completes this command in a shell
    #[command(hide = true)]
    Completions(completions::Arguments),
}

impl Cli {
    fn run(&self) -> anyhow::Result<()> {
        let machine_file = &self.machine_file;
        match &self.command {
            None => generate::run(&self.generate, machine_file),
            Some(Command::Init(arguments)) => init::run(arguments, machine_file),
            Some(Command::Verify(arguments)) => verify::run(arguments, machine_file),
            Some(Command::Segment(arguments)) => segment::run(arguments, machine_file),
            Some(Command::Move(arguments)) => one_move::run(arguments, machine_file),
            Some(Command::Route(arguments)) => route::run(arguments, machine_file),
            Some(Command::Simulate(arguments)) => simulate::run(arguments, machine_file),
            Some(Command::Cost(arguments)) => cost::run(arguments, machine_file),
            Some(Command::Identify(arguments)) => identify::run(arguments, machine_file),
            Some(Command::Report(arguments)) => report::run(arguments, machine_file),
            Some(Command::Completions(arguments)) => completions::run(arguments),
        }
    }
}

/// The input was fine, but what was checked is not. The text says what failed.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct CheckFailed(String);

impl CheckFailed {
    /// A block has trapped, or has refused what it should take.
    fn of_generated_code(error: anyhow::Error) -> Self {
        Self(format!("the generated Structured Text fails: {error:#}"))
    }
}

/// What messages call a library on disk.
fn library_title(name: &str, target: impl Display, folder: &Path) -> String {
    format!("{name} for {target} in {}", folder.display())
}

/// Runs the command that the process's arguments ask for.
pub fn main() -> ExitCode {
    let thread = thread::Builder::new()
        .name("main".into())
        .stack_size(STACK_BYTES);
    match thread.spawn(run_and_tell) {
        Ok(running) => running
            .join()
            .unwrap_or_else(|cause| panic::resume_unwind(cause)),
        Err(_) => run_and_tell(),
    }
}

fn run_and_tell() -> ExitCode {
    let Err(error) = parse_arguments().run() else {
        return ExitCode::SUCCESS;
    };
    output::error(format_args!("{error:#}"));
    ExitCode::from(if error.is::<CheckFailed>() { 1 } else { 2 })
}

fn definition() -> clap::Command {
    Cli::command().mut_subcommands(|command| command.mut_args(quantity::allow_negative))
}

fn parse_arguments() -> Cli {
    let mut definition = definition();
    let words: Vec<_> = std::env::args_os().collect();
    let matches = definition
        .try_get_matches_from_mut(&words)
        .unwrap_or_else(|error| usage_mistakes::with_tip(error, &words).exit());
    if let Some(message) = usage_mistakes::misplaced_option(&definition, &matches) {
        definition
            .error(ErrorKind::ArgumentConflict, message)
            .exit();
    }
    Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit())
}
