//! Runs one job in a worker process, and turns whatever happens to it into a record.

use super::interrupt::{self, SIGNAL_SPREAD, STOP_SIGNALS, TICK};
use super::link::Link;
use super::log::Log;
use super::progress::Ticker;
use super::protocol::{Message, Request};
use super::record::TracePoint;
use super::share::Hints;
use super::{RunRecord, Status};
use crate::experiment::{Job, Program};
use crate::input::Document;
use crate::planning::{AnyInstance, Event, Limits};
use rustix::process::Signal;
use serde_json::Value;
use std::io;
use std::os::unix::process::ExitStatusExt;
use std::time::Instant;

/// A solver looks at its clock only between steps, so a worker gets this much beyond its limit.
const GRACE_SECONDS: f64 = 5.0;
const GRACE_SHARE: f64 = 0.25;
/// A bound's point in the trace is replaced by the next unless that is this much later.
const TRACE_SPACING: f64 = 1.05;

pub struct Run {
    pub record: RunRecord,
    /// The verified plan, as its file holds it.
    pub plan: Option<Value>,
    pub log: Log,
}

#[derive(PartialEq)]
enum Ending {
    Finished,
    Deadline,
    Died(String),
    Stopped,
}

/// When a worker is killed.
pub(super) fn hard_deadline_seconds(limits: &Limits) -> f64 {
    limits.seconds * (1.0 + GRACE_SHARE) + GRACE_SECONDS
}

/// Solves a job that no store will hold. An interrupt ends it with its best plan so far. With `log`, the solver's
/// output and the steps go to standard error. `start` is a plan to go on from.
pub fn run_alone(job: &Job, instance: &dyn AnyInstance, start: Option<Value>, log: bool) -> Run {
    let mut run = Run { log: Log::new(log), ..Run::begin(job) };
    let (task, plans) = (job.task.clone(), Vec::from_iter(start));
    let request = Request { instance: instance.to_value(), task, plans, bound: None, log, program: None };
    // A log has the same figures, and would tear the line.
    let ticker = (!log).then(Ticker::new);
    let should_stop = |record: &RunRecord| {
        ticker.iter().for_each(|ticker| ticker.show(record));
        interrupt::is_requested()
    };
    let ending = Link::spawn().and_then(|mut link| {
        link.begin(&request, false)?;
        let ending = watch(&mut link, &mut run, &should_stop);
        if ending == Ending::Stopped {
            take_last_events(&mut link, &mut run);
        }
        Ok(ending)
    });
    run.conclude(ending, instance);
    run.record.judge(job.sense.sign());
    run
}

/// Solves a job in this process, for a program that is not lotlab and so has no workers.
pub fn run_here(job: &Job, instance: &dyn AnyInstance) -> Run {
    let (mut run, began) = (Run::begin(job), Instant::now());
    let outcome = instance.solve(&job.task, &[], None, &mut |event| run.apply(began.elapsed().as_secs_f64(), event));
    outcome.err().into_iter().for_each(|error| run.record.fail(error.to_string()));
    run.verify(instance);
    run.record.judge(job.sense.sign());
    run
}

/// Solves a campaign's jobs one after another, each in a process of its own.
#[derive(Default)]
pub(super) struct Supervisor {
    /// To the spare that the last worker left.
    waiting: Option<Link>,
}

impl Supervisor {
    /// Gives nothing for a run that `should_stop` cut short, since it is not the run that its key names.
    pub fn run(
        &mut self,
        job: &Job,
        instance: &dyn AnyInstance,
        hints: Hints,
        log: bool,
        should_stop: &dyn Fn() -> bool,
    ) -> Option<Run> {
        let mut run = Run::begin(job);
        let (task, plans, bound) = (job.task.clone(), hints.plans, hints.bound.as_ref().map(|(bound, _)| *bound));
        let request = Request { instance: instance.to_value(), task, plans, bound, log, program: None };
        let ending = match &job.program {
            None => self.attempt(&request, &mut run, should_stop),
            Some(program) => tempfile::Builder::new().prefix("lotlab-run-").tempdir().and_then(|folder| {
                let program = Some((Program::clone(program), std::path::absolute(folder.path())?));
                let ending = self.attempt(&Request { program, ..request }, &mut run, should_stop)?;
                // The signal that stops the campaign may have reached the program first.
                Ok(if should_stop() { Ending::Stopped } else { ending })
            }),
        };
        if matches!(ending, Ok(Ending::Stopped)) {
            return None;
        }
        run.conclude(ending, instance);
        if run.record.bound == bound {
            run.record.bound_from = hints.bound.map(|(_, lender)| lender);
        }
        run.record.judge(job.sense.sign());
        run.sign_off();
        Some(run)
    }

    /// A spare that was killed or stopped while it waited costs no run.
    fn attempt(&mut self, request: &Request, run: &mut Run, should_stop: &dyn Fn() -> bool) -> io::Result<Ending> {
        let is_spare = self.waiting.is_some();
        let mut link = self.waiting.take().map_or_else(Link::spawn, Ok)?;
        link.worker.signal(Signal::CONT);
        link.begin(request, !request.has_helpers())?;
        let ending = watch(&mut link, run, &|_| should_stop());
        match ending {
            Ending::Died(_) if is_spare && !link.has_begun => return self.attempt(request, run, should_stop),
            Ending::Finished => self.waiting = link.pass_on(),
            // The channel may hold half a message.
            _ => {}
        }
        Ok(ending)
    }
}

