//! Flow on arcs and connections: sections 3.1, 3.6 and 3.7.
//!
//! Connections that cost the same and begin with the same arcs share their variables as far as they
//! run together: stock in a line needs no destination until it comes out. The optimum is that of
//! the source's variables by connection and arc, in a fraction of the rows, and `legs` hands the
//! flow back to the connections.

use super::Builder;
use crate::problems::network::instance::{Arc, Connection, Leg, Period, Product, Site};
use crate::support::grid::Grid;
use good_lp::{Expression, Variable, constraint, variable};
use indexmap::IndexMap;
use std::collections::HashSet;

/// Without connections each arc is a path of its own.
type Path<'p> = (Option<Connection>, &'p [Arc]);

/// A sum of variables for each period.
#[derive(Clone, Default)]
pub struct Flow(Vec<Vec<Variable>>);

impl Flow {
    pub fn at(&self, period: Period) -> impl Iterator<Item = Variable> {
        self.0.iter().map(move |part| part[period.0])
    }
}

/// One product on one arc, for the paths that have run together up to it.
pub struct Stage {
    pub arc: Arc,
    pub product: Product,
    /// What it holds at the start.
    pub fill: f64,
    /// The same variables as `leaves`, except on a line.
    pub enters: Flow,
    pub leaves: Flow,
    /// The path that ends here, and what it delivers.
    pub ending: Option<(Option<Connection>, Flow)>,
    /// The stages that the other paths go on to. They come earlier in `Builder::stages`.
    pub next: Vec<usize>,
}

impl Builder<'_> {
    /// (1), (16), (17), (22) and (23): an arc's flow is the sum of its stages.
    pub(super) fn flows(&mut self) {
        let instance = self.instance;
        let Some(connections) = &instance.connections else {
            for product in instance.products.all() {
                instance.arcs.all().for_each(|arc| self.send(&[(None, &[arc])], product));
            }
            return;
        };
        // A fill already has its destination, so its connection shares with none.
        let filled: HashSet<_> = instance.line_fill.keys().map(|leg| (leg.connection, leg.product)).collect();
        for product in instance.products.all() {
            let mut bundles = IndexMap::<_, Vec<Path<'_>>>::new();
            for (connection, route) in connections.route.iter() {
                let cost: Vec<u64> = instance.horizon().map(|period| route.cost[(product, period)].to_bits()).collect();
                let alone = filled.contains(&(Some(connection), product)).then_some(connection);
                bundles.entry((route.arcs[0], cost, alone)).or_default().push((Some(connection), &route.arcs));
            }
            bundles.values().for_each(|paths| self.send(paths, product));
        }
    }

    /// The stages of paths that share their first arc and their cost.
    fn send(&mut self, paths: &[Path<'_>], product: Product) {
        let (instance, (connection, arcs)) = (self.instance, paths[0]);
        let first = self.stage(paths, 0, product);
        let sent = self.stages[first].enters.clone();
        self.exchange(instance.arc[arcs[0]].from, product, &sent, -1.0);
        if let Some((connections, connection)) = instance.connections.as_ref().zip(connection) {
            self.charge(&sent, |period| connections.route[connection].cost[(product, period)]);
        }
    }

    /// (26): what leaves an arc is the very variables that enter the next ones, so only a path's
    /// two ends appear in a node's balance. Returns the stage's position.
    fn stage(&mut self, paths: &[Path<'_>], depth: usize, product: Product) -> usize {
        let (instance, arc) = (self.instance, paths[0].1[depth]);
        let (data, mut onward) = (&instance.arc[arc], IndexMap::<Arc, Vec<Path<'_>>>::new());
        for path in paths.iter().filter(|(_, arcs)| arcs.len() > depth + 1) {
            onward.entry(path.1[depth + 1]).or_default().push(*path);
        }
        let next: Vec<usize> = onward.values().map(|paths| self.stage(paths, depth + 1, product)).collect();
        let mut leaves = Flow(next.iter().flat_map(|stage| self.stages[*stage].enters.0.clone()).collect());
        let ending = paths.iter().find(|(_, arcs)| arcs.len() == depth + 1).map(|(connection, _)| {
            let delivered = self.flow("deliver");
            self.exchange(data.to, product, &delivered, 1.0);
            leaves.0.extend(delivered.0.clone());
            (*connection, delivered)
        });
        let enters = if data.is_line() { self.flow("line_entry") } else { leaves.clone() };
        self.charge(&enters, |period| data.cost[(product, period)]);
        let fill = instance.line_fill.get(&Leg { connection: paths[0].0, arc, product }).copied().unwrap_or(0.0);
        self.stages.push(Stage { arc, product, fill, enters, leaves, ending, next });
        self.stages.len() - 1
    }

    /// New variables, named for the stage that is being built.
    fn flow(&mut self, family: &'static str) -> Flow {
        let (stage, horizon) = (self.stages.len(), self.instance.horizon());
        Flow(vec![
            horizon.map(|period| self.formulation.variable(family, (stage, period), variable().min(0))).collect(),
        ])
    }

    fn charge(&mut self, flow: &Flow, cost: impl Fn(Period) -> f64) {
        for period in self.instance.horizon() {
            flow.at(period).for_each(|part| self.formulation.charge(part, cost(period)));
        }
    }

    fn exchange(&mut self, site: Site, product: Product, flow: &Flow, sign: f64) {
        for period in self.instance.horizon() {
            flow.at(period).for_each(|part| self.net[(site, product, period)].add_mul(sign, part));
        }
    }

    /// (15): the weighted flow that enters an arc.
    pub(super) fn arc_capacity(&mut self) {
        let instance = self.instance;
        let mut carried: Grid<Arc, Vec<&Stage>> = instance.arc.map(|_| Vec::new());
        self.stages.iter().for_each(|stage| carried[stage.arc].push(stage));
        for (arc, data) in instance.arc.iter() {
            for period in instance.horizon() {
                let load = || {
                    let mut load = Expression::default();
                    for stage in &carried[arc] {
                        stage
                            .enters
                            .at(period)
                            .for_each(|part| load.add_mul(data.weight[(stage.product, period)], part));
                    }
                    load
                };
                if data.minimum[period.0] > 0.0 {
                    self.formulation.add("arc_minimum", (arc, period), constraint!(load() >= data.minimum[period.0]));
                }
                if data.maximum[period.0].is_finite() {
                    self.formulation.add("arc_maximum", (arc, period), constraint!(load() <= data.maximum[period.0]));
                }
            }
        }
    }
}
