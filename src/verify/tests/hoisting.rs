//! A frequency that changes while the axis moves.

use std::f64::consts::TAU;

use super::rig::{Rig, Status};
use super::*;
use crate::motion::samples::Frame;
use crate::motion::{Mode, s_curve};

const TARGET: f64 = 20.0;
/// Of the crane's move to that target: well within the cruise, and soon after its start.
const CRUISING: usize = 900;
const SPEEDING_UP: usize = 50;
const FALLEN: f64 = 0.6;
/// `OCPJ_ERROR_FREQUENCY`
const BAD_FREQUENCY: i32 = 7;

fn cranes() -> impl Iterator<Item = Plc> {
    let mut robust = test_machine("crane");
    robust.method = Method::Optimal;
    robust.robustness.frequency_tolerance = 0.15;
    robust.robustness.residual_share = Some(0.05);
    let axes = with_each_planner(test_machine("crane")).chain([robust]);
    axes.map(|axis| {
        generated(&Axis {
            stroke: TARGET,
            ..axis
        })
    })
}

fn streaming(plc: &Plc) -> Rig<'_> {
    let mut rig = Rig::at(plc, 0.0);
    rig.set(Input::ContinuousUpdate, 1.0);
    rig.execute(TARGET);
    rig
}

fn fall(rig: &mut Rig, plc: &Plc) {
    rig.set(Input::Frequency, FALLEN * plc.axis.modes[0].frequency());
}

/// The frame is at rest at its old frequency, and from here on has the fallen one.
fn let_the_frame_fall(rig: &mut Rig, plc: &Plc) {
    rig.assert_frame_quiet();
    rig.follow_instead(&plc.axis.detuned_modes(FALLEN));
}

#[test]
fn a_frame_whose_frequency_falls_in_the_cruise_ends_at_rest() {
    for plc in cranes() {
        // Whether it is told in good time or only then.
        for told in [SPEEDING_UP, CRUISING] {
            let mut rig = streaming(&plc);
            rig.run(told);
            fall(&mut rig, &plc);
            rig.run(CRUISING - told);
            let_the_frame_fall(&mut rig, &plc);
            rig.arrive(TARGET);
        }
    }
}

#[test]
fn an_interrupt_tells_it_to_a_planned_move_as_well() {
    for plc in cranes().take(2) {
        let mut rig = Rig::heading_for(&plc, TARGET);
        rig.run(SPEEDING_UP);
        fall(&mut rig, &plc);
        rig.execute(TARGET);
        rig.run(CRUISING + 300);
        let_the_frame_fall(&mut rig, &plc);
        rig.arrive(TARGET);
    }
}

#[test]
fn a_jog_and_a_halt_end_for_the_newest_frequency() {
    for plc in cranes() {
        let mut jog = Rig::at(&plc, 0.0);
        jog.set(Input::JogPositive, 1.0);
        for mut rig in [jog, streaming(&plc)] {
            rig.run(CRUISING);
            let_the_frame_fall(&mut rig, &plc);
            fall(&mut rig, &plc);
            rig.step();
            rig.set(Input::Halt, 1.0);
            rig.rest_of_move().count();
            rig.assert_frame_at_rest();
            assert!(rig.position() < 0.7 * TARGET);
        }
    }
}

#[test]
fn a_frequency_that_comes_too_late_or_is_not_read_changes_nothing() {
    let plc = cranes().next().unwrap();
    for (is_streamed, told) in [(true, 2100), (false, CRUISING)] {
        let mut rig = Rig::at(&plc, 0.0);
        rig.set(Input::ContinuousUpdate, f64::from(is_streamed));
        rig.execute(TARGET);
        rig.run(told);
        let as_planned: Vec<_> = rig.clone().rest_of_move().collect();
        fall(&mut rig, &plc);
        assert!(as_planned.len() > 100 && rig.rest_of_move().eq(as_planned));
    }
}

#[test]
fn a_bad_frequency_is_refused_until_it_is_mended_and_the_move_goes_on() {
    let plc = cranes().next().unwrap();
    for bad in [f64::NAN, f64::INFINITY, -0.25, 0.1, 1e300, 5e-324] {
        let mut rig = streaming(&plc);
        rig.run(CRUISING);
        let mut undisturbed = rig.clone();
        rig.set(Input::Frequency, bad);
        assert_eq!(rig.run(20), Status::Error(BAD_FREQUENCY), "{bad}");
        undisturbed.run(20);
        assert_eq!(rig.outputs.setpoint, undisturbed.outputs.setpoint);
        let_the_frame_fall(&mut rig, &plc);
        fall(&mut rig, &plc);
        assert_eq!(rig.step(), Status::Busy);
        rig.arrive(TARGET);
    }
}

#[test]
fn a_frequency_that_recovers_starts_no_refused_command() {
    let plc = cranes().next().unwrap();
    let mut rig = Rig::at(&plc, 0.0);
    rig.set(Input::ContinuousUpdate, 1.0);
    rig.set(Input::Frequency, 9.0);
    rig.execute(TARGET);
    fall(&mut rig, &plc);
    assert_eq!(rig.run(50), Status::Error(BAD_FREQUENCY));
    assert_eq!(rig.position(), 0.0);
}

