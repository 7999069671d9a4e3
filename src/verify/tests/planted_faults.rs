//! Verification and the self-test must each notice damage to the delivered code.

use Damage::{Replace, Scale};

use super::*;
use crate::config::Travel;

/// What happens to the text after the first place where a marker stands.
#[derive(Clone, Copy, Debug)]
enum Damage {
    /// The first text becomes the second, once.
    Replace(&'static str, &'static str),
    /// The value at this index of the next initialiser is multiplied by the factor.
    Scale(usize, f64),
}

/// What the fault is called, its marker, and its damage.
type Fault = (&'static str, &'static str, Damage);

#[rustfmt::skip]
const IN_TABLE_AND_MOVE_BLOCK: [Fault; 15] = [
    ("a sign in the segment", "Middle := EndAngle", Replace("-", "+")),
    ("a sign in the sampler", "Position := Motion.Plan.StartPosition + Motion.Plan.Scale", Replace("+ Gain", "- Gain")),
    ("a sign in a pulse", "Centre := (0.5", Replace("- Pulse.Fall", "+ Pulse.Fall")),
    ("a sign in braking", "Start.Acceleration := ", Replace("Acceleration;", "-Acceleration;")),
    ("a wrong frequency", "OCPJ_TWO_PI :", Scale(0, 1.001)),
    ("a wrong notch", "OCPJ_SHORT_RAMP_TAIL :", Scale(0, 1.001)),
    ("a wrong series", "OCPJ_SMALL_WIDTH :", Scale(0, 1.001)),
    ("a wrong velocity", "SetVelocity := Motion.Plan.Scale", Replace(";", " * 1.01;")),
    ("no acceleration", "SetAcceleration := Motion.Plan.Scale", Replace(";", " * 0.0;")),
    ("a wrong peak", "PeakAcceleration := Peak", Replace("*", "* 0.99 *")),
    ("a wrong cubic", "OCPJ_CUBIC :", Scale(0, 1.05)),
    ("a wrong cubic", "OCPJ_CUBIC :", Scale(5, 1.05)),
    ("a wrong cubic", "OCPJ_CUBIC :", Scale(160, 1.05)),
    ("a wrong cubic", "OCPJ_CUBIC :", Scale(164, 1.05)),
    ("a wrong cubic", "OCPJ_CUBIC :", Scale(241, 1.05)),
];

#[rustfmt::skip]
const IN_BISECTION: [Fault; 4] = [
    ("a sign in the notch", "TrialTail := 2.0", Replace("+", "-")),
    ("too few iterations", "OCPJ_ITERATIONS :", Replace("24", "8")),
    ("a sign", "LevelIm := ", Replace("-Fade", "Fade")),
    ("a wrong constant", "OCPJ_PERIOD_FADE :", Scale(0, 0.99)),
];

