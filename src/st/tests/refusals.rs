//! Sources that must not compile.

use super::*;

#[track_caller]
fn assert_bodies_refused(cases: &[(&str, &str)]) {
    for (body, cause) in cases {
        assert_error(compile(&format!("K := 1;\n{body}")), "test.st:3", cause);
    }
}

#[track_caller]
fn assert_declarations_refused(cases: &[(&str, &str)]) {
    for (declarations, cause) in cases {
        assert_error(
            compile_with(declarations, "", Arithmetic::Single),
            "more.st:1",
            cause,
        );
    }
}

#[test]
fn nothing_converts_by_itself() {
    assert_bodies_refused(&[
        (
            "U := X;",
            "expected LREAL, found REAL; convert it with REAL_TO_LREAL",
        ),
        ("I := Small;", "expected DINT, found INT"),
        ("X := X * U;", "expected REAL, found LREAL"),
        ("U := 2.0 * HALF;", "expected LREAL, found REAL"),
        ("X := MAX(1.0, U);", "expected REAL, found LREAL"),
        ("X := 1;", "write 1.0"),
        ("Flag := X > 0;", "write 0.0"),
        ("X := 1 / 2;", "write 1.0"),
        ("I := 1.0;", "expected DINT, found a real number"),
        ("Flag := 1;", "expected BOOL, found an integer"),
        ("IF I THEN END_IF;", "expected BOOL, found DINT"),
        ("I := I AND 1;", "expected BOOL, found DINT"),
        ("Flag := Flag + Other;", "expected a number"),
        ("Flag := Flag < Other;", "expected a number"),
        ("X := X MOD 2.0;", "expected INT or DINT"),
        ("I := SQRT(I);", "expected REAL or LREAL"),
        ("I := REAL_TO_DINT(U);", "expected REAL, found LREAL"),
        ("I := Row[X];", "expected INT or DINT"),
        ("Small := 32768;", "outside the range of INT"),
        ("X := 1.0E39;", "outside the range of REAL"),
        (
            "I := 99999999999999999999;",
            "not a number that any type can hold",
        ),
        ("Spot := Route;", "expected Point, found Path"),
        (
            "Row := GRID;",
            "expected ARRAY[0..3] OF DINT, found ARRAY[1..2, -1..1] OF DINT",
        ),
        ("Flag := Row = Spare;", "expected a number or BOOL"),
        ("Bump(Small);", "expected DINT, found INT"),
        (
            "CASE Small OF LAST: ; END_CASE;",
            "expected INT, found DINT",
        ),
    ]);
}

#[test]
fn what_belongs_to_others_is_protected() {
    assert_bodies_refused(&[
        ("LAST := 1;", "a constant cannot be written"),
        ("GRID[1, I] := 1;", "a constant cannot be written"),
        ("Bump(ORIGIN.Count);", "a constant cannot be written"),
        ("Bump(1);", "expected a variable"),
        ("Sum.Total := 1;", "another block's output"),
        ("Sum.Trace.Points[0].X := 1.0;", "another block's output"),
        ("Bump(Sum.Total);", "another block's output"),
        ("I := Sum.Calls;", "`Calls` is private to `Summer`"),
        ("Sum := Sum;", "cannot be assigned"),
        (
            "FOR I := 0 TO 1 DO I := 2; END_FOR;",
            "of a FOR cannot be written",
        ),
        (
            "FOR I := 0 TO J DO J := 2; END_FOR;",
            "of a FOR cannot be written",
        ),
        (
            "FOR I := 0 TO 1 DO Bump(I); END_FOR;",
            "of a FOR cannot be written",
        ),
        (
            "FOR I := 0 TO 1 DO FOR I := 0 TO 1 DO END_FOR; END_FOR;",
            "of a FOR cannot be written",
        ),
    ]);
}

#[test]
fn names_calls_and_statements_must_make_sense() {
    assert_bodies_refused(&[
        ("Missing := 1;", "`Missing` is not declared"),
        ("flag := TRUE;", "declared as `Flag`"),
        ("I := Last;", "declared as `LAST`"),
        ("I := Spot.count;", "declared as `Count`"),
        ("I := minus(1, 2);", "declared as `Minus`"),
        ("I := Spot.Y;", "`Point` has no member `Y`"),
        ("I := I.J;", "DINT has no members"),
        ("I := I[0];", "DINT is not an array"),
        ("I := GRID[1];", "one index for each dimension"),
        ("I := Row[4];", "the index 4 is outside 0..3"),
        ("I := Minus;", "not a variable"),
        ("I := Minus(1);", "takes 2 arguments, not 1"),
        ("I := MIN(1, 2, 3);", "takes 2 arguments, not 3"),
        ("I := Sum();", "`Sum` is not a function"),
        ("Summer();", "`Summer` is not a function"),
        ("ABS(I);", "not used"),
        ("Sum(1);", "named inputs"),
        ("Sum(Total := 1);", "not an input"),
        ("Sum(Amount := 1, Amount := 2);", "passed twice"),
        ("EXIT;", "outside any loop"),
        ("RETURN 1;", "takes no value"),
        ("FOR X := 0.0 TO 1.0 DO END_FOR;", "INT or DINT"),
        ("FOR I := 0 TO 1 BY 0 DO END_FOR;", "never ends"),
        (
            "CASE I OF 0..3: ; LAST: ; END_CASE;",
            "the value 2 has two labels",
        ),
        ("CASE I OF J: ; END_CASE;", "not a scalar constant"),
        ("I := (1 + ;", "syntax error"),
        ("I := 1", "syntax error"),
        ("IF Flag THEN END_IF", "`;` is missing"),
    ]);
}

