//! The library as declarations and bodies, with no knowledge of any target.

mod assignments;
mod names;
mod parameters;
mod parse;
#[cfg(test)]
pub(super) mod tests;

use std::collections::HashSet;
use std::fmt;

use anyhow::Result;
pub use parameters::describe;

use super::stamp;
use crate::config::{Axis, TableForm};

/// A fixed count, and a new line for each row, so that a changed value changes one line.
const VALUES_PER_LINE: usize = 6;

/// Everything that a target wraps. Each item comes after those that it uses.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Library {
    pub name: String,
    /// What it was generated from, as lines of `key = value`.
    pub parameters: Vec<String>,
    pub constants: Vec<Variable>,
    pub structs: Vec<Struct>,
    pub pous: Vec<Pou>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Struct {
    pub name: String,
    pub comment: Comment,
    pub members: Vec<Variable>,
}

/// A program organisation unit: a function or a function block.
#[derive(Clone, Debug, PartialEq)]
pub struct Pou {
    pub name: String,
    /// A function's type of result. A function block has none.
    pub result: Option<String>,
    pub comment: Comment,
    pub sections: Vec<Section>,
    /// The statements, starting in column 0, without a final line end.
    pub body: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Section {
    pub kind: SectionKind,
    pub variables: Vec<Variable>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SectionKind {
    Input,
    Output,
    InOut,
    Local,
    Constant,
}

/// A variable, a constant or a member of a struct. It displays as its declaration.
#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    pub name: String,
    /// The lowest and highest index of each dimension, as literals or constants. Empty for a scalar.
    pub bounds: Vec<(String, String)>,
    /// The type of the scalar, or of the array's elements.
    pub base_type: String,
    /// The initial value, or those of an array row after row. Empty if there is none.
    pub values: Vec<String>,
    pub comment: Comment,
}

/// An item's description. It displays as a trailing comment, or as nothing if it is empty.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Comment(pub String);

impl Library {
    /// Reads the blocks' plain text and fits it to `axis`.
    pub fn new(source: &str, axis: &Axis) -> Result<Self> {
        let mut library = Self {
            name: axis.name.clone(),
            parameters: parameters::describe(axis),
            ..parse::library(&names::rename(source, &axis.name)?)?
        };
        if axis.plc.tables == TableForm::Assignments {
            assignments::fill_tables_on_first_call(&mut library)?;
        }
        Ok(library)
    }

    /// The line that opens each of the library's files.
    pub fn stamp(&self) -> String {
        stamp::blank(&self.name)
    }

    /// What the names of its constants start with.
    pub fn constant_prefix(&self) -> String {
        names::constant_prefix(&self.name)
    }

    /// The literal that a scalar constant stands for, or else `text` itself.
    pub fn literal<'a>(&'a self, text: &'a str) -> &'a str {
        let constant = self.constants.iter().find(|constant| constant.name == text);
        constant
            .and_then(|constant| constant.values.first())
            .map_or(text, String::as_str)
    }

    /// The constants that the statements of `pou` read.
    pub fn constants_in<'a>(&'a self, pou: &'a Pou) -> impl Iterator<Item = &'a Variable> {
        let used: HashSet<_> = names::in_code(&pou.body).collect();
        self.constants
            .iter()
            .filter(move |constant| used.contains(constant.name.as_str()))
    }

    /// The library with each chosen constant declared in every POU that reads it, and nowhere else.
    pub fn with_local_constants(&self, is_chosen: fn(&Variable) -> bool) -> Self {
        let mut library = self.clone();
        library.constants.retain(|constant| !is_chosen(constant));
        for pou in &mut library.pous {
            let chosen = self.constants_in(pou).filter(|read| is_chosen(read));
            pou.declare(SectionKind::Constant, chosen.cloned().collect());
        }
        library
    }
}

impl Pou {
    pub fn keyword(&self) -> &'static str {
        match self.result {
            Some(_) => "FUNCTION",
            None => "FUNCTION_BLOCK",
        }
    }

    /// The first line of its declaration.
    pub fn heading(&self) -> String {
        let result = self.result.as_ref().map(|result| format!(" : {result}"));
        let (keyword, result) = (self.keyword(), result.unwrap_or_default());
        format!("{keyword} {}{result}{}", self.name, self.comment)
    }

    pub fn variables(&self) -> impl Iterator<Item = &Variable> {
        self.sections.iter().flat_map(|section| &section.variables)
    }

    /// Whether users call it.
    fn is_public(&self) -> bool {
        !self.comment.0.starts_with("Internal")
    }

    fn declare(&mut self, kind: SectionKind, variables: Vec<Variable>) {
        match self.sections.iter_mut().find(|own| own.kind == kind) {
            Some(section) => section.variables.extend(variables),
            // Some compilers refuse an empty section.
            None if variables.is_empty() => {}
            None => self.sections.push(Section { kind, variables }),
        }
    }
}

impl SectionKind {
    pub const ALL: [Self; 5] = [
        Self::Input,
        Self::Output,
        Self::InOut,
        Self::Local,
        Self::Constant,
    ];

    pub fn keyword(self) -> &'static str {
        match self {
            Self::Input => "VAR_INPUT",
            Self::Output => "VAR_OUTPUT",
            Self::InOut => "VAR_IN_OUT",
            Self::Local => "VAR",
            Self::Constant => "VAR CONSTANT",
        }
    }
}

impl Variable {
    pub fn is_array(&self) -> bool {
        !self.bounds.is_empty()
    }

    /// The length of the last of several dimensions, if literals give it.
    fn row_length(&self) -> Option<usize> {
        let [_, .., (low, high)] = self.bounds.as_slice() else {
            return None;
        };
        let (low, high): (usize, usize) = (low.parse().ok()?, high.parse().ok()?);
        Some(high.checked_sub(low)? + 1)
    }
}

impl fmt::Display for Variable {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} : ", self.name)?;
        if self.is_array() {
            let range = |(low, high): &(String, String)| format!("{low}..{high}");
            let ranges: Vec<_> = self.bounds.iter().map(range).collect();
            write!(out, "ARRAY[{}] OF ", ranges.join(", "))?;
        }
        out.write_str(&self.base_type)?;
        match self.values.as_slice() {
            [] => {}
            [value] if !self.is_array() => write!(out, " := {value}")?,
            values if values.len() <= VALUES_PER_LINE => {
                write!(out, " := [{}]", values.join(", "))?;
            }
            values => {
                let rows = values.chunks(self.row_length().unwrap_or(values.len()));
                let lines = rows.flat_map(|row| row.chunks(VALUES_PER_LINE));
                let lines: Vec<_> = lines.map(|line| line.join(", ")).collect();
                write!(out, " := [\n\t\t{}]", lines.join(",\n\t\t"))?;
            }
        }
        write!(out, ";{}", self.comment)
    }
}

impl fmt::Display for Comment {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.as_str() {
            "" => Ok(()),
            text => write!(out, " (* {text} *)"),
        }
    }
}
