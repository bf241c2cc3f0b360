//! The names of an instance's periods: those that its `calendar` gives, or else those that its tables use.

mod moment;
mod plans;
mod settle;
#[cfg(test)]
mod tests;
mod timeline;
mod wording;

pub(super) use moment::{Unit, folded, lacks_its_year, names_a_period};
pub(super) use settle::{Labels, MOST_PERIODS};

use super::warning::reword_warnings;
use super::{InputError, Names, Node, suggest};
use moment::{Habit, Moment, month_of};
use serde_json::Value;
use settle::{Declared, settle};
use std::collections::HashMap;
use timeline::{Timeline, cycle};

#[derive(Clone, Debug)]
pub struct Calendar {
    /// At least one for each period.
    labels: Vec<String>,
    /// By folded label.
    positions: HashMap<String, usize>,
    /// Names the periods past the labels, into which lead times reach, and places other spellings.
    timeline: Option<Timeline>,
}

/// A calendar, and the position in it of each table's labels.
type Placed = (Calendar, Vec<Vec<usize>>);

impl Calendar {
    pub const KEY: &'static str = "calendar";

    fn new(labels: Vec<String>, timeline: Option<Timeline>) -> Self {
        let positions = labels.iter().map(|label| folded(label)).zip(0..).collect();
        Self { labels, positions, timeline }
    }

    /// A list of labels, the first period's label, or a `start` and a `step`.
    pub(super) fn read(node: Node<'_>, periods: usize) -> Result<Self, InputError> {
        if !node.is_list() {
            let timeline = read_timeline(node)?;
            let calendar =
                Self::new((0..periods).filter_map(|period| timeline.label(period)).collect(), Some(timeline));
            if calendar.positions.len() < periods {
                return Err(node.error("its labels come round again", "give the year too, as in 2027-W14 or Apr 2027"));
            }
            return Ok(calendar);
        }
        let labels: Vec<String> =
            Names::<usize>::read("period", node)?.iter().map(|(_, name)| name.to_owned()).collect();
        if !(periods..=MOST_PERIODS).contains(&labels.len()) {
            return Err(
                node.error(format!("has {} labels for {periods} periods", labels.len()), "give each period one")
            );
        }
        let listed = labels.iter().map(|label| (label.clone(), InputError::new("", "", ""))).collect();
        let listed = Labels { source: String::new(), labels: listed, are_across: true, month_first: None };
        let even = settle(&[listed], None, 1).ok().filter(|even| even.positions[0].iter().copied().eq(0..labels.len()));
        let calendar = Self::new(labels, even.and_then(|even| even.timeline));
        if calendar.positions.len() < calendar.labels.len() {
            return Err(node.error("has labels that differ only in case or accents", "give each period its own"));
        }
        Ok(calendar)
    }

    /// Places the tables' labels in the `declared` calendar, or else in the one that they make.
    pub(super) fn place(declared: Option<Self>, tables: &[Labels], periods: usize) -> Result<Placed, InputError> {
        if let Some(calendar) = declared {
            let declared = Declared { timeline: calendar.timeline.as_ref(), positions: &calendar.positions };
            let positions = settle(tables, Some(&declared), periods)?.positions;
            return Ok((calendar, positions));
        }
        let settled = settle(tables, None, periods)?;
        if settled.has_two_readings {
            let message =
                "the dates may have the day or the month first; the periods come in the same order either way";
            tables[0].labels[0]
                .1
                .saying(message, "beside `table:`, add `dates: day_first` or `dates: month_first`")
                .warn();
        }
        let mut spellings = HashMap::new();
        for (table, positions) in tables.iter().zip(&settled.positions) {
            for ((label, _), position) in table.labels.iter().zip(positions) {
                spellings.entry(*position).or_insert(label);
            }
        }
        let label = |period: usize| {
            let spelled = spellings.get(&period).map(|label| (*label).clone());
            spelled.or_else(|| settled.timeline.as_ref()?.label(period)).unwrap_or_else(|| (period + 1).to_string())
        };
        let calendar = Self::new((0..periods.max(spellings.len())).map(label).collect(), settled.timeline);
        if calendar.positions.len() < calendar.labels.len() {
            let message = format!("has no year, so the labels of {periods} periods would come round again");
            return Err(tables[0].labels[0].1.saying(message, "give the year too, as in 2027-W14 or Apr 2027"));
        }
        Ok((calendar, settled.positions))
    }

    /// As `calendar` in a file.
    pub fn to_value(&self) -> Value {
        self.labels.as_slice().into()
    }

    /// Periods count from 1 here, as in files. Far past the horizon, a label without a year may be taken.
    pub fn label(&self, period: usize) -> Option<String> {
        let position = period.checked_sub(1)?;
        let further = || self.timeline.as_ref()?.label(position).filter(|label| !self.has(label));
        self.labels.get(position).cloned().or_else(further)
    }

    pub(super) fn has(&self, label: &str) -> bool {
        self.positions.contains_key(&folded(label))
    }

