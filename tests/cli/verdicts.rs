//! Whether an experiment reproduced: verdicts on real runs, `spread`, `index`, and the screen that `run` ends with.

use crate::support::{Record, Scratch};

/// Dedicated plants are solved to the end at once, so no figure depends on a clock.
const STUDY: &str = "
name: plants
problem: flexibility
generator: {items: 2, periods: 5, customers: 12, flexibility: dedicated}
factors: {base: 1..6, capacity: [80, 100, 120]}
limits: {gap: 0}
replicate: base
tables:
- id: use
  rows: capacity
  mean_over: capacity
  percent: true
  metrics:
  - {label: used, metric: capacity_use}
  - {label: setup, metric: setup_cost, aggregate: share, of: objective}
  - {label: overtime, metric: overtime_cost, aggregate: share, of: objective}
  - {label: transport, metric: transport_cost, aggregate: share, of: objective}
  published:
    source: Another seed
    columns: [used, setup, overtime, transport]
    rows:
";

/// The study, with this folder's table as the published one.
fn posing(scratch: &Scratch, folder: &str) -> String {
    let cells = scratch.csv(&format!("{folder}/tables/use.csv"));
    let row = |cells: &[Record]| {
        let values: Vec<String> =
            cells.iter().map(|cell| format!("{:.2}", cell["value"].parse::<f64>().unwrap())).collect();
        format!("    - [{}, {}]\n", cells[0]["capacity"], values.join(", "))
    };
    STUDY.to_owned() + &cells.chunks(4).map(row).collect::<String>() + "spread: spread.yaml\n"
}

#[test]
fn other_seeds_posing_as_published_agree_and_a_tenth_less_capacity_differs() {
    let scratch = Scratch::new();
    scratch.write("plain.yaml", &format!("{STUDY}    - [80, 0, 0, 0, 0]\n"));
    for seed in 1..=12 {
        scratch.run(&format!("run plain.yaml --seed {seed} --out {seed}"), 0);
    }
    scratch.run("spread 1 2 3 4 5 6 7 8 --out spread.yaml", 0).says(&["16 cells over 8 seeds"]);

    // Neither side's seed is among those that the spread was measured on.
    let mut verdicts = Vec::new();
    for seed in 9..=12 {
        scratch.write("posed.yaml", &posing(&scratch, &seed.to_string()));
        scratch.run("run posed.yaml --out out", 0);
        verdicts.extend(scratch.csv("out/tables/use.csv").into_iter().map(|cell| cell["agreement"].clone()));
    }
    let agreeing = verdicts.iter().filter(|verdict| *verdict == "agrees").count();
    assert!(verdicts.len() == 64 && agreeing >= 58, "{agreeing} of {}", verdicts.len());
    scratch.run("verify out", 0);

    // The rows keep their published names, while the plants have 72, 90 and 108.
    let posed = scratch.read("posed.yaml");
    let lowered =
        [("[80, 100, 120]", "[72, 90, 108]"), ("- [80,", "- [72,"), ("- [100,", "- [90,"), ("- [120,", "- [108,")];
    scratch.write("posed.yaml", &lowered.iter().fold(posed, |text, (from, to)| text.replace(from, to)));
    let spread = scratch.read("spread.yaml");
    scratch.write(
        "spread.yaml",
        &spread.replace("\"[80]", "\"[72]").replace("\"[100]", "\"[90]").replace("\"[120]", "\"[108]"),
    );
    scratch.run("run posed.yaml --out less", 0);
    let cells = scratch.csv("less/tables/use.csv");
    let used: Vec<&str> =
        cells.iter().filter(|cell| cell["metric"] == "used").map(|cell| &cell["agreement"][..]).collect();
    assert_eq!(used, ["differs"; 4]);
    assert!(!scratch.read("less/report.md").contains("allowances come from the draws of one seed"));
}

