//! Makes each common slip at each node of each example, plan and experiment.

use super::samples::{self, examples};
use super::tree::{bare, edited, pointers, rename_key};
use crate::experiment::{Experiment, Overrides, Source, expand};
use crate::input::{Document, InputError};
use serde_json::Value;

/// Says whether the text is sound: a plan that reads may still be rejected.
type Reader<'a> = &'a dyn Fn(&str) -> Result<bool, InputError>;

/// The keys below which a format asks less.
#[derive(Default)]
struct Freedom {
    /// Their own keys are names that the user makes up.
    named: &'static [&'static str],
    signed: &'static [&'static str],
    /// Their values are levels, which may be any word.
    levels: &'static [&'static str],
    /// Their lists of numbers have no set length.
    unsized_lists: &'static [&'static str],
}

struct Sweep<'a> {
    root: &'a Value,
    read: Reader<'a>,
    freedom: Freedom,
    misses: Vec<String>,
}

impl Sweep<'_> {
    /// The refusal must name the line that holds `mark`, if there is one, and say each of `parts`.
    fn expect(&mut self, pointer: &str, text: &str, mark: Option<&str>, parts: &[&str]) {
        let line = mark.map(|mark| text.lines().position(|line| line.contains(mark)).unwrap() + 1);
        let place = line.map_or("a.yaml, line ".to_owned(), |line| format!("a.yaml, line {line}, "));
        match (self.read)(text).map_err(|error| error.to_string()) {
            Ok(false) if parts.contains(&"-7777") => {}
            Err(message) if message.starts_with(&place) && parts.iter().all(|part| message.contains(part)) => {}
            other => self.misses.push(format!("{pointer}: wanted {place}{parts:?}, got {other:?}")),
        }
    }

    fn visit(&mut self, pointer: &str) {
        let root = self.root;
        let is_below = |keys: &[&str]| pointer.split('/').any(|step| keys.contains(&step));
        let key = pointer.rsplit('/').find(|step| step.parse::<usize>().is_err()).unwrap_or_default();
        match root.pointer(pointer).unwrap() {
            Value::Number(_) => {
                let mut slips = vec![".nan", "-.inf"];
                if !is_below(self.freedom.levels) {
                    slips.extend(["NaN", "Infinity", "1e999"]);
                    slips.extend((!is_below(self.freedom.signed)).then_some("-7777"));
                }
                for slip in slips {
                    let said = if slip.contains('.') { "not a finite" } else { slip };
                    self.expect(
                        pointer,
                        &edited(root, pointer, |node| *node = bare(slip).into()),
                        Some(slip),
                        &[key, said],
                    );
                }
            }
            Value::Array(list)
                if list.len() > 1 && list.iter().all(Value::is_number) && !is_below(self.freedom.unsized_lists) =>
            {
                let text = edited(root, pointer, |node| drop(node.as_array_mut().unwrap().pop()));
                self.expect(pointer, &text, None, &[key, &format!("has {} values", list.len() - 1)]);
            }
            Value::Object(map) => {
                for (own, child) in map {
                    let text = edited(root, pointer, |node| node[bare(own)] = child.clone());
                    self.expect(pointer, &text, None, &[&format!("`{own}` appears twice")]);
                    if !self.freedom.named.contains(&key) {
                        let slip = format!("Q{own}");
                        let text = edited(root, pointer, |node| rename_key(node, own, &slip));
                        let suggestion = if own.len() > 1 { format!("did you mean `{own}`") } else { own.clone() };
                        self.expect(pointer, &text, Some(&slip), &[&slip, &suggestion]);
                    }
                }
            }
            _ => {}
        }
    }
}

fn sweep(name: &str, root: &Value, freedom: Freedom, read: Reader<'_>) -> Vec<String> {
    assert!(read(&edited(root, "", |_| ())).unwrap(), "{name}");
    let mut sweep = Sweep { root, read, freedom, misses: Vec::new() };
    // The entries of a long list are read alike, so each place in a list's records is visited once.
    let mut seen = std::collections::HashSet::new();
    for pointer in pointers(root) {
        let kind = std::mem::discriminant(root.pointer(&pointer).unwrap());
        let keys = root.pointer(&pointer).and_then(Value::as_object).map(|map| map.keys().cloned().collect::<Vec<_>>());
        let steps = pointer
            .split('/')
            .enumerate()
            .filter(|(depth, step)| step.parse::<usize>().is_err() || (*depth == 2 && pointer.starts_with("/studies")));
        if seen.insert((steps.map(|(_, step)| step.to_owned()).collect::<Vec<_>>(), kind, keys)) {
            sweep.visit(&pointer);
        }
    }
    sweep.misses.into_iter().map(|miss| format!("{name} {miss}")).collect()
}

#[track_caller]
fn assert_none(misses: impl IntoIterator<Item = String>) {
    let misses: Vec<String> = misses.into_iter().collect();
    assert!(misses.is_empty(), "{} slips were missed:\n{}", misses.len(), misses.join("\n"));
}

#[test]
fn every_slip_in_an_instance_is_refused_at_its_place() {
    assert_none(examples().iter().flat_map(|example| {
        let signed: &[&str] = if example.name == "mip.yaml" { &["constant", "variables", "constraints"] } else { &[] };
        let freedom = Freedom { signed, unsized_lists: &["departures"], ..Freedom::default() };
        sweep(&example.name, &example.file, freedom, &|text| samples::read(text).map(|_| true))
    }));
}

/// A negative quantity may instead break one of the checker's rules.
#[test]
fn every_slip_in_a_plan_is_refused_at_its_place() {
    assert_none(examples().iter().flat_map(|example| {
        let check = |text: &str| Ok(example.instance.check(Document::parse("a.yaml", text)?.root())?.is_feasible());
        sweep(&example.name, &example.plan, Freedom::default(), &check)
    }));
}

#[test]
fn every_slip_in_an_experiment_is_refused_at_its_place() {
    let freedom = Freedom {
        named: &["labels", "instances", "profiles", "best_known", "groups"],
        signed: &["published", "best_known", "above", "below"],
        levels: &["where", "groups", "rows"],
        unsized_lists: &["factors", "options", "published"],
    };
    let read = |text: &str| {
        let source = Source::new(Document::parse("a.yaml", text)?, &Overrides::default());
        expand(&Experiment::read(&source)?, &[]).map(|_| true)
    };
    assert_none(sweep("experiment", &samples::value(&samples::text("tests/fixtures/every-key.yaml")), freedom, &read));
}
