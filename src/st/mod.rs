//! Reads, type-checks and runs Structured Text. Knows nothing of motion.

/// A piece of Structured Text and where it comes from.
#[derive(Clone, Debug)]
pub struct Source {
    /// The name that errors show. Its extension tells B&R's kinds of file apart.
    pub file: String,
    /// The line in `file` of the first line of `text`, counted from 1.
    pub first_line: usize,
    pub text: String,
}
