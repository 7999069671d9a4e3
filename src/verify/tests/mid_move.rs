//! The field cases on targets, jog, override and halt.

use super::rig::{Rig, Status, both_planners, ocpj};
use super::*;

pub const CYCLE: f64 = 1e-3;

/// The move from 0 to 0.3 m after so many setpoints, with `Execute` low again.
pub fn under_way(plc: &Plc, cycles: usize) -> Rig<'_> {
    let mut rig = Rig::heading_for(plc, 0.3);
    rig.run(cycles - 1);
    rig
}

/// The move from 0 to 0.3 m after each of its setpoints but the first and the last.
fn in_each_cycle(plc: &Plc) -> impl Iterator<Item = Rig<'_>> {
    std::iter::successors(Some(under_way(plc, 2)), |rig| {
        let mut rig = rig.clone();
        rig.step();
        rig.outputs.moving.then_some(rig)
    })
}

fn speeds(rig: &mut Rig, cycles: usize) -> Vec<f64> {
    let speed = |_| {
        rig.step();
        rig.outputs.setpoint.velocity
    };
    (0..cycles).map(speed).collect()
}

#[test]
fn a_nearer_target_is_not_passed() {
    for plc in both_planners() {
        let mut rig = under_way(plc, 200);
        rig.execute(0.15);
        let positions: Vec<f64> = rig.rest_of_move().collect();
        rig.assert_clean(0.15);
        assert!(positions.is_sorted() && (450..=490).contains(&(201 + positions.len())));
    }
}

#[test]
fn a_farther_target_keeps_the_speed() {
    for plc in both_planners() {
        let mut rig = under_way(plc, 200);
        rig.execute(0.6);
        assert!(speeds(&mut rig, 900).iter().all(|&speed| speed > 0.48));
        rig.arrive(0.6);
    }
}

#[test]
fn a_new_target_for_a_long_move_takes_about_as_long_as_from_rest() {
    for plc in both_planners() {
        for target in [0.1, 0.12, 0.15, 0.22, 0.29, 0.31, 0.9] {
            let from_rest = Rig::at(plc, 0.0).move_to(target) as f64;
            let leaves_room = |rig: &Rig| rig.position() + 0.055 < target.min(0.3);
            let rigs = in_each_cycle(plc).take_while(leaves_room).enumerate();
            for (index, mut rig) in rigs.step_by(7) {
                rig.execute(target);
                let cycles = (index + 3 + rig.arrive(target)) as f64;
                assert!(
                    cycles <= from_rest + 2.25 * shaper::delay(&plc.axis.modes) / CYCLE,
                    "{target} m, cycle {index}: {cycles} for {from_rest}"
                );
            }
        }
    }
}

#[test]
fn a_target_behind_is_reached_from_every_cycle() {
    for plc in both_planners() {
        for mut rig in in_each_cycle(plc) {
            rig.execute(0.0);
            rig.arrive(0.0);
        }
    }
}

#[test]
fn a_halt_in_any_cycle_leaves_the_frame_at_rest() {
    for plc in both_planners() {
        for mut rig in in_each_cycle(plc) {
            assert_eq!(rig.step_with(Input::Halt, 1.0), Status::Aborted);
            rig.set(Input::Halt, 0.0);
            let positions: Vec<f64> = rig.rest_of_move().collect();
            rig.assert_frame_at_rest();
            // Braking from full speed takes 0.15 s without the shaper, whose delay is 38 cycles.
            assert!(positions.iter().all(|&at| at <= 0.3) && positions.len() < 150 + 3 * 38);
        }
    }
}

#[test]
fn a_stop_in_any_cycle_ends_no_later_than_the_move() {
    let assert_stops_in_time = |mut rig: Rig| {
        let remaining_time = rig.outputs.remaining_time;
        rig.step_with(Input::Stop, 1.0);
        assert!(rig.outputs.remaining_time < remaining_time);
    };
    for plc in both_planners() {
        for mut rig in in_each_cycle(plc) {
            assert_stops_in_time(rig.clone());
            // A landing ends exactly on a cycle, where rounding counts most.
            rig.execute(0.1);
            while rig.outputs.moving {
                if rig.outputs.remaining_time < 20.0 * CYCLE {
                    assert_stops_in_time(rig.clone());
                }
                rig.step();
            }
        }
    }
}

