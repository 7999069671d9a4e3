//! Runs `OcpJSelfTest`, as a user will on the CPU.

use anyhow::{Result, bail, ensure};

use super::Plc;

/// Ten minutes of the fastest task. The test's own limits on its moves end it long before.
const MOST_CYCLES: u64 = 60_000_000;

/// How many cycles it takes to pass.
pub fn run(plc: &Plc) -> Result<u64> {
    let mut test = plc.instantiate("SelfTest")?;
    let (done, passed, failed_case) = (
        test.variable("Done")?,
        test.variable("Passed")?,
        test.variable("FailedCase")?,
    );
    for cycle in 1..=MOST_CYCLES {
        test.call()?;
        if test.get(done) != 0.0 {
            ensure!(
                test.get(passed) != 0.0,
                "the self-test fails in case {}",
                test.get(failed_case)
            );
            return Ok(cycle);
        }
    }
    bail!("the self-test does not end")
}
