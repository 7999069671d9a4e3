//! Gives the blocks' identifiers the library's name.

use std::collections::HashMap;

use anyhow::{Result, ensure};

use super::Library;
use crate::st::outline::Outline;
use crate::st::syntax::words;

/// What the blocks' own text calls the library.
const WRITTEN_NAME: &str = "OcpJ";
const WRITTEN_PREFIX: &str = "OCPJ";

pub fn constant_prefix(name: &str) -> String {
    format!("{}_", name.to_ascii_uppercase())
}

/// Gives each prefixed identifier its prefix among `names`, in comments too.
pub fn rename(code: &mut Outline, names: &[&str]) {
    let is_separator = |next: char| !next.is_ascii_alphanumeric() && next != '_';
    let rename = |text: &mut String| {
        let words = text.split_inclusive(is_separator);
        *text = words.map(|word| renamed(word, names)).collect();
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
pub fn refuse_clashes(text: &str, names: &[&str]) -> Result<()> {
    let name = names[0];
    let mut origins = HashMap::new();
    for word in words(text) {
        let new = renamed(word, names);
        let other = *origins.entry(new.to_ascii_uppercase()).or_insert(word);
        ensure!(
            other.eq_ignore_ascii_case(word),
            "with `name = \"{name}\"` two different things in the library would be called \
             `{new}`\n  help: choose another name"
        );
    }
    Ok(())
}

/// Libraries that stand in one project share one set of names.
pub fn refuse_clashes_between(libraries: &[&Library]) -> Result<()> {
    let mut owners = HashMap::new();
    for (index, library) in libraries.iter().enumerate() {
        let code = &library.code;
        let declared = (code.constants.iter().map(|it| &it.name))
            .chain(code.structs.iter().map(|it| &it.name))
            .chain(code.pous.iter().map(|it| &it.name));
        for name in declared.chain([&library.name]) {
            let owner = *owners.entry(name.to_ascii_uppercase()).or_insert(index);
            ensure!(
                owner == index,
                "the libraries of {} and {} would both hold something called `{name}`\n  \
                 help: give one of the two another `name`",
                libraries[owner].prefix,
                library.prefix
            );
        }
    }
    Ok(())
}

/// A digit after the written prefix stands for that one of `names`, and none for the first.
fn renamed(word: &str, names: &[&str]) -> String {
    let with_name = |prefix| {
        let rest = word.strip_prefix(prefix)?;
        match rest.chars().next().and_then(|first| first.to_digit(10)) {
            Some(digit) => Some((*names.get(digit as usize)?, &rest[1..])),
            None => Some((names[0], rest)),
        }
    };
    match (with_name(WRITTEN_NAME), with_name(WRITTEN_PREFIX)) {
        (Some((name, rest)), _) => format!("{name}{rest}"),
        (_, Some((name, rest))) if rest.starts_with('_') => name.to_ascii_uppercase() + rest,
        _ => word.to_owned(),
    }
}
