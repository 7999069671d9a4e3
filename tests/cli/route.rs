//! A group with `motion = "route"`, and the command `route`.

use std::fs;

use crate::support::{Folder, repository_path};

const POINTS: &str = "X,Y,Z,Zone X,Zone Y,Zone Z,Dwell\n0,0,0\n0,0,25,1000,1000,10\n300,100,25,1000,1000,10\n300,100,0\n";

/// The example, with the group's file as `ocpj.toml`.
fn head() -> Folder {
    let folder = Folder::empty();
    for (from, to) in [
        ("head.toml", "ocpj.toml"),
        ("x.toml", ""),
        ("y.toml", ""),
        ("z.toml", ""),
        ("cycle.csv", ""),
    ] {
        let text = fs::read(repository_path(&format!("examples/head/{from}")));
        folder.write(if to.is_empty() { from } else { to }, text.unwrap());
    }
    folder.write("points.csv", POINTS);
    folder
}

/// Two of its axes with the planner that needs no optimising.
fn small_head() -> Folder {
    let folder = head();
    folder.edit("ocpj.toml", "\"y.toml\", ", "");
    for file in ["x.toml", "z.toml"] {
        folder.edit(file, "optimal", "ocpj");
    }
    folder
}

#[test]
fn the_example_gives_its_cycles_per_minute_and_a_project_that_holds_all_libraries() {
    let folder = head();
    let run = folder
        .run_line("route cycle.csv")
        .succeeds()
        .prints("69.8 cycles per minute");
    assert!(run.stderr.is_empty() && !run.stdout.contains("way back"));

    folder.edit("ocpj.toml", "# adapter", "adapter");
    let run = folder
        .run_line("--target br-x20")
        .succeeds()
        .prints("libraries X, Y, Z beside it, and HeadAxes");
    assert!(run.stderr.is_empty(), "{}", run.stderr);
    let listed = [
        "Logical/Libraries/Package.pkg",
        "Physical/Config1/X20CP1585/Cpu.sw",
    ]
    .map(|it| folder.read(format!("plc_project/{it}")));
    for library in ["X", "Y", "Z", "Head", "HeadMc"] {
        assert!(
            listed[0].contains(&format!(">{library}<"))
                && listed[1].contains(&format!("Libraries.{library}.lby"))
        );
    }
    assert!(
        folder
            .read("plc_project/Logical/Libraries/Head/IEC.lby")
            .contains("ObjectName=\"Z\"")
    );
}

#[test]
fn one_command_writes_checks_and_verifies_all_libraries_on_every_target() {
    let folder = small_head();
    for target in ["br-x20", "twincat", "plcopen-xml", "iec"] {
        let line = format!("--target {target} --out {target}");
        folder.run_line(&line).succeeds();
        folder.run_line(&format!("{line} --check")).succeeds();
    }
    let findings = folder
        .run_line("verify --out br-x20/Logical/Libraries/Head --json")
        .succeeds()
        .json();
    let names = [0, 1, 2].map(|index| findings["libraries"][index]["name"].as_str().unwrap());
    assert!(names == ["X", "Z", "Head"] && findings["same_parameters"] == true);
    assert!(findings["libraries"][2]["route"]["overlapping_cycles"].as_u64() > Some(1000));

    // An edit in one library keeps all from being written.
    let route = folder.read("plcopen-xml/Head.xml");
    folder.edit("plcopen-xml/Z.xml", "Moving := TRUE", "Moving := NOT FALSE");
    folder.edit("x.toml", "800 mm", "700 mm");
    let line = "--target plcopen-xml --out plcopen-xml";
    folder.run_line(&format!("{line} --check")).exits_with(1);
    folder.run_line(line).exits_with(2).says("Z.xml");
    assert_eq!(folder.read("plcopen-xml/Head.xml"), route);

    fs::remove_dir_all(folder.path("twincat/Z")).unwrap();
    folder
        .run_line("verify --out twincat")
        .exits_with(1)
        .says("not the library Z");
    folder.run_line("--target twincat --out twincat").succeeds();
    assert!(folder.path("twincat/Z/Z.plcproj").exists());
}

