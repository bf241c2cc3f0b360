use super::numbers::{Convention, Mark};
use super::{Column, Gaps, Table, expand_tables};
use crate::input::{Document, InputError, Names, Node, gather_warnings};
use serde_json::{Value, json};

#[rustfmt::skip]
const TABLES: &[Table] = &[
    Table::records("items", &["name|item"], &[
        Column::number("price"), Column::series("cost", Gaps::Refused).by(&["plant?"]), Column::list("path"),
    ]),
    Table::values("demand", &[Column::series("demand", Gaps::Zero).by(&["item"])]),
    Table::values("links", &[Column::member("plant").by(&["item"])]),
    Table::fields_of("usage", "items", &["item"], &[Column::number("hours").under("usage").by(&["resource"]).at("hours")]),
];

/// Expands `yaml` beside a file `t.csv`, and reads the result. An error comes without its folder.
fn read<T>(yaml: &str, csv: impl AsRef<[u8]>, read: impl Fn(Node<'_>) -> Result<T, InputError>) -> Result<T, String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("t.csv"), csv).unwrap();
    let document = Document::parse(folder.path().join("a.yaml"), yaml).unwrap();
    let expanded = expand_tables(document.root(), TABLES, &|_| Vec::new());
    let result = expanded.and_then(|expanded| read(expanded.document.as_ref().unwrap_or(&document).root()));
    result.map_err(|error| error.to_string().replace(&format!("{}/", folder.path().display()), ""))
}

fn expand(yaml: &str, csv: &str) -> Result<Value, String> {
    read(yaml, csv, |root| Ok(root.value().clone()))
}

/// The demand of the first item over three periods.
fn demand(options: &str, csv: impl AsRef<[u8]>) -> Result<Vec<f64>, String> {
    read(&format!("periods: 3\ndemand: {{table: t.csv, {options}}}"), csv, |root| {
        let entries =
            Names::<usize>::new("item", ["São".to_owned(), "Rio".to_owned()]).entries(root.get("demand").unwrap())?;
        entries[0].1.series(3)
    })
}

#[test]
fn a_table_reads_the_same_however_it_was_saved() {
    let plain = "item,period,demand\nSão,1,1.5\nSão,2,1200\n";
    let utf16: Vec<u8> =
        format!("\u{feff}{}", plain.replace(',', "\t")).encode_utf16().flat_map(u16::to_le_bytes).collect();
    let saved: [&[u8]; 8] = [
        plain.as_bytes(),
        &utf16,
        b"item;period;demand\r\nS\xe3o;1;1,5\r\nS\xe3o;2;1.200,0\r\n",
        "\u{feff}sep=;\nDemand\nExported, 2026\n\n;;\n QUANTITY ;Period;Item;\n1,5;1;São;\n\n1 200;2,0;São".as_bytes(),
        "item,period,demand\n\"São\",1,\"1,5\"\nSão, 2, \"1.2e3\"\nSão,3,\n".as_bytes(),
        "item,period,demand\nSão,2,\"1,200.00\"\nSão,1,1.500\n".as_bytes(),
        ",,\n,item,period,demand\n,São,1,+1.5\n,São,2,1'200\n".as_bytes(),
        "item|period|demand\nSão|1|1.5\nSão|2|1200\n".as_bytes(),
    ];
    for csv in saved {
        assert_eq!(demand("", csv), Ok(vec![1.5, 1200.0, 0.0]), "{}", String::from_utf8_lossy(csv));
    }
    let own = "Produto;Semana;Qtd;Obs\nSão;1;1,5;x\nSão;2;1.200;\n";
    let options = "decimal: comma, columns: {item: Produto, period: Semana, demand: qtd}, ignore: [Obs]";
    assert_eq!(demand(options, own), Ok(vec![1.5, 1200.0, 0.0]));
}

#[test]
fn a_number_is_never_guessed() {
    let beside = |other: &str, text: &str| Convention::new(None, [other, text].into_iter()).read(text).ok();
    assert_eq!([beside("7", "1.200"), beside("7", "1,200"), beside("0,5", "1.200")], [None; 3]);
    assert_eq!(
        [beside("0.5", "1.200"), beside("0,5", "1,200"), beside("7", "0.125")],
        [Some(1.2), Some(1.2), Some(0.125)]
    );
    assert_eq!([beside("3.400,5", "1.200"), beside("1,000,000", "1,200")], [Some(1200.0); 2]);
    for text in ["1.2.3", "12,34.5", "1 2", "5%", "$5", "1e999", "--1", "0x10"] {
        assert_eq!(beside("7", text), None, "{text}");
    }
    assert!(Convention::new(Some(Mark::Comma), [].into_iter()).read("1.5").is_err());
}

#[test]
fn errors_name_the_file_row_and_column() {
    let cases = [
        ("São,1,1.200", "t.csv, row 4, column C (`Demand`): `1.200` is ambiguous"),
        ("São,1,5\n\n\nSão,1,5", "t.csv, row 7, column B (`period`): repeats row 4"),
        ("São,1,5\nSão,,5", "row 5, column C (`Demand`): contradicts row 4"),
        ("São,1,5\nSao,,5", "row 5, column A (`item`): unknown item `Sao`"),
        ("São,1,5\nSão,2,-5", "row 5, column C (`Demand`): -5 is negative"),
        ("São,1,n/a", "row 4, column C (`Demand`): expected a number, found `n/a`"),
        ("São,1,5\nSão,4,5", "row 5, column B (`period`): is beyond period 3"),
        ("São,0,5", "row 4, column B (`period`): `0` is no period"),
        ("São,1,5\nSão;2;5", "row 5, column A (`item`): `São;2;5` is a whole row in one cell"),
        ("São,1,5\nSão;2;5,5", "row 5, column A (`item`): `São;2;5` is a whole row"),
        ("São,1,5\n\"São,2,5\"", "row 5, column A (`item`): `São,2,5` is a whole row"),
        ("São,1,5\nSão 2 5", "row 5, column A (`item`): `São 2 5` is a whole row"),
        ("São,1,5\nSão,1,7", "write `repeats: sum`"),
        ("São,1,5\n,1,7", "row 5, column A (`item`): is blank, and with the name above it repeats row 4"),
        (",1,5", "row 4, column A (`item`): is blank"),
        ("São,1,1,5", "row 4, column D: holds a value, but has no heading"),
        ("\"São,1,5\nSão,2,5", "row 4, column A (`item`): holds a line break"),
    ];
    for (rows, expected) in cases {
        let message = demand("", format!("Title\n\nitem,period,Demand\n{rows}\n")).unwrap_err();
        assert!(message.contains(expected), "{message}");
    }
    let headers = [
        ("item,perod,demand", "row 1, column B (`perod`): unknown column\n  to mend: did you mean `period`"),
        ("item,1,2,3", "row 1: has no rows below its header"),
        ("item,period,demand\nSão,1,", "row 1: has no row with a value"),
        ("item,1,3\nSão,5,5", "row 1, column C (`3`): the period before `3` is missing"),
        ("item,W1,W2,W2\nSão,5,5,5", "column D (`W2`): `W2` is in column C (`W2`) too"),
        ("item,W1,W2,Wk3x\nSão,5,5,5", "column D (`Wk3x`): is no period"),
        ("item,W1,W2,W3\nSão,5,-5,5", "row 2, column C (`W2`): -5 is negative"),
        ("item,W1,W2,W3\nSão,5,#REF!,5", "row 2, column C (`W2`): holds the error #REF!"),
        ("item,W1,W2,W3,W4\nSão,5,5,5,5", "row 2, column E (`W4`): is beyond period 3"),
        ("item,W1,W2,W3\nSão,5,5,5\n,1,2,3", "row 3, column A (`item`): is blank"),
        ("week,São,Rio\nW1,5,5\nW2,-5,5\nW3,5,5", "row 3, column B (`São`): -5 is negative"),
        ("item,period,demand,notes\nSão,1,5,\"a\nSão,2,5,\n", "row 2, column D (`notes`): holds a line break"),
        ("item,demand,Quantity", "column C (`Quantity`): a second column for `demand`"),
        ("period,demand", "row 1: has no column `item`"),
        ("São,1,5", "has no header row"),
        ("", "t.csv: is empty"),
    ];
    for (csv, expected) in headers {
        let message = demand("", csv).unwrap_err();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn rows_fill_one_record_by_plant_and_period() {
    let csv = "item,plant,period,price,cost,path\n007,P,1,9,1,a > b\n007,P,2,9,2,\n007,Q,,,3,\nB,,,4,5,\"a, b\"\n";
    let items = json!([
        {"name": "007", "price": 9, "cost": {"P": [1, 2], "Q": 3}, "path": ["a", "b"]},
        {"name": "B", "price": 4, "cost": 5, "path": ["a", "b"]},
    ]);
    assert_eq!(expand("items: {table: t.csv}", csv), Ok(json!({"items": items})));
    let message = expand("items: {table: t.csv}", &csv.replace("2,9", "2,8")).unwrap_err();
    assert!(message.contains("row 3, column D (`price`): contradicts row 2"), "{message}");
    let third = |root: Node<'_>| root.get("items").unwrap().list()?[0].get("cost").unwrap().get("P").unwrap().series(3);
    let message = read("items: {table: t.csv}", csv, third).unwrap_err();
    assert!(message.contains("row 2, column E (`cost`): is given by period, but not for period 3"), "{message}");
}

#[test]
fn a_table_adds_fields_to_entries_and_members_to_lists() {
    let (yaml, csv) = ("items: [{name: A}]\nusage: {table: t.csv}", "item,resource,hours\nA,saw,2\n");
    assert_eq!(expand(yaml, csv), Ok(json!({"items": [{"name": "A", "usage": {"saw": {"hours": 2}}}]})));
    assert!(expand(yaml, &csv.replace('A', "B")).unwrap_err().contains("row 2, column A (`item`): unknown item `B`"));
    assert!(expand(&yaml.replace("A}", "A, usage: {drill: 1}}"), csv).unwrap_err().contains("outside this table"));
    assert_eq!(expand("links: {table: t.csv}", "item,plant\nA,P\nA,Q\n"), Ok(json!({"links": {"A": ["P", "Q"]}})));
}

#[test]
fn an_item_may_be_called_table_and_a_bad_reference_is_found_in_the_yaml() {
    assert!(expand("demand: {table: [1, 2]}\nlinks: {table: North}", "").is_ok());
    assert!(
        expand("a: 1\nperiods: {table: t.csv}", "").unwrap_err().starts_with("a.yaml, line 2, periods: cannot come")
    );
    assert!(
        expand("demand: {table: u.csv}", "").unwrap_err().starts_with("a.yaml, line 1, demand.table: `u.csv` cannot")
    );
}

#[test]
fn a_planners_forecast_is_read_and_one_line_says_what_was_passed_over() {
    let forecasts = [
        ("item,1,2,3\nSão,5,-,7", ""),
        ("Forecast\nProduct;Jan-27;Feb-27;Mar-27\nSão;5;;7", ""),
        ("item,14,15,16\nSão,5,0,7", ""),
        ("item,46482,46489,46496\nSão,5,0,7", ""),
        ("Product;1;2;3\nRio;10,25;11,12;1\nSão;5;0;7", ""),
        (",2027,,2028\nitem,Nov,Dec,Jan\nSão,5,0,7", ""),
        ("item,W14,W15,W16\n,5 Apr,12 Apr,19 Apr\nSão,5,0,7", "passed over the header again in row 2"),
        ("item,Week,Qty\nSão,52,5\nSão,1,0\nSão,2,7", ""),
        ("Year,Month,item,demand\n2027,12,São,5\n2028,1,São,0\n2028,2,São,7", ""),
        ("Date,São,Rio\n2027-04-05,5,1\n2027-04-12,0,1\n2027-04-19,7,1", "took row 1 for `item`"),
        (",W1,W2,W3\nSão,5,0,7", "took column A for `item`"),
        (
            "item,Family,W1,W2,W3,Summe,Notes\nSão,a,5,0,7,12,new\nRio,a,1,1,1,3,\nGesamt,,6,1,8,15,",
            "passed over the totals in column F (`Summe`); the notes in columns B (`Family`), G (`Notes`); the totals in row 4",
        ),
        (
            "item,period,demand\nSão,1,5\n,3,7\nSão Total,,12\nRio,1,2\nRio,Subtotal,2\n,,14",
            "passed over the totals in rows 4, 6, 7; filled blank names from above in row 3",
        ),
        (
            "period,item,demand\n1,Rio,1\n,São,5\n3,Rio,1\n,São,7\n2,Rio,",
            "found a name but no value in row 6; filled blank names from above in rows 3, 5",
        ),
        ("item,period,demand\nSão,1,5\nitem,period,demand\nSão,3,7", "passed over the header again in row 3"),
        (
            "item,period,demand\nSão,1,5\nSão,3,7\nTOTAL,,20",
            "passed over the totals in row 4; the other rows do not add up to row 4",
        ),
    ];
    for (csv, line) in forecasts {
        let first = |root: Node<'_>| root.get("demand").unwrap().get("São").unwrap().series(3);
        let (found, warnings) = gather_warnings(|| read("periods: 3\ndemand: {table: t.csv}", csv, first));
        assert_eq!(found, Ok(vec![5.0, 0.0, 7.0]), "{csv}");
        let lines: Vec<&str> = warnings.iter().map(|warning| warning.split_once("t.csv: ").unwrap().1).collect();
        assert_eq!(lines, Vec::from_iter(Some(line).filter(|line| !line.is_empty())), "{csv}");
    }
}

#[test]
fn repeated_lines_are_summed_on_request() {
    for csv in ["item,period,demand\nSão,1,2\nSão,3,7\nSão,1,3", "item,1,2,3\nSão,2\nSão,3,,7"] {
        assert_eq!(demand("repeats: sum", csv), Ok(vec![5.0, 0.0, 7.0]));
    }
    let yaml = "periods: 3\ncalendar: 2027-W14\ndemand: {table: t.csv, repeats: sum, dates: day_first}";
    let orders = "item,date,quantity\nA,05/04/2027,2\nA,09/04/2027,3\nA,20/04/2027,7";
    assert_eq!(expand(yaml, orders), Ok(json!({"periods": 3, "demand": {"A": [5, null, 7]}})));
    assert!(expand("items: {table: t.csv, repeats: sum}", "").unwrap_err().contains("only quantities"));
}

#[test]
fn a_total_is_no_entity_but_an_entity_may_be_called_total() {
    let count = |yaml: &str, last: &str| {
        let (yaml, csv) = (format!("items: {{table: t.csv{yaml}"), format!("item,price\nA,3\nB,4\n{last}"));
        let (items, warnings) = gather_warnings(|| expand(&yaml, &csv));
        items.map(|file| (file["items"].as_array().unwrap().len(), warnings.len()))
    };
    for total in ["Total", "Grand total:", "SUMME", "Total geral", "Итого", "合計", "Total price", ""] {
        assert_eq!(count("}", &format!("{total},7")), Ok((2, 1)), "{total}");
    }
    assert!(count("}", "Total,9").unwrap_err().contains("row 4, column A (`item`): looks like a total"));
    assert_eq!([count("}", "Total Care,9"), count("}", "Jumlah,7")], [Ok((3, 1)), Ok((3, 1))]);
    assert_eq!(
        [count(", totals: none}", "Total,7"), count("}\ndemand: {Total: 1}", "Total,7")],
        [Ok((3, 0)), Ok((3, 0))]
    );
}
