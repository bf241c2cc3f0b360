//! Writes a campaign's results into its folder.

use super::Results;
use super::table::Table;
use crate::runner::StoreError;
use std::path::Path;

/// Writes the runs and every table, and returns the tables.
pub fn write_report<'a>(results: &Results<'a>, out: &Path) -> Result<Vec<Table<'a>>, StoreError> {
    results.runs().write_both(out, "runs")?;
    let tables: Vec<Table<'a>> =
        results.campaign.tables.iter().map(|spec| Table::build(spec, results)).collect::<Result<_, _>>()?;
    for table in &tables {
        table.sheet().write_both(&out.join("tables"), &table.spec.id)?;
    }
    Ok(tables)
}
