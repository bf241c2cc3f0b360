//! How large an instance and its models are, worked out before they are built.

use crate::input::InputError;

/// Building this many takes several GiB before a solver has seen them.
pub const MOST_VARIABLES: f64 = 1e7;
/// Of a generator's percentages and factors: a larger one could make numbers that no instance file may hold.
pub const MOST_SCALE: f64 = 1e6;

#[derive(Clone, Debug, Default)]
pub struct Size {
    /// About how many numbers the instance holds.
    pub values: f64,
    pub models: ModelSizes,
}

/// The models that grow faster than their instance. The instance's own limit bounds the others.
#[derive(Clone, Debug, Default)]
pub struct ModelSizes(pub Vec<ModelSize>);

#[derive(Clone, Debug)]
pub struct ModelSize {
    /// The methods that build it. None stands for all.
    pub methods: &'static [&'static str],
    pub variables: f64,
    pub most: f64,
    pub mend: &'static str,
}

/// A product that cannot overflow.
pub fn product<const COUNT: usize>(dimensions: [usize; COUNT]) -> f64 {
    dimensions.into_iter().map(|size| size as f64).product()
}

impl Size {
    pub fn linear(values: f64) -> Self {
        Self { values, models: ModelSizes::default() }
    }
}

impl ModelSizes {
    /// For `export`, which builds the whole model even of a method that may finish without it.
    pub fn whole(mut self) -> Self {
        self.0.iter_mut().for_each(|model| model.most = model.most.min(MOST_VARIABLES));
        self
    }

    /// Refuses a method whose model is past its limit. `error` places the message and the mend.
    pub fn admit(
        &self,
        method: &str,
        error: impl FnOnce(String, &'static str) -> InputError,
    ) -> Result<(), InputError> {
        let mut built = self.0.iter().filter(|model| model.methods.is_empty() || model.methods.contains(&method));
        match built.find(|model| model.variables > model.most) {
            Some(ModelSize { variables, most, mend, .. }) => Err(error(
                format!(
                    "the model of the method `{method}` is too large: some {variables:.0} variables, above the limit of {most}"
                ),
                mend,
            )),
            None => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::input::Document;
    use crate::planning::Recipe;
    use crate::problems::find_problem;

    #[test]
    fn estimates_are_near_the_models_that_are_built() {
        let freight = ["free", "routes", "hired", "applied"].map(|variant| {
            format!("freight: {{variant: {variant}, centres: 12, vehicles: 12, demands: 30, instants: 16}}")
        });
        let others = ["flexibility: {items: 3, customers: 4, periods: 12}", "lotsizing: {items: 3, periods: 30}"];
        for text in freight.iter().map(String::as_str).chain(others) {
            let document = Document::parse("settings", text).unwrap();
            let (name, settings) = document.root().entries().unwrap()[0];
            let problem = find_problem(Document::from_value("problem", name.into()).root()).unwrap();
            let recipe = Recipe { seed: 1, settings: settings.fields(problem.settings()).unwrap() };
            let instance = problem.generate(&recipe).unwrap().instance;
            for size in instance.model_sizes().0 {
                let built = instance.model(size.methods.first().unwrap_or(&"printed")).unwrap().columns.len();
                assert!((0.7..1.5).contains(&(size.variables / built as f64)), "{text}: {size:?} against {built}");
            }
        }
    }
}
