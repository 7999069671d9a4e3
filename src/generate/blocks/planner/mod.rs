//! The planners. Each offers its reference plan, its ST and its guarantees through [`Planner`], and
//! the command, the report and the verifier ask only that.

mod advice;
mod level_table;
pub(super) mod ocpj;
pub(super) mod optimal;

pub use advice::Advice;
use anyhow::Result;

use crate::config::{Axis, Method};
use crate::motion::{Bound, Limits, Mode, Profile, s_curve, shaper};

/// Is told how many rows of a planner's table are solved, and of how many.
pub type Progress = fn(usize, usize);

/// Plans the move over a distance of either sign, in `f64`. Also gives its acceleration level, if
/// it is made of segments.
pub type Reference = Box<dyn Fn(f64) -> (Profile, Option<f64>) + Sync>;

/// What stands behind the move block.
pub trait Planner {
    fn facts(&self) -> Facts;

    /// For a command that runs `axis` with these limits and modes.
    fn reference(&self, axis: &Axis, _: Limits, _: &[Mode], _: Progress) -> Result<Reference>;

    /// `several_sections` tells whether the library's segments can have more than one.
    fn block<'a>(&self, axis: &'a Axis, several_sections: bool, _: Progress) -> Result<Block<'a>>;

    fn guarantees(&self, axis: &Axis) -> Guarantees;

    /// The most cycles by which planning delays a move from rest, with generated or changed inputs.
    fn delay(&self, axis: &Axis, is_changed: bool) -> u64;
}

#[derive(Clone, Copy)]
pub struct Facts {
    /// On the command line and in JSON.
    pub key: &'static str,
    /// As a heading, and within a sentence.
    pub title: &'static str,
    pub phrase: &'static str,
    pub help: &'static str,
    /// Whether its moves are sums of jerk segments.
    pub uses_segments: bool,
}

/// The block `OcpJPlanner`, and what it does at the generated limits.
pub struct Block<'a> {
    pub text: String,
    /// The most that a plan has.
    pub pieces: usize,
    /// The shares of the stroke at which it changes its row, rising.
    pub knots: Vec<f64>,
    /// Its plan for a share of the stroke.
    pub profile: Box<dyn Fn(f32) -> Profile + 'a>,
    /// With other inputs, its plan is no slower than this one.
    pub slowest: Box<ChangedPlan<'a>>,
}

/// For a distance, other limits, and a factor on the frequencies.
pub type ChangedPlan<'a> = dyn Fn(f64, &Limits, f64) -> Profile + 'a;

/// What holds beyond the limits, the target, the direction and a frame at rest.
#[derive(Default)]
pub struct Guarantees {
    /// Than the library's own.
    pub never_slower_than_shaper: bool,
    /// On the ringing across the band of frequencies.
    pub bound: Option<Bound>,
    /// Moves at the generated limits are nearly as fast as these.
    pub pace: Option<Reference>,
}

impl Method {
    pub fn planner(self) -> &'static dyn Planner {
        match self {
            Self::Ocpj => &ocpj::Ocpj,
            Self::Optimal => &optimal::Optimal,
        }
    }
}

/// A planner, or what a drive offers in its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AnyPlanner {
    Generated(Method),
    Shaper,
    SCurve,
}

impl AnyPlanner {
    pub const ALL: [Self; 4] = [
        Self::Generated(Method::Ocpj),
        Self::Generated(Method::Optimal),
        Self::Shaper,
        Self::SCurve,
    ];

    pub fn facts(self) -> Facts {
        match self {
            Self::Generated(method) => method.planner().facts(),
            Self::Shaper => Facts {
                key: "zv",
                title: "Zero-vibration shaper",
                phrase: "a zero-vibration shaper",
                help: "To compare with: the S-curve through a zero-vibration shaper",
                uses_segments: false,
            },
            Self::SCurve => Facts {
                key: "s-curve",
                title: "S-curve",
                phrase: "an S-curve",
                help: "To compare with: the fastest move under the limits, which leaves the frame ringing",
                uses_segments: false,
            },
        }
    }

    pub fn reference(
        self,
        axis: &Axis,
        limits: Limits,
        modes: &[Mode],
        progress: Progress,
    ) -> Result<Reference> {
        let modes = modes.to_vec();
        match self {
            Self::Generated(method) => method.planner().reference(axis, limits, &modes, progress),
            Self::Shaper => Ok(Box::new(move |to| {
                (shaper::plan(to, &limits, &modes), None)
            })),
            Self::SCurve => Ok(Box::new(move |to| (s_curve::plan(to, &limits), None))),
        }
    }
}
