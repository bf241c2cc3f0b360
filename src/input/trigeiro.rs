//! The instance format of Trigeiro, Thomas and McClain, Management Science 35(3), 1989.

use super::InputError;
use super::number_lines::NumberLines;
use std::path::Path;

const COLUMN_WIDTH: usize = 5;

#[derive(Clone, Debug, PartialEq)]
pub struct TrigeiroFile {
    pub periods: usize,
    pub capacity: f64,
    pub items: Vec<TrigeiroItem>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct TrigeiroItem {
    pub unit_time: f64,
    pub holding_cost: f64,
    pub setup_time: f64,
    pub setup_cost: f64,
    pub demand: Vec<f64>,
}

pub fn parse(path: &Path, text: &str) -> Result<TrigeiroFile, InputError> {
    let mut lines = NumberLines::new(path, text);
    let [count, periods] = lines.counts("the number of items and of periods")?;
    lines.numbers(1, "the number before the capacity")?;
    let [capacity] = lines.array("the capacity")?;
    let mut items = Vec::new();
    for item in 1..=count {
        let [unit_time, holding_cost, setup_time, setup_cost] =
            lines.array(&format!("the unit time, holding cost, setup time and setup cost of item {item}"))?;
        items.push(TrigeiroItem { unit_time, holding_cost, setup_time, setup_cost, demand: Vec::new() });
    }
    for ((item, _, _), amount) in lines.demand([count, 1, periods])?.iter() {
        items[item].demand.push(*amount);
    }
    lines.finish(COLUMN_WIDTH)?;
    Ok(TrigeiroFile { periods, capacity, items })
}

#[cfg(test)]
mod tests {
    use super::*;

    const DATA: &str = "    2    3\n    1\n  90\n 1.00 2.00  10. 100.\n 1.50 3.00  20. 200.\n   \
                        11   21\n   12   22\n   13  230\n";

    fn read(text: &str) -> Result<TrigeiroFile, String> {
        parse(Path::new("T.DAT"), text).map_err(|error| error.to_string())
    }

    #[test]
    fn columns_become_items_and_the_legend_is_ignored() {
        let file = read(&format!("{DATA}\n  Bi   hi   su   su\n PSIZE =  1  7\n")).unwrap();
        let demand = vec![21.0, 22.0, 230.0];
        let second = TrigeiroItem { unit_time: 1.5, holding_cost: 3.0, setup_time: 20.0, setup_cost: 200.0, demand };
        assert_eq!((file.periods, file.capacity, &file.items[1]), (3, 90.0, &second));
        assert_eq!(read(DATA.trim_end()).unwrap(), file);
    }

    #[test]
    fn items_after_the_fifteenth_come_from_later_blocks() {
        for blocks in [&[0..15, 15..30, 30..32][..], &[0..15, 15..32]] {
            let mut text = "32 2\n1\n900\n".to_owned() + &"1 1 1 1\n".repeat(32);
            for (block, period) in blocks.iter().flat_map(|block| [(block, 100), (block, 200)]) {
                text.extend(block.clone().map(|item| format!("{}\t", period + item)));
                text.push('\n');
            }
            for (place, item) in read(&text).unwrap().items.iter().enumerate() {
                assert_eq!(item.demand, [100.0 + place as f64, 200.0 + place as f64]);
            }
        }
    }

    #[test]
    fn a_file_cut_anywhere_is_an_error_with_a_line() {
        for length in 0..DATA.trim_end().len() {
            assert!(read(&DATA[..length]).unwrap_err().starts_with("T.DAT, line "), "cut at {length}");
        }
    }

    #[test]
    fn a_stray_or_bad_number_is_an_error_at_its_line() {
        for place in 0..DATA.lines().count() {
            for stray in [" 7", " x", " -1", " nan"] {
                let mut lines: Vec<String> = DATA.lines().map(str::to_owned).collect();
                lines[place].push_str(stray);
                assert!(read(&lines.join("\n")).unwrap_err().contains(&format!("line {}:", place + 1)));
            }
        }
        assert!(read(&format!("{DATA}   14   24\n")).unwrap_err().contains("line 9: stray numbers"));
    }

    #[test]
    fn absurd_counts_allocate_nothing() {
        assert!(read("99999999999999 99999999999999\n1\n9\n1 1 1 1\n").unwrap_err().contains("item 2"));
        assert!(read("1 99999999999999\n1\n9\n1 1 1 1\n5\n").unwrap_err().contains("period 2"));
    }
}
