//! Libraries that are spread over several sources.

use super::*;

const LIBRARY: [(&str, &str); 5] = [
    (
        "Libraries/Lib/Lib.typ",
        "TYPE\n LibSettings : STRUCT (*Settings*)\n Gain : REAL := LIB_GAIN; (*[1/s]*)\n END_STRUCT;\nEND_TYPE\n",
    ),
    (
        "Libraries/Lib/Lib.var",
        "(* Constants *)\nVAR_GLOBAL CONSTANT\n LIB_TABLE : ARRAY[0..LIB_LAST] OF REAL := [1.0,\n2(4.0)];\n\
         LIB_LAST : DINT := 2;\n LIB_GAIN : REAL := 2.0;\nEND_VAR\n",
    ),
    (
        "Libraries/Lib/Lib.fun",
        "FUNCTION LibShare : REAL (*Divides*)\n VAR_INPUT Whole : REAL; Parts : REAL; END_VAR\nEND_FUNCTION\n\
         FUNCTION_BLOCK LibScale\n VAR_INPUT Parts : REAL; END_VAR\n VAR_OUTPUT Value : REAL; END_VAR\n\
         VAR Settings : LibSettings; END_VAR\nEND_FUNCTION_BLOCK\n",
    ),
    (
        "Libraries/Lib/LibShare.st",
        "(* Two\nlines *)\nFUNCTION LibShare : REAL\n LibShare := Whole / Parts; // it's plain\nEND_FUNCTION\n",
    ),
    (
        "Libraries/Lib/LibScale.st",
        "FUNCTION_BLOCK LibScale\n Value := LibShare(LIB_TABLE[LIB_LAST] * Settings.Gain, Parts);\nEND_FUNCTION_BLOCK\n",
    ),
];

fn library() -> Vec<Source> {
    LIBRARY.map(|(file, text)| Source::new(file, text)).to_vec()
}

fn load(sources: &[Source]) -> Result<Program, Error> {
    Program::compile(sources, Arithmetic::Single)
}

#[test]
fn a_library_loads_in_any_order_with_any_line_ends() {
    let mut random = fastrand::Rng::with_seed(1);
    for line_end in ["\n", "\r\n"].repeat(5) {
        let mut sources =
            LIBRARY.map(|(file, text)| Source::new(file, text.replace('\n', line_end)));
        random.shuffle(&mut sources);
        let program = load(&sources).unwrap();
        let mut scale = program.instantiate("LibScale").unwrap();
        assert_error(
            scale.call(),
            "Libraries/Lib/LibShare.st:4",
            "division by zero",
        );
        write(&mut scale, "Parts", 16.0);
        scale.call().unwrap();
        assert_eq!(read(&scale, "Value"), 0.5);
    }
}

#[test]
fn errors_in_a_library_name_the_file_that_holds_them() {
    #[rustfmt::skip]
    let cases = [
        (0, "LIB_GAIN", "LIB_LAST", "Lib.typ:3", "expected REAL, found DINT"),
        (0, "END_STRUCT;", "END_STRUCT", "Lib.typ:4", "syntax error"),
        (1, "2(4.0)", "3(4.0)", "Lib.var:4", "too many values"),
        (1, " CONSTANT", "", "Lib.var:3", "only constants may be global"),
        (2, ": LibSettings", ": LibSetting", "Lib.fun:7", "`LibSetting` is not declared"),
        (3, "/ Parts", "/ Part", "LibShare.st:4", "`Part` is not declared"),
        (3, "FUNCTION LibShare", "FUNCTION Libshare", "LibShare.st:3", "declared as `LibShare`"),
        (4, "LibScale\n", "LibScale VAR A : INT; END_VAR\n", "LibScale.st:1", "declared twice"),
    ];
    for (index, old, new, place, cause) in cases {
        let mut sources = library();
        sources[index].text = sources[index].text.replace(old, new);
        assert_error(load(&sources), &format!("Libraries/Lib/{place}"), cause);
    }
}

#[test]
fn two_libraries_load_together_unless_they_share_a_name() {
    let renamed = |prefix: &str| {
        let rename = |text: &str| {
            text.replace("Lib", prefix)
                .replace("LIB", &prefix.to_uppercase())
        };
        [
            library(),
            LIBRARY
                .map(|(file, text)| Source::new(&rename(file), rename(text)))
                .to_vec(),
        ]
        .concat()
    };
    let program = load(&renamed("Two")).unwrap();
    assert_eq!(
        read(&program.instantiate("TwoScale").unwrap(), "Settings.Gain"),
        2.0
    );
    assert_eq!(program.constant_array_bytes(), 24);
    assert_error(
        load(&renamed("lib")),
        "libraries/lib/lib.typ:2",
        "Libraries/Lib/Lib.typ:2",
    );
}

