//! A machine file with `axes`: several axes that move along straight lines.
//!
//! A group is one virtual [`Axis`], the path, which has the modes of all its members. It is as long
//! as the longest move of one of them, and is measured in that member's unit.

use std::fs;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use super::axis::{Axis, Member, Method, Travel};
use super::encoding::decode;
use super::error::{Error, Problem};
use super::position_unit::PositionUnit;
use super::quantity::{format_quantity, parse_quantity};
use super::root::with_root;
use super::size::read_file;
use super::table::Table;
use super::units::Dimension;
use super::{ranges, schema};
use crate::motion::shaper::{self, Shaper};
use crate::motion::{Limits, Mode, Robustness, line};

pub const KEY: &str = "axes";
const AXES: RangeInclusive<usize> = 2..=6;
/// Two modes are one if they differ by no more than this share of the frequency.
const SAME_MODE: f64 = 1e-9;

impl Axis {
    pub fn is_group(&self) -> bool {
        !self.members.is_empty()
    }

    /// The axes that really move: the members of a group, or else this one.
    pub fn axes(&self) -> Vec<&Self> {
        match self.members.as_slice() {
            [] => vec![self],
            members => members.iter().map(|member| &member.axis).collect(),
        }
    }

    /// How long the path of a group is while its axes move by `ways`.
    pub fn path_length(&self, ways: &[f64]) -> f64 {
        let lengths = (self.members.iter().zip(ways)).map(|(member, way)| way.abs() / member.scale);
        lengths.fold(0.0, f64::max)
    }

    /// The time of an S-curve along these `ways` of a group, as fast as each axis's own limits
    /// allow, through `shaper`.
    pub fn shaped_line_duration(&self, ways: &[f64], shaper: &Shaper) -> f64 {
        let limits = self.members.iter().map(|member| member.axis.limits);
        line::limits_along(ways.iter().copied().zip(limits))
            .map_or(0.0, |along| shaper.plan(1.0, &along).duration())
    }
}

/// Why a group's file does not do where one axis is needed.
pub fn needs_one_axis(files: impl IntoIterator<Item = impl AsRef<Path>>) -> Problem {
    let mut names: Vec<_> = (files.into_iter())
        .map(|file| file.as_ref().display().to_string())
        .collect();
    names.dedup();
    Problem::new(
        "this file describes a group, but the command needs one axis",
        format!("give --config {}", names.join(" or ")),
    )
}

/// The files that the group in `file` names.
pub(super) fn files(root: &Table, file: &Path) -> Result<Vec<PathBuf>, Error> {
    let names = root.texts(KEY, "[\"x.toml\", \"y.toml\"]")?;
    if !AXES.contains(&names.len()) {
        let (fewest, most) = AXES.into_inner();
        let problem = Problem::new(
            format!("a group has {fewest} to {most} axes, not {}", names.len()),
            "name one machine file for each axis; a single axis needs no group",
        );
        return Err(root.error(KEY, problem));
    }
    let folder = file.parent().unwrap_or(Path::new(""));
    // A file from Windows must load on a build server too.
    let path = |name: &&str| folder.join(name.replace('\\', "/"));
    Ok(names.iter().map(path).collect())
}

pub(super) fn read(root: &Table, file: &Path) -> Result<Axis, Error> {
    let (plc, planner) = (root.table("plc")?, root.table("planner")?);
    refuse_keys_of_axes(root, &plc)?;
    let read_member = |member| read_member(root, file, member);
    let members = files(root, file)?.into_iter().map(read_member);
    let members = members.collect::<Result<Vec<_>, _>>()?;
    let cycle_time = shared_cycle_time(root, &plc, &members)?;

    let at_axes = |problem| root.error(KEY, problem);
    let mut path = join(members).map_err(at_axes)?;
    let unit = path.plc.unit;
    path.name = schema::read_name(root)?;
    path.plc = schema::read_plc(&plc, cycle_time, &path.limits, &path.modes, unit)?;
    let timings = path.members.iter().map(|member| member.axis.plc.timing);
    path.plc.timing = path.plc.timing.or_strictest(timings);
    path.replans = planner.switch("replanning")?.unwrap_or(path.replans);
    if planner.has("method") {
        path.method = schema::read_method(&planner, path.modes.len())?;
    }
    let stated = schema::read_robustness(&planner, path.method, residual_unit(&planner, &path)?)?;
    if planner.has("frequency_tolerance") {
        path.robustness.frequency_tolerance = stated.frequency_tolerance;
    }
    if stated.states_residual() {
        path.robustness.residual = stated.residual;
        path.robustness.residual_share = stated.residual_share;
    }
    Ok(path)
}

