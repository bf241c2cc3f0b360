//! Input past the limits of docs/reference/limits.md.

use crate::support::{Ran, Scratch};
use std::io::Write;

/// Runs with 1.5 GiB of address space, so that a refusal which comes after the allocation fails.
#[track_caller]
fn refuses(scratch: &Scratch, arguments: &str, parts: &[&str]) {
    let script = format!("ulimit -v 1500000 2>/dev/null; exec \"$0\" {arguments}");
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_lotlab")]).current_dir(scratch.path(""));
    let ran = Ran::from(shell.env("RAYON_NUM_THREADS", "2").output().unwrap());
    assert_eq!(ran.code, 2, "{arguments}: {}", ran.stderr);
    ran.says(parts);
    ran.says(&["to mend:"]);
    assert!(!scratch.path("out").exists() && !scratch.path("out.lp").exists());
}

fn list(count: usize, entry: impl Fn(usize) -> String) -> String {
    (0..count).map(entry).collect::<Vec<_>>().join(", ")
}

#[test]
fn a_file_that_is_too_large_is_not_read() {
    let scratch = Scratch::new();
    for name in ["big.yaml", "big.mps", "big.csv"] {
        std::fs::File::create(scratch.path(name)).unwrap().set_len(3 << 30).unwrap();
    }
    scratch.write("a.yaml", "problem: mip\nvariables: {table: big.csv}\n");
    scratch.write("e.yaml", "problem: freight\nbest_known: big.csv\n");
    for arguments in ["solve big.yaml", "run big.yaml", "solve a.yaml", "run e.yaml"] {
        refuses(&scratch, arguments, &["larger than the limit of 128 MiB"]);
    }
    for arguments in ["solve big.mps", "diff big.csv big.csv"] {
        refuses(&scratch, arguments, &["larger than the limit of 512 MiB"]);
    }
}

#[test]
fn a_workbook_is_judged_by_its_unpacked_size_and_a_far_cell_costs_nothing() {
    let scratch = Scratch::new();
    let sauces = std::fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/sauces.xlsx")).unwrap();
    scratch.write("a.yaml", "problem: lotsizing\nitems: {table: book.xlsx}\n");

    // The archive's directory gives each part's size, 24 bytes into its entry.
    let mut swollen = sauces.clone();
    let entry = swollen.windows(4).rposition(|bytes| bytes == b"PK\x01\x02").unwrap();
    swollen[entry + 24..entry + 28].copy_from_slice(&(2u32 << 30).to_le_bytes());
    std::fs::write(scratch.path("book.xlsx"), swollen).unwrap();
    refuses(&scratch, "solve a.yaml", &["book.xlsx: unpacks to more than the limit of 256 MiB"]);

    let mut book = zip::ZipArchive::new(std::io::Cursor::new(sauces)).unwrap();
    let mut far = zip::ZipWriter::new(std::fs::File::create(scratch.path("book.xlsx")).unwrap());
    for index in 0..book.len() {
        let part = book.by_index(index).unwrap();
        far.start_file(part.name().unwrap(), zip::write::SimpleFileOptions::default()).unwrap();
        let cell = "<row r=\"1048576\"><c r=\"XFD1048576\"><v>1</v></c></row></sheetData>";
        far.write_all(std::io::read_to_string(part).unwrap().replace("</sheetData>", cell).as_bytes()).unwrap();
    }
    far.finish().unwrap();
    refuses(&scratch, "solve a.yaml", &["row 1048576, column XFD: holds a value, but has no heading"]);
}

#[test]
fn deep_nesting_and_growing_aliases_are_refused() {
    let scratch = Scratch::new();
    for opening in ["[", "{a: ", "- "] {
        scratch.write("a.yaml", &format!("problem:\n  {}", opening.repeat(5_000_000)));
        refuses(&scratch, "solve a.yaml", &["line 2, problem: is nested deeper than the limit of 64"]);
    }
    scratch.write("a.yaml", &format!("a: [{}]\nb: {}", list(30_000, |_| "1".into()), "[']', ".repeat(1_000_000)));
    refuses(&scratch, "solve a.yaml", &["line 2, b: is nested deeper"]);
    let doubling: String =
        (1..30).map(|level| format!("a{level}: &a{level} [{}]\n", list(9, |_| format!("*a{}", level - 1)))).collect();
    let wide = format!("a: &a [{}]\nb: [{}]\n", list(5000, |_| "1".into()), list(5000, |_| "*a".into()));
    let long = format!("a: &a {}\nb: [{}]\n", "x".repeat(400_000), list(20_000, |_| "*a".into()));
    for text in [format!("a0: &a0 x\n{doubling}"), wide, long] {
        scratch.write("a.yaml", &text);
        refuses(&scratch, "run a.yaml", &["a.yaml, line ", "aliases repeat"]);
    }
}

