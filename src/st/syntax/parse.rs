//! Runs tree-sitter, and finds the first syntax error.

use std::sync::mpsc;

use tree_sitter::{Parser, Tree};

use crate::st::error::{Error, Location, Result};

/// How much of the text a syntax error quotes.
const QUOTED_CHARACTERS: usize = 40;

/// The tree of `text`, if it has no syntax error.
pub fn parse(text: &str, start: &Location) -> Result<Tree> {
    let mut parser = Parser::new();
    parser
        .set_language(&tree_sitter_iec61131_3_st::LANGUAGE.into())
        .map_err(|cause| start.error(cause))?;
    match parser.parse(text, None) {
        Some(tree) if !tree.root_node().has_error() => Ok(tree),
        tree => Err(tree
            .and_then(|tree| missing_token(&tree, start))
            .unwrap_or_else(|| unexpected_text(&mut parser, text, start))),
    }
}

/// The first error, if the parser could repair it by adding a token.
fn missing_token(tree: &Tree, start: &Location) -> Option<Error> {
    let mut node = tree.root_node();
    while !node.is_missing() && !node.is_error() {
        node = node
            .children(&mut node.walk())
            .find(|child| child.has_error())?;
    }
    let at = start.down(node.start_position().row);
    (node.is_missing() && !node.is_named())
        .then(|| at.error(format!("syntax error: `{}` is missing", node.kind())))
}

fn unexpected_text(parser: &mut Parser, text: &str, start: &Location) -> Error {
    let (row, column) = end_of_valid_text(parser, text).unwrap_or_default();
    let unexpected = text
        .lines()
        .enumerate()
        .skip(row)
        .find_map(|(index, line)| {
            let rest = line.get(if index == row { column } else { 0 }..)?.trim();
            (!rest.is_empty()).then_some((index, rest))
        });
    match unexpected {
        Some((row, rest)) => start
            .down(row)
            .error(format!("syntax error at `{rest:.QUOTED_CHARACTERS$}`")),
        None => start
            .down(row)
            .error("syntax error: the text ends too early"),
    }
}

/// The row and column up to which the parser met no error.
///
/// An error node may span a whole POU, so only the log of a second run can tell the place.
fn end_of_valid_text(parser: &mut Parser, text: &str) -> Option<(usize, usize)> {
    let (sender, receiver) = mpsc::channel();
    let mut furthest = None;
    parser.set_logger(Some(Box::new(move |_, entry| {
        if entry.starts_with("process version") {
            furthest = furthest.max(logged_position(entry));
        } else if entry.starts_with("resume version") {
            sender.send(furthest).ok();
        }
    })));
    parser.parse(text, None);
    receiver.try_recv().ok()?
}

fn logged_position(entry: &str) -> Option<(usize, usize)> {
    let (row, column) = entry.split_once("row:")?.1.split_once(", col:")?;
    row.parse().ok().zip(column.parse().ok())
}
