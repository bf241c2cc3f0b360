//! Replaces one report's files with the next one's, and touches no file of the user's.

use crate::support::files::{Staged, WriteError, is_input, keep_aside, write_bytes};
use indexmap::IndexSet;
use std::io::{self, BufRead, BufReader, Write};
use std::path::{Component, Path};

/// Lists what the last report wrote.
pub const FILE_LIST: &str = "store/report-files.txt";

/// Nothing replaces the earlier report until all of the new one is on the disk.
pub struct Folder<'a> {
    root: &'a Path,
    earlier: IndexSet<String>,
    /// Results whose store was deleted, or left behind, have no list to tell them by.
    holds_unlisted_results: bool,
    names: IndexSet<String>,
    staged: Vec<Staged>,
    say: &'a dyn Fn(String),
}

impl<'a> Folder<'a> {
    pub fn open(root: &'a Path, say: &'a dyn Fn(String)) -> Self {
        let list = std::fs::read_to_string(root.join(FILE_LIST)).unwrap_or_default();
        let earlier: IndexSet<String> = list.lines().map(str::to_owned).collect();
        let holds_unlisted_results = earlier.is_empty() && is_run_file(&root.join("runs.csv"));
        Self { root, earlier, holds_unlisted_results, names: IndexSet::new(), staged: Vec::new(), say }
    }

    pub fn file(
        &mut self,
        name: String,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), WriteError> {
        let path = self.root.join(&name);
        if !self.earlier.contains(&name) && !self.holds_unlisted_results {
            keep_aside(&path)?.into_iter().for_each(self.say);
        }
        self.staged.push(Staged::new(&path, fill)?);
        self.names.insert(name);
        Ok(())
    }

    pub fn text(&mut self, name: String, text: String) -> Result<(), WriteError> {
        self.file(name, |out| out.write_all(text.as_bytes()))
    }

    /// At every moment the list has all the report files that exist, so a kill leaves none for good.
    pub fn commit(mut self) -> Result<(), WriteError> {
        let stale: Vec<String> =
            self.earlier.difference(&self.names).filter(|name| self.is_removable(name)).cloned().collect();
        let list = |names: Vec<&String>| {
            write_bytes(&self.root.join(FILE_LIST), names.iter().map(|name| format!("{name}\n")).collect::<String>())
        };
        list(self.names.iter().chain(&stale).collect())?;
        // One that cannot be removed now stays listed for the next report.
        let stays =
            |name: &&String| std::fs::remove_file(self.root.join(name)).is_err() && self.root.join(name).exists();
        let left: Vec<&String> = stale.iter().filter(stays).collect();
        self.staged.drain(..).try_for_each(Staged::commit)?;
        if left.len() < stale.len() { list(self.names.iter().chain(left).collect()) } else { Ok(()) }
    }

    /// The folder may have come from someone else, so its list is not trusted to stay inside.
    fn is_removable(&self, name: &str) -> bool {
        Path::new(name).components().all(|part| matches!(part, Component::Normal(_)))
            && ["tables/", "plots/", "claims.", "comparisons."].iter().any(|start| name.starts_with(start))
            && !is_input(&self.root.join(name))
    }
}

fn is_run_file(path: &Path) -> bool {
    let header = || BufReader::new(std::fs::File::open(path).ok()?).lines().next()?.ok();
    path.is_file() && header().is_some_and(|header| header.contains(",method_revision,instance_hash,key"))
}
