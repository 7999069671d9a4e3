//! Turns text into declarations, and refuses the forms that not every target takes.

mod declarations;
mod expressions;
mod join;
mod names;
mod node;
mod parse;
mod prepare;
mod statements;
mod tree;
mod walk;

pub use tree::*;
pub use walk::expressions_in;

use super::Source;
use super::error::{Location, Result};

/// Parses all sources and joins the POUs that are spread over several of them.
pub fn read(sources: &[Source]) -> Result<Vec<Declaration>> {
    let mut items = Vec::new();
    for source in sources {
        let start = Location {
            file: source.file.as_str().into(),
            line: source.first_line,
        };
        let text = prepare::prepare(&source.text, &start)?;
        let tree = parse::parse(&text, &start)?;
        declarations::read(node::Node::root(&tree, &text, &start), &mut items)?;
    }
    join::join(items)
}

fn has_extension(location: &Location, extension: &str) -> bool {
    location
        .file
        .rsplit_once('.')
        .is_some_and(|(_, found)| found.eq_ignore_ascii_case(extension))
}
