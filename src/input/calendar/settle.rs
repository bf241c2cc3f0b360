//! Puts the periods that tables name in order, and refuses what could be taken two ways.

use super::moment::{Habit, Moment, folded};
use super::timeline::{Timeline, cycle};
use crate::input::InputError;
use chrono::{Datelike, NaiveDate};
use std::collections::{BTreeSet, HashMap};

/// No problem plans further. Each problem then holds the periods to its own horizon.
pub const MOST_PERIODS: usize = 10_000;

/// The different labels of one table, as they first appear.
pub struct Labels {
    pub source: String,
    /// Each with an empty error at its cell.
    pub labels: Vec<(String, InputError)>,
    /// They head columns, so the first is the table's start.
    pub are_across: bool,
    pub month_first: Option<bool>,
}

/// What the instance's own `calendar` says.
pub struct Declared<'a> {
    pub timeline: Option<&'a Timeline>,
    /// By folded label.
    pub positions: &'a HashMap<String, usize>,
}

pub struct Settled {
    pub timeline: Option<Timeline>,
    /// Of each table's labels, from 0.
    pub positions: Vec<Vec<usize>>,
    /// A label that two habits read as different days, though in the same order.
    pub has_two_readings: bool,
}

type Moments = Vec<Vec<Option<Moment>>>;

/// Tries every habit. The labels are settled if those that make a calendar agree on the order.
pub fn settle(tables: &[Labels], declared: Option<&Declared<'_>>, periods: usize) -> Result<Settled, InputError> {
    let mut readings: Vec<(Habit, Moments)> = Vec::new();
    for habit in habits(tables, declared) {
        let read = |table: &Labels| {
            let habit = Habit { month_first: table.month_first.unwrap_or(habit.month_first), ..habit };
            table.labels.iter().map(|(label, _)| habit.read(label)).collect()
        };
        let moments = tables.iter().map(read).collect();
        if readings.iter().all(|(_, known)| *known != moments) {
            readings.push((habit, moments));
        }
    }
    let unread = |moments: &Moments| moments.iter().flatten().filter(|moment| moment.is_none()).count();
    let fewest = readings.iter().map(|(_, moments)| unread(moments)).min();
    readings.retain(|(_, moments)| Some(unread(moments)) == fewest);

    let attempts = readings.iter().map(|(_, moments)| Attempt { tables, moments, periods }.place(declared));
    let (mut sound, mut failure) = (Vec::new(), None);
    for (reading, attempt) in readings.iter().zip(attempts) {
        match attempt {
            Ok(settled) => sound.push((reading, settled)),
            Err(error) => failure = failure.or(Some(error)),
        }
    }
    let Some(((habit, moments), first)) = sound.first() else {
        let doubt = readings.iter().find_map(|other| two_readings(tables, &readings[0], other));
        return Err(doubt.or(failure).expect("there is a habit, and it failed"));
    };
    if let Some((other, _)) = sound.iter().find(|(_, other)| other.positions != first.positions) {
        let unsure = || tables[0].labels[0].1.saying("can be read in two ways", "write dates like 2027-04-03");
        return Err(two_readings(tables, sound[0].0, other).unwrap_or_else(unsure));
    }
    let has_two_readings = sound.iter().any(|(other, _)| two_readings(tables, sound[0].0, other).is_some());
    let is_dated = moments.iter().flatten().any(|moment| matches!(moment, Some(Moment::Day(_))));
    let is_unsure = has_two_readings || (is_dated && sound.iter().any(|((other, _), _)| other.from != habit.from));
    let first = sound.swap_remove(0).1;
    Ok(Settled { timeline: first.timeline.filter(|_| !is_unsure), has_two_readings, ..first })
}

