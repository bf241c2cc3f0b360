//! Reads numbers as they are typed on either side of the decimal comma.

/// The decimal mark. The other one then groups thousands.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mark {
    Point,
    Comma,
}

/// What a table's cells show of its convention.
#[derive(Clone, Copy, Default)]
pub struct Convention {
    /// The file that names the table says so.
    declared: Option<Mark>,
    /// By mark: some cell can only be read with it.
    seen: [bool; 2],
    /// Some such cell groups its thousands.
    groups: bool,
}

pub enum Refusal {
    NoNumber,
    /// Its value with a decimal point, and with a decimal comma.
    Ambiguous(f64, f64),
}

impl Mark {
    pub const NAMES: [(&'static str, Self); 4] =
        [("point", Self::Point), ("comma", Self::Comma), (".", Self::Point), (",", Self::Comma)];
    const BOTH: [Self; 2] = [Self::Point, Self::Comma];

    fn symbol(self) -> char {
        ['.', ','][self as usize]
    }

    fn other(self) -> Self {
        Self::BOTH[1 - self as usize]
    }

    fn read(self, text: &str) -> Option<f64> {
        // Most cells are plain, and a wide table has millions.
        match text
            .bytes()
            .filter(|byte| !byte.is_ascii_digit())
            .take(2)
            .fold((0, 0), |(count, _), byte| (count + 1, byte))
        {
            (0, _) => return text.parse().ok().filter(|number: &f64| number.is_finite()),
            (1, b'.') if self == Self::Point => return text.parse().ok().filter(|number: &f64| number.is_finite()),
            (1, mark) if char::from(mark) == self.other().symbol() && text.bytes().nth_back(3) != Some(mark) => {
                return None;
            }
            _ => {}
        }
        let text = text.replace('\u{2212}', "-");
        let (whole, rest) = text.split_at(text.find([self.symbol(), 'e', 'E']).unwrap_or(text.len()));
        let (sign, whole) = whole.split_at(usize::from(whole.starts_with(['+', '-'])));
        let groups: Vec<&str> =
            whole.split([self.other().symbol(), ' ', '\u{202f}', '\u{2009}', '\'', '\u{2019}']).collect();
        let leads = (1..=3).contains(&groups[0].len()) && !groups[0].starts_with('0');
        let grouped_well = groups.len() == 1 || (leads && groups[1..].iter().all(|group| group.len() == 3));
        let digits = groups.concat();
        let sound =
            grouped_well && digits.bytes().all(|byte| byte.is_ascii_digit()) && !rest.contains(self.other().symbol());
        let number: f64 = format!("{sign}{digits}{}", rest.replace(',', ".")).parse().ok()?;
        (sound && number.is_finite()).then_some(number)
    }
}

impl Convention {
    pub fn new<'a>(declared: Option<Mark>, cells: impl Iterator<Item = &'a str>) -> Self {
        let mut convention = Self { declared, ..Self::default() };
        for text in cells.filter(|text| text.contains(['.', ','])) {
            for mark in
                Mark::BOTH.into_iter().filter(|mark| mark.read(text).is_some() && mark.other().read(text).is_none())
            {
                convention.seen[mark as usize] = true;
                convention.groups |= text.contains(mark.other().symbol());
            }
        }
        convention
    }

    /// `1.200` is 1.2 beside `0.5`, and 1200 beside `3.400,5`. Beside `0,5` alone, or beside both, it is refused.
    pub fn read(&self, text: &str) -> Result<f64, Refusal> {
        if let Some(mark) = self.declared {
            return mark.read(text).ok_or(Refusal::NoNumber);
        }
        match Mark::BOTH.map(|mark| mark.read(text)) {
            [Some(point), Some(comma)] if point != comma => match self.seen {
                [true, false] if self.groups || text.contains('.') => Ok(point),
                [false, true] if self.groups || text.contains(',') => Ok(comma),
                _ => Err(Refusal::Ambiguous(point, comma)),
            },
            [point, comma] => point.or(comma).ok_or(Refusal::NoNumber),
        }
    }
}
