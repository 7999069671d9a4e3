//! What Automation Studio refuses in a library, or what would stop an X20, beyond what `st` refuses
//! for every target.

use std::collections::HashMap;

use crate::st::syntax::{
    self, Declaration, Expression, ExpressionKind, Kind, Operator, TypeSpecifier, Unit,
};
use crate::st::{Arithmetic, Error, Program, Source};

/// A function's inputs and variables lie on the task's stack.
const MOST_FUNCTION_BYTES: usize = 4096;

/// The types of the constants in the library's `.var`.
type Constants<'a> = HashMap<&'a str, &'a TypeSpecifier>;

pub fn check(sources: &[Source]) -> Result<(), Error> {
    let declarations = syntax::read(sources)?;
    let (mut constants, mut units) = (Constants::new(), Vec::new());
    for declaration in &declarations {
        match declaration {
            Declaration::Global(constant) if !constant.name.at.is_in_stand_in() => {
                constants.insert(&constant.name.text, &constant.specifier);
            }
            Declaration::Unit(unit) if unit.name.at.is_in_stand_in() => {}
            Declaration::Unit(unit) if unit.kind != Kind::Struct => units.push(unit),
            _ => {}
        }
    }
    units.iter().copied().try_for_each(refuse_other_files)?;
    let program = Program::check(&declarations, Arithmetic::Wide)?;
    for unit in units {
        let name = &unit.name.text;
        if unit.kind == Kind::Function && program.bytes_of(name) > MOST_FUNCTION_BYTES {
            return unit.name.fail(format!(
                "`{name}` puts more than {MOST_FUNCTION_BYTES} bytes on the task's stack; pass \
                 large data as VAR_IN_OUT, or make it a FUNCTION_BLOCK"
            ));
        }
        for expression in syntax::expressions_in(&unit.body) {
            refuse_shared_table(expression, &constants)?;
            refuse_guard_without_if(expression, &constants)?;
        }
    }
    Ok(())
}

fn refuse_other_files(pou: &Unit) -> Result<(), Error> {
    let has_body = pou
        .body
        .first()
        .is_some_and(|first| first.at.file.ends_with(".st"));
    if has_body && pou.name.at.file.ends_with(".fun") {
        return Ok(());
    }
    pou.name.fail(format!(
        "`{}` needs its declaration in the .fun file, and its body in a .st file",
        pou.name.text
    ))
}

fn refuse_shared_table(expression: &Expression, constants: &Constants) -> Result<(), Error> {
    if let Some(name) = expression.as_name()
        && let Some(TypeSpecifier::Array { .. } | TypeSpecifier::Named(_)) = constants.get(name)
    {
        return expression.fail(format!(
            "Automation Studio does not let a library read `{name}`, an array or structure of its \
             .var file; declare it as VAR CONSTANT of this block"
        ));
    }
    Ok(())
}

/// `AND` and `OR` become C's `&` and `|`, so `N > 0 AND X / N > 1` divides by zero all the same.
fn refuse_guard_without_if(expression: &Expression, constants: &Constants) -> Result<(), Error> {
    let ExpressionKind::Binary(Operator::And | Operator::Or, sides) = &expression.kind else {
        return Ok(());
    };
    let [guard, guarded] = &**sides;
    let mut compared = guard
        .parts()
        .into_iter()
        .filter_map(|part| match &part.kind {
            ExpressionKind::Binary(Operator::Compare(_), operands) => operands[0].as_name(),
            _ => None,
        });
    let is_at_risk = |name: &&str| {
        let is_it = |part: &Expression| part.as_name() == Some(name);
        let risks_it = |part: &Expression| match &part.kind {
            ExpressionKind::Binary(Operator::Divide | Operator::Modulo, operands) => {
                is_it(&operands[1])
            }
            ExpressionKind::Index(_, indices) => {
                indices.iter().flat_map(Expression::parts).any(is_it)
            }
            _ => false,
        };
        !constants.contains_key(name) && guarded.parts().into_iter().any(risks_it)
    };
    compared.find(is_at_risk).map_or(Ok(()), |name| {
        expression.fail(format!(
            "both sides of AND and OR are always computed, so this test of `{name}` guards no index \
             or divisor; nest one IF in another"
        ))
    })
}

#[cfg(test)]
mod tests {
    use crate::generate::library::tests::{SAMPLE, axis};
    use crate::generate::{Library, Target};

