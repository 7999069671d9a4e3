//! `ocpj-gen --target`: messages and exit status. The unit tests cover what a folder can hold.

use ocpj_gen::{Error, Generator, Target};

use crate::support::{Folder, machine_path};

const GENERATE: [&str; 2] = ["--target", "br-x20"];
const CHECK: [&str; 3] = ["--target", "br-x20", "--check"];
const FORCE: [&str; 3] = ["--target", "br-x20", "--force"];
const CONSTANTS: &str = "plc_project/Logical/Libraries/OcpJ/OcpJ.var";

#[test]
fn a_changed_machine_is_drift_until_it_is_generated() {
    let folder = Folder::with_machine("lab-rig");
    folder
        .run(&CHECK)
        .exits_with(1)
        .prints("plc_project holds no library OcpJ for br-x20");
    assert!(!folder.path("plc_project").exists());
    folder
        .run(&GENERATE)
        .succeeds()
        .prints("Verified and wrote OcpJ for br-x20 in plc_project")
        .prints("ZV shaper")
        .prints("    200 mm ");

    folder.edit("ocpj.toml", "cycle_time = 0.0004", "cycle_time = 0.0008");
    let drift = folder.run(&CHECK).exits_with(1).says("out of date");
    let drift = drift.prints("-\tcycle_time = 0.0004 s\n+\tcycle_time = 0.0008 s");
    assert!(drift.stdout.lines().count() < 60, "{}", drift.stdout);

    folder
        .run(&GENERATE)
        .succeeds()
        .says("task class 1 runs at 400 us");
    folder.run(&CHECK).succeeds().prints("is up to date");
}

#[test]
fn generating_and_the_report_name_the_other_planner_where_it_is_better() {
    let folder = Folder::with_machine("crane");
    let last_line = || {
        let run = folder.run(&GENERATE).succeeds();
        run.stdout.lines().last().unwrap().to_owned()
    };
    assert!(last_line().contains("method = \"optimal\""));
    folder.run_line("report --out report.html").succeeds();
    assert!(
        folder
            .read("report.html")
            .contains("less time than those of OCP-J")
    );
    folder.edit(
        "ocpj.toml",
        "[plc]",
        "[planner]\nmethod = \"optimal\"\n[plc]",
    );
    assert!(!last_line().contains("method"));
}

#[test]
fn force_is_needed_to_lose_an_edit_or_a_real_machine() {
    let folder = Folder::with_machine("lab-rig");
    folder.run(&GENERATE).succeeds();
    let generated = folder.read(CONSTANTS);
    folder.edit(CONSTANTS, ":= 200.0;", ":= 250.0;");
    folder
        .run(&GENERATE)
        .exits_with(2)
        .says("OcpJ.var")
        .says("--force");
    assert!(folder.read(CONSTANTS).contains(":= 250.0;"));
    folder.run(&FORCE).succeeds().prints("1 file changed");

    std::fs::remove_file(folder.path("ocpj.toml")).unwrap();
    folder
        .run(&GENERATE)
        .exits_with(2)
        .says("of another machine");
    assert_eq!(folder.read(CONSTANTS), generated);
    folder.run(&FORCE).succeeds();
    assert!(folder.read(CONSTANTS).contains("stroke = 0.3 m"));
}

#[test]
fn bad_input_writes_nothing() {
    let folder = Folder::with_machine("lab-rig");
    folder
        .run(&["--target", "br-x21"])
        .exits_with(2)
        .says("br-x20");
    folder
        .run(&["--target", "iec", "--out", "ocpj.toml"])
        .exits_with(2)
        .says("ocpj.toml is a file");
    folder.edit("ocpj.toml", "0.0004", "0.0003125");
    folder
        .run(&GENERATE)
        .exits_with(2)
        .says("312.5 us")
        .says("whole microseconds");
    assert!(!folder.path("plc_project").exists());
}

