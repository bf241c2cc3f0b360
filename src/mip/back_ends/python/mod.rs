//! SCIP, Gurobi and CPLEX, each through its own Python package and a small adapter that ships in this program.

mod back_end;
mod package;
mod process;

pub use back_end::PythonBackEnd;
pub use package::{CPLEX, GUROBI, SCIP};
