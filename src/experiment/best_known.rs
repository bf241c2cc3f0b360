//! The best objective values that others have found, by instance name.

use crate::input::{InputError, Node, composed, read_text, unpacked_name};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use std::collections::HashMap;
use std::path::Path;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "Values", into = "Values")]
pub struct BestKnown {
    values: Values,
    /// An instance from a file is named without its extension, but lists often give it with one.
    by_stem: HashMap<String, f64>,
}

type Values = IndexMap<String, f64>;

impl From<Values> for BestKnown {
    fn from(values: Values) -> Self {
        let stem = |(name, value): (&String, &f64)| {
            let path = unpacked_name(Path::new(name));
            // In `cost-0.5` the digits are no extension.
            path.extension()?.to_str().filter(|extension| extension.starts_with(char::is_alphabetic))?;
            Some((path.file_stem()?.to_str()?.to_owned(), *value))
        };
        Self { by_stem: values.iter().rev().filter_map(stem).collect(), values }
    }
}

impl From<BestKnown> for Values {
    fn from(known: BestKnown) -> Self {
        known.values
    }
}

impl BestKnown {
    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    pub fn names(&self) -> impl Iterator<Item = &String> {
        self.values.keys()
    }

    pub fn value(&self, instance: &str) -> Option<f64> {
        // A file's own name may keep its accents apart.
        let instance = composed(instance.to_owned());
        self.values.get(&instance).or_else(|| self.by_stem.get(&instance)).copied()
    }

    /// A map in place, or the path of a CSV file.
    pub(super) fn read(node: Node<'_>) -> Result<Self, InputError> {
        if !node.is_map() {
            let path = node.path()?;
            return Self::parse(&path, &read_text(&path)?);
        }
        let values = node.entries()?.into_iter().map(|(name, value)| Ok((name.to_owned(), value.number()?)));
        values.collect::<Result<Values, _>>().map(Self::from)
    }

    fn parse(path: &Path, text: &str) -> Result<Self, InputError> {
        let no_header =
            || InputError::new(path, "has no header with `instance` and `value`", "start with `instance,value`");
        let (header, lines) = b",;\t|".iter().find_map(|delimiter| split(text, *delimiter)).ok_or_else(no_header)?;
        let mut values = IndexMap::new();
        for (line, cells) in lines {
            let error = |message: String, mend: &str| InputError::new(path, message, mend).at_line(line);
            let cell = |column: usize| cells.get(column).unwrap_or_default();
            let (name, value) = (cell(header.instance), cell(header.value));
            if cells.iter().skip(header.width).any(|cell| !cell.is_empty()) {
                let mend = "write decimals with a point and no thousands separator, and quote a name with a comma";
                return Err(error("has more cells than the header".to_owned(), mend));
            }
            if value.is_empty() {
                continue;
            }
            if name.is_empty() {
                return Err(error("has a value but no instance".to_owned(), "name the instance").at_key("instance"));
            }
            let number = value.parse().ok().filter(|number: &f64| number.is_finite()).ok_or_else(|| {
                let mend = "write digits with a decimal point, and no unit or thousands separator";
                error(format!("expected a number, found `{value}`"), mend).at_key("value")
            })?;
            if values.insert(name.to_owned(), number).is_some() {
                return Err(error(format!("`{name}` appears twice"), "keep one").at_key("instance"));
            }
        }
        if values.is_empty() {
            return Err(InputError::new(path, "lists no values", "add lines such as `F1,40854` below the header"));
        }
        Ok(values.into())
    }
}

struct Header {
    instance: usize,
    value: usize,
    width: usize,
}

/// The header, which may stand below a title, and the numbered lines after it.
fn split(text: &str, delimiter: u8) -> Option<(Header, Vec<(usize, csv::StringRecord)>)> {
    let mut format = csv::ReaderBuilder::new();
    format.delimiter(delimiter).has_headers(false).flexible(true).trim(csv::Trim::All);
    let mut records = format.from_reader(text.as_bytes()).into_records().flatten();
    let header = records.find_map(|cells| {
        let place = |name: &str| cells.iter().position(|cell| cell.eq_ignore_ascii_case(name));
        Some(Header { instance: place("instance")?, value: place("value")?, width: cells.len() })
    })?;
    // A record's position is where the reader began, before any blank lines.
    let line = |cells: &csv::StringRecord| {
        let start = cells.position().cloned().unwrap_or_else(csv::Position::new);
        let skipped = text[start.byte() as usize..].lines().take_while(|line| line.is_empty());
        start.line() as usize + skipped.count()
    };
    Some((header, records.map(|cells| (line(&cells), cells)).collect()))
}

#[cfg(test)]
mod tests {
    use super::BestKnown;

    fn parse(text: &str) -> Result<BestKnown, String> {
        BestKnown::parse("best.csv".as_ref(), text).map_err(|error| error.to_string())
    }

    #[test]
    fn the_file_may_be_laid_out_as_spreadsheets_save_it() {
        for text in [
            "instance,value\nF1,40854\nG2,1.5\n",
            "Optima\n\nValue; source; Instance\n40854; a, b; F1.DAT\n;;\n1.5;;G2\n;open;G3\n",
            "# a comment\ninstance\tvalue\n\"F1\"\t4.0854e4\nG2\t1.5",
        ] {
            let known = parse(text).unwrap();
            assert_eq!(["F1", "G2", "G3"].map(|name| known.value(name)), [Some(40854.0), Some(1.5), None], "{text}");
        }
    }

    #[test]
    fn decimals_in_a_name_are_not_taken_for_an_extension() {
        assert_eq!(parse("instance,value\ncost-0.5,3\n").unwrap().value("cost-0"), None);
    }

    #[test]
    fn a_slip_is_refused_with_its_line() {
        for (text, expected) in [
            ("instance,value\nF1,1\n\nF2,40,854\n", "line 4: has more cells"),
            ("instance;value\nF1;1,5\n", "line 2, value: expected a number"),
            ("instance,value\nF1,nan\n", "line 2, value: expected a number"),
            ("instance,value\nF1,1\n# again\nF1,2\n", "line 4, instance: `F1` appears twice"),
            ("instance,value\n,1\n", "line 2, instance"),
            ("F1,1\n", "has no header"),
            ("instance,value\n", "lists no values"),
        ] {
            assert!(parse(text).unwrap_err().contains(expected), "{text}: {:?}", parse(text));
        }
    }
}
