//! What the inputs and outputs of the public blocks promise, cycle by cycle.

use super::rig::Status::{Aborted, Busy, Done, Error, Idle};
use super::rig::{Rig, both_planners, constant, ocpj, optimal};
use super::*;

/// In the cruise of a move from 0 to 0.3 m.
fn cruising(plc: &Plc) -> Rig<'_> {
    let mut rig = Rig::at(plc, 0.0);
    rig.execute(0.3);
    assert_eq!(rig.run(300), Busy);
    rig
}

fn positions(mut rig: Rig) -> Vec<f64> {
    rig.rest_of_move().collect()
}

#[test]
fn error_ids_keep_their_numbers() {
    let names = "START CYCLE_TIME TARGET STROKE VELOCITY ACCELERATION FREQUENCY FIXED_LIMITS NO_PLAN \
                 TRAVEL OVERRIDE DURATION DIRECTION";
    for (id, name) in (1..).zip(names.split(' ')) {
        assert_eq!(constant(ocpj(), &format!("ERROR_{name}")), Some(id.into()));
    }
}

#[test]
fn start_position_is_taken_only_as_enable_rises() {
    let mut rig = Rig::at(ocpj(), 0.25);
    assert!(rig.outputs.valid);
    for ignored in [0.5, f64::NAN] {
        assert_eq!(rig.step_with(Input::StartPosition, ignored), Idle);
        rig.assert_clean(0.25);
    }
}

#[test]
fn disabling_holds_the_position_and_clears_all_else() {
    let mut rig = cruising(ocpj());
    let held = rig.position();
    rig.set(Input::Enable, 0.0);
    for execute in [1.0, 0.0, 1.0] {
        assert_eq!(rig.step_with(Input::Execute, execute), Idle);
        assert!(!rig.outputs.valid);
        rig.watch_anew(&[]);
        rig.assert_clean(held);
    }
}

#[test]
fn an_execute_that_is_true_as_enable_rises_starts_nothing() {
    for earlier in [0.0, 1.0] {
        let mut rig = Rig::at(ocpj(), 0.0);
        rig.set(Input::Enable, 0.0);
        rig.step_with(Input::Execute, earlier);
        rig.set(Input::Enable, 1.0);
        assert_eq!((rig.execute(0.3), rig.run(10)), (Idle, Idle));
        rig.assert_clean(0.0);
        rig.move_to(0.3);
    }
}

#[test]
fn a_bad_start_position_needs_a_new_rise_of_enable() {
    let mut rig = Rig::at(ocpj(), 2.0 * constant(ocpj(), "MAX_POSITION").unwrap());
    rig.set(Input::StartPosition, 0.1);
    assert_eq!(rig.execute_again(0.3), Error(1));
    assert!(!rig.outputs.valid && rig.position() == 0.0);
    assert_eq!(rig.step_with(Input::Enable, 0.0), Idle);
    assert_eq!(rig.step_with(Input::Enable, 1.0), Idle);
    assert!(rig.outputs.valid && rig.position() == 0.1);
}

#[test]
fn a_wrong_cycle_time_shows_at_once_and_starts_no_move() {
    for wrong in [0.002, 0.001_001, 1.0, -0.001] {
        let mut rig = Rig::at(ocpj(), 0.0);
        assert_eq!(rig.step_with(Input::CycleTime, wrong), Error(2));
        assert_eq!(rig.execute(0.3), Error(2));
        rig.set(Input::CycleTime, 0.001);
        assert_eq!(rig.run(10), Error(2), "the refused command stays refused");
        rig.assert_clean(0.0);
        rig.move_to(0.3);
    }
}

#[test]
fn a_cycle_time_that_was_a_real_fits() {
    let mut rig = Rig::at(ocpj(), 0.0);
    rig.set(Input::CycleTime, 0.001_f32.into());
    rig.move_to(0.01);
}

