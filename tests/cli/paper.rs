//! Tables and figures in a two-column paper, compiled with pdflatex and read back with Poppler.

use crate::support::{Ran, Scratch};
use crate::tools;

const GENERATOR: &str = include_str!("../fixtures/tiny-generator.yaml");

const STUDY: &str = "
factors: {base: 1..2, capacity: [90, 100, 110, 120, 130, 140, 150, 160, 170, 180, 190, 200, 210, 220]}
tables:
- id: cost_1.a
  title: Mean cost (€)
  rows: base
  metric: objective
  published: {source: 'Silva, Table 2', columns: [objective], rows: [[1, 5000], [2, 900000]]}
- {id: wide, title: Cost by capacity., rows: base, columns: capacity, metric: objective}
plots:
- {id: map_1.a, title: Cost at 100% and more, kind: heat_map, table: wide, x: capacity, series: base}
- {id: lines, kind: lines, table: wide, x: capacity, series: base, label: custo médio}
";

const SCRIPTS: &str = "
studies: [{name: s, labels: {plant: 'Łódź Ω Завод'}}, {name: t, labels: {plant: '北京 שלום ⍋'}}]
tables: [{id: t, rows: plant, metric: objective, note: ĀāĒēĖėĢģĪīĶķĹĺĻļĽľŅņŌōŔŕȘșŢţȚțŪū αβγδεζηθικλμνξπρστυφχψω ≤≥≠±×°²£}]
plots: [{id: p, kind: bars, table: t, x: plant}]
";

fn run(yaml: &str) -> (Scratch, Ran) {
    let scratch = Scratch::new();
    scratch.write("test.yaml", &format!("{GENERATOR}{yaml}"));
    let ran = scratch.run("run test.yaml --out out --jobs 1", 0);
    (scratch, ran)
}

/// What one of Poppler's programs prints, with single spaces. It must find nothing wrong with the file.
fn read_pdf(scratch: &Scratch, program: &str, arguments: &[&str]) -> Option<String> {
    let ran = Ran::from(tools::poppler(program)?.args(arguments).current_dir(scratch.path("")).output().unwrap());
    assert_eq!((ran.code, ran.stderr.as_str()), (0, ""));
    Some(ran.stdout.split_whitespace().collect::<Vec<_>>().join(" "))
}

/// The text of a two-column paper with this body, which must fit its columns and resolve its references.
fn compile(scratch: &Scratch, body: &str) -> Option<String> {
    let preamble = "\\documentclass[twocolumn]{article}\\usepackage{booktabs,graphicx}";
    scratch.write("paper.tex", &format!("{preamble}\\begin{{document}}\n{body}\n\\end{{document}}\n"));
    let mut log = String::new();
    for _pass in 0..2 {
        let output = tools::pdflatex()?.arg("paper.tex").current_dir(scratch.path("")).output().unwrap();
        log = String::from_utf8_lossy(&output.stdout).into_owned();
        assert!(output.status.success(), "{log}");
    }
    for fault in ["Overfull", "undefined", "multiply defined", "too large", "pdfTeX warning"] {
        assert!(!log.contains(fault), "{log}");
    }
    read_pdf(scratch, "pdftotext", &["-raw", "paper.pdf", "-"])
}

#[test]
fn a_paper_in_another_folder_takes_tables_and_figures_and_refers_to_them() {
    let (scratch, ran) = run(STUDY);
    assert!(!ran.stderr.contains("warning"), "{}", ran.stderr);
    let body = r"Tables \ref{tab:cost_1.a}, \ref{tab:cost_1.a:published}, \ref{tab:cost_1.a:lotlab-minus-published};
        figure \ref{fig:map_1.a}; \ref{tab:wide:2}. \input{out/tables/cost_1.a.tex} \input{out/tables/wide.tex}
        \input{out/plots/map_1.a.tex} \input{out/plots/lines.tex}";
    let Some(text) = compile(&scratch, body) else { return };
    for part in [
        "Tables 1, 2, 3; figure 1;",
        "Table 1: Mean cost (",
        "as published (Silva, Table 2).",
        "Cost by capacity (continued).",
        "Figure 1: Cost at 100% and more.",
        "custo médio",
        "Against the published value:",
    ] {
        assert!(text.contains(part), "`{part}` is not in: {text}");
    }
    assert!(scratch.read("out/tables/cost_1.a.tex").contains("\\rlap{\\textsuperscript{d}} \\\\"));
    assert!(scratch.read("out/tables/wide.tex").contains("\\begin{table*}"));
    assert!(!scratch.read("out/tables/cost_1.a.tex").contains("\\begin{table*}"));
}

#[test]
fn a_figure_is_a_column_wide_with_its_fonts_inside_and_every_label_whole() {
    let (scratch, _) = run(STUDY);
    let Some(facts) = read_pdf(&scratch, "pdfinfo", &["out/plots/map_1.a.pdf"]) else { return };
    assert!(facts.contains("Page size: 238 x "), "{facts}");
    let fonts = read_pdf(&scratch, "pdffonts", &["out/plots/map_1.a.pdf"]).unwrap();
    assert!(fonts.contains("+DejaVuSansCondensed CID TrueType Identity-H yes yes yes"), "{fonts}");
    let text = read_pdf(&scratch, "pdftotext", &["-raw", "out/plots/map_1.a.pdf", "-"]).unwrap();
    for capacity in (90..=220).step_by(10) {
        assert!(text.split(' ').any(|word| word == capacity.to_string()), "{capacity} is not in: {text}");
    }
    scratch.run("verify out", 0);
    std::fs::copy(scratch.path("out/plots/lines.pdf"), scratch.path("out/plots/map_1.a.pdf")).unwrap();
    scratch.run("verify out", 1).says(&["map_1.a.pdf: it is not the figure that the store gives"]);
}

#[test]
fn letters_that_a_font_lacks_are_shown_and_named_and_a_users_font_supplies_them() {
    let (scratch, ran) = run(SCRIPTS);
    ran.says(&["empty boxes stand for 北 (U+5317), 京 (U+4EAC), ש (U+05E9)", "2 more in plots/p.pdf", "LOTLAB_FONT"]);
    ran.says(&["show as codes in tables/t.tex, report.tex"]);
    let Some(text) = compile(&scratch, r"\input{out/tables/t.tex} \input{out/plots/p.tex}") else { return };
    assert!(text.contains("(U+5317 U+4EAC)") && text.contains("Łódź Ω Завод") && !text.contains('⍋'), "{text}");

    let report_with = |font: &str| Ran::from(scratch.command("report out").env("LOTLAB_FONT", font).output().unwrap());
    report_with("test.yaml").says(&["LOTLAB_FONT names test.yaml, which is no TrueType or OpenType font"]);
    std::fs::write(scratch.path("mono.ttf"), dejavu::sans_mono::regular()).unwrap();
    report_with("mono.ttf").says(&["1 more in plots/p.pdf"]);
    assert!(read_pdf(&scratch, "pdftotext", &["out/plots/p.pdf", "-"]).unwrap().contains('⍋'));
}
