//! Translates expressions, assignments and calls. Operands are evaluated from left to right.

use super::assembler::Assembler;
use super::instruction::{Address, Indirect, Instruction, Operands};
use crate::st::Arithmetic;
use crate::st::check::{
    Call, Choice, Expression, ExpressionKind, Function, Origin, Place, Scalar, Value,
};
use crate::st::syntax::{Comparison, Operator};

/// How much of a structure or array one operation copies.
const BYTES_PER_OPERATION: usize = 64;

/// Where a place is, once its subscripts are evaluated.
#[derive(Clone, Copy)]
enum Spot {
    Fixed(Address),
    Computed(Indirect),
}

impl Assembler<'_> {
    pub fn assign(&mut self, target: &Place, value: &Value) {
        let target = self.locate(target);
        self.transfer(value, target);
    }

    /// Calls a function, or the instance that starts at `instance`, and returns the callee's first cell.
    pub fn call(&mut self, call: &Call, instance: Option<Address>) -> Address {
        let routine = self.routine(&call.callee, instance);
        // A call within an argument may use this very function, and so overwrite its parameters.
        let last_call = call
            .arguments
            .iter()
            .rposition(|(_, value)| instance.is_none() && value.has_call());
        let mut parked = Vec::new();
        for (index, (offset, value)) in call.arguments.iter().enumerate() {
            let parameter = routine.base + *offset as Address;
            if last_call.is_none_or(|last| index >= last) {
                self.transfer(value, Spot::Fixed(parameter));
                continue;
            }
            let (cells, spare) = match value {
                Value::Copy(place) => (place.ty.cells(), self.allocate(&place.ty.default_cells())),
                _ => (1, self.temporary()),
            };
            self.transfer(value, Spot::Fixed(spare));
            parked.push((parameter, spare, cells as u32));
        }
        for (to, from, cells) in parked {
            let instruction = match cells {
                1 => Instruction::Move { to, from },
                _ => Instruction::Copy {
                    to: self.fixed(to),
                    from: self.fixed(from),
                    cells,
                },
            };
            self.emit(instruction);
        }
        self.charge(1);
        self.emit(Instruction::Call {
            target: routine.entry,
            link: routine.link,
        });
        routine.base
    }

    fn transfer(&mut self, value: &Value, target: Spot) {
        self.charge(match value {
            Value::Copy(place) => place.ty.bytes().div_ceil(BYTES_PER_OPERATION) as u64,
            _ => 1,
        });
        match (value, target) {
            (Value::Scalar(expression), Spot::Fixed(to)) => self.store(expression, to),
            (Value::Scalar(expression), Spot::Computed(to)) => {
                let from = self.evaluate(expression, None, true);
                self.emit(Instruction::Store { to, from });
            }
            (Value::Copy(place), _) => {
                let source = self.locate(place);
                let (to, from) = (self.indirect(target), self.indirect(source));
                let cells = place.ty.cells() as u32;
                self.emit(match place.origin {
                    Origin::Constants => Instruction::CopyConstants { to, from, cells },
                    _ => Instruction::Copy { to, from, cells },
                });
            }
            (Value::Reference(place), Spot::Fixed(to)) => {
                let source = self.locate(place);
                let at = self.indirect(source);
                self.emit(Instruction::Point { to, at });
            }
            (Value::Reference(_), Spot::Computed(_)) => {
                unreachable!("parameters have fixed addresses")
            }
        }
    }

    fn locate(&mut self, place: &Place) -> Spot {
        self.charge(place.constant_subscripts);
        let offset = place.offset as Address;
        let mut spot = match place.origin {
            Origin::Own => Spot::Fixed(self.base + offset),
            Origin::Constants => Spot::Fixed(offset),
            Origin::Shared => Spot::Fixed(self.shared + offset),
            Origin::Reference(cell) => Spot::Computed(Indirect {
                pointer: self.base + cell as Address,
                offset,
            }),
        };
        for (index, dimension) in &place.subscripts {
            let Indirect {
                pointer: base,
                offset,
            } = self.indirect(spot);
            let (index, to) = (self.operand(index), self.temporary());
            self.charge(1);
            self.emit(Instruction::Index {
                to,
                base,
                index,
                dimension: *dimension,
            });
            spot = Spot::Computed(Indirect {
                pointer: to,
                offset,
            });
        }
        spot
    }

    fn indirect(&mut self, spot: Spot) -> Indirect {
        match spot {
            Spot::Fixed(address) => self.fixed(address),
            Spot::Computed(indirect) => indirect,
        }
    }

    /// Evaluates into a variable.
    pub fn store(&mut self, expression: &Expression, to: Address) {
        self.evaluate(expression, Some(to), true);
    }

    /// Evaluates an intermediate result, and returns the cell that holds it.
    pub fn operand(&mut self, expression: &Expression) -> Address {
        self.evaluate(expression, None, false)
    }

    pub fn operands(&mut self, expressions: &[Expression]) -> Vec<Address> {
        let mut addresses = Vec::new();
        for (index, expression) in expressions.iter().enumerate() {
            // A later call may change a variable, so its value is set aside first.
            let spare = expressions[index + 1..]
                .iter()
                .any(Expression::has_call)
                .then(|| self.temporary());
            addresses.push(self.evaluate(expression, spare, false));
        }
        addresses
    }

    /// Returns the cell with the value, which is `to` if that is given. Only the last instruction writes it.
    fn evaluate(
        &mut self,
        expression: &Expression,
        to: Option<Address>,
        is_stored: bool,
    ) -> Address {
        let is_wide = expression.scalar == Scalar::Real && self.arithmetic == Arithmetic::Wide;
        let result = if is_wide && !is_stored {
            Scalar::Lreal
        } else {
            expression.scalar
        };
        match &expression.kind {
            ExpressionKind::Constant(value) => {
                let from = self.literal(*value);
                self.forward(from, to)
            }
            ExpressionKind::Read(place) => self.read(place, to),
            ExpressionKind::Unary(function, operand) => {
                let from = self.operand(operand);
                if function.is_library_call() {
                    self.unbilled.library_calls += 1;
                } else {
                    self.charge(1);
                }
                // A conversion to REAL rounds in either arithmetic.
                let result = if *function == Function::Convert {
                    expression.scalar
                } else {
                    result
                };
                self.produce(to, |to| Instruction::Apply {
                    to,
                    from,
                    function: *function,
                    result,
                })
            }
            ExpressionKind::Binary(operator, operands) => {
                let operands = self.operands(&operands[..]);
                self.charge(1);
                self.produce(to, |to| {
                    binary(
                        *operator,
                        result,
                        Operands {
                            to,
                            left: operands[0],
                            right: operands[1],
                        },
                    )
                })
            }
            ExpressionKind::Choose(choice, operands) if is_wide && is_stored => {
                let from = self.choose(*choice, operands, None);
                self.produce(to, |to| Instruction::Apply {
                    to,
                    from,
                    function: Function::Convert,
                    result,
                })
            }
            ExpressionKind::Choose(choice, operands) => self.choose(*choice, operands, to),
            ExpressionKind::Call(call) => {
                let offset = call.callee.result().map_or(0, |result| result.offset);
                let from = self.call(call, None) + offset as Address;
                self.forward(from, to)
            }
        }
    }

    fn read(&mut self, place: &Place, to: Option<Address>) -> Address {
        match (self.locate(place), place.origin) {
            (Spot::Fixed(offset), Origin::Constants) => {
                let from = self.literal(self.checked.globals.constants[offset as usize]);
                self.forward(from, to)
            }
            (Spot::Fixed(from), _) => self.forward(from, to),
            (Spot::Computed(from), Origin::Constants) => {
                self.produce(to, |to| Instruction::LoadConstant { to, from })
            }
            (Spot::Computed(from), _) => self.produce(to, |to| Instruction::Load { to, from }),
        }
    }

    fn choose(&mut self, choice: Choice, operands: &[Expression], to: Option<Address>) -> Address {
        let operands = self.operands(operands);
        let (first, second) = (operands[0], operands[1]);
        let larger = |to| {
            Instruction::Max(Operands {
                to,
                left: first,
                right: second,
            })
        };
        self.charge(1);
        match choice {
            Choice::Min => self.produce(to, |to| {
                Instruction::Min(Operands {
                    to,
                    left: first,
                    right: second,
                })
            }),
            Choice::Max => self.produce(to, larger),
            Choice::Limit => {
                let left = self.produce(None, larger);
                self.produce(to, |to| {
                    Instruction::Min(Operands {
                        to,
                        left,
                        right: operands[2],
                    })
                })
            }
            Choice::Sel => self.produce(to, |to| Instruction::Select {
                operands: Operands {
                    to,
                    left: second,
                    right: operands[2],
                },
                selector: first,
            }),
        }
    }

    /// For a value that already has a cell.
    fn forward(&mut self, from: Address, to: Option<Address>) -> Address {
        match to {
            Some(_) => self.produce(to, |to| Instruction::Move { to, from }),
            None => from,
        }
    }

    fn produce(
        &mut self,
        to: Option<Address>,
        instruction: impl FnOnce(Address) -> Instruction,
    ) -> Address {
        let to = to.unwrap_or_else(|| self.temporary());
        self.emit(instruction(to));
        to
    }
}

