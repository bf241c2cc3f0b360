//! Each constraint family on an instance small enough to solve by hand, and the solvers against each other.

mod diagnosis;

use super::plan::tables;
use super::*;
use crate::input::{InputError, to_yaml};
use crate::mip::Solver;
use crate::planning::testing::{
    Edits, assert_close, assert_refused, assert_warnings, check, edited, generate, load, parse, solve, try_parse,
};

/// R supplies T through J, for 2 a unit. Each test replaces parts of this text.
const BASE: &str = "
periods: 2
products: [A, B]
nodes: [R, J, T]
arcs: [{from: R, to: J, cost: 1}, {from: J, to: T, cost: 1}]
production: {R: {A: 10}}
consumption: {T: {A: 10}}
penalties: {shortage: 100, excess: 50}
";
const BASE_COST: f64 = 40.0;
const BASE_PLAN: &str = "flows: [{arc: R-J, product: A, enters: 10}, {arc: J-T, product: A, enters: 10}]";
const UNEVEN: (&str, &str) = ("{T: {A: 10}}", "{T: {A: [6, 14]}}");
/// The first arc holds 4 of B.
const LINE: [(&str, &str); 3] = [
    ("to: J, cost: 1", "to: J, cost: 1, volume: 4"),
    ("periods", "line_fill: [{arc: R-J, product: B, quantity: 4}]\nperiods"),
    ("excess: 50", "excess: 50, line_through: 0"),
];
const ENDS: (&str, &str) = ("[R, J, T]", "[R, {name: J, sends: false, receives: false}, T]");
const ROUTED: (&str, &str) = ("periods", "connections: [{name: Far, arcs: [R-J, J-T]}]\nperiods");
const ROUTED_PLAN: [(&str, &str); 2] =
    [("{arc: R-J", "{connection: Far, arc: R-J"), ("{arc: J-T", "{connection: Far, arc: J-T")];

/// The base instance with `extra` lines and `edits`.
fn instance(extra: &str, edits: Edits<'_>) -> Instance {
    parse::<Network>(&format!("{}{extra}", edited(BASE, edits)))
}

#[track_caller]
fn assert_optimum(instance: &Instance, expected: f64) {
    for solver in Solver::available() {
        assert_close(solve::<Network>(instance, "default", solver).optimum(), expected);
    }
}

/// The base plan with `extra` lines and `edits` breaks this rule.
#[track_caller]
fn assert_breaks(rule: &str, instance: &Instance, extra: &str, edits: Edits<'_>) {
    let verdict = check::<Network>(instance, &format!("{}\n{extra}", edited(BASE_PLAN, edits)));
    assert!(verdict.breaks(rule), "{:?}", verdict.violations);
}

#[test]
fn flow_is_conserved_at_nodes_and_on_plain_arcs() {
    let base = instance("", &[]);
    assert_optimum(&base, BASE_COST);
    let verdict = check::<Network>(&base, BASE_PLAN);
    assert!(verdict.is_feasible() && verdict.objective == BASE_COST);
    assert_breaks("node_balance", &base, "", &[("enters: 10", "enters: [10, 9]")]);
    assert_breaks("arc_balance", &base, "", &[("enters: 10", "enters: 9, leaves: 10")]);
}

#[test]
fn shortage_and_excess_are_charged_and_located_or_forbidden() {
    let uneven = instance("", &[UNEVEN]);
    assert_optimum(&uneven, 16.0 * 2.0 + 4.0 * 50.0 + 4.0 * 100.0);
    let warnings = tables::warnings(&uneven, &solve::<Network>(&uneven, "default", Solver::Highs).plan.unwrap());
    assert!(warnings[0].ends_with("a shortage of 4 A at T in period 2"), "{warnings:?}");
    assert!(warnings[1].ends_with("an excess of 4 A at R in period 1"), "{warnings:?}");
    let slack = "shortage: {T: {A: [0, 4]}}\nexcess: {T: {A: [4, 0]}}";
    for (rule, edit) in [("shortage", ("100", "forbidden")), ("excess", ("50", "forbidden"))] {
        let strict = instance("", &[UNEVEN, edit]);
        assert!(Solver::available().all(|solver| solve::<Network>(&strict, "default", solver).infeasible.is_some()));
        assert_breaks(rule, &strict, slack, &[]);
    }
}

