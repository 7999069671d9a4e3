//! Gives the blocks' identifiers the library's name.

use std::collections::HashMap;

use anyhow::{Result, ensure};

use crate::st::outline::Outline;
use crate::st::syntax::words;

/// What the blocks' own text calls the library.
const WRITTEN_NAME: &str = "OcpJ";
const WRITTEN_PREFIX: &str = "OCPJ_";

pub fn constant_prefix(name: &str) -> String {
    format!("{}_", name.to_ascii_uppercase())
}

/// Gives each prefixed identifier the prefix `name`, in comments too.
pub fn rename(code: &mut Outline, name: &str) {
    let is_separator = |next: char| !next.is_ascii_alphanumeric() && next != '_';
    let rename = |text: &mut String| {
        let words = text.split_inclusive(is_separator);
        *text = words.map(|word| renamed(word, name)).collect();
    };
    for variable in code.variables_mut() {
        variable.numbers_mut().for_each(rename);
        [
            &mut variable.name,
            &mut variable.base_type,
            &mut variable.comment.0,
        ]
        .into_iter()
        .for_each(rename);
    }
    for item in &mut code.structs {
        [&mut item.name, &mut item.comment.0]
            .into_iter()
            .for_each(rename);
    }
    for pou in &mut code.pous {
        [&mut pou.name, &mut pou.comment.0, &mut pou.body]
            .into_iter()
            .for_each(rename);
    }
}

/// Structured Text ignores case, so names must differ in more than that.
pub fn refuse_clashes(text: &str, name: &str) -> Result<()> {
    let mut origins = HashMap::new();
    for word in words(text) {
        let new = renamed(word, name);
        let other = *origins.entry(new.to_ascii_uppercase()).or_insert(word);
        ensure!(
            other.eq_ignore_ascii_case(word),
            "with `name = \"{name}\"` two different things in the library would be called \
             `{new}`\n  help: choose another name"
        );
    }
    Ok(())
}

fn renamed(word: &str, name: &str) -> String {
    match (
        word.strip_prefix(WRITTEN_NAME),
        word.strip_prefix(WRITTEN_PREFIX),
    ) {
        (Some(rest), _) => format!("{name}{rest}"),
        (_, Some(rest)) => constant_prefix(name) + rest,
        _ => word.to_owned(),
    }
}
