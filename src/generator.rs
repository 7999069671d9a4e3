//! The whole job, from a machine file to files on disk, for the command and for build scripts.

use std::fmt;
use std::path::{Path, PathBuf};

use crate::config::{self, Axis, DEFAULT_ITERATIONS, Machine, Solver};
use crate::footprint::Footprint;
use crate::generate::{self, Progress, Target, Update};
use crate::st::{Arithmetic, Program};
use crate::verify::{self, Effort, Finding};
use crate::{excess_ringing, savings};

/// Generates the library for one axis, or for a group of axes.
#[derive(Clone, Debug)]
pub struct Generator {
    machine: Machine,
    /// No machine file was found, so the axis is the built-in example.
    is_example: bool,
    force: bool,
    /// About the machine file.
    warnings: Vec<String>,
    progress: Progress,
}

/// What a successful [`Generator::write`] or [`Generator::check`] has to tell.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The files that were written or removed. Empty if the library was up to date.
    pub changed: Vec<PathBuf>,
    /// What the user should read, such as a task whose cycle time no longer fits.
    pub notices: Vec<String>,
    /// For each library; empty after a check.
    pub(crate) findings: Vec<(Machine, Finding)>,
    /// `None` after a check.
    pub(crate) footprint: Option<Footprint>,
    /// Each `key = value` that the old library had and the new one has not.
    pub(crate) replaced: Vec<String>,
}

/// Why the folder was left as it is. Each text is a message for the user.
#[derive(thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The machine file or the folder cannot be used, or writing would lose an edit.
    #[error("{0}")]
    Input(String),
    /// The generated Structured Text failed its verification.
    #[error("{0}")]
    Verification(String),
    /// The library on disk is not what the machine file gives. The text is a short diff.
    #[error("the library is out of date\n{0}")]
    Drift(String),
}

impl Generator {
    /// Reads and checks a machine file.
    pub fn load(machine_file: impl AsRef<Path>) -> Result<Self, Error> {
        let (machine, warnings) = config::load(machine_file).map_err(Error::input)?;
        Ok(Self {
            warnings,
            ..Self::new(machine, false)
        })
    }

    pub(crate) fn new(machine: Machine, is_example: bool) -> Self {
        Self {
            machine,
            is_example,
            force: false,
            warnings: Vec::new(),
            progress: generate::SILENT,
        }
    }

    pub(crate) fn progress(self, progress: Progress) -> Self {
        Self { progress, ..self }
    }

    /// Whether [`write`](Self::write) may discard hand edits to the library's files.
    #[must_use]
    pub fn force(self, force: bool) -> Self {
        Self { force, ..self }
    }

    /// Generates the library, verifies it, and writes it to `folder`, all of it or nothing.
    ///
    /// A new folder also gets the target's project files. After that, only those of the library's
    /// files that differ are written.
    pub fn write(&self, target: Target, folder: impl AsRef<Path>) -> Result<Outcome, Error> {
        target.check_adapter(&self.machine).map_err(Error::input)?;
        let library = generate::library(&self.machine, self.progress).map_err(Error::input)?;
        let files = target
            .files(&library, &self.machine)
            .map_err(Error::input)?;
        let judge = || {
            let judge = |part: Machine| {
                let finding = verify::library(&part, target, &files, Effort::BEFORE_WRITING);
                let finding = finding.map_err(|error| match part == self.machine {
                    true => error,
                    false => error.context(part.name().to_owned()),
                });
                Ok((part, finding?))
            };
            let findings = generate::parts(&self.machine)
                .into_iter()
                .map(judge)
                .collect::<anyhow::Result<Vec<_>>>()?;
            let sources = target.sources_for(self.machine.name(), &files)?;
            let program = Program::compile(&sources, Arithmetic::Single)?.into();
            anyhow::Ok((findings, Footprint::measure(&self.machine, &program)?))
        };
        let (findings, footprint) = judge().map_err(|failure| self.verification_error(&failure))?;
        let write = || {
            let update = Update::new(folder.as_ref(), target, &self.machine, &files)?;
            if !self.force {
                if self.is_example {
                    update.refuse_example(&library)?;
                }
                update.refuse_to_lose_edits()?;
            }
            let replaced = self.replaced_parameters(folder.as_ref(), target);
            update.apply()?;
            let mut outcome = self.outcome(&update);
            for (part, finding) in &findings {
                outcome.notices.extend(self.notices_of(part, finding));
            }
            outcome.notices.extend(footprint.warning(&self.machine));
            anyhow::Ok(Outcome {
                footprint: Some(footprint),
                replaced,
                findings,
                ..outcome
            })
        };
        write().map_err(Error::input)
    }

