//! A fuzz test for each kind of file.

use super::mutate::{self, pick};
use super::samples::{self, examples};
use super::tree::render;
use super::{Case, fuzz};
use crate::experiment::{BUILT_IN, Experiment, Expression, Overrides, Source, expand};
use crate::input::{Document, InputError, read_text, take_tables, to_yaml};
use crate::planning::AnyInstance;
use crate::problems::load_instance;
use crate::report::{Difference, RunFile, Sheet, Tolerances};
use serde_json::json;
use std::io::{Cursor, Write};
use std::path::Path;

/// Workers and stores get an instance as lotlab writes it, so what is accepted must come back the same.
fn load(path: &Path) -> Result<Box<dyn AnyInstance>, InputError> {
    let instance = load_instance(path)?;
    let written = instance.to_value();
    assert_eq!(samples::read(&to_yaml(&written)).unwrap().to_value(), written);
    instance.model_sizes().admit("default", |message, mend| InputError::new(path, message, mend))?;
    Ok(instance)
}

fn check(instance: &dyn AnyInstance, plan: &Document) -> Result<(), InputError> {
    let verdict = instance.check(plan.root())?;
    assert!(verdict.objective.is_finite() || !verdict.is_feasible());
    // Only a plan that has passed is ever tabulated.
    if verdict.is_feasible() {
        instance.plan_tables(plan.root()).unwrap();
    }
    Ok(())
}

#[test]
fn any_bytes_are_decoded_or_refused() {
    let text = "# São — 日本\r\nname: Plzen\u{30c} é\rx: 1\n";
    fuzz("text", 1000, |case| {
        let bytes = mutate::text(&mut case.random, text);
        let text = read_text(&case.write("a.txt", bytes))?;
        assert!(!text.contains('\r') && !text.starts_with('\u{feff}'));
        Ok(())
    });
}

#[test]
fn every_value_of_any_yaml_has_a_line_and_is_written_back() {
    let text = "a: &a {b: [1.10, null, {c: 'd'}], 1e3: True}\ne:\n  <<: *a\n  f: |\n    g\n  ? h\n  : - - *a\n    - \"\\u00e9\"\n";
    fuzz("yaml", 400, |case| {
        let bytes = mutate::text(&mut case.random, text);
        let document = Document::read(&case.write("a.yaml", bytes))?;
        let mut open = vec![document.root()];
        while let Some(node) = open.pop() {
            assert!(node.error("", "").to_string().contains(", line "));
            if let (Some(number), Ok(Ok(spelled))) =
                (node.value().as_f64(), node.text().map(|text| text.parse::<f64>()))
            {
                assert_eq!(spelled, number);
            }
            open.extend(node.list().unwrap_or_default());
            open.extend(node.entries().unwrap_or_default().into_iter().map(|(_, child)| child));
        }
        let wrapped = json!({"all": document.root().value()});
        assert_eq!(samples::value(&to_yaml(&wrapped)), wrapped);
        Ok(())
    });
}

#[test]
fn a_damaged_instance_is_refused_or_checks_plans_and_builds_its_model() {
    let examples = examples();
    fuzz("instances", 600, |case| {
        let example = pick(&mut case.random, &examples);
        let bytes = mutate::yaml(&mut case.random, &example.file);
        let instance = load(&case.write("a.yaml", bytes))?;
        if case.random.chance(0.2) {
            let methods = instance.problem().methods();
            instance.model(pick(&mut case.random, &methods).name);
        }
        check(&*instance, &Document::read(&case.write("plan.yaml", render(&example.plan)))?)
    });
}

#[test]
fn a_damaged_plan_is_refused_or_judged() {
    let examples = examples();
    fuzz("plans", 600, |case| {
        let example = pick(&mut case.random, &examples);
        let bytes = mutate::yaml(&mut case.random, &example.plan);
        check(&*example.instance, &Document::read(&case.write(&example.name, bytes))?)
    });
}

