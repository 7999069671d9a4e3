//! The ST that answers a change, beside the same mathematics in Rust.

use num_complex::Complex64;
use rayon::prelude::*;

use super::rig::Rig;
use super::*;
use crate::generate::blocks::probes::ProbeView;
use crate::motion::manoeuvre::{End, Manoeuvre, Probe};
use crate::motion::reference_tables::{CHANGED_MACHINES, Change, changes_of};
use crate::motion::{Limits, State, fastest, log_uniform};

/// It gives `OcpJFastest` work for only two steps in each call.
const CALLER: &str = "FUNCTION_BLOCK OcpJCaller
VAR_INPUT Start : OcpJPieceType; Goal : OcpJGoalType; END_VAR
VAR_OUTPUT Arrives : BOOL; Plan : OcpJPlanType; RestTime : LREAL; END_VAR
VAR Fastest : OcpJFastest; Budget : DINT; Curve : OcpJCurveType; END_VAR
Plan.Count := 0;
Fastest.Restart := TRUE;
WHILE Fastest.Restart OR NOT Fastest.IsReady DO
    Budget := 400;
    Fastest(Origin := 0.0, Start := Start, Goal := Goal, MostSteps := 30, Plan := Plan, Budget := Budget);
    Fastest.Restart := FALSE;
END_WHILE;
Arrives := Fastest.Fits;
RestTime := OcpJSCurve(ABS(Goal.Target), Goal.Velocity, Goal.Acceleration, Curve);
END_FUNCTION_BLOCK";

#[test]
fn the_fastest_plan_is_that_of_its_twin_from_any_state() {
    let axis = rig::axis();
    let mut sources = plain_sources(&axis);
    sources.push(Source::new("caller", CALLER));
    let plc = Plc::load(&axis, &sources, Arithmetic::Single).unwrap();
    let (mut block, mut random) = (plc.instantiate("Caller").unwrap(), Rng::with_seed(1));
    for case in 0..5000 {
        let limits = Limits {
            velocity: axis.limits.velocity * log_uniform(&mut random, 0.01, 1.0),
            acceleration: axis.limits.acceleration * log_uniform(&mut random, 0.01, 1.0),
            ..axis.limits
        };
        let mut up_to =
            |most: f64| most * log_uniform(&mut random, 1e-4, 1.0) * (random.f64() - 0.5).signum();
        let from = State {
            position: 0.0,
            velocity: up_to(axis.limits.velocity),
            acceleration: up_to(axis.limits.acceleration),
        };
        let (target, is_halt) = (up_to(axis.stroke), case % 5 == 0);
        for (name, value) in [
            ("Start.Velocity", from.velocity),
            ("Start.Acceleration", from.acceleration),
            ("Goal.IsHalt", f64::from(is_halt)),
            ("Goal.Target", target),
            ("Goal.Velocity", limits.velocity),
            ("Goal.Acceleration", limits.acceleration),
        ] {
            block.set(block.variable(name).unwrap(), value);
        }
        block.call().unwrap();
        let get = |name: &str| block.get(block.variable(name).unwrap());

        let twin = match is_halt {
            true => fastest::halt(from, &limits),
            false => fastest::to_target(from, target, &limits),
        };
        let case = format!("{from:?} to {target} within {limits:?}");
        assert_eq!(get("Arrives"), 1.0, "{case}");
        assert!(
            (get("Plan.Duration") / twin.duration() - 1.0).abs() < 1e-6,
            "{case}"
        );
        for index in 0..=get("Plan.Count") as usize {
            let of_piece = |name| get(&format!("Plan.Piece[{index}].{name}"));
            let wanted = twin.at(of_piece("StartTime").min(twin.duration())).0;
            assert!(
                (of_piece("Position") - wanted.position).abs() < 1e-9,
                "{case}"
            );
            assert!(
                (of_piece("Velocity") - wanted.velocity).abs() < 1e-6,
                "{case}"
            );
        }
        let from_rest = crate::motion::s_curve::plan(target, &limits).duration();
        assert!((get("RestTime") / from_rest - 1.0).abs() < 1e-9, "{case}");
    }
}

