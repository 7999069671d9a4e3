//! `ocpj-gen simulate`. The unit tests cover what a script can hold.

use crate::support::{Folder, Run};

fn with_script(script: &str) -> Folder {
    let folder = Folder::with_machine("pick-and-place");
    folder.write("script.csv", script);
    folder
}

#[test]
fn a_row_holds_from_its_cycle_on_and_every_output_is_printed() {
    let folder = with_script(
        "\u{feff}Cycle;Enable;StartPosition;Execute;Target\r\n\
         1;TRUE;0,1;;\r\n3;;;1;1,6\r\n150;;;0;NaN\r\n151;;;1;\r\n",
    );
    let run = folder
        .run_line("simulate script.csv --cycles 153")
        .succeeds();
    assert_eq!(run.stderr.lines().count(), 1);
    let run = run.says("ErrorID 3 in cycle 151").prints(
        "cycle,SetPosition,SetVelocity,SetAcceleration,Valid,Moving,Busy,Done,CommandAborted,Error,ErrorID,RemainingTime,EndPosition,Replanning\n\
         0,0,0,0,0,0,0,0,0,0,0,0,0,0\n\
         1,0.1,0,0,1,0,0,0,0,0,0,0,0.1,0\n\
         2,0.1,0,0,1,0,0,0,0,0,0,0,0.1,0\n\
         3,0.1000085333333",
    );
    assert!(run.stdout.ends_with(
        "149,1.6,0,0,1,0,0,1,0,0,0,0,1.6,0\n\
         150,1.6,0,0,1,0,0,0,0,0,0,0,1.6,0\n\
         151,1.6,0,0,1,0,0,0,0,1,3,0,1.6,0\n\
         152,1.6,0,0,1,0,0,0,0,1,3,0,1.6,0\n"
    ));
}

#[test]
fn a_bad_script_prints_no_rows() {
    let folder = with_script("cycle,Enable\n0,1\n5,1\n500,maybe\n");
    for (script, cause) in [
        ("script.csv", "script.csv:4: Enable: \"maybe\""),
        ("none.csv", "cannot read the script none.csv"),
        (".", "is a folder"),
    ] {
        let run = folder.run(&["simulate", script, "--cycles", "10"]);
        assert_eq!(run.exits_with(2).says(cause).stdout, "");
    }
}

#[test]
fn a_script_that_does_nothing_is_pointed_out() {
    let run = with_script("cycle,Execute\n2,1\n").run_line("simulate script.csv --cycles 2");
    let run = run.succeeds().says("never sets Enable");
    assert_eq!(run.says("goes on to cycle 2").rows().len(), 2);
}

#[test]
fn an_endless_run_ends_with_its_reader() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let folder = with_script("cycle,Enable\n0,1\n");
    let mut command = folder.command(&["simulate", "script.csv", "--cycles", "1000000000000"]);
    let run = Run::from(command.stdout(writer).output().unwrap());
    assert_eq!(run.succeeds().stderr, "");
}

#[test]
fn the_plot_shows_the_whole_run_even_if_nobody_reads_the_rows() {
    let folder = with_script("cycle,Enable,Execute,Target,Halt\n0,1\n1500,,1,300\n1700,,,,1\n");
    let arguments = [
        "simulate",
        "script.csv",
        "--cycles",
        "2500",
        "--plot",
        "run.svg",
    ];
    assert_eq!(folder.run(&arguments).succeeds().rows().len(), 2500);
    let svg = folder.read("run.svg");
    roxmltree::Document::parse(&svg).unwrap();
    for text in [
        "OcpJ under script.csv",
        "Position [mm]",
        "Target",
        "Velocity [",
        "Frame, 26.89",
    ] {
        assert!(svg.contains(text), "no {text}");
    }

    folder.write("run.svg", "an older plot");
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    Run::from(folder.command(&arguments).stdout(writer).output().unwrap()).succeeds();
    assert_eq!(folder.read("run.svg"), svg);
}

#[test]
fn a_plot_that_cannot_be_written_is_refused_before_the_run() {
    let folder = with_script("cycle,Enable\n0,1\n");
    for (plot, cause) in [
        ("script.csv", "must end in .svg"),
        ("new/x.svg", "does not exist"),
    ] {
        let run = folder.run(&["simulate", "script.csv", "--cycles", "9", "--plot", plot]);
        assert_eq!(run.exits_with(2).says(cause).stdout, "");
    }
}

#[test]
fn an_endless_axis_turns_the_way_that_the_script_says_and_pauses() {
    let folder = Folder::with_machine("indexing-table");
    folder.write(
        "script.csv",
        "cycle,Enable,Execute,Target,Direction,Override\n0,1\n1,,1,270,1\n200,,,,,0\n900,,,,,1\n",
    );
    let run = folder.run_line("simulate script.csv --cycles 2500");
    let rows = run.succeeds().rows();
    let [position, velocity, busy] = [1, 2, 6];
    assert!(rows[199][velocity] > 0.0);
    assert_eq!([rows[899][velocity], rows[899][busy]], [0.0, 1.0]);
    assert_eq!([rows[2499][position], rows[2499][busy]], [270.0, 0.0]);
}

#[test]
fn a_start_outside_the_travel_and_a_refused_command_are_pointed_out() {
    let folder = with_script("cycle,Enable,Execute,Target\n0,1,,\n2,,1,50\n");
    folder.edit(
        "ocpj.toml",
        "[limits]",
        "[limits]\nmin_position = \"100 mm\"",
    );
    let run = folder.run_line("simulate script.csv --cycles 5").succeeds();
    run.says("starts at 0, outside its travel")
        .says("ErrorID 10 in cycle 2");
}

#[test]
fn the_plot_shows_the_velocity_the_targets_the_commands_and_the_frames_frequency() {
    let folder = Folder::with_machine("pick-and-place");
    let script =
        "cycle,Enable,Execute,Target,Halt\n0,1\n1,,1,200\n200,,0,,1\n600,,,,0\n700,,1,5000\n";
    folder.write("script.csv", script);
    let plot = |options: &str| {
        let line = format!("simulate script.csv --cycles 900 --plot run.svg {options}");
        folder.run_line(&line).succeeds();
        folder.read("run.svg").replace('\u{a0}', " ")
    };
    let svg = plot("");
    // The halt ends before 50 mm, so only the target takes the scale to 200.
    for text in [
        "Velocity [",
        "\nTarget\n",
        "\n200\n",
        "\nHalt\n",
        "Execute, ErrorID 4",
        "Frame, 26.89 Hz",
    ] {
        assert!(svg.contains(text), "{text}");
    }
    assert!(plot("--frame-frequency 20Hz").contains("Frame, 20 Hz"));
    let run =
        folder.run_line("simulate script.csv --cycles 9 --plot run.svg --frame-frequency 1kHz");
    run.exits_with(2)
        .says("--frame-frequency 1 kHz is out of range");

    folder.write("script.csv", "cycle,Enable,Frequency\n0,1,20\n");
    let run = folder.run_line("simulate script.csv --cycles 9 --plot run.svg");
    run.succeeds()
        .says("does not follow the script's Frequency");
}
