//! `ocpj-gen identify --below`

use std::f64::consts::TAU;

use crate::support::{Folder, Run};

const STEP: f64 = 0.0004;
/// Of the machine that `init` describes.
const FREQUENCY: f64 = 26.89;
const MASS_RATIO: f64 = 25.0 / 525.0;
const DECAY: f64 = 5000.0 / (2.0 * 525.0);

fn example() -> Folder {
    let folder = Folder::empty();
    folder.run(&["init"]).succeeds();
    folder
}

/// Writes `trace.csv`, with some noise and an offset on `values`.
fn record(folder: &Folder, values: impl IntoIterator<Item = f64>) {
    let mut random = fastrand::Rng::with_seed(1);
    let row = |(value, row): (f64, i32)| {
        let noise = 0.2 * (random.f64() - 0.5);
        format!(
            "{:.4},{:.4},7\n",
            f64::from(row) * STEP,
            40.0 + value + noise
        )
    };
    let rows = String::from_iter(values.into_iter().zip(0..).map(row));
    folder.write("trace.csv", format!("time [s],frame [um],spare\n{rows}"));
}

fn below(folder: &Folder, options: &str) -> Run {
    folder.run_line(&format!(
        "identify trace.csv --column frame --below {options}"
    ))
}

/// The deflection in µm of a frame that rings at `frequency` under the planned move, from 0.2 s
/// before it to 0.6 s after it, and the amplitude at its end.
fn frame_under(folder: &Folder, options: &str, frequency: f64) -> (Vec<f64>, f64) {
    let rows = folder
        .run_line(&format!("move --csv {options}"))
        .succeeds()
        .rows();
    let omega = TAU * frequency;
    let (mut position, mut velocity, mut values) = (0.0, 0.0, vec![0.0; 500]);
    let mut left = 0.0;
    for cycle in 0..rows.len() + 1500 {
        let acceleration = |cycle: usize| rows.get(cycle).map_or(0.0, |row| 1e6 * row[3]);
        for part in 0..100 {
            let share = (f64::from(part) + 0.5) / 100.0;
            let drive = acceleration(cycle) * (1.0 - share) + acceleration(cycle + 1) * share;
            let spring = (omega * omega + DECAY * DECAY) * position + 2.0 * DECAY * velocity;
            velocity -= STEP / 100.0 * (spring + MASS_RATIO * drive);
            position += STEP / 100.0 * velocity;
        }
        values.push(position);
        if cycle + 2 == rows.len() {
            left = libm::hypot(position, (velocity + DECAY * position) / omega);
        }
    }
    (values, left)
}

fn wave(frequency: f64, decay: f64) -> impl Iterator<Item = f64> {
    let times = (0..4000).map(|row| f64::from(row) * STEP);
    times.map(move |time| 5.0 * libm::exp(-decay * time) * libm::sin(TAU * frequency * time))
}

#[track_caller]
fn assert_amplitude(run: &Run, expected: f64) {
    let found = run.json()["modes"][0]["amplitude"].as_f64().unwrap();
    assert!(
        (0.95..1.1).contains(&(found / expected)),
        "{found} for {expected}:\n{}",
        run.stdout
    );
}

#[test]
fn a_planned_move_passes_and_an_s_curve_fails_with_its_amplitude() {
    let folder = example();
    for distance in ["1.5mm", "5mm", "50mm", "300mm"] {
        record(
            &folder,
            frame_under(&folder, &format!("--distance {distance}"), FREQUENCY).0,
        );
        let run = below(&folder, "0.2")
            .succeeds()
            .prints("passed")
            .prints("end of the last move");
        assert_eq!(run.stderr, "");

        let plain = format!("--distance {distance} --planner s-curve");
        let (values, left) = frame_under(&folder, &plain, FREQUENCY);
        record(&folder, values);
        let run = below(&folder, "0.2 --json")
            .exits_with(1)
            .says("is not below 0.200 um");
        assert_eq!(run.json()["passed"], false);
        assert_amplitude(&run, left);
        below(&folder, &format!("{}", 1.2 * left)).succeeds();
    }
}

