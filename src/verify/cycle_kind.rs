//! The kinds of cycle whose work is measured apart.

/// What a cycle of the move block counts as, beside any cycle.
#[derive(Clone, Copy)]
pub enum Cycle {
    Start,
    Setpoint,
    SetpointWithChangedInputs,
    Change,
    Other,
}

/// Runs one cycle of the given kind, for a sweep.
pub type Step<'a> = dyn FnMut(&mut super::Driver, Cycle) -> anyhow::Result<super::Outputs> + 'a;
