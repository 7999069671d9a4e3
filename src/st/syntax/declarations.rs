//! Reads types, variables and the heads of POUs.

use super::expressions::{expression, range};
use super::node::Node;
use super::tree::{
    Declaration, Expression, ExpressionKind, Initialiser, Kind, Literal, Name, Role, TypeSpecifier,
    Unit, VariableDeclaration,
};
use super::{names, statements};
use crate::st::error::Result;

/// Appends a file's declarations.
pub fn read(file: Node, declarations: &mut Vec<Declaration>) -> Result<()> {
    for node in file.children() {
        match node.kind() {
            "type_declaration" => {
                for definition in node.children() {
                    declarations.push(type_definition(definition)?);
                }
            }
            "global_var_declaration_block" => {
                for mut variable in section(node.only_child()?)? {
                    let Name { text, at } = &variable.name;
                    if variable.role == Role::Private && at.is_in_stand_in() {
                        variable.role = Role::Shared;
                    } else if variable.role != Role::Constant {
                        return at.fail(format!(
                            "`{text}` is a global variable; only constants may be global"
                        ));
                    }
                    declarations.push(Declaration::Global(variable));
                }
            }
            "function_declaration" => declarations.push(pou(node, Kind::Function)?),
            "function_block_declaration" => declarations.push(pou(node, Kind::Block)?),
            "program_declaration" => declarations.push(pou(node, Kind::Program)?),
            "configuration_declaration" => {}
            _ => return node.unsupported(),
        }
    }
    Ok(())
}

fn declared_name(node: Node) -> Result<Name> {
    let name = node.name();
    names::check_declared(&name)?;
    Ok(name)
}

fn type_definition(node: Node) -> Result<Declaration> {
    let name = declared_name(node.field("name")?)?;
    let definition = node.field("definition")?;
    let declaration = if definition.kind() == "structure_type_inline" {
        let variables = definition
            .children()
            .into_iter()
            .map(member)
            .collect::<Result<_>>()?;
        Declaration::Unit(Unit {
            variables,
            ..Unit::new(name, Kind::Struct)
        })
    } else {
        Declaration::Alias(name, specifier(definition)?)
    };
    match node.optional("default") {
        Some(default) => default.fail("a type takes no initial value; give it to the variable"),
        None => Ok(declaration),
    }
}

fn member(node: Node) -> Result<VariableDeclaration> {
    Ok(VariableDeclaration {
        name: declared_name(node.field("name")?)?,
        role: Role::Member,
        specifier: specifier(node.field("type")?)?,
        initial: node
            .optional("default")
            .map(expression)
            .transpose()?
            .map(Initialiser::Value),
    })
}

fn pou(node: Node, kind: Kind) -> Result<Declaration> {
    let mut unit = Unit::new(declared_name(node.field("name")?)?, kind);
    unit.result = node.optional("return_type").map(specifier).transpose()?;
    for child in node.tokens() {
        match child.kind() {
            "ABSTRACT" | "FINAL" | "EXTENDS" | "IMPLEMENTS" | "var_global" => {
                return child.fail(format!(
                    "{} is not portable in a POU",
                    child.kind().to_uppercase()
                ));
            }
            "var_output" if kind == Kind::Function => {
                return child.fail("VAR_OUTPUT in a FUNCTION is not portable; use VAR_IN_OUT");
            }
            other if other.starts_with("var_") => unit.variables.extend(section(child)?),
            _ => {}
        }
    }
    unit.body = statements::body(node)?;
    Ok(Declaration::Unit(unit))
}

fn section(node: Node) -> Result<Vec<VariableDeclaration>> {
    let qualifier = node
        .children_of_kind("var_qualifier_list")
        .next()
        .map(Node::text);
    let role = match (node.kind(), qualifier) {
        ("var_input", None) => Role::Input,
        ("var_in_out", None) => Role::InOut,
        ("var_output", None) => Role::Output,
        ("var_block" | "var_global", None) => Role::Private,
        ("var_block" | "var_global", Some("CONSTANT")) => Role::Constant,
        (_, Some(qualifier)) => {
            return node.fail(format!("{qualifier} is not portable here; remove it"));
        }
        _ => return node.unsupported(),
    };
    let mut variables = Vec::new();
    for line in node.children_of_kind("variable_declaration") {
        let specifier = specifier(line.field("type")?)?;
        let mut initial = initialiser(line)?;
        let mut names = line
            .tokens()
            .take_while(|token| token.kind() != ":")
            .filter(|token| token.is_named())
            .peekable();
        while let Some(name) = names.next() {
            if name.kind() != "identifier" {
                return name.unsupported();
            }
            // Tables are large, so the last name takes the values without a copy.
            let initial = if names.peek().is_some() {
                initial.clone()
            } else {
                initial.take()
            };
            let name = declared_name(name)?;
            variables.push(VariableDeclaration {
                name,
                role,
                specifier: specifier.clone(),
                initial,
            });
        }
    }
    Ok(variables)
}

fn specifier(node: Node) -> Result<TypeSpecifier> {
    node.check_depth()?;
    match node.kind() {
        "elementary_type" => Ok(TypeSpecifier::Elementary(node.name())),
        "identifier" => Ok(TypeSpecifier::Named(node.name())),
        "array_type" => Ok(TypeSpecifier::Array {
            bounds: node
                .children_of_kind("subrange")
                .map(range)
                .collect::<Result<_>>()?,
            element: Box::new(specifier(node.field("element_type")?)?),
        }),
        "enumerated_type_inline" => node.fail("enumerations are not supported; use DINT constants"),
        "string_type" => node.fail("strings are not supported"),
        _ => node.unsupported(),
    }
}

fn initialiser(declaration: Node) -> Result<Option<Initialiser>> {
    let mut tokens = declaration
        .tokens()
        .skip_while(|token| token.kind() != ":=");
    let Some(first) = tokens.nth(1) else {
        return Ok(None);
    };
    Ok(Some(match first.kind() {
        "[" => Initialiser::List(
            tokens
                .filter(|item| item.is_named())
                .map(list_item)
                .collect::<Result<_>>()?,
        ),
        "structure_initializer" => Initialiser::Members(
            first
                .children()
                .into_iter()
                .map(|member| {
                    Ok((
                        member.field("name")?.name(),
                        expression(member.field("value")?)?,
                    ))
                })
                .collect::<Result<_>>()?,
        ),
        _ => Initialiser::Value(expression(first)?),
    }))
}

fn list_item(node: Node) -> Result<(usize, Expression)> {
    // The grammar may read `3(0.0)` in either way.
    let parts = match node.kind() {
        "array_repetition" => node.children(),
        "call_expression" => [
            vec![node.field("function")?],
            node.field("arguments")?.children(),
        ]
        .concat(),
        _ => return Ok((1, expression(node)?)),
    };
    if let [count, value] = parts[..]
        && let ExpressionKind::Literal(Literal::Integer(count)) = expression(count)?.kind
        && let Ok(count @ 1..) = usize::try_from(count)
    {
        return Ok((count, expression(value)?));
    }
    node.fail("a repetition is a positive whole number and one value, as in `3(0.0)`")
}
