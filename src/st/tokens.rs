//! Text as words, comments and the rest, for changing words while comments and layout stay.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    /// A name or a keyword.
    Word,
    /// With its marks. One that is never closed takes the rest of the text.
    Comment,
    Other,
}

/// All of `text`, piece by piece.
pub fn tokens(mut text: &str) -> impl Iterator<Item = (Token, &str)> {
    std::iter::from_fn(move || {
        let is_word = |next: char| next.is_ascii_alphanumeric() || next == '_';
        let first = text.chars().next()?;
        let (token, length) = match text.as_bytes() {
            [b'(', b'*', ..] => (Token::Comment, text[2..].find("*)").map(|end| end + 4)),
            [b'/', b'/', ..] => (Token::Comment, text.find(['\r', '\n'])),
            [b'*', b')', ..] => (Token::Other, Some(2)),
            [b'0'..=b'9', ..] => (Token::Other, text.find(|next| !is_word(next))),
            _ if is_word(first) => (Token::Word, text.find(|next| !is_word(next))),
            _ => (Token::Other, Some(first.len_utf8())),
        };
        let piece;
        (piece, text) = text.split_at(length.unwrap_or(text.len()));
        Some((token, piece))
    })
}

/// The words of `text` outside its comments.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    tokens(text).filter_map(|(token, word)| (token == Token::Word).then_some(word))
}

/// `text` with each word outside its comments replaced, if `new` gives a replacement.
pub fn replace_words<'a>(text: &'a str, mut new: impl FnMut(&'a str) -> Option<String>) -> String {
    let mut replaced = String::with_capacity(text.len());
    for (token, old) in tokens(text) {
        let new = (token == Token::Word).then(|| new(old)).flatten();
        replaced.push_str(new.as_deref().unwrap_or(old));
    }
    replaced
}

/// `text` with `VAR_GLOBAL`, as the grammar has it, for each `VAR` outside a function or block.
pub fn with_global_sections(text: &str) -> String {
    let mut is_inside = false;
    replace_words(text, |word| {
        is_inside ^= matches!(
            word.trim_start_matches("END_"),
            "FUNCTION" | "FUNCTION_BLOCK"
        );
        (word == "VAR" && !is_inside).then(|| "VAR_GLOBAL".to_owned())
    })
}
