//! A user's program as a method: its command, and the files that decide what it does.

use super::files::named_files;
use crate::input::{Fields, InputError, Node, suggest};
use crate::planning::MethodInfo;
use crate::support::files::protect_input;
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};

/// Stands for every program, where a built-in method has its own.
pub const PROGRAM: MethodInfo = MethodInfo::new("command", 1, "a user's program");

const PLACEHOLDERS: [&str; 6] = ["{instance}", "{plan}", "{model}", "{solution}", "{seconds}", "{seed}"];

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Program {
    /// With its placeholders.
    pub command: Vec<String>,
    /// The experiment's, where the command runs.
    pub folder: PathBuf,
    /// The hash of each file that the command or `uses` names, by its path from the folder.
    pub files: IndexMap<String, String>,
    pub seed: u64,
}

impl Program {
    pub(super) fn read(fields: &Fields<'_>) -> Result<Self, InputError> {
        let list = fields.required("command")?;
        if !list.is_list() || list.list()?.is_empty() {
            let mend = "write a word each, since no shell splits it: `[python3, mine.py, \"{instance}\", \"{plan}\"]`";
            return Err(list.error("is not a list of words", mend));
        }
        let command = list.list()?.into_iter().map(read_word).collect::<Result<_, _>>()?;
        let folder =
            std::path::absolute(Path::new(".").join(list.folder())).ok().filter(|folder| folder.to_str().is_some());
        let folder =
            folder.ok_or_else(|| list.error("is in a folder whose name is not text", "move the experiment"))?;
        let mut program = Self { command, folder, files: IndexMap::new(), seed: 0 };
        if program.mentions("{plan}") && program.mentions("{solution}") {
            return Err(list.error("has both `{plan}` and `{solution}`", "keep the one that the program writes"));
        }
        let mut names = program.named_in_command();
        for (_, path) in fields.read("uses", named_files)?.unwrap_or_default() {
            names.push(path.strip_prefix(list.folder()).unwrap_or(&path).to_string_lossy().into_owned());
        }
        for name in names {
            let path = program.folder.join(&name);
            protect_input(&path);
            let unreadable = |error| list.error(format!("`{name}` cannot be read: {error}"), "check its permissions");
            program.files.insert(name.clone(), hash(&path).map_err(unreadable)?);
        }
        Ok(program)
    }

    /// A file may be a whole word, or stand inside one as in `--config=mine.toml` and `sh -c "./mine | tee"`.
    fn named_in_command(&self) -> Vec<String> {
        let mut names = Vec::new();
        for word in &self.command {
            names.push(word.as_str());
            let mut is_output = false;
            for part in word
                .split(|letter: char| letter.is_whitespace() || "=;'\"".contains(letter))
                .filter(|part| !part.is_empty())
            {
                names.extend((!is_output).then_some(part));
                is_output = part.ends_with('>');
            }
        }
        // What `/dev/stdout` leads to differs from one process to the next.
        let is_file =
            |name: &&str| !name.starts_with("/dev/") && !name.starts_with("/proc/") && self.folder.join(name).is_file();
        names.into_iter().filter(is_file).map(str::to_owned).collect()
    }

    /// On one line, with the ends of its words plain to see.
    pub fn quoted(&self) -> String {
        let is_plain =
            |word: &str| !word.is_empty() && !word.contains(|letter: char| letter.is_whitespace() || letter == '"');
        let words = self.command.iter().map(|word| if is_plain(word) { word.clone() } else { format!("{word:?}") });
        words.collect::<Vec<_>>().join(" ")
    }

    pub fn mentions(&self, placeholder: &str) -> bool {
        self.command.iter().any(|word| word.contains(placeholder))
    }

    pub fn needs_model(&self) -> bool {
        self.mentions("{model}") || self.mentions("{solution}")
    }

    /// All of it that decides a result. The folder does not, so that an experiment may move.
    pub(super) fn decisive(&self) -> Value {
        json!([self.command, self.files, self.mentions("{seed}").then_some(self.seed)])
    }

    /// The first file that is no longer as the run's key has it.
    pub fn changed_file(&self) -> Option<&str> {
        let has_changed =
            |(name, known): &(&String, &String)| hash(&self.folder.join(name)).ok().as_ref() != Some(known);
        self.files.iter().find(has_changed).map(|(name, _)| name.as_str())
    }
}

fn read_word(node: Node<'_>) -> Result<String, InputError> {
    let word = match node.value() {
        Value::String(word) => word.clone(),
        // YAML reads `{plan}` without quotes as a map.
        Value::Object(map) if map.len() == 1 && map.values().all(Value::is_null) => {
            map.keys().map(|name| format!("{{{name}}}")).collect()
        }
        _ => node.text()?,
    };
    // Other braces may belong to a script, so only a near miss that ends a word is taken for a slip.
    let last = word.rsplit('=').next().unwrap_or_default();
    let is_near = |known: &&str| strsim::damerau_levenshtein(&last.to_lowercase(), known) <= 2;
    match PLACEHOLDERS.into_iter().filter(|_| last.starts_with('{') && last.len() < 20).find(is_near) {
        Some(meant) if !last.contains(meant) => {
            Err(node.error(format!("unknown placeholder `{last}`"), suggest(meant, PLACEHOLDERS)))
        }
        _ => Ok(word),
    }
}

fn hash(path: &Path) -> io::Result<String> {
    let (mut file, mut hash) = (BufReader::new(std::fs::File::open(path)?), Sha256::new());
    while let bytes @ [_, ..] = file.fill_buf()? {
        let count = bytes.len();
        hash.update(bytes);
        file.consume(count);
    }
    Ok(hash.finalize()[..16].iter().map(|byte| format!("{byte:02x}")).collect())
}
