//! The plots of jerk segments for one mode.

use rayon::prelude::*;

use super::drawing::{self, ACCELERATION, GUIDE, JERK, Picture, Quantity, TIME};
use super::units::{self, Along, Unit};
use crate::config::Dimension;
use crate::generate::planner::AnyPlanner;
use crate::motion::segment::held;
use crate::motion::{
    Limits, Mode, Profile, critical_damping, response, segment, shaper, smooth_segments,
};
use crate::plot::{self, Chart, Panel, Pen, PlotError, Scale, Series};

const SEGMENT: Pen = drawing::PLANNER_PENS[0];
const DAMPED_JERK: Pen = Pen::new(plot::PURPLE, &[5, 4]);
const FLATNESS: Pen = Pen::new(plot::ORANGE, &[12, 3, 2, 3, 2, 3]);
/// For what is not a planner's line.
const OTHER: Pen = Pen::new(plot::BLACK, &[14, 5]);

const LEVEL: Quantity = Quantity("Acceleration level", Dimension::Acceleration);
const LEVELS: u32 = 400;
/// Every curve repeats with each period that the ramp lasts, and a plot has room for this many.
const MOST_PERIODS: f64 = 8.0;
/// A second section needs a ramp of over one period, so its plot shows at least this many.
const FEW_PERIODS: f64 = 3.0;

/// Each picture is HTML.
pub struct SegmentPlots {
    /// The plots end at this level.
    pub highest_level: f64,
    /// Whether that is short of what the segment block takes.
    pub is_cut_short: bool,
    pub durations: String,
    pub example: String,
    pub polygon: String,
    pub sections: String,
    /// Whether this mode has several sections at any level up to the highest.
    pub needs_several_sections: bool,
    pub overshoot: String,
}

/// A mode under the axis's limits.
struct Subject<'a> {
    along: Along,
    limits: &'a Limits,
    mode: &'a Mode,
}

impl SegmentPlots {
    pub fn new(along: Along, limits: &Limits, mode: &Mode) -> Result<Self, PlotError> {
        let subject = Subject {
            along,
            limits,
            mode,
        };
        let block_level = 2.0 * limits.acceleration;
        let highest_level = block_level.min(subject.level(MOST_PERIODS));
        let plan = |level| segment::plan(level, limits.jerk, mode);
        let segments = subject.sweep(highest_level, plan);
        let example = plan(subject.example_level());
        Ok(Self {
            highest_level,
            is_cut_short: highest_level < block_level,
            durations: subject.durations(&segments).svg(along, 260)?,
            example: subject.example(&example)?,
            polygon: subject.polygon(&example)?,
            sections: subject.sections(highest_level.max(subject.level(FEW_PERIODS)))?,
            needs_several_sections: segments
                .iter()
                .any(|(_, segment)| segment.jerks().len() > 3),
            overshoot: subject.overshoot(&segments).svg(along, 145)?,
        })
    }
}

fn optimal_line(points: impl IntoIterator<Item = (f64, f64)>) -> Series {
    Series::new("Optimal segment (OCP-J)", points).drawn_with(SEGMENT)
}

/// Numbers `corners` from 1.
fn with_numbers(series: Series, corners: impl Iterator<Item = (f64, f64)>) -> Series {
    let numbers = (1..).map(|number: u32| number.to_string());
    Series {
        marks: corners.zip(numbers).collect(),
        ..series
    }
}

