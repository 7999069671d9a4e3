//! Reads expressions and literals.

use super::node::Node;
use super::tree::{Call, Comparison, Expression, ExpressionKind, Literal, Operator};
use crate::st::error::Result;

pub fn expression(node: Node) -> Result<Expression> {
    node.check_depth()?;
    let field = |name| expression(node.field(name)?);
    let kind = match node.kind() {
        "parenthesized_expression" => return expression(node.only_child()?),
        "identifier" => ExpressionKind::Name(Box::new(node.name())),
        "typed_literal" => match literal(node.field("value")?)? {
            value @ Literal::Integer(_) => {
                ExpressionKind::Typed(Box::new(node.field("type")?.name()), value)
            }
            _ => {
                return node.fail(format!(
                    "`{}` is not portable; leave out the type",
                    node.text()
                ));
            }
        },
        "member_access_expression" => ExpressionKind::Member(
            Box::new(field("object")?),
            Box::new(node.field("member")?.name()),
        ),
        "index_expression" => ExpressionKind::Index(
            Box::new(field("object")?),
            node.children()
                .into_iter()
                .skip(1)
                .map(expression)
                .collect::<Result<_>>()?,
        ),
        "unary_expression" => unary(node.field("operator")?, field("operand")?)?,
        "binary_expression" => ExpressionKind::Binary(
            operator(node.field("operator")?)?,
            Box::new([field("left")?, field("right")?]),
        ),
        "call_expression" => ExpressionKind::Call(Box::new(call(node)?)),
        _ => ExpressionKind::Literal(literal(node)?),
    };
    Ok(Expression {
        at: node.at(),
        kind,
    })
}

pub fn range(node: Node) -> Result<(Expression, Expression)> {
    Ok((
        expression(node.field("lower")?)?,
        expression(node.field("upper")?)?,
    ))
}

pub fn call(node: Node) -> Result<Call> {
    let callee = node.field("function")?;
    if callee.kind() != "identifier" {
        return callee.fail("only a function or one of this POU's own instances can be called");
    }
    let mut arguments = Vec::new();
    for argument in node.field("arguments")?.children() {
        arguments.push(if argument.kind() != "named_argument" {
            (None, expression(argument)?)
        } else if argument.children_of_kind("=>").next().is_some() {
            return argument.fail("`=>` is not portable; read the output as `Block.Output`");
        } else {
            (
                Some(argument.field("name")?.name()),
                expression(argument.field("value")?)?,
            )
        });
    }
    Ok(Call {
        callee: callee.name(),
        arguments,
    })
}

fn unary(operator: Node, operand: Expression) -> Result<ExpressionKind> {
    Ok(match (operator.kind(), &operand.kind) {
        ("NOT", _) => ExpressionKind::Not(Box::new(operand)),
        ("-", &ExpressionKind::Literal(Literal::Integer(value))) => {
            ExpressionKind::Literal(Literal::Integer(value.saturating_neg()))
        }
        ("-", &ExpressionKind::Literal(Literal::Real(single, double))) => {
            ExpressionKind::Literal(Literal::Real(-single, -double))
        }
        ("-", _) => ExpressionKind::Negate(Box::new(operand)),
        _ => {
            return operator.fail("a leading `+` is not portable; remove it");
        }
    })
}

fn operator(node: Node) -> Result<Operator> {
    Ok(match node.kind() {
        "+" => Operator::Add,
        "-" => Operator::Subtract,
        "*" => Operator::Multiply,
        "/" => Operator::Divide,
        "MOD" => Operator::Modulo,
        "AND" => Operator::And,
        "OR" => Operator::Or,
        "XOR" => Operator::Xor,
        "<" => Operator::Compare(Comparison::Less),
        "<=" => Operator::Compare(Comparison::AtMost),
        ">" => Operator::Compare(Comparison::Greater),
        ">=" => Operator::Compare(Comparison::AtLeast),
        "=" => Operator::Compare(Comparison::Equal),
        "<>" => Operator::Compare(Comparison::Unequal),
        "&" => return node.fail("`&` is not portable; write AND"),
        other => {
            return node.fail(format!("`{other}` is not portable; multiply the power out"));
        }
    })
}

fn literal(node: Node) -> Result<Literal> {
    let text = node.text();
    let digits = text.replace('_', "");
    let value = match node.kind() {
        "boolean_literal" => Some(Literal::Bool(text == "TRUE")),
        "integer_literal" => integer(&digits).map(Literal::Integer),
        "real_literal" if !text.contains('.') => {
            return node.fail(format!("`{text}` needs a decimal point, as in `1.0E6`"));
        }
        "real_literal" => digits
            .parse()
            .ok()
            .zip(digits.parse().ok())
            .map(|(single, double)| Literal::Real(single, double)),
        _ => return node.unsupported(),
    };
    value.ok_or_else(|| {
        node.at()
            .error(format!("`{text}` is not a number that any type can hold"))
    })
}

fn integer(text: &str) -> Option<i64> {
    match text.split_once('#') {
        Some((base, digits)) => i64::from_str_radix(digits, base.parse().ok()?).ok(),
        None => text.parse().ok(),
    }
}
