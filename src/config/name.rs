//! The library's name: one rule that suits every target.

use super::error::Problem;
use crate::st::syntax::{is_among, reserved_as};

/// Leaves 22 of an identifier's 32 characters.
pub const LONGEST_NAME: usize = 10;

/// Reserved only inside a POU, where the library's name never stands alone.
const FREE_AS_PREFIX: &str = "GET R S SET";

const DEVICES: &str = "AUX CON NUL PRN COM0 COM1 COM2 COM3 COM4 COM5 COM6 COM7 COM8 COM9
    LPT0 LPT1 LPT2 LPT3 LPT4 LPT5 LPT6 LPT7 LPT8 LPT9";

/// Checks that every target can take `name` for the library and as the prefix of its identifiers.
pub fn check_name(name: &str) -> Result<(), Problem> {
    let refuse = |cause: &str, remedy: &str| Err(Problem::new(format!("{name:?} {cause}"), remedy));
    let spelling = "use a letter, then letters, digits and single underscores, such as \"AxisX\"";
    if !name.starts_with(|c: char| c.is_ascii_alphabetic()) {
        return refuse("does not start with a letter from A to Z", spelling);
    }
    let is_foreign = |c: &char| !c.is_ascii_alphanumeric() && *c != '_';
    if let Some(character) = name.chars().find(is_foreign) {
        let cause = format!("holds {character:?}, which an identifier cannot");
        return refuse(&cause, spelling);
    }
    if name.contains("__") || name.ends_with('_') {
        return refuse("has a doubled or final underscore", spelling);
    }
    if name.len() > LONGEST_NAME {
        return refuse(
            &format!("is too long, with {} characters", name.len()),
            &format!("use at most {LONGEST_NAME} characters, the limit for a B&R library"),
        );
    }
    match taken_by(name) {
        Some(owner) => refuse(
            &format!("is {owner}"),
            "choose another name, such as \"AxisX\"; capitals make no difference",
        ),
        None => Ok(()),
    }
}

fn taken_by(name: &str) -> Option<&'static str> {
    if is_among(name, DEVICES) {
        Some("a device on Windows, where no file can have that name")
    } else {
        reserved_as(&name.to_ascii_uppercase()).filter(|_| !is_among(name, FREE_AS_PREFIX))
    }
}

/// Checks a version or an order number, which goes into XML attributes and folder names.
pub(super) fn check_token(token: &str, example: &str) -> Result<(), Problem> {
    const LONGEST_TOKEN: usize = 40;
    let is_alphanumeric = |c: char| c.is_ascii_alphanumeric();
    let is_plain = token.len() <= LONGEST_TOKEN
        && token.starts_with(is_alphanumeric)
        && token.ends_with(is_alphanumeric)
        && token
            .chars()
            .all(|c| is_alphanumeric(c) || ".-_".contains(c))
        && !is_among(token.split('.').next().unwrap_or(token), DEVICES);
    if is_plain {
        return Ok(());
    }
    Err(Problem::new(
        format!("{token:?} is not a version or an order number"),
        format!(
            "use up to {LONGEST_TOKEN} letters, digits, points and hyphens, such as \"{example}\""
        ),
    ))
}
