//! Carries changes of a file's plain text over to its bytes, in their encoding and line ends.

use std::ops::Range;

use encoding_rs::Encoding;

use crate::config::encoding::{decode, plain_text};

/// Replacements in the plain text that the parser saw.
pub struct Edits<'a> {
    text: &'a str,
    changes: Vec<(Range<usize>, String)>,
}

impl<'a> Edits<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            changes: Vec::new(),
        }
    }

    pub fn replace(&mut self, span: Range<usize>, text: String) {
        self.changes.push((span, text));
    }

    pub fn comment_out(&mut self, spans: &[Range<usize>]) {
        let mut start = 0;
        for line in self.text.split_inclusive('\n') {
            let end = start + line.len();
            if spans
                .iter()
                .any(|span| span.start < end && start < span.end)
            {
                self.changes.push((start..start, "# ".into()));
            }
            start = end;
        }
    }

    pub fn insert_after_line(&mut self, offset: usize, lines: String) {
        let (at, lines) = match self.text[offset..].find('\n') {
            Some(distance) => (offset + distance + 1, lines),
            None if self.text.ends_with('\n') || lines.is_empty() => (self.text.len(), lines),
            None => (self.text.len(), format!("\n{lines}")),
        };
        self.changes.push((at..at, lines));
    }

    pub fn apply_to(mut self, bytes: &[u8]) -> Vec<u8> {
        let decoded = decode(bytes);
        let line_end = ["\r\n", "\n", "\r"]
            .into_iter()
            .find(|end| decoded.contains(end))
            .unwrap_or("\n");
        let form = Form::of(bytes, &decoded);
        let offsets = form.offsets(bytes, &decoded);
        self.changes.sort_by_key(|(span, _)| span.start);

        let mut edited = bytes.to_vec();
        for (span, text) in self.changes.iter().rev() {
            edited.splice(
                offsets[span.start]..offsets[span.end],
                form.encode(&text.replace('\n', line_end)),
            );
        }
        edited
    }
}

/// How the file stores text. What is added is ASCII, so all 8-bit encodings are alike.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Narrow,
    Utf16Le,
    Utf16Be,
}

impl Form {
    fn of(bytes: &[u8], decoded: &str) -> Self {
        let is_form = |form: &Self| bytes[mark_length(bytes)..].starts_with(&form.encode(decoded));
        let wide = [Self::Utf16Le, Self::Utf16Be].into_iter().find(is_form);
        wide.filter(|_| !decoded.is_empty()).unwrap_or(Self::Narrow)
    }

    pub fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Self::Narrow => text.into(),
            Self::Utf16Le => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Self::Utf16Be => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        }
    }

    /// For each offset in the plain text, the offset in the file.
    fn offsets(self, bytes: &[u8], decoded: &str) -> Vec<usize> {
        let mut offsets = Vec::new();
        let mut offset = mark_length(bytes);
        let mut previous = ' ';
        for character in decoded.trim_end_matches(['\0', '\u{1a}']).chars() {
            let text = character.to_string();
            if (previous, character) != ('\r', '\n') {
                offsets.extend(std::iter::repeat_n(offset, plain_text(&text).len()));
            }
            let encoded = self.encode(&text);
            // What is not UTF-8 came from one byte of a code page.
            offset += if bytes[offset..].starts_with(&encoded) {
                encoded.len()
            } else {
                1
            };
            previous = character;
        }
        offsets.push(offset);
        offsets
    }
}

fn mark_length(bytes: &[u8]) -> usize {
    Encoding::for_bom(bytes).map_or(0, |(_, length)| length)
}
