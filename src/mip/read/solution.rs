//! Solution files, as Gurobi, CPLEX, SCIP, CBC and HiGHS write them.

use super::fault::{Fault, Located, placed};
use crate::input::InputError;
use crate::mip::Model;
use crate::mip::export::column_names;
use serde_json::Value;
use std::collections::HashMap;
use std::path::Path;

const MEND: &str = "give a solver's solution of this model, or a line `NAME VALUE` for each variable";

/// A value for each column. What the file leaves out is 0.
pub fn read_solution(path: &Path, text: &str, model: &Model) -> Result<Vec<f64>, InputError> {
    // A solver may have read the model as it was given, or as lotlab exports it.
    let own_names = model.columns.iter().map(|column| column.name.to_string());
    let columns = column_names(model).into_iter().zip(0..).chain(own_names.zip(0..)).collect();
    let mut reader = Reader { columns, values: vec![None; model.columns.len()] };
    let read = match text.trim_start().chars().next() {
        Some('<') => reader.read_cplex(text),
        Some('{') => reader.read_gurobi_json(text).map_err(|fault| (1, fault)),
        _ => reader.read_lines(text),
    };
    read.map_err(|fault| placed(path, fault))?;
    Ok(reader.values.into_iter().map(Option::unwrap_or_default).collect())
}

struct Reader {
    columns: HashMap<String, usize>,
    values: Vec<Option<f64>>,
}

fn no_solution() -> Fault {
    Fault::new("holds no solution", MEND)
}

fn is_number(word: &str) -> bool {
    word.parse::<f64>().is_ok()
}

impl Reader {
    fn set(&mut self, name: &str, value: &str) -> Result<(), Fault> {
        let Some(column) = self.columns.get(name) else {
            // Solvers add variables for ranges, and LP files one for the objective's constant.
            let is_added =
                name.starts_with("Rg") || name.starts_with("MPS_Rg") || name.eq_ignore_ascii_case("constant");
            return if is_added {
                Ok(())
            } else {
                Err(Fault::new(format!("the model has no variable `{name}`"), MEND))
            };
        };
        let number = value.parse::<f64>().ok().filter(|number| number.is_finite());
        let number = number.ok_or_else(|| Fault::new(format!("`{value}` is no number"), MEND))?;
        match self.values[*column].replace(number) {
            Some(_) => Err(Fault::new(format!("`{name}` has two values"), "keep one")),
            None => Ok(()),
        }
    }

    /// A name and its value on each line, among the headings and further columns that solvers add.
    fn read_lines(&mut self, text: &str) -> Result<(), Located> {
        // HiGHS has figures before the columns, and the rows and the duals after them.
        let first = text.lines().position(|line| line.starts_with("# Columns")).unwrap_or(0);
        for (line, number) in text.lines().zip(1..).skip(first).take_while(|(line, _)| !line.starts_with("# Rows")) {
            self.read_line(line).map_err(|fault| (number, fault))?;
        }
        // SCIP and CBC leave out the zeros, which may be all.
        let is_blank = self.values.iter().all(Option::is_none) && !text.to_lowercase().contains("objective");
        if is_blank { Err((1, no_solution())) } else { Ok(()) }
    }

    fn read_line(&mut self, line: &str) -> Result<(), Fault> {
        let is_known = |word: &str| self.columns.contains_key(word);
        let mut words: Vec<&str> = line.split_whitespace().filter(|word| !["**", "=", ","].contains(word)).collect();
        if !words.iter().any(|word| is_known(word)) {
            words = words.iter().flat_map(|word| word.split([',', '='])).filter(|word| !word.is_empty()).collect();
        }
        match words[..] {
            [first, ..] if first.starts_with('#') => Ok(()),
            // CBC numbers its lines.
            [index, name, value, ..] if index.parse::<usize>().is_ok() && is_number(value) => self.set(name, value),
            [name, value, ..] if is_known(name) && !(name == "objective" && value == "value:") => self.set(name, value),
            [name] if is_known(name) => Err(Fault::new(format!("`{name}` has no value"), MEND)),
            [name, value, ..] if is_number(value) && !name.to_lowercase().starts_with("obj") => self.set(name, value),
            _ => Ok(()),
        }
    }

    /// The first solution in a `.sol` or `.mst` file.
    fn read_cplex(&mut self, text: &str) -> Result<(), Located> {
        let (first, _) = text.split_once("</variables>").ok_or((text.lines().count(), no_solution()))?;
        let mut line = 1;
        for element in first.split('<') {
            if element.split_whitespace().next() == Some("variable") {
                let (name, value) = (attribute(element, "name"), attribute(element, "value"));
                self.set(&name, &value).map_err(|fault| (line, fault))?;
            }
            line += element.matches('\n').count();
        }
        Ok(())
    }

    fn read_gurobi_json(&mut self, text: &str) -> Result<(), Fault> {
        let file: Value =
            serde_json::from_slice(text.as_bytes()).map_err(|error| Fault::new(error.to_string(), MEND))?;
        let text_of = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        let variables = file["Vars"].as_array().ok_or_else(no_solution)?;
        variables.iter().try_for_each(|variable| self.set(&text_of(&variable["VarName"]), &text_of(&variable["X"])))
    }
}

fn attribute(element: &str, name: &str) -> String {
    let quoted = element.split_once(&format!("{name}=\"")).and_then(|(_, rest)| rest.split('"').next());
    let escapes = [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&apos;", "'"), ("&amp;", "&")];
    escapes.iter().fold(quoted.unwrap_or_default().to_owned(), |text, (escape, letter)| text.replace(escape, letter))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mip::lp_model;

    fn read(text: &str) -> Result<Vec<f64>, String> {
        let model = lp_model("min\n ship[a,b] + r&d\nend");
        read_solution(Path::new("a.sol"), text, &model).map_err(|error| error.to_string())
    }

    #[test]
    fn names_keep_their_punctuation_in_every_form() {
        let forms = [
            "# Objective value = 2\nship[a,b] 0\nr&d 2\nMPS_Rgroom 7\n",
            "solution status: optimal solution found\nobjective value: 2\nr&d   2 \t(obj:1)\n",
            "Optimal - objective value 2.000\n      1 r&d    2    1\n",
            "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 2\n# Columns 2\nr_d 2\n# Rows 1\nc 4\n",
            "<?xml?>\n<variables>\n<variable name=\"r&amp;d\" index=\"1\" value=\"2\"/>\n</variables>",
            "r&d,2\n",
        ];
        forms.into_iter().for_each(|form| assert_eq!(read(form), Ok(vec![0.0, 2.0]), "{form}"));
    }

    #[test]
    fn what_is_no_whole_solution_is_refused_at_its_line() {
        let slips = [
            ("solution status: infeasible\nno solution available\n", "line 1: holds no solution"),
            ("<?xml?>\n<variables>\n<variable name=", "line 3: holds no solution"),
            ("{\"SolutionInfo\": {\"Status\": 3}}", "holds no solution"),
            ("r&d 1\nship[a,b]", "line 2: `ship[a,b]` has no value"),
            ("r&d 1,5", "`1,5` is no number"),
            ("r&d 1\nr&d 2", "line 2: `r&d` has two values"),
            ("<a>\n<variable name=\"x\" value=\"2\"/></variables>", "line 2: the model has no variable `x`"),
        ];
        for (text, expected) in slips {
            assert!(read(text).unwrap_err().contains(expected), "{text}");
        }
    }
}
