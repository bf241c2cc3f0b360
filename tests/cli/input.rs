//! Files as people save and type them, and the slips that they make.

use crate::support::Scratch;
use std::io::Write;
use std::process::Stdio;

const PROBLEMS: [(&str, &str); 7] = [
    ("flexibility", "Lisbon"),
    ("multistage", "wheel"),
    ("distribution", "Salvador"),
    ("freight", "Curitiba"),
    ("lotsizing", "mustard"),
    ("network", "Diesel"),
    ("mip", "chairs"),
];

fn example(problem: &str) -> (Scratch, String, String) {
    let scratch = Scratch::new();
    scratch.copy(&format!("examples/{problem}.yaml"), "a.yaml");
    scratch.copy(&format!("tests/fixtures/plans/{problem}.yaml"), "plan.yaml");
    let (instance, plan) = (scratch.read("a.yaml"), scratch.read("plan.yaml"));
    (scratch, instance, plan)
}

/// Text whose one accented letter is `ã`, in each way of saving it.
fn encodings(text: &str) -> Vec<Vec<u8>> {
    let windows = text.replace('\n', "\r\n");
    let marked = format!("\u{feff}{windows}");
    let mut saved = vec![
        windows.chars().map(|letter| u8::try_from(letter).unwrap()).collect(),
        text.replace('ã', "a\u{303}").into_bytes(),
        marked.clone().into_bytes(),
    ];
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        saved.extend([text, &marked].map(|text| text.encode_utf16().flat_map(order).collect()));
    }
    saved
}

#[test]
fn instances_and_plans_mean_the_same_in_any_encoding() {
    for (problem, name) in PROBLEMS {
        let (scratch, instance, plan) = example(problem);
        let clean = scratch.run("check a.yaml plan.yaml", 0).stdout;
        let [instances, plans] = [instance, plan].map(|text| encodings(&text.replace(name, "São")));
        // Each against another, so that both must come to the same name.
        for (instance, plan) in instances.iter().zip(plans.iter().cycle().skip(1)) {
            std::fs::write(scratch.path("a.yaml"), instance).unwrap();
            std::fs::write(scratch.path("plan.yaml"), plan).unwrap();
            assert_eq!(scratch.run("check a.yaml plan.yaml", 0).stdout, clean, "{problem}");
        }
    }
}

const ODD_NAMES: [&str; 11] =
    ["1", "01", "1.0", "1.1", "1.10", "1e3", "true", "True", "no", "null", "12345678901234567890123"];

#[test]
fn a_name_may_look_like_a_number_a_flag_or_nothing() {
    let others = [("freight", "Mercado Sul"), ("freight", "food"), ("network", "Blend"), ("flexibility", "North")];
    for (problem, name) in PROBLEMS.into_iter().chain(others) {
        let (scratch, instance, plan) = example(problem);
        let clean = scratch.run("check a.yaml plan.yaml", 0).stdout;
        for odd in ODD_NAMES {
            scratch.write("a.yaml", &instance.replace(name, odd));
            scratch.write("plan.yaml", &plan.replace(name, odd));
            assert_eq!(scratch.run("check a.yaml plan.yaml", 0).stdout, clean, "{problem} {odd}");
        }
    }
}

#[test]
fn names_of_equal_value_stay_apart_through_a_written_plan() {
    let scratch = Scratch::new();
    let items = ODD_NAMES.map(|name| format!("- {{name: {name}, setup_cost: 1, holding_cost: 1}}\n")).concat();
    let demand: String = ODD_NAMES.iter().zip(1..).map(|(name, amount)| format!("  {name}: {amount}\n")).collect();
    scratch.write(
        "a.yaml",
        &format!("problem: lotsizing\nmodel: multi_item\nperiods: 1\nitems:\n{items}demand:\n{demand}"),
    );
    for plan in ["plan.json", "plan.yaml"] {
        scratch.run(&format!("solve a.yaml --plan {plan}"), 0);
        scratch.run(&format!("check a.yaml {plan}"), 0);
    }
    assert!(scratch.read("plan.yaml").contains("{item: \"1.10\", period: 1, quantity: 5}"));
}

#[test]
fn a_plan_that_calls_an_item_by_its_value_still_opens() {
    let (scratch, instance, plan) = example("lotsizing");
    scratch.write("a.yaml", &instance.replace("name: mustard", "name: 1.10").replace("mustard", "1.1"));
    scratch.write("plan.yaml", &plan.replace("mustard", "\"1.1\""));
    scratch.run("check a.yaml plan.yaml", 0);
}

#[test]
fn an_experiment_means_the_same_in_any_encoding_and_with_numeric_names() {
    let single = "{problem: lotsizing, model: single_item, periods: 1, demand: 1, holding_cost: 1, setup_cost:";
    let text = format!(
        "studies:\n- name: 1.10\n  instances:\n    São: {single} 5}}\n    2.0: {single} 7}}\n    2: {single} 9}}\n\
         tables:\n- {{id: 1.10, study: 1.10, where: {{instance: [São, 2.0]}}, rows: [instance], metric: objective}}\n"
    );
    let scratch = Scratch::new();
    for bytes in encodings(&text) {
        std::fs::write(scratch.path("e.yaml"), bytes).unwrap();
        scratch.run("run e.yaml --out out", 0);
        let rows = scratch.csv("out/tables/1.10.csv");
        assert_eq!(rows.iter().map(|row| row["instance"].as_str()).collect::<Vec<_>>(), ["São", "2.0"]);
    }
}

