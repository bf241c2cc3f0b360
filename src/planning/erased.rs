//! Problems and instances without their types, so that the runner and the reports name no problem.

use super::diagnosis::with_diagnosis;
use super::{
    Decodable, Event, Family, Generated, Limits, MethodError, MethodInfo, ModelSizes, Options, PlanTable, Recipe,
    Search, Size, Solvable, Team, Verdict,
};
use crate::input::{
    Calendar, Document, Expanded, Fields, InputError, Node, PlanFile, PlanLayout, Table, expand_tables, read_plan_file,
    suggest,
};
use crate::mip::{Model, Sense, Solver};
use crate::support::cell::Cell;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::marker::PhantomData;
use std::path::Path;

/// How to solve an instance.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Task {
    pub method: String,
    pub options: Options,
    pub solver: Solver,
    pub limits: Limits,
    /// Beyond the first.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub more_threads: usize,
}

fn is_zero(count: &usize) -> bool {
    *count == 0
}

type Loaded = Result<Box<dyn AnyInstance>, InputError>;

pub trait AnyProblem: Sync {
    fn name(&self) -> &'static str;
    fn summary(&self) -> &'static str;
    fn methods(&self) -> Vec<MethodInfo>;
    fn settings(&self) -> &'static [&'static str];
    fn tables(&self) -> &'static [Table];
    fn plan_layout(&self) -> &'static PlanLayout;
    fn figures(&self) -> &'static str;
    fn read(&self, root: Node<'_>) -> Loaded;
    fn recognise(&self, path: &Path, text: &str) -> Option<Loaded>;
    fn generate(&self, recipe: &Recipe<'_>) -> Result<Generated<Box<dyn AnyInstance>>, InputError>;
    fn size_to_generate(&self, settings: &Fields<'_>) -> Result<Size, InputError>;

    /// The method that `name` gives.
    fn method(&self, name: Node<'_>) -> Result<MethodInfo, InputError> {
        let (word, methods) = (name.text()?, self.methods());
        let unknown = || {
            name.error(
                format!("`{}` has no method `{word}`", self.name()),
                suggest(&word, methods.iter().map(|method| method.name)),
            )
        };
        methods.iter().find(|method| method.name == word).copied().ok_or_else(unknown)
    }
}

pub trait AnyInstance: Send + Sync {
    fn problem(&self) -> &'static dyn AnyProblem;
    fn sense(&self) -> Sense;
    fn family(&self) -> Option<Family>;
    fn model_sizes(&self) -> ModelSizes;
    /// The instance as its file holds it.
    fn to_value(&self) -> Value;
    /// A plan from `Event::Plan` as its file holds it.
    fn plan_file(&self, plan: Value) -> Value;
    fn calendar(&self) -> Option<&Calendar>;
    /// A plan file for the user, with the calendar's labels. Stored plans keep their numbers, which instances share.
    fn labelled(&self, plan: Value) -> Value;
    /// Reads a plan file, or the workbook or the CSV files of a plan's tables.
    fn load_plan(&self, path: &Path) -> Result<Document, InputError>;
    fn check(&self, plan: Node<'_>) -> Result<Verdict, InputError>;
    fn plan_tables(&self, plan: Node<'_>) -> Result<Vec<PlanTable>, InputError>;
    fn model(&self, method: &str) -> Option<Model>;
    /// Its plans are as `Event::Plan` holds them.
    fn whole_model(&self) -> Option<Decodable<'_, Value>>;
    /// A plan file, however it is spelt, as `Event::Plan` holds it.
    fn restate(&self, plan: Node<'_>) -> Result<Value, InputError>;
    /// Runs a method in this process. `plans` and `bound` come from the instance's family.
    fn solve(
        &self,
        task: &Task,
        plans: &[Value],
        bound: Option<f64>,
        report: &mut dyn FnMut(Event),
    ) -> Result<(), MethodError>;
}

pub struct Entry<P>(PhantomData<fn() -> P>);

impl<P> Entry<P> {
    pub const NEW: Self = Self(PhantomData);
}

struct Typed<P: Solvable> {
    instance: P::Instance,
    calendar: Option<Calendar>,
}

fn erase<P: Solvable>(instance: P::Instance) -> Box<dyn AnyInstance> {
    Box::new(Typed::<P> { instance, calendar: None })
}

fn with_header(name: &str, version: usize, body: Value) -> Value {
    let mut file = json!({"problem": name, "version": version});
    if let (Some(file), Value::Object(body)) = (file.as_object_mut(), body) {
        file.extend(body);
    }
    file
}

fn check_header(name: &str, newest: usize, root: Node<'_>) -> Result<(), InputError> {
    if let Some(problem) = root.get("problem")
        && !problem.text()?.eq_ignore_ascii_case(name)
    {
        return Err(problem.error(format!("is for another problem than `{name}`"), "give a plan of this instance"));
    }
    match root.get("version") {
        Some(version) if version.whole(1, u32::MAX as usize)? > newest => {
            Err(version.error(format!("this lotlab reads `{name}` files up to version {newest}"), "upgrade lotlab"))
        }
        _ => Ok(()),
    }
}

impl<P: Solvable> AnyProblem for Entry<P> {
    fn name(&self) -> &'static str {
        P::NAME
    }

    fn summary(&self) -> &'static str {
        P::SUMMARY
    }

    fn methods(&self) -> Vec<MethodInfo> {
        P::METHODS.iter().map(|method| method.info).collect()
    }

    fn settings(&self) -> &'static [&'static str] {
        P::SETTINGS
    }

    fn tables(&self) -> &'static [Table] {
        P::TABLES
    }

    fn plan_layout(&self) -> &'static PlanLayout {
        P::PLAN_LAYOUT
    }

    fn figures(&self) -> &'static str {
        P::FIGURES
    }

    fn read(&self, root: Node<'_>) -> Loaded {
        check_header(P::NAME, P::FORMAT_VERSION, root)?;
        let Expanded { document, calendar } = expand_tables(root, P::TABLES, &|table| P::foreign_columns(root, table))?;
        let read = || P::read(document.as_ref().map_or(root, Document::root));
        let instance = calendar.as_ref().map_or_else(read, |calendar| calendar.rewording(read))?;
        Ok(Box::new(Typed::<P> { instance, calendar }))
    }

    fn recognise(&self, path: &Path, text: &str) -> Option<Loaded> {
        Some(P::recognise(path, text)?.map(erase::<P>))
    }

    fn generate(&self, recipe: &Recipe<'_>) -> Result<Generated<Box<dyn AnyInstance>>, InputError> {
        let Generated { instance, facts } = P::generate(recipe)?;
        Ok(Generated { instance: erase::<P>(instance), facts })
    }

    fn size_to_generate(&self, settings: &Fields<'_>) -> Result<Size, InputError> {
        P::size_to_generate(settings)
    }
}

