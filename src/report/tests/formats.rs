use crate::report::format::terminal::align_within;
use crate::report::format::{escape_markup, fixed, latex, markdown, significant};

#[test]
fn markup_in_a_name_stays_text_in_each_format() {
    assert_eq!(escape_markup("<b a=\"'\">&\u{1b}"), "&lt;b a=&quot;&#39;&quot;&gt;&amp; ");
    assert_eq!(markdown::escape("a|b\n*c* [d](e) <f> `g`"), r"a\|b \*c\* \[d\](e) &lt;f&gt; \`g\`");
    assert_eq!(["- a", "12. a", "---", "-1.5"].map(markdown::escape), [r"\- a", r"12\. a", r"\---", "-1.5"]);
    assert_eq!(
        latex::escape(r"[a_b%] \end{x} São 中"),
        r"{[}a\_b\%{]} \textbackslash{}end\{x\} São \lotlabtext{中}{(U+4E2D)}"
    );
    assert_eq!(latex::escape("Sa\u{303}o α≤1"), r"São \ensuremath{\alpha}\ensuremath{\le}1");
    assert_eq!(latex::escape("-1.5"), "$-$1.5");
}

#[test]
fn numbers_have_no_negative_zero_and_no_false_digits() {
    assert_eq!([fixed(-0.001, 2), fixed(-0.01, 2)], ["0.00", "-0.01"]);
    assert_eq!(
        [0.0, 0.99987, 1.5, -0.000123456, 291786.58].map(|value| significant(value, 4)),
        ["0", "0.9999", "1.5", "-0.0001235", "291787"]
    );
}

fn lines(text: &str) -> Vec<Vec<String>> {
    text.lines().map(|line| line.split('|').map(str::to_owned).collect()).collect()
}

#[test]
fn a_wide_table_continues_below_in_even_parts_with_its_labels() {
    let table = lines("n|aa|bb|cc|dd\n1|10|20|30|40");
    assert_eq!(align_within(&table, 1, None), "  n  aa  bb  cc  dd\n  1  10  20  30  40\n");
    assert_eq!(align_within(&table, 1, Some(19)), align_within(&table, 1, None));
    assert_eq!(align_within(&table, 1, Some(18)), "  n  aa  bb\n  1  10  20\n\n  n  cc  dd\n  1  30  40\n");
}

#[test]
fn a_table_fits_any_width_and_loses_no_letter() {
    let table =
        lines("plant|item|cost|note\n北京第一工厂|a_name_without_any_space|1234.50|one two three four five\nb||7|");
    for room in 12..90 {
        let text = align_within(&table, 2, Some(room));
        assert!(text.lines().all(|line| console::measure_text_width(line) <= room), "{room}:\n{text}");
        for letter in table.concat().concat().chars().filter(|letter| *letter != ' ') {
            assert!(
                text.matches(letter).count() >= table.concat().concat().matches(letter).count(),
                "{room}: {letter}"
            );
        }
    }
}
