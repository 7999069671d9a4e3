//! The tables and keys of a machine file, their defaults and the rules between them.

use super::axis::*;
use super::error::{Error, Problem};
use super::frame::read_frame;
use super::name::check_name;
use super::position_unit::PositionUnit;
use super::quantity::parse_quantity;
use super::ranges;
use super::table::Table;
use super::timing::Timing;
use super::units::Dimension;
use super::vendor::{Adapter, read_automation_studio};
use super::warnings::warnings;
use crate::motion::{Limits, Mode, Robustness};

/// Each table's keys. The table without a name is the top of the file.
pub const KEYS: [(&str, &[&str]); 6] = [
    (
        "",
        &[
            "name", "axes", "motion", "machine", "mode", "limits", "plc", "planner",
        ],
    ),
    (
        "machine",
        &["slider_mass", "base_mass", "stiffness", "damping"],
    ),
    (
        "mode",
        &[
            "frequency",
            "damping_ratio",
            "mass_ratio",
            "pendulum_length",
            "fill_height",
            "container_diameter",
            "container_length",
        ],
    ),
    (
        "limits",
        &[
            "velocity",
            "acceleration",
            "jerk",
            "stroke",
            "min_position",
            "max_position",
            "period",
        ],
    ),
    (
        "plc",
        &[
            "cycle_time",
            "time_budget",
            "operation_time",
            "unit",
            "solver",
            "iterations",
            "tables",
            "adapter",
            "automation_studio",
            "automation_studio_version",
            "cpu",
            "hardware_version",
            "runtime_version",
            "gcc_version",
        ],
    ),
    (
        "planner",
        &["method", "frequency_tolerance", "residual", "replanning"],
    ),
];

const DEFAULT_NAME: &str = "OcpJ";
/// As many as a `REAL` has bits.
pub const DEFAULT_ITERATIONS: u32 = 24;

pub fn read_axis(root: &Table) -> Result<Axis, Error> {
    // Open every table first: a misplaced key explains more than the gap that it leaves.
    let (machine, measured) = (root.table("machine")?, root.tables("mode")?);
    let (limits_table, plc) = (root.table("limits")?, root.table("plc")?);
    let planner = root.table("planner")?;

    if root.has("motion") {
        let problem = Problem::new(
            "this key says how a group moves, but the file describes one axis",
            "move it to the file that has `axes`",
        );
        return Err(root.error("motion", problem));
    }
    let name = read_name(root)?;
    let modes = read_frame(root, &machine, &measured)?;
    let unit = read_unit(&limits_table, &planner, &plc)?;
    let limits = read_limits(&limits_table, &modes, unit)?;
    let travel = read_travel(&limits_table, unit)?;
    let method = read_method(&planner, modes.len())?;
    let axis = Axis {
        name,
        limits,
        is_jerk_assumed: !limits_table.has("jerk"),
        stroke: read_stroke(&limits_table, &limits, travel, unit)?,
        travel,
        plc: read_plc(&plc, read_cycle_time(&plc, &modes)?, &limits, &modes, unit)?,
        method,
        robustness: read_robustness(&planner, method, unit)?,
        replans: planner.switch("replanning")?.unwrap_or(true),
        modes,
    };
    root.note(warnings(&axis));
    Ok(axis)
}

pub fn read_name(root: &Table) -> Result<String, Error> {
    let name = root.read("name", |name| check_name(name).map(|()| name.to_owned()))?;
    Ok(name.unwrap_or_else(|| DEFAULT_NAME.to_owned()))
}

