//! The field cases on ends of travel and endless axes.

use super::rig::{self, Rig, Status};
use super::*;
use crate::config::Travel;

fn between_0_and_1(method: Method) -> Plc {
    let (min, max) = (Some(0.0), Some(1.0));
    generated(&Axis {
        method,
        travel: Travel::Ends { min, max },
        ..rig::axis()
    })
}

fn stays_inside(rig: &mut Rig) {
    assert!(rig.rest_of_move().all(|at| (0.0..=1.0).contains(&at)));
}

#[test]
fn no_command_leaves_the_travel() {
    for plc in [Method::Ocpj, Method::Optimal].map(between_0_and_1) {
        let mut rig = Rig::at(&plc, 0.9);
        assert_eq!(rig.execute(1.8), Status::Error(10));
        assert_eq!(rig.execute_again(-1e-12), Status::Error(10));
        rig.set(Input::Execute, 0.0);
        for (key, end) in [(Input::JogPositive, 1.0), (Input::JogNegative, 0.0)] {
            rig.step_with(key, 1.0);
            stays_inside(&mut rig);
            rig.run(20);
            rig.assert_clean(end);
            rig.set(key, 0.0);
        }

        // Turning round at the very end leaves no room to brake to rest.
        let mut running = Rig::at(&plc, 0.9);
        running.set(Input::Interrupt, 1.0);
        running.execute(1.0);
        while running.step_with(Input::Execute, 0.0) == Status::Busy {
            for (target, cycles_to_stop) in [(0.5, 20), (0.999, 45), (0.5, 80), (0.9999, 9999)] {
                let mut rig = running.clone();
                rig.execute(target);
                let inside = |at: &f64| (0.0..=1.0).contains(at);
                assert!(
                    rig.rest_of_move()
                        .take(cycles_to_stop)
                        .all(|at| inside(&at))
                );
                rig.step_with(Input::Stop, 1.0);
                rig.set(Input::Stop, 0.0);
                stays_inside(&mut rig);
                rig.assert_at_rest_within_limits();
                assert!(rig.position() > 0.85);
            }
        }
    }
}

#[test]
fn an_axis_outside_the_travel_only_moves_towards_it() {
    let plc = between_0_and_1(Method::Ocpj);
    let mut rig = Rig::at(&plc, 1.2);
    assert_eq!(rig.execute(1.1), Status::Error(10));
    rig.set(Input::JogPositive, 1.0);
    rig.run(10);
    assert_eq!(rig.position(), 1.2);
    rig.set(Input::JogPositive, 0.0);
    rig.set(Input::JogNegative, 1.0);
    rig.run(100);
    rig.set(Input::JogNegative, 0.0);
    rig.step_with(Input::JogPositive, 1.0);
    assert!(rig.rest_of_move().map(|at| -at).is_sorted() && rig.position() > 1.1);
    rig.set(Input::JogPositive, 0.0);
    rig.move_to(0.5);
}

/// Of 360°, in degrees.
fn table() -> Plc {
    generated(&test_machine("indexing-table"))
}

fn table_at(plc: &Plc, degrees: f64) -> Rig<'_> {
    Rig::at(plc, degrees / plc.per_si_unit())
}

fn index(rig: &mut Rig, target: f64) -> Status {
    rig.step_with(Input::Execute, 0.0);
    rig.set(Input::Target, target);
    rig.step_with(Input::Execute, 1.0)
}

/// Ends the command on `target`, and tells where that is, counted on past the period.
fn finish(rig: &mut Rig, target: f64) -> f64 {
    rig.rest_of_move().count();
    rig.assert_frame_at_rest();
    assert_eq!(
        (rig.status(), rig.outputs.setpoint.position),
        (Status::Done, target)
    );
    rig.outputs.unwrapped.round()
}

