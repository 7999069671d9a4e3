//! The Structured Text of the blocks for one axis.

mod cubic;
mod held_table;
mod intervals;
pub mod line;
pub(super) mod literal;
pub mod motion;
pub mod planner;
pub mod probes;
pub mod route;
mod segment_table;
mod self_test;
mod solver;
pub mod work;

use std::ops::RangeInclusive;

use anyhow::anyhow;
use askama::Template;
use sha2::{Digest, Sha256};

use self::literal::Real;
use self::motion::MotionView;
use self::self_test::SelfTest;
use self::solver::SolverBlock;
use super::layout::render;
use crate::config::{Axis, Line, Solver, Travel};
use crate::motion::{Limits, samples};

/// The multiples of the generated frequency that the blocks take.
pub const DETUNING: RangeInclusive<f64> = 0.5..=2.0;
/// The shares of the generated velocity and acceleration that the move block takes.
pub const LOWERING: RangeInclusive<f64> = 0.01..=1.0;
/// The multiple of the acceleration limit up to which the segment block solves.
pub const SEGMENT_REACH: f64 = 2.0;
/// The factor by which an input may exceed its range: `OCPJ_INPUT_SLACK`.
const INPUT_SLACK: f64 = 1.000001;
/// The share by which the task's cycle may differ from the generated one.
const CYCLE_TOLERANCE: f64 = 1e-4;
/// A step of this share of the finest difference adds well under a thousandth to any limit.
const UNSEEN_SHARE: f64 = 1e-4;
/// What the rounding in a long plan can leave of its motion in the last cycle, as a share of the stroke.
const END_ROUNDING: f64 = 1e-13;

#[derive(Template)]
#[template(path = "blocks/library.st", escape = "none")]
struct LibraryView {
    unit: &'static str,
    common: String,
    stroke: Real<f64>,
    velocity: Real<f64>,
    acceleration: Real<f64>,
    jerk: Real<f64>,
    max_segment_level: Real<f64>,
    frequency: Real<f64>,
    decay: Real<f64>,
    max_position: Real<f64>,
    negligible_distance: Real<f32>,
    position_rounding: Real<f32>,
    rest_velocity: Real<f32>,
    rest_acceleration: Real<f32>,
    last_section: usize,
    bisects: bool,
    last_plan_piece: usize,
    motion: MotionView,
    replans: bool,
    follows: bool,
    stages: usize,
    longest_move: [Real<f64>; 2],
    solver: String,
    planner: String,
    line: String,
    self_test: String,
}

/// What every library starts with. `out_of_range` says which positions it refuses.
fn common(cycle_time: f64, out_of_range: &str) -> askama::Result<String> {
    Ok(render!("blocks/common.st",
        cycle_time: Real<f64> = Real(cycle_time),
        cycle_tolerance: Real<f32> = Real((CYCLE_TOLERANCE * cycle_time) as f32),
        end_tolerance: Real<f32> = Real((samples::END_TOLERANCE * cycle_time) as f32),
        input_slack: Real<f64> = Real(INPUT_SLACK),
        longest_duration: Real<f64> = Real(motion::LONGEST_DURATION),
        out_of_range: &'a str = out_of_range,
    ))
}

/// All constants, types and blocks in plain IEC form, with the prefixes `OcpJ` and `OCPJ_`. Each type
/// and block stands before its first use.
pub fn source(axis: &Axis, progress: planner::Progress) -> anyhow::Result<String> {
    let text = of_axis(axis, None, progress)?;
    with_fingerprint(&text, fingerprint(&text), true)
}

/// The same for a line, whose block calls the move block of its path.
pub fn source_of_line(line: &Line, progress: planner::Progress) -> anyhow::Result<String> {
    let text = of_axis(&line.path, Some(line), progress)?;
    with_fingerprint(&text, fingerprint(&text), true)
}

fn of_axis(
    axis: &Axis,
    line: Option<&Line>,
    progress: planner::Progress,
) -> anyhow::Result<String> {
    let render = || {
        let solver = SolverBlock::new(axis)?;
        let planner = axis.method.planner();
        let block = planner.block(axis, solver.sections > 1, progress)?;
        render(axis, line, solver, block)
    };
    render().map_err(|error| match error.downcast::<askama::Error>() {
        Ok(_) => anyhow!(
            "the machine's figures lie too far apart for the PLC's numbers\n  help: check \
             `velocity`, `acceleration`, `jerk`, `stroke` and `cycle_time`, and their units"
        ),
        Err(refusal) => refusal,
    })
}

fn with_fingerprint(text: &str, fingerprint: i32, has_tables: bool) -> anyhow::Result<String> {
    let declaration = render!("blocks/fingerprint.st",
        fingerprint: i32 = fingerprint,
        has_tables: bool = has_tables,
    );
    Ok(format!("{text}\n{declaration}"))
}

/// A positive `DINT`. It is odd, so that it never equals a variable that was not set yet.
fn fingerprint(text: &str) -> i32 {
    let hash = Sha256::digest(text);
    i32::from_be_bytes([hash[0] / 2, hash[1], hash[2], hash[3] | 1])
}

/// The finest difference of setpoints that a limit still bounds, in metres, while a command lowers
/// velocity and acceleration as far as it may.
fn finest_difference(limits: &Limits, cycle_time: f64) -> f64 {
    let lowest = *LOWERING.start();
    let acceleration = (lowest * limits.acceleration).min(cycle_time * limits.jerk);
    let velocity = (lowest * limits.velocity).min(cycle_time * acceleration);
    cycle_time * velocity
}

