//! Finds the most that code can cost, from its instructions and without running it.

use std::ops::Range;

use super::Image;
use super::instruction::Instruction;
use crate::st::error::{Error, Result};

/// What the instructions cannot tell.
pub struct Assumptions<'a> {
    /// For a POU, the most passes of each loop whose ends are not constants, in the order in which
    /// the loops close. A `WHILE` with no passes costs only its condition.
    pub passes: &'a dyn Fn(&str) -> Vec<u64>,
    /// Calls of these POUs cost so much beyond their arguments, whatever their code is.
    pub costs: &'a [(&'a str, u64)],
    /// What each other call costs more than its code shows.
    pub surcharge: u64,
}

/// The longest ways through a block and all that it calls, in counted operations.
pub struct Bounds<'a> {
    pub(in crate::st) image: &'a Image,
    pub(in crate::st) assumptions: Assumptions<'a>,
}

impl Bounds<'_> {
    /// The most that one call of `pou` costs.
    pub fn of_call(&self, pou: &str) -> Result<u64> {
        let sites = &self.image.sites;
        let entry = sites.iter().position(|site| *site.pou == *pou);
        self.of_routine(entry.ok_or_else(|| Error::new(format!("`{pou}` is never called")))?)
    }

    /// The most that a pass of the innermost loop around `line` costs, if it runs that line.
    pub fn of_pass(&self, line: usize) -> Result<u64> {
        let (code, sites) = (&self.image.code, &self.image.sites);
        let outside = || Error::new(format!("line {line} is in no loop"));
        let through = sites.iter().position(|site| site.at.line == line);
        let through = through.ok_or_else(outside)?;
        let routine = self.routine_at(through);
        let around = |end: usize| match code[end] {
            Instruction::Loop(target) | Instruction::Next { target, .. } => {
                (target as usize <= through).then_some((target as usize, end))
            }
            _ => None,
        };
        let (top, end) = (through..routine.end)
            .find_map(around)
            .ok_or_else(outside)?;
        let costs = self.costs(routine.start..end)?;
        let between = |from, to| self.longest(&costs, from, to);
        Ok(between(top, through) + between(through, end) + sites[end].work.cost())
    }

    fn of_routine(&self, entry: usize) -> Result<u64> {
        let routine = self.routine_at(entry);
        let costs = self.costs(routine.clone())?;
        Ok(self.longest(&costs, entry, routine.end) + self.assumptions.surcharge)
    }

    fn routine_at(&self, index: usize) -> Range<usize> {
        let code = &self.image.code;
        let entries = code.iter().filter_map(|instruction| match instruction {
            Instruction::Call { target, .. } => Some(*target as usize),
            _ => None,
        });
        let start = entries.clone().filter(|&entry| entry <= index).max();
        let end = entries.filter(|&entry| entry > index).min();
        start.unwrap_or(0)..end.unwrap_or(code.len())
    }

    /// What each instruction in `range` costs, with what it calls. The first instruction of a loop
    /// also stands for the passes that a way without jumps back does not take.
    fn costs(&self, range: Range<usize>) -> Result<Vec<u64>> {
        let Image { code, sites, .. } = self.image;
        let pou = &*sites[range.start].pou;
        let mut assumed = (self.assumptions.passes)(pou).into_iter();
        let mut costs = vec![0; range.end];
        for index in range {
            let site = &sites[index];
            costs[index] = site.work.cost();
            let mut passes = || {
                let passes = site.passes.or_else(|| assumed.next());
                passes.ok_or_else(|| Error::new(format!("a loop in `{pou}` has no known bound")))
            };
            let (top, more_passes) = match code[index] {
                Instruction::Call { target, .. } => {
                    let callee = &*sites[target as usize].pou;
                    let mut assumed = self.assumptions.costs.iter();
                    costs[index] += match assumed.find(|(name, _)| *name == callee) {
                        Some(&(_, cost)) => cost,
                        None => self.of_routine(target as usize)?,
                    };
                    continue;
                }
                Instruction::Next { target, .. } => (target as usize, passes()?.max(1) - 1),
                Instruction::Loop(target) => (target as usize, passes()?),
                _ => continue,
            };
            if more_passes == 0 && matches!(code[index], Instruction::Loop(_)) {
                let body = (top..index).filter(|&inner| sites[inner].at.line != site.at.line);
                body.for_each(|inner| costs[inner] = 0);
            }
            costs[top] += more_passes * (self.longest(&costs, top, index) + costs[index]);
        }
        Ok(costs)
    }

    /// The costliest way from one instruction up to another, or to a return if that ends the routine.
    fn longest(&self, costs: &[u64], from: usize, to: usize) -> u64 {
        let is_last = to == self.routine_at(from).end;
        let mut before = vec![None; to - from + 1];
        before[0] = Some(0);
        for index in from..to {
            let Some(so_far) = before[index - from] else {
                continue;
            };
            let mut instruction = self.image.code[index];
            let jump = instruction.target_mut().map(|target| *target as usize);
            let onward = match instruction {
                Instruction::Return { .. } | Instruction::Halt => [is_last.then_some(to), None],
                Instruction::Loop(_) => [None, None],
                Instruction::Jump(_) => [jump, None],
                Instruction::Call { .. } | Instruction::Next { .. } => [Some(index + 1), None],
                _ => [Some(index + 1), jump],
            };
            for next in onward.into_iter().flatten().filter(|&next| next <= to) {
                before[next - from] = before[next - from].max(Some(so_far + costs[index]));
            }
        }
        before[to - from].unwrap_or(0)
    }
}
