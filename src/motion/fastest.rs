//! The fastest plan under the limits from any state, and what a drive with a shaper makes of a
//! changed command.

use super::shaper::Shaper;
use super::{Limits, Profile, Start, State, bisect, s_curve};

const HALVINGS: u32 = 80;

/// To rest, wherever that is.
pub fn halt(from: State, limits: &Limits) -> Profile {
    starting(from, to_velocity(from, 0.0, limits))
}

/// To rest at `target`. The plan heads for the velocity limit, and halts as soon as that ends on
/// the target. From above that limit it slows down to it first.
pub fn to_target(from: State, target: f64, limits: &Limits) -> Profile {
    let direction = (target - halt(from, limits).end().position).signum();
    let speed_up = to_velocity(from, direction * limits.velocity, limits);
    let at_speed = starting(from, speed_up);
    let halting_at = |time: f64| {
        let so_far = until(time, speed_up);
        let state = starting(from, so_far.clone()).end();
        starting(from, so_far.chain(to_velocity(state, 0.0, limits)))
    };
    let cruise = (target - at_speed.end().position).abs() / limits.velocity;
    let [_, time] = bisect([0.0, at_speed.duration() + cruise], HALVINGS, |time| {
        direction * (halting_at(time).end().position - target) < 0.0
    });
    halting_at(time)
}

/// A drive moves from rest at 0 to `first_target`, and at `time` is sent to `second_target`, or
/// halted if that is `None`. It plans anew from the state of its plan before the shaper.
pub fn shaped_change(
    first_target: f64,
    time: f64,
    second_target: Option<f64>,
    limits: &Limits,
    shaper: &Shaper,
) -> Profile {
    let first = s_curve::plan(first_target, limits);
    let state = first.at(time).0;
    let unshaped = match second_target {
        None if time >= first.duration() => first,
        _ => {
            let second = match second_target {
                Some(target) => to_target(state, target, limits),
                None => halt(state, limits),
            };
            let both = until(time, spans(&first)).chain(spans(&second));
            starting(State::default(), both)
        }
    };
    shaper.shape(unshaped)
}

/// The `(span, jerk)` of three pieces that end at `velocity` with no acceleration.
fn to_velocity(from: State, velocity: f64, limits: &Limits) -> [(f64, f64); 3] {
    let jerk = limits.jerk;
    let coasting = from.velocity + from.acceleration * from.acceleration.abs() / (2.0 * jerk);
    // Mirrored, so that the velocity has to rise.
    let sign = (velocity - coasting).signum();
    let (start, gain) = (sign * from.acceleration, sign * (velocity - from.velocity));
    let free_peak = (jerk * gain + start * start / 2.0).max(0.0).sqrt();
    let peak = free_peak.min(limits.acceleration);
    let (rise, fall) = ((peak - start).abs() / jerk, peak / jerk);
    let hold = if free_peak > peak {
        (gain - rise * (start + peak) / 2.0 - fall * peak / 2.0) / peak
    } else {
        0.0
    };
    [
        (rise, sign * jerk.copysign(peak - start)),
        (hold.max(0.0), 0.0),
        (fall, -sign * jerk),
    ]
}

/// The pieces cut off at `time`, or filled up to it with one of no jerk.
fn until<I>(time: f64, pieces: I) -> impl Iterator<Item = (f64, f64)> + Clone
where
    I: IntoIterator<Item = (f64, f64), IntoIter: Clone>,
{
    let endless = pieces.into_iter().chain([(f64::INFINITY, 0.0)]);
    endless.scan(time, |left, (span, jerk)| {
        let span = span.min(*left);
        *left -= span;
        Some((span, jerk))
    })
}

fn spans(profile: &Profile) -> impl Iterator<Item = (f64, f64)> + Clone + '_ {
    let pieces = profile.times().windows(2).zip(profile.jerks());
    pieces.map(|(ends, &jerk)| (ends[1] - ends[0], jerk))
}

fn starting(slider: State, spans: impl IntoIterator<Item = (f64, f64)>) -> Profile {
    let pieces = spans.into_iter().scan(0.0, |end, (span, jerk)| {
        *end += span;
        Some((*end, jerk))
    });
    Profile::from_pieces(pieces).starting_from(Start {
        slider,
        ..Start::default()
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::test_machine;
    use crate::motion::fixtures::LIMITS;
    use crate::motion::{reference_tables, worst_residual};

    #[test]
    fn a_changed_command_takes_the_reference_time_and_leaves_the_reference_ringing() {
        for machine in reference_tables::CHANGED_MACHINES {
            let axis = test_machine(machine);
            let rows = reference_tables::changes_of(machine);
            assert!(!rows.is_empty());
            for row in rows {
                let time = row.cycles as f64 * axis.plc.cycle_time;
                let (first, second) = (row.first_target, row.second_target);
                let plan = shaped_change(first, time, second, &axis.limits, &axis.shaper());
                let (duration, end) = (plan.duration(), plan.end().position);
                assert!(second.is_none_or(|target| (end - target).abs() < 1e-9 * axis.stroke));
                assert!(plan.peaks().within(&axis.limits, 1e-9), "{row:?}");
                // From this one state, on the last ramp to full speed, the reference is not the fastest.
                if (machine, first, row.cycles) == ("two-modes", 0.2, 109) && second.is_some() {
                    assert!(duration < row.shaper_time + 2e-6, "{row:?}: {duration}");
                    continue;
                }
                assert!(
                    (duration - row.shaper_time).abs() < 2e-6,
                    "{row:?}: {duration}"
                );
                let ringing = worst_residual(&plan, &axis.modes, 0.05);
                assert!(
                    (ringing / row.shaper_residual - 1.0).abs() < 0.01,
                    "{row:?}: {ringing}"
                );
            }
        }
    }

    #[test]
    fn the_rest_of_an_s_curve_is_the_fastest_plan_from_each_of_its_states() {
        for distance in [1e-4, -0.03, 0.3, 40.0] {
            let whole = s_curve::plan(distance, &LIMITS);
            for step in 0..40 {
                let time = whole.duration() * f64::from(step) / 40.0;
                let rest = to_target(whole.at(time).0, distance, &LIMITS);
                // An error in the position's last digit takes its cube root in time.
                let error = time + rest.duration() - whole.duration();
                assert!(error.abs() < 5e-5, "{distance} at {time}: {error}");
            }
        }
    }

    #[test]
    fn a_start_beyond_the_limits_still_ends_on_the_target() {
        for (velocity, acceleration) in [(3.0, 1.5), (-2.0, 0.5), (0.2, -3.0)] {
            for target in [-5.0, 0.0, 0.01, 5.0] {
                let from = State {
                    position: 0.0,
                    velocity: velocity * LIMITS.velocity,
                    acceleration: acceleration * LIMITS.acceleration,
                };
                let end = to_target(from, target, &LIMITS).end();
                assert!((end.position - target).abs() < 1e-9, "{from:?} to {target}");
                assert!(end.velocity.abs() < 1e-9 && end.acceleration.abs() < 1e-9);
            }
        }
    }
}