/// The blocks' unit. Any value in angles makes the axis rotary, and then none may be in lengths.
fn read_unit(limits: &Table, planner: &Table, plc: &Table) -> Result<PositionUnit, Error> {
    let along_the_axis = [
        (limits, "velocity", Dimension::Velocity),
        (limits, "acceleration", Dimension::Acceleration),
        (limits, "jerk", Dimension::Jerk),
        (limits, "stroke", Dimension::Length),
        (limits, "min_position", Dimension::Length),
        (limits, "max_position", Dimension::Length),
        (limits, "period", Dimension::Length),
        (planner, "residual", Dimension::Length),
    ];
    let defaults = [PositionUnit::Millimetre, PositionUnit::DEGREE];
    let mut implied = Vec::new();
    for (table, key, linear) in along_the_axis {
        let fitting = table.read(key, |text| {
            let fits = |unit: &PositionUnit| parse_quantity(text, unit.dimension(linear)).is_ok();
            Ok(defaults.into_iter().filter(fits).collect::<Vec<_>>())
        })?;
        // A bare number fits both.
        if let Some(&[unit]) = fitting.as_deref() {
            implied.push((table, key, unit));
        }
    }
    let chosen = plc.choice("unit", &PositionUnit::ALL.map(|unit| (unit.symbol(), unit)))?;
    implied.extend(chosen.map(|unit| (plc, "unit", unit)));

    let Some(&(first_table, first_key, first)) = implied.first() else {
        return Ok(PositionUnit::Millimetre);
    };
    let kind = |unit: PositionUnit| if unit.is_angle() { "angles" } else { "lengths" };
    match implied.iter().find(|(.., unit)| kind(*unit) != kind(first)) {
        None => Ok(chosen.unwrap_or(first)),
        Some(&(table, key, unit)) => {
            let first_key = first_table.path(first_key);
            let problem = Problem::new(
                format!(
                    "this is in {}, but {first_key} is in {}",
                    kind(unit),
                    kind(first)
                ),
                "an axis is either linear or rotary: give all its values in lengths, or all in angles",
            );
            Err(table.error(key, problem))
        }
    }
}

fn read_limits(table: &Table, modes: &[Mode], unit: PositionUnit) -> Result<Limits, Error> {
    let velocity = table.quantity("velocity", ranges::VELOCITY.along(unit))?;
    let acceleration = table.quantity("acceleration", ranges::ACCELERATION.along(unit))?;
    let jerk = table.optional_quantity("jerk", ranges::JERK.along(unit))?;
    let limits = Limits {
        velocity,
        acceleration,
        jerk: jerk.unwrap_or(acceleration * modes[0].frequency()),
    };
    for mode in modes {
        ranges::check_ramp(&limits, mode, unit).map_err(|problem| table.error("jerk", problem))?;
    }
    Ok(limits)
}

fn read_travel(table: &Table, unit: PositionUnit) -> Result<Travel, Error> {
    let min = table.optional_quantity("min_position", ranges::POSITION.along(unit))?;
    let max = table.optional_quantity("max_position", ranges::POSITION.along(unit))?;
    let ends = Travel::Ends { min, max };
    let period = table.optional_quantity("period", ranges::STROKE.along(unit))?;
    match (ends.keys().first(), period) {
        (None, None) => Ok(Travel::Unlimited),
        (None, Some(period)) => Ok(Travel::Endless { period }),
        (Some((end, _)), Some(_)) => {
            let problem = Problem::new(
                format!("an endless axis has no ends of travel, but `{end}` gives one"),
                "remove either `period` or the ends",
            );
            Err(table.error("period", problem))
        }
        (Some(_), None) => {
            if let (Some(min), Some(max)) = (min, max) {
                ranges::check_ends(min, max, unit)
                    .map_err(|problem| table.error("max_position", problem))?;
            }
            Ok(ends)
        }
    }
}

fn read_stroke(
    table: &Table,
    limits: &Limits,
    travel: Travel,
    unit: PositionUnit,
) -> Result<f64, Error> {
    let stroke = match travel.span() {
        Some(span) if !table.has("stroke") => span,
        _ => table.quantity("stroke", ranges::STROKE.along(unit))?,
    };
    ranges::check_stroke(stroke, limits, unit).map_err(|problem| table.error("stroke", problem))?;
    Ok(stroke)
}

fn read_cycle_time(table: &Table, modes: &[Mode]) -> Result<f64, Error> {
    let cycle_time = table.quantity("cycle_time", ranges::CYCLE_TIME)?;
    ranges::check_cycle(cycle_time, &modes[modes.len() - 1])
        .map_err(|problem| table.error("cycle_time", problem))?;
    Ok(cycle_time)
}

