//! What differs on Windows, as far as another system can imitate it.

use crate::support::Folder;

#[test]
fn a_backslash_that_has_swallowed_the_closing_quote_is_named() {
    let folder = Folder::with_machine("pick-and-place");
    for command in [&["--target", "iec"][..], &["verify"]] {
        let run = folder.run(&[command, &["--out", "My Project\" --check"]].concat());
        run.exits_with(2).says("leave out the backslash");
    }
}

/// A pipe or a file gets UTF-8, which Windows PowerShell reads in another code page.
#[test]
fn help_and_results_are_ascii() {
    let folder = Folder::with_machine("indexing-table");
    let commands = "init verify segment move simulate cost identify report".split(' ');
    let others = ["--help", "move --distance 90°", "move --distance 1mm"];
    let helps = commands.map(|command| format!("{command} --help"));
    for line in helps.chain(others.map(String::from)) {
        let run = folder.run_line(&line);
        let text = run.stdout + &run.stderr;
        assert!(!text.is_empty() && text.is_ascii(), "{line}: {text}");
    }
}

#[cfg(unix)]
#[test]
fn the_stack_that_the_system_gives_does_not_matter() {
    let folder = Folder::with_machine("pick-and-place");
    let script = r#"ulimit -s 64 && exec "$0" move --distance 1mm --engine st"#;
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_ocpj-gen")]);
    let output = shell.current_dir(folder.path("")).output().unwrap();
    crate::support::Run::from(output).succeeds();
}
