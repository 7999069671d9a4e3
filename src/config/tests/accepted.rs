use super::*;
use crate::config::timing::Timing;
use crate::config::*;

#[test]
fn the_example_is_the_pick_and_place_machine_with_every_default() {
    let axis = parse(EXAMPLE, "example").unwrap();
    assert_eq!(
        axis.clone().without_budget(),
        test_machine("pick-and-place")
    );

    let [mode] = axis.modes[..] else {
        panic!("{:?}", axis.modes)
    };
    // With 525 kg: δ = 5000/1050 and ωd² = 15e6/525 − δ².
    assert!((mode.decay - 4.761_904_762).abs() < 1e-9);
    assert!((mode.omega - 168.963_762).abs() < 1e-6);
    assert_eq!(mode.mass_ratio, 1.0 / 21.0);
    assert_eq!((axis.name.as_str(), axis.method), ("OcpJ", Method::Ocpj));
    let plc = PlcSettings {
        cycle_time: 0.0004,
        timing: Timing {
            time_budget: Some(2e-4),
            operation_time: None,
        },
        unit: PositionUnit::Millimetre,
        solver: Solver::Table,
        tables: TableForm::Constants,
        adapter: None,
        automation_studio: AutomationStudio::default(),
    };
    assert_eq!(axis.plc, plc);
    assert_eq!(axis.robustness.frequency_tolerance, 0.05);
    assert_eq!(axis.robustness.residual, None);
}

#[test]
fn each_optional_key_of_the_first_file_works_when_switched_on() {
    let (before, rest) = FIRST_FILE.split_once("\n[[mode]]\n").unwrap();
    let (_, after) = rest.split_once("\n\n").unwrap();
    let switched_on: Vec<_> = before
        .lines()
        .chain(after.lines())
        .map(|line| match line.strip_prefix("# ") {
            Some(setting) if setting.contains(" = ") || setting == "[machine]" => setting,
            _ => line,
        })
        .collect();
    let axis = parse(&switched_on.join("\n"), "example").unwrap();
    let expected = PlcSettings {
        adapter: Some(Adapter::MappMotion),
        timing: Timing {
            time_budget: Some(2e-4),
            operation_time: Some(59e-9),
        },
        ..test_machine("pick-and-place").plc
    };
    assert_eq!(axis.plc, expected);
    assert_eq!(axis.robustness.residual, Some(2e-6));
}

#[test]
fn the_manual_names_every_key() {
    let manual = include_str!("../../../docs/machine-file.md");
    for key in schema::KEYS[1..].iter().flat_map(|(_, keys)| *keys) {
        assert!(manual.contains(&format!("| `{key}` |")), "{key}");
    }
}

#[test]
fn modes_are_sorted_and_the_lowest_sets_the_default_jerk() {
    let axis = with_more_modes(&edited(MEASURED, &[("jerk", "")]), &[40, 8]).unwrap();
    let frequencies: Vec<_> = axis
        .modes
        .iter()
        .map(|mode| mode.frequency().round())
        .collect();
    assert_eq!(frequencies, [8.0, 13.0, 40.0]);
    assert_eq!(axis.modes[0].mass_ratio, 1.0);
    assert_eq!(axis.limits.jerk, 40.0);
    assert_eq!(axis.method, Method::Optimal);
}

#[test]
fn iterations_belong_to_bisection() {
    let solver = |lines| with_plc(lines).unwrap().plc.solver;
    assert_eq!(
        solver("solver = 'bisection'"),
        Solver::Bisection { iterations: 24 }
    );
    assert_eq!(
        solver("iterations = 8"),
        Solver::Bisection { iterations: 8 }
    );
    assert_eq!(
        solver("solver = 'Bisection'\niterations = 30"),
        Solver::Bisection { iterations: 30 }
    );
}

