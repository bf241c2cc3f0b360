use super::{Calendar, Labels};
use crate::input::{Document, InputError};

fn table(labels: &str, are_across: bool) -> Labels {
    let labels = labels.split('|').map(|label| (label.to_owned(), InputError::new("t.csv", "", "").at_key(label)));
    Labels { source: "t.csv".to_owned(), labels: labels.collect(), are_across, month_first: None }
}

fn declared(yaml: &str, periods: usize) -> Result<Calendar, String> {
    Calendar::read(Document::parse("a.yaml", yaml).unwrap().root(), periods).map_err(|error| error.to_string())
}

fn place(calendar: Option<&str>, tables: &[Labels], periods: usize) -> Result<Vec<Vec<usize>>, String> {
    let calendar = calendar.map(|yaml| declared(yaml, periods).unwrap());
    Calendar::place(calendar, tables, periods).map(|(_, positions)| positions).map_err(|error| error.to_string())
}

#[test]
fn periods_are_put_in_order_however_they_are_named() {
    let spellings = [
        "W1|W2|W3",
        "Week 14|Week 15|Week 16",
        "KW 52|KW 01|KW 02",
        "wk53|wk1|wk2",
        "2026-W52|2026-W53|2027-W01",
        "W52 2027|W1 2028|W2 2028",
        "27W14|27W15|27W16",
        "2027-51|2027-52|2028-01",
        "2027-11|2027-12|2028-01",
        "Nov|Dec|Jan",
        "Dec-27|Jan-28|Feb-28",
        "dez/2027|janeiro de 2028|fév. 2028",
        "Q4 2027|Q1 2028|2028-Q2",
        "Period 1|Period 2|Period 3",
        "2027-12-27|2028-01-03|2028-01-10 00:00:00",
        "27.12.2027|03.01.2028|10.01.2028",
        "12/27/27|1/3/28|1/10/28",
        "05/04/2027|12/04/2027|19/04/2027",
        "28/03/2027|04/04/2027|11/04/2027",
        "04/05/2027|11/05/2027|18/05/2027",
        "2027-01-31|2027-02-28|2027-03-31",
        "w/c 27 Dec|w/c 3 Jan|w/c 10 Jan",
        "Feb 22|Feb 29|Mar 7",
        "Mon 5th April 2027|Apr 12, 2027|19-Apr-27",
        "2027-04-08|2027-04-09|2027-04-12",
    ];
    for labels in spellings {
        for are_across in [true, false] {
            assert_eq!(place(None, &[table(labels, are_across)], 3), Ok(vec![vec![0, 1, 2]]), "{labels}");
        }
    }
    assert_eq!(place(None, &[table("W1|W52|W2|W51", false)], 4), Ok(vec![vec![2, 1, 3, 0]]));
    let mixed = [table("2027-04-12|2027-04-05", false), table("2027-W14|2027-W15", true)];
    assert_eq!(place(None, &mixed, 2), Ok(vec![vec![1, 0], vec![0, 1]]));
}

#[test]
fn what_is_ambiguous_is_refused_at_its_cell() {
    let cases = [
        ("2027-W14|2027-W15|2027-W17", "2027-W17: `2027-W17` follows `2027-W15`, so 2027-W16 is missing"),
        ("2026-W51|2026-W52|2027-W01", "2026-W53 is missing"),
        ("Jan|Feb|Apr", "Mar is missing"),
        ("03/04/2027|04/03/2027|05/06/2027", "`03/04/2027` is ambiguous"),
        ("2027-04-05|2027-04-12|2027-04-21", "`2027-04-21` is out of step"),
        ("W14|W15", "are 2 periods, but `periods` is 3"),
        ("W1|W2|Mar", "another kind of period"),
        ("W1|soon", "`soon` is no period"),
    ];
    for (labels, expected) in cases {
        let message = place(None, &[table(labels, true)], 3).unwrap_err();
        assert!(message.contains(expected), "{message}");
    }
    for are_across in [true, false] {
        let message = place(None, &[table("W14|W15", are_across), table("W15|W16", are_across)], 2).unwrap_err();
        assert!(message.contains("the calendars disagree"), "{message}");
    }
}

#[test]
fn a_declared_calendar_gathers_dates_and_allows_gaps() {
    let orders = [table("2027-04-07|2027-04-05|2027-04-25", false)];
    for calendar in ["2027-W14", "{start: 2027-04-05, step: week}", "[2027-W14, 2027-W15, 2027-W16]"] {
        assert_eq!(place(Some(calendar), &orders, 3), Ok(vec![vec![0, 0, 2]]), "{calendar}");
    }
    assert!(place(Some("2027-W15"), &orders, 3).unwrap_err().contains("is before period 1"));
    assert_eq!(place(Some("[Spring, W9, Fall]"), &[table("fall|Spring", true)], 3), Ok(vec![vec![2, 0]]));
    for (yaml, expected) in
        [("2027-04-05", "how long"), ("{start: 03/04/2027, step: day}", "ambiguous"), ("[a, b]", "2 labels for 3")]
    {
        assert!(declared(yaml, 3).unwrap_err().contains(expected), "{yaml}");
    }
}

#[test]
fn labels_go_on_past_the_horizon_and_into_messages() {
    let calendar = declared("[2026-W52, 2026-W53]", 2).unwrap();
    assert_eq!((calendar.label(3).as_deref(), calendar.period("2027-W01")), (Some("2027-W01"), Some(3)));
    let months = declared("Nov 2027", 3).unwrap();
    assert_eq!([months.period("Jan-28"), months.period("2027-12-01"), months.period("W3")], [Some(3), Some(2), None]);
    assert_eq!(
        months.reword("A is 2 short in period 3, 40 over periods 1 to 2, 5 in periods 1, 3; 6 periods; `period 1`"),
        "A is 2 short in Jan 2028, 40 over Nov 2027 to Dec 2027, 5 in Nov 2027, Jan 2028; 6 periods; `period 1`"
    );
}
