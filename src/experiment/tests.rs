use super::*;
use crate::input::{Document, InputError};
use std::collections::HashSet;

const SMALL: &str =
    "problem: flexibility\ngenerator: {items: 2, periods: 2}\nfactors:\n  base: 1..3\n  capacity: [80, 120]\n";

fn campaign(text: &str, overrides: &Overrides, tables: &[&str]) -> Result<Campaign, InputError> {
    let source = Source::new(Document::parse("test.yaml", text)?, overrides);
    expand(&Experiment::read(&source)?, &tables.iter().map(|id| (*id).to_owned()).collect::<Vec<_>>())
}

fn keys(text: &str) -> Vec<String> {
    campaign(text, &Overrides::default(), &[]).unwrap().jobs.into_iter().map(|job| job.key).collect()
}

#[test]
fn every_built_in_experiment_reads_in_every_profile() {
    for (name, _) in BUILT_IN {
        let source =
            Source::open(name, &Overrides { profile: Some("smoke".to_owned()), ..Overrides::default() }).unwrap();
        let experiment = Experiment::read(&source).unwrap_or_else(|error| panic!("{error}"));
        assert!(experiment.name == *name && !experiment.tables.is_empty());
    }
}

#[test]
fn flexibilitys_smoke_profile_fills_every_table_and_table_14_needs_200_runs() {
    let text = BUILT_IN[0].1;
    let smoke = campaign(text, &Overrides { profile: Some("smoke".to_owned()), ..Overrides::default() }, &[]).unwrap();
    assert!(smoke.tables.iter().all(|table| smoke.jobs.iter().any(|job| table.includes(job))));
    let thesis =
        campaign(text, &Overrides { profile: Some("thesis".to_owned()), ..Overrides::default() }, &["teixeira-14"])
            .unwrap();
    assert_eq!(thesis.jobs.len(), 200);
    let task = &thesis.jobs[0].task;
    assert_eq!(
        (task.method.as_str(), task.limits.seconds, task.limits.gap, task.limits.settle),
        ("printed", 3600.0, 0.001, None)
    );
}

#[test]
fn a_key_follows_content_and_limits_but_not_order_or_names() {
    let (all, as_set) = (keys(SMALL), |keys: Vec<String>| keys.into_iter().collect::<HashSet<_>>());
    assert_eq!(as_set(all.clone()).len(), 6);
    assert_eq!(as_set(keys(&format!("name: other\n{}", SMALL.replace("1..3", "[3, 2, 1]")))), as_set(all.clone()));
    assert_eq!(keys(&SMALL.replace("1..3", "[3]")), all[4..]);
    for change in ["seed: 1", "limits: {time: 7}", "limits: {gap: 0.1}", "methods: [printed]"] {
        assert!(as_set(keys(&format!("{change}\n{SMALL}"))).is_disjoint(&as_set(all.clone())), "{change}");
    }
}

#[test]
fn the_command_line_overrides_the_profile_which_overrides_the_study() {
    let text = format!(
        "{SMALL}limits: {{time: 9, gap: 0.01, settle: {{time: 1, gap: 0.1}}}}\nprofiles:\n  quick: {{factors: {{base: [1]}}, limits: {{time: 2}}}}\n"
    );
    let mut overrides = Overrides { profile: Some("quick".to_owned()), ..Overrides::default() };
    let quick = campaign(&text, &overrides, &[]).unwrap();
    assert_eq!((quick.jobs.len(), quick.jobs[0].task.limits.seconds, quick.jobs[0].task.limits.gap), (2, 2.0, 0.01));
    (overrides.seconds, overrides.settings) =
        (Some(5.0), vec![("base".to_owned(), "4..5,9".to_owned()), ("customers".to_owned(), "3".to_owned())]);
    let typed = campaign(&text, &overrides, &[]).unwrap();
    assert!(quick.jobs[0].task.limits.settle.is_some() && typed.jobs[0].task.limits.settle.is_none());
    assert_eq!(
        (typed.jobs.len(), typed.jobs[0].task.limits.seconds, typed.jobs[5].instance.as_str()),
        (6, 5.0, "base-9_capacity-120")
    );
}

