//! Checks expressions. Nothing converts by itself; only a bare literal takes its type from its context.

use super::standard::{Standard, positional};
use super::statements::Checker;
use super::{Choice, Expression, ExpressionKind, Function, Origin, Scalar, Type};
use crate::st::error::{Location, Result};
use crate::st::syntax::{self, Comparison, ExpressionKind as Written, Literal, Operator};

/// The types that an operator or standard function takes, and their name in a message.
type Domain = (fn(Scalar) -> bool, &'static str);

const ANY: Domain = (|_| true, "scalars");
const BOOLEANS: Domain = (|scalar| scalar == Scalar::Bool, "BOOL");
const INTEGERS: Domain = (Scalar::is_integer, "INT or DINT");
const NUMBERS: Domain = (Scalar::is_number, "a number");
const REALS: Domain = (Scalar::is_real, "REAL or LREAL");

impl Checker<'_> {
    pub fn typed(&mut self, written: &syntax::Expression, expected: Scalar) -> Result<Expression> {
        let expression = self.expression(written, Some(expected))?;
        expression.scalar.must_be(expected, &written.at)?;
        Ok(expression)
    }

    pub fn integer(&mut self, written: &syntax::Expression) -> Result<Expression> {
        self.within(written, None, INTEGERS)
    }

    fn within(
        &mut self,
        written: &syntax::Expression,
        context: Option<Scalar>,
        (admits, name): Domain,
    ) -> Result<Expression> {
        let expression = self.expression(written, context)?;
        if !admits(expression.scalar) {
            return written.fail(format!("expected {name}, found {}", expression.scalar));
        }
        Ok(expression)
    }

    fn expression(
        &mut self,
        written: &syntax::Expression,
        context: Option<Scalar>,
    ) -> Result<Expression> {
        let at = &written.at;
        match &written.kind {
            Written::Literal(literal) => {
                let scalar = context.unwrap_or(match literal {
                    Literal::Bool(_) => Scalar::Bool,
                    Literal::Integer(_) => Scalar::Dint,
                    Literal::Real(..) => Scalar::Lreal,
                });
                constant(*literal, scalar, at)
            }
            Written::Typed(name, literal) => constant(*literal, Scalar::resolve(name)?, at),
            Written::Name(_) | Written::Member(..) | Written::Index(..) => self.read(written),
            Written::Negate(operand) => Ok(unary(
                Function::Negate,
                self.within(operand, context, NUMBERS)?,
            )),
            Written::Not(operand) => {
                Ok(unary(Function::Not, self.within(operand, None, BOOLEANS)?))
            }
            Written::Binary(operator, operands) => self.binary(*operator, operands, context),
            Written::Call(call) => match Standard::named(&call.callee.text) {
                Some(standard) => self.standard(standard, call, context),
                None => {
                    let (scalar, call) = self.function_call(call)?;
                    Ok(Expression {
                        scalar,
                        kind: ExpressionKind::Call(Box::new(call)),
                    })
                }
            },
        }
    }

    fn read(&mut self, written: &syntax::Expression) -> Result<Expression> {
        let place = self.readable_place(written)?;
        let Type::Scalar(scalar) = place.ty else {
            return written.fail(format!("expected a number or BOOL, found {}", place.ty));
        };
        let has_subscripts = !place.subscripts.is_empty() || place.constant_subscripts > 0;
        let kind = if place.origin == Origin::Constants && !has_subscripts {
            ExpressionKind::Constant(self.globals.constants[place.offset])
        } else {
            ExpressionKind::Read(Box::new(place))
        };
        Ok(Expression { scalar, kind })
    }

    fn binary(
        &mut self,
        operator: Operator,
        [left, right]: &[syntax::Expression; 2],
        context: Option<Scalar>,
    ) -> Result<Expression> {
        let (context, domain) = match operator {
            Operator::Compare(Comparison::Equal | Comparison::Unequal) => (None, ANY),
            Operator::Compare(_) => (None, NUMBERS),
            Operator::And | Operator::Or | Operator::Xor => (None, BOOLEANS),
            Operator::Modulo => (context, INTEGERS),
            _ => (context, NUMBERS),
        };
        let operands = if is_untyped(left) && !is_untyped(right) {
            let right = self.within(right, context, domain)?;
            [self.typed(left, right.scalar)?, right]
        } else {
            let left = self.within(left, context, domain)?;
            let right = self.typed(right, left.scalar)?;
            [left, right]
        };
        let scalar = if matches!(operator, Operator::Compare(_)) {
            Scalar::Bool
        } else {
            operands[0].scalar
        };
        Ok(Expression {
            scalar,
            kind: ExpressionKind::Binary(operator, Box::new(operands)),
        })
    }

    fn standard(
        &mut self,
        standard: Standard,
        call: &syntax::Call,
        context: Option<Scalar>,
    ) -> Result<Expression> {
        let arguments = positional(call, standard.arity())?;
        match standard {
            Standard::Unary(function) => {
                let domain = if function.is_library_call() {
                    REALS
                } else {
                    NUMBERS
                };
                Ok(unary(function, self.within(arguments[0], context, domain)?))
            }
            Standard::Convert(from, scalar) => Ok(Expression {
                scalar,
                ..unary(Function::Convert, self.typed(arguments[0], from)?)
            }),
            Standard::Choose(choice) => {
                let (selectors, domain) = if choice == Choice::Sel {
                    (1, ANY)
                } else {
                    (0, NUMBERS)
                };
                let leader = (selectors..arguments.len())
                    .find(|&index| !is_untyped(arguments[index]))
                    .unwrap_or(selectors);
                let leading = self.within(arguments[leader], context, domain)?;
                let scalar = leading.scalar;
                let mut operands = Vec::new();
                for index in (0..arguments.len()).filter(|&index| index != leader) {
                    let expected = if index < selectors {
                        Scalar::Bool
                    } else {
                        scalar
                    };
                    operands.push(self.typed(arguments[index], expected)?);
                }
                operands.insert(leader, leading);
                Ok(Expression {
                    scalar,
                    kind: ExpressionKind::Choose(choice, operands),
                })
            }
        }
    }
}

fn constant(literal: Literal, scalar: Scalar, at: &Location) -> Result<Expression> {
    Ok(Expression {
        scalar,
        kind: ExpressionKind::Constant(scalar.value_of(literal, at)?),
    })
}

fn unary(function: Function, operand: Expression) -> Expression {
    Expression {
        scalar: operand.scalar,
        kind: ExpressionKind::Unary(function, Box::new(operand)),
    }
}

/// Whether only the context can tell the type of `written`.
fn is_untyped(written: &syntax::Expression) -> bool {
    match &written.kind {
        Written::Literal(_) => true,
        Written::Negate(operand) => is_untyped(operand),
        Written::Binary(Operator::Compare(_), _) => false,
        Written::Binary(_, operands) => operands.iter().all(is_untyped),
        Written::Call(call) => {
            let mut arguments = call.arguments.iter().map(|(_, argument)| argument);
            match Standard::named(&call.callee.text) {
                Some(Standard::Choose(Choice::Sel)) => arguments.skip(1).all(is_untyped),
                Some(Standard::Unary(_) | Standard::Choose(_)) => arguments.all(is_untyped),
                Some(Standard::Convert(..)) | None => false,
            }
        }
        _ => false,
    }
}
