//! Faults that setpoint generators are known to have in the field, each with an input that would show it.
//!
//! Names that are keywords are refused before any code exists, so `config` tests those.

use super::rig::{Rig, Status, axis, both_planners, constant, ocpj, optimal, with_limits};
use super::*;
use crate::config::PositionUnit;
use crate::motion::{Mode, samples};

const NUMERIC_INPUTS: [Input; 8] = [
    Input::StartPosition,
    Input::CycleTime,
    Input::Target,
    Input::Velocity,
    Input::Acceleration,
    Input::Frequency,
    Input::Override,
    Input::MinimumDuration,
];

fn duration(block: &mut MoveBlock, distance: f64) -> f64 {
    planned(block, distance).duration()
}

/// The last distance from `low` on for which `holds` is true, and the next one.
fn border(mut low: f64, mut high: f64, mut holds: impl FnMut(f64) -> bool) -> [f64; 2] {
    while low.next_up() < high {
        let middle = low.midpoint(high);
        if holds(middle) {
            low = middle;
        } else {
            high = middle;
        }
    }
    [low, high]
}

#[test]
fn the_move_does_not_depend_on_the_unit() {
    let cycles = PositionUnit::ALL.map(|unit| {
        let mut axis = with_limits(2.0, 18.0, 190.0);
        axis.plc.unit = unit;
        Rig::at(&generated(&axis), 0.1).move_to(1.0)
    });
    assert_eq!(cycles, [cycles[0]; PositionUnit::ALL.len()]);
}

#[test]
fn what_passes_on_the_pc_passes_one_ulp_off_and_with_wide_arithmetic() {
    let nudges = [f64::next_down, f64::next_up];
    let nominal = with_limits(1.8, 20.0, 200.0);
    let mut machines = vec![nominal.clone()];
    for nudge in nudges {
        machines.extend([
            with_limits(nudge(1.8), 20.0, 200.0),
            with_limits(1.8, nudge(20.0), 200.0),
            with_limits(1.8, 20.0, nudge(200.0)),
        ]);
    }
    for plc in machines.iter().flat_map(in_both_modes) {
        Rig::at(&plc, 0.0).move_to(0.7);
        for nudge in nudges {
            Rig::at(&plc, nudge(0.0)).move_to(nudge(0.7));
            let mut rig = Rig::at(&plc, 0.0);
            rig.set(Input::CycleTime, nudge(0.001));
            rig.set(Input::Velocity, nudge(1.8));
            rig.set(Input::Acceleration, nudge(20.0));
            rig.set(Input::Frequency, nudge(13.0));
            rig.move_to(0.7);
        }
    }
}

#[test]
fn zero_distance_is_done_at_once() {
    for plc in both_planners() {
        let mut rig = Rig::at(plc, 0.25);
        assert_eq!(rig.execute(0.25), Status::Done);
        rig.assert_clean(0.25);
    }
}

/// Where the signs of the jerks change their pattern, and where the planner's table changes its row.
fn borders_of_cases(plc: &Plc) -> Vec<f64> {
    let mut block = MoveBlock::new(plc).unwrap();
    let mut shape = |distance| {
        let plan = block.start(&Command::over(distance)).unwrap();
        let signs = plan
            .profile
            .jerks()
            .iter()
            .map(|jerk| jerk.partial_cmp(&0.0));
        (plan.level.is_some(), signs.collect::<Vec<_>>())
    };
    let (owner, table) = match plc.axis.method {
        Method::Ocpj => ("LevelTable", "OCPJ_LEVEL_DISTANCE"),
        Method::Optimal => ("Planner", "OCPJ_ROW_DISTANCE"),
    };
    let owner = plc.instantiate(owner).unwrap();
    // The stroke is one metre, so shares of it are distances.
    let mut borders: Vec<_> = (0..)
        .map_while(|row| owner.variable(&format!("{table}[{row}]")).ok())
        .map(|entry| owner.get(entry))
        .filter(|distance| (1e-10..1.0).contains(distance))
        .collect();
    if plc.axis.method == Method::Ocpj {
        let scan = |step| libm::exp10(-f64::from(step) / 100.0);
        for (low, high) in (0..900).map(|step| (scan(step + 1), scan(step))) {
            let below = shape(low);
            if shape(high) != below {
                borders.extend(border(low, high, |distance| shape(distance) == below));
            }
        }
    }
    borders
}

#[test]
fn distances_on_the_border_of_two_cases_are_clean() {
    for plc in both_planners() {
        let borders = borders_of_cases(plc);
        assert!(borders.len() > 30, "{borders:?}");
        for border in borders {
            for offset in [-1e-10, 0.0, 1e-10] {
                Rig::at(plc, 0.0).move_to(border + offset);
            }
        }
    }
}

