//! The solvers' Python packages, and what to say when one refuses.

use crate::mip::SolverError;
use serde::Deserialize;
use std::ffi::OsString;
use std::fmt::Display;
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
        std::env::var_os("LOTLAB_PYTHON").filter(|python| !python.is_empty()).unwrap_or_else(|| "python3".into())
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
