//! Statements, data, calls and instances.

use super::*;

#[test]
fn if_takes_the_first_true_branch() {
    let choice =
        "IF J < 1 THEN I := 1; ELSIF J < 2 THEN I := 2; ELSIF J < 3 THEN ; ELSE I := 4; END_IF;";
    for (subject, expected) in [(0, 1.0), (1, 2.0), (2, 0.0), (3, 4.0)] {
        assert_values(&[(&format!("J := {subject}; {choice}"), "I", expected)]);
    }
}

#[test]
fn case_takes_only_the_matching_clause() {
    let choice =
        "CASE J OF 0: I := 1; J := 2; LAST: I := 2; -1, 4..6: I := 3; 8: ELSE I := 4; END_CASE;";
    for (subject, expected) in [
        (0, 1),
        (2, 2),
        (-1, 3),
        (3, 4),
        (4, 3),
        (6, 3),
        (7, 4),
        (8, 0),
    ] {
        assert_values(&[(&format!("J := {subject}; {choice}"), "I", expected.into())]);
    }
}

#[test]
fn loops_make_the_right_passes() {
    assert_values(&[
        ("FOR I := 1 TO 3 DO K := K * 10 + I; END_FOR;", "K", 123.0),
        (
            "FOR I := 3 TO 1 BY -1 DO K := K * 10 + I; END_FOR;",
            "K",
            321.0,
        ),
        (
            "FOR I := 1 TO 6 BY LAST DO K := K * 10 + I; END_FOR;",
            "K",
            135.0,
        ),
        ("FOR I := 1 TO 0 DO K := 1; END_FOR;", "K", 0.0),
        ("FOR I := 0 TO 1 BY -1 DO K := 1; END_FOR;", "K", 0.0),
        ("FOR I := 1 TO 3 DO END_FOR;", "I", 4.0),
        (
            "FOR I := 1 TO 3 DO FOR J := 1 TO I + 0 DO K := K * 10 + J; END_FOR; END_FOR;",
            "K",
            112_123.0,
        ),
        (
            "FOR I := 1 TO 3 DO WHILE TRUE DO EXIT; END_WHILE; K := K + 1; END_FOR;",
            "K",
            3.0,
        ),
        (
            "FOR I := 1 TO 9 DO IF I = 4 THEN EXIT; END_IF; END_FOR;",
            "I",
            4.0,
        ),
        ("WHILE I < 5 DO I := I + 2; END_WHILE;", "I", 6.0),
        ("WHILE FALSE DO I := 1; END_WHILE;", "I", 0.0),
        ("REPEAT I := I + 1; UNTIL TRUE END_REPEAT;", "I", 1.0),
        ("REPEAT I := I + 2; UNTIL I > 4 END_REPEAT;", "I", 6.0),
        ("WHILE TRUE DO I := 1; RETURN; END_WHILE; I := 2;", "I", 1.0),
    ]);
}

#[test]
fn arrays_and_structures_are_values() {
    assert_values(&[
        (
            "I := GRID[1, 1] * 100 + GRID[2, 0] * 10 + GRID[2, 1];",
            "I",
            346.0,
        ),
        (
            "J := 2; K := -1; I := GRID[J, K] * 10 + GRID[1, K];",
            "I",
            41.0,
        ),
        (
            "Small := 2; Row[Small] := 3; Row[Row[2]] := 9;",
            "Row[3]",
            9.0,
        ),
        ("Row[1] := 5; Spare := Row; Row[1] := 6;", "Spare[1]", 5.0),
        ("", "Route.Points[2].X", 1.5),
        (
            "I := 1; Route.Points[I] := ORIGIN; Detour := Route;",
            "Detour.Points[1].Count",
            7.0,
        ),
        (
            "I := 1; Route.Points[I] := ORIGIN;",
            "Route.Points[2].Count",
            0.0,
        ),
        (
            "I := 2; Route.Points[2].X := 4.0; Spot := Route.Points[I];",
            "Spot.X",
            4.0,
        ),
        ("X := ORIGIN.X;", "X", 1.5),
    ]);
}

#[test]
fn calls_do_not_disturb_each_other() {
    assert_values(&[
        ("I := Minus(Minus(9, 1), Minus(5, 2));", "I", 5.0),
        ("I := Minus(9, 1) * 10 + Minus(5, 2);", "I", 83.0),
        ("J := 2; I := J * 10 + Minus(J * 3, 1);", "I", 25.0),
        ("I := J + Bump(J) * 10 + J * 100;", "I", 110.0),
        ("I := 2; Bump(Row[I]); Bump(Row[I]);", "Row[2]", 2.0),
        ("Row[I] := Bump(I);", "Row[0]", 1.0),
    ]);
}

