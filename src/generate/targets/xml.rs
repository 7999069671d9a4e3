//! Reading Structured Text back out of XML, so that errors name the XML file's own lines.

use anyhow::{Context, Result};
use roxmltree::Node;

use crate::generate::File;
use crate::st::Source;

/// Joins pieces of text, each put on the line where its node stands in the file.
pub struct Excerpt<'a> {
    file: &'a File,
    text: String,
    /// How far into the file `text` reaches, in bytes.
    position: usize,
    /// By how many lines `text` is ahead of that position.
    lines_ahead: usize,
}

impl<'a> Excerpt<'a> {
    pub fn new(file: &'a File) -> Self {
        Self {
            file,
            text: String::new(),
            position: 0,
            lines_ahead: 0,
        }
    }

    pub fn put(&mut self, node: Node, text: &str) {
        let start = node.range().start.max(self.position);
        let lines = self.file.text[self.position..start].matches('\n').count();
        self.text += &"\n".repeat(lines.saturating_sub(self.lines_ahead));
        self.lines_ahead = self.lines_ahead.saturating_sub(lines);
        self.position = start;
        self.append(text);
    }

    pub fn append(&mut self, text: &str) {
        self.lines_ahead += text.matches('\n').count();
        self.text.extend([text, " "]);
    }

    pub fn finish(self) -> Source {
        let text = self.text.trim_start_matches('\n');
        Source {
            file: self.file.path.clone(),
            first_line: 1 + self.text.len() - text.len(),
            text: text.to_owned(),
        }
    }
}

/// The elements named `tag` below `node`, at any depth.
pub fn all<'a, 'x>(node: Node<'a, 'x>, tag: &'a str) -> impl Iterator<Item = Node<'a, 'x>> {
    node.descendants()
        .filter(move |node| node.has_tag_name(tag))
}

pub fn first<'a, 'x>(node: Node<'a, 'x>, tag: &'a str) -> Result<Node<'a, 'x>> {
    all(node, tag).next().with_context(|| lacks(node, tag))
}

pub fn attribute<'a>(node: Node<'a, '_>, name: &str) -> Result<&'a str> {
    node.attribute(name).with_context(|| lacks(node, name))
}

fn lacks(node: Node, what: &str) -> String {
    let line = node.document().text_pos_at(node.range().start).row;
    format!(
        "`{}` in line {line} has no `{what}`",
        node.tag_name().name()
    )
}