#[test]
fn an_endless_axis_takes_the_way_that_direction_asks_for() {
    let plc = table();
    for (start, target, direction, end) in [
        (350.0, 10.1, 0.0, 370.0),
        (350.0, 10.1, 1.0, 370.0),
        (350.0, 10.1, -1.0, 10.0),
        (10.0, 350.1, 0.0, -10.0),
        (10.0, 350.1, 1.0, 350.0),
        (10.0, 0.0, 1.0, 360.0),
        (0.0, 180.0, 0.0, 180.0),
        (0.0, 0.0, -1.0, 0.0),
    ] {
        let mut rig = table_at(&plc, start);
        rig.set(Input::Direction, direction);
        index(&mut rig, target);
        assert_eq!(rig.outputs.end_position, target);
        assert_eq!(finish(&mut rig, target), end);
    }
    let mut rig = table_at(&plc, 0.0);
    assert_eq!(index(&mut rig, 360.1), Status::Error(3));
    assert_eq!(index(&mut rig, -0.1), Status::Error(3));
    assert_eq!(table_at(&plc, 361.0).status(), Status::Error(1));
}

#[test]
fn a_waiting_command_to_the_same_place_is_no_whole_turn() {
    let mut axis = test_machine("indexing-table");
    axis.stroke /= 4.0;
    let plc = generated(&axis);
    for (start, target, direction) in [(350.0, 10.1, 1.0), (350.0, 10.7, 1.0), (10.0, 350.1, -1.0)]
    {
        let mut rig = table_at(&plc, start);
        rig.set(Input::Direction, direction);
        index(&mut rig, target);
        assert_eq!(index(&mut rig, target), Status::Busy);
        assert!((finish(&mut rig, target) - start).abs() < 22.0);
    }
}

#[test]
fn interrupts_waiting_commands_and_jogs_work_across_the_wrap() {
    let plc = table();
    let mut rig = table_at(&plc, 300.0);
    rig.set(Input::Direction, 1.0);
    index(&mut rig, 20.1);
    index(&mut rig, 10.1);
    assert_eq!(finish(&mut rig, 10.1), 730.0);

    // Twenty turns without a rest, by targets that stay ahead.
    rig.set(Input::Interrupt, 1.0);
    for quarter in 1..=80 {
        index(&mut rig, f64::from((quarter + 2) % 4) * 90.0);
        while rig.outputs.unwrapped < 720.0 + f64::from(quarter) * 90.0 {
            assert_eq!(rig.step(), Status::Busy);
        }
    }
    assert_eq!(finish(&mut rig, 180.0), 720.0 + 82.0 * 90.0);

    rig.step_with(Input::JogNegative, 1.0);
    while rig.outputs.unwrapped > -5000.0 {
        rig.step();
        assert!(rig.outputs.moving && (0.0..360.0).contains(&rig.outputs.setpoint.position));
    }
    rig.step_with(Input::JogNegative, 0.0);
    rig.rest_of_move().count();
    rig.assert_frame_at_rest();
}

/// Seven stations, so that no target is a round number. Only the first and the last turn give all
/// their setpoints.
fn index_one_way(turns: usize) {
    let plc = table();
    let mut block = MoveBlock::new(&plc).unwrap();
    block.prepare(&Command::default()).unwrap();
    block.set(Input::Direction, 1.0);
    let mut turn = |is_sampled: bool| {
        let mut setpoints = Vec::new();
        for station in 1..=7 {
            block.set(Input::Target, f64::from(station % 7) * 360.0 / 7.0);
            block.set(Input::Execute, 1.0);
            loop {
                let outputs = block.cycle().unwrap();
                setpoints.push(outputs.setpoint);
                block.set(Input::Execute, 0.0);
                if outputs.done {
                    break;
                } else if !is_sampled {
                    block
                        .running_plan
                        .skip_to_the_end(&mut block.driver.instance);
                }
            }
        }
        setpoints
    };
    let first = turn(true);
    for _ in 2..turns {
        assert_eq!(turn(false).len(), 14);
    }
    assert!(first.len() > 700 && turn(true) == first);
}

#[test]
fn the_last_of_many_indexes_equals_the_first() {
    index_one_way(2000);
}

#[test]
#[ignore = "takes half a minute"]
fn soak_a_million_indexes() {
    index_one_way(1_000_000_usize.div_ceil(7));
}
