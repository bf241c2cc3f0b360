//! The examples and the field's own formats.

use super::LotSizing;
use crate::input::read_text;
use crate::mip::Solver;
use crate::planning::Problem;
use crate::planning::testing::{assert_close, assert_warnings, generate, load, public_data, solve};
use crate::problems::lotsizing::instance::{Instance, Item, Kind, LotKey, Period, Plant, Site};
use std::path::Path;

const TWO_PLANTS: &str = "2 2\n2\n  100\n  200\n  1.1  10.0  50.0   2.1\n  1.2  20.0  60.0   2.2\n  \
                          1.3  30.0  70.0   2.3\n  1.4  40.0  80.0   2.4\n  0.1   0.2   0.3   0.4\n   \
                          11    12    13    14\n   21    22    23    24\n\n  0.26";

fn recognise(text: &str) -> Result<Instance, String> {
    LotSizing::recognise(Path::new("file"), text).expect("a known format").map_err(|error| error.to_string())
}

#[test]
fn a_multi_plant_file_goes_plant_by_plant() {
    let instance = recognise(TWO_PLANTS).unwrap();
    let (lot, stock) = ((Item(0), Plant(1), Period(1)), (Item(0), Site(1), Period(1)));
    let production = [&instance.unit_time, &instance.setup_time, &instance.setup_cost, &instance.unit_cost];
    assert_eq!(production.map(|values| values[lot]), [1.3, 30.0, 70.0, 2.3]);
    assert_eq!((instance.holding_cost[stock], instance.demand[stock]), (0.3, 23.0));
    assert_eq!(instance.capacity.values(), [100.0, 100.0, 200.0, 200.0]);
    assert_eq!(instance.transfers.unwrap().cost.values(), [0.0, 0.0, 0.26, 0.26, 0.26, 0.26, 0.0, 0.0]);
}

#[test]
fn a_multi_plant_file_may_end_in_a_matrix_whose_rows_send() {
    let with = |matrix: &str| recognise(&TWO_PLANTS.replace("  0.26", matrix));
    assert_eq!(with(" 0.00  0.26 \n 0.26  0.00"), recognise(TWO_PLANTS));
    assert_eq!(with("0 3\n4 0\n").unwrap().transfers.unwrap().cost.values(), [0.0, 0.0, 3.0, 3.0, 4.0, 4.0, 0.0, 0.0]);
    assert!(with("0 3\n4 1\n").unwrap_err().contains("line 14: plant 2 has a transfer cost of 1 to itself"));
    assert!(with("0 3\n4 0\n5 5\n").unwrap_err().contains("line 15: stray"));
    assert!(with("0 3\n4").is_err() && with("0 3\n").is_err());
}

#[test]
fn a_second_block_of_demand_holds_the_later_items_of_every_plant() {
    let mut text = format!("17 1\n2\n9\n9\n{}{}\n", "1 1 1 1\n".repeat(34), "1 ".repeat(34));
    for block in [0..15, 15..17] {
        text.extend([100, 200].iter().flat_map(|plant| block.clone().map(move |item| format!("{} ", plant + item))));
        text.push('\n');
    }
    for ((item, plant, _), demand) in recognise(&(text + "0.5\n")).unwrap().demand.iter() {
        assert_eq!(*demand, (100 * (plant.0 + 1) + item.0) as f64);
    }
}

#[test]
fn a_cut_or_a_stray_number_in_a_multi_plant_file_is_an_error_with_its_line() {
    for length in 1..TWO_PLANTS.len() {
        assert!(recognise(&TWO_PLANTS[..length]).unwrap_err().starts_with("file, line "), "cut at {length}");
    }
    for place in 0..11 {
        let mut lines: Vec<String> = TWO_PLANTS.lines().map(str::to_owned).collect();
        lines[place].push_str(" 7");
        assert!(recognise(&lines.join("\n")).unwrap_err().contains(&format!("line {}:", place + 1)));
    }
    assert!(recognise(&format!("{TWO_PLANTS}\n0.3\n")).unwrap_err().contains("line 14: stray"));
    assert!(recognise("9999999 9999999\n9999999\n").unwrap_err().contains("lotlab takes"));
}

#[test]
fn the_formats_are_told_apart_by_content() {
    assert_eq!(recognise("1 2\n3\n50\n1 2 3 4\n5\n6\n").unwrap().kind, Kind::MultiItem);
    assert!(LotSizing::recognise(Path::new("file"), "problem: lotsizing\n").is_none());
}

