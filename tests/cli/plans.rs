//! A plan as a workbook, as CSV files and as a page, and the way back.

use crate::support::Scratch;
use std::io::{Cursor, Write};

/// Jam is best made twice, and `=1+1` once.
const JAM: &str = "problem: lotsizing\nmodel: multi_item\nperiods: 3\ncalendar: 2026-W52\ncapacity: 500\nitems:\n\
                   - {name: <b>jam, setup_cost: 100, holding_cost: 1}\n- {name: =1+1, setup_cost: 90, holding_cost: 1}\n\
                   demand: {<b>jam: [110, 20, 170], =1+1: [5, 5, 5]}\n";

fn parts(scratch: &Scratch, book: &str) -> Vec<(String, String)> {
    let mut archive = zip::ZipArchive::new(std::fs::File::open(scratch.path(book)).unwrap()).unwrap();
    let names: Vec<String> = archive.file_names().map(|name| name.unwrap().into_owned()).collect();
    names
        .into_iter()
        .map(|name| (name.clone(), std::io::read_to_string(archive.by_name(&name).unwrap()).unwrap()))
        .collect()
}

/// Copies `plan.xlsx` to `edited.xlsx`, with one number changed on each of these sheets, which count from 1.
fn edit(scratch: &Scratch, changes: &[(usize, &str, &str)]) {
    let mut book = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, mut xml) in parts(scratch, "plan.xlsx") {
        for (_, old, new) in changes.iter().filter(|(sheet, ..)| name.ends_with(&format!("/sheet{sheet}.xml"))) {
            assert!(xml.contains(&format!("<v>{old}</v>")), "{name}: {xml}");
            xml = xml.replacen(&format!("<v>{old}</v>"), &format!("<v>{new}</v>"), 1);
        }
        book.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        book.write_all(xml.as_bytes()).unwrap();
    }
    std::fs::write(scratch.path("edited.xlsx"), book.finish().unwrap().into_inner()).unwrap();
}

#[test]
fn each_examples_plan_comes_back_from_its_workbook_and_its_csv_files() {
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap() {
        let (scratch, name) = (Scratch::new(), entry.unwrap().file_name().into_string().unwrap());
        if !name.ends_with(".yaml") {
            continue;
        }
        scratch.copy(&format!("examples/{name}"), "a.yaml");
        if name != "mip.yaml" {
            scratch.write("a.yaml", &(scratch.read("a.yaml") + "\ncalendar: Nov 2027\n"));
        }
        let row =
            scratch.run("solve a.yaml --gap 0.02 --plan plan.xlsx --plan-tables out --report a.html --json", 0).json();
        for plan in ["plan.xlsx", "out"] {
            let ran = scratch.run(&format!("check a.yaml {plan}"), 0);
            let objective: f64 = ran.stdout.split_whitespace().nth(5).unwrap().parse().unwrap();
            assert!(
                (objective - row["objective"].as_f64().unwrap()).abs() < 0.006,
                "{name}, {plan}: {objective} for {row}"
            );
            assert!(!ran.stderr.contains("warning"), "{name}, {plan}: {}", ran.stderr);
        }
        assert!(name == "mip.yaml" || scratch.read("a.html").contains("<th>Dec 2027</th>"), "{name}");
    }
}

#[test]
fn a_lot_may_be_changed_in_the_grid_or_in_the_long_table() {
    const GRID: usize = 2;
    const STOCK: usize = 3;
    const LONG: usize = 6;
    let scratch = Scratch::new();
    scratch.write("jam.yaml", JAM);
    scratch.run("solve jam.yaml --plan-tables plan.xlsx", 0).says(&["lots by period", "2026-W53", "325"]);
    for sheets in [&[GRID][..], &[LONG], &[GRID, LONG]] {
        edit(&scratch, &sheets.iter().map(|sheet| (*sheet, "130", "140")).collect::<Vec<_>>());
        scratch.run("check jam.yaml edited.xlsx", 0).says(&["355"]);
    }
    edit(&scratch, &[(GRID, "130", "120")]);
    scratch.run("check jam.yaml edited.xlsx", 1).says(&["10 short of <b>jam in 2026-W53", "setup_cost"]);
    edit(&scratch, &[(GRID, "130", "140"), (LONG, "130", "150")]);
    scratch
        .run("check jam.yaml edited.xlsx", 2)
        .says(&["sheet lots by period, row 2, column B (`2026-W52`): differs from"]);
    edit(&scratch, &[(STOCK, "20", "0")]);
    scratch.run("check jam.yaml edited.xlsx", 0).says(&["sheet stock by period: was changed, but is not read"]);
}

