//! Checks statements.

use super::{
    Clause, Condition, ExpressionKind, For, Globals, Origin, Place, Record, Scalar, Statement,
    StatementKind, Type,
};
use crate::st::error::{Location, Result};
use crate::st::syntax::{self, Name};

/// Checks the body of one POU.
pub struct Checker<'a> {
    pub globals: &'a Globals,
    pub scope: &'a Record,
    /// The functions called so far.
    pub callees: Vec<Name>,
    /// The offsets of the counters and end values of the enclosing FOR loops.
    pub frozen: Vec<usize>,
    enclosing_loops: usize,
}

impl<'a> Checker<'a> {
    pub fn new(globals: &'a Globals, scope: &'a Record) -> Self {
        Self {
            globals,
            scope,
            callees: Vec::new(),
            frozen: Vec::new(),
            enclosing_loops: 0,
        }
    }

    pub fn body(&mut self, statements: &[syntax::Statement]) -> Result<Vec<Statement>> {
        let mut checked = Vec::with_capacity(statements.len());
        for statement in statements {
            checked.push(Statement {
                at: statement.at.clone(),
                kind: self.statement(statement)?,
            });
        }
        Ok(checked)
    }

    fn statement(&mut self, statement: &syntax::Statement) -> Result<StatementKind> {
        use syntax::StatementKind as Written;
        Ok(match &statement.kind {
            Written::Assign(target, value) => {
                let target = self.writable_place(target)?;
                let value = self.value(value, &target.ty)?;
                StatementKind::Assign(target, value)
            }
            Written::Call(call) => self.call_statement(call)?,
            Written::If {
                branches,
                otherwise,
            } => StatementKind::If {
                branches: branches
                    .iter()
                    .map(|(test, body)| Ok((self.condition(test)?, self.body(body)?)))
                    .collect::<Result<_>>()?,
                otherwise: self.body(otherwise)?,
            },
            Written::Case {
                subject,
                clauses,
                otherwise,
            } => {
                let subject = self.integer(subject)?;
                let clauses = self.clauses(clauses, subject.scalar)?;
                StatementKind::Case {
                    subject,
                    clauses,
                    otherwise: self.body(otherwise)?,
                }
            }
            Written::For(written) => {
                StatementKind::For(Box::new(self.for_loop(written, &statement.at)?))
            }
            Written::While(test, body) => {
                StatementKind::While(self.condition(test)?, self.loop_body(body)?)
            }
            Written::Repeat(body, test) => {
                StatementKind::Repeat(self.loop_body(body)?, self.condition(test)?)
            }
            Written::Exit if self.enclosing_loops == 0 => {
                return statement
                    .at
                    .fail("EXIT stands outside any loop; use RETURN");
            }
            Written::Exit => StatementKind::Exit,
            Written::Return => StatementKind::Return,
        })
    }

    fn condition(&mut self, test: &syntax::Expression) -> Result<Condition> {
        Ok(Condition {
            at: test.at.clone(),
            test: self.typed(test, Scalar::Bool)?,
        })
    }

    fn loop_body(&mut self, body: &[syntax::Statement]) -> Result<Vec<Statement>> {
        self.enclosing_loops += 1;
        let body = self.body(body);
        self.enclosing_loops -= 1;
        body
    }

    fn clauses(&mut self, written: &[syntax::Clause], scalar: Scalar) -> Result<Vec<Clause>> {
        let mut taken: Vec<(f64, f64)> = Vec::new();
        let mut clauses = Vec::new();
        for clause in written {
            let earlier = taken.len();
            for (first, last) in &clause.labels {
                let at = &first.at;
                let first = self.globals.constant(first, Some(scalar), self.scope)?;
                let last = self.globals.constant(last, Some(scalar), self.scope)?;
                if last < first {
                    return at.fail(format!("the label {first}..{last} holds no value"));
                }
                if let Some((low, _)) = taken
                    .iter()
                    .find(|&&(low, high)| low <= last && first <= high)
                {
                    return at.fail(format!("the value {} has two labels", low.max(first)));
                }
                taken.push((first, last));
            }
            clauses.push(Clause {
                labels: taken[earlier..].to_vec(),
                body: self.body(&clause.body)?,
            });
        }
        Ok(clauses)
    }

    fn for_loop(&mut self, written: &syntax::For, at: &Location) -> Result<For> {
        let (counter, scalar) = match self.writable_place(&written.counter)? {
            Place {
                ty: Type::Scalar(scalar),
                origin: Origin::Own,
                offset,
                ..
            } if scalar.is_integer() => (offset, scalar),
            _ => return at.fail("FOR counts with an INT or DINT of the POU itself"),
        };
        let start = self.typed(&written.start, scalar)?;
        let end = self.typed(&written.end, scalar)?;
        let step = match &written.step {
            Some(step) => self.globals.constant(step, Some(scalar), self.scope)? as i32,
            None => 1,
        };
        if step == 0 {
            return at.fail("a FOR with BY 0 never ends");
        }
        let outer = self.frozen.len();
        self.frozen.push(counter);
        // Compilers differ in whether they read the end value once or on every pass.
        if let ExpressionKind::Read(place) = &end.kind
            && place.origin == Origin::Own
            && place.subscripts.is_empty()
        {
            self.frozen.push(place.offset);
        }
        let body = self.loop_body(&written.body)?;
        self.frozen.truncate(outer);
        Ok(For {
            counter,
            start,
            end,
            step,
            body,
        })
    }
}
