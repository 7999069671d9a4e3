//! `ocpj-gen init`

use std::fs;

use anyhow::{Context, bail};

use super::{MachineFile, output};
use crate::config;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ocpj-gen init                       Write ocpj.toml
  ocpj-gen init --config axes/x.toml  Write another file")]
pub struct Arguments {
    /// Overwrite the file if it exists
    #[arg(long)]
    force: bool,
}

pub fn run(arguments: &Arguments, machine_file: &MachineFile) -> anyhow::Result<()> {
    let path = machine_file.path();
    let name = path.display();
    if path.is_dir() {
        bail!("{name} is a folder\n  help: name a file in it with --config");
    }
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder)
            .with_context(|| format!("cannot create the folder {}", folder.display()))?;
    }
    if !arguments.force && path.symlink_metadata().is_ok() {
        bail!(
            "{name} already exists\n  help: name another file with --config, or overwrite it with --force"
        );
    }
    output::file(path, config::FIRST_FILE.as_bytes())?;
    output::note(format_args!(
        "wrote {name}. Replace the example's values with your machine's, then generate with `--target`."
    ));
    Ok(())
}