#[test]
fn a_wrong_cycle_time_lets_the_running_move_end_and_drops_the_waiting_one() {
    let mut rig = cruising(ocpj());
    let mut with_a_waiting_one = rig.clone();
    rig.set(Input::CycleTime, 0.002);
    rig.arrive(0.3);
    assert_eq!(rig.step_with(Input::Execute, 0.0), Error(2));

    with_a_waiting_one.execute_again(0.1);
    assert_eq!(
        with_a_waiting_one.step_with(Input::CycleTime, 0.002),
        Error(2)
    );
    assert_eq!(positions(with_a_waiting_one).last(), Some(&0.3));
}

#[test]
fn the_edge_latches_the_command_even_while_it_is_planned() {
    let mut rig = Rig::at(ocpj(), 0.0);
    rig.set(Input::Velocity, 0.2);
    rig.execute(0.1);
    let mut disturbed = rig.clone();
    for input in [
        Input::Target,
        Input::Velocity,
        Input::Acceleration,
        Input::Frequency,
    ] {
        disturbed.set(input, f64::NAN);
    }
    assert_eq!(positions(disturbed), positions(rig));
}

#[test]
fn the_first_setpoint_comes_with_the_edge_or_in_the_fourth_cycle_with_changed_inputs() {
    for plc in both_planners() {
        let mut rig = Rig::at(plc, 0.0);
        assert_eq!(rig.execute(0.3), Busy);
        assert!(rig.outputs.moving && rig.position() > 0.0);
    }
    for (input, value) in [
        (Input::Velocity, 0.25),
        (Input::Acceleration, 0.05),
        (Input::Frequency, 26.0),
    ] {
        let mut rig = Rig::at(ocpj(), 0.0);
        rig.set(input, value);
        assert_eq!((rig.execute(0.3), rig.run(2)), (Busy, Busy));
        rig.assert_clean(0.0);
        assert_eq!(rig.step(), Busy);
        assert!(rig.outputs.moving && rig.position() > 0.0, "{input:?}");
    }
}

#[test]
fn lowered_limits_hold_for_their_command_only() {
    let mut rig = Rig::at(ocpj(), 0.0);
    rig.set(Input::Velocity, 0.1);
    rig.set(Input::Acceleration, 0.5);
    rig.move_to(0.3);
    let lowered = rig::with_limits(0.1, 0.5, 100.0).limits;
    let share = rig.assert_at_rest_within_limits().limit_share(&lowered);
    assert!((0.99..=1.001).contains(&share), "{share}");

    rig.set(Input::Velocity, 0.0);
    rig.set(Input::Acceleration, 0.0);
    assert_eq!(rig.move_to(0.0), Rig::at(ocpj(), 0.0).move_to(0.3));
}

#[test]
fn only_the_newest_command_waits_and_it_starts_in_the_cycle_after_arrival() {
    for (plc, velocity) in [(ocpj(), 0.0), (ocpj(), 0.25), (optimal(), 0.0)] {
        let mut rig = cruising(plc);
        let remaining = positions(rig.clone()).len();
        rig.set(Input::Velocity, velocity);
        assert_eq!(rig.execute_again(0.9), Busy);
        assert_eq!(rig.execute_again(0.1), Busy);
        assert_eq!(rig.run(remaining - 4), Busy);
        rig.assert_clean(0.3);
        assert_eq!(rig.step(), Busy);
        assert!(rig.outputs.moving && rig.position() < 0.3);
        rig.arrive(0.1);
    }
}

#[test]
fn the_stroke_of_a_waiting_command_counts_from_where_it_will_start() {
    let mut rig = cruising(ocpj());
    assert_eq!(rig.execute_again(-0.75), Error(4));
    assert_eq!(rig.execute_again(1.3), Busy);
    rig.arrive(1.3);
}