#[test]
fn a_syntax_error_names_the_place_where_the_text_stops_making_sense() {
    for (body, line, cause) in [
        ("I := 1\n\nJ := 2;", 2, "`;` is missing"),
        ("I := 1;\n\n) J := 2;", 4, "at `) J := 2;`"),
        ("I := 1;\nI := ((((;\nJ := 2;", 3, "at `;`"),
        ("IF Flag THEN\nI := 1 +\n* 2;\nEND_IF;", 4, "at `* 2;`"),
        (
            "IF Flag THEN\nI := 1;\nEND_FOR;\nJ := 2;",
            4,
            "syntax error",
        ),
        ("IF Flag\nI := 1;\nEND_IF;", 3, "at `I := 1;`"),
    ] {
        assert_error(compile(body), &format!("test.st:{line}"), cause);
    }
    let unfinished = "PROGRAM Main\nIF TRUE THEN\nWHILE TRUE DO\n\n";
    assert_error(
        compile_with(unfinished, "", Arithmetic::Single),
        "more.st:3",
        "ends too early",
    );
}

#[test]
fn statements_that_some_target_lacks_are_refused() {
    assert_bodies_refused(&[
        (
            "WHILE Flag DO CONTINUE; END_WHILE;",
            "CONTINUE is not portable",
        ),
        ("Flag := Flag AND_THEN Other;", "AND_THEN is not portable"),
        ("Flag := Flag & Other;", "write AND"),
        ("X := X ** 2.0;", "`**` is not portable"),
        ("X := EXPT(X, 2.0);", "EXPT is not portable"),
        ("X := ATAN2(X, Y);", "ATAN2 is not portable"),
        ("I := TRUNC(X);", "TRUNC is not portable"),
        ("X := REAL#1.0;", "leave out the type"),
        ("X := 1E3;", "needs a decimal point"),
        ("I := GRID[1][0];", "write `a[i, j]`"),
        ("I := Minus(First := 1, Second := 2);", "by position"),
        ("Sum(Total => I);", "`=>` is not portable"),
        ("if Flag THEN END_IF;", "write it in capitals"),
        ("X := Sqrt(X);", "write it in capitals"),
        ("{attribute 'hide'}", "pragmas"),
        ("(* a (* b *) *)", "inside a comment"),
        ("(* a *) b *)", "closes no comment"),
        ("(* a", "never closed"),
        ("(* 5 \u{b5}s *)", "U+00B5 is not printable ASCII"),
        ("I := 'a';", "strings are not supported"),
        ("I := T#1s;", "time literal is not supported"),
    ]);
}

#[test]
fn variables_that_some_target_lacks_are_refused() {
    for (section, cause) in [
        ("VAR A : LINT;", "the type LINT is not supported"),
        ("VAR A : DWORD;", "the type DWORD is not supported"),
        ("VAR A : STRING;", "strings are not supported"),
        ("VAR A : POINTER TO INT;", "use VAR_IN_OUT"),
        ("VAR A AT %IX0.0 : BOOL;", "direct address is not supported"),
        (
            "VAR A : ARRAY[0..LAST - 1] OF INT;",
            "a literal or one constant",
        ),
        ("VAR A : ARRAY[*] OF INT;", "syntax error"),
        ("VAR A : ARRAY[1..0] OF INT;", "leave no element"),
        (
            "VAR A : ARRAY[0..1] OF ARRAY[0..1] OF INT;",
            "array of arrays",
        ),
        (
            "VAR A : ARRAY[0..1] OF Summer;",
            "arrays of function blocks",
        ),
        (
            "VAR A : ARRAY[0..99999, 0..99999] OF INT;",
            "more than 8000000 values",
        ),
        (
            "VAR A : ARRAY[0..1] OF INT := [9999999999(0)];",
            "too many values",
        ),
        ("VAR A : ARRAY[0..1] OF INT := 0;", "does not suit"),
        ("VAR A : REAL := 0;", "write 0.0"),
        ("VAR A : Minus;", "not a type"),
        ("VAR CONSTANT A : INT;", "needs a value"),
        ("VAR RETAIN A : INT;", "RETAIN is not portable"),
        ("VAR_INPUT CONSTANT A : INT;", "CONSTANT is not portable"),
        ("VAR_INPUT A : Summer;", "belongs in the VAR section"),
        ("VAR_TEMP A : INT;", "use VAR"),
        ("VAR Gain, GAIN : INT;", "`GAIN` is declared twice"),
        ("VAR Half : INT;", "`HALF` is at support.st:8"),
        ("VAR Step : INT;", "reserved word"),
        ("VAR EDGE : INT;", "reserved word"),
        ("VAR INT_TO_REAL : INT;", "reserved word"),
        ("VAR A__B : INT;", "underscore"),
        (
            "VAR A23456789012345678901234567890123 : INT;",
            "more than 32 characters",
        ),
    ] {
        assert_declarations_refused(&[(
            &format!("FUNCTION_BLOCK Block {section} END_VAR END_FUNCTION_BLOCK"),
            cause,
        )]);
    }
}

