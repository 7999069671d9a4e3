//! What all commands share: help, version, colour, pipes. Also `init` and `completions`.

use crate::support::{Folder, Run, machine_text, repository_path};

#[test]
fn no_arguments_print_the_help_as_an_error() {
    let run = Folder::empty().run(&[]).exits_with(2).says("Usage:");
    assert_eq!(run.stdout, "");
}

#[test]
fn help_has_examples_and_the_exit_status() {
    let run = Folder::empty().run(&["--help"]).succeeds();
    run.prints("ocpj-gen --target br-x20").prints("Exit status");
}

#[test]
fn version_is_the_package_version() {
    let run = Folder::empty().run(&["--version"]).succeeds();
    assert_eq!(
        run.stdout,
        format!("ocpj-gen {}\n", env!("CARGO_PKG_VERSION"))
    );
}

#[test]
fn completions_know_the_options() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let run = Folder::empty().run(&["completions", shell]).succeeds();
        run.prints("init").prints("config");
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    for arguments in [&["completions", "bash"][..], &["--help"]] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let folder = Folder::empty();
        let output = folder.command(arguments).stdout(writer).output().unwrap();
        assert_eq!(Run::from(output).succeeds().stderr, "");
    }
}

#[test]
fn colour_needs_a_terminal_and_yields_to_no_color() {
    let is_coloured = |variables: &[&str]| {
        let folder = Folder::empty();
        let mut command = folder.command(&["init"]);
        command.envs(variables.iter().map(|name| (name, "1")));
        command.output().unwrap().stderr.contains(&0x1b)
    };
    assert!(!is_coloured(&[]));
    assert!(is_coloured(&["CLICOLOR_FORCE"]));
    assert!(!is_coloured(&["CLICOLOR_FORCE", "NO_COLOR"]));
}

fn example() -> String {
    std::fs::read_to_string(repository_path("templates/init.toml")).unwrap()
}

#[test]
fn init_overwrites_only_with_force() {
    let folder = Folder::with_machine("lab-rig");
    folder.run(&["init"]).exits_with(2).says("--force");
    assert_eq!(folder.read("ocpj.toml"), machine_text("lab-rig"));
    folder.run(&["init", "--force"]).succeeds();
    assert_eq!(folder.read("ocpj.toml"), example());
}

#[test]
fn config_stands_before_or_after_the_command() {
    let folder = Folder::empty();
    folder.run(&["--config", "x.toml", "init"]).succeeds();
    folder.run(&["init", "--config", "axes/y.toml"]).succeeds();
    assert_eq!(folder.read("x.toml"), example());
    assert_eq!(folder.read("axes/y.toml"), example());
    assert!(!folder.path("ocpj.toml").exists());
}

#[test]
fn options_for_generating_are_not_ignored_before_a_command() {
    let folder = Folder::empty();
    let run = folder.run(&["--check", "init"]).exits_with(2);
    run.says("'--check' cannot stand before 'init'");
    assert!(!folder.path("ocpj.toml").exists());
}

#[test]
fn a_likely_slip_gets_its_remedy() {
    for (line, tip) in [
        ("move --distance -1.5 mm", "write -1.5mm or"),
        ("segment --accel=2 m/s2", "write 2m/s2 or"),
        ("identify --sample-time 400 us trace.csv", "write 400us or"),
        ("generate --target iec", "run 'ocpj-gen --target br-x20'"),
        ("check", "run 'ocpj-gen --target br-x20 --check'"),
        ("verfy", "'verify'"),
    ] {
        Folder::empty().run_line(line).exits_with(2).says(tip);
    }
    let run = Folder::empty().run_line("move --distance 5mm fast");
    assert!(!run.exits_with(2).stderr.contains("one argument"));
}

#[test]
fn the_help_sets_what_few_users_need_apart() {
    let folder = Folder::empty();
    for (line, heading, rare) in [
        ("--help", "Advanced commands:", "segment"),
        ("move --help", "Advanced options:", "--engine"),
        ("cost --help", "Advanced options:", "--profile"),
    ] {
        let help = folder.run_line(line).succeeds().stdout;
        let (everyday, advanced) = help.split_once(heading).expect(line);
        assert!(
            !everyday.contains(rare) && advanced.contains(rare),
            "{help}"
        );
    }
    folder
        .run_line("completions bash")
        .succeeds()
        .prints("segment");
}