/// Each end of each range, too wide and too narrow. The marker stands before the check.
#[rustfmt::skip]
const IN_RANGE_CHECKS: &[Fault] = &[
    ("no lower ends", "IF Value = Value", Replace("Value >= Lowest", "TRUE")),
    ("no upper ends", "IF Value = Value", Replace("Value <= Highest", "TRUE")),
    ("no ends", "IF Value = Value", Replace("Value >= Lowest AND Value <= Highest", "TRUE")),
    ("a start too low", "OcpJIsWithin(StartPosition,", Replace("-OCPJ", "-1.001 * OCPJ")),
    ("a start too high", "OcpJIsWithin(StartPosition,", Replace(", OCPJ", ", 1.001 * OCPJ")),
    ("no negative start", "OcpJIsWithin(StartPosition,", Replace("-OCPJ", "0.0 * OCPJ")),
    ("a cycle too long", "OcpJIsWithin(CycleTime,", Replace("+ OCPJ", "+ 2.0 * OCPJ")),
    ("a cycle too short", "OcpJIsWithin(CycleTime,", Replace("- OCPJ", "- 2.0 * OCPJ")),
    ("too little tolerance", "OCPJ_CYCLE_TOLERANCE :", Scale(0, 0.5)),
    ("a target too low", "OcpJIsWithin(Target,", Replace("-OCPJ", "-1.001 * OCPJ")),
    ("a target too high", "OcpJIsWithin(Target,", Replace(", OCPJ", ", 1.001 * OCPJ")),
    ("too few targets", "OcpJIsWithin(Target,", Replace(", OCPJ", ", 0.999 * OCPJ")),
    ("ten strokes", "Distance) <= OCPJ_STROKE", Replace("*", "* 10.0 *")),
    ("a stroke too long", "Distance) <= OCPJ_STROKE", Replace("*", "* 1.001 *")),
    ("a stroke too short", "Distance) <= OCPJ_STROKE", Replace("*", "* 0.999 *")),
    ("a stroke from zero", "Command.Distance := Command.Target", Replace(" - StartPosition", "")),
    ("a velocity too low", "OcpJSetting(Velocity,", Replace("OCPJ_LOWEST_SHARE", "0.0099")),
    ("a velocity too high", "OcpJSetting(Velocity,", Replace("1.0", "1.001")),
    ("too few velocities", "OcpJSetting(Velocity,", Replace("OCPJ_LOWEST_SHARE", "0.0101")),
    ("a negative velocity", "Command.Velocity := OcpJSetting(", Replace("Velocity", "ABS(Velocity)")),
    ("an acceleration too low", "OcpJSetting(Acceleration,", Replace("OCPJ_LOWEST_SHARE", "0.0099")),
    ("an acceleration too high", "OcpJSetting(Acceleration,", Replace("1.0", "1.001")),
    ("a frequency too low", "Command.Omega := OCPJ_TWO_PI * OcpJSetting(", Replace("0.5", "0.499")),
    ("a frequency too high", "Command.Omega := OCPJ_TWO_PI * OcpJSetting(", Replace("2.0", "2.001")),
    ("too much slack", "OCPJ_INPUT_SLACK :", Scale(0, 1.001)),
    ("a segment too high", "OCPJ_MAX_SEGMENT_LEVEL :", Scale(0, 1.001)),
    ("a segment too stiff", "\tOmega := OCPJ_TWO_PI * OcpJSetting(", Replace("2.0", "2.001")),
    ("a negative override", "OcpJIsWithin(Override,", Replace("0.0", "-0.001")),
    ("an override too high", "OcpJIsWithin(Override,", Replace("OCPJ", "1.001 * OCPJ")),
    ("no pause", "OcpJIsWithin(Override,", Replace("0.0", "1.0E-9")),
    ("a negative duration", "OcpJIsWithin(MinimumDuration,", Replace("0.0", "-1.0")),
    ("a duration too long", "OCPJ_LONGEST_DURATION :", Scale(0, 1.001)),
    ("too few durations", "OCPJ_LONGEST_DURATION :", Scale(0, 0.999)),
    ("a direction too low", "AND (Direction <", Replace("-1", "-2")),
    ("a direction too high", "AND (Direction <", Replace("> 1", "> 2")),
    ("too few directions", "AND (Direction <", Replace("> 1", "> 0")),
];

#[rustfmt::skip]
const IGNORED_SETTINGS: [Fault; 3] = [
    ("another velocity", "Job.IsChanged := ", Replace("Job.Velocity <> OCPJ_MAX_VELOCITY", "FALSE")),
    ("another acceleration", "Job.IsChanged := ", Replace("Job.Acceleration <> OCPJ_MAX_ACCELERATION", "FALSE")),
    ("another frequency", "Job.IsChanged := ", Replace("Job.Omega <> OCPJ_TWO_PI * OCPJ_FREQUENCY", "FALSE")),
];

#[rustfmt::skip]
const IN_CHECKS_OF_THE_ENDS: &[Fault] = &[
    ("a travel too low", "OCPJ_LOWEST_POSITION :", Scale(0, 0.999)),
    ("a travel too high", "OCPJ_HIGHEST_POSITION :", Scale(0, 1.001)),
    ("no target at the low end", "AND (Target <", Replace(" OCPJ", "= OCPJ")),
    ("no target at the high end", "AND (Target <", Replace("> OCPJ", ">= OCPJ")),
];

