//! `lotlab init`

use super::example_book::example_book;
use super::outcome::{Outcome, Verdict, tell};
use crate::experiment::BUILT_IN;
use crate::input::{Document, InputError, Table, take_tables};
use crate::problems::find_problem;
use crate::support::files::write_bytes;
use std::path::{Path, PathBuf};

/// Each problem's file of `examples/`, embedded so that the binary works from any folder.
#[rustfmt::skip]
static EXAMPLES: &[(&str, &str)] = &[
    ("freight", include_str!("../../examples/freight.yaml")),
    ("flexibility", include_str!("../../examples/flexibility.yaml")),
    ("distribution", include_str!("../../examples/distribution.yaml")),
    ("lotsizing", include_str!("../../examples/lotsizing.yaml")),
    ("mip", include_str!("../../examples/mip.yaml")),
    ("network", include_str!("../../examples/network.yaml")),
    ("multistage", include_str!("../../examples/multistage.yaml")),
];

const EXPERIMENT: &str = "experiment";
const SMALL_EXPERIMENT: &str = include_str!("experiment.yaml");

/// A name and the content.
type File = (String, Vec<u8>);

#[derive(clap::Args)]
pub struct Arguments {
    /// A problem that `lotlab list` shows, or `experiment`
    problem: String,
    /// After `experiment`: the built-in one to copy [default: a small one]
    #[arg(value_name = "NAME")]
    built_in: Option<String>,
    /// The folder to write to
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Write the large parts as CSV files, which the YAML names
    #[arg(long)]
    tables: bool,
    /// Write it all as one workbook, PROBLEM.xlsx
    #[arg(long, conflicts_with = "tables")]
    workbook: bool,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let (files, command) = if arguments.problem.eq_ignore_ascii_case(EXPERIMENT) {
        (vec![experiment(arguments)?], "run")
    } else {
        (example(arguments)?, "solve")
    };
    let folder = arguments.out.as_deref().unwrap_or(Path::new(""));
    let paths: Vec<PathBuf> = files.iter().map(|(file, _)| folder.join(file)).collect();
    if let Some(taken) = paths.iter().find(|path| path.symlink_metadata().is_ok()) {
        let mend = "move it away, or choose another folder with `--out`";
        return Err(InputError::new(taken, "already exists, so nothing was written", mend).into());
    }
    for (path, (_, text)) in paths.iter().zip(files) {
        write_bytes(path, text)?;
        tell(format!("wrote {}", path.display()));
    }
    tell(format!("edit, and then: lotlab {command} {}", paths[0].display()));
    Ok(Verdict::Done)
}

fn experiment(arguments: &Arguments) -> Result<File, InputError> {
    if arguments.tables || arguments.workbook {
        let flag = if arguments.tables { "--tables" } else { "--workbook" };
        return Err(InputError::new(flag, "has no effect on an experiment", "leave it out"));
    }
    let Some(wanted) = &arguments.built_in else {
        return Ok((format!("{EXPERIMENT}.yaml"), SMALL_EXPERIMENT.into()));
    };
    let choices: Vec<_> = BUILT_IN.iter().map(|entry| (entry.0, entry)).collect();
    let (name, text) = Document::from_value("NAME", wanted.as_str().into()).root().choice(&choices)?;
    Ok((format!("{name}.yaml"), (*text).into()))
}

fn example(arguments: &Arguments) -> Result<Vec<File>, InputError> {
    let choices: Vec<_> =
        EXAMPLES.iter().map(|entry| (entry.0, entry.1)).chain([(EXPERIMENT, SMALL_EXPERIMENT)]).collect();
    let name = Document::from_value("PROBLEM", arguments.problem.as_str().into());
    let (example, problem) = (name.root().choice(&choices)?, find_problem(name.root())?);
    if let Some(extra) = &arguments.built_in {
        return Err(InputError::new(extra, "is a name, which only `init experiment` takes", "leave it out"));
    }
    if arguments.workbook {
        return Ok(vec![(
            format!("{}.xlsx", problem.name()),
            example_book(problem.name(), example, problem.tables())?,
        )]);
    }
    let texts = files(problem.name(), example, if arguments.tables { problem.tables() } else { &[] })?;
    Ok(texts.into_iter().map(|(name, text)| (name, text.into())).collect())
}

/// The name and text of the YAML file, and then of each table.
fn files(name: &str, example: &str, tables: &[Table]) -> Result<Vec<(String, String)>, InputError> {
    let mut value = Document::parse(name, example)?.root().value().clone();
    let mut files = vec![(format!("{name}.yaml"), example.to_owned())];
    for (key, rows) in take_tables(&mut value, tables) {
        // The prefix keeps them apart from plan tables of the same name.
        let file = format!("{name}-{key}.csv");
        files[0].1 = with_reference(&files[0].1, key, &file);
        let mut csv = csv::Writer::from_writer(Vec::new());
        rows.iter().try_for_each(|row| csv.write_record(row)).expect("rows of one length fit in memory");
        files.push((file, String::from_utf8_lossy(&csv.into_inner().unwrap_or_default()).into_owned()));
    }
    Ok(files)
}

/// Replaces the block of a top-level key, or adds the key. The comments around it stay.
fn with_reference(yaml: &str, key: &str, file: &str) -> String {
    let mut lines: Vec<&str> = yaml.lines().collect();
    let start = lines.iter().position(|line| line.split_once(':').is_some_and(|(found, _)| found == key));
    let comment = start.and_then(|start| lines[start].split_once(" #")).map(|(_, comment)| format!("  #{comment}"));
    let reference = format!("{key}: {{table: {file}}}{}", comment.unwrap_or_default());
    let block = start.map_or(lines.len()..lines.len(), |start| {
        let rest = lines[start + 1..].iter().take_while(|line| !line.starts_with(char::is_alphabetic));
        let last = rest.enumerate().filter(|(_, line)| line.starts_with([' ', '-'])).last();
        start..start + last.map_or(1, |(offset, _)| offset + 2)
    });
    lines.splice(block, [reference.as_str()]);
    lines.join("\n") + "\n"
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problems::{PROBLEMS, load_instance};

    #[test]
    fn every_problem_has_an_example() {
        assert!(PROBLEMS.iter().all(|problem| EXAMPLES.iter().any(|(name, _)| *name == problem.name())));
    }

    #[test]
    fn every_example_is_the_same_instance_as_tables_and_as_a_workbook() {
        for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap() {
            let path = entry.unwrap().path();
            let whole = load_instance(&path).unwrap_or_else(|error| panic!("{error}"));
            let (name, example) = (whole.problem().name(), std::fs::read_to_string(&path).unwrap());
            let (folder, files) =
                (tempfile::tempdir().unwrap(), files(name, &example, whole.problem().tables()).unwrap());
            assert!(files.len() > 2 || !EXAMPLES.contains(&(name, &example)), "{name}");
            files.iter().for_each(|(file, text)| std::fs::write(folder.path().join(file), text).unwrap());
            let from_tables = load_instance(&folder.path().join(&files[0].0)).unwrap_or_else(|error| panic!("{error}"));
            assert_eq!(from_tables.to_value(), whole.to_value());
            let book = folder.path().join("a.xlsx");
            std::fs::write(&book, example_book(name, &example, whole.problem().tables()).unwrap()).unwrap();
            assert_eq!(load_instance(&book).unwrap().to_value(), whole.to_value());
        }
    }
}
