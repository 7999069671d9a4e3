//! The axes that a machine file with `axes` names, and what they must have in common.

use std::fs;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use super::encoding::decode;
use super::error::{Error, Problem};
use super::machine::Member;
use super::quantity::format_quantity;
use super::root::with_root;
use super::size::read_file;
use super::table::Table;
use super::units::Dimension;
use super::{ranges, schema};

pub const KEY: &str = "axes";
const AXES: RangeInclusive<usize> = 2..=6;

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

/// The axes of the group in `file`, and their cycle time.
pub(super) fn read_members(root: &Table, file: &Path) -> Result<(Vec<Member>, f64), Error> {
    let plc = root.table("plc")?;
    root.table("planner")?;
    let own = ["machine", "mode", "limits"].map(|key| (root, key));
    refuse_keys_of_axes(own.into_iter().chain([(&plc, "unit")]), "group")?;
    let read_member = |member| read_member(root, file, member);
    let members = files(root, file)?.into_iter().map(read_member);
    let members = members.collect::<Result<Vec<_>, _>>()?;
    let cycle_time = shared_cycle_time(root, &plc, &members)?;
    Ok((members, cycle_time))
}

/// `kind` is what the group is called.
pub(super) fn refuse_keys_of_axes<'a>(
    keys: impl IntoIterator<Item = (&'a Table<'a>, &'a str)>,
    kind: &str,
) -> Result<(), Error> {
    let Some((table, key)) = keys.into_iter().find(|(table, key)| table.has(key)) else {
        return Ok(());
    };
    let remedy = "move it to the machine file of the axis that it describes";
    Err(table.error(
        key,
        Problem::new(format!("each axis of a {kind} has its own"), remedy),
    ))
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
    Ok(Member { file, axis })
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