impl<P: Solvable> Typed<P> {
    /// Puts the calendar's labels into a message.
    fn reword(&self, message: &mut String) {
        if let Some(calendar) = &self.calendar {
            *message = calendar.reword(message);
        }
    }

    fn read_plan(&self, root: Node<'_>) -> Result<P::Plan, InputError> {
        check_header(P::NAME, P::FORMAT_VERSION, root)?;
        let numbered = self.calendar.as_ref().map(|calendar| calendar.number_plan(root, P::PLAN_LAYOUT.periods));
        let numbered = numbered.transpose()?.flatten();
        self.rewording(&|| P::read_plan(&self.instance, numbered.as_ref().map_or(root, Document::root).of_any_size()))
    }

    fn rewording(&self, read: &dyn Fn() -> Result<P::Plan, InputError>) -> Result<P::Plan, InputError> {
        self.calendar.as_ref().map_or_else(read, |calendar| calendar.rewording(read))
    }
}

impl<P: Solvable> AnyInstance for Typed<P> {
    fn problem(&self) -> &'static dyn AnyProblem {
        &Entry::<P>::NEW
    }

    fn sense(&self) -> Sense {
        P::sense(&self.instance)
    }

    fn family(&self) -> Option<Family> {
        P::family(&self.instance)
    }

    fn model_sizes(&self) -> ModelSizes {
        P::model_sizes(&self.instance)
    }

    fn to_value(&self) -> Value {
        let mut file = with_header(P::NAME, P::FORMAT_VERSION, P::write(&self.instance));
        if let Some(calendar) = &self.calendar {
            file[Calendar::KEY] = calendar.to_value();
        }
        file
    }

    fn plan_file(&self, plan: Value) -> Value {
        with_header(P::NAME, P::FORMAT_VERSION, plan)
    }

    fn calendar(&self) -> Option<&Calendar> {
        self.calendar.as_ref()
    }

    fn labelled(&self, mut plan: Value) -> Value {
        if let Some(calendar) = &self.calendar {
            calendar.label_plan(&mut plan, P::PLAN_LAYOUT.periods);
        }
        plan
    }

    fn load_plan(&self, path: &Path) -> Result<Document, InputError> {
        match read_plan_file(path, P::PLAN_LAYOUT, self.calendar.as_ref())? {
            PlanFile::Text(text) => match P::recognise_plan(&self.instance, path, &text) {
                Some(plan) => Ok(Document::from_value(path, self.plan_file(P::write_plan(&self.instance, &plan?)))),
                None => Document::parse(path, text),
            },
            PlanFile::Tables(tables) => {
                let plan = self.rewording(&|| P::plan_from_tables(&self.instance, tables.root().of_any_size()))?;
                Ok(Document::from_value(path, self.plan_file(P::write_plan(&self.instance, &plan))))
            }
        }
    }

    fn check(&self, plan: Node<'_>) -> Result<Verdict, InputError> {
        let mut verdict = P::check(&self.instance, &self.read_plan(plan)?);
        verdict.violations.iter_mut().for_each(|violation| self.reword(&mut violation.detail));
        Ok(verdict)
    }

    fn plan_tables(&self, plan: Node<'_>) -> Result<Vec<PlanTable>, InputError> {
        let mut tables = P::plan_tables(&self.instance, &self.read_plan(plan)?);
        let Some(calendar) = &self.calendar else { return Ok(tables) };
        for table in &mut tables {
            let cells = table.rows.iter_mut().flat_map(|row| row.iter_mut().zip(table.columns));
            for (cell, _) in cells.filter(|(_, column)| P::PLAN_LAYOUT.periods.contains(column)) {
                if let Some(label) = cell.number().and_then(|period| calendar.label(period as usize)) {
                    *cell = Cell::Text(label);
                }
            }
        }
        Ok(tables)
    }

    fn whole_model(&self) -> Option<Decodable<'_, Value>> {
        let Decodable { model, decode } = P::whole_model(&self.instance)?;
        Some(Decodable::new(model, move |values| P::write_plan(&self.instance, &decode(values))))
    }

    fn restate(&self, plan: Node<'_>) -> Result<Value, InputError> {
        Ok(P::write_plan(&self.instance, &self.read_plan(plan)?))
    }

    fn model(&self, method: &str) -> Option<Model> {
        P::model(&self.instance, method)
    }

    fn solve(
        &self,
        task: &Task,
        plans: &[Value],
        bound: Option<f64>,
        report: &mut dyn FnMut(Event),
    ) -> Result<(), MethodError> {
        let method = P::METHODS.iter().find(|method| method.info.name == task.method);
        let method = method
            .ok_or_else(|| MethodError::NotApplicable(format!("`{}` has no method `{}`", P::NAME, task.method)))?;
        let report = &mut |mut event| {
            if let Event::Note(message) | Event::Infeasible(message) = &mut event {
                self.reword(message);
            }
            report(event);
        };
        let report = &mut with_diagnosis::<P>(&self.instance, task.solver, task.limits.seconds, report);
        if let Some(reason) = P::evidently_infeasible(&self.instance) {
            report(Event::Infeasible(reason));
            return Ok(());
        }
        let work = |place: Option<(&Team<P::Plan>, usize)>, report: &mut dyn FnMut(Event)| {
            let rescaled = P::rescaled(&self.instance);
            let search = Search::<P>::new(&self.instance, task.solver, &task.options, task.limits, report);
            let mut search = search.in_units(rescaled.as_ref()).in_team(place);
            let read = |plan: &Value| self.read_plan(Document::from_value("a shared plan", plan.clone()).root());
            search.inherit(plans.iter().map(read).collect::<Result<_, _>>()?, bound);
            search.run(method.run)
        };
        match task.more_threads {
            0 => work(None, report),
            more => {
                Team::work(1 + more, self.sense(), report, |team, member, report| work(Some((team, member)), report))
            }
        }
    }
}
