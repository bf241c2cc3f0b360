//! `lotlab report`

use super::outcome::{CliError, Outcome, Verdict, show, tell};
use crate::experiment::Campaign;
use crate::input::InputError;
use crate::report::{Report, Results, write_report};
use crate::runner::{Records, Store, interrupt};
use crate::support::screen;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Arguments {
    /// A folder that `lotlab run` wrote
    #[arg(value_name = "DIR")]
    out: PathBuf,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let (out, store) = (&arguments.out, Store::new(&arguments.out));
    let missing = || no_store(out);
    let locks = store.has_campaign().then(|| store.locks()).ok_or_else(missing)??;
    let folder = locks.folder();
    let summary = publish(&store.campaign()?.ok_or_else(missing)?, &store, &mut Records::default(), out, &[])?;
    drop(folder);
    summary.show(out)?;
    Ok(Verdict::Done)
}

pub fn no_store(out: &Path) -> InputError {
    InputError::new(out, "holds no run store", "give the folder that `lotlab run --out` wrote")
}

/// A results folder, opened only to be read.
pub struct Stored {
    store: Store,
    campaign: Campaign,
    records: Records,
}

impl Stored {
    pub fn open(out: &Path) -> Result<Self, CliError> {
        let (store, mut records) = (Store::new(out), Records::default());
        let campaign = store.campaign()?.ok_or_else(|| no_store(out))?;
        refresh(&mut records, &store, &campaign)?;
        Ok(Self { store, campaign, records })
    }

    pub fn results(&self) -> Results<'_> {
        Results::new(&self.campaign, &self.store, &self.records)
    }
}

fn refresh(records: &mut Records, store: &Store, campaign: &Campaign) -> Result<(), CliError> {
    for damaged in records.refresh(store, &campaign.jobs)? {
        tell(format!("{damaged}; the run counts as not run until `lotlab run` solves it again"));
    }
    Ok(())
}

/// What the terminal gets of a report. It is shown without the folder's lock, which a pager would keep.
pub struct Summary {
    tables: String,
    /// Only on a terminal, and only for a whole experiment.
    ending: Option<String>,
    counts: String,
    pub contradictions: Option<String>,
}

impl Summary {
    /// For the end of `run`: one screen where a person is looking, and otherwise the tables.
    pub fn show_ending(&self, out: &Path) -> Result<(), CliError> {
        let Some(ending) = self.ending.as_ref().filter(|_| !interrupt::is_requested()) else { return self.show(out) };
        show(ending)?;
        self.contradictions.iter().for_each(tell);
        Ok(())
    }

    pub fn show(&self, out: &Path) -> Result<(), CliError> {
        // Whoever interrupts wants the prompt back, and the terminal may be gone.
        if interrupt::is_requested() {
            tell(&self.counts);
        } else {
            show(&self.tables)?;
        }
        tell(format!("results are in {}; open report.html there", out.display()));
        self.contradictions.iter().for_each(tell);
        Ok(())
    }
}

/// Brings `records` up to date and writes the report. The caller holds the folder's lock. The summary
/// has the tables with these ids, or all for none.
pub fn publish(
    campaign: &Campaign,
    store: &Store,
    records: &mut Records,
    out: &Path,
    ids: &[String],
) -> Result<Summary, CliError> {
    refresh(records, store, campaign)?;
    let results = Results::new(campaign, store, records);
    let report = Report::build(&results)?;
    write_report(&report, out, &tell)?;
    // A person who asks for a table is told whether it reproduced. A pipe gets the tables alone.
    let verdicts = screen::columns().and_then(|_| report.verdicts_of(ids));
    Ok(Summary {
        tables: [report.describe(ids)].into_iter().chain(verdicts).collect::<Vec<_>>().join("\n"),
        ending: screen::columns().filter(|_| ids.is_empty()).map(|columns| report.ending(out, columns)),
        counts: results.summary(),
        contradictions: report.describe_contradictions(),
    })
}
