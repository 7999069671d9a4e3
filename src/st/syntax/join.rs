//! Puts together the POUs that a vendor's format spreads over several sources.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::{Declaration, Kind, Name, Role, Unit, has_extension};
use crate::st::error::{Location, Result};

const PROGRAM_PARTS: [&str; 3] = ["_INIT", "_CYCLIC", "_EXIT"];

/// Declarations with distinct names, in which every POU is whole.
pub fn join(parts: Vec<Declaration>) -> Result<Vec<Declaration>> {
    let mut groups: Vec<Vec<Declaration>> = Vec::new();
    let mut group_by_name = HashMap::new();
    for part in gather_programs(parts)? {
        let index = *group_by_name
            .entry(part.name().key())
            .or_insert(groups.len());
        match groups.get_mut(index) {
            Some(group) => group.push(part),
            None => groups.push(vec![part]),
        }
    }
    groups
        .into_iter()
        .filter_map(|group| merge(group).transpose())
        .collect()
}

/// Makes one declaration of all those that share a name.
fn merge(mut group: Vec<Declaration>) -> Result<Option<Declaration>> {
    if let [first, second] = &group[..]
        && !can_join(first, second)
        && can_join(second, first)
    {
        group.swap(0, 1);
    }
    match &mut group[..] {
        [Declaration::Unit(unit)] if has_extension(&unit.name.at, "fun") => {
            let remedy = if unit.body.is_empty() {
                "add its"
            } else {
                "move the statements to a"
            };
            return unit.name.fail(format!(
                "`{}` has no body; {remedy} .st file",
                unit.name.text
            ));
        }
        [Declaration::Unit(head), Declaration::Unit(body)] if is_head_of(head, body) => {
            body.name.must_be_spelt(&head.name.text)?;
            head.body = std::mem::take(&mut body.body);
        }
        [first, .., last] => return last.name().clashes_with(first.name()),
        _ => {}
    }
    match group.into_iter().next() {
        Some(Declaration::Unit(Unit {
            name,
            kind: Kind::Function,
            result: None,
            ..
        })) => name.fail(format!(
            "`{}` has no result type; declare it here or in a .fun file",
            name.text
        )),
        Some(Declaration::Constant(variable)) if variable.role != Role::Constant => {
            variable.name.fail(format!(
                "`{}` is a global variable; only constants may be global",
                variable.name.text
            ))
        }
        whole => Ok(whole),
    }
}

fn can_join(head: &Declaration, body: &Declaration) -> bool {
    matches!((head, body), (Declaration::Unit(head), Declaration::Unit(body)) if is_head_of(head, body))
}

fn is_head_of(head: &Unit, body: &Unit) -> bool {
    let is_xml = |unit: &Unit| {
        ["TcPOU", "xml"]
            .iter()
            .any(|end| has_extension(&unit.name.at, end))
    };
    let is_fun = |unit: &Unit| has_extension(&unit.name.at, "fun");
    (is_fun(head) || is_xml(head))
        && head.kind == body.kind
        && head.kind != Kind::Struct
        && head.body.is_empty()
        && !is_fun(body)
        && body.variables.is_empty()
        && (body.result.is_none() || (is_xml(body) && head.result.is_some()))
}

fn folder(location: &Location) -> String {
    location
        .file
        .rsplit_once(['/', '\\'])
        .map_or("", |(folder, _)| folder)
        .to_owned()
}

fn is_program_part(unit: &Unit) -> bool {
    unit.kind == Kind::Program && PROGRAM_PARTS.contains(&unit.name.text.as_str())
}

/// Makes one PROGRAM of the parts and `.var` files in each B&R program folder.
fn gather_programs(parts: Vec<Declaration>) -> Result<Vec<Declaration>> {
    let mut programs = BTreeMap::new();
    let mut library_folders = HashSet::new();
    let mut seen = HashMap::new();
    for part in &parts {
        let Declaration::Unit(unit) = part else {
            continue;
        };
        let folder = folder(&unit.name.at);
        if has_extension(&unit.name.at, "fun") {
            library_folders.insert(folder);
        } else if is_program_part(unit) {
            if let Some(first) = seen.insert((folder.clone(), &unit.name.text), &unit.name) {
                return unit.name.clashes_with(first);
            }
            programs
                .entry(folder)
                .or_insert_with(|| Unit::new(program_name(&unit.name.at), Kind::Program));
        }
    }

    let mut others = Vec::new();
    for part in parts {
        let folder = folder(&part.name().at);
        match (part, programs.get_mut(&folder)) {
            (Declaration::Unit(unit), Some(program)) if is_program_part(&unit) => {
                if let Some(variable) = unit.variables.first() {
                    return variable
                        .name
                        .fail("a B&R program declares its variables in a .var file");
                }
                match unit.name.text.as_str() {
                    "_INIT" => program.startup = unit.body,
                    "_EXIT" => program.shutdown = unit.body,
                    _ => program.body = unit.body,
                }
            }
            (Declaration::Constant(variable), Some(program))
                if has_extension(&variable.name.at, "var")
                    && !(variable.role == Role::Constant && library_folders.contains(&folder)) =>
            {
                program.variables.push(variable);
            }
            (other, _) => others.push(other),
        }
    }
    others.extend(programs.into_values().map(Declaration::Unit));
    Ok(others)
}

/// The name of the file's folder or, if it has none, of the file.
fn program_name(at: &Location) -> Name {
    let stem = at.file.split('.').next().unwrap_or_default();
    Name {
        text: at
            .file
            .rsplit(['/', '\\'])
            .nth(1)
            .unwrap_or(stem)
            .to_owned(),
        at: at.clone(),
    }
}
