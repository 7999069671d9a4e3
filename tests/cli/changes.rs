//! Scripts in which a change in mid-move once gave a motion that no one would expect.

use crate::support::{Folder, repository_path};

const PICK: &str = "examples/pick-and-place.toml";
const CRANE: &str = "tests/changes/crane-optimal.toml";

/// What the first axis has done in 6000 cycles.
struct Trace {
    columns: Vec<String>,
    rows: Vec<Vec<f64>>,
}

impl Trace {
    fn of(script: &str, machine: &str) -> Self {
        Self::in_folder(&Folder::empty(), script, &repository_path(machine))
    }

    fn in_folder(folder: &Folder, script: &str, machine: &str) -> Self {
        let script = repository_path(&format!("tests/changes/{script}.csv"));
        let run = folder.run(&["simulate", &script, "--config", machine, "--cycles", "6000"]);
        let run = run.succeeds();
        let heading = run.stdout.lines().next().unwrap().replace("[1]", "");
        let trace = Self {
            columns: heading.split(',').map(str::to_owned).collect(),
            rows: run.rows(),
        };
        assert!(trace.column("Error").iter().all(|&error| error == 0.0));
        assert!(trace.arrival() < 5999, "it still moves");
        trace
    }

    fn column(&self, name: &str) -> Vec<f64> {
        let index = self.columns.iter().position(|column| column == name);
        self.rows.iter().map(|row| row[index.unwrap()]).collect()
    }

    fn first(&self, output: &str) -> usize {
        self.column(output)
            .iter()
            .position(|&it| it != 0.0)
            .unwrap()
    }

    fn arrival(&self) -> usize {
        self.column("Moving")
            .iter()
            .rposition(|&it| it != 0.0)
            .unwrap()
            + 1
    }

    fn highest(&self) -> f64 {
        self.column("SetPosition")
            .into_iter()
            .fold(f64::MIN, f64::max)
    }

    /// The largest difference of this order between setpoints.
    fn largest_difference(&self, order: usize) -> f64 {
        let difference = |values: Vec<f64>, _| values.windows(2).map(|it| it[1] - it[0]).collect();
        let differences = (0..order).fold(self.column("SetPosition"), difference);
        differences.into_iter().map(f64::abs).fold(0.0, f64::max)
    }

    #[track_caller]
    fn assert_runs_forwards_to(&self, target: f64) {
        let positions = self.column("SetPosition");
        assert!(positions.windows(2).all(|pair| pair[1] >= pair[0] - 1e-11));
        assert_eq!(positions[positions.len() - 1], target);
    }
}

#[test]
fn a_pause_of_a_line_keeps_the_limits_and_does_not_run_backwards() {
    let trace = Trace::of("line-pause", "examples/gantry/gantry.toml");
    trace.assert_runs_forwards_to(107.3);
    // The limits of its first axis, in mm and cycles.
    assert!(trace.largest_difference(2) <= 1.001 * 12e-3);
    assert!(trace.largest_difference(3) <= 1.001 * 400e-6);
}

#[test]
fn a_pause_or_a_lower_override_does_not_run_backwards() {
    for (script, machine, target) in [
        ("pause-reverses", "examples/gantry/x.toml", 103.7),
        ("override-reverses", PICK, 210.0),
        ("override-reverses-crane", "examples/crane.toml", 14.0),
    ] {
        Trace::of(script, machine).assert_runs_forwards_to(target);
    }
}

#[test]
fn a_lower_override_acts_soon_or_lets_the_move_end_as_planned() {
    let trace = Trace::of("override-late", PICK);
    trace.assert_runs_forwards_to(123.2779);
    // It comes in cycle 165, and the shaper's delay has 46 cycles.
    let remaining = trace.column("RemainingTime");
    let gets_later = |cycle: &usize| remaining[*cycle] > remaining[cycle - 1];
    assert_eq!((165 + 46..6000).find(gets_later), None);
}

#[test]
fn a_nearer_target_does_not_carry_the_axis_past_the_old_one() {
    let folder = Folder::empty();
    let machine = std::fs::read_to_string(repository_path(PICK)).unwrap();
    folder.write(
        "optimal.toml",
        machine + "\n[planner]\nmethod = \"optimal\"\n",
    );
    let trace = Trace::in_folder(&folder, "nearer-target", "optimal.toml");
    assert!(trace.highest() <= 100.0);
    assert_eq!(trace.column("SetPosition")[trace.first("Done")], 99.8);
}

#[test]
fn a_noisy_target_is_not_passed_by_more_than_its_noise() {
    for (script, machine) in [
        ("camera-1um-flicker", PICK),
        ("camera-noise", PICK),
        ("flicker-crane", CRANE),
    ] {
        let text = std::fs::read_to_string(repository_path(&format!("tests/changes/{script}.csv")));
        let text = text.unwrap();
        let targets = text
            .lines()
            .filter_map(|row| row.rsplit(',').next()?.parse().ok());
        let trace = Trace::of(script, machine);
        assert!(trace.highest() <= targets.fold(0.0, f64::max), "{script}");
    }
    // A drive takes 9.6 s.
    assert!(Trace::of("flicker-crane", CRANE).arrival() <= 980);
}

#[test]
fn a_rising_target_is_followed_forwards_and_about_as_fast_as_by_a_drive() {
    for (script, target, drives_cycles) in [("rising-target", 0.3, 540), ("handwheel", 0.08, 718)] {
        let trace = Trace::of(script, CRANE);
        trace.assert_runs_forwards_to(target);
        // An eighth of the shaper's delay.
        assert!(trace.arrival() <= drives_cycles + 25, "{script}");
    }
}

#[test]
fn a_halt_just_after_the_start_goes_hardly_farther_than_a_drives() {
    // The drive goes 0.004 mm.
    assert!(Trace::of("early-halt", CRANE).highest() < 1e-5);
}

#[test]
fn an_override_does_not_hurry_a_move_with_a_minimum_duration() {
    assert_eq!(Trace::of("minduration-early", PICK).first("Done"), 5004);
}

#[test]
fn a_flickering_override_does_not_hold_up_a_move_with_a_minimum_duration() {
    let trace = Trace::of(
        "minduration-override-flicker",
        "examples/indexing-table.toml",
    );
    assert_eq!([trace.first("Moving"), trace.first("Done")], [4, 1754]);
}
