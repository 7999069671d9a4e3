//! `ocpj-gen identify`

use std::f64::consts::TAU;
use std::fs::{self, File};
use std::path::Path;

use crate::support::{Folder, Run, machine_text, repository_path};

/// Two seconds at 1 kHz, in ms: rest, and from 0.3 s what `signal` gives.
fn trace(signal: impl Fn(f64) -> f64) -> String {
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
fn mode(frequency: f64, time: f64) -> f64 {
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
    for text in [
        "Lag <x> [µm]",
        "Time [s]",
        "measured",
        "fit",
        "left over",
        "Frequency [Hz]",
        "24.00 Hz",
    ] {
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
    folder
        .run(&write)
        .succeeds()
        .says("updated ocpj.toml: 24 Hz replaces 26.89 Hz, 61")
        .says("Hz is new")
        .says("the planner changes from \"ocpj\" to \"optimal\"")
        .says("mass_ratio is still the example's");
    let text = folder.read("ocpj.toml");
    assert_eq!(text.matches("\n[[mode]]\n").count(), 2);
    assert_eq!(text.matches("\nmass_ratio = 0.04762").count(), 2);
    assert!(!folder.run(&write).succeeds().stderr.contains("planner"));
    assert_eq!(folder.read("ocpj.toml"), text);
    assert_eq!(fs::read_dir(folder.path(".")).unwrap().count(), 2);
    folder
        .run_line("identify trace.csv --write --modes 1")
        .succeeds()
        .says("does not show the mode at 61")
        .says("from \"optimal\" to \"ocpj\"");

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
    refusal(&["trace.csv", "--sample-time", "1000"]).says("with its unit");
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
    let run = folder.run_line("identify trace.csv --json");
    let found = run.succeeds().says("evenly spaced").json();
    assert_within(&found["modes"][0]["frequency"], 23.9, 24.1);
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

/// Runs `identify` on a file in `tests/recordings`.
fn recording(name: &str, options: &[&str]) -> Run {
    let path = repository_path(&format!("tests/recordings/{name}.csv"));
    Folder::empty().run(&[&["identify", &path], options].concat())
}

/// Exactly these modes, with each frequency within 0.3 % and each damping ratio within 12 %.
#[track_caller]
fn gives(name: &str, options: &[&str], modes: &[(f64, f64)]) -> Run {
    let run = recording(name, &[options, &["--json"]].concat()).succeeds();
    let found = run.json();
    assert_eq!(
        found["modes"].as_array().unwrap().len(),
        modes.len(),
        "{found}"
    );
    for (index, (frequency, ratio)) in modes.iter().enumerate() {
        let mode = &found["modes"][index];
        assert_within(&mode["frequency"], 0.997 * frequency, 1.003 * frequency);
        assert_within(&mode["damping_ratio"], 0.88 * ratio, 1.12 * ratio);
    }
    assert!(found["doubt"].is_null(), "{found}");
    run
}

#[test]
fn the_strong_part_counts_and_not_the_tail() {
    let found = gives("faint-tail", &[], &[(9.02, 0.009), (47.0, 0.01)]).json();
    assert_within(&found["from"], 0.0, 0.1);
}

#[test]
fn friction_gives_one_mode_with_a_range() {
    let found = gives("friction", &[], &[(22.0, 0.03)]).json();
    let range = &found["modes"][0]["damping_ratio_range"];
    assert_within(&range[0], 0.023, 0.027);
    assert_within(&range[1], 0.035, 0.06);
    recording("friction", &[])
        .prints("with the amplitude")
        .prints("frequency_tolerance = \"1 %\"")
        .prints("residual = \"5 %\"");
}

#[test]
fn a_tolerance_that_is_too_narrow_gets_a_wider_one_and_a_residual() {
    let folder = Folder::empty();
    let planner = "[planner]\nmethod = \"optimal\"\nfrequency_tolerance = 0\n";
    folder.write("ocpj.toml", machine_text("lab-rig") + planner);
    let path = repository_path("tests/recordings/friction.csv");
    let run = folder.run(&["identify", &path, "--write"]).succeeds();
    run.says("frequency_tolerance = \"1 %\" or more")
        .says("residual = \"5 %\"");
}

#[test]
fn counted_clipped_and_held_signals_give_one_mode() {
    gives("encoder-counts", &[], &[(30.0, 0.042)]);
    gives("clipped", &[], &[(21.0, 0.09)]).says("the signal is clipped");
    gives("held-samples", &[], &[(25.0, 0.02)]).says("held for 4 rows");
}

#[test]
fn all_rests_between_moves_are_used() {
    let run = gives("short-rests", &[], &[(10.3, 0.02)]);
    assert_eq!(run.stderr, "");
    assert_within(&run.json()["modes"][0]["decays"], 3.0, 6.0);
    recording("short-rests", &[]).prints("between decays");
}

#[test]
fn what_is_no_ring_down_is_named() {
    for (name, looks) in [
        ("steady-hum", "a steady vibration at 50 Hz"),
        ("running-fan", "a steady vibration at 24"),
        ("filtered-noise", "noise"),
        ("coast-down", "a rotor that coasts down"),
        ("sweep", "a sweep"),
        ("random-shaking", "shaking near 15"),
    ] {
        recording(name, &[])
            .exits_with(1)
            .says(&format!("looks like {looks}"))
            .says("strike it once");
    }
}

#[test]
fn a_doubtful_mode_is_not_written() {
    let folder = Folder::with_machine("lab-rig");
    let rows = (0..500).map(|row| {
        let time = f64::from(row) / 1e3;
        format!(
            "{row},{:.5}\n",
            libm::exp(-0.3 * time) * libm::sin(TAU * 20.0 * time)
        )
    });
    folder.write(
        "short.csv",
        "t [ms],x\n".to_owned() + &rows.collect::<String>(),
    );
    let run = folder.run_line("identify short.csv --write");
    run.exits_with(1).prints("20.000").says("shows no blow");

    let shaking = repository_path("tests/recordings/random-shaking.csv");
    let run = folder.run(&[
        "identify",
        &shaking,
        "--from=10.6s",
        "--to=11.6s",
        "--write",
    ]);
    run.exits_with(1);
    assert_eq!(folder.read("ocpj.toml"), machine_text("lab-rig"));
}

#[test]
fn the_fit_starts_where_the_move_ends() {
    let found = gives("after-a-move", &[], &[(20.47, 0.035)]).json();
    assert_within(&found["from"], 0.585, 0.62);
    let found = gives("long-after-a-move", &[], &[(16.56, 0.011)]).json();
    assert_within(&found["from"], 0.57, 0.6);
}

#[test]
fn a_start_inside_the_move_is_doubted() {
    let run = recording("after-a-move", &["--from", "465ms", "--json"]).succeeds();
    assert_eq!(run.json()["doubt"], "may_be_driven");
}

#[test]
fn drift_a_square_hum_and_spikes_are_left_out_with_their_reason() {
    let run = gives("drift", &[], &[(19.30, 0.033)]).says("seems to be drift");
    assert_eq!(run.json()["frequency_tolerance"], 0.01);
    gives("magnitude", &[], &[(8.87, 0.028)])
        .says("left out ringing at 17.7")
        .says("by-product of 8.87");
    gives("hum-and-spikes", &[], &[(56.3, 0.035)])
        .says("5 of the samples as spikes")
        .says("a tone at 50 Hz");
}

#[test]
fn a_mode_that_was_taken_for_a_multiple_can_be_brought_in() {
    gives(
        "magnitude",
        &["--modes", "2"],
        &[(8.87, 0.028), (17.74, 0.028)],
    );
}

#[test]
fn lost_samples_give_one_mode_and_a_doubt() {
    let run = recording("lost-samples", &["--json"]).succeeds();
    let found = run.says("had lost samples").json();
    assert_eq!(found["doubt"], "lost_samples");
    assert_eq!(found["modes"].as_array().unwrap().len(), 1);
    assert_within(&found["modes"][0]["frequency"], 6.76, 6.8);
}

#[test]
fn faint_ringing_after_a_move_is_given_with_a_doubt() {
    let run = recording("printer-after-a-move", &["--json"]).succeeds();
    let found = run.says("too faint or too short").json();
    assert_eq!(found["doubt"], "faint");
    assert_within(&found["modes"][0]["frequency"], 17.7, 18.3);
    assert_within(&found["modes"][0]["damping_ratio"], 0.105, 0.135);
    assert_within(&found["modes"][1]["frequency"], 37.5, 40.5);
    assert_within(&found["modes"][2]["frequency"], 53.0, 57.0);
}

#[test]
fn a_rigol_export_without_row_numbers_asks_which_channel() {
    recording("rigol-without-index", &[])
        .exits_with(2)
        .says("1 \"CH1\", 2 \"CH2\"")
        .says("--column");
    gives("rigol-without-index", &["--column", "CH1"], &[(17.0, 0.03)]);
}

#[test]
fn exports_need_no_option() {
    for name in ["rigol", "tia", "duet", "rounded-time", "minutes"] {
        gives(name, &[], &[(17.0, 0.03)]);
    }
    recording("rigol", &[]).prints("Signal  CH1,");
    gives("duet", &["--sample-time", "1344Hz"], &[(17.0, 0.03)]);
    recording("spectrum", &[])
        .exits_with(2)
        .says("this is a spectrum");
}

#[test]
fn a_codesys_trace_asks_which_variable() {
    recording("codesys", &[])
        .exits_with(2)
        .says("1 \"Gantry.LagX\", 2 \"Gantry.LagY\"");
    gives("codesys", &["--column", "Gantry.LagX"], &[(17.0, 0.03)]);
    gives("codesys", &["--column", "LagY"], &[(29.0, 0.02)]);
}

#[test]
fn the_example_shows_the_mode_of_the_example_machine() {
    let path = repository_path("examples/ring-down.csv");
    let found = Folder::empty()
        .run(&["identify", &path, "--json"])
        .succeeds()
        .json();
    assert_eq!(found["modes"].as_array().unwrap().len(), 1);
    assert_within(&found["modes"][0]["frequency"], 26.87, 26.91);
    assert_within(&found["modes"][0]["damping_ratio"], 0.0275, 0.029);
}
