//! The form of tables for compilers that refuse a long initialiser.
//!
//! Each table becomes a variable of the block that reads it, and functions fill it on that block's
//! first call. That call also reaches the block's inner blocks, so one call during start-up does
//! all the filling, and none of it falls into a later cycle.

use std::collections::{HashMap, HashSet};

use anyhow::{Context, Result, ensure};

use super::{Comment, Library, Pou, Section, SectionKind, Struct, Variable};
use crate::generate::layout::render;

/// Keeps each function short enough for any editor and compiler.
const VALUES_PER_FUNCTION: usize = 1000;

const FLAG: &str = "FilledFor";

/// Each table is wrapped in a structure with this one member. A compiler may hold two arrays to be
/// of different types even if they are declared alike, and so refuse to pass one to a function.
const MEMBER: &str = "Entry";

/// A call of a function that fills a part of a table.
struct Filling {
    function: String,
    table: String,
}

pub fn fill_tables_on_first_call(library: &mut Library) -> Result<()> {
    let mut functions = Vec::new();
    let mut structs = Vec::new();
    let mut fillings_of = HashMap::new();
    let mut wrapped = HashMap::new();
    for table in library
        .constants
        .iter()
        .filter(|constant| constant.is_array())
    {
        let wrapper = Struct {
            name: format!("{}Table{}Type", library.name, structs.len() + 1),
            comment: Comment(format!("Internal: holds {}", table.name)),
            members: vec![Variable {
                name: MEMBER.to_owned(),
                values: Vec::new(),
                ..table.clone()
            }],
        };
        let variable = local(&table.name, &wrapper.name, table.comment.clone());
        let new = fill_functions(library, table, &variable, functions.len() + 1)?;
        let names: Vec<_> = new.iter().map(|function| function.name.clone()).collect();
        fillings_of.insert(&table.name, names);
        wrapped.insert(&table.name, variable);
        functions.extend(new);
        structs.push(wrapper);
    }

    let mut holders = HashSet::new();
    let mut pous = library.pous.clone();
    for pou in &mut pous {
        let tables = library
            .constants_in(pou)
            .filter(|constant| constant.is_array());
        let tables: Vec<_> = tables.map(|table| wrapped[&table.name].clone()).collect();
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
        let body = tables
            .iter()
            .fold(pou.body.clone(), |body, Variable { name, .. }| {
                body.replace(&format!("{name}["), &format!("{name}.{MEMBER}["))
            });
        pou.body = render!("common/first-call.st",
            flag: &'a str = FLAG,
            fingerprint: String = fingerprint(library),
            fillings: Vec<Filling> = fillings.collect(),
            inner_blocks: &'a [&'a Variable] = &inner_blocks,
            is_public: bool = pou.is_public(),
            body: &'a str = &body,
        );
        add_locals(pou, tables);
        holders.insert(pou.name.clone());
    }

    library.pous = [functions, pous].concat();
    library.structs.extend(structs);
    library.constants.retain(|constant| !constant.is_array());
    Ok(())
}

fn fingerprint(library: &Library) -> String {
    format!("{}FINGERPRINT", library.constant_prefix())
}

fn add_locals(pou: &mut Pou, tables: Vec<Variable>) {
    let meaning = "The fingerprint of the library whose tables are filled in";
    let flag = local(FLAG, "DINT", Comment(meaning.to_owned()));
    pou.declare(SectionKind::Local, [vec![flag], tables].concat());
}

fn local(name: &str, base_type: &str, comment: Comment) -> Variable {
    Variable {
        name: name.to_owned(),
        bounds: Vec::new(),
        base_type: base_type.to_owned(),
        values: Vec::new(),
        comment,
    }
}

/// `wrapped` is the variable that stands for `table`.
fn fill_functions(
    library: &Library,
    table: &Variable,
    wrapped: &Variable,
    first_number: usize,
) -> Result<Vec<Pou>> {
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
            ..wrapped.clone()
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
                member: &'a str = MEMBER,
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
