//! What a library that is written means for the others in its folder.

use std::path::Path;

use super::origin::axes_of_route;
use super::{libraries, library_files};
use crate::config::Machine;
use crate::generate::{File, Target};

/// The libraries of `machine`, as `folder` has them before they are written.
pub struct Neighbourhood<'a> {
    pub folder: &'a Path,
    pub target: Target,
    pub machine: &'a Machine,
    pub is_new: bool,
    /// Those of its libraries in which a file changes.
    pub changed: Vec<&'a str>,
}

impl Neighbourhood<'_> {
    pub fn notices(&self) -> Vec<String> {
        let (folder, name) = (self.folder.display(), self.machine.name());
        let libraries = libraries(self.folder, self.target);
        let mut notices = Vec::from_iter(self.new_axes());
        if self.is_new && !libraries.is_empty() {
            notices.push(format!(
                "{name} joins {} in {folder}. If you renamed an axis, delete its old library.",
                libraries.join(" and ")
            ));
        }
        for route in libraries.iter().filter(|&other| other != name) {
            let axes = axes_of_route(&self.files(self.target, route));
            if let Some(axis) = axes.iter().find(|it| self.changed.contains(&it.as_str())) {
                notices.push(format!(
                    "{route} calls {axis}, and refuses to move unless both were generated together. \
                     Generate with the machine file of {route}."
                ));
            }
        }
        for other in Target::ALL.into_iter().filter(|&it| it != self.target) {
            if self.files(other, name).iter().any(|file| file.is_of(name)) {
                notices.push(format!(
                    "{folder} also holds {name} for the target {other}, which is left as it is."
                ));
            }
        }
        notices
    }

    /// A program names a route's axes by their numbers, so it still compiles when they change.
    fn new_axes(&self) -> Option<String> {
        let name = self.machine.name();
        let before = axes_of_route(&self.files(self.target, name));
        let now = Vec::from_iter(self.machine.axes().iter().map(|axis| axis.name.clone()));
        (!before.is_empty() && before != now).then(|| {
            format!(
                "the axes of {name} were {}, and are now {}. Check each `Position[n]` and `AxisN` \
                 in your program and in the demo, and delete a library that is no longer needed.",
                before.join(", "),
                now.join(", ")
            )
        })
    }

    fn files(&self, target: Target, name: &str) -> Vec<File> {
        library_files(self.folder, target, name).unwrap_or_default()
    }
}
