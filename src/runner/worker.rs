//! The worker process: solves one request and streams what it finds.
//!
//! Loading the program takes longer than a small run. So before it reads its request, a worker may
//! leave a copy of itself to be the next worker. No process ever solves two runs, and a spare has
//! never held anything of one. A run that is not small ends its spare, and so shows as one process.

use super::child::{Child, signal_when_orphaned};
use super::protocol::{LEAVE_SPARE_AND_SOLVE, Message, Request};
use super::{tell, usage};
use crate::input::Document;
use crate::planning::MethodError;
use crate::problems::read_instance;
use crate::support::system;
use rustix::process::Signal;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::os::fd::AsFd;
use std::os::unix::net::UnixStream;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

const HEARTBEAT: Duration = Duration::from_millis(250);
/// It counts against the limit on memory.
const HEARTBEAT_STACK: usize = 256 << 10;

struct Channel(Mutex<UnixStream>);

impl Channel {
    /// Ends the process once the supervisor is gone, so that no solve is left running. Nothing else
    /// is sent while the result is held.
    fn send(&self, message: &Message) -> MutexGuard<'_, UnixStream> {
        let mut line = serde_json::to_vec(message).unwrap_or_default();
        line.push(b'\n');
        let mut stream = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if stream.write_all(&line).is_err() {
            std::process::exit(1);
        }
        stream
    }

    fn send_usage(&self) {
        let usage =
            Message::Usage { cpu_seconds: Some(usage::cpu_seconds()), peak_memory_mib: usage::peak_memory_mib() };
        drop(self.send(&usage));
    }

    /// Also holds the run to a limit on memory that the system would not take.
    fn beat(&self, mut spare: Option<i32>, watched_mib: Option<u64>) {
        loop {
            std::thread::sleep(HEARTBEAT);
            if let Some(process) = spare.take() {
                let _silence = self.send(&Message::Spare { process: None });
                Child::adopted(process).end();
            }
            self.send_usage();
            if watched_mib.is_some_and(|limit| usage::memory_mib().is_some_and(|held| held > limit as f64)) {
                tell("a memory allocation passed the limit");
                signal_hook::low_level::exit(1);
            }
        }
    }
}

pub fn serve() -> io::Result<()> {
    // A terminal sends Ctrl-C to the workers too, and Clp would catch it and return a cut-off LP.
    system::block(libc::SIGINT);
    let (stream, turns) = take_sockets()?;
    let spare = await_turn(turns)?;
    let channel = Arc::new(Channel(Mutex::new(stream.try_clone()?)));
    drop(channel.send(&Message::Spare { process: spare }));
    let Request { instance, task, plans, bound } = read_request(stream)?;
    let heartbeat = Arc::clone(&channel);
    let watched_mib = task.limits.memory_mib.filter(|limit| !usage::limit_memory(*limit));
    std::thread::Builder::new().stack_size(HEARTBEAT_STACK).spawn(move || heartbeat.beat(spare, watched_mib))?;
    let instance = read_instance(Document::from_value("the instance", instance).root());
    let began = Instant::now();
    let mut report = |event| drop(channel.send(&Message::Event { seconds: began.elapsed().as_secs_f64(), event }));
    let outcome =
        instance.map_err(MethodError::from).and_then(|instance| instance.solve(&task, &plans, bound, &mut report));
    let seconds = began.elapsed().as_secs_f64();
    channel.send_usage();
    // The spare has the same channel, so no heartbeat may follow.
    let _silence = channel.send(&Message::Finished { seconds, error: outcome.err().map(|error| error.to_string()) });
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

fn read_request(stream: UnixStream) -> io::Result<Request> {
    let mut line = String::new();
    BufReader::new(stream).read_line(&mut line)?;
    Ok(serde_json::from_str(&line)?)
}