    /// The file that a breach is planted in, the text before and after, and what the refusal says.
    #[rustfmt::skip]
    const BREACHES: &[(&str, &str, &str, &str)] = &[
        ("LookUp.st", "OCPJ_GRID[1, 1]", "OCPJ_SHARED[1]", "LookUp.st:7: Automation Studio does not let a library read `OCPJ_SHARED`"),
        ("Clear.st", ":= 0", ":= OCPJ_EMPTY.Count", "read `OCPJ_EMPTY`"),
        ("Clear.st", "Plan.Count := 0", "Plan := OCPJ_EMPTY", "read `OCPJ_EMPTY`"),
        ("LookUp.st", "OCPJ_LAST_KNOT THEN", "OCPJ_LAST_KNOT AND Order[Index - 1] = 0 THEN", "`Index` guards no index"),
        ("LookUp.st", "OCPJ_LAST_KNOT THEN", "1 OR 5 / Index = 0 THEN", "`Index` guards no index or divisor"),
        (".fun", "VAR_IN_OUT", "VAR Row : ARRAY[0..1024] OF REAL; END_VAR VAR_IN_OUT", "on the task's stack"),
        (".fun", "VAR_IN_OUT", "VAR CONSTANT ROW : ARRAY[0..512] OF LREAL := [513(0.0)]; END_VAR VAR_IN_OUT", "on the task's stack"),
        (".fun", "VAR_IN_OUT", "VAR_OUTPUT", "VAR_OUTPUT in a FUNCTION"),
        (".fun", "OcpJClear : BOOL", "OcpJClear : OcpJPlanType", "one number or BOOL"),
        (".fun", "VAR_INPUT", "VAR_INPUT CONSTANT", "CONSTANT is not portable"),
        (".fun", "\tVAR\n", "\tVAR_TEMP\n", "VAR_TEMP is not portable"),
        (".fun", "ARRAY[0..1] OF DINT", "ARRAY[0..OCPJ_LAST_KNOT - 1] OF DINT", "a literal or one constant"),
        (".fun", "ARRAY[0..1] OF DINT", "ARRAY[*] OF DINT", "syntax error"),
        (".fun", "ARRAY[0..1] OF DINT", "ARRAY[0..1] OF LINT", "LINT is not supported"),
        (".fun", "FailedCase : DINT", "FailedCase : DWORD", "DWORD is not supported"),
        (".fun", "FailedCase : DINT", "FailedCase : STRING", "strings are not supported"),
        (".fun", "FailedCase : DINT", "FailedCase : POINTER TO DINT", "POINTER is not portable"),
        (".fun", "FailedCase", "edge", "reserved word"),
        (".fun", "FailedCase", "DONE", "declared twice"),
        (".fun", "FailedCase", "TheCaseThatFailedInTheLastSelfTest", "more than 32 characters"),
        (".fun", "VAR_INPUT", "{attribute 'hide'} VAR_INPUT", "pragmas"),
        (".typ", "END_STRUCT;", "END_STRUCT", "syntax error"),
        (".fun", "END_FUNCTION\n", "END_FUNCTION FUNCTION OcpJNew : INT END_FUNCTION\n", "OcpJ.fun:7: `OcpJNew` needs"),
        ("LookUp.st", "BLOCK OcpJLookUp", "BLOCK OcpJOther", "`OcpJLookUp` needs its declaration in the .fun file, and its body"),
        ("Clear.st", "FUNCTION OcpJClear", "FUNCTION OcpJClear : BOOL", "Clear.st:4: syntax error"),
        (".typ", "END_TYPE", "OcpJState : (IDLE, BUSY); END_TYPE", "enumerations"),
        (".var", "VAR CONSTANT", "VAR", "only constants may be global"),
        (".var", "VAR CONSTANT", "VAR_GLOBAL CONSTANT", "takes no VAR_GLOBAL"),
        (".var", "LREAL := 300.0", "LREAL", "needs a value"),
        ("Clear.st", "Plan.Count", "plan.Count", "spell it the same way"),
        ("Clear.st", ":= 0", ":= ADR(Plan)", "not supported"),
        ("Clear.st", "Plan.Count", "Plan^.Count", "expression is not supported"),
        ("Clear.st", ":= 0", ":= TRUNC(0.5)", "TRUNC is not portable"),
        ("Clear.st", ":= 0;", ":= 0; // (* a note", "inside a comment"),
        ("Clear.st", ":= 0;", ":= 0; // a note *)", "inside a comment"),
        ("LookUp.st", "-1.0", "REAL#1.0", "leave out the type"),
        ("LookUp.st", "[1, 1]", "[1][1]", "write `a[i, j]`"),
        ("LookUp.st", "[1, 1]", "[1, 1] ** 2.0", "`**` is not portable"),
        ("LookUp.st", " AND ", " AND_THEN ", "AND_THEN is not portable"),
        ("LookUp.st", "END_IF;", "CONTINUE; END_IF;", "CONTINUE is not portable"),
        ("LookUp.st", "END_IF;", "end_if;", "write it in capitals"),
        ("SelfTest.st", "(LastPlan)", "(Plan := LastPlan)", "by position"),
        ("SelfTest.st", "(LastPlan)", "(OCPJ_EMPTY)", "a constant cannot be written"),
        ("SelfTest.st", "Index := 2", "Value => Done", "`=>` is not portable"),
    ];

    #[test]
    fn each_planted_breach_is_refused() {
        let axis = axis("OcpJ");
        let library = Library::new(SAMPLE, &axis).unwrap();
        let mut intact = Target::BrX20.files(&library, &axis).unwrap();
        // Such constants may be declared, as long as the library does not read them.
        intact[0].text = intact[0].text.replace(
            "END_VAR",
            "OCPJ_SHARED : ARRAY[0..1] OF REAL := [1.0, 2.0];
             OCPJ_EMPTY : OcpJPlanType := (Count := 0); END_VAR",
        );
        Target::BrX20.sources(&intact).unwrap();

        let missed = BREACHES.iter().filter_map(|(ending, old, new, cause)| {
            let mut files = intact.clone();
            let file = files.iter_mut().find(|file| file.path.ends_with(ending));
            let text = &mut file.unwrap().text;
            *text = text.replacen(old, new, 1);
            let refusal = Target::BrX20.sources(&files).err();
            let refusal = refusal.map_or_else(String::new, |error| format!("{error:#}"));
            (!refusal.contains(cause)).then(|| format!("{new}: {refusal}\n"))
        });
        assert_eq!(missed.collect::<String>(), "");
    }
}
