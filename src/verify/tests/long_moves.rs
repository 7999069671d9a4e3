//! A long move that is sent to another target while it speeds up or cruises, beside a move from rest.

use rayon::prelude::*;

use super::rig::{self, Rig};
use super::*;
use crate::motion::reference_tables::CHANGED_MACHINES;

/// Both counts are cycles from the first command.
struct Arrival {
    target: f64,
    cycles: f64,
    from_rest: f64,
}

/// Sends a move over most of the stroke to each twentieth of it, in every 23rd cycle that leaves
/// room to stop.
fn arrivals(axis: &Axis) -> Vec<Arrival> {
    let (plc, limits) = (generated(axis), &axis.limits);
    let (first_target, delay) = (0.8 * axis.stroke, shaper::delay(&axis.modes));
    let resting_place = |rig: &Rig| {
        let speed = rig.outputs.setpoint.velocity / plc.per_si_unit();
        let acceleration = rig.outputs.setpoint.acceleration.abs() / plc.per_si_unit();
        let rising = acceleration / limits.jerk + delay;
        let top = (speed + acceleration * rising).min(limits.velocity);
        let braking = top / limits.acceleration + limits.acceleration / limits.jerk + delay;
        rig.position() + top * (rising + 0.5 * braking)
    };
    let arrivals_at = |target: f64| {
        let from_rest = Rig::at(&plc, 0.0).move_to(target) as f64;
        let mut running = Rig::heading_for(&plc, first_target);
        running.step();
        let (mut arrivals, mut cycle) = (Vec::new(), 2);
        while resting_place(&running) < target.min(first_target) {
            let mut rig = running.clone();
            rig.execute(target);
            arrivals.push(Arrival {
                target,
                cycles: (cycle + 1 + rig.arrive(target)) as f64,
                from_rest,
            });
            running.run(23);
            cycle += 23;
        }
        arrivals
    };
    let targets = (1..=20).into_par_iter();
    targets
        .flat_map_iter(|step| arrivals_at(axis.stroke * f64::from(step) / 20.0))
        .collect()
}

#[test]
fn it_loses_little_where_the_target_is_far_enough_for_full_speed() {
    let machines = CHANGED_MACHINES.map(test_machine).into_iter();
    for axis in machines.chain([rig::axis()]).flat_map(with_each_planner) {
        let (limits, delay) = (&axis.limits, shaper::delay(&axis.modes));
        let rise = limits.velocity / limits.acceleration + limits.acceleration / limits.jerk;
        let is_far = |arrival: &Arrival| arrival.target >= limits.velocity * (rise + delay);
        let (far, near): (Vec<_>, Vec<_>) = arrivals(&axis).into_iter().partition(is_far);
        let worst = |arrivals: &[Arrival]| {
            let losses = arrivals
                .iter()
                .map(|arrival| arrival.cycles - arrival.from_rest);
            losses.fold(0.0, f64::max) * axis.plc.cycle_time / delay
        };
        let (far_loss, near_loss) = (worst(&far), worst(&near));
        let losses = far.iter().map(|arrival| arrival.cycles - arrival.from_rest);
        let mean = losses.sum::<f64>() / far.len() as f64 * axis.plc.cycle_time / delay;
        println!(
            "{:.2} Hz, {:?}: {} far, {mean:.2} delays later and at most {far_loss:.2}; {} near, {near_loss:.2}",
            axis.modes[0].frequency(),
            axis.method,
            far.len(),
            near.len(),
        );
        let [most_mean, most] = match axis.is_bounded() {
            true => [0.35, 5.25],
            false => [0.25, 2.25],
        };
        assert!(far.len() > 50 && mean <= most_mean && far_loss <= most);
        assert!(near_loss <= 1.0);
    }
}