fn watch(link: &mut Link, run: &mut Run, should_stop: &dyn Fn(&RunRecord) -> bool) -> Ending {
    let (began, allowed) = (Instant::now(), hard_deadline_seconds(&run.record.task.limits));
    let mut has_ended = false;
    loop {
        run.record.seconds = began.elapsed().as_secs_f64();
        if should_stop(&run.record) {
            return Ending::Stopped;
        } else if run.record.seconds > allowed {
            return Ending::Deadline;
        }
        let heard = link.listen();
        run.log.add_output(&link.output());
        match heard {
            Ok(Some(Message::Event { seconds, event })) => run.apply(seconds, event),
            Ok(Some(Message::Usage { cpu_seconds, peak_memory_mib })) => {
                (run.record.cpu_seconds, run.record.peak_memory_mib) = (cpu_seconds, peak_memory_mib)
            }
            Ok(Some(Message::Finished { seconds, error })) => {
                run.record.seconds = seconds;
                error.into_iter().for_each(|error| run.record.fail(error));
                return Ending::Finished;
            }
            // A spare keeps a dead worker's channel open. Its last words may have come since the silence.
            Ok(_) if !has_ended => has_ended = link.worker.has_ended(),
            _ => return explain_death(link, &mut run.log, &|| should_stop(&run.record)),
        }
    }
}

fn explain_death(link: &mut Link, log: &mut Log, should_stop: &dyn Fn() -> bool) -> Ending {
    let (status, died) = (link.end(), Instant::now());
    let was_asked = status.and_then(|status| status.signal()).is_some_and(|signal| STOP_SIGNALS.contains(&signal));
    while was_asked && !should_stop() && died.elapsed() < SIGNAL_SPREAD {
        std::thread::sleep(TICK);
    }
    log.add_output(&link.output());
    let said = log.last_words();
    if should_stop() {
        Ending::Stopped
    } else if said.contains("memory allocation") || said.contains("bad_alloc") {
        Ending::Died("it ran out of memory".to_owned())
    } else {
        let status = status.map_or("status unknown".to_owned(), |status| status.to_string());
        Ending::Died(format!("the worker died ({status}) {said}").trim_end().to_owned())
    }
}

/// Ends the worker, and reads what it had already sent.
fn take_last_events(link: &mut Link, run: &mut Run) {
    link.end();
    while let Ok(Some(message)) = link.listen() {
        if let Message::Event { seconds, event } = message {
            run.apply(seconds, event);
        }
    }
}

impl Run {
    fn begin(job: &Job) -> Self {
        Self { record: RunRecord::begin(job), plan: None, log: Log::default() }
    }

    /// Says what a program's row must not leave unsaid, and ends the log with the result.
    fn sign_off(&mut self) {
        let (record, said) = (&mut self.record, self.log.last_words());
        if record.has_claimed_bound() {
            record.messages.push("the bound is claimed by the program, and not proven by lotlab".to_owned());
        }
        let is_quoted = record.messages.iter().any(|message| message.ends_with(&said));
        if record.is_by_program() && record.status == Status::Failed && !is_quoted {
            record.messages.push(format!("the end of its output: {said}"));
        }
        let result = [record.status.name().to_owned()].into_iter().chain(record.messages.iter().cloned());
        self.log.add_step(record.seconds, &result.collect::<Vec<_>>().join("; "));
    }

    fn conclude(&mut self, ending: io::Result<Ending>, instance: &dyn AnyInstance) {
        let record = &mut self.record;
        match (ending, self.plan.is_some()) {
            (Ok(Ending::Finished), _) => {}
            (Ok(Ending::Deadline), true) => {
                record.messages.push("stopped at the hard deadline; its best plan is kept".to_owned())
            }
            (Ok(Ending::Deadline), false) => record.fail("killed at the hard deadline, with no plan"),
            (Ok(Ending::Stopped), true) => record.messages.push("interrupted; this is the best plan so far".to_owned()),
            (Ok(Ending::Stopped), false) => record.messages.push("interrupted before there was a plan".to_owned()),
            (Ok(Ending::Died(reason)), _) => record.fail(reason),
            (Err(error), _) => record.fail(format!("the worker could not be run: {error}")),
        }
        // A solver that is refused memory does not always say so.
        if let (Status::Failed, Some(limit)) = (record.status, record.task.limits.memory_mib) {
            record.messages.push(format!("its memory was limited to {limit} MiB"));
        }
        self.verify(instance);
    }

    fn apply(&mut self, seconds: f64, event: Event) {
        self.log.add_event(seconds, &event);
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
            Event::Step(_) => {}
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
            Ok(verdict) => self.record.fail(crate::planning::MethodError::Rejected(verdict.violations).to_string()),
            Err(error) => self.record.fail(error.to_string()),
        }
    }
}
