//! Input from CSV files and workbooks, and `lotlab init`.

use crate::support::{Scratch, number};

const SAUCES: &str = "problem: lotsizing\nmodel: multi_item\nperiods: 3\n";
const ITEMS: &str =
    "items: [{name: Pimentão, setup_cost: 10, holding_cost: 1}, {name: 1001, setup_cost: 3, holding_cost: 1}]\n";

/// Pimentão is made once and 2.5 held for two periods; 1001 is made twice.
const OPTIMUM: f64 = 10.0 + 5.0 + 6.0;
const DEMAND: &str = "item;period;demand\nPimentão;1;1200\nPimentão;3;2,5\n1001;1;5\n1001;2;5\n";

fn with_workbook() -> Scratch {
    let scratch = Scratch::new();
    std::fs::copy(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/sauces.xlsx"), scratch.path("book.xlsx"))
        .unwrap();
    scratch
}

#[test]
fn a_csv_file_and_a_workbook_give_the_optimum_worked_out_here() {
    let scratch = with_workbook();
    scratch.write("data/demand.csv", DEMAND);
    scratch.write("data/csv.yaml", &format!("{SAUCES}{ITEMS}demand: {{table: demand.csv}}"));
    scratch.write(
        "book.yaml",
        &format!("{SAUCES}items: {{table: book.xlsx}}\ndemand: {{table: book.xlsx, sheet: Orders}}"),
    );
    for file in ["data/csv.yaml", "book.yaml"] {
        let objective = scratch.run(&format!("solve {file} --json"), 0).json()["objective"].as_f64().unwrap();
        assert!((objective - OPTIMUM).abs() < 1e-6, "{file}: {objective}");
    }
}

#[test]
fn a_workbook_error_names_the_sheet_row_and_column() {
    let scratch = with_workbook();
    let cases = [
        ("sheet: Dates", "book.xlsx, sheet Dates, row 2, column B (`period`): "),
        ("sheet: Formula", "sheet Formula, row 2, column C (`demand`): holds a formula that was never calculated"),
        ("sheet: Broken", "sheet Broken, row 2, column C (`demand`): holds the error #N/A"),
        ("sheet: Order", "did you mean `Orders`"),
        ("", "several sheets"),
    ];
    for (sheet, expected) in cases {
        scratch.write("a.yaml", &format!("{SAUCES}{ITEMS}demand: {{table: book.xlsx, {sheet}}}"));
        scratch.run("solve a.yaml", 2).says(&[expected]);
    }
    let book = std::fs::read(scratch.path("book.xlsx")).unwrap();
    std::fs::write(scratch.path("book.xlsx"), &book[..book.len() / 2]).unwrap();
    scratch.run("solve a.yaml", 2).says(&["book.xlsx: is no readable xlsx workbook"]);
}

#[test]
fn an_instance_written_in_an_experiment_reads_tables_and_is_rerun_when_they_change() {
    let scratch = Scratch::new();
    let instance = format!("{SAUCES}{ITEMS}demand: {{table: demand.csv}}").replace('\n', "\n    ");
    let experiment = format!("version: 1\nname: a\ntitle: A\ninstances:\n  one:\n    {instance}\n");
    scratch.write("study/a.yaml", &experiment);
    for (demand, optimum) in [(DEMAND.to_owned(), OPTIMUM), (DEMAND.replace("2,5", "1"), OPTIMUM - 3.0)] {
        scratch.write("study/demand.csv", &demand);
        scratch.run("run study/a.yaml --out out --jobs 1", 0);
        assert!((number(&scratch.csv("out/runs.csv")[0], "objective") - optimum).abs() < 1e-6);
    }
    scratch.write("study/demand.csv", &DEMAND.replace("1001;2", "1002;2"));
    scratch.run("run study/a.yaml --out out", 2).says(&["demand.csv, row 5, column A (`item`): unknown item `1002`"]);
    scratch.write("study/a.yaml", &experiment.replace("periods: 3", "periods: 0"));
    scratch.run("run study/a.yaml --out out", 2).says(&["a.yaml, line 8, instances.one.periods"]);
}

#[test]
fn init_writes_a_working_example_and_never_overwrites() {
    let scratch = Scratch::new();
    scratch.run("init lotsizing", 0).says(&["lotlab solve lotsizing.yaml"]);
    scratch.run("init lotsizing --tables --out tables", 0);
    assert!(scratch.read("tables/lotsizing.yaml").contains("demand: {table: lotsizing-demand.csv}"));
    let objective = |file| scratch.run(&format!("solve {file} --json"), 0).json()["objective"].clone();
    assert_eq!(objective("lotsizing.yaml"), objective("tables/lotsizing.yaml"));

    scratch.write("mine/lotsizing-demand.csv", "mine");
    scratch.run("init lotsizing --tables --out mine", 2).says(&["lotsizing-demand.csv: already exists"]);
    assert!(scratch.read("mine/lotsizing-demand.csv") == "mine" && !scratch.path("mine/lotsizing.yaml").exists());
    scratch.run("init frieght", 2).says(&["did you mean `freight`"]);
}

#[test]
fn a_multistage_demand_table_may_leave_out_the_last_periods() {
    let scratch = Scratch::new();
    scratch.run("init multistage --tables", 0);
    scratch.write("multistage-demand.csv", "component,period,demand\ncity-bike,3,40\n");
    scratch.run("solve multistage.yaml", 0).says(&["optimal"]);
    scratch.write("multistage-bill_of_materials.csv", "component,parent,quantity\nwheel,city-bike,2\nframe,bike,1\n");
    scratch
        .run("solve multistage.yaml", 2)
        .says(&["materials.csv, row 3, column B (`parent`): unknown component `bike`"]);
}

fn with_sheets() -> Scratch {
    let scratch = Scratch::new();
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/sheets")).unwrap() {
        let entry = entry.unwrap();
        std::fs::copy(entry.path(), scratch.path(entry.file_name().to_str().unwrap())).unwrap();
    }
    scratch
}

