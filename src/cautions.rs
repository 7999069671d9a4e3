//! What a sound library does that its user may not expect.

use crate::config::{Axis, Dimension, Method, Solver, format_quantity};
use crate::generate::blocks::DETUNING;
use crate::motion::ocpj::Planner;

/// Shares of the stroke from which it is worth a warning that moves leave their path by so much, or
/// that moves so long run backwards.
const NOTABLE_OVERTRAVEL: f64 = 1e-4;
const NOTABLE_REVERSING: f64 = 1e-2;

pub fn of(axis: &Axis) -> Vec<String> {
    if axis.method != Method::Ocpj {
        return Vec::new();
    }
    let bisects = (axis.plc.solver != Solver::Table).then(|| {
        "with the bisection, planning a move may overrun a short cycle; `ocpj-gen cost` shows the work".to_owned()
    });
    swing(axis).into_iter().chain(bisects).collect()
}

fn swing(axis: &Axis) -> Option<String> {
    let at =
        |detuning| Planner::new(&axis.limits, &axis.modes[0].detuned(detuning)).swing(axis.stroke);
    let usual = at(1.0);
    let length = |metres| format_quantity(metres, Dimension::Length);
    let is_notable = usual.overtravel > NOTABLE_OVERTRAVEL * axis.stroke
        || usual.reverses_below > NOTABLE_REVERSING * axis.stroke;
    is_notable.then(|| {
        format!(
            "moves below {} can run backwards, and go up to about {} behind their start or past \
             their target ({} at the lowest `Frequency`); method = \"optimal\" does neither",
            length(usual.reverses_below),
            length(usual.overtravel),
            length(at(*DETUNING.start()).overtravel)
        )
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::test_machine;
    use crate::motion::Mode;

    #[test]
    fn a_soft_frame_earns_a_warning_and_the_example_none() {
        let mut axis = test_machine("pick-and-place");
        assert_eq!(of(&axis), Vec::<String>::new());

        axis.modes = vec![Mode::measured(5.0, 0.02, 1.0)];
        let cautions = of(&axis);
        assert!(
            cautions[0].contains("moves below 3") && cautions[0].contains("(2.2"),
            "{cautions:?}"
        );

        axis.method = Method::Optimal;
        assert_eq!(of(&axis), Vec::<String>::new());
    }
}
