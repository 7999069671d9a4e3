//! Operators, standard functions, the two kinds of arithmetic, and traps.

use std::f64::consts::{E, FRAC_PI_2, FRAC_PI_3, FRAC_PI_4, FRAC_PI_6, LN_2, SQRT_2};

use super::*;

const BOTH: [Arithmetic; 2] = [Arithmetic::Single, Arithmetic::Wide];

#[test]
fn operators_bind_as_the_standard_says() {
    assert_values(&[
        ("I := 2 + 3 * 4;", "I", 14.0),
        ("I := (2 + 3) * 4;", "I", 20.0),
        ("I := 10 - 4 - 3;", "I", 3.0),
        ("J := 5; I := J -1;", "I", 4.0),
        ("I := 100 / 10 / 5;", "I", 2.0),
        ("I := 2 * 7 MOD 4;", "I", 2.0),
        ("J := 3; I := -J + 5;", "I", 2.0),
        ("I := 16#FF + 2#101 + 1_000 + DINT#1;", "I", 1261.0),
        ("I := -2147483648;", "I", -2_147_483_648.0),
        ("X := 7.0 / 2.0 - 2.5E-1;", "X", 3.25),
        ("Flag := TRUE OR TRUE AND FALSE;", "Flag", 1.0),
        ("Flag := TRUE XOR TRUE OR TRUE;", "Flag", 1.0),
        ("Flag := TRUE XOR TRUE;", "Flag", 0.0),
        ("Flag := NOT FALSE AND FALSE;", "Flag", 0.0),
        ("Flag := 1 + 1 < 3 = TRUE;", "Flag", 1.0),
    ]);
}

#[test]
fn comparisons_agree_as_values_and_as_conditions() {
    // The results for a left side that is smaller, equal, larger and NaN, which has no order.
    for (operator, expected) in [
        ("<", [1, 0, 0, 0]),
        ("<=", [1, 1, 0, 0]),
        (">", [0, 0, 1, 0]),
        (">=", [0, 1, 1, 0]),
        ("=", [0, 1, 0, 0]),
        ("<>", [1, 0, 1, 1]),
    ] {
        let body =
            format!("Flag := X {operator} 1.0; IF X {operator} 1.0 THEN Other := TRUE; END_IF;");
        let program = compile(&body).unwrap();
        for (left, expected) in [f64::NEG_INFINITY, 1.0, 2.0, f64::NAN]
            .into_iter()
            .zip(expected)
        {
            let mut test = program.instantiate("Test").unwrap();
            write(&mut test, "X", left);
            if left.is_nan() && !matches!(operator, "=" | "<>") {
                assert!(
                    test.call()
                        .unwrap_err()
                        .to_string()
                        .contains("invalid operation")
                );
                continue;
            }
            test.call().unwrap();
            let found = [read(&test, "Flag"), read(&test, "Other")];
            assert_eq!(found, [f64::from(expected); 2], "{left} {operator} 1");
        }
    }
}

#[test]
fn integer_division_cuts_towards_zero() {
    assert_values(&[
        ("I := 7 / 2;", "I", 3.0),
        ("I := -7 / 2;", "I", -3.0),
        ("I := -7 MOD 2;", "I", -1.0),
        ("I := 7 MOD -2;", "I", 1.0),
    ]);
}

#[test]
fn integers_have_no_negative_zero() {
    for value in ["I * -1", "-I", "-1 / 2", "-2 MOD 2", "REAL_TO_DINT(-0.25)"] {
        let program = compile(&format!("U := DINT_TO_LREAL({value});")).unwrap();
        assert!(
            value_after_call(&program, "U").is_sign_positive(),
            "{value}"
        );
    }
}

#[test]
fn standard_functions_choose_and_convert() {
    assert_values(&[
        ("I := ABS(-3);", "I", 3.0),
        ("X := ABS(-HALF);", "X", 0.5),
        ("I := MIN(4, LAST) * 10 + MAX(4, LAST);", "I", 24.0),
        ("X := LIMIT(1.0, HALF, 2.0);", "X", 1.0),
        ("X := LIMIT(0.0, HALF, 2.0);", "X", 0.5),
        ("X := LIMIT(0.0, HALF, 0.25);", "X", 0.25),
        (
            "I := SEL(FALSE, 1, 2) * 10 + SEL(TRUE, 1, LAST);",
            "I",
            12.0,
        ),
        ("I := REAL_TO_DINT(2.5);", "I", 3.0),
        ("I := LREAL_TO_DINT(-2.5);", "I", -3.0),
        ("I := LREAL_TO_DINT(2.4999);", "I", 2.0),
        ("Small := DINT_TO_INT(-32768);", "Small", -32768.0),
        ("I := BOOL_TO_DINT(DINT_TO_BOOL(-5));", "I", 1.0),
        ("X := DINT_TO_REAL(16777217);", "X", 16_777_216.0),
    ]);
}