    /// The period of a label, from 1, also as a spreadsheet has spelled it anew.
    pub fn period(&self, label: &str) -> Option<usize> {
        if let Some(position) = self.positions.get(&folded(label)) {
            return Some(position + 1);
        }
        let timeline = self.timeline.as_ref().filter(|_| label.parse::<f64>().is_err())?;
        let habits = Habit { from: timeline.first_day().unwrap_or(Habit::USUAL.from), ..Habit::USUAL }.variants();
        let placed = habits.iter().filter_map(|habit| usize::try_from(timeline.position(habit.read(label)?)?).ok());
        let mut positions: Vec<usize> = placed.collect();
        positions.sort_unstable();
        positions.dedup();
        let is_clear =
            positions.get(1).is_none_or(|second| positions[0] < self.labels.len() && *second >= self.labels.len());
        positions.first().filter(|_| is_clear).map(|position| position + 1)
    }

    /// The number of a period that a plan gives by its label or its number, or else a message and a mend.
    pub(super) fn number(&self, label: &str) -> Result<Value, (String, String)> {
        let unknown = || (format!("`{label}` is no period of this instance"), suggest(label, &self.labels));
        self.period(label).or_else(|| label.parse().ok()).map(Value::from).ok_or_else(unknown)
    }

    /// A message with labels in place of `period 3` and the like.
    pub fn reword(&self, message: &str) -> String {
        wording::relabel(message, |period| self.label(period))
    }

    /// What `read` gives, with labels in its error and its warnings.
    pub fn rewording<T>(&self, read: impl FnOnce() -> Result<T, InputError>) -> Result<T, InputError> {
        reword_warnings(read, &|warning| self.reword(warning)).map_err(|error| self.reword_error(&error))
    }

    fn reword_error(&self, error: &InputError) -> InputError {
        let (message, mend) = error.clone().into_message_and_mend();
        error.saying(self.reword(&message), self.reword(&mend))
    }
}

fn read_timeline(node: Node<'_>) -> Result<Timeline, InputError> {
    let fields = node.is_map().then(|| node.fields(&["start", "step"])).transpose()?;
    let start = fields.as_ref().map_or(Ok(node), |fields| fields.required("start"))?;
    let (label, mend) = (start.text()?, "write the first period like W14, 2027-W14, Apr 2027 or 2027-04-05");
    let [usual, swapped, ..] = Habit::USUAL.variants().map(|habit| habit.read(&label));
    let first = usual.or(swapped).ok_or_else(|| start.error(format!("`{label}` is no period"), mend))?;
    let step = fields.and_then(|fields| fields.optional("step"));
    let Moment::Day(day) = first else {
        let cycle = if let Moment::Counted(unit, count @ 1..) = first { cycle(unit, count) } else { None };
        let timeline = Timeline::starting(first, &label, cycle).expect("it is no day");
        return match (step.map(|step| read_step(step, Habit::USUAL.from)).transpose()?, &timeline, first) {
            (None, ..)
            | (Some(Timeline::Days { step: 7, .. }), _, Moment::Week(_) | Moment::Counted(Unit::Week, _))
            | (Some(Timeline::Months { step: 1, .. }), _, Moment::Counted(Unit::Month, _)) => Ok(timeline),
            (Some(Timeline::Months { step, .. }), &Timeline::Months { first, .. }, _) => {
                Ok(Timeline::Months { first, step })
            }
            _ => Err(node.error(format!("`step` does not suit `{label}`"), "remove `step`, or start at a date")),
        };
    };
    if swapped.is_some_and(|other| other != first) || !label.contains(&day.to_string()[2..4]) {
        return Err(start.error(format!("`{label}` is ambiguous"), "write the date like 2027-04-03"));
    }
    let unsaid =
        || start.error("a date does not say how long a period is", format!("write `{{start: {day}, step: week}}`"));
    read_step(step.ok_or_else(unsaid)?, day)
}

/// Such as `week` or `2 weeks`.
fn read_step(node: Node<'_>, first: chrono::NaiveDate) -> Result<Timeline, InputError> {
    let text = node.text()?.to_lowercase();
    let (count, unit) = text.split_once(' ').unwrap_or(("1", &text));
    let count = count.parse::<u8>().ok().filter(|count| *count > 0).map(i64::from);
    let workdays = Timeline::Workdays { first };
    match (count, unit.trim().trim_end_matches('s')) {
        (Some(step), "day") => Ok(Timeline::Days { first, step }),
        (Some(count), "week") => Ok(Timeline::Days { first, step: 7 * count }),
        (Some(step), "month") => Ok(Timeline::Months { first: month_of(first), step }),
        (Some(count), "quarter") => Ok(Timeline::Months { first: month_of(first), step: 3 * count }),
        (Some(1), "workday") if workdays.position(Moment::Day(first)).is_some() => Ok(workdays),
        (Some(1), "workday") => Err(node.error(format!("{first} is no workday"), "start on a Monday to Friday")),
        _ => {
            Err(node.error(format!("unknown step `{text}`"), "write day, workday, week, month, quarter, or `2 weeks`"))
        }
    }
}