#[test]
fn a_slow_move_takes_a_new_frequency_and_is_not_hurried() {
    for plc in cranes() {
        for (factor, cycles) in [(FALLEN, 3000), (1.6, 3000), (1.9, 6000)] {
            let mut rig = Rig::at(&plc, 0.0);
            rig.set(Input::ContinuousUpdate, 1.0);
            rig.set(
                Input::MinimumDuration,
                cycles as f64 * plc.axis.plc.cycle_time,
            );
            rig.execute(TARGET);
            rig.run(cycles * 2 / 5);
            rig.follow_instead(&plc.axis.detuned_modes(factor));
            rig.set(Input::Frequency, factor * plc.axis.modes[0].frequency());
            let taken = cycles * 2 / 5 + rig.arrive(TARGET);
            assert!(
                (cycles..cycles * 6 / 5).contains(&taken),
                "{factor}: {taken}"
            );
        }
    }
}

/// How far a load swings after these `positions`, on a rope that is hoisted at a steady speed.
/// Its offset from the trolley then obeys the pendulum's equation for the length at each time.
fn swing(positions: &[f64], frequency_at: impl Fn(f64) -> f64, cycle_time: f64) -> f64 {
    let (mut offset, mut speed, mut trolley_speed, mut omega) = (0.0, 0.0, 0.0, 0.0);
    let last = positions[positions.len() - 1];
    for (cycle, pair) in [positions, &[last]].concat().windows(2).enumerate() {
        omega = TAU * frequency_at(cycle as f64 * cycle_time);
        let next_speed = (pair[1] - pair[0]) / cycle_time;
        speed += std::mem::replace(&mut trolley_speed, next_speed) - next_speed;
        let (sin, cos) = libm::sincos(omega * cycle_time);
        (offset, speed) = (
            offset * cos + speed * sin / omega,
            speed * cos - offset * omega * sin,
        );
    }
    libm::hypot(offset, speed / omega)
}

/// What swings after each way to move, while the rope shortens to the share `left` of its length:
/// an S-curve; the drive's filter, set for the first length and for the middle one; the block,
/// told the present frequency and the one that is due in the middle of a ramp.
fn swings(plc: &Plc, left: f64) -> [f64; 5] {
    let Axis { limits, modes, .. } = &plc.axis;
    let (cycle_time, first) = (plc.axis.plc.cycle_time, modes[0].frequency());
    let duration = plc.shaper.plan(TARGET, limits).duration();
    let frequency_at = |time: f64| first / (1.0 - (1.0 - left) * (time / duration).min(1.0)).sqrt();
    let of_plan = |plan: Profile| {
        let cycles = 0..=(plan.duration() / cycle_time).ceil() as u32;
        let positions = cycles.map(|cycle| plan.at(f64::from(cycle) * cycle_time).0.position);
        swing(&Vec::from_iter(positions), frequency_at, cycle_time)
    };
    let of_filter = |time| {
        let filter = plc.rival.shaper.detuned(frequency_at(time) / first);
        of_plan(filter.plan(TARGET, limits))
    };
    let of_block = |lead| {
        let mut rig = Rig::at(plc, 0.0);
        rig.set(Input::ContinuousUpdate, 1.0);
        rig.set(Input::Target, TARGET * plc.per_si_unit());
        rig.set(Input::Execute, 1.0);
        let mut positions = vec![0.0];
        while !rig.outputs.done {
            let time = positions.len() as f64 * cycle_time;
            rig.step_with(Input::Frequency, frequency_at(time + lead));
            positions.push(rig.position());
        }
        rig.assert_at_rest_within_limits();
        swing(&positions, frequency_at, cycle_time)
    };
    let ramp = limits.velocity / limits.acceleration + plc.shaper.delay();
    [
        of_plan(s_curve::plan(TARGET, limits)),
        of_filter(0.0),
        of_filter(duration / 2.0),
        of_block(0.0),
        of_block(ramp / 2.0),
    ]
}

#[test]
fn a_rope_that_shortens_all_the_way_swings_less_than_with_a_fixed_filter() {
    for plc in cranes().skip(1) {
        // A single length could suit any of them by chance.
        let all = [0.3, 0.36, 0.45, 0.55, 0.7].map(|left| swings(&plc, left));
        let worst = |way| {
            all.iter()
                .map(|swings| 1e3 * swings[way])
                .fold(0.0, f64::max)
        };
        let worst @ [s_curve, at_start, halfway, present, ahead] = [0, 1, 2, 3, 4].map(worst);
        println!("beside {}: {worst:.1?} mm", plc.rival);
        assert!(present < 0.2 * s_curve && present < at_start && ahead < halfway);
    }
}

#[test]
fn the_model_of_the_rope_is_that_of_a_frame_while_it_keeps_its_length() {
    let positions: Vec<_> = (0..300)
        .map(|cycle| 1e-5 * f64::from(cycle * cycle))
        .collect();
    let mut frame = Frame::new(Mode::measured(0.25, 0.0, 1.0), 0.01);
    positions
        .windows(2)
        .for_each(|pair| frame.push(pair[1] - pair[0]));
    assert!((swing(&positions, |_| 0.25, 0.01) / frame.residual() - 1.0).abs() < 1e-9);
}