fn binary(operator: Operator, result: Scalar, operands: Operands) -> Instruction {
    let swapped = Operands {
        left: operands.right,
        right: operands.left,
        ..operands
    };
    match (operator, result) {
        (Operator::Add, Scalar::Lreal) => Instruction::AddDouble(operands),
        (Operator::Add, Scalar::Real) => Instruction::AddSingle(operands),
        (Operator::Add, _) => Instruction::AddInteger(operands, result),
        (Operator::Subtract, Scalar::Lreal) => Instruction::SubtractDouble(operands),
        (Operator::Subtract, Scalar::Real) => Instruction::SubtractSingle(operands),
        (Operator::Subtract, _) => Instruction::SubtractInteger(operands, result),
        (Operator::Multiply, Scalar::Lreal) => Instruction::MultiplyDouble(operands),
        (Operator::Multiply, Scalar::Real) => Instruction::MultiplySingle(operands),
        (Operator::Multiply, _) => Instruction::MultiplyInteger(operands, result),
        (Operator::Divide, Scalar::Lreal) => Instruction::DivideDouble(operands),
        (Operator::Divide, Scalar::Real) => Instruction::DivideSingle(operands),
        (Operator::Divide, _) => Instruction::DivideInteger(operands, result),
        (Operator::Modulo, _) => Instruction::Modulo(operands),
        (Operator::And, _) => Instruction::And(operands),
        (Operator::Or, _) => Instruction::Or(operands),
        (Operator::Compare(Comparison::Less), _) => Instruction::Less(operands),
        (Operator::Compare(Comparison::AtMost), _) => Instruction::AtMost(operands),
        (Operator::Compare(Comparison::Greater), _) => Instruction::Less(swapped),
        (Operator::Compare(Comparison::AtLeast), _) => Instruction::AtMost(swapped),
        (Operator::Compare(Comparison::Equal), _) => Instruction::Equal(operands),
        (Operator::Compare(Comparison::Unequal) | Operator::Xor, _) => {
            Instruction::Unequal(operands)
        }
    }
}
