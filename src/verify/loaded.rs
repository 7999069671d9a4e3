//! A library in the interpreter, as a program that calls its blocks sees it.

use anyhow::{Result, bail};

use crate::config::{Axis, Machine, PlcSettings};
use crate::st::{Instance, Memory, Program, Work};

#[derive(Clone)]
pub struct Loaded<'a> {
    pub program: &'a Program,
    pub name: &'a str,
    pub plc: &'a PlcSettings,
    /// Those that get its setpoints.
    pub axes: Vec<&'a Axis>,
    /// The block that gives them, without the library's name.
    pub block: &'static str,
}

impl<'a> Loaded<'a> {
    pub fn new(machine: &'a Machine, program: &'a Program) -> Self {
        Self {
            program,
            name: machine.name(),
            plc: machine.plc(),
            axes: machine.axes(),
            block: machine.block(),
        }
    }

    /// `block` is its name without the library's: `Move` for `OcpJMove`.
    pub fn instantiate(&self, block: &str) -> Result<Instance<'a>> {
        Ok(self.program.instantiate(&format!("{}{block}", self.name))?)
    }

    /// The adapter's block in the same form, if there is one.
    pub fn adapter(&self) -> Option<&'static str> {
        let block = if self.axes.len() == 1 { "Axis" } else { "Axes" };
        (self.program.has_block(&format!("{}{block}", self.name))).then_some(block)
    }

    /// The block that the user's program calls, and what an instance of it takes.
    pub fn main_block(&self) -> (String, Memory) {
        let name = format!("{}{}", self.name, self.adapter().unwrap_or(self.block));
        let memory = self.program.memory_of(&name);
        (name, memory)
    }

    /// Runs one cycle of `block`, which must keep the `time_budget`. A first call, which may fill
    /// tables, need not.
    pub fn call(&self, block: &mut Instance) -> Result<Work> {
        let (work, budget) = (block.call()?, self.plc.timing.budget());
        if let Some(budget) = budget.filter(|&budget| work.cost() > budget) {
            bail!(
                "a call takes {} operations, and `time_budget` allows {budget}",
                work.cost()
            );
        }
        Ok(work)
    }
}
