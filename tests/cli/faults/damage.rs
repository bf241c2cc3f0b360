//! Files of the store that are cut short, empty, swapped or changed.

use super::{INSTANT, RUN, files, stored, with_experiment};
use crate::shard::results;
use crate::support::{Ran, Scratch};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use serde_json::json;

fn finished() -> Scratch {
    let scratch = with_experiment(INSTANT);
    scratch.run(RUN, 0);
    scratch
}

/// Changes the first digit after `field`, which leaves valid JSON.
fn with_other_digit(text: &str, field: &str) -> String {
    let start = text.find(field).unwrap_or_else(|| panic!("no {field} in {text}"));
    let place = start + text[start..].find(|letter: char| letter.is_ascii_digit()).unwrap();
    format!("{}{}{}", &text[..place], if &text[place..=place] == "7" { 8 } else { 7 }, &text[place + 1..])
}

#[test]
fn a_damaged_record_or_plan_is_named_set_aside_and_solved_again() {
    let scratch = finished();
    let clean = results(&scratch, "out");
    for (kind, field) in [("runs", "\"setup_cost\""), ("plans", "\"quantity\"")] {
        let (path, other) = (stored(&scratch, kind, 0), scratch.read(&stored(&scratch, kind, 1)));
        let whole = scratch.read(&path);
        for text in [&whole[..whole.len() / 2], "", "\0\0\0\0", "{}", "[1]", &other, &with_other_digit(&whole, field)] {
            scratch.write(&path, text);
            scratch.run(RUN, 0).says(&[
                &format!("{path} is damaged"),
                "draw-1",
                "set aside",
                "solved 1 runs, reused 3",
            ]);
            assert_eq!(scratch.read(&path.replace(&format!("{kind}/"), &format!("damaged/{kind}-"))), text);
            assert_eq!(results(&scratch, "out"), clean);
        }
    }
    std::fs::remove_file(scratch.path(&stored(&scratch, "plans", 0))).unwrap();
    scratch.run(RUN, 0).says(&["it is missing", "solved 1 runs"]);
}

#[test]
fn report_and_merge_name_a_damaged_run_and_leave_it_out() {
    let scratch = finished();
    let paths = [stored(&scratch, "runs", 0), stored(&scratch, "plans", 1)];
    scratch.write(&paths[0], &with_other_digit(&scratch.read(&paths[0]), "\"seconds\""));
    scratch.write(&paths[1], "");
    scratch.run("report out", 0).says(&[&paths[0], &paths[1], "2 optimal, 2 not run yet"]);
    scratch.run("merge out --out merged", 1).says(&[&paths[0], &paths[1], "2 optimal, 2 not run yet"]);
    assert_eq!(scratch.csv("out/runs.csv").len(), 2);

    scratch.run("run test.yaml --out whole", 0);
    scratch.run("merge whole --out out", 0).says(&["set aside", "copied 2 runs", "4 optimal"]);
}

#[test]
fn a_record_without_a_checksum_is_held_against_its_plan() {
    let scratch = finished();
    let paths = [0, 1, 2, 3].map(|row| stored(&scratch, "runs", row));
    scratch.edit_unsealed(&paths[0], |record| (record["objective"], record["bound"]) = (json!(1.0), json!(1.0)));
    scratch.edit_unsealed(&paths[1], |record| record["bound"] = json!(1e9));
    scratch.edit_unsealed(&paths[2], |record| record["costs"]["setup_cost"] = json!(1.5));
    scratch.edit_unsealed(&paths[3], |_| {});
    scratch.run(RUN, 0).says(&["does not cost what its record says", "disagree", "solved 3 runs, reused 1"]);
}

#[test]
fn a_damaged_instance_or_campaign_is_named_and_restored() {
    let scratch = finished();
    let before = files(&scratch, "out/store");
    let (instance, campaign) = (stored(&scratch, "instances", 0), "out/store/campaign.json");
    scratch.write(&instance, &with_other_digit(&scratch.read(&instance), "\"demand\""));
    scratch.write(campaign, &with_other_digit(&scratch.read(campaign), "\"labels\""));
    for command in ["report out", "merge out --out merged"] {
        scratch.run(command, 2).says(&["campaign.json: is damaged", "run the experiment again"]);
    }
    scratch.run(RUN, 0).says(&[&format!("{instance} is damaged"), "campaign.json is damaged", "solved 0 runs"]);
    let mut after = files(&scratch, "out/store");
    after.retain(|name, _| !name.starts_with("damaged/"));
    assert!(after == before);
}

#[test]
fn diff_refuses_a_damaged_file_of_runs() {
    let scratch = finished();
    let (csv, parquet) = (scratch.read("out/runs.csv"), std::fs::read(scratch.path("out/runs.parquet")).unwrap());
    for text in ["", &csv[..csv.len() - 150]] {
        scratch.write("bad.csv", text);
        scratch.run("diff out bad.csv", 2).says(&["bad.csv"]);
    }
    let overwritten = |place: usize| [&parquet[..place], &[0xff; 64], &parquet[place + 64..]].concat();
    for bytes in [parquet[..parquet.len() / 2].to_vec(), overwritten(4), overwritten(parquet.len() - 200)] {
        std::fs::write(scratch.path("bad.parquet"), bytes).unwrap();
        scratch.run("diff bad.parquet out", 2).says(&["bad.parquet: cannot be read"]);
    }
    // Other damage may go unseen, or show as a regression, but it never crashes the command.
    let mut random = ChaCha8Rng::seed_from_u64(8);
    for _ in 0..30 {
        let mut bytes = parquet.clone();
        (0..3).for_each(|_| bytes[random.next_u32() as usize % parquet.len()] = random.next_u32() as u8);
        std::fs::write(scratch.path("bad.parquet"), bytes).unwrap();
        let ran = Ran::from(scratch.command("diff bad.parquet out/runs.csv").output().unwrap());
        assert!((0..=2).contains(&ran.code) && !ran.stderr.contains("panicked"), "{}", ran.stderr);
    }
}
