//! The plots of whole moves.

use super::comparison::{Comparison, Moves};
use super::drawing::{
    self, ACCELERATION, BREAK, GUIDE, JERK, PERIODS_AFTER, POSITION, Picture, Quantity, TIME,
};
use super::units::{self, Along};
use crate::config::{Axis, Dimension};
use crate::motion::response::{self, Response};
use crate::motion::{Mode, Profile, State};
use crate::plot::{self, Panel, Pen, PlotError, Scale, Series};

/// The plot of sensitivity reaches this error of frequency, or beyond a wider tolerance.
const PLOTTED_ERROR: f64 = 0.16;
const MOST_SWELLS: f64 = 50.0;
const SENSITIVITY_POINTS: usize = 700;
const SETTLED: Pen = Pen::new(plot::PURPLE, &[]);

/// Each picture is HTML.
pub struct MovePlots {
    pub response: String,
    pub response_has_envelope: bool,
    pub setpoints: String,
    pub durations: String,
    pub sensitivity: String,
    pub sensitivity_has_envelope: bool,
}

impl MovePlots {
    pub fn new(axis: &Axis, comparison: &Comparison) -> Result<Self, PlotError> {
        let duration = comparison.generated.chosen.duration();
        let end = duration + (PERIODS_AFTER / axis.modes[0].frequency()).max(0.15 * duration);
        let along = Along(axis.plc.unit);
        Ok(Self {
            response: response(along, &axis.modes, comparison, end)?,
            response_has_envelope: axis
                .modes
                .iter()
                .any(|mode| drawing::shows_only_envelope(mode, end)),
            setpoints: setpoints(along, comparison, 1.05 * duration)?,
            durations: durations(along, comparison)?,
            sensitivity: sensitivity(along, &axis.modes, comparison)?,
            sensitivity_has_envelope: axis
                .modes
                .iter()
                .any(|mode| envelope_points(comparison, mode).is_some()),
        })
    }
}

/// The generated planner's chosen move and the S-curve's, each as the curve that `draw` gives.
fn beside_s_curve(
    comparison: &Comparison,
    draw: impl Fn(&Profile) -> Vec<(f64, f64)>,
) -> Vec<Series> {
    let line = |moves: &Moves| moves.line(draw(&moves.chosen));
    vec![line(&comparison.generated), line(&comparison.s_curve)]
}

/// Puts a dot where each of the two moves ends.
fn with_arrivals(
    mut lines: Vec<Series>,
    comparison: &Comparison,
    last_value: impl Fn(&Profile) -> f64,
) -> Vec<Series> {
    for (line, moves) in lines
        .iter_mut()
        .zip([&comparison.generated, &comparison.s_curve])
    {
        let arrival = (moves.chosen.duration(), last_value(&moves.chosen));
        line.marks.push((arrival, String::new()));
    }
    lines
}

fn response(
    along: Along,
    modes: &[Mode],
    comparison: &Comparison,
    end: f64,
) -> Result<String, PlotError> {
    let position = beside_s_curve(comparison, |profile| {
        drawing::motion(profile, end, |state| state.position)
    });
    let position = with_arrivals(position, comparison, |profile| profile.end().position);
    let mut rows = vec![(POSITION, position)];
    let names = drawing::names_by_mode("Frame", modes);
    for (mode, name) in modes.iter().zip(&names) {
        let lines = beside_s_curve(comparison, |profile| drawing::frame(profile, mode, end));
        let at_arrival =
            |profile: &Profile| Response::at(profile.duration(), profile, mode).displacement();
        rows.push((
            Quantity(name, Dimension::Length),
            with_arrivals(lines, comparison, at_arrival),
        ));
    }
    let title = format!(
        "A move of {}: the positions of axis and frame",
        along.length(comparison.distance)
    );
    Picture {
        title,
        x: TIME,
        rows,
    }
    .svg(along, 150)
}

fn setpoints(along: Along, comparison: &Comparison, end: f64) -> Result<String, PlotError> {
    let motion = |part: fn(State) -> f64| {
        beside_s_curve(comparison, |profile| drawing::motion(profile, end, part))
    };
    let rows = vec![
        (
            Quantity("Velocity", Dimension::Velocity),
            motion(|state| state.velocity),
        ),
        (ACCELERATION, motion(|state| state.acceleration)),
        (
            JERK,
            beside_s_curve(comparison, |profile| drawing::jerk(profile, end)),
        ),
    ];
    let title = "The axis's velocity, acceleration and jerk".to_owned();
    Picture {
        title,
        x: TIME,
        rows,
    }
    .svg(along, 135)
}

