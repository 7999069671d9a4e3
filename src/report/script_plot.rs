//! The picture of a simulated script: each axis with its targets, the commands, and the frame.

use super::drawing::{BREAK, POSITION, Picture, Quantity, TIME};
use super::trace::{Line, Trace};
use super::units::{self, Along};
use crate::config::{Axis, Dimension};
use crate::plot::{self, Chart, Panel, Pen, PlotError, Series};

const SETPOINT: Pen = Pen::new(plot::BLUE, &[]);
const TARGET: Pen = Pen::new(plot::RED, &[4, 3]);
/// Commands of one kind that follow each other within this share of the run get one mark.
const CROWDED: f64 = 0.02;

/// What one axis gets in a cycle, in SI units.
pub struct Setpoint {
    pub position: f64,
    pub velocity: f64,
    /// Of the command that it follows.
    pub target: Option<f64>,
}

pub struct ScriptPlot<'a> {
    /// With the modes of the frame that is drawn.
    axis: &'a Axis,
    duration: f64,
    cycle: u64,
    trace: Trace<'a>,
    velocity: Line,
    /// One line for each stretch of time with a target. The last is open while there is one.
    targets: Vec<Line>,
    last: Option<Setpoint>,
    marks: Vec<((f64, f64), String)>,
}

impl<'a> ScriptPlot<'a> {
    pub fn new(axis: &'a Axis, cycles: u64) -> Self {
        let duration = cycles as f64 * axis.plc.cycle_time;
        Self {
            axis,
            duration,
            cycle: 0,
            trace: Trace::new(axis, cycles),
            velocity: Line::new(duration),
            targets: Vec::new(),
            last: None,
            marks: Vec::new(),
        }
    }

    /// `setpoint` is `None` while it is not valid. `events` name what has happened in this cycle.
    pub fn push(&mut self, setpoint: Option<Setpoint>, events: &[String]) {
        let time = self.cycle as f64 * self.axis.plc.cycle_time;
        self.cycle += 1;
        self.trace.push(setpoint.as_ref().map(|it| it.position));
        self.velocity
            .push((time, setpoint.as_ref().map_or(0.0, |it| it.velocity)));
        if let Some(target) = setpoint.as_ref().and_then(|it| it.target) {
            let has_gap = self.last.as_ref().is_none_or(|last| last.target.is_none());
            match self.targets.last_mut() {
                Some(line) if !has_gap || line.reaches(time) => line.push((time, target)),
                _ => {
                    let mut line = Line::new(self.duration);
                    line.push((time, target));
                    self.targets.push(line);
                }
            }
        }
        if let Some(now) = setpoint
            .as_ref()
            .or(self.last.as_ref())
            .filter(|_| !events.is_empty())
        {
            let text = events.join(", ");
            let mut recent = (self.marks.iter().rev())
                .take_while(|((at, _), _)| time - at < CROWDED * self.duration);
            if recent.all(|(_, other)| *other != text) {
                self.marks.push(((time, now.position), text));
            }
        }
        self.last = setpoint;
    }

    fn charts(&self, title: String) -> Vec<Chart> {
        let along = Along(self.axis.plc.unit);
        let plain = |points| vec![Series::new("", points).drawn_with(SETPOINT)];
        let targets = self
            .targets
            .iter()
            .flat_map(|line| line.points().into_iter().chain([BREAK]));
        let mut position = Series::new("Setpoint", self.trace.slider()).drawn_with(SETPOINT);
        position.marks.clone_from(&self.marks);
        let names = self
            .axis
            .modes
            .iter()
            .map(|mode| format!("Frame, {}", units::frequency(mode.frequency())));
        let names: Vec<_> = names.collect();
        let mut rows = vec![
            (
                POSITION,
                vec![Series::new("Target", targets).drawn_with(TARGET), position],
            ),
            (
                Quantity("Velocity", Dimension::Velocity),
                plain(self.velocity.points()),
            ),
        ];
        let frames = names.iter().zip(self.trace.frames());
        rows.extend(
            frames.map(|(name, points)| (Quantity(name, Dimension::Length), plain(points))),
        );
        Picture {
            title,
            x: TIME,
            rows,
        }
        .charts(along)
    }

    /// A file with the plot of each axis.
    pub fn svg(plots: &[Self], title: &str) -> Result<String, PlotError> {
        let of_axis = |(number, plot): (usize, &Self)| match plots.len() {
            1 => plot.charts(title.to_owned()),
            _ => plot.charts(format!("{title}, axis {number}")),
        };
        let stacks: Vec<_> = (1..).zip(plots).map(of_axis).collect();
        let stacks: Vec<_> = stacks.iter().map(Vec::as_slice).collect();
        plot::page(&stacks, Panel::of_height(170))
    }
}
