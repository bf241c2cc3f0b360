//! The `lotsizing` problem from the command line.

use crate::support::{SOLVERS, Scratch, number};

/// Two items over three periods. Capacity leaves no room for one lot of the first, so the optimum is 130 + 70.
const TRIGEIRO: &str = "    2    3\r\n    1\r\n   50\r\n 1.00 1.00   5.  55.\r\n 1.00 2.00   5.  70.\r\n   \
                        20    0\r\n   20    0\r\n   20   10\r\n  Bi   hi   su   su\r\n\u{1a}\0\0";
const MULTI_PLANT: &str = "1 1\n2\n50\n50\n1 5 10 1\n1 5 90 1\n0.2 0.2\n10 20\n\n0.5\n";

#[test]
fn benchmark_files_are_recognised_whatever_their_names() {
    let scratch = Scratch::new();
    for (text, optimum) in [(TRIGEIRO, 200.0), (MULTI_PLANT, 50.0)] {
        scratch.write("instance.txt", text);
        for solver in SOLVERS {
            let run = scratch.run(&format!("solve instance.txt --solver {solver} --json --plan plan.yaml"), 0).json();
            assert_eq!((run["objective"].as_f64(), run["verified"].as_bool()), (Some(optimum), Some(true)));
            scratch.run("check instance.txt plan.yaml", 0).says(&["setup_cost"]);
        }
    }
    scratch.write("short.DAT", &TRIGEIRO.replace("   20   10", "   20"));
    scratch.run("solve short.DAT", 2).says(&["short.DAT, line 8", "period 3"]);
}

#[test]
fn the_benchmark_takes_its_files_by_glob() {
    let scratch = Scratch::new();
    scratch.copy("benchmarks/lotsizing.yaml", "bench.yaml");
    ["F1", "F10", "F20", "F21"].iter().for_each(|name| scratch.write(&format!("trigeiro/{name}.DAT"), TRIGEIRO));
    scratch.run("run bench.yaml --out out --jobs 1", 0);
    let runs = scratch.csv("out/runs.csv");
    assert!(runs.iter().all(|run| number(run, "objective") == 200.0 && !run["instance"].contains("F21")));
    assert_eq!(scratch.csv("out/tables/lotsizing-trigeiro.csv").len(), 2 * 4, "two methods, four metrics");
}

#[test]
fn a_plan_for_a_roomier_line_breaks_the_capacity_rule() {
    let scratch = Scratch::new();
    scratch.copy("examples/lotsizing.yaml", "line.yaml");
    scratch.run("solve line.yaml --plan plan.yaml --plan-tables tables", 0).says(&["optimal"]);
    let total = |table: &str, column| scratch.csv(table).iter().map(|row| number(row, column)).sum::<f64>();
    assert!((total("tables/lots.csv", "quantity") - total("tables/stock.csv", "demand")).abs() < 1e-3);
    scratch.write("tight.yaml", &scratch.read("line.yaml").replace("[2400,", "[1000,"));
    scratch.run("check tight.yaml plan.yaml", 1).says(&["capacity", "period 1"]);
}

#[test]
fn the_smoke_profile_compares_the_formulations_of_every_model() {
    let scratch = Scratch::new();
    scratch.run("run lotsizing --profile smoke --table lotsizing-lp-bound --out out --jobs 1 --time-limit 60", 0);
    let runs = scratch.csv("out/runs.csv");
    assert!(runs.iter().all(|run| run["status"] == "optimal" && run["verified"] == "true"));
    let bounds =
        |method| runs.iter().filter(|run| run["method"] == method).map(|run| number(run, "lp_bound")).sum::<f64>();
    assert!(bounds("shortest_path") > bounds("printed"));
    assert_eq!(scratch.csv("out/tables/lotsizing-lp-bound.csv").len(), 6 * 4, "six models, four methods");
}

#[test]
fn stock_on_hand_comes_from_the_items_table_or_from_one_of_its_own() {
    let scratch = Scratch::new();
    let head = "problem: lotsizing\nmodel: multi_plant\nperiods: 2\nplants: [P, Q]\ntransfer_cost: 2\n\
                demand: {A: {Q: [0, 20]}}\nitems: {table: items.csv}\n";
    scratch.write("column.yaml", head);
    scratch.write("items.csv", "item,plant,setup_cost,holding_cost,On hand\nA,P,100,3,20\nA,Q,100,1,\n");
    let objective = |file: &str| scratch.run(&format!("solve {file} --json"), 0).json()["objective"].as_f64();
    assert_eq!(objective("column.yaml"), Some(60.0));
    scratch.write("own.yaml", &format!("{head}initial_stock: {{table: stock.csv}}\n"));
    scratch.write("stock.csv", "item,plant,stock\nA,Q,25\n");
    scratch.run("solve own.yaml", 2).says(&["stock.csv", "is also given under the item `A`"]);
    scratch.write("items.csv", "item,setup_cost,holding_cost\nA,100,1\n");
    assert_eq!(objective("own.yaml"), Some(30.0));
    scratch.run("solve own.yaml --plan plan.yaml --plan-tables tables", 0);
    scratch.run("check own.yaml plan.yaml", 0);
    let stock: Vec<String> = scratch.csv("tables/stock.csv").iter().map(|row| row["stock"].clone()).collect();
    assert_eq!(stock, ["0", "0", "25", "5"]);
}
