//! Tests through the interface that the rest of the crate uses. Every expected value is worked out
//! from the rules of the language.

mod arithmetic;
mod bounds;
mod counting;
mod execution;
mod loading;
mod refusals;

use super::{Arithmetic, Error, Instance, Program, Source};

/// What the bodies in these tests may use.
const SUPPORT: &str = "
TYPE
    Point : STRUCT X : REAL := 1.5; Count : DINT; END_STRUCT;
    Path : STRUCT Points : ARRAY[0..LAST] OF Point; Closed : BOOL; END_STRUCT;
END_TYPE
VAR_GLOBAL CONSTANT
    LAST : DINT := 2;
    HALF : REAL := 0.5;
    GRID : ARRAY[1..2, -1..1] OF DINT := [1, 2, 3, 2(4), 6];
    ORIGIN : Point := (Count := 7);
END_VAR
FUNCTION Minus : DINT
    VAR_INPUT First, Second : DINT; END_VAR
    Minus := First - Second;
END_FUNCTION
FUNCTION Bump : DINT
    VAR_IN_OUT Counter : DINT; END_VAR
    Counter := Counter + 1;
    Bump := Counter;
END_FUNCTION
FUNCTION Widen : LREAL
    VAR_INPUT Value : REAL; END_VAR
    Widen := REAL_TO_LREAL(Value);
END_FUNCTION
FUNCTION_BLOCK Summer
    VAR_INPUT Amount : DINT := 1; END_VAR
    VAR_OUTPUT Total : DINT; Trace : Path; END_VAR
    VAR Calls : DINT; END_VAR
    Total := Total + Amount;
    Trace.Points[Calls MOD 3].Count := Total;
    Calls := Calls + 1;
END_FUNCTION_BLOCK
";

const VARIABLES: &str = "Flag, Other : BOOL; Small : INT; I, J, K : DINT; X, Y : REAL; U, V : LREAL; \
    Row, Spare : ARRAY[0..3] OF DINT; Spot : Point; Route, Detour : Path; Sum : Summer;";

/// Compiles `declarations`, and a block `Test` whose body starts on line 2 of `test.st`.
fn compile_with(declarations: &str, body: &str, arithmetic: Arithmetic) -> Result<Program, Error> {
    let test = format!("FUNCTION_BLOCK Test VAR {VARIABLES} END_VAR\n{body}\nEND_FUNCTION_BLOCK\n");
    let sources = [
        Source::new("support.st", SUPPORT),
        Source::new("more.st", declarations),
        Source::new("test.st", &test),
    ];
    Program::compile(&sources, arithmetic)
}

fn compile(body: &str) -> Result<Program, Error> {
    compile_with("", body, Arithmetic::Single)
}

fn read(instance: &Instance, path: &str) -> f64 {
    instance.get(instance.variable(path).unwrap())
}

fn write(instance: &mut Instance, path: &str, value: f64) {
    instance.set(instance.variable(path).unwrap(), value);
}

/// The value of `path` after one call of `Test`.
fn value_after_call(program: &Program, path: &str) -> f64 {
    let mut instance = program.instantiate("Test").unwrap();
    instance.call().unwrap();
    read(&instance, path)
}

/// Each case is a body, a variable and the value that the body leaves in it.
#[track_caller]
fn assert_values(cases: &[(&str, &str, f64)]) {
    for &(body, path, expected) in cases {
        let program = compile(body).unwrap_or_else(|error| panic!("{body}: {error}"));
        assert_eq!(value_after_call(&program, path), expected, "{body}");
    }
}

#[track_caller]
fn assert_error<T>(result: Result<T, Error>, place: &str, cause: &str) {
    let Err(error) = result else {
        panic!("no error, but expected `{cause}`");
    };
    let message = error.to_string();
    assert!(
        message.starts_with(&format!("{place}: ")) && message.contains(cause),
        "expected `{cause}` at {place}, got `{message}`"
    );
}
