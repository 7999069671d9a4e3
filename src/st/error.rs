//! What went wrong, and where.

use std::fmt;
use std::sync::Arc;

pub type Result<T> = std::result::Result<T, Error>;

/// A line of a source file.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Location {
    pub file: Arc<str>,
    pub line: usize,
}

/// How the file of a stand-in starts. No path on Windows does.
pub const STAND_IN: &str = "<stand-in> ";

impl Location {
    pub fn is_in_stand_in(&self) -> bool {
        self.file.starts_with(STAND_IN)
    }

    pub fn error(&self, cause: impl fmt::Display) -> Error {
        Error(format!("{self}: {cause}"))
    }

    pub fn fail<T>(&self, cause: impl fmt::Display) -> Result<T> {
        Err(self.error(cause))
    }

    pub fn down(&self, lines: usize) -> Self {
        Self {
            file: Arc::clone(&self.file),
            line: self.line.saturating_add(lines),
        }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}

/// A refused source or a trap, shown as `file:line: cause`, or a request for an unknown name.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

impl Error {
    pub(super) fn new(cause: impl Into<String>) -> Self {
        Self(cause.into())
    }
}
