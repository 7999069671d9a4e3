use super::refused::assert_refused;
use super::*;
use crate::config::*;

/// The text of [`MEASURED`] with `lines` in place of its stroke.
fn text(lines: &str) -> String {
    MEASURED.replace("stroke = 1", lines)
}

fn read(lines: &str) -> Result<Axis, Error> {
    parse(&text(lines), "axis.toml")
}

#[test]
fn the_stroke_defaults_to_the_whole_travel() {
    let ends = |min, max| Travel::Ends { min, max };
    #[rustfmt::skip]
    let cases = [
        ("stroke = 1", Travel::Unlimited, 1.0),
        ("min_position = '100 mm'\nmax_position = '300 mm'", ends(Some(0.1), Some(0.3)), 0.2),
        ("min_position = -2\nmax_position = 0\nstroke = 1", ends(Some(-2.0), Some(0.0)), 1.0),
        ("min_position = '-10 km'\nstroke = 1", ends(Some(-1e4), None), 1.0),
        ("max_position = '-5 mm'\nstroke = 1", ends(None, Some(-0.005)), 1.0),
        ("period = '2.4 m'", Travel::Endless { period: 2.4 }, 2.4),
        ("period = 2.4\nstroke = 0.2", Travel::Endless { period: 2.4 }, 0.2),
    ];
    for (lines, travel, stroke) in cases {
        let axis = read(lines).unwrap();
        assert_eq!((axis.travel, axis.stroke), (travel, stroke), "{lines}");
    }
}

#[test]
fn an_impossible_travel_is_refused_by_name() {
    #[rustfmt::skip]
    let cases = [
        ("min_position = 0", ["limits.stroke:", "missing"]),
        ("min_position = 1\nmax_position = 1", ["max_position:", "not above `min_position`"]),
        ("min_position = 1\nmax_position = -1", ["max_position:", "-1 m is not above"]),
        ("min_position = 0\nmax_position = '1 nm'", ["max_position:", "1 um to 10 km apart"]),
        ("min_position = -10001", ["min_position: -10001 is too small", "-10 km to 10 km"]),
        ("max_position = 1\nperiod = 2", ["limits.period:", "`max_position`"]),
        ("period = 0", ["limits.period:", "is zero"]),
        ("period = '2 s'", ["limits.period:", "a time, not a length"]),
    ];
    for (lines, parts) in cases {
        assert_refused(read(lines), &parts);
    }
}

#[test]
fn a_bare_end_that_looks_like_millimetres_earns_a_warning() {
    let (_, warnings) = parse_with_warnings(&text("stroke = 1\nmin_position = -300"), "").unwrap();
    assert!(warnings[0].contains("\"-300 mm\""), "{warnings:?}");
}

#[test]
fn an_end_in_the_blocks_unit_is_the_number_that_was_written() {
    for tenths in -3000..3000 {
        let written = f64::from(tenths) / 10.0;
        let end = parse_quantity(&format!("{written} mm"), Dimension::Length).unwrap();
        assert_eq!(PositionUnit::Millimetre.express(end), written);
    }
    let third = 1.0 / 3.0;
    assert_eq!(PositionUnit::Metre.express(third), third);
}
