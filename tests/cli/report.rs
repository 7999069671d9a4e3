//! `ocpj-gen report`

use crate::support::{Folder, machine_text};

/// The page's text with plain spaces. The page must be well-formed and need nothing from outside.
fn text_of(page: &str) -> String {
    assert!(page.len() < 1_000_000);
    let document = roxmltree::Document::parse(page.trim_start_matches("<!DOCTYPE html>")).unwrap();
    for node in document.descendants() {
        assert!(
            !node.has_tag_name("script")
                && !node.has_attribute("src")
                && !node.has_attribute("href")
        );
    }
    let count = |name| {
        document
            .descendants()
            .filter(|node| node.tag_name().name() == name)
            .count()
    };
    assert_eq!([count("svg"), count("figcaption")], [22, 11]);
    let texts = document.descendants().filter(|node| node.is_text());
    let words = texts.flat_map(|node| node.text().unwrap().split_whitespace());
    words.collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_tells(text: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(text.contains(phrase), "no {phrase:?} in:\n{text}");
    }
}

#[test]
fn the_page_opens_with_the_answer_and_goes_on_without_the_optimal_planner() {
    let folder = Folder::empty();
    let impossible = "[planner]\nmethod = \"ocpj\"\nresidual = 1e-12\n";
    folder.write(
        "R&D's &lt;x.toml",
        machine_text("pick-and-place") + impossible,
    );
    folder.write("ocpj-report.html", "an older page");
    folder
        .run(&[
            "report",
            "--config",
            "R&D's &lt;x.toml",
            "--distance",
            "-1.5mm",
            "--tolerance",
            "2um",
        ])
        .succeeds()
        .prints("ocpj-report.html");
    // The times are those of tests/reference/moves.csv.
    let phrases = [
        "from R&D's &lt;x.toml.",
        "A move of −1.5 mm",
        "Planner to take OCP-J",
        "57.74 ms 39.15 ms Cycles",
        "The optimal planner cannot meet the request",
        "raise `residual`",
        "changes the target to 150 mm",
        "Against a drive's ZV filter 8.9 % less time for a typical move",
        "2 µm 78 % less time 4 µm 69 % less time any amount 6.2 % more time",
        "Worst cycle on the PLC",
        "Ringing none none",
        "one section is best at every level",
    ];
    assert_tells(&text_of(&folder.read("ocpj-report.html")), &phrases);
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 2);
}

#[test]
fn several_modes_leave_ocpj_out() {
    let folder = Folder::with_machine("two-modes");
    // A short stroke and a slow cycle keep the table short.
    folder.edit("ocpj.toml", "250 mm", "1 mm");
    folder.edit("ocpj.toml", "0.8 ms", "4 ms");
    folder.run(&["report", "--out", "x.html"]).succeeds();
    let page = folder.read("x.html");
    let phrases = [
        "A move of 100 µm",
        "OCP-J cancels only one",
        "Frame, 47 Hz",
        "lowest mode, at 18 Hz",
    ];
    assert_tells(&text_of(&page), &phrases);
    assert!(!page.contains("\nOCP-J\n"), "OCP-J is in a legend");
}

#[test]
fn a_tolerance_that_is_no_amplitude_is_refused() {
    let folder = Folder::with_machine("pick-and-place");
    for tolerance in ["0", "-1um", "2", "5%"] {
        let run = folder.run(&["report", "--tolerance", tolerance]);
        run.exits_with(2).says("--tolerance");
    }
}

#[test]
fn a_slow_cycle_adds_the_same_ringing_in_the_page_and_in_move() {
    let folder = Folder::with_machine("pick-and-place");
    folder.edit("ocpj.toml", "400 us", "10 ms");
    let planned = folder
        .run_line("move --distance 30mm --engine st --json")
        .succeeds();
    let added = planned.json()["cycle_residual"].as_f64().unwrap();
    assert!((1e-7..2e-6).contains(&added), "{added}");
    let figure = format!("{:.0} nm", added * 1e9);
    let told = folder
        .run_line("move --distance 30mm --engine st")
        .succeeds();
    told.prints(&format!("10 ms, which adds {figure}"));
    folder.run(&["report"]).succeeds();
    let text = text_of(&folder.read("ocpj-report.html"));
    assert_tells(
        &text,
        &[
            &format!("The cycle time of 10 ms causes {figure}"),
            "OCP-J's worst move rings",
        ],
    );
}

#[test]
fn a_move_that_the_axis_cannot_make_is_refused() {
    let folder = Folder::with_machine("pick-and-place");
    for (distance, cause) in [
        ("0", "too short"),
        ("1e-300", "too short"),
        ("-301mm", "longer than the stroke"),
    ] {
        let run = folder.run(&["report", "--distance", distance]);
        run.exits_with(2).says(cause).says("from 300 nm to 300 mm");
    }
    assert!(!folder.path("ocpj-report.html").exists());
}

#[test]
fn the_page_replaces_no_machine_file_and_no_folder() {
    let folder = Folder::with_machine("pick-and-place");
    let machine = machine_text("lab-rig");
    folder.write("axes/x.txt", &machine);
    for (out, cause) in [
        ("axes/../axes/x.txt", "machine file"),
        ("ocpj.toml", "machine file"),
        ("axes", "is a folder"),
        ("new/", "is a folder"),
        ("new/x.html", "folder does not exist"),
    ] {
        let run = folder.run(&["report", "--config", "axes/x.txt", "--out", out]);
        run.exits_with(2).says(cause);
    }
    assert_eq!(folder.read("axes/x.txt"), machine);
    assert_eq!(folder.read("ocpj.toml"), machine_text("pick-and-place"));
}

#[test]
fn a_page_never_replaces_a_recording() {
    let folder = Folder::with_machine("pick-and-place");
    folder.write("trace.csv", "1,2");
    folder
        .run(&["report", "--out", "trace.csv"])
        .exits_with(2)
        .says("not named like a web page");
    assert_eq!(folder.read("trace.csv"), "1,2");
}