#[rustfmt::skip]
const IN_CHECKS_OF_THE_PERIOD: &[Fault] = &[
    ("a negative start", "OcpJIsWithin(StartPosition,", Replace("0.0", "-1.0")),
    ("a start too high", "OcpJIsWithin(StartPosition,", Replace("OCPJ", "1.001 * OCPJ")),
    ("a negative target", "OcpJIsWithin(Target,", Replace("0.0", "-1.0")),
    ("a target too high", "OcpJIsWithin(Target,", Replace("OCPJ_PERIOD", "1.001 * OCPJ_PERIOD")),
];

/// Both the sweep of changes and the self-test notice these.
#[rustfmt::skip]
const IN_CHANGES: &[Fault] = &[
    ("a sign in the predictor", "Frame.Im[Probe] := Re * TurnIm", Replace("+", "-")),
    ("a predictor that runs late", "TapMoment := ", Replace("Cycle *", "(Cycle - 1.0) *")),
    ("a wrong mode", "OCPJ_MODE_TURN :", Scale(0, 1.02)),
    ("a wrong weight of the shaper", "Weight := OCPJ_TAP_WEIGHT[Tap]", Replace(";", " * 1.001;")),
    ("a wrong delay of the shaper", "OCPJ_SHAPER_ANGLE :", Scale(0, 1.02)),
    ("a shaped velocity", "Velocity := Velocity + Weight", Replace("0.5 *", "0.4 *")),
    ("a check that passes nothing", "Passes AND Cycles <= MostCycles", Replace(";", " AND FALSE;")),
    ("no Halt", "Commands(Restart", Replace("Halt := Halt", "Halt := FALSE")),
    ("a jog with no edge", "NegativeIsStale := ", Replace("Negative AND", "FALSE AND")),
];

/// The axis is still safe or the fault needs a rare input, so only the sweep must notice these.
#[rustfmt::skip]
const IN_ANSWERS: &[Fault] = &[
    ("no Interrupt", "Interrupts := (IsUpdate", Replace(" OR Interrupt", "")),
    ("a distance from the setpoint", "Queue.Origin := SEL(", Replace("Queue.IsRunning", "FALSE")),
    ("no stream", "IsUpdate := NOT HasEdge", Replace(" AND", " AND FALSE AND")),
    ("a halt that only aborts", "OR NOT Queue.IsRunning OR Commands.Share", Replace("IsHalt := TRUE", "IsHalt := FALSE")),
    ("no Override", "Share := SEL(Override", Replace("MIN(Override, 1.0)", "1.0")),
    ("no Override in mid-move", "OR Override", Replace("<> Commands.Override", "<> Override")),
    ("no MinimumDuration", "Command.DueCycles := OcpJCycles(", Replace("Min", "0.0 * Min")),
    ("no check for overshoot", "Passes := Passes AND Course.Lowest", Replace(";", " OR Passes;")),
];

#[rustfmt::skip]
const IN_THE_WRAP: &[Fault] = &[
    ("no wrap", "SetPosition := SEL(HasArrived,", Replace("OcpJWrap(Position)", "Position")),
    ("a wrap by half", "Wrapped := Wrapped - ", Replace("OCPJ", "0.5 * OCPJ")),
    ("the wrong turn", "Way <= -0.5 * OCPJ_PERIOD) THEN", Replace("+ OCPJ_PERIOD", "+ 0.0")),
];

/// Limits and rest still hold, so only the ringing at wrong frequencies shows these.
#[rustfmt::skip]
const IN_THE_BOUND: &[Fault] = &[
    ("no bound on a change", "Request.MostRinging := SEL(", Replace("OCPJ_MOST_RINGING);", "OCPJ_NEVER); Request.Ringing := OCPJ_ANY_RINGING;")),
    ("no check of the whole motion", "OCPJ_IS_BOUNDED : BOOL", Replace("TRUE", "FALSE")),
    ("a forgotten past", "Frame.EarlierMoment := Frame.EarlierMoment - Moment", Replace(";", "; Frame.Re[0] := 0.0; Frame.Im[0] := 0.0;")),
    ("a halt that gives up at once", "AND (Request.StartCycle - AskedCycle)", Replace("> Motion.Delay", "> 0.0")),
];

