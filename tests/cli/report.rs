//! The files that `run` and `report` write, opened with the programs that readers use.

use crate::support::{Ran, SOLVERS, Scratch, number};
use crate::tools;
use serde_json::{Value, json};
use std::process::Command;

const GENERATOR: &str = include_str!("../fixtures/tiny-generator.yaml");

fn experiment(scratch: &Scratch, yaml: &str, flags: &str, code: i32) -> Ran {
    scratch.write("test.yaml", &format!("{GENERATOR}{yaml}"));
    scratch.run(&format!("run test.yaml --out out --jobs 1 {flags}"), code)
}

fn hostile() -> (Scratch, Ran) {
    let scratch = Scratch::new();
    let ran = experiment(&scratch, include_str!("../fixtures/hostile-names.yaml"), "", 0);
    (scratch, ran)
}

#[track_caller]
fn succeed(command: &mut Command, scratch: &Scratch) -> String {
    let output = command.current_dir(scratch.path("")).output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    assert!(output.status.success(), "{stdout}\n{stderr}");
    stdout
}

#[test]
fn chromium_shows_the_whole_report_wide_and_narrow_with_names_as_text() {
    let (scratch, _) = hostile();
    let Some(mut chromium) = tools::chromium(&scratch.path("")) else { return };
    scratch.copy("tests/fixtures/inspect-report.html", "inspect.html");
    let page = format!("file://{}", scratch.path("inspect.html").display());
    let dump = succeed(chromium.args(["--allow-file-access-from-files", "--dump-dom", &page]), &scratch);
    let found = dump.split_once("<pre id=\"found\">").unwrap().1.split_once("</pre>").unwrap().0;
    let pages: [Value; 2] = serde_json::from_str(found).unwrap();
    for (page, width) in pages.iter().zip([1300.0, 360.0]) {
        let list = |key: &str| page[key].as_array().unwrap();
        assert_eq!(page["title"], "</title><script>document.title = \"ran\"</script>");
        assert_eq!(
            page["chapters"],
            json!(["Summary", "Claims", "Plots", "Comparisons", "Best-known values", "Tables", "Runs"])
        );
        assert_eq!((&page["foreign"], &page["overflow"]), (&json!(0), &json!(0)));
        for name in ["<script>", "=1+1", "a_b%", "\"><b>"].map(Value::from) {
            assert!(list("cells").contains(&name) && list("plot_texts").contains(&name), "{name}");
        }
        assert_eq!(list("plot_widths").len(), 11);
        assert!(list("plot_widths").iter().all(|plot| (250.0..width).contains(&plot.as_f64().unwrap())));
        for link in list("links") {
            assert!(
                list("anchors").contains(link) || scratch.path("out").join(link.as_str().unwrap()).is_file(),
                "{link}"
            );
        }
    }
}

#[test]
fn the_latex_report_and_each_table_compile() {
    let Some(mut pdflatex) = tools::pdflatex() else { return };
    let (scratch, _) = hostile();
    let floats =
        ["tables/cost", "tables/by_capacity", "tables/none", "plots/lines", "plots/profiles/methods-flexibility-highs"];
    let tables = floats.map(|stem| format!("\\input{{out/{stem}.tex}}\n")).concat();
    scratch
        .write("paper.tex", &scratch.read("out/report.tex").replace("\\end{document}", &(tables + "\\end{document}")));
    succeed(pdflatex.arg("paper.tex"), &scratch);
    assert!(scratch.read("out/tables/cost.tex").contains("{[}x{]}\\textbar{}{*}y{*} & a\\_b\\% & 1.00, 2.00 \\\\"));
}

