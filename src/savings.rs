//! What a user must know to read the table of time saved against the shaper.

use crate::config::{Axis, Dimension, format_quantity};
use crate::motion::Limits;
use crate::verify::MoveTime;

/// A smaller share of the shaper's time counts as no gain.
const LEAST_GAIN: f64 = 0.01;
/// Ramps at this many times the default jerk are as good as steps.
const UNLIMITED_JERK: f64 = 1e6;

pub fn notices(axis: &Axis, moves: &[MoveTime]) -> Vec<String> {
    let notices = [
        assumed_jerk(axis, moves),
        no_rival(axis).or_else(|| no_gain(axis, moves)),
    ];
    notices.into_iter().flatten().collect()
}

fn time(seconds: f64) -> String {
    format_quantity(seconds, Dimension::Time)
}

/// The default jerk slows the shaper too, so the table alone hides what it costs.
fn assumed_jerk(axis: &Axis, moves: &[MoveTime]) -> Option<String> {
    if !axis.is_jerk_assumed {
        return None;
    }
    let unit = axis.plc.unit;
    let steep = Limits {
        jerk: UNLIMITED_JERK * axis.limits.jerk,
        ..axis.limits
    };
    let shaper = axis.rival().shaper;
    let shaped = |own: &MoveTime| shaper.plan(own.distance, &steep).duration();
    let loss = |own: &MoveTime| own.duration - shaped(own);
    let worst = moves.iter().max_by(|a, b| loss(a).total_cmp(&loss(b)))?;
    Some(format!(
        "limits.jerk is not given, so {} is assumed, and the comparison with the shaper holds at \
         that jerk only. With no limit on the jerk, the shaper moves {} in {}; this library takes \
         {}. Give the highest jerk that the machine allows.",
        unit.format(axis.limits.jerk, Dimension::Jerk),
        unit.format(worst.distance, Dimension::Length),
        time(shaped(worst)),
        time(worst.duration)
    ))
}

fn no_rival(axis: &Axis) -> Option<String> {
    let rival = axis.rival();
    (rival.falls_short).then(|| {
        format!("no usual filter keeps `residual`. The {rival} shaper in the table rings more.")
    })
}

fn no_gain(axis: &Axis, moves: &[MoveTime]) -> Option<String> {
    let gains = |own: &MoveTime| own.duration <= (1.0 - LEAST_GAIN) * own.shaper_duration;
    if moves.is_empty() || moves.iter().any(gains) {
        return None;
    }
    // The shaper is the fastest move of all, and then this delay.
    let delay = axis.rival().shaper.delay();
    let has_room = |own: &MoveTime| delay > 2.0 * LEAST_GAIN * own.shaper_duration;
    let tolerance = axis.robustness.frequency_tolerance;
    let reason = if !moves.iter().any(has_room) {
        format!(
            "the shaper adds only {} to the fastest move under the limits, and no planner can \
             save more. Only higher limits would help.",
            time(delay)
        )
    } else if !axis.method.takes_tolerance() {
        format!(
            "OCP-J saves time within the ramps of acceleration, and these last {} beside the \
             frame's period of {}. Try method = \"optimal\" under [planner].",
            time(axis.limits.acceleration / axis.limits.jerk),
            time(1.0 / axis.modes[0].frequency())
        )
    } else if tolerance > 0.0 {
        format!(
            "it takes time to keep the ringing low while a frequency is {} off. Under [planner], \
             raise `residual` or lower `frequency_tolerance`.",
            format_quantity(tolerance, Dimension::Ratio)
        )
    } else {
        "under these limits, the optimiser finds no faster way to leave the frame at rest. Higher \
         limits or a shorter cycle would help."
            .to_owned()
    };
    let loses = |own: &MoveTime| own.duration >= (1.0 + LEAST_GAIN) * own.shaper_duration;
    Some(if moves.iter().any(loses) {
        format!("this library is slower than a shaper: {reason}")
    } else {
        format!("this library gains next to nothing over a shaper: {reason}")
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::{Method, test_machine};
    use crate::motion::shaper;

    /// For a library that saves this share on a move of 2 m.
    fn notices_at(axis: &Axis, saving: f64) -> Vec<String> {
        let shaper_duration = shaper::plan(2.0, &axis.limits, &axis.modes).duration();
        let own = MoveTime {
            distance: 2.0,
            duration: (1.0 - saving) * shaper_duration,
            shaper_duration,
        };
        notices(axis, &[own])
    }

    #[test]
    fn an_assumed_jerk_is_shown_with_what_it_costs() {
        let mut crane = test_machine("crane");
        crane.limits.jerk = 0.1;
        assert_eq!(notices_at(&crane, 0.1), [""; 0]);
        crane.is_jerk_assumed = true;
        // 2·√(2 m / 0.4 m/s²), and half a period of 4 s.
        let notice = &notices_at(&crane, 0.1)[0];
        assert!(notice.contains("100 mm/s^3 is assumed"), "{notice}");
        assert!(notice.contains("moves 2 m in 6.472 s"), "{notice}");
    }

    #[test]
    fn no_gain_gets_its_reason_and_a_remedy() {
        let says = |axis: &Axis, text| {
            let notices = notices_at(axis, 0.005);
            assert!(notices[0].contains(text), "{notices:?}");
        };
        let mut crane = test_machine("crane");
        says(
            &crane,
            "200 ms beside the frame's period of 4 s. Try method",
        );
        crane.method = Method::Optimal;
        says(&crane, "5 % off. Under [planner], raise `residual`");
        assert!(notices_at(&crane, -0.5)[0].contains("is slower than a shaper"));
        crane.robustness.frequency_tolerance = 0.0;
        says(&crane, "a shorter cycle");
        crane.limits.velocity = 0.01;
        says(&crane, "adds only 2 s");
    }
}
