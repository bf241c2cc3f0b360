use super::read_model;
use crate::input::gather_warnings;
use crate::mip::{Column, Model, Name, Row, Sense, SolveOptions, Solver, Termination, write_lp, write_mps};
use crate::support::random::Random;
use std::path::Path;

const INFINITY: f64 = f64::INFINITY;

const FREE: &str = "\
NAME example
OBJSENSE
    MAX
ROWS
 N profit
 L room
 G need
 E mix
 N spare
COLUMNS
 M1 'MARKER' 'INTORG'
 x profit 3 room 2
 x need 1
 M2 'MARKER' 'INTEND'
 y profit -1.5D0 room 1
 y mix 1 spare 9
 z mix -1 $ a comment
RHS
 RHS profit -7 room 10
 RHS need 1
RANGES
 RNG room 4 mix -2
BOUNDS
 UP BND x 4
 FR BND y
 UP BND z -1
ENDATA
";

const LP: &str = "\
\\ the same model
Maximize
 profit: 3x - 1.5 y
   + 7
Subject To
 room: 6 <= x + y + x <= 10
 need: x + 1 >= 2
 mix: 0 >= y - z >= -2e0
Bounds
 x <= 4
 y Free
 -inf <= z <= -1
Generals
 x
End
";

#[track_caller]
fn read(name: &str, text: &str) -> Model {
    read_model(Path::new(name), text).unwrap().unwrap_or_else(|error| panic!("{error}\n{text}"))
}

fn bounds(model: &Model) -> Vec<(f64, f64, bool)> {
    model.columns.iter().map(|column| (column.lower, column.upper, column.integer)).collect()
}

fn sides(model: &Model) -> Vec<(f64, f64)> {
    model.rows.iter().map(|row| (row.lower, row.upper)).collect()
}

#[test]
fn both_formats_give_the_model_that_they_state() {
    let model = read("a.mps", FREE);
    assert_eq!((model.sense, model.objective(&[1.0, 2.0, 5.0])), (Sense::Maximise, 7.0));
    assert_eq!(bounds(&model), [(0.0, 4.0, true), (-INFINITY, INFINITY, false), (-INFINITY, -1.0, false)]);
    assert_eq!(sides(&model), [(6.0, 10.0), (1.0, INFINITY), (-2.0, 0.0)]);
    assert_eq!(model.rows[0].terms, [(0, 2.0), (1, 1.0)]);
    assert_eq!(read("a.lp", LP), model);
}

#[test]
fn a_format_is_known_by_its_content_and_yaml_is_left_alone() {
    assert_eq!(read("model.txt", FREE), read("model", LP));
    for yaml in ["problem: mip\n", "name: x\nROWS\n", "max: 3\n"] {
        assert!(read_model(Path::new("a.yaml"), yaml).is_none());
    }
}

#[test]
fn the_fixed_layout_allows_blanks_in_names_and_sets_without_one() {
    let text = "\
NAME          TWO WORDS
ROWS
 N  THE COST
 G  ROW ONE
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    MY X      THE COST           2.0   ROW ONE            1.0
    MY Y      ROW ONE            3.0
RHS
              ROW ONE            4.5
RANGES
    RANGE 1   ROW ONE           -2.0
BOUNDS
 LO           MY X               2.0
ENDATA
anything may follow
";
    let model = read("a.mps", text);
    assert_eq!(model.columns[0].name.to_string(), "MY X");
    assert_eq!(bounds(&model), [(2.0, INFINITY, true), (0.0, 1.0, true)]);
    assert_eq!(sides(&model), [(4.5, 6.5)]);
}

#[test]
fn every_kind_of_mps_bound_is_read() {
    let cases = [
        ("BV B z", (0.0, 1.0, true)),
        ("BV z 1", (0.0, 1.0, true)),
        ("LO B z 1\n BV B z", (1.0, 1.0, true)),
        ("MI B z\n UP B z 5\n BV B z", (0.0, 1.0, true)),
        ("UP B z 2 $ at most two\n $ a whole line", (0.0, 2.0, false)),
        ("FR B z $ free", (-INFINITY, INFINITY, false)),
        ("FX z 2.5", (2.5, 2.5, false)),
        ("MI z", (-INFINITY, INFINITY, false)),
        ("LI B z -3", (-3.0, INFINITY, true)),
        ("UI B z 3", (0.0, 3.0, true)),
        ("UP B z 1e30", (0.0, INFINITY, false)),
        ("LO B z 0\n UP B z -1", (0.0, -1.0, false)),
        ("UP B z 3\n PL B z", (0.0, INFINITY, false)),
    ];
    for (lines, expected) in cases {
        let text = FREE.replace("BND", "B").replace("UP B z -1", lines);
        assert_eq!(bounds(&read("a.mps", &text))[2], expected, "{lines}");
    }
}