#[test]
fn stock_carries_product_between_periods_within_its_limits() {
    let stocked = |keys| instance(&format!("stocks: [{{node: T, product: A, {keys}}}]"), &[UNEVEN]);
    assert_optimum(&stocked("cost: 0.5"), BASE_COST + 2.0);
    assert_optimum(&stocked("maximum: 3"), 19.0 * 2.0 + 50.0 + 100.0);
    assert_optimum(&stocked("maximum: 0"), 16.0 * 2.0 + 600.0);
    // Of a closing stock of 3, one unit was there at the start.
    assert_optimum(&stocked("initial: 1, minimum: 3"), BASE_COST + 200.0);
    for limited in [stocked("maximum: 3"), stocked("minimum: 1"), instance("", &[UNEVEN])] {
        assert_breaks("stock_limits", &limited, "stock: {T: {A: [4, 0]}}", &[]);
    }
}

#[test]
fn a_stock_target_charges_both_sides_as_a_share_with_the_nodes_own_penalties() {
    let stock = "stocks: [{node: T, product: A, target: [2, 8]}]";
    let penalties = ("excess: 50", "excess: 50, stock_below_target: 7, stock_above_target: 3");
    // The stock is 4 and then 0: one whole target above, then one below.
    assert_optimum(&instance(stock, &[UNEVEN, penalties]), BASE_COST + 3.0 + 7.0);
    let own = ("J, T]", "J, {name: T, stock_above_target: 20}]");
    assert_optimum(&instance(stock, &[UNEVEN, penalties, own]), BASE_COST + 20.0 + 7.0);
}

#[test]
fn adjustable_production_has_its_own_limits_and_target() {
    let edits = [("{T: {A: 10}}", "{T: {A: 14}}"), ("excess: 50", "excess: 50, adjustment_target: 6")];
    let adjustable = |keys| instance(&format!("adjustable_production: [{{node: T, product: A, {keys}}}]"), &edits);
    assert_optimum(&adjustable("cost: 1"), BASE_COST + 8.0);
    assert_optimum(&adjustable("maximum: 3"), BASE_COST + 200.0);
    assert_optimum(&adjustable("minimum: 5"), 18.0 * 2.0 + 100.0);
    assert_optimum(&adjustable("target: [2, 8]"), BASE_COST + 6.0 + 3.0);
    assert_breaks("production_limits", &adjustable("maximum: 3"), "adjustable_production: {T: {A: 4}}", &[]);
}

#[test]
fn adjustable_consumption_has_its_own_limits_and_target() {
    let edits = [("{R: {A: 10}}", "{R: {A: 14}}"), ("excess: 50", "excess: 50, adjustment_target: 6")];
    let adjustable = |keys| instance(&format!("adjustable_consumption: [{{node: R, product: A, {keys}}}]"), &edits);
    assert_optimum(&adjustable("maximum: 3"), BASE_COST + 100.0);
    assert_optimum(&adjustable("minimum: 5"), 18.0 * 2.0 + 200.0);
    assert_optimum(&adjustable("target: [2, 8]"), BASE_COST + 6.0 + 3.0);
    assert_breaks("consumption_limits", &adjustable("minimum: 5"), "adjustable_consumption: {R: {A: 4}}", &[]);
}