#[test]
fn declarations_must_be_portable_and_finite() {
    let holder = "FUNCTION_BLOCK Holder VAR_IN_OUT Held : INT; END_VAR END_FUNCTION_BLOCK \
        PROGRAM Main VAR Own : Holder; END_VAR";
    assert_declarations_refused(&[
        (
            "TYPE State : (IDLE, BUSY); END_TYPE",
            "enumerations are not supported",
        ),
        (
            "TYPE Chain : STRUCT Next : Chain; END_STRUCT; END_TYPE",
            "in terms of itself",
        ),
        (
            "VAR_GLOBAL CONSTANT A : INT := B; B : INT := A; END_VAR",
            "in terms of itself",
        ),
        (
            "VAR_GLOBAL Shared : INT; END_VAR",
            "only constants may be global",
        ),
        (
            "FUNCTION_BLOCK Own VAR Inner : Own; END_VAR END_FUNCTION_BLOCK",
            "in terms of itself",
        ),
        (
            "FUNCTION_BLOCK Child EXTENDS Summer END_FUNCTION_BLOCK",
            "EXTENDS is not portable",
        ),
        ("FUNCTION F : Point END_FUNCTION", "one number or BOOL"),
        ("FUNCTION F F := 1; END_FUNCTION", "syntax error"),
        (
            "FUNCTION F : INT VAR_OUTPUT A : INT; END_VAR END_FUNCTION",
            "use VAR_IN_OUT",
        ),
        (
            "FUNCTION F : INT VAR A : Summer; END_VAR END_FUNCTION",
            "belongs in the VAR section",
        ),
        ("FUNCTION F : INT F := F(); END_FUNCTION", "recursive"),
        (
            "FUNCTION F : INT F := G(); END_FUNCTION FUNCTION G : INT G := F(); END_FUNCTION",
            "recursive",
        ),
        (&format!("{holder} Own(); END_PROGRAM"), "in every call"),
        (
            &format!("{holder} Own.Held := 1; END_PROGRAM"),
            "inside the call",
        ),
    ]);
}

#[test]
fn deep_nesting_is_an_error() {
    let nested =
        |open: &str, core: &str, close: &str| open.repeat(5000) + core + &close.repeat(5000);
    assert_bodies_refused(&[
        (
            &format!("I := {};", nested("(", "1", ")")),
            "nested more than",
        ),
        (
            &format!("I := {};", nested("", "J", " + J")),
            "nested more than",
        ),
        (
            &format!("I := {};", nested("Row[", "0", "]")),
            "nested more than",
        ),
        (
            &format!("Flag := {};", nested("NOT ", "Flag", "")),
            "nested more than",
        ),
        (&nested("IF Flag THEN ", "", "END_IF;"), "nested more than"),
    ]);
    let chain = |link: fn(usize, usize) -> String| {
        (0..1000)
            .map(|index| link(index, (index + 1) % 1000))
            .collect::<String>()
    };
    assert_declarations_refused(&[
        (
            &chain(|this, next| {
                format!("TYPE T{this} : STRUCT A : T{next}; END_STRUCT; END_TYPE ")
            }),
            "nested more than",
        ),
        (
            &chain(|this, next| format!("FUNCTION F{this} : INT F{next}(); END_FUNCTION ")),
            "nested more than",
        ),
    ]);
}

#[test]
fn nesting_up_to_the_limit_runs() {
    let calls = format!("I := {}0{};", "Minus(".repeat(60), ", 1)".repeat(60));
    let branches = format!(
        "{}I := 1;{}",
        "IF TRUE THEN ".repeat(120),
        "END_IF;".repeat(120)
    );
    assert_values(&[(&calls, "I", -60.0), (&branches, "I", 1.0)]);
}

#[test]
fn damaged_sources_run_or_name_a_line() {
    let words: Vec<_> = SUPPORT
        .split_inclusive([' ', '(', '[', '.'])
        .filter(|word| *word != " ")
        .collect();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..1000 {
        let mut damaged = words.clone();
        damaged[random.usize(..words.len())] = if random.bool() {
            " "
        } else {
            words[random.usize(..words.len())]
        };
        let outcome = Program::compile(
            &[Source::new("damaged.st", damaged.concat())],
            Arithmetic::Wide,
        )
        .and_then(|program| {
            program
                .instantiate("Summer")
                .map_or(Ok(()), |mut sum| sum.call().map(drop))
        });
        if let Err(error) = outcome {
            assert!(error.to_string().starts_with("damaged.st:"), "{error}");
        }
    }
}