#[test]
fn a_distance_that_is_rounding_residue_ends_on_target() {
    for plc in both_planners() {
        let mut rig = Rig::at(plc, 0.1 + 0.2);
        assert_ne!(rig.position(), 0.3);
        rig.move_to(0.3);
        rig.move_to(0.3 + 1e-9);
    }
}

#[test]
fn a_very_long_move_is_clean_or_refused() {
    let mut rig = Rig::at(ocpj(), 0.0);
    rig.set(Input::Velocity, 1e-4);
    assert_eq!(rig.execute(1.0), Status::Error(5));
    rig.run(10);
    rig.assert_clean(0.0);

    let slow = generated(&with_limits(1e-4, 5.0, 100.0));
    assert!(Rig::at(&slow, 0.0).move_to(1.0) >= 10_000_000);
}

#[test]
fn done_is_not_a_cycle_late_when_the_duration_is_whole_cycles() {
    for plc in both_planners() {
        let mut block = MoveBlock::new(plc).unwrap();
        // From here on, both planners lengthen a cruise.
        let cycles = samples::cycles(duration(&mut block, 0.95), 0.001);
        let whole = cycles as f64 * 0.001;
        for target in border(0.95, 0.96, |distance| {
            duration(&mut block, distance) <= whole
        }) {
            assert!((duration(&mut block, target) - whole).abs() < 1e-12);
            let mut rig = Rig::at(plc, 0.0);
            rig.execute(target);
            assert_eq!(rig.run(cycles as usize - 2), Status::Busy);
            assert!(rig.position() < target);
            assert_eq!(rig.step(), Status::Done);
            rig.assert_clean(target);
        }
    }
}

#[test]
fn nothing_creeps_in_a_million_cycles_at_rest() {
    let mut rig = Rig::at(ocpj(), 0.0);
    rig.move_to(0.3);
    let at_rest = rig.outputs.setpoint;
    rig.set(Input::Execute, 0.0);
    for _ in 0..1_000_000 {
        rig.step();
        assert_eq!(rig.outputs.setpoint, at_rest);
    }
}

#[test]
fn a_slow_cruise_does_not_drift() {
    let mut rig = Rig::at(ocpj(), 0.0);
    rig.set(Input::Velocity, 0.005);
    rig.execute(0.5);
    let positions: Vec<_> = rig.rest_of_move().collect();
    rig.assert_clean(0.5);
    let cruise = &positions[500..positions.len() - 500];
    let first = cruise[1] - cruise[0];
    assert!((first / 5e-6 - 1.0).abs() < 1e-6, "{first}");
    for pair in cruise.windows(2) {
        assert!(
            (pair[1] - pair[0] - first).abs() <= f64::EPSILON,
            "{pair:?}"
        );
    }
}

#[test]
fn ten_thousand_moves_to_and_fro_do_not_drift() {
    let (near, far) = (0.3, 0.300_01);
    let mut rig = Rig::at(ocpj(), near);
    let mut round_trip = || {
        [far, near].map(|target| {
            rig.execute_again(target);
            rig.rest_of_move().collect::<Vec<_>>()
        })
    };
    let first = round_trip();
    assert!(first[0].len() > 10);
    for _ in 1..5000 {
        assert_eq!(round_trip(), first);
    }
    rig.assert_clean(near);
}

#[test]
fn a_stop_in_any_cycle_is_not_abrupt_and_does_not_pass_the_target() {
    for plc in both_planners() {
        let mut rig = Rig::at(plc, 0.0);
        rig.execute(0.3);
        while rig.status() == Status::Busy {
            let mut stopped = rig.clone();
            assert_eq!(stopped.step_with(Input::Stop, 1.0), Status::Aborted);
            let farthest = stopped.rest_of_move().fold(0.0, f64::max);
            assert!(farthest.max(stopped.position()) <= 0.3, "{farthest}");
            assert_eq!(stopped.status(), Status::Aborted);
            stopped.assert_at_rest_within_limits();
            rig.step();
        }
        rig.assert_clean(0.3);
    }
}

#[test]
fn no_edge_is_lost_around_done() {
    for plc in both_planners() {
        let cycles = Rig::at(plc, 0.0).move_to(0.3);
        for edge in cycles - 2..=cycles + 3 {
            let mut rig = Rig::at(plc, 0.0);
            rig.execute(0.3);
            rig.run(edge - 3);
            assert_eq!(rig.execute_again(0.1), Status::Busy, "cycle {edge}");
            rig.arrive(0.1);
        }
    }
}