#[test]
fn each_way_to_state_a_maximisation_is_read() {
    let plain = FREE.replace("OBJSENSE\n    MAX\n", "");
    assert_eq!(read("a.mps", &plain).sense, Sense::Minimise);
    for head in ["OBJSENSE MAXIMIZE\n", "OBJSENSE\nMAX\n", "*SENSE:Maximize\n"] {
        assert_eq!(read("a.mps", &format!("{head}{plain}")).sense, Sense::Maximise);
    }
    assert_eq!(read("a.mps", &format!("OBJNAME spare\n{plain}")).objective(&[1.0, 1.0, 1.0]), 9.0);
}

#[test]
fn lp_files_as_modelling_tools_write_them_are_read() {
    let text = "\\* a *\\\nmin\nobj:\n+2 ship[a-b,1]\n+1e1 e1 - -inflow\ns.t.\n-ship[a-b,1] =< -1\nR1:\n+1 e1\n>= .5\n\
                bin: inflow > 0 empty: >= -1\nbounds\n 3 >= e1\n 1 <= inflow\nbin\n inflow\ngen\nsemi\nend\n";
    let model = read("a.lp", text);
    assert_eq!(model.objective(&[1.0, 1.0, 1.0]), 13.0);
    assert_eq!(bounds(&model), [(0.0, INFINITY, false), (0.0, 3.0, false), (1.0, 1.0, true)]);
    assert_eq!(model.rows.iter().map(|row| row.name.to_string()).collect::<Vec<_>>(), ["R1_", "R1", "bin", "empty"]);
}

const GUROBI: &str = "\\ LP format - for model browsing. Use MPS format to capture full model detail.\n";
const PULP: &str = "\\* t *\\\n";

/// Each column as `name`, or `name!` if it is an integer, and then the warnings.
#[track_caller]
fn columns_and_warnings(name: &str, text: &str) -> (String, String) {
    let (model, warnings) = gather_warnings(|| read(name, text));
    let columns = model.columns.iter().map(|own| format!("{}{}", own.name, if own.integer { "!" } else { "" }));
    (columns.collect::<Vec<_>>().join(" "), warnings.join("\n"))
}

#[test]
fn a_word_with_two_readings_is_read_as_its_writer_means_and_with_a_warning() {
    let cases = [
        (
            GUROBI,
            "make-a + 2 1-2 + 2x + a->b\nst\n c-1: 2x <= 1",
            "make-a 1-2 2x a->b",
            "line 3: `make-a` is read as one",
        ),
        (PULP, "2 7up + a:b\nSubject To\nc: 7up+a <= 1", "7up a:b up a", "(and 1 more like it)"),
        (
            PULP,
            "x + bin + end + y\nGenerals\nx\nbin\nend\ny",
            "x! bin! end! y!",
            "line 6: `bin` is read as the variable",
        ),
        ("", "x + st\nGenerals\n st x", "x! st!", "line 4: `st` is read as the variable"),
        ("", "x + y\nst\n c: x >= 1\n c: y >= 1", "x y", "line 5: a second constraint has the name `c`"),
    ];
    for (header, body, columns, warning) in cases {
        let read = columns_and_warnings("a.lp", &format!("{header}Minimize\n {body}\nEnd\n"));
        assert!(read.0 == columns && read.1.contains(warning), "{body}: {read:?}");
    }
}

#[test]
fn a_word_with_one_sensible_reading_needs_no_warning() {
    let cases = [
        ("", "x-y + 3z\nst\n x-y >= 1\n x + y <= 4", "x y z"),
        ("", "x-y\nst\n x-y>=1", "x y"),
        (PULP, "x + y\nSubject To\nc: 3x + 2y >= 1", "x y"),
        ("", "x + gen\nst\n gen + x >= 1\nbounds\n gen free\nbin\n x\ngen\n x", "x! gen"),
        ("", "x + free\nbounds\n 1 <= x\n free <= 2", "x free"),
        (GUROBI, "x\nLazy Constraints 3\n c: x >= 1", "x"),
    ];
    for (header, body, columns) in cases {
        let read = columns_and_warnings("a.lp", &format!("{header}Minimize\n {body}\nEnd\n"));
        assert_eq!(read, (columns.to_owned(), String::new()), "{body}");
    }
}

