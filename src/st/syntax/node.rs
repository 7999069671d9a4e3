//! A node of tree-sitter's syntax tree that knows its text, line and depth.

use super::Name;
use crate::st::error::{Location, Result};

/// Bounds the recursion of every later pass over statements and expressions.
const DEEPEST_NESTING: usize = 128;

/// How much of the text a syntax error quotes.
const QUOTED_CHARACTERS: usize = 60;

pub fn parse(text: &str, start: &Location) -> Result<tree_sitter::Tree> {
    let mut parser = tree_sitter::Parser::new();
    parser
        .set_language(&tree_sitter_iec61131_3_st::LANGUAGE.into())
        .map_err(|cause| start.error(cause))?;
    parser
        .parse(text, None)
        .ok_or_else(|| start.error("the parser gave up"))
}

#[derive(Clone, Copy)]
pub struct Node<'a> {
    inner: tree_sitter::Node<'a>,
    source: &'a str,
    start: &'a Location,
    depth: usize,
}

impl<'a> Node<'a> {
    /// Fails unless the whole tree is free of syntax errors.
    pub fn root(tree: &'a tree_sitter::Tree, source: &'a str, start: &'a Location) -> Result<Self> {
        let root = Self {
            inner: tree.root_node(),
            source,
            start,
            depth: 0,
        };
        if root.inner.has_error() {
            root.syntax_error()
        } else {
            Ok(root)
        }
    }

    fn syntax_error<T>(mut self) -> Result<T> {
        while let Some(child) = self
            .tokens()
            .into_iter()
            .find(|child| child.inner.has_error())
        {
            self = child;
        }
        if self.inner.is_missing() {
            return self
                .at()
                .fail(format!("syntax error: `{}` is missing", self.kind()));
        }
        let line = self
            .source
            .lines()
            .nth(self.inner.start_position().row)
            .unwrap_or_default();
        let quote: String = line.trim().chars().take(QUOTED_CHARACTERS).collect();
        self.at()
            .fail(format!("syntax error in or after `{quote}`"))
    }

    pub fn kind(self) -> &'a str {
        self.inner.kind()
    }

    pub fn text(self) -> &'a str {
        &self.source[self.inner.byte_range()]
    }

    pub fn at(self) -> Location {
        self.start.down(self.inner.start_position().row)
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
    pub fn tokens(self) -> Vec<Self> {
        self.inner
            .children(&mut self.inner.walk())
            .map(|child| self.descend(child))
            .collect()
    }

    /// The children that are not keywords or punctuation.
    pub fn children(self) -> Vec<Self> {
        let mut children = self.tokens();
        children.retain(|child| child.is_named());
        children
    }

    pub fn children_of_kind(self, kind: &str) -> impl Iterator<Item = Self> {
        self.tokens()
            .into_iter()
            .filter(move |child| child.kind() == kind)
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
        self.at().fail(format!(
            "this is nested more than {DEEPEST_NESTING} deep; split it up"
        ))
    }

    pub fn unsupported<T>(self) -> Result<T> {
        self.at().fail(format!(
            "this {} is not supported",
            self.kind().replace('_', " ")
        ))
    }
}
