//! What a user must know where a motion can ring more than the bound allows.

use crate::config::{Axis, Dimension, Travel};
use crate::motion::AFTER_A_CHANGE;

pub fn notice(axis: &Axis, can_jog: bool) -> Option<String> {
    if !axis.is_bounded() {
        return None;
    }
    let bound = axis.bound();
    let share = bound.shaped_share(&bound.shaper());
    if bound.is_stated() {
        return (share > 1.0).then(|| {
            format!(
                "no shaper of a sensible length keeps `residual`. Moves from rest at the full \
                 limits keep it. Other moves from rest, and jogs, may ring {:.1} times as much, \
                 and a move that is changed on its way {:.1} times.\n  help: under [planner], raise \
                 `residual` or lower `frequency_tolerance`",
                rounded_up(share),
                rounded_up(AFTER_A_CHANGE * share)
            )
        });
    }
    let ends_within_stroke = matches!(axis.travel, Travel::Ends { .. })
        && axis.travel.span().is_some_and(|span| span <= axis.stroke);
    let jogs_farther = can_jog && !ends_within_stroke;
    (jogs_farther && share > AFTER_A_CHANGE).then(|| {
        format!(
            "the bound on ringing is made for moves of up to {}. A jog can go farther, and may \
             then ring {:.1} times as much.\n  help: under [planner], state a `residual`",
            axis.plc.unit.format(axis.stroke, Dimension::Length),
            rounded_up(share)
        )
    })
}

/// To a tenth.
fn rounded_up(share: f64) -> f64 {
    (10.0 * share).ceil() / 10.0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::{Method, test_machine};

    #[test]
    fn only_a_motion_that_can_exceed_the_bound_gets_a_notice() {
        let mut crane = test_machine("crane");
        crane.stroke = 0.01;
        assert_eq!(notice(&crane, true), None);
        crane.method = Method::Optimal;
        assert!(
            notice(&crane, true)
                .unwrap()
                .contains("up to 10 mm. A jog can go farther")
        );
        let (min, max) = (Some(0.0), Some(0.01));
        crane.travel = Travel::Ends { min, max };
        assert_eq!(notice(&crane, true), None);

        let mut crane = test_machine("crane");
        crane.method = Method::Optimal;
        assert_eq!(notice(&crane, true), None);
        crane.robustness.frequency_tolerance = 0.25;
        crane.robustness.residual_share = Some(0.05);
        assert_eq!(notice(&crane, true), None);
        crane.robustness.residual_share = Some(0.001);
        assert!(
            notice(&crane, true)
                .unwrap()
                .contains("jogs, may ring 3.5 times")
        );
    }
}
