//! A run's log: what its processes print, and its steps with their times.

use crate::planning::Event;
use std::collections::VecDeque;
use std::io::Write;

/// Of a longer log, this much of the start and of the end are kept.
const KEPT_BYTES: usize = 2 << 20;
/// Of the output that a failed run's message quotes.
const QUOTED_BYTES: usize = 1000;

#[derive(Default)]
pub struct Log {
    /// Whether it also goes to standard error as it comes.
    echo: bool,
    start: Vec<u8>,
    end: VecDeque<u8>,
    left_out: usize,
    /// The end of what was printed, without the steps.
    last_words: VecDeque<u8>,
    is_mid_line: bool,
}

/// Adds to a queue that holds only the latest `most` bytes, and returns how many it lost.
fn push_within(queue: &mut VecDeque<u8>, bytes: &[u8], most: usize) -> usize {
    queue.extend(bytes);
    queue.drain(..queue.len().saturating_sub(most)).len()
}

impl Log {
    pub fn new(echo: bool) -> Self {
        Self { echo, ..Self::default() }
    }

    fn add(&mut self, bytes: &[u8]) {
        if self.echo {
            let _ = std::io::stderr().write_all(bytes);
        }
        let (first, rest) = bytes.split_at(bytes.len().min(KEPT_BYTES - self.start.len()));
        self.start.extend_from_slice(first);
        self.left_out += push_within(&mut self.end, rest, KEPT_BYTES);
        self.is_mid_line = bytes.last().map_or(self.is_mid_line, |last| *last != b'\n');
    }

    pub fn add_output(&mut self, output: &[u8]) {
        push_within(&mut self.last_words, output, QUOTED_BYTES);
        self.add(output);
    }

    pub fn add_step(&mut self, seconds: f64, step: &str) {
        self.add(format!("{}[{seconds:9.3} s] {step}\n", if self.is_mid_line { "\n" } else { "" }).as_bytes());
    }

    pub fn add_event(&mut self, seconds: f64, event: &Event) {
        let step = match event {
            Event::Plan { objective, .. } => format!("plan {objective}"),
            Event::Bound(bound) => format!("bound {bound}"),
            // It comes again after every solve.
            Event::Metric(name, _) if name == "nodes" => return,
            Event::Metric(name, value) => format!("{name} {value}"),
            Event::Note(text) | Event::Step(text) => text.clone(),
            Event::Infeasible(reason) => format!("infeasible: {reason}"),
            Event::Unbounded => "unbounded".to_owned(),
        };
        self.add_step(seconds, &step);
    }

    /// On one line, with nothing that a terminal would obey.
    pub fn last_words(&self) -> String {
        let bytes = Vec::from(self.last_words.clone());
        let text = String::from_utf8_lossy(&bytes).replace(char::is_control, " ");
        text.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    pub fn into_bytes(mut self) -> Vec<u8> {
        if self.left_out > 0 {
            self.start.extend(format!("\n[{} bytes are left out here]\n", self.left_out).bytes());
        }
        self.start.append(&mut self.end.into());
        self.start
    }
}
