//! The words that a name must not be.

use std::collections::HashSet;
use std::sync::LazyLock;

use super::Name;
use crate::st::error::Result;

/// Automation Studio's default limit.
const LONGEST_NAME: usize = 32;

const TYPES: &str = "BOOL BYTE WORD DWORD LWORD SINT USINT INT UINT DINT UDINT LINT ULINT REAL LREAL \
    TIME LTIME DATE LDATE TIME_OF_DAY TOD LTOD DATE_AND_TIME DT LDT CHAR WCHAR STRING WSTRING BIT";

const KEYWORDS: &str = "ABSTRACT ACCESS ACTION AND ANY ANY_BIT ANY_DATE ANY_INT ANY_NUM ANY_REAL ARRAY AT BY \
    CASE CLASS CONFIGURATION CONSTANT DO ELSE ELSIF EN ENO END_ACTION END_CASE END_CONFIGURATION END_FOR \
    END_FUNCTION END_FUNCTION_BLOCK END_IF END_PROGRAM END_REPEAT END_RESOURCE END_STEP END_STRUCT \
    END_TRANSITION END_TYPE END_VAR END_WHILE EXIT EXTENDS F_EDGE FALSE FINAL FOR FROM FUNCTION \
    FUNCTION_BLOCK GET IF IMPLEMENTS INITIAL_STEP INTERNAL MOD NON_RETAIN NOT NULL OF ON OR OVERRIDE \
    PERSISTENT PRIVATE PROGRAM PROTECTED PUBLIC R_EDGE READ_ONLY READ_WRITE REF REPEAT RESOURCE RETAIN \
    RETURN SET STEP STRUCT SUPER TASK THEN THIS TO TRANSITION TRUE TYPE UNION UNTIL USING VAR VAR_GLOBAL \
    VAR_IN_OUT VAR_INPUT VAR_OUTPUT WHILE WITH XOR";

/// Standard functions and blocks, and the operators of B&R and CODESYS.
const STANDARD_NAMES: &str = "ABS ACOS ADD ADR ASIN ATAN CAL CONCAT COS CTD CTU CTUD DELETE DIV EDGE EDGENEG \
    EDGEPOS EQ EXP F_TRIG FIND GE GT INSERT JMP LD LE LEFT LEN LIMIT LN LOG LT MAX MID MIN MOVE MUL MUX \
    NE R R_TRIG REPLACE RET RIGHT ROL ROR RS S SEL SHL SHR SIN SIZEOF SQRT SR ST SUB TAN TOF TON TP";

/// Words that some target lacks or treats in its own way, and what to do instead.
const AVOIDED: [(&str, &str); 9] = [
    ("CONTINUE", "put the rest of the loop into an IF"),
    ("AND_THEN OR_ELSE", "nest one IF in another"),
    ("VAR_TEMP", "use VAR"),
    (
        "VAR_EXTERNAL VAR_ACCESS VAR_CONFIG",
        "pass values as inputs",
    ),
    ("POINTER REFERENCE REF_TO", "use VAR_IN_OUT"),
    (
        "METHOD PROPERTY INTERFACE NAMESPACE",
        "use plain functions and function blocks",
    ),
    ("EXPT", "multiply the power out, or use EXP and LN"),
    (
        "TRUNC FLOOR CEIL",
        "convert with LREAL_TO_DINT and correct the rounding",
    ),
    ("ATAN2", "use ATAN and tell the quadrants apart"),
];

static RESERVED: LazyLock<HashSet<&str>> = LazyLock::new(|| {
    [TYPES, KEYWORDS, STANDARD_NAMES]
        .into_iter()
        .flat_map(str::split_whitespace)
        .collect()
});

fn is_reserved(capitals: &str) -> bool {
    let is_type = |word| TYPES.split_whitespace().any(|name| name == word);
    RESERVED.contains(capitals)
        || capitals
            .split_once("_TO_")
            .is_some_and(|(from, to)| is_type(from) && is_type(to))
}

/// Why `word` may not stand anywhere in a source.
pub fn objection(word: &str) -> Option<String> {
    let capitals = word.to_ascii_uppercase();
    let is_listed = |words: &str| words.split(' ').any(|avoided| avoided == capitals);
    let avoided = AVOIDED.iter().find(|(words, _)| is_listed(words));
    match avoided {
        Some((_, remedy)) if word == capitals => Some(format!("{word} is not portable; {remedy}")),
        _ if avoided.is_some() || (word != capitals && is_reserved(&capitals)) => Some(format!(
            "`{word}` is a reserved word; write it in capitals or, if it is a name, choose another"
        )),
        _ => None,
    }
}

/// Refuses a name that some target would not let a source declare.
pub fn check_declared(name: &Name) -> Result<()> {
    let text = &name.text;
    if is_reserved(&name.key()) {
        name.fail(format!("`{text}` is a reserved word; choose another name"))
    } else if text.len() > LONGEST_NAME {
        name.fail(format!(
            "`{text}` has more than {LONGEST_NAME} characters; shorten it"
        ))
    } else if text.contains("__") || text.ends_with('_') {
        name.fail(format!(
            "`{text}` has a doubled or final underscore; remove it"
        ))
    } else {
        Ok(())
    }
}