#[test]
fn no_stale_state_outlives_a_disable() {
    for plc in both_planners() {
        let mut rig = Rig::at(plc, 0.0);
        rig.execute(0.3);
        rig.run(200);
        rig.execute_again(0.9);
        rig.step_with(Input::Enable, 0.0);
        rig.set(Input::StartPosition, 0.05);
        rig.step_with(Input::Enable, 1.0);
        rig.watch_anew(&plc.axis.modes);
        for _ in 0..1000 {
            assert_eq!((rig.step(), rig.position()), (Status::Idle, 0.05));
        }
        assert_eq!(rig.move_to(0.2), Rig::at(plc, 0.05).move_to(0.2));
    }
}

#[test]
fn a_changed_frequency_is_not_ignored() {
    let softer = [Mode::measured(8.0, 0.02, 1.0)];
    let mut rig = Rig::with_frame(ocpj(), 0.0, &softer);
    rig.execute(0.3);
    rig.rest_of_move().count();
    let ringing = rig
        .assert_at_rest_within_limits()
        .excitations()
        .sum::<f64>();
    assert!(ringing > 100.0 * samples::allowed_excitation(&softer[0], &axis().limits));

    rig.watch_anew(&softer);
    rig.set(Input::Frequency, 8.0);
    rig.move_to(0.6);

    let mut rig = Rig::with_frame(optimal(), 0.0, &softer);
    rig.set(Input::Frequency, 8.0);
    rig.move_to(0.3);
}

/// Enables the block anew and commands a move, with one input replaced throughout.
fn command_with(plc: &Plc, input: Input, value: f64) -> Rig<'_> {
    let mut rig = Rig::at(plc, 0.1);
    rig.set(Input::Target, 0.3);
    rig.set(input, value);
    rig.step_with(Input::Enable, 0.0);
    rig.step_with(Input::Enable, 1.0);
    rig.watch_anew(&plc.axis.modes);
    rig.step_with(Input::Execute, 1.0);
    rig
}

#[test]
fn not_a_number_passes_no_range_check() {
    for plc in both_planners() {
        for (input, id) in NUMERIC_INPUTS.into_iter().zip([1, 2, 3, 5, 6, 7, 11, 12]) {
            for value in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
                let mut rig = command_with(plc, input, value);
                assert_eq!(rig.run(10), Status::Error(id), "{input:?} {value}");
                rig.assert_clean(0.1);
            }
        }
    }
}

#[test]
fn zero_in_any_input_divides_nothing() {
    for plc in both_planners() {
        for input in NUMERIC_INPUTS {
            let mut rig = command_with(plc, input, 0.0);
            rig.set(Input::Override, 1.0);
            rig.arrive(if input == Input::Target { 0.0 } else { 0.3 });
        }
    }
}

/// Only these keys take zero; `config` tests that each other one refuses it by name.
#[test]
fn zero_damping_with_the_default_jerk_and_zero_tolerance_divide_nothing() {
    for method in [Method::Ocpj, Method::Optimal] {
        let mut axis = Axis {
            modes: vec![Mode::measured(13.0, 0.0, 1.0)],
            stroke: 0.3,
            method,
            ..with_limits(0.5, 5.0, 5.0 * 13.0)
        };
        axis.robustness.frequency_tolerance = 0.0;
        for plc in in_both_modes(&axis) {
            Rig::at(&plc, 0.0).move_to(0.3);
            let ramp = SegmentBlock::new(&plc).unwrap().solve(5.0, 0.0).unwrap();
            assert!((ramp.duration * 13.0 - 1.0).abs() < 0.01);
        }
    }
}

#[test]
fn short_moves_back_to_back_do_not_overrun_the_cycle() {
    let mut bisecting = axis();
    bisecting.plc.solver = Solver::BASELINE;
    let baseline = cost::of_segment(&generated(&bisecting)).unwrap();
    for plc in both_planners() {
        let mut rig = Rig::at(plc, 0.0);
        for distance in (-45..=0).map(|step| libm::exp10(f64::from(step) / 5.0)) {
            rig.execute_again(distance);
            // The way back is planned while the move runs.
            rig.execute_again(0.0);
            rig.arrive(0.0);
        }
        let most = rig.highest_cost;
        assert!(most > 0 && 2 * most <= baseline.work.cost(), "{most}");
    }
}

#[test]
fn no_literal_is_broken() {
    let mut axis = axis();
    axis.plc.cycle_time = 4e-4;
    axis.stroke = 0.1 + 0.2;
    // The machine file has `µ` and `³`, and the interpreter refuses a real without a decimal point.
    let plc = rig::delivered(&axis);
    for (name, value) in [
        ("CYCLE_TIME", 4e-4),
        ("STROKE", 0.1 + 0.2),
        ("MAX_ACCELERATION", 5.0),
        ("MAX_JERK", 100.0),
        ("DECAY", axis.modes[0].decay_per_radian()),
    ] {
        assert_eq!(constant(&plc, name), Some(value), "{name}");
    }
}
