//! `lotlab index`

use super::outcome::{Outcome, Verdict, tell};
use super::report::Stored;
use crate::input::InputError;
use crate::report::{Index, Report, Results};
use crate::support::files::write_bytes;
use std::path::{Component, Path, PathBuf};

#[derive(clap::Args)]
pub struct Arguments {
    /// Folders that `lotlab run` wrote
    #[arg(value_name = "DIR", required = true)]
    folders: Vec<PathBuf>,
    /// The page to write, ending in .html or .md
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
}

pub fn run(Arguments { folders, out }: &Arguments) -> Outcome {
    let write = match out.extension().map(|extension| extension.to_ascii_lowercase()) {
        Some(extension) if extension == "html" => Index::html,
        Some(extension) if extension == "md" => Index::markdown,
        _ => return Err(InputError::new(out, "is not the name of a page", "end it in .html or .md").into()),
    };
    let stored: Vec<Stored> = folders.iter().map(|folder| Stored::open(folder)).collect::<Result<_, _>>()?;
    let results: Vec<Results<'_>> = stored.iter().map(Stored::results).collect();
    let reports: Vec<Report<'_>> = results.iter().map(Report::build).collect::<Result<_, _>>()?;
    let mut page_folder = steps(out);
    page_folder.pop();
    let addresses = folders.iter().map(|folder| address(&page_folder, &steps(folder)));
    let index = Index(reports.iter().zip(addresses).collect());
    write_bytes(out, write(&index))?;
    index.smoke_warning().into_iter().chain(index.describe()).for_each(tell);
    tell(format!("wrote {}", out.display()));
    Ok(Verdict::Done)
}

/// The names from the root, as a browser reads a path: it follows no link to resolve `..`.
fn steps(path: &Path) -> Vec<Vec<u8>> {
    let mut steps = Vec::new();
    for component in std::path::absolute(path).as_deref().unwrap_or(path).components() {
        match component {
            Component::Normal(name) => steps.push(name.as_encoded_bytes().to_vec()),
            Component::ParentDir => drop(steps.pop()),
            _ => {}
        }
    }
    steps
}

/// The relative address of a folder, which is empty or ends in a slash.
fn address(from: &[Vec<u8>], to: &[Vec<u8>]) -> String {
    let shared = from.iter().zip(to).take_while(|(from, to)| from == to).count();
    let encode = |byte: &u8| match byte {
        _ if byte.is_ascii_alphanumeric() || b"-_.".contains(byte) => char::from(*byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    let down: String = to[shared..].iter().map(|name| name.iter().map(encode).collect::<String>() + "/").collect();
    "../".repeat(from.len() - shared) + &down
}
