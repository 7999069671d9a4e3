//! The words that a name must not be.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::tree::Name;
use crate::st::error::Result;

/// Automation Studio's default limit.
const LONGEST_NAME: usize = 32;

const KEYWORDS: &str =
    "ABSTRACT ACCESS ACTION AND AND_THEN ARRAY AT BY CAL CALC CALCN CASE CLASS CONFIGURATION
    CONSTANT CONTINUE DO ELSE ELSIF EN END_ACTION END_CASE END_CLASS END_CONFIGURATION END_FOR
    END_FUNCTION END_FUNCTION_BLOCK END_IF END_METHOD END_PROGRAM END_REPEAT END_RESOURCE
    END_STEP END_STRUCT END_TRANSITION END_TYPE END_UNION END_VAR END_WHILE ENO EXIT EXTENDS
    FALSE FINAL FOR FROM FUNCTION FUNCTION_BLOCK F_EDGE GET IF IMPLEMENTS INITIAL_STEP INTERFACE
    INTERNAL INTERVAL JMP JMPC JMPCN LD LDN METHOD MOD NAMESPACE NON_RETAIN NOT NULL OF ON OR
    OR_ELSE OVERLAP OVERRIDE PARAMS PERSISTENT POINTER PRIORITY PRIVATE PROGRAM PROPERTY
    PROTECTED PUBLIC R READ_ONLY READ_WRITE REF REFERENCE REF_TO REPEAT RESOURCE RET RETAIN RETC
    RETCN RETURN R_EDGE S SET SINGLE ST STEP STN STRUCT SUPER TASK THEN THIS TO TRANSITION TRUE
    TYPE UNION UNTIL USING VAR VAR_ACCESS VAR_CONFIG VAR_GLOBAL VAR_INPUT VAR_INST VAR_IN_OUT
    VAR_OUTPUT VAR_STAT VAR_TEMP WHILE WITH XOR";

const TYPES: &str =
    "ANY ANY_BIT ANY_CHAR ANY_CHARS ANY_DATE ANY_INT ANY_NUM ANY_REAL ANY_SIGNED ANY_STRING BIT
    BOOL BYTE CHAR DATE DATE_AND_TIME DINT DT DWORD INT LDATE LDT LINT LREAL LTIME LTOD LWORD
    PVOID REAL SINT STRING TIME TIME_OF_DAY TOD UDINT UINT ULINT USINT UXINT WCHAR WORD WSTRING
    XINT XWORD";

/// With the operators of B&R and CODESYS.
const FUNCTIONS: &str =
    "ABS ACOS ADD ADD_TIME ADR ADRINST ASIN ATAN ATAN2 BITADR BIT_CLR BIT_SET BIT_TST CONCAT COS
    DELETE DIV DIVTIME DIV_TIME EDGE EDGENEG EDGEPOS EQ EXP EXPT FIND GE GT INDEXOF INI INSERT
    IS_VALID LE LEFT LEN LIMIT LN LOG LT MAX MID MIN MOVE MUL MULTIME MUL_TIME MUX NE REPLACE
    RIGHT ROL ROR SEL SHL SHR SIN SIZEOF SQRT SUB SUB_TIME TAN TRUNC TRUNC_INT XSIZEOF";

const BLOCKS: &str =
    "CTD CTU CTUD DERIVATIVE F_TRIG HYSTERESIS INTEGRAL LTOF LTON LTP PID RAMP RF_TRIG RS RTC
    R_TRIG SEMA SR TOF TOF_10MS TON TON_10MS TP TP_10MS";

/// Reserved only in a configuration, or in a method's heading.
const FREE_FOR_VARIABLES: &str = "INTERVAL PRIORITY SINGLE OVERRIDE";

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

static RESERVED: LazyLock<HashMap<&str, &str>> = LazyLock::new(|| {
    let lists = [
        (KEYWORDS, "a keyword of Structured Text"),
        (TYPES, "a data type"),
        (FUNCTIONS, "a standard function"),
        (BLOCKS, "a standard function block"),
    ];
    let entries =
        lists.map(|(words, meaning)| words.split_whitespace().map(move |word| (word, meaning)));
    entries.into_iter().flatten().collect()
});

/// What a word in capitals already means on some target.
pub fn reserved_as(capitals: &str) -> Option<&'static str> {
    let is_type = |word| word == "BCD" || is_among(word, TYPES);
    let is_conversion = match capitals.split_once("_TO_") {
        Some((from, to)) => is_type(from) && is_type(to),
        None => capitals.strip_prefix("TO_").is_some_and(is_type),
    };
    let conversion = is_conversion.then_some("a conversion function");
    RESERVED.get(capitals).copied().or(conversion)
}

/// Whether `name` is one of the blank-separated `words`, whatever its capitals.
pub fn is_among(name: &str, words: &str) -> bool {
    let mut words = words.split_whitespace();
    words.any(|word| word.eq_ignore_ascii_case(name))
}

fn is_reserved(capitals: &str) -> bool {
    reserved_as(capitals).is_some() && !is_among(capitals, FREE_FOR_VARIABLES)
}

/// Why `word` may not stand anywhere in a source.
pub fn objection(word: &str) -> Option<String> {
    let capitals = word.to_ascii_uppercase();
    let avoided = AVOIDED.iter().find(|(words, _)| is_among(word, words));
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
