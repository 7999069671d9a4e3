//! A generated library, loaded into the interpreter.

use anyhow::{Result, bail};

use crate::config::Axis;
use crate::generate::{self, Progress, Target};
use crate::motion::shaper::{Filter, Shaper};
use crate::st::{Arithmetic, Instance, Memory, Program, Source, Work};

pub struct Plc {
    pub axis: Axis,
    pub program: Program,
    /// The library's own, at the generated frequencies.
    pub shaper: Shaper,
    /// Whether every shaped move from rest keeps a stated bound.
    pub shaper_keeps_bound: bool,
    /// What it is compared with.
    pub rival: Filter,
}

impl Plc {
    pub fn load(axis: &Axis, sources: &[Source], arithmetic: Arithmetic) -> Result<Self> {
        let bound = axis.bound();
        let mut plc = Self {
            axis: axis.clone(),
            program: Program::compile(sources, arithmetic)?,
            shaper: Shaper::zero_vibration(&axis.modes),
            shaper_keeps_bound: false,
            rival: bound.rival(),
        };
        if plc.keeps_the_rules() {
            plc.shaper = bound.shaper();
            plc.shaper_keeps_bound = bound.is_kept_by(&plc.shaper);
        }
        Ok(plc)
    }

    /// Generates the library in memory and loads it.
    pub fn generate(axis: &Axis) -> Result<Self> {
        Self::generate_with_progress(axis, generate::SILENT)
    }

    pub fn generate_with_progress(axis: &Axis, progress: Progress) -> Result<Self> {
        Self::load(
            axis,
            &sources_with_progress(axis, progress)?,
            Arithmetic::Single,
        )
    }

    /// `block` is its name without the library's: `Move` for `OcpJMove`.
    pub(super) fn instantiate(&self, block: &str) -> Result<Instance<'_>> {
        Ok(self
            .program
            .instantiate(&format!("{}{block}", self.axis.name))?)
    }

    /// Whether it promises the rules for changes in mid-move, and has a shaper that fits its bound,
    /// as every library from version 0.3 does.
    pub fn keeps_the_rules(&self) -> bool {
        (self.program).has_block(&format!("{}Requester", self.axis.name))
    }

    /// The block that the user's program calls, and what an instance of it takes.
    pub fn main_block(&self) -> (String, Memory) {
        let [adapter, line, mover] = ["Axis", "Line", "Move"].map(|it| self.axis.name.clone() + it);
        let found = [adapter, line]
            .into_iter()
            .find(|it| self.program.has_block(it));
        let name = found.unwrap_or(mover);
        let memory = self.program.memory_of(&name);
        (name, memory)
    }

    /// Runs one cycle of `block`, which must keep the `time_budget`. A first call, which may fill
    /// tables, need not.
    pub(super) fn call(&self, block: &mut Instance) -> Result<Work> {
        let (work, budget) = (block.call()?, self.axis.plc.timing.budget());
        if let Some(budget) = budget.filter(|&budget| work.cost() > budget) {
            bail!(
                "a call takes {} operations, and `time_budget` allows {budget}",
                work.cost()
            );
        }
        Ok(work)
    }

    /// How many of the blocks' units make a metre, or a radian.
    pub fn per_si_unit(&self) -> f64 {
        self.axis.plc.unit.per_si_unit()
    }
}

/// The library as the target that takes every machine would deliver it.
pub fn sources_with_progress(axis: &Axis, progress: Progress) -> Result<Vec<Source>> {
    let files = Target::Iec.files(&generate::library(axis, progress)?, axis)?;
    Target::Iec.sources(&files)
}
