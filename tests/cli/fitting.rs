//! `time_budget`, `operation_time` and `replanning`, and the verdict on the PLC's time and memory.

use crate::support::{Folder, Run};

const BUDGET: &str = "time_budget = \"200 us\"";

/// The file of `init`, with each first text replaced by the second.
fn example(edits: &[(&str, &str)]) -> Folder {
    let folder = Folder::empty();
    folder.run(&["init"]).succeeds();
    for (old, new) in edits {
        folder.edit("ocpj.toml", old, new);
    }
    folder
}

fn verdict(run: &Run) -> Vec<&str> {
    let is_verdict = |line: &&str| line.starts_with("Worst cycle") || line.starts_with("Memory");
    run.stdout.lines().filter(is_verdict).collect()
}

#[test]
fn generating_and_cost_give_one_verdict_and_say_that_it_is_an_estimate() {
    let folder = example(&[]);
    let runs = ["--target br-x20", "cost"].map(|line| folder.run_line(line).succeeds());
    assert_eq!(verdict(&runs[0]), verdict(&runs[1]));

    let json = folder.run_line("cost --json").succeeds().json();
    let worst = json["any_cycle"]["cost"].as_f64().unwrap() * 0.059;
    let kilobytes = json["plc"]["instance"]["bytes"].as_f64().unwrap() / 1e3;
    assert!(worst < 200.0 && (20.0..40.0).contains(&kilobytes));
    for run in runs {
        assert_eq!(run.stderr, "");
        run.prints(&format!("{worst:.0} us, {:.0} % of the cycle", worst / 4.0))
            .prints(&format!("{} kB for each OcpJMove", kilobytes.ceil()))
            .prints("only an estimate, from one published figure");
    }
}

#[test]
fn with_an_adapter_the_verdict_is_for_the_block_that_drives_the_axis() {
    let folder = example(&[("# adapter", "adapter")]);
    let runs = ["--target br-x20", "cost"].map(|line| folder.run_line(line).succeeds());
    assert_eq!(verdict(&runs[0]), verdict(&runs[1]));
    assert!(verdict(&runs[0])[1].contains("for each OcpJAxis"));
}

#[test]
fn above_half_of_the_cycle_a_warning_names_the_remedies() {
    let stated = ("time_budget = \"201 us\"", "lower `time_budget`");
    for (budget, remedy) in [("", BUDGET), stated] {
        let folder = example(&[(BUDGET, budget)]);
        for line in ["--target iec", "cost"] {
            (folder.run_line(line).succeeds())
                .says("an overrun stops the PLC")
                .says("measure your CPU's `operation_time`")
                .says(remedy);
        }
    }
}

#[test]
fn without_a_budget_the_time_of_an_operation_changes_only_the_verdict() {
    let folder = example(&[(BUDGET, "")]);
    folder.run_line("--target iec").succeeds();
    let text = folder.read("ocpj.toml");
    let measured = text.replace("# operation_time = \"59", "operation_time = \"5.9");
    folder.write("ocpj.toml", measured);
    let run = folder.run_line("--target iec").succeeds();
    assert!(run.stderr.is_empty() && !run.stdout.contains("estimate"));
    run.prints("is up to date").prints("Worst cycle  25.");
}

#[test]
fn a_budget_that_cannot_be_met_names_the_least_that_can() {
    let folder = example(&[("200 us\" ", "50 us\" ")]);
    let run = folder.run_line("--target iec").exits_with(2);
    let run = run.says("plc.time_budget: 50 us cannot be met");
    let least = run.stderr.split('"').nth(1).unwrap();
    // A move is the same under every budget.
    folder
        .run_line("move --distance 1mm --engine st")
        .succeeds();
    folder.write(
        "ocpj.toml",
        folder.read("ocpj.toml").replace("50 us", least),
    );
    folder.run_line("--target iec").succeeds();
}

#[test]
fn bad_values_are_named() {
    for (old, new, cause) in [
        (
            BUDGET,
            "time_budget = \"0 us\"",
            "plc.time_budget: 0 us is zero",
        ),
        (BUDGET, "time_budget = 200", "200 is too large"),
        (BUDGET, "time_budget = \"50 %\"", "plc.time_budget"),
        (BUDGET, "operation_time = \"59 ms\"", "plc.operation_time"),
        (
            "# replanning = true",
            "replanning = 0",
            "write replanning = true or",
        ),
        (BUDGET, "replanning = false", "belongs under [planner]"),
    ] {
        let folder = example(&[(old, new)]);
        folder.run_line("--target iec").exits_with(2).says(cause);
    }
}

#[test]
fn a_lean_library_passes_verify_and_is_smaller() {
    let [full, lean] = ["true", "false"].map(|replans| {
        let folder = example(&[("# replanning = true", &format!("replanning = {replans}"))]);
        folder.run_line("--target iec").succeeds();
        (folder.read("plc_project/OcpJ.st").lines().count(), folder)
    });
    assert!(lean.0 + 1000 < full.0, "{} and {}", lean.0, full.0);
    lean.1.run_line("verify").succeeds();
}

#[test]
fn a_group_takes_the_strictest_budget_of_its_axes_unless_it_has_its_own() {
    let folder = example(&[("200 us\" ", "350 us\" ")]);
    let x = folder.read("ocpj.toml");
    folder.write("x.toml", &x);
    folder.write("y.toml", x.replace("350 us", "380 us"));
    for (own, budget) in [("", 350e-6), ("[plc]\ntime_budget = \"1 ms\"", 1e-3)] {
        folder.write(
            "ocpj.toml",
            format!("axes = [\"x.toml\", \"y.toml\"]\n{own}"),
        );
        let plc = &folder.run_line("cost --json").succeeds().json()["plc"];
        assert!(plc["time_budget"] == budget && plc["block"] == "OcpJLine");
        assert!((0.4 * budget..budget).contains(&plc["worst_cycle"].as_f64().unwrap()));
    }
}
