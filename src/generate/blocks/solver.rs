//! The blocks `OcpJSolver` and `OcpJHeldSolver`, by table or by bisection.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use askama::Template;

use super::literal::{List, Real, boundaries, reals};
use super::segment_table::Fitter;
use super::{DETUNING, INPUT_SLACK, SEGMENT_REACH, cubic, held_table};
use crate::config::{Axis, Solver};
use crate::motion::bisect;
use crate::motion::segment::held::{Notch, QUIET_RAMP};
use crate::motion::segment::{self, Shape, Spacing};

/// More sections would gain less than 0.01 % of a segment's duration.
const MOST_SECTIONS: usize = 8;
/// No segment's sections are wider in all, in radians: one section without damping needs π/3.
const WIDEST: f64 = 1.1;
/// Below this angle a series takes over from either solver.
const SMALL_ANGLE: f32 = 1.0 / 256.0;
/// The bisection looks up how sections share their width in a table with this many intervals.
const LAST_SHARE_KNOT: u32 = 32;
/// The bisection has no rows, so the self-test probes it in this many stretches.
const BISECTION_STRETCHES: u32 = 32;

pub struct SolverBlock {
    pub text: String,
    /// The most that a segment has.
    pub sections: usize,
    /// Of the larger of its two tables.
    pub rows: usize,
    /// Where the solver changes its formula or its row, from 0 to the largest angle.
    pub knots: Vec<f64>,
    /// The same for held segments.
    pub held_knots: Vec<f64>,
}

#[derive(Template)]
#[template(path = "blocks/segment/table.st", escape = "none")]
struct TableView {
    series: Series,
    several_sections: bool,
    last_interval: usize,
    starts: List<Real<f32>>,
    first_rows: List<usize>,
    cubics: List<Real<f32>>,
}

#[derive(Template)]
#[template(path = "blocks/segment/bisection.st", escape = "none")]
struct BisectionView {
    series: Series,
    several_sections: bool,
    iterations: u32,
    period_fade: Real<f32>,
    last_knot: u32,
    last_share_row: usize,
    shares: List<Real<f32>>,
}

#[derive(Template)]
#[template(path = "blocks/segment/held_table.st", escape = "none")]
struct HeldTableView {
    short: [Real<f64>; 2],
    starts: List<Real<f32>>,
    cubics: List<Real<f32>>,
}

#[derive(Template)]
#[template(path = "blocks/segment/held_bisection.st", escape = "none")]
struct HeldBisectionView {
    short: [Real<f64>; 2],
    quiet_ramp: Real<f32>,
}

struct Series {
    end: Real<f64>,
    gap: List<Real<f64>>,
    width: List<Real<f64>>,
}

impl SolverBlock {
    pub fn new(axis: &Axis) -> askama::Result<Self> {
        let decay = axis.modes[0].decay_per_radian();
        let largest = largest_angle(axis);
        let with_width = segment::sections(decay, WIDEST, Spacing::WholePeriods)
            .take(MOST_SECTIONS)
            .count();
        let sections = with_width.min((largest / TAU).ceil() as usize);

        let fastest = match axis.plc.solver {
            Solver::Table => table(decay, sections, largest as f32)?,
            Solver::Bisection { iterations } => {
                Part::bisecting(bisection(decay, sections, iterations)?, largest)
            }
        };
        let held = held(axis.plc.solver, decay, largest)?;
        let with_ends = |inner: Vec<f64>| [vec![0.0], inner, vec![largest]].concat();
        Ok(Self {
            text: format!("{}\n{}", fastest.text, held.text),
            sections,
            rows: fastest.rows.max(held.rows),
            knots: with_ends(fastest.knots),
            held_knots: with_ends(held.knots),
        })
    }
}

/// One of the two blocks.
struct Part {
    text: String,
    /// Where it changes its formula or its row.
    knots: Vec<f64>,
    /// The most among which it searches.
    rows: usize,
}

impl Part {
    fn bisecting(text: String, largest: f64) -> Self {
        Self {
            text,
            knots: bisection_knots(largest),
            rows: 0,
        }
    }
}

/// `OcpJHeldSolver`.
fn held(solver: Solver, decay: f64, largest: f64) -> askama::Result<Part> {
    let Notch { tail, width } = Notch::of_short_ramps(decay);
    let short = [tail, width].map(Real);
    if solver != Solver::Table {
        let quiet_ramp = Real(QUIET_RAMP as f32);
        let text = HeldBisectionView { short, quiet_ramp }.render()?;
        return Ok(Part::bisecting(text, largest));
    }
    let intervals = held_table::tabulate(decay, [width as f32, largest.max(width) as f32]);
    let starts = || intervals.iter().map(|&(start, _)| start);
    let view = HeldTableView {
        short,
        starts: reals(starts()),
        cubics: reals(intervals.iter().flat_map(|row| row.1).flatten()),
    };
    let knots = starts().map(f64::from).filter(|&start| start < largest);
    Ok(Part {
        text: view.render()?,
        knots: knots.collect(),
        rows: intervals.len(),
    })
}

