//! `ocpj-gen segment` and `ocpj-gen move`.

use serde_json::Value;

use crate::support::{Folder, Run};

const ENGINES: [&str; 2] = ["reference", "st"];

fn run(machine: &str, line: &str) -> Run {
    Folder::with_machine(machine).run_line(line)
}

fn json(machine: &str, line: &str) -> Value {
    run(machine, &format!("{line} --json")).succeeds().json()
}

fn number(answer: &Value, key: &str) -> f64 {
    answer[key].as_f64().unwrap()
}

/// The position, velocity and acceleration that `times` and `jerks` lead to.
fn integrate(answer: &Value) -> [f64; 3] {
    let list = |key| serde_json::from_value::<Vec<f64>>(answer[key].clone()).unwrap();
    let (times, jerks) = (list("times"), list("jerks"));
    assert_eq!(times.len(), jerks.len() + 1);
    assert_eq!(
        (times[0], times[jerks.len()]),
        (0.0, number(answer, "duration"))
    );
    times
        .windows(2)
        .zip(jerks)
        .fold([0.0; 3], |[x, v, a], (ends, j)| {
            let t = ends[1] - ends[0];
            [
                x + t * (v + t * (a / 2.0 + t * j / 6.0)),
                v + t * (a + t * j / 2.0),
                a + t * j,
            ]
        })
}

#[test]
fn a_segment_reaches_its_level_in_the_reference_time() {
    for engine in ENGINES {
        let answer = json(
            "pick-and-place",
            &format!("segment --accel -3 --engine {engine}"),
        );
        assert!((number(&answer, "duration") / 0.015_754_013_5 - 1.0).abs() < 1e-5);
        assert!((number(&answer, "peak_acceleration") - 3.979_155).abs() < 1e-4);
        assert!((integrate(&answer)[2] + 3.0).abs() < 1e-9);
    }
    let plain = run("pick-and-place", "segment --accel 3m/s²").succeeds();
    plain.prints("15.75 ms").prints("-800 m/s^3");
}

#[test]
fn a_segment_is_for_the_lowest_mode_or_the_given_frequency() {
    for engine in ENGINES {
        let line = format!("segment --accel 15 --engine {engine} --json");
        let lowest = run("two-modes", &line).says("the lowest of the 2, at 18 Hz");
        assert!((number(&lowest.json(), "frequency") - 18.0).abs() < 1e-9);
        let softer = run("two-modes", &format!("{line} --frequency 9Hz")).json();
        assert!(number(&softer, "duration") > 1.2 * number(&lowest.json(), "duration"));
        assert!(number(&softer, "residual") < 1e-8);
    }
}

#[test]
fn zero_takes_no_time() {
    for engine in ENGINES {
        for command in ["segment --accel 0", "move --distance 0"] {
            let answer = json("lab-rig", &format!("{command} --engine {engine}"));
            assert_eq!(
                (number(&answer, "duration"), integrate(&answer)),
                (0.0, [0.0; 3])
            );
        }
        let csv = run(
            "lab-rig",
            &format!("move --distance 0 --engine {engine} --csv"),
        );
        assert_eq!(csv.succeeds().rows(), [[0.0; 5]]);
    }
}

#[test]
fn each_planner_moves_the_distance_in_its_reference_time() {
    for (options, duration) in [
        ("", 0.051_845),
        ("--engine st", 0.051_845),
        ("--planner zv", 0.057_742),
        ("--planner s-curve", 0.039_149),
    ] {
        let answer = json(
            "pick-and-place",
            &format!("move --distance -1.5mm {options}"),
        );
        assert!(
            (number(&answer, "duration") / duration - 1.0).abs() < 0.003,
            "{answer}"
        );
        assert!((number(&answer, "shaper_duration") - 0.057_742).abs() < 1e-6);
        assert!((integrate(&answer)[0] + 0.0015).abs() < 1e-12);
        assert_eq!(
            number(&answer, "cycles"),
            (number(&answer, "duration") / 4e-4).ceil()
        );
        assert_eq!(
            number(&answer, "residual") > 1e-6,
            options.contains("s-curve")
        );
        assert_eq!(answer.get("level").is_some(), !options.contains("planner"));
    }
}

