//! What a generated route gives its user: the cycle times, the work, the demo and the files.

use super::*;
use crate::config::{Adapter, Travel};
use crate::cycle::{Cycle, Station, settle_stops};
use crate::generate::blocks::route::points_per_cycle;
use crate::generate::blocks::work::route::own_work;
use crate::generate::{self, Target};
use crate::st::Assumptions;
use crate::verify::tests::groups::example;

fn head() -> Route {
    let Machine::Route(route) = example("head") else {
        panic!("the head is a route");
    };
    route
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