#[test]
fn a_forecast_has_one_optimum_however_a_planner_saves_it() {
    let scratch = with_sheets();
    for case in scratch.csv("expected.csv") {
        let ran =
            scratch.run(&format!("solve {} --json", case["file"]), if case["status"] == "refused" { 2 } else { 0 });
        ran.says(&[&case["says"]]);
        if case["status"] != "refused" {
            assert_eq!(ran.json()["status"], case["status"], "{case:?}");
            assert_eq!(ran.json()["objective"].as_f64().map(f64::round), case["objective"].parse().ok(), "{case:?}");
            assert_eq!(
                ran.stderr.matches("warning: ").count(),
                usize::from(!case["says"].is_empty()),
                "{}",
                ran.stderr
            );
        }
    }
}

#[test]
fn messages_use_the_calendar_and_numbered_periods_leave_the_run_key_alone() {
    let scratch = with_sheets();
    let key = |file| scratch.run(&format!("solve {file} --json"), 0).json()["key"].as_str().unwrap().to_owned();
    assert_eq!(key("clean.yaml"), key("wide-numbers.yaml"));
    scratch.write("plan.yaml", "lots: [{item: jam, period: 2, quantity: 4600}]");
    scratch.run("check wide-iso-weeks.yaml plan.yaml", 1).says(&["short of jam in 2027-W14", "4720 in 2027-W15"]);
    scratch.write("tight.yaml", &scratch.read("wide-months.yaml").replace("2400", "1000"));
    scratch.run("solve tight.yaml", 0).says(&["infeasible", "Jan 2027"]);
    scratch.write("tight.yaml", &scratch.read("wide-months.yaml").replace("periods: 6", "periods: 5"));
    scratch.run("solve tight.yaml", 2).says(&["row 2, column G (`Jun 2027`): is beyond May 2027"]);
}

#[test]
fn a_hint_names_only_this_models_columns_and_a_blank_name_is_called_blank() {
    let scratch = with_sheets();
    scratch.write("clean.csv", "item,period,demand,site\njam,1,5,a\n");
    scratch.run("solve clean.yaml", 2).says(&["use one of: item, period, demand;"]);
    scratch.write("clean.csv", "item,period,demand\n,1,5\njam,2,5\n");
    scratch.run("solve clean.yaml", 2).says(&["row 2, column A (`item`): is blank"]);
}

#[test]
fn a_forecast_that_libreoffice_saved_gives_the_same_model_in_every_format() {
    let scratch = with_sheets();
    scratch.run("export clean.yaml --to clean.lp", 0);
    let (merged, hidden) = ("merged range E5:G5", "counted the hidden row 5; counted the hidden column D (`Week 53`)");
    let saved = [
        ("merged.ods", merged),
        ("merged.xls", merged),
        ("hidden.ods", hidden),
        ("hidden.xlsx", hidden),
        ("months.csv", "Notes"),
    ];
    for (file, remark) in saved {
        scratch.write("a.yaml", &scratch.read("clean.yaml").replace("clean.csv", &format!("saved-{file}")));
        scratch.run("export a.yaml --to a.lp", 0).says(&[remark]);
        assert_eq!(scratch.read("a.lp"), scratch.read("clean.lp"), "{file}");
    }
}
