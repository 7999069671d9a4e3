//! Verification and the self-test must each notice damage to the delivered code.

use super::*;

/// The sources with the text after the first `marker` changed by `damage`.
fn damaged(sources: &[Source], marker: &str, damage: impl Fn(&str) -> String) -> Vec<Source> {
    let mut sources = sources.to_vec();
    let source = sources
        .iter_mut()
        .find(|source| source.text.contains(marker))
        .expect(marker);
    let (before, after) = source.text.split_once(marker).unwrap();
    let text = format!("{before}{marker}{}", damage(after));
    assert_ne!(text, source.text, "{marker}");
    source.text = text;
    sources
}

fn replacing(old: &'static str, new: &'static str) -> impl Fn(&str) -> String {
    move |text| text.replacen(old, new, 1)
}

/// Scales the value at `index` of the next initialiser, or the next constant for index 0.
fn scaling(index: usize, factor: f64) -> impl Fn(&str) -> String {
    move |text| {
        let values = &text[text.find(":=").unwrap() + 2..];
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

/// B&R's files hold each constant once, so a fault reaches every block that uses it.
fn delivered(axis: &Axis) -> Vec<Source> {
    let target = crate::Target::BrX20;
    target
        .sources(&target.files(&library(axis), axis).unwrap())
        .unwrap()
}

#[test]
fn faults_in_the_table_solver_and_the_move_block_are_caught() {
    let axis = test_machine("pick-and-place");
    let sources = delivered(&axis);
    let caught = |fault, sources: Vec<Source>| assert_caught(&axis, &sources, fault);
    caught(
        "a sign in the segment",
        damaged(&sources, "Middle := EndAngle", replacing("-", "+")),
    );
    caught(
        "a sign in the sampler",
        damaged(
            &sources,
            "Position := Plan.StartPosition + Plan.Scale",
            replacing("+ Gain", "- Gain"),
        ),
    );
    caught(
        "a sign in a pulse",
        damaged(&sources, "Centre := (0.5", replacing("- Width", "+ Width")),
    );
    caught(
        "a wrong frequency",
        damaged(&sources, "OCPJ_TWO_PI :", scaling(0, 1.001)),
    );
    caught(
        "a wrong series",
        damaged(&sources, "OCPJ_SMALL_WIDTH :", scaling(0, 1.001)),
    );
    caught(
        "a wrong velocity",
        damaged(
            &sources,
            "SetVelocity := Sampler.Velocity",
            replacing(";", " * 1.01;"),
        ),
    );
    caught(
        "no acceleration",
        damaged(
            &sources,
            "SetAcceleration := Sampler.Acceleration",
            replacing(";", " * 0.0;"),
        ),
    );
    caught(
        "a wrong peak",
        damaged(
            &sources,
            "PeakAcceleration := Peak",
            replacing("*", "* 0.99 *"),
        ),
    );
    caught(
        "a sign in braking",
        damaged(&sources, "Steps.Item[0].JerkStep := ", replacing("-", "")),
    );
    for index in [0, 5, 160, 164, 241] {
        caught(
            "a wrong cubic",
            damaged(&sources, "OCPJ_CUBIC :", scaling(index, 1.05)),
        );
    }
    assert_row_caught(
        &axis,
        &damaged(&sources, "OCPJ_LEVEL :", scaling(3, 0.5)),
        "a wrong level",
    );
}

#[test]
fn faults_in_the_bisection_are_caught() {
    let axis = with_solver("light-damping", Solver::Bisection { iterations: 24 });
    let sources = delivered(&axis);
    let caught = |fault, sources: Vec<Source>| assert_caught(&axis, &sources, fault);
    caught(
        "too few iterations",
        damaged(&sources, "OCPJ_ITERATIONS :", replacing("24", "8")),
    );
    caught(
        "a sign",
        damaged(&sources, "LevelIm := ", replacing("-Fade", "Fade")),
    );
    caught(
        "a wrong constant",
        damaged(&sources, "OCPJ_PERIOD_FADE :", scaling(0, 0.99)),
    );
}

#[test]
fn a_wrong_knot_of_an_optimal_move_is_caught() {
    let mut axis = test_machine("pick-and-place");
    (axis.method, axis.stroke) = (Method::Optimal, 1e-5);
    let sources = damaged(
        &delivered(&axis),
        "OCPJ_KNOT_ACCELERATION :",
        scaling(1, 0.999),
    );
    assert_row_caught(&axis, &sources, "a wrong knot");
}

#[test]
fn after_an_online_change_the_self_test_starts_again() {
    let [plc, _] = in_both_modes(&test_machine("pick-and-place"));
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
