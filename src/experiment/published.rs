//! A source's own values for a table, and which of them are known to be wrong.

use super::declare::{among, level};
use super::spread::CellSpread;
use crate::input::{InputError, Node};
use crate::support::cell::Cell;
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Published {
    pub source: String,
    pub headings: Vec<String>,
    /// A row's levels, and under each heading its replications: none, one or several.
    pub rows: Vec<(Vec<Cell>, Vec<Vec<f64>>)>,
    /// The most decimals written under each heading. Earlier stores have none.
    #[serde(default)]
    pub decimals: Vec<i32>,
    /// How many draws are behind each number, if the file says.
    #[serde(default)]
    pub draws: Option<usize>,
    #[serde(default)]
    pub errata: Vec<Erratum>,
    /// By the cell's name in the experiment's `spread` file.
    #[serde(default)]
    pub spread: IndexMap<String, CellSpread>,
}

/// The cells where these rows and headings cross are wrong in the source.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Erratum {
    pub rows: Vec<Vec<String>>,
    pub headings: Vec<String>,
    pub reason: String,
}

impl Published {
    /// `named` says of each of the rows' dimensions whether its levels are names.
    pub(super) fn read(
        node: Node<'_>,
        named: &[bool],
        heading: impl Fn(Node<'_>) -> Result<String, InputError>,
    ) -> Result<Self, InputError> {
        let levels = named.len();
        let fields = node.fields(&["source", "columns", "rows", "draws", "errata"])?;
        let headings: Vec<String> =
            fields.required("columns")?.one_or_many().into_iter().map(&heading).collect::<Result<_, _>>()?;
        let (mut rows, mut decimals) = (Vec::new(), vec![0; headings.len()]);
        for row in fields.required("rows")?.list()? {
            let cells = row.list()?;
            if cells.len() != levels + headings.len() {
                return Err(row.error(
                    format!("has {} entries", cells.len()),
                    format!("give {levels} levels and then {} values", headings.len()),
                ));
            }
            let mut values = Vec::new();
            for (cell, most) in cells[levels..].iter().zip(&mut decimals) {
                let mut replications = Vec::new();
                for number in cell.one_or_many().into_iter().filter(|number| !number.value().is_null()) {
                    replications.push(number.number()?);
                    *most = written_decimals(&number.text()?).max(*most);
                }
                values.push(replications);
            }
            rows.push((read_levels(&cells, named), values));
        }
        let mut published = Self {
            source: fields.required("source")?.text()?,
            draws: fields.read("draws", |draws| draws.whole(1, u32::MAX as usize))?,
            headings,
            rows,
            decimals,
            errata: Vec::new(),
            spread: IndexMap::new(),
        };
        for erratum in fields.optional("errata").map(Node::one_or_many).unwrap_or_default() {
            published.errata.push(published.read_erratum(erratum, named, &heading)?);
        }
        Ok(published)
    }

    /// Without `rows` it is about all of them, and so without `columns`.
    fn read_erratum(
        &self,
        node: Node<'_>,
        named: &[bool],
        heading: impl Fn(Node<'_>) -> Result<String, InputError>,
    ) -> Result<Erratum, InputError> {
        let fields = node.fields(&["rows", "columns", "reason"])?;
        let texts = |levels: &[Cell]| levels.iter().map(Cell::to_string).collect::<Vec<_>>();
        let all_rows: Vec<Vec<String>> = self.rows.iter().map(|(levels, _)| texts(levels)).collect();
        let read_row = |row: Node<'_>| {
            let cells = row.one_or_many();
            let levels = texts(&read_levels(&cells, named));
            if cells.len() == named.len() && all_rows.contains(&levels) {
                return Ok(levels);
            }
            let example = all_rows.first().map(|levels| levels.join(", ")).unwrap_or_default();
            Err(row.error("is no published row", format!("list each row by its levels, as in `rows: [[{example}]]`")))
        };
        let read_heading = |column: Node<'_>| among(&heading(column)?, column, "published column", &self.headings);
        let rows = fields.read("rows", |rows| rows.one_or_many().into_iter().map(read_row).collect())?;
        let headings = fields.read("columns", |list| list.one_or_many().into_iter().map(read_heading).collect())?;
        Ok(Erratum {
            rows: rows.unwrap_or_else(|| all_rows.clone()),
            headings: headings.unwrap_or_else(|| self.headings.clone()),
            reason: fields.required("reason")?.text()?,
        })
    }
}

fn read_levels(cells: &[Node<'_>], named: &[bool]) -> Vec<Cell> {
    cells.iter().zip(named).map(|(cell, is_name)| level(*cell, *is_name)).collect()
}

/// 2 for `1.50`, and 4 for `1.5e-3`.
fn written_decimals(number: &str) -> i32 {
    let (digits, exponent) = number.split_once(['e', 'E']).unwrap_or((number, "0"));
    let places = digits.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    (places as i32).saturating_sub(exponent.parse().unwrap_or(0))
}