#[test]
fn a_damaged_table_is_refused_or_read() {
    let examples = examples();
    fuzz("tables", 300, |case| {
        let example = pick(&mut case.random, &examples);
        let mut file = example.file.clone();
        let taken = take_tables(&mut file, example.instance.problem().tables());
        let damaged = case.random.below(taken.len());
        for (index, (key, rows)) in taken.iter().enumerate() {
            let mut csv = csv::Writer::from_writer(Vec::new());
            rows.iter().for_each(|row| csv.write_record(row).unwrap());
            let text = String::from_utf8(csv.into_inner().unwrap()).unwrap();
            let bytes = if index == damaged { mutate::text(&mut case.random, &text) } else { text.into_bytes() };
            case.write(&format!("{key}.csv"), bytes);
            file[*key] = json!({"table": format!("{key}.csv")});
        }
        let bytes =
            if case.random.chance(0.1) { mutate::yaml(&mut case.random, &file) } else { render(&file).into_bytes() };
        load(&case.write("a.yaml", bytes)).map(drop)
    });
}

#[test]
fn a_damaged_forecast_is_refused_or_read() {
    let names = ["wide-totals", "wide-dates", "wide-months", "wide-weeks", "long-iso-weeks", "saved-months"];
    let forecasts = names.map(|name| samples::text(&format!("tests/fixtures/sheets/{name}.csv")));
    let instance = samples::text("tests/fixtures/sheets/clean.yaml");
    fuzz("forecasts", 300, |case| {
        let forecast = pick(&mut case.random, &forecasts);
        let bytes = mutate::text(&mut case.random, forecast);
        case.write("clean.csv", bytes);
        load(&case.write("a.yaml", &instance)).map(drop)
    });
}

#[test]
fn a_damaged_plan_table_is_refused_or_judged() {
    let examples = examples();
    fuzz("plan tables", 200, |case| {
        let example = pick(&mut case.random, &examples);
        let tables = example.instance.plan_tables(Document::from_value("plan", example.plan.clone()).root()).unwrap();
        let (table, mut text) = (pick(&mut case.random, &tables), Vec::new());
        Sheet::from_plan_table(table).write_csv(&mut text).unwrap();
        let bytes = mutate::text(&mut case.random, &String::from_utf8(text).unwrap());
        let path = case.write(&format!("{}.csv", table.name), bytes);
        let plan = example.instance.load_plan(&path);
        // The next case would read it along with its own.
        std::fs::rename(&path, path.with_extension("last")).unwrap();
        check(&*example.instance, &plan?)
    });
}

#[test]
fn a_damaged_workbook_is_refused_or_read() {
    let mut book =
        zip::ZipArchive::new(std::fs::File::open(samples::path("tests/fixtures/sauces.xlsx")).unwrap()).unwrap();
    let names: Vec<String> =
        book.file_names().map(|name| name.unwrap().into_owned()).filter(|name| !name.contains("theme")).collect();
    let parts: Vec<String> =
        names.iter().map(|name| std::io::read_to_string(book.by_name(name).unwrap()).unwrap()).collect();
    let mut file = samples::value(&samples::text("examples/lotsizing.yaml"));
    (file["items"], file["demand"]) = (json!({"table": "book.xlsx"}), json!({"table": "book.xlsx", "sheet": "Orders"}));
    fuzz("workbooks", 30, |case| {
        let mut book = zip::ZipWriter::new(Cursor::new(Vec::new()));
        let stored = zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
        for (name, part) in names.iter().zip(&parts) {
            book.start_file(name, stored).unwrap();
            let part = if case.random.chance(0.2) { &mutate::change_text(&mut case.random, part) } else { part };
            book.write_all(part.as_bytes()).unwrap();
        }
        case.write("book.xlsx", book.finish().unwrap().into_inner());
        load(&case.write("a.yaml", render(&file))).map(drop)
    });
}

fn fuzz_instance_text(name: &str, texts: &[&str]) {
    fuzz(name, 500, |case| {
        let text = pick(&mut case.random, texts);
        let bytes = mutate::text(&mut case.random, text);
        load(&case.write(name, bytes)).map(drop)
    });
}

#[test]
fn a_damaged_mps_file_is_refused_or_read() {
    fuzz_instance_text("a.mps", &[&samples::text("tests/regression/models/signs.mps")]);
}