#[test]
fn a_frame_that_is_off_its_frequency_fails() {
    let folder = example();
    for factor in [0.96, 1.04, 1.2] {
        let (values, left) = frame_under(&folder, "--distance 5mm", factor * FREQUENCY);
        record(&folder, values);
        let run = below(&folder, "0.5 --json").exits_with(1);
        assert_amplitude(&run, left);
        assert_eq!(
            run.stderr.contains("outside its frequency_tolerance"),
            factor > 1.05
        );
    }
}

#[test]
fn the_last_move_in_the_chosen_time_counts() {
    let folder = example();
    let (bad, left) = frame_under(&folder, "--distance 5mm --planner s-curve", FREQUENCY);
    let (good, _) = frame_under(&folder, "--distance -300mm", FREQUENCY);
    record(&folder, [bad.clone(), good.clone()].concat());
    below(&folder, "0.5").succeeds();
    assert_amplitude(&below(&folder, "0.5 --json --to 800ms").exits_with(1), left);
    record(&folder, [good, bad].concat());
    assert_amplitude(
        &below(&folder, "0.5 --json --from 1.1s").exits_with(1),
        left,
    );
}

#[test]
fn a_swing_that_never_fades_fails_and_hum_does_not() {
    let folder = example();
    for frequency in [FREQUENCY, 0.85 * FREQUENCY] {
        record(&folder, wave(frequency, 0.0));
        assert_amplitude(
            &below(&folder, "1 --json")
                .exits_with(1)
                .says("no move stands out"),
            5.0,
        );
    }
    record(&folder, wave(50.0, 0.0));
    below(&folder, "1")
        .succeeds()
        .says("a steady tone")
        .says("um at 50 Hz is not tested");
    record(&folder, wave(70.0, 5.0));
    below(&folder, "1")
        .succeeds()
        .says("ringing of")
        .says("is not tested");
}

#[test]
fn each_mode_gets_its_own_result() {
    let folder = example();
    let example = folder.read("ocpj.toml");
    let modes =
        [12, 70].map(|hertz| format!("[[mode]]\nfrequency = {hertz}\ndamping_ratio = 0.01\n"));
    let limits = example.split_once("[limits]").unwrap().1;
    folder.write("ocpj.toml", format!("{}[limits]{limits}", modes.concat()));
    record(&folder, wave(70.0, 5.0));
    let run = below(&folder, "1").exits_with(1).says("um at 70 Hz");
    let results = run
        .stdout
        .lines()
        .skip(1)
        .take(2)
        .map(|line| line.rsplit(' ').next().unwrap());
    assert_eq!(Vec::from_iter(results), ["passed", "failed"]);
}

#[test]
fn what_cannot_be_tested_is_an_error() {
    let folder = example();
    record(
        &folder,
        frame_under(&folder, "--distance 300mm", FREQUENCY).0,
    );
    for (options, message) in [
        ("1 --to 560ms", "ends in a move, or too soon after one"),
        ("1 --to 480ms", "ends in a move, or too soon after one"),
        ("1 --from 1.05s", "too short"),
        ("1 --from 0.70001s --to 0.70002s", "too short"),
        ("1 --sample-time 20ms", "half the sample rate of 50 Hz"),
        ("0", "a number above zero"),
        ("-1", "a number above zero"),
        ("nan", "a number above zero"),
        ("inf", "a number above zero"),
        ("2um", "the signal's own unit"),
        ("1 --write", "cannot be used with"),
        ("1 --modes 1", "cannot be used with"),
        ("1 --plot fit.svg", "cannot be used with"),
        ("1 --config other.toml", "there is no other.toml"),
    ] {
        assert_eq!(
            below(&folder, options).exits_with(2).says(message).stdout,
            ""
        );
    }
    let dead_sensor = folder.run_line("identify trace.csv --column spare --below 1");
    dead_sensor.exits_with(2).says("never changes");
    std::fs::remove_file(folder.path("ocpj.toml")).unwrap();
    below(&folder, "1")
        .exits_with(2)
        .says("there is no ocpj.toml");
}