#[test]
fn a_rule_blends_at_its_own_node_within_its_limits_and_towards_its_target() {
    let edits = [
        ("[A, B]", "[A, B, C]"),
        ("{R: {A: 10}}", "{R: {B: 6, C: 6}}"),
        ("excess: 50", "excess: 50, transformation: 3, transformation_target: 8"),
    ];
    let ruled =
        |keys| instance(&format!("rules: [{{name: Mix, product: A, inputs: {{B: 0.6, C: 0.6}}, {keys}}}]"), &edits);
    // Twelve units make ten, so blending late moves more.
    assert_optimum(&ruled("node: R, priority: 2"), BASE_COST + 20.0 * 6.0);
    assert_optimum(&ruled("node: T"), 24.0 * 2.0);
    assert_optimum(&ruled("node: R, maximum: 5"), 2.0 * (5.0 * 2.0 + 5.0 * 100.0 + 6.0 * 50.0));
    assert_optimum(&ruled("node: R, minimum: [15, 0]"), BASE_COST + 6.0 * 100.0 + 5.0 * 50.0);
    assert_optimum(&ruled("node: R, target: [5, 20]"), BASE_COST + 8.0 + 4.0);
    assert_breaks("transformation_limits", &ruled("node: R, maximum: 5"), "transformations: {Mix: 10}", &[]);
    assert_breaks("node_balance", &ruled("node: J"), "transformations: {Mix: 10}", &[]);
}

#[test]
fn products_share_an_arcs_capacity_by_weight() {
    let edits = [
        ("{R: {A: 10}}", "{R: {A: 10, B: 4}}"),
        ("{T: {A: 10}}", "{T: {A: 10, B: 4}}"),
        ("to: T, cost: 1", "to: T, cost: 1, maximum: [null, 16], weight: {A: 2, B: 1}"),
    ];
    // In period 2 all of B and six of A fit.
    assert_optimum(&instance("", &edits), 24.0 * 2.0 + 4.0 * 150.0);
    assert_breaks("arc_maximum", &instance("", &edits[2..]), "", &[]);
}

#[test]
fn an_arcs_minimum_forces_a_dearer_way() {
    let direct = instance("", &[("arcs: [", "arcs: [{from: R, to: T, cost: 5, minimum: 3}, ")]);
    assert_optimum(&direct, BASE_COST + 6.0 * 3.0);
    assert_breaks("arc_minimum", &direct, "", &[]);
    let unrouted = instance("", &[("arcs: [", "arcs: [{from: R, to: T, minimum: 3}, "), ROUTED]);
    assert!(unrouted.contradiction().unwrap().contains("R-T"));
}

#[test]
fn flow_keeps_to_its_connection_from_end_to_end() {
    let priced = ("[R-J, J-T]}", "[R-J, J-T], cost: {A: 0.5, B: 9}}");
    assert_optimum(&instance("", &[ROUTED, priced]), BASE_COST + 10.0);
    // J lies on the way, but no connection ends there.
    let midway = ("{T: {A: 10}}", "{T: {A: 7}, J: {A: 3}}");
    assert_optimum(&instance("", &[midway]), 20.0 + 14.0);
    assert_optimum(&instance("", &[midway, ROUTED]), 28.0 + 6.0 * 150.0);
    assert_breaks("connection", &instance("", &[ROUTED]), "", &[]);
    let dropped_off = [ROUTED_PLAN[0], ROUTED_PLAN[1], ("enters: 10}]", "enters: 7}]")];
    assert_breaks("connection_continuity", &instance("", &[midway, ROUTED]), "", &dropped_off);
}

/// Every arc between `count` nodes.
fn complete_graph(count: usize, nodes: impl Fn(usize) -> String, caps: &str) -> Result<Instance, InputError> {
    let pairs = crate::support::grid::keys::<(usize, usize)>([count, count]).filter(|(from, to)| from != to);
    let arcs: Vec<String> = pairs.map(|(from, to)| format!("{{from: N{from}, to: N{to}}}")).collect();
    let nodes: Vec<String> = (0..count).map(|node| format!("{{name: N{node}, {}}}", nodes(node))).collect();
    let (nodes, arcs) = (nodes.join(", "), arcs.join(", "));
    try_parse::<Network>(&format!(
        "{{periods: 1, products: [A], penalties: {{shortage: 1, excess: 1}}, nodes: [{nodes}], arcs: [{arcs}], \
         enumerate_connections: {{{caps}}}}}"
    ))
}