#[test]
fn a_word_that_nothing_settles_is_refused() {
    let cases = [
        ("", "5 make-a + 3 make-b\nst\n make-a <= 4", "line 2: `make-a` can be read two ways"),
        (GUROBI, "x + y\nst\n x-y <= 4", "line 5: `x-y` can be read two ways"),
        (GUROBI, "x + x", "line 3: two variables have the name `x`"),
        (GUROBI, "x\nst\n x + 2 <= 4", "line 5: a number on the left"),
        ("", "x + gen\nGenerals\ngen\nx", "line 4: `gen` can be read two ways"),
    ];
    for (header, body, expected) in cases {
        let text = format!("{header}Minimize\n {body}\nEnd\n");
        let error = read_model(Path::new("a.lp"), &text).unwrap().unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn an_mps_entry_that_readers_disagree_on_gets_a_warning() {
    let plain = FREE.replace("UP BND z -1", "UP BND z 1");
    assert_eq!(columns_and_warnings("a.mps", &plain).1, "");
    let cases = [
        ("z 1", "z -1", "line 26: `z` has a negative upper bound"),
        ("BND z 1", "BND w 1", "line 26: `w` has a bound but is not under COLUMNS"),
        (" UP BND x 4\n", "", "line 12: the integer `x` has no bounds"),
        ("UP BND x 4", "FX BND x 0\n BV BND x", "line 25: `x` keeps its bounds"),
        ("RHS\n", " y need 1\nRHS\n", "line 18: `y` comes again"),
    ];
    for (old, new, warning) in cases {
        let (_, warnings) = columns_and_warnings("a.mps", &plain.replacen(old, new, 1));
        assert!(warnings.contains(warning), "{warnings}");
    }
}

#[test]
fn a_slip_is_refused_on_its_line() {
    let slips = [
        (FREE, " G need", " G room", "line 7: the row `room` appears twice"),
        (FREE, " G need", " X need", "line 7: unknown kind of row"),
        (FREE, "x need 1", "x ned 1", "line 13: unknown row `ned`"),
        (FREE, "x need 1", "x need 1,5", "line 13: expected a number"),
        (FREE, "x need 1", "x need nan", "line 13: expected a number"),
        (FREE, "x need 1", "x need 1e25", "line 13: a coefficient is too large"),
        (FREE, "x need 1", "x need", "line 13: the row `need` has no value"),
        (FREE, "x need 1", "x room 1", "line 13: `x` has two entries"),
        (FREE, "RHS need 1", "OTHER need 1", "line 20: `OTHER` starts a second set"),
        (FREE, "RHS need 1", "RHS room 1", "line 20: the row `room` has two values"),
        (FREE, "RHS need 1", "RHS need 1e30", "line 20: no value meets"),
        (FREE, "RANGES", "RANGE", "line 21: `RANGE` cannot be read"),
        (FREE, "RANGES", "QUADOBJ", "line 21: the section `QUADOBJ` is not supported"),
        (FREE, "UP BND x 4", "SC BND x 4", "line 24: a semi-continuous"),
        (FREE, "ENDATA\n", "ENDATA\nQSECTION\n", "line 28: the section `QSECTION`"),
        (FREE, "UP BND x 4", "UP BND x", "line 24: `BND x` cannot be read"),
        (FREE, "ENDATA\n", "", "line 26: the file ends without `ENDATA`"),
        (LP, "Maximize", "max:", "line 2: expected `Minimize` or `Maximize`"),
        (LP, "- 1.5 y", "1.5 y", "line 3: expected `+`, `-` or `Subject To`"),
        (LP, "1.5 y", "1,5 y", "line 3: stray `,`"),
        (LP, "- 1.5 y", "−1.5 y", "line 3: `−` is no operator"),
        (LP, "+ 7", "+ [ x ^ 2 ] / 2", "line 4: a quadratic term"),
        (LP, "6 <= x", "16 <= x", "line 6: the range of `room` is empty"),
        (LP, "6 <= x", "6 >= x", "line 6: the two relations"),
        (LP, ">= 2", ">= 2 y", "line 7: expected the end of the line"),
        (LP, ">= 2", ">= y", "line 7: expected a number"),
        (LP, ">= 2", "= 1 -> y >= 2", "line 7: an indicator"),
        (LP, "+ 7", "+ inf", "line 4: a term is infinite"),
        (LP, "x <= 4", "2 x <= 4", "line 10: expected a variable"),
        (LP, "Generals", "Semi-Continuous", "line 13: the section `Semi-Continuous`"),
        (LP, "End\n", "", "line 14: the file ends without `End`"),
        (LP, "End\n", "End\n y\n", "line 16: expected nothing after"),
    ];
    for (text, right, wrong, expected) in slips {
        let name = if text == LP { "a.lp" } else { "a.mps" };
        let error = read_model(Path::new(name), &text.replacen(right, wrong, 1)).unwrap().unwrap_err().to_string();
        assert!(error.starts_with(&format!("{name}, {expected}")), "{wrong}: {error}");
    }
}

#[test]
fn no_damage_to_a_file_causes_a_panic_and_no_cut_goes_unnoticed() {
    for (name, text) in [("a.mps", FREE), ("a.lp", LP)] {
        for at in 0..text.trim_end().len() {
            assert!(read_model(Path::new(name), &text[..at]).unwrap().is_err(), "{}", &text[..at]);
            for inserted in ["", "é", " ", "\n", ":", "-", "$", "("] {
                read_model(Path::new(name), &format!("{}{inserted}{}", &text[..at], &text[at + 1..]));
            }
        }
    }
}

/// Has every kind of bound and side, and names that the formats reserve. Some such models are
/// infeasible and some unbounded.
fn awkward_model(seed: u64) -> Model {
    const NAMES: [&str; 10] = ["end", "RHS", "1 x", "e1", "inflow", "Integers", "a-b", "a+b", "minimum", "constant"];
    let mut random = Random::new(seed, "export");
    let limits = |random: &mut Random| {
        let (low, width) = (random.whole(0, 12) / 2.0 - 5.0, random.whole(2, 18) / 2.0);
        let (range, none) = ((low, low + width), (-INFINITY, INFINITY));
        let kinds = [range, range, range, (low, INFINITY), (-INFINITY, low), (0.0, INFINITY), none, (-2.0, -2.0)];
        kinds[random.whole(0, 7) as usize]
    };
    let name = |index: usize| Name::Text(NAMES[(index + seed as usize) % NAMES.len()].into());
    let sense = if seed.is_multiple_of(2) { Sense::Minimise } else { Sense::Maximise };
    let mut model = Model { sense, offset: random.whole(0, 4) - 2.0, ..Model::default() };
    for index in 0..4 {
        let ((lower, upper), cost) = (limits(&mut random), random.whole(0, 6) - 3.0);
        model.columns.push(Column { name: name(index), lower, upper, cost, integer: index % 2 == 1 });
        let (lower, upper) = limits(&mut random);
        let terms = (0..4).map(|column| (column, random.whole(0, 2) - 1.0)).filter(|term| term.1 != 0.0).collect();
        model.rows.push(Row { name: name(index), lower, upper, terms });
    }
    model
}

#[test]
fn an_exported_model_reads_back_to_the_same_answer() {
    let answer = |model: &Model| {
        let outcome = Solver::Highs.solve(model, &SolveOptions { lean: true, ..SolveOptions::default() }).unwrap();
        (outcome.termination, outcome.objective.map(|objective| (objective * 1e4).round()))
    };
    let mut optima = 0;
    for model in (0..80).map(awkward_model) {
        let (mut mps, mut lp) = (Vec::new(), Vec::new());
        write_mps(&model, &mut mps).unwrap();
        write_lp(&model, &mut lp).unwrap();
        let expected = answer(&model);
        for text in [mps, lp].map(|bytes| String::from_utf8(bytes).unwrap()) {
            assert_eq!(answer(&read("exported", &text)), expected, "{text}");
        }
        optima += usize::from(expected.0 == Termination::Optimal);
    }
    assert!(optima >= 20, "only {optima} models have an optimum");
}

#[test]
fn an_export_avoids_the_names_and_numbers_that_the_solvers_own_readers_refuse() {
    let long = "w".repeat(300);
    let model = read("a.lp", &format!("min\n 3.3333333333333337e-10 inflow + {long}\nend"));
    let mut mps = Vec::new();
    write_mps(&model, &mut mps).unwrap();
    let mps = String::from_utf8(mps).unwrap();
    assert!(mps.contains(" n_inflow objective 3.3333333333333337e-10\n"), "{mps}");
    assert!(mps.split_whitespace().all(|word| word.len() < 100), "{mps}");
}
