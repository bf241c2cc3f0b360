use crate::report::format::{escape_markup, fixed, latex, markdown, significant};

#[test]
fn markup_in_a_name_stays_text_in_each_format() {
    assert_eq!(escape_markup("<b a=\"'\">&\u{1b}"), "&lt;b a=&quot;&#39;&quot;&gt;&amp; ");
    assert_eq!(markdown::escape("a|b\n*c* [d](e) <f> `g`"), r"a\|b \*c\* \[d\](e) &lt;f&gt; \`g\`");
    assert_eq!(["- a", "12. a", "---", "-1.5"].map(markdown::escape), [r"\- a", r"12\. a", r"\---", "-1.5"]);
    assert_eq!(latex::escape(r"[a_b%] \end{x} São 中"), r"{[}a\_b\%{]} \textbackslash{}end\{x\} São (U+4E2D)");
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
