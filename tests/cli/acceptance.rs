//! `ocpj-gen identify --below`

use std::f64::consts::TAU;
use std::ops::Range;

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
        let (_, named) = run.stderr.rsplit_once(" um at ").unwrap();
        let named: f64 = named.split(' ').next().unwrap().parse().unwrap();
        assert!((named / (factor * FREQUENCY) - 1.0).abs() < 0.01, "{named}");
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
        .exits_with(1)
        .prints("failed")
        .says("no mode near 70 Hz");
}

/// A smooth move of 20 that ends at 1 s, and ringing at a multiple of the machine's frequency.
fn after_a_move(amplitude: f64, factor: f64, damping_ratio: f64) -> impl Fn(f64) -> f64 {
    let omega = TAU * factor * FREQUENCY;
    move |time| match time - 1.0 {
        ..-0.2 => 0.0,
        since @ ..0.0 => 20.0 * libm::sin(TAU * since / 0.2),
        since => amplitude * libm::exp(-damping_ratio * omega * since) * libm::sin(omega * since),
    }
}

/// Tests 2 s of `signal` with a little noise, as `sensor` makes it of the time and the value.
fn through(
    signal: impl Fn(f64) -> f64,
    sensor: impl Fn(f64, f64) -> Option<f64>,
    options: &str,
) -> Run {
    let (folder, mut random) = (example(), fastrand::Rng::with_seed(1));
    let rows = (0..5000).filter_map(|row| {
        let time = f64::from(row) * STEP;
        let value = sensor(time, signal(time) + 0.03 * (random.f64() - 0.5))?;
        Some(format!("{time:.4},{value:.5}\n"))
    });
    folder.write(
        "trace.csv",
        format!("time [s],frame\n{}", String::from_iter(rows)),
    );
    below(&folder, options)
}

fn faithful(_: f64, value: f64) -> Option<f64> {
    Some(value)
}

#[test]
fn clipped_ringing_is_refused_and_a_clipped_move_is_not() {
    for (low, high) in [(-1.0, 1.0), (-1.0, 99.0), (-99.0, 1.5)] {
        for damping_ratio in [0.005, 0.02, 0.1] {
            let clip = |_, value: f64| Some(value.clamp(low, high));
            let run = through(after_a_move(3.0, 1.0, damping_ratio), clip, "2");
            run.exits_with(2).says("is clipped until");
        }
    }
    let clip = |_, value: f64| Some(value.clamp(-10.0, 10.0));
    through(after_a_move(0.2, 1.0, 0.02), clip, "0.5").succeeds();
    through(after_a_move(1.0, 1.0, 0.02), clip, "0.5").exits_with(1);
}

#[test]
fn a_frozen_sensor_is_refused_and_a_quiet_one_is_not() {
    for (during, level) in [
        (0.95..9.0, 20.0),
        (1.0..9.0, 0.0),
        (1.0..1.5, 0.0),
        (1.0..9.0, 3.0),
    ] {
        let stuck = |time, value| Some(if during.contains(&time) { level } else { value });
        let run = through(after_a_move(1.0, 1.0, 0.02), stuck, "0.5");
        run.exits_with(2).says("is frozen");
    }
    let perfect = after_a_move(0.0, 1.0, 0.02);
    let coarse = |value: f64| (value / 0.1).round() * 0.1;
    through(&perfect, |_, value| Some(coarse(value)), "0.5").succeeds();
    through(&perfect, |time, _| Some(perfect(time)), "0.5").succeeds();
    let position = |time: f64| 10.0 - 10.0 * libm::cos(TAU * (time - 0.8).clamp(0.0, 0.2) / 0.4);
    through(position, |time, _| Some(position(time)), "0.5").succeeds();
    let at_the_rail = |time, value| Some(if time < 0.95 { coarse(value) } else { 25.0 });
    through(&perfect, at_the_rail, "0.5")
        .exits_with(2)
        .says("is frozen");
}

#[test]
fn a_gap_after_the_move_is_refused_and_one_before_it_is_not() {
    let without = |gap: Range<f64>, amplitude, options| {
        let logger = |time, value| (!gap.contains(&time)).then_some(value);
        through(after_a_move(amplitude, 1.0, 0.02), logger, options)
    };
    for gap in [1.0..1.5, 0.9..1.3, 1.02..1.4, 0.7..1.4] {
        without(gap, 1.0, "0.5").exits_with(2).says("are missing");
    }
    without(0.2..0.6, 0.2, "0.5").succeeds();
    without(1.6..1.8, 0.2, "0.5 --to 1.55s").succeeds();
}

#[test]
fn more_damping_than_stated_does_not_hide_the_ringing() {
    for damping_ratio in [0.1, 0.15, 0.2, 0.25, 0.3] {
        through(after_a_move(2.0, 1.0, damping_ratio), faithful, "1").exits_with(1);
        through(after_a_move(0.3, 1.0, damping_ratio), faithful, "1").succeeds();
    }
}

#[test]
fn ringing_far_from_every_mode_fails() {
    for factor in [0.4, 0.6, 1.4, 3.0] {
        for damping_ratio in [0.0, 0.02] {
            let run = through(
                after_a_move(5.0, factor, damping_ratio),
                faithful,
                "0.5 --json",
            );
            assert_eq!(run.exits_with(1).json()["passed"], false);
            through(after_a_move(0.2, factor, damping_ratio), faithful, "0.5").succeeds();
        }
    }
}

#[test]
fn hum_hides_no_ringing_and_that_of_the_mains_no_smooth_move() {
    // Under a higher tone, the move may not stand out, and needs its end to be given.
    for (frequency, options) in [
        (50.0, "0.5"),
        (60.0, "0.5"),
        (87.0, "0.5 --from 1s"),
        (150.0, "0.5 --from 1s"),
    ] {
        let hum = |time, value| Some(value + libm::sin(TAU * frequency * time));
        through(after_a_move(0.1, 1.0, 0.02), hum, options).succeeds();
        through(after_a_move(0.7, 1.0, 0.02), hum, "0.5").exits_with(1);
    }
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
    let run = below(&folder, "1").exits_with(1).says("um at 70.03 Hz");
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
