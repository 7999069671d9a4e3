use std::f64::consts::{PI, TAU};

use super::refused::assert_refused;
use super::*;
use crate::config::units::AngleUnit;
use crate::config::*;

const TABLE: &str = include_str!("../../../tests/machines/indexing-table.toml");

fn table(changes: &[(&str, &str)]) -> Result<Axis, Error> {
    parse(&edited(TABLE, changes), "axis.toml")
}

#[test]
fn a_rotary_axis_is_in_radians_and_its_blocks_in_degrees() {
    let axis = test_machine("indexing-table");
    assert_eq!(axis.travel, Travel::Endless { period: TAU });
    assert_eq!((axis.stroke, axis.limits.velocity), (TAU, TAU));
    assert!((axis.limits.acceleration - 26.179_938_78).abs() < 1e-8);
    assert_eq!(axis.plc.unit, PositionUnit::DEGREE);
}

#[test]
fn every_spelling_of_an_angle_gives_the_same_bits() {
    #[rustfmt::skip]
    let spellings: [(Dimension, f64, &[&str]); 3] = [
        (Dimension::Length, PI, &["180°", "180 º", "180 DEG", "180 degrees", "0.5 rev", "10800 arcmin"]),
        (Dimension::Velocity, TAU, &["60 rpm", "60 RPM", "360°/s", "1 rps", "60 r/min"]),
        (Dimension::Acceleration, TAU, &["60 rpm/s", "360 °/s²", "1 rev/s2"]),
    ];
    for (linear, radians, texts) in spellings {
        for text in texts {
            let value = parse_quantity(text, PositionUnit::DEGREE.dimension(linear));
            assert_eq!(value, Ok(radians), "{text}");
        }
    }
}

#[test]
fn an_angle_in_the_blocks_unit_is_the_number_that_was_written() {
    let [.., degree, radian, revolution] = PositionUnit::ALL;
    for unit in [degree, radian, revolution] {
        for tenths in -3600..=3600 {
            let written = f64::from(tenths) / 10.0;
            let text = format!("{written} {}", unit.symbol());
            let angle = parse_quantity(&text, unit.dimension(Dimension::Length)).unwrap();
            assert_eq!(unit.express(angle), written, "{text}");
        }
    }
    assert_eq!(radian.express(TAU), TAU);
}

#[test]
fn the_unit_alone_makes_bare_numbers_radians() {
    let text = edited(
        MEASURED,
        &[("residual", ""), ("cycle_time", "0.001\nunit = 'rev'")],
    );
    let axis = parse(&text, "axis.toml").unwrap();
    assert_eq!(axis.plc.unit, PositionUnit::Angle(AngleUnit::Revolution));
    assert_eq!(axis.stroke, 1.0);

    let (_, warnings) = parse_with_warnings(&edited(TABLE, &[("period", "360")]), "").unwrap();
    assert!(warnings[0].contains("is 20630 deg;") && warnings[0].ends_with("\"360 deg\""));
    let (_, warnings) = parse_with_warnings(&edited(TABLE, &[("period", "'3600°'")]), "").unwrap();
    assert_eq!(warnings, [""; 0]);
}

#[test]
fn lengths_beside_angles_are_refused_with_both_keys() {
    let but = "this is in lengths, but limits.velocity is in angles";
    for (key, value, named) in [
        ("acceleration", "'2 g'", "limits.acceleration"),
        ("period", "'1 m'", "limits.period"),
        ("cycle_time", "0.001\nunit = 'mm'", "plc.unit"),
        (
            "cycle_time",
            "0.001\n[planner]\nresidual = '1 um'",
            "planner.residual",
        ),
    ] {
        assert_refused(table(&[(key, value)]), &[&format!("{named}: {but}")]);
    }
    assert_refused(
        with_plc("unit = '°'"),
        &["plc.unit: this is in angles, but planner.residual is in lengths"],
    );
}

#[test]
fn messages_speak_in_angles() {
    #[rustfmt::skip]
    let cases = [
        ("velocity", "'60 1/min'", "a frequency, not an angular velocity"),
        ("velocity", "'20000 rpm'", "to 57300 deg/s"),
        ("jerk", "'1 deg/s^3'", "give a jerk from 27 deg/s^3"),
        ("period", "", "such as stroke = \"90 deg\""),
    ];
    for (key, value, message) in cases {
        assert_refused(table(&[(key, value)]), &[message]);
    }
    let degree = PositionUnit::DEGREE;
    assert_eq!(degree.format_ringing(1e-5), "0.000573 deg");
    assert_eq!(degree.format_ringing(1e-20), "< 6e-11 deg");
}
