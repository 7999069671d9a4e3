//! Ropes and liquids that a machine file gives by their size.

use std::f64::consts::TAU;

use crate::support::{Folder, repository_path};

const CYCLE_TIME: f64 = 0.002;
const LINEAR: &str = "[limits]\nvelocity = 0.5\nacceleration = 1\njerk = 20\nstroke = 1\n";
const ROTARY: &str = "[limits]\nvelocity = '0.5 rad/s'\nacceleration = 1\njerk = 20\nstroke = 1\n";
const ROPE: &str = "pendulum_length = '50 cm'";
const CUP: &str = "fill_height = '20 mm'\ncontainer_diameter = '80 mm'";
const TRAY: &str = "fill_height = '50 mm'\ncontainer_length = '400 mm'";

fn folder_with(mode: &str, limits: &str) -> Folder {
    let folder = Folder::empty();
    let plc = format!("[plc]\ncycle_time = {CYCLE_TIME}\n");
    folder.write("ocpj.toml", format!("[[mode]]\n{mode}\n{limits}{plc}"));
    folder
}

/// The amplitude that `positions` leave in a mode with this undamped frequency.
fn ringing(positions: &[f64], frequency: f64, damping_ratio: f64) -> f64 {
    let decay = TAU * frequency * damping_ratio;
    let omega = TAU * frequency * (1.0 - damping_ratio * damping_ratio).sqrt();
    let (mut real, mut imaginary) = (0.0, 0.0);
    for (pair, cycle) in positions.windows(2).rev().zip(0..) {
        let ago = f64::from(cycle) * CYCLE_TIME;
        let step = (pair[1] - pair[0]) * libm::exp(-decay * ago);
        real += step * libm::cos(omega * ago);
        imaginary += step * libm::sin(omega * ago);
    }
    libm::hypot(real, imaginary)
}

#[test]
fn the_generated_block_leaves_each_load_at_rest() {
    let damped_rope = format!("{ROPE}\ndamping_ratio = '20 %'");
    // The frequencies are worked out apart from the generator.
    for (mode, limits, frequency, damping_ratio) in [
        (ROPE, LINEAR, 0.704848, 0.0),
        (&damped_rope, LINEAR, 0.704848, 0.2),
        (CUP, LINEAR, 2.881532, 0.005),
        (TRAY, LINEAR, 0.853843, 0.005),
        (CUP, ROTARY, 2.881532, 0.005),
    ] {
        let folder = folder_with(mode, limits);
        let generated = folder.run_line("--target iec").succeeds();
        assert!(generated.stdout.contains("Verified and wrote"));
        folder.write(
            "move.csv",
            "cycle,Enable,Execute,Target\n0,1,0,0\n5,1,1,20\n",
        );
        let run = folder
            .run_line("simulate move.csv --cycles 1500")
            .succeeds();
        let mut header = run.stdout.lines().next().unwrap().split(',');
        let column = header.position(|name| name == "SetPosition").unwrap();
        let mut positions = Vec::from_iter(run.rows().iter().map(|row| row[column]));
        let arrival = positions.iter().position(|&it| it == 20.0).unwrap();
        positions.truncate(arrival + 1);

        let [tuned, off] = [1.0, 1.03].map(|it| ringing(&positions, it * frequency, damping_ratio));
        assert!(tuned < 0.003 * off, "{mode}: {tuned} beside {off}");
    }
}

#[test]
fn a_move_names_the_frequency_and_the_ends_of_its_range_pass_as_printed() {
    let folder = folder_with(ROPE, LINEAR);
    let with = |option: &str| folder.run_line(&format!("move --distance 0.1 {option}"));
    with("").succeeds().prints("Frequency  0.7048 Hz");
    (with("--frequency 1.41").exits_with(2)).says("give 0.3525 Hz to 1.409 Hz");
    for end in [0.3525, 1.409] {
        let answer = with(&format!("--json --frequency {end}")).succeeds().json();
        assert!((answer["frequencies"][0].as_f64().unwrap() - end).abs() < 1e-9);
    }
}