#[test]
fn functions_start_afresh_and_change_only_what_they_refer_to() {
    let functions = "
        FUNCTION Fresh : DINT
            VAR Seen : ARRAY[0..1] OF DINT := [5, 6]; END_VAR
            VAR_INPUT Given : Point; Extra : DINT; END_VAR
            Seen[1] := Seen[1] + 1;
            Given.Count := Given.Count + 1;
            Fresh := Fresh + Seen[1] + Given.Count + Extra;
        END_FUNCTION
        FUNCTION Touch : BOOL
            VAR_IN_OUT Whole : Path; Index : DINT; END_VAR
            Touch := Bump(Whole.Points[Index].Count) > 0;
        END_FUNCTION";
    let body =
        "I := Fresh(Spot, 0); J := Fresh(Spot, Fresh(ORIGIN, 0)); K := 2; Flag := Touch(Route, K);";
    let program = compile_with(functions, body, Arithmetic::Single).unwrap();
    for (path, expected) in [
        ("I", 8.0),
        ("J", 23.0),
        ("Spot.Count", 0.0),
        ("Route.Points[2].Count", 1.0),
    ] {
        assert_eq!(value_after_call(&program, path), expected, "{path}");
    }
}

#[test]
fn blocks_keep_their_inputs_and_state() {
    assert_values(&[
        ("Sum(); Sum();", "Sum.Total", 2.0),
        (
            "Sum(Amount := 5); Sum(); I := Sum.Total + Sum.Amount;",
            "I",
            15.0,
        ),
        (
            "Sum.Amount := 3; Sum(); Sum(); J := 1; I := Sum.Trace.Points[J].Count;",
            "I",
            6.0,
        ),
        ("Sum(); Route := Sum.Trace;", "Route.Points[0].Count", 1.0),
    ]);
}

const NESTED: &str = "
    FUNCTION_BLOCK Pair
        VAR_IN_OUT Result : Point; END_VAR
        VAR Ones : Summer; Tens : Summer := (Amount := 10); END_VAR
        Ones(); Tens();
        Result.Count := Ones.Total + Tens.Total;
    END_FUNCTION_BLOCK
    PROGRAM Outer
        VAR Once, Twice : Pair; A, B : Point; END_VAR
        Once(Result := A); Twice(Result := A); Twice(Result := B);
    END_PROGRAM";

#[test]
fn nested_instances_are_separate() {
    let program = compile_with(NESTED, "", Arithmetic::Single).unwrap();
    let mut outer = program.instantiate("Outer").unwrap();
    outer.call().unwrap();
    outer.call().unwrap();
    let found = ["A.Count", "B.Count", "Once.Tens.Total", "Twice.Ones.Calls"]
        .map(|path| read(&outer, path));
    assert_eq!(found, [33.0, 44.0, 20.0, 4.0]);
}

#[test]
fn a_block_that_runs_alone_has_variables_for_its_references() {
    let program = compile_with(NESTED, "", Arithmetic::Single).unwrap();
    let mut pair = program.instantiate("Pair").unwrap();
    pair.call().unwrap();
    assert_eq!(
        [read(&pair, "Result.X"), read(&pair, "Result.Count")],
        [1.5, 11.0]
    );
}

#[test]
fn instances_share_handles_but_not_values_even_across_threads() {
    let program = compile("").unwrap();
    let mut first = program.instantiate("Summer").unwrap();
    let total = first.variable("Total").unwrap();
    first.call().unwrap();
    let mut copy = first.clone();
    std::thread::scope(|scope| {
        scope.spawn(|| copy.call().unwrap());
        scope.spawn(|| assert_eq!(program.instantiate("Summer").unwrap().get(total), 0.0));
    });
    assert_eq!([first.get(total), copy.get(total)], [1.0, 2.0]);
}

#[test]
fn setting_gives_the_nearest_value_of_the_type() {
    let program = compile("").unwrap();
    let mut test = program.instantiate("Test").unwrap();
    for (path, value, expected) in [
        ("X", 0.1, f64::from(0.1_f32)),
        ("X", 1e39, f64::INFINITY),
        ("U", 0.1, 0.1),
        ("Flag", 2.0, 1.0),
        ("I", -2.5, -3.0),
        ("Small", 1e6, 32767.0),
    ] {
        write(&mut test, path, value);
        assert_eq!(read(&test, path), expected, "{path}");
    }
}

#[test]
fn paths_reach_scalars_only() {
    let program = compile("").unwrap();
    let test = program.instantiate("Test").unwrap();
    assert_eq!(
        ["HALF", "GRID[2, 1]", "ORIGIN.Count"].map(|path| read(&test, path)),
        [0.5, 6.0, 7.0]
    );
    for path in [
        "",
        "x",
        "Row",
        "Row[4]",
        "Row[",
        "Row[0, 0]",
        "GRID[1]",
        "Spot",
        "Spot.HALF",
        "I.J",
        "I[0]",
    ] {
        assert!(
            test.variable(path)
                .unwrap_err()
                .to_string()
                .contains(&format!("`{path}`"))
        );
    }
    for pou in ["Missing", "Minus", "Point", "TEST"] {
        assert!(
            program
                .instantiate(pou)
                .unwrap_err()
                .to_string()
                .contains(pou)
        );
    }
}
