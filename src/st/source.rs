//! Text to read, with the name of its file.

use super::error;

/// A piece of Structured Text and where it comes from.
#[derive(Clone, Debug)]
pub struct Source {
    /// The name that errors show.
    pub file: String,
    /// The line in `file` of the first line of `text`, counted from 1.
    pub first_line: usize,
    pub text: String,
}

impl Source {
    /// `text` from the first line of `file` on.
    pub fn new(file: &str, text: impl Into<String>) -> Self {
        Self {
            file: file.to_owned(),
            first_line: 1,
            text: text.into(),
        }
    }

    /// Text that stands in for a vendor's library. Unlike ours, it may have global variables, and
    /// its functions take named arguments.
    pub fn stand_in(name: &str, text: &str) -> Self {
        Self::new(&format!("{}{name}", error::STAND_IN), text)
    }

    #[cfg(test)]
    pub fn is_stand_in(&self) -> bool {
        self.file.starts_with(error::STAND_IN)
    }
}
