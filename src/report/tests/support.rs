use crate::experiment::{Campaign, Experiment, Job, Overrides, Source, expand};
use crate::input::{Document, InputError};
use crate::report::{Report, Results};
use crate::runner::{Records, RunRecord, Status, Store};

const GENERATOR: &str = include_str!("../../../tests/fixtures/tiny-generator.yaml");

pub fn campaign(yaml: &str) -> Result<Campaign, InputError> {
    let source = Source::new(Document::parse("test.yaml", format!("{GENERATOR}{yaml}"))?, &Overrides::default());
    expand(&Experiment::read(&source)?, &[])
}

/// What a job came to.
#[derive(Clone, Copy)]
pub struct Outcome {
    pub status: Status,
    pub objective: Option<f64>,
    pub bound: Option<f64>,
    pub seconds: f64,
}

pub fn optimal(objective: f64) -> Outcome {
    Outcome { status: Status::Optimal, objective: Some(objective), bound: Some(objective), seconds: 1.0 }
}

pub fn feasible(objective: f64, bound: f64) -> Outcome {
    Outcome { status: Status::Feasible, bound: Some(bound), ..optimal(objective) }
}

pub fn without_plan(status: Status) -> Outcome {
    Outcome { status, objective: None, bound: None, seconds: 0.5 }
}

pub fn level(job: &Job, column: &str) -> f64 {
    job.label(column).number().unwrap()
}

/// The value for the job's base.
pub fn by_base<T: Copy>(job: &Job, values: &[T]) -> T {
    values[level(job, "base") as usize - 1]
}

pub struct Lab {
    pub campaign: Campaign,
    folder: tempfile::TempDir,
}

impl Lab {
    /// `outcome` gives none for a job that has not run.
    pub fn new(yaml: &str, outcome: impl Fn(&Job) -> Option<Outcome>) -> Self {
        let lab = Self { campaign: campaign(yaml).unwrap(), folder: tempfile::tempdir().unwrap() };
        for job in &lab.campaign.jobs {
            let Some(Outcome { status, objective, bound, seconds }) = outcome(job) else { continue };
            let mut record = RunRecord { status, objective, bound, seconds, ..RunRecord::begin(job) };
            lab.store().save(&mut record, None).unwrap();
        }
        lab
    }

    fn store(&self) -> Store {
        Store::new(self.folder.path())
    }

    pub fn amend(self, change: impl Fn(&Job, &mut RunRecord)) -> Self {
        for job in &self.campaign.jobs {
            let mut record = self.store().find_run(job).unwrap().whole().unwrap();
            change(job, &mut record);
            self.store().save(&mut record, None).unwrap();
        }
        self
    }

    pub fn report<T>(&self, inspect: impl FnOnce(&Report<'_>) -> T) -> T {
        let (store, mut records) = (self.store(), Records::default());
        assert!(records.refresh(&store, &self.campaign.jobs).unwrap().is_empty());
        let results = Results::new(&self.campaign, &store, &records);
        inspect(&Report::build(&results).unwrap())
    }

    /// The terminal's text, with runs of spaces made single.
    pub fn lines(&self) -> Vec<String> {
        let text = self.report(|report| report.describe(&[]));
        text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
    }

    #[track_caller]
    pub fn shows(&self, expected: &[&str]) {
        let lines = self.lines();
        assert!(lines.windows(expected.len()).any(|window| window == expected), "{}", lines.join("\n"));
    }
}

#[track_caller]
pub fn assert_near(found: impl Into<Option<f64>>, expected: f64) {
    let found = found.into().expect("a value");
    assert!((found - expected).abs() <= 1e-7 * expected.abs().max(1e-3), "{found} is not {expected}");
}
