//! The one parser. It turns text into declarations to check and run, or into an [`Outline`] to edit
//! and write out, and refuses the forms that not every target takes.

mod declarations;
mod expressions;
mod join;
mod names;
mod node;
mod outline;
mod parse;
mod prepare;
mod statements;
mod tree;
mod walk;

pub use super::tokens::{replace_words, with_global_sections, words};
pub use names::{is_among, reserved_as};
pub use tree::*;
pub use walk::expressions_in;

use self::node::Node;
use super::error::{Location, Result};
use super::outline::Outline;
use super::source::Source;

/// Parses all sources and joins the POUs that are spread over two of them.
pub fn read(sources: &[Source]) -> Result<Vec<Declaration>> {
    let mut parts = Vec::new();
    for source in sources {
        with_tree(source, |root| declarations::read(root, &mut parts))?;
    }
    join::join(parts)
}

/// Parses `source`, but does not look at what its names mean.
pub fn outline(source: &Source) -> Result<Outline> {
    with_tree(source, outline::read)
}

fn with_tree<T>(source: &Source, read: impl FnOnce(Node) -> Result<T>) -> Result<T> {
    let start = Location {
        file: source.file.as_str().into(),
        line: source.first_line,
    };
    let tree = parse::parse(&prepare::prepare(&source.text, &start)?, &start)?;
    read(Node::root(&tree, &source.text, &start))
}