#[test]
fn a_bad_command_gets_its_own_id_and_the_running_move_goes_on() {
    let refusals = [
        (Input::Target, 1e30, 3),
        (Input::Target, 1.301, 4),
        (Input::Velocity, 0.501, 5),
        (Input::Velocity, 0.0049, 5),
        (Input::Velocity, -0.25, 5),
        (Input::Acceleration, 5.01, 6),
        (Input::Acceleration, 0.049, 6),
        (Input::Frequency, 6.49, 7),
        (Input::Frequency, 26.1, 7),
    ];
    for plc in both_planners() {
        let undisturbed = positions(cruising(plc));
        for (input, value, id) in refusals {
            let mut rig = cruising(plc);
            rig.execute_again(0.9);
            rig.step_with(Input::Execute, 0.0);
            rig.set(input, value);
            assert_eq!(rig.step_with(Input::Execute, 1.0), Error(id), "{value}");
            assert!(rig.outputs.valid && rig.outputs.moving);
            assert_eq!(rig.rest_of_move().collect::<Vec<_>>(), undisturbed[4..]);
            assert_eq!(rig.run(10), Error(id));
            rig.assert_clean(0.3);
        }
    }
}

#[test]
fn the_optimal_planner_takes_other_settings() {
    for (input, generated) in [
        (Input::Velocity, 0.5),
        (Input::Acceleration, 5.0),
        (Input::Frequency, 13.0),
    ] {
        let mut rig = Rig::at(optimal(), 0.0);
        rig.set(input, 0.9 * generated);
        rig.watch_anew(&[
            optimal().axis.modes[0].detuned(if input == Input::Frequency { 0.9 } else { 1.0 }),
        ]);
        rig.move_to(0.3);
    }
}

#[test]
fn a_plan_that_fails_its_check_moves_nothing() {
    let (axis, mut sources) = (rig::axis(), plain_sources(&rig::axis()));
    for source in &mut sources {
        source.text = source.text.replace(
            "OCPJ_PEAK_SLACK : LREAL := 1.",
            "OCPJ_PEAK_SLACK : LREAL := 0.",
        );
    }
    let plc = Plc::load(&axis, &sources, Arithmetic::Single).unwrap();
    let mut rig = Rig::at(&plc, 0.0);
    assert_eq!((rig.execute(0.3), rig.run(10)), (Error(9), Error(9)));
    rig.assert_clean(0.0);
}

#[test]
fn a_result_shows_until_execute_falls() {
    let mut done = cruising(ocpj());
    done.arrive(0.3);
    let mut aborted = cruising(ocpj());
    aborted.step_with(Input::Stop, 1.0);
    aborted.set(Input::Stop, 0.0);
    let mut refused = Rig::at(ocpj(), 0.0);
    refused.execute(2.0);
    for (mut rig, result) in [(done, Done), (aborted, Aborted), (refused, Error(4))] {
        (0..300).for_each(|_| assert_eq!(rig.step(), result));
        assert_eq!(rig.step_with(Input::Execute, 0.0), Idle);
    }
}

#[test]
fn after_a_pulse_the_move_goes_on_and_its_result_shows_for_one_cycle() {
    let mut rig = cruising(ocpj());
    assert_eq!(rig.step_with(Input::Execute, 0.0), Busy);
    let mut stopped = rig.clone();
    rig.arrive(0.3);
    assert_eq!(rig.step(), Idle);
    assert_eq!(stopped.step_with(Input::Stop, 1.0), Aborted);
    assert_eq!(stopped.step(), Idle);
}

#[test]
fn stop_brakes_at_the_generated_limits_even_if_it_is_a_pulse() {
    let mut rig = Rig::at(ocpj(), 0.0);
    rig.set(Input::Acceleration, 1.0);
    rig.execute(1.0);
    rig.run(1000);
    let (from, speed) = (rig.position(), rig.outputs.setpoint.velocity);
    assert!((speed - 0.5).abs() < 1e-6, "{speed}");
    rig.step_with(Input::Stop, 1.0);
    rig.set(Input::Stop, 0.0);
    // v/a + a/j = 0.15 s, at half the speed on average.
    assert_eq!(1 + rig.rest_of_move().count(), 150);
    assert!((rig.position() - from - 0.0375).abs() < 1e-7);
    rig.assert_at_rest_within_limits();
}

