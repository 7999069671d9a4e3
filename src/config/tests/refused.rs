use super::*;
use crate::config::name::check_name;

#[track_caller]
pub fn assert_refused(result: Result<Axis, Error>, parts: &[&str]) {
    let message = result.unwrap_err().to_string();
    for part in ["axis.toml", "\n  help: "].iter().chain(parts) {
        assert!(message.contains(part), "no {part:?} in: {message}");
    }
}

fn replaced(old: &str, new: &str) -> Result<Axis, Error> {
    parse(&TWO_MASSES.replace(old, new), "axis.toml")
}

/// Each key of both sample files, as the file's text, the key and its line number.
fn every_key() -> impl Iterator<Item = (&'static str, &'static str, usize)> {
    [MEASURED, TWO_MASSES].into_iter().flat_map(|text| {
        let lines = text.lines().zip(1..);
        lines.filter_map(move |(line, number)| Some((text, line.split_once(" = ")?.0, number)))
    })
}

#[test]
fn a_message_has_file_line_key_cause_and_remedy() {
    assert_eq!(
        measured(&[("velocity", "'300 mm'")])
            .unwrap_err()
            .to_string(),
        "axis.toml, line 7: limits.velocity: \"mm\" measures a length, not a velocity\n  \
         help: write a velocity, such as \"1.5 m/s\""
    );
}

#[test]
fn nonsense_in_any_key_is_refused_at_its_line() {
    let values = [
        "-1",
        "nan",
        "inf",
        "-inf",
        "1e300",
        "1e999",
        "'3 N'",
        "''",
        "true",
        "[1]",
        "{}",
        "2020-01-01",
    ];
    for (text, key, line) in every_key().filter(|(_, key, _)| *key != "name") {
        for value in values {
            let result = parse(&edited(text, &[(key, value)]), "axis.toml");
            assert_refused(result, &[&format!("line {line}:"), &format!("{key}:")]);
        }
    }
}

#[test]
fn zero_in_any_key_works_or_is_refused_by_name() {
    for (text, key, _) in every_key() {
        let result = parse(&edited(text, &[(key, "0")]), "axis.toml");
        match key {
            "damping" | "damping_ratio" => assert_eq!(result.unwrap().modes[0].decay, 0.0),
            "frequency_tolerance" => {
                assert_eq!(result.unwrap().robustness.frequency_tolerance, 0.0)
            }
            _ => assert_refused(result, &[&format!("{key}:")]),
        }
    }
}

#[test]
fn a_missing_key_is_named() {
    for (_, key, _) in every_key().filter(|&(text, key, _)| text == TWO_MASSES && key != "jerk") {
        let result = parse(&edited(TWO_MASSES, &[(key, "")]), "axis.toml");
        assert_refused(result, &[&format!("{key}: this key is missing")]);
    }
    assert_refused(parse("", "axis.toml"), &["[machine]", "ocpj-gen init"]);
}

#[test]
fn a_misspelt_or_misplaced_key_gets_the_right_one() {
    for (old, new, remedy) in [
        ("velocity", "velocty", "did you mean `velocity`?"),
        ("velocity", "max_velocity", "did you mean `velocity`?"),
        ("acceleration", "accel", "did you mean `acceleration`?"),
        ("cycle_time", "CycleTime", "did you mean `cycle_time`?"),
        ("[limits]", "[Limit]", "did you mean `limits`?"),
        ("[plc]", "", "`cycle_time` belongs under [plc]"),
        ("[plc]", "[plc]\nname = 'X'", "`name` belongs at the top"),
        (
            "[plc]",
            "[plc]\nmetod = 1",
            "`method`, which belongs under [planner]",
        ),
        (
            "jerk",
            "colour",
            "the keys here are velocity, acceleration, jerk, stroke",
        ),
        ("[plc]", "[[plc]]", "under [plc]"),
        ("[machine]", "[mode]", "under [[mode]]"),
    ] {
        assert_refused(replaced(old, new), &[remedy]);
    }
}

#[test]
fn broken_toml_gets_its_line_and_a_remedy() {
    for (new, remedy) in [
        ("1.5 m/s # fast", "velocity = \"1.5 m/s\""),
        ("1,5", "velocity = \"1,5\""),
        ("\"1.5 m/s", "not valid TOML"),
        ("\"1,500 mm/s\"", "ambiguous"),
    ] {
        assert_refused(
            replaced("\"1.5 m/s\"", new),
            &["line 9:", "velocity:", remedy],
        );
    }
    assert_refused(
        replaced("stroke", "jerk"),
        &["line 12:", "jerk:", "only once"],
    );
}

