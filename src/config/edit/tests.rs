use super::splice::Form;
use super::*;

const REST: &str =
    "[limits]\nvelocity = 1\nacceleration = 10\nstroke = 1\n[plc]\ncycle_time = 0.001\n";
const MACHINE: &str = "[machine] # Gestell, größer\nslider_mass = “25 kg”\n# weighed\nbase_mass = 475\nstiffness = 15e6 # guess\ndamping = 5000\n";
const RETIRED: &str = "# [machine] # Gestell, größer\n# slider_mass = “25 kg”\n# weighed\n# base_mass = 475\n# stiffness = 15e6 # guess\n# damping = 5000\n";
const ADDED: &str =
    "\n[[mode]]\nfrequency = \"26.123 Hz\"\ndamping_ratio = 0.0123\nmass_ratio = 0.05\n";
const TWO_MODES: &str = "# tower\n[[mode]]\nfrequency = '47 Hz'   # old\ndamping_ratio = \"1 %\"\nmass_ratio = 0.03\n\n[[mode]]\ndamping_ratio=0.02\nfrequency=18\n";

fn edit(bytes: &[u8], frequencies: &[f64]) -> Result<Edited, Error> {
    let mode = |&frequency| MeasuredMode {
        frequency,
        damping_ratio: 0.012345,
    };
    with_modes(
        bytes,
        "ocpj.toml",
        &frequencies.iter().map(mode).collect::<Vec<_>>(),
    )
}

#[track_caller]
fn edited(text: &str, frequencies: &[f64]) -> String {
    String::from_utf8(edit(text.as_bytes(), frequencies).unwrap().bytes).unwrap()
}

#[test]
fn two_masses_become_comments_in_every_encoding_and_line_end() {
    let encoders: [fn(&str) -> Vec<u8>; 6] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").into(),
        |text| encoding_rs::WINDOWS_1252.encode(text).0.into(),
        |text| Form::Utf16Le.encode(text),
        |text| Form::Utf16Le.encode(&format!("\u{feff}{text}")),
        |text| Form::Utf16Be.encode(&format!("\u{feff}{text}")),
    ];
    for encode in encoders {
        for line_end in ["\n", "\r\n", "\r"] {
            let save = |text: String| encode(&text.replace('\n', line_end));
            let result = edit(&save(format!("{MACHINE}\n# next\n{REST}")), &[26.12345]).unwrap();
            assert_eq!(
                result.bytes,
                save(format!("{RETIRED}{ADDED}\n# next\n{REST}"))
            );
        }
    }
}

#[test]
fn all_modes_take_the_mass_ratio_of_two_masses() {
    let axis = edit(format!("{MACHINE}{REST}").as_bytes(), &[8.0, 30.0, 70.0])
        .unwrap()
        .axis;
    assert_eq!(
        axis.modes
            .iter()
            .map(|mode| mode.mass_ratio)
            .collect::<Vec<_>>(),
        [0.05; 3]
    );
}

#[test]
fn modes_are_updated_in_place() {
    let old = format!("{TWO_MODES}{REST}");
    let expected = old
        .replace("'47 Hz'", "\"45 Hz\"")
        .replace("\"1 %\"", "0.0123");
    let expected = expected
        .replace("=0.02", "=0.0123")
        .replace("=18", "=\"19 Hz\"");
    assert_eq!(edited(&old, &[19.0, 45.0]), expected);
    assert_eq!(edited(&expected, &[19.0, 45.0]), expected);
}

#[test]
fn modes_are_retired_and_added() {
    let old = format!("{TWO_MODES}{REST}");
    assert!(
        edited(&old, &[45.0])
            .contains("0.03\n\n# [[mode]]\n# damping_ratio=0.02\n# frequency=18\n[limits]")
    );
    let result = edit(old.as_bytes(), &[45.0]).unwrap();
    assert_eq!(
        (result.replaced, result.retired),
        (vec![Some(47.0)], vec![18.0])
    );
    let added = "=\"19 Hz\"\n\n[[mode]]\nfrequency = \"80 Hz\"\ndamping_ratio = 0.0123\nmass_ratio = 0.03\n[limits]";
    assert!(edited(&old, &[19.0, 45.0, 80.0]).contains(added));
}

#[test]
fn every_way_to_write_a_table() {
    for top in [
        "machine = { slider_mass = 25, base_mass = 475, stiffness = 15e6, damping = 0 }\n",
        "machine.slider_mass = 25\nmachine.base_mass = 475\n",
        "mode = [\n{ frequency = 20, damping_ratio = 0, mass_ratio = \"5 %\" },\n]\n",
        "[mode]\nmass_ratio = 0.05\n",
    ] {
        let retired: String = top.lines().flat_map(|line| ["# ", line, "\n"]).collect();
        let text = edited(&format!("{top}{REST}"), &[26.12345]);
        assert_eq!(text.replacen(ADDED, "", 1), format!("{retired}{REST}"));
    }
}

#[test]
fn a_file_may_lack_the_frame_and_the_last_line_end() {
    let added = ADDED.replace("mass_ratio = 0.05\n", "");
    assert_eq!(
        edited(REST.trim_end(), &[26.12345]),
        format!("{REST}{added}")
    );
    assert_eq!(
        edited(&format!("{REST}{}", MACHINE.trim_end()), &[26.12345]),
        format!("{REST}{RETIRED}{ADDED}")
    );
}

#[test]
fn a_result_that_does_not_load_is_refused() {
    let message = |text: String| {
        edit(text.as_bytes(), &[19.0, 45.0])
            .err()
            .unwrap()
            .to_string()
    };
    assert!(
        message(format!("{MACHINE}{REST}[planner]\nmethod = \"ocpj\"\n"))
            .contains("cancels one mode")
    );
    assert!(message(format!("{MACHINE}oops\n")).contains("not valid TOML"));
}

#[test]
fn a_number_too_large_for_toml_is_refused_with_its_line() {
    for number in ["99999999999999999999", "1e999"] {
        let text = format!("{}{REST}", MACHINE.replace("15e6", number));
        let message = edit(text.as_bytes(), &[19.0]).err().unwrap().to_string();
        assert!(
            message.contains("line 5: stiffness") && message.contains("help: "),
            "{message}"
        );
    }
}
