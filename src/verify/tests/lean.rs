//! A library with `replanning = false`.

use super::rig::{Rig, Status};
use super::*;

fn lean(axis: Axis) -> Axis {
    Axis {
        replans: false,
        ..axis
    }
}

/// It speeds up for 150 cycles, and has 2 s of cruise in its stroke.
fn plc() -> Plc {
    rig::delivered(&lean(rig::axis()))
}

#[test]
fn it_passes_with_either_planner_and_with_a_bound_on_its_ringing() {
    let bounded = bounded::with_robust_bound("pick-and-place", 0.15);
    for axis in [test_machine("indexing-table"), bounded].map(lean) {
        let sources = delivered_sources(&axis);
        assert!(before_writing(&axis, &sources).unwrap().changes.count > 10);
        let plc = Plc::load(&axis, &sources, Arithmetic::Single).unwrap();
        ringing::sweep(&plc, false, 100_000, Rng::with_seed(1)).unwrap();
        assert!(!plc.program.has_block("OcpJCellSolver"));
    }
}

#[test]
fn a_halt_waits_for_the_cruise_and_stop_does_not() {
    let plc = plc();
    let mut rig = Rig::heading_for(&plc, 1.0);
    rig.run(30);
    let mut stopped = rig.clone();
    stopped.step_with(Input::Stop, 1.0);
    assert!(stopped.outputs.end_position < 0.01);

    assert_eq!(rig.step_with(Input::Halt, 1.0), Status::Aborted);
    rig.run(100);
    assert_eq!(rig.outputs.end_position, 1.0);
    rig.rest_of_move().count();
    rig.assert_frame_at_rest();
    assert!((0.07..0.11).contains(&rig.position()), "{}", rig.position());
}

#[test]
fn a_move_without_a_cruise_ends_as_planned_and_the_new_target_follows() {
    let plc = plc();
    let mut rig = Rig::heading_for(&plc, 0.02);
    rig.run(30);
    let mut halted = rig.clone();
    halted.step_with(Input::Halt, 1.0);
    halted.rest_of_move().count();
    halted.assert_clean(0.02);

    rig.execute(0.005);
    assert_eq!(rig.clone().rest_of_move().fold(0.0, f64::max), 0.02);
    rig.arrive(0.005);
}

#[test]
fn in_a_cruise_a_jog_or_a_stream_it_answers_as_the_full_library_does() {
    let plc = plc();
    let cases: [&[(Input, f64, usize)]; 4] = [
        &[(Input::Execute, 1.0, 400), (Input::Override, 0.3, 400)],
        &[
            (Input::JogPositive, 1.0, 50),
            (Input::JogPositive, 0.0, 300),
        ],
        &[
            (Input::ContinuousUpdate, 1.0, 0),
            (Input::Execute, 1.0, 50),
            (Input::Target, 0.1, 600),
        ],
        &[
            (Input::ContinuousUpdate, 1.0, 0),
            (Input::Execute, 1.0, 50),
            (Input::Halt, 1.0, 300),
        ],
    ];
    for case in cases {
        let [lean, full] = [&plc, rig::ocpj()].map(|plc| {
            let mut rig = Rig::at(plc, 0.0);
            rig.set(Input::Target, 1.0);
            for &(input, value, cycles) in case {
                rig.set(input, value);
                rig.run(cycles);
            }
            rig.outputs.setpoint
        });
        assert!(lean == full && lean.position > 0.0, "{case:?}");
    }
}