    /// Writes nothing, and fails with [`Error::Drift`] unless the library in `folder` is up to date.
    pub fn check(&self, target: Target, folder: impl AsRef<Path>) -> Result<Outcome, Error> {
        target.check_adapter(&self.machine).map_err(Error::input)?;
        let update = generate::library(&self.machine, self.progress)
            .and_then(|library| target.files(&library, &self.machine))
            .and_then(|files| Update::new(folder.as_ref(), target, &self.machine, &files))
            .map_err(Error::input)?;
        match update.drift() {
            Some(diff) => Err(Error::Drift(diff)),
            None => Ok(self.outcome(&update)),
        }
    }

    /// The parameters of the library in `folder` that are not this axis's.
    fn replaced_parameters(&self, folder: &Path, target: Target) -> Vec<String> {
        let origins = generate::origins(folder, &self.machine).unwrap_or_default();
        let own = origins.into_iter().filter(|origin| origin.target == target);
        // Whoever changes these fits the same axis to a PLC.
        let tunings = ["time_budget", "operation_time", "replanning"];
        // A route's header repeats those of its axes.
        let is_route = matches!(self.machine, Machine::Route(_));
        let is_of_machine = |line: &String| {
            !(tunings.iter().any(|key| line.contains(key)) || is_route && line.starts_with("axis "))
        };
        let replaced = own.flat_map(|origin| origin.only_in_library);
        replaced.filter(is_of_machine).collect()
    }

    fn verification_error(&self, failure: &anyhow::Error) -> Error {
        // Only a warning while the library passes, since such files have always given one.
        let axes = self.machine.planned_axes();
        if let Some(problem) = axes.iter().copied().find_map(config::short_period) {
            return Error::input(format_args!("nothing was written, because {problem}"));
        }
        let (cause, help) = match axes.iter().find_map(|axis| self.too_few_iterations(axis)) {
            Some(iterations) => (
                format!("{iterations} `iterations` are too few for this machine, so the library"),
                format!(
                    "raise `iterations` ({DEFAULT_ITERATIONS} pass here), or use solver = \"table\""
                ),
            ),
            None => (
                "the library".to_owned(),
                "this is a fault of ocpj-gen; please report it with the machine file".to_owned(),
            ),
        };
        Error::Verification(format!(
            "nothing was written, because {cause} failed its verification:\n  {failure:#}\n  \
             help: {help}"
        ))
    }

    /// The `iterations` of `axis`, if they are fewer than the default, and its library passes with that.
    fn too_few_iterations(&self, axis: &Axis) -> Option<u32> {
        let Solver::Bisection {
            iterations: iterations @ ..DEFAULT_ITERATIONS,
        } = axis.plc.solver
        else {
            return None;
        };
        let passes = |iterations| {
            let mut axis = axis.clone().without_budget();
            axis.plc.solver = Solver::Bisection { iterations };
            verify::sources_with_progress(&axis, self.progress)
                .and_then(|sources| verify::before_writing(&axis, &sources))
                .is_ok()
        };
        passes(DEFAULT_ITERATIONS).then_some(iterations)
    }

    fn notices_of(&self, part: &Machine, finding: &Finding) -> Vec<String> {
        let Finding::Moves(verdict) = finding else {
            return Vec::new();
        };
        let axis = part.planned_axes()[0];
        let can_jog = matches!(self.machine, Machine::Axis(_));
        let notices = savings::notices(axis, &verdict.move_times).into_iter();
        let name = |notice| match *part == self.machine {
            true => notice,
            false => format!("{}: {notice}", part.name()),
        };
        notices
            .chain(excess_ringing::notice(axis, can_jog))
            .map(name)
            .collect()
    }

    fn outcome(&self, update: &Update) -> Outcome {
        Outcome {
            changed: update.changed_paths(),
            notices: [self.warnings.clone(), update.notices()].concat(),
            findings: Vec::new(),
            footprint: None,
            replaced: Vec::new(),
        }
    }
}

impl Error {
    fn input(error: impl fmt::Display) -> Self {
        Self::Input(format!("{error:#}"))
    }
}

/// The message as it is, because this is what a build script prints when `main` returns it.
impl fmt::Debug for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
