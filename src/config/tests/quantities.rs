use crate::config::Dimension::{self, *};
use crate::config::{PositionUnit, format_quantity, parse_quantity};

#[track_caller]
fn reads(dimension: Dimension, expected: f64, spellings: &[&str]) {
    for text in spellings {
        let bits = parse_quantity(text, dimension).map(f64::to_bits);
        assert_eq!(bits, Ok(expected.to_bits()), "{text}");
    }
}

#[track_caller]
fn refuses(dimension: Dimension, message: &str, spellings: &[&str]) {
    for text in spellings {
        let problem = parse_quantity(text, dimension).expect_err(text).to_string();
        assert!(problem.contains(message), "{text}: {problem}");
    }
}

#[test]
fn every_spelling_gives_the_same_bits() {
    reads(
        Time,
        0.0004,
        &[
            "400 us",
            "400\u{b5}s",
            "400 \u{3bc}s",
            "0.4 ms",
            "4e-4",
            ".4 msec",
        ],
    );
    reads(
        Length,
        0.3,
        &["300 mm", "30cm", "3 dm", "+3E5 um", " 300\u{a0}mm "],
    );
    reads(Length, -0.0015, &["-1.5mm", "\u{2212}1.5 mm"]);
    reads(Length, 0.3048, &["12 in", "12 inch", "1 ft"]);
    reads(
        Velocity,
        1.5,
        &[
            "90 m/min",
            "5.4 km/h",
            "1500 mm / s",
            "1.5 m·s⁻¹",
            "1.5 m s^-1",
        ],
    );
    reads(Velocity, 1.0 / 60.0, &["1 m/min"]);
    reads(
        Acceleration,
        20.0,
        &["20 m/s²", "20 m/s^2", "20 m/s2", "20 m/s/s", "20 m/s**2"],
    );
    reads(Jerk, 800.0, &["800 m/s³", "8e5 mm/s^3", "0.8 m/(s²·ms)"]);
    reads(
        Stiffness,
        15e6,
        &[
            "15 kN/mm",
            "15 N/µm",
            "15 MN/m",
            "15 000 000 N/m",
            "15'000 N/mm",
        ],
    );
    reads(
        Damping,
        5e3,
        &["5000 N*s/m", "5 kNs/m", "5 N·s/mm", "5 t/s", "5 kN/(m/s)"],
    );
    reads(Mass, 4.5359237, &["10 lb"]);
    reads(
        Frequency,
        1500.0,
        &["1.5 kHz", "1500 1/s", "1500/s", "90000 1/min"],
    );
    reads(Ratio, 0.07, &["7 %", "7%", "0.07"]);
    reads(Length, 0.0, &["0", "-0.0 mm"]);
}

#[test]
fn a_time_may_be_a_literal_of_structured_text() {
    reads(Time, 0.0004, &["T#400us", "t#0.4MS", "LTIME#400_000ns"]);
    reads(Time, 1.0, &["TIME#1s"]);
    refuses(Velocity, "write a velocity", &["T#1m/s"]);
    refuses(
        Time,
        "write a time",
        &["T#1", "T#1s500ms", "T#T#1s", "D#1s"],
    );
}

#[test]
fn scaling_rounds_once() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..1000 {
        let count = random.u32(1..);
        // One division of two exact numbers is correctly rounded too.
        reads(Length, f64::from(count) / 1e6, &[&format!("{count} um")]);
        reads(
            Velocity,
            f64::from(count) / 6e4,
            &[&format!("{count} mm/min")],
        );
    }
}

#[test]
fn g_is_gravity_or_gram_by_context() {
    reads(Acceleration, 19.6133, &["2 g", "2000 mg"]);
    reads(Jerk, 980.665, &["100 g/s"]);
    reads(Mass, 0.002, &["2 g"]);
}

