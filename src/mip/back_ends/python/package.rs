//! The solvers' Python packages, and what to say when one refuses.

use crate::mip::SolverError;
use serde::Deserialize;
use std::ffi::OsString;
use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

pub struct Package {
    pub name: &'static str,
    /// On PyPI.
    package: &'static str,
    pub(super) adapter: &'static str,
    pub(super) reserved_options: &'static [&'static str],
    /// Asking takes a process, and every job's key holds the answer.
    pub(super) version: OnceLock<Result<String, SolverError>>,
}

pub static SCIP: Package = Package {
    name: "SCIP",
    package: "pyscipopt",
    adapter: include_str!("scip_adapter.py"),
    reserved_options: &["limits/time", "limits/gap", "limits/absgap", "limits/totalnodes", "timing/clocktype"],
    version: OnceLock::new(),
};

pub static GUROBI: Package = Package {
    name: "Gurobi",
    package: "gurobipy",
    adapter: include_str!("gurobi_adapter.py"),
    reserved_options: &["TimeLimit", "MIPGap", "MIPGapAbs", "NodeLimit", "Cutoff"],
    version: OnceLock::new(),
};

pub static CPLEX: Package = Package {
    name: "CPLEX",
    package: "cplex",
    adapter: include_str!("cplex_adapter.py"),
    reserved_options: &[
        "timelimit",
        "clocktype",
        "mip.limits.nodes",
        "mip.tolerances.mipgap",
        "mip.tolerances.absmipgap",
        "mip.tolerances.uppercutoff",
        "mip.tolerances.objdifference",
        "mip.tolerances.relobjdifference",
    ],
    version: OnceLock::new(),
};

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Refusal {
    Package { detail: String },
    Licence { detail: String },
    Size { detail: String },
    Option { option: String, detail: String, known: Option<Vec<String>> },
    Failure { detail: String },
}

impl Package {
    pub(super) fn python() -> OsString {
        let chosen = std::env::var_os("LOTLAB_PYTHON").filter(|python| !python.is_empty());
        let installer = || python_that_installed(&std::env::current_exe().ok()?).map(OsString::from);
        chosen.or_else(installer).unwrap_or_else(|| "python3".into())
    }

    pub(super) fn failure(&self, detail: impl Into<String>) -> SolverError {
        SolverError::Failed { solver: self.name, detail: detail.into() }
    }

    pub(super) fn without_python(&self, cause: impl Display) -> SolverError {
        SolverError::Unavailable {
            message: format!("{} needs Python, and `{}` cannot be run: {cause}", self.name, Self::python().display()),
            mend: format!("install Python 3.9 or later and `{}`, or set LOTLAB_PYTHON to such a Python", self.package),
        }
    }

    pub(super) fn explain(&self, refusal: Refusal, options: &[(String, String)]) -> SolverError {
        let (Self { name, package, .. }, python) = (self, Self::python());
        let (message, mend) = match refusal {
            Refusal::Package { detail } => (
                format!("{name} needs the Python package `{package}`: {detail}"),
                format!(
                    "run `{} -m pip install {package}`, or set LOTLAB_PYTHON to a Python that has it",
                    python.display()
                ),
            ),
            Refusal::Licence { detail } => (
                format!("{name} has no valid licence: {detail}"),
                "set a licence up as its vendor describes, or choose another solver".to_owned(),
            ),
            Refusal::Size { detail } => (
                format!("the model is larger than {name}'s licence allows: {detail}"),
                "use a licence without a size limit, a smaller instance or another solver".to_owned(),
            ),
            Refusal::Option { option, known: Some(known), .. } => {
                return SolverError::unknown_option(name, &option, known);
            }
            Refusal::Option { option, detail, .. } => {
                let value = options.iter().find(|(own, _)| *own == option).map_or("", |(_, value)| value);
                return SolverError::bad_value(name, &option, value, detail);
            }
            Refusal::Failure { detail } => return self.failure(detail),
        };
        SolverError::Unavailable { message, mend }
    }
}

/// The Python into which a wheel put `program`. It has the wheel's extras, whether or not it is on the path.
fn python_that_installed(program: &Path) -> Option<PathBuf> {
    // Without libraries of its own it is in the `bin` of a virtual environment.
    if program.parent()?.with_file_name("pyvenv.cfg").is_file() {
        return Some(program.with_file_name("python"));
    }
    // With them it is in PREFIX/lib/python3.N/site-packages/lotlab.scripts.
    let [_, _, packages, version, _, prefix] = program.ancestors().take(6).collect::<Vec<_>>()[..] else { return None };
    let name = version.file_name().filter(|name| name.to_string_lossy().starts_with("python3"))?;
    // After `pip install --user` the prefix has no Python, and the one on the path reads that folder.
    let python = Some(prefix.join("bin").join(name)).filter(|python| python.is_file()).unwrap_or(name.into());
    (packages.ends_with("site-packages") || packages.ends_with("dist-packages")).then_some(python)
}

#[cfg(test)]
mod tests {
    use super::python_that_installed;

    #[test]
    fn a_wheels_program_finds_the_python_that_installed_it_and_another_finds_none() {
        let prefix = tempfile::tempdir().unwrap();
        let place = |path: &str| prefix.path().join(path);
        let packed = place("lib/python3.12/site-packages/lotlab.scripts/lotlab");
        assert_eq!(python_that_installed(&place("bin/lotlab")), None);
        assert_eq!(python_that_installed(&packed), Some("python3.12".into()));

        std::fs::create_dir(place("bin")).unwrap();
        std::fs::write(place("bin/python3.12"), "").unwrap();
        assert_eq!(python_that_installed(&packed), Some(place("bin/python3.12")));

        std::fs::write(place("pyvenv.cfg"), "").unwrap();
        assert_eq!(python_that_installed(&place("bin/lotlab")), Some(place("bin/python")));
    }
}