#[test]
fn pyarrow_reads_every_parquet_file_with_its_types_and_the_csv_files_values() {
    let Some(mut python) = tools::python_with_pyarrow() else { return };
    let (scratch, _) = hostile();
    let script = include_str!("../fixtures/read_parquet.py");
    let files: serde_json::Map<String, Value> =
        serde_json::from_str(&succeed(python.args(["-c", script]), &scratch)).unwrap();
    assert_eq!(files.len(), 6);
    for (file, kind, columns) in [
        ("runs", "double", "objective bound gap seconds setup_cost best_known plan_distance"),
        ("runs", "int64", "base capacity nodes seed"),
        ("runs", "string", "instance method status message plan_from key"),
        ("runs", "bool", "verified"),
        ("tables/by_capacity", "int64", "capacity runs failed"),
        ("tables/by_capacity", "double", "value published difference"),
        ("tables/none", "int64", "runs planned"),
        ("claims", "double", "value low high above below"),
        ("claims", "string", "verdict part source"),
        ("comparisons", "double", "seconds nodes time_p"),
        ("comparisons", "int64", "solved draws"),
    ] {
        for column in columns.split(' ') {
            let found = files[&format!("out/{file}.parquet")]["types"][column].as_str().unwrap();
            assert_eq!(found, kind, "{file} {column}");
        }
    }
    for (path, file) in &files {
        let (rows, lines) = (file["rows"].as_array().unwrap(), scratch.csv(&path.replace(".parquet", ".csv")));
        assert_eq!(rows.len(), lines.len(), "{path}");
        for (row, line) in rows.iter().zip(&lines) {
            for (column, text) in line {
                match &row[column.trim_start_matches('\'')] {
                    Value::Null => assert_eq!(text, "", "{path} {column}"),
                    Value::Number(value) => assert_eq!(value.as_f64(), text.parse().ok(), "{path} {column}"),
                    Value::String(value) => assert_eq!(value, text.trim_start_matches('\''), "{path} {column}"),
                    other => assert_eq!(other.to_string(), *text, "{path} {column}"),
                }
            }
        }
    }
}

#[test]
fn names_stay_text_in_csv_markdown_svg_and_on_the_terminal() {
    let (scratch, ran) = hostile();
    assert!(!ran.stdout.contains('\u{1b}'));
    let written = scratch.read("out/store/report-files.txt");
    let with = |extension: &'static str| written.lines().filter(move |name| name.ends_with(extension));
    assert_eq!([".csv", ".md", ".svg"].map(|extension| with(extension).count()), [14, 4, 7]);
    for name in with(".csv") {
        let text = scratch.read(&format!("out/{name}"));
        for line in csv::ReaderBuilder::new().has_headers(false).from_reader(text.as_bytes()).records() {
            let is_formula = |cell: &str| cell.starts_with(['=', '+', '-', '@']) && cell.parse::<f64>().is_err();
            assert!(!line.unwrap().iter().any(is_formula), "{name}");
        }
    }
    assert_eq!(scratch.csv("out/runs.csv")[1]["method"], "'=1+1");
    for name in with(".md").chain(with(".svg")) {
        let text = scratch.read(&format!("out/{name}"));
        assert!(["<script", "<b>", "<img", "<i>"].iter().all(|tag| !text.contains(tag)), "{name}");
    }
    assert!(scratch.read("out/tables/cost.md").contains("| \\[x\\]\\|\\*y\\* | a\\_b% | 1.00, 2.00 |"));
}

#[test]
fn two_solvers_are_compared_and_claims_judged_on_the_terminal_and_in_csv() {
    let scratch = Scratch::new();
    let yaml = "
factors: {base: 1..3, capacity: [60, 200]}
replicate: base
tables: [{id: t, rows: capacity, metric: objective}]
claims:
- {id: a, text: Capacity saves., table: t, groups: &g {less: {capacity: 60}, more: {capacity: 200}}, value: more / less, below: 1}
- {id: b, text: Capacity costs., table: t, groups: *g, value: more / less, above: 1}";
    let ran = experiment(&scratch, yaml, &format!("--solver {}", SOLVERS.join(",")), 0);
    ran.says(&["holds      Capacity saves.", "fails      Capacity costs.", "Instances of one base share data"]);
    let claims = scratch.csv("out/claims.csv");
    assert_eq!((claims[0]["verdict"].as_str(), number(&claims[0], "draws")), ("holds", 3.0));
    assert!(scratch.csv("out/contradictions.csv").is_empty());
    if SOLVERS.len() > 1 {
        ran.says(&["Solvers: highs against cbc", "Of 6 cases, highs solved 6. cbc solved 6"]);
        assert_eq!(number(&scratch.csv("out/comparisons.csv")[1], "draws"), 3.0);
        assert_eq!(number(scratch.csv("out/plots/profiles/solvers.csv").last().unwrap(), "share_solved"), 1.0);
    }
}

#[test]
fn a_bound_beyond_another_runs_plan_is_loud_and_fails_the_run() {
    let scratch = Scratch::new();
    let yaml = "methods: [default, printed]";
    experiment(&scratch, yaml, "", 0);
    let path = format!("out/store/runs/{}.json", scratch.csv("out/runs.csv")[1]["key"]);
    scratch.edit_unsealed(&path, |record| {
        (record["status"], record["objective"], record["bound"]) = (json!("no_solution"), Value::Null, json!(1e9));
    });
    let ran = experiment(&scratch, yaml, "", 1);
    assert!(
        ran.stderr.contains("CONTRADICTION") && ran.stderr.contains("printed on highs claims a bound of 1000000000")
    );
    assert_eq!(scratch.csv("out/contradictions.csv")[0]["kind"], "bound_beyond_plan");
    assert!(scratch.read("out/report.html").contains("role=\"alert\">CONTRADICTION"));
}

