use std::ops::Range;

use rayon::prelude::*;

use super::*;
use crate::config::{Adapter, Method, Route, TableForm, Travel};
use crate::cycle::{Cycle, Station, settle_stops};
use crate::generate::blocks::route::points_per_cycle;
use crate::generate::blocks::work::route::own_work;
use crate::generate::{self, SILENT, Target};
use crate::st::Assumptions;
use crate::verify::tests::budget::least_named_for;
use crate::verify::tests::delivered_sources;
use crate::verify::tests::groups::{example, random_axes, route_of, slide_and_table};
use crate::verify::{Driver, sources_with_progress};

fn head() -> Route {
    let Machine::Route(route) = example("head") else {
        panic!("the head is a route");
    };
    route
}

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

fn point(position: [f64; 3], zone: [f64; 3]) -> Point {
    Point {
        position: position.into(),
        zone: zone.into(),
    }
}

/// The first slide lifts, the table turns through zero, and the slide lowers again.
fn lift_and_turn() -> [Point; 3] {
    let zone = [15.0, 30.0, 0.0];
    [[40.0, 350.0, 0.0], [40.0, 30.0, 0.0], [10.0, 30.0, 0.0]].map(|position| point(position, zone))
}

fn run_while(block: &mut Driver, goes_on: impl Fn(&Driver) -> bool) -> u64 {
    let ends = |_: &u64| {
        block.cycle().unwrap();
        !goes_on(block)
    };
    (1..100_000).find(ends).expect("it ends")
}

fn finish(block: &mut Driver) -> u64 {
    run_while(block, |block| block.now[0].busy || block.now[0].moving)
}

fn outputs<const N: usize>(block: &Driver, names: [&str; N]) -> [f64; N] {
    names.map(|name| block.get(name).unwrap())
}

#[test]
fn three_cycles_of_the_head_take_what_the_method_promises() {
    let mut route = head();
    for has_budget in [true, false] {
        route.plc.timing.time_budget = route.plc.timing.time_budget.filter(|_| has_budget);
        let machine = Machine::from(&route);
        let program = Program::compile(&delivered_sources(&machine), Arithmetic::Single).unwrap();
        // Lift, zone and traverse in mm. Then in ms: filters that overlap, ours with stops, and ours.
        for ([lift, zone, x, y], expected) in [
            ([25.0, 10.0, 300.0, 100.0], [444.0, 477.0, 398.0]),
            ([40.0, 20.0, 300.0, 150.0], [451.0, 511.0, 406.0]),
            ([15.0, 5.0, 60.0, 40.0], [301.0, 336.0, 272.0]),
        ] {
            let station = |position| Station {
                point: point(position, [1e3, 1e3, zone]),
                dwell: 0.0,
            };
            let mut stations = [[0.0; 3], [0.0, 0.0, lift], [x, y, lift], [x, y, 0.0]].map(station);
            settle_stops(&mut stations);
            let block = Driver::new(Loaded::new(&machine, &program)).unwrap();
            let times = Cycle::run(block, stations.into()).unwrap().times;
            let [filters, stopping, own] = [
                times.shaper_duration,
                times.stopping_duration,
                times.duration,
            ]
            .map(|it| 1e3 * it);
            println!("{filters:.1} ms, {stopping:.1} ms, {own:.1} ms");
            assert!((filters - expected[0]).abs() < 1.5);
            assert!(stopping <= 1.01 * expected[1] + 3.0 && own <= 1.01 * expected[2] + 3.0);
        }
    }
}

/// Some have their least budget, an axis with the optimal planner, a lean one, or filled tables.
fn random_route(random: &mut Rng) -> Route {
    let mut axes = random_axes(random, 2..=6, 3.0);
    for axis in &mut axes {
        axis.method = if random.u8(..4) == 0 {
            Method::Optimal
        } else {
            Method::Ocpj
        };
        axis.replans = random.u8(..6) > 0;
        if random.u8(..6) == 0 {
            axis.plc.tables = TableForm::Assignments;
        }
    }
    let mut route = route_of(axes);
    if random.bool() {
        route.plc.timing.time_budget = Some(1e-6);
        route.plc.timing.time_budget = Some(least_named_for(&route));
    }
    route
}

