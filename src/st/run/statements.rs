//! Translates statements.

use super::assembler::Assembler;
use super::instruction::{Address, Branch, Instruction, Target};
use crate::st::check::{
    Clause, Condition, Expression, ExpressionKind, For, Statement, StatementKind,
};
use crate::st::error::Location;
use crate::st::syntax::{Comparison, Operator};

/// A comparison and an increment.
const OPERATIONS_PER_PASS: u64 = 2;

impl Assembler<'_> {
    pub fn body(&mut self, statements: &[Statement]) {
        for statement in statements {
            self.statement(statement);
        }
    }

    fn statement(&mut self, Statement { at, kind }: &Statement) {
        self.start(at);
        match kind {
            StatementKind::Assign(target, value) => self.assign(target, value),
            StatementKind::CallBlock(offset, call) => {
                self.call(call, Some(self.base + *offset as Address));
            }
            StatementKind::CallFunction(call) => {
                self.call(call, None);
            }
            StatementKind::If {
                branches,
                otherwise,
            } => self.branches(branches, otherwise),
            StatementKind::Case {
                subject,
                clauses,
                otherwise,
            } => self.case(subject, clauses, otherwise),
            StatementKind::For(for_loop) => self.for_loop(for_loop, at),
            StatementKind::While(condition, body) => {
                let (top, end) = (self.label(), self.label());
                self.place_label(top);
                self.jump_unless(condition, end);
                self.loop_body(body, end, 0);
                self.start(at);
                self.emit(Instruction::Loop(top));
                self.place_label(end);
            }
            StatementKind::Repeat(body, condition) => {
                let (top, again, end) = (self.label(), self.label(), self.label());
                self.place_label(top);
                self.loop_body(body, end, 0);
                self.jump_unless(condition, again);
                self.emit(Instruction::Jump(end));
                self.place_label(again);
                self.start(at);
                self.emit(Instruction::Loop(top));
                self.place_label(end);
            }
            // A pass is billed at its end, so leaving early has to settle the bill.
            StatementKind::Exit => {
                let &(end, operations) = self
                    .loops
                    .last()
                    .expect("the checker allows EXIT only in a loop");
                self.charge(operations);
                self.emit(Instruction::Jump(end));
            }
            StatementKind::Return => {
                self.charge(self.loops.iter().map(|(_, operations)| operations).sum());
                self.emit(self.leave);
            }
        }
    }

    fn branches(&mut self, branches: &[(Condition, Vec<Statement>)], otherwise: &[Statement]) {
        let end = self.label();
        for (index, (condition, body)) in branches.iter().enumerate() {
            let next = self.label();
            self.jump_unless(condition, next);
            self.body(body);
            if index + 1 < branches.len() || !otherwise.is_empty() {
                self.emit(Instruction::Jump(end));
            }
            self.place_label(next);
        }
        self.body(otherwise);
        self.place_label(end);
    }

    fn case(&mut self, subject: &Expression, clauses: &[Clause], otherwise: &[Statement]) {
        let subject = self.operand(subject);
        let mut entries = Vec::new();
        for clause in clauses {
            let entry = self.label();
            for &(first, last) in &clause.labels {
                self.charge(1);
                let (first, last) = (self.literal(first), self.literal(last));
                if first == last {
                    self.branch_unless(Comparison::Unequal, subject, first, entry);
                } else {
                    let next = self.label();
                    self.branch_unless(Comparison::AtLeast, subject, first, next);
                    self.branch_unless(Comparison::Greater, subject, last, entry);
                    self.place_label(next);
                }
            }
            entries.push(entry);
        }
        let end = self.label();
        self.body(otherwise);
        for (clause, entry) in clauses.iter().zip(entries) {
            self.emit(Instruction::Jump(end));
            self.place_label(entry);
            self.body(&clause.body);
        }
        self.place_label(end);
    }

    fn for_loop(&mut self, for_loop: &For, at: &Location) {
        let &For { counter, step, .. } = for_loop;
        let counter = self.base + counter as Address;
        self.charge(1);
        self.store(&for_loop.start, counter);
        let end = if let ExpressionKind::Constant(value) = for_loop.end.kind {
            self.literal(value)
        } else {
            let end = self.allocate(&[0.0]);
            self.store(&for_loop.end, end);
            end
        };
        let (target, after) = (self.label(), self.label());
        let within = if step > 0 {
            Comparison::AtMost
        } else {
            Comparison::AtLeast
        };
        self.branch_unless(within, counter, end, after);
        self.place_label(target);
        self.loop_body(&for_loop.body, after, OPERATIONS_PER_PASS);
        self.start(at);
        self.charge(OPERATIONS_PER_PASS);
        self.emit(Instruction::Next {
            counter,
            end,
            step,
            scalar: for_loop.start.scalar,
            target,
        });
        if let (ExpressionKind::Constant(first), ExpressionKind::Constant(last)) =
            (&for_loop.start.kind, &for_loop.end.kind)
        {
            self.note_passes(((last - first) / f64::from(step) + 1.0) as u64);
        }
        self.place_label(after);
    }

    fn loop_body(&mut self, body: &[Statement], end: Target, operations_per_pass: u64) {
        self.loops.push((end, operations_per_pass));
        self.body(body);
        self.loops.pop();
    }

    fn jump_unless(&mut self, Condition { at, test }: &Condition, target: Target) {
        self.start(at);
        if let ExpressionKind::Binary(Operator::Compare(comparison), operands) = &test.kind {
            let operands = self.operands(&operands[..]);
            self.charge(1);
            self.branch_unless(*comparison, operands[0], operands[1], target);
        } else {
            let (value, zero) = (self.operand(test), self.literal(0.0));
            self.branch_unless(Comparison::Unequal, value, zero, target);
        }
    }

    fn branch_unless(
        &mut self,
        comparison: Comparison,
        left: Address,
        right: Address,
        target: Target,
    ) {
        let branch = Branch {
            left,
            right,
            target,
        };
        let swapped = Branch {
            left: right,
            right: left,
            target,
        };
        self.emit(match comparison {
            Comparison::Less => Instruction::UnlessLess(branch),
            Comparison::AtMost => Instruction::UnlessAtMost(branch),
            Comparison::Greater => Instruction::UnlessLess(swapped),
            Comparison::AtLeast => Instruction::UnlessAtMost(swapped),
            Comparison::Equal => Instruction::UnlessEqual(branch),
            Comparison::Unequal => Instruction::UnlessUnequal(branch),
        });
    }
}
