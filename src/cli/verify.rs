//! `ocpj-gen verify`

use std::fmt::Display;
use std::path::PathBuf;

use anyhow::{Context, ensure};
use serde::Serialize;

use super::{CheckFailed, DEFAULT_FOLDER, MachineFile, library_title, output, planning};
use crate::config::{Machine, Method};
use crate::generate;
use crate::verify::route::RouteFigures;
use crate::verify::{self, Effort, Finding, Verdict};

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
    name: String,
    #[serde(flatten)]
    finding: Finding,
    #[serde(skip)]
    method: Method,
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
    let is_old =
        |it: &&Passed| matches!(&it.finding, Finding::Moves(verdict) if !verdict.keeps_the_rules);
    for Passed { target, .. } in libraries.iter().filter(is_old) {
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
        for library in &findings.libraries {
            let subject = library_title(&library.name, &library.target, &arguments.out);
            output::results(|out| {
                writeln!(out, "{subject} passes. These are the worst values seen:")?;
                Ok(planning::print_facts(out, &library.facts())?)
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
        for (target, files) in generate::read_files(&self.out, machine)? {
            for part in generate::parts(machine) {
                let subject = self.subject(&part, target);
                let finding = verify::library(&part, target, &files, Effort::THOROUGH)
                    .with_context(|| format!("{subject} fails"))?;
                let needs_adapter =
                    part.plc().adapter.is_some() && target.check_adapter(&part).is_ok();
                ensure!(
                    !needs_adapter || finding.adapter_cases().is_some(),
                    "{subject} lacks the adapter that the machine file names"
                );
                passed.push(Passed {
                    target: target.to_string(),
                    name: part.name().to_owned(),
                    method: part.planned_axes()[0].method,
                    finding,
                });
            }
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

type Facts = Vec<(&'static str, String)>;

impl Passed {
    fn facts(&self) -> Facts {
        let (mut facts, self_test_cycles) = match &self.finding {
            Finding::Moves(verdict) => (
                facts_of_moves(self.method, verdict),
                verdict.self_test_cycles,
            ),
            Finding::Route(verdict) => (facts_of_route(verdict.route), verdict.self_test_cycles),
        };
        facts.push((
            "  Self-test",
            format!("passed in {self_test_cycles} cycles"),
        ));
        if let Some(cases) = self.finding.adapter_cases() {
            facts.push((
                "  Adapter",
                format!("passed {cases} cases against stand-ins"),
            ));
        }
        facts
    }
}

fn share(share: f64) -> String {
    format!("{:.4} %", 100.0 * share)
}

fn facts_of_route(route: RouteFigures) -> Facts {
    vec![
        ("  Lists", route.lists.to_string()),
        (
            "    cycles with two legs",
            format!("{}, all within the zones", route.overlapping_cycles),
        ),
        ("    share of a limit", share(route.limit_share)),
    ]
}

fn facts_of_moves(method: Method, verdict: &Verdict) -> Facts {
    let Verdict {
        segments, moves, ..
    } = verdict;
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
    facts
}
