//! Reads the machine file of an axis or a group.

use std::path::Path;

use super::axis::Axis;
use super::encoding::decode;
use super::error::{Error, Problem};
use super::group::{self, needs_one_axis};
use super::machine::Machine;
use super::root::with_root;
use super::size::read_file;
use super::{line, route, schema};

/// Reads the text of one axis's machine file. Errors call it `origin`.
pub fn parse(text: &str, origin: &str) -> Result<Axis, Error> {
    parse_with_warnings(text, origin).map(|(axis, _)| axis)
}

pub(super) fn parse_with_warnings(text: &str, origin: &str) -> Result<(Axis, Vec<String>), Error> {
    with_root(text, origin, |root| {
        if root.has(group::KEY) {
            let files = group::files(root, Path::new(origin))?;
            return Err(root.error(group::KEY, needs_one_axis(files)));
        }
        schema::read_axis(root)
    })
}

/// Reads the file of an axis or a group in any encoding that [`decode`] knows, and gives its warnings too.
pub fn load(path: impl AsRef<Path>) -> Result<(Machine, Vec<String>), Error> {
    let path = path.as_ref();
    let origin = path.display().to_string();
    let bytes = read_file(path).map_err(|error| {
        let problem = if path.is_dir() {
            Problem::new("this is a folder", "name the machine file in it")
        } else if error.kind() == std::io::ErrorKind::FileTooLarge {
            Problem::new(error.to_string(), "name the machine file with --config")
        } else {
            Problem::new(
                format!("cannot read the machine file: {error}"),
                "check the path, or write an example with `ocpj-gen init`",
            )
        };
        Error::new(&origin, None, None, problem)
    })?;
    with_root(&decode(&bytes), &origin, |root| {
        if !root.has(group::KEY) {
            return schema::read_axis(root).map(Machine::Axis);
        }
        let (members, cycle_time) = group::read_members(root, path)?;
        match root.choice("motion", &[("line", false), ("route", true)])? {
            Some(true) => route::read(root, members, cycle_time).map(Machine::Route),
            _ => line::read(root, members, cycle_time).map(Machine::Line),
        }
    })
}