pub fn read_plc(
    table: &Table,
    cycle_time: f64,
    limits: &Limits,
    modes: &[Mode],
    unit: PositionUnit,
) -> Result<PlcSettings, Error> {
    let forms = [
        ("constants", TableForm::Constants),
        ("assignments", TableForm::Assignments),
    ];
    Ok(PlcSettings {
        cycle_time,
        timing: Timing::read(table)?,
        unit,
        solver: read_solver(table, ranges::oversized_table(limits, &modes[0]).is_none())?,
        tables: table
            .choice("tables", &forms)?
            .unwrap_or(TableForm::Constants),
        adapter: table.choice("adapter", &Adapter::ALL.map(|it| (it.into(), it)))?,
        automation_studio: read_automation_studio(table)?,
    })
}

fn read_solver(table: &Table, prefers_table: bool) -> Result<Solver, Error> {
    let iterations = table.read("iterations", |text| {
        let count = text.trim_end_matches(".0").parse().ok();
        count
            .filter(|count| ranges::ITERATIONS.contains(count))
            .ok_or_else(|| {
                let (fewest, most) = ranges::ITERATIONS.into_inner();
                Problem::new(
                    format!("{text:?} is not a whole number from {fewest} to {most}"),
                    format!("give one, or remove the key for the default of {DEFAULT_ITERATIONS}"),
                )
            })
    })?;
    let bisection = Solver::Bisection {
        iterations: iterations.unwrap_or(DEFAULT_ITERATIONS),
    };
    let solver = table.choice(
        "solver",
        &[("table", Solver::Table), ("bisection", bisection)],
    )?;
    match (solver, iterations) {
        (Some(Solver::Table), Some(_)) => {
            let problem = Problem::new(
                "solver = \"table\" does not iterate",
                "remove `iterations`, or write solver = \"bisection\"",
            );
            Err(table.error("iterations", problem))
        }
        (Some(solver), _) => Ok(solver),
        (None, None) if prefers_table => Ok(Solver::Table),
        (None, _) => Ok(bisection),
    }
}

pub fn read_method(table: &Table, mode_count: usize) -> Result<Method, Error> {
    let default = Method::default_for(mode_count);
    let method = table.choice("method", &Method::KEYS)?.unwrap_or(default);
    if method.cancels(mode_count) {
        return Ok(method);
    }
    let (chosen, fitting) = (method.key(), default.key());
    let problem = Problem::new(
        format!("\"{chosen}\" cancels one mode, but the file has {mode_count}"),
        format!("write method = \"{fitting}\", or keep only one [[mode]]"),
    );
    Err(table.error("method", problem))
}

pub fn read_robustness(
    table: &Table,
    method: Method,
    unit: PositionUnit,
) -> Result<Robustness, Error> {
    let tolerance = table.optional_quantity("frequency_tolerance", ranges::FREQUENCY_TOLERANCE)?;
    let is_share = table.read("residual", |text| Ok(text.contains('%')))? == Some(true);
    let range = match is_share {
        true => ranges::RESIDUAL_SHARE,
        false => ranges::RESIDUAL.along(unit),
    };
    let residual = table.optional_quantity("residual", range)?;
    if !method.takes_tolerance() {
        let keys = ["frequency_tolerance", "residual"].into_iter();
        for key in keys.filter(|key| table.has(key)) {
            table.warn(
                key,
                "has no effect on the library, because its planner is OCP-J; write \
                 method = \"optimal\" under [planner], or remove the key",
            );
        }
    } else if residual.is_some() && tolerance == Some(0.0) {
        table.warn(
            "residual",
            "has no effect while `frequency_tolerance` is 0; give a tolerance, or remove the key",
        );
    }
    Ok(Robustness {
        frequency_tolerance: tolerance.unwrap_or(Robustness::DEFAULT.frequency_tolerance),
        residual: residual.filter(|_| !is_share),
        residual_share: residual.filter(|_| is_share),
    })
}
