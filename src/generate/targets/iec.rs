//! One file of plain IEC 61131-3, in the strict form that matiec compiles.

use anyhow::Result;

use super::{Format, source_from_top};
use crate::config::Axis;
use crate::generate::file::{Encoding, File, Role};
use crate::generate::layout::render;
use crate::generate::library::{Library, Variable};
use crate::st::Source;

pub struct Iec;

impl Format for Iec {
    fn files(&self, library: &Library, axis: &Axis) -> Result<Vec<File>> {
        let text = render!("iec/library.st",
            library: Library = with_local_constants(library),
            cycle_milliseconds: f64 = (axis.plc.cycle_time * 1e9).round() / 1e6,
        );
        Ok(vec![File::new(
            self.home(&library.name),
            Role::Source,
            text,
        )])
    }

    fn sources(&self, file: &File) -> Result<Vec<Source>> {
        // The program and the configuration come last, and only start the self-test.
        let end = file.text.find("\nPROGRAM ").unwrap_or(file.text.len());
        Ok(vec![source_from_top(file, &file.text[..end])])
    }

    fn home(&self, name: &str) -> String {
        format!("{name}.st")
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["st"]
    }

    fn encoding(&self) -> Encoding {
        Encoding::Plain
    }
}

/// The standard has no constants outside a configuration, and takes only literals in declarations.
fn with_local_constants(library: &Library) -> Library {
    let use_literals = |variable: &mut Variable| {
        let bounds = variable
            .bounds
            .iter_mut()
            .flat_map(|(low, high)| [low, high]);
        let is_name = |text: &&mut String| text.starts_with(char::is_alphabetic);
        for text in bounds.chain(&mut variable.values).filter(is_name) {
            *text = library.literal(text).to_owned();
        }
    };
    let mut local = library.with_local_constants(|_| true);
    let sections = local.pous.iter_mut().flat_map(|pou| &mut pou.sections);
    sections
        .flat_map(|section| &mut section.variables)
        .chain(local.structs.iter_mut().flat_map(|item| &mut item.members))
        .for_each(use_literals);
    local
}
