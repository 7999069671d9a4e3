//! Identifiers: finding them, and giving them the axis's name.

use std::collections::HashMap;

use anyhow::{Result, bail};

/// What the blocks' own text calls the library.
const WRITTEN_NAME: &str = "OcpJ";

pub fn constant_prefix(name: &str) -> String {
    format!("{}_", name.to_ascii_uppercase())
}

/// The words of `text` outside its comments.
pub fn in_code(text: &str) -> impl Iterator<Item = &str> {
    text.split("*)")
        .map(|part| part.split_once("(*").map_or(part, |(code, _)| code))
        .flat_map(|code| code.split(is_separator))
        .filter(|word| word.starts_with(|first: char| first.is_ascii_alphabetic()))
}

/// Gives each prefixed identifier of `source` the prefix `name`, in comments too.
pub fn rename(source: &str, name: &str) -> Result<String> {
    let (written_prefix, prefix) = (constant_prefix(WRITTEN_NAME), constant_prefix(name));
    let renamed = |word: &str| {
        if let Some(rest) = word.strip_prefix(WRITTEN_NAME) {
            format!("{name}{rest}")
        } else if let Some(rest) = word.strip_prefix(&written_prefix) {
            format!("{prefix}{rest}")
        } else {
            word.to_owned()
        }
    };

    // Structured Text ignores case, so names must differ in more than that.
    let mut origins = HashMap::new();
    for word in in_code(source) {
        let new = renamed(word);
        let other = *origins.entry(new.to_ascii_uppercase()).or_insert(word);
        if !other.eq_ignore_ascii_case(word) {
            bail!(
                "with `name = \"{name}\"` two different things in the library would be called \
                 `{new}`\n  help: choose another name"
            );
        }
    }
    Ok(source.split_inclusive(is_separator).map(renamed).collect())
}

fn is_separator(character: char) -> bool {
    !character.is_ascii_alphanumeric() && character != '_'
}
