//! How soon a halt and a lower `Override` act, beside a drive with a shaper.

use rayon::prelude::*;

use super::rig::{Rig, Status};
use super::*;
use crate::motion::reference_tables::CHANGED_MACHINES;
use crate::motion::{Limits, bisect, fastest, s_curve};

/// Three targets, each with 19 cycles of its move in which it is changed.
fn moments(axis: &Axis) -> impl Iterator<Item = (f64, usize)> {
    let of_target = |target: f64| {
        let cycles = s_curve::plan(target, &axis.limits).duration() / axis.plc.cycle_time;
        (1..20).map(move |step| (target, (f64::from(step) / 20.0 * cycles) as usize + 1))
    };
    let targets = [0.02, 0.15, 0.8].map(|share| share * axis.stroke);
    targets.into_iter().flat_map(of_target)
}

fn on_each_machine(check: impl Fn(&str, &Plc) + Sync) {
    CHANGED_MACHINES.into_par_iter().for_each(|machine| {
        for axis in with_each_planner(test_machine(machine)) {
            check(&format!("{machine}, {:?}", axis.method), &generated(&axis));
        }
    });
}

/// How much later a drive must be halted to go as far, in seconds.
fn halt_lateness(plc: &Plc, target: f64, cycles: usize) -> f64 {
    let Axis { limits, modes, .. } = &plc.axis;
    let mut rig = Rig::heading_for(plc, target);
    rig.run(cycles - 1);
    rig.step_with(Input::Halt, 1.0);
    rig.rest_of_move().count();
    rig.assert_frame_at_rest();
    let falls_short = |later: f64| {
        let time = cycles as f64 * plc.axis.plc.cycle_time + later;
        let drive = fastest::shaped_change(target, time, None, limits, &plc.shaper);
        drive.end().position < rig.position() - 1e-9 * target
    };
    bisect([0.0, 100.0 * shaper::delay(modes)], 30, falls_short)[1]
}

#[test]
fn a_halt_ends_about_where_a_drives_does_that_comes_one_delay_later() {
    on_each_machine(|name, plc| {
        let (axis, delay) = (&plc.axis, shaper::delay(&plc.axis.modes));
        let lateness = |(target, cycles)| halt_lateness(plc, target, cycles) / delay;
        let all: Vec<_> = moments(axis).map(lateness).collect();
        let worst = all.iter().copied().fold(0.0, f64::max);
        let misses = all.iter().filter(|&&delays| delays > 1.0).count();
        let early = (1..=5).map(|cycles| halt_lateness(plc, 0.15 * axis.stroke, cycles));
        let early = early.fold(0.0, f64::max) / axis.plc.cycle_time;
        println!(
            "{name}: at worst {worst:.2} delays, {misses} of {} over 1; {early:.1} cycles after a start",
            all.len()
        );
        assert!(worst <= 1.4 && misses <= 2 && early <= 28.0);
    });
}

#[test]
fn a_halt_does_not_wait_for_a_hard_landing_where_the_delay_has_few_cycles() {
    let mut axis = rig::with_limits(2.0, 4.0, 1000.0);
    axis.modes = vec![crate::motion::Mode::measured(5.0, 0.0, 1.0)];
    (axis.method, axis.stroke, axis.plc.cycle_time) = (Method::Optimal, 3.0, 4e-3);
    let plc = generated(&axis);
    for cycles in (260..300).step_by(3) {
        let delays = halt_lateness(&plc, 3.0, cycles) / plc.shaper.delay();
        assert!(delays < 3.0, "{cycles}: {delays}");
    }
}

/// How much later than a drive's the speed is within `share` of the limit, in seconds. `None` if
/// the drive is never faster than that.
fn override_lateness(plc: &Plc, target: f64, cycles: usize, share: f64) -> Option<f64> {
    let (axis, cycle_time) = (&plc.axis, plc.axis.plc.cycle_time);
    let velocity = share * axis.limits.velocity;
    let is_too_fast = |speed: f64| speed > velocity * (1.0 + 1e-6);
    let state = s_curve::plan(target, &axis.limits)
        .at(cycles as f64 * cycle_time)
        .0;
    let slower = fastest::to_target(
        state,
        target,
        &Limits {
            velocity,
            ..axis.limits
        },
    );
    let times =
        (0..=(slower.duration() / cycle_time) as usize).map(|step| step as f64 * cycle_time);
    let drives = times
        .rev()
        .find(|&time| is_too_fast(slower.at(time).0.velocity))?;

    let mut rig = Rig::heading_for(plc, target);
    rig.run(cycles - 1);
    rig.set(Input::Override, share);
    let (mut ours, mut time) = (0.0, 0.0);
    while rig.step() == Status::Busy {
        time += cycle_time;
        if is_too_fast(rig.outputs.setpoint.velocity / plc.per_si_unit()) {
            ours = time;
        }
    }
    rig.assert_clean(target);
    Some(ours - drives - shaper::delay(&axis.modes))
}

#[test]
fn a_lower_override_is_mostly_met_within_one_and_a_half_delays_of_a_drives() {
    on_each_machine(|name, plc| {
        let delay = shaper::delay(&plc.axis.modes);
        let lateness = |(target, cycles)| {
            [0.1, 0.5].map(|share| override_lateness(plc, target, cycles, share))
        };
        let all = moments(&plc.axis).flat_map(lateness).flatten();
        let mut all: Vec<_> = all.map(|seconds| seconds / delay).collect();
        all.sort_by(f64::total_cmp);
        let (median, worst) = (all[all.len() / 2], all[all.len() - 1]);
        let misses = all.iter().filter(|&&delays| delays > 1.5).count();
        println!(
            "{name}: median {median:.2} delays, at worst {worst:.2}, {misses} of {} over 1.5",
            all.len()
        );
        assert!(median <= 0.1 && worst <= 4.25 && 6 * misses <= all.len());
    });
}
