//! Reads a period's name as people write it: `W1`, `KW 14`, `2027-W14`, `Jan 2027`, `Q1`, `05/04/2027`.

use chrono::{Datelike, NaiveDate, Weekday};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Moment {
    Day(NaiveDate),
    /// An ISO week, by its Monday.
    Week(NaiveDate),
    /// Months since the year 0.
    Month(i64),
    /// By its first month.
    Quarter(i64),
    /// Without a year: `W14`, `Jan`, `Period 3`.
    Counted(Unit, u32),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unit {
    Day,
    Week,
    Month,
    Quarter,
    Period,
    /// A bare number.
    Unsaid,
}

/// One way to take the labels that have several meanings.
#[derive(Clone, Copy, PartialEq)]
pub struct Habit {
    /// `03/04/2027` is in March, and `Jan 27` is a day.
    pub month_first: bool,
    /// `2027-04` is a week.
    pub numbers_weeks: bool,
    /// A date without a year is the first such day from this one on.
    pub from: NaiveDate,
}

const UNITS: [(Unit, &str); 5] = [
    (Unit::Week, "w wk week weeks cw kw ww woche kalenderwoche s se sem semana semaine settimana uke vecka v tydzien"),
    (Unit::Month, "m mo mth month months mes mois monat mese maand"),
    (Unit::Quarter, "q qtr quarter quartal trim trimestre"),
    (Unit::Day, "d day dia jour tag giorno dag"),
    (Unit::Period, "p t per period periodo periode"),
];

/// In English, Portuguese, Spanish, French, German, Italian and Dutch. Three letters or more may stand for each.
const MONTHS: [&str; 12] = [
    "january janeiro enero janvier januar janner gennaio januari",
    "february fevereiro febrero fevrier februar febbraio februari",
    "march marco marzo mars marz mrz maart mrt",
    "april abril avril aprile",
    "may maio mayo mai maggio mei",
    "june junho junio juin juni giugno",
    "july julho julio juillet juli luglio",
    "august agosto aout augustus",
    "september setembro septiembre septembre settembre",
    "october outubro octubre octobre oktober ottobre",
    "november novembro noviembre novembre",
    "december dezembro diciembre decembre dezember dicembre",
];

/// Words around a date that do not change it, as in `w/c Mon 5th Apr`.
const FILLERS: &str = "of de del st nd rd th fy cy c e wc we no nr iso commencing beginning starting ending mon tue \
                       tues wed thu thur thurs fri sat sun monday tuesday wednesday thursday friday saturday sunday";

#[derive(Clone, Copy)]
enum Token {
    /// With its count of digits.
    Number(u32, usize),
    Of(Unit),
    Named(u32),
}

/// In lower case, without accents.
pub fn folded(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    text.nfd().filter(|letter| !is_combining_mark(*letter)).nfc().flat_map(char::to_lowercase).collect()
}

impl Unit {
    pub fn named(word: &str) -> Option<Self> {
        UNITS.iter().find(|(_, words)| words.split(' ').any(|known| known == word)).map(|(unit, _)| *unit)
    }

    pub fn prefix(self) -> &'static str {
        match self {
            Self::Day => "Day ",
            Self::Week => "W",
            Self::Month => "M",
            Self::Quarter => "Q",
            Self::Period => "P",
            Self::Unsaid => "",
        }
    }
}

pub fn month_of(day: NaiveDate) -> i64 {
    12 * i64::from(day.year()) + i64::from(day.month0())
}

fn month_named(word: &str) -> Option<u32> {
    let has = |names: &str| word.len() >= 3 && names.split(' ').any(|name| name.starts_with(word));
    MONTHS.iter().zip(1..).find(|(names, _)| has(names)).map(|(_, month)| month)
}

fn tokens(label: &str) -> Option<Vec<Token>> {
    const LONGEST: usize = 60;
    let label = folded(Some(label).filter(|label| label.len() <= LONGEST && !label.contains([';', '|', '\t']))?);
    // Exports add a time of day to a date.
    let mut rest = match label.split_once(':') {
        Some((before, _)) => {
            before.trim_end_matches(|letter: char| letter.is_ascii_digit()).strip_suffix([' ', 't'])?
        }
        None => &label,
    };
    let mut tokens = Vec::new();
    while let Some(start) = rest.find(char::is_alphanumeric) {
        rest = &rest[start..];
        let is_number = rest.starts_with(|letter: char| letter.is_ascii_digit());
        let ends = |letter: char| !letter.is_alphanumeric() || letter.is_ascii_digit() != is_number;
        let (word, after) = rest.split_at(rest.find(ends).unwrap_or(rest.len()));
        if is_number {
            tokens.push(Token::Number(word.parse().ok()?, word.len()));
        } else if !FILLERS.split(' ').any(|filler| filler == word) {
            tokens.push(Unit::named(word).map(Token::Of).or_else(|| month_named(word).map(Token::Named))?);
        }
        rest = after;
    }
    Some(tokens)
}

