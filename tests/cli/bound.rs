//! A stated `residual`, from the machine file to the setpoints.

use std::f64::consts::TAU;

use crate::support::{Folder, repository_path};

const UNDAMPED: &str = r#"
[[mode]]
frequency = "10 Hz"
damping_ratio = 0

[limits]
velocity = "1 m/s"
acceleration = "5 m/s^2"
stroke = "0.5 m"

[plc]
cycle_time = "1 ms"
unit = "m"

[planner]
method = "optimal"
frequency_tolerance = "15 %"
residual = "6 %"
"#;

fn folder_with(residual: &str) -> Folder {
    let folder = Folder::empty();
    folder.write("ocpj.toml", UNDAMPED.replace("\"6 %\"", residual));
    folder
}

/// The most that the frame rings within the band after these setpoints, in metres.
fn ringing(positions: &[f64]) -> f64 {
    let at = |step: i32| {
        let turn = TAU * 10.0 * (1.0 + 0.005 * f64::from(step)) * 1e-3;
        let (mut re, mut im) = (0.0, 0.0);
        for (cycle, pair) in positions.windows(2).enumerate() {
            let (sin, cos) = libm::sincos(turn * cycle as f64);
            (re, im) = (
                re + (pair[1] - pair[0]) * cos,
                im + (pair[1] - pair[0]) * sin,
            );
        }
        libm::hypot(re, im)
    };
    (-30..=30).map(at).fold(0.0, f64::max)
}

#[test]
fn a_percentage_holds_for_slow_moves_and_jogs_whatever_the_mass_ratio_is() {
    let folder = folder_with("\"6 %\"");
    // The S-curve rings most where its ramps last about a third of a period.
    let of_s_curve = |millimetres: f64| {
        let line = format!("move --planner s-curve --distance {millimetres}mm --json");
        let answer = folder.run_line(&line).succeeds().json();
        answer["detuned_residual"].as_f64().unwrap()
    };
    let worst = [5.0, 5.5, 6.0, 6.5].map(of_s_curve).into_iter();
    let bound = 0.06 * worst.fold(0.0, f64::max);

    // At 2.9 m/s², a ramp lasts half a period of the lowest frequency.
    for (inputs, first, then) in [
        (
            "Execute,ContinuousUpdate,Acceleration",
            "1,1,2.94",
            "1,1,2.94",
        ),
        ("Execute,MinimumDuration", "1,0.7", "1,0.7"),
        ("JogPositive,Acceleration", "1,2.94", "0,2.94"),
    ] {
        let zeros = inputs.split(',').map(|_| ",0").collect::<String>();
        let rows = format!("0,1,0.145{zeros}\n1,1,0.145,{first}\n295,1,0.145,{then}\n");
        folder.write(
            "script.csv",
            format!("cycle,Enable,Target,{inputs}\n{rows}"),
        );
        let run = folder
            .run_line("simulate script.csv --cycles 1200")
            .succeeds();
        let mut headings = run.stdout.lines().next().unwrap().split(',');
        let column = headings.position(|name| name == "SetPosition").unwrap();
        let positions: Vec<_> = run.rows().iter().map(|row| row[column]).collect();
        let share = ringing(&positions) / bound;
        assert!(
            positions[1199] > 0.14 && (0.01..1.01).contains(&share),
            "{inputs}: {share}"
        );
    }

    folder.run_line("--target iec --out a").succeeds();
    folder.edit(
        "ocpj.toml",
        "damping_ratio",
        "mass_ratio = 0.1\ndamping_ratio",
    );
    folder.run_line("--target iec --out b").succeeds();
    let [a, b] = ["a", "b"].map(|name| folder.read(format!("{name}/OcpJ.st")));
    let body = |text: &str| text[text.find("TYPE").unwrap()..].to_owned();
    assert!(a.contains("residual = 6 %") && body(&a) == body(&b));
}

#[test]
fn every_comparison_is_with_the_shortest_filter_that_keeps_the_bound() {
    for (residual, name, delay) in [
        ("\"30 %\"", "ZV", 0.05),
        ("\"6 %\"", "ZVD", 0.1),
        ("\"2 %\"", "ZVDD", 0.15),
    ] {
        let folder = folder_with(residual);
        let heading = format!(" {name} shaper");
        folder.run_line("--target iec").succeeds().prints(&heading);
        let plain = folder
            .run_line("move --distance 0.1m --planner s-curve --json")
            .json();
        let own = folder.run_line("move --distance 0.1m --json").json();
        let later = own["shaper_duration"].as_f64().unwrap() - plain["duration"].as_f64().unwrap();
        assert!(
            own["shaper"] == name && (later - delay).abs() < 1e-12,
            "{own}"
        );
        let in_words = folder.run_line("move --distance 0.1m");
        in_words.prints(&format!("with {name}, so this move saves"));
    }
    let folder = folder_with("\"6 %\"");
    folder.run_line("report --out page.html").succeeds();
    let page = folder.read("page.html");
    assert!(page.contains("<th>ZVD shaper</th>") && page.contains("plan with a ZVD shaper"));
}

#[test]
fn a_bad_percentage_is_refused_and_one_out_of_reach_says_what_may_ring() {
    for (residual, cause) in [
        ("\"0 %\"", "is zero"),
        ("\"-5 %\"", "is negative"),
        ("\"101%\"", "is too large"),
        ("\"0.001 %\"", "is too small"),
        ("\"five %\"", "planner.residual"),
    ] {
        let refusal = folder_with(residual).run_line("--target iec");
        refusal.exits_with(2).says("planner.residual").says(cause);
    }
    let folder = folder_with("\"0.02 %\"");
    folder.edit("ocpj.toml", "0.5 m", "5 mm");
    let run = folder.run_line("--target iec").succeeds();
    let run = run.says("no shaper of a sensible length keeps `residual`");
    run.says("The ZVDDD shaper in the table rings more");
    let one_move = folder.run_line("move --distance 1mm");
    one_move.prints("no usual filter keeps the residual");
}

#[test]
fn verify_measures_the_bound_for_an_axis_and_for_lines() {
    let gantry = Folder::empty();
    for (from, to) in [("gantry", "ocpj"), ("x", "x"), ("y", "y")] {
        let text = std::fs::read(repository_path(&format!("examples/gantry/{from}.toml")));
        gantry.write(format!("{to}.toml"), text.unwrap());
    }
    gantry.edit("ocpj.toml", "= \"5 %\"", "= \"12 %\"\nresidual = \"4 %\"");
    for folder in [folder_with("\"6 %\""), gantry] {
        folder.run_line("--target iec").succeeds();
        let answer = folder.run_line("verify --json").succeeds().json();
        let verdict = &answer["libraries"][0];
        let share = |table: &str, key: &str| verdict[table][key].as_f64().unwrap();
        assert!((0.9..1.003).contains(&share("moves", "bound_share")));
        assert!((0.1..=1.0).contains(&share("ringing", "from_rest")));
        assert!((1.5..=2.5).contains(&share("ringing", "after_a_change")));
        assert!(verdict["shaper"].as_str().unwrap().contains("ZVD"));
    }
}