fn habits(tables: &[Labels], declared: Option<&Declared<'_>>) -> Vec<Habit> {
    if let Some(from) = declared.and_then(|declared| declared.timeline?.first_day()) {
        return Habit { from, ..Habit::USUAL }.variants().into();
    }
    // Dates without a year start at the first one. Their weekends and leap days suit one of twelve years.
    let in_year = |habit: Habit, later: i32| {
        let from = habit.from.with_year(habit.from.year() + later).unwrap_or(habit.from);
        match (Habit { from, ..habit }).read(&tables[0].labels[0].0) {
            Some(Moment::Day(from)) => Habit { from, ..habit },
            _ => Habit { from, ..habit },
        }
    };
    Habit::USUAL.variants().into_iter().flat_map(|habit| (0..12).map(move |later| in_year(habit, later))).collect()
}

/// The error at a date whose day and month these two habits swap.
fn two_readings(tables: &[Labels], one: &(Habit, Moments), other: &(Habit, Moments)) -> Option<InputError> {
    let labels = tables.iter().flat_map(|table| &table.labels);
    labels.zip(one.1.iter().flatten().zip(other.1.iter().flatten())).find_map(|((label, cell), pair)| match pair {
        (Some(Moment::Day(one)), Some(Moment::Day(other))) if one.month() != other.month() => Some(cell.saying(
            format!("`{label}` is ambiguous: it may be {one} or {other}"),
            "beside `table:`, add `dates: day_first` or `dates: month_first`",
        )),
        _ => None,
    })
}

/// The labels as one habit reads them.
struct Attempt<'a> {
    tables: &'a [Labels],
    moments: &'a Moments,
    periods: usize,
}

struct Mention<'a> {
    table: &'a Labels,
    label: &'a str,
    cell: &'a InputError,
    moment: Option<Moment>,
}

