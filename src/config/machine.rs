//! What a machine file describes: one axis, or a group of them.

use std::path::PathBuf;

use super::axis::{Axis, PlcSettings};
use crate::motion::line::limits_along;
use crate::motion::shaper::Shaper;

#[derive(Clone, Debug, PartialEq)]
pub enum Machine {
    Axis(Axis),
    Line(Line),
    Route(Route),
}

/// One axis of a group.
#[derive(Clone, Debug, PartialEq)]
pub struct Member {
    pub file: PathBuf,
    pub axis: Axis,
}

/// Axes that move along straight lines.
#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    /// The virtual axis that all members follow, with the modes of all. It is as long as the longest
    /// move of one of them, and is measured in that one's unit.
    pub path: Axis,
    pub members: Vec<Member>,
    /// The most that each member moves for each metre or radian of the path.
    pub scales: Vec<f64>,
}

/// Axes that move through lists of points, each with its own library.
#[derive(Clone, Debug, PartialEq)]
pub struct Route {
    pub name: String,
    /// Its `unit`, `solver` and `tables` do not count: each member has its own.
    pub plc: PlcSettings,
    pub members: Vec<Member>,
}

impl Machine {
    /// The library's name and the prefix of its identifiers.
    pub fn name(&self) -> &str {
        match self {
            Self::Axis(axis) | Self::Line(Line { path: axis, .. }) => &axis.name,
            Self::Route(route) => &route.name,
        }
    }

    pub fn plc(&self) -> &PlcSettings {
        match self {
            Self::Axis(axis) | Self::Line(Line { path: axis, .. }) => &axis.plc,
            Self::Route(route) => &route.plc,
        }
    }

    /// None for a single axis.
    pub fn members(&self) -> &[Member] {
        match self {
            Self::Axis(_) => &[],
            Self::Line(Line { members, .. }) | Self::Route(Route { members, .. }) => members,
        }
    }

    /// Those that really move.
    pub fn axes(&self) -> Vec<&Axis> {
        match self {
            Self::Axis(axis) => vec![axis],
            _ => self.members().iter().map(|member| &member.axis).collect(),
        }
    }

    /// Those that an `OcpJMove` is generated for.
    pub fn planned_axes(&self) -> Vec<&Axis> {
        match self {
            Self::Line(line) => vec![&line.path],
            _ => self.axes(),
        }
    }

    /// The adapter's block, without the library's name.
    pub fn adapter_block(&self) -> &'static str {
        if self.members().is_empty() {
            "Axis"
        } else {
            "Axes"
        }
    }

    /// The block that gives the setpoints, without the library's name.
    pub fn block(&self) -> &'static str {
        match self {
            Self::Axis(_) => "Move",
            Self::Line(_) => "Line",
            Self::Route(_) => "Route",
        }
    }
}

impl From<&Axis> for Machine {
    fn from(axis: &Axis) -> Self {
        Self::Axis(axis.clone())
    }
}

impl From<&Line> for Machine {
    fn from(line: &Line) -> Self {
        Self::Line(line.clone())
    }
}

impl From<&Route> for Machine {
    fn from(route: &Route) -> Self {
        Self::Route(route.clone())
    }
}

impl From<&Self> for Machine {
    fn from(machine: &Self) -> Self {
        machine.clone()
    }
}

impl Route {
    pub fn axes(&self) -> impl Iterator<Item = &Axis> + Clone {
        self.members.iter().map(|member| &member.axis)
    }
}

impl Line {
    pub fn axes(&self) -> impl Iterator<Item = &Axis> + Clone {
        self.members.iter().map(|member| &member.axis)
    }

    /// Each axis with its scale.
    pub fn scaled_axes(&self) -> impl Iterator<Item = (&Axis, f64)> {
        self.axes().zip(self.scales.iter().copied())
    }

    /// How long the path is while the axes move by `ways`.
    pub fn path_length(&self, ways: &[f64]) -> f64 {
        let lengths = (self.scales.iter().zip(ways)).map(|(scale, way)| way.abs() / scale);
        lengths.fold(0.0, f64::max)
    }

    /// The time of an S-curve along these `ways`, as fast as each axis's own limits allow, through `shaper`.
    pub fn shaped_duration(&self, ways: &[f64], shaper: &Shaper) -> f64 {
        limits_along(
            ways.iter()
                .copied()
                .zip(self.axes().map(|axis| axis.limits)),
        )
        .map_or(0.0, |along| shaper.plan(1.0, &along).duration())
    }
}
