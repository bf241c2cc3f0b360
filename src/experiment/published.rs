//! A source's own values for a table.

use super::declare::level;
use crate::input::{InputError, Node};
use crate::support::cell::Cell;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Published {
    pub source: String,
    pub headings: Vec<String>,
    /// A row's levels, and under each heading its replications: none, one or several.
    pub rows: Vec<(Vec<Cell>, Vec<Vec<f64>>)>,
}

impl Published {
    /// `named` says of each of the rows' dimensions whether its levels are names.
    pub(super) fn read(
        node: Node<'_>,
        named: &[bool],
        heading: impl Fn(Node<'_>) -> Result<String, InputError>,
    ) -> Result<Self, InputError> {
        let levels = named.len();
        let fields = node.fields(&["source", "columns", "rows"])?;
        let headings: Vec<String> =
            fields.required("columns")?.one_or_many().into_iter().map(heading).collect::<Result<_, _>>()?;
        let read_row = |row: Node<'_>| {
            let cells = row.list()?;
            if cells.len() != levels + headings.len() {
                return Err(row.error(
                    format!("has {} entries", cells.len()),
                    format!("give {levels} levels and then {} values", headings.len()),
                ));
            }
            let replications = |cell: &Node<'_>| {
                cell.one_or_many().into_iter().filter(|value| !value.value().is_null()).map(Node::number).collect()
            };
            let values = cells[levels..].iter().map(replications).collect::<Result<_, _>>()?;
            Ok((cells.iter().zip(named).map(|(cell, is_name)| level(*cell, *is_name)).collect(), values))
        };
        let rows = fields.required("rows")?.list()?.into_iter().map(read_row).collect::<Result<_, _>>()?;
        Ok(Self { source: fields.required("source")?.text()?, headings, rows })
    }
}