#[test]
fn enumeration_finds_each_simple_path_and_says_which_cap_it_hit() {
    // Four nodes have 12 paths of one arc, 24 of two and 24 of three.
    for (caps, count, cap) in [
        ("max_arcs: 3, max_count: 60", 60, None),
        ("max_arcs: 2", 36, Some("max_arcs: 2")),
        ("max_count: 59", 59, Some("max_count: 59")),
    ] {
        let connections = complete_graph(4, |_| String::new(), caps).unwrap().connections.unwrap();
        assert_eq!((connections.names.len(), connections.cap_hit().is_some()), (count, cap.is_some()));
        assert!(cap.is_none_or(|cap| connections.cap_hit().unwrap().contains(cap)));
        assert!(connections.route.values().is_sorted_by_key(|route| route.arcs.len()));
    }
    // From N0 to N1: direct, through either of the others, or through both in either order.
    let ends = |node| format!("sends: {}, receives: {}", node == 0, node == 1);
    assert_eq!(complete_graph(4, ends, "").unwrap().connections.unwrap().names.len(), 5);
}

#[test]
fn enumeration_does_not_walk_the_paths_that_lead_to_no_receiver() {
    let only_origin = |node| format!("sends: {0}, receives: {0}", node == 0);
    let message = complete_graph(25, only_origin, "max_arcs: 30").unwrap_err().to_string();
    assert!(message.contains("there is no connection"), "{message}");
}

#[test]
fn a_line_delivers_its_fill_only_when_as_much_is_pumped_in() {
    let wants_fill = ("{T: {A: 10}}", "{T: {A: 10, B: [4, 0]}}");
    // Each B that comes out traps an A, so T is four units short either way.
    assert_optimum(&instance("", &[LINE[0], LINE[1], LINE[2], wants_fill]), BASE_COST + 400.0);
    let spare = ("{R: {A: 10}}", "{R: {A: [14, 10]}}");
    assert_optimum(&instance("", &[LINE[0], LINE[1], LINE[2], wants_fill, spare]), 24.0 * 2.0);
    let line = instance("", &LINE);
    let extra_exit = ("flows: [", "flows: [{arc: R-J, product: B, enters: 0, leaves: [4, 0]}, ");
    assert_breaks("line_volume", &line, "", &[extra_exit]);
    let twice = ("flows: [", "flows: [{arc: R-J, product: B, enters: 0, leaves: 4}, ");
    assert_breaks("line_stock", &line, "", &[twice, ("A, enters: 10", "A, enters: 10, leaves: 6")]);
}

#[test]
fn each_fate_in_a_line_has_its_penalty() {
    let full_of_a =
        |penalties| instance("", &[LINE[0], LINE[1], ("product: B", "product: A"), ("excess: 50", penalties)]);
    // Delivering first, a period has 4 delivered, 4 retained and 6 through.
    let delivering = "excess: 50, line_through: 3, line_deliver: 0.5, line_retain: 1, line_entry: 0.1, line_exit: 0.2";
    assert_optimum(&full_of_a(delivering), BASE_COST + 2.0 * (2.0 + 4.0 + 18.0 + 1.0 + 2.0));
    // Where delivering is dear, 4 stay and 10 go through.
    let staying = "excess: 50, line_through: 1, line_deliver: 9, line_stay: 0.25";
    assert_optimum(&full_of_a(staying), BASE_COST + 2.0 * (1.0 + 10.0));
}