#[test]
fn values_just_past_a_limit_are_refused_with_the_range() {
    for (key, value, range) in [
        ("frequency", "0.049", "0.05 Hz to 5 kHz"),
        ("frequency", "5001", "0.05 Hz to 5 kHz"),
        ("damping_ratio", "0.701", "0 % to 70 %"),
        ("damping_ratio", "2", "without a unit this means 200 %"),
        ("mass_ratio", "1.01", "to 100 %"),
        ("velocity", "1001", "1 um/s to 1000 m/s"),
        ("stroke", "'0.9 um'", "1 um to 10 km"),
        ("cycle_time", "400", "without a unit this means 400 s"),
        ("frequency_tolerance", "'31 %'", "0 % to 30 %"),
        ("iterations", "7", "8 to 30"),
        ("iterations", "31", "8 to 30"),
        ("iterations", "12.5", "whole number"),
        ("automation_studio", "5", "\"4\" or \"6\""),
        ("jerk", "0.064", "65 mm/s^3 to 6.5e6 m/s^3"),
        ("jerk", "6.6e6", "65 mm/s^3 to 6.5e6 m/s^3"),
    ] {
        assert_refused(measured(&[(key, value)]), &[&format!("{key}:"), range]);
    }
}

#[test]
fn a_frame_that_does_not_ring_in_range_is_refused() {
    assert_refused(
        replaced("5000 N", "2e5 N"),
        &["machine.damping:", "overdamped"],
    );
    assert_refused(
        replaced("5000 N", "1.3e5 N"),
        &["machine.damping:", "73.25 %"],
    );
    assert_refused(
        replaced("15e6 N/m", "15e6 N/um"),
        &["machine.stiffness:", "26.9 kHz"],
    );
}

#[test]
fn the_cycle_must_suit_the_highest_mode() {
    assert_refused(
        with_more_modes(MEASURED, &[625]),
        &["plc.cycle_time:", "too slow", "at most 800 us"],
    );
}

#[test]
fn contradictions_are_refused() {
    assert_refused(with_more_modes(TWO_MASSES, &[20]), &["both describe"]);
    assert_refused(
        with_more_modes(MEASURED, &[20, 13]),
        &["line 23:", "same frequency"],
    );
    assert_refused(with_more_modes(MEASURED, &[20, 30, 40, 50]), &["5 modes"]);
    let ocpj = format!("{MEASURED}method = 'ocpj'");
    assert_refused(
        with_more_modes(&ocpj, &[20]),
        &["planner.method:", "\"optimal\""],
    );
    assert_refused(
        with_plc("solver = 'table'\niterations = 20"),
        &["plc.iterations:"],
    );
}

#[test]
fn tokens_cannot_leave_their_attribute_or_folder() {
    for key in [
        "automation_studio_version",
        "cpu",
        "hardware_version",
        "runtime_version",
        "gcc_version",
    ] {
        for token in [
            "..", "a/b", "a\\b", "a\"b", "a<b", "a&b", "a b", "a.", "nul.1", "é", "",
        ] {
            assert_refused(
                with_plc(&format!("{key} = '{token}'")),
                &[&format!("plc.{key}:")],
            );
        }
    }
}

#[test]
fn a_name_must_suit_every_target() {
    for (name, cause) in [
        ("On", "keyword"),
        ("time", "data type"),
        ("Limit", "standard function"),
        ("Ton", "function block"),
        ("int_to_dt", "conversion"),
        ("com1", "Windows"),
        ("PickAndPlace", "too long"),
        ("2nd", "start with a letter"),
        ("_X", "start with a letter"),
        ("X__1", "underscore"),
        ("X_", "underscore"),
        ("Axis X", "' '"),
        ("Träger", "'ä'"),
    ] {
        assert_refused(
            measured(&[("name", &format!("'{name}'"))]),
            &["line 1: name:", cause],
        );
    }
    for name in ["X", "OcpJ", "Axis_2", "Timer", "Go_To_X"] {
        assert_eq!(check_name(name), Ok(()));
    }
}

#[test]
fn no_damaged_file_panics() {
    let mut random = fastrand::Rng::with_seed(2);
    let characters: Vec<char> = "\"'[]{}=.,_-+e09 \n\r\0#()^/µ²é\u{feff}".chars().collect();
    let mut refusals = 0;
    for _ in 0..5000 {
        let mut text: Vec<char> = MEASURED.chars().collect();
        for _ in 0..random.usize(1..4) {
            let index = random.usize(..text.len());
            text[index] = *random.choice(&characters).unwrap();
        }
        refusals += usize::from(parse(&String::from_iter(text), "axis.toml").is_err());
    }
    assert!((4000..5000).contains(&refusals), "{refusals}");
}

#[test]
fn a_stroke_that_takes_for_ever_is_refused() {
    assert_refused(
        measured(&[("velocity", "1e-6")]),
        &["stroke", "more than 1e9 times a ramp", "at most 100 mm"],
    );
}

#[test]
fn a_bare_time_literal_is_shown_whole_in_quotes() {
    let error = parse("[plc]\ncycle_time = T#1ms # task 1", "x.toml").unwrap_err();
    let message = error.to_string();
    assert!(message.ends_with("cycle_time = \"T#1ms\""), "{message}");
}

#[test]
fn a_comment_of_another_language_is_named() {
    for value in [
        "0.02 // measured",
        "\"2 %\" (* measured *)",
        "0.02;",
        "0.02\n// measured",
    ] {
        assert_refused(
            measured(&[("damping_ratio", value)]),
            &["a comment begins with `#`"],
        );
    }
}

#[test]
fn a_value_out_of_range_is_shown_without_its_thousands_point() {
    assert_refused(
        measured(&[("cycle_time", "\"2.000 us\"")]),
        &["if you mean 2000 us"],
    );
}
