//! Every valid machine file gives a library, or a refusal that names the key and the remedy.

mod draw;

use std::collections::BTreeSet;
use std::fs;
use std::ops::Range;
use std::path::PathBuf;

use rayon::prelude::*;

use self::draw::Job;
use crate::support::{Folder, Run, repository_path};

/// The seeds of the long run.
const MANY: Range<u64> = 0..300;
const TABLES: [&str; 5] = ["machine", "mode", "limits", "plc", "planner"];

/// The keys that the command takes, as it lists them in answer to an unknown one.
fn known_keys() -> BTreeSet<String> {
    let folder = Folder::empty();
    let listed = |heading: String| {
        folder.write("ocpj.toml", format!("{heading}\nqqq = 1"));
        let run = folder.run_line("move --distance 1mm").exits_with(2);
        let (_, keys) = run.stderr.split_once("the keys here are ").unwrap();
        Vec::from_iter(keys.trim().split(", ").map(str::to_owned))
    };
    let headings = TABLES.map(|table| match table {
        "mode" => "[[mode]]".to_owned(),
        _ => format!("[{table}]"),
    });
    let keys = headings.into_iter().chain([String::new()]).flat_map(listed);
    keys.filter(|key| !TABLES.contains(&key.as_str())).collect()
}

fn generate(job: &Job) -> Run {
    let folder = Folder::empty();
    for (name, text) in &job.files {
        folder.write(name, text);
    }
    folder.run(&["--target", job.target])
}

/// The key that a refusal names first, if it also says what to do.
fn refused_key<'a>(run: &Run, keys: &'a BTreeSet<String>) -> Option<&'a String> {
    let (_, error) = run.stderr.split_once("error: ")?;
    let place = |key: &&String| {
        let forms = [format!(".{key}: "), format!(" {key}: "), format!("`{key}`")];
        forms.iter().filter_map(|form| error.find(form)).min()
    };
    let named = keys.iter().filter(|key| place(key).is_some());
    // Only a run of the code can tell how many `iterations` a machine needs.
    let is_refusal = run.status == Some(2) || error.contains("`iterations` are too few");
    (named.min_by_key(place)).filter(|_| is_refusal && error.contains("\n  help: "))
}

/// Leaves the files where they can be tried again.
fn keep(seed: u64, job: &Job) -> PathBuf {
    let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("drawn-{seed}"));
    fs::create_dir_all(&folder).unwrap();
    for (name, text) in &job.files {
        fs::write(folder.join(name), text).unwrap();
    }
    folder
}

/// Gives the key of each refusal.
fn try_seeds(seeds: Range<u64>) -> Vec<String> {
    let keys = known_keys();
    let try_seed = |seed| {
        let job = draw::job(seed);
        let run = generate(&job);
        if run.status == Some(0) && run.stdout.contains("Verified and wrote") {
            return Ok(None);
        }
        refused_key(&run, &keys).cloned().map(Some).ok_or_else(|| {
            let (folder, target) = (keep(seed, &job), job.target);
            format!("{} for {target}:\n{}", folder.display(), run.stderr)
        })
    };
    let results: Vec<_> = seeds.into_par_iter().map(try_seed).collect();
    let failures: String = results.iter().filter_map(|it| it.clone().err()).collect();
    assert!(failures.is_empty(), "{failures}");
    results.into_iter().flatten().flatten().collect()
}

#[test]
fn the_draw_has_every_key_and_so_has_the_manual() {
    let files = MANY.flat_map(|seed| draw::job(seed).files);
    let text: String = files.map(|(_, text)| text).collect();
    let drawn = text.lines().filter_map(|line| line.split_once(" = "));
    let drawn: BTreeSet<_> = drawn.map(|(key, _)| key.to_owned()).collect();
    assert_eq!(drawn, known_keys());

    let manual = fs::read_to_string(repository_path("docs/machine-file.md")).unwrap();
    for key in drawn {
        assert!(manual.contains(&format!("`{key}`")), "{key}");
    }
}

#[test]
fn a_few_drawn_files_give_libraries() {
    let refusals = try_seeds(0..10);
    assert!(refusals.len() <= 3, "{refusals:?}");
}

/// Each optional line alone, with the optimal planner for those that need it.
#[test]
fn each_optional_line_of_the_example_gives_a_library() {
    let folder = Folder::empty();
    folder.run(&["init"]).succeeds();
    let example = folder.read("ocpj.toml");
    let is_optional = |line: &&str| {
        let key = line.strip_prefix("# ").and_then(|it| it.split_once(" = "));
        key.is_some_and(|(key, _)| !key.contains(' '))
    };
    let (before, rest) = example.split_once("# [machine]").unwrap();
    let (frame, after) = rest.split_once("[limits]").unwrap();
    let top = before.split_once("\n[[mode]]").unwrap().0;
    let mut texts = vec![format!(
        "{top}\n[machine]{}[limits]{after}",
        frame.replace("\n# ", "\n")
    )];
    for line in top.lines().chain(after.lines()).filter(is_optional) {
        let text = example.replace(line, &line[2..]);
        if line.contains("tolerance") || line.contains("residual") {
            texts.push(text.replace("# method = \"ocpj\"", "method = \"optimal\""));
        }
        texts.push(text);
    }
    assert!(texts.len() >= 14, "{}", texts.len());
    // A line that only states its default gives the library that has been verified here.
    folder.run_line("--target br-x20").succeeds();
    let is_new = |(number, text): &(usize, String)| {
        folder.write(format!("{number}.toml"), text);
        let check = format!("--target br-x20 --check --config {number}.toml");
        folder.run_line(&check).status != Some(0)
    };
    let texts = texts.into_par_iter().enumerate().filter(is_new);
    texts.for_each(|(_, text)| {
        let files = vec![("ocpj.toml".to_owned(), text)];
        let target = "br-x20";
        generate(&Job { target, files }).succeeds();
    });
}

/// Bounds below a shaper's ringing, cycles so fine that a picometre shows as jerk, and a short travel
/// far from zero.
#[test]
fn the_hard_machines_give_libraries_that_pass_verify() {
    let files = fs::read_dir(repository_path("tests/machines/hard")).unwrap();
    let mut texts = Vec::from_iter(files.map(|file| fs::read_to_string(file?.path())));
    let crane = fs::read_to_string(repository_path("examples/crane.toml"));
    texts.push(crane.map(|text| text.replace("\"10 ms\"", "\"400 us\"")));
    texts.into_par_iter().for_each(|text| {
        let folder = Folder::empty();
        folder.write("ocpj.toml", text.unwrap());
        folder.run_line("--target br-x20").succeeds();
        folder.run_line("verify").succeeds();
    });
}

#[test]
#[ignore = "takes a quarter of an hour"]
fn soak_drawn_files() {
    let (count, mut refusals) = (MANY.count(), try_seeds(MANY));
    refusals.sort();
    println!("{} of {count} give a library", count - refusals.len());
    for same in refusals.chunk_by(|a, b| a == b) {
        println!("{} are refused for `{}`", same.len(), same[0]);
    }
    assert!(4 * refusals.len() <= count);
}