/// One cell of each verdict, on given instances whose optima are 10, 20, 30 and 40.
fn four_verdicts(tables: usize) -> Scratch {
    let instance = |cost: usize| {
        format!(
            "  i{cost}: {{problem: lotsizing, model: single_item, periods: 1, demand: [7], setup_cost: {cost}, holding_cost: 1}}\n"
        )
    };
    let table = |number: usize| {
        format!(
            "- id: table-{number}\n  note: What is known.\n  rows: instance\n  metric: objective\n  better: less\n  published:\n    \
             source: S\n    columns: objective\n    rows: [[i10, 10], [i20, 25], [i30, 3], [i40, 35]]\n    \
             errata: [{{rows: i30, reason: A digit is lost.}}]\n"
        )
    };
    let (instances, tables) = ([10, 20, 30, 40].map(instance).concat(), (1..=tables).map(table).collect::<String>());
    let scratch = Scratch::new();
    scratch.write(
        "four.yaml",
        &format!("title: Four lots\nprofiles: {{smoke: {{}}}}\ninstances:\n{instances}tables:\n{tables}"),
    );
    scratch
}

#[test]
fn the_report_opens_with_the_answer_and_colours_its_cells() {
    let scratch = four_verdicts(1);
    scratch.run("run four.yaml", 0);
    let verdicts: Vec<_> =
        scratch.csv("out/four/tables/table-1.csv").iter().map(|cell| cell["agreement"].clone()).collect();
    assert_eq!(verdicts, ["agrees", "better", "erratum", "differs"]);
    let page = scratch.read("out/four/report.html");
    let parts = [
        "Partly reproduced.",
        "Of 4 published cells, 1 agrees, 1 is better here, 1 is an erratum and 1 differs.",
        "<svg",
        "Scorecard",
        "<td class=\"bad\" title=\"differs\">40.00",
        "A digit is lost.",
    ];
    assert!(parts.map(|part| page.find(part).expect(part)).is_sorted());
    assert!(scratch.read("out/four/tables/table-1.md").contains("| i40 | 40.00 *differs* |"));

    scratch.run("run four.yaml --profile smoke --out smoke", 0);
    let page = scratch.read("smoke/report.md");
    assert!(page.contains("## Summary\n\n> **This is only a smoke run.") && !page.contains("reproduced"));
}

#[test]
fn results_from_before_the_verdicts_still_verify_and_compare() {
    let scratch = four_verdicts(1);
    scratch.run("run four.yaml --out old", 0);
    scratch.run("run four.yaml --out new", 0);
    let table = scratch.read("old/tables/table-1.csv");
    scratch.write("old/tables/table-1.csv", &table.replace("differs", "agrees"));
    scratch.run("verify old", 1).says(&["has `agrees` as its agreement"]);

    let without_verdicts: String =
        table.lines().map(|line| line.rsplitn(3, ',').last().unwrap().to_owned() + "\n").collect();
    scratch.write("old/tables/table-1.csv", &without_verdicts);
    std::fs::remove_dir_all(scratch.path("old/plots/summary")).unwrap();
    std::fs::remove_file(scratch.path("old/store/report-version.txt")).unwrap();
    scratch.run("verify old", 0);
    scratch.run("diff old new", 0);
}

#[test]
fn an_index_joins_folders_and_every_link_of_it_leads_to_a_file() {
    let scratch = four_verdicts(2);
    scratch.run("run four.yaml --out all/a#(1)", 0);
    scratch.run("run four.yaml --profile smoke --out b", 0);
    scratch.run("index all/a#(1) b --out all/README.md", 0).says(&["Of 16 published cells, 4 agree"]);
    let page = scratch.read("all/README.md");
    let links: Vec<&str> = page.split("](").skip(1).map(|rest| rest.split(')').next().unwrap()).collect();
    assert_eq!(links.len(), 10);
    for link in links {
        assert!(scratch.path("all").join(link.replace("%23%281%29", "#(1)")).is_file(), "{link}");
    }
    assert!(["Partly reproduced", "Only a smoke run", "What is known."].iter().all(|part| page.contains(part)));
    scratch.run("index all/a#(1) b --out index.html", 0);
    assert!(scratch.read("index.html").contains("href=\"b/report.html#table-table-2\""));
    scratch.run("run four.yaml --profile smoke --out quick", 0);
    scratch.run("index quick --out index.html", 0).says(&["Only a smoke run, too small to say what reproduces: four."]);
    scratch.run("index b --out index.txt", 2).says(&["end it in .html or .md"]);
    scratch.run("index all --out index.html", 2).says(&["holds no run store"]);
}

