//! Puts labels into messages. Checkers and diagnoses write `period 3` or `periods 2 to 4`, and know no calendar.

const NOUNS: [&str; 2] = ["period", "instant"];
const RANGES: [&str; 2] = [" to ", "-"];
const LISTS: [&str; 3] = [", ", " and ", " or "];

/// `label` takes a period's number, from 1.
pub fn relabel(text: &str, label: impl Fn(usize) -> Option<String>) -> String {
    let (mut worded, mut rest) = (String::new(), text);
    while let Some((start, noun)) = NOUNS.iter().filter_map(|noun| Some((rest.find(noun)?, noun))).min() {
        let (before, after) = (&rest[..start], &rest[start + noun.len()..]);
        worded.push_str(before);
        let is_word = !before.ends_with(|letter: char| letter.is_alphanumeric() || "`_".contains(letter));
        match labels(after, &label).filter(|_| is_word) {
            // A label such as `2027` does not say what it is.
            Some((labels, tail))
                if labels.split([' ', ',']).next().is_some_and(|first| first.parse::<u32>().is_ok()) =>
            {
                worded.push_str(&format!("{noun}{} {labels}", if after.starts_with('s') { "s" } else { "" }));
                rest = tail;
            }
            Some((labels, tail)) => {
                worded.push_str(&labels);
                rest = tail;
            }
            None => {
                worded.push_str(noun);
                rest = after;
            }
        }
    }
    worded + rest
}

/// The labels of the numbers that follow the noun, and the text after them.
fn labels<'t>(after: &'t str, label: &impl Fn(usize) -> Option<String>) -> Option<(String, &'t str)> {
    let plural = after.strip_prefix("s ");
    let (mut last, mut rest) = leading_number(plural.or_else(|| after.strip_prefix(' '))?)?;
    let mut labels = label(last)?;
    let mut goes_on = plural.is_some();
    while goes_on
        && let Some(joint) = RANGES.iter().chain(&LISTS).find(|joint| rest.starts_with(**joint))
        && let Some((next, tail)) = leading_number(&rest[joint.len()..]).filter(|(next, _)| *next >= last)
    {
        labels = format!("{labels}{}{}", if *joint == "-" { " to " } else { joint }, label(next)?);
        (last, rest, goes_on) = (next, tail, *joint == ", ");
    }
    Some((labels, rest))
}

fn leading_number(text: &str) -> Option<(usize, &str)> {
    let (digits, rest) = text.split_at(text.find(|letter: char| !letter.is_ascii_digit()).unwrap_or(text.len()));
    let goes_on = rest.strip_prefix('.').unwrap_or(rest).starts_with(char::is_alphanumeric);
    Some((digits.parse().ok().filter(|_| !goes_on)?, rest))
}
