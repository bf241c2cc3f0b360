//! A plan's charts, as HTML that keeps its text legible at any width. All text is escaped here.

use super::grid::{Grid, LoadGrid, position};
use super::view::PlanView;
use crate::planning::PlanTable;
use crate::report::format::{counted, escape_markup as escape, fixed, grouped};
use crate::support::cell::Cell;
use indexmap::{IndexMap, IndexSet};

/// The style sheet has a colour for this many names. More are drawn as one.
const COLOURS: usize = 8;
/// More make the page slow to open.
const MOST_CELLS: usize = 40_000;
const MOST_PANELS: usize = 12;
const MOST_VEHICLES: usize = 200;

/// One colour of a column chart, by period.
struct Layer {
    name: String,
    colour: usize,
    values: Vec<f64>,
}

pub fn left_out(count: usize, noun: &str) -> String {
    match count {
        0 => String::new(),
        _ => format!("<p class=\"note\">And {}, which <code>--plan-tables</code> writes.</p>\n", counted(count, noun)),
    }
}

pub fn words(name: &str) -> String {
    escape(&name.replace('_', " "))
}

fn percent(part: f64, whole: f64) -> String {
    fixed(if whole > 0.0 { 100.0 * part / whole } else { 0.0 }, 1)
}

/// A bar for each term of the objective that is not 0.
pub fn costs<'a>(terms: impl Iterator<Item = (&'a str, f64)>) -> String {
    let mut terms: Vec<_> = terms.filter(|(_, amount)| *amount != 0.0).collect();
    terms.sort_by(|one, other| other.1.abs().total_cmp(&one.1.abs()));
    let Some((_, largest)) = terms.first() else { return String::new() };
    let bar = |(name, amount): &(&str, f64)| {
        let colour = if name.contains("revenue") || name.contains("bonus") { "c2" } else { "c0" };
        let (name, width, amount) = (words(name), percent(amount.abs(), largest.abs()), grouped(*amount));
        format!("<span>{name}</span><b>{amount}</b><div><i class=\"{colour}\" style=\"width:{width}%\"></i></div>\n")
    };
    format!("<div class=\"costs\">\n{}</div>\n", terms.iter().map(bar).collect::<String>())
}

fn legend<'a>(names: impl Iterator<Item = (usize, &'a str)>, more: &str) -> String {
    let entry = |(colour, name)| format!("<span><i class=\"c{colour}\"></i>{}</span>", escape(name));
    format!("<p class=\"legend\">{}{more}</p>\n", names.map(entry).collect::<String>())
}

/// Stacked columns, each with a line at its limit.
fn columns(title: &str, layers: &[Layer], limits: &[Option<f64>], labels: &[Cell]) -> String {
    let total = |period: usize| layers.iter().map(|layer| layer.values[period]).sum::<f64>();
    let top = (0..labels.len()).map(total).chain(limits.iter().flatten().copied()).fold(0.0, f64::max);
    let column = |(period, label): (usize, &Cell)| {
        let limit = limits.get(period).copied().flatten();
        let part = |layer: &Layer| {
            let value = Some(layer.values[period]).filter(|value| *value > 0.0)?;
            Some(format!("<i class=\"c{}\" style=\"height:{}%\"></i>", layer.colour, percent(value, top)))
        };
        let mut parts: String = layers.iter().filter_map(part).collect();
        let mut hint = format!("{}: {}", escape(&label.to_string()), grouped(total(period)));
        if let Some(limit) = limit {
            let over = Some(total(period) - limit).filter(|over| *over > 1e-6 * limit).unwrap_or(0.0);
            parts += &format!("<u style=\"bottom:{}%;height:{}%\"></u>", percent(limit, top), percent(over, top));
            hint += &format!(" of {}", grouped(limit));
        }
        format!("<div title=\"{hint}\">{parts}</div>")
    };
    format!(
        "<figure class=\"columns\"><figcaption>{}<span>top: {}</span></figcaption>\n<div class=\"bars\">{}</div>\n{}</figure>\n",
        escape(title),
        grouped(top),
        labels.iter().enumerate().map(column).collect::<String>(),
        axis(labels, "narrow", 56) + &axis(labels, "wide", 130)
    )
}

