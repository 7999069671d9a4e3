//! A group that moves along straight lines: the path that its axes follow.

use super::axis::{Axis, Method, Travel};
use super::error::{Error, Problem};
use super::group::KEY;
use super::machine::{Line, Member};
use super::position_unit::PositionUnit;
use super::quantity::parse_quantity;
use super::table::Table;
use super::units::Dimension;
use super::{ranges, schema};
use crate::motion::{Limits, Mode, Robustness, line, shaper};

/// Two modes are one if they differ by no more than this share of the frequency.
const SAME_MODE: f64 = 1e-9;

pub(super) fn read(root: &Table, members: Vec<Member>, cycle_time: f64) -> Result<Line, Error> {
    let (plc, planner) = (root.table("plc")?, root.table("planner")?);
    let mut line = join(members).map_err(|problem| root.error(KEY, problem))?;
    let residual_unit = residual_unit(&planner, &line)?;
    let (path, timings) = (
        &mut line.path,
        line.members.iter().map(|it| it.axis.plc.timing),
    );
    path.name = schema::read_name(root)?;
    path.plc = schema::read_plc(&plc, cycle_time, &path.limits, &path.modes, path.plc.unit)?;
    path.plc.timing = path.plc.timing.or_strictest(timings);
    path.replans = planner.switch("replanning")?.unwrap_or(path.replans);
    if planner.has("method") {
        path.method = schema::read_method(&planner, path.modes.len())?;
    }
    let stated = schema::read_robustness(&planner, path.method, residual_unit)?;
    if planner.has("frequency_tolerance") {
        path.robustness.frequency_tolerance = stated.frequency_tolerance;
    }
    if stated.states_residual() {
        path.robustness.residual = stated.residual;
        path.robustness.residual_share = stated.residual_share;
    }
    Ok(line)
}

/// In a group of linear and rotary axes, a `residual` may be a length or an angle.
fn residual_unit(planner: &Table, line: &Line) -> Result<PositionUnit, Error> {
    let fitting = planner.read("residual", |text| {
        let mut units = line.axes().map(|axis| axis.plc.unit);
        Ok(units.find(|unit| parse_quantity(text, unit.dimension(Dimension::Length)).is_ok()))
    })?;
    Ok(fitting.flatten().unwrap_or(line.path.plc.unit))
}

/// The path of axes with one cycle time. Its planner meets what the strictest of them asks for.
pub fn join(members: Vec<Member>) -> Result<Line, Problem> {
    let delay = shaper::delay(&all_modes(&members, &vec![1.0; members.len()])?);
    let axes = || members.iter().map(|member| &member.axis);
    let ranges: Vec<_> = axes().map(|axis| (axis.limits, axis.stroke)).collect();
    let shared = line::shared_limits(&ranges, delay);
    let length = |axis: &Axis| axis.stroke / line::scale(&axis.limits, &shared);
    let longest = axes().max_by(|a, b| length(a).total_cmp(&length(b)));
    let longest = longest.unwrap_or(&members[0].axis).clone();
    let limits = line::scaled(&shared, line::scale(&longest.limits, &shared));

    let tabulating = || axes().filter(|axis| axis.method.takes_tolerance());
    let asked = || tabulating().map(|axis| axis.robustness);
    let tolerance = asked().map(|it| it.frequency_tolerance).reduce(f64::max);
    let robustness = Robustness {
        frequency_tolerance: tolerance.unwrap_or(Robustness::DEFAULT.frequency_tolerance),
        residual: asked().filter_map(|it| it.residual).reduce(f64::min),
        residual_share: asked().filter_map(|it| it.residual_share).reduce(f64::min),
    };
    let chosen = tabulating().next().map(|axis| axis.method);
    let scales: Vec<_> = axes()
        .map(|axis| line::scale(&axis.limits, &limits))
        .collect();
    let modes = all_modes(&members, &scales)?;
    check_path(&limits, &modes, &longest)?;
    let path = Axis {
        method: chosen.unwrap_or(Method::default_for(modes.len())),
        modes,
        limits,
        is_jerk_assumed: false,
        // Each move ends here, so that no change on the way can pass its target.
        travel: Travel::Ends {
            min: None,
            max: Some(0.0),
        },
        robustness,
        replans: members.iter().any(|member| member.axis.replans),
        ..longest
    };
    Ok(Line {
        path,
        members,
        scales,
    })
}

fn check_path(limits: &Limits, modes: &[Mode], longest: &Axis) -> Result<(), Problem> {
    let unit = longest.plc.unit;
    (modes.iter())
        .try_for_each(|mode| ranges::check_ramp(limits, mode, unit))
        .and_then(|()| ranges::check_stroke(longest.stroke, limits, unit))
        .map_err(|problem| {
            Problem::new(
                format!("these axes cannot share one profile: {}", problem.cause),
                "bring their ratios of jerk to acceleration closer together",
            )
        })
}

/// By rising frequency, and a shared one once. Each rings as much as on the axis where it rings most.
fn all_modes(members: &[Member], scales: &[f64]) -> Result<Vec<Mode>, Problem> {
    let mut modes: Vec<Mode> = Vec::new();
    for (Member { axis, .. }, scale) in members.iter().zip(scales) {
        for own in &axis.modes {
            let mass_ratio = own.mass_ratio * scale;
            let is_same = |other: &&mut Mode| {
                (own.omega - other.omega).abs() + (own.decay - other.decay).abs()
                    <= SAME_MODE * own.omega
            };
            match modes.iter_mut().find(is_same) {
                Some(same) => same.mass_ratio = same.mass_ratio.max(mass_ratio),
                None => modes.push(Mode { mass_ratio, ..*own }),
            }
        }
    }
    modes.sort_by(|a, b| a.omega.total_cmp(&b.omega));
    if modes.len() <= ranges::MOST_MODES {
        return Ok(modes);
    }
    let frequencies: Vec<_> = modes.iter().map(ranges::hertz).collect();
    Err(Problem::new(
        format!(
            "the axes have {} modes in all, and the planner takes {}: {}",
            modes.len(),
            ranges::MOST_MODES,
            frequencies.join(", ")
        ),
        "keep those that ring most; a mode with the same frequency and damping in several files \
         counts once",
    ))
}
