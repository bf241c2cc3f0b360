//! Each run's distance to the best value known for its instance.

use crate::report::Report;
use crate::report::contradictions::rounding;
use crate::report::format::{Block, Section, TextTable, Tone, fixed_or_dash};
use crate::report::results::Entry;
use crate::runner::lies_beyond;

/// A longer list is folded away under its summary; runs.csv has the same figures.
const MOST_SHOWN: usize = 60;

#[derive(Clone, Copy, PartialEq)]
enum Standing {
    Contradicts,
    Better,
    Equal,
    Worse,
    NoPlan,
}

impl Standing {
    const NAMES: [(Self, &str); 5] = [
        (Self::Contradicts, "CONTRADICTS IT"),
        (Self::Better, "better"),
        (Self::Equal, "equal"),
        (Self::Worse, "worse"),
        (Self::NoPlan, "no plan"),
    ];

    fn of(entry: &Entry<'_>, known: f64, report: &Report<'_>) -> Self {
        let against_known = report.contradictions.iter().filter(|contradiction| contradiction.witness.is_none());
        let passes = |objective: f64, sign: f64| lies_beyond(objective, known + sign * rounding(known), sign);
        match entry.objective() {
            _ if against_known.into_iter().any(|contradiction| contradiction.run.job.key == entry.job.key) => {
                Self::Contradicts
            }
            Some(objective) if passes(objective, entry.job.sense.sign()) => Self::Worse,
            Some(objective) if passes(objective, -entry.job.sense.sign()) => Self::Better,
            Some(_) => Self::Equal,
            None => Self::NoPlan,
        }
    }
}

pub fn section(report: &Report<'_>) -> Option<Section<'static>> {
    let (entries, list) = (&report.results.entries, &report.results.campaign.analysis.best_known);
    let example = list.names().next()?;
    if entries.iter().all(|entry| entry.best_known.is_none()) {
        let text = format!("No instance here has a best-known value: the list has names such as {example}.");
        return Some(Section::untitled(vec![Block::Note(text)]));
    }
    let finished = entries.iter().filter(|entry| entry.record.is_some());
    let standings: Vec<(&Entry<'_>, Standing)> =
        finished.filter_map(|entry| Some((entry, Standing::of(entry, entry.best_known?, report)))).collect();
    let counts =
        Standing::NAMES.map(|(standing, name)| (standings.iter().filter(|(_, own)| *own == standing).count(), name));
    let counts: Vec<String> =
        counts.iter().filter(|(count, _)| *count > 0).map(|(count, name)| format!("{name}: {count}")).collect();
    let header =
        ["instance", "method", "solver", "best known", "objective", "distance %", "bound", "distance %", "plan"];
    let table =
        TextTable::new("Each run", 3, &header, standings.iter().map(|(entry, standing)| line(entry, *standing)));
    (!standings.is_empty()).then(|| {
        Section::untitled(vec![
            Block::Text(format!("Runs against the best-known value, by outcome. {}.", counts.join("; "))),
            if standings.len() > MOST_SHOWN { Block::Folded(table) } else { Block::Tables(vec![table]) },
            Block::Note(
                "A distance is positive for a plan worse than the best-known value, or a bound short of it.".to_owned(),
            ),
        ])
    })
}

fn line(entry: &Entry<'_>, standing: Standing) -> (Tone, Vec<String>) {
    let distance = |column: &str| fixed_or_dash(entry.row.cell(column).number().map(|distance| 100.0 * distance), 3);
    let mut cells = ["instance", "method", "solver"].map(|column| entry.job.label(column).to_string()).to_vec();
    cells.extend([
        fixed_or_dash(entry.best_known, 2),
        fixed_or_dash(entry.objective(), 2),
        distance("plan_distance"),
        fixed_or_dash(entry.bound(), 2),
        distance("bound_distance"),
    ]);
    cells.extend(Standing::NAMES.iter().filter(|(other, _)| *other == standing).map(|(_, name)| (*name).to_owned()));
    let tone = match standing {
        Standing::Contradicts => Tone::Bad,
        Standing::Better => Tone::Good,
        _ => Tone::Plain,
    };
    (tone, cells)
}