fn durations(along: Along, comparison: &Comparison) -> Result<String, PlotError> {
    let lines = |values: &dyn Fn(&Moves) -> Vec<f64>| {
        let line =
            |moves: &Moves| moves.line(comparison.distances.iter().copied().zip(values(moves)));
        comparison.all().into_iter().map(line).collect()
    };
    let mut times: Vec<Series> = lines(&|moves| moves.durations.clone());
    let settled = comparison
        .distances
        .iter()
        .zip(&comparison.s_curve.settling_times);
    let settled = settled.map(|(&distance, &time)| {
        if time.is_finite() {
            (distance, time)
        } else {
            BREAK
        }
    });
    times.push(Series::new("S-curve until settled", settled).drawn_with(SETTLED));
    let mut charts = Picture {
        title: "Move time against distance".into(),
        x: Quantity("Distance", Dimension::Length),
        rows: vec![
            (Quantity("Move time", Dimension::Time), times),
            (
                Quantity("Saved against shaper", Dimension::Ratio),
                lines(&|moves| comparison.savings(moves).collect()),
            ),
        ],
    }
    .charts(along);
    let logarithmic = |scale: &Scale| Scale::logarithmic(&scale.quantity, &scale.unit);
    charts[0].x = logarithmic(&charts[0].x);
    charts[0].y = logarithmic(&charts[0].y);
    drawing::for_any_screen(&charts, Panel::of_height(190))
}

fn sensitivity(along: Along, modes: &[Mode], comparison: &Comparison) -> Result<String, PlotError> {
    let tolerance = comparison.tolerances.frequency;
    let row = |name, mut lines: Vec<Series>| {
        let edges = [-tolerance, tolerance].map(|edge| [(edge, 0.0), (edge, top(&lines)), BREAK]);
        let label = format!("±{}", units::ratio(tolerance));
        lines.push(Series::new(&label, edges.concat()).drawn_with(GUIDE));
        (Quantity(name, Dimension::Length), lines)
    };
    let names = drawing::names_by_mode("Ringing", modes);
    let detail_names = drawing::names_by_mode("Detail", modes);
    let mut rows = Vec::new();
    for ((mode, name), detail_name) in modes.iter().zip(&names).zip(&detail_names) {
        let count = envelope_points(comparison, mode).unwrap_or(SENSITIVITY_POINTS);
        let line = |moves: &Moves| {
            let points =
                response::sensitivity(&moves.chosen, mode, plotted_error(comparison), count);
            moves.line(points)
        };
        let lines: Vec<_> = comparison.all().into_iter().map(line).collect();
        let without_s_curve = lines[..lines.len() - 1].to_vec();
        let is_pressed_flat = top(&lines) > 2.0 * top(&without_s_curve);
        rows.push(row(name, lines));
        if is_pressed_flat {
            rows.push(row(detail_name, without_s_curve));
        }
    }
    let row_height = (340 / rows.len() as i32).clamp(135, 260);
    let distance = along.length(comparison.distance);
    Picture {
        title: format!("Ringing after a move of {distance} against frequency error"),
        x: Quantity("Error of the real frequency", Dimension::Ratio),
        rows,
    }
    .svg(along, row_height)
}

fn top(lines: &[Series]) -> f64 {
    let points = lines.iter().flat_map(|line| &line.points);
    points.map(|point| point.1).fold(0.0, f64::max)
}

fn plotted_error(comparison: &Comparison) -> f64 {
    PLOTTED_ERROR.max(1.5 * comparison.tolerances.frequency)
}

/// The ringing swells once as the move gains a period. If that is too often to draw, this many
/// points each take in a whole swell.
fn envelope_points(comparison: &Comparison, mode: &Mode) -> Option<usize> {
    let periods = comparison.s_curve.chosen.duration() * mode.frequency();
    let swells = 2.0 * plotted_error(comparison) * periods;
    (swells > MOST_SWELLS).then_some(MOST_SWELLS as usize)
}
