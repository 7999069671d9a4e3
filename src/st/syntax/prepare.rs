//! Checks characters, comments and words, and rewrites the vendors' few departures from the standard
//! grammar. No rewrite adds or removes a line.

use std::collections::HashSet;

use super::{has_extension, names};
use crate::st::error::{Location, Result};

/// Stands for the result type that the body of a B&R function leaves out. No source can declare it.
pub const UNSTATED_TYPE: &str = "Unstated__";

/// `text` in the standard's grammar, with its comments blanked.
pub fn prepare(text: &str, start: &Location) -> Result<String> {
    let refuse = |(offset, cause): (usize, String)| {
        start
            .down(text[..offset].matches('\n').count())
            .error(cause)
    };
    check_characters(text).map_err(refuse)?;
    let code = blank_comments(text).map_err(refuse)?;
    rewrite(&code, start).map_err(refuse)
}

/// A failure names its offset in the text.
type Scanned<T> = std::result::Result<T, (usize, String)>;

fn check_characters(text: &str) -> Scanned<()> {
    let is_plain = |character: char| matches!(character, ' '..='~' | '\t' | '\r' | '\n');
    match text
        .char_indices()
        .find(|&(_, character)| !is_plain(character))
    {
        Some((offset, character)) => Err((
            offset,
            format!(
                "the character U+{:04X} is not printable ASCII; remove it",
                u32::from(character)
            ),
        )),
        None => Ok(()),
    }
}

fn blank_comments(text: &str) -> Scanned<String> {
    let mut code = String::with_capacity(text.len());
    while let Some(character) = text[code.len()..].chars().next() {
        let offset = code.len();
        let rest = &text[offset..];
        let length = match rest.as_bytes() {
            [b'(', b'*', ..] => {
                let inside = rest[2..].find("*)").ok_or((
                    offset,
                    "this comment is never closed; end it with `*)`".into(),
                ))?;
                if let Some(nested) = rest[2..inside + 3].find("(*") {
                    return Err((
                        offset + 2 + nested,
                        "`(*` inside a comment is not portable; remove it".into(),
                    ));
                }
                inside + 4
            }
            [b'/', b'/', ..] => {
                let line = &rest[..rest.find(['\r', '\n']).unwrap_or(rest.len())];
                if let Some(mark) = ["(*", "*)"].iter().find(|mark| line.contains(**mark)) {
                    let cause = format!("`{mark}` inside a comment is not portable; remove it");
                    return Err((offset, cause));
                }
                line.len()
            }
            [b'*', b')', ..] => return Err((offset, "`*)` closes no comment".into())),
            [b'{', ..] => return Err((offset, "pragmas are not portable; remove `{...}`".into())),
            [b'\'' | b'"', ..] => return Err((offset, "strings are not supported".into())),
            _ => {
                code.push(character);
                continue;
            }
        };
        code.extend(
            rest[..length]
                .chars()
                .map(|blanked| if blanked == '\n' { '\n' } else { ' ' }),
        );
    }
    Ok(code)
}

fn rewrite(code: &str, start: &Location) -> Scanned<String> {
    let is_word = |character: char| character.is_ascii_alphanumeric() || character == '_';
    let is_variable_file = has_extension(start, "var");
    let is_type_file = has_extension(start, "typ");
    let mut accepted = HashSet::new();
    let mut rewritten = String::with_capacity(code.len());
    let mut previous = "";
    let mut rest = code;
    while let Some(gap) = rest.find(is_word) {
        rewritten.push_str(&rest[..gap]);
        rest = &rest[gap..];
        let offset = code.len() - rest.len();
        let word;
        (word, rest) = rest.split_at(rest.find(|next| !is_word(next)).unwrap_or(rest.len()));
        rewritten.push_str(word);
        if word.starts_with(|first: char| first.is_ascii_digit()) {
            continue;
        }
        if accepted.insert(word)
            && let Some(cause) = names::objection(word)
        {
            return Err((offset, cause));
        }
        let is_before = |mark| rest.trim_start().starts_with(mark);
        match word {
            "VAR" if is_variable_file => rewritten.push_str("_GLOBAL"),
            "VAR_GLOBAL" if is_variable_file => {
                return Err((offset, "a .var file takes no VAR_GLOBAL; write VAR".into()));
            }
            "END_STRUCT" if !is_type_file && !is_before(';') => rewritten.push(';'),
            _ if previous == "FUNCTION" && !is_before(':') => {
                rewritten.extend([" : ", UNSTATED_TYPE, " "]);
            }
            _ => {}
        }
        previous = word;
    }
    rewritten.push_str(rest);
    Ok(rewritten)
}