#[test]
fn each_model_has_an_example_with_a_plan_and_full_tables() {
    for (name, kind) in Kind::NAMES {
        let suffix = if kind == Kind::MultiItem { String::new() } else { format!("-{}", name.replace('_', "-")) };
        let instance = load::<LotSizing>(&format!("examples/lotsizing{suffix}.yaml"));
        assert_eq!(instance.kind, kind);
        let solved = solve::<LotSizing>(&instance, "default", Solver::Highs);
        assert_close(solved.optimum(), solve::<LotSizing>(&instance, "printed", Solver::Highs).optimum());
        for table in LotSizing::plan_tables(&instance, &solved.plan.unwrap()) {
            assert!(!table.rows.is_empty(), "{name} has no {}", table.name);
            assert!(table.rows.iter().all(|row| row.len() == table.columns.len()), "{name}: {}", table.name);
        }
    }
}

#[test]
fn every_public_file_loads() {
    let folders =
        [("trigeiro", Kind::MultiItem), ("multiplant", Kind::MultiPlant), ("multiplant/matrix", Kind::MultiPlant)];
    for (folder, kind) in folders {
        let Some(folder) = public_data(folder) else { continue };
        let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
        let files = paths.filter(|path| path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("dat")));
        let kinds: Vec<Kind> = files.map(|path| recognise(&read_text(&path).unwrap()).unwrap().kind).collect();
        assert!(!kinds.is_empty() && kinds.iter().all(|found| *found == kind));
    }
}

#[test]
fn a_public_multi_plant_file_gives_its_published_optimum() {
    let Some(folder) = public_data("multiplant") else { return };
    let instance = recognise(&read_text(&folder.join("NBB01226_0.dat")).unwrap()).unwrap();
    assert!((solve::<LotSizing>(&instance, "default", Solver::Highs).optimum() - 26755.73).abs() < 0.01);
}

#[test]
fn the_generator_spaces_orders_spreads_demand_and_makes_plants_unequal() {
    let draw = |settings: &str| generate::<LotSizing>(1, &format!("{{model: multi_plant, items: 40, {settings}}}"));
    let (plain, spaced) = (draw("load: 70"), draw("load: 70, time_between_orders: 4, unequal: true"));
    assert_eq!(spaced.demand, plain.demand);
    let periods = |(lot @ (item, _, period), cost): (LotKey, &f64)| {
        assert!(plain.setup_time[lot] == spaced.setup_time[lot]);
        2.0 * cost / (100.0 * spaced.holding_cost[(item, Site(0), period)])
    };
    let mean_square = spaced.setup_cost.iter().map(periods).sum::<f64>() / spaced.setup_cost.values().len() as f64;
    assert!((mean_square.sqrt() - 4.0).abs() < 0.3, "{mean_square}");
    let capacities = |instance: &Instance| [0, 1].map(|plant| instance.capacity[(Plant(plant), Period(0))]);
    let ([first, second], [equal, _]) = (capacities(&spaced), capacities(&plain));
    assert!(first != second && (first + second - 2.0 * equal).abs() <= 1.0);
    assert!(draw("demand_spread: 100").demand.copied().any(|demand| demand > 190.0));
}

#[test]
fn input_without_effect_is_warned_of() {
    let warned = |model: &str, item: &str, rest: &str, expected: &[&str]| {
        let items = format!("items: [{{name: A, setup_cost: 1, holding_cost: 1, {item}}}]");
        assert_warnings::<LotSizing>(
            &format!("{{model: {model}, periods: 1, demand: {{}}, {items}, {rest}}}"),
            expected,
        );
    };
    warned("multi_plant", "", "plants: [P, Q], transfer_cost: {P: {P: 0, Q: 2}}", &[]);
    warned("multi_plant", "", "plants: [P, Q], transfer_cost: {P: {P: 1, Q: 2}}", &["transfer_cost.P.P: is not used"]);
    let linked = "backlog_cost: 1, link_cost: 2";
    warned("machine_flexibility", linked, "machines: [M], link_budget: 2", &[]);
    warned("machine_flexibility", linked, "machines: [M], links: total", &["link_cost: is not used"]);
    let (priced, places) =
        ("customer_holding_cost: 1, extra_sale_price: 2", "plants: [P], customers: [C], vehicle_cost: 1");
    warned("production_transport", priced, &format!("{places}, extra_sale_limit: {{A: {{C: 1}}}}"), &[]);
    warned("production_transport", priced, places, &["`A` has no extra sales"]);
}
