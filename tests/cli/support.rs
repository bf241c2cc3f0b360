//! Runs the program in a scratch folder, and reads what it writes.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::Command;

pub struct Scratch(tempfile::TempDir);

pub struct Ran {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

pub type Record = HashMap<String, String>;

/// The solvers in this build.
pub const SOLVERS: &[&str] = if cfg!(feature = "cbc") { &["highs", "cbc"] } else { &["highs"] };

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    /// Changes a file of a store, and leaves it without checksums, as the first release wrote it.
    pub fn edit_unsealed(&self, name: &str, change: impl FnOnce(&mut serde_json::Value)) {
        let mut content: serde_json::Value = serde_json::from_str(&self.read(name)).unwrap();
        content.as_object_mut().unwrap().retain(|field, _| !field.ends_with("checksum"));
        change(&mut content);
        self.write(name, &content.to_string());
    }

    /// Copies a file of the repository here.
    pub fn copy(&self, source: &str, name: &str) {
        self.write(name, &std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(source)).unwrap());
    }

    pub fn csv(&self, name: &str) -> Vec<Record> {
        csv::Reader::from_reader(self.read(name).as_bytes()).deserialize().map(Result::unwrap).collect()
    }

    /// `arguments` are split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lotlab"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command
    }

    /// Runs `lotlab ARGUMENTS`, which must exit with `code`.
    #[track_caller]
    pub fn run(&self, arguments: &str, code: i32) -> Ran {
        let ran = Ran::from(self.command(arguments).output().unwrap());
        assert_eq!(ran.code, code, "lotlab {arguments}\n{}\n{}", ran.stdout, ran.stderr);
        ran
    }
}

impl From<std::process::Output> for Ran {
    fn from(output: std::process::Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { code: output.status.code().unwrap_or(-1), stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}

impl Ran {
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {}", self.stdout))
    }

    /// Standard output and standard error must hold each of `parts` between them.
    #[track_caller]
    pub fn says(&self, parts: &[&str]) {
        let said = format!("{}{}", self.stdout, self.stderr);
        parts.iter().for_each(|part| assert!(said.contains(part), "`{part}` is not in:\n{said}"));
    }
}

#[track_caller]
pub fn number(record: &Record, column: &str) -> f64 {
    record[column].parse().unwrap_or_else(|_| panic!("{column} is `{}`", record[column]))
}
