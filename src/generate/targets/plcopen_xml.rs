//! One PLCopen XML file, in the form that CODESYS exports.

use anyhow::{Context, Result};
use roxmltree::{Document, Node};
use strum::VariantArray;

use super::Format;
use super::xml::{self, Excerpt};
use crate::config::{Adapter, PlcSettings};
use crate::generate::file::{File, Role};
use crate::generate::layout::render;
use crate::generate::library::Library;
use crate::st::Source;
use crate::st::outline::{Comment, SectionKind, VariableLine};

pub struct PlcopenXml;

impl Format for PlcopenXml {
    fn files(&self, library: &Library, _: &PlcSettings) -> Result<Vec<File>> {
        let text = render!("plcopen-xml/library.xml",
            library: &'a Library = library,
            version: &'a str = env!("CARGO_PKG_VERSION"),
        );
        Ok(vec![File::new(
            self.home(&library.name),
            Role::Source,
            text,
        )])
    }

    fn adapters(&self) -> &'static [Adapter] {
        &[Adapter::Softmotion]
    }

    fn sources(&self, file: &File) -> Result<Vec<Source>> {
        let document = Document::parse(&file.text)?;
        let root = document.root_element();
        let mut sources = Vec::new();
        for list in xml::all(root, "globalVars") {
            let mut excerpt = Excerpt::new(file);
            let keyword = if is_constant(list) {
                "VAR_GLOBAL CONSTANT"
            } else {
                "VAR_GLOBAL"
            };
            put_variables(&mut excerpt, list, keyword, "END_VAR")?;
            sources.push(excerpt.finish());
        }
        for item in xml::all(root, "dataType") {
            let mut excerpt = Excerpt::new(file);
            let opening = format!("TYPE {} : STRUCT", xml::attribute(item, "name")?);
            put_variables(&mut excerpt, item, &opening, "END_STRUCT; END_TYPE")?;
            sources.push(excerpt.finish());
        }
        for pou in xml::all(root, "pou") {
            sources.push(read_pou(file, pou)?);
        }
        Ok(sources)
    }

    fn home(&self, name: &str) -> String {
        format!("{name}.xml")
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["xml"]
    }
}

/// The schema has an element for each elementary type, and `derived` for all others.
fn is_elementary(type_name: &str) -> bool {
    matches!(type_name, "BOOL" | "INT" | "DINT" | "REAL" | "LREAL")
}

fn section_tag(kind: &SectionKind) -> &'static str {
    match kind {
        SectionKind::Input => "inputVars",
        SectionKind::Output => "outputVars",
        SectionKind::InOut => "inOutVars",
        SectionKind::Local | SectionKind::Constant => "localVars",
    }
}

fn is_constant(list: Node) -> bool {
    list.attribute("constant") == Some("true")
}

fn read_pou(file: &File, pou: Node) -> Result<Source> {
    let mut excerpt = Excerpt::new(file);
    let name = xml::attribute(pou, "name")?;
    let (keyword, result) = match xml::attribute(pou, "pouType")? {
        "function" => {
            let result = type_name(xml::first(pou, "returnType")?)?;
            ("FUNCTION", format!(" : {result}"))
        }
        _ => ("FUNCTION_BLOCK", String::new()),
    };
    excerpt.put(pou, &format!("{keyword} {name}{result}"));
    for list in xml::first(pou, "interface")?.children() {
        let kind = SectionKind::VARIANTS.iter().find(|kind| {
            list.has_tag_name(section_tag(kind))
                && is_constant(list) == (**kind == SectionKind::Constant)
        });
        if let Some(kind) = kind {
            put_variables(&mut excerpt, list, &kind.to_string(), "END_VAR")?;
        }
    }
    let body = xml::first(xml::first(pou, "ST")?, "xhtml")?;
    excerpt.put(body, body.text().unwrap_or_default());
    excerpt.append(&format!("\nEND_{keyword}"));
    Ok(excerpt.finish())
}

fn put_variables(excerpt: &mut Excerpt, list: Node, opening: &str, closing: &str) -> Result<()> {
    excerpt.put(list, opening);
    for node in xml::all(list, "variable") {
        excerpt.put(node, &read_variable(node)?.to_string().replace('\n', ""));
    }
    excerpt.append(closing);
    Ok(())
}

fn read_variable(node: Node) -> Result<VariableLine> {
    let owned = |node, name| xml::attribute(node, name).map(str::to_owned);
    let data_type = xml::first(node, "type")?;
    Ok(VariableLine {
        name: owned(node, "name")?,
        bounds: xml::all(data_type, "dimension")
            .map(|range| Ok((owned(range, "lower")?, owned(range, "upper")?)))
            .collect::<Result<_>>()?,
        base_type: type_name(xml::all(data_type, "baseType").next().unwrap_or(data_type))?,
        values: xml::all(node, "simpleValue")
            .map(|value| owned(value, "value"))
            .collect::<Result<_>>()?,
        comment: Comment::default(),
    })
}

fn type_name(parent: Node) -> Result<String> {
    let element = parent.first_element_child().context("a type is empty")?;
    let name = element.attribute("name");
    Ok(name.unwrap_or(element.tag_name().name()).to_owned())
}