#[test]
fn a_slip_exits_with_its_place_and_cause() {
    let (scratch, instance, _) = example("lotsizing");
    for (old, new, said) in [
        ("problem:", "problme:", "line 3, problme: unknown key `problme`\n  to mend: did you mean `problem`"),
        ("name: mustard", "nam: mustard", "line 11, items[2].nam: unknown key `nam`\n  to mend: did you mean `name`"),
        ("setup_time: 180", "setup_cost: 180", "line 11, items[2].setup_cost: the key `setup_cost` appears twice"),
        ("[200, 0, ", "[200, ", "line 15, demand.mustard: has 5 values for 6 periods"),
        ("[200, 0,", "[200, -1,", "line 15, demand.mustard[2]: -1 is negative"),
        ("[200, 0,", "[200, .nan,", "line 15, demand.mustard[2]: NaN is not a finite number"),
        ("[200, 0,", "[200, inf,", "line 15, demand.mustard[2]: expected a number, found `inf`"),
    ] {
        scratch.write("a.yaml", &instance.replacen(old, new, 1));
        for command in ["solve a.yaml", "check a.yaml plan.yaml", "export a.yaml --to a.lp"] {
            scratch.run(command, 2).says(&[&format!("a.yaml, {said}")]);
        }
    }
}

#[test]
fn what_is_no_file_of_text_is_refused_by_every_command() {
    let (scratch, ..) = example("mip");
    for (name, text) in [("empty.yaml", ""), ("notes.yaml", "# to do\n"), ("empty.mps", "\r\n"), ("folder.yaml/x", "")]
    {
        scratch.write(name, text);
    }
    let files = [
        ("empty.yaml", "is empty"),
        ("notes.yaml", "is empty"),
        ("empty.mps", "is empty"),
        ("folder.yaml", "is a folder"),
        ("/dev/zero", "is a device"),
        ("absent.yaml", "cannot be read"),
    ];
    for (file, cause) in files {
        for command in ["solve {}", "check a.yaml {}", "export {} --to a.lp", "run {}", "generate {} --out made"] {
            scratch.run(&command.replace("{}", file), 2).says(&[&format!("{file}: {cause}")]);
        }
    }
    assert!(std::process::Command::new("mkfifo").arg(scratch.path("pipe")).status().unwrap().success());
    scratch.run("solve pipe", 2).says(&["pipe: is a pipe that nothing writes to"]);
}

#[test]
fn an_instance_may_come_through_a_pipe() {
    let (scratch, instance, _) = example("mip");
    scratch.write("a.lp", "replaced");
    let mut child =
        scratch.command("export /dev/stdin --to a.lp").stdin(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(instance.as_bytes()).unwrap();
    assert!(child.wait().unwrap().success() && scratch.read("a.lp").contains("chairs"));
}

#[test]
fn a_bad_number_on_the_command_line_is_refused_with_its_mend() {
    let (scratch, ..) = example("mip");
    for (arguments, said) in [
        ("solve a.yaml --time-limit nan", "seconds above 0"),
        ("solve a.yaml --time-limit -5", "seconds above 0"),
        ("solve a.yaml --gap -1", "a fraction below 1"),
        ("run flexibility --gap inf", "a fraction below 1"),
        ("run flexibility --jobs 0", "a whole number above 0"),
        ("generate flexibility --out made --jobs 1000000", "up to 4096"),
        ("run flexibility --seed -1", "'--seed"),
        ("run flexibility --set capacity=nan", "factors.capacity[1]: expected a number"),
        ("run flexibility --set capacity=-5", "factors.capacity[1]: -5 is not allowed"),
        ("run flexibility --set items=", "factors.items[1]: expected a number"),
        ("run flexibility --set base=5..1", "is an empty range"),
        ("run flexibility --set bse=1", "did you mean `base`"),
        ("diff a b --max-slowdown inf", "a factor of 1 or more"),
    ] {
        scratch.run(arguments, 2).says(&[said]);
    }
    assert!(!scratch.path("out").exists());
}

#[test]
fn a_baseline_that_a_spreadsheet_saved_again_is_the_same_baseline() {
    let scratch = Scratch::new();
    let header = "instance,method,solver,status,objective,bound,gap,time_limit,sense,instance_hash";
    let row = "São,default,highs,feasible,10.5,8.4,0.2,60,minimise,4db7";
    scratch.write("new.csv", &format!("{header}\n{row}\n"));
    let european =
        format!("sep=;\nRuns\n{}\n \n{row}\n", header.to_uppercase()).replace(',', ";").replace("60", "60.0");
    for bytes in encodings(&european.replace('.', ",")) {
        std::fs::write(scratch.path("old.csv"), bytes).unwrap();
        assert!(scratch.run("diff old.csv new.csv", 0).stdout.ends_with("in new.csv\nno regressions\n"));
    }
    for (slip, said) in
        [("-0.2", "line 3, gap: -0.2 is negative"), ("nan", "line 3, gap: expected"), ("0,2", "line 3: has 11 cells")]
    {
        scratch.write("old.csv", &format!("{header}\n\n{}\n", row.replace("0.2", slip)));
        scratch.run("diff old.csv new.csv", 2).says(&[said]);
    }
}

#[test]
fn a_table_is_found_by_the_path_that_another_system_wrote() {
    let (scratch, instance, _) = example("lotsizing");
    scratch.write("data/Sa\u{303}o.csv", "capacity\n9000\n");
    scratch.write("a.yaml", &instance.replace("[2400, 2400, 1900, 2400, 2400, 2400]", "{table: data\\São.csv}"));
    scratch.run("check a.yaml plan.yaml", 0);
}
