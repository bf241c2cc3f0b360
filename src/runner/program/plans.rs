//! Watches the file that a program writes its plans to.

use super::solution::read_values;
use crate::input::{Document, InputError};
use crate::planning::{AnyInstance, Decodable, Event};
use serde_json::Value;
use std::path::PathBuf;
use std::time::{Instant, SystemTime};

/// After a look that took some time, the next waits this many times as long: the processor is the program's.
const RESTRAINT: u32 = 9;

#[derive(Debug, thiserror::Error)]
pub enum Flaw {
    #[error("it left no plan")]
    Missing,
    #[error("its plan cannot be read: {}", .0.to_string().replace("\n ", ";"))]
    Unreadable(#[from] InputError),
    #[error("the checker rejected its plan: {0}")]
    Rejected(String),
}

pub struct Plans<'a> {
    path: PathBuf,
    instance: &'a dyn AnyInstance,
    /// Present if the file holds this model's values.
    model: Option<Decodable<'a, Value>>,
    /// The file's time and length at the last look.
    seen: Option<(SystemTime, u64)>,
    next_look: Instant,
    last: Option<Value>,
}

impl<'a> Plans<'a> {
    pub fn new(path: PathBuf, instance: &'a dyn AnyInstance, model: Option<Decodable<'a, Value>>) -> Self {
        Self { path, instance, model, seen: None, next_look: Instant::now(), last: None }
    }

    pub fn has_one(&self) -> bool {
        self.last.is_some()
    }

    /// While the program runs, a flawed file may be one that is still being written.
    pub fn look(&mut self) -> Option<Event> {
        let (began, file) = (Instant::now(), self.path.metadata().ok()?);
        let state = Some((file.modified().ok()?, file.len()));
        if began < self.next_look || state == self.seen {
            return None;
        }
        let found = self.read();
        (self.seen, self.next_look) = (state, Instant::now() + RESTRAINT * began.elapsed());
        found.ok()?
    }

    /// Gives nothing for the plan that it gave last.
    pub fn read(&mut self) -> Result<Option<Event>, Flaw> {
        if !self.path.is_file() {
            return Err(Flaw::Missing);
        }
        let plan = match &self.model {
            Some(Decodable { model, decode }) => decode(&read_values(&self.path, model)?),
            None => self.instance.restate(Document::read(&self.path)?.root())?,
        };
        let verdict = self.instance.check(Document::from_value(&self.path, plan.clone()).root())?;
        if !verdict.is_feasible() {
            let first = verdict.violations.first();
            return Err(Flaw::Rejected(first.map_or("its cost is not a number".to_owned(), ToString::to_string)));
        }
        let is_new = self.last.replace(plan.clone()).as_ref() != Some(&plan);
        Ok(is_new.then_some(Event::Plan { objective: verdict.objective, plan }))
    }
}