#[test]
fn each_bad_size_and_combination_is_named() {
    for (mode, message) in [
        (
            "pendulum_length = 0",
            "line 2: mode.pendulum_length: 0 is zero",
        ),
        ("pendulum_length = '-1 m'", "is negative"),
        ("pendulum_length = nan", "is not a finite number"),
        ("pendulum_length = '2 Hz'", "not a length"),
        ("pendulum_length = '30 deg'", "not a length"),
        (
            "pendulum_length = '200 m'",
            "mode.pendulum_length: a load of this size swings at 0.035",
        ),
        (
            "pendulum_length = 1\ndamping_ratio = 1",
            "mode.damping_ratio: 1 is too large",
        ),
        (
            "pendulum_length = 1\nfrequency = 1",
            "`frequency` and `pendulum_length` both",
        ),
        (
            "pendulum_length = 1\ncontainer_length = 1",
            "`pendulum_length` and `container_length` both",
        ),
        (
            "frequency = 1\nfill_height = 1",
            "`frequency` and `fill_height` both",
        ),
        (
            "fill_height = 1",
            "add `container_diameter` for an upright cylinder, or `container_length`",
        ),
        (
            "container_diameter = 1",
            "mode.fill_height: this key is missing",
        ),
        (
            "container_length = 1",
            "mode.fill_height: this key is missing",
        ),
        (
            "fill_height = 0\ncontainer_length = 1",
            "mode.fill_height: 0 is zero",
        ),
        (
            "fill_height = 1\ncontainer_diameter = 1e9",
            "mode.container_diameter: 1e9 is too large",
        ),
        (
            "fill_height = '1 mm'\ncontainer_length = '4 m'",
            "mode.container_length: a load of this size",
        ),
        (
            "fill_height = 1\ncontainer_length = 1\ncontainer_diameter = 1",
            "either round or a box",
        ),
        (
            "pendulum_length = 1\n[[mode]]\npendulum_length = '100 cm'",
            "line 4: mode.pendulum_length: an earlier mode",
        ),
        (
            "fill_height = 1\ncontainer_radius = 1",
            "`container_diameter`? Give twice the radius",
        ),
        ("frequency = 1", "mode.damping_ratio: this key is missing"),
    ] {
        for limits in [LINEAR, ROTARY] {
            let run = folder_with(mode, limits).run_line("move --distance 0.1");
            run.exits_with(2).says(message).says("help: ");
        }
    }
}

#[test]
fn a_bare_size_that_looks_like_millimetres_gets_a_warning() {
    let folder = folder_with("fill_height = 60\ncontainer_diameter = 70", ROTARY);
    folder
        .run_line("move --distance 0.1")
        .succeeds()
        .says("\"60 mm\"")
        .says("\"70 mm\"");
}

#[test]
fn a_measured_frame_is_written_beside_the_liquid() {
    let folder = folder_with(&format!("{CUP} # inside\nmass_ratio = 0.5"), LINEAR);
    let old = folder.read("ocpj.toml");
    let run = folder.run(&[
        "identify",
        &repository_path("examples/ring-down.csv"),
        "--write",
    ]);
    run.succeeds()
        .says("26.89 Hz is new")
        .says("which stays in the file");
    let new = folder.read("ocpj.toml");
    let (before, added) = new.split_once("\n[[mode]]\nfrequency = \"26.8").unwrap();
    let (values, after) = added.split_once("[limits]").unwrap();
    assert_eq!(format!("{before}[limits]{after}"), old);
    assert!(!values.contains("mass_ratio"), "{values}");
}

#[test]
fn a_measured_swing_replaces_the_rope_and_keeps_its_lines_as_comments() {
    let folder = folder_with(&format!("{ROPE}\nmass_ratio = 0.5"), LINEAR);
    let row = |row: i32| {
        let time = f64::from(row) / 50.0;
        format!(
            "{time},{:.4}\n",
            libm::exp(-0.1 * time) * libm::sin(TAU * 0.66 * time)
        )
    };
    folder.write(
        "swing.csv",
        format!("time [s],angle\n{}", String::from_iter((0..2000).map(row))),
    );
    let run = folder.run_line("identify swing.csv --write").succeeds();
    run.says("0.66 Hz replaces 0.7048 Hz");
    let expected = format!(
        "# [[mode]]\n# {ROPE}\n# mass_ratio = 0.5\n\n\
         [[mode]]\nfrequency = \"0.66 Hz\"\ndamping_ratio = 0.0241\nmass_ratio = 0.5\n[limits]"
    );
    let text = folder.read("ocpj.toml");
    assert!(text.starts_with(&expected), "{text}");
}
