//! One file of plain IEC 61131-3, in the strict form that matiec compiles.

use anyhow::Result;

use super::Format;
use crate::config::PlcSettings;
use crate::generate::file::{Encoding, File, Role};
use crate::generate::layout::render;
use crate::generate::library::Library;
use crate::st::Source;
use crate::st::outline::VariableLine;

pub struct Iec;

impl Format for Iec {
    fn files(&self, library: &Library, plc: &PlcSettings) -> Result<Vec<File>> {
        let text = render!("iec/library.st",
            library: Library = with_local_constants(library),
            cycle_milliseconds: f64 = (plc.cycle_time * 1e9).round() / 1e6,
        );
        Ok(vec![File::new(
            self.home(&library.name),
            Role::Source,
            text,
        )])
    }

    /// The standard knows no libraries, and a file may hold only one configuration.
    fn merges_libraries(&self) -> bool {
        true
    }

    fn sources(&self, file: &File) -> Result<Vec<Source>> {
        Ok(vec![Source::new(&file.path, &file.text)])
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
    let mut code = library.code.with_local_constants(|_| true);
    for number in code.variables_mut().flat_map(VariableLine::numbers_mut) {
        *number = library.code.literal(number).to_owned();
    }
    Library {
        code,
        ..library.clone()
    }
}