#[test]
fn stop_drops_a_command_that_waits_or_is_being_planned() {
    let mut waiting = cruising(ocpj());
    waiting.execute_again(0.9);
    let mut planning = Rig::at(ocpj(), 0.0);
    planning.set(Input::Velocity, 0.25);
    planning.execute(0.3);
    for (mut rig, farthest) in [(waiting, 0.2), (planning, 0.0)] {
        assert_eq!(rig.step_with(Input::Stop, 1.0), Aborted);
        rig.set(Input::Stop, 0.0);
        assert_eq!(rig.run(2000), Aborted);
        assert!(rig.position() <= farthest);
        rig.assert_at_rest_within_limits();
    }
}

#[test]
fn an_edge_during_stop_is_aborted_and_does_not_start_later() {
    let mut rig = Rig::at(ocpj(), 0.0);
    assert_eq!(rig.step_with(Input::Stop, 1.0), Idle);
    assert_eq!(rig.execute(0.3), Aborted);
    rig.set(Input::Stop, 0.0);
    assert_eq!(rig.run(10), Aborted);
    rig.assert_clean(0.0);
    rig.move_to(0.3);
    assert_eq!(rig.step_with(Input::Stop, 1.0), Done);
}

#[test]
fn a_command_after_stop_waits_until_braking_ends() {
    for plc in both_planners() {
        let mut rig = cruising(plc);
        rig.step_with(Input::Stop, 1.0);
        rig.set(Input::Stop, 0.0);
        let braking = positions(rig.clone());
        assert_eq!(rig.execute_again(0.05), Busy);
        assert!(positions(rig.clone()).starts_with(&braking[2..]));
        rig.rest_of_move().count();
        assert_eq!((rig.status(), rig.position()), (Done, 0.05));
        rig.assert_at_rest_within_limits();
    }
}

#[test]
fn a_segment_answers_in_one_call_and_keeps_nothing_of_the_last() {
    let mut block = ocpj().instantiate("Segment").unwrap();
    let mut solve = |acceleration, frequency| {
        block.set(block.variable("Acceleration").unwrap(), acceleration);
        block.set(block.variable("Frequency").unwrap(), frequency);
        block.call().unwrap();
        [
            "Error",
            "ErrorID",
            "StepCount",
            "Duration",
            "PeakAcceleration",
        ]
        .map(|name| block.get(block.variable(name).unwrap()))
    };
    let answer = solve(10.0, 0.0);
    assert!(answer[..2] == [0.0; 2] && answer[2] >= 4.0 && answer[3] > 0.1);
    for (acceleration, frequency, id) in [
        (0.0, 0.0, 0.0_f64),
        (10.01, 0.0, 6.0),
        (-10.01, 0.0, 6.0),
        (f64::NAN, 0.0, 6.0),
        (f64::NEG_INFINITY, 0.0, 6.0),
        (5.0, 6.49, 7.0),
        (5.0, 26.1, 7.0),
        (5.0, -13.0, 7.0),
        (5.0, f64::NAN, 7.0),
        (0.0, f64::INFINITY, 7.0),
    ] {
        let nothing = [id.min(1.0), id, 0.0, 0.0, 0.0];
        assert_eq!(solve(acceleration, frequency), nothing);
        assert_eq!(solve(-10.0, 13.0), answer);
    }
}

#[test]
fn the_self_test_keeps_its_result() {
    let mut test = ocpj().instantiate("SelfTest").unwrap();
    for _ in 0..self_test::run(&ocpj().loaded()).unwrap() + 1000 {
        test.call().unwrap();
    }
    let result =
        ["Done", "Passed", "FailedCase"].map(|name| test.get(test.variable(name).unwrap()));
    assert_eq!(result, [1.0, 1.0, 0.0]);
}
