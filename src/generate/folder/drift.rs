//! A short account of how a folder differs from what would be generated.

use std::time::Duration;

use similar::TextDiff;

use crate::generate::{file, stamp};

const FILES_LISTED: usize = 12;
const FILES_SHOWN: usize = 2;
const LINES_PER_FILE: usize = 18;
const LINE_WIDTH: usize = 160;

pub struct Change {
    pub path: String,
    pub old: Option<Vec<u8>>,
    pub new: Option<Vec<u8>>,
    /// What is there is not what the generator wrote.
    pub is_edited: bool,
}

pub fn describe(changes: &[Change]) -> String {
    let states = changes.iter().map(|change| {
        let state = match (&change.old, &change.new) {
            (None, _) => "missing",
            _ if change.is_edited => "edited",
            (_, None) => "stale",
            _ => "outdated",
        };
        format!("{state:<9}{}", change.path)
    });
    let mut lines = shortened(states.collect(), FILES_LISTED, "files");

    // Edits first: they are what --force would discard.
    let (edited, outdated): (Vec<_>, Vec<_>) = changes.iter().partition(|change| change.is_edited);
    for diff in edited
        .into_iter()
        .chain(outdated)
        .filter_map(diff)
        .take(FILES_SHOWN)
    {
        lines.push(String::new());
        lines.extend(diff);
    }
    lines.join("\n")
}

fn diff(change: &Change) -> Option<Vec<String>> {
    let comparable = |bytes: &[u8]| {
        let text = stamp::without_checksum(&file::decode(bytes));
        stamp::significant_lines(&text)
            .flat_map(|line| [line, "\n"])
            .collect::<String>()
    };
    let (old, new) = (
        comparable(change.old.as_ref()?),
        comparable(change.new.as_ref()?),
    );
    // The shortest diff of two large tables takes minutes, and only its start is shown.
    let diff = TextDiff::configure()
        .timeout(Duration::from_millis(200))
        .diff_lines(&old, &new);
    let text = diff
        .unified_diff()
        .context_radius(1)
        .header(
            &format!("{} (on disk)", change.path),
            &format!("{} (generated)", change.path),
        )
        .to_string();
    let printable = |line: &str| {
        let characters = line
            .chars()
            .filter(|&character| character == '\t' || !character.is_control());
        characters.take(LINE_WIDTH).collect()
    };
    (!text.is_empty()).then(|| {
        shortened(
            text.lines().map(printable).collect(),
            LINES_PER_FILE,
            "lines",
        )
    })
}

fn shortened(mut lines: Vec<String>, most: usize, what: &str) -> Vec<String> {
    if lines.len() > most + 1 {
        let left_out = lines.split_off(most).len();
        lines.push(format!("... and {left_out} more {what}"));
    }
    lines
}