#[test]
fn the_optimal_planner_gives_the_same_move_in_both_engines_and_no_bar_in_a_pipe() {
    let folder = Folder::with_machine("pick-and-place");
    folder.edit("ocpj.toml", "300 mm", "1 mm");
    let [reference, st] = ENGINES.map(|engine| {
        let line = format!("move --distance 0.1mm --planner optimal --engine {engine} --json");
        let run = folder.run_line(&line).succeeds();
        assert_eq!(run.stderr, "");
        run.json()
    });
    assert!((number(&reference, "duration") - number(&st, "duration")).abs() < 1e-12);
    assert_eq!(reference["cycles"], st["cycles"]);
    assert_eq!(st["reverses"], false);
    assert_eq!(st["passes_target"], false);
}

#[test]
fn the_csv_runs_from_rest_at_time_zero_to_rest_exactly_on_target() {
    // This distance does not survive the way to millimetres and back.
    let distance = -0.0309;
    assert_ne!(distance * 1e3 / 1e3, distance);
    for engine in ENGINES {
        let line = format!(
            "move --distance {distance} --engine {engine} --velocity 0.2 --acceleration 3 --frequency 8"
        );
        let csv = run("lab-rig", &format!("{line} --csv")).succeeds();
        let rows = csv
            .prints("time,position,velocity,acceleration,jerk\n0,0,0,0,")
            .rows();
        let cycles = number(&json("lab-rig", &line), "cycles");
        assert_eq!(rows.len() as f64, cycles + 1.0);
        assert_eq!(
            rows[rows.len() - 1],
            [cycles * 4e-4, distance, 0.0, 0.0, 0.0]
        );
        for pair in rows.windows(2) {
            let mean_velocity = pair[0][2].midpoint(pair[1][2]);
            assert!((pair[1][1] - pair[0][1] - 4e-4 * mean_velocity).abs() < 2e-9);
            assert!(pair[1][2].abs() <= 0.200_001 && pair[1][3].abs() <= 3.000_01);
        }
    }
}

#[test]
fn plain_output_compares_with_the_shaper() {
    let plain = run("pick-and-place", "move --distance 1.5mm").succeeds();
    let plain = plain
        .prints("130 cycles")
        .prints("Level      6.04")
        .prints("saves 5.9");
    assert_eq!(plain.stderr, "");
}

#[test]
fn short_moves_neither_reverse_nor_pass_their_target() {
    for options in ["2mm", "-2mm", "2mm --engine st", "0.5 --frequency 0.2"] {
        let answer = json("crane", &format!("move --distance {options}"));
        assert_eq!(answer["reverses"], false);
        assert_eq!(answer["passes_target"], false);
    }
}

#[test]
fn a_held_segment_does_not_pass_its_level() {
    for engine in ENGINES {
        let line = format!("segment --accel -0.4 --engine {engine}");
        let [fastest, held] =
            ["", " --held"].map(|option| json("crane", &format!("{line}{option}")));
        assert!(number(&fastest, "peak_acceleration") > 0.7);
        assert!((number(&held, "peak_acceleration") - 0.4).abs() < 1e-12);
        // The ramp and a third of a period.
        assert!((number(&held, "duration") - (0.2 + 4.0 / 3.0)).abs() < 1e-3);
        assert!(number(&held, "residual") < 1e-9);
    }
}

#[test]
fn what_cannot_be_planned_is_refused_with_the_reason() {
    for (line, reason) in [
        ("segment --accel -30.1", "at most 30 m/s^2"),
        ("segment --accel 1 --frequency 37", "give 9 Hz to 36 Hz"),
        ("move --distance -251mm", "beyond the stroke"),
        ("move --distance nan", "not a finite number"),
        (
            "move --distance 1mm --velocity 1.1",
            "give 10 mm/s to 1 m/s",
        ),
        ("move --distance 1mm --acceleration -1", "out of range"),
        ("move --distance 1mm --planner ocpj", "the machine has 2"),
        (
            "move --distance 1mm --planner zv --engine st",
            "no Structured Text",
        ),
        ("move --distance 1mm --json --csv", "cannot be used with"),
    ] {
        assert_eq!(run("two-modes", line).exits_with(2).says(reason).stdout, "");
    }
    run("two-modes", "segment --accel 30").succeeds();
    run("two-modes", "move --distance 1mm --velocity 0.5").succeeds();
    run("two-modes", "move --distance 250mm --planner zv").succeeds();
}
