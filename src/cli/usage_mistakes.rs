//! Mistakes on the command line that clap would let pass, or explain badly.

use std::ffi::OsString;

use clap::ArgMatches;
use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::parser::ValueSource;

use crate::config::is_quantity;

/// Replaces clap's guesses at an unknown word where the cause is plain.
pub fn with_tip(mut error: clap::Error, words: &[OsString]) -> clap::Error {
    let tip = match error.kind() {
        ErrorKind::InvalidSubcommand => verb_for_generating(&error),
        ErrorKind::UnknownArgument => split_quantity(words),
        _ => None,
    };
    if let Some(tip) = tip {
        error.remove(ContextKind::SuggestedSubcommand);
        let tips = ContextValue::StyledStrs(vec![tip.into()]);
        error.insert(ContextKind::Suggested, tips);
    }
    error
}

fn verb_for_generating(error: &clap::Error) -> Option<String> {
    let example = match error
        .get(ContextKind::InvalidSubcommand)?
        .to_string()
        .as_str()
    {
        "generate" | "gen" | "build" => "ocpj-gen --target br-x20",
        "check" => "ocpj-gen --target br-x20 --check",
        _ => return None,
    };
    Some(format!("this takes no command: run '{example}'"))
}

/// `--distance 5 mm`, which the shell gives as two words.
fn split_quantity(words: &[OsString]) -> Option<String> {
    words.windows(2).find_map(|pair| {
        let number = pair[0].to_str()?.rsplit('=').next()?;
        let unit = pair[1].to_str()?;
        let is_split =
            unit.starts_with(char::is_alphabetic) && is_quantity(&format!("{number} {unit}"));
        is_split.then(|| {
            format!("a quantity is one argument: write {number}{unit} or \"{number} {unit}\"")
        })
    })
}

/// An option for generating would be ignored before a subcommand. Clap's own rule against that
/// would forbid the global `--config` there too.
pub fn misplaced_option(definition: &clap::Command, matches: &ArgMatches) -> Option<String> {
    let subcommand = matches.subcommand_name()?;
    let is_given =
        |id: &clap::Id| matches.value_source(id.as_str()) == Some(ValueSource::CommandLine);
    let mut options = definition
        .get_arguments()
        .filter(|option| !option.is_global_set());
    let option = options.find(|option| {
        matches
            .ids()
            .any(|id| id == option.get_id() && is_given(id))
    })?;
    Some(format!(
        "'{option}' cannot stand before '{subcommand}'; a command's options follow its name"
    ))
}