#[test]
fn a_streamed_target_is_followed_at_a_steady_speed() {
    for plc in both_planners() {
        let mut rig = Rig::at(plc, 0.0);
        rig.set(Input::ContinuousUpdate, 1.0);
        for cycle in 1..=2000 {
            assert_eq!(rig.execute(1e-4 * f64::from(cycle)), Status::Busy);
            let speed = rig.outputs.setpoint.velocity;
            assert!(
                cycle < 600 || (speed - 0.1).abs() < 1e-4,
                "{cycle}: {speed}"
            );
        }
        assert!(rig.arrive(0.2) < 120);
        assert_eq!(rig.run(50), Status::Done);
        assert_eq!(rig.execute(0.21), Status::Busy);
        rig.arrive(0.21);
    }
}

#[test]
fn a_stream_does_not_start_the_axis_again_after_an_abort() {
    for abort in [Input::Stop, Input::Halt, Input::JogNegative] {
        let mut rig = Rig::at(ocpj(), 0.0);
        rig.set(Input::ContinuousUpdate, 1.0);
        for cycle in 1..600 {
            rig.set(abort, f64::from(cycle == 300));
            rig.execute(1e-4 * f64::from(cycle));
        }
        assert!(rig.status() == Status::Aborted && !rig.outputs.moving);
        rig.execute_again(0.1);
        assert_eq!(rig.rest_of_move().last(), Some(0.1));
    }
}

#[test]
fn a_jog_follows_the_velocity() {
    for plc in both_planners() {
        let mut rig = Rig::at(plc, 0.0);
        rig.set(Input::JogPositive, 1.0);
        for velocity in [0.1, 0.5, 0.2] {
            rig.set(Input::Velocity, velocity);
            let speeds = speeds(&mut rig, 300);
            assert!(
                speeds[200..]
                    .iter()
                    .all(|speed| (speed - velocity).abs() < 1e-12)
            );
            assert_eq!(rig.status(), Status::Idle);
        }
        rig.step_with(Input::JogPositive, 0.0);
        assert!(rig.rest_of_move().count() < 130);
        rig.assert_frame_at_rest();

        let before = rig.position();
        rig.step_with(Input::JogNegative, 1.0);
        rig.step_with(Input::JogNegative, 0.0);
        assert!(rig.rest_of_move().count() < 45);
        rig.assert_frame_at_rest();
        assert!((1e-8..1e-6).contains(&(before - rig.position())));
    }
}

#[test]
fn a_jog_takes_over_from_a_move_and_both_keys_halt() {
    for plc in both_planners() {
        let mut rig = under_way(plc, 80);
        assert_eq!(rig.step_with(Input::JogNegative, 1.0), Status::Aborted);
        assert_eq!(rig.execute(0.2), Status::Aborted);
        rig.run(500);
        assert!((rig.outputs.setpoint.velocity + 0.5).abs() < 1e-12);
        rig.step_with(Input::JogPositive, 1.0);
        assert!(rig.rest_of_move().count() < 200);
        rig.assert_frame_at_rest();
    }
}

#[test]
fn a_jog_input_that_was_already_high_starts_nothing() {
    for (input, blocking, free) in [
        (Input::Enable, 0.0, 1.0),
        (Input::Stop, 1.0, 0.0),
        (Input::Halt, 1.0, 0.0),
        (Input::Override, 2.0, 1.0),
        (Input::Velocity, -1.0, 0.0),
        (Input::CycleTime, 1.0, 0.0),
    ] {
        let mut rig = Rig::at(ocpj(), 0.0);
        rig.set(input, blocking);
        rig.step_with(Input::JogPositive, 1.0);
        rig.set(input, free);
        rig.run(20);
        assert_eq!(rig.position(), 0.0, "{input:?}");
        rig.step_with(Input::JogPositive, 0.0);
        assert_eq!(rig.step_with(Input::JogPositive, 1.0), Status::Idle);
        assert!(rig.outputs.moving, "{input:?}");
    }
}

