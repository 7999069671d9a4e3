//! `ocpj-gen identify`

use std::f64::consts::TAU;
use std::fs::{self, File};
use std::path::Path;

use crate::support::{Folder, machine_text, repository_path};

/// Two seconds at 1 kHz, in ms: rest, and from 0.3 s what `signal` gives.
pub fn trace(signal: impl Fn(f64) -> f64) -> String {
    let mut random = fastrand::Rng::with_seed(5);
    let row = |row: i32| {
        let value = if row < 300 {
            0.0
        } else {
            signal(f64::from(row - 300) / 1e3)
        };
        format!("{row};{:.5}\n", value + 0.02 * random.f64())
    };
    (0..2000)
        .map(row)
        .fold("Time [ms];Lag <x> [µm]\n".to_owned(), |text, row| {
            text + &row
        })
}

/// A damping ratio of 0.02.
pub fn mode(frequency: f64, time: f64) -> f64 {
    libm::exp(-0.02 * TAU * frequency * time) * libm::sin(TAU * frequency * time)
}

fn with_trace(folder: Folder) -> Folder {
    folder.write(
        "trace.csv",
        trace(|time| mode(24.0, time) + 0.5 * mode(61.0, time)),
    );
    folder
}

#[track_caller]
fn assert_within(value: &serde_json::Value, low: f64, high: f64) {
    assert!((low..=high).contains(&value.as_f64().unwrap()), "{value}");
}

#[test]
fn real_recordings_need_no_options() {
    let folder = repository_path("../shared/data");
    if !Path::new(&folder).is_dir() {
        // Past the test harness's capture, so that the skip shows.
        let notice = format!("skipped the real recordings: there is no {folder}\n");
        return std::io::Write::write_all(&mut std::io::stderr(), notice.as_bytes()).unwrap();
    }
    for (name, frequency, ratio) in [
        ("radial", (2.36, 2.39), (0.014, 0.017)),
        ("axial", (0.696, 0.704), (0.003, 0.005)),
    ] {
        let path = format!("{folder}/bicycle-wheel-{name}-inertia-rate-gyro-measurement.csv");
        let modes = &Folder::empty()
            .run(&["identify", &path, "--json"])
            .succeeds()
            .json()["modes"];
        assert_eq!(modes.as_array().unwrap().len(), 1);
        assert_within(&modes[0]["frequency"], frequency.0, frequency.1);
        assert_within(&modes[0]["damping_ratio"], ratio.0, ratio.1);
    }
}

#[test]
fn prints_modes_by_rising_frequency() {
    let folder = with_trace(Folder::empty());
    let found = folder
        .run(&["identify", "trace.csv", "--json"])
        .succeeds()
        .json();
    assert_within(&found["modes"][0]["frequency"], 23.98, 24.02);
    assert_within(&found["modes"][1]["frequency"], 60.9, 61.1);
    assert_within(&found["modes"][1]["damping_ratio"], 0.019, 0.021);
    assert_within(&found["modes"][1]["amplitude"], 0.48, 0.52);
    assert_within(&found["from"], 0.298, 0.303);

    let options = [
        "identify",
        "trace.csv",
        "--modes",
        "1",
        "--from",
        "350ms",
        "--to",
        "1s",
    ];
    let run = folder
        .run(&options)
        .succeeds()
        .says("left out ringing at 6");
    run.prints(" +/- 0.00")
        .prints("from 0.350 s to 1.000 s")
        .prints("µm RMS");
}

#[test]
fn plots_the_fit_and_keeps_the_heading_as_text() {
    let folder = with_trace(Folder::empty());
    folder
        .run(&["identify", "trace.csv", "--plot", "fit.svg"])
        .succeeds();
    let svg = folder.read("fit.svg");
    let document = roxmltree::Document::parse(&svg).unwrap();
    let texts: Vec<_> = document
        .descendants()
        .filter_map(|node| node.text())
        .map(str::trim)
        .collect();
    for text in ["Lag <x> [µm]", "Time [s]", "measured", "fit"] {
        assert!(texts.contains(&text), "{text}");
    }
}

