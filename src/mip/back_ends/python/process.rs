//! An adapter's process, and the conversation with it. `protocol.py` is the other side.
//!
//! A thread has one process for a solver, which holds its live LPs and also serves what an observer asks
//! during a search. When the thread no longer needs it, it waits for the next one that does.

use super::package::{Package, Refusal};
use crate::mip::SolverError;
use crate::mip::log::is_logging;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::cell::{Cell, RefCell};
use std::io::{self, BufRead, BufReader, Write};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::process::{Child, Command, Stdio};
use std::rc::{Rc, Weak};
use std::sync::{Mutex, MutexGuard, PoisonError};

static IDLE: Mutex<Vec<Process>> = Mutex::new(Vec::new());

thread_local! {
    static IN_USE: RefCell<Vec<Weak<Session>>> = const { RefCell::new(Vec::new()) };
}

fn idle() -> MutexGuard<'static, Vec<Process>> {
    IDLE.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum Message {
    Done(Value),
    Error(Refusal),
    Solution(Vec<f64>),
    Bound(Option<f64>),
}

/// What a search reports as it goes.
pub enum Event {
    Solution(Vec<f64>),
    Bound(Option<f64>),
}

pub struct Process {
    package: &'static Package,
    child: Child,
    channel: BufReader<UnixStream>,
    pub version: String,
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn spawn(package: &Package) -> io::Result<(Child, UnixStream)> {
    let (channel, far_end) = UnixStream::pair()?;
    let output = || if is_logging() { Stdio::from(io::stderr()) } else { Stdio::null() };
    let child = Command::new(Package::python())
        .args(["-c", include_str!("bootstrap.py")])
        .env("LOTLAB_PROTOCOL", include_str!("protocol.py"))
        .env("LOTLAB_ADAPTER", package.adapter)
        // NumPy would reserve memory for every core, inside a run's limit.
        .env("OPENBLAS_NUM_THREADS", "1")
        .stdin(OwnedFd::from(far_end))
        .stdout(output())
        .stderr(output())
        .spawn()?;
    Ok((child, channel))
}

impl Process {
    /// Returns once the solver is loaded and has its licence.
    pub fn start(package: &'static Package) -> Result<Self, SolverError> {
        let (child, channel) = spawn(package).map_err(|error| package.without_python(error))?;
        let mut process = Self { package, child, channel: BufReader::new(channel), version: String::new() };
        match process.receive() {
            Ok(Message::Done(Value::String(version))) => process.version = version,
            Ok(Message::Error(refusal)) => return Err(package.explain(refusal, &[])),
            _ => return Err(package.without_python(process.ending())),
        }
        Ok(process)
    }

    fn send(&mut self, request: &impl Serialize) -> io::Result<()> {
        let mut line = serde_json::to_vec(request)?;
        line.push(b'\n');
        self.channel.get_mut().write_all(&line)
    }

    fn receive(&mut self) -> io::Result<Message> {
        let mut line = String::new();
        self.channel.read_line(&mut line)?;
        Ok(serde_json::from_slice(line.as_bytes())?)
    }

    fn ending(&mut self) -> String {
        // Its end of the socket closes a moment before it is gone.
        std::thread::sleep(std::time::Duration::from_millis(50));
        let _ = self.child.kill();
        self.child.wait().map_or_else(|error| error.to_string(), |status| format!("it ended early ({status})"))
    }
}

/// One thread's hold on a process.
pub struct Session {
    package: &'static Package,
    /// Gone once it has failed.
    process: RefCell<Option<Process>>,
    programmes: Cell<u64>,
}

impl Drop for Session {
    fn drop(&mut self) {
        // A panic may have left it in the middle of a search.
        idle().extend(self.process.take().filter(|_| !std::thread::panicking()));
    }
}

impl Session {
    pub fn of(package: &'static Package) -> Result<Rc<Self>, SolverError> {
        IN_USE.with_borrow_mut(|sessions| {
            sessions.retain(|session| session.upgrade().is_some_and(|session| session.process.borrow().is_some()));
            let mut held = sessions.iter().filter_map(Weak::upgrade);
            if let Some(session) = held.find(|session| session.package.name == package.name) {
                return Ok(session);
            }
            let waiting = idle().extract_if(.., |process| process.package.name == package.name).next();
            let process = waiting.map_or_else(|| Process::start(package), Ok)?;
            let session = Rc::new(Self { package, process: RefCell::new(Some(process)), programmes: Cell::new(0) });
            sessions.push(Rc::downgrade(&session));
            Ok(session)
        })
    }

    /// Ends the process instead of leaving it to wait, unless this thread has another use for it.
    pub fn end_unless_shared(self: Rc<Self>) {
        if let Some(session) = Rc::into_inner(self) {
            session.process.take();
        }
    }

    /// A number for a new live LP.
    pub fn next_number(&self) -> u64 {
        self.programmes.replace(self.programmes.get() + 1)
    }

    fn exchange(&self, request: &impl Serialize) -> Result<Message, SolverError> {
        let mut held = self.process.borrow_mut();
        let process = held.as_mut().ok_or_else(|| self.package.failure("its process has ended"))?;
        let heard = process.send(request).and_then(|()| process.receive());
        let heard = heard.map_err(|_| self.package.failure(process.ending()));
        heard.inspect_err(|_| *held = None)
    }

    /// `on_event` says whether the search is to stop, and may itself ask. `options` are those in the request.
    pub fn ask<T: DeserializeOwned>(
        &self,
        request: &impl Serialize,
        options: &[(String, String)],
        mut on_event: impl FnMut(Event) -> bool,
    ) -> Result<T, SolverError> {
        let mut message = self.exchange(request)?;
        loop {
            let event = match message {
                Message::Done(answer) => {
                    return serde_json::from_value(answer).map_err(|error| self.package.failure(error.to_string()));
                }
                Message::Error(refusal) => return Err(self.package.explain(refusal, options)),
                Message::Solution(values) => Event::Solution(values),
                Message::Bound(bound) => Event::Bound(bound),
            };
            let stop = on_event(event);
            message = self.exchange(&json!({"stop": stop}))?;
        }
    }
}
