//! Works out the types, layouts and initial values of declarations, in whatever order they need.

use std::collections::HashMap;
use std::sync::Arc;

use super::{
    Array, Dimension, Field, Global, Globals, LONGEST_CHAIN, MOST_CELLS, Record, Scalar, Type,
};
use crate::st::error::{Location, Result};
use crate::st::syntax::{
    Declaration, Expression, ExpressionKind, Initialiser, Kind, Name, Role, TypeSpecifier, Unit,
    VariableDeclaration,
};

pub fn resolve(declarations: &[Declaration]) -> Result<Globals> {
    let mut resolver = Resolver {
        declarations: declarations
            .iter()
            .map(|found| (found.name().key(), found))
            .collect(),
        globals: Globals::default(),
        unfinished: Vec::new(),
        cells: 0,
    };
    for declaration in declarations {
        resolver.global(declaration.name())?;
    }
    Ok(resolver.globals)
}

impl Globals {
    /// The value of a literal or of a named constant. `expected` is `None` where any integer will do.
    pub(super) fn constant(
        &self,
        expression: &Expression,
        expected: Option<Scalar>,
        scope: &Record,
    ) -> Result<f64> {
        let at = &expression.at;
        let (scalar, value) = match &expression.kind {
            ExpressionKind::Literal(literal) => {
                return expected.unwrap_or(Scalar::Dint).value_of(*literal, at);
            }
            ExpressionKind::Typed(name, literal) => {
                let scalar = Scalar::resolve(name)?;
                (scalar, scalar.value_of(*literal, at)?)
            }
            ExpressionKind::Name(name) => match self.variable(name, scope)? {
                &Field {
                    role: Role::Constant,
                    ty: Type::Scalar(scalar),
                    offset,
                    ..
                } => (scalar, self.constants[offset]),
                _ => return at.fail(format!("`{}` is not a scalar constant", name.text)),
            },
            _ => return at.fail("only a literal or one constant is portable here"),
        };
        if expected.is_some() || !scalar.is_integer() {
            scalar.must_be(expected.unwrap_or(Scalar::Dint), at)?;
        }
        Ok(value)
    }

    /// The variable or constant that `name` means inside `scope`.
    pub(super) fn variable<'a>(&'a self, name: &Name, scope: &'a Record) -> Result<&'a Field> {
        if scope.kind != Kind::Struct
            && let Some(field) = scope.find(name)?
        {
            return Ok(field);
        }
        match self.find(name)? {
            Global::Field(field) => Ok(field),
            _ => name.fail(format!("`{}` is a type or POU, not a variable", name.text)),
        }
    }
}

struct Resolver<'a> {
    declarations: HashMap<String, &'a Declaration>,
    globals: Globals,
    /// The declarations being resolved, each of which needs the next.
    unfinished: Vec<String>,
    cells: usize,
}

