//! Reads declarations with their comments, and bodies as they are laid out.

use super::node::Node;
use crate::st::error::Result;
use crate::st::outline::{Comment, Outline, Pou, Struct, VariableLine};
use crate::st::tokens::{Token, tokens};

pub fn read(file: Node) -> Result<Outline> {
    let mut outline = Outline::default();
    for node in file.children() {
        match node.kind() {
            "global_var_declaration_block" => {
                outline.constants.extend(variables(node.only_child()?)?);
            }
            "type_declaration" => {
                for definition in node.children() {
                    outline.structs.push(structure(definition)?);
                }
            }
            "function_declaration" | "function_block_declaration" => outline.pous.push(pou(node)?),
            _ => return node.unsupported(),
        }
    }
    Ok(outline)
}

fn structure(node: Node) -> Result<Struct> {
    let members = node.field("definition")?;
    let Some(keyword) = members.children_of_kind("STRUCT").next() else {
        return members.unsupported();
    };
    Ok(Struct {
        name: text(node.field("name")?),
        comment: comment_after(keyword),
        members: variables(members)?,
    })
}

fn pou(node: Node) -> Result<Pou> {
    let (name, result) = (node.field("name")?, node.optional("return_type"));
    let mut last = result.unwrap_or(name);
    let mut pou = Pou {
        name: text(name),
        result: result.map(text),
        comment: comment_after(last),
        ..Pou::default()
    };
    for section in node.tokens().filter(|part| part.kind().starts_with("var_")) {
        let keyword = section.text().lines().next().unwrap_or_default().trim();
        let kind = keyword.parse().or_else(|_| section.unsupported())?;
        pou.declare(kind, variables(section)?);
        last = section;
    }
    let rest = &last.rest()[..last.rest().len() - node.rest().len()];
    let lines: Vec<_> = rest.lines().skip(1).map(str::trim_end).collect();
    let Some((_end, body)) = lines.split_last() else {
        return last.fail("the body starts on a line of its own");
    };
    pou.body = body.join("\n").trim().to_owned();
    Ok(pou)
}

fn variables(list: Node) -> Result<Vec<VariableLine>> {
    let is_variable =
        |node: &Node| matches!(node.kind(), "variable_declaration" | "structure_field");
    list.tokens().filter(is_variable).map(variable).collect()
}

fn variable(node: Node) -> Result<VariableLine> {
    let data_type = node.field("type")?;
    let names: Vec<_> = node
        .tokens()
        .take_while(|part| part.kind() != ":")
        .collect();
    let [name] = names[..] else {
        return node.fail("declare one variable at a time");
    };
    let bounds = |range: Node| Ok((text(range.field("lower")?), text(range.field("upper")?)));
    let initialiser = node.tokens().skip_while(|part| part.kind() != ":=");
    Ok(VariableLine {
        name: text(name),
        bounds: data_type
            .children_of_kind("subrange")
            .map(bounds)
            .collect::<Result<_>>()?,
        base_type: text(data_type.optional("element_type").unwrap_or(data_type)),
        values: initialiser
            .filter(|part| part.is_named())
            .map(text)
            .collect(),
        comment: comment_after(node),
    })
}

/// The comment that follows `node` in its line.
fn comment_after(node: Node) -> Comment {
    let next = tokens(node.rest().trim_start_matches([' ', '\t'])).next();
    Comment(match next {
        Some((Token::Comment, comment)) => comment[2..].trim_end_matches("*)").trim().to_owned(),
        _ => String::new(),
    })
}

fn text(node: Node) -> String {
    node.text().to_owned()
}