#[test]
fn without_a_budget_an_axis_has_the_library_that_its_own_file_gives() {
    let folder = small_head();
    folder.edit("ocpj.toml", "time_budget", "# time_budget");
    folder
        .run_line("--target br-x20 --config x.toml")
        .succeeds();
    folder.run_line("--target br-x20").succeeds();
    folder
        .run_line("--target br-x20 --config z.toml --check")
        .succeeds();
    assert!(
        folder
            .read("plc_project/Logical/Libraries/Package.pkg")
            .contains(">Z<")
    );

    folder.edit(
        "ocpj.toml",
        "\"x.toml\", \"z.toml\"",
        "\"z.toml\", \"x.toml\"",
    );
    let run = folder.run_line("--target br-x20").succeeds();
    assert!(!run.stderr.contains("replaces"), "{}", run.stderr);
    run.says("the axes of Head were X, Z, and are now Z, X");
    folder.edit("z.toml", "120 mm", "110 mm");
    let alone = folder.run_line("--target br-x20 --config z.toml");
    alone.succeeds().says("Head calls Z, and refuses to move");
}

#[test]
fn a_fault_in_the_files_of_a_route_is_told_with_its_cause() {
    for (file, old, new, expected) in [
        ("ocpj", "\"route\"", "\"curve\"", "motion"),
        (
            "z",
            "name = \"Z\"",
            "name = \"x\"",
            "x.toml and z.toml both give a library named x",
        ),
        (
            "z",
            "name = \"Z\"",
            "name = \"Head\"",
            "this file and z.toml",
        ),
        (
            "z",
            "name = \"Z\"",
            "name = \"XMove\"",
            "something called `XMove`",
        ),
        (
            "z",
            "name = \"Z\"",
            "motion = \"route\"",
            "the file describes one axis",
        ),
        (
            "ocpj",
            "[plc]",
            "[planner]\nreplanning = false\n[plc]",
            "each axis of a route has its own",
        ),
        ("ocpj", "500 us", "50 us", "50 us cannot be met"),
        (
            "z",
            "[plc]",
            "[plc]\ntime_budget = '50 us'",
            "z.toml: plc.time_budget",
        ),
    ] {
        let folder = small_head();
        folder.edit(format!("{file}.toml"), old, new);
        folder
            .run_line("--target br-x20")
            .exits_with(2)
            .says(expected)
            .says("help: ");
        assert!(!folder.path("plc_project").exists());
    }
    let run = small_head().run_line("route points.csv --config x.toml");
    run.exits_with(2).says("needs a route");
    for line in ["route points.csv", "report --points points.csv"] {
        let run = Folder::empty().run_line(line);
        run.exits_with(2).says("error: there is no ocpj.toml here");
    }
}

#[test]
fn the_setpoints_the_plot_and_the_report_are_those_of_the_timed_cycle() {
    let folder = head();
    // As a German spreadsheet saves it, with a dwell at each end.
    let points = POINTS
        .replace("0,0,0\n", "0,0,0,,,,DWELL\n")
        .replace("300,100,0", "300,100,0,,,,DWELL");
    let points = points
        .replace(',', ";")
        .replace("DWELL", "0,05")
        .replace("X;Y", "x [mm];Y");
    folder.write(
        "points.csv",
        format!("\u{feff}Cycle 7\r\n{}", points.replace('\n', "\r\n")),
    );
    let times = folder.run_line("route points.csv --json").succeeds().json();
    let milliseconds = ["duration", "shaper_duration", "stopping_duration"]
        .map(|key| (1e3 * times[key].as_f64().unwrap()).round());
    assert_eq!(milliseconds, [500.0, 544.0, 577.0]);

    let run = folder
        .run_line("route points.csv --csv --plot cycle.svg")
        .succeeds();
    let rows = run.prints("time,X,Y,Z\n0,0,0,0\n0.001,0,0,0\n").rows();
    assert!(
        rows.len() == 501 && rows[500] == [0.5, 0.3, 0.1, 0.0] && rows[450][1..] == rows[500][1..]
    );
    let traverses = |row: &&Vec<f64>| row[1] > 0.0 && row[1] < 0.3;
    let lowest = rows
        .iter()
        .filter(traverses)
        .map(|row| row[3])
        .fold(1.0, f64::min);
    assert!((0.015..0.017).contains(&lowest), "{lowest}");
    assert!(folder.read("cycle.svg").contains("Z [mm]"));

    folder.run_line("report --points points.csv").succeeds();
    let page = folder.read("ocpj-report.html").replace('\u{a0}', " ");
    for text in [
        "500 ms",
        "120.0 cycles per minute",
        "25 mm ± 10 mm",
        "Z against X",
        "The worst cycle takes",
    ] {
        assert!(page.contains(text), "{text}");
    }
}

