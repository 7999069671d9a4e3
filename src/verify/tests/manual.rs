//! The Structured Text that the README and the manual show.

use super::*;
use crate::config::Adapter;
use crate::st::Program;

/// Runs the page's snippets as a program, sets `Go` once `is_ready` shows, and gives `position`
/// after the snippet has cleared `Go` again.
fn position_after(
    page: &str,
    machine: impl Into<Machine>,
    head: &str,
    is_ready: &str,
    position: &str,
) -> f64 {
    let page = std::fs::read_to_string(format!("{}/{page}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let blocks = page.split("```").skip(1).step_by(2);
    let body: String = blocks.filter_map(|it| it.strip_prefix("iecst")).collect();
    // The interpreter has no pointers.
    let addresses = [("", 0), ("X", 0), ("Y", 1), ("Z", 2)];
    let body = addresses.iter().fold(body, |body, (name, index)| {
        body.replace(
            &format!("ADR(gAxis{name})"),
            &format!("STAND_IN_ADDRESS + {index}"),
        )
    });
    let text =
        format!("PROGRAM Page\nVAR\nGo : BOOL; MachineStop : BOOL;\n{head}\n{body}\nEND_PROGRAM\n");
    let mut sources = delivered_sources(machine);
    sources.push(Source::new("page", text));
    let compiled = Program::compile(&sources, Arithmetic::Single).unwrap();

    let mut program = compiled.instantiate("Page").unwrap();
    let go = program.settable("Go").unwrap();
    for (path, value) in [(is_ready, 1.0), ("Go", 0.0)] {
        let awaited = program.variable(path).unwrap();
        let shows = |_| {
            program
                .call()
                .map(|_| program.get(awaited) == value)
                .unwrap()
        };
        assert!((0..1_000_000).any(shows), "{path}");
        program.set(go, value);
    }
    // The drive may lag a few cycles.
    for _ in 0..10 {
        program.call().unwrap();
    }
    program.get(program.variable(position).unwrap())
}

#[test]
fn the_readme_moves_to_its_target() {
    let page = "README.md";
    let head = "Mover : OcpJMove; AxisIsReady : BOOL := TRUE; AxisPosition : LREAL := 20.0;
        TaskCycle : LREAL := 0.0004; DrivePosition : LREAL; END_VAR";
    let axis = test_machine("pick-and-place");
    let position = position_after(page, &axis, head, "Mover.Valid", "DrivePosition");
    assert_eq!(position, 120.0);
}

/// Statements that make so many stand-in drives ready.
fn ready_drives(count: usize, cycle_time: f64) -> String {
    let drive = |index| {
        let flags = ["ReportIsValid", "IsPowered", "IsHomed"];
        let flags = flags.map(|flag| format!("StandInDrive[{index}].{flag} := TRUE;"));
        format!(
            "StandInDrive[{index}].CycleTime := {cycle_time}; {}",
            flags.concat()
        )
    };
    (0..count).map(drive).collect()
}

#[test]
fn the_pages_for_one_axis_move_a_drive_to_its_target() {
    let crane = "RopeLength : LREAL := 3.0; ForwardButton : BOOL; BackButton : BOOL;";
    for (page, example, variables, target) in [
        ("commissioning", "pick-and-place", "", 120.0),
        ("crane", "crane", crane, 12_000.0),
        ("liquid", "filler", "", 120.0),
    ] {
        let path = format!("{}/examples/{example}.toml", env!("CARGO_MANIFEST_DIR"));
        let (Machine::Axis(mut axis), _) = crate::config::load(path).unwrap() else {
            panic!("{example} is one axis");
        };
        axis.plc.adapter = Some(Adapter::MappMotion);
        let drives = ready_drives(1, axis.plc.cycle_time);
        let head = format!("Mover : {}Axis; {variables} END_VAR {drives}", axis.name);
        let page = format!("docs/{page}.md");
        let position = position_after(
            &page,
            &axis,
            &head,
            "Mover.Ready",
            "StandInDrive[0].Position",
        );
        assert_eq!(position, target, "{page}");
    }
}

#[test]
fn the_page_on_routes_moves_three_drives_through_its_points() {
    let head = format!("Mover : HeadAxes; END_VAR {}", ready_drives(3, 0.001));
    let Machine::Route(mut route) = groups::example("head") else {
        panic!("the head is a route");
    };
    route.plc.adapter = Some(Adapter::MappMotion);
    let position = position_after(
        "docs/routes.md",
        &route,
        &head,
        "Mover.Ready",
        "StandInDrive[1].Position",
    );
    assert_eq!(position, 100.0);
}
