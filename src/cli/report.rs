//! `ocpj-gen report`

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow, ensure};

use super::machine::BUILT_IN;
use super::quantity::AlongAxis;
use super::{MachineFile, output, progress};
use crate::config::Dimension;
use crate::report;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ocpj-gen report                               Write ocpj-report.html
  ocpj-gen report --distance 5mm --out x.html   Plot another move, into another file")]
pub struct Arguments {
    /// The page to write
    #[arg(long, value_name = "FILE", default_value = "ocpj-report.html")]
    out: PathBuf,

    /// The move to plot [default: a tenth of the stroke]
    #[arg(long, value_name = "D")]
    distance: Option<AlongAxis>,
}

pub fn run(arguments: &Arguments, machine_file: &MachineFile) -> anyhow::Result<()> {
    let machine = machine_file.load()?;
    let read = |given: &AlongAxis| given.read("--distance", Dimension::Length, &machine.axis);
    let wanted = arguments.distance.as_ref().map(read).transpose()?;
    let distance = report::distance(&machine.axis, wanted)?;
    let name = arguments.out.display();
    let cannot_write = || format!("cannot write {name}");
    let path = destination(&arguments.out, machine_file.path()).with_context(cannot_write)?;

    // A page is passed on to others, who have no use for this computer's folders.
    let origin = match machine.path.as_deref().and_then(Path::file_name) {
        Some(file) => file.to_string_lossy(),
        None => BUILT_IN.into(),
    };
    let page = report::page(&machine.axis, &origin, distance, progress::show)?;
    output::file(&path, page.as_bytes())?;
    output::line(format_args!("Wrote {name}. Open it in a browser."))
}

/// The file that `out` leads to through any links, if a page may take its place.
fn destination(out: &Path, machine_file: &Path) -> anyhow::Result<PathBuf> {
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
    Ok(path)
}
