//! Tempelmeier's layouts, and the generator of instances like his.

use super::{Instance, Multistage, run};
use crate::input::{Document, read_text, to_yaml};
use crate::mip::Solver;
use crate::planning::testing::{Edits, assert_close, edited, generate, parse, public_data};
use crate::planning::{Problem, Recipe};
use std::path::Path;

const MAIN: &str = "G0041111.TMP";
const STRUCTURE: &str = "G0______.DAT";
const DEMAND: &str = "g_041___.dt1";
const ONE_FILE: &str = "one-file.dat";

fn open(path: &Path) -> Result<Instance, String> {
    Multistage::recognise(path, &read_text(path).unwrap()).expect("a known layout").map_err(|error| error.to_string())
}

/// Reads the sample that `changed` is part of, with these edits to that file.
fn sample(changed: &str, edits: Edits<'_>) -> Result<Instance, String> {
    let folder = tempfile::tempdir().unwrap();
    for name in [MAIN, STRUCTURE, DEMAND, ONE_FILE] {
        let text =
            read_text(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/multilevel").join(name)).unwrap();
        std::fs::write(folder.path().join(name), edited(&text, if name == changed { edits } else { &[] })).unwrap();
    }
    open(&folder.path().join(if changed == ONE_FILE { ONE_FILE } else { MAIN }))
}

fn optimum(instance: &Instance) -> f64 {
    run(instance, "printed", "{}", Solver::Highs).optimum()
}

#[test]
fn both_layouts_give_the_same_instance_and_the_worked_optimum() {
    let instance = sample(MAIN, &[]).unwrap();
    assert_eq!(Multistage::write(&instance), Multistage::write(&sample(ONE_FILE, &[]).unwrap()));
    // Two lots of I1 cost 100, I2 costs 120 either way, and one lot of I3 costs 70 + 40 x 0.5.
    assert_close(optimum(&instance), 310.0);
}

#[test]
fn opening_stock_is_there_before_the_first_period() {
    // The stock meets period 1, so each item has one lot, in period 2.
    assert_close(optimum(&sample(ONE_FILE, &[("0\t0\tI1", "0\t10\tcity bike")]).unwrap()), 180.0);
}

#[test]
fn numbers_that_fill_their_columns_are_told_apart() {
    let instance = sample(MAIN, &[("   85.0000   85.0000", "12500.000013500.0000")]).unwrap();
    assert_eq!(instance.supplies.values()[1].capacity, [12500.0, 13500.0]);
}

#[test]
fn what_cannot_be_read_is_refused_by_name_at_its_line() {
    for (file, old, new, expected) in [
        (ONE_FILE, "3\t0\t0\tI2", "3\t1\t0\tI2", "line 7: `I2` has a lead time of 1"),
        (ONE_FILE, "2\t3\t2", "2\t2\t2", "line 8: expected the heading that starts with `BOM`"),
        (ONE_FILE, "10\t20", "10", "line 14: expected 2 numbers (the demand for item 1)"),
        (ONE_FILE, "0\t0\t0\t\n", "0\t1\t0\t\n", "cycle"),
        (ONE_FILE, "10000\t10000", "10000\t10000\n5", "line 28: stray"),
        (MAIN, "   60.0000", "", "line 5: expected 2 numbers"),
        (STRUCTURE, "2.00   0", "2.00   1", "G0______.DAT, line 6: product 3 has a lead time of 1"),
        (STRUCTURE, "    3\n", "    4\n", "line 1: has 4 products, and the instance has 3"),
        (STRUCTURE, "1    3    2.00", "1    4    2.00", "line 6: there is no product 4"),
        (STRUCTURE, "1    3    2.00", "1    2    2.00", "line 6: an earlier row"),
        (STRUCTURE, "1    1    2    1     1.00", "1    1    3    1     1.00", "line 3: there is no resource 3"),
        (STRUCTURE, "0\n    0\n", "0\n", "the file ends here"),
        (DEMAND, "    2    20", "    3    20", "line 3: expected the row of period 2"),
        (DEMAND, "    2    20", "    2    20\n3 5", "line 4: stray"),
    ] {
        let message = sample(file, &[(old, new)]).unwrap_err();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn a_missing_file_is_named_and_a_renamed_one_goes_by_its_title() {
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/multilevel");
    let text = read_text(&fixtures.join(MAIN)).unwrap();
    let read_as = |name: &str| Multistage::recognise(&fixtures.join(name), &text).unwrap();
    assert!(read_as("G0041112.TMP").unwrap_err().to_string().contains("its demand is in G_041___.DT2"));
    assert!(read_as("a copy.txt").is_ok());
}

#[test]
fn public_files_load_and_give_their_computed_optima() {
    let Some(folder) = public_data("multilevel") else { return };
    for pattern in ["tempelmeier/**/*.TMP", "mlcls/*.dat"] {
        let paths = glob::glob(&folder.join(pattern).to_string_lossy()).unwrap();
        let instances: Vec<Instance> = paths.map(|path| open(&path.unwrap()).unwrap()).collect();
        assert!(!instances.is_empty());
    }
    for (file, expected) in [
        ("tempelmeier/PROBA/G0041111.TMP", 2201.7777),
        ("tempelmeier/PROBB/SETUP1/G5141541.TMP", 15771.0),
        ("tempelmeier/PROBB/SETUP2/K0214131.TMP", 25618.778),
        ("mlcls/B_G511541_MLCLS.dat", 15771.0),
    ] {
        assert_close(optimum(&open(&folder.join(file)).unwrap()), expected);
    }
}

#[test]
fn loaded_instances_have_their_load_and_their_time_between_orders() {
    for structure in ["general", "assembly", "flat"] {
        for components in [1, 2, 3, 4, 8, 40, 300] {
            let settings = format!(
                "{{structure: {structure}, components: {components}, periods: 2, load: 80, setup_time: 10, \
                 time_between_orders: 3, demand_spread: 0, overtime_cost: 7}}"
            );
            let instance = parse::<Multistage>(&to_yaml(&Multistage::write(&generate::<Multistage>(1, &settings))));
            assert_eq!(instance.components.len(), components);
            let (mut lots, mut work) = (instance.committed(), instance.supplies.map(|_| 0.0));
            for &component in &instance.structure.order {
                let (part, demand) = (&instance.parts[component], instance.withdrawal(&lots, component, 0));
                lots[component][0] = demand;
                work[part.usage[0].resource] += part.usage[0].setup[0] + demand;
                assert_close((2.0 * part.setup_cost[0] / demand).sqrt(), 3.0);
            }
            for (resource, supply) in instance.supplies.iter() {
                assert_eq!((supply.capacity[1], supply.overtime_cost[1]), ((work[resource] / 0.8).ceil(), 7.0));
            }
        }
    }
}

#[test]
fn settings_of_the_two_designs_do_not_mix() {
    let document = Document::parse("settings", "{load: 90, costs: low}").unwrap();
    let recipe = Recipe { seed: 1, settings: document.root().fields(Multistage::SETTINGS).unwrap() };
    assert!(
        Multistage::generate(&recipe).is_err_and(|error| error.to_string().contains("`costs` is for the thesis's"))
    );
}
