//! A machine file with `axes`.

use std::fs;

use crate::support::{Folder, machine_text, repository_path};

/// The example, with the group's file as `ocpj.toml`.
fn gantry() -> Folder {
    let folder = Folder::empty();
    for (from, to) in [("gantry", "ocpj"), ("x", "x"), ("y", "y")] {
        let text = fs::read(repository_path(&format!("examples/gantry/{from}.toml")));
        folder.write(format!("{to}.toml"), text.unwrap());
    }
    folder
}

/// Both axes ring alike, so that the quicker planner serves.
fn gantry_with_one_mode() -> Folder {
    let folder = gantry();
    folder.edit("y.toml", "19 Hz", "13 Hz");
    folder.edit("y.toml", "3 %", "2 %");
    folder.edit("ocpj.toml", "frequency_tolerance", "# frequency_tolerance");
    folder
}

#[test]
fn every_target_takes_a_group_and_a_change_of_one_axis_shows_in_the_check() {
    let folder = gantry_with_one_mode();
    for target in ["br-x20", "twincat", "plcopen-xml", "iec"] {
        let line = format!("--target {target} --out {target}");
        folder.run_line(&line).succeeds().prints("axis 1    axis 2");
        folder.run_line(&format!("{line} --check")).succeeds();
    }
    let variables = folder.read("br-x20/Logical/Demo/Variables.var");
    assert!(variables.contains("GantryLine"));
    folder.edit("y.toml", "400 mm", "390 mm");
    let check = folder.run_line("--target iec --out iec --check");
    check.exits_with(1).prints("axis 2 max_position = 0.39 m");
}

#[test]
fn the_table_shows_where_the_drives_own_filters_are_faster_and_points_to_routes() {
    let folder = gantry();
    folder.edit(
        "ocpj.toml",
        "time_budget = \"500 us\"",
        "adapter = \"twincat-nc\"",
    );
    let run = folder
        .run_line("--target twincat")
        .succeeds()
        .prints("GantryAxes is in a second library");
    let run = run
        .prints("own filters  time saved")
        .prints("write motion = \"route\"");
    let loses = |line: &&str| {
        line.rsplit("  ")
            .next()
            .is_some_and(|cell| cell.trim().starts_with('-'))
    };
    let losses = run.stdout.lines().filter(loses).count();
    assert!(losses >= 5);
    run.prints(&format!("faster in {losses} of these 9 moves"));
}

#[test]
fn a_fault_in_a_group_is_told_with_its_cause() {
    let axes = "[\"x.toml\", \"y.toml\"]";
    for (file, old, new, expected) in [
        (
            "ocpj",
            "\"y.toml\"",
            "'z.toml'",
            "line 9: axes: cannot read z.toml",
        ),
        ("ocpj", "\"y.toml\"", "'ocpj.toml'", "makes a circle"),
        ("ocpj", "\"y.toml\"", "'sub/back.toml'", "makes a circle"),
        (
            "ocpj",
            "\"y.toml\"",
            "'other.toml'",
            "other.toml is a group itself",
        ),
        ("ocpj", axes, "[\"x.toml\"]", "2 to 6 axes, not 1"),
        ("ocpj", axes, "\"x.toml\"", "not a list"),
        (
            "ocpj",
            "\"y.toml\"",
            "'y.toml', 'two.toml', 'sub\\fifth.toml'",
            "5 modes in all",
        ),
        (
            "ocpj",
            "[planner]",
            "[limits]\n[planner]",
            "limits: each axis",
        ),
        ("ocpj", "[plc]", "[plc]\nunit = 'm'", "plc.unit: each axis"),
        (
            "ocpj",
            "[plc]",
            "[plc]\nadapter = 'softmotion'",
            "does not fit the target br-x20",
        ),
        (
            "ocpj",
            "[plc]",
            "[plc]\ncycle_time = '2 ms'",
            "but x.toml has 1 ms",
        ),
        (
            "ocpj",
            "[planner]",
            "[planner]\nmethod = 'ocpj'",
            "cancels one mode",
        ),
        ("y", "1 ms", "2 ms", "x.toml has 1 ms, and y.toml has 2 ms"),
        ("y", "19 Hz", "19 kg", "y.toml, line 6: mode.frequency"),
    ] {
        let folder = gantry();
        folder.write("sub/back.toml", "axes = ['../x.toml', '../ocpj.toml']");
        folder.write("other.toml", format!("axes = {axes}"));
        folder.write(
            "two.toml",
            machine_text("two-modes").replace("0.8 ms", "1 ms"),
        );
        folder.write(
            "sub/fifth.toml",
            folder.read("x.toml").replace("13 Hz", "30 Hz"),
        );
        folder.edit(format!("{file}.toml"), old, new);
        let run = folder.run_line("--target br-x20").exits_with(2);
        run.says(expected).says("help: ");
        assert!(!folder.path("plc_project").exists());
    }
}

