//! A POU may come in two parts, in either order: its declaration without statements, and its body
//! without variables.

use std::collections::HashMap;

use super::tree::{Declaration, Kind, Unit};
use crate::st::error::Result;

/// Declarations with distinct names, in which every POU is whole.
pub fn join(parts: Vec<Declaration>) -> Result<Vec<Declaration>> {
    let mut joined = Vec::new();
    let mut index_by_name = HashMap::new();
    for mut part in parts {
        let index = *index_by_name
            .entry(part.name().key())
            .or_insert(joined.len());
        let Some(first) = joined.get_mut(index) else {
            joined.push(part);
            continue;
        };
        if let (Declaration::Unit(head), Declaration::Unit(body)) = (&mut *first, &mut part) {
            if !is_head_of(head, body) && is_head_of(body, head) {
                std::mem::swap(head, body);
            }
            if is_head_of(head, body) {
                body.name.must_be_spelt(&head.name.text)?;
                head.body = std::mem::take(&mut body.body);
                continue;
            }
        }
        return part.name().clashes_with(first.name());
    }
    Ok(joined)
}

fn is_head_of(head: &Unit, body: &Unit) -> bool {
    head.kind == body.kind
        && head.kind != Kind::Struct
        && head.body.is_empty()
        && body.variables.is_empty()
}
