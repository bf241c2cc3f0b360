//! The manual's links, and the pages that the code names, lead somewhere.

use std::fs;
use std::path::{Path, PathBuf};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Each text file at or under `path`, with its text.
fn texts(path: &Path) -> Vec<(PathBuf, String)> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| texts(&entry.unwrap().path())).collect(),
        Err(_) => fs::read_to_string(path).map(|text| (path.to_owned(), text)).into_iter().collect(),
    }
}

/// A page without its blocks of code, where `#` starts no heading.
fn prose(page: &str) -> String {
    page.split("```").step_by(2).collect()
}

/// The name by which a code host links to a heading.
fn anchor(heading: &str) -> String {
    let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    words.chars().filter(|&letter| letter.is_alphanumeric() || "-_".contains(letter)).collect()
}

fn leads_somewhere(page: &Path, link: &str) -> bool {
    let (file, heading) = link.split_once('#').unwrap_or((link, ""));
    let target = if file.is_empty() { page.to_owned() } else { page.with_file_name(file) };
    let has_heading = |text: String| prose(&text).lines().any(|line| line.starts_with('#') && anchor(line) == heading);
    target.exists() && (heading.is_empty() || fs::read_to_string(&target).is_ok_and(has_heading))
}

#[test]
fn every_relative_link_leads_to_a_file_and_a_heading() {
    let files = ["README.md", "CHANGELOG.md", "docs"].iter().flat_map(|place| texts(&root().join(place)));
    let mut links = Vec::new();
    for (page, text) in files.filter(|(path, _)| path.extension().is_some_and(|ending| ending == "md")) {
        for rest in prose(&text).split("](").skip(1) {
            links.push((page.clone(), rest.split(')').next().unwrap().to_owned()));
        }
    }
    assert!(!links.is_empty());
    links.retain(|(page, link)| !link.contains("://") && !leads_somewhere(page, link));
    assert!(links.is_empty(), "broken links: {links:#?}");
}

#[test]
fn every_page_that_the_code_names_exists() {
    // tests/formats is left out: it holds what released versions wrote.
    let places =
        ["src", "tests/cli", "tests/regression", "scripts", "experiments", "benchmarks", "examples", "Makefile"];
    let in_path = |letter: char| letter.is_ascii_alphanumeric() || "/-_.".contains(letter);
    let mut named = Vec::new();
    for (file, text) in places.iter().flat_map(|place| texts(&root().join(place))) {
        for word in text.split(|letter| !in_path(letter)).map(|word| word.trim_matches(['.', '/'])) {
            if word.starts_with("docs/") {
                named.push((file.clone(), word.to_owned()));
            }
        }
    }
    assert!(!named.is_empty());
    named.retain(|(_, path)| !root().join(path).exists());
    assert!(named.is_empty(), "missing pages: {named:#?}");
}