#[test]
fn a_point_that_may_mark_thousands_gets_one_warning() {
    let folder = small_head();
    for (separator, warnings) in [(";", 1), (",", 0)] {
        let points = "X,Z,Zone X\n0,0,\n0,25,1.000\n30,25,1.000\n";
        folder.write("points.csv", points.replace(',', separator));
        let run = folder.run_line("route points.csv").succeeds();
        assert_eq!(run.stderr.matches("the point in 1.000").count(), warnings);
    }
    folder.write("script.csv", "cycle;Enable;Target\n0;1;1.000\n");
    let run = folder.run_line("simulate script.csv --cycles 2 --config x.toml");
    assert_eq!(run.succeeds().stderr.matches("in 1.000").count(), 1);
}

#[test]
fn a_long_list_stops_where_it_must_and_a_bad_point_is_told_with_its_line() {
    let folder = small_head();
    let steps: String = (0..20)
        .map(|step| format!("{},{},50,50\n", 10 * step, step % 2))
        .collect();
    folder.write("points.csv", format!("X,Z,Zone X,Zone Z\n{steps}"));
    let run = folder
        .run_line("route points.csv")
        .succeeds()
        .prints("leave out the way back");
    run.says("points.csv:18: the axes stop here");
    folder.run_line("report").succeeds();

    folder.write(
        "points.csv",
        "#,X,Z,Zone Z\n1,0,0\n#2,9,9\n3,0,25,10\n4,300,25",
    );
    let run = folder.run_line("route points.csv").succeeds();
    run.prints("No moves overlap")
        .says("points.csv:3: this row starts with #");

    for (text, expected) in [
        ("X,Z\n0,0\n\n5,121", "points.csv:4: Z cannot go to 121 mm"),
        ("X,Z\n0,0\nNaN,0", "points.csv:3: X cannot go to NaN"),
        ("X,Z\n0,0\n5,", "points.csv:3: Z has no position"),
        ("X,Z,Zone Z\n0,0\n5,5,-1", "points.csv:3: Zone Z is -1"),
        ("X,Z,Dwell\n0,0,-1\n5,5", "points.csv:2: Dwell is -1"),
        (
            "X,Z,Dwell [ms]\n0,0\n5,5",
            "points.csv:1: the block does not take ms",
        ),
        (
            "X [m],Z\n0,0\n0.5,5",
            "points.csv:1: the block does not take m",
        ),
        ("X,Z,X Zone\n0,0\n5,5", "any of X, Z, Zone X, Zone Z"),
        ("X,Z,ZoneZ\n0,0\n5,5", "did you mean \"Zone Z\"?"),
        (
            "X,Z\n0,0\n5,five",
            "points.csv:3: Z: \"five\" is not a number",
        ),
        ("X,Z\n7,7\n7,7", "no axis moves"),
        ("A,B\n0,0", "there is no column \"X\""),
    ] {
        folder.write("points.csv", text);
        folder
            .run_line("route points.csv")
            .exits_with(2)
            .says(expected)
            .says("help: ");
    }
}

#[test]
fn a_script_drives_the_block_and_its_cost_is_that_of_all_axes() {
    let folder = small_head();
    folder.write(
        "script.csv",
        "cycle,Enable,Execute,PointCount,Point[1].Position[2] [mm],Point[2].Position[1],Point[2].Position[2]\n\
         0,1\n1,,1,2,25,300,25\n",
    );
    let run = folder
        .run_line("simulate script.csv --cycles 500")
        .succeeds();
    let rows = run
        .prints(",RemainingTime,ErrorAxis,ErrorPoint,PointsPassed\n")
        .rows();
    assert_eq!(
        [rows[499][1], rows[499][2], *rows[499].last().unwrap()],
        [300.0, 25.0, 2.0]
    );

    let [route, axis] = ["cost --json", "cost --json --config x.toml"]
        .map(|line| folder.run_line(line).succeeds().json());
    assert!(route["move_cycle"]["cost"].as_u64() > axis["move_cycle"]["cost"].as_u64());
    assert!(
        route["plc"]["worst_cycle"].as_f64() < Some(500e-6) && route["plc"]["block"] == "HeadRoute"
    );
}