#[test]
fn an_exception_changes_the_limits_of_its_levels_only() {
    let text = format!("{SMALL}limits: {{time: 2, except: [{{where: {{capacity: 120, base: [1, 3]}}, time: 9}}]}}\n");
    let times = |overrides| {
        campaign(&text, &overrides, &[]).unwrap().jobs.iter().map(|job| job.task.limits.seconds).collect::<Vec<_>>()
    };
    assert_eq!(times(Overrides::default()), [2.0, 9.0, 2.0, 2.0, 2.0, 9.0]);
    assert_eq!(times(Overrides { seconds: Some(5.0), ..Overrides::default() }), [5.0; 6]);
    let slip = campaign(&text.replace("{capacity: 120", "{capacty: 120"), &Overrides::default(), &[]).unwrap_err();
    assert!(slip.to_string().contains("did you mean `capacity`"));
}

#[test]
fn every_cell_gets_a_run_before_any_gets_a_second() {
    let text = "problem: flexibility\ngenerator: {items: 2, periods: 2}\nfactors: {capacity: [80, 100, 120], base: 1..4}\ntables: [{id: t, rows: [capacity], metric: gap}]";
    let campaign = campaign(text, &Overrides::default(), &[]).unwrap();
    let levels: Vec<String> = interleave(&campaign).iter().map(|job| job.label("capacity").to_string()).collect();
    assert_eq!(levels, ["80", "100", "120"].repeat(4));
}

#[test]
fn slips_are_located_with_their_mend() {
    let slips = [
        ("limit: {time: 1}", "line 6, limit: unknown key", "did you mean `limits`"),
        ("  bases: [1]", "line 6, factors.bases", "did you mean `base`"),
        ("  flexibility: [half]", "line 6, factors.flexibility[1]", "`dedicated`"),
        ("  customers: [2, 2]", "line 6, factors.customers[2]", "keep one"),
        ("  customers: []", "line 6, factors.customers", "at least one"),
        ("methods: [fast]", "line 6, methods[1]", "printed"),
        ("solvers: [xpress]", "line 6, solvers[1]", "highs, cbc"),
        ("limits: {gap: 5}", "line 6, limits.gap", "0.01 for 1%"),
        ("version: 2", "line 6, version", "upgrade"),
        ("profiles: {unused: {limits: {time: 0}}}", "line 6, profiles.unused.limits.time", "above 0"),
        ("tables: [{id: t, rows: [capacty], metric: gap}]", "tables[1].rows[1]", "did you mean `capacity`"),
        ("tables: [{id: ../t, metric: gap}]", "tables[1].id", "letters"),
        ("tables: [{id: t, metric: gap +}]", "tables[1].metric", "arithmetic"),
        ("tables: [{id: t, metric: gap, where: {status: optimol}}]", "where.status", "did you mean `optimal`"),
        ("tables: [{id: t, metric: objectve / bound}]", "tables[1].metric", "did you mean `objective`"),
        ("tables: [{id: t, metrics: [gap, setup_cots]}]", "tables[1].metrics[2]", "did you mean `setup_cost`"),
        ("tables: [{id: t, metric: gap, aggregate: share, of: revenue}]", "tables[1].of", "unknown column"),
        (
            "tables: [{id: t, metric: gap}]\nclaims: [{id: c, text: c, table: t, metric: secods, groups: {a: {}}, value: a, above: 0}]",
            "claims[1].metric",
            "did you mean `seconds`",
        ),
    ];
    for (slip, place, mend) in slips {
        let message = campaign(&format!("{SMALL}{slip}\n"), &Overrides::default(), &[]).unwrap_err().to_string();
        assert!(message.starts_with("test.yaml") && message.contains(place) && message.contains(mend), "{message}");
    }
}