#[test]
fn plc_settings_reach_the_axis() {
    let lines = "unit = 'µm'\ntables = 'assignments'\nautomation_studio_version = '6.5.1.7'
        cpu = 'X20CP1686X'\nhardware_version = '1.9.0.0'\nruntime_version = '6.5.1'
        gcc_version = '11.3.0'";
    let plc = with_plc(lines).unwrap().plc;
    assert_eq!(
        (plc.unit, plc.tables),
        (PositionUnit::Micrometre, TableForm::Assignments)
    );
    let expected = AutomationStudio {
        generation: Generation::As6,
        version: Some("6.5.1.7".into()),
        cpu: Some("X20CP1686X".into()),
        hardware_version: Some("1.9.0.0".into()),
        runtime_version: Some("6.5.1".into()),
        gcc_version: Some("11.3.0".into()),
    };
    assert_eq!(plc.automation_studio, expected);
}

#[test]
fn the_stated_limits_include_their_ends() {
    let corners: [&[(&str, &str)]; 6] = [
        &[
            ("frequency", "0.05"),
            ("cycle_time", "1"),
            ("damping_ratio", "0.7"),
        ],
        &[
            ("frequency", "'5 kHz'"),
            ("cycle_time", "'100 us'"),
            ("jerk", "25"),
        ],
        &[
            ("velocity", "1e-6"),
            ("acceleration", "1e-5"),
            ("jerk", "1e-5"),
            ("stroke", "'1 um'"),
        ],
        &[
            ("velocity", "1e3"),
            ("acceleration", "1e5"),
            ("jerk", "1e10"),
            ("stroke", "'10 km'"),
        ],
        &[
            ("jerk", "6.5e6"),
            ("cycle_time", "'10 us'"),
            ("frequency_tolerance", "'30 %'"),
        ],
        &[
            ("velocity", "1_000"),
            ("jerk", "+1_0.0_1"),
            ("name", "'Axis_12345'"),
        ],
    ];
    for changes in corners {
        assert_eq!(measured(changes).err(), None);
    }
    let heavily_damped = edited(TWO_MASSES, &[("stiffness", "5.25e6"), ("damping", "73500")]);
    let mode = parse(&heavily_damped, "axis.toml").unwrap().modes[0];
    assert!((mode.damping_ratio() - 0.7).abs() < 1e-12);
}

#[test]
fn fewer_than_eight_cycles_in_a_period_earn_a_warning() {
    let at = |frequency| warnings(&with_more_modes(MEASURED, &[frequency]).unwrap());
    assert!(at(125).is_empty());
    assert!(at(200)[0].contains("only 5 cycles of 1 ms"));
    assert!(at(200)[0].contains("at most 625 us"));
}

#[test]
fn files_saved_on_windows_read_like_clean_ones() {
    let changes = [
        ("acceleration", "\"20 m/s²\""),
        ("cycle_time", "\"400 µs\""),
        ("velocity", "\"1,5 m/s\""),
    ];
    let text = edited(TWO_MASSES, &changes).replace('\n', "\r\n");
    let marked = format!("\u{feff}{text}");
    let utf16 =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let code_page = |text: &str| encoding_rs::WINDOWS_1252.encode(text).0.into_owned();
    let (head, tail) = text.split_once("[plc]").unwrap();
    let files: [Vec<u8>; 9] = [
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&text, u16::to_le_bytes),
        utf16(&text, u16::to_be_bytes),
        code_page(&text),
        [head.as_bytes(), b"[plc]", &code_page(tail)].concat(),
        code_page(&text.replace("\"400 µs\"", "\u{a0}“400 µs”")),
        text.replace('\n', "").into(),
    ];
    for (index, bytes) in files.iter().enumerate() {
        let axis = parse(&decode(bytes), "axis.toml");
        assert_eq!(axis, Ok(test_machine("pick-and-place")), "file {index}");
    }
}

#[test]
fn decoding_keeps_line_ends_and_is_not_misled_by_a_final_zero() {
    assert_eq!(decode(b"1;2\r\n\0"), "1;2\r\n\0");
    assert_eq!(decode(b""), "");
}

