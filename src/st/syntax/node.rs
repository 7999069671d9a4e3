//! A node of tree-sitter's syntax tree that knows its text, line and depth.

use std::fmt::Display;

use super::tree::Name;
use crate::st::error::{Location, Result};

/// Bounds the recursion of every later pass over statements and expressions.
const DEEPEST_NESTING: usize = 128;

#[derive(Clone, Copy)]
pub struct Node<'a> {
    inner: tree_sitter::Node<'a>,
    source: &'a str,
    start: &'a Location,
    depth: usize,
}

impl<'a> Node<'a> {
    pub fn root(tree: &'a tree_sitter::Tree, source: &'a str, start: &'a Location) -> Self {
        Self {
            inner: tree.root_node(),
            source,
            start,
            depth: 0,
        }
    }

    pub fn kind(self) -> &'a str {
        self.inner.kind()
    }

    pub fn text(self) -> &'a str {
        &self.source[self.inner.byte_range()]
    }

    /// All of the source after it.
    pub fn rest(self) -> &'a str {
        &self.source[self.inner.end_byte()..]
    }

    pub fn at(self) -> Location {
        self.start.down(self.inner.start_position().row)
    }

    pub fn fail<T>(self, cause: impl Display) -> Result<T> {
        self.at().fail(cause)
    }

    pub fn last_line(self) -> Location {
        self.start.down(self.inner.end_position().row)
    }

    pub fn name(self) -> Name {
        Name {
            text: self.text().to_owned(),
            at: self.at(),
        }
    }

    pub fn is_named(self) -> bool {
        self.inner.is_named()
    }

    fn descend(self, inner: tree_sitter::Node<'a>) -> Self {
        Self {
            inner,
            depth: self.depth + 1,
            ..self
        }
    }

    /// All children, keywords and punctuation included.
    pub fn tokens(self) -> impl Iterator<Item = Self> {
        let mut cursor = self.inner.walk();
        let first = cursor.goto_first_child().then(|| cursor.node());
        std::iter::successors(first, move |_| {
            cursor.goto_next_sibling().then(|| cursor.node())
        })
        .map(move |child| self.descend(child))
    }

    /// The children that are not keywords or punctuation.
    pub fn children(self) -> Vec<Self> {
        self.tokens().filter(|child| child.is_named()).collect()
    }

    pub fn children_of_kind(self, kind: &str) -> impl Iterator<Item = Self> {
        self.tokens().filter(move |child| child.kind() == kind)
    }

    pub fn only_child(self) -> Result<Self> {
        match self.children()[..] {
            [child] => Ok(child),
            _ => self.unsupported(),
        }
    }

    pub fn optional(self, field: &str) -> Option<Self> {
        self.inner
            .child_by_field_name(field)
            .map(|child| self.descend(child))
    }

    pub fn field(self, field: &str) -> Result<Self> {
        self.optional(field).map_or_else(|| self.unsupported(), Ok)
    }

    pub fn check_depth(self) -> Result<()> {
        if self.depth <= DEEPEST_NESTING {
            return Ok(());
        }
        self.fail(format!(
            "this is nested more than {DEEPEST_NESTING} deep; split it up"
        ))
    }

    pub fn unsupported<T>(self) -> Result<T> {
        self.fail(format!(
            "this {} is not supported",
            self.kind().replace('_', " ")
        ))
    }
}
