//! Periods of equal length from a first one on: where a moment falls among them, and what each is called.

use super::moment::{Moment, Unit, month_of};
use chrono::{Datelike, NaiveDate, TimeDelta};

const MONTH_NAMES: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

#[derive(Clone, Debug, PartialEq)]
pub enum Timeline {
    Days {
        first: NaiveDate,
        step: i64,
    },
    IsoWeeks {
        monday: NaiveDate,
    },
    /// Monday to Friday.
    Workdays {
        first: NaiveDate,
    },
    Months {
        first: i64,
        step: i64,
    },
    /// Numbers that start again after `cycle`. Without a `prefix` they are the names of months.
    Counted {
        unit: Unit,
        first: u32,
        cycle: Option<u32>,
        prefix: Option<String>,
    },
}

fn weekday(day: NaiveDate) -> i64 {
    day.weekday().num_days_from_monday().into()
}

/// The working days since a Monday long ago.
fn workday(day: NaiveDate) -> Option<i64> {
    (weekday(day) < 5).then(|| (i64::from(day.num_days_from_ce()) - 1) / 7 * 5 + weekday(day))
}

/// After how many the numbers start again, judged by the greatest one in use.
pub fn cycle(unit: Unit, greatest: u32) -> Option<u32> {
    match (unit, greatest) {
        (Unit::Quarter, ..=4) => Some(4),
        (Unit::Month, ..=12) | (Unit::Period | Unit::Unsaid, 12) => Some(12),
        (Unit::Week, ..=52) | (Unit::Unsaid, 52) => Some(52),
        (Unit::Week | Unit::Unsaid, 53) => Some(53),
        _ => None,
    }
}

impl Timeline {
    /// Periods as long as `first`, which is written as `label`. A day alone does not say how long they are.
    pub fn starting(first: Moment, label: &str, cycle: Option<u32>) -> Option<Self> {
        Some(match first {
            Moment::Day(_) => return None,
            Moment::Week(monday) => Self::IsoWeeks { monday },
            Moment::Month(first) => Self::Months { first, step: 1 },
            Moment::Quarter(first) => Self::Months { first, step: 3 },
            Moment::Counted(unit, first) => {
                let prefix = match label.trim_end_matches(|letter: char| letter.is_ascii_digit()) {
                    words if words.len() < label.len() => Some(words.to_owned()),
                    _ => (unit != Unit::Month).then(|| unit.prefix().to_owned()),
                };
                Self::Counted { unit, first, cycle, prefix }
            }
        })
    }

    /// The even steps that pass through all of these days, which are sorted and distinct.
    pub fn through(days: &[NaiveDate]) -> Option<Self> {
        let (first, last) = (*days.first()?, *days.last()?);
        let even_step = |count: &dyn Fn(NaiveDate) -> i64| {
            let steps = || days.windows(2).map(|pair| count(pair[1]) - count(pair[0]));
            steps().min().filter(|least| *least > 0 && steps().all(|step| step % least == 0))
        };
        let ends_month = |day: &NaiveDate| day.succ_opt().is_some_and(|next| next.day() == 1);
        if (days.iter().all(|day| day.day() == first.day()) || days.iter().all(ends_month))
            && let Some(step @ (1 | 2 | 3 | 6 | 12)) = even_step(&month_of)
        {
            return Some(Self::Months { first: month_of(first), step });
        }
        let skips_weekends = days.iter().all(|day| weekday(*day) < 5) && weekday(first) + (last - first).num_days() > 6;
        match even_step(&|day| day.num_days_from_ce().into()) {
            None if days.len() == 1 => Some(Self::Days { first, step: 7 }),
            Some(1) if skips_weekends => Some(Self::Workdays { first }),
            Some(step @ ..=28) => Some(Self::Days { first, step }),
            _ => None,
        }
    }

    pub fn first_day(&self) -> Option<NaiveDate> {
        match *self {
            Self::Days { first, .. } | Self::IsoWeeks { monday: first } | Self::Workdays { first } => Some(first),
            Self::Months { first, .. } => NaiveDate::from_ymd_opt((first / 12) as i32, (first % 12) as u32 + 1, 1),
            Self::Counted { .. } => None,
        }
    }

    /// The period that holds `moment`, from 0, and negative before the first. None for a moment of another kind.
    pub fn position(&self, moment: Moment) -> Option<i64> {
        use Moment::{Counted, Day, Month, Quarter, Week};
        match (self, moment) {
            (&Self::IsoWeeks { monday }, _) => Self::Days { first: monday, step: 7 }.position(moment),
            (&Self::Days { first, step }, Day(day)) => Some((day - first).num_days().div_euclid(step)),
            (&Self::Days { first, step: 7 }, Week(monday)) => Some(((monday - first).num_days() + weekday(first)) / 7),
            (&Self::Days { first, step: 7 }, Counted(Unit::Week | Unit::Unsaid, week)) => {
                (0..53).find(|weeks| (first + TimeDelta::weeks(*weeks)).iso_week().week() == week)
            }
            (&Self::Workdays { first }, Day(day)) => Some(workday(day)? - workday(first)?),
            (Self::Months { .. }, Day(day)) => self.position(Month(month_of(day))),
            (&Self::Months { first, step }, Month(month))
            | (&Self::Months { first, step: step @ 3 }, Quarter(month)) => Some((month - first).div_euclid(step)),
            (&Self::Months { first, step: 1 }, Counted(Unit::Month | Unit::Unsaid, month @ 1..=12)) => {
                Some((i64::from(month) - 1 - first).rem_euclid(12))
            }
            (&Self::Months { first, step: 3 }, Counted(Unit::Quarter, quarter @ 1..=4)) => {
                Some((i64::from(quarter) - 1 - first / 3).rem_euclid(4))
            }
            (&Self::Counted { unit, first, cycle, .. }, Counted(given, count))
                if given == unit || given == Unit::Unsaid =>
            {
                let ahead = i64::from(count) - i64::from(first);
                Some(if ahead < 0 && count > 0 { ahead + i64::from(cycle.unwrap_or(0)) } else { ahead })
            }
            _ => None,
        }
    }

    pub fn label(&self, position: usize) -> Option<String> {
        let position = i64::from(u16::try_from(position).ok()?);
        let later = |first: NaiveDate, days| first.checked_add_signed(TimeDelta::days(days));
        Some(match *self {
            Self::Days { first, step } => later(first, position * step)?.to_string(),
            Self::IsoWeeks { monday } => {
                let week = later(monday, 7 * position)?.iso_week();
                format!("{}-W{:02}", week.year(), week.week())
            }
            Self::Workdays { first } => later(first, position + (weekday(first) + position) / 5 * 2)?.to_string(),
            Self::Months { first, step } => match first + position * step {
                month if step == 3 && month % 3 == 0 => format!("{}-Q{}", month / 12, month % 12 / 3 + 1),
                month => format!("{} {}", MONTH_NAMES[(month % 12) as usize], month / 12),
            },
            Self::Counted { first, cycle, ref prefix, .. } => {
                let count = i64::from(first) + position;
                // What starts at 1 may as well go on to W104.
                let count = cycle.filter(|_| first > 1).map_or(count, |cycle| (count - 1) % i64::from(cycle) + 1);
                match prefix {
                    Some(prefix) => format!("{prefix}{count}"),
                    None => MONTH_NAMES[(count - 1).rem_euclid(12) as usize].to_owned(),
                }
            }
        })
    }
}
