//! `ocpj-gen cost`

use crate::support::Folder;

#[test]
fn a_segment_by_the_baseline_s_solver_costs_what_the_baseline_does() {
    let folder = Folder::with_machine("pick-and-place");
    folder.edit("ocpj.toml", "[plc]", "[plc]\niterations = 18");
    let answer = folder.run_line("cost --json").succeeds().json();
    assert_eq!(answer["segment"], answer["baseline"]);
    let costs = ["move_cycle", "segment", "move_start", "any_cycle"].map(|call| {
        let count = |key: &str| answer[call][key].as_u64().unwrap();
        assert_eq!(
            count("cost"),
            count("operations") + 40 * count("library_calls")
        );
        count("cost")
    });
    assert!(costs[0] > 0 && costs.is_sorted(), "{costs:?}");
    assert!(answer["table_bytes"].as_u64().unwrap() > 0);
}

#[test]
fn the_profile_quotes_the_lines_of_the_generated_file() {
    let folder = Folder::with_machine("pick-and-place");
    let run = folder.run_line("cost --profile").succeeds();
    let run = run
        .prints("Time  Operations\nAny cycle  ")
        .prints("  OcpJCheck, ");
    folder.run_line("--target iec").succeeds();
    let library = folder.read("plc_project/OcpJ.st");
    let library: Vec<_> = library.lines().map(str::trim).collect();
    let quotes: Vec<_> = run
        .stdout
        .lines()
        .filter_map(|line| line.split_once("OcpJ.st:")?.1.split_once(' '))
        .collect();
    assert!(quotes.len() > 20);
    for (number, quote) in quotes {
        let line = library[number.parse::<usize>().unwrap() - 1];
        let quote = quote.trim().trim_end_matches("...");
        assert!(!quote.is_empty() && line.starts_with(quote), "{line}");
    }
}
