//! Values by period.

use super::{Fields, Gaps, InputError, Node};

/// Each as the method of `Node` with its name reads it. A key that is left out is 0 in every period.
impl Fields<'_> {
    pub fn series(&self, key: &str, periods: usize) -> Result<Vec<f64>, InputError> {
        self.optional(key).map_or(Ok(vec![0.0; periods]), |node| node.series(periods))
    }

    pub fn minimums(&self, key: &str, periods: usize) -> Result<Vec<f64>, InputError> {
        self.optional(key).map_or(Ok(vec![0.0; periods]), |node| node.minimums(periods))
    }
}

impl Node<'_> {
    /// An amount for each period: one number for all, or a list that starts at period 1.
    pub fn series(self, periods: usize) -> Result<Vec<f64>, InputError> {
        if !self.is_list() {
            return Ok(vec![self.amount()?; periods]);
        }
        let entries = self.list()?;
        if let Some(gaps) = self.gaps() {
            return self.series_with_gaps(&entries, periods, gaps);
        }
        if entries.len() != periods {
            return Err(self.error(
                format!("has {} values for {periods} periods", entries.len()),
                format!("give one number, or a list of {periods} (decimals take a point, not a comma)"),
            ));
        }
        entries.into_iter().map(Node::amount).collect()
    }

    /// A table has rows only for the periods that it gives.
    fn series_with_gaps(self, entries: &[Self], periods: usize, gaps: Gaps) -> Result<Vec<f64>, InputError> {
        if let Some(beyond) = entries.iter().skip(periods).find(|entry| !entry.value().is_null()) {
            return Err(beyond.key_error(
                format!("is beyond period {periods}, the last for this value"),
                "remove it, or plan more `periods`".to_owned(),
            ));
        }
        let amount = |period: usize| match (entries.get(period).filter(|entry| !entry.value().is_null()), gaps) {
            (Some(entry), _) => entry.amount(),
            (None, Gaps::Zero) => Ok(0.0),
            (None, Gaps::Unlimited) => Ok(f64::INFINITY),
            (None, Gaps::Refused) => Err(self.error(
                format!("is given by period, but not for period {}", period + 1),
                format!("give it for each of {periods} periods, or once with a blank period"),
            )),
        };
        (0..periods).map(amount).collect()
    }

    /// An upper limit for each period, like `series`. A `null` in the list is no limit: infinity.
    pub fn limits(self, periods: usize) -> Result<Vec<f64>, InputError> {
        self.series_or(periods, f64::INFINITY)
    }

    /// A lower limit or a target for each period, like `series`. A `null` in the list is none: 0.
    pub fn minimums(self, periods: usize) -> Result<Vec<f64>, InputError> {
        self.series_or(periods, 0.0)
    }

    fn series_or(self, periods: usize, absent: f64) -> Result<Vec<f64>, InputError> {
        let limit = |node: Node<'_>| if node.value().is_null() { Ok(absent) } else { node.amount() };
        if self.value().as_array().is_some_and(|entries| entries.len() == periods) {
            return self.list()?.into_iter().map(limit).collect();
        }
        self.series(periods)
    }
}