#[test]
fn a_large_table_is_not_the_default() {
    let long_ramps = [
        ("iterations", ""),
        ("jerk", "1"),
        ("damping_ratio", "0.001"),
    ];
    let axis = measured(&long_ramps).unwrap();
    assert_eq!(axis.plc.solver, Solver::Bisection { iterations: 24 });
    assert!(warnings(&axis)[0].contains("so the PLC bisects"));

    let chosen = measured(
        &[
            &long_ramps[..],
            &[("cycle_time", "0.001\nsolver = 'table'")],
        ]
        .concat(),
    )
    .unwrap();
    assert_eq!(chosen.plc.solver, Solver::Table);
    let damped = measured(&long_ramps[..2]).unwrap();
    assert_eq!(
        (damped.plc.solver, warnings(&damped)),
        (Solver::Table, Vec::new())
    );
}

fn warnings_for(key: &str, value: &str) -> Vec<String> {
    let text = edited(MEASURED, &[("frequency", "\"1 Hz\""), (key, value)]);
    planner_warnings(&text, "method = 'optimal'")
}

/// With `lines` added to `[planner]`, which ends `text`.
fn planner_warnings(text: &str, lines: &str) -> Vec<String> {
    let text = format!("{text}\n{lines}");
    parse_with_warnings(&text, "axis.toml").unwrap().1
}

#[test]
fn a_key_that_the_planner_ignores_earns_a_warning() {
    let warnings = planner_warnings(MEASURED, "");
    assert_eq!(warnings.len(), 2);
    for (warning, key) in warnings.iter().zip(["frequency_tolerance", "residual"]) {
        assert!(warning.starts_with(&format!("planner.{key} has no effect")));
        assert!(warning.contains("method = \"optimal\""), "{warning}");
    }
    assert_eq!(planner_warnings(MEASURED, "method = 'optimal'"), [""; 0]);
    let without_band = warnings_for("frequency_tolerance", "0");
    assert!(without_band[0].starts_with("planner.residual has no effect while"));
}

#[test]
fn a_value_that_may_be_meant_otherwise_earns_a_warning() {
    for (key, value, meaning, advice) in [
        (
            "velocity",
            "500",
            "limits.velocity is 500 m/s;",
            "\"500 mm/s\"",
        ),
        ("acceleration", "5000", "is 5000 m/s^2;", "\"5000 mm/s^2\""),
        ("jerk", "1e5", "is 100000 m/s^3;", "\"1e5 mm/s^3\""),
        ("stroke", "\"300\"", "is 300 m;", "\"300 mm\""),
        ("cycle_time", "0.1", "is 100 ms;", "\"0.1 ms\""),
        ("residual", "0.01", "is 10 mm;", "\"0.01 mm\""),
        ("damping_ratio", "0.5", "is 50 %;", "\"0.5 %\""),
        (
            "acceleration",
            "\"5.000 mm/s2\"",
            "is 5 mm/s^2,",
            "5000 mm/s2",
        ),
        ("stroke", "\"1.200 mm\"", "is 1.2 mm,", "1200 mm"),
    ] {
        let warnings = warnings_for(key, value);
        assert!(
            warnings.len() == 1 && warnings[0].contains(meaning) && warnings[0].contains(advice),
            "{key} = {value}: {warnings:?}"
        );
    }
}

#[test]
fn a_value_with_one_likely_meaning_earns_no_warning() {
    for (key, value) in [
        ("stroke", "\"300 m\""),
        ("stroke", "\"1.200 m\""),
        ("stroke", "1.200"),
        ("stroke", "\"0.125 mm\""),
        ("stroke", "\"1.200e3 mm\""),
        ("frequency", "\"2.373 Hz\""),
        ("damping_ratio", "\"35 %\""),
    ] {
        assert_eq!(warnings_for(key, value), [""; 0], "{key} = {value}");
    }
}
