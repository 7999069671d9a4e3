//! What files do on Windows. The same code runs everywhere, so that a check on a Linux server agrees
//! with the engineer's computer.

use std::io::{self, ErrorKind};
use std::path::Path;
use std::thread;
use std::time::Duration;

use anyhow::{Result, ensure};

use super::entries;

/// Access denied, sharing violation, lock violation, and a folder whose files are still being deleted.
const HELD_OPEN: [i32; 4] = [5, 32, 33, 145];
/// Between two tries, in milliseconds.
const PAUSES: [u64; 6] = [10, 20, 50, 100, 300, 500];

/// Tries again for a second while another program holds the file. Virus scanners, indexers and
/// sync clients open each new file for a moment, and Windows cannot rename or remove it meanwhile.
pub fn when_released<T>(mut action: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    for pause in PAUSES {
        match action() {
            Err(error) if is_held_open(&error) => thread::sleep(Duration::from_millis(pause)),
            outcome => return outcome,
        }
    }
    action()
}

fn is_held_open(error: &io::Error) -> bool {
    let code = error.raw_os_error().filter(|_| cfg!(windows));
    error.kind() == ErrorKind::ResourceBusy || code.is_some_and(|code| HELD_OPEN.contains(&code))
}

/// `path` below `folder`, with the capitals that its parts have on disk. To Windows both spellings
/// are one file, which must not be replaced under one name and then removed under the other.
pub fn as_on_disk(folder: &Path, path: &str) -> String {
    let mut parts: Vec<String> = Vec::new();
    for wanted in path.split('/') {
        let listing = entries(&folder.join(parts.join("/")));
        let names = listing.iter().filter_map(|it| it.file_name()?.to_str());
        let alike = names.filter(|name| name.eq_ignore_ascii_case(wanted));
        let best = alike.min_by_key(|&name| name != wanted);
        parts.push(best.unwrap_or(wanted).to_owned());
    }
    parts.join("/")
}

/// Windows reads `--out "My Project\"` as the name `My Project"`.
pub fn check_quoting(folder: &Path) -> Result<()> {
    let has_lone_quote = folder.to_string_lossy().matches('"').count() == 1;
    ensure!(
        !has_lone_quote || folder.exists(),
        "the folder's name has a quotation mark in it: {}\n  help: leave out the backslash before \
         the closing quotation mark",
        folder.display()
    );
    Ok(())
}

#[test]
fn only_a_file_that_is_held_open_is_waited_for_and_not_for_ever() {
    let tries = |failures: usize, kind: ErrorKind| {
        let mut count = 0;
        let outcome = when_released(|| {
            count += 1;
            if count > failures {
                Ok(())
            } else {
                Err(kind.into())
            }
        });
        (count, outcome.is_ok())
    };
    assert_eq!(tries(2, ErrorKind::ResourceBusy), (3, true));
    assert_eq!(tries(99, ErrorKind::ResourceBusy), (7, false));
    assert_eq!(tries(2, ErrorKind::StorageFull), (1, false));
}
