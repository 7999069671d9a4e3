//! Checks the use of variables, their members and their elements.

use super::statements::Checker;
use super::{ExpressionKind, Field, Origin, Place, Type, Value};
use crate::st::error::{Location, Result};
use crate::st::syntax::{self, Name, Role};

/// A place and, if it must not be written, what it is.
type Access = (Place, Option<&'static str>);

impl Checker<'_> {
    pub fn readable_place(&mut self, written: &syntax::Expression) -> Result<Place> {
        Ok(self.access(written)?.0)
    }

    pub fn writable_place(&mut self, written: &syntax::Expression) -> Result<Place> {
        let (place, protection) = self.access(written)?;
        if let Some(what) = protection {
            return written.fail(format!("{what} cannot be written"));
        }
        if place.origin == Origin::Own
            && place.subscripts.is_empty()
            && self.frozen.contains(&place.offset)
        {
            return written
                .fail("the counter and the end value of a FOR cannot be written inside it");
        }
        Ok(place)
    }

    /// What is assigned to a variable of type `expected`.
    pub fn value(&mut self, written: &syntax::Expression, expected: &Type) -> Result<Value> {
        if let Type::Scalar(scalar) = expected {
            return self.typed(written, *scalar).map(Value::Scalar);
        }
        if expected.as_block().is_some() {
            return written.fail("an instance of a function block cannot be assigned");
        }
        of_type(self.readable_place(written)?, expected, &written.at).map(Value::Copy)
    }

    /// What is passed to `parameter`.
    pub fn argument(
        &mut self,
        written: &syntax::Expression,
        parameter: &Field,
    ) -> Result<(usize, Value)> {
        let value = if parameter.role == Role::InOut {
            Value::Reference(of_type(
                self.writable_place(written)?,
                &parameter.ty,
                &written.at,
            )?)
        } else {
            self.value(written, &parameter.ty)?
        };
        Ok((parameter.offset, value))
    }

    fn access(&mut self, written: &syntax::Expression) -> Result<Access> {
        match &written.kind {
            syntax::ExpressionKind::Name(name) => {
                Ok(whole(self.globals.variable(name, self.scope)?))
            }
            syntax::ExpressionKind::Member(object, name) => member(self.access(object)?, name),
            syntax::ExpressionKind::Index(object, _)
                if matches!(object.kind, syntax::ExpressionKind::Index(..)) =>
            {
                written.fail("`a[i][j]` is not portable; write `a[i, j]`")
            }
            syntax::ExpressionKind::Index(object, indices) => {
                let (array, protection) = self.access(object)?;
                Ok((self.element(array, indices, &written.at)?, protection))
            }
            _ => written.fail("expected a variable"),
        }
    }

    fn element(
        &mut self,
        mut place: Place,
        indices: &[syntax::Expression],
        at: &Location,
    ) -> Result<Place> {
        let Type::Array(array) = place.ty.clone() else {
            return at.fail(format!("{} is not an array", place.ty));
        };
        if indices.len() != array.dimensions.len() {
            return at.fail(format!("{} needs one index for each dimension", place.ty));
        }
        for (index, &dimension) in indices.iter().zip(&array.dimensions) {
            let index = self.integer(index)?;
            if let ExpressionKind::Constant(value) = index.kind {
                place.offset += dimension
                    .offset(value)
                    .ok_or_else(|| at.error(dimension.complaint(value)))?;
                place.constant_subscripts += 1;
            } else {
                place.subscripts.push((index, dimension));
            }
        }
        place.ty = array.element.clone();
        Ok(place)
    }
}

fn whole(field: &Field) -> Access {
    let (origin, offset, protection) = match field.role {
        Role::Constant => (Origin::Constants, field.offset, Some("a constant")),
        Role::Shared => (Origin::Shared, field.offset, None),
        Role::InOut => (Origin::Reference(field.offset), 0, None),
        _ => (Origin::Own, field.offset, None),
    };
    let place = Place {
        ty: field.ty.clone(),
        origin,
        offset,
        subscripts: Vec::new(),
        constant_subscripts: 0,
    };
    (place, protection)
}

fn member((mut place, protection): Access, name: &Name) -> Result<Access> {
    let Type::Record(record) = place.ty.clone() else {
        return name.fail(format!("{} has no members", place.ty));
    };
    let field = record.member(name)?;
    let protection = match field.role {
        Role::Member | Role::Input => protection,
        Role::Output => Some("another block's output"),
        Role::InOut => {
            return name.fail(format!(
                "`{}` is a VAR_IN_OUT; pass it inside the call",
                name.text
            ));
        }
        Role::Private | Role::Constant | Role::Shared => {
            return name.fail(format!("`{}` is private to `{}`", name.text, record.name));
        }
    };
    place.offset += field.offset;
    place.ty = field.ty.clone();
    Ok((place, protection))
}

fn of_type(place: Place, expected: &Type, at: &Location) -> Result<Place> {
    if place.ty != *expected {
        return at.fail(format!("expected {expected}, found {}", place.ty));
    }
    Ok(place)
}
