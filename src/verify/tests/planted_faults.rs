//! Verification and the self-test must each notice damage to the delivered code.

use Damage::{Replace, Scale};

use super::*;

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
const IN_TABLE_AND_MOVE_BLOCK: [Fault; 14] = [
    ("a sign in the segment", "Middle := EndAngle", Replace("-", "+")),
    ("a sign in the sampler", "Position := Plan.StartPosition + Plan.Scale", Replace("+ Gain", "- Gain")),
    ("a sign in a pulse", "Centre := (0.5", Replace("- Width", "+ Width")),
    ("a sign in braking", "Steps.Item[0].JerkStep := ", Replace("-", "")),
    ("a wrong frequency", "OCPJ_TWO_PI :", Scale(0, 1.001)),
    ("a wrong series", "OCPJ_SMALL_WIDTH :", Scale(0, 1.001)),
    ("a wrong velocity", "SetVelocity := Sampler.Velocity", Replace(";", " * 1.01;")),
    ("no acceleration", "SetAcceleration := Sampler.Acceleration", Replace(";", " * 0.0;")),
    ("a wrong peak", "PeakAcceleration := Peak", Replace("*", "* 0.99 *")),
    ("a wrong cubic", "OCPJ_CUBIC :", Scale(0, 1.05)),
    ("a wrong cubic", "OCPJ_CUBIC :", Scale(5, 1.05)),
    ("a wrong cubic", "OCPJ_CUBIC :", Scale(160, 1.05)),
    ("a wrong cubic", "OCPJ_CUBIC :", Scale(164, 1.05)),
    ("a wrong cubic", "OCPJ_CUBIC :", Scale(241, 1.05)),
];

#[rustfmt::skip]
const IN_BISECTION: [Fault; 3] = [
    ("too few iterations", "OCPJ_ITERATIONS :", Replace("24", "8")),
    ("a sign", "LevelIm := ", Replace("-Fade", "Fade")),
    ("a wrong constant", "OCPJ_PERIOD_FADE :", Scale(0, 0.99)),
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
    let self_test = self_test::run(plc).expect_err(fault).to_string();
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
        let message = error.unwrap().to_string();
        assert!(
            message.contains(&format!("`{input}` as a constant")),
            "{message}"
        );
    }
}

#[test]
fn after_an_online_change_the_self_test_starts_again() {
    let plc = generated(&test_machine("pick-and-place"));
    let mut test = plc.instantiate("SelfTest").unwrap();
    let (passed, tested) = (
        test.variable("Passed").unwrap(),
        test.variable("Tested").unwrap(),
    );
    for _ in 0..self_test::run(&plc).unwrap() {
        test.call().unwrap();
    }
    assert_eq!(test.get(passed), 1.0);
    test.set(tested, test.get(tested) - 2.0);
    test.call().unwrap();
    assert_eq!(test.get(passed), 0.0);
}
