//! The worker process: solves one request and streams what it finds.
//!
//! Loading the program takes longer than a small run. So before it reads its request, a worker may
//! leave a copy of itself to be the next worker. No process ever solves two runs, and a spare has
//! never held anything of one. A run that is not small ends its spare, and so shows as one process.

use super::child::{Child, signal_when_orphaned};
use super::descendants::Descendants;
use super::program::Launch;
use super::protocol::{LEAVE_SPARE_AND_SOLVE, Message, Request};
use super::tell;
use super::usage::{self, Usage};
use crate::input::Document;
use crate::mip::log_solver_output;
use crate::problems::read_instance;
use crate::support::system;
use rustix::process::Signal;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::os::fd::AsFd;
use std::os::unix::net::UnixStream;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

const HEARTBEAT: Duration = Duration::from_millis(250);
/// It counts against the limit on memory.
const HEARTBEAT_STACK: usize = 512 << 10;

struct Worker {
    stream: Mutex<UnixStream>,
    has_helpers: bool,
    /// Of a user's program.
    folder: Option<PathBuf>,
    /// The most that the helpers were seen to hold, in MiB.
    helpers_peak: Mutex<f64>,
}

fn locked<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

fn write_message(stream: &mut UnixStream, message: &Message) -> io::Result<()> {
    let mut line = serde_json::to_vec(message)?;
    line.push(b'\n');
    stream.write_all(&line)
}

impl Worker {
    /// Ends the run once the supervisor is gone, so that no solve is left running. Nothing else is sent while the
    /// result is held.
    fn send(&self, message: &Message) -> MutexGuard<'_, UnixStream> {
        let mut stream = locked(&self.stream);
        if write_message(&mut stream, message).is_err() {
            self.abandon("");
        }
        stream
    }

    /// The caller holds the stream, so that the end of the helpers is not reported as their own doing.
    fn abandon(&self, last_words: &str) -> ! {
        if self.has_helpers {
            Descendants::end(std::process::id());
        }
        let _ = self.folder.as_ref().map(std::fs::remove_dir_all);
        tell(last_words);
        signal_hook::low_level::exit(1)
    }

    /// Returns what the helpers hold now.
    fn send_usage(&self) -> f64 {
        let Usage { cpu_seconds, own_peak_mib, helpers_mib } = Usage::now(self.has_helpers);
        let mut peak = locked(&self.helpers_peak);
        *peak = peak.max(helpers_mib);
        let peak_memory_mib = own_peak_mib.map(|own| own + *peak);
        drop(self.send(&Message::Usage { cpu_seconds: Some(cpu_seconds), peak_memory_mib }));
        helpers_mib
    }

    /// Also keeps the limit on memory where the system does not: for the helpers together, and for this process
    /// unless it `is_capped`.
    fn beat(&self, mut spare: Option<i32>, limit_mib: Option<u64>, is_capped: bool) {
        loop {
            std::thread::sleep(HEARTBEAT);
            if let Some(process) = spare.take() {
                let _silence = self.send(&Message::Spare { process: None });
                Child::adopted(process).end();
            }
            let helpers_mib = self.send_usage();
            let own_mib = || if is_capped { 0.0 } else { usage::own_memory_mib().unwrap_or(0.0) };
            if limit_mib.is_some_and(|limit| helpers_mib.max(own_mib()) > limit as f64) {
                let _silence = locked(&self.stream);
                self.abandon("a memory allocation passed the limit");
            }
        }
    }
}

pub fn serve() -> io::Result<()> {
    // A terminal sends Ctrl-C to the workers too, and Clp would catch it and return a cut-off LP.
    system::block(libc::SIGINT);
    let (mut stream, turns) = take_sockets()?;
    let spare = await_turn(turns)?;
    write_message(&mut stream, &Message::Spare { process: spare })?;
    let request = read_request(&stream)?;
    let has_helpers = request.has_helpers();
    let Request { instance, task, plans, bound, log, program } = request;
    if log {
        log_solver_output()?;
    }
    let folder = program.as_ref().map(|(_, folder)| folder.clone());
    let worker = Arc::new(Worker { stream: Mutex::new(stream), has_helpers, folder, helpers_peak: Mutex::new(0.0) });
    let (heart, limit_mib) = (Arc::clone(&worker), task.limits.memory_mib);
    let is_capped = limit_mib.is_some_and(usage::limit_memory);
    std::thread::Builder::new().stack_size(HEARTBEAT_STACK).spawn(move || heart.beat(spare, limit_mib, is_capped))?;

    let instance = read_instance(Document::from_value("the instance", instance).root());
    let report = |seconds, event| drop(worker.send(&Message::Event { seconds, event }));
    let (seconds, error) = match (instance, program) {
        (Err(error), _) => (0.0, Some(error.to_string())),
        (Ok(instance), Some((program, folder))) => {
            let launch = Launch {
                program: &program,
                folder: &folder,
                instance: instance.as_ref(),
                seconds: task.limits.seconds,
            };
            match launch.run(&report) {
                Ok((seconds, failure)) => (seconds, failure.map(|failure| failure.to_string())),
                Err(failure) => (0.0, Some(failure.to_string())),
            }
        }
        (Ok(instance), None) => {
            // If it fails, so does the first solve.
            let _ = task.solver.prepare();
            let began = Instant::now();
            let outcome =
                instance.solve(&task, &plans, bound, &mut |event| report(began.elapsed().as_secs_f64(), event));
            (began.elapsed().as_secs_f64(), outcome.err().map(|error| error.to_string()))
        }
    };
    worker.send_usage();
    // The spare has the same channel, so no heartbeat may follow.
    let _silence = worker.send(&Message::Finished { seconds, error });
    std::process::exit(0)
}

/// Moves the two sockets off standard input and output, which CBC may read or print on, and puts nothing there.
fn take_sockets() -> io::Result<(UnixStream, UnixStream)> {
    let (input, output) = (io::stdin().as_fd().try_clone_to_owned()?, io::stdout().as_fd().try_clone_to_owned()?);
    let null = std::fs::File::options().read(true).write(true).open("/dev/null")?;
    rustix::stdio::dup2_stdin(&null)?;
    rustix::stdio::dup2_stdout(&null)?;
    Ok((input.into(), output.into()))
}

/// Returns in the process that is to solve, with the number of the spare that it leaves waiting here.
fn await_turn(mut turns: UnixStream) -> io::Result<Option<i32>> {
    loop {
        // A spare outlives its first parent. If someone has stopped it, it must still see the socket close.
        signal_when_orphaned(Signal::CONT);
        let mut turn = [0];
        turns.read_exact(&mut turn)?;
        signal_when_orphaned(Signal::KILL);
        match (turn == [LEAVE_SPARE_AND_SOLVE]).then(system::fork) {
            Some(Ok(None)) => {}
            Some(Ok(Some(copy))) => return Ok(Some(copy)),
            // Without a spare, the supervisor starts the next worker itself.
            Some(Err(_)) | None => return Ok(None),
        }
    }
}

fn read_request(stream: &UnixStream) -> io::Result<Request> {
    let mut line = String::new();
    BufReader::new(stream).read_line(&mut line)?;
    Ok(serde_json::from_slice(line.as_bytes())?)
}