/// The program that the block is solving, in SI units. Its start, its limits and its guide are read
/// from the block. The rows and the guess are made here.
fn program_at_hand(rig: &Rig, plc: &Plc, view: &ProbeView) -> Manoeuvre {
    let limits = &plc.axis.limits;
    let of_cells = |name: &str| rig.variable(&format!("Replanner.Proposal.Cells.{name}"));
    let of_request = |name: &str| rig.variable(&format!("Replanner.Requester.Request.{name}"));
    let length = |name: &str| rig.variable(name) / plc.per_si_unit();
    let constant = |name: &str| rig.variable(&format!("OCPJ_{name}"));
    let (cell_time, count) = (of_cells("CellTime"), constant("LAST_CELL") as usize + 1);
    let unit = |sum: usize| limits.jerk * libm::pow(cell_time, sum as f64);
    let start = State {
        position: 0.0,
        velocity: length("Replanner.Proposal.Predictor.State.Velocity"),
        acceleration: length("Replanner.Proposal.Predictor.State.Acceleration"),
    };
    let (is_halt, distance) = (
        of_request("Goal.IsHalt") != 0.0,
        of_cells("Wanted[3]") * unit(3),
    );
    let end = match (of_request("Way") == constant("WAY_BRIDGE"), is_halt) {
        (true, _) => {
            End::Bridge(["Behind", "Ahead"].map(|name| (of_cells(name) + 0.5) * cell_time))
        }
        (false, true) => End::Halt,
        (false, false) => End::Target(distance),
    };
    let of_guide =
        |index: usize, name| length(&format!("Replanner.Proposed.Plan.Piece[{index}].{name}"));
    let starts = |index| rig.variable(&format!("Replanner.Proposed.Plan.Piece[{index}].StartTime"));
    let following = f64::from(matches!(end, End::Bridge(_))) * constant("FOLLOWING");
    let acceleration = |cell: usize| {
        let (time, last) = (
            cell as f64 * cell_time,
            rig.variable("Replanner.Proposed.Plan.Count"),
        );
        let index = (0..=last as usize)
            .rfind(|&index| starts(index) <= time)
            .unwrap();
        of_guide(index, "Acceleration") + (time - starts(index)) * of_guide(index, "Jerk")
    };
    let probe = |index: usize| {
        let (mode, scale) = (view.all[index].actual, view.all[index].scale);
        let [re, im] = ["Re", "Im"].map(|part| of_cells(&format!("Frame.{part}[{index}]")));
        let bound = if scale > 0.0 {
            of_cells("Ringing") / scale
        } else {
            0.0
        };
        Probe {
            rate: Complex64::new(-mode.decay, mode.omega),
            ringing: Complex64::new(re, im) * limits.jerk,
            most: bound * limits.jerk,
        }
    };
    Manoeuvre {
        start,
        cell_time,
        guess: (0..count)
            .map(|cell| following * (acceleration(cell + 1) - acceleration(cell)) / cell_time)
            .collect(),
        ranges: [0, 1, 2, 3].map(|sum| {
            let [middle, half] = ["Middle", "Half"].map(|name| of_cells(&format!("{name}[{sum}]")));
            [middle - half, middle + half].map(|end| end * unit(sum))
        }),
        probes: (0..view.all.len()).map(probe).collect(),
        end,
    }
}

/// Compares each program that the block has solved or refuted for a change, and counts both kinds.
fn compare_programs(plc: &Plc, view: &ProbeView, change: &Change) -> [usize; 2] {
    let mut rig = Rig::heading_for(plc, change.first_target);
    rig.run(change.cycles - 1);
    match change.second_target {
        Some(target) => rig.execute(target),
        None => rig.step_with(Input::Halt, 1.0),
    };
    let (mut counts, mut at_hand) = ([0; 2], None);
    while rig.outputs.moving {
        let state = rig.variable("Replanner.Proposal.Solver.State");
        let [solved, failed] =
            ["SOLVED", "FAILED"].map(|name| rig.variable(&format!("OCPJ_SOLVER_{name}")));
        let is_solving = rig.variable("Replanner.Proposal.Stage")
            == rig.variable("OCPJ_STAGE_SOLVE")
            && rig.variable("Replanner.Proposal.Entered") == rig.variable("OCPJ_STAGE_SOLVE")
            && rig.variable("Replanner.IsProposing") != 0.0;
        let now = is_solving.then(|| program_at_hand(&rig, plc, view));
        if let Some(program) = std::mem::replace(&mut at_hand, now)
            && state >= solved
        {
            let reference = program.solve();
            assert_eq!(reference.is_none(), state == failed, "{change:?}");
            let (unit, mut farther) = (plc.axis.limits.jerk, 0.0);
            for (cell, wanted) in reference.iter().flatten().enumerate() {
                let jerk = rig.variable(&format!("Replanner.Proposal.Cells.Jerk[{cell}]"));
                let (wanted, guess) = (wanted / unit, program.guess[cell] / unit);
                // An interior-point method only comes near a limit that barely counts.
                assert!((jerk - wanted).abs() < 1e-3, "{change:?}, cell {cell}");
                farther += (jerk - wanted) * (jerk + wanted - 2.0 * guess);
            }
            assert!(farther.abs() < 1e-4, "{change:?}: {farther}");
            counts[usize::from(state == failed)] += 1;
        }
        rig.step();
    }
    counts
}

#[test]
fn a_manoeuvre_is_the_answer_of_the_convex_program_and_fails_only_if_that_has_none() {
    CHANGED_MACHINES.into_par_iter().for_each(|machine| {
        let plc = rig::delivered(&test_machine(machine));
        let (view, changes) = (ProbeView::new(&plc.axis, &plc.shaper), changes_of(machine));
        let counts: Vec<_> = changes
            .iter()
            .map(|change| compare_programs(&plc, &view, change))
            .collect();
        let [solved, refuted] =
            [0, 1].map(|kind| counts.iter().map(|count| count[kind]).sum::<usize>());
        println!("{machine}: {solved} solved, {refuted} refuted");
        assert!(solved > 100 && refuted > 30, "{machine}");
    });
}