fn damaged(sources: &[Source], marker: &str, damage: Damage) -> Vec<Source> {
    let mut sources = sources.to_vec();
    let source = sources
        .iter_mut()
        .find(|source| source.text.contains(marker))
        .expect(marker);
    let (before, after) = source.text.split_once(marker).unwrap();
    let after = match damage {
        Replace(old, new) => after.replacen(old, new, 1),
        Scale(index, factor) => with_value_scaled(after, index, factor),
    };
    let text = format!("{before}{marker}{after}");
    assert_ne!(text, source.text, "{marker}");
    source.text = text;
    sources
}

fn with_value_scaled(text: &str, index: usize, factor: f64) -> String {
    let (_, values) = text.split_once(":=").unwrap();
    let value = values
        .split([',', ';', '[', ']'])
        .map(str::trim)
        .filter(|value| !value.is_empty())
        .nth(index)
        .unwrap();
    let start = value.as_ptr().addr() - text.as_ptr().addr();
    let scaled = value.parse::<f64>().unwrap() * factor;
    let scaled = if value.contains('.') {
        format!("{scaled:.9E}")
    } else {
        format!("{scaled:.0}")
    };
    format!("{}{scaled}{}", &text[..start], &text[start + value.len()..])
}

fn assert_all_caught(axis: &Axis, faults: &[Fault]) {
    let sources = delivered_sources(axis);
    for &(name, marker, damage) in faults {
        let fault = format!("{name}, {damage:?}");
        assert_caught(axis, &damaged(&sources, marker, damage), &fault);
    }
}

fn assert_caught(axis: &Axis, sources: &[Source], fault: &str) {
    let plc = Plc::load(axis, sources, Arithmetic::Single).expect(fault);
    let random = Rng::with_seed(1);
    let swept = segments::sweep(&plc, 1000, random.clone())
        .and_then(|_| segments::sweep_pulses(&plc, 500, random.clone()))
        .and_then(|_| Judge::new(axis).sweep(&plc, 600, 60_000, random.clone()))
        .and_then(|_| commands::sweep(&plc, 15_000, random));
    assert!(swept.is_err(), "the sweeps miss {fault}");
    assert_self_test_fails(&plc, fault);
}

/// Random sweeps can miss one row of a table. The self-test has a case for each, and verification runs it.
fn assert_row_caught(axis: &Axis, sources: &[Source], fault: &str) {
    assert!(
        before_writing(axis, sources).is_err(),
        "verification misses {fault}"
    );
    assert_self_test_fails(
        &Plc::load(axis, sources, Arithmetic::Single).unwrap(),
        fault,
    );
}

fn assert_self_test_fails(plc: &Plc, fault: &str) {
    let self_test = self_test::run(&plc.loaded()).expect_err(fault).to_string();
    assert!(self_test.contains("fails in case"), "{fault}: {self_test}");
}

#[test]
fn faults_in_the_table_solver_and_the_move_block_are_caught() {
    assert_all_caught(&test_machine("pick-and-place"), &IN_TABLE_AND_MOVE_BLOCK);
}

#[test]
fn faults_in_the_bisection_are_caught() {
    let axis = with_solver("light-damping", Solver::Bisection { iterations: 24 });
    assert_all_caught(&axis, &IN_BISECTION);
}

fn with_ends() -> Axis {
    let (min, max) = (Some(0.1), Some(0.4));
    Axis {
        travel: Travel::Ends { min, max },
        ..test_machine("pick-and-place")
    }
}

#[test]
fn faults_in_the_changes_of_a_running_move_are_caught() {
    let mut missed = Vec::new();
    for (axis, faults, is_in_self_test) in [
        (with_ends(), IN_CHANGES, true),
        (with_ends(), IN_ANSWERS, false),
        (test_machine("indexing-table"), IN_THE_WRAP, true),
    ] {
        let sources = delivered_sources(&axis);
        let load = |sources: &[Source]| Plc::load(&axis, sources, Arithmetic::Single).unwrap();
        let sweep = |plc: &Plc| changed_moves::sweep(plc, 22_500, Rng::with_seed(1));
        sweep(&load(&sources)).unwrap();
        for &(name, marker, damage) in faults {
            let plc = load(&damaged(&sources, marker, damage));
            if sweep(&plc).is_ok() {
                missed.push(format!("the sweep misses {name}"));
            }
            if is_in_self_test && self_test::run(&plc.loaded()).is_ok() {
                missed.push(format!("the self-test misses {name}"));
            }
        }
    }
    assert!(missed.is_empty(), "{missed:#?}");
}