/// So small a step shows in no difference of the setpoints, in metres.
pub fn position_rounding(axis: &Axis) -> f64 {
    UNSEEN_SHARE * finest_difference(&axis.limits, axis.plc.cycle_time)
}

/// This far from zero, rounding a position takes a thousandth of the finest difference.
fn max_position(axis: &Axis) -> f64 {
    let finest = finest_difference(&axis.limits, axis.plc.cycle_time);
    let farthest = (1e12 * finest).clamp(100.0 * axis.stroke, 1e9);
    let ends = axis.travel.keys().into_iter().map(|(_, end)| end.abs());
    // From a single end, the axis needs room to move away.
    let away = match axis.travel {
        Travel::Ends {
            min: Some(end),
            max: None,
        } => end + 2.0 * axis.stroke,
        Travel::Ends {
            min: None,
            max: Some(end),
        } => 2.0 * axis.stroke - end,
        _ => 0.0,
    };
    ends.chain([away])
        .fold(libm::exp10(libm::log10(farthest).floor()), f64::max)
}

fn render(
    axis: &Axis,
    line: Option<&Line>,
    solver: SolverBlock,
    planner: planner::Block,
) -> anyhow::Result<String> {
    let Limits {
        velocity,
        acceleration,
        jerk,
    } = axis.limits;
    let cycle_time = axis.plc.cycle_time;
    let per_si_unit = axis.plc.unit.per_si_unit();
    let exact = |value: f64| Real(axis.plc.unit.express(value));
    let rough = |metres: f64| Real((metres * per_si_unit) as f32);

    let finest = finest_difference(&axis.limits, cycle_time);
    let negligible_distance = 1e-9 * finest.min(axis.stroke);
    let position_rounding = position_rounding(axis);
    let rest_velocity = position_rounding.max(END_ROUNDING * axis.stroke) / cycle_time;
    let shaper = axis.shaper();
    let motion = MotionView::new(axis, &shaper);

    let mut self_test = SelfTest::new(axis, line, &solver, &planner, &shaper, negligible_distance);

    let mut view = LibraryView {
        unit: axis.plc.unit.symbol(),
        common: common(
            cycle_time,
            match motion.period {
                Some(_) => "outside the period",
                None => "beyond OCPJ_MAX_POSITION",
            },
        )?,
        stroke: exact(axis.stroke),
        velocity: exact(velocity),
        acceleration: exact(acceleration),
        jerk: exact(jerk),
        max_segment_level: exact(SEGMENT_REACH * acceleration * INPUT_SLACK),
        frequency: Real(axis.modes[0].frequency()),
        decay: Real(axis.modes[0].decay_per_radian()),
        max_position: Real(axis.plc.unit.express(max_position(axis))),
        negligible_distance: rough(negligible_distance),
        position_rounding: rough(position_rounding),
        rest_velocity: rough(rest_velocity),
        rest_acceleration: rough(rest_velocity / cycle_time),
        last_section: solver.sections - 1,
        bisects: axis.plc.solver != Solver::Table,
        last_plan_piece: (planner.pieces + 1).max(motion.most_pieces),
        motion,
        replans: axis.replans,
        follows: work::follows(axis),
        stages: work::stages(axis),
        longest_move: line::longest_move(axis).map(Real),
        line: line.map(line::render).transpose()?.unwrap_or_default(),
        self_test: work::with_blank_tables(&self_test.text()?),
        solver: work::with_blank_tables(&solver.text),
        planner: work::with_blank_tables(&planner.text),
    };
    let sizes = work::Sizes {
        last_piece: view.last_plan_piece,
        planner_pieces: planner.pieces,
        planner_rows: planner.knots.len(),
        segment_rows: solver.rows,
        sections: solver.sections,
        line_axes: line.map(|line| line.members.len()),
    };
    // No shaped move reads the tables that are still blank.
    let draft = with_fingerprint(&view.render()?, 1, true)?;
    let work = work::constants(axis, &draft, &view.motion, sizes)?;
    self_test.add_shaped_change(&work::compile(&format!("{draft}\n{work}"))?)?;

    (view.self_test, view.solver) = (self_test.text()?, solver.text.clone());
    view.planner = planner.text.clone();
    Ok(view.render()? + "\n" + &work)
}

/// STruC++ 0.6.1 cannot compile `NOT (a > 0.0 AND b > 0.0)`.
#[test]
fn no_not_stands_before_joined_comparisons() {
    let is_refused = |after_not: &str| {
        let mut depth = 1;
        let inside = after_not.chars().take_while(|&character| {
            depth += i32::from(character == '(') - i32::from(character == ')');
            depth > 0
        });
        let inside: String = inside.collect();
        inside.contains(['<', '>', '=']) && (inside.contains("AND ") || inside.contains("OR "))
    };
    assert!(is_refused("ABS(A) > 0.0 AND B > 0.0) THEN") && !is_refused("A AND B) OR C > 0.0"));
    for (machine, solver) in [
        ("lab-rig", crate::config::Solver::BASELINE),
        ("two-modes", crate::config::Solver::Table),
    ] {
        let mut axis = crate::config::test_machine(machine);
        (axis.plc.solver, axis.stroke) = (solver, 1e-5);
        let source = source(&axis, crate::generate::SILENT).unwrap();
        let found = source.split("NOT (").skip(1).find(|text| is_refused(text));
        assert_eq!(found.and_then(|text| text.lines().next()), None);
    }
}