impl Attempt<'_> {
    fn mentions(&self) -> impl Iterator<Item = Mention<'_>> {
        self.tables.iter().zip(self.moments).flat_map(|(table, moments)| {
            let labels = table.labels.iter().zip(moments);
            labels.map(move |((label, cell), moment)| Mention { table, label, cell, moment: *moment })
        })
    }

    fn place(&self, declared: Option<&Declared<'_>>) -> Result<Settled, InputError> {
        let (timeline, flat) = match declared {
            Some(declared) => {
                let flat = self.mentions().map(|mention| mention.position_in(declared));
                (declared.timeline.cloned(), flat.collect::<Result<Vec<_>, _>>()?)
            }
            None => {
                let (timeline, model) = self.timeline()?;
                let flat = self.mentions().map(|mention| mention.position_on(&timeline, &model));
                let flat = flat.collect::<Result<Vec<_>, _>>()?;
                (Some(timeline), flat)
            }
        };
        let mut rest = flat.iter().copied();
        let positions: Vec<Vec<usize>> =
            self.tables.iter().map(|table| rest.by_ref().take(table.labels.len()).collect()).collect();
        if let (None, Some(timeline)) = (declared, &timeline) {
            self.require_one_start(&positions)?;
            self.require_every_period(timeline, &flat)?;
        }
        Ok(Settled { timeline, positions, has_two_readings: false })
    }

    /// From the earliest label of the kind that says most, and that label.
    fn timeline(&self) -> Result<(Timeline, Mention<'_>), InputError> {
        if let Some(unread) = self.mentions().find(|mention| mention.moment.is_none()) {
            let mend =
                "write periods like 3, W14, 2027-W14, Apr 2027 or 2027-04-05, or list their names in `calendar:`";
            return Err(unread.cell.saying(format!("`{}` is no period", unread.label), mend));
        }
        let rank = |mention: &Mention<'_>| match mention.moment {
            Some(Moment::Week(monday)) => (0, monday.num_days_from_ce().into()),
            Some(Moment::Month(month) | Moment::Quarter(month)) => (1, month),
            Some(Moment::Day(day)) => (2, day.num_days_from_ce().into()),
            _ => (3, i64::from(!mention.table.are_across)),
        };
        let model = self.mentions().min_by_key(rank).expect("a table names a period");
        match model.moment {
            Some(Moment::Counted(..)) => self.counted(model),
            moment => match moment.and_then(|moment| Timeline::starting(moment, model.label, None)) {
                Some(timeline) => Ok((timeline, model)),
                None => Ok((self.dated(&model)?, model)),
            },
        }
    }

    fn dated(&self, earliest: &Mention<'_>) -> Result<Timeline, InputError> {
        let day = |mention: Mention<'_>| if let Some(Moment::Day(day)) = mention.moment { Some(day) } else { None };
        let days: Vec<NaiveDate> = self.mentions().filter_map(day).collect::<BTreeSet<_>>().into_iter().collect();
        Timeline::through(&days).ok_or_else(|| {
            let sound = (2..days.len()).take_while(|count| Timeline::through(&days[..*count]).is_some()).count();
            let odd = self.mentions().find(|mention| mention.moment == Some(Moment::Day(days[sound + 1])));
            let odd = odd.as_ref().unwrap_or(earliest);
            let message = format!("`{}` is out of step with the dates from `{}` on", odd.label, earliest.label);
            odd.cell.saying(message, gather_days(days[0]))
        })
    }

    /// Without years, a wide table starts at its first column, and long ones after their longest gap.
    fn counted<'m>(&'m self, first_seen: Mention<'m>) -> Result<(Timeline, Mention<'m>), InputError> {
        let Some(Moment::Counted(unit, seen)) = first_seen.moment else { unreachable!("the caller has looked") };
        let count = |mention: Mention<'_>| match mention.moment {
            Some(Moment::Counted(given, count)) if given == unit => Some(count),
            _ => None,
        };
        let counts: Vec<u32> = self.mentions().filter_map(count).collect::<BTreeSet<_>>().into_iter().collect();
        let (least, greatest) = (counts[0], counts[counts.len() - 1]);
        let cycle = cycle(unit, greatest).filter(|_| least > 0);
        let longest_gap = counts.windows(2).map(|pair| (pair[1] - pair[0], pair[1])).max();
        let first = match (cycle, longest_gap) {
            (Some(_), _) if first_seen.table.are_across || (seen == 1 && greatest as usize <= self.periods) => seen,
            (Some(cycle), Some((gap, after))) if gap > least + cycle - greatest => after,
            (Some(cycle), _) if counts.len() == cycle as usize && seen != least => {
                let message = format!("`{}` has no year, and the labels go round a whole one", first_seen.label);
                return Err(first_seen.cell.saying(message, "add `calendar:` and the first period to the instance"));
            }
            _ => least,
        };
        let moment = Moment::Counted(unit, first);
        let model = self.mentions().find(|mention| mention.moment == Some(moment)).unwrap_or(first_seen);
        let timeline = Timeline::starting(moment, model.label, cycle).expect("it is no day");
        Ok((timeline, model))
    }

    /// A long table may leave periods out, so only one that spans the whole horizon shows where it starts.
    fn require_one_start(&self, positions: &[Vec<usize>]) -> Result<(), InputError> {
        let mut starts = self.tables.iter().zip(positions).filter_map(|(table, positions)| {
            let (start, (label, cell)) = positions.iter().zip(&table.labels).min_by_key(|(position, _)| **position)?;
            let is_whole = table.are_across || positions.iter().max()? - start + 1 == self.periods;
            is_whole.then_some((*start, label, cell, &table.source))
        });
        let Some((start, label, _, source)) = starts.next() else { return Ok(()) };
        starts.find(|(other, ..)| *other != start).map_or(Ok(()), |(_, other, cell, _)| {
            Err(cell.saying(
                format!("the calendars disagree: this table starts with `{other}`, and {source} with `{label}`"),
                "give both the same periods; if they are meant so, add `calendar:` and the first period to the instance",
            ))
        })
    }

    fn require_every_period(&self, timeline: &Timeline, positions: &[usize]) -> Result<(), InputError> {
        let mut named: Vec<(usize, Mention<'_>)> = positions.iter().copied().zip(self.mentions()).collect();
        named.sort_by_key(|(position, _)| *position);
        named.dedup_by_key(|(position, _)| *position);
        let (first, last) = (&named[0].1, &named[named.len() - 1].1);
        let declare = match (first.moment, timeline) {
            (Some(Moment::Day(day)), Timeline::Months { step: 1, .. }) => {
                format!("`calendar: {{start: {day}, step: month}}`")
            }
            (Some(Moment::Day(day)), _) => format!("`calendar: {{start: {day}, step: week}}`"),
            _ => format!("`calendar: {}`", first.label),
        };
        if let Some(gap) = (1..named.len()).find(|place| named[*place].0 != named[place - 1].0 + 1) {
            let ((position, before), (_, after)) = (&named[gap - 1], &named[gap]);
            let missing = timeline.label(position + 1).unwrap_or_default();
            let mend = match (first.moment, timeline) {
                (Some(Moment::Day(day)), Timeline::Days { step: ..7, .. } | Timeline::Workdays { .. }) => {
                    gather_days(day)
                }
                _ => format!(
                    "add it; or add {declare} to the instance if nothing falls in it; or list the periods in \
                     `calendar:` if it is not planned"
                ),
            };
            let message = format!("`{}` follows `{}`, so {missing} is missing", after.label, before.label);
            return Err(after.cell.saying(message, mend));
        }
        if named.len() < self.periods && !matches!(first.moment, Some(Moment::Counted(_, 1))) {
            let (count, periods) = (named.len(), self.periods);
            return Err(last.cell.saying(
                format!("`{}` to `{}` are {count} periods, but `periods` is {periods}", first.label, last.label),
                format!("write `periods: {count}`; or add the missing ones; or name the first period, as in {declare}"),
            ));
        }
        Ok(())
    }
}

