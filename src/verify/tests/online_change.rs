//! A library that is replaced while the PLC runs.

use super::rig::{self, Rig, Status};
use super::*;
use crate::config::{Adapter, TableForm, load};

const ONLINE_CHANGE: i32 = 14;

/// As on a B&R CPU that has kept its instances: the tables are those in the old `.fun` file.
fn with_old_tables(old: impl Into<Machine>) -> Plc {
    let old = old.into();
    let mut new = old.clone();
    let (Machine::Axis(axis) | Machine::Line(Line { path: axis, .. })) = &mut new else {
        panic!("a route has no tables of its own");
    };
    axis.limits.velocity *= 1.0001;
    let is_declarations = |source: &Source| source.file.ends_with(&format!("/{}.fun", old.name()));
    let (mut sources, kept) = (delivered_sources(&new), delivered_sources(&old));
    let kept = kept.into_iter().find(is_declarations).unwrap();
    *sources.iter_mut().find(|it| is_declarations(it)).unwrap() = kept;
    Plc::load(new.planned_axes()[0], &sources, Arithmetic::Single).unwrap()
}

/// The outputs of a fresh block after each set of `inputs` has stood for ten cycles.
fn outputs_after(plc: &Plc, block: &str, inputs: &[(&str, f64)], outputs: &[&str]) -> Vec<f64> {
    let mut instance = plc.instantiate(block).unwrap();
    for (input, value) in inputs {
        instance.set(instance.settable(input).unwrap(), *value);
        for _ in 0..10 {
            instance.call().unwrap();
        }
    }
    instance.call().unwrap();
    let value = |name: &&str| instance.get(instance.variable(name).unwrap());
    outputs.iter().map(value).collect()
}

#[test]
fn no_block_works_with_old_tables() {
    let mut axis = rig::axis();
    axis.plc.adapter = Some(Adapter::MappMotion);
    let (plc, error) = (with_old_tables(&axis), f64::from(ONLINE_CHANGE));
    for command in ["Execute", "JogPositive"] {
        let inputs = [("Enable", 1.0), ("Target", 0.5), (command, 1.0)];
        let outputs = outputs_after(&plc, "Move", &inputs, &["ErrorID", "SetPosition"]);
        assert_eq!(outputs, [error, 0.0], "{command}");
    }
    assert!(self_test::check_tables(&plc.loaded()).is_err());
    let inputs = [("Acceleration", 1.0)];
    let outputs = outputs_after(&plc, "Segment", &inputs, &["ErrorID", "StepCount"]);
    assert_eq!(outputs, [error, 0.0]);
    let outputs = outputs_after(&plc, "SelfTest", &[], &["Done", "Passed", "FailedCase"]);
    assert_eq!(outputs, [1.0, 0.0, 1.0]);
    let outputs = outputs_after(&plc, "Axis", &[("Enable", 1.0)], &["ErrorID", "FailedCase"]);
    assert_eq!(outputs, [103.0, 1.0]);
}

#[test]
fn a_group_does_not_move_with_old_tables() {
    let file = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/second-release/group.toml"
    );
    let plc = with_old_tables(&load(file).unwrap().0);
    let inputs = [("Enable", 1.0), ("Target[1]", 50.0), ("Execute", 1.0)];
    let outputs = outputs_after(&plc, "Line", &inputs, &["ErrorID", "SetPosition[1]"]);
    assert_eq!(outputs, [f64::from(ONLINE_CHANGE), 0.0]);
}

#[test]
fn a_running_motion_brakes_and_only_a_new_enable_clears_the_error() {
    let mut filled = rig::axis();
    filled.plc.tables = TableForm::Assignments;
    for plc in [rig::ocpj(), &generated(&filled)] {
        for input in [Input::Execute, Input::JogPositive] {
            let mut rig = Rig::at(plc, 0.0);
            rig.set(Input::Target, 1.0);
            rig.set(input, 1.0);
            rig.run(300);
            let mut stopped = rig.clone();
            stopped.step_with(Input::Stop, 1.0);

            // To the new code, what the block has noted of its library is another one's.
            rig.change_variable("Fingerprint", |noted| noted - 2.0);
            assert_eq!(rig.step(), Status::Error(ONLINE_CHANGE));
            assert!(rig.rest_of_move().eq(stopped.rest_of_move()));
            rig.assert_at_rest_within_limits();
            rig.set(input, 0.0);
            assert_eq!(rig.execute_again(0.5), Status::Error(ONLINE_CHANGE));

            rig.set(Input::StartPosition, rig.position());
            rig.step_with(Input::Enable, 0.0);
            rig.step_with(Input::Enable, 1.0);
            rig.watch_anew(&plc.axis.modes);
            rig.move_to(0.5);
        }
    }
}

#[test]
fn the_self_test_starts_again() {
    let plc = generated(&test_machine("pick-and-place"));
    let mut test = plc.instantiate("SelfTest").unwrap();
    let (passed, tested) = (
        test.variable("Passed").unwrap(),
        test.variable("Tested").unwrap(),
    );
    for _ in 0..self_test::run(&plc.loaded()).unwrap() {
        test.call().unwrap();
    }
    assert_eq!(test.get(passed), 1.0);
    test.set(tested, test.get(tested) - 2.0);
    test.call().unwrap();
    assert_eq!(test.get(passed), 0.0);
}
