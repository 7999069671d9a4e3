//! The one place that knows where the blocks keep their plans and targets in private variables.

use anyhow::Result;

use super::{Driver, Plc};
use crate::config::Axis;
use crate::generate::blocks::motion::way;
use crate::motion::Profile;
use crate::st::{Instance, Variable};

/// An `OcpJMotionType`: what gives the setpoints.
const MOTION: &str = "Motion";
/// Only a planner that uses segments has it.
const LEVEL: &str = "Starter.Planner.Level";

#[derive(Clone)]
pub struct RunningPlan {
    /// Each piece's start time and jerk.
    pieces: Vec<[Variable; 2]>,
    count: Variable,
    scale: Variable,
    shaping: Shaping,
    delay: Variable,
    level: Option<Variable>,
    /// Whether the origin of a distance is known, that origin, and the setpoint in the same count.
    origin: Option<[Variable; 3]>,
}

/// What tells whether a move from rest runs through the shaper.
#[derive(Clone, Copy)]
enum Shaping {
    FromCycle(Variable),
    /// In a library of version 0.2.
    Flag(Variable),
}

impl RunningPlan {
    /// `inner` leads to the move block, if that is an inner one.
    pub fn find(block: &Instance, inner: &str) -> Result<Self> {
        let variable = |name: &str| block.variable(&format!("{inner}{name}"));
        let member = |name: &str| variable(&format!("{MOTION}.{name}"));
        let piece = |index| {
            let of_piece = |name| member(&format!("Plan.Piece[{index}].{name}")).ok();
            Some([of_piece("StartTime")?, of_piece("Jerk")?])
        };
        Ok(Self {
            pieces: (0..).map_while(piece).collect(),
            count: member("Plan.Count")?,
            scale: member("Plan.Scale")?,
            shaping: (member("ShapedCycle").map(Shaping::FromCycle))
                .or_else(|_| member("IsShaped").map(Shaping::Flag))?,
            delay: member("Delay")?,
            level: variable(LEVEL).ok(),
            origin: match ["Commands.HasOrigin", "Queue.Origin", "Position"].map(variable) {
                [Ok(is_known), Ok(origin), Ok(position)] => Some([is_known, origin, position]),
                _ => None,
            },
        })
    }

    /// Makes the next setpoint the last.
    #[cfg(test)]
    pub fn skip_to_the_end(&self, block: &mut Instance) {
        block.set(block.variable(&format!("{MOTION}.Cycle")).unwrap(), 1e15);
    }

    /// From the last setpoint to the place from which a relative command counts, once that is known.
    pub fn way_to_origin(&self, block: &Instance) -> Option<f64> {
        let [is_known, origin, position] = self.origin?.map(|variable| block.get(variable));
        (is_known != 0.0).then_some(origin - position)
    }

    /// The factor on the frequencies that the running motion is planned for.
    pub fn detuning(&self, block: &Instance, shaper_delay: f64) -> f64 {
        shaper_delay / block.get(self.delay)
    }

    /// A move from rest, in SI units from its start, and its acceleration level.
    pub fn read(&self, block: &Instance, plc: &Plc) -> (Profile, Option<f64>) {
        let get = |variable| block.get(variable);
        let scale = get(self.scale) / plc.per_si_unit();
        let is_shaped = match self.shaping {
            Shaping::FromCycle(cycle) => get(cycle) == 0.0,
            Shaping::Flag(flag) => get(flag) != 0.0,
        };
        // The first piece of a shaped plan is the rest before it.
        let pieces = self.pieces.windows(2).take(get(self.count) as usize);
        let pieces = pieces.skip(usize::from(is_shaped));
        if pieces.len() == 0 {
            return (Profile::still(), None);
        }
        let pieces = pieces.map(|pair| (get(pair[1][0]), get(pair[0][1])));
        let profile = Profile::from_pieces(pieces).scaled(scale);
        if is_shaped {
            let shaper = plc.shaper.detuned(self.detuning(block, plc.shaper.delay()));
            return (shaper.shape(profile), None);
        }
        let level = self.level.map(|level| get(level) * scale.abs());
        (profile, level.filter(|&level| level > 0.0))
    }
}

/// Finds where the newest command of a move block or a line leads one axis.
pub struct Goal {
    is_running: Variable,
    is_waiting: Variable,
    running: Variable,
    waiting: Variable,
    /// The setpoint, counted as those two targets are.
    position: Variable,
    /// Each axis of a line takes the shorter way there.
    is_of_line: bool,
}

impl Goal {
    /// For the axis with this number in the driver's block.
    pub fn find(driver: &Driver, number: usize) -> Result<Self> {
        let block = driver.library.block;
        let inner = if block == "Route" {
            format!("Mover{number}.")
        } else {
            String::new()
        };
        let variable = |name: &str| driver.instance.variable(&format!("{inner}{name}"));
        let [running, waiting, position] = match block {
            "Line" => {
                ["Running", "Waiting", "SetPosition"].map(|it| variable(&format!("{it}[{number}]")))
            }
            _ => ["Queue.Running.Target", "Queue.Waiting.Target", "Position"].map(variable),
        };
        Ok(Self {
            is_running: variable("Queue.IsRunning")?,
            is_waiting: variable("Queue.IsWaiting")?,
            running: running?,
            waiting: waiting?,
            position: position?,
            is_of_line: block == "Line",
        })
    }

    /// From the last setpoint to the target of the running command, or else of the waiting one.
    pub fn way(&self, driver: &Driver, axis: &Axis) -> Option<f64> {
        let get = |variable| driver.instance.get(variable);
        let queue = [
            (self.is_running, self.running),
            (self.is_waiting, self.waiting),
        ];
        let (_, target) = queue.into_iter().find(|&(counts, _)| get(counts) != 0.0)?;
        Some(match self.is_of_line {
            true => way(axis, get(self.position), get(target)),
            false => get(target) - get(self.position),
        })
    }
}
