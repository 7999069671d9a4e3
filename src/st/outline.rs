//! Structured Text as declarations and bodies, with its comments and layout, to edit and write out.

use std::collections::HashSet;
use std::fmt;

use strum::{Display, EnumString, VariantArray};

use super::tokens::words;

/// A fixed count, and a new line for each row, so that a changed value changes one line.
const VALUES_PER_LINE: usize = 6;

/// Each item comes after those that it uses.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Outline {
    pub constants: Vec<VariableLine>,
    pub structs: Vec<Struct>,
    pub pous: Vec<Pou>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Struct {
    pub name: String,
    pub comment: Comment,
    pub members: Vec<VariableLine>,
}

/// A program organisation unit: a function or a function block.
#[derive(Clone, Debug, Default, PartialEq)]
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
    pub variables: Vec<VariableLine>,
}

/// It displays as its keyword.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, EnumString, VariantArray)]
pub enum SectionKind {
    #[strum(to_string = "VAR_INPUT")]
    Input,
    #[strum(to_string = "VAR_OUTPUT")]
    Output,
    #[strum(to_string = "VAR_IN_OUT")]
    InOut,
    #[strum(to_string = "VAR")]
    Local,
    #[strum(to_string = "VAR CONSTANT")]
    Constant,
}

/// A variable, a constant or a member of a struct. It displays as its declaration.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct VariableLine {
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

impl Outline {
    /// The constants, the members of structs and the variables of POUs.
    pub fn variables_mut(&mut self) -> impl Iterator<Item = &mut VariableLine> {
        let sections = self.pous.iter_mut().flat_map(|pou| &mut pou.sections);
        sections
            .flat_map(|section| &mut section.variables)
            .chain(self.structs.iter_mut().flat_map(|item| &mut item.members))
            .chain(&mut self.constants)
    }

    /// The literal that a scalar constant stands for, or else `text` itself.
    pub fn literal<'a>(&'a self, text: &'a str) -> &'a str {
        let constant = self.constants.iter().find(|constant| constant.name == text);
        constant
            .and_then(|constant| constant.values.first())
            .map_or(text, String::as_str)
    }

    /// The constants that the statements of `pou` read.
    pub fn constants_in<'a>(&'a self, pou: &'a Pou) -> impl Iterator<Item = &'a VariableLine> {
        let used: HashSet<_> = words(&pou.body).collect();
        self.constants
            .iter()
            .filter(move |constant| used.contains(constant.name.as_str()))
    }

    /// A copy with each chosen constant declared in every POU that reads it, and nowhere else.
    pub fn with_local_constants(&self, is_chosen: fn(&VariableLine) -> bool) -> Self {
        let mut local = self.clone();
        local.constants.retain(|constant| !is_chosen(constant));
        for pou in &mut local.pous {
            let chosen = self.constants_in(pou).filter(|read| is_chosen(read));
            pou.declare(SectionKind::Constant, chosen.cloned().collect());
        }
        local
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

    pub fn variables(&self) -> impl Iterator<Item = &VariableLine> {
        self.sections.iter().flat_map(|section| &section.variables)
    }

    pub fn variables_in(&self, kind: SectionKind) -> impl Iterator<Item = &VariableLine> {
        let sections = self.sections.iter().filter(move |own| own.kind == kind);
        sections.flat_map(|section| &section.variables)
    }

    pub fn declare(&mut self, kind: SectionKind, variables: Vec<VariableLine>) {
        match self.sections.iter_mut().find(|own| own.kind == kind) {
            Some(section) => section.variables.extend(variables),
            // Some compilers refuse an empty section.
            None if variables.is_empty() => {}
            None => self.sections.push(Section { kind, variables }),
        }
    }
}

impl VariableLine {
    /// The bounds and the initial values, each of which is a literal or a constant.
    pub fn numbers_mut(&mut self) -> impl Iterator<Item = &mut String> {
        let bounds = self.bounds.iter_mut().flat_map(|(low, high)| [low, high]);
        bounds.chain(&mut self.values)
    }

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

impl fmt::Display for VariableLine {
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