#[test]
fn library_functions_give_known_values() {
    for (call, expected) in [
        ("SQRT(2.0)", SQRT_2),
        ("LN(2.0)", LN_2),
        ("EXP(1.0)", E),
        (&format!("SIN({FRAC_PI_6})"), 0.5),
        (&format!("COS({FRAC_PI_3})"), 0.5),
        (&format!("TAN({FRAC_PI_4})"), 1.0),
        ("ASIN(1.0)", FRAC_PI_2),
        ("ACOS(0.5)", FRAC_PI_3),
        ("ATAN(2.0 / 2.0)", FRAC_PI_4),
    ] {
        let program = compile(&format!("U := {call};")).unwrap();
        assert!(
            (value_after_call(&program, "U") - expected).abs() < 1e-15,
            "{call}"
        );
    }
}

#[test]
fn wide_arithmetic_rounds_only_what_is_stored_or_passed() {
    // 2^24 + 1 is the first whole number that a REAL cannot hold.
    let (rounded, exact) = (16_777_216.0, 16_777_217.0);
    let tenth = f64::from(0.1_f32);
    for (body, path, single, wide) in [
        ("Y := (X + 1.0) - X;", "Y", 0.0, 1.0),
        ("Y := X + 1.0;", "Y", rounded, rounded),
        (
            "Route.Points[I].X := X + 1.0;",
            "Route.Points[0].X",
            rounded,
            rounded,
        ),
        ("Y := MAX(X + 1.0, 0.0);", "Y", rounded, rounded),
        ("Y := ABS(X + 1.0);", "Y", rounded, rounded),
        ("Y := MAX(X + 1.0, 0.0) - X;", "Y", 0.0, 1.0),
        ("U := Widen(X + 1.0);", "U", rounded, rounded),
        ("U := REAL_TO_LREAL(X + 1.0);", "U", rounded, exact),
        (
            "U := REAL_TO_LREAL(LREAL_TO_REAL(16777217.0));",
            "U",
            rounded,
            rounded,
        ),
        ("U := REAL_TO_LREAL(0.1);", "U", tenth, tenth),
        ("U := 0.1;", "U", 0.1, 0.1),
        (
            "U := REAL_TO_LREAL(SQRT(2.0));",
            "U",
            f64::from(SQRT_2 as f32),
            SQRT_2,
        ),
        ("Flag := X + 1.0 > X;", "Flag", 0.0, 1.0),
        ("Y := 1.0E-30 * 1.0E-30;", "Y", 0.0, 0.0),
    ] {
        for (arithmetic, expected) in BOTH.into_iter().zip([single, wide]) {
            let program =
                compile_with("", &format!("X := 16777216.0; {body}"), arithmetic).unwrap();
            assert_eq!(
                value_after_call(&program, path),
                expected,
                "{body} in {arithmetic:?}"
            );
        }
    }
}

#[test]
fn single_arithmetic_is_that_of_32_bit_floats() {
    let program = compile("X := (X * Y + X) / Y - SQRT(Y);").unwrap();
    let mut test = program.instantiate("Test").unwrap();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..1000 {
        let (x, y) = (random.f32() * 1e3 - 5e2, random.f32() * 1e2 + 1e-3);
        write(&mut test, "X", x.into());
        write(&mut test, "Y", y.into());
        test.call().unwrap();
        assert_eq!(read(&test, "X"), f64::from((x * y + x) / y - y.sqrt()));
    }
}

#[test]
fn a_real_literal_is_rounded_once() {
    // Just above the midpoint of two REALs, by less than an LREAL can show.
    assert_values(&[("X := 16777217.0000000001;", "X", 16_777_218.0)]);
}

