//! `ocpj-gen verify`

use std::fmt::Display;
use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, ensure};
use serde::Serialize;

use super::{CheckFailed, DEFAULT_FOLDER, MachineFile, library_title, output, planning};
use crate::config::{Machine, Method};
use crate::generate;
use crate::st::Source;
use crate::verify::{self, Verdict};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ocpj-gen verify                    Test the library in plc_project
  ocpj-gen verify --out plc --json   Test another folder, for a script")]
pub struct Arguments {
    /// The folder that the library was generated into
    #[arg(long, value_name = "DIR", default_value = DEFAULT_FOLDER)]
    out: PathBuf,

    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Findings {
    passed: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    failure: Option<String>,
    /// Whether every library names the machine file's parameters.
    same_parameters: bool,
    /// Those that passed.
    libraries: Vec<Passed>,
}

#[derive(Serialize)]
struct Passed {
    target: String,
    #[serde(flatten)]
    verdict: Verdict,
}

pub fn run(arguments: &Arguments, machine_file: &MachineFile) -> anyhow::Result<()> {
    let machine = machine_file.load_machine()?.machine;
    let origins = generate::origins(&arguments.out, &machine)?;
    for origin in origins.iter().filter(|origin| origin.differs()) {
        output::warning(format_args!(
            "{} was generated from other parameters than the machine file has, so it may fail\n  \
             library:      {}\n  machine file: {}\n  \
             help: generate it again, or name its machine file with --config",
            arguments.subject(&machine, origin.target),
            listed(&origin.only_in_library),
            listed(&origin.only_in_machine_file)
        ));
    }

    let edited = origins.iter().find(|origin| !origin.edited.is_empty());
    if let Some(origin) = edited {
        let (subject, files) = (
            arguments.subject(&machine, origin.target),
            origin.edited.join(", "),
        );
        output::warning(format_args!(
            "{subject} was edited by hand, in {files}. No test can notice every wrong edit."
        ));
    }

    let mut libraries = Vec::new();
    let failure = match arguments.judge(&machine, &mut libraries) {
        // Where no library lies, there is nothing that could have failed.
        Err(error) if origins.is_empty() => return Err(error),
        result => result.err().map(|error| format!("{error:#}")),
    };
    for Passed { target, .. } in libraries.iter().filter(|it| !it.verdict.keeps_the_rules) {
        output::warning(format_args!(
            "{} is from version 0.2, in which a change in mid-move can overshoot or run \
             backwards. That was not tested.\n  help: generate it again with --target {target}",
            arguments.subject(&machine, target)
        ));
    }
    let findings = Findings {
        passed: failure.is_none(),
        failure,
        same_parameters: !origins.iter().any(|origin| origin.differs()),
        libraries,
    };
    if arguments.json {
        output::json(&findings)?;
    } else {
        for Passed { target, verdict } in &findings.libraries {
            let subject = arguments.subject(&machine, target);
            output::results(|out| {
                Ok(print(
                    out,
                    &subject,
                    machine.planned_axes()[0].method,
                    verdict,
                )?)
            })?;
        }
    }
    findings.failure.map_or(Ok(()), |failure| {
        let help = match edited {
            Some(origin) => format!(
                "generate it again with --target {} and --force to discard the edits, or with \
                 --check in place of --force to see them",
                origin.target
            ),
            None => "if an earlier version of ocpj-gen wrote this library, or its files come from \
                     several runs, generate it again with --target"
                .to_owned(),
        };
        Err(CheckFailed(format!("{failure}\n  help: {help}")).into())
    })
}

impl Arguments {
    fn subject(&self, machine: &Machine, target: impl Display) -> String {
        library_title(machine.name(), target, &self.out)
    }

    /// Stops at the first library that fails.
    fn judge(&self, machine: &Machine, passed: &mut Vec<Passed>) -> anyhow::Result<()> {
        for (target, sources) in generate::read_sources(&self.out, machine.name())? {
            let subject = self.subject(machine, target);
            let needs_adapter =
                machine.plc().adapter.is_some() && target.check_adapter(machine).is_ok();
            ensure!(
                !needs_adapter || sources.iter().any(Source::is_stand_in),
                "{subject} lacks the adapter that the machine file names"
            );
            let verdict = verify::thoroughly(machine, &sources)
                .with_context(|| format!("{subject} fails"))?;
            let target = target.to_string();
            passed.push(Passed { target, verdict });
        }
        Ok(())
    }
}

fn listed(parameters: &[String]) -> String {
    if parameters.is_empty() {
        "(not named)".to_owned()
    } else {
        parameters.join("; ")
    }
}

fn print(out: &mut dyn Write, subject: &str, method: Method, verdict: &Verdict) -> io::Result<()> {
    let Verdict {
        segments, moves, ..
    } = verdict;
    let share = |share: f64| format!("{:.4} %", 100.0 * share);
    let mut facts = vec![
        ("  Segments", segments.count.to_string()),
        ("    relative ringing", format!("{:.1e}", segments.ringing)),
        ("    error of duration", share(segments.duration_error)),
        (
            "  Moves",
            format!("{}, {} run to their end", moves.planned, moves.sampled),
        ),
        ("    relative ringing", format!("{:.1e}", moves.ringing)),
        ("    share of a limit", share(moves.limit_share)),
    ];
    if method.planner().facts().uses_segments {
        facts.push(("    time over the reference", share(moves.excess_duration)));
    }
    let times = |share: f64| format!("{share:.2} times the bound");
    if let Some(ringing) = verdict.ringing {
        let from_rest = moves.bound_share.max(ringing.from_rest);
        let (over, halts) = (ringing.halts_over_the_bound, ringing.halts);
        facts.extend([
            (
                "  At wrong frequencies",
                format!("{} more moves", ringing.count),
            ),
            ("    ringing from rest", times(from_rest)),
            ("    after one change", times(ringing.after_a_change)),
            ("    halts that gave it up", format!("{over} of {halts}")),
        ]);
    }
    let changes = &verdict.changes;
    if verdict.line.is_none() {
        facts.push(("  Changes in mid-move", changes.count.to_string()));
    }
    if changes.timed > 0 {
        let (mean, worst) = (changes.mean_lateness, changes.worst_lateness);
        facts.push((
            "    time over a drive's",
            format!(
                "{mean:+.2} delays of its {} shaper on average, {worst:+.2} at worst",
                verdict.shaper
            ),
        ));
    }
    if let Some(line) = verdict.line {
        facts.extend([
            ("  Lines", line.moves.to_string()),
            (
                "    off the line",
                format!("{:.1e} of a stroke", line.off_line),
            ),
            ("    share of a limit", share(line.limit_share)),
        ]);
    }
    let self_test = format!("passed in {} cycles", verdict.self_test_cycles);
    facts.push(("  Self-test", self_test));
    if let Some(cases) = verdict.adapter_cases {
        facts.push((
            "  Adapter",
            format!("passed {cases} cases against stand-ins"),
        ));
    }
    writeln!(out, "{subject} passes. These are the worst values seen:")?;
    planning::print_facts(out, &facts)
}
