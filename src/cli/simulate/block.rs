//! The block that a script drives: that of one axis, or that of a group.

use anyhow::Result;

use crate::verify::{LineBlock, MoveBlock, Plc, Port};

pub enum Block<'a> {
    Move(MoveBlock<'a>),
    Line(LineBlock<'a>),
}

impl<'a> Block<'a> {
    pub fn new(plc: &'a Plc) -> Result<Self> {
        Ok(if plc.axis.is_group() {
            Self::Line(LineBlock::new(plc)?)
        } else {
            Self::Move(MoveBlock::new(plc)?)
        })
    }

    pub fn set(&mut self, port: Port, value: f64) {
        match self {
            Self::Move(block) => block.set(port.input, value),
            Self::Line(block) => block.set(port, value),
        }
    }

    /// Gives each axis's position, counted on past a period, while the setpoints are valid.
    pub fn cycle(&mut self) -> Result<Option<Vec<f64>>> {
        Ok(match self {
            Self::Move(block) => {
                let outputs = block.cycle()?;
                outputs.valid.then(|| vec![outputs.unwrapped])
            }
            Self::Line(block) => {
                block.cycle()?;
                block.unwrapped().map(<[f64]>::to_vec)
            }
        })
    }

    pub fn output_values(&self) -> Vec<f64> {
        match self {
            Self::Move(block) => block.output_values().to_vec(),
            Self::Line(block) => block.output_values(),
        }
    }
}
