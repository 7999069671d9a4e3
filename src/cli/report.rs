//! `ocpj-gen report`

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow, ensure};

use super::machine::{BUILT_IN, Found};
use super::quantity::AlongAxis;
use super::{MachineFile, output, points, progress};
use crate::config::{Axis, Dimension, Machine};
use crate::{cycle, report};

/// In metres or radians.
const LEAST_TOLERANCE: f64 = 1e-12;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ocpj-gen report                               Write ocpj-report.html
  ocpj-gen report --distance 5mm --out x.html   Plot another move, into another file
  ocpj-gen report --tolerance 2um               Count the wait until the ringing is below 2 um
  ocpj-gen report --points cycle.csv            Show the cycle of a route")]
pub struct Arguments {
    /// The page to write
    #[arg(long, value_name = "FILE", default_value = "ocpj-report.html")]
    out: PathBuf,

    /// The move to plot [default: a tenth of the stroke]
    #[arg(long, value_name = "D")]
    distance: Option<AlongAxis>,

    /// The ringing below which the frame counts as settled [default: the machine file's
    /// `residual`, or else the most that a drive's shaper leaves with a wrong frequency]
    #[arg(long, value_name = "X")]
    tolerance: Option<AlongAxis>,

    /// For a route, the cycle to show, as `ocpj-gen route` takes it [default: a lift, a traverse and a lowering]
    #[arg(long, value_name = "POINTS.csv")]
    points: Option<PathBuf>,
}

pub fn run(arguments: &Arguments, machine_file: &MachineFile) -> anyhow::Result<()> {
    let Found { machine, path } = machine_file.load_machine()?;
    // A distance and a tolerance are those of one axis.
    if arguments.distance.is_some() || arguments.tolerance.is_some() {
        machine_file.one_axis(machine.clone())?;
    }
    if arguments.points.is_some() {
        machine_file.route(machine.clone())?;
    }
    let name = arguments.out.display();
    let cannot_write = || format!("cannot write {name}");
    check_destination(&arguments.out, machine_file.path()).with_context(cannot_write)?;

    // A page is passed on to others, who have no use for this computer's folders.
    let origin = match path.as_deref().and_then(Path::file_name) {
        Some(file) => file.to_string_lossy(),
        None => BUILT_IN.into(),
    };
    let page = match &machine {
        Machine::Axis(axis) => page_of_axis(arguments, axis, &origin)?,
        Machine::Line(line) => report::line_page(line, &origin, progress::show)?,
        Machine::Route(route) => {
            let stations = match &arguments.points {
                Some(path) => points::read(path, route)?,
                None => cycle::example(route),
            };
            let points = arguments.points.as_deref().and_then(Path::file_name);
            let points = points.map(OsStr::to_string_lossy);
            report::route_page(route, &origin, stations, points.as_deref(), progress::show)?
        }
    };
    output::file(&arguments.out, page.as_bytes())?;
    output::line(format_args!("Wrote {name}. Open it in a browser."))
}

fn page_of_axis(arguments: &Arguments, axis: &Axis, origin: &str) -> anyhow::Result<String> {
    let length = |option, given: &Option<AlongAxis>| {
        let read = |given: &AlongAxis| given.read(option, Dimension::Length, axis);
        given.as_ref().map(read).transpose()
    };
    let distance = report::distance(axis, length("--distance", &arguments.distance)?)?;
    let tolerance = length("--tolerance", &arguments.tolerance)?;
    let shown = |value| axis.plc.unit.format(value, Dimension::Length);
    ensure!(
        tolerance.is_none_or(|given| (LEAST_TOLERANCE..=axis.stroke).contains(&given)),
        "--tolerance must lie between {} and the stroke of {}\n  help: give the amplitude with \
         which the frame may still ring, and its unit",
        shown(LEAST_TOLERANCE),
        shown(axis.stroke)
    );
    report::page(axis, origin, distance, tolerance, progress::show)
}

/// Whether a page may take the place of the file that `out` leads to through any links.
fn check_destination(out: &Path, machine_file: &Path) -> anyhow::Result<()> {
    const HELP: &str = "\n  help: name another file with --out, such as report.html";
    let path = fs::canonicalize(out).or_else(|_| std::path::absolute(out))?;
    let is_toml = path
        .extension()
        .is_some_and(|end| end.eq_ignore_ascii_case("toml"));
    let is_loaded = fs::canonicalize(machine_file).is_ok_and(|loaded| loaded == path);
    ensure!(
        !is_toml && !is_loaded,
        "that is the name of a machine file{HELP}"
    );
    let names_folder = out.to_string_lossy().ends_with(std::path::is_separator);
    ensure!(!names_folder && !path.is_dir(), "it is a folder{HELP}");
    if let Ok(existing) = fs::metadata(&path) {
        output::check_replaceable(&existing).map_err(|cause| anyhow!("{cause}{HELP}"))?;
        let is_page =
            |end: &OsStr| end.eq_ignore_ascii_case("html") || end.eq_ignore_ascii_case("htm");
        ensure!(
            existing.len() == 0 || path.extension().is_some_and(is_page),
            "it exists, and is not named like a web page{HELP}"
        );
    }
    let has_folder = path.parent().is_some_and(Path::is_dir);
    ensure!(
        has_folder,
        "its folder does not exist\n  help: create the folder, or name another file with --out"
    );
    Ok(())
}