#[test]
fn faults_trap_with_their_line() {
    for (statement, cause) in [
        ("I := 1 / J;", "division by zero"),
        ("I := 1 MOD J;", "division by zero"),
        ("X := 0.0 / Y;", "division by zero"),
        ("U := 1.0 / V;", "division by zero"),
        ("Flag := J > 0 AND 1 / J > 1;", "division by zero"),
        ("Flag := TRUE OR 1 / J > 1;", "division by zero"),
        ("I := SEL(TRUE, 1 / J, 0);", "division by zero"),
        ("X := SQRT(-1.0);", "invalid operation: SQRT of -1"),
        ("X := LN(0.0);", "invalid operation: LN of 0"),
        ("X := ASIN(1.001);", "invalid operation: ASIN"),
        ("U := ACOS(-1.001);", "invalid operation: ACOS"),
        ("X := EXP(89.0);", "does not fit REAL"),
        ("X := 3.0E38 + 3.0E38;", "does not fit REAL"),
        ("U := 1.0E308 * 10.0;", "does not fit LREAL"),
        ("X := LREAL_TO_REAL(1.0E39);", "does not fit REAL"),
        ("I := 2147483647 + 1;", "does not fit DINT"),
        ("I := -2147483648 - 1;", "does not fit DINT"),
        ("I := 65536 * 32768;", "does not fit DINT"),
        ("I := -2147483648 / -1;", "does not fit DINT"),
        ("I := ABS(-2147483648);", "does not fit DINT"),
        ("I := LREAL_TO_DINT(2147483647.5);", "does not fit DINT"),
        ("Small := 32767 + 1;", "does not fit INT"),
        ("Small := DINT_TO_INT(32768);", "does not fit INT"),
        (
            "FOR Small := 32767 TO 32767 DO END_FOR;",
            "does not fit INT",
        ),
        ("Row[I + 4] := 1;", "the index 4 is outside 0..3"),
        ("I := Row[I - 1];", "the index -1 is outside 0..3"),
        ("I := GRID[1, J + 2];", "the index 2 is outside -1..1"),
    ] {
        for arithmetic in BOTH {
            let program =
                compile_with("", &format!("K := 1;\n{statement}\nK := 2;"), arithmetic).unwrap();
            assert_error(
                program.instantiate("Test").unwrap().call(),
                "test.st:3",
                cause,
            );
        }
    }
}

#[test]
fn a_trap_in_a_function_names_the_function_s_line() {
    let program = compile("I := Minus(-2147483648, 1);").unwrap();
    assert_error(
        program.instantiate("Test").unwrap().call(),
        "support.st:14",
        "overflow",
    );
}

#[test]
fn runaway_loops_trap() {
    for endless in [
        "WHILE TRUE DO END_WHILE;",
        "REPEAT UNTIL I > 0 END_REPEAT;",
        "FOR I := 0 TO 2000000000 DO END_FOR;",
    ] {
        let program = compile(endless).unwrap();
        assert_error(
            program.instantiate("Test").unwrap().call(),
            "test.st:2",
            "runaway loop",
        );
    }
}

#[test]
fn what_is_not_finite_may_only_be_copied_and_tested() {
    let harmless = "Y := X; Route.Points[I].X := Y; Detour := Route; Flag := X = 0.0;";
    let harmful = [
        "X + 1.0",
        "1.0 - X",
        "0.0 * X",
        "1.0 / X",
        "-X",
        "ABS(X)",
        "ATAN(X)",
        "EXP(X)",
        "MIN(X, 1.0)",
        "MAX(1.0, X)",
        "LIMIT(0.0, X, 1.0)",
        "SEL(TRUE, X, 1.0)",
        "DINT_TO_REAL(REAL_TO_DINT(X))",
        "LREAL_TO_REAL(REAL_TO_LREAL(X))",
    ];
    for (arithmetic, expression) in BOTH
        .into_iter()
        .flat_map(|both| harmful.map(|one| (both, one)))
    {
        let program =
            compile_with("", &format!("{harmless}\nY := {expression};"), arithmetic).unwrap();
        for value in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
            let mut test = program.instantiate("Test").unwrap();
            write(&mut test, "X", value);
            assert_error(test.call(), "test.st:3", &format!("an operand is {value}"));
            assert_eq!(
                read(&test, "Detour.Points[0].X").to_string(),
                value.to_string()
            );
        }
    }
}
