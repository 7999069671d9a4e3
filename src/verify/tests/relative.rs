//! The input `Relative`.

use super::rig::{Rig, Status, both_planners, ocpj};
use super::*;
use crate::config::Travel;

fn relative(plc: &Plc, position: f64) -> Rig<'_> {
    let mut rig = Rig::at(plc, position);
    rig.set(Input::Relative, 1.0);
    rig
}

/// Ends the newest command, which must be done near `target` with the frame at rest.
#[track_caller]
fn arrive(rig: &mut Rig, target: f64) {
    rig.rest_of_move().count();
    assert_eq!(rig.status(), Status::Done);
    assert!(
        (rig.position() - target).abs() < 1e-11,
        "{}",
        rig.position()
    );
    rig.assert_frame_at_rest();
}

fn with_travel(travel: Travel) -> Plc {
    generated(&Axis {
        travel,
        ..rig::axis()
    })
}

#[test]
fn a_distance_counts_from_the_running_target_whether_it_waits_or_interrupts() {
    for plc in both_planners() {
        for interrupts in [0.0, 1.0] {
            let mut rig = relative(plc, 0.25);
            rig.set(Input::Interrupt, interrupts);
            rig.execute(0.5);
            rig.run(200);
            rig.execute_again(-0.125);
            let farthest = rig.clone().rest_of_move().fold(0.0, f64::max);
            assert_eq!(farthest, if interrupts == 0.0 { 0.75 } else { 0.625 });
            arrive(&mut rig, 0.625);
        }
    }
}

#[test]
fn a_paused_command_keeps_its_target_as_the_origin() {
    let mut rig = relative(ocpj(), 0.0);
    rig.execute(0.5);
    rig.run(200);
    rig.set(Input::Override, 0.0);
    rig.run(500);
    rig.execute_again(0.25);
    rig.set(Input::Override, 1.0);
    arrive(&mut rig, 0.75);
}

#[test]
fn after_a_halt_a_stop_or_a_jog_it_counts_from_where_the_axis_comes_to_rest() {
    for (input, value) in [
        (Input::Halt, 1.0),
        (Input::Stop, 1.0),
        (Input::JogPositive, 1.0),
    ] {
        let mut rig = relative(ocpj(), 0.0);
        rig.set(Input::Interrupt, 1.0);
        rig.execute(1.0);
        rig.run(60);
        rig.set(Input::Execute, 0.0);
        rig.step_with(input, value);
        rig.set(input, 0.0);
        let rest = rig.clone().rest_of_move().last().unwrap();
        assert_eq!(rig.execute(0.125), Status::Busy);
        rig.rest_of_move().count();
        assert!(
            rest < 0.1 && (rig.position() - rest - 0.125).abs() < 1e-12,
            "{input}"
        );
        assert_eq!(rig.status(), Status::Done);
    }
}

#[test]
fn updates_count_from_the_same_place_as_their_edge() {
    let mut rig = relative(ocpj(), 0.5);
    rig.set(Input::ContinuousUpdate, 1.0);
    rig.execute(0.25);
    rig.run(100);
    rig.set(Input::Relative, 0.0);
    rig.step_with(Input::Target, 0.375);
    arrive(&mut rig, 0.875);
    rig.step_with(Input::Target, -0.125);
    arrive(&mut rig, 0.375);
}

#[test]
fn the_monitor_takes_a_whole_turn_that_has_waited_for_a_new_move() {
    let plc = with_travel(Travel::Endless { period: 0.125 });
    let mut monitor = monitor::Monitor::new(&plc).unwrap();
    for (input, value, cycles) in [
        (Input::Enable, 1.0, 1),
        (Input::Target, 0.1, 0),
        (Input::Execute, 1.0, 20),
        (Input::Execute, 0.0, 1),
        (Input::Relative, 1.0, 0),
        (Input::Target, 0.125, 0),
        (Input::Execute, 1.0, 2000),
    ] {
        monitor.set(input, value);
        (0..cycles).for_each(|_| monitor.cycle().unwrap());
    }
    assert!(monitor.outputs.done);
    assert!((monitor.outputs.unwrapped - 0.1).abs() < 1e-12);
}

#[test]
fn an_endless_axis_makes_whole_turns_and_many_of_them_whatever_the_direction() {
    let plc = with_travel(Travel::Endless { period: 0.125 });
    let (mut rig, mut sum) = (relative(&plc, 0.1), 0.1);
    rig.set(Input::Direction, 7.0);
    for distance in [0.125, -0.125, 1.0, 0.0625, -0.99, 0.0] {
        rig.execute_again(distance);
        // The second waits, and is planned beside the first.
        rig.execute_again(distance);
        sum += 2.0 * distance;
        arrive(&mut rig, sum);
    }
    rig.set(Input::Interrupt, 1.0);
    for _ in 0..30 {
        rig.execute_again(0.9);
        rig.run(50);
    }
    arrive(&mut rig, sum + 27.0);
}

#[test]
fn steps_that_add_up_to_an_end_of_travel_reach_it_and_one_more_is_refused() {
    let (min, max) = (Some(0.0), Some(0.3));
    let plc = with_travel(Travel::Ends { min, max });
    let mut rig = relative(&plc, 0.0);
    for _ in 0..3 {
        rig.execute_again(0.1);
        rig.rest_of_move().count();
    }
    rig.assert_clean(0.3);
    for (distance, id) in [(1e-6, 10), (-1.001, 4), (f64::NAN, 3)] {
        assert_eq!(rig.execute_again(distance), Status::Error(id));
        rig.assert_clean(0.3);
    }

    // Where the origin is open, the refusal comes once the axis stands.
    rig.execute_again(-0.3);
    rig.run(300);
    rig.step_with(Input::Halt, 1.0);
    rig.set(Input::Halt, 0.0);
    assert_eq!(rig.execute_again(-0.3), Status::Busy);
    rig.rest_of_move().count();
    assert_eq!(rig.status(), Status::Error(10));
}
