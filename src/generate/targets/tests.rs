use super::*;
use crate::config::{Axis, Generation, TableForm, Travel, test_machine};
use crate::generate::library;
use crate::generate::library::tests::{SAMPLE, axis};
use crate::st::{Arithmetic, Instance, Program};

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
    crate::golden::assert_snapshot!(format!("target-{name}"), &listing);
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
fn adapters_match_their_golden_files() {
    let mut axis = axis("Lift");
    // The sequence is the same for all, so one snapshot of each kind of axis holds it.
    axis.plc.adapter = Some(Adapter::MappMotion);
    assert_golden("br-x20-mapp-motion", Target::BrX20, &axis, |file| {
        [
            "LiftMc/",
            "Demo/Main",
            "Demo/Variables",
            "Libraries/Package",
            "Cpu.sw",
        ]
        .iter()
        .any(|part| file.path.contains(part))
    });
    axis.travel = Travel::Endless { period: 0.3 };
    let is_vendors = |file: &File| {
        let parts = [
            "Reader",
            "Follower",
            "Map",
            "Position",
            "Ac/IEC",
            "Nc.plcproj",
            "Sm.xml",
        ];
        parts.iter().any(|part| file.path.contains(part))
    };
    for (target, adapter) in [
        (Target::BrX20, Adapter::Acp10),
        (Target::Twincat, Adapter::TwincatNc),
        (Target::PlcopenXml, Adapter::Softmotion),
    ] {
        axis.plc.adapter = Some(adapter);
        assert_golden(&format!("{target}-{adapter}"), target, &axis, is_vendors);
    }
}

#[test]
fn an_adapter_changes_nothing_in_the_main_library_and_brings_no_stand_in() {
    let library = Library::new(SAMPLE, &axis("Conveyor01")).unwrap();
    for target in Target::ALL {
        let mut axis = axis("Conveyor01");
        let plain = target.format().files(&library, &axis.plc).unwrap().len();
        let plain = &target.files(&library, &axis).unwrap()[..plain];
        for &adapter in target.format().adapters() {
            axis.plc.adapter = Some(adapter);
            let files = target.files(&library, &axis).unwrap();
            assert!(files.starts_with(plain) && files.len() > plain.len());
            assert!(files.iter().all(|file| !file.text.contains("StandIn")));
            let name = adapter.library_name("Conveyor01");
            assert!(name.len() == 10 && name != adapter.library_name("Conveyor02"));
        }
    }
}