#[test]
fn a_lines_fill_keeps_the_destination_of_its_connection() {
    let both = ("periods", "connections: [{name: Near, arcs: [R-J]}, {name: Far, arcs: [R-J, J-T]}]\nperiods");
    let bound_for = |fill| {
        let (spare, wants_fill) =
            (("{R: {A: 10}}", "{R: {A: [14, 10]}}"), ("{T: {A: 10}}", "{T: {A: 10}, J: {B: [4, 0]}}"));
        instance("", &[LINE[0], LINE[1], LINE[2], both, spare, wants_fill, ("product: B", fill)])
    };
    // Without a `connection` the fill is on the direct one, and J gets it for four units of pumping.
    assert_optimum(&bound_for("product: B"), BASE_COST + 4.0);
    let far = bound_for("product: B, connection: Far");
    assert_optimum(&far, BASE_COST + 4.0 * 150.0);
    let diverted = ("flows: [", "flows: [{connection: Near, arc: R-J, product: B, enters: 0, leaves: [4, 0]}, ");
    let pumped = ("A, enters: 10", "A, enters: [14, 10], leaves: 10");
    let verdict = check::<Network>(&far, &edited(BASE_PLAN, &[ROUTED_PLAN[0], ROUTED_PLAN[1], pumped, diverted]));
    assert!(verdict.breaks("line_stock") && verdict.violations.iter().all(|broken| broken.rule == "line_stock"));
}

#[test]
fn the_solvers_agree_on_generated_instances_with_every_set_of_features() {
    let names = ["stock", "adjustment", "blending", "connections", "line_fill"];
    for set in 0..1 << names.len() {
        let kept: Vec<&str> = (0..names.len()).filter(|bit| set >> bit & 1 == 1).map(|bit| names[bit]).collect();
        let features = if kept.is_empty() { "none".to_owned() } else { kept.join("+") };
        let settings = format!("{{sites: {}, products: 3, periods: 3, features: {features}}}", 5 + set % 3 * 6);
        let instance = parse::<Network>(&to_yaml(&Network::write(&generate::<Network>(set, &settings))));
        assert_eq!(instance.line_fill.is_empty(), !kept.contains(&"line_fill"));
        assert_optimum(&instance, solve::<Network>(&instance, "default", Solver::Highs).optimum());
    }
}

#[test]
fn sharing_stages_between_connections_leaves_the_optimum_as_it_is() {
    for seed in 0..3 {
        let shared = generate::<Network>(seed, "{sites: 15, products: 2, periods: 4}");
        // No two connections cost exactly the same, so each has its own variables, as in the source.
        let mut apart = shared.clone();
        let routes = &mut apart.connections.as_mut().unwrap().route;
        for connection in routes.keys() {
            routes[connection].cost = routes[connection].cost.map(|cost| cost + 1e-12 * connection.0 as f64);
        }
        let [shared, apart] = [shared, apart].map(|instance| solve::<Network>(&instance, "default", Solver::Highs));
        assert!(shared.metrics["constraints"] < 0.7 * apart.metrics["constraints"]);
        assert_close(shared.optimum(), apart.optimum());
    }
}

#[test]
fn blending_and_longer_connections_never_raise_the_cost_of_the_same_network() {
    for seed in 0..3 {
        let optimum = |settings: &str| {
            let instance = generate::<Network>(seed, &format!("{{periods: 3, {settings}}}"));
            solve::<Network>(&instance, "default", Solver::Highs).optimum()
        };
        assert!(optimum("features: blending") <= optimum("features: none") + 1e-6);
        let routed = |arcs: usize| optimum(&format!("features: connections, longest_connection: {arcs}"));
        assert!(optimum("features: none") < routed(3) && routed(3) <= routed(2) + 1e-6);
    }
}

#[test]
fn the_example_uses_every_part_of_the_model_and_can_be_run() {
    let instance = load::<Network>("examples/network.yaml");
    let plan = solve::<Network>(&instance, "default", Solver::Highs).plan.unwrap();
    assert_eq!(tables::warnings(&instance, &plan), [] as [String; 0]);
    for table in Network::plan_tables(&instance, &plan) {
        assert_eq!(table.rows.is_empty(), table.name == "shortages", "{}", table.name);
        assert!(table.rows.iter().all(|row| row.len() == table.columns.len()));
    }
}