#[test]
fn capitals_matter_only_where_they_change_the_meaning() {
    reads(Length, 1.2, &["1200 MM", "1200 Mm", "1.2 M", "120 CM"]);
    reads(Frequency, 13.5, &["13.5 HZ", "13.5 hz", "0.0135 KHz"]);
    reads(Time, 0.002, &["2 MS", "2 mS", "2000 US", "2e6 NS"]);
    reads(Acceleration, 19.6133, &["2 G", "19613.3 MM/S2"]);
    reads(Mass, 25.0, &["25 KG", "25 Kg"]);
    reads(Stiffness, 15e6, &["15 KN/MM", "15 MN/M", "15 n/um"]);
    reads(Damping, 5e3, &["5000 NS/M", "5 KNs/m"]);
    refuses(Stiffness, "capitals matter in", &["15 mn/m", "15 Mn/m"]);
    refuses(Frequency, "capitals matter in", &["1 MHZ", "1 MHz"]);
    refuses(Mass, "capitals matter in", &["2 Mg", "2 MG"]);
}

#[test]
fn radians_per_second_become_hertz() {
    reads(Frequency, 100.0 / std::f64::consts::TAU, &["100 rad/s"]);
    reads(Frequency, 10.0, &["600 rpm"]);
    refuses(Ratio, "measures an angle, not a ratio", &["1 rad"]);
}

#[test]
fn a_comma_is_decimal_unless_it_may_group_thousands() {
    reads(
        Length,
        0.0015,
        &["1,5 mm", "1,50 mm", "1,5000 mm", "1.500 mm"],
    );
    reads(Length, 0.5, &["0,500 m"]);
    reads(Length, 1.2345, &["1234,500 mm"]);
    refuses(Length, "write 1.500 or 1500", &["1,500 mm", "-1,500"]);
    refuses(
        Length,
        "thousands",
        &["1,500.5 mm", "1.500,5 mm", "1,500,000 um"],
    );
}

#[test]
fn bad_quantities_are_refused_with_the_cause() {
    refuses(Velocity, "measures a length, not a velocity", &["3 mm"]);
    refuses(
        Length,
        "not a finite number",
        &["", "mm", "NaN", "inf", "-inf m", "1e999", "-", "."],
    );
    let unknown = [
        "1 Gm", "1 m/", "1 (m", "1 m)", "1 m^", "1 m^0", "1 5 m", "1 é", "1e",
    ];
    refuses(Length, "not a known unit", &unknown);
    let excessive = [
        format!("1 {}m", "(".repeat(100_000)),
        "1 ((in^9)^9)^9".to_owned(),
    ];
    refuses(Length, "not a known unit", &[&excessive[0], &excessive[1]]);
}

#[test]
fn people_get_four_digits_and_a_fitting_prefix() {
    for (value, dimension, expected) in [
        (0.0004, Time, "400 us"),
        (0.99996, Length, "1 m"),
        (-0.00123456, Length, "-1.235 mm"),
        (3.2e-17, Length, "3.2e-8 nm"),
        (26.8912, Frequency, "26.89 Hz"),
        (15e6, Stiffness, "15 MN/m"),
        (1e10, Jerk, "1e10 m/s^3"),
        (0.028172, Ratio, "2.817 %"),
        (-0.0, Velocity, "0 m/s"),
        (f64::NAN, Time, "NaN s"),
    ] {
        assert_eq!(format_quantity(value, dimension), expected);
    }
}

#[test]
fn what_is_printed_reads_back() {
    for dimension in Dimension::ALL {
        for decade in -15..15 {
            let value = format!("1.234e{decade}").parse().unwrap();
            reads(dimension, value, &[&format_quantity(value, dimension)]);
        }
    }
}

#[test]
fn ringing_has_three_digits_and_hides_rounding() {
    let format_ringing = |metres| PositionUnit::Millimetre.format_ringing(metres);
    assert_eq!(format_ringing(2.923e-6), "2.92 um");
    assert_eq!(format_ringing(1.346e-20), "< 0.001 nm");
    assert_eq!(format_ringing(f64::NAN), "NaN m");
}
