//! `ocpj-gen completions`

use clap_complete::Shell;

use super::output;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ocpj-gen completions powershell | Out-String | Invoke-Expression
  source <(ocpj-gen completions bash)

Put the line into the shell's profile to keep the completions.")]
pub struct Arguments {
    /// The shell that will read the script
    shell: Shell,
}

pub fn run(arguments: &Arguments) -> anyhow::Result<()> {
    let mut definition = super::definition();
    let name = definition.get_name().to_owned();
    // Into memory first, because `generate` panics when it cannot write.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut definition, name, &mut script);
    output::results(|out| Ok(out.write_all(&script)?))
}
