//! The sweep and the self-test must notice damage to a route.

use rayon::prelude::*;

use super::*;

/// The text before and after.
#[rustfmt::skip]
const FAULTS: &[(&str, &str)] = &[
    ("IF Distance > List.Point[Number].Zone[Index] OR", "IF 0.5 * Distance > List.Point[Number].Zone[Index] OR"),
    ("HeadReach := Speed * Rising / 3.0 +", "HeadReach := 0.0 * Speed * Rising / 3.0 + 0.3 *"),
    ("Lanes.Leg[Index] > Sealed AND ", ""),
    ("Newest := MAX(Sealed, Passed)", "Newest := Passed"),
    ("Newest := MAX(Sealed, Passed)", "Newest := MAX(Newest - 1, Passed)"),
    ("Passed >= Newest - 1", "Passed >= Newest - 2"),
    ("Passed >= Newest - 1", "Passed >= Newest"),
    (" AND (Lanes.Leg[Index] = Newest OR NOT Lanes.Busy[Index])", ""),
    ("MIN(Reached, Lanes.Leg[Index] - 1)", "MIN(Reached, Lanes.Leg[Index])"),
    ("SetVelocity[2] := Mover2", "SetVelocity[2] := Mover1"),
    ("Queue.Running.DueCycles - 1.0);\n", "Queue.Running.DueCycles - 2.0);\n"),
];

#[test]
fn the_sweep_notices_each_planted_fault() {
    let machine = Machine::Route(route_of(slide_and_table()));
    let sources = sources_with_progress(&machine, SILENT).unwrap();
    let is_missed = |(old, new): &&(&str, &str)| {
        let mut sources = sources.clone();
        assert!(sources[0].text.contains(old), "{old}");
        sources[0].text = sources[0].text.replace(old, new);
        let program = Program::compile(&sources, Arithmetic::Single).unwrap();
        let library = &Loaded::new(&machine, &program);
        (0..40).all(|seed| {
            sweep(library, 100_000, Rng::with_seed(seed), &mut |block, _| {
                block.cycle()
            })
            .is_ok()
        })
    };
    let missed: Vec<_> = FAULTS.par_iter().filter(is_missed).collect();
    assert!(missed.is_empty(), "{missed:?}");
}

#[test]
fn the_self_test_names_a_fault_of_the_route_of_an_axis_and_of_a_foreign_library() {
    let machine = Machine::Route(route_of(slide_and_table()));
    let sources = delivered_sources(&machine);
    for (file, old, new, case) in [
        (
            "HeadCorner.st",
            "Ranges.Jerk[Index])",
            "0.001 * Ranges.Jerk[Index])",
            "case 6001",
        ),
        (
            "HeadRoute.st",
            "IF Stop OR Halt THEN",
            "IF Stop THEN",
            "case 6003",
        ),
        (
            "HeadListCheck.st",
            "Zone[Index], 0.0,",
            "Zone[Index], -1.0,",
            "case 6009",
        ),
        ("BIsWithin.st", "Value <= Highest", "TRUE", "case 21"),
        (
            "B.var",
            "B_FINGERPRINT : DINT := ",
            "B_FINGERPRINT : DINT := -",
            "case 20002",
        ),
    ] {
        let mut sources = sources.clone();
        let source = sources
            .iter_mut()
            .find(|it| it.file.ends_with(&format!("/{file}")));
        let text = &mut source.unwrap().text;
        *text = text.replace(old, new);
        let program = Program::compile(&sources, Arithmetic::Single).unwrap();
        let library = Loaded::new(&machine, &program);
        let failure = self_test::run(&library).expect_err(new).to_string();
        assert!(failure.contains(case), "{failure}");
        if file == "B.var" {
            let mut block = Driver::new(library).unwrap();
            block.enable(&[0.0, 0.0]).unwrap();
            give(
                &mut block,
                &[Point {
                    position: vec![5.0; 2],
                    zone: vec![0.0; 2],
                }],
            )
            .unwrap();
            assert_eq!((finish(&mut block), block.now[0].error_id), (1, 14));
        }
    }
}