#[test]
fn a_damaged_lp_file_is_refused_or_read() {
    let ranges = "Maximize\n obj: 2x + 3 y[1,2] - 4\nst\n -5 <= x - y[1,2] <= 8\n c: x + z >= 1\nBounds\n z free\n -inf <= x <= 4\nGenerals\n x\nEnd\n";
    fuzz_instance_text("a.lp", &[&samples::text("tests/regression/models/two-items.lp"), ranges]);
}

#[test]
fn a_damaged_benchmark_file_is_refused_or_read() {
    fuzz_instance_text("a.dat", &[samples::TRIGEIRO, samples::MULTI_PLANT]);
    fuzz_instance_text("b.dat", &[&samples::text("tests/fixtures/multilevel/one-file.dat")]);
}

#[test]
fn a_damaged_experiment_is_refused_or_expanded() {
    let small = samples::value(&samples::text("tests/fixtures/every-key.yaml"));
    let built_in: Vec<_> = BUILT_IN.iter().map(|(_, text)| samples::value(text)).collect();
    let open = |case: &mut Case<'_>, value| {
        let bytes = mutate::yaml(&mut case.random, value);
        Ok(Source::new(Document::read(&case.write("a.yaml", bytes))?, &Overrides::default()))
    };
    fuzz("experiments", 150, |case| {
        if case.random.chance(0.1) {
            let value = pick(&mut case.random, &built_in);
            return Experiment::read(&open(case, value)?).map(drop);
        }
        let source = open(case, &small)?;
        let experiment = Experiment::read(&source)?;
        let campaign = expand(&experiment, &[])?;
        let studies = campaign.jobs.iter().map(|job| job.study.as_str()).collect();
        // What a generator makes must be an instance that a worker accepts.
        crate::experiment::revisit(&experiment, &studies, |prepared| {
            crate::problems::read_instance(Document::from_value("generated", prepared.instance.to_value()).root())
                .unwrap();
            Ok(())
        })
    });
}

#[test]
fn a_damaged_expression_is_refused_or_has_a_finite_value() {
    fuzz("expressions", 2000, |case| {
        let text = String::from_utf8_lossy(&mutate::text(&mut case.random, "100 * (cost - -1.5) / (bound + é_2)"))
            .into_owned();
        let refusal = |message| InputError::new(case.write("expression", &text), message, "");
        let expression = Expression::try_from(text.clone()).map_err(refusal)?;
        assert!(expression.evaluate(&|name| Some(name.len() as f64)).is_none_or(f64::is_finite));
        Ok(())
    });
}

#[test]
fn a_damaged_baseline_is_refused_or_compared() {
    let text = "instance,study,method,solver,status,objective,bound,gap,seconds,time_limit,gap_limit,sense,instance_hash,message\n\
                a,s,default,highs,optimal,10.5,10.5,0,0.25,60,0.001,minimise,4db7,\n\
                '=b,s,default,cbc,feasible,-8,-6,0.25,60.1,60,0.001,maximise,6c75,\"stopped, late\"\n";
    fuzz("runs", 500, |case| {
        let bytes = mutate::text(&mut case.random, text);
        let (damaged, sound) =
            (RunFile::read(&case.write("a.csv", bytes))?, RunFile::read(&case.write("b.csv", text))?);
        for (baseline, current) in [(&damaged, &sound), (&sound, &damaged)] {
            let difference =
                Difference::between(baseline, current, Tolerances { gap: 0.005, slowdown: Some(2.0) }, false)?;
            assert!(!difference.to_string().contains("ratio NaN"));
        }
        Ok(())
    });
}

#[test]
fn a_damaged_list_of_best_values_is_refused_or_read() {
    fuzz("best values", 200, |case| {
        let bytes = mutate::text(&mut case.random, "Optima\n\ninstance,value\né.DAT,40854\n\n\"G,2\",1.5\n");
        case.write("best.csv", bytes);
        let file = Document::read(&case.write("a.yaml", "problem: freight\nbest_known: best.csv\n"))?;
        Experiment::read(&Source::new(file, &Overrides::default())).map(drop)
    });
}
