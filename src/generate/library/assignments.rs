//! The form of tables for compilers that refuse a long initialiser.
//!
//! Each table becomes a variable of the block that reads it, and functions fill it on that block's
//! first call. That call also reaches the block's inner blocks, so one call during start-up does
//! all the filling, and none of it falls into a later cycle.

use super::{Comment, Library, Pou, Section, SectionKind, Variable};
use crate::generate::layout::render;
use anyhow::{Context, Result, ensure};
use std::collections::{HashMap, HashSet};

/// Keeps each function short enough for any editor and compiler.
const VALUES_PER_FUNCTION: usize = 1000;

/// The blocks that users call, less the prefix. Their first call must do its usual work as well.
const PUBLIC_BLOCKS: [&str; 3] = ["Segment", "Move", "SelfTest"];

const FLAG: &str = "FilledFor";

/// A call of a function that fills a part of a table.
struct Filling {
    function: String,
    table: String,
}

pub fn fill_tables_on_first_call(library: &mut Library) -> Result<()> {
    let mut functions = Vec::new();
    let mut fillings_of = HashMap::new();
    for table in library
        .constants
        .iter()
        .filter(|constant| constant.is_array())
    {
        let new = fill_functions(library, table, functions.len() + 1)?;
        let names: Vec<_> = new.iter().map(|function| function.name.clone()).collect();
        fillings_of.insert(&table.name, names);
        functions.extend(new);
    }

    let mut holders = HashSet::new();
    let mut pous = library.pous.clone();
    for pou in &mut pous {
        let tables = library
            .constants_in(pou)
            .filter(|constant| constant.is_array());
        let tables: Vec<_> = tables.map(without_values).collect();
        let inner_blocks = pou
            .variables()
            .filter(|inner| holders.contains(&inner.base_type));
        let inner_blocks: Vec<_> = inner_blocks.collect();
        if tables.is_empty() && inner_blocks.is_empty() {
            continue;
        }
        ensure!(
            pou.result.is_none() && !inner_blocks.iter().any(|inner| inner.is_array()),
            "`{}` cannot hold tables: it is a function, or has an array of blocks that hold some",
            pou.name
        );
        let fillings = tables.iter().flat_map(|table| {
            fillings_of[&table.name].iter().map(|function| Filling {
                function: function.clone(),
                table: table.name.clone(),
            })
        });
        let suffix = pou.name.strip_prefix(&library.name).unwrap_or_default();
        pou.body = render!("common/first-call.st",
            flag: &'a str = FLAG,
            fingerprint: String = fingerprint(library),
            fillings: Vec<Filling> = fillings.collect(),
            inner_blocks: &'a [&'a Variable] = &inner_blocks,
            is_public: bool = PUBLIC_BLOCKS.contains(&suffix),
            body: &'a str = &pou.body,
        );
        add_locals(pou, tables);
        holders.insert(pou.name.clone());
    }

    library.pous = [functions, pous].concat();
    library.constants.retain(|constant| !constant.is_array());
    Ok(())
}

fn fingerprint(library: &Library) -> String {
    format!("{}FINGERPRINT", library.constant_prefix())
}

fn add_locals(pou: &mut Pou, tables: Vec<Variable>) {
    let flag = Variable {
        name: FLAG.to_owned(),
        bounds: Vec::new(),
        base_type: "DINT".to_owned(),
        values: Vec::new(),
        comment: Comment("The fingerprint of the library whose tables are filled in".to_owned()),
    };
    let variables = [vec![flag], tables].concat();
    let kind = SectionKind::Local;
    match pou.sections.iter_mut().find(|section| section.kind == kind) {
        Some(locals) => locals.variables.extend(variables),
        None => pou.sections.push(Section { kind, variables }),
    }
}

fn without_values(table: &Variable) -> Variable {
    Variable {
        name: table.name.clone(),
        bounds: table.bounds.clone(),
        base_type: table.base_type.clone(),
        values: Vec::new(),
        comment: table.comment.clone(),
    }
}

fn fill_functions(library: &Library, table: &Variable, first_number: usize) -> Result<Vec<Pou>> {
    let entries: Vec<_> = indices(library, table)?
        .into_iter()
        .zip(&table.values)
        .collect();
    let parts = entries.chunks(VALUES_PER_FUNCTION);
    let part_count = parts.len();
    let mut functions = Vec::new();
    for (part, entries) in parts.enumerate() {
        let name = format!("{}Fill{}", library.name, first_number + part);
        let parameter = Variable {
            name: "Table".to_owned(),
            ..without_values(table)
        };
        functions.push(Pou {
            result: Some("DINT".to_owned()),
            comment: Comment(format!(
                "Fills {}, part {} of {part_count}, and returns the fingerprint",
                table.name,
                part + 1
            )),
            sections: vec![Section {
                kind: SectionKind::InOut,
                variables: vec![parameter],
            }],
            body: render!("common/fill.st",
                name: &'a str = &name,
                fingerprint: String = fingerprint(library),
                entries: &'a [(String, &'a String)] = entries,
            ),
            name,
        });
    }
    Ok(functions)
}

/// What stands between the brackets for each element, row after row.
fn indices(library: &Library, table: &Variable) -> Result<Vec<String>> {
    let number = |bound: &str| {
        let literal = library.literal(bound).parse::<i32>();
        literal.with_context(|| format!("the bound `{bound}` of `{}` is no number", table.name))
    };
    let mut indices = vec![Vec::new()];
    for (low, high) in &table.bounds {
        let range = number(low)?..=number(high)?;
        indices = indices
            .iter()
            .flat_map(|outer| {
                range
                    .clone()
                    .map(|index| [outer.clone(), vec![index.to_string()]])
            })
            .map(|parts| parts.concat())
            .collect();
    }
    ensure!(
        indices.len() == table.values.len(),
        "`{}` has {} values for {} elements",
        table.name,
        table.values.len(),
        indices.len()
    );
    Ok(indices.iter().map(|index| index.join(", ")).collect())
}
