//! What the page's plots share: pens, units on the axes, and curves over time.

use super::units::{self, Along, Unit};
use crate::config::Dimension;
use crate::generate::planner::AnyPlanner;
use crate::motion::response::Response;
use crate::motion::{Mode, Profile, State};
use crate::plot::{self, Chart, Panel, Pen, PlotError, Scale, Series};

/// For limits and other lines to compare with.
pub const GUIDE: Pen = Pen::new(plot::LIGHT_GREY, &[]);
/// Ends one line of a series and starts another.
pub const BREAK: (f64, f64) = (f64::NAN, f64::NAN);

/// Of more periods than this, a plot can show only the envelope.
const MOST_PERIODS: f64 = 50.0;
const FEWEST_SAMPLES: f64 = 200.0;
pub const SAMPLES_PER_PERIOD: f64 = 24.0;
/// For how many periods the frame is shown after a move.
pub const PERIODS_AFTER: f64 = 3.0;

/// What an axis of a plot shows, and its dimension on a linear machine.
#[derive(Clone, Copy)]
pub struct Quantity<'a>(pub &'a str, pub Dimension);

pub const TIME: Quantity = Quantity("Time", Dimension::Time);
pub const POSITION: Quantity = Quantity("Position", Dimension::Length);
pub const ACCELERATION: Quantity = Quantity("Acceleration", Dimension::Acceleration);
pub const JERK: Quantity = Quantity("Jerk", Dimension::Jerk);

/// Charts below each other with one x axis, from values in SI units.
pub struct Picture<'a> {
    pub title: String,
    pub x: Quantity<'a>,
    pub rows: Vec<(Quantity<'a>, Vec<Series>)>,
}

/// In the order of [`AnyPlanner::ALL`]. Each has its own dashes, so that a grey print tells them apart.
pub const PLANNER_PENS: [Pen; 4] = [
    Pen::new(plot::BLUE, &[]),
    Pen::new(plot::RED, &[10, 3]),
    Pen::new(plot::GREEN, &[8, 3, 2, 3]),
    Pen::new(plot::DARK_GREY, &[2, 3]),
];

impl AnyPlanner {
    pub fn pen(self) -> Pen {
        PLANNER_PENS[Self::ALL.iter().take_while(|&&other| other != self).count()]
    }

    pub fn line(self, points: impl IntoIterator<Item = (f64, f64)>) -> Series {
        Series::new(self.facts().title, points).drawn_with(self.pen())
    }
}

impl Picture<'_> {
    /// With linear axes, each in a unit that fits its values.
    pub fn charts(self, along: Along) -> Vec<Chart> {
        let all_series = self.rows.iter().flat_map(|(_, series)| series);
        let all_points = all_series.flat_map(|series| &series.points);
        let (x, x_size) = self.x.scale(along, all_points.map(|point| point.0));
        let chart = |(quantity, mut series): (Quantity, Vec<Series>)| {
            let points = series.iter().flat_map(|series| &series.points);
            let (y, y_size) = quantity.scale(along, points.map(|point| point.1));
            for Series { points, marks, .. } in &mut series {
                for point in points
                    .iter_mut()
                    .chain(marks.iter_mut().map(|mark| &mut mark.0))
                {
                    *point = (point.0 / x_size, point.1 / y_size);
                }
            }
            Chart {
                title: self.title.clone(),
                x: x.clone(),
                y,
                series,
            }
        };
        self.rows.into_iter().map(chart).collect()
    }

    pub fn svg(self, along: Along, row_height: i32) -> Result<String, PlotError> {
        for_any_screen(&self.charts(along), Panel::of_height(row_height))
    }
}

/// Two `<svg>` elements, of which the style sheet shows one. A wide picture that is only scaled
/// down to a phone cannot be read.
pub fn for_any_screen(charts: &[Chart], panel: Panel) -> Result<String, PlotError> {
    let [wide, narrow] =
        [false, true].map(|is_narrow| plot::stack(charts, Panel { is_narrow, ..panel }));
    Ok(format!(
        "<div class=\"wide\">\n{}</div>\n<div class=\"narrow\">\n{}</div>",
        wide?, narrow?
    ))
}

impl Quantity<'_> {
    /// The axis for `values`, and the size of its unit.
    fn scale(self, along: Along, values: impl Iterator<Item = f64>) -> (Scale, f64) {
        let (name, dimension) = (self.0, along.0.dimension(self.1));
        let unit = Unit::fitting(values.map(f64::abs).fold(0.0, f64::max), dimension);
        (
            Scale {
                has_zero: true,
                ..Scale::linear(name, &unit.symbol)
            },
            unit.size,
        )
    }
}

/// `name`, and with several modes which of them is meant.
pub fn names_by_mode(name: &str, modes: &[Mode]) -> Vec<String> {
    match modes {
        [_] => vec![name.to_owned()],
        _ => modes
            .iter()
            .map(|mode| format!("{name}, {}", units::frequency(mode.frequency())))
            .collect(),
    }
}

/// A part of the slider's state, from 0 to `end`.
pub fn motion(profile: &Profile, end: f64, part: fn(State) -> f64) -> Vec<(f64, f64)> {
    let point = |time| (time, part(profile.at(time).0));
    times(profile, end, FEWEST_SAMPLES)
        .into_iter()
        .map(point)
        .collect()
}

pub fn jerk(profile: &Profile, end: f64) -> Vec<(f64, f64)> {
    let pieces = profile.times().windows(2).zip(profile.jerks());
    let corners = pieces.flat_map(|(ends, &jerk)| [(ends[0], jerk), (ends[1], jerk)]);
    let rest = [(profile.duration(), 0.0), (end, 0.0)];
    [(0.0, 0.0)]
        .into_iter()
        .chain(corners)
        .chain(rest)
        .collect()
}

pub fn shows_only_envelope(mode: &Mode, end: f64) -> bool {
    end * mode.frequency() > MOST_PERIODS
}

/// The frame's displacement from 0 to `end`, or the two lines between which it swings.
pub fn frame(profile: &Profile, mode: &Mode, end: f64) -> Vec<(f64, f64)> {
    let periods = (end * mode.frequency()).min(MOST_PERIODS);
    let times = times(
        profile,
        end,
        FEWEST_SAMPLES.max(periods * SAMPLES_PER_PERIOD),
    );
    let line = |value: fn(Response) -> f64| {
        let point = move |&time: &f64| (time, value(Response::at(time, profile, mode)));
        times.iter().map(point)
    };
    if shows_only_envelope(mode, end) {
        let upper = line(|response| response.deflection + response.amplitude());
        let lower = line(|response| response.deflection - response.amplitude());
        upper.chain([BREAK]).chain(lower).collect()
    } else {
        line(|response| response.displacement()).collect()
    }
}

/// Even steps, and the profile's own corners.
fn times(profile: &Profile, end: f64, steps: f64) -> Vec<f64> {
    let steps = steps as u32;
    let even = (0..=steps).map(|step| end * f64::from(step) / f64::from(steps));
    let mut times: Vec<_> = even.chain(profile.times().iter().copied()).collect();
    times.sort_by(f64::total_cmp);
    times
}
