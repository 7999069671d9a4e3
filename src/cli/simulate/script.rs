//! Reads a script: which inputs of the block change in which cycle.

use std::io::Read;

use anyhow::{Context, Result, ensure};

use crate::cli::sheet::{self, Column, Kind, Layout};
use crate::verify::Driver;

#[derive(Debug, PartialEq)]
pub struct Row {
    pub cycle: u64,
    /// Each with its index in [`Driver::inputs`].
    pub changes: Vec<(usize, f64)>,
}

/// The cycle, and then the block's inputs.
pub fn layout(block: &Driver) -> Layout {
    let axes = &block.library.axes;
    let inputs = block.inputs.iter().map(|port| {
        // The last index of an array is that of an axis.
        let index = port
            .name
            .strip_suffix(']')
            .and_then(|name| name.rsplit_once('['));
        let axis = index
            .and_then(|(_, number)| number.parse().ok())
            .unwrap_or(1_usize);
        let kind = match port.variable {
            it if it.is_bool() => Kind::Bool,
            it if it.is_integer() => Kind::Dint,
            _ if port.name.starts_with("Frequency") => Kind::Timing,
            _ => Kind::Number(axes[axis - 1].plc.unit),
        };
        Column {
            name: port.name.clone(),
            kind,
        }
    });
    let cycle = Column {
        name: "cycle".to_owned(),
        kind: Kind::Cycle,
    };
    Layout {
        columns: [cycle].into_iter().chain(inputs).collect(),
        misleading: block.outputs.iter().map(|port| port.name.clone()).collect(),
        lacks: "the block has no input",
        example: "cycle,Enable,Execute".to_owned(),
    }
}

/// The rows, by rising cycle. Errors call the script `name`.
pub fn rows(
    source: impl Read,
    name: String,
    layout: Layout,
) -> Result<impl Iterator<Item = Result<Row>>> {
    let mut previous = 0;
    let mut read = move |values: &[(usize, f64)]| {
        let cycle = values.iter().find(|(column, _)| *column == 0);
        let (_, cycle) =
            cycle.context("the row has no cycle\n  help: say from which cycle it holds")?;
        let cycle = *cycle as u64;
        ensure!(
            cycle >= previous,
            "cycle {cycle} comes after cycle {previous}\n  help: sort the rows by cycle"
        );
        previous = cycle;
        let change = |&(column, value): &(usize, f64)| Some((column.checked_sub(1)?, value));
        Ok(Row {
            cycle,
            changes: values.iter().filter_map(change).collect(),
        })
    };
    let rows = sheet::read(source, name, layout)?;
    Ok(rows.map(move |row| row.and_then(|row| read(&row.values).context(row.place))))
}
