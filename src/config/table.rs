//! Typed access to a TOML table, with errors that know their line and key.

use std::cell::RefCell;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::encoding::is_binary;
use super::error::{Error, Problem, closest};
use super::quantity::parse_quantity;
use super::range::Range;

/// Each table's name and keys. The table without a name is the top of the file.
pub type Keys = &'static [(&'static str, &'static [&'static str])];

/// The text of a machine file, and what errors call it.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub text: &'a str,
    pub origin: &'a str,
}

impl<'a> Source<'a> {
    pub fn parse(self) -> Result<DeTable<'a>, Error> {
        let document = DeTable::parse(self.text)
            .map_err(|error| self.syntax_error(error.message(), error.span()))?;
        Ok(document.into_inner())
    }

    fn line_at(self, offset: usize) -> usize {
        let before = self.text.bytes().take(offset);
        1 + before.filter(|&byte| byte == b'\n').count()
    }

    pub fn syntax_error(self, message: &str, span: Option<std::ops::Range<usize>>) -> Error {
        if is_binary(self.text) {
            let remedy = "save the machine file as plain text; `ocpj-gen init` writes an example";
            let problem = Problem::new("this is not a text file", remedy);
            return Error::new(self.origin, None, None, problem);
        }
        let line = span.map(|span| self.line_at(span.start));
        let content = line.and_then(|line| self.text.lines().nth(line - 1));
        let assignment = content
            .and_then(|content| before_comment(content).split_once('='))
            .map(|(key, value)| (key.trim(), value.trim()));
        let remedy = match assignment {
            _ if content.is_some_and(has_foreign_comment) => {
                "a comment begins with `#` and ends with its line; `//`, `(* *)` and `;` have no \
                 place here"
                    .to_owned()
            }
            _ if message.contains("duplicate") => "give it only once".to_owned(),
            Some((key, value)) if !value.is_empty() && !value.contains(['"', '\'', '[', '{']) => {
                let (key, value) = (key.escape_debug(), value.escape_debug());
                format!("a word, a unit or a decimal comma needs quotes: {key} = \"{value}\"")
            }
            _ => "a line is `[table]`, `key = 1.5`, `key = \"1.5 m/s\"` or `# comment`".to_owned(),
        };
        let key = assignment.map(|(key, _)| key.escape_debug().to_string());
        let cause = format!("not valid TOML: {message}");
        Error::new(self.origin, line, key, Problem::new(cause, remedy))
    }
}

/// The `#` of `T#1ms` is meant as a part of the value.
fn before_comment(line: &str) -> &str {
    let mut marks = line.match_indices('#').map(|(index, _)| index);
    let comment = marks.find(|&index| !line[..index].ends_with(char::is_alphabetic));
    &line[..comment.unwrap_or(line.len())]
}

/// Whether, outside quotes, `line` has the marks of a comment in ST, C or an INI file.
fn has_foreign_comment(line: &str) -> bool {
    let mut unquoted = before_comment(line).split(['"', '\'']).step_by(2);
    unquoted.any(|part| {
        ["//", "(*", "/*", ";"]
            .iter()
            .any(|mark| part.contains(mark))
    })
}

/// A table that holds only keys which the [`Keys`] list for it. An absent table reads as an empty one.
pub struct Table<'a> {
    source: Source<'a>,
    keys: Keys,
    /// Gathers the values of the whole file that may not mean what they say.
    doubts: &'a RefCell<Vec<String>>,
    /// Empty for the top of the file.
    name: &'static str,
    line: Option<usize>,
    entries: Option<&'a DeTable<'a>>,
}

impl<'a> Table<'a> {
    pub fn root(
        source: Source<'a>,
        document: &'a DeTable<'a>,
        keys: Keys,
        doubts: &'a RefCell<Vec<String>>,
    ) -> Result<Self, Error> {
        let root = Self {
            source,
            keys,
            doubts,
            name: "",
            line: None,
            entries: Some(document),
        };
        root.without_unknown_keys()
    }

    /// `[name]`
    pub fn table(&self, name: &'static str) -> Result<Self, Error> {
        self.child(name, self.get(name))
    }

