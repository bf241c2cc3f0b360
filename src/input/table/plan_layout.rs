//! How a problem declares its plan's tables: which are read back, and how they are laid out for a planner.
//!
//! One list may serve several models, so a table or a column that a plan lacks is passed over.

pub struct PlanLayout {
    /// The columns that hold periods, and the keys of a plan file's records that do.
    pub periods: &'static [&'static str],
    /// The tables that a plan is read back from. The others follow from them.
    pub decisions: &'static [Decisions],
    pub pivots: &'static [Pivot],
    pub loads: &'static [Load],
    /// Tables with `from` and `to`, each with its column of what moves.
    pub flows: &'static [(&'static str, &'static str)],
    /// A table with `vehicle`, `from`, `to`, `start`, `end` and `activity`.
    pub itineraries: Option<&'static str>,
    /// Tables whose rows are bad news, and come first.
    pub alerts: &'static [&'static str],
    /// Tables and pivots that only restate others or the instance, and stay out of the terminal's summary.
    pub details: &'static [&'static str],
}

pub struct Decisions {
    pub table: &'static str,
    /// Columns of names and of periods.
    pub keys: &'static [&'static str],
    pub amounts: &'static [&'static str],
    /// The table is read only to tell which of two others was changed.
    pub is_witness: bool,
}

/// A table's values with a row for each combination of names, and a column for each period.
pub struct Pivot {
    pub title: &'static str,
    pub table: &'static str,
    pub by: &'static [&'static str],
    pub period: &'static str,
    pub value: &'static str,
}

/// What is used of a limit, by period.
pub struct Load {
    pub table: &'static str,
    pub by: &'static [&'static str],
    pub period: &'static str,
    pub used: &'static [&'static str],
    pub limit: &'static str,
}

impl PlanLayout {
    pub const PLAIN: Self = Self {
        periods: &[],
        decisions: &[],
        pivots: &[],
        loads: &[],
        flows: &[],
        itineraries: None,
        alerts: &[],
        details: &[],
    };

    /// The pivot that holds all that is read of these decisions, and so can stand for them.
    pub fn pivot_for(&self, decisions: &Decisions) -> Option<&Pivot> {
        self.pivots.iter().find(|pivot| pivot.table == decisions.table && decisions.amounts == [pivot.value])
    }
}

impl Decisions {
    pub const fn new(table: &'static str, keys: &'static [&'static str], amounts: &'static [&'static str]) -> Self {
        Self { table, keys, amounts, is_witness: false }
    }
}

impl Pivot {
    pub const fn new(
        title: &'static str,
        table: &'static str,
        by: &'static [&'static str],
        value: &'static str,
    ) -> Self {
        Self { title, table, by, period: "period", value }
    }

    pub fn sheet(&self) -> String {
        format!("{} by {}", self.title, self.period)
    }
}

impl Load {
    pub const fn new(
        table: &'static str,
        by: &'static [&'static str],
        used: &'static [&'static str],
        limit: &'static str,
    ) -> Self {
        Self { table, by, period: "period", used, limit }
    }
}