fn try_random_routes(seeds: Range<u64>, cycles: u64) {
    let try_seed = |seed| {
        let route = Machine::Route(random_route(&mut Rng::with_seed(seed)));
        let verdict =
            sources_with_progress(&route, SILENT).and_then(|it| verify(&route, &it, cycles));
        verdict
            .map(|it| it.route)
            .map_err(|error| format!("seed {seed}: {error:#}"))
    };
    let results: Vec<_> = seeds.into_par_iter().map(try_seed).collect();
    let failures = Vec::from_iter(results.iter().filter_map(|it| it.clone().err()));
    println!(
        "{:?}",
        results.into_iter().flatten().reduce(RouteFigures::merge)
    );
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn random_routes_keep_their_limits_their_zones_and_their_budget() {
    try_random_routes(0..3, 30_000);
}

#[test]
#[ignore = "takes minutes"]
fn soak_random_routes() {
    try_random_routes(100..160, 60_000);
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

#[test]
fn a_route_adds_no_more_work_than_its_budget_keeps_for_it() {
    for (count, budget) in [(2, Some(1.0)), (6, Some(1.0)), (2, None)] {
        let mut route = route_of(vec![slide_and_table().remove(1); count]);
        route.plc.timing.time_budget = budget;
        let program = Program::compile(&delivered_sources(&route), Arithmetic::Single).unwrap();
        // Each axis has one call that its share pays for. At most two more find its block idle.
        let idle = program.instantiate("BMove").unwrap().call().unwrap().cost();
        let names = route
            .axes()
            .flat_map(|it| ["Move", "SelfTest"].map(|block| it.name.clone() + block));
        let names: Vec<_> = names.collect();
        let assumptions = Assumptions {
            passes: &|_| vec![points_per_cycle(&route) as u64],
            costs: &Vec::from_iter(names.iter().map(|name| (name.as_str(), 0))),
            surcharge: 0,
        };
        let bounds = program.bounds("HeadSelfTest", assumptions).unwrap();
        // The first call, which also restarts a case, need not keep the budget.
        let work = bounds.of_call("HeadSelfTest").unwrap()
            - bounds.of_call("HeadRouteCase").unwrap()
            + 2 * idle * count as u64;
        assert!(work <= own_work(&route), "{count} axes: {work}");
    }
}

#[test]
fn the_demo_of_a_route_lifts_traverses_and_lowers_to_and_fro() {
    let mut axes = slide_and_table();
    (axes[0].travel, axes[1].plc.adapter) = (Travel::Unlimited, Some(Adapter::Acp10));
    let route = route_of(axes);
    let files = Target::BrX20
        .files(&generate::library(&route, SILENT).unwrap(), &route)
        .unwrap();
    let mut sources = Target::BrX20.sources_for("Head", &files).unwrap();
    sources.push(generate::demo_program(&files));
    let program = Program::compile(&sources, Arithmetic::Single).unwrap();
    let mut demo = program.instantiate("Demo").unwrap();
    let watched = ["Mover.Done", "Mover.SetPosition[1]", "Mover.PointsPassed"]
        .map(|it| demo.variable(it).unwrap());
    let cycles = (0..200_000).map(|_| demo.call().map(|_| watched.map(|it| demo.get(it))).unwrap());
    let arrivals = Vec::from_iter(cycles.filter(|[done, ..]| *done == 1.0).take(3));
    assert_eq!(
        arrivals,
        [300.0, 0.0, 300.0].map(|position| [1.0, position, 3.0])
    );
}

#[test]
fn the_head_in_the_golden_files() {
    let mut route = head();
    route.plc.adapter = Some(Adapter::MappMotion);
    let files = Target::BrX20
        .files(&generate::library(&route, SILENT).unwrap(), &route)
        .unwrap();
    let parts = [
        "/Head/",
        "HeadAxes.st",
        "HeadMc.fun",
        "Demo/Main",
        "Libraries/Package",
        "Cpu.sw",
    ];
    let chosen = files
        .iter()
        .filter(|file| parts.iter().any(|part| file.path.contains(part)));
    let is_steady = |line: &&str| !line.contains("Checksum") && !line.contains("FINGERPRINT : ");
    let listing = |file: &generate::File| {
        format!(
            "==== {}\n{}\n",
            file.path,
            Vec::from_iter(file.text.lines().filter(is_steady)).join("\n")
        )
    };
    crate::golden::assert_snapshot!("route-head", &chosen.map(listing).collect::<String>());
}
