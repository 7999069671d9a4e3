//! A delivered file, in memory or read from disk.

/// A text file of a target.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct File {
    /// Below the output folder, with `/` between its parts.
    pub path: String,
    /// With `\n` for line ends and without a byte-order mark.
    pub text: String,
    pub role: Role,
}

/// Who owns a file, and so what regenerating does with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Structured Text of the library: ours, stamped with a checksum, and replaced.
    Source,
    /// The list of the library's files, each in an XML element named `entry`. The IDE rewrites
    /// it and users add to it, so only our entries are kept up to date.
    Index { entry: &'static str },
    /// The project's list of libraries: the user's, but a new library is entered in it.
    Registry { entry: &'static str },
    /// Written for a new project, and the user's from then on.
    Project,
}

/// How a target's tools store text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// LF line ends.
    Plain,
    /// CRLF line ends, and a byte-order mark before XML, but never before Structured Text.
    Windows,
}

impl File {
    pub fn new(path: impl Into<String>, role: Role, text: String) -> Self {
        Self {
            path: path.into(),
            text: format!("{}\n", text.trim_end()),
            role,
        }
    }

    /// The last part of the path, without its extension.
    pub fn stem(&self) -> &str {
        stem(&self.path)
    }

    /// Whether it bears the stamp of the library `name`, edited or not.
    pub fn is_of(&self, name: &str) -> bool {
        super::stamp::library_of(&self.text) == Some(name)
    }

    pub fn bytes(&self, encoding: Encoding) -> Vec<u8> {
        match encoding {
            Encoding::Plain => self.text.clone(),
            Encoding::Windows if self.text.starts_with("<?xml") => {
                format!("\u{feff}{}", self.text.replace('\n', "\r\n"))
            }
            Encoding::Windows => self.text.replace('\n', "\r\n"),
        }
        .into_bytes()
    }
}

/// The last part of a path with either kind of slash, without its extension.
pub fn stem(path: &str) -> &str {
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path);
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

/// The text of a file, whatever an editor or version control did to its encoding and line ends.
pub fn decode(bytes: &[u8]) -> String {
    let text = crate::config::decode(bytes);
    if text.contains('\n') {
        text.replace('\r', "")
    } else {
        text.replace('\r', "\n")
    }
}
