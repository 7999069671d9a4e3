//! Executes instructions.

use super::Image;
use super::instruction::{
    Address, Branch, Indirect, Instruction, Operands, address_in, pointer_to,
};
use crate::st::Work;
use crate::st::check::{Dimension, Function, Scalar};
use crate::st::error::Result;

/// A call that takes more operations and loop passes than this is taken never to end.
const LONGEST_CALL: i64 = 50_000_000;

/// Why a call stopped.
#[derive(Clone, Copy)]
enum Trap {
    /// An operation on these two numbers has no result of this type.
    Arithmetic(f64, f64, Scalar),
    DivisionByZero,
    Unordered,
    Function(Function, f64, Scalar),
    Index(f64, Dimension),
    Runaway,
}

impl Trap {
    #[cold]
    fn cause(self) -> String {
        let not_finite = |value| format!("invalid operation: an operand is {value}");
        match self {
            Self::Arithmetic(value, ..) | Self::Function(_, value, _) if !value.is_finite() => {
                not_finite(value)
            }
            Self::Arithmetic(_, value, _) if !value.is_finite() => not_finite(value),
            Self::Arithmetic(left, right, scalar) => {
                format!("overflow: the result from {left:e} and {right:e} does not fit {scalar}")
            }
            Self::DivisionByZero => "division by zero".to_owned(),
            Self::Unordered => "invalid operation: NaN is neither less nor greater".to_owned(),
            Self::Function(function, value, _)
                if function == Function::Ln || apply(function, value).is_nan() =>
            {
                format!(
                    "invalid operation: {} of {value:?}",
                    format!("{function:?}").to_uppercase()
                )
            }
            Self::Function(_, value, scalar) => {
                format!("overflow: the result from {value:e} does not fit {scalar}")
            }
            Self::Index(index, dimension) => dimension.complaint(index),
            Self::Runaway => {
                format!("runaway loop: the call has not ended after {LONGEST_CALL} operations")
            }
        }
    }
}

type Step = std::result::Result<(), Trap>;