/// In a group of linear and rotary axes, a `residual` may be a length or an angle.
fn residual_unit(planner: &Table, path: &Axis) -> Result<PositionUnit, Error> {
    let fitting = planner.read("residual", |text| {
        let mut units = path.members.iter().map(|member| member.axis.plc.unit);
        Ok(units.find(|unit| parse_quantity(text, unit.dimension(Dimension::Length)).is_ok()))
    })?;
    Ok(fitting.flatten().unwrap_or(path.plc.unit))
}

fn refuse_keys_of_axes(root: &Table, plc: &Table) -> Result<(), Error> {
    let own = ["machine", "mode", "limits"].map(|key| (root, key));
    if let Some((table, key)) = (own.into_iter().chain([(plc, "unit")])).find(|(t, key)| t.has(key))
    {
        let remedy = "move it to the machine file of the axis that it describes";
        let problem = Problem::new("each axis of a group has its own", remedy);
        return Err(table.error(key, problem));
    }
    if plc.has("adapter") {
        let problem = Problem::new(
            "an adapter drives one axis, and this file describes a group",
            "remove the key, and send each element of SetPosition to its axis in your program",
        );
        return Err(plc.error("adapter", problem));
    }
    Ok(())
}

fn read_member(group: &Table, group_file: &Path, file: PathBuf) -> Result<Member, Error> {
    let origin = file.display().to_string();
    let refuse = |cause, remedy| group.error(KEY, Problem::new(cause, remedy));
    let bytes = read_file(&file).map_err(|error| {
        let remedy = "name a machine file, by its path from the folder of this one";
        refuse(format!("cannot read {origin}: {error}"), remedy)
    })?;
    let (axis, warnings) = with_root(&decode(&bytes), &origin, |root| {
        if !root.has(KEY) {
            return schema::read_axis(root);
        }
        let own = fs::canonicalize(group_file).ok();
        let leads_back = |named: &PathBuf| fs::canonicalize(named).ok() == own;
        let cause = if files(root, &file).is_ok_and(|named| named.iter().any(leads_back)) {
            format!("{origin} names this file, which makes a circle")
        } else {
            format!("{origin} is a group itself")
        };
        Err(refuse(cause, "name only files that describe one axis"))
    })?;
    let assumed = axis.is_jerk_assumed.then(|| {
        let jerk = axis.plc.unit.format(axis.limits.jerk, Dimension::Jerk);
        format!("limits.jerk is not given, so {jerk} is assumed; give the highest that is allowed")
    });
    for warning in warnings.into_iter().chain(assumed) {
        group.warn(KEY, &format!("names {origin}, where {warning}"));
    }
    Ok(Member {
        file,
        axis,
        scale: 1.0,
    })
}

fn shared_cycle_time(root: &Table, plc: &Table, members: &[Member]) -> Result<f64, Error> {
    let time = |seconds| format_quantity(seconds, Dimension::Time);
    let has = |member: &Member| {
        let cycle_time = time(member.axis.plc.cycle_time);
        format!("{} has {cycle_time}", member.file.display())
    };
    let (first, shared) = (&members[0], members[0].axis.plc.cycle_time);
    let remedy = "one block moves all axes in one task: give every file that task's `cycle_time`";
    if let Some(other) = members.iter().find(|it| it.axis.plc.cycle_time != shared) {
        let cause = format!("the cycle times differ: {}, and {}", has(first), has(other));
        return Err(root.error(KEY, Problem::new(cause, remedy)));
    }
    match plc.optional_quantity("cycle_time", ranges::CYCLE_TIME)? {
        Some(own) if own != shared => {
            let cause = format!("this is {}, but {}", time(own), has(first));
            Err(plc.error("cycle_time", Problem::new(cause, remedy)))
        }
        _ => Ok(shared),
    }
}

/// The path of axes with one cycle time. Its planner meets what the strictest of them asks for.
pub fn join(mut members: Vec<Member>) -> Result<Axis, Problem> {
    let delay = shaper::delay(&all_modes(&members)?);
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
    for member in &mut members {
        member.scale = line::scale(&member.axis.limits, &limits);
    }
    let modes = all_modes(&members)?;
    check_path(&limits, &modes, &longest)?;
    Ok(Axis {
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
        members,
        ..longest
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
fn all_modes(members: &[Member]) -> Result<Vec<Mode>, Problem> {
    let mut modes: Vec<Mode> = Vec::new();
    for Member { axis, scale, .. } in members {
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