#[test]
fn a_file_of_best_known_values_gives_distances_and_flags_a_bound_beyond_one() {
    let scratch = Scratch::new();
    let yaml = "factors: {base: 1..2}\nbest_known: best.csv";
    experiment(&scratch, yaml, "", 2).says(&["best.csv: cannot be read"]);
    scratch.write("best.csv", "instance,value\nbase-1,1e8\n");
    experiment(&scratch, yaml, "", 0).says(&["better: 1"]);
    let runs = scratch.csv("out/runs.csv");
    assert!((number(&runs[0], "plan_distance") - (number(&runs[0], "objective") / 1e8 - 1.0)).abs() < 1e-12);
    assert_eq!(runs[1]["plan_distance"], "");
    scratch.write("best.csv", "instance,value\nbase-2,1\n");
    experiment(&scratch, yaml, "", 1).says(&["reused 2", "beyond the best-known value 1", "CONTRADICTS IT"]);
}

#[test]
fn an_unfinished_campaign_reports_what_it_has_and_says_so() {
    let (scratch, _) = hostile();
    let runs = scratch.csv("out/runs.csv");
    for (removed, run) in (1..).zip(&runs) {
        std::fs::remove_file(scratch.path(&format!("out/store/runs/{}.json", run["key"]))).unwrap();
        if removed == 1 || removed == runs.len() {
            let warning = format!("unfinished: {removed} of 8 runs are not run yet");
            scratch.run("report out", 0).says(&[&warning]);
            assert!(scratch.read("out/report.html").contains(&warning));
            assert!(scratch.read("out/tables/cost.tex").contains("not run"));
            assert_eq!(scratch.csv("out/runs.csv").len(), 8 - removed);
        }
    }
}

#[test]
fn another_campaign_removes_the_earlier_reports_files_and_none_of_the_users() {
    let (scratch, _) = hostile();
    scratch.write("out/tables/mine.csv", "kept");
    scratch.write("outside.csv", "kept");
    scratch.write(
        "out/store/report-files.txt",
        &(scratch.read("out/store/report-files.txt") + "tables/../../outside.csv\n"),
    );
    experiment(&scratch, "tables: [{id: other, metric: objective}]", "", 0);
    for name in ["tables/cost.csv", "tables/cost.tex", "plots/heat.svg", "claims.csv", "comparisons.parquet"] {
        assert!(!scratch.path("out").join(name).exists(), "{name}");
    }
    assert_eq!([scratch.read("out/tables/mine.csv"), scratch.read("outside.csv")], ["kept"; 2]);
    assert_eq!(scratch.csv("out/tables/other.csv").len(), 1);
}

#[test]
fn a_plan_table_is_tabulated_from_the_stored_plans() {
    let scratch = Scratch::new();
    let table = "tables: [{id: t, plan_table: capacity, rows: plant, metric: overtime, aggregate: sum}]";
    experiment(&scratch, &format!("factors: {{capacity: [50]}}\n{table}"), "", 0);
    let hours: f64 = scratch.csv("out/tables/t.csv").iter().map(|cell| number(cell, "value")).sum();
    assert!(hours > 0.0 && (300.0 * hours - number(&scratch.csv("out/runs.csv")[0], "overtime_cost")).abs() < 1e-3);
    experiment(&scratch, &table.replace("rows: plant", "rows: plants"), "", 0).says(&["did you mean `plant`"]);
}

#[cfg(feature = "cbc")]
#[test]
fn both_solvers_reach_the_same_optima_in_the_solvers_experiment() {
    let scratch = Scratch::new();
    scratch.run("run solvers --profile smoke --time-limit 60 --out out --jobs 1", 0);
    let runs = scratch.csv("out/runs.csv");
    for pair in runs.chunks(2) {
        assert_eq!([&pair[0]["status"], &pair[1]["status"]], ["optimal"; 2], "{}", pair[0]["instance"]);
        assert!((number(&pair[0], "objective") / number(&pair[1], "objective") - 1.0).abs() < 2e-4);
    }
    assert_eq!(number(&scratch.csv("out/comparisons.csv")[0], "solved"), runs.len() as f64 / 2.0);
}
