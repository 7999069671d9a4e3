//! Commands with a `MinimumDuration`, also when they are changed on their way.

use super::mid_move::{CYCLE, under_way};
use super::rig::{Rig, Status, both_planners, ocpj};
use super::*;

#[test]
fn a_refused_interrupt_leaves_the_move_as_it_is() {
    let undisturbed: Vec<f64> = under_way(ocpj(), 101).rest_of_move().collect();
    for (input, value, error) in [
        (Input::MinimumDuration, -1e-9, 12),
        (Input::MinimumDuration, f64::NAN, 12),
        (Input::MinimumDuration, 1e6, 12),
        (Input::Direction, 2.0, 13),
        (Input::Velocity, 0.6, 5),
    ] {
        let mut rig = under_way(ocpj(), 100);
        rig.set(input, value);
        assert_eq!(rig.execute(0.1), Status::Error(error));
        assert!(rig.rest_of_move().eq(undisturbed.iter().copied()));
    }
}

#[test]
fn the_remaining_time_is_exact_and_a_move_can_be_asked_to_take_longer() {
    for plc in both_planners() {
        let fastest = Rig::at(plc, 0.0).move_to(0.3);
        for asked in [0.0, 0.5, (fastest + 2) as f64 * CYCLE, 1.0, 1.0004, 30.0] {
            let mut rig = Rig::at(plc, 0.0);
            rig.set(Input::MinimumDuration, asked);
            rig.execute(0.3);
            let expected = fastest.max((asked / CYCLE - 1e-9).ceil() as usize + 1);
            let mut top_speed: f64 = 0.0;
            for left in (1..expected).rev() {
                let outputs = rig.outputs;
                assert!(
                    outputs.busy && outputs.end_position == 0.3,
                    "{asked}: {outputs:?}"
                );
                assert_eq!(outputs.remaining_time, left as f64 * CYCLE, "{asked}");
                top_speed = top_speed.max(outputs.setpoint.velocity);
                rig.step();
            }
            assert_eq!(rig.arrive(0.3), 0);
            assert!(
                asked < 1.0 || top_speed < 0.4 / asked,
                "{asked}: {top_speed}"
            );
        }
    }
}

#[test]
fn a_gentle_move_pauses_as_fast_as_any_other() {
    let mut rig = Rig::at(ocpj(), 0.0);
    rig.set(Input::MinimumDuration, 10.0);
    rig.execute(0.3);
    rig.run(4000);
    rig.set(Input::Override, 0.0);
    assert_eq!(rig.run(100), Status::Busy);
    rig.assert_frame_at_rest();
    rig.set(Input::Override, 1.0);
    assert!(rig.arrive(0.3) > 5900);
}

#[test]
fn a_move_of_more_than_a_billion_cycles_starts_smoothly() {
    let mut axis = super::rig::axis();
    axis.plc.cycle_time = 5e-5;
    let plc = generated(&axis);
    let mut rig = Rig::at(&plc, 0.0);
    rig.set(Input::MinimumDuration, 0.5);
    rig.move_to(0.01);
    rig.set(Input::MinimumDuration, 86_400.0);
    rig.execute_again(0.3);
    assert_eq!(rig.run(100), Status::Busy);
    assert!((rig.position() - 0.01).abs() < 1e-9);
}

#[test]
fn an_interrupt_keeps_its_minimum_duration() {
    for plc in both_planners() {
        for (target, asked) in [
            (0.5, 100),
            (0.5, 950),
            (0.5, 3000),
            (0.3, 3000),
            (0.05, 3000),
        ] {
            let mut rig = under_way(plc, 200);
            rig.set(Input::MinimumDuration, asked as f64 * CYCLE);
            rig.execute(target);
            let taken = rig.arrive(target);
            assert!(
                (asked..=asked.max(1100)).contains(&taken),
                "{taken} for {asked}"
            );
        }
    }
}

#[test]
fn a_higher_override_does_not_hurry_a_move_with_a_minimum_duration() {
    for plc in both_planners() {
        let mut rig = Rig::at(plc, 0.0);
        rig.set(Input::Override, 0.2);
        rig.set(Input::MinimumDuration, 2.0);
        rig.execute(0.3);
        rig.run(99);
        rig.set(Input::Override, 1.0);
        let taken = 99 + rig.arrive(0.3);
        assert!((2000..2100).contains(&taken), "{taken}");
    }
}

#[test]
fn a_gentle_move_follows_an_override_just_below_its_top_speed() {
    let mut rig = Rig::at(ocpj(), 0.0);
    rig.set(Input::MinimumDuration, 3.0);
    rig.execute(0.3);
    rig.run(1000);
    let speed = rig.outputs.setpoint.velocity;
    rig.set(Input::Override, 0.98 * speed / 0.5);
    rig.run(200);
    assert!(rig.outputs.setpoint.velocity <= 0.9801 * speed);
    assert!(1200 + rig.arrive(0.3) >= 3000);
}

#[test]
fn a_gentle_move_halts_at_once_in_any_cycle() {
    for (target, duration) in [(0.002, 1.0), (0.05, 1.5), (0.3, 2.0)] {
        let mut running = Rig::at(ocpj(), 0.0);
        running.set(Input::MinimumDuration, duration);
        running.execute(target);
        while running.run(37) == Status::Busy {
            let mut rig = running.clone();
            rig.step_with(Input::Halt, 1.0);
            // Braking from 0.2 m/s takes 90 cycles, and the shaper's delay is 38.
            assert!(rig.rest_of_move().count() < 130, "{:?}", running.outputs);
            rig.assert_frame_at_rest();
        }
    }
}
