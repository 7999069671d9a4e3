//! The work that a call reports.

use std::time::Instant;

use super::*;
use crate::st::Work;

#[test]
fn each_construct_has_its_price() {
    for (body, operations, library_calls) in [
        ("", 0, 0),
        ("X := -1.0;", 1, 0),
        ("X := -Y;", 2, 0),
        ("I := (1 + LAST) * J;", 3, 0),
        ("Flag := NOT Flag AND I < J;", 4, 0),
        ("X := Spot.X;", 1, 0),
        ("Row[1] := Row[I];", 3, 0),
        ("I := GRID[1, J];", 3, 0),
        ("I := GRID[1, 0];", 3, 0),
        (
            "X := LIMIT(0.0, ABS(X), MAX(DINT_TO_REAL(I), SEL(Flag, X, Y)));",
            6,
            0,
        ),
        ("X := SQRT(Y) + SIN(COS(Y));", 2, 3),
        // Two inputs, the call, the function's own two, and the assignment.
        ("I := Minus(1, 2);", 6, 0),
        ("I := Minus(1, Minus(2, 3));", 11, 0),
        ("Bump(I);", 5, 0),
        ("Sum();", 8, 0),
        ("Sum(Amount := 2);", 9, 0),
        ("Detour := Route;", 1, 0),
        (
            "IF I > 0 THEN J := 1; ELSIF Flag THEN J := 2; ELSE J := J + 3; END_IF;",
            3,
            0,
        ),
        (
            "IF I = 0 THEN J := 1; ELSIF I = 1 THEN J := 2; END_IF;",
            2,
            0,
        ),
        (
            "CASE I OF 1, 2: J := 1; -1..0: J := 2; 3: J := 3; END_CASE;",
            4,
            0,
        ),
        ("FOR I := 1 TO 5 DO J := I; END_FOR;", 16, 0),
        ("FOR I := 1 TO 0 DO J := I; END_FOR;", 1, 0),
        ("FOR I := 1 TO 5 DO EXIT; END_FOR;", 3, 0),
        (
            "FOR I := 1 TO 5 DO FOR J := 1 TO 5 DO RETURN; END_FOR; END_FOR;",
            6,
            0,
        ),
        ("WHILE I < 3 DO I := I + 1; END_WHILE;", 10, 0),
        ("REPEAT I := I + 1; UNTIL I = 3 END_REPEAT;", 9, 0),
    ] {
        for arithmetic in [Arithmetic::Single, Arithmetic::Wide] {
            let program = compile_with("", body, arithmetic).unwrap();
            let mut test = program.instantiate("Test").unwrap();
            let profile = test.clone().call_profiled().unwrap();
            let expected = Work {
                operations,
                library_calls,
            };
            assert_eq!(test.call().unwrap(), expected, "{body}");
            assert_eq!(
                profile.iter().map(|line| line.work).sum::<Work>(),
                expected,
                "{body}"
            );
        }
    }
}

#[test]
fn a_library_call_costs_forty_operations() {
    assert_eq!(
        Work {
            operations: 3,
            library_calls: 2
        }
        .cost(),
        83
    );
}

#[test]
fn copying_costs_an_operation_for_each_64_bytes() {
    // With its padding, `Padded` has 24 bytes.
    for (array, operations) in [
        ("[1..16] OF REAL", 1),
        ("[1..17] OF REAL", 2),
        ("[1..8] OF Padded", 3),
    ] {
        let text = format!(
            "TYPE Padded : STRUCT A : BOOL; B : LREAL; C : INT; END_STRUCT; END_TYPE
            PROGRAM Copier VAR A, B : ARRAY{array}; END_VAR A := B; END_PROGRAM"
        );
        let program = compile_with(&text, "", Arithmetic::Single).unwrap();
        assert_eq!(
            program
                .instantiate("Copier")
                .unwrap()
                .call()
                .unwrap()
                .operations,
            operations
        );
    }
}

#[test]
fn a_profile_gives_each_line_its_own_work() {
    let body = "FOR I := 1 TO 3 DO
        IF I = 1 THEN
            X := SQRT(Y);
        ELSIF I = 2 THEN
            J := Minus(I, 1);
        END_IF;
    END_FOR;";
    let program = compile(body).unwrap();
    let profile = program
        .instantiate("Test")
        .unwrap()
        .call_profiled()
        .unwrap();
    let found: Vec<_> = profile
        .iter()
        .map(|line| (&*line.pou, &*line.file, line.line, line.work.cost()))
        .collect();
    assert_eq!(
        found,
        [
            ("Minus", "support.st", 14, 2),
            ("Test", "test.st", 2, 7),
            ("Test", "test.st", 3, 3),
            ("Test", "test.st", 4, 41),
            ("Test", "test.st", 5, 2),
            ("Test", "test.st", 6, 4),
        ]
    );
}

#[test]
#[ignore = "a measurement; run it with --nocapture"]
fn benchmark() {
    let body = "
        FOR I := 0 TO 99 DO
            J := I MOD 3;
            X := ((Route.Points[J].X * HALF + 0.25) * Y + 0.125) * HALF;
            IF X > 0.2 AND NOT Flag THEN
                Y := LIMIT(-1.0, X - Y, 1.0);
            ELSE
                Y := ABS(X) / 3.0;
            END_IF;
            U := U * 0.5 + REAL_TO_LREAL(Y);
            Row[J] := Minus(I, GRID[1, J - 1]);
        END_FOR;
        V := SQRT(ABS(U));
        Sum();";
    for arithmetic in [Arithmetic::Single, Arithmetic::Wide] {
        let program = compile_with("", body, arithmetic).unwrap();
        let mut test = program.instantiate("Test").unwrap();
        // The fastest round is the one that other processes disturbed least.
        let rates = (0..200).map(|_| {
            let start = Instant::now();
            let work: Work = (0..200).map(|_| test.call().unwrap()).sum();
            work.operations as f64 / start.elapsed().as_secs_f64()
        });
        println!(
            "{arithmetic:?}: {:.0} million operations a second",
            rates.fold(0.0, f64::max) / 1e6
        );
    }
}
