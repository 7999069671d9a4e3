//! How `OcpJRoute` answers its inputs.

use super::*;

/// Hands `act` the block of the slide, the table and a second slide, enabled at 10 mm, 350° and 0.
fn with_three_axes(act: impl FnOnce(Driver)) {
    with_three_axes_and(str::to_owned, act);
}

fn with_three_axes_and<T>(edit: impl Fn(&str) -> String, act: impl FnOnce(Driver) -> T) -> T {
    let mut axes = slide_and_table();
    axes.push(crate::config::test_machine("pick-and-place"));
    let machine = Machine::Route(route_of(axes));
    let mut sources = delivered_sources(&machine);
    for source in &mut sources {
        source.text = edit(&source.text);
    }
    let program = Program::compile(&sources, Arithmetic::Single).unwrap();
    let mut block = Driver::new(Loaded::new(&machine, &program)).unwrap();
    block.enable(&[10.0, 350.0, 0.0]).unwrap();
    act(block)
}

/// The first slide lifts, the table turns through zero, and the slide lowers again.
fn lift_and_turn() -> [Point; 3] {
    let zone = [15.0, 30.0, 0.0];
    [[40.0, 350.0, 0.0], [40.0, 30.0, 0.0], [10.0, 30.0, 0.0]].map(|position| point(position, zone))
}

fn outputs<const N: usize>(block: &Driver, names: [&str; N]) -> [f64; N] {
    names.map(|name| block.get(name).unwrap())
}

#[test]
fn a_bad_value_anywhere_moves_nothing_and_is_named() {
    with_three_axes(|enabled| {
        for (input, value, answer) in [
            ("Point[16].Position[1]", f64::NAN, [3.0, 16.0, 1.0]),
            ("Point[2].Position[2]", 360.1, [3.0, 2.0, 2.0]),
            ("Point[9].Position[1]", 300.1, [10.0, 9.0, 1.0]),
            ("Point[5].Position[3]", 301.0, [4.0, 5.0, 3.0]),
            ("Point[1].Position[3]", -300.001, [4.0, 2.0, 3.0]),
            ("Point[16].Zone[3]", -1e-9, [16.0, 16.0, 3.0]),
            ("Point[1].Zone[2]", f64::NAN, [16.0, 1.0, 2.0]),
            ("PointCount", 0.0, [15.0, 0.0, 0.0]),
            ("PointCount", 17.0, [15.0, 0.0, 0.0]),
            ("Frequency[2]", 1e3, [7.0, 0.0, 2.0]),
            ("CycleTime", 1.0, [2.0, 0.0, 0.0]),
            ("Override", f64::NAN, [11.0, 0.0, 0.0]),
            ("MinimumDuration", -1.0, [12.0, 0.0, 0.0]),
        ] {
            let mut block = enabled.clone();
            give(&mut block, &vec![point([20.0, 10.0, 0.0], [1.0; 3]); 16]).unwrap();
            block.set(input, value).unwrap();
            assert_eq!(finish(&mut block), 1);
            assert_eq!(
                outputs(&block, ["ErrorID", "ErrorPoint", "ErrorAxis"]),
                answer,
                "{input}"
            );
            assert_eq!(block.positions(), [10.0, 350.0, 0.0]);
        }

        let mut block = enabled;
        give(&mut block, &[point([20.0, 10.0, 301.0], [0.0; 3])]).unwrap();
        assert_eq!(finish(&mut block), 1);
        assert_eq!(
            outputs(&block, ["ErrorID", "ErrorPoint", "ErrorAxis"]),
            [4.0, 1.0, 3.0]
        );
        assert!(!block.enable(&[0.0, 0.0, f64::NAN]).unwrap().valid);
        assert_eq!(outputs(&block, ["ErrorID", "ErrorAxis"]), [1.0, 3.0]);
    });
}