#[test]
fn a_spread_needs_like_campaigns_under_other_seeds_and_serves_only_the_figures_measured() {
    let scratch = Scratch::new();
    let yaml = format!("{STUDY}    - [80, 0, 0, 0, 0]\n")
        .replace("base: 1..6, capacity: [80, 100, 120]", "base: 1..2, capacity: 80");
    scratch.write("plain.yaml", &yaml);
    for (flags, folder) in [("--seed 1", "a"), ("--seed 2", "b"), ("--seed 3 --set base=1", "c")] {
        scratch.run(&format!("run plain.yaml {flags} --out {folder}"), 0);
    }
    assert!(scratch.read("a/report.md").contains("allowances come from the draws of one seed"));
    scratch.run("spread a a --out spread.yaml", 2).says(&["has the seed 1"]);
    scratch.run("spread a c --out spread.yaml", 2).says(&["holds other runs or tables"]);
    scratch.write("named.yaml", &(yaml.clone() + "spread: spread.yaml\n"));
    scratch.run("run named.yaml --dry-run", 2).says(&["there is no file spread.yaml"]);
    scratch.run("spread a b --out spread.yaml", 0);
    scratch.run("run named.yaml --seed 1 --out a", 0).says(&["solved 0 runs"]);
    scratch.write("named.yaml", &scratch.read("named.yaml").replace("metric: capacity_use", "metric: gap"));
    scratch.run("run named.yaml --dry-run", 0).says(&["measured for other figures"]);
}

#[test]
fn every_published_cell_of_the_worked_example_has_a_verdict_in_a_copy_of_the_experiment() {
    let scratch = Scratch::new();
    scratch.run("init experiment flexibility", 0);
    let tables = ["teixeira-example", "teixeira-5", "teixeira-6", "teixeira-7"];
    scratch.run(&format!("run flexibility.yaml --table {} --out out", tables.join(",")), 0);
    for cell in tables.iter().flat_map(|table| scratch.csv(&format!("out/tables/{table}.csv"))) {
        assert_eq!(cell["published"].is_empty(), cell["agreement"].is_empty(), "{cell:?}");
    }
    assert_eq!(scratch.csv("out/tables/teixeira-example.csv")[0]["agreement"], "erratum");
}

#[test]
fn on_a_terminal_run_ends_in_one_screen() {
    for (tables, flags, snapshot) in [(2, "", "ending-80"), (30, "--profile smoke", "ending-smoke-80")] {
        let scratch = four_verdicts(tables);
        let screen = scratch.run_on_terminal(&format!("run four.yaml --jobs 1 {flags}"), 80, 0);
        screen.fits().matches(snapshot);
        assert!(screen.text.lines().count() <= 22, "{}", screen.text);
        scratch.run_on_terminal(&format!("run four.yaml {flags}"), 50, 0).fits();
    }
}

#[test]
fn a_small_experiment_without_published_values_ends_with_its_table() {
    let scratch = Scratch::new();
    let table = "tables: [{id: cost, rows: capacity, metric: objective}]";
    scratch.write("own.yaml", &format!("{}{table}", STUDY.split("tables:").next().unwrap().replace("1..6", "1")));
    scratch.run_on_terminal("run own.yaml --jobs 1", 80, 0).fits().matches("ending-unpublished-80");
}

#[test]
fn a_pipe_and_a_chosen_table_still_get_the_tables() {
    let scratch = four_verdicts(1);
    let piped = "table-1: table-1\n  instance          objective\n       i10  10.00 (10.00) [1]\n       i20  20.00 (25.00) [1]\n       \
                 i30   30.00 (3.00) [1]\n       i40  40.00 (35.00) [1]\nEach cell: value (S) [runs behind it]\nWhat is known.\n\n\
                 4 runs: 4 optimal\n";
    assert_eq!(scratch.run("run four.yaml", 0).stdout, piped);
    assert_eq!(scratch.run("run four.yaml --table table-1", 0).stdout, piped);
    let verdicts = "table-1: Of 4 published cells, 1 agrees, 1 is better here, 1 is an erratum and 1 differs.\n";
    let screen = scratch.run_on_terminal("run four.yaml --table table-1", 100, 0).text;
    assert!(screen.contains(&format!("{piped}{verdicts}")), "{screen}");
}
