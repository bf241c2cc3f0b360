//! Overtime has no limit, so only the links can leave an instance without a plan, and a glance shows it.

use super::{Instance, Item};
use crate::planning::Change;

impl Instance {
    fn unlinked_items(&self) -> impl Iterator<Item = Item> {
        self.demanded_items().filter(|item| self.allowed_plants(*item).next().is_none())
    }

    /// The budget and what it lacks, if every demanded item has an allowed plant.
    fn short_budget(&self) -> Option<(f64, f64)> {
        let lacking = -self.spare_budget();
        self.link_budget.filter(|budget| lacking > 1e-9 * budget).map(|budget| (budget, lacking))
    }

    pub fn why_infeasible(&self) -> Option<String> {
        if let Some(item) = self.unlinked_items().next() {
            return Some(format!("{} has demand, but `links` allows no plant to make it", &self.items[item]));
        }
        let (budget, lacking) = self.short_budget()?;
        Some(format!(
            "each of the {} items with demand needs a link, which costs at least {} in all, but `link_budget` is {budget}",
            self.demanded_items().count(),
            budget + lacking
        ))
    }

    /// The cheapest link for each item that has none, and the budget that all the links then need.
    pub fn needed_changes(&self) -> Vec<Change> {
        let (mut linked, mut changes) = (self.clone(), Vec::new());
        for item in self.unlinked_items() {
            let by_cost = |one: &_, other: &_| self.link_cost[(item, *one)].total_cmp(&self.link_cost[(item, *other)]);
            let Some(plant) = self.plants.all().min_by(by_cost) else { continue };
            linked.allowed[(item, plant)] = true;
            changes.push(Change::new(format!("in `links`, let {} make {}", &self.plants[plant], &self.items[item])));
        }
        changes.extend(linked.short_budget().map(|(_, lacking)| Change::raise("`link_budget`".to_owned(), lacking)));
        changes
    }
}
