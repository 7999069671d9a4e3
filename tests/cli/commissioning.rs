//! The commands of the README, the pages for each job and the examples, run as they stand there.
//!
//! The Structured Text of those pages runs in `src/verify/tests/manual.rs`.

use std::fs;

use crate::support::{Folder, Run, repository_path};

fn text_of(relative: &str) -> String {
    fs::read_to_string(repository_path(relative)).unwrap()
}

/// With these files of `examples/`.
fn folder_with(examples: &[&str]) -> Folder {
    let folder = Folder::empty();
    for name in examples {
        folder.write(name, text_of(&format!("examples/{name}")));
    }
    folder
}

/// The arguments, if `line` starts the generator. It may be a comment, or end in one or in a
/// redirection.
fn arguments(line: &str) -> Option<&str> {
    let line = line.trim_start_matches(['#', ' ']);
    let starts = ["ocpj-gen ", "cargo run --release -- "];
    let rest = starts.iter().find_map(|start| line.strip_prefix(start))?;
    rest.split(['#', '>']).next()
}

/// Follows a page as a reader would: saves its files, runs its commands, and enters its keys into
/// `ocpj.toml`.
fn follow(page: &str, folder: &Folder) -> Vec<Run> {
    let mut runs = Vec::new();
    for &[prose, block] in Vec::from_iter(page.split("```")).as_chunks().0 {
        if let Some((_, sentence)) = prose.split_once("Save this") {
            let name = sentence.split('`').nth(1).unwrap();
            folder.write(name, block.split_once('\n').unwrap().1);
            continue;
        }
        for line in block.lines() {
            if block.starts_with("toml") {
                enter(line, folder);
            } else if let Some(arguments) = arguments(line) {
                runs.push(folder.run_line(arguments).succeeds());
            }
        }
    }
    runs
}

/// Puts `line` in place of the one with the same key, which may be a comment.
fn enter(line: &str, folder: &Folder) {
    let Some((key, _)) = line.split_once('=') else {
        return;
    };
    let text = folder.read("ocpj.toml");
    let has_key = |old: &&str| old.trim_start_matches("# ").starts_with(key);
    let old = text.lines().find(has_key).expect(line);
    folder.edit("ocpj.toml", old, line);
}

/// Runs the commands in the head of an example's machine file, which must give no warning.
fn run_example(machine: &str, script: Option<&str>) -> Vec<Run> {
    let folder = folder_with(&Vec::from_iter(script.into_iter().chain([machine])));
    let text = folder.read(machine);
    let commands = text.lines().filter_map(arguments);
    let runs: Vec<_> = commands.map(|it| folder.run_line(it).succeeds()).collect();
    assert!(runs.iter().all(|run| !run.stderr.contains("warning")));
    assert!(runs.last().unwrap().stdout.contains("Verified and wrote"));
    runs
}

/// One output of `simulate`, by cycle.
fn column(run: &Run, name: &str) -> Vec<f64> {
    let mut header = run.stdout.lines().next().unwrap().split(',');
    let index = header.position(|it| it == name).unwrap();
    run.rows().iter().map(|row| row[index]).collect()
}

#[test]
fn the_page_leads_from_the_sample_recording_to_a_library_with_an_adapter() {
    let folder = folder_with(&["ring-down.csv"]);
    let runs = follow(&text_of("docs/commissioning.md"), &folder);
    assert!(runs.iter().any(|run| run.stdout.contains("Import both")));

    assert!(folder.read("fit.svg").contains("<svg"));
    assert!(folder.read("ocpj-report.html").contains("<svg"));
    let constants = folder.read("plc_project/Logical/Libraries/OcpJ/OcpJ.var");
    for constant in ["FREQUENCY : LREAL := 26.89;", "TIME : LREAL := 0.0008;"] {
        assert!(constants.contains(constant), "{constant}");
    }
    let adapter = folder.read("plc_project/Logical/Libraries/OcpJMc/OcpJMc.fun");
    assert!(adapter.contains("FUNCTION_BLOCK OcpJAxis"));
}

#[test]
fn the_pages_for_a_crane_and_a_liquid_need_nothing_else_and_give_no_warning() {
    for (page, block) in [("crane", "TrolleyAxis"), ("liquid", "FillerAxis")] {
        let runs = follow(&text_of(&format!("docs/{page}.md")), &Folder::empty());
        assert!(runs.last().unwrap().stdout.contains(block));
        for run in runs {
            assert!(run.stderr.is_empty(), "{page}: {}", run.stderr);
        }
    }
}

#[test]
fn the_readme_writes_a_project() {
    let folder = Folder::empty();
    folder.write("ocpj.toml", text_of("ocpj.toml"));
    follow(&text_of("README.md"), &folder);
    assert!(folder.path("plc_project/OcpJDemo.apj").is_file());
}

#[test]
fn the_pick_and_place_axis_takes_a_new_target_and_halts() {
    let runs = run_example("pick-and-place.toml", Some("change-and-halt.csv"));
    let positions = column(&runs[1], "SetPosition");
    assert_eq!(positions[699], 150.0);
    assert!(positions.iter().all(|&position| position <= 150.0));
    assert!((10.0..140.0).contains(positions.last().unwrap()));
    assert_eq!(column(&runs[1], "Moving").last(), Some(&0.0));
}

#[test]
fn the_crane_jogs_slows_down_and_halts() {
    let runs = run_example("crane.toml", Some("jog-and-override.csv"));
    let velocities = column(&runs[2], "SetVelocity");
    for (cycle, expected) in [(999, 1.0), (2199, 0.5), (3499, 0.0)] {
        assert!((velocities[cycle] - expected).abs() < 1e-6, "{cycle}");
    }
}

#[test]
fn the_filler_moves_a_cup_by_its_size() {
    let runs = run_example("filler.toml", None);
    assert!(runs[0].stdout.contains("120 mm with the optimal planner"));
}

#[test]
fn the_indexing_table_turns_in_degrees() {
    let runs = run_example("indexing-table.toml", None);
    assert!(runs[0].stdout.contains("30 deg with the optimal planner"));
}
