use super::*;
use crate::config::{Generation, TableForm};
use crate::generate::library::tests::{SAMPLE, axis};

/// Compares the chosen files for the sample library with `golden/target-{name}.snap`.
fn assert_golden(name: &str, target: Target, axis: &Axis, is_chosen: fn(&File) -> bool) {
    let files = target
        .files(&Library::new(SAMPLE, axis).unwrap(), axis)
        .unwrap();
    let listing: String = files
        .iter()
        .filter(|file| is_chosen(file))
        .map(|file| {
            format!(
                "==== {}\n{}\n",
                file.path,
                stamp::without_checksum(&file.text)
            )
        })
        .collect();
    let version = env!("CARGO_PKG_VERSION");
    let listing = listing
        .replace(&format!("ocpj-gen {version}"), "ocpj-gen VERSION")
        .replace(
            &format!("productVersion=\"{version}"),
            "productVersion=\"VERSION",
        );
    insta::with_settings!({
        snapshot_path => concat!(env!("CARGO_MANIFEST_DIR"), "/golden"),
        prepend_module_to_snapshot => false,
        omit_expression => true,
    }, {
        insta::assert_snapshot!(format!("target-{name}"), listing);
    });
}

#[test]
fn wrappers_match_their_golden_files() {
    let mut axis = axis("Lift");
    for target in Target::ALL {
        assert_golden(&target.to_string(), target, &axis, |_| true);
    }
    axis.plc.tables = TableForm::Assignments;
    assert_golden("iec-assignments", Target::Iec, &axis, |_| true);

    axis.plc.automation_studio.generation = Generation::As6;
    axis.plc.cycle_time = 2.4e-3;
    assert_golden("br-x20-as6", Target::BrX20, &axis, |file| {
        [".apj", ".hw", "Cpu.pkg"]
            .iter()
            .any(|ending| file.path.ends_with(ending))
    });
}

#[test]
fn files_are_ascii_and_only_xml_has_a_byte_order_mark() {
    let axis = axis("OcpJ");
    let library = Library::new(SAMPLE, &axis).unwrap();
    for target in Target::ALL {
        for file in target.files(&library, &axis).unwrap() {
            let stored = String::from_utf8(file.bytes(target.format().encoding())).unwrap();
            let is_xml = roxmltree::Document::parse(&file.text).is_ok();
            assert!(file.text.is_ascii(), "{}", file.path);
            assert_eq!(stored.starts_with('\u{feff}'), is_xml, "{}", file.path);
            let crlf_count = if target == Target::Iec {
                0
            } else {
                stored.lines().count()
            };
            assert_eq!(stored.matches("\r\n").count(), crlf_count, "{}", file.path);
        }
    }
}

#[test]
fn an_identifier_too_long_for_automation_studio_is_refused() {
    let axis = axis("TenLetters");
    let source = SAMPLE.replace("OCPJ_STROKE", "OCPJ_STROKE_OF_THE_LONG_AXIS");
    let library = Library::new(&source, &axis).unwrap();
    let error = Target::BrX20.files(&library, &axis).unwrap_err();
    assert!(
        error.to_string().ends_with("shorten the name by 2"),
        "{error}"
    );
}