#[test]
fn no_clear_mode_fails_the_check_and_writes_nothing() {
    let folder = Folder::with_machine("lab-rig");
    folder.write("noise.csv", trace(|_| 0.0));
    let run = folder.run(&[
        "identify",
        "noise.csv",
        "--write",
        "--json",
        "--plot",
        "data.svg",
    ]);
    assert_eq!(run.exits_with(1).says("no clear mode").stdout, "");
    assert_eq!(folder.read("ocpj.toml"), machine_text("lab-rig"));
    assert!(folder.read("data.svg").contains("measured"));
}

#[test]
fn writes_the_modes_into_the_machine_file() {
    let folder = with_trace(Folder::empty());
    let write = ["identify", "trace.csv", "--write"];
    folder.run(&write).exits_with(2).says("`ocpj-gen init`");
    folder.run(&["init"]).succeeds();
    folder.run(&write).succeeds().says("updated ocpj.toml");
    let text = folder.read("ocpj.toml");
    assert_eq!(text.matches("\n[[mode]]\n").count(), 2);
    assert!(
        text.contains("\n# slider_mass = \"25 kg\"\n")
            && text.contains("\nmass_ratio = 0.047619\n")
    );
    folder.run(&write).succeeds();
    assert_eq!(folder.read("ocpj.toml"), text);
    assert_eq!(fs::read_dir(folder.path(".")).unwrap().count(), 2);

    let one_mode_only = machine_text("lab-rig") + "[planner]\nmethod = \"ocpj\"\n";
    folder.write("ocpj.toml", &one_mode_only);
    folder
        .run(&write)
        .exits_with(2)
        .says("ocpj.toml is unchanged")
        .says("cancels one mode");
    assert_eq!(folder.read("ocpj.toml"), one_mode_only);
}

#[test]
fn bad_input_is_named() {
    let folder = with_trace(Folder::empty());
    let refusal = |options: &[&str]| folder.run(&[&["identify"], options].concat()).exits_with(2);
    refusal(&["missing.csv"]).says("missing.csv: cannot read");
    refusal(&["trace.csv", "--from", "350"]).says("runs from 0 s to 1.999 s");
    refusal(&["trace.csv", "--from", "1", "--to", "-1s"]).says("--from must lie before --to");
    refusal(&["trace.csv", "--sample-time", "0"]).says("above zero");
    refusal(&["trace.csv", "--modes", "5"]).says("--modes");
    refusal(&["trace.csv", "--plot", "trace.csv"]).says("must end in .svg");
    File::create(folder.path("huge.csv"))
        .unwrap()
        .set_len(1_000_000_001)
        .unwrap();
    refusal(&["huge.csv"]).says("the most is 1000 MB");
}

#[test]
fn a_plot_never_replaces_a_recording() {
    let folder = with_trace(Folder::empty());
    let before = folder.read("trace.csv");
    folder
        .run(&["identify", "trace.csv", "--plot", "trace.csv"])
        .exits_with(2)
        .says("must end in .svg");
    assert_eq!(folder.read("trace.csv"), before);
}

#[test]
fn a_time_column_that_is_rounded_away_is_still_no_signal() {
    let folder = Folder::empty();
    let rows = (0..4000)
        .map(|row| f64::from(row) * 4e-4)
        .map(|time| format!("{time:.2},{:.5}\n", mode(24.0, time)));
    folder.write(
        "trace.csv",
        "time [s],x\n".to_owned() + &rows.collect::<String>(),
    );
    folder
        .run(&["identify", "trace.csv"])
        .exits_with(2)
        .says("--sample-time");
    let found = folder
        .run(&["identify", "trace.csv", "--sample-time", "400us", "--json"])
        .succeeds()
        .json();
    assert_within(&found["modes"][0]["frequency"], 23.9, 24.1);
}

#[test]
fn a_machine_file_without_write_is_pointed_out() {
    let folder = with_trace(Folder::empty());
    let run = folder.run_line("identify trace.csv --config x.toml");
    run.succeeds()
        .says("x.toml is neither read nor changed without --write");
}