#[test]
fn an_adapter_for_another_target_is_refused_with_those_that_fit() {
    let mut axis = axis("OcpJ");
    axis.plc.adapter = Some(Adapter::TwincatNc);
    Target::Twincat.check_adapter(&(&axis).into()).unwrap();
    for (target, remedy) in [
        (
            Target::BrX20,
            r#"adapter = "mapp-motion" or adapter = "acp10""#,
        ),
        (Target::PlcopenXml, r#"adapter = "softmotion""#),
        (Target::Iec, "remove the key"),
    ] {
        let error = target
            .check_adapter(&(&axis).into())
            .unwrap_err()
            .to_string();
        assert!(
            error.contains(remedy) && error.ends_with("--target twincat"),
            "{error}"
        );
    }
}

#[test]
fn the_name_of_a_vendors_library_is_refused() {
    for (target, name) in [(Target::BrX20, "mcaxis"), (Target::Twincat, "Tc2_MC2")] {
        let library = Library::new(SAMPLE, &axis(name)).unwrap();
        let error = target.files(&library, &axis(name)).unwrap_err();
        assert!(error.to_string().contains("system library"), "{error}");
    }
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
fn on_an_x20_each_block_declares_the_tables_that_it_reads() {
    let axis = axis("OcpJ");
    let source = SAMPLE.replace("= 3.5;", "= OCPJ_GRID[1, 1] + 0.5;");
    let library = Library::new(&source, &axis).unwrap();
    let files = Target::BrX20.files(&library, &axis).unwrap();
    let count = |ending, text| {
        let file = files.iter().find(|file| file.path.ends_with(ending));
        file.unwrap().text.matches(text).count()
    };
    assert_eq!(count("OcpJ.var", "ARRAY"), 0);
    assert_eq!(count("OcpJ.fun", "OCPJ_KNOT :"), 1);
    assert_eq!(count("OcpJ.fun", "OCPJ_GRID :"), 2);

    let program = compile(&Target::BrX20.sources(&files).unwrap());
    let mut self_test = program.instantiate("OcpJSelfTest").unwrap();
    run_until(&mut self_test, "Passed");
}

/// Run with `--nocapture` for the figures in the manual.
#[test]
fn an_instance_on_an_x20_stays_small_even_with_its_own_copy_of_the_tables() {
    for machine in [
        "pick-and-place",
        "lab-rig",
        "light-damping",
        "undamped",
        "crane",
        "two-modes",
    ] {
        let program = compile(&delivered(Target::BrX20, &test_machine(machine)).1);
        let bytes =
            ["OcpJSegment", "OcpJMove", "OcpJSelfTest"].map(|block| program.bytes_of(block));
        println!("{machine}: {bytes:?}");
        // The self-test holds one move block, one segment block, and its cases.
        let [segment, mover, self_test] = bytes;
        assert!(mover < 64_000 && self_test < mover + segment + 8000);
    }
}

/// The real blocks for `axis`, read back out of the target's files.
fn delivered(target: Target, axis: &Axis) -> (Vec<File>, Vec<Source>) {
    let files = target
        .files(&library(axis, crate::generate::SILENT).unwrap(), axis)
        .unwrap();
    let sources = target.sources(&files).unwrap();
    (files, sources)
}

#[track_caller]
fn compile(sources: &[Source]) -> Program {
    Program::compile(sources, Arithmetic::Single).unwrap_or_else(|error| panic!("{error}"))
}

fn value(instance: &Instance, path: &str) -> f64 {
    instance.get(instance.variable(path).unwrap())
}

/// Returns the most operations that a call took.
#[track_caller]
fn run_until(instance: &mut Instance, flag: &str) -> u64 {
    let (variable, mut most) = (instance.variable(flag).unwrap(), 0);
    for _ in 0..1_000_000 {
        most = most.max(instance.call().unwrap().operations);
        if instance.get(variable) == 1.0 {
            return most;
        }
    }
    panic!("{flag} stays FALSE");
}

#[test]
fn two_libraries_with_either_form_of_tables_pass_their_self_tests_together() {
    let mut other = Axis {
        name: "TenLetters".to_owned(),
        ..test_machine("lab-rig")
    };
    other.plc.tables = TableForm::Assignments;
    let axes = [axis("X"), other];
    for target in Target::ALL {
        let program = compile(
            &axes
                .each_ref()
                .map(|axis| delivered(target, axis).1)
                .concat(),
        );
        for Axis { name, .. } in &axes {
            let mut self_test = program.instantiate(&format!("{name}SelfTest")).unwrap();
            run_until(&mut self_test, "Done");
            assert_eq!(value(&self_test, "FailedCase"), 0.0, "{name} for {target}");
            assert_eq!(value(&self_test, "Passed"), 1.0, "{name} for {target}");
        }
    }
}

/// B&R's demo as a standard program, whose first call is `_INIT`.
pub fn demo_program(files: &[File]) -> Source {
    let text = |stem| &files.iter().find(|file| file.stem() == stem).unwrap().text;
    let body = text("Main")
        .replace(
            "PROGRAM _INIT",
            "IF NOT HasStarted THEN HasStarted := TRUE;",
        )
        .replace("END_PROGRAM\n\nPROGRAM _CYCLIC", "RETURN; END_IF;");
    let variables = text("Variables");
    Source::stand_in(
        "Main.st",
        &format!("{CLOCK} PROGRAM Demo VAR HasStarted : BOOL; END_VAR {variables}{body}"),
    )
}

/// Stands in for `AsIOTime`. It gains 80 µs at each reading.
const CLOCK: &str = "VAR_GLOBAL Microseconds : DINT; END_VAR
FUNCTION AsIOTimeStamp : DINT
Microseconds := Microseconds + 80; AsIOTimeStamp := Microseconds;
END_FUNCTION";

#[test]
fn the_demo_measures_the_time_of_an_operation_before_it_does_anything_else() {
    let (files, mut sources) = delivered(Target::BrX20, &axis("OcpJ"));
    sources.push(demo_program(&files));
    let program = compile(&sources);
    let mut demo = program.instantiate("Demo").unwrap();
    let works = Vec::from_iter((0..=200).map(|_| demo.call().unwrap().cost()));
    let nanoseconds = 1.5 * 80e3 / works[200] as f64;
    assert!((value(&demo, "OperationTime") / nanoseconds - 1.0).abs() < 0.04);
    run_until(&mut demo, "SelfTest.Passed");
    assert_eq!(value(&demo, "Measurements"), 200.0);
}

#[test]
fn the_demo_moves_to_and_fro_and_fills_its_tables_at_start_up() {
    let [constants, assignments] = [TableForm::Constants, TableForm::Assignments].map(|form| {
        let mut axis = axis("OcpJ");
        axis.plc.tables = form;
        let (files, mut sources) = delivered(Target::BrX20, &axis);
        sources.push(demo_program(&files));
        let program = compile(&sources);

        let mut demo = program.instantiate("Demo").unwrap();
        demo.call().unwrap();
        let mut most_operations = 0;
        for end in [300.0, 0.0, 225.0] {
            most_operations = most_operations.max(run_until(&mut demo, "Mover.Done"));
            assert_eq!(value(&demo, "Mover.SetPosition"), end);
        }
        most_operations
    });
    // Only the tests of the blocks' flags come on top.
    assert!(
        assignments <= constants + 50,
        "{assignments} and {constants}"
    );
}

#[test]
fn the_demo_changes_a_target_and_halts_within_any_travel() {
    use crate::config::Travel;
    let within = |min, max| Axis {
        travel: Travel::Ends { min, max },
        ..axis("OcpJ")
    };
    for (axis, near, far) in [
        (axis("OcpJ"), 0.0, 300.0),
        (within(Some(2.0), Some(2.2)), 2000.0, 2200.0),
        (within(None, Some(-0.1)), -400.0, -100.0),
        (test_machine("indexing-table"), 0.0, 90.0),
    ] {
        let (files, mut sources) = delivered(Target::BrX20, &axis);
        sources.push(demo_program(&files));
        let program = compile(&sources);
        let mut demo = program.instantiate("Demo").unwrap();
        let share = |demo: &Instance, output| (value(demo, output) - near) / (far - near);
        for end in [1.0, 0.0, 0.75] {
            run_until(&mut demo, "Mover.Moving");
            assert_eq!(share(&demo, "Mover.EndPosition"), f64::ceil(end));
            run_until(&mut demo, "Mover.Done");
            assert_eq!(share(&demo, "Mover.SetPosition"), end);
        }
        run_until(&mut demo, "Mover.CommandAborted");
        run_until(&mut demo, "Mover.Busy");
        assert!((0.1..0.625).contains(&share(&demo, "Mover.SetPosition")));
        run_until(&mut demo, "Mover.Done");
        assert_eq!(value(&demo, "Mover.SetPosition"), far);
    }
}