/// As many labels as fit in so many characters, each starting at its column. The chart's width picks one axis.
fn axis(labels: &[Cell], width: &str, characters: usize) -> String {
    let longest = labels.iter().map(|label| label.to_string().chars().count()).max().unwrap_or(0);
    let step = labels.len().div_ceil((characters / (longest + 2)).max(1)).max(1);
    let tick = |chunk: &[Cell]| {
        let text = if chunk.len() == step { escape(&chunk[0].to_string()) } else { String::new() };
        format!("<span style=\"flex:{}\">{text}</span>", chunk.len())
    };
    let class = if step == 1 { "axis each" } else { "axis" };
    format!("<div class=\"{class} {width}\">{}</div>", labels.chunks(step).map(tick).collect::<String>())
}

/// Each period's total, split by the first name. `palette` keeps a name's colour from chart to chart.
pub fn totals(grid: &Grid, labels: &[Cell], palette: &mut IndexSet<String>) -> String {
    let mut by_name: IndexMap<&str, Vec<f64>> = IndexMap::new();
    for (names, values) in &grid.rows {
        let sums = by_name.entry(names.first().map_or("", String::as_str)).or_insert_with(|| vec![0.0; labels.len()]);
        sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += value.unwrap_or(0.0));
    }
    palette.extend(by_name.keys().map(|name| (*name).to_owned()));
    if palette.len() > COLOURS {
        let values = (0..labels.len()).map(|period| by_name.values().map(|values| values[period]).sum()).collect();
        return columns("Total", &[Layer { name: String::new(), colour: 0, values }], &[], labels);
    }
    let layer = |(name, values): (&str, _)| Layer {
        name: name.to_owned(),
        colour: palette.get_index_of(name).unwrap_or(0),
        values,
    };
    let layers: Vec<Layer> = by_name.into_iter().map(layer).collect();
    columns("Total", &layers, &[], labels) + &legend(layers.iter().map(|layer| (layer.colour, layer.name.as_str())), "")
}

/// A panel for each of the busiest rows.
pub fn loads(load: &LoadGrid, labels: &[Cell]) -> String {
    let peak = |shares: &[Option<f64>]| shares.iter().flatten().copied().fold(0.0, f64::max);
    let mut shares = load.shares().rows;
    if shares.len() > MOST_PANELS {
        shares.sort_by(|_, one, _, other| peak(other).total_cmp(&peak(one)));
    }
    let panel = |names: &Vec<String>| {
        let layer = |(colour, (name, part)): (usize, &(&str, Grid))| Layer {
            name: (*name).to_owned(),
            colour,
            values: part.rows[names].iter().map(|value| value.unwrap_or(0.0)).collect(),
        };
        columns(
            &names.join(", "),
            &load.parts.iter().enumerate().map(layer).collect::<Vec<_>>(),
            &load.limits.rows[names],
            labels,
        )
    };
    let names: Vec<String> = load.parts.iter().map(|(name, _)| name.replace('_', " ")).collect();
    let note = if shares.len() > MOST_PANELS {
        format!("<span>The {MOST_PANELS} busiest of {}.</span>", shares.len())
    } else {
        String::new()
    };
    let limit = format!("<span><i class=\"limit\"></i>limit</span><span><i class=\"over\"></i>over it</span>{note}");
    let panels: String = shares.keys().take(MOST_PANELS).map(panel).collect();
    format!("<div class=\"panels\">\n{panels}</div>\n{}", legend(names.iter().map(String::as_str).enumerate(), &limit))
}

