//! Progress on standard error: a bar on a terminal, plain lines elsewhere.

use super::{RunRecord, Status};
use crate::experiment::Job;
use crate::planning::relative_gap;
use indicatif::{FormattedDuration, ProgressBar, ProgressFinish, ProgressStyle};
use std::io::Write;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

const LINE_INTERVAL: Duration = Duration::from_secs(10);

/// Messages go to standard error. It may be closed or full, which is no reason to stop.
pub fn tell(text: impl AsRef<str>) {
    let _ = writeln!(std::io::stderr(), "{}", text.as_ref());
}

pub fn describe_job(job: &Job) -> String {
    format!("{} ({}, {})", job.instance, job.method, job.task.solver.label())
}

pub struct Progress {
    bar: ProgressBar,
    last_line: Mutex<Option<Instant>>,
}

impl Progress {
    pub fn new(runs: usize) -> Self {
        let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} runs, {elapsed_precise} spent{msg}");
        let bar = ProgressBar::new(runs as u64).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_secs(1));
        }
        Self { bar, last_line: Mutex::new(None) }
    }

    pub fn finish_run(&self, job: &Job, record: &RunRecord) {
        if record.status == Status::Failed {
            self.say(&format!("failed: {}: {}", describe_job(job), record.messages.join("; ")));
        }
        self.advance(1);
    }

    pub fn advance(&self, runs: u64) {
        let mut last_line = self.last_line.lock().unwrap_or_else(PoisonError::into_inner);
        self.bar.inc(runs);
        let (done, all, spent) = (self.bar.position(), self.bar.length().unwrap_or(0), self.bar.elapsed());
        // The order interleaves easy and hard cells, so the mean so far predicts better than the latest rate.
        let estimate = format!(
            ", about {} left",
            FormattedDuration(spent.mul_f64(all.saturating_sub(done) as f64 / done.max(1) as f64))
        );
        if self.bar.is_hidden() && (done == all || last_line.is_none_or(|last| last.elapsed() >= LINE_INTERVAL)) {
            self.say(&format!("{done}/{all} runs, {} spent{estimate}", FormattedDuration(spent)));
            *last_line = Some(Instant::now());
        }
        self.bar.set_message(estimate);
    }

    pub fn say(&self, line: &str) {
        self.bar.suspend(|| tell(line));
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

/// One solve's plan, bound and gap as they move. It shows on a terminal only, and leaves nothing behind.
pub struct Ticker(ProgressBar);

impl Ticker {
    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{wide_msg}").unwrap_or_else(|_| ProgressStyle::default_spinner());
        Self(ProgressBar::new_spinner().with_style(style).with_finish(ProgressFinish::AndClear))
    }

    pub fn show(&self, record: &RunRecord) {
        if !self.0.is_hidden() {
            let latest = record.trace.last().copied().unwrap_or_default();
            self.0.set_message(describe_standing(record.seconds, latest.objective, latest.bound));
        }
    }
}

fn describe_standing(seconds: f64, objective: Option<f64>, bound: Option<f64>) -> String {
    let figure =
        |value: Option<f64>, unit: &str| value.map_or("none yet".to_owned(), |value| format!("{value:.2}{unit}"));
    let gap = objective.zip(bound).and_then(|(objective, bound)| relative_gap(objective, bound));
    let [plan, bound, gap] = [figure(objective, ""), figure(bound, ""), figure(gap.map(|gap| 100.0 * gap), "%")];
    format!("{seconds:.0} s   plan {plan}   bound {bound}   gap {gap}")
}

#[cfg(test)]
mod tests {
    use super::describe_standing;

    #[test]
    fn the_ticker_says_what_is_known_so_far() {
        assert_eq!(describe_standing(0.2, None, Some(90.0)), "0 s   plan none yet   bound 90.00   gap none yet");
        assert_eq!(describe_standing(12.0, Some(120.0), Some(90.0)), "12 s   plan 120.00   bound 90.00   gap 25.00%");
    }
}