#[test]
fn an_override_lowers_the_speed_without_a_dip() {
    for plc in both_planners() {
        let mut rig = under_way(plc, 300);
        rig.set(Input::Override, 0.5);
        let speeds = speeds(&mut rig, 400);
        // A bridge can hand over with a trace of deceleration left.
        assert!(speeds.iter().all(|&speed| speed > 0.25 * (1.0 - 1e-4)));
        // A drive needs 138 cycles, and its shaper's delay is 38.
        let cycles = speeds.iter().rposition(|&speed| speed > 0.25 + 1e-9);
        assert!(cycles < Some(138 + 38), "{cycles:?}");
        rig.arrive(0.3);
    }
}

#[test]
fn a_short_pause_never_carries_the_axis_past_its_target() {
    for plc in both_planners() {
        for (index, mut rig) in in_each_cycle(plc).step_by(3).enumerate() {
            rig.set(Input::Override, 0.0);
            rig.run(4 + index % 12);
            rig.set(Input::Override, 1.0);
            assert!(rig.rest_of_move().all(|at| at <= 0.3 + 1e-10), "{index}");
            rig.assert_clean(0.3);
        }
    }
}

#[test]
fn an_override_that_never_stops_changing_still_arrives() {
    for plc in both_planners() {
        let mut rig = Rig::at(plc, 0.0);
        rig.set(Input::Target, 0.3);
        rig.set(Input::Execute, 1.0);
        let noisy = (0..2000).map(|cycle| 0.5 + 1e-3 * libm::sin(f64::from(cycle)));
        let cycles =
            noisy.take_while(|&share| rig.step_with(Input::Override, share) == Status::Busy);
        assert!((1300..1360).contains(&cycles.count()));
        rig.assert_clean(0.3);
    }
}

#[test]
fn a_paused_move_stands_and_goes_on_before_a_waiting_one() {
    for plc in both_planners() {
        let mut rig = under_way(plc, 300);
        rig.set(Input::Override, 0.0);
        assert_eq!(rig.run(300), Status::Busy);
        rig.assert_frame_at_rest();
        assert!(rig.position() < 0.17 && rig.outputs.end_position == rig.position());
        let mut with_another = rig.clone();

        rig.step_with(Input::Override, 1.0);
        rig.arrive(0.3);

        with_another.set(Input::Interrupt, 0.0);
        with_another.execute(0.1);
        with_another.step_with(Input::Override, 1.0);
        assert!(with_another.rest_of_move().any(|at| at == 0.3));
        with_another.arrive(0.1);
    }
}

#[test]
fn a_bad_override_halts_the_axis_for_good() {
    for bad in [-0.1, 1.1, f64::NAN, f64::INFINITY] {
        let mut rig = under_way(ocpj(), 300);
        assert_eq!(rig.step_with(Input::Override, bad), Status::Error(11));
        rig.step_with(Input::Override, 1.0);
        assert!(rig.rest_of_move().count() < 200);
        rig.assert_frame_at_rest();
    }
}

#[test]
fn an_abort_shows_even_if_the_stream_stands_on_its_target() {
    for abort in [Input::Stop, Input::Halt, Input::JogNegative] {
        let mut rig = Rig::at(ocpj(), 0.0);
        rig.set(Input::ContinuousUpdate, 1.0);
        rig.move_to(0.01);
        assert_eq!(rig.step_with(abort, 1.0), Status::Aborted);
        rig.set(abort, 0.0);
        assert_eq!(rig.execute(0.02), Status::Aborted);
    }
}

