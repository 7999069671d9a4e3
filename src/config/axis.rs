//! What a machine file says, once it is checked.

use super::position_unit::PositionUnit;
use super::quantity::without_noise;
use super::timing::Timing;
use super::vendor::{Adapter, AutomationStudio};
use crate::motion::samples::Watch;
use crate::motion::shaper::{Filter, Shaper};
use crate::motion::{Bound, Limits, Mode, Robustness, optimal};

/// One axis, in SI units. Those of a rotary axis have the radian in place of the metre.
#[derive(Clone, Debug, PartialEq)]
pub struct Axis {
    /// The library's name and the prefix of its identifiers.
    pub name: String,
    /// One to four modes, by rising frequency.
    pub modes: Vec<Mode>,
    pub limits: Limits,
    /// The file gives no jerk, so `limits` has the default.
    pub is_jerk_assumed: bool,
    /// The longest single move.
    pub stroke: f64,
    pub travel: Travel,
    pub plc: PlcSettings,
    pub method: Method,
    /// What the optimal planner is asked for.
    pub robustness: Robustness,
    /// Whether the library holds the solver for changes in mid-move.
    pub replans: bool,
}

impl Axis {
    /// The factor on every mode's frequency that a block's input `Frequency` stands for, where 0
    /// means the generated one.
    pub fn detuning(&self, frequency: f64) -> f64 {
        if frequency == 0.0 {
            1.0
        } else {
            frequency / self.modes[0].frequency()
        }
    }

    /// With `detuning` times their frequencies.
    pub fn detuned_modes(&self, detuning: f64) -> Vec<Mode> {
        self.modes
            .iter()
            .map(|mode| mode.detuned(detuning))
            .collect()
    }

    /// Follows the setpoints from rest at `position`, in SI units, and the ringing of `modes`.
    pub fn watch(&self, position: f64, modes: &[Mode]) -> Watch {
        let watch = Watch::new(position, self.plc.cycle_time, modes);
        match self.travel {
            Travel::Endless { period } => watch.wrapped_into(period),
            _ => watch,
        }
    }

    /// What its library works with. OCP-J promises none, and makes its changes for the default one.
    pub fn bound(&self) -> Bound {
        let robustness = match self.method.takes_tolerance() {
            true => self.robustness,
            false => Robustness::DEFAULT,
        };
        Bound::new(&self.modes, &self.limits, self.stroke, robustness)
    }

    /// Whether its library promises that bound.
    pub fn is_bounded(&self) -> bool {
        self.method.takes_tolerance() && self.robustness.frequency_tolerance > 0.0
    }

    /// Its library's. Finding it can take a second.
    pub fn shaper(&self) -> Shaper {
        self.bound().shaper()
    }

    /// The drive's filter that its library is compared with.
    pub fn rival(&self) -> Filter {
        self.bound().rival()
    }

    /// For a library that is only compared with, and that the `time_budget` was not chosen for.
    pub fn without_budget(mut self) -> Self {
        self.plc.timing.time_budget = None;
        self
    }

    /// What the optimal planner has to solve.
    pub fn request(&self) -> optimal::Request<'_> {
        optimal::Request {
            modes: &self.modes,
            limits: self.limits,
            stroke: self.stroke,
            cycle_time: self.plc.cycle_time,
            robustness: self.robustness,
        }
    }
}

/// Where the axis may be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Travel {
    Unlimited,
    /// At least one is given, and `min` is below `max`.
    Ends {
        min: Option<f64>,
        max: Option<f64>,
    },
    /// The position repeats after `period`.
    Endless {
        period: f64,
    },
}

impl Travel {
    /// From end to end, or once around.
    pub fn span(self) -> Option<f64> {
        match self {
            Self::Unlimited => None,
            Self::Ends { min, max } => {
                let (min, max) = (min?, max?);
                Some(without_noise(max - min, max.abs().max(min.abs())))
            }
            Self::Endless { period } => Some(period),
        }
    }

    /// The start and the distance of the nearest move that fits. On an endless axis it may end in
    /// the next turn.
    pub fn fit(self, start: f64, distance: f64) -> (f64, f64) {
        // Rounding to the blocks' unit must not carry an end of the move outside.
        let margin = |end: f64| 1e-13 * (end.abs() + distance.abs());
        let margins: f64 = self.keys().into_iter().map(|(_, end)| margin(end)).sum();
        let room = self.span().unwrap_or(f64::INFINITY) * (1.0 - 1e-9) - margins;
        let distance = distance.clamp(-room, room);
        let start = match self {
            Self::Unlimited => start,
            Self::Endless { period } => start.rem_euclid(period).min(room),
            Self::Ends { min, max } => {
                let lowest = min.map_or(f64::MIN, |end| end + margin(end) - distance.min(0.0));
                let highest = max.map_or(f64::MAX, |end| end - margin(end) - distance.max(0.0));
                start.max(lowest).min(highest)
            }
        };
        (start, distance)
    }

    /// Each key of the machine file that is given, with its value.
    pub fn keys(self) -> Vec<(&'static str, f64)> {
        match self {
            Self::Unlimited => Vec::new(),
            Self::Ends { min, max } => [("min_position", min), ("max_position", max)]
                .into_iter()
                .filter_map(|(key, end)| Some((key, end?)))
                .collect(),
            Self::Endless { period } => vec![("period", period)],
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct PlcSettings {
    pub cycle_time: f64,
    pub timing: Timing,
    pub unit: PositionUnit,
    pub solver: Solver,
    pub tables: TableForm,
    pub adapter: Option<Adapter>,
    pub automation_studio: AutomationStudio,
}

/// The planner behind the move block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Ocpj,
    Optimal,
}

impl Method {
    /// As a machine file names them.
    pub const KEYS: [(&str, Self); 2] = [("ocpj", Self::Ocpj), ("optimal", Self::Optimal)];

    /// The simplest that leaves so many modes at rest.
    pub fn default_for(modes: usize) -> Self {
        if modes == 1 {
            Self::Ocpj
        } else {
            Self::Optimal
        }
    }

    /// Whether its moves are solved ahead, for `frequency_tolerance` and `residual`.
    pub fn takes_tolerance(self) -> bool {
        self == Self::Optimal
    }

    /// Whether it spreads the work for one move over several cycles, where one has too little time.
    pub fn plans_in_tasks(self) -> bool {
        self == Self::Ocpj
    }

    pub fn cancels(self, modes: usize) -> bool {
        modes == 1 || self == Self::Optimal
    }

    pub fn key(self) -> &'static str {
        Self::KEYS[self as usize].0
    }
}

/// How the PLC finds a jerk segment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Solver {
    Table,
    /// `iterations` is the paper's `n_iter,max`: one more than the number of evaluations.
    Bisection {
        iterations: u32,
    },
}

impl Solver {
    /// What the method's authors ran on a PLC, and so what work is compared with.
    pub const BASELINE: Self = Self::Bisection {
        iterations: Self::BASELINE_ITERATIONS,
    };
    pub const BASELINE_ITERATIONS: u32 = 18;
}

/// How tables get their values on the PLC.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TableForm {
    Constants,
    Assignments,
}