/// The largest `ωd·a/j` that the inputs can ask for.
fn largest_angle(axis: &Axis) -> f64 {
    let multiple = SEGMENT_REACH * DETUNING.end();
    // Once for the acceleration, once for the frequency, and once for rounding.
    let threefold_slack = 3.0 * INPUT_SLACK - 2.0;
    let largest = multiple * axis.modes[0].omega * axis.limits.acceleration / axis.limits.jerk
        * threefold_slack;
    largest.max(2.0 * f64::from(SMALL_ANGLE))
}

/// Closer together at small angles, where segments change fastest.
fn bisection_knots(largest: f64) -> Vec<f64> {
    let smallest = f64::from(SMALL_ANGLE);
    (0..BISECTION_STRETCHES)
        .map(|index| f64::from(index) / f64::from(BISECTION_STRETCHES))
        .map(|root| smallest + (largest - smallest) * (root * root))
        .collect()
}

/// `OcpJSolver`, by table.
fn table(decay: f64, sections: usize, largest: f32) -> askama::Result<Part> {
    let tabulate = |most_sections, from| {
        let fitter = Fitter {
            decay,
            most_sections,
        };
        fitter.tabulate([from, largest])
    };
    let mut intervals = tabulate(sections, SMALL_ANGLE);
    let last_interval = intervals.len() - 1;
    let knots = intervals.iter().map(|&(start, _)| start.into()).collect();
    if sections > 1 {
        // Moves use one section, and share the intervals up to the first with more.
        let parting = intervals
            .iter()
            .find(|(_, cubics)| cubics.len() > 2)
            .map_or(largest, |&(start, _)| start);
        intervals.extend(tabulate(1, parting));
    }
    let all_cubics = intervals.iter().flat_map(|(_, cubics)| cubics);
    let view = TableView {
        series: series(decay),
        several_sections: sections > 1,
        last_interval,
        starts: reals(intervals.iter().map(|&(start, _)| start)),
        first_rows: boundaries(intervals.iter().map(|(_, cubics)| cubics.len())),
        cubics: reals(all_cubics.flatten().copied()),
    };
    Ok(Part {
        text: view.render()?,
        knots,
        rows: (last_interval + 1).max(intervals.len() - last_interval - 1),
    })
}

fn bisection(decay: f64, sections: usize, iterations: u32) -> askama::Result<String> {
    let rows: Vec<_> = (2..=sections)
        .flat_map(|count| {
            (0..=LAST_SHARE_KNOT)
                .map(move |knot| (count, f64::from(knot) / f64::from(LAST_SHARE_KNOT)))
        })
        .map(|(count, root)| shares(decay, count, (FRAC_PI_2 * root * root).max(1e-6)))
        .collect();
    let padded = |row: &Vec<f64>| {
        (0..sections)
            .map(|section| Real(row.get(section).map_or(0.0, |&share| share as f32)))
            .collect::<Vec<_>>()
    };
    BisectionView {
        series: series(decay),
        several_sections: sections > 1,
        iterations,
        period_fade: Real(libm::exp(-TAU * decay) as f32),
        last_knot: LAST_SHARE_KNOT,
        last_share_row: rows.len().saturating_sub(1),
        shares: rows.iter().flat_map(padded).collect(),
    }
    .render()
}

/// How up to `count` sections share a total width, from the last to the first.
fn shares(decay: f64, count: usize, total: f64) -> Vec<f64> {
    let widths = |last_width| {
        segment::sections(decay, last_width, Spacing::WholePeriods)
            .take(count)
            .map(|section| section.width)
    };
    let is_too_narrow = |last_width| widths(last_width).sum::<f64>() < total;
    let [_, wide] = bisect([0.0, total], 40, is_too_narrow);
    let sum: f64 = widths(wide).sum();
    widths(wide).map(|width| width / sum).collect()
}

/// Gap and width over the cube root of the angle, as cubics in that root through Chebyshev nodes.
fn series(decay: f64) -> Series {
    let top = libm::cbrt(SMALL_ANGLE.into());
    let roots = [1.0, 3.0, 5.0, 7.0].map(|odd| top * (1.0 - libm::cos(odd * PI / 8.0)) / 2.0);
    let shapes =
        roots.map(|root| Shape::solve(decay, root * root * root, 1, Spacing::WholePeriods));
    let fit = |value: fn(&Shape) -> f64| {
        let values = std::array::from_fn(|node| value(&shapes[node]) / roots[node]);
        reals(cubic::through(roots, values))
    };
    Series {
        end: Real(SMALL_ANGLE.into()),
        gap: fit(|shape| shape.gap),
        width: fit(|shape| shape.sections[0].width),
    }
}