/// Runs from the first instruction to a `Halt`, and tells `observe` of each instruction.
pub fn run(
    image: &Image,
    constants: &[f64],
    memory: &mut [f64],
    mut observe: impl FnMut(usize),
) -> Result<Work> {
    let (code, before) = (&image.code[..], &image.operations_before[..]);
    let mut cells = Cells(memory);
    let mut next = 0;
    // The operations so far are always `balance + before[next]`.
    let mut balance = 0;
    let mut library_calls = 0;
    // Passes count against the limit too, since an empty loop takes no operations.
    let mut allowance = LONGEST_CALL;

    macro_rules! jump {
        ($target:expr) => {{
            let target = $target as usize;
            balance += before[next] - before[target];
            next = target;
        }};
    }
    macro_rules! jump_unless {
        ($branch:expr, $relation:tt) => {{
            let Branch { left, right, target } = $branch;
            let holds = cells.get(left) $relation cells.get(right);
            if !holds {
                jump!(target);
            }
        }};
    }

    let trap = loop {
        macro_rules! attempt {
            ($step:expr) => {
                if let Err(trap) = $step {
                    break trap;
                }
            };
        }
        macro_rules! jump_within_limit {
            ($target:expr) => {{
                allowance -= 1;
                if balance + before[next] > allowance {
                    break Trap::Runaway;
                }
                jump!($target);
            }};
        }

        observe(next);
        let instruction = &code[next];
        next += 1;
        match *instruction {
            Instruction::Move { to, from } => cells.set(to, cells.get(from)),
            Instruction::Load { to, from } => cells.set(to, cells.0[cells.address(from)]),
            Instruction::LoadConstant { to, from } => cells.set(to, constants[cells.address(from)]),
            Instruction::Store { to, from } => cells.0[cells.address(to)] = cells.get(from),
            Instruction::Copy {
                to,
                from,
                cells: count,
            } => {
                let (to, from) = (cells.address(to), cells.address(from));
                cells.0.copy_within(from..from + count as usize, to);
            }
            Instruction::CopyConstants {
                to,
                from,
                cells: count,
            } => {
                let (to, from, count) = (cells.address(to), cells.address(from), count as usize);
                cells.0[to..to + count].copy_from_slice(&constants[from..from + count]);
            }
            Instruction::Point { to, at } => cells.set(to, pointer_to(cells.address(at))),
            Instruction::Index {
                to,
                base,
                index,
                dimension,
            } => {
                let index = cells.get(index);
                let Some(offset) = dimension.offset(index) else {
                    break Trap::Index(index, dimension);
                };
                cells.set(to, pointer_to(address_in(cells.get(base)) + offset));
            }

            Instruction::AddDouble(on) => attempt!(cells.real(on, Scalar::Lreal, |x, y| x + y)),
            Instruction::SubtractDouble(on) => {
                attempt!(cells.real(on, Scalar::Lreal, |x, y| x - y))
            }
            Instruction::MultiplyDouble(on) => {
                attempt!(cells.real(on, Scalar::Lreal, |x, y| x * y))
            }
            Instruction::DivideDouble(on) => attempt!(cells.divide(on, Scalar::Lreal)),
            Instruction::AddSingle(on) => attempt!(cells.real(on, Scalar::Real, |x, y| x + y)),
            Instruction::SubtractSingle(on) => attempt!(cells.real(on, Scalar::Real, |x, y| x - y)),
            Instruction::MultiplySingle(on) => attempt!(cells.real(on, Scalar::Real, |x, y| x * y)),
            Instruction::DivideSingle(on) => attempt!(cells.divide(on, Scalar::Real)),
            Instruction::AddInteger(on, scalar) => {
                attempt!(cells.integer(on, scalar, |x, y| x + y))
            }
            Instruction::SubtractInteger(on, scalar) => {
                attempt!(cells.integer(on, scalar, |x, y| x - y))
            }
            // Adding zero turns -0.0, which no integer has, into 0.0.
            Instruction::MultiplyInteger(on, scalar) => {
                attempt!(cells.integer(on, scalar, |x, y| x * y + 0.0))
            }
            Instruction::DivideInteger(on, scalar) => {
                attempt!(cells.divide_whole(on, scalar, |x, y| x / y))
            }
            Instruction::Modulo(on) => attempt!(cells.divide_whole(on, Scalar::Dint, |x, y| x % y)),
            Instruction::Min(on) => attempt!(cells.choose(on, |x, y| y < x)),
            Instruction::Max(on) => attempt!(cells.choose(on, |x, y| y > x)),
            Instruction::Select { operands, selector } => {
                let takes_right = cells.get(selector) != 0.0;
                attempt!(cells.choose(operands, |_, _| takes_right));
            }
            Instruction::Apply {
                to,
                from,
                function,
                result,
            } => {
                library_calls += u64::from(function.is_library_call());
                attempt!(cells.apply(to, from, function, result));
            }

            Instruction::And(on) => cells.test(on, |x, y| x * y != 0.0),
            Instruction::Or(on) => cells.test(on, |x, y| x + y != 0.0),
            Instruction::Less(on) => {
                attempt!(cells.ordered(on.left, on.right));
                cells.test(on, |x, y| x < y);
            }
            Instruction::AtMost(on) => {
                attempt!(cells.ordered(on.left, on.right));
                cells.test(on, |x, y| x <= y);
            }
            Instruction::Equal(on) => cells.test(on, |x, y| x == y),
            Instruction::Unequal(on) => cells.test(on, |x, y| x != y),

            Instruction::Jump(target) => jump!(target),
            Instruction::UnlessLess(branch) => {
                attempt!(cells.ordered(branch.left, branch.right));
                jump_unless!(branch, <);
            }
            Instruction::UnlessAtMost(branch) => {
                attempt!(cells.ordered(branch.left, branch.right));
                jump_unless!(branch, <=);
            }
            Instruction::UnlessEqual(branch) => jump_unless!(branch, ==),
            Instruction::UnlessUnequal(branch) => jump_unless!(branch, !=),
            Instruction::Loop(target) => jump_within_limit!(target),
            Instruction::Next {
                counter,
                end,
                step,
                scalar,
                target,
            } => {
                let (count, end, step) = (cells.get(counter), cells.get(end), f64::from(step));
                if !scalar.holds(count + step) {
                    break Trap::Arithmetic(count, step, scalar);
                }
                cells.set(counter, count + step);
                if (end - (count + step)) * step >= 0.0 {
                    jump_within_limit!(target);
                }
            }
            Instruction::Call { target, link } => {
                cells.set(link, pointer_to(next));
                jump_within_limit!(target);
            }
            Instruction::Return { link } => jump!(address_in(cells.get(link))),
            Instruction::Halt => {
                return Ok(Work {
                    operations: (balance + before[next]).cast_unsigned(),
                    library_calls,
                });
            }
        }
    };
    image.sites[next - 1].at.fail(trap.cause())
}

