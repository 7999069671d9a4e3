//! Runs `OcpJAxis` or `OcpJAxes` against the stand-ins for its vendor's blocks.

mod cases;
mod rig;
#[cfg(test)]
mod tests;

use anyhow::{Context, Result};

use self::rig::Rig;
use super::Loaded;

/// How many cases the adapter has passed, if the library has one.
pub fn run(library: &Loaded) -> Result<Option<usize>> {
    if library.adapter().is_none() {
        return Ok(None);
    }
    let (rig, axes) = (Rig::new(library)?, library.axes.len());
    for watched in 0..axes {
        for (name, case) in cases::ALL {
            let which = if axes > 1 {
                format!(" with axis {}", watched + 1)
            } else {
                String::new()
            };
            case(&mut rig.watching(watched))
                .with_context(|| format!("the adapter fails{which} where {name}"))?;
        }
    }
    Ok(Some(axes * cases::ALL.len()))
}