#[test]
fn faults_in_the_bound_on_ringing_are_caught() {
    let axis = bounded::with_robust_bound("pick-and-place", 0.15);
    let sources = delivered_sources(&axis);
    // A manoeuvre bounds its own ringing, so few changes need the check of the whole motion.
    let sweeps = |sources: &[Source], count| {
        let plc = Plc::load(&axis, sources, Arithmetic::Single).unwrap();
        let sweep = |seed| ringing::sweep(&plc, false, 400_000, Rng::with_seed(seed)).map(drop);
        (1..=count).try_for_each(sweep)
    };
    sweeps(&sources, 1).unwrap();
    for &(name, marker, damage) in IN_THE_BOUND {
        let count = if marker.contains("IS_BOUNDED") { 8 } else { 1 };
        let failure = sweeps(&damaged(&sources, marker, damage), count).expect_err(name);
        assert!(format!("{failure:#}").contains("over the bound"), "{name}");
    }
}

#[test]
fn a_library_whose_shaper_does_not_fit_the_bound_is_caught() {
    let strict = bounded::with_robust_bound("pick-and-place", 0.15);
    let mut lax = strict.clone();
    lax.robustness.residual = strict.robustness.residual.map(|residual| 1.5 * residual);
    let plc = Plc::load(&strict, &plain_sources(&lax), Arithmetic::Single).unwrap();
    assert!(ringing::sweep(&plc, false, 400_000, Rng::with_seed(1)).is_err());
}

#[test]
fn a_block_without_landings_and_bridges_is_caught_with_any_number_of_modes() {
    for machine in ["pick-and-place", "two-modes"] {
        let axis = test_machine(machine);
        let no_solution = Replace("IF NOT", "IF TRUE OR NOT");
        let sources = damaged(
            &delivered_sources(&axis),
            "State = OCPJ_SOLVER_MEET THEN",
            no_solution,
        );
        let plc = Plc::load(&axis, &sources, Arithmetic::Single).unwrap();
        let failure = changed_moves::sweep(&plc, 375_000, Rng::with_seed(1)).unwrap_err();
        assert!(
            failure.to_string().contains("none of"),
            "{machine}: {failure}"
        );
        assert!(self_test::run(&plc.loaded()).is_err(), "{machine}");
    }
}

#[test]
fn the_monitor_notices_each_broken_rule() {
    let axis = with_ends();
    let sources = delivered_sources(&axis);
    let no_check = |rule| (rule, Replace(";", " OR Passes;"));
    #[rustfmt::skip]
    let faults = [
        ("overshoots", [no_check("Passes AND Course.Lowest"), ("High[3] := ", Replace("Room.Highest - Origin", "Farthest"))]),
        ("runs backwards", [no_check("Passes AND Course.FallsUntil"), ("OR NOT Queue.IsRunning OR Commands.Share", Replace("IsHalt := TRUE", "Target := Motion.Plan.StartPosition"))]),
        ("before its MinimumDuration", [no_check("Passes AND (Cycles >="), ("Command.DueCycles := OcpJCycles(", Replace("+ 1.0", "+ 0.0"))]),
    ];
    for (complaint, damages) in faults {
        let damage = |sources: Vec<Source>, (marker, damage)| damaged(&sources, marker, damage);
        let sources = damages.into_iter().fold(sources.clone(), damage);
        let plc = Plc::load(&axis, &sources, Arithmetic::Single).unwrap();
        let sweep = |seed| commands::sweep(&plc, 100_000, Rng::with_seed(seed)).err();
        let mut failures = (0..20).filter_map(sweep);
        assert!(
            failures.any(|error| format!("{error:#}").contains(complaint)),
            "{complaint}"
        );
    }
}

