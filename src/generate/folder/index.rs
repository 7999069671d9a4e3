//! Keeps our entries in an XML list that the IDE and the user also write to.

use std::ops::Range;

use roxmltree::{Document, Node};

/// `present` with the entries of `wanted` that it lacks, and without those that are gone. Every
/// other byte stays. `None` if `present` is no such list.
pub fn merge(
    present: &[u8],
    wanted: &str,
    entry: &str,
    is_gone: impl Fn(&str) -> bool,
) -> Option<Vec<u8>> {
    let present = str::from_utf8(present).ok()?;
    let old_document = Document::parse(present).ok()?;
    let new_document = Document::parse(wanted).ok()?;
    let (old, new) = (entries(&old_document, entry), entries(&new_document, entry));
    let line_end = if present.contains("\r\n") {
        "\r\n"
    } else {
        "\n"
    };

    let mut edits: Vec<_> = old
        .iter()
        .filter(|node| is_gone(key(node)))
        .map(|node| (with_blanks_before(present, node), String::new()))
        .collect();
    let text_of = |node: &Node| wanted[with_blanks_before(wanted, node)].replace('\n', line_end);
    if let Some(last) = old.last() {
        let is_same = |old: &Node, new: &Node| key(old).eq_ignore_ascii_case(key(new));
        let listed = |new: &Node| old.iter().find(|old| is_same(old, new));
        // Each goes between its neighbours, so that an updated list equals a new one.
        let first_listed = new.iter().find_map(listed);
        let mut place = first_listed.map_or(last.range().end, |first| {
            with_blanks_before(present, first).start
        });
        for node in &new {
            match listed(node) {
                Some(old) => place = old.range().end,
                None => edits.push((place..place, text_of(node))),
            }
        }
    } else {
        let tag = new.first()?.parent()?.tag_name().name();
        let list = old_document
            .descendants()
            .find(|node| node.has_tag_name(tag));
        let empty_list = list.filter(|list| list.first_element_child().is_none())?;
        let lines: String = new.iter().map(text_of).collect();
        edits.push((
            empty_list.range(),
            format!("<{tag}>{lines}{line_end}  </{tag}>"),
        ));
    }

    edits.sort_by_key(|(range, _)| (range.start, range.end));
    let mut merged = present.to_owned();
    for (range, text) in edits.into_iter().rev() {
        merged.replace_range(range, &text);
    }
    Some(merged.into_bytes())
}

fn entries<'a, 'x>(document: &'a Document<'x>, entry: &str) -> Vec<Node<'a, 'x>> {
    let is_entry = |node: &Node| {
        node.has_tag_name(entry)
            && !node
                .ancestors()
                .skip(1)
                .any(|outer| outer.has_tag_name(entry))
    };
    document.descendants().filter(is_entry).collect()
}

/// The path that an entry lists: in MSBuild's attribute, or else as its text.
fn key<'a>(entry: &Node<'a, '_>) -> &'a str {
    let path = entry.attribute("Include").or(entry.text());
    path.unwrap_or_default().trim()
}

fn with_blanks_before(text: &str, node: &Node) -> Range<usize> {
    text[..node.range().start].trim_end().len()..node.range().end
}
