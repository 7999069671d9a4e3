//! `ocpj-gen verify`: messages and exit status. The unit tests plant the subtle faults.

use crate::support::Folder;

const LIBRARY: &str = "plc_project/OcpJ.st";

fn generated(target: &str) -> Folder {
    let folder = Folder::with_machine("pick-and-place");
    folder.run(&["--target", target]).succeeds();
    folder
}

#[test]
fn the_adapter_on_disk_is_run_against_stand_ins() {
    let folder = Folder::with_machine("lab-rig");
    folder.run_line("--target br-x20").succeeds();
    folder.edit("ocpj.toml", "[plc]", "[plc]\nadapter = \"acp10\"");
    let refusal = folder.run_line("--target twincat").exits_with(2);
    refusal.says("adapter = \"twincat-nc\"");
    folder.run_line("--target br-x20 --check").exits_with(1);
    folder
        .run_line("verify")
        .exits_with(1)
        .says("lacks the adapter");

    folder.run_line("--target br-x20").succeeds();
    folder.run_line("--target br-x20 --check").succeeds();
    let own_folder = "verify --out plc_project/Logical/Libraries/OcpJ";
    folder
        .run_line(own_folder)
        .succeeds()
        .prints("against stand-ins");

    let sequence = "plc_project/Logical/Libraries/OcpJAc/OcpJAxisLink.st";
    folder.edit(sequence, "ELSIF NOT Reader.IsHomed", "ELSIF FALSE");
    let failure = folder.run_line("verify").exits_with(1);
    failure.says("the adapter fails where the axis is not homed");
}

#[test]
fn a_generated_library_passes() {
    let run = generated("br-x20").run_line("verify --json").succeeds();
    let answer = run.json();
    assert_eq!(run.stderr, "");
    assert_eq!(answer["passed"], true);
    assert_eq!(answer["same_parameters"], true);
    assert_eq!(answer["libraries"][0]["target"], "br-x20");
    assert!(answer["libraries"][0]["moves"]["sampled"].as_u64().unwrap() > 1000);
}

#[test]
fn the_librarys_own_folder_is_taken_too() {
    for (target, home, file) in [
        ("br-x20", "Logical/Libraries/OcpJ", "OcpJSegment.st"),
        ("twincat", "OcpJ", "POUs/OcpJSegment.TcPOU"),
    ] {
        let (folder, home) = (generated(target), format!("plc_project/{home}"));
        let verify = || folder.run(&["verify", "--out", &home]);
        folder.edit(
            format!("{home}/{file}"),
            "EndAngle / Omega",
            "1.1 * EndAngle / Omega",
        );
        verify().exits_with(1).says(target).says("the segment to");

        folder.write(
            "ocpj.toml",
            format!("name = 'Lift'\n{}", folder.read("ocpj.toml")),
        );
        verify().exits_with(2).says("holds the library OcpJ");
    }
}

#[test]
fn a_missing_library_is_bad_input() {
    let folder = Folder::with_machine("lab-rig");
    folder.write("other/notes.txt", "");
    for line in [
        "verify --json",
        "verify --out other",
        "verify --out ocpj.toml",
    ] {
        let run = folder.run_line(line).exits_with(2);
        assert_eq!(run.says("holds no generated library").stdout, "");
    }
}

#[test]
fn code_that_does_not_compile_traps_or_is_wrong_fails_with_the_cause() {
    let folder = generated("iec");
    let intact = folder.read(LIBRARY);
    for (new, cause) in [
        ("Duration := EndAngle / ;", "OcpJ.st:"),
        ("Duration := EndAngle / (Omega - Omega);", "by zero"),
        ("Duration := 1.1 * EndAngle / Omega;", "the segment to"),
    ] {
        folder.write(LIBRARY, &intact);
        folder.edit(LIBRARY, "Duration := EndAngle / Omega;", new);
        let answer = folder
            .run_line("verify --json")
            .exits_with(1)
            .says(cause)
            .json();
        assert_eq!(answer["passed"], false);
        assert!(answer["failure"].as_str().unwrap().contains(cause));
    }
}

#[test]
fn another_machine_s_library_is_named_as_such_and_broken_xml_fails() {
    let folder = generated("plcopen-xml");
    folder.edit("ocpj.toml", "800 m/s^3", "700 m/s^3");
    let run = folder
        .run_line("verify")
        .exits_with(1)
        .says("other parameters");
    run.says("library:      jerk = 800 m/s^3\n  machine file: jerk = 700 m/s^3\n");

    folder.edit("plc_project/OcpJ.xml", "</project>", "");
    folder.run_line("verify").exits_with(1).says("OcpJ.xml");
}

#[test]
fn text_after_the_configuration_is_read_too() {
    let folder = generated("iec");
    let library = folder.read(LIBRARY);
    let place = format!("OcpJ.st:{}", library.lines().count() + 1);
    let twice = "FUNCTION OcpJScale : LREAL OcpJScale := 2.0; END_FUNCTION\n";
    for text in ["this is no Structured Text\n", twice] {
        folder.write(LIBRARY, library.clone() + text);
        folder.run_line("verify").exits_with(1).says(&place);
    }
}

#[test]
fn a_failure_is_told_in_the_blocks_own_words() {
    let folder = generated("iec");
    folder.edit(LIBRARY, "Busy := Result.Busy;", "Busy := TRUE;");
    let run = folder.run_line("verify").exits_with(1);
    let run = run.says("edited by hand, in OcpJ.st").says("--force");
    let run = run.says("at the outputs SetPosition ").says(", Busy");
    assert!(!run.stderr.contains(['{', '[']), "{}", run.stderr);
}