#[test]
fn a_command_for_one_axis_names_the_files_of_the_group() {
    let folder = gantry();
    let (before, recording) = (
        folder.read("ocpj.toml"),
        repository_path("examples/ring-down.csv"),
    );
    for arguments in [
        &["move", "--distance", "1mm"][..],
        &["segment", "--accel", "1"],
        &["identify", &recording, "--write"],
    ] {
        let run = folder.run(arguments).exits_with(2);
        run.says("needs one axis").says("--config x.toml or y.toml");
    }
    assert_eq!(folder.read("ocpj.toml"), before);
}

#[test]
fn the_cost_is_that_of_the_line_block() {
    let folder = gantry_with_one_mode();
    let [group, axis] = ["cost --json", "cost --json --config x.toml"]
        .map(|line| folder.run_line(line).succeeds().json()["move_cycle"]["cost"].as_u64());
    assert!(group > axis, "{group:?}, {axis:?}");
}

#[test]
fn a_simulated_diagonal_is_straight_and_both_axes_arrive_together() {
    let folder = gantry();
    let script = "cycle,Enable,Execute,Target[1] [mm],Target[2]\n0,1,,,\n1,,1,300,100\n";
    folder.write("script.csv", script);
    let run = folder.run_line("simulate script.csv --cycles 600 --plot run.svg");
    let rows = run
        .succeeds()
        .prints("cycle,SetPosition[1],SetPosition[2],SetVelocity[1]")
        .rows();
    assert!(rows.iter().all(|row| (row[1] - 3.0 * row[2]).abs() < 1e-12));
    let arrival =
        |column: usize, target| rows.iter().position(|row| row[column] == target).unwrap();
    assert_eq!(arrival(1, 300.0), arrival(2, 100.0));
    assert!(folder.read("run.svg").contains("axis 2"));

    folder.write("script.csv", "cycle,Target\n0,5\n");
    let run = folder.run_line("simulate script.csv --cycles 1");
    run.exits_with(2).says("did you mean \"Target[");
}

#[test]
fn the_report_compares_lines_with_shapers_and_with_each_axis_on_its_own() {
    let folder = gantry_with_one_mode();
    folder.run_line("report").succeeds();
    let page = folder.read("ocpj-report.html");
    assert!(page.contains(
        "<th>x.toml</th><th>y.toml</th><th>This library</th><th>Shapers</th><th>Own filters</th>"
    ));
    assert_eq!(page.matches("<tr><td>").count(), 9);
    let run = folder.run_line("report --distance 5mm");
    run.exits_with(2).says("--config x.toml or y.toml");
}

#[test]
fn a_group_of_mixed_units_takes_either_as_its_residual_and_keeps_its_columns_apart() {
    let folder = Folder::empty();
    let stored =
        |name| fs::read_to_string(repository_path(&format!("tests/second-release/{name}")));
    folder.write("slide.toml", stored("slide.toml").unwrap());
    let table = stored("table.toml").unwrap().replace("\"deg\"", "\"rad\"");
    folder.write("table.toml", table.replace("360 deg", "3000 deg"));
    let generate = |residual| {
        let planner = format!("[planner]\nresidual = '{residual}'");
        folder.write(
            "ocpj.toml",
            format!("axes = ['slide.toml', 'table.toml']\n{planner}"),
        );
        folder.run_line("--target iec")
    };
    generate("5 um").succeeds().prints("3 mm  0.2618 rad  ");
    generate("5 urad").succeeds();
    generate("5 kg").exits_with(2).says("planner.residual");
}
