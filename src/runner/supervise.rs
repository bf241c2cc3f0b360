//! Runs one job in a worker process, and turns whatever happens to it into a record.

use super::protocol::{Message, Request};
use super::record::TracePoint;
use super::{Hints, RunRecord, Status};
use crate::experiment::Job;
use crate::input::Document;
use crate::problems::{AnyInstance, Event, Limits};
use serde_json::Value;
use std::io::{self, BufRead, BufReader, Read, Seek, Write};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// A solver looks at its clock only between steps, so a worker gets this much beyond its limit.
const GRACE_SECONDS: f64 = 5.0;
const GRACE_SHARE: f64 = 0.25;
/// A bound's point in the trace is replaced by the next unless that is this much later.
const TRACE_SPACING: f64 = 1.05;

pub struct Run {
    pub record: RunRecord,
    /// The verified plan, as its file holds it.
    pub plan: Option<Value>,
}

enum Ending {
    Finished,
    Deadline,
    Died(String),
}

pub fn run_job(job: &Job, instance: &dyn AnyInstance, hints: Hints) -> Run {
    let mut run = Run { record: RunRecord::begin(job), plan: None };
    let bound = hints.bound.as_ref().map(|(bound, _)| *bound);
    let request = Request { instance: instance.to_value(), task: job.task.clone(), plans: hints.plans, bound };
    match watch_worker(&request, &mut run) {
        Ok(Ending::Finished) => {}
        Ok(Ending::Deadline) if run.plan.is_some() => {
            run.record.messages.push("stopped at the hard deadline; its best plan is kept".to_owned())
        }
        Ok(Ending::Deadline) => run.record.fail("killed at the hard deadline, with no plan"),
        Ok(Ending::Died(reason)) => run.record.fail(reason),
        Err(error) => run.record.fail(format!("the worker could not be run: {error}")),
    }
    run.verify(instance);
    if run.record.bound == bound {
        run.record.bound_from = hints.bound.map(|(_, lender)| lender);
    }
    run.record.judge(job.sense.sign());
    run
}

/// When a worker is killed.
pub(super) fn hard_deadline_seconds(limits: &Limits) -> f64 {
    limits.seconds * (1.0 + GRACE_SHARE) + GRACE_SECONDS
}

/// This very binary, even if a build has since replaced its file.
fn own_binary() -> io::Result<PathBuf> {
    Some(PathBuf::from("/proc/self/exe")).filter(|link| link.exists()).map_or_else(std::env::current_exe, Ok)
}

fn watch_worker(request: &Request, run: &mut Run) -> io::Result<Ending> {
    use std::os::unix::process::CommandExt;
    let (channel, workers_end) = UnixStream::pair()?;
    let mut complaints = tempfile::tempfile()?;
    let mut worker = Command::new(own_binary()?)
        .arg0("lotlab")
        .arg("worker")
        .env("RUST_BACKTRACE", "0")
        .stdin(OwnedFd::from(workers_end))
        .stdout(Stdio::null())
        .stderr(complaints.try_clone()?)
        .spawn()?;
    let began = Instant::now();
    let allowed = hard_deadline_seconds(&request.task.limits);
    let heard = listen(&channel, request, run, began + Duration::from_secs_f64(allowed.min(1e9)));
    // A worker that has already ended keeps its own exit status.
    worker.kill()?;
    let status = worker.wait()?;
    if heard.is_ok() {
        return Ok(Ending::Finished);
    }
    run.record.seconds = began.elapsed().as_secs_f64();
    if heard.is_err_and(|error| matches!(error.kind(), io::ErrorKind::WouldBlock | io::ErrorKind::TimedOut)) {
        return Ok(Ending::Deadline);
    }
    let mut said = Vec::new();
    complaints.rewind()?;
    complaints.take(1000).read_to_end(&mut said)?;
    let said = String::from_utf8_lossy(&said).split_whitespace().collect::<Vec<_>>().join(" ");
    let out_of_memory = said.contains("memory allocation") || said.contains("bad_alloc");
    Ok(Ending::Died(if out_of_memory {
        "the worker ran out of memory".to_owned()
    } else {
        format!("the worker died ({status}) {said}").trim_end().to_owned()
    }))
}

/// Returns once the worker has finished; a deadline or a death is an error.
fn listen(mut channel: &UnixStream, request: &Request, run: &mut Run, deadline: Instant) -> io::Result<()> {
    let left = || {
        deadline.checked_duration_since(Instant::now()).filter(|left| !left.is_zero()).ok_or(io::ErrorKind::TimedOut)
    };
    channel.set_write_timeout(Some(left()?))?;
    channel.write_all((serde_json::to_string(request)? + "\n").as_bytes())?;
    let mut lines = BufReader::new(channel).lines();
    loop {
        channel.set_read_timeout(Some(left()?))?;
        match serde_json::from_str(&lines.next().ok_or(io::ErrorKind::UnexpectedEof)??)? {
            Message::Event { seconds, event } => run.apply(seconds, event),
            Message::Usage { cpu_seconds, peak_memory_mib } => {
                (run.record.cpu_seconds, run.record.peak_memory_mib) = (cpu_seconds, peak_memory_mib)
            }
            Message::Finished { seconds, error } => {
                run.record.seconds = seconds;
                error.into_iter().for_each(|error| run.record.fail(error));
                return Ok(());
            }
        }
    }
}

impl Run {
    fn apply(&mut self, seconds: f64, event: Event) {
        let record = &mut self.record;
        let latest = TracePoint { seconds, ..record.trace.last().copied().unwrap_or_default() };
        match event {
            Event::Plan { objective, plan } => {
                self.plan = Some(plan);
                record.trace.push(TracePoint { objective: Some(objective), ..latest });
            }
            Event::Bound(bound) => {
                record.bound = Some(bound);
                if let [.., earlier, last] = record.trace[..]
                    && earlier.bound.is_some()
                    && earlier.objective == last.objective
                    && seconds < TRACE_SPACING * earlier.seconds
                {
                    record.trace.pop();
                }
                record.trace.push(TracePoint { bound: Some(bound), ..latest });
            }
            Event::Metric(name, value) => drop(record.metrics.insert(name, value)),
            Event::Note(note) => record.messages.push(note),
            Event::Infeasible(reason) => {
                record.status = Status::Infeasible;
                record.messages.push(reason);
            }
            Event::Unbounded => record.status = Status::Unbounded,
        }
    }

    /// Checks the plan here, away from the solver's process, in the form in which it is stored.
    fn verify(&mut self, instance: &dyn AnyInstance) {
        let Some(plan) = self.plan.take() else { return };
        let plan = Document::from_value("the worker's plan", instance.plan_file(plan));
        match instance.check(plan.root()) {
            Ok(verdict) if verdict.is_feasible() => {
                self.record.accept(&verdict);
                self.plan = Some(plan.root().value().clone());
            }
            Ok(verdict) => self.record.fail(crate::problems::MethodError::Rejected(verdict.violations).to_string()),
            Err(error) => self.record.fail(error.to_string()),
        }
    }
}
