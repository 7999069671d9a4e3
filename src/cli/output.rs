//! Results go to standard output or a file, and everything else to standard error.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use anstyle::{AnsiColor, Style};
use anyhow::{Context, anyhow, ensure};

use crate::generate::when_released;

/// Lets `write` print results, buffered. When the reader goes away, as `head` does, `write` is cut
/// short and this still succeeds, so that the exit status remains the command's own verdict.
pub fn results(write: impl FnOnce(&mut dyn Write) -> anyhow::Result<()>) -> anyhow::Result<()> {
    let mut out = BufWriter::new(Pipe {
        stream: io::stdout().lock(),
        is_closed: false,
    });
    let result = write(&mut out).and(out.flush().context("cannot write the results"));
    if out.get_ref().is_closed {
        Ok(())
    } else {
        result
    }
}

/// Prints `text` and a line end as a result.
pub fn line(text: impl Display) -> anyhow::Result<()> {
    results(|out| Ok(writeln!(out, "{text}")?))
}

/// Prints `value` as the result of `--json`.
pub fn json(value: &impl serde::Serialize) -> anyhow::Result<()> {
    line(serde_json::to_string_pretty(value)?)
}

/// Ends a row of CSV with numbers that read back exactly.
pub fn finish_row(out: &mut dyn Write, values: &[f64]) -> io::Result<()> {
    // Adding zero turns -0 into 0.
    values
        .iter()
        .try_for_each(|value| write!(out, ",{}", value + 0.0))?;
    writeln!(out)
}

/// Writes a file whole or not at all. One that is there keeps its permissions, and a link stays a link.
pub fn file(path: &Path, bytes: &[u8]) -> anyhow::Result<()> {
    let write = || {
        let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        // This is what Windows makes of `CON`, `NUL` or `aux.html`.
        let is_device = path.to_string_lossy().starts_with(r"\\.\");
        ensure!(!is_device, "Windows keeps that name for a device");
        // Unlike a usual temporary file, this one gets the permissions of any new file.
        let mut file = tempfile::Builder::new()
            .make_in(path.parent().unwrap_or(&path), |path| {
                File::create_new(path)
            })?;
        if let Ok(old) = fs::metadata(&path) {
            check_replaceable(&old)?;
            file.as_file().set_permissions(old.permissions())?;
        }
        file.write_all(bytes)?;
        file.as_file().sync_all()?;
        // Unlike `persist`, a plain rename takes paths of over 260 characters on Windows.
        let staged = file.into_temp_path();
        when_released(|| fs::rename(&staged, &path))
            .map_err(|error| anyhow!("{error}\n  help: close any program that holds it open"))
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}

/// What `file` asks of one that is there, for a command that wants to know before its slow work.
pub fn check_replaceable(old: &fs::Metadata) -> anyhow::Result<()> {
    ensure!(old.is_file(), "it is not a plain file");
    ensure!(!old.permissions().readonly(), "it is read-only");
    Ok(())
}

/// The file of a `--plot`. Its ending also keeps a slip of the hand from overwriting a recording.
pub fn check_plot(path: &Path) -> anyhow::Result<()> {
    let is_svg = path
        .extension()
        .is_some_and(|end| end.eq_ignore_ascii_case("svg"));
    ensure!(is_svg, "--plot writes SVG, so its file must end in .svg");
    let has_folder = std::path::absolute(path)?
        .parent()
        .is_some_and(Path::is_dir);
    ensure!(
        has_folder,
        "cannot write {}: its folder does not exist",
        path.display()
    );
    Ok(())
}

pub fn note(message: impl Display) {
    tell("note", AnsiColor::Cyan, message);
}

/// Once, although a file may be read twice.
pub fn warning(message: impl Display) {
    static TOLD: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    let mut told = TOLD.lock().unwrap_or_else(PoisonError::into_inner);
    if told.insert(message.to_string()) {
        tell("warning", AnsiColor::Yellow, message);
    }
}

pub fn error(message: impl Display) {
    tell("error", AnsiColor::Red, message);
}

/// `anstream` drops the colour unless standard error is a terminal, and honours `NO_COLOR`.
fn tell(label: &str, colour: AnsiColor, message: impl Display) {
    let style = Style::new().bold().fg_color(Some(colour.into()));
    // If standard error is gone, there is nobody left to tell.
    let _ = writeln!(anstream::stderr(), "{style}{label}:{style:#} {message}");
}

/// Remembers a closed pipe, because CSV and JSON writers hide it in errors of their own.
struct Pipe {
    stream: io::StdoutLock<'static>,
    is_closed: bool,
}

impl Pipe {
    fn watch<T>(&mut self, result: io::Result<T>) -> io::Result<T> {
        result.inspect_err(|error| self.is_closed |= error.kind() == io::ErrorKind::BrokenPipe)
    }
}

impl Write for Pipe {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let result = self.stream.write(bytes);
        self.watch(result)
    }

    fn flush(&mut self) -> io::Result<()> {
        let result = self.stream.flush();
        self.watch(result)
    }
}
