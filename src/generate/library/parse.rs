//! Reads the blocks' text into the model.
//!
//! This is no parser of Structured Text. It takes only the form in which `templates/blocks/` is
//! written: one keyword or declaration a line, each with at most one trailing comment.

use anyhow::{Context, Result, bail, ensure};

use super::{Comment, Library, Pou, Section, SectionKind, Struct, Variable};

type Lines<'a> = std::iter::Peekable<std::str::Lines<'a>>;

pub fn library(source: &str) -> Result<Library> {
    if let Some(line) = source.lines().find(|line| !line.is_ascii()) {
        bail!("the blocks' text is not ASCII: `{line}`");
    }
    let mut library = Library::default();
    let mut lines = source.lines().peekable();
    while let Some(line) = next_line(&mut lines) {
        let (code, comment) = split_comment(line);
        match code.split_once(' ') {
            Some(("VAR", "CONSTANT")) => {
                library.constants.extend(variables(&mut lines, "END_VAR")?)
            }
            Some(("FUNCTION" | "FUNCTION_BLOCK", heading)) => {
                library.pous.push(pou(heading, comment, &mut lines)?);
            }
            None if code == "TYPE" => library.structs.extend(structs(&mut lines)?),
            _ => bail!("the blocks' text has `{line}` where a declaration should start"),
        }
    }
    Ok(library)
}

fn structs(lines: &mut Lines) -> Result<Vec<Struct>> {
    let mut structs = Vec::new();
    while let Some(line) = next_line_before(lines, "END_TYPE")? {
        let (code, comment) = split_comment(line);
        let Some(name) = code.strip_suffix(" : STRUCT") else {
            bail!("the blocks' text has `{line}` where a struct should start");
        };
        structs.push(Struct {
            name: name.to_owned(),
            comment,
            members: variables(lines, "END_STRUCT;")?,
        });
    }
    Ok(structs)
}

fn pou(heading: &str, comment: Comment, lines: &mut Lines) -> Result<Pou> {
    let (name, result) = split_off(heading, ":");
    let mut pou = Pou {
        name: name.to_owned(),
        result: result.map(str::to_owned),
        comment,
        sections: Vec::new(),
        body: String::new(),
    };
    while let Some(kind) = section_start(lines) {
        let variables = variables(lines, "END_VAR")?;
        // Some compilers refuse an empty section.
        if !variables.is_empty() {
            pou.sections.push(Section { kind, variables });
        }
    }
    let end = format!("END_{}", pou.keyword());
    let body: Vec<_> = std::iter::from_fn(|| lines.next_if(|line| line.trim() != end))
        .map(str::trim_end)
        .collect();
    ensure!(lines.next().is_some(), "`{name}` has no `{end}`");
    pou.body = body.join("\n").trim_end().to_owned();
    Ok(pou)
}

fn section_start(lines: &mut Lines) -> Option<SectionKind> {
    while lines.next_if(|line| line.trim().is_empty()).is_some() {}
    let line = lines.peek()?.trim();
    let kind = SectionKind::ALL
        .into_iter()
        .find(|kind| kind.keyword() == line)?;
    lines.next();
    Some(kind)
}

fn variables(lines: &mut Lines, end: &str) -> Result<Vec<Variable>> {
    let mut variables = Vec::new();
    while let Some(line) = next_line_before(lines, end)? {
        let unreadable = || format!("the blocks' text has `{line:.80}` where a variable should be");
        variables.push(variable(line).with_context(unreadable)?);
    }
    Ok(variables)
}

fn variable(line: &str) -> Option<Variable> {
    let (code, comment) = split_comment(line);
    let (declaration, initial) = split_off(code.strip_suffix(';')?, ":=");
    let (name, data_type) = split_off(declaration, ":");
    let (bounds, base_type) = match data_type?.strip_prefix("ARRAY[") {
        Some(array) => {
            let (ranges, base_type) = array.split_once("] OF ")?;
            let bounds = ranges.split(',').map(|range| {
                let (low, high) = split_off(range, "..");
                Some((low.to_owned(), high?.to_owned()))
            });
            (bounds.collect::<Option<_>>()?, base_type)
        }
        None => (Vec::new(), data_type?),
    };
    let values = initial
        .iter()
        .flat_map(|list| list.trim_matches(['[', ']']).split(','));
    Some(Variable {
        name: name.to_owned(),
        bounds,
        base_type: base_type.to_owned(),
        values: values.map(|value| value.trim().to_owned()).collect(),
        comment,
    })
}

fn next_line<'a>(lines: &mut Lines<'a>) -> Option<&'a str> {
    lines.map(str::trim).find(|line| !line.is_empty())
}

/// The next line that is not blank, unless that is `end`.
fn next_line_before<'a>(lines: &mut Lines<'a>, end: &str) -> Result<Option<&'a str>> {
    let line = next_line(lines).with_context(|| format!("the blocks' text lacks an `{end}`"))?;
    Ok((line != end).then_some(line))
}

fn split_comment(line: &str) -> (&str, Comment) {
    let (code, comment) = split_off(line, "(*");
    let text = comment.unwrap_or_default().trim_end_matches("*)").trim();
    (code, Comment(text.to_owned()))
}

/// What stands before `mark` and, if it is there, after it; both trimmed.
fn split_off<'a>(text: &'a str, mark: &str) -> (&'a str, Option<&'a str>) {
    match text.split_once(mark) {
        Some((before, after)) => (before.trim(), Some(after.trim())),
        None => (text.trim(), None),
    }
}
