//! Checks calls of functions and function blocks.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use super::standard::{Standard, positional};
use super::statements::Checker;
use super::{Call, Field, Global, LONGEST_CHAIN, Record, Scalar, StatementKind, Type};
use crate::st::error::Result;
use crate::st::syntax::{self, Name, Role};

impl Checker<'_> {
    pub fn call_statement(&mut self, call: &syntax::Call) -> Result<StatementKind> {
        let name = &call.callee;
        if let Some(instance) = self.scope.find(name)?
            && let Some(block) = instance.ty.as_block()
        {
            return Ok(StatementKind::CallBlock(
                instance.offset,
                self.named_call(block, call)?,
            ));
        }
        if Standard::named(&name.text).is_some() {
            return name.fail(format!("the result of {} is not used", name.text));
        }
        Ok(StatementKind::CallFunction(self.function_call(call)?.1))
    }

    fn named_call(&mut self, block: &Arc<Record>, call: &syntax::Call) -> Result<Call> {
        let mut arguments = Vec::new();
        let mut passed = HashSet::new();
        for (name, value) in &call.arguments {
            let Some(name) = name else {
                return value.fail("a function block takes named inputs, as in `Input := Value`");
            };
            let parameter = block.member(name)?;
            if !matches!(parameter.role, Role::Input | Role::InOut) {
                return name.fail(format!(
                    "`{}` is not an input of `{}`",
                    name.text, block.name
                ));
            }
            if !passed.insert(&name.text) {
                return name.fail(format!("`{}` is passed twice", name.text));
            }
            arguments.push(self.argument(value, parameter)?);
        }
        let is_missing =
            |field: &&Field| field.role == Role::InOut && !passed.contains(&field.name.text);
        if let Some(missing) = block.parameters().find(is_missing) {
            return call.callee.fail(format!(
                "pass the VAR_IN_OUT `{}` in every call",
                missing.name.text
            ));
        }
        Ok(Call {
            callee: Arc::clone(block),
            arguments,
        })
    }

    /// The call and the type of its result.
    pub fn function_call(&mut self, call: &syntax::Call) -> Result<(Scalar, Call)> {
        let name = &call.callee;
        let is_variable = name.text != self.scope.name && self.scope.find(name)?.is_some();
        if !is_variable
            && let Global::Pou(function) = self.globals.find(name)?
            && let Some(&Field {
                ty: Type::Scalar(scalar),
                ..
            }) = function.result()
        {
            self.callees.push(name.clone());
            let is_named = call.arguments.iter().any(|(name, _)| name.is_some());
            if is_named && function.fields[0].name.at.is_in_stand_in() {
                return Ok((scalar, self.named_call(function, call)?));
            }
            let arguments = positional(call, function.parameters().count())?
                .into_iter()
                .zip(function.parameters())
                .map(|(value, parameter)| self.argument(value, parameter))
                .collect::<Result<_>>()?;
            return Ok((
                scalar,
                Call {
                    callee: Arc::clone(function),
                    arguments,
                },
            ));
        }
        name.fail(format!("`{}` is not a function", name.text))
    }
}

/// `callees` holds the functions that each POU calls.
pub fn refuse_recursion(callees: &BTreeMap<String, Vec<Name>>) -> Result<()> {
    let mut cleared = HashSet::new();
    callees
        .keys()
        .try_for_each(|pou| visit(pou, callees, &mut Vec::new(), &mut cleared))
}

fn visit<'a>(
    pou: &'a str,
    callees: &'a BTreeMap<String, Vec<Name>>,
    callers: &mut Vec<&'a str>,
    cleared: &mut HashSet<&'a str>,
) -> Result<()> {
    if cleared.contains(pou) {
        return Ok(());
    }
    callers.push(pou);
    for Name { text, at } in &callees[pou] {
        if callers.contains(&text.as_str()) {
            return at.fail(format!("this call of `{text}` is recursive; use a loop"));
        }
        if callers.len() >= LONGEST_CHAIN {
            return at.fail(format!("calls are nested more than {LONGEST_CHAIN} deep"));
        }
        visit(text, callees, callers, cleared)?;
    }
    callers.pop();
    cleared.insert(pou);
    Ok(())
}
