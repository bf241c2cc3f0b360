use super::support::{Lab, campaign, level, optimal};
use crate::report::plot::{Shape, combined_svg};
use crate::runner::TracePoint;

const TABLES: &str = "
factors: {base: 1..2, periods: [2, 3], capacity: [90, 110]}
tables:
- {id: t, rows: [base, periods], mean_over: periods, columns: capacity, metric: objective}
- {id: s, rows: base, aggregate: share, of: objective, metrics: [bound, seconds]}
";

fn lab(plots: &str, scale: f64) -> Lab {
    let cost = |job: &_| scale * (level(job, "capacity") + level(job, "periods") + 1000.0 * level(job, "base"));
    Lab::new(&format!("{TABLES}{plots}"), |job| Some(optimal(cost(job))))
}

#[test]
fn the_dimensions_that_a_plot_does_not_use_make_panels_on_one_scale() {
    lab("plots: [{id: p, kind: lines, table: t, x: capacity, series: periods}]", 1.0).report(|report| {
        let [first, second] = &report.plots[0].panels[..] else { panic!("two panels") };
        assert_eq!((second.title.as_str(), second.categories.join(" ")), ("base 2", "90 110".to_owned()));
        assert_eq!(second.series.iter().map(|series| &series.name).collect::<Vec<_>>(), ["2", "3"]);
        assert_eq!(second.series[1].points, [(0.0, 2093.0), (1.0, 2113.0)]);
        assert_eq!(first.reach, [1092.0, 2113.0]);
        assert_eq!(report.plots[0].data.rows.len(), 8);
    });
}

#[test]
fn an_experiment_gets_plots_that_suit_its_tables_unless_it_declares_its_own() {
    let shapes = |plots| {
        lab(plots, 1.0).report(|report| report.plots.iter().map(|plot| plot.panels[0].shape).collect::<Vec<_>>())
    };
    assert_eq!(shapes(""), [Shape::Bars, Shape::Stacked]);
    assert_eq!(shapes("plots: []"), []);
}

#[test]
fn every_kind_draws_zero_negative_tiny_and_huge_values() {
    let kinds = ["lines", "lines, log: true", "bars", "stacked", "heat_map"].iter().enumerate();
    let plots: String = kinds
        .map(|(id, kind)| format!("- {{id: {id}, kind: {kind}, table: t, x: capacity, series: periods}}\n"))
        .collect();
    for scale in [0.0, -1.0, 1e-15, 1e15] {
        lab(&format!("plots:\n{plots}"), scale).report(|report| {
            for svg in report.plots.iter().map(combined_svg) {
                assert!(svg.contains("\n110\n") && !svg.contains("NaN") && !svg.contains("inf"), "{svg}");
            }
        });
    }
}

#[test]
fn progress_draws_the_values_near_the_end_and_keeps_all_in_its_data() {
    let point = |seconds, objective, bound| TracePoint { seconds, objective: Some(objective), bound };
    let lab = Lab::new("", |_| Some(optimal(100.0))).amend(|_, record| {
        record.trace = vec![point(0.1, 9000.0, None), point(0.2, 105.0, Some(97.0)), point(0.5, 100.0, Some(100.0))];
    });
    lab.report(|report| {
        let series = &report.plots[0].panels[0].series;
        assert_eq!(series[0].points, [(0.2, 105.0), (0.5, 100.0), (1.0, 100.0)]);
        assert_eq!(series[1].points, [(0.2, 97.0), (0.5, 100.0), (1.0, 100.0)]);
        assert_eq!(report.plots[0].data.rows.len(), 3);
    });
}

#[test]
fn a_slip_in_a_plot_is_refused_with_its_place() {
    for (plot, expected) in [
        ("id: p, kind: pie, table: t, x: base", "plots[1].kind: unknown value"),
        ("id: p, kind: bars, table: u, x: base", "unknown table `u`"),
        ("id: p, kind: bars, x: base", "`table` is missing"),
        ("id: p, kind: bars, table: t", "`x` is missing"),
        ("id: p, kind: bars, table: s, x: capacity", "unknown column `capacity`"),
        ("id: p, kind: bars, table: t, x: base, series: base", "in both"),
        ("id: p, kind: stacked, table: t, x: base, log: true", "has no effect"),
        ("id: ../p, kind: progress", "cannot name a file"),
        ("id: p, kind: progress}, {id: P, kind: progress", "two plots have the id"),
    ] {
        let error = campaign(&format!("{TABLES}plots: [{{{plot}}}]")).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
}
