//! Runs `OcpJSelfTest`, as a user will on the CPU.

use anyhow::{Result, bail};

use super::Plc;

/// Ten minutes of the fastest task. The test's own limits on its moves end it long before.
const MOST_CYCLES: u64 = 60_000_000;

/// How many cycles it takes to pass.
pub fn run(plc: &Plc) -> Result<u64> {
    let mut test = plc.instantiate("SelfTest")?;
    let done = test.variable("Done")?;
    for cycle in 1..=MOST_CYCLES {
        test.call()?;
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
