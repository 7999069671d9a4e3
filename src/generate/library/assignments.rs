//! The form of tables for compilers that refuse a long initialiser.
//!
//! Each table becomes a variable of the block that reads it, and functions fill it on that block's
//! first call. That call also reaches the block's inner blocks, so one call during start-up does
//! all the filling, and none of it falls into a later cycle.

use std::collections::HashMap;

use anyhow::{Context, Result, ensure};

use super::names::constant_prefix;
use crate::generate::layout::render;
use crate::st::outline::{Comment, Outline, Pou, Section, SectionKind, Struct, VariableLine};
use crate::st::syntax::replace_words;

/// Keeps each function short enough for any editor and compiler.
const VALUES_PER_FUNCTION: usize = 1000;

/// Users call these, so their first call must do its usual work as well.
const PUBLIC_BLOCKS: [&str; 5] = ["Move", "Line", "Segment", "SelfTest", "Benchmark"];

const FLAG: &str = "FilledFor";

/// Each table is wrapped in a structure with this one member. A compiler may hold two arrays to be
/// of different types even if they are declared alike, and so refuse to pass one to a function.
const MEMBER: &str = "Entry";

/// `name` is the library's.
pub fn fill_tables_on_first_call(code: &mut Outline, name: &str) -> Result<()> {
    let (mut functions, mut wrappers) = (Vec::new(), Vec::new());
    // For each table, the variable that stands for it and the functions that fill that.
    let mut tables = HashMap::new();
    for table in code.constants.iter().filter(|constant| constant.is_array()) {
        let wrapper = Struct {
            name: format!("{name}Table{}Type", wrappers.len() + 1),
            comment: Comment(format!("Internal: holds {}", table.name)),
            members: vec![VariableLine {
                name: MEMBER.to_owned(),
                values: Vec::new(),
                ..table.clone()
            }],
        };
        let variable = local(&table.name, &wrapper.name, &table.comment.0);
        let first = functions.len();
        let entries: Vec<_> = indices(code, table)?
            .into_iter()
            .zip(&table.values)
            .collect();
        let parts = entries.chunks(VALUES_PER_FUNCTION);
        for (part, entries) in (1..).zip(parts.clone()) {
            let function = format!("{name}Fill{}", first + part);
            let (table, count) = (&table.name, parts.len());
            let parameter = local("Table", &wrapper.name, &variable.comment.0);
            functions.push(Pou {
                result: Some("DINT".to_owned()),
                comment: Comment(format!(
                    "Fills {table}, part {part} of {count}, and returns the fingerprint"
                )),
                sections: vec![Section {
                    kind: SectionKind::InOut,
                    variables: vec![parameter],
                }],
                body: render!("common/fill.st",
                    name: &'a str = &function,
                    member: &'a str = MEMBER,
                    fingerprint: String = fingerprint(name),
                    entries: &'a [(String, &'a String)] = entries,
                ),
                name: function,
            });
        }
        tables.insert(table.name.as_str(), (variable, first..functions.len()));
        wrappers.push(wrapper);
    }

    // The blocks that hold tables, or hold such blocks, each with its `VAR_IN_OUT`s.
    let mut holders: HashMap<String, Vec<VariableLine>> = HashMap::new();
    let mut pous = code.pous.clone();
    for pou in &mut pous {
        let read = code.constants_in(pou);
        let read: Vec<_> = read
            .filter_map(|constant| tables.get(&*constant.name))
            .collect();
        let mut spares = Vec::new();
        let inner_blocks: Vec<_> = pou
            .variables()
            .filter_map(|inner| {
                let in_outs = holders.get(&inner.base_type)?.iter();
                let arguments = in_outs.map(|in_out| argument(in_out, pou, &mut spares));
                Some((
                    inner.name.as_str(),
                    arguments.collect::<Vec<_>>().join(", "),
                ))
            })
            .collect();
        if read.is_empty() && inner_blocks.is_empty() {
            continue;
        }
        ensure!(
            pou.result.is_none(),
            "the function `{}` cannot hold tables",
            pou.name
        );
        let wrapped = |word| {
            tables
                .contains_key(word)
                .then(|| format!("{word}.{MEMBER}"))
        };
        let fillings = read
            .iter()
            .map(|(table, parts)| (table, &functions[parts.clone()]));
        pou.body = render!("common/first-call.st",
            flag: &'a str = FLAG,
            fingerprint: String = fingerprint(name),
            tables: Vec<(&'a VariableLine, &'a [Pou])> = fillings.collect(),
            inner_blocks: &'a [(&'a str, String)] = &inner_blocks,
            is_public: bool = PUBLIC_BLOCKS.iter().any(|block| pou.name == format!("{name}{block}")),
            body: String = replace_words(&pou.body, wrapped),
        );
        let meaning = "The fingerprint of the library whose tables are filled in";
        let mut locals = vec![local(FLAG, "DINT", meaning)];
        locals.extend(read.iter().map(|(table, _)| table.clone()));
        pou.declare(SectionKind::Local, [locals, spares].concat());
        let in_outs = pou.variables_in(SectionKind::InOut).cloned();
        holders.insert(pou.name.clone(), in_outs.collect());
    }

    code.pous = [functions, pous].concat();
    code.structs.extend(wrappers);
    code.constants.retain(|constant| !constant.is_array());
    Ok(())
}

/// Every call must pass `in_out`. The first leaves it alone, so any variable of its type will do.
fn argument(in_out: &VariableLine, caller: &Pou, spares: &mut Vec<VariableLine>) -> String {
    let own = [SectionKind::InOut, SectionKind::Local].map(|kind| caller.variables_in(kind));
    let fits = |it: &&VariableLine| it.base_type == in_out.base_type && it.bounds == in_out.bounds;
    let found = own.into_iter().flatten().chain(spares.iter()).find(fits);
    let name = found.map(|it| it.name.clone()).unwrap_or_else(|| {
        let name = format!("Spare{}", spares.len() + 1);
        spares.push(VariableLine {
            bounds: in_out.bounds.clone(),
            ..local(
                &name,
                &in_out.base_type,
                "Only for the first call of an inner block",
            )
        });
        name
    });
    format!("{} := {name}", in_out.name)
}

fn fingerprint(name: &str) -> String {
    constant_prefix(name) + "FINGERPRINT"
}

fn local(name: &str, base_type: &str, comment: &str) -> VariableLine {
    VariableLine {
        name: name.to_owned(),
        base_type: base_type.to_owned(),
        comment: Comment(comment.to_owned()),
        ..VariableLine::default()
    }
}

/// What stands between the brackets for each element, row after row.
fn indices(code: &Outline, table: &VariableLine) -> Result<Vec<String>> {
    let number = |bound: &str| {
        let literal = code.literal(bound).parse::<i32>();
        literal.with_context(|| format!("the bound `{bound}` of `{}` is no number", table.name))
    };
    let mut indices = vec![String::new()];
    for (low, high) in &table.bounds {
        let range = number(low)?..=number(high)?;
        let inner = |outer: String| range.clone().map(move |index| format!("{outer}, {index}"));
        indices = indices.into_iter().flat_map(inner).collect();
    }
    ensure!(
        indices.len() == table.values.len(),
        "`{}` has {} values for {} elements",
        table.name,
        table.values.len(),
        indices.len()
    );
    Ok(indices
        .iter()
        .map(|index| index[", ".len()..].to_owned())
        .collect())
}