    /// Each `[[name]]`.
    pub fn tables(&self, name: &'static str) -> Result<Vec<Self>, Error> {
        match self.get(name).map(Spanned::get_ref) {
            None => Ok(Vec::new()),
            Some(DeValue::Array(items)) => items
                .iter()
                .map(|item| self.child(name, Some(item)))
                .collect(),
            Some(_) => Err(self.misshapen(name)),
        }
    }

    fn child(
        &self,
        name: &'static str,
        value: Option<&'a Spanned<DeValue<'a>>>,
    ) -> Result<Self, Error> {
        let entries = value.map(|value| value.get_ref().as_table());
        let child = Self {
            source: self.source,
            keys: self.keys,
            doubts: self.doubts,
            name,
            line: value.map(|value| self.source.line_at(value.span().start)),
            entries: entries
                .map(|table| table.ok_or_else(|| self.misshapen(name)))
                .transpose()?,
        };
        child.without_unknown_keys()
    }

    fn misshapen(&self, name: &str) -> Error {
        let remedy = format!("write its keys under {}", heading(name));
        self.error(name, Problem::new("not the right kind of table", remedy))
    }

    fn without_unknown_keys(self) -> Result<Self, Error> {
        let keys = self.entries.into_iter().flat_map(|entries| entries.keys());
        let unknown = keys
            .filter(|key| !keys_of(self.keys, self.name).any(|known| known == key.get_ref()))
            .min_by_key(|key| key.span().start);
        match unknown.map(Spanned::get_ref) {
            Some(key) => {
                let remedy = remedy_for_unknown(self.keys, self.name, key);
                Err(self.error(key, Problem::new("unknown key", remedy)))
            }
            None => Ok(self),
        }
    }

    fn get(&self, key: &str) -> Option<&'a Spanned<DeValue<'a>>> {
        self.entries?.get(key)
    }

    pub fn has(&self, key: &str) -> bool {
        self.get(key).is_some()
    }

    /// `key` as messages name it.
    pub fn path(&self, key: &str) -> String {
        match self.name {
            "" => key.escape_debug().to_string(),
            table => format!("{table}.{}", key.escape_debug()),
        }
    }

    /// Adds a warning, in which `text` follows the key.
    pub fn warn(&self, key: &str, text: &str) {
        let warning = format!("{} {text}", self.path(key));
        self.doubts.borrow_mut().push(warning);
    }

    /// Adds warnings that name their keys themselves.
    pub fn note(&self, warnings: Vec<String>) {
        self.doubts.borrow_mut().extend(warnings);
    }

    /// An error at the line of `key`, or at the table's heading if the key is absent.
    pub fn error(&self, key: &str, problem: Problem) -> Error {
        let own_line = self
            .get(key)
            .map(|value| self.source.line_at(value.span().start));
        let line = own_line.or(self.line);
        Error::new(self.source.origin, line, Some(self.path(key)), problem)
    }

    /// Hands `read` the text of a string or a number, and places its problem at the key.
    pub fn read<T>(
        &self,
        key: &str,
        read: impl FnOnce(&str) -> Result<T, Problem>,
    ) -> Result<Option<T>, Error> {
        let Some(value) = self.get(key) else {
            return Ok(None);
        };
        let result = match value.get_ref() {
            DeValue::String(text) => read(text.trim()),
            DeValue::Integer(integer) => read(&integer.to_string()),
            DeValue::Float(float) => read(float.as_str()),
            other => Err(Problem::new(
                format!("a TOML {} does not fit here", other.type_str()),
                "give one number, or text in quotes",
            )),
        };
        result.map(Some).map_err(|problem| self.error(key, problem))
    }

