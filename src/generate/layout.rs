//! What the templates of all targets share. `askama.toml` gives each escaper its extensions.

use std::fmt::{self, Write};

use askama::filters::Escaper;

/// Renders a template with the named values: `render!("a.st", name: &'a str = "OcpJ")`.
macro_rules! render {
    ($path:literal $(, $field:ident : $type:ty = $value:expr)* $(,)?) => {{
        #[derive(askama::Template)]
        #[template(path = $path)]
        struct View<'a> {
            $($field: $type,)*
            _borrow: std::marker::PhantomData<&'a ()>,
        }
        askama::Template::render(&View {
            $($field: $value,)*
            _borrow: std::marker::PhantomData,
        })?
    }};
}
pub(super) use render;

/// Escapes with named entities, as the IDEs do, where askama's own escaper writes numbers.
#[derive(Clone, Copy)]
pub struct Xml;

impl Escaper for Xml {
    fn write_escaped_str<W: Write>(&self, mut out: W, text: &str) -> fmt::Result {
        text.chars().try_for_each(|character| match character {
            '&' => out.write_str("&amp;"),
            '<' => out.write_str("&lt;"),
            '>' => out.write_str("&gt;"),
            '"' => out.write_str("&quot;"),
            _ => out.write_char(character),
        })
    }
}

/// Keeps text such as `A[B[I]]>0` from ending its CDATA section.
#[derive(Clone, Copy)]
pub struct Cdata;

impl Escaper for Cdata {
    fn write_escaped_str<W: Write>(&self, mut out: W, text: &str) -> fmt::Result {
        out.write_str(&text.replace("]]>", "]]]]><![CDATA[>"))
    }
}
