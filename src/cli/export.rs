//! `lotlab export`

use super::arguments::choose_method;
use super::mistaken::open_instance;
use super::outcome::{Outcome, Verdict, tell};
use crate::input::InputError;
use crate::mip::{write_lp, write_mps};
use crate::support::files::{ensure_replaceable, write_with};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// An instance file
    file: PathBuf,
    /// The file to write; its name ends in .mps or .lp
    #[arg(long, value_name = "OUT")]
    to: PathBuf,
    /// The method whose model to write
    #[arg(long, default_value = "default")]
    method: String,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let extension = arguments.to.extension().unwrap_or_default().to_ascii_lowercase();
    if extension != "mps" && extension != "lp" {
        return Err(InputError::new(&arguments.to, "names no format", "end the name in .mps or .lp").into());
    }
    let instance = open_instance(&arguments.file)?;
    ensure_replaceable(&arguments.to)?;
    let method = choose_method(instance.problem(), &arguments.method, &[])?.info.name;
    instance.model_sizes().whole().admit(method, |message, mend| InputError::new(&arguments.file, message, mend))?;
    let model = instance.model(method).ok_or_else(|| {
        InputError::new("--method", format!("`{method}` has no single model to export"), "export `default`")
    })?;
    write_with(&arguments.to, |mut out| {
        if extension == "mps" { write_mps(&model, &mut out) } else { write_lp(&model, &mut out) }
    })?;
    tell(format!(
        "wrote {} variables and {} constraints to {}",
        model.columns.len(),
        model.rows.len(),
        arguments.to.display()
    ));
    Ok(Verdict::Done)
}
