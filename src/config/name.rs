//! The library's name: one rule that suits every target.

use super::error::Problem;

/// Automation Studio's limit for a library. It also leaves 22 of an identifier's 32 characters.
const LONGEST_NAME: usize = 10;

/// Words of up to ten characters that are taken, and by what.
const RESERVED: [(&str, &str); 6] = [
    (
        "a keyword of Structured Text",
        "ABSTRACT ACCESS ACTION AND AND_THEN ARRAY AT BY CAL CALC CALCN CASE CLASS CONSTANT CONTINUE
         DO ELSE ELSIF EN END_ACTION END_CASE END_CLASS END_FOR END_IF END_METHOD END_REPEAT
         END_STEP END_STRUCT END_TYPE END_UNION END_VAR END_WHILE ENO EXIT EXTENDS F_EDGE FALSE
         FINAL FOR FROM FUNCTION IF IMPLEMENTS INTERFACE INTERNAL INTERVAL JMP JMPC JMPCN LD LDN
         METHOD MOD NAMESPACE NON_RETAIN NOT NULL OF ON OR OR_ELSE OVERLAP OVERRIDE PARAMS
         PERSISTENT POINTER PRIORITY PRIVATE PROGRAM PROPERTY PROTECTED PUBLIC R_EDGE READ_ONLY
         READ_WRITE REF REF_TO REFERENCE REPEAT RESOURCE RET RETAIN RETC RETCN RETURN SINGLE ST STEP
         STN STRUCT SUPER TASK THEN THIS TO TRANSITION TRUE TYPE UNION UNTIL USING VAR VAR_ACCESS
         VAR_CONFIG VAR_GLOBAL VAR_IN_OUT VAR_INPUT VAR_INST VAR_OUTPUT VAR_STAT VAR_TEMP WHILE WITH
         XOR",
    ),
    ("a data type", TYPES),
    (
        "a standard function",
        "ABS ACOS ADD ADR ADRINST ASIN ATAN ATAN2 BITADR CONCAT COS DELETE DIV EDGE EDGENEG EDGEPOS
         EQ EXP EXPT FIND GE GT INDEXOF INI INSERT LE LEFT LEN LIMIT LN LOG LT MAX MID MIN MOVE MUL
         MUX NE REPLACE RIGHT ROL ROR SEL SHL SHR SIN SIZEOF SQRT SUB TAN TRUNC TRUNC_INT XSIZEOF
         ADD_TIME SUB_TIME MUL_TIME DIV_TIME MULTIME DIVTIME IS_VALID BIT_CLR BIT_SET BIT_TST",
    ),
    (
        "a standard function block",
        "CTD CTU CTUD F_TRIG LTOF LTON LTP R_TRIG RF_TRIG RS RTC SEMA SR TOF TOF_10MS TON TON_10MS
         TP TP_10MS DERIVATIVE HYSTERESIS INTEGRAL PID RAMP",
    ),
    (
        "a device on Windows, where no file can have that name",
        DEVICES,
    ),
    (
        "a system library of B&R or TwinCAT",
        "Acp10_MC Acp10man Acp10par Acp10sim ArEventLog ArProject ArTextSys ArUser AsArCfg AsArLog
         AsArProf AsBrMath AsBrStr AsBrWStr AsEPL AsETH AsHttp AsHW AsIecCon AsIO AsIOAcc AsIODiag
         AsIOTime AsMath AsMem AsOpcUac AsOpcUas AsSem AsString AsTCP AsTime AsUDP AsUSB AsXml
         AsZip BRSystem Convert CoTrace DataObj DVFrame FileIO IecCheck LoopConR LoopCont McAcpAx
         McAxGroup McAxis McBase MpAlarmX MpAxis MpBase MpRecipe MTBasics MTFilter MTTypes NcGlobal
         Operator Powerlnk Runtime Standard Sys_Lib Tc2_MC2 Tc2_Math Tc2_System Tc3_Module",
    ),
];

const DEVICES: &str = "AUX CON NUL PRN COM0 COM1 COM2 COM3 COM4 COM5 COM6 COM7 COM8 COM9
    LPT0 LPT1 LPT2 LPT3 LPT4 LPT5 LPT6 LPT7 LPT8 LPT9";

const TYPES: &str = "ANY ANY_BIT ANY_CHAR ANY_CHARS ANY_DATE ANY_INT ANY_NUM ANY_REAL ANY_SIGNED
    ANY_STRING BIT BOOL BYTE CHAR DATE DINT DT DWORD INT LDATE LDT LINT LREAL LTIME LTOD LWORD PVOID
    REAL SINT STRING TIME TOD UDINT UINT ULINT USINT UXINT WCHAR WORD WSTRING XINT XWORD";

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
    let listed = RESERVED.iter().find(|(_, words)| is_among(name, words));
    let conversion = is_conversion(&name.to_ascii_uppercase()).then_some("a conversion function");
    listed.map(|(owner, _)| *owner).or(conversion)
}

/// `INT_TO_DT` or `TO_REAL`.
fn is_conversion(name: &str) -> bool {
    let is_type = |word| word == "BCD" || is_among(word, TYPES);
    name.strip_prefix("TO_").is_some_and(is_type)
        || name
            .split_once("_TO_")
            .is_some_and(|(from, to)| is_type(from) && is_type(to))
}

fn is_among(name: &str, words: &str) -> bool {
    let mut words = words.split_whitespace();
    words.any(|word| word.eq_ignore_ascii_case(name))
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
