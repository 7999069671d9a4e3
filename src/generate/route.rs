//! The libraries of a route: one for each axis, and its own, which calls them.

use anyhow::{Result, bail};

use super::blocks::work::{TooLittle, route as budget};
use super::{Library, Progress, blocks};
use crate::config::{Machine, Route};

/// What each library of `machine` is generated from. Its own comes last.
pub fn parts(machine: &Machine) -> Vec<Machine> {
    let axes = match machine {
        Machine::Route(route) => budget::budgeted_axes(route),
        _ => Vec::new(),
    };
    let axes = axes.into_iter().map(Machine::Axis);
    axes.chain([machine.clone()]).collect()
}

pub fn library(route: &Route, progress: Progress) -> Result<Library> {
    let mut inner = Vec::new();
    let mut refusals = Vec::new();
    for (member, axis) in route.members.iter().zip(budget::budgeted_axes(route)) {
        let has_share = axis.plc.timing != member.axis.plc.timing;
        match super::library(&axis, progress) {
            Ok(library) => inner.push((library, axis)),
            Err(error) => match error.downcast_ref::<TooLittle>().filter(|_| has_share) {
                Some(&TooLittle { least, bisects, .. }) => refusals.push(TooLittle {
                    least: budget::least_budget(route, &axis, least),
                    timing: route.plc.timing,
                    bisects,
                }),
                None => return Err(error.context(member.file.display().to_string())),
            },
        }
    }
    if let Some(refusal) = refusals.into_iter().max_by_key(|refusal| refusal.least) {
        bail!(refusal);
    }
    let fingerprints = inner
        .iter()
        .map(|(library, _)| library.fingerprint().to_owned());
    let text = blocks::route::source(route, fingerprints.collect())?;
    Library::around(inner, &text, &route.into())
}