#[test]
fn names_stay_text_and_periods_keep_their_labels_in_every_output() {
    let scratch = Scratch::new();
    scratch.write("jam.yaml", JAM);
    scratch.run("solve jam.yaml --plan plan.yaml --plan-tables plan.xlsx --report plan.html", 0);
    assert!(parts(&scratch, "plan.xlsx").iter().all(|(_, xml)| !xml.contains("<f>")));
    let page = scratch.read("plan.html");
    assert!(
        page.contains("&lt;b&gt;jam")
            && !page.contains("<b>jam")
            && !page.contains("<script")
            && !page.contains("http:")
    );
    assert!(scratch.read("plan.yaml").contains("period: \"2027-W01\""));
    scratch.run("check jam.yaml plan.yaml", 0);
    scratch.write("plan.yaml", &scratch.read("plan.yaml").replace("2027-W01", "soon"));
    scratch.run("check jam.yaml plan.yaml", 2).says(&["plan.yaml, line 5, lots[2].period: `soon` is no period"]);

    scratch.run("solve jam.yaml --plan plan.csv --plan-tables out", 0).says(&["plan.csv will be YAML"]);
    scratch.run("check jam.yaml plan.csv", 0);
    let lots = scratch.read("out/lots.csv");
    scratch.write("out/lots.csv", &lots.replace(',', ";").replace("130", "130,5"));
    scratch.run("check jam.yaml out/lots.csv", 0).says(&["326.50"]);
    scratch.write("out/lots.csv", &lots.replace("<b>jam", "jelly"));
    scratch.run("check jam.yaml out", 2).says(&["lots.csv, row 2, column A (`item`): unknown item `jelly`"]);
}

#[test]
fn a_flexibility_lot_that_is_moved_takes_its_deliveries_along() {
    let scratch = Scratch::new();
    let instance = "problem: flexibility\nperiods: 2\nitems: [{name: A, setup_cost: 10, setup_time: 0, holding_cost: 1}]\ncustomers: [C]\n\
                    plants: [{name: P, capacity: 40, overtime_cost: 2}]\ntransport_cost: {P: {C: 0}}\ndemand: {A: {C: [20, 30]}}";
    scratch.write("a.yaml", instance);
    scratch.run("solve a.yaml --plan-tables out", 0);
    scratch.run("check a.yaml out/stock.csv", 2).says(&["is not read"]);
    let (production, shipments) = (scratch.read("out/production.csv"), scratch.read("out/shipments.csv"));
    // One setup, 30 held and 10 of overtime.
    scratch.write("out/production.csv", "item,plant,period,quantity\nA,P,1,50\n");
    scratch.run("check a.yaml out", 0).says(&["assigned again", " 60\n"]);
    scratch.write("out/shipments.csv", &shipments.replace("20", "21"));
    scratch.run("check a.yaml out", 2).says(&["does not agree with `shipments`"]);
    scratch.write("out/production.csv", &production);
    scratch.run("check a.yaml out", 1).says(&["C gets 21"]);
}

#[test]
fn the_summary_says_how_to_see_what_it_cut_and_a_page_says_why_there_is_no_plan() {
    let scratch = Scratch::new();
    let instance = "problem: lotsizing\nmodel: single_item\nperiods: 40\nsetup_cost: 1\nholding_cost: 1\ndemand: 100\n";
    scratch.write("long.yaml", instance);
    scratch.run("solve long.yaml", 0).says(&["more periods", "add `--plan-tables plan.xlsx`"]);
    scratch.write("tight.yaml", &format!("{instance}capacity: 50"));
    scratch.run("solve tight.yaml --report plan.html", 0);
    assert!(scratch.read("plan.html").contains("infeasible") && scratch.read("plan.html").contains("capacity"));
}

#[test]
fn init_writes_an_example_as_one_workbook_that_solves_alike() {
    let scratch = Scratch::new();
    scratch.run("init lotsizing --workbook", 0).says(&["lotlab solve lotsizing.xlsx"]);
    scratch.run("init lotsizing", 0);
    let key = |file| scratch.run(&format!("solve {file} --json"), 0).json()["key"].clone();
    assert_eq!(key("lotsizing.xlsx"), key("lotsizing.yaml"));
    scratch.run("solve lotsizing.xlsx --plan-tables lotsizing.xlsx", 2).says(&["is part of the instance"]);
    scratch.run("solve lotsizing.xlsx --plan-tables plan.xlsx", 0);
    scratch.run("check plan.xlsx lotsizing.xlsx", 2).says(&["swapped"]);
}
