//! How a problem declares the columns of its tables, and where their cells go in its file.
//!
//! A column is named by a text such as `"plant|machine?"`: the first name is its own, the others are
//! accepted too, and `?` lets a column of names be left out or blank.

use indexmap::IndexSet;

pub(super) const PERIOD: &str = "period?";

#[derive(Clone, Copy)]
pub struct Table {
    /// The top-level key that names the file.
    pub key: &'static str,
    pub(super) owner: Owner,
    /// The columns of names that say which record a row is about.
    pub(super) identity: &'static [&'static str],
    pub(super) columns: &'static [Column],
    pub(super) may_have_totals: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Owner {
    Records,
    Root,
    EntriesOf(&'static str),
}

/// A column of values. Its cell goes to `field`, then the row's name in each of `by`, then `leaf`, then its period.
#[derive(Clone, Copy)]
pub struct Column {
    pub(super) heading: &'static str,
    pub(super) kind: Kind,
    pub(super) field: Option<&'static str>,
    pub(super) by: &'static [&'static str],
    pub(super) leaf: Option<&'static str>,
    /// Present for a value by period.
    pub(super) gaps: Option<Gaps>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Text,
    Number,
    List,
    Member,
}

/// What a period without a value stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gaps {
    Refused,
    Zero,
    Unlimited,
}

impl Table {
    /// A list of records. Rows that agree in `identity` fill one record.
    pub const fn records(key: &'static str, identity: &'static [&'static str], columns: &'static [Column]) -> Self {
        Self { key, owner: Owner::Records, identity, columns, may_have_totals: true }
    }

    /// The value of `key`, which is the one column, nested by name.
    pub const fn values(key: &'static str, column: &'static [Column; 1]) -> Self {
        Self { key, owner: Owner::Root, identity: &[], columns: column, may_have_totals: true }
    }

    /// Further fields of the entries of `list`, each found by its name. `key` exists only for tables.
    pub const fn fields_of(
        key: &'static str,
        list: &'static str,
        name: &'static [&'static str; 1],
        columns: &'static [Column],
    ) -> Self {
        Self { key, owner: Owner::EntriesOf(list), identity: name, columns, may_have_totals: true }
    }

    /// For rows that are as likely to be called `total` as anything else.
    pub const fn without_totals(self) -> Self {
        Self { may_have_totals: false, ..self }
    }

    /// The columns that tell rows apart.
    pub(super) fn keys(&self) -> IndexSet<&'static str> {
        let by = self.columns.iter().flat_map(|column| column.by.iter().copied());
        let period = self.columns.iter().any(|column| column.gaps.is_some()).then_some(PERIOD);
        self.identity.iter().copied().chain(by).chain(period).collect()
    }

    /// Those, and the columns of members.
    pub(super) fn row_keys(&self) -> impl Iterator<Item = &'static str> {
        let members = self.columns.iter().filter(|column| column.kind == Kind::Member);
        self.keys().into_iter().chain(members.map(|column| column.heading))
    }

    pub(super) fn by_period(&self) -> impl Iterator<Item = &'static Column> + use<> {
        self.columns.iter().filter(|column| column.gaps.is_some())
    }

    /// Whether its rows bring new names into the instance.
    pub(super) fn defines_names(&self) -> bool {
        self.owner == Owner::Records && self.identity.first().is_some_and(|key| own_name(key) == "name")
    }

    /// Like demand: one amount by name and period, which no blank name gives to all.
    pub(super) fn holds_quantities(&self) -> bool {
        matches!(self.columns, [only] if only.gaps == Some(Gaps::Zero))
    }

    pub(super) fn can_sum(&self) -> bool {
        let is_amount = |name: &str| ["stock", "quantity", "count"].iter().any(|word| name.ends_with(word));
        self.holds_quantities() || matches!(self.columns, [only] if is_amount(own_name(only.heading)))
    }

    pub(super) fn field(&self, column: &Column) -> &'static str {
        if self.owner == Owner::Root { self.key } else { column.field.unwrap_or(own_name(column.heading)) }
    }

    pub(super) fn lists_members(&self) -> bool {
        self.columns.iter().any(|column| column.kind == Kind::Member)
    }
}

impl Column {
    const fn new(heading: &'static str, kind: Kind) -> Self {
        Self { heading, kind, field: None, by: &[], leaf: None, gaps: None }
    }

    /// A name, a word, or yes and no.
    pub const fn text(heading: &'static str) -> Self {
        Self::new(heading, Kind::Text)
    }

    pub const fn number(heading: &'static str) -> Self {
        Self::new(heading, Kind::Number)
    }

    /// A number for all periods, or one for each.
    pub const fn series(heading: &'static str, gaps: Gaps) -> Self {
        Self { gaps: Some(gaps), ..Self::number(heading) }
    }

    /// An ordered list in one cell.
    pub const fn list(heading: &'static str) -> Self {
        Self::new(heading, Kind::List)
    }

    /// A list with a row for each member.
    pub const fn member(heading: &'static str) -> Self {
        Self::new(heading, Kind::Member)
    }

    pub const fn by(self, by: &'static [&'static str]) -> Self {
        Self { by, ..self }
    }

    /// For a column whose key in the file is not its heading.
    pub const fn under(self, field: &'static str) -> Self {
        Self { field: Some(field), ..self }
    }

    /// For one of several columns that share a nested map.
    pub const fn at(self, leaf: &'static str) -> Self {
        Self { leaf: Some(leaf), ..self }
    }
}

pub(super) fn names(heading: &'static str) -> impl Iterator<Item = &'static str> {
    heading.trim_end_matches('?').split('|')
}

pub(super) fn own_name(heading: &'static str) -> &'static str {
    names(heading).next().unwrap_or(heading)
}

pub(super) fn is_optional(heading: &str) -> bool {
    heading.ends_with('?')
}
