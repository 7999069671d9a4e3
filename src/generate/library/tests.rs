use super::*;
use crate::config::{Axis, test_machine};
use crate::st::outline::{Pou, VariableLine};

/// A small library with one of everything that the real blocks have.
pub const SAMPLE: &str = include_str!("sample.st");

pub fn axis(name: &str) -> Axis {
    Axis {
        name: name.to_owned(),
        ..test_machine("pick-and-place")
    }
}

fn pou<'a>(library: &'a Library, name: &str) -> &'a Pou {
    library
        .code
        .pous
        .iter()
        .find(|pou| pou.name == name)
        .unwrap()
}

#[test]
fn a_declaration_displays_as_it_was_written() {
    let library = Library::new(SAMPLE, &axis("OcpJ")).unwrap();
    let members = library.code.structs.iter().flat_map(|item| &item.members);
    let variables = library.code.pous.iter().flat_map(Pou::variables);
    let shown: Vec<_> = library
        .code
        .constants
        .iter()
        .chain(members)
        .chain(variables)
        .map(|variable| {
            variable
                .to_string()
                .replace("[\n\t\t", "[")
                .replace("\n\t\t", " ")
        })
        .collect();
    let written = SAMPLE
        .lines()
        .filter(|line| line.starts_with('\t') && line.contains(" : "));
    let written: Vec<_> = written
        .map(str::trim)
        .filter(|line| !line.contains("STRUCT"))
        .collect();
    assert_eq!(shown, written);
}

#[test]
fn text_in_another_form_is_refused_with_its_line() {
    for (from, to, named) in [
        ("Count : DINT;", "Count : DINT", "text:14: syntax error"),
        ("Count : DINT;", "Count, Size : DINT;", "text:14: "),
        (
            "\nTYPE",
            "\nPROGRAM Main END_PROGRAM TYPE",
            "text:11: this program",
        ),
        ("END_FUNCTION\n", "", "syntax error"),
        ("[mm]", "[\u{b5}m]", "text:2: the character U+00B5"),
    ] {
        let error = Library::new(&SAMPLE.replace(from, to), &axis("OcpJ")).unwrap_err();
        assert!(error.to_string().contains(named), "{error}");
    }
}

#[test]
fn renaming_takes_whole_prefixes_in_code_and_comments() {
    let body = "OcpJMove(OCPJ_A, MyOcpJ); (* OcpJ, not OCP-J: OCPJ_B *)";
    let library =
        Library::new(&SAMPLE.replace("OcpJClear := TRUE;", body), &axis("OcpJx")).unwrap();
    assert_eq!(
        pou(&library, "OcpJxClear").body,
        "Plan.Count := 0;\nOcpJxMove(OCPJX_A, MyOcpJ); (* OcpJx, not OCP-J: OCPJX_B *)"
    );
}

#[test]
fn a_name_that_makes_two_identifiers_equal_is_refused() {
    let error = names::refuse_clashes("LastPlan := OcpJPlan;", &["LAST"]).unwrap_err();
    assert!(error.to_string().contains("`LASTPlan`"), "{error}");
}

#[test]
fn a_constant_that_only_a_comment_names_is_not_used() {
    let library = Library::new(SAMPLE, &axis("OcpJ")).unwrap();
    let used = library.code.constants_in(pou(&library, "OcpJLookUp"));
    let names: Vec<_> = used.map(|constant| &constant.name).collect();
    assert_eq!(names, ["OCPJ_LAST_KNOT", "OCPJ_KNOT", "OCPJ_GRID"]);
}

#[test]
fn a_long_table_is_filled_in_parts_row_after_row() {
    let values: Vec<_> = (0..1500).map(|value| format!("{value}.0")).collect();
    let source = SAMPLE
        .replace("ARRAY[0..1, 1..4]", "ARRAY[0..499, 1..3]")
        .replace(
            "1.0, 2.0, -1.0, -2.0, 3.0, 4.0, -3.0, -4.0",
            &values.join(", "),
        );
    let mut axis = axis("Lift");
    axis.plc.tables = TableForm::Assignments;
    let library = Library::new(&source, &axis).unwrap();

    assert!(!library.code.constants.iter().any(VariableLine::is_array));
    assert!(
        pou(&library, "LiftFill2")
            .body
            .ends_with("Table.Entry[333, 1] := 999.0;\nLiftFill2 := LIFT_FINGERPRINT;")
    );
    assert!(
        pou(&library, "LiftFill3")
            .body
            .starts_with("Table.Entry[333, 2] := 1000.0;")
    );
    assert!(
        pou(&library, "LiftLookUp")
            .body
            .contains("LiftFill3(LIFT_GRID);\n\tRETURN;")
    );
    let outer = &pou(&library, "LiftSelfTest").body;
    assert!(
        outer.contains("\tLookUp();") && !outer.contains("RETURN"),
        "{outer}"
    );
}

#[test]
fn the_first_call_passes_an_inner_block_its_in_outs() {
    let in_outs =
        "VAR_IN_OUT\n\tPlan : OcpJPlanType;\n\tSum : LREAL;\nEND_VAR\nVAR_OUTPUT\n\tValue";
    let source = SAMPLE.replace("VAR_OUTPUT\n\tValue", in_outs);
    let library = Library::read(&source, &["OcpJ"], Vec::new(), TableForm::Assignments).unwrap();
    let outer = pou(&library, "OcpJSelfTest");
    assert!(
        outer
            .body
            .contains("LookUp(Plan := LastPlan, Sum := Spare1);")
    );
    let spare = outer.variables().find(|it| it.name == "Spare1").unwrap();
    assert_eq!(spare.base_type, "LREAL");
}
