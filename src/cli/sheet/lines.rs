//! A text line by line, with any line ends, in little memory.

use std::io::{self, BufRead, BufReader, Read};

use crate::config::Decoded;

/// Far more than any row. A file without line ends is refused here, before it fills the memory.
const MOST_KILOBYTES: usize = 1000;

/// Ends after the first error.
pub fn lines(source: impl Read) -> impl Iterator<Item = io::Result<String>> {
    let mut text = Some(BufReader::new(Decoded::new(source)));
    std::iter::from_fn(move || {
        let line = next_line(text.as_mut()?).transpose()?;
        text.take_if(|_| line.is_err());
        Some(line)
    })
}

fn next_line(text: &mut impl BufRead) -> io::Result<Option<String>> {
    let mut line = Vec::new();
    let has_end = loop {
        let piece = text.fill_buf()?;
        // Spreadsheets on a Mac can end a line with a carriage return alone.
        let end = piece.iter().position(|byte| b"\r\n".contains(byte));
        let length = end.unwrap_or(piece.len());
        line.extend(&piece[..length]);
        text.consume(length);
        if line.len() > 1000 * MOST_KILOBYTES {
            return Err(io::Error::other(format!(
                "the line is longer than {MOST_KILOBYTES} kB, which is the limit\n  help: \
                 name a CSV file with one row in each line"
            )));
        }
        if end.is_some() || length == 0 {
            break end.is_some();
        }
    };
    for part_of_end in *b"\r\n" {
        if text.fill_buf()?.first() == Some(&part_of_end) {
            text.consume(1);
        }
    }
    Ok((has_end || !line.is_empty()).then(|| String::from_utf8_lossy(&line).into_owned()))
}
