//! Lists expressions, for rules that do not care where one stands.

use super::tree::{Call, Expression, ExpressionKind, Statement, StatementKind};

/// Every expression in `statements`, with all its parts.
pub fn expressions_in(statements: &[Statement]) -> Vec<&Expression> {
    let mut found = Vec::new();
    for statement in statements {
        let (own, bodies): (Vec<_>, Vec<_>) = match &statement.kind {
            StatementKind::Assign(target, value) => (vec![target, value], vec![]),
            StatementKind::Call(call) => (arguments(call), vec![]),
            StatementKind::If {
                branches,
                otherwise,
            } => {
                found.extend(expressions_in(otherwise));
                branches.iter().map(|(test, body)| (test, body)).unzip()
            }
            StatementKind::Case {
                subject,
                clauses,
                otherwise,
            } => {
                let bodies = clauses.iter().map(|clause| &clause.body);
                (vec![subject], bodies.chain([otherwise]).collect())
            }
            StatementKind::For(counted) => {
                (vec![&counted.start, &counted.end], vec![&counted.body])
            }
            StatementKind::While(test, body) | StatementKind::Repeat(body, test) => {
                (vec![test], vec![body])
            }
            StatementKind::Exit | StatementKind::Return => continue,
        };
        found.extend(own.into_iter().flat_map(Expression::parts));
        found.extend(bodies.into_iter().flat_map(|body| expressions_in(body)));
    }
    found
}

impl Expression {
    /// The expression itself and all that it is made of.
    pub fn parts(&self) -> Vec<&Self> {
        let inner = match &self.kind {
            ExpressionKind::Literal(_) | ExpressionKind::Typed(..) | ExpressionKind::Name(_) => {
                vec![]
            }
            ExpressionKind::Member(inner, _)
            | ExpressionKind::Negate(inner)
            | ExpressionKind::Not(inner) => vec![&**inner],
            ExpressionKind::Index(array, indices) => indices.iter().chain([&**array]).collect(),
            ExpressionKind::Binary(_, operands) => operands.iter().collect(),
            ExpressionKind::Call(call) => arguments(call),
        };
        let parts = inner.into_iter().flat_map(Self::parts);
        std::iter::once(self).chain(parts).collect()
    }

    pub fn as_name(&self) -> Option<&str> {
        match &self.kind {
            ExpressionKind::Name(name) => Some(&name.text),
            _ => None,
        }
    }
}

fn arguments(call: &Call) -> Vec<&Expression> {
    call.arguments.iter().map(|(_, value)| value).collect()
}