impl Habit {
    pub const USUAL: Self =
        Self { month_first: false, numbers_weeks: false, from: NaiveDate::from_ymd_opt(2024, 1, 1).unwrap() };

    /// This habit with each order of day and month, and each meaning of `2027-04`. The usual ones come first.
    pub fn variants(self) -> [Self; 4] {
        [(false, false), (true, false), (false, true), (true, true)].map(|(month_first, numbers_weeks)| Self {
            month_first,
            numbers_weeks,
            ..self
        })
    }

    pub fn read(self, label: &str) -> Option<Moment> {
        // `05.04` may be a date, but `5.4` and `05,04` are numbers.
        let has_mark = label.contains(',') || label.len() < 5 && label.contains('.');
        let is_decimal = has_mark && label.replace(',', ".").parse::<f64>().is_ok();
        if is_decimal || label.starts_with('-') {
            return None;
        }
        self.moment(&tokens(label)?)
    }

    fn moment(self, tokens: &[Token]) -> Option<Moment> {
        use Token::{Named, Number, Of};
        let ordered = |first, second| if self.month_first { (first, second) } else { (second, first) };
        match *tokens {
            [Number(digits, 8)] => day(digits / 10_000, digits / 100 % 100, digits % 100),
            [Number(count, _)] => Some(Moment::Counted(Unit::Unsaid, count)),
            [Of(unit), Number(count, _)] | [Number(count, _), Of(unit)] => Some(Moment::Counted(unit, count)),
            [Named(month)] => Some(Moment::Counted(Unit::Month, month)),
            [Number(year, 4), Of(unit), Number(count, _)]
            | [Of(unit), Number(year, 4), Number(count, _)]
            | [Of(unit), Number(count, _), Number(year, 2 | 4)]
            | [Number(count, _), Of(unit), Number(year, 4)]
            | [Number(count, 1), Of(unit), Number(year, 2)]
            | [Number(year, 2), Of(unit), Number(count, _)] => of_year(year, unit, count),
            [Named(month), Number(year, 4)] | [Number(year, 4), Named(month)] => of_year(year, Unit::Month, month),
            [Named(month), Number(year, 2)] if !self.month_first => of_year(year, Unit::Month, month),
            [Named(month), Number(date, _)] | [Number(date, _), Named(month)] => self.next(month, date),
            [Number(year, 4), Number(count, _)] | [Number(count, _), Number(year, 4)] => {
                of_year(year, if self.numbers_weeks { Unit::Week } else { Unit::Month }, count)
            }
            [Number(first, _), Number(second, _)] => {
                let (month, date) = ordered(first, second);
                self.next(month, date)
            }
            [Number(year, 4), Number(month, _) | Named(month), Number(date, _)]
            | [Number(date, _), Named(month), Number(year, 2 | 4)]
            | [Named(month), Number(date, _), Number(year, 2 | 4)] => day(year, month, date),
            [Number(first, _), Number(second, _), Number(year, 2 | 4)] => {
                let (month, date) = ordered(first, second);
                day(year, month, date)
            }
            // `Week of 5 April`, or else `W14 (5 April)`.
            [Of(Unit::Week), ref rest @ ..] => {
                let date = |tokens| self.moment(tokens).filter(|moment| matches!(moment, Moment::Day(_)));
                date(rest).or_else(|| date(rest.get(1..)?))
            }
            _ => None,
        }
    }

    fn next(self, month: u32, date: u32) -> Option<Moment> {
        let is_past = (month, date) < (self.from.month(), self.from.day());
        NaiveDate::from_ymd_opt(self.from.year() + i32::from(is_past), month, date).map(Moment::Day)
    }
}

fn full_year(year: u32) -> Option<i32> {
    Some(if year < 100 { 2000 + year } else { year } as i32).filter(|year| (1900..2200).contains(year))
}

fn day(year: u32, month: u32, date: u32) -> Option<Moment> {
    NaiveDate::from_ymd_opt(full_year(year)?, month, date).map(Moment::Day)
}

fn of_year(year: u32, unit: Unit, count: u32) -> Option<Moment> {
    let year = full_year(year)?;
    let month = |month: u32| 12 * i64::from(year) + i64::from(month);
    match (unit, count) {
        (Unit::Week, _) => NaiveDate::from_isoywd_opt(year, count, Weekday::Mon).map(Moment::Week),
        (Unit::Month | Unit::Period, 1..=12) => Some(Moment::Month(month(count - 1))),
        (Unit::Quarter, 1..=4) => Some(Moment::Quarter(month(3 * (count - 1)))),
        _ => None,
    }
}

/// Such as `Jan` or `W14`.
pub fn lacks_its_year(label: &str) -> bool {
    matches!(Habit::USUAL.read(label), Some(Moment::Counted(Unit::Week | Unit::Month | Unit::Quarter, _)))
}

/// Whether some habit takes the text for a period.
pub fn names_a_period(text: &str) -> bool {
    Habit::USUAL.variants().iter().any(|habit| habit.read(text).is_some())
}