#[test]
fn a_plain_file_has_local_constants_and_a_configuration() {
    let text = "
        FUNCTION Look : REAL
            VAR_INPUT Index : INT; END_VAR
            VAR CONSTANT TABLE : ARRAY[0..2] OF REAL := [1.0, 2.0, 3.0]; END_VAR
            Look := TABLE[Index];
        END_FUNCTION
        PROGRAM Main
            VAR Found : REAL; END_VAR
            VAR CONSTANT
                TABLE : ARRAY[0..2] OF REAL := [1.0, 2.0, 3.0];
                WIDE : ARRAY[0..1, 0..1] OF LREAL := [4(0.0)];
            END_VAR
            Found := Look(2) + TABLE[1];
        END_PROGRAM
        CONFIGURATION Plant
            RESOURCE Cpu ON PLC
                TASK Cyclic(INTERVAL := T#1ms, PRIORITY := 0);
                PROGRAM Running WITH Cyclic : Main;
            END_RESOURCE
        END_CONFIGURATION";
    let program = load(&[Source::new("plain.st", text)]).unwrap();
    let mut main = program.instantiate("Main").unwrap();
    main.call().unwrap();
    assert_eq!(read(&main, "Found"), 5.0);
    assert_eq!(program.constant_array_bytes(), 12 + 32);
}

#[test]
fn parts_of_one_file_keep_their_lines() {
    let part = |first_line, text: &str| Source {
        first_line,
        ..Source::new("A.xml", text)
    };
    let program = load(&[
        part(
            20,
            "FUNCTION Share : DINT Share := WHOLE /\nParts.Count;\nEND_FUNCTION",
        ),
        part(
            5,
            "FUNCTION Share : DINT\nVAR_INPUT Parts : Tally; END_VAR\nEND_FUNCTION",
        ),
        part(30, "TYPE Tally : STRUCT Count : DINT; END_STRUCT; END_TYPE"),
        part(40, "VAR_GLOBAL CONSTANT WHOLE : DINT := 6; END_VAR"),
        part(50, "PROGRAM Main VAR Given : Tally; END_VAR END_PROGRAM"),
        part(60, "PROGRAM Main Given.Count := Share(Given); END_PROGRAM"),
    ]);
    let outcome = program.unwrap().instantiate("Main").unwrap().call();
    assert_error(outcome, "A.xml:20", "division by zero");
}

#[test]
fn only_a_stand_in_has_global_variables_and_named_arguments() {
    let vendor = "VAR_GLOBAL Total : UDINT := 4000000000; END_VAR
        FUNCTION Take : BOOL VAR_INPUT Each, Count : UINT; END_VAR
        Total := Total - UINT_TO_UDINT(Each) * UINT_TO_UDINT(Count - 1); END_FUNCTION";
    let main = Source::new(
        "main.st",
        "PROGRAM Main VAR N : UINT := 2; END_VAR Take(Count := N, Each := 65535); N := 0; END_PROGRAM",
    );
    let program = load(&[main.clone(), Source::stand_in("vendor.st", vendor)]).unwrap();
    let mut instance = program.instantiate("Main").unwrap();
    instance.call().unwrap();
    assert_eq!(read(&instance, "Total"), 4e9 - 65535.0);
    assert_error(instance.call(), "<stand-in> vendor.st:3", "UINT");
    let refusal = load(&[main, Source::new("vendor.st", vendor)]);
    assert_error(refusal, "vendor.st:1", "only constants may be global");
}

#[test]
fn names_may_start_with_a_keyword() {
    let names = [
        "Done",
        "Total",
        "Order",
        "Interval",
        "Offset",
        "Mode",
        "Note",
        "Typed",
        "END_IFS",
        "Reference1",
    ];
    let body = names.map(|name| format!("{name} := {name} + 1;")).concat();
    let text = format!(
        "PROGRAM Main VAR {} : INT; END_VAR {body} END_PROGRAM",
        names.join(", ")
    );
    let program = load(&[Source::new("plain.st", text)]).unwrap();
    let mut main = program.instantiate("Main").unwrap();
    main.call().unwrap();
    assert_eq!(names.map(|name| read(&main, name)), [1.0; 10]);
}

#[test]
fn a_table_may_have_100_000_values() {
    let values: Vec<_> = (0..100_000).map(|index| format!("-{index}.5")).collect();
    let rows: Vec<_> = values.chunks(8).map(|row| row.join(", ")).collect();
    let text = format!(
        "VAR_GLOBAL CONSTANT TABLE : ARRAY[0..999, 0..99] OF REAL := [{}]; END_VAR",
        rows.join(",\n")
    );
    let program = compile_with(&text, "I := 999; X := TABLE[I, 98];", Arithmetic::Single).unwrap();
    assert_eq!(value_after_call(&program, "X"), -99_998.5);
    assert_eq!(program.constant_array_bytes(), 400_000 + 24);
}
