//! Text as Windows tools save it.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, or code page 1252. Line ends stay.
pub fn decode(bytes: &[u8]) -> String {
    let (encoding, mark_length) =
        Encoding::for_bom(bytes).unwrap_or_else(|| (guess_unmarked(bytes), 0));
    let bytes = &bytes[mark_length..];
    if encoding != UTF_8 {
        return encoding.decode_without_bom_handling(bytes).0.into_owned();
    }
    // Piece by piece, because a file that two editors have touched can hold both encodings.
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text
}

/// Mostly Latin text in UTF-16 has a zero in every other byte.
fn guess_unmarked(bytes: &[u8]) -> &'static Encoding {
    let pairs = bytes.chunks_exact(2).take(1024);
    let mostly_zero_at = |high: usize| {
        let is_latin = |pair: &&[u8]| pair[high] == 0 && pair[1 - high] != 0;
        2 * pairs.clone().filter(is_latin).count() > pairs.len()
    };
    if mostly_zero_at(1) {
        UTF_16LE
    } else if mostly_zero_at(0) {
        UTF_16BE
    } else {
        UTF_8
    }
}

/// Undoes what editors, mail and word processors do to TOML. No valid value holds these characters.
pub(super) fn plain_text(text: &str) -> String {
    text.trim_end_matches(['\0', '\u{1a}'])
        .replace("\r\n", "\n")
        .chars()
        .filter_map(|character| match character {
            '\u{feff}' | '\u{200b}' => None,
            '\r' => Some('\n'),
            '“' | '”' | '„' => Some('"'),
            '‘' | '’' => Some('\''),
            '−' | '–' => Some('-'),
            '\u{a0}' | '\u{2009}' | '\u{202f}' | '\u{3000}' => Some(' '),
            other => Some(other),
        })
        .collect()
}

/// Whether decoded bytes are those of a workbook, an archive or the like. Some tools pad text with
/// zeros at its end.
pub fn is_binary(text: &str) -> bool {
    text.trim_end_matches('\0').contains('\0')
}
