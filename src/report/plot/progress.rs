//! Plan and bound over time.

use super::{Panel, Plot, Series, Shape, span};
use crate::experiment::{PlotSpec, TableSpec};
use crate::report::results::Entry;
use crate::report::{Results, Sheet};
use crate::runner::{RunRecord, TracePoint};
use indexmap::{IndexMap, IndexSet};

const MOST_INSTANCES: usize = 4;
/// First plans and bounds can be off by orders of magnitude, and would flatten the rest. Values are
/// drawn within this share of the final ones, or within the final spread if that is wider.
const NEIGHBOURHOOD: f64 = 0.1;

type Traced<'a> = (&'a Entry<'a>, &'a RunRecord);

pub fn plot(spec: &PlotSpec, table: Option<&TableSpec>, results: &Results<'_>) -> Plot {
    let mut by_instance: IndexMap<[&str; 2], Vec<Traced<'_>>> = IndexMap::new();
    for entry in &results.entries {
        if let Some(record) = entry.record.filter(|record| !record.trace.is_empty())
            && spec.filter.includes(entry.job)
            && table.is_none_or(|table| table.includes(entry.job))
        {
            by_instance.entry([&entry.job.study, &entry.job.instance]).or_default().push((entry, record));
        }
    }
    let mut instances: Vec<Vec<Traced<'_>>> = by_instance.into_values().collect();
    let mut notes: Vec<String> = spec.note.iter().cloned().collect();
    if instances.len() > MOST_INSTANCES {
        notes.push(format!("The {MOST_INSTANCES} slowest of {} instances.", instances.len()));
        let seconds = |runs: &[Traced<'_>]| runs.iter().map(|(_, record)| record.seconds).sum::<f64>();
        instances.sort_by(|first, second| seconds(second).total_cmp(&seconds(first)));
        instances.truncate(MOST_INSTANCES);
    }
    notes.push("A line starts once it comes near the final values.".to_owned());
    let colours: IndexSet<String> = instances.iter().flatten().map(|(entry, _)| entry.contender()).collect();
    let lines = instances.iter().flatten().flat_map(|(entry, record)| {
        record.trace.iter().map(|point| {
            let [instance, method, solver] = ["instance", "method", "solver"].map(|column| entry.job.label(column));
            [instance, method, solver, point.seconds.into(), point.objective.into(), point.bound.into()]
        })
    });
    Plot {
        id: spec.id.clone(),
        title: spec.title.clone(),
        panels: instances.iter().map(|runs| panel(spec, runs, &colours)).collect(),
        data: Sheet::from_lines(["instance", "method", "solver", "seconds", "objective", "bound"], lines),
        notes,
    }
}

fn panel(spec: &PlotSpec, runs: &[Traced<'_>], colours: &IndexSet<String>) -> Panel {
    let last_points = runs.iter().filter_map(|(_, record)| record.trace.last());
    let (least, most) =
        span(last_points.flat_map(|point| [point.objective, point.bound]).flatten()).unwrap_or_default();
    let margin = (NEIGHBOURHOOD * least.abs().max(most.abs())).max(most - least);
    let is_near = |value: &f64| (least - margin..=most + margin).contains(value);
    let mut series = Vec::new();
    for (entry, record) in runs {
        let line = |what: &str, dashed: bool, value: fn(&TracePoint) -> Option<f64>| {
            let end = record.trace.last().map(|last| TracePoint { seconds: record.seconds.max(last.seconds), ..*last });
            let points = record
                .trace
                .iter()
                .chain(&end)
                .filter_map(|point| Some((point.seconds, value(point).filter(is_near)?)));
            Series {
                name: if colours.len() > 1 { format!("{}: {what}", entry.contender()) } else { what.to_owned() },
                colour: colours.get_index_of(&entry.contender()).unwrap_or_default(),
                dashed,
                points: points.collect(),
                published: Vec::new(),
            }
        };
        series.extend([line("plan", false, |point| point.objective), line("bound", true, |point| point.bound)]);
    }
    series.retain(|series| !series.points.is_empty());
    Panel {
        title: runs[0].0.job.instance.clone(),
        shape: Shape::Steps,
        x_label: "seconds".to_owned(),
        value_label: spec.label.clone().unwrap_or_else(|| "objective".to_owned()),
        series,
        ..Panel::default()
    }
}