#[test]
fn a_waiting_command_does_not_hold_up_the_override() {
    for plc in both_planners() {
        let turn_down = |mut rig: Rig| {
            let speed = |cycle| {
                rig.step_with(Input::Override, 1.0 - 0.004 * f64::from(cycle));
                rig.outputs.setpoint.velocity
            };
            (1..200).map(speed).collect::<Vec<_>>()
        };
        let mut rig = under_way(plc, 200);
        rig.set(Input::Interrupt, 0.0);
        rig.execute(0.1);
        let speeds = turn_down(rig);
        assert!(speeds[198] < 0.25 && speeds == turn_down(under_way(plc, 201)));
    }
}

#[test]
fn an_override_that_keeps_falling_is_followed_within_three_delays_on_average() {
    for plc in both_planners() {
        let lag = |mut rig: Rig| {
            let lag_in = |cycle| {
                let share = 1.0 - 0.004 * f64::from(cycle);
                rig.step_with(Input::Override, share);
                (rig.outputs.setpoint.velocity / 0.5 - share) / 0.004 * CYCLE
            };
            (1..200).map(lag_in).fold(0.0, f64::max)
        };
        let lags: f64 = (2..12).map(|step| lag(under_way(plc, 20 * step))).sum();
        assert!(lags / 10.0 < 3.0 * shaper::delay(&plc.axis.modes), "{lags}");
    }
}

#[test]
fn a_halt_while_the_axis_turns_round_goes_no_farther_than_the_turn() {
    let farthest = |mut rig: Rig| {
        let position = rig.position();
        rig.rest_of_move().fold(position, f64::max)
    };
    for plc in both_planners() {
        let mut running = under_way(plc, 300);
        running.execute(-0.7);
        while running.outputs.end_position > 0.0 {
            running.step_with(Input::Execute, 0.0);
        }
        for _ in 0..80 {
            running.run(3);
            let mut halted = running.clone();
            halted.set(Input::Halt, 1.0);
            assert!(farthest(halted) <= farthest(running.clone()) + 1e-9);
        }
    }
}

#[test]
fn the_arrival_becomes_later_only_while_replanning_shows() {
    for plc in both_planners() {
        for cycles in [20, 90, 300] {
            let mut rig = Rig::heading_for(plc, 0.5);
            rig.run(cycles);
            assert_eq!(rig.variable("Replanning"), 0.0);
            rig.step_with(Input::Override, 0.3);
            while rig.variable("Replanning") != 0.0 {
                rig.step();
            }
            let told = rig.outputs.remaining_time / plc.axis.plc.cycle_time;
            assert!(told > 2000.0 && rig.arrive(0.5) <= told.round() as usize);
        }
    }
}

/// A landing that is to shorten the move has then followed the frame past the end of the bridge.
#[test]
fn a_halt_late_in_a_bridge_leaves_the_frame_at_rest() {
    let mut axis = super::rig::with_limits(1.003834, 7.718525, 53.10325);
    (axis.modes, axis.plc.cycle_time) = (
        vec![crate::motion::Mode::measured(3.128064, 0.1, 0.1)],
        0.009984514,
    );
    let worst_ringing = |sources: &[Source]| {
        let plc = Plc::load(&axis, sources, Arithmetic::Single).unwrap();
        let mut slowing = Rig::heading_for(&plc, 0.736411);
        slowing.run(27);
        slowing.set(Input::Override, 0.77);
        let ringing = |_| {
            slowing.step();
            let mut halting = slowing.clone();
            halting.step_with(Input::Halt, 1.0);
            halting.rest_of_move().count();
            halting
                .assert_at_rest_within_limits()
                .excitations()
                .sum::<f64>()
        };
        (0..60).map(ringing).fold(0.0, f64::max) / axis.limits.jerk
    };
    let mut sources = plain_sources(&axis);
    assert!(worst_ringing(&sources) < 1e-3);
    sources[0].text = sources[0]
        .text
        .replace("MAX(Ending, Frame.Moment)", "Ending");
    assert!(worst_ringing(&sources) > 1e-2);
}