#[test]
fn too_many_runs_are_refused_before_an_instance_is_made() {
    let scratch = Scratch::new();
    let studies = list(300, |study| format!("{{name: s{study}, factors: {{base: 1..900}}}}"));
    let sweep = list(100, |level| (level + 1).to_string());
    for (text, said) in [
        (
            "factors: {base: 1..1000000000}".to_owned(),
            "line 2, factors.base: makes more levels than the limit of 200000",
        ),
        ("factors: {base: [1..99999999999999999999999]}".to_owned(), "makes more levels"),
        (
            "factors: {base: 1..1000, capacity: 1..2000, customers: 1..1000}".to_owned(),
            "factors.capacity: brings the experiment to 2000000000",
        ),
        (
            format!("factors: {{base: 1..200000}}\nstudies: [{}]", list(5000, |study| format!("{{name: s{study}}}"))),
            "to 400000",
        ),
        ("factors: {base: [1..2000, 7]}".to_owned(), "7 appears twice"),
        ("factors: {capacity: [80, -1], base: 1..50000}".to_owned(), "factors.capacity[2]: -1 is not allowed"),
        (format!("studies: [{studies}]"), "studies[223].factors.base: brings the experiment to 200700"),
        (
            "generator: {items: 20, periods: 50, customers: 100}\nfactors: {base: 1..5000}".to_owned(),
            "the instances together",
        ),
    ] {
        scratch.write("e.yaml", &format!("problem: flexibility\n{text}\n"));
        for command in ["run", "generate"] {
            refuses(&scratch, &format!("{command} e.yaml --out out"), &[said]);
        }
    }
    let methods = |count| {
        list(count, |label| format!("{{name: lagrangian, label: m{label}, options: {{iterations: [{sweep}]}}}}"))
    };
    scratch.write("e.yaml", &format!("problem: multistage\nmethods: [{}]\n", methods(11)));
    refuses(&scratch, "run e.yaml", &["line 2, methods: makes 1100 methods"]);
    scratch.write("e.yaml", &format!("problem: multistage\nmethods: [{}]\n", methods(10)));
    refuses(&scratch, "run e.yaml --set replication=1..201", &["201000 runs"]);
}

#[test]
fn settings_that_multiply_into_a_huge_instance_are_refused() {
    let scratch = Scratch::new();
    for (problem, settings) in [
        ("flexibility", "items: 100, customers: 1, periods: 1000"),
        ("multistage", "structure: flat, components: 100000"),
        ("lotsizing", "model: production_transport, items: 5000, plants: 5000, customers: 5000"),
        ("distribution", "centres: 1000, periods: 1000"),
        ("network", "sites: 10000, products: 50, periods: 1000"),
        ("network", "sites: 2000, products: 50, periods: 10"),
        ("freight", "vehicles: 5000, demands: 20000, instants: 1000"),
    ] {
        scratch.write("e.yaml", &format!("problem: {problem}\ngenerator: {{{settings}}}\n"));
        for command in ["run", "generate"] {
            refuses(&scratch, &format!("{command} e.yaml --out out"), &["e.yaml, line 2, generator."]);
        }
    }
}

#[test]
fn a_short_file_that_stands_for_a_huge_instance_is_refused() {
    let scratch = Scratch::new();
    let names = format!("&n [{}]", list(4000, |number| format!("{{name: n{number}}}")));
    scratch.write("plan.yaml", "version: 1\n");
    for (problem, body) in [
        ("flexibility", format!("periods: 1000\nitems: {names}\nplants: *n\ncustomers: *n")),
        ("multistage", format!("periods: 1000\ncomponents: {names}")),
        ("lotsizing", format!("model: multi_plant\nperiods: 1000\nitems: {names}\nplants: *n")),
        ("distribution", format!("periods: 1000\nskus: {names}\ncentres: *n")),
        ("network", format!("periods: 1000\nproducts: {names}\nnodes: *n")),
        ("freight", format!("instants: 1000\ncentres: {names}\nvehicles: *n\ndemands: *n")),
    ] {
        scratch.write("a.yaml", &format!("problem: {problem}\n{body}\n"));
        for arguments in ["solve a.yaml", "check a.yaml plan.yaml", "export a.yaml --to out.lp"] {
            refuses(&scratch, arguments, &["a.yaml, line ", "000000"]);
        }
    }
}

#[test]
fn a_model_that_is_too_large_is_refused_by_each_command_that_would_build_it() {
    let scratch = Scratch::new();
    for (problem, settings, methods) in [
        ("lotsizing", "items: 3, periods: 2000, load: unlimited", &["shortest_path", "facility_location"][..]),
        ("flexibility", "items: 11, customers: 1, periods: 1000", &["default", "compact", "printed"]),
        ("freight", "vehicles: 100, demands: 100, instants: 1000, slack: 1000", &["default", "printed"]),
    ] {
        scratch.write(&format!("{problem}.yaml"), &format!("problem: {problem}\ngenerator: {{{settings}}}\n"));
        scratch.run(&format!("generate {problem}.yaml --out made"), 0);
        scratch.write("files.yaml", &format!("files: made/{problem}.yaml\n"));
        for method in methods {
            for command in ["solve made/{}.yaml", "export made/{}.yaml --to out.lp", "run {}.yaml", "run files.yaml"] {
                let arguments = format!("{} --method {method}", command.replace("{}", problem));
                refuses(&scratch, &arguments, &[&format!("the model of the method `{method}` is too large")]);
            }
        }
    }
    scratch.run("export made/lotsizing.yaml --to printed.lp --method printed", 0);
}
