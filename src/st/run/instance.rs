//! A running function block or program, seen from outside.

use std::collections::BTreeMap;

use super::{Image, machine};
use crate::st::check::{CheckedCode, Field, Scalar, Type};
use crate::st::error::{Error, Result};
use crate::st::syntax::Role;
use crate::st::{LineWork, Work};

/// A function block or program with its own variables.
#[derive(Clone, Debug)]
pub struct Instance<'a> {
    checked: &'a CheckedCode,
    image: &'a Image,
    memory: Vec<f64>,
}

/// A scalar variable or constant. It is valid for every instance of the POU in the same program.
#[derive(Clone, Copy, Debug)]
pub struct Variable {
    address: usize,
    scalar: Scalar,
    is_constant: bool,
}

impl Variable {
    pub fn is_bool(self) -> bool {
        self.scalar == Scalar::Bool
    }

    pub fn is_integer(self) -> bool {
        self.scalar.is_integer()
    }
}

/// The paths of all scalars in a variable, in the order of their declaration.
fn scalars(path: String, ty: &Type) -> Vec<String> {
    match ty {
        Type::Scalar(_) => vec![path],
        Type::Record(record) => (record.fields.iter())
            .flat_map(|field| scalars(format!("{path}.{}", field.name.text), &field.ty))
            .collect(),
        Type::Array(array) => {
            let indices = array
                .dimensions
                .iter()
                .fold(vec![String::new()], |outer, it| {
                    let range = it.lower..it.lower + it.length.cast_signed();
                    let inner =
                        |outer: String| range.clone().map(move |at| format!("{outer},{at}"));
                    outer.into_iter().flat_map(inner).collect()
                });
            let element =
                |index: &String| scalars(format!("{path}[{}]", &index[1..]), &array.element);
            indices.iter().flat_map(element).collect()
        }
    }
}

impl<'a> Instance<'a> {
    pub(in crate::st) fn new(checked: &'a CheckedCode, image: &'a Image) -> Self {
        Self {
            checked,
            image,
            memory: image.memory.clone(),
        }
    }

    /// Finds a scalar such as `Plan.Piece[3].Jerk`, even a private one or a global constant.
    pub fn variable(&self, path: &str) -> Result<Variable> {
        self.follow(path).ok_or_else(|| {
            Error::new(format!(
                "`{}` has no number or BOOL `{path}`",
                self.image.root.name
            ))
        })
    }

    /// Like [`Self::variable`], but refuses a constant, so that the result can be [`set`](Self::set).
    pub fn settable(&self, path: &str) -> Result<Variable> {
        let variable = self.variable(path)?;
        if variable.is_constant {
            let pou = &self.image.root.name;
            return Err(Error::new(format!(
                "`{pou}` has `{path}` as a constant, not as an input"
            )));
        }
        Ok(variable)
    }

    /// Each scalar among the block's inputs or outputs, with its path.
    pub fn ports(&self, role: Role) -> Vec<(String, Variable)> {
        let fields = self.image.root.fields.iter().filter(|it| it.role == role);
        let paths = fields.flat_map(|field| scalars(field.name.text.clone(), &field.ty));
        let found = |path: String| self.follow(&path).map(|variable| (path, variable));
        paths.filter_map(found).collect()
    }

    fn follow(&self, path: &str) -> Option<Variable> {
        let mut found: Option<&Type> = None;
        let (mut address, mut is_constant) = (0, false);
        for step in path.split('.') {
            let (name, indices) = match step.split_once('[') {
                Some((name, rest)) => (name, Some(rest.strip_suffix(']')?)),
                None => (step, None),
            };
            let is_named = |field: &&Field| field.name.text == name;
            let field = match found {
                None => self
                    .image
                    .root
                    .fields
                    .iter()
                    .chain(self.checked.globals.fields())
                    .find(is_named)?,
                Some(Type::Record(record)) => record.fields.iter().find(is_named)?,
                Some(_) => return None,
            };
            match field.role {
                Role::Constant => (address, is_constant) = (field.offset, true),
                Role::Shared => address = self.image.root.initial.len() + field.offset,
                Role::InOut if found.is_none() => address = self.image.in_outs[&field.offset],
                Role::InOut => return None,
                _ => address += field.offset,
            }
            found = Some(&field.ty);
            if let Some(indices) = indices {
                let Type::Array(array) = &field.ty else {
                    return None;
                };
                if indices.split(',').count() != array.dimensions.len() {
                    return None;
                }
                for (index, dimension) in indices.split(',').zip(&array.dimensions) {
                    address += dimension.offset(index.trim().parse::<i32>().ok()?.into())?;
                }
                found = Some(&array.element);
            }
        }
        match *found? {
            Type::Scalar(scalar) => Some(Variable {
                address,
                scalar,
                is_constant,
            }),
            _ => None,
        }
    }

    /// Reads a variable. A BOOL is 0 or 1.
    #[inline]
    pub fn get(&self, variable: Variable) -> f64 {
        let cells = if variable.is_constant {
            &self.checked.globals.constants
        } else {
            &self.memory
        };
        cells[variable.address]
    }

    /// Gives a variable the nearest value that its type has. Reals also take NaN and the infinities.
    ///
    /// # Panics
    /// If `variable` is a constant.
    #[inline]
    pub fn set(&mut self, variable: Variable, value: f64) {
        assert!(!variable.is_constant, "a constant cannot be set");
        self.memory[variable.address] = variable.scalar.nearest(value);
    }

    /// Runs one PLC cycle. A trap leaves the variables as they were at that moment.
    pub fn call(&mut self) -> Result<Work> {
        self.run(|_| {})
    }

    /// Runs one PLC cycle, and returns the work of each line that did any, ordered by file and line.
    pub fn call_profiled(&mut self) -> Result<Vec<LineWork>> {
        let mut visits = vec![0; self.image.code.len()];
        self.run(|instruction| visits[instruction] += 1)?;
        let mut lines = BTreeMap::<_, Work>::new();
        for (site, visits) in self.image.sites.iter().zip(visits) {
            if visits > 0 && site.work != Work::default() {
                *lines.entry((&site.at, &site.pou)).or_default() += Work {
                    operations: site.work.operations * visits,
                    library_calls: site.work.library_calls * visits,
                };
            }
        }
        Ok(lines
            .into_iter()
            .map(|((at, pou), work)| LineWork {
                pou: pou.to_string(),
                file: at.file.to_string(),
                line: at.line,
                work,
            })
            .collect())
    }

    fn run(&mut self, observe: impl FnMut(usize)) -> Result<Work> {
        machine::run(
            self.image,
            &self.checked.globals.constants,
            &mut self.memory,
            observe,
        )
    }
}