#[test]
fn a_build_script_gets_what_the_command_gets() {
    let folder = Folder::with_machine("lab-rig");
    let (generator, out) = (
        Generator::load(machine_path("lab-rig")).unwrap(),
        folder.path("out"),
    );
    assert!(matches!(
        generator.check(Target::Iec, &out),
        Err(Error::Drift(_))
    ));
    assert_eq!(
        generator.write(Target::Iec, &out).unwrap().changed,
        [out.join("OcpJ.st")]
    );
    folder
        .run(&["--target", "iec", "--out", "out", "--check"])
        .succeeds();
    assert!(matches!(
        Generator::load(folder.path("none.toml")),
        Err(Error::Input(_))
    ));
}

#[test]
fn a_library_that_fails_its_verification_is_not_written() {
    let folder = Folder::with_machine("pick-and-place");
    folder.edit("ocpj.toml", "[plc]", "[plc]\niterations = 8");
    folder
        .run(&GENERATE)
        .exits_with(1)
        .says("8 `iterations` are too few for this machine")
        .says("failed its verification")
        .says("raise `iterations`");
    assert!(!folder.path("plc_project").exists());
}

#[test]
fn regenerating_names_the_parameters_that_it_replaces() {
    let folder = Folder::with_machine("pick-and-place");
    folder.run(&["--target", "iec"]).succeeds();
    folder.edit("ocpj.toml", "300 mm", "200 mm");
    folder
        .run(&["--target", "iec"])
        .succeeds()
        .says("had stroke = 0.3 m.");
}

#[test]
fn a_machine_file_that_notepad_renamed_is_pointed_out() {
    let folder = Folder::empty();
    folder.write("ocpj.toml.txt", "");
    folder
        .run(&["segment", "--accel", "1"])
        .succeeds()
        .says("rename it to ocpj.toml");
}

#[test]
fn a_machine_file_under_another_name_is_pointed_out() {
    let folder = Folder::empty();
    folder.write("Cargo.toml", "[package]");
    folder.write("lift.toml", crate::support::machine_text("lab-rig"));
    let run = folder.run_line("segment --accel 1").succeeds();
    run.says("give --config lift.toml");
}

#[test]
fn a_new_project_inside_another_takes_force() {
    let folder = Folder::with_machine("pick-and-place");
    folder.write("Line/Machine.apj", "<Project />");
    let generate = |rest: &str| folder.run_line(&format!("--target br-x20 --out Line/{rest}"));
    generate("Logical/Libraries")
        .exits_with(2)
        .says("lies inside the project")
        .says("Line\";");
    assert!(!folder.path("Line/Logical").exists());

    generate("../Beside").succeeds();
    generate("Logical/Libraries --force").succeeds();
    let again = generate("Logical/Libraries").succeeds();
    assert!(!again.stderr.contains("project"), "{}", again.stderr);
}

#[test]
fn a_library_is_not_written_into_its_own_folder() {
    let folder = Folder::with_machine("pick-and-place");
    folder.run_line("--target twincat").succeeds();
    folder
        .run_line("--target twincat --out plc_project/OcpJ")
        .exits_with(2)
        .says("the library OcpJ's own folder");
    assert!(!folder.path("plc_project/OcpJ/OcpJ").exists());
}

#[test]
fn an_assumed_jerk_and_an_ignored_key_are_told() {
    let folder = Folder::with_machine("crane");
    folder.edit("ocpj.toml", "jerk = \"2 m/s³\"", "");
    folder.edit("ocpj.toml", "[plc]", "[planner]\nresidual = '1 mm'\n[plc]");
    let run = folder.run_line("--target iec").succeeds();
    run.says("100 mm/s^3 is assumed, and the comparison with the shaper holds at that jerk only")
        .says("planner.residual has no effect");
    let run = folder.run_line("move --distance 2m").succeeds();
    run.prints("100 mm/s^3 is assumed");
}

#[test]
fn a_library_that_gains_nothing_says_why() {
    let folder = Folder::with_machine("pick-and-place");
    folder.edit("ocpj.toml", "1.5 m/s", "10 mm/s");
    folder.edit("ocpj.toml", "300 mm", "20 m");
    let run = folder.run_line("--target iec").succeeds();
    run.says("gains next to nothing over a shaper: the shaper adds only 18.59 ms");
}
