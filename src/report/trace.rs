//! What slider and frame do under a stream of setpoints, as a picture.

use super::drawing::{self, POSITION, Picture, Quantity, SAMPLES_PER_PERIOD, TIME};
use super::units::Along;
use crate::config::{Axis, Dimension};
use crate::motion::samples::Frame;
use crate::plot::{Chart, Pen, Series};

/// A line keeps two points for each of this many columns, however long the run.
const COLUMNS: f64 = 350.0;

pub struct Trace<'a> {
    axis: &'a Axis,
    cycles: u64,
    /// The last position, if it was valid.
    position: Option<f64>,
    slider: Line,
    frames: Vec<(Frame, Line)>,
    /// How often the frame is looked at in a cycle.
    looks: u32,
}

/// The lowest and the highest point of each column, so that no peak is lost.
#[derive(Clone)]
pub struct Line {
    column_width: f64,
    columns: Vec<[(f64, f64); 2]>,
}

impl<'a> Trace<'a> {
    /// For a run of about so many cycles.
    pub fn new(axis: &'a Axis, cycles: u64) -> Self {
        let cycle_time = axis.plc.cycle_time;
        let line = Line::new(cycles as f64 * cycle_time);
        let frames = axis
            .modes
            .iter()
            .map(|&mode| (Frame::new(mode, cycle_time), line.clone()));
        let highest = axis
            .modes
            .iter()
            .map(|mode| mode.frequency())
            .fold(0.0, f64::max);
        Self {
            axis,
            cycles: 0,
            position: None,
            frames: frames.collect(),
            slider: line,
            looks: (SAMPLES_PER_PERIOD * highest * cycle_time).ceil() as u32,
        }
    }

    /// The next setpoint in SI units, the first at time 0. Without one the axis stands, and the
    /// next one only says where.
    pub fn push(&mut self, position: Option<f64>) {
        let time = |cycles: f64| cycles * self.axis.plc.cycle_time;
        let now = self.cycles as f64;
        if let Some(position) = position {
            self.slider.push((time(now), position));
        }
        let step = position
            .zip(self.position)
            .map_or(0.0, |(new, old)| new - old);
        for (frame, line) in &mut self.frames {
            frame.push(step);
            for look in 1..=self.looks {
                let share = f64::from(look) / f64::from(self.looks);
                line.push((
                    time((now - 1.0 + share).max(0.0)),
                    frame.displacement(share),
                ));
            }
        }
        self.position = position;
        self.cycles += 1;
    }

    pub fn slider(&self) -> Vec<(f64, f64)> {
        self.slider.points()
    }

    /// For each mode.
    pub fn frames(&self) -> impl Iterator<Item = Vec<(f64, f64)>> {
        self.frames.iter().map(|(_, line)| line.points())
    }
}

/// The slider and each mode under several runs, each with a label and a pen. A dot on the slider's
/// line can mark a time and a position.
pub fn charts(
    axis: &Axis,
    title: String,
    runs: &[(&str, Pen, &Trace)],
    dot: Option<(f64, f64)>,
) -> Vec<Chart> {
    let along = Along(axis.plc.unit);
    let lines = |line: &dyn Fn(&Trace) -> Vec<(f64, f64)>| -> Vec<Series> {
        let series = |&(label, pen, trace): &(&str, Pen, &Trace)| {
            Series::new(label, line(trace)).drawn_with(pen)
        };
        runs.iter().map(series).collect()
    };
    let mut slider = lines(&|trace| trace.slider.points());
    slider[0]
        .marks
        .extend(dot.map(|point| (point, String::new())));
    let mut rows = vec![(POSITION, slider)];
    let names = drawing::names_by_mode("Frame", &axis.modes);
    for (index, name) in names.iter().enumerate() {
        let frame = lines(&|trace| trace.frames[index].1.points());
        rows.push((Quantity(name, Dimension::Length), frame));
    }
    Picture {
        title,
        x: TIME,
        rows,
    }
    .charts(along)
}

impl Line {
    pub fn new(duration: f64) -> Self {
        Self {
            column_width: duration / COLUMNS,
            columns: Vec::new(),
        }
    }

    /// Whether a picture would show no gap between its last point and `time`.
    pub fn reaches(&self, time: f64) -> bool {
        let last = self.columns.last();
        last.is_some_and(|[lowest, highest]| time - lowest.0.max(highest.0) < self.column_width)
    }

    pub fn push(&mut self, point: (f64, f64)) {
        let column = |(time, _): (f64, f64)| (time / self.column_width) as u64;
        match self.columns.last_mut() {
            Some([lowest, highest]) if column(*lowest) == column(point) => {
                if point.1 < lowest.1 {
                    *lowest = point;
                } else if point.1 >= highest.1 {
                    *highest = point;
                }
            }
            _ => self.columns.push([point; 2]),
        }
    }

    pub fn points(&self) -> Vec<(f64, f64)> {
        let mut points = self.columns.concat();
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        points.dedup();
        points
    }
}

#[test]
fn a_long_run_keeps_its_peak_in_a_few_points_and_enabling_moves_nothing() {
    let axis = crate::config::test_machine("undamped");
    let (cycles, velocity) = (200_000, 0.01);
    let mut trace = Trace::new(&axis, cycles);
    trace.push(None);
    for cycle in 1..cycles {
        trace.push(Some(5.0 + velocity * axis.plc.cycle_time * cycle as f64));
    }
    let (mode, points) = (axis.modes[0], trace.frames[0].1.points());
    assert!(points.len() <= 2 * COLUMNS as usize);
    let peak = points.iter().map(|point| point.1).fold(0.0, f64::max);
    // What a step of velocity sets ringing.
    let expected = mode.mass_ratio * velocity / mode.omega;
    assert!((peak / expected - 1.0).abs() < 1e-3, "{peak}, {expected}");
}
