//! Assigns tasks to plants, one to a plant in each period, within the link budget.

use super::links::add_links;
use crate::mip::{Formulation, Model, column};
use crate::problems::flexibility::instance::{Instance, Item, Links, Period, Plant, Setup};
use crate::problems::flexibility::plan::NEGLIGIBLE;
use crate::support::grid::Grid;
use good_lp::{Expression, Variable, variable};

/// What one plant makes in one period, whichever plant that is.
#[derive(Clone, Debug)]
pub struct Load {
    pub period: Period,
    pub lots: Vec<(Item, f64)>,
}

impl Load {
    pub fn quantity(&self) -> f64 {
        self.lots.iter().map(|(_, quantity)| quantity).sum()
    }

    pub fn all_of(instance: &Instance, production: &Grid<Setup, f64>) -> Vec<Self> {
        let load = |(plant, period)| Self {
            period,
            lots: instance
                .items
                .all()
                .map(|item| (item, production[(item, plant, period)]))
                .filter(|(_, quantity)| *quantity > NEGLIGIBLE)
                .collect(),
        };
        instance.capacity.keys().map(load).filter(|load| !load.lots.is_empty()).collect()
    }

    pub fn task(&self, instance: &Instance) -> Task {
        let cost = Grid::from_fn([instance.plants.len()], |plant| {
            self.lots
                .iter()
                .map(|(item, quantity)| quantity * transport_rate(instance, (*item, plant, self.period)))
                .sum()
        });
        Task {
            period: self.period,
            items: self.lots.iter().map(|(item, _)| *item).collect(),
            cost,
            unassigned_cost: None,
        }
    }
}

/// The cost of shipping a unit of a lot that serves an even share of the next customers.
pub fn transport_rate(instance: &Instance, (item, plant, period): Setup) -> f64 {
    let Some(due) = instance.periods_from(period).find(|due| instance.period_demand(item, *due) > 0.0) else {
        return 0.0;
    };
    let whole: f64 = instance
        .customers
        .all()
        .map(|customer| instance.demand[(item, customer, due)] * instance.transport_cost[(item, plant, customer)])
        .sum();
    whole / instance.period_demand(item, due)
}

pub struct Task {
    pub period: Period,
    /// Its plant needs a link to each.
    pub items: Vec<Item>,
    pub cost: Grid<Plant, f64>,
    /// The price of giving it no plant, if that is allowed.
    pub unassigned_cost: Option<f64>,
}

pub struct Assignment {
    /// For each task, whether each plant takes it.
    takes: Vec<Grid<Plant, Variable>>,
    /// Absent where the budget buys every link.
    links: Option<Grid<(Item, Plant), Variable>>,
}

impl Assignment {
    /// With `sharing_cost`, a plant may take more tasks in a period, at that price for each.
    ///
    /// Only the links are integers: once they are fixed, each period is a transportation problem.
    pub fn build(instance: &Instance, tasks: &[Task], sharing_cost: Option<&Grid<Period, f64>>) -> (Self, Model) {
        let mut formulation = Formulation::default();
        let takes =
            tasks.iter().enumerate().map(|(index, task)| place_once(&mut formulation, instance, index, task)).collect();
        let links = instance.binding_budget().map(|_| add_links(&mut formulation, instance));
        let assignment = Self { takes, links };
        assignment.limit_plants(&mut formulation, instance, tasks, sharing_cost);
        assignment.require_links(&mut formulation, instance, tasks);
        (assignment, formulation.minimise(0))
    }

    fn limit_plants(
        &self,
        formulation: &mut Formulation,
        instance: &Instance,
        tasks: &[Task],
        sharing_cost: Option<&Grid<Period, f64>>,
    ) {
        for slot @ (plant, period) in instance.capacity.keys() {
            let mut taken: Expression = tasks
                .iter()
                .zip(&self.takes)
                .filter(|(task, _)| task.period == period)
                .map(|(_, takes)| takes[plant])
                .sum();
            if let Some(cost) = sharing_cost {
                let extra = formulation.variable("shared", slot, variable().min(0));
                formulation.charge(extra, cost[period]);
                taken -= extra;
            }
            formulation.add("one_task", slot, taken.leq(1));
        }
    }

    fn require_links(&self, formulation: &mut Formulation, instance: &Instance, tasks: &[Task]) {
        let Some(links) = &self.links else { return };
        for item in instance.demanded_items() {
            formulation.add(
                "has_link",
                item,
                instance.plants.all().map(|plant| links[(item, plant)]).sum::<Expression>().geq(1),
            );
        }
        let mut users: Grid<Setup, Vec<Variable>> = instance.setup_cost.map(|_| Vec::new());
        for (task, takes) in tasks.iter().zip(&self.takes) {
            for (item, (plant, taken)) in
                task.items.iter().flat_map(|item| takes.iter().map(move |entry| (item, entry)))
            {
                users[(*item, plant, task.period)].push(*taken);
            }
        }
        for (setup @ (item, plant, _), users) in users.iter().filter(|(_, users)| !users.is_empty()) {
            formulation.add("needs_link", setup, users.iter().sum::<Expression>().leq(links[(item, plant)]));
        }
    }

    pub fn links(&self, values: &[f64]) -> Option<Links> {
        Some(self.links.as_ref()?.map(|link| values[column(*link)] > 0.5))
    }

    /// Values with these links, and nothing else set.
    pub fn start(&self, model: &Model, chosen: &Links) -> Vec<f64> {
        let mut values = vec![0.0; model.columns.len()];
        self.links
            .iter()
            .flat_map(Grid::iter)
            .for_each(|(link, bought)| values[column(*bought)] = f64::from(u8::from(chosen[link])));
        values
    }

    /// The setups of a vertex solution.
    pub fn setups(&self, instance: &Instance, tasks: &[Task], values: &[f64]) -> Grid<Setup, bool> {
        let mut setups = instance.setup_cost.map(|_| false);
        for (task, takes) in tasks.iter().zip(&self.takes) {
            for (plant, _) in takes.iter().filter(|(_, taken)| values[column(**taken)] > 0.5) {
                task.items.iter().for_each(|item| setups[(*item, plant, task.period)] = true);
            }
        }
        setups
    }
}

fn place_once(formulation: &mut Formulation, instance: &Instance, index: usize, task: &Task) -> Grid<Plant, Variable> {
    let takes = Grid::from_fn(task.cost.shape(), |plant| {
        let allowed = task.items.iter().all(|item| instance.allowed[(*item, plant)]);
        formulation.variable("takes", (index, plant), variable().min(0).max(u8::from(allowed)))
    });
    takes.iter().for_each(|(plant, taken)| formulation.charge(*taken, task.cost[plant]));
    let mut placed: Expression = takes.values().iter().sum();
    if let Some(cost) = task.unassigned_cost {
        let unassigned = formulation.variable("unassigned", index, variable().min(0));
        formulation.charge(unassigned, cost);
        placed += unassigned;
    }
    formulation.add("placed", index, placed.eq(1));
    takes
}