/// The grid's numbers, each shaded by its size within its row. Shares are shaded by themselves.
pub fn shaded(grid: &Grid, labels: &[Cell], are_shares: bool) -> String {
    let names: Vec<String> = grid.by.iter().map(|name| words(name)).collect();
    let periods: String = labels.iter().map(|label| format!("<th>{}</th>", escape(&label.to_string()))).collect();
    let row = |(names, values): (&Vec<String>, &Vec<Option<f64>>)| {
        let largest = if are_shares { 1.0 } else { values.iter().flatten().copied().fold(0.0, f64::max) };
        let cell = |value: &Option<f64>| match value.filter(|value| *value != 0.0) {
            None => "<td></td>".to_owned(),
            Some(share) if are_shares && share > 1.0 + 1e-6 => {
                format!("<td class=\"bad\">{}%</td>", percent(share, 1.0))
            }
            Some(value) => {
                let text = if are_shares { fixed(100.0 * value, 0) + "%" } else { grouped(value) };
                format!("<td class=\"s{}\">{text}</td>", (4.0 * value / largest).ceil().clamp(1.0, 4.0))
            }
        };
        format!("<tr><th>{}</th>{}</tr>\n", escape(&names.join(", ")), values.iter().map(cell).collect::<String>())
    };
    let most = (MOST_CELLS / labels.len().max(1)).max(1);
    format!(
        "<div class=\"grid\" tabindex=\"0\"><table>\n<thead><tr><th>{}</th>{periods}</tr></thead>\n<tbody>\n{}</tbody></table></div>\n{}",
        names.join(", "),
        grid.rows.iter().take(most).map(row).collect::<String>(),
        left_out(grid.rows.len().saturating_sub(most), "more row")
    )
}

/// A line for each vehicle, with a bar for each stage. Hired vehicles that run at once take further lines.
pub fn itineraries(view: &PlanView<'_>, table: &PlanTable) -> Option<String> {
    const ACTIVITIES: [&str; 4] = ["drive", "hire", "wait loaded", "service"];
    let (starts, ends) = (view.periods(table, "start")?, view.periods(table, "end")?);
    let mut vehicles: IndexMap<String, Vec<(usize, String)>> = IndexMap::new();
    let mut stages: Vec<_> = table.rows.iter().zip(starts.into_iter().zip(ends)).collect();
    table.rows.iter().for_each(|row| drop(vehicles.insert(row[0].to_string(), Vec::new())));
    stages.sort_by_key(|(_, times)| *times);
    for (row, (start, end)) in stages {
        let text = |column| position(table, column).map(|column| escape(&row[column].to_string())).unwrap_or_default();
        let (activity, width) = (text("activity"), view.labels.len() as f64);
        let colour = ACTIVITIES.iter().position(|known| *known == activity).unwrap_or(ACTIVITIES.len());
        let name = if colour < 2 {
            format!("{} → {}", text("from"), text("to"))
        } else {
            format!("{activity}, {}", text("from"))
        };
        let bar = format!(
            "<span class=\"c{colour}\" style=\"left:{}%;width:{}%\" title=\"{name}; {} to {}; weight {}, {}% full\">{name}</span>",
            fixed(100.0 * (start - 1) as f64 / width, 3),
            fixed(100.0 * end.saturating_sub(start) as f64 / width, 3),
            text("start"),
            text("end"),
            text("weight"),
            text("fill_percent")
        );
        let lines = &mut vehicles[&row[0].to_string()];
        match lines.iter_mut().find(|(free, _)| *free <= start) {
            Some(line) => *line = (end, std::mem::take(&mut line.1) + &bar),
            None => lines.push((end, bar)),
        }
    }
    let line = |(vehicle, lines): (&String, &Vec<(usize, String)>)| {
        let lines: String = lines.iter().map(|(_, bars)| format!("<div class=\"stages\">{bars}</div>")).collect();
        format!("<tr><th>{}</th><td colspan=\"{}\">{lines}</td></tr>\n", escape(vehicle), view.labels.len())
    };
    let instants: String = view.labels.iter().map(|label| format!("<th>{}</th>", escape(&label.to_string()))).collect();
    Some(format!(
        "<div class=\"grid\" tabindex=\"0\"><table class=\"itineraries\" style=\"min-width:{}rem\">\n\
         <thead><tr><th>vehicle</th>{instants}</tr></thead>\n<tbody>\n{}</tbody></table></div>\n{}{}",
        8 + 6 * view.labels.len(),
        vehicles.iter().take(MOST_VEHICLES).map(line).collect::<String>(),
        legend(ACTIVITIES.into_iter().enumerate(), ""),
        left_out(vehicles.len().saturating_sub(MOST_VEHICLES), "more vehicle")
    ))
}
