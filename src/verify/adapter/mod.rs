//! Runs `OcpJAxis` against the stand-ins for its vendor's blocks.

mod cases;
mod rig;
#[cfg(test)]
mod tests;

use anyhow::{Context, Result};

use self::rig::Rig;
use super::Plc;

/// How many cases the adapter has passed, if the library has one.
pub fn run(plc: &Plc) -> Result<Option<usize>> {
    if !plc.program.has_block(&format!("{}Axis", plc.axis.name)) {
        return Ok(None);
    }
    let rig = Rig::new(plc)?;
    for (name, case) in cases::ALL {
        case(&mut rig.clone()).with_context(|| format!("the adapter fails where {name}"))?;
    }
    Ok(Some(cases::ALL.len()))
}