fn gather_days(first: NaiveDate) -> String {
    format!(
        "correct the date; or gather dates into periods with `calendar: {{start: {first}, step: week}}` in the \
         instance (or day, or month); or list uneven periods in `calendar:`"
    )
}

impl Mention<'_> {
    fn position_in(&self, declared: &Declared<'_>) -> Result<usize, InputError> {
        if let Some(position) = declared.positions.get(&folded(self.label)) {
            return Ok(*position);
        }
        let refuse = |why: &str, mend: &str| self.cell.saying(format!("`{}` {why}", self.label), mend);
        match declared.timeline.zip(self.moment).and_then(|(timeline, moment)| timeline.position(moment)) {
            None => Err(refuse("is no period of the instance's `calendar`", "name the periods as `calendar` does")),
            Some(..0) => Err(refuse("is before period 1 of `calendar`", "remove it, or start `calendar` earlier")),
            Some(position) => self.within_reach(position),
        }
    }

    fn position_on(&self, timeline: &Timeline, model: &Mention<'_>) -> Result<usize, InputError> {
        match self.moment.and_then(|moment| timeline.position(moment)) {
            Some(position @ 0..) => self.within_reach(position),
            position => {
                let how = if position.is_some() { "comes before" } else { "is another kind of period than" };
                Err(self.cell.saying(
                    format!(
                        "the calendars disagree: `{}` {how} `{}` in {}",
                        self.label, model.label, model.table.source
                    ),
                    "name the same periods in the same way everywhere; list a column of sums in `ignore:`",
                ))
            }
        }
    }

    fn within_reach(&self, position: i64) -> Result<usize, InputError> {
        let far = || format!("`{}` is more than {MOST_PERIODS} periods after the first", self.label);
        Some(position as usize)
            .filter(|position| *position < MOST_PERIODS)
            .ok_or_else(|| self.cell.saying(far(), "correct it"))
    }
}
