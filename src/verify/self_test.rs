//! Runs `OcpJSelfTest`, as a user will on the CPU.

use anyhow::{Context, Result, bail, ensure};

use super::Loaded;
use crate::motion::{samples, shaper};

/// Ten minutes of the fastest task, and then so many delays of the shaper. The test's own limits on
/// its moves end it long before.
const MOST_CYCLES: u64 = 60_000_000;
const MOST_DELAYS: f64 = 1000.0;

/// After so many cycles, a self-test that has not ended never will.
pub fn patience(library: &Loaded) -> u64 {
    let delays: f64 = library
        .axes
        .iter()
        .map(|axis| shaper::delay(&axis.modes))
        .sum();
    MOST_CYCLES + samples::cycles(MOST_DELAYS * delays, library.plc.cycle_time)
}

/// `OCPJ_OLD_TABLES_CASE`
const OLD_TABLES: f64 = 1.0;

/// With another library's tables, every block would refuse to work and not say why.
pub fn check_tables(library: &Loaded) -> Result<()> {
    let mut test = library.instantiate("SelfTest")?;
    test.call()?;
    ensure!(
        test.get(test.variable("FailedCase")?) != OLD_TABLES,
        "its tables belong to another library than its code"
    );
    Ok(())
}

/// How many cycles it takes to pass.
pub fn run(library: &Loaded) -> Result<u64> {
    let mut test = library.instantiate("SelfTest")?;
    let done = test.variable("Done")?;
    for cycle in 1..=patience(library) {
        match cycle {
            1 => test.call()?,
            _ => library.call(&mut test).context("in the self-test")?,
        };
        if test.get(done) == 0.0 {
            continue;
        }
        let output = |name| test.variable(name).map(|variable| test.get(variable));
        if output("Passed")? != 0.0 {
            return Ok(cycle);
        }
        // An older library does not give the two values.
        let values = match (output("Expected"), output("Actual")) {
            (Ok(expected), Ok(actual)) => {
                format!(": Expected is {expected:?}, Actual is {actual:?}")
            }
            _ => String::new(),
        };
        bail!(
            "the self-test fails in case {}{values}",
            output("FailedCase")?
        );
    }
    bail!("the self-test does not end")
}