/// The optimal planner's table holds only for the generated limits and frequency.
#[test]
fn a_table_that_runs_under_other_settings_is_caught() {
    let mut axis = test_machine("pick-and-place");
    (axis.method, axis.stroke) = (Method::Optimal, 1e-3);
    let (sources, judge) = (delivered_sources(&axis), Judge::new(&axis));
    for (name, marker, damage) in IGNORED_SETTINGS {
        let sources = damaged(&sources, marker, damage);
        let plc = Plc::load(&axis, &sources, Arithmetic::Single).expect(name);
        let swept = judge.sweep(&plc, 3000, 0, Rng::with_seed(1));
        assert!(swept.is_err(), "the sweep misses {name}");
    }
}

/// It must end with a failed case: a trap would have stopped the CPU.
#[test]
fn the_self_test_fails_with_a_fault_in_any_range_check() {
    let ocpj = test_machine("pick-and-place");
    let mut missed = Vec::new();
    for (axis, faults) in [
        (ocpj, IN_RANGE_CHECKS),
        (with_ends(), IN_CHECKS_OF_THE_ENDS),
        (test_machine("indexing-table"), IN_CHECKS_OF_THE_PERIOD),
    ] {
        let sources = delivered_sources(&axis);
        for &(name, marker, damage) in faults {
            let sources = damaged(&sources, marker, damage);
            let plc = Plc::load(&axis, &sources, Arithmetic::Single).expect(name);
            let failure = self_test::run(&plc.loaded()).map_err(|error| error.to_string());
            if !failure.is_err_and(|error| error.contains("fails in case")) {
                missed.push(name);
            }
        }
    }
    assert!(missed.is_empty(), "{missed:?}");
}

#[test]
fn the_self_test_gives_both_values_of_the_comparison_that_failed() {
    let axis = test_machine("pick-and-place");
    let sources = delivered_sources(&axis);
    let failure = |marker, damage| {
        let plc = Plc::load(
            &axis,
            &damaged(&sources, marker, damage),
            Arithmetic::Single,
        );
        self_test::run(&plc.unwrap().loaded())
            .unwrap_err()
            .to_string()
    };
    let too_fast = failure("OcpJSetting(Velocity,", Replace("1.0", "1.001"));
    assert!(
        too_fast.ends_with("Expected is 5.0, Actual is 0.0"),
        "{too_fast}"
    );
    let off_target = failure(
        "SetPosition := Position",
        Replace(";", " * SEL(HasArrived, 1.0, 0.0);"),
    );
    assert!(
        off_target.contains("case 3001: Expected is 1.4999"),
        "{off_target}"
    );
    assert!(off_target.ends_with("Actual is 0.0"), "{off_target}");
}

#[test]
fn a_wrong_level_of_an_ocpj_move_is_caught() {
    let axis = test_machine("pick-and-place");
    let sources = damaged(&delivered_sources(&axis), "OCPJ_LEVEL :", Scale(3, 0.5));
    assert_row_caught(&axis, &sources, "a wrong level");
}

#[test]
fn a_wrong_knot_of_an_optimal_move_is_caught() {
    let mut axis = test_machine("pick-and-place");
    (axis.method, axis.stroke) = (Method::Optimal, 1e-5);
    let sources = delivered_sources(&axis);
    let sources = damaged(&sources, "OCPJ_KNOT_ACCELERATION :", Scale(1, 0.999));
    assert_row_caught(&axis, &sources, "a wrong knot");
}

#[test]
fn an_input_that_was_edited_into_a_constant_is_named() {
    let axis = test_machine("pick-and-place");
    for (block, input) in [
        ("Segment", "Acceleration"),
        ("Move", "Enable"),
        ("Pulse", "Level"),
    ] {
        let text = format!(
            "FUNCTION_BLOCK OcpJ{block} VAR CONSTANT {input} : LREAL := 1.0; END_VAR END_FUNCTION_BLOCK"
        );
        let source = Source {
            file: "OcpJ.st".into(),
            first_line: 1,
            text,
        };
        let plc = Plc::load(&axis, &[source], Arithmetic::Single).unwrap();
        let error = match block {
            "Segment" => SegmentBlock::new(&plc).err(),
            "Move" => MoveBlock::new(&plc).err(),
            _ => segments::sweep_pulses(&plc, 1, Rng::with_seed(1)).err(),
        };
        let message = format!("{:#}", error.unwrap());
        assert!(
            message.contains(&format!("`{input}` as a constant")),
            "{message}"
        );
    }
}
