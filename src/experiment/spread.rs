//! The file that says how much each cell of the published tables varies from seed to seed.

use super::builtin::SPREADS;
use crate::input::{Document, InputError, Node};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::json;

const FORMAT_VERSION: usize = 1;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct CellSpread {
    pub seeds: usize,
    /// Under each seed.
    pub draws: usize,
    /// The standard deviation of the cell's value over the seeds.
    pub between_seeds: f64,
    /// The standard deviation of one draw among those of its seed. A single draw gives none.
    pub between_draws: Option<f64>,
}

#[derive(Default)]
pub struct TableSpread {
    /// What the table showed when it was measured.
    pub figures: String,
    /// By name.
    pub cells: IndexMap<String, CellSpread>,
}

/// By table id.
#[derive(Default)]
pub struct Spread(pub IndexMap<String, TableSpread>);

impl Spread {
    /// Reads the file that `name` names. A built-in experiment has its own embedded, and a copy of one may borrow that.
    pub(super) fn open(name: Node<'_>, is_built_in: bool) -> Result<Self, InputError> {
        let (written, path) = (name.text()?, name.path()?);
        let document = match SPREADS.iter().find(|(file, _)| *file == written) {
            Some((file, text)) if is_built_in || !path.exists() => Document::parse(file, *text)?,
            _ if path.exists() => Document::read(&path)?,
            _ => {
                let mend = "leave `spread` out until `lotlab spread` has written the file";
                return Err(name.error(format!("there is no file {}", path.display()), mend));
            }
        };
        let root = document.root().of_any_size();
        if let Some(version) = root.get("version")
            && version.whole(1, u32::MAX as usize)? > FORMAT_VERSION
        {
            return Err(version.error("is from a newer lotlab", "upgrade lotlab"));
        }
        let mut tables = IndexMap::new();
        for (id, table) in root.fields(&["version", "tables"])?.required("tables")?.entries()? {
            let fields = table.fields(&["figures", "cells"])?;
            let cells = fields.required("cells")?.entries()?.into_iter();
            let cells = cells.map(|(name, cell)| Ok((name.to_owned(), read_cell(cell)?)));
            let cells = cells.collect::<Result<_, InputError>>()?;
            tables.insert(id.to_owned(), TableSpread { figures: fields.required("figures")?.text()?, cells });
        }
        Ok(Self(tables))
    }

    /// The file's text. `origin` is one line that says which runs were measured.
    pub fn to_yaml(&self, origin: &str) -> String {
        let mut text = format!(
            "# Written by `lotlab spread`, from {origin}.\n\
             # Each cell: seeds, draws a seed, standard deviation between the seeds, and between the draws of one seed.\n\
             version: {FORMAT_VERSION}\ntables:\n"
        );
        let short = |deviation: f64| if deviation < 1e-12 { "0".to_owned() } else { format!("{deviation:.2e}") };
        for (id, table) in &self.0 {
            text += &format!("  {}:\n    figures: {}\n    cells:\n", json!(id), json!(table.figures));
            for (name, CellSpread { seeds, draws, between_seeds, between_draws }) in &table.cells {
                let (between_seeds, between_draws) =
                    (short(*between_seeds), between_draws.map_or("null".into(), short));
                text += &format!("      {}: [{seeds}, {draws}, {between_seeds}, {between_draws}]\n", json!(name));
            }
        }
        text
    }
}

fn read_cell(node: Node<'_>) -> Result<CellSpread, InputError> {
    let [seeds, draws, between_seeds, between_draws] = node.list()?[..] else {
        return Err(node.error("does not have four entries", "write the file again with `lotlab spread`"));
    };
    Ok(CellSpread {
        seeds: seeds.whole(2, u32::MAX as usize)?,
        draws: draws.whole(1, u32::MAX as usize)?,
        between_seeds: between_seeds.amount()?,
        between_draws: if between_draws.value().is_null() { None } else { Some(between_draws.amount()?) },
    })
}