impl Subject<'_> {
    /// The level that a plain ramp reaches in so many periods.
    fn level(&self, periods: f64) -> f64 {
        periods * self.limits.jerk / self.mode.frequency()
    }

    /// The acceleration limit, unless its segment has too many sections to count, or is a ramp of
    /// whole periods that hardly needs any. The default jerk gives such a ramp.
    fn example_level(&self) -> f64 {
        let periods = (self.limits.acceleration / self.level(1.0)).min(FEW_PERIODS);
        let whole = periods.round();
        let is_whole = whole > 0.0 && (periods - whole).abs() < 0.1;
        self.level(if is_whole { whole - 0.5 } else { periods })
    }

    /// A value for each of the levels up to `highest`. They crowd where curves are steep: above
    /// zero, and above each whole period.
    fn sweep<T: Send>(&self, highest: f64, value: impl Fn(f64) -> T + Sync) -> Vec<(f64, T)> {
        let spread = (1..=LEVELS)
            .map(|index| highest * libm::pow(f64::from(index) / f64::from(LEVELS), 1.5));
        let steep = (1..MOST_PERIODS as u32).flat_map(|whole| {
            [1e-4, 1e-3, 2e-3, 4e-3, 8e-3].map(|beyond| self.level(f64::from(whole) + beyond))
        });
        let mut levels: Vec<_> = spread
            .chain(steep.filter(|&level| level < highest))
            .collect();
        levels.sort_by(f64::total_cmp);
        levels
            .into_par_iter()
            .map(|level| (level, value(level)))
            .collect()
    }

    fn durations(&self, segments: &[(f64, Profile)]) -> Picture<'static> {
        let (jerk, mode) = (self.limits.jerk, self.mode);
        let curve = |duration: &dyn Fn(f64) -> f64| -> Vec<_> {
            segments
                .iter()
                .map(|&(level, _)| (level, duration(level)))
                .collect()
        };
        let damped_jerk =
            |level| smooth_segments::damped_jerk(level, jerk, mode).unwrap_or(f64::NAN);
        let flatness = |level| smooth_segments::flatness(level, jerk, mode);
        let lines = vec![
            optimal_line(
                segments
                    .iter()
                    .map(|(level, segment)| (*level, segment.duration())),
            ),
            AnyPlanner::Shaper.line(curve(&|level| level / jerk + shaper::delay(&[*mode]))),
            AnyPlanner::SCurve.line(curve(&|level| level / jerk)),
            Series::new("Damped-jerk filter", curve(&damped_jerk)).drawn_with(DAMPED_JERK),
            Series::new("Flatness-based", curve(&flatness)).drawn_with(FLATNESS),
        ];
        Picture {
            title: "Segment time against acceleration".into(),
            x: LEVEL,
            rows: vec![(Quantity("Segment time", Dimension::Time), lines)],
        }
    }

    fn example(&self, segment: &Profile) -> Result<String, PlotError> {
        let end = 1.25 * segment.duration();
        let corners = segment
            .times()
            .iter()
            .map(|&time| (time, segment.at(time).0.acceleration));
        let acceleration = optimal_line(drawing::motion(segment, end, |state| state.acceleration));
        let frame = optimal_line(drawing::frame(segment, self.mode, end));
        Picture {
            title: format!(
                "The segment to {}",
                self.along.acceleration(self.example_level())
            ),
            x: TIME,
            rows: vec![
                (JERK, vec![optimal_line(drawing::jerk(segment, end))]),
                (ACCELERATION, vec![with_numbers(acceleration, corners)]),
                (Quantity("Frame", Dimension::Length), vec![frame]),
            ],
        }
        .svg(self.along, 125)
    }

    fn polygon(&self, segment: &Profile) -> Result<String, PlotError> {
        let corners = response::polygon(segment, self.mode);
        let extents = corners
            .iter()
            .map(|corner| corner.re.abs().max(corner.im.abs()));
        // A plane has one unit for both axes.
        let unit = Unit::fitting(
            extents.fold(0.0, f64::max),
            self.along.0.dimension(Dimension::Length),
        );
        let points = corners
            .iter()
            .map(|corner| (corner.re / unit.size, corner.im / unit.size));
        let chart = Chart {
            title: "Its ringing in the complex plane".into(),
            x: Scale::linear("Real part", &unit.symbol),
            y: Scale::linear("Imaginary part", &unit.symbol),
            series: vec![with_numbers(optimal_line(points.clone()), points.skip(1))],
        };
        drawing::for_any_screen(
            &[chart],
            Panel {
                is_to_scale: true,
                ..Panel::of_height(240)
            },
        )
    }

    fn sections(&self, highest_level: f64) -> Result<String, PlotError> {
        let (jerk, mode) = (self.limits.jerk, self.mode);
        let critical = self.sweep(highest_level, |level| {
            critical_damping::ratio(mode.omega * level / jerk)
        });
        let highest = critical.iter().map(|point| point.1).fold(0.0, f64::max);
        let mut damping = vec![Series::new("Critical damping", critical).drawn_with(OTHER)];
        let own_label = format!(
            "This frame: damping ratio {}",
            units::ratio(mode.damping_ratio())
        );
        let own_line = |points| Series::new(&own_label, points).drawn_with(SEGMENT);
        // A line far above the curve would press it flat.
        if mode.damping_ratio() < 4.0 * highest {
            damping.push(own_line(
                [0.0, highest_level]
                    .map(|level| (level, mode.damping_ratio()))
                    .to_vec(),
            ));
        }

        let gain = |mode: &Mode| {
            self.sweep(highest_level, |level| {
                let with_one = segment::plan_with_sections(level, jerk, mode, 1).duration();
                with_one - segment::plan(level, jerk, mode).duration()
            })
        };
        let undamped = (mode.decay > 0.0).then(|| {
            gain(&Mode {
                decay: 0.0,
                ..*mode
            })
        });
        let undamped = undamped.map(|points| Series::new("No damping", points).drawn_with(GUIDE));
        let gains = undamped.into_iter().chain([own_line(gain(mode))]).collect();
        Picture {
            title: "When more than one negative section is faster".into(),
            x: LEVEL,
            rows: vec![
                (Quantity("Damping ratio", Dimension::Ratio), damping),
                (Quantity("Time gained", Dimension::Time), gains),
            ],
        }
        .svg(self.along, 145)
    }

    fn overshoot(&self, segments: &[(f64, Profile)]) -> Picture<'static> {
        let held: Vec<_> = segments
            .iter()
            .map(|&(level, _)| (level, held::plan(level, self.limits.jerk, self.mode)))
            .collect();
        let both = |value: fn(f64, &Profile) -> f64| {
            let points = |segments: &[(f64, Profile)]| -> Vec<_> {
                let point = |(level, segment): &(f64, Profile)| (*level, value(*level, segment));
                segments.iter().map(point).collect()
            };
            let held = Series::new("Held segment", points(&held)).drawn_with(OTHER);
            vec![optimal_line(points(segments)), held]
        };
        let peak = both(|_, segment| segment.peaks().acceleration);
        let excess = both(|level, segment| (segment.peaks().acceleration - level).max(0.0));
        let time = both(|_, segment| segment.duration());
        Picture {
            title: "Overshoot, and the held segment that has none".into(),
            x: LEVEL,
            rows: vec![
                (Quantity("Peak", Dimension::Acceleration), peak),
                (Quantity("Overshoot", Dimension::Acceleration), excess),
                (Quantity("Segment time", Dimension::Time), time),
            ],
        }
    }
}

#[test]
fn the_plotted_values_are_those_of_the_reference_table() {
    let axis = crate::config::test_machine("pick-and-place");
    let (limits, mode) = (&axis.limits, &axis.modes[0]);
    let segments = [(0.5, segment::plan(0.5, limits.jerk, mode))];
    let subject = Subject {
        along: Along(axis.plc.unit),
        limits,
        mode,
    };
    let pictures = [subject.durations(&segments), subject.overshoot(&segments)];
    let lines: Vec<_> = pictures
        .into_iter()
        .flat_map(|picture| picture.rows)
        .flat_map(|row| row.1)
        .collect();
    let (duration, peak, ramp) = (0.0087880215, 1.902741, 0.5 / 800.0);
    let expected = [
        (0, duration),
        (1, ramp + 0.018_593),
        (2, ramp),
        (5, peak),
        (6, 0.5),
        (7, peak - 0.5),
        (8, 0.0),
        (9, duration),
        (10, ramp + 2.095 / mode.omega),
    ];
    for (line, value) in expected {
        let (level, plotted) = lines[line].points[0];
        assert!(
            level == 0.5 && (plotted - value).abs() < 3e-6,
            "{line}: {plotted}"
        );
    }
}