    /// A list of strings, such as `example`.
    pub fn texts(&self, key: &str, example: &str) -> Result<Vec<&'a str>, Error> {
        let items = self.get(key).and_then(|value| value.get_ref().as_array());
        let texts =
            items.and_then(|items| items.iter().map(|item| item.get_ref().as_str()).collect());
        texts.ok_or_else(|| {
            let remedy = format!("write it like {key} = {example}");
            self.error(key, Problem::new("not a list of texts in quotes", remedy))
        })
    }

    pub fn optional_quantity(&self, key: &str, range: Range) -> Result<Option<f64>, Error> {
        self.read(key, |text| {
            let value = range.check(parse_quantity(text, range.dimension)?, text)?;
            if let Some(doubt) = range.doubt(value, text) {
                self.warn(key, &doubt);
            }
            Ok(value)
        })
    }

    pub fn quantity(&self, key: &str, range: Range) -> Result<f64, Error> {
        self.optional_quantity(key, range)?.ok_or_else(|| {
            let example = range.dimension.describe().example;
            let heading = heading(self.name);
            let remedy = format!("add it under {heading}, such as {key} = \"{example}\"");
            self.error(key, Problem::new("this key is missing", remedy))
        })
    }

    /// `true` or `false`, with or without quotes.
    pub fn switch(&self, key: &str) -> Result<Option<bool>, Error> {
        match self.get(key).map(Spanned::get_ref) {
            Some(&DeValue::Boolean(value)) => Ok(Some(value)),
            _ => (self.choice(key, &[("true", true), ("false", false)])).map_err(|_| {
                let remedy = format!("write {key} = true or {key} = false");
                self.error(key, Problem::new("this is neither true nor false", remedy))
            }),
        }
    }

    /// One of a few words, in any case.
    pub fn choice<T: Copy>(&self, key: &str, choices: &[(&str, T)]) -> Result<Option<T>, Error> {
        self.read(key, |text| {
            let word = text.replace(['\u{b5}', '\u{3bc}'], "u");
            let word = word.replace('°', "deg").to_lowercase();
            let chosen = choices.iter().find(|(name, _)| *name == word);
            chosen.map(|&(_, choice)| choice).ok_or_else(|| {
                let names: Vec<_> = choices
                    .iter()
                    .map(|(name, _)| format!("{name:?}"))
                    .collect();
                Problem::new(
                    format!("{text:?} is not one of the choices"),
                    format!("write {}", names.join(" or ")),
                )
            })
        })
    }
}

fn keys_of(all: Keys, table: &str) -> impl Iterator<Item = &'static str> {
    let rows = all.iter().filter(move |(name, _)| *name == table);
    rows.flat_map(|(_, keys)| keys.iter().copied())
}

fn heading(table: &str) -> String {
    match table {
        "mode" => "[[mode]]".to_owned(),
        _ => format!("[{table}]"),
    }
}

fn remedy_for_unknown(all: Keys, table: &str, key: &str) -> String {
    let home_of = |key: &str| {
        let (home, _) = all.iter().find(|(_, keys)| keys.contains(&key))?;
        Some(match *home {
            "" => "at the top of the file, before the first table".to_owned(),
            home => format!("under {}", heading(home)),
        })
    };
    if let Some(home) = home_of(key) {
        return format!("`{key}` belongs {home}");
    }
    // These are near `acceleration` in spelling, but its value must not be replaced by theirs.
    if ["decel", "brak"]
        .iter()
        .any(|start| key.to_lowercase().contains(start))
    {
        return "one limit serves both speeding up and braking: give only `acceleration`, \
                with the lower value if they differ"
            .to_owned();
    }
    // By spelling this is nearest to `container_length`, which describes a box.
    if table == "mode" && key.to_lowercase().contains("radius") {
        return "did you mean `container_diameter`? Give twice the radius".to_owned();
    }
    if let Some(meant) = closest(key, keys_of(all, table)) {
        return format!("did you mean `{meant}`?");
    }
    let every_key = all.iter().flat_map(|(_, keys)| keys.iter().copied());
    match closest(key, every_key).and_then(|meant| Some((meant, home_of(meant)?))) {
        Some((meant, home)) => format!("did you mean `{meant}`, which belongs {home}?"),
        None => {
            let known: Vec<_> = keys_of(all, table).collect();
            format!("remove it; the keys here are {}", known.join(", "))
        }
    }
}