#[test]
fn bad_instances_are_refused_with_the_place_and_the_cause() {
    let cases: [(&str, Edits<'_>, &str); 11] = [
        ("", &[("to: J", "to: R")], "line 5, arcs[1]: the arc ends where it starts"),
        ("", &[("arcs: [", "arcs: [{from: R, to: J}, ")], "the arc `R-J` appears twice"),
        ("", &[("cost: 1", "cost: {A: 1}")], "no value for the product `B`"),
        ("", &[LINE[0], LINE[2]], "its `volume` is 4, but its `line_fill` adds up to 0"),
        ("", &[LINE[0], LINE[1]], "`line_through` is missing"),
        ("", &[LINE[0], LINE[1], LINE[2], ROUTED], "needs a connection that uses the arc `R-J`"),
        ("", &[ROUTED, ("[R-J, J-T]", "[J-T, R-J]")], "does not start where the arc before it ends"),
        ("", &[ROUTED, ("J, T]", "J, {name: T, receives: no}]")], "`receives: false`"),
        ("stocks: [{node: T, product: A, minimum: 1, maximum: 0}]", &[], "below the minimum in period 1"),
        ("stocks: [{node: T, product: A, target: 1}]", &[], "`stock_below_target` is missing"),
        ("enumerate_connections: {max_arcs: 1}", &[ENDS], "no connection, since `max_arcs: 1` left"),
    ];
    for (extra, edits, expected) in cases {
        assert_refused::<Network>(&format!("{}{extra}", edited(BASE, edits)), expected);
    }
}

#[test]
fn a_cap_is_named_only_for_a_path_that_is_not_listed_either() {
    let hit = |caps: &str, listed: &str| {
        let text = format!("enumerate_connections: {{{caps}}}\nconnections: [{listed}]");
        instance(&text, &[]).connections.unwrap().cap_hit()
    };
    let far = "{arcs: [R-J, J-T]}";
    assert!(
        hit("max_arcs: 1", "").unwrap().contains("max_arcs") && hit("max_count: 2", "").unwrap().contains("max_count")
    );
    assert_eq!((hit("max_arcs: 1", far), hit("max_count: 2", far)), (None, None));
    assert!(hit("max_count: 1", far).is_some());
}

#[test]
fn a_null_minimum_or_target_is_none() {
    let penalties = ("excess: 50", "excess: 50, stock_below_target: 7, stock_above_target: 7");
    let stock = "stocks: [{node: T, product: A, minimum: [4, null], target: [4, null]}]";
    assert_optimum(&instance(stock, &[UNEVEN, penalties, ("cost: 1", "cost: 1, minimum: [null, 3]")]), BASE_COST);
}

#[test]
fn a_huge_limit_still_binds_where_rules_multiply_the_need() {
    // A unit of A takes 1e8 of B, and T needs 10.
    let edits = [("{R: {A: 10}}", "{}"), ("cost: 1}, {from: J, to: T, cost: 1", "maximum: 9e8}, {from: J, to: T")];
    for (supply, made) in [("", 9.0), (", maximum: 4e8", 4.0)] {
        let extra = format!(
            "rules: [{{name: X, node: J, product: A, inputs: {{B: 1e8}}}}]\n\
             adjustable_production: [{{node: R, product: B{supply}}}]"
        );
        assert_optimum(&instance(&extra, &edits), 2.0 * (10.0 - made) * 100.0);
    }
}

#[test]
fn input_without_effect_is_warned_of() {
    assert_warnings::<Network>(BASE, &[]);
    for (extra, edits, expected) in [
        ("", &[ENDS][..], "nodes[2]: `sends` and `receives` are not used"),
        ("connections: [{arcs: [R-J]}]", &[], "arcs[2]: no connection uses the arc `J-T`"),
        ("", &[("J, T]", "J, {name: T, stock_above_target: 2}]")], "no stock at this node has a `target`"),
        ("rules: [{name: X, node: T, product: A, inputs: {A: 1}}]", &[], "consumes only its own product"),
    ] {
        assert_warnings::<Network>(&format!("{}{extra}", edited(BASE, edits)), &[expected]);
    }
}
