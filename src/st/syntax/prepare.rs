//! Checks characters, comments and words before the grammar sees them.

use std::collections::HashSet;

use super::names;
use crate::st::error::{Location, Result};
use crate::st::tokens::{Token, tokens};

/// `text` with its comments blanked, so that every other character keeps its place.
pub fn prepare(text: &str, start: &Location) -> Result<String> {
    let at = |offset| start.down(text[..offset].matches('\n').count());
    let is_plain = |character| matches!(character, ' '..='~' | '\t' | '\r' | '\n');
    if let Some((offset, odd)) = text.char_indices().find(|&(_, next)| !is_plain(next)) {
        let number = u32::from(odd);
        return at(offset).fail(format!(
            "the character U+{number:04X} is not printable ASCII; remove it"
        ));
    }
    let mut seen = HashSet::new();
    let mut code = String::with_capacity(text.len());
    for (token, piece) in tokens(text) {
        let objection = match (token, piece) {
            (Token::Word, word) if seen.insert(word) => names::objection(word),
            (Token::Comment, comment) => objection_to_comment(comment),
            (_, "*)") => Some("`*)` closes no comment".into()),
            (_, "{") => Some("pragmas are not portable; remove `{...}`".into()),
            (_, "'" | "\"") => Some("strings are not supported".into()),
            _ => None,
        };
        if let Some(cause) = objection {
            return at(code.len()).fail(cause);
        }
        let is_kept = |character| token != Token::Comment || character == '\n';
        code.extend(
            piece
                .chars()
                .map(|old| if is_kept(old) { old } else { ' ' }),
        );
    }
    Ok(code)
}

fn objection_to_comment(comment: &str) -> Option<String> {
    let inside = match comment.strip_prefix("(*") {
        Some(rest) if rest.ends_with("*)") => &rest[..rest.len() - 1],
        Some(_) => return Some("this comment is never closed; end it with `*)`".into()),
        None => comment,
    };
    let mark = ["(*", "*)"]
        .into_iter()
        .find(|mark| inside.contains(mark))?;
    Some(format!(
        "`{mark}` inside a comment is not portable; remove it"
    ))
}
