//! Reads statements.

use super::expressions::{call, expression, range};
use super::node::Node;
use super::tree::{Clause, Expression, For, Statement, StatementKind};
use crate::st::error::Result;

/// The statements among the children of `node`.
pub fn body(node: Node) -> Result<Vec<Statement>> {
    node.check_depth()?;
    let mut statements = Vec::new();
    let mut children = node
        .children()
        .into_iter()
        .filter(|child| child.kind().ends_with("_statement"));
    while let Some(child) = children.next() {
        if child.kind() == "empty_statement" {
            continue;
        }
        statements.push(Statement {
            at: child.at(),
            kind: statement(child)?,
        });
        // The grammar does without the semicolon after END_IF and its like; the standard does not.
        if !child.text().ends_with(';') && children.next().is_none_or(|next| next.text() != ";") {
            return child.last_line().fail("syntax error: `;` is missing");
        }
    }
    Ok(statements)
}

fn statement(node: Node) -> Result<StatementKind> {
    let field = |name| expression(node.field(name)?);
    Ok(match node.kind() {
        "assignment_statement" => StatementKind::Assign(field("left")?, field("right")?),
        "invocation_statement" => StatementKind::Call(call(node.only_child()?)?),
        "if_statement" => StatementKind::If {
            branches: std::iter::once(node)
                .chain(node.children_of_kind("elsif_clause"))
                .map(|branch| Ok((expression(branch.field("condition")?)?, body(branch)?)))
                .collect::<Result<_>>()?,
            otherwise: otherwise(node)?,
        },
        "case_statement" => StatementKind::Case {
            subject: field("subject")?,
            clauses: node
                .children_of_kind("case_clause")
                .map(clause)
                .collect::<Result<_>>()?,
            otherwise: otherwise(node)?,
        },
        "for_statement" => StatementKind::For(Box::new(For {
            counter: field("control")?,
            start: field("start")?,
            end: field("end")?,
            step: node.optional("step").map(expression).transpose()?,
            body: body(node)?,
        })),
        "while_statement" => StatementKind::While(field("condition")?, body(node)?),
        "repeat_statement" => StatementKind::Repeat(body(node)?, field("condition")?),
        "exit_statement" => StatementKind::Exit,
        "return_statement" if node.optional("value").is_none() => StatementKind::Return,
        "return_statement" => {
            return node.fail("RETURN takes no value; assign it to the function's name");
        }
        _ => return node.unsupported(),
    })
}

fn otherwise(node: Node) -> Result<Vec<Statement>> {
    node.children_of_kind("else_clause")
        .next()
        .map_or(Ok(Vec::new()), body)
}

fn clause(node: Node) -> Result<Clause> {
    let labels = node
        .children_of_kind("case_value")
        .map(label)
        .collect::<Result<_>>()?;
    Ok(Clause {
        labels,
        body: body(node)?,
    })
}

fn label(node: Node) -> Result<(Expression, Expression)> {
    let value = node.only_child()?;
    if value.kind() == "subrange" {
        return range(value);
    }
    let value = expression(value)?;
    Ok((value.clone(), value))
}
