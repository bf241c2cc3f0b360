//! The supervisor's end of a worker process. No call here waits longer than a tick.

use super::child::{Child, adopt_orphans, await_output, output_pipe, take_output};
use super::descendants::Descendants;
use super::interrupt::TICK;
use super::protocol::{LEAVE_SPARE_AND_SOLVE, Message, Request, SOLVE};
use rustix::process::Signal;
use std::io::{self, BufRead, BufReader, ErrorKind, PipeReader, Write};
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::{Command, ExitStatus};

/// CBC may load a BLAS that starts a thread for each core, and OpenBLAS reserves 128 MB for each.
const THREAD_VARIABLES: [&str; 5] =
    ["OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "BLIS_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"];

/// Dropping it ends the worker and then its spare, which only by then is a child of this process.
pub struct Link {
    pub worker: Child,
    /// Whether the worker has answered, which it does before it reads the request.
    pub has_begun: bool,
    spare: Option<Child>,
    channel: BufReader<UnixStream>,
    turns: UnixStream,
    /// Its standard error. A file would need room on a disk.
    printed: PipeReader,
    has_helpers: bool,
    request: Vec<u8>,
    sent: usize,
    line: Vec<u8>,
}

/// This very binary, even if a build has since replaced its file.
pub fn own_command() -> io::Result<Command> {
    let link = Some(PathBuf::from("/proc/self/exe")).filter(|link| link.exists());
    let mut command = Command::new(link.map_or_else(std::env::current_exe, Ok)?);
    command.arg0("lotlab").env("RUST_BACKTRACE", "0").envs(THREAD_VARIABLES.map(|variable| (variable, "1")));
    Ok(command)
}

impl Link {
    pub fn spawn() -> io::Result<Self> {
        let ((channel, input), (turns, output)) = (UnixStream::pair()?, UnixStream::pair()?);
        let (printed, errors) = output_pipe()?;
        channel.set_write_timeout(Some(TICK))?;
        let worker = Child::spawn(
            own_command()?.arg("worker").stdin(OwnedFd::from(input)).stdout(OwnedFd::from(output)).stderr(errors),
        )?;
        let channel = BufReader::new(channel);
        Ok(Self {
            worker,
            has_begun: false,
            spare: None,
            channel,
            turns,
            printed,
            has_helpers: false,
            request: Vec::new(),
            sent: 0,
            line: Vec::new(),
        })
    }

    pub fn begin(&mut self, request: &Request, leave_spare: bool) -> io::Result<()> {
        (self.request, self.sent) = (serde_json::to_vec(request)?, 0);
        self.request.push(b'\n');
        self.has_helpers = request.has_helpers();
        // A worker that is already dead shows when it is listened to.
        let _ = self.turns.write_all(&[if leave_spare && adopt_orphans() { LEAVE_SPARE_AND_SOLVE } else { SOLVE }]);
        Ok(())
    }

    /// The next message, or none for now. An error means that no more will come.
    pub fn listen(&mut self) -> io::Result<Option<Message>> {
        match self.exchange() {
            Ok(Message::Spare { process }) => {
                (self.has_begun, self.spare) = (true, process.map(Child::adopted));
                self.listen()
            }
            Err(error)
                if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut | ErrorKind::Interrupted) =>
            {
                Ok(None)
            }
            heard => heard.map(Some),
        }
    }

    fn exchange(&mut self) -> io::Result<Message> {
        while self.sent < self.request.len() {
            self.channel.get_ref().set_nonblocking(false)?;
            self.sent += self.channel.get_mut().write(&self.request[self.sent..])?;
            self.channel.get_ref().set_nonblocking(true)?;
        }
        // Output ends the wait too, or a worker that prints much would be held up.
        if self.channel.buffer().is_empty() {
            await_output([self.channel.get_ref().as_fd(), self.printed.as_fd()]);
        }
        self.channel.read_until(b'\n', &mut self.line)?;
        Ok(serde_json::from_slice(&std::mem::take(&mut self.line))?)
    }

    /// What the worker has printed since the last call.
    pub fn output(&self) -> Vec<u8> {
        take_output(&self.printed).0
    }

    /// Ends the worker, and all that it has started.
    pub fn end(&mut self) -> Option<ExitStatus> {
        if !std::mem::take(&mut self.has_helpers) {
            return self.worker.end();
        }
        // While the worker lives, even a process that has left its session can be told by it.
        self.worker.signal(Signal::STOP);
        Descendants::end(self.worker.number);
        let status = self.worker.end();
        Descendants::end(self.worker.number);
        status
    }

    /// After a worker has finished, puts its spare in its place.
    pub fn pass_on(mut self) -> Option<Self> {
        self.end();
        (self.has_begun, self.worker) = (false, self.spare.take()?);
        Some(self)
    }
}

impl Drop for Link {
    fn drop(&mut self) {
        self.end();
    }
}