#[test]
fn a_halt_or_a_pause_lets_the_older_leg_end_and_an_interrupt_does_not() {
    with_three_axes(|mut overlapping| {
        give(&mut overlapping, &lift_and_turn()).unwrap();
        run_while(&mut overlapping, |block| block.positions()[1] == 350.0);
        assert!((25.0..39.0).contains(&overlapping.positions()[0]));
        assert_eq!(overlapping.get("PointsPassed").unwrap(), 0.0);

        for (input, value) in [("Halt", 1.0), ("Override", 0.0)] {
            let mut block = overlapping.clone();
            block.set(input, value).unwrap();
            run_while(&mut block, |block| block.now[0].moving);
            let rest = block.positions();
            assert!(
                rest[0] == 40.0 && (350.0..359.0).contains(&rest[1]),
                "{rest:?}"
            );
            assert_eq!(
                outputs(&block, ["PointsPassed", "CommandAborted"]),
                [1.0, value]
            );
            block.set(input, 1.0 - value).unwrap();
            finish(&mut block);
            let end = if input == "Halt" {
                rest
            } else {
                vec![10.0, 30.0, 0.0]
            };
            assert_eq!(block.positions(), end);
        }

        let mut block = overlapping;
        block.set("Execute", 0.0).unwrap();
        block.cycle().unwrap();
        give(&mut block, &[point([40.0, 350.0, 5.0], [0.0; 3])]).unwrap();
        block.set("Interrupt", 1.0).unwrap();
        block.cycle().unwrap();
        assert!(block.positions()[0] < 40.0 && block.positions()[2] > 0.0);
        finish(&mut block);
        assert_eq!(
            outputs(&block, ["Done", "PointsPassed", "SetPosition[2]"]),
            [1.0, 1.0, 350.0]
        );
    });
}

#[test]
fn a_halt_or_a_pause_reaches_both_legs_while_no_axis_is_on_its_way_out_of_its_zone() {
    with_three_axes(|enabled| {
        // The first slide traverses, and the other lowers within its zone, or also traverses on.
        for next in [[150.0, 350.0, 5.0], [300.0, 350.0, 5.0]] {
            let mut overlapping = enabled.clone();
            let list = [[150.0, 350.0, 0.0], next].map(|it| point(it, [140.0, 0.0, 10.0]));
            give(&mut overlapping, &list).unwrap();
            overlapping.set("Override", 0.05).unwrap();
            run_while(&mut overlapping, |block| block.positions()[0] < 30.0);
            assert!(overlapping.positions()[2] > 0.0);
            for (input, value, end) in [("Halt", 1.0, None), ("Override", 0.0, Some(next))] {
                let mut block = overlapping.clone();
                block.set(input, value).unwrap();
                run_while(&mut block, |block| block.now[0].moving);
                let rest = block.positions();
                assert!(rest[0] < 36.0, "{input}: {rest:?}");
                assert_eq!(block.get("PointsPassed").unwrap(), 0.0);
                block.set(input, 1.0 - value).unwrap();
                finish(&mut block);
                assert_eq!(block.positions(), end.map_or(rest, Vec::from));
            }
        }
    });
}

#[test]
fn an_override_that_is_still_being_worked_out_holds_back_the_next_leg() {
    let leaves_zone = |mut running: Driver| {
        let list = [[290.0, 350.0, 0.0], [290.0, 350.0, 300.0]];
        give(&mut running, &list.map(|it| point(it, [290.0, 0.0, 290.0]))).unwrap();
        (0..150).any(|_| {
            running.cycle().unwrap();
            let mut block = running.clone();
            block.set("Override", 0.2).unwrap();
            run_while(&mut block, |block| block.positions()[2] == 0.0);
            block.set("Override", 1.0).unwrap();
            run_while(&mut block, |block| block.positions()[2] <= 290.0);
            block.positions()[0] != 290.0
        })
    };
    assert!(!with_three_axes_and(str::to_owned, leaves_zone));
    let hasty = |text: &str| text.replace(" AND Corner.IsSure", "");
    assert!(with_three_axes_and(hasty, leaves_zone));
}

#[test]
fn a_list_lasts_its_minimum_duration_even_if_its_last_leg_is_empty() {
    with_three_axes(|enabled| {
        let [lift, turn, _] = lift_and_turn();
        for list in [[lift.clone(), turn], [lift.clone(), lift]] {
            let mut block = enabled.clone();
            give(&mut block, &list).unwrap();
            block.set("MinimumDuration", 2.0).unwrap();
            assert_eq!(finish(&mut block), 5001);
            assert!(block.now[0].done);
        }
    });
}
