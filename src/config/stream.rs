//! A file as UTF-8, a piece at a time, so that its size does not count against memory.

use std::io::{self, Cursor, Read};

use encoding_rs::Encoding;

use super::decode;

const PIECE: u64 = 1 << 18;

pub struct Decoded<R> {
    source: R,
    /// The file's byte-order mark, which every piece needs.
    mark: Vec<u8>,
    piece: Cursor<String>,
}

impl<R: Read> Decoded<R> {
    pub fn new(source: R) -> Self {
        Self {
            source,
            mark: Vec::new(),
            piece: Cursor::default(),
        }
    }

    /// Empty at the end of the file.
    pub fn next_piece(&mut self) -> io::Result<String> {
        let mut bytes = self.mark.clone();
        let mut wanted = PIECE;
        // Go on in pairs, as UTF-16 needs, until no character of UTF-8 is cut in two.
        for _ in 0..256 {
            let count = self.source.by_ref().take(wanted).read_to_end(&mut bytes)?;
            if count == 0 || bytes.last().is_some_and(u8::is_ascii) {
                break;
            }
            wanted = 2;
        }
        if let Some((_, length)) = Encoding::for_bom(&bytes) {
            self.mark = bytes[..length].to_vec();
        }
        Ok(decode(&bytes))
    }
}

impl<R: Read> Read for Decoded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.piece.position() == self.piece.get_ref().len() as u64 {
            self.piece = Cursor::new(self.next_piece()?);
        }
        self.piece.read(buffer)
    }
}
