//! Instance files, plan files and the checker's rules.

use super::{Multistage, assert_exact, run};
use crate::mip::Solver;
use crate::planning::testing::{assert_close, assert_refused, cases, check, load, parse, try_parse};

/// The wheel is planned over periods 1 and 2, and the cart over 2 and 3.
const CART: &str = "
periods: 2
components:
- {name: wheel, lead_time: 1, used_in: {cart: 2}, opening_stock: 1, setup_cost: 10, holding_cost: 1}
- name: cart
  demand: [4, 5, 3]
  committed: [4]
  setup_cost: 20
  unit_cost: 2
  holding_cost: 3
  usage: {line: {setup: 2, unit: 1}}
resources:
- {name: line, capacity: 7, overtime_cost: 5, overtime_limit: 3}
";

fn plan(lots: &[(&str, usize, f64)]) -> String {
    let lot = |(component, period, quantity): &(&str, usize, f64)| {
        format!("{{component: {component}, period: {period}, quantity: {quantity}}}")
    };
    format!("lots: [{}]", lots.iter().map(lot).collect::<Vec<_>>().join(", "))
}

/// `successors` and the result follow the thesis's numbers, from 1.
fn offsets(successors: &[&[usize]], lead_times: &[usize]) -> Vec<usize> {
    let component = |index: usize| {
        let used_in: Vec<String> = successors[index].iter().map(|successor| format!("C{successor}: 1")).collect();
        let (number, lead_time, used_in) = (index + 1, lead_times[index], used_in.join(", "));
        format!(
            "\n- {{name: C{number}, lead_time: {lead_time}, used_in: {{{used_in}}}, setup_cost: 1, holding_cost: 1}}"
        )
    };
    let components: String = (0..successors.len()).map(component).collect();
    parse::<Multistage>(&format!("periods: 3\ncomponents:{components}")).structure.offset.values().to_vec()
}

#[test]
fn the_offsets_of_figures_1_3_3_1_and_1_3_4_3_are_reproduced() {
    assert_eq!(offsets(&[&[], &[1], &[1], &[2], &[2], &[3]], &[1, 1, 2, 3, 2, 3]), [5, 4, 3, 1, 2, 0]);
    assert_eq!(offsets(&[&[], &[1], &[1, 2], &[2, 3], &[2, 4]], &[2, 1, 1, 3, 1]), [6, 5, 4, 1, 0]);
}

#[test]
fn both_solvers_and_both_formulations_match_the_reference_cases() {
    for case in cases("multistage") {
        let instance = load::<Multistage>(&case.path);
        let formulations = Solver::available().flat_map(|solver| [("installation", solver), ("echelon", solver)]);
        for (method, solver) in formulations.chain([("default", Solver::Highs)]) {
            assert_exact(&run(&instance, method, "{}", solver), case.optimum.map(|(optimum, _)| optimum));
        }
    }
}

#[test]
fn the_checker_prices_each_term() {
    let verdict = check::<Multistage>(&parse::<Multistage>(CART), &plan(&[("wheel", 1, 17.0), ("cart", 2, 8.0)]));
    assert_eq!(verdict.violations, []);
    let terms = ["setup_cost", "production_cost", "holding_cost", "overtime_cost"];
    assert_eq!(terms.map(|term| verdict.costs[term]), [30.0, 16.0, 2.0 + 2.0 + 9.0, 15.0]);
    assert_close(verdict.objective, 74.0);
}

#[test]
fn the_checker_names_each_broken_rule() {
    let instance = parse::<Multistage>(CART);
    for (rule, lots) in [
        ("stock", &[("wheel", 2, 15.0), ("cart", 2, 8.0)][..]),
        ("stock", &[("wheel", 1, 15.0), ("cart", 2, 7.9)]),
        ("capacity", &[("wheel", 1, 17.0), ("cart", 2, 9.0)]),
        ("window", &[("wheel", 1, 15.0), ("cart", 2, 8.0), ("cart", 1, 1.0)]),
        ("window", &[("wheel", 1, 15.0), ("cart", 2, 8.0), ("wheel", 4_000_000_000, 1.0)]),
        ("non_negative", &[("wheel", 1, 15.0), ("cart", 2, 8.0), ("cart", 3, -1.0)]),
    ] {
        let verdict = check::<Multistage>(&instance, &plan(lots));
        assert!(verdict.breaks(rule) && verdict.violations.iter().all(|violation| violation.rule == rule), "{lots:?}");
    }
}

#[test]
fn bad_instances_get_errors_that_name_the_fault() {
    for (from, to, said) in [
        ("- name: cart", "- name: cart\n  used_in: {wheel: 1}", "cycle: wheel -> cart -> wheel"),
        ("{cart: 2}", "{wheel: 2}", "cycle: wheel -> wheel"),
        ("{cart: 2}", "{kart: 2}", "unknown component `kart`"),
        ("{cart: 2}", "{cart: 0}", "cannot use 0 units"),
        ("{cart: 2}", "{cart: 1e14}", "use larger units"),
        ("committed: [4]", "committed: [2.5]", "`cart` is 1.5 short in period 1"),
        ("committed: [4]", "committed: [4, 5]", "planned from period 2"),
        ("[4, 5, 3]", "[4, 5]", "1 committed + 2 planned + 0 of lead time"),
        ("{line: {", "{lane: {", "unknown resource `lane`"),
        ("overtime_cost: 5, ", "", "overtime has no cost"),
        ("periods: 2", "periods: 1000000000", "from 1 to 1000"),
    ] {
        let error = try_parse::<Multistage>(&CART.replace(from, to)).unwrap_err().to_string();
        assert!(error.contains(said) && error.contains("line"), "{error}");
    }
}

#[test]
fn a_short_file_cannot_ask_for_a_huge_calendar() {
    let link = |number: usize| format!("- {{name: C{}, used_in: {{C{number}: 1}}, lead_time: 1000}}\n", number + 1);
    let text = format!("periods: 9\ncomponents:\n- {{name: C0}}\n{}", (0..200).map(link).collect::<String>());
    assert_refused::<Multistage>(&text, "too large to plan");
}

#[test]
fn demand_inside_a_lead_time_and_an_idle_resource_are_warned_of() {
    let warned = |keys: &str, rest: &str, expected: &[&str]| {
        let text = format!("{{periods: 1, components: [{{name: A, setup_cost: 1, holding_cost: 1, {keys}}}], {rest}}}");
        crate::planning::testing::assert_warnings::<Multistage>(&text, expected);
    };
    warned("lead_time: 2, demand: [0, 0, 9]", "", &[]);
    let uncovered = "demand[2]: the demand of 7 for `A` in period 2 lies inside its lead time of 2, and is left out of \
                     the plan; the opening stock of 3 does not cover it: 4 would go unmet";
    warned("lead_time: 2, demand: [0, 7, 9], opening_stock: 3", "", &[uncovered]);
    warned("lead_time: 2, demand: 4, opening_stock: 10", "", &["would cover it and leave 2"]);
    let resources: Vec<String> = (1..=8).map(|number| format!("{{name: R{number}, capacity: 1}}")).collect();
    let expected = ["`R1`", "`R2`", "`R3`", "`R4`", "`R5`", "`R6`, so its capacity limits nothing; likewise in 2 more"];
    warned("demand: 1", &format!("resources: [{}]", resources.join(", ")), &expected);
}
