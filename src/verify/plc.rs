//! The library of one axis or path in the interpreter, and what its moves are judged by.

use std::sync::Arc;

use anyhow::Result;

use super::Loaded;
use crate::config::{Axis, Line, Machine};
use crate::generate::{self, Progress, Target};
use crate::motion::shaper::{Filter, Shaper};
use crate::st::{Arithmetic, Instance, Program, Source};

pub struct Plc {
    pub axis: Axis,
    pub program: Arc<Program>,
    /// The library's own, at the generated frequencies.
    pub shaper: Shaper,
    /// Whether every shaped move from rest keeps a stated bound.
    pub shaper_keeps_bound: bool,
    /// What it is compared with.
    pub rival: Filter,
}

impl Plc {
    pub fn load(axis: &Axis, sources: &[Source], arithmetic: Arithmetic) -> Result<Self> {
        Ok(Self::new(
            axis,
            Program::compile(sources, arithmetic)?.into(),
        ))
    }

    /// `program` may hold other libraries too.
    pub fn new(axis: &Axis, program: Arc<Program>) -> Self {
        let bound = axis.bound();
        let mut plc = Self {
            axis: axis.clone(),
            program,
            shaper: Shaper::zero_vibration(&axis.modes),
            shaper_keeps_bound: false,
            rival: bound.rival(),
        };
        if plc.keeps_the_rules() {
            plc.shaper = bound.shaper();
            plc.shaper_keeps_bound = bound.is_kept_by(&plc.shaper);
        }
        plc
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
        self.loaded().instantiate(block)
    }

    /// Whether it promises the rules for changes in mid-move, and has a shaper that fits its bound,
    /// as every library from version 0.3 does.
    pub fn keeps_the_rules(&self) -> bool {
        (self.program).has_block(&format!("{}Requester", self.axis.name))
    }

    pub fn loaded(&self) -> Loaded<'_> {
        Loaded {
            program: &self.program,
            name: &self.axis.name,
            plc: &self.axis.plc,
            axes: vec![&self.axis],
            block: "Move",
        }
    }

    /// If its axis is the path of `line`.
    pub fn loaded_for<'a>(&'a self, line: &'a Line) -> Loaded<'a> {
        Loaded {
            axes: line.axes().collect(),
            block: "Line",
            ..self.loaded()
        }
    }

    /// How many of the blocks' units make a metre, or a radian.
    pub fn per_si_unit(&self) -> f64 {
        self.axis.plc.unit.per_si_unit()
    }
}

/// The library as the target that takes every machine would deliver it.
pub fn sources_with_progress(
    machine: impl Into<Machine>,
    progress: Progress,
) -> Result<Vec<Source>> {
    let machine = &machine.into();
    let files = Target::Iec.files(&generate::library(machine, progress)?, machine)?;
    Target::Iec.sources(&files)
}
