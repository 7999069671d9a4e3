//! A group that moves through lists of points. Each axis keeps a library of its own.

use super::error::{Error, Problem};
use super::group::{self, KEY};
use super::machine::{Member, Route};
use super::schema;
use super::table::Table;
use super::timing::Timing;

pub(super) fn read(root: &Table, members: Vec<Member>, cycle_time: f64) -> Result<Route, Error> {
    let (plc, planner) = (root.table("plc")?, root.table("planner")?);
    let of_plc = ["solver", "iterations", "tables"].map(|key| (&plc, key));
    let of_planner =
        ["method", "frequency_tolerance", "residual", "replanning"].map(|key| (&planner, key));
    group::refuse_keys_of_axes(of_plc.into_iter().chain(of_planner), "route")?;

    let name = schema::read_name(root)?;
    refuse_equal_names(root, &name, &members)?;
    let first = &members[0].axis;
    let mut plc = schema::read_plc(
        &plc,
        cycle_time,
        &first.limits,
        &first.modes,
        first.plc.unit,
    )?;
    // An axis's own budget is for that axis alone, and says nothing of all together.
    let speeds = members.iter().map(|it| Timing {
        time_budget: None,
        ..it.axis.plc.timing
    });
    plc.timing = plc.timing.or_strictest(speeds);
    Ok(Route { name, plc, members })
}

fn refuse_equal_names(root: &Table, name: &str, members: &[Member]) -> Result<(), Error> {
    let mut named = vec![(name, "this file".to_owned())];
    for Member { file, axis } in members {
        let file = file.display().to_string();
        if let Some((_, other)) = named
            .iter()
            .find(|(it, _)| it.eq_ignore_ascii_case(&axis.name))
        {
            let problem = Problem::new(
                format!("{other} and {file} both give a library named {}", axis.name),
                "each axis of a route has its own library: give each file another `name`, such as \
                 name = \"X\"; capitals make no difference",
            );
            return Err(root.error(KEY, problem));
        }
        named.push((&axis.name, file));
    }
    Ok(())
}