impl Resolver<'_> {
    fn global(&mut self, name: &Name) -> Result<Global> {
        let key = name.key();
        if !self.globals.meanings.contains_key(&key)
            && let Some(&declaration) = self.declarations.get(&key)
        {
            if self.unfinished.contains(&key) {
                return name.fail(format!("`{}` is declared in terms of itself", name.text));
            }
            if self.unfinished.len() >= LONGEST_CHAIN {
                return name.fail(format!(
                    "declarations are nested more than {LONGEST_CHAIN} deep"
                ));
            }
            self.unfinished.push(key.clone());
            let meaning = self.meaning(declaration)?;
            self.unfinished.pop();
            self.globals
                .meanings
                .insert(key, (declaration.name().clone(), meaning));
        }
        self.globals.find(name).cloned()
    }

    fn meaning(&mut self, declaration: &Declaration) -> Result<Global> {
        let mut nowhere = Record::new("", Kind::Struct);
        Ok(match declaration {
            Declaration::Alias(name, specifier) => {
                Global::Type(self.ty(specifier, &name.at, &nowhere)?)
            }
            Declaration::Global(variable) => Global::Field(self.field(variable, &mut nowhere)?),
            Declaration::Unit(unit) if unit.kind == Kind::Struct => {
                Global::Type(Type::Record(self.record(unit)?))
            }
            Declaration::Unit(unit) => Global::Pou(self.record(unit)?),
        })
    }

    fn record(&mut self, unit: &Unit) -> Result<Arc<Record>> {
        let result = unit.result.clone().map(|specifier| VariableDeclaration {
            name: unit.name.clone(),
            role: Role::Output,
            specifier,
            initial: None,
        });
        for variable in &unit.variables {
            if unit.kind != Kind::Struct
                && let Some(global) = self.declarations.get(&variable.name.key())
            {
                return variable.name.clashes_with(global.name());
            }
        }
        // Constants come first, since bounds may name them. What a function resets comes last.
        let mut variables: Vec<_> = result.iter().chain(&unit.variables).collect();
        variables.sort_by_key(|variable| match variable.role {
            Role::Constant | Role::Shared => 0,
            Role::Member | Role::Input | Role::InOut => 1,
            Role::Output | Role::Private => 2,
        });
        let mut record = Record::new(&unit.name.text, unit.kind);
        for variable in variables {
            let field = self.field(variable, &mut record)?;
            record.add(field)?;
        }
        if record
            .result()
            .is_some_and(|result| !matches!(result.ty, Type::Scalar(_)))
        {
            return unit
                .name
                .fail("a FUNCTION returns one number or BOOL; use VAR_IN_OUT for more");
        }
        Ok(Arc::new(record))
    }

    /// Gives a variable its cells, in `owner` or among the constants.
    fn field(&mut self, variable: &VariableDeclaration, owner: &mut Record) -> Result<Field> {
        let VariableDeclaration {
            name,
            role,
            specifier,
            initial,
        } = variable;
        let ty = self.ty(specifier, &name.at, owner)?;
        if ty.as_block().is_some() && (*role != Role::Private || owner.kind == Kind::Function) {
            return name
                .fail("an instance belongs in the VAR section of a FUNCTION_BLOCK or PROGRAM");
        }
        self.cells += ty.cells();
        if self.cells > MOST_CELLS {
            return too_large(&name.at);
        }
        let cells = match (role, initial) {
            (Role::InOut, None) => vec![0.0],
            (Role::InOut, Some(_)) => return name.fail("a VAR_IN_OUT takes no initial value"),
            (Role::Constant, None) => {
                return name.fail(format!("the constant `{}` needs a value", name.text));
            }
            (_, None) => ty.default_cells(),
            (_, Some(initial)) => self.initial_cells(&ty, initial, &name.at, owner)?,
        };
        let store = match role {
            Role::Constant => &mut self.globals.constants,
            Role::Shared => &mut self.globals.shared,
            _ => &mut owner.initial,
        };
        let offset = store.len();
        store.extend(cells);
        Ok(Field {
            name: name.clone(),
            role: *role,
            ty,
            offset,
        })
    }

    fn ty(&mut self, specifier: &TypeSpecifier, at: &Location, scope: &Record) -> Result<Type> {
        match specifier {
            TypeSpecifier::Elementary(name) => Scalar::resolve(name).map(Type::Scalar),
            TypeSpecifier::Named(name) => match self.global(name)? {
                Global::Type(ty) => Ok(ty),
                Global::Pou(record) if record.kind == Kind::Block => Ok(Type::Record(record)),
                _ => name.fail(format!("`{}` is not a type", name.text)),
            },
            TypeSpecifier::Array { element, .. }
                if matches!(**element, TypeSpecifier::Array { .. }) =>
            {
                array_of_arrays(at)
            }
            TypeSpecifier::Array { bounds, element } => {
                let element = self.ty(element, at, scope)?;
                self.array(bounds, element, at, scope)
            }
        }
    }

    fn array(
        &mut self,
        bounds: &[(Expression, Expression)],
        element: Type,
        at: &Location,
        scope: &Record,
    ) -> Result<Type> {
        if matches!(element, Type::Array(_)) {
            return array_of_arrays(at);
        }
        if element.as_block().is_some() {
            return at.fail("arrays of function blocks are not supported; name each instance");
        }
        let mut dimensions = Vec::new();
        let mut stride = element.cells() as f64;
        for (lower, upper) in bounds.iter().rev() {
            let lower = self.constant(lower, None, scope)?;
            let upper = self.constant(upper, None, scope)?;
            if upper < lower {
                return at.fail(format!("the bounds {lower}..{upper} leave no element"));
            }
            let length = upper - lower + 1.0;
            dimensions.push(Dimension {
                lower: lower as i32,
                length: length as u32,
                stride: stride as u32,
            });
            stride *= length;
            if stride > MOST_CELLS as f64 {
                return too_large(at);
            }
        }
        dimensions.reverse();
        Ok(Type::Array(Arc::new(Array {
            dimensions,
            element,
        })))
    }

    fn initial_cells(
        &mut self,
        ty: &Type,
        initial: &Initialiser,
        at: &Location,
        scope: &Record,
    ) -> Result<Vec<f64>> {
        let mut cells = ty.default_cells();
        match (ty, initial) {
            (Type::Scalar(scalar), Initialiser::Value(value)) => {
                cells[0] = self.constant(value, Some(*scalar), scope)?;
            }
            (Type::Array(array), Initialiser::List(items))
                if let Type::Scalar(scalar) = array.element =>
            {
                let mut rest = &mut cells[..];
                for (count, value) in items {
                    let Some(run) = rest.split_off_mut(..*count) else {
                        return value.fail(format!("too many values for {ty}"));
                    };
                    run.fill(self.constant(value, Some(scalar), scope)?);
                }
            }
            (Type::Record(record), Initialiser::Members(members)) => {
                for (name, value) in members {
                    let &Field {
                        role: Role::Member | Role::Input,
                        ty: Type::Scalar(scalar),
                        offset,
                        ..
                    } = record.member(name)?
                    else {
                        return name.fail(format!("`{}` cannot be given a value here", name.text));
                    };
                    cells[offset] = self.constant(value, Some(scalar), scope)?;
                }
            }
            _ => return at.fail(format!("this initial value does not suit {ty}")),
        }
        Ok(cells)
    }

    fn constant(
        &mut self,
        expression: &Expression,
        expected: Option<Scalar>,
        scope: &Record,
    ) -> Result<f64> {
        if let ExpressionKind::Name(name) = &expression.kind
            && self.declarations.contains_key(&name.key())
        {
            self.global(name)?;
        }
        self.globals.constant(expression, expected, scope)
    }
}

fn array_of_arrays<T>(at: &Location) -> Result<T> {
    at.fail("an array of arrays is not portable; write ARRAY[0..1, 0..2]")
}

fn too_large<T>(at: &Location) -> Result<T> {
    at.fail(format!(
        "the declarations hold more than {MOST_CELLS} values"
    ))
}
