//! The one place that knows where `OcpJMove` keeps its plan in private variables.

use anyhow::Result;

use crate::motion::{Profile, Start, State};
use crate::st::{Instance, Variable};

/// An `OcpJPlanType`: the plan that gives the setpoints.
const PLAN: &str = "Sampler.Plan";
/// Only a planner that uses segments has it.
const LEVEL: &str = "Planner.Level";

#[derive(Clone)]
pub struct RunningPlan {
    /// Each piece's start time and jerk.
    pieces: Vec<[Variable; 2]>,
    start: [Variable; 3],
    count: Variable,
    scale: Variable,
    level: Option<Variable>,
}

impl RunningPlan {
    pub fn find(block: &Instance) -> Result<Self> {
        let member = |name: &str| block.variable(&format!("{PLAN}.{name}"));
        let of_piece = |index: usize, name| member(&format!("Piece[{index}].{name}"));
        let piece = |index| {
            Some([
                of_piece(index, "StartTime").ok()?,
                of_piece(index, "Jerk").ok()?,
            ])
        };
        let start = |name| of_piece(0, name);
        Ok(Self {
            pieces: (0..).map_while(piece).collect(),
            start: [
                start("Position")?,
                start("Velocity")?,
                start("Acceleration")?,
            ],
            count: member("Count")?,
            scale: member("Scale")?,
            level: block.variable(LEVEL).ok(),
        })
    }

    /// In SI units from the plan's `StartPosition`, with the frame at rest, and its acceleration level.
    pub fn read(&self, block: &Instance, per_metre: f64) -> (Profile, Option<f64>) {
        let get = |variable| block.get(variable);
        let (count, scale) = (get(self.count) as usize, get(self.scale) / per_metre);
        if count == 0 {
            return (Profile::still(), None);
        }
        let [position, velocity, acceleration] = self.start.map(get);
        let start = Start {
            slider: State {
                position,
                velocity,
                acceleration,
            },
            ..Start::default()
        };
        let pieces = self.pieces.windows(2).take(count);
        let profile = Profile::from_pieces(pieces.map(|pair| (get(pair[1][0]), get(pair[0][1]))));
        let level = self.level.map(|level| get(level) * scale.abs());
        (
            profile.starting_from(start).scaled(scale),
            level.filter(|&level| level > 0.0),
        )
    }
}