/// An instance's memory. Its methods are the inner loop, and so are inlined in every profile.
struct Cells<'a>(&'a mut [f64]);

impl Cells<'_> {
    #[inline(always)]
    fn get(&self, address: Address) -> f64 {
        self.0[address as usize]
    }

    #[inline(always)]
    fn set(&mut self, address: Address, value: f64) {
        self.0[address as usize] = value;
    }

    #[inline(always)]
    fn address(&self, Indirect { pointer, offset }: Indirect) -> usize {
        address_in(self.get(pointer)) + offset as usize
    }

    /// A CPU signals an invalid operation when it orders a NaN, though not when it tests for equality.
    #[inline(always)]
    fn ordered(&self, left: Address, right: Address) -> Step {
        self.get(left)
            .partial_cmp(&self.get(right))
            .map(drop)
            .ok_or(Trap::Unordered)
    }

    /// For `+ - * /`, rounding a 64-bit result of 32-bit operands gives exactly the 32-bit result.
    /// An operand that is not finite shows in the result, unless it is a divisor.
    #[inline(always)]
    fn real(&mut self, on: Operands, scalar: Scalar, operation: impl Fn(f64, f64) -> f64) -> Step {
        let (left, right) = (self.get(on.left), self.get(on.right));
        let value = scalar.nearest(operation(left, right));
        if !value.is_finite() {
            return Err(Trap::Arithmetic(left, right, scalar));
        }
        self.set(on.to, value);
        Ok(())
    }

    #[inline(always)]
    fn divide(&mut self, on: Operands, scalar: Scalar) -> Step {
        let divisor = self.get(on.right);
        if divisor == 0.0 {
            return Err(Trap::DivisionByZero);
        }
        if !divisor.is_finite() {
            return Err(Trap::Arithmetic(self.get(on.left), divisor, scalar));
        }
        self.real(on, scalar, |x, y| x / y)
    }

    #[inline(always)]
    fn integer(
        &mut self,
        on: Operands,
        scalar: Scalar,
        operation: impl Fn(f64, f64) -> f64,
    ) -> Step {
        let (left, right) = (self.get(on.left), self.get(on.right));
        let value = operation(left, right);
        if !scalar.holds(value) {
            return Err(Trap::Arithmetic(left, right, scalar));
        }
        self.set(on.to, value);
        Ok(())
    }

    #[inline(always)]
    fn divide_whole(
        &mut self,
        on: Operands,
        scalar: Scalar,
        operation: impl Fn(i64, i64) -> i64,
    ) -> Step {
        if self.get(on.right) == 0.0 {
            return Err(Trap::DivisionByZero);
        }
        self.integer(on, scalar, |x, y| operation(x as i64, y as i64) as f64)
    }

    #[inline(always)]
    fn choose(&mut self, on: Operands, takes_right: impl Fn(f64, f64) -> bool) -> Step {
        let (left, right) = (self.get(on.left), self.get(on.right));
        if !(left.is_finite() && right.is_finite()) {
            return Err(Trap::Arithmetic(left, right, Scalar::Lreal));
        }
        self.set(
            on.to,
            if takes_right(left, right) {
                right
            } else {
                left
            },
        );
        Ok(())
    }

    #[inline(always)]
    fn test(&mut self, on: Operands, relation: impl Fn(f64, f64) -> bool) {
        self.set(
            on.to,
            f64::from(relation(self.get(on.left), self.get(on.right))),
        );
    }

    #[inline(always)]
    fn apply(&mut self, to: Address, from: Address, function: Function, result: Scalar) -> Step {
        let argument = self.get(from);
        let exact = apply(function, argument);
        let value = result.nearest(exact);
        let fits = if result.is_integer() {
            result.holds(exact.round())
        } else {
            value.is_finite()
        };
        if !(fits && argument.is_finite()) {
            return Err(Trap::Function(function, argument, result));
        }
        self.set(to, value);
        Ok(())
    }
}

#[inline(always)]
fn apply(function: Function, value: f64) -> f64 {
    match function {
        Function::Convert => value,
        Function::Negate => -value,
        Function::Not => 1.0 - value,
        Function::Abs => value.abs(),
        Function::Sqrt => value.sqrt(),
        Function::Ln => libm::log(value),
        Function::Exp => libm::exp(value),
        Function::Sin => libm::sin(value),
        Function::Cos => libm::cos(value),
        Function::Tan => libm::tan(value),
        Function::Asin => libm::asin(value),
        Function::Acos => libm::acos(value),
        Function::Atan => libm::atan(value),
    }
}
