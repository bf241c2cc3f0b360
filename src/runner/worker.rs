//! The worker process: solves one request and streams what it finds.

use super::process;
use super::protocol::{Message, Request};
use crate::input::Document;
use crate::problems::{MethodError, read_instance};
use std::io::{self, BufRead, BufReader, Write};
use std::os::unix::net::UnixStream;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

const HEARTBEAT: Duration = Duration::from_millis(250);

struct Channel(Mutex<UnixStream>);

impl Channel {
    /// Ends the process once the supervisor is gone, so that no solve is left running.
    fn send(&self, message: &Message) {
        let mut line = serde_json::to_vec(message).unwrap_or_default();
        line.push(b'\n');
        if self.0.lock().unwrap_or_else(PoisonError::into_inner).write_all(&line).is_err() {
            std::process::exit(1);
        }
    }

    fn send_usage(&self) {
        self.send(&Message::Usage { cpu_seconds: process::cpu_seconds(), peak_memory_mib: process::peak_memory_mib() });
    }
}

pub fn serve() -> io::Result<()> {
    let stream = process::take_channel()?;
    let mut line = String::new();
    BufReader::new(&stream).read_line(&mut line)?;
    let Request { instance, task, plans, bound } = serde_json::from_str(&line)?;
    let channel = Arc::new(Channel(Mutex::new(stream)));
    let heartbeat = Arc::clone(&channel);
    std::thread::spawn(move || {
        loop {
            std::thread::sleep(HEARTBEAT);
            heartbeat.send_usage();
        }
    });
    task.limits.memory_mib.map_or(Ok(()), process::limit_memory)?;
    let instance = read_instance(Document::from_value("the instance", instance).root());
    let began = Instant::now();
    let mut report = |event| channel.send(&Message::Event { seconds: began.elapsed().as_secs_f64(), event });
    let outcome =
        instance.map_err(MethodError::from).and_then(|instance| instance.solve(&task, &plans, bound, &mut report));
    let seconds = began.elapsed().as_secs_f64();
    channel.send_usage();
    channel.send(&Message::Finished { seconds, error: outcome.err().map(|error| error.to_string()) });
    Ok(())
}
