//! What an experiment asks of its report, besides tables.

use super::best_known::BestKnown;
use super::columns::Columns;
use super::declare::{read_columns, read_identified};
use super::study::Study;
use super::{ClaimSpec, PlotSpec, TableSpec};
use crate::input::{Fields, InputError};
use serde::{Deserialize, Serialize};

pub const ANALYSIS_KEYS: [&str; 4] = ["replicate", "best_known", "plots", "claims"];

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Analysis {
    /// The columns whose levels are independent draws. Instances that agree on them share data.
    pub replicate: Vec<String>,
    pub best_known: BestKnown,
    /// Absent where the report is to choose its own.
    pub plots: Option<Vec<PlotSpec>>,
    pub claims: Vec<ClaimSpec>,
}

impl Analysis {
    pub(super) fn read(fields: &Fields<'_>, tables: &[TableSpec], studies: &[Study<'_>]) -> Result<Self, InputError> {
        let columns = Columns::of(studies);
        let plots = |list| read_identified(list, "plots", |node| PlotSpec::read(node, tables, &columns.of_jobs));
        let claims = |list| read_identified(list, "claims", |node| ClaimSpec::read(node, tables, &columns));
        Ok(Self {
            replicate: read_columns(fields, "replicate", &columns.of_jobs)?,
            best_known: fields.read("best_known", BestKnown::read)?.unwrap_or_default(),
            plots: fields.read("plots", plots)?,
            claims: fields.read("claims", claims)?.unwrap_or_default(),
        })
    }
}
