//! Finds the lines `bound: NUMBER` in a program's output.

use crate::mip::Sense;
use crate::planning::Event;

/// A longer line is no claim, and is not held in memory.
const LONGEST_LINE: usize = 200;

pub struct Claims {
    sign: f64,
    line: Vec<u8>,
    tightest: Option<f64>,
    has_complained: bool,
}

impl Claims {
    pub fn new(sense: Sense) -> Self {
        Self { sign: sense.sign(), line: Vec::new(), tightest: None, has_complained: false }
    }

    /// Takes the next piece of the output, which may begin and end within a line.
    pub fn read(&mut self, output: &[u8]) -> Vec<Event> {
        let (before, mut events) = (self.tightest, Vec::new());
        for byte in output {
            if matches!(byte, b'\n' | b'\r') {
                events.extend(self.read_line());
                self.line.clear();
            } else if self.line.len() <= LONGEST_LINE {
                self.line.push(*byte);
            }
        }
        events.extend(self.tightest.filter(|_| self.tightest != before).map(Event::Bound));
        events
    }

    /// Gives a note for the first claim that is no number.
    fn read_line(&mut self) -> Option<Event> {
        let (label, rest) = self.line.trim_ascii().split_at_checked("bound:".len())?;
        if !label.eq_ignore_ascii_case(b"bound:") || self.line.len() > LONGEST_LINE {
            return None;
        }
        let text = String::from_utf8_lossy(rest.trim_ascii());
        match text.parse::<f64>() {
            Ok(bound) if bound.is_finite() => {
                self.tightest = self.tightest.filter(|known| self.sign * known > self.sign * bound).or(Some(bound));
                None
            }
            // How a solver says that it has none yet.
            Ok(bound) if self.sign * bound == f64::NEG_INFINITY => None,
            _ => (!std::mem::replace(&mut self.has_complained, true))
                .then(|| Event::Note(format!("`bound: {}` is no number, and claims nothing", text.escape_debug()))),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tightest_whole_line_counts_however_the_output_is_cut() {
        let output = b"bound: -inf\r\n Bound: 7\nlower bound: 99\nbound: 1e1\nbound: 8\nbound: 1,5\nbound: 12";
        for (sense, tightest, notes) in [(Sense::Minimise, 10.0, 1), (Sense::Maximise, 7.0, 1)] {
            for size in 1..output.len() {
                let mut claims = Claims::new(sense);
                let events: Vec<Event> = output.chunks(size).flat_map(|piece| claims.read(piece)).collect();
                let noted = events.iter().filter(|event| matches!(event, Event::Note(_))).count();
                assert_eq!((claims.tightest, noted), (Some(tightest), notes));
            }
        }
    }
}
