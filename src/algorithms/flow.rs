//! A minimum-cost flow that is re-solved after each small change, in microseconds.
//!
//! Successive shortest paths keep node prices that stay optimal when capacities change, so a
//! re-solve only reroutes the displaced flow. The prices also bound the new cost from below, which
//! ends most re-solves early.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Less flow than this is none.
const TRACE: f64 = 1e-7;

#[derive(Clone, Copy)]
pub struct Arc(usize);

/// All that a change alters, kept apart so that undoing one is a copy.
#[derive(Default)]
struct State {
    /// Arc `a` has the half-arcs `2a`, with its spare capacity, and `2a + 1`, with its flow.
    residual: Vec<f64>,
    price: Vec<f64>,
    excess: Vec<f64>,
    cost: f64,
}

impl State {
    fn copy_from(&mut self, other: &Self) {
        self.residual.clone_from(&other.residual);
        self.price.clone_from(&other.price);
        self.excess.clone_from(&other.excess);
        self.cost = other.cost;
    }
}

#[derive(Default)]
pub struct Network {
    head: Vec<usize>,
    unit_cost: Vec<f64>,
    leaving: Vec<Vec<usize>>,
    state: State,
    saved: State,
    distance: Vec<f64>,
    reached_by: Vec<Option<usize>>,
    /// Distances are not negative, so their bits order like them.
    queue: BinaryHeap<Reverse<(u64, usize)>>,
}

impl Network {
    /// A negative supply is a demand. Supplies must sum to 0.
    pub fn add_node(&mut self, supply: f64) -> usize {
        self.state.excess.push(supply);
        self.state.price.push(0.0);
        self.leaving.push(Vec::new());
        self.distance.push(0.0);
        self.reached_by.push(None);
        self.leaving.len() - 1
    }

    /// Arcs come before the first solve, and cost nothing negative.
    pub fn add_arc(&mut self, from: usize, to: usize, capacity: f64, unit_cost: f64) -> Arc {
        let arc = self.head.len();
        self.head.extend([to, from]);
        self.unit_cost.extend([unit_cost, -unit_cost]);
        self.state.residual.extend([capacity, 0.0]);
        self.leaving[from].push(arc);
        self.leaving[to].push(arc + 1);
        Arc(arc)
    }

    pub fn flow(&self, arc: Arc) -> f64 {
        self.state.residual[arc.0 + 1]
    }

    pub fn set_capacity(&mut self, arc: Arc, capacity: f64) {
        let flow = self.flow(arc);
        let wanted = if self.reduced_cost(arc.0) < -1e-9 { capacity } else { flow.min(capacity) };
        self.push(arc.0, wanted - flow);
        self.state.residual[arc.0] = capacity - wanted;
    }

    pub fn save(&mut self) {
        self.saved.copy_from(&self.state);
    }

    pub fn restore(&mut self) {
        self.state.copy_from(&self.saved);
    }

    /// The least cost; none if that is above `limit`, or no flow meets the demands.
    pub fn solve(&mut self, limit: f64) -> Option<f64> {
        loop {
            let State { price, excess, cost, .. } = &self.state;
            if cost - price.iter().zip(excess).map(|(price, excess)| price * excess).sum::<f64>() > limit {
                return None;
            }
            if excess.iter().all(|excess| *excess <= TRACE) || excess.iter().all(|excess| *excess >= -TRACE) {
                return Some(*cost);
            }
            let target = self.nearest_deficit()?;
            self.augment(target);
        }
    }

    fn reduced_cost(&self, half: usize) -> f64 {
        self.unit_cost[half] + self.state.price[self.head[half ^ 1]] - self.state.price[self.head[half]]
    }

    fn push(&mut self, half: usize, amount: f64) {
        let state = &mut self.state;
        state.residual[half] -= amount;
        state.residual[half ^ 1] += amount;
        state.excess[self.head[half ^ 1]] -= amount;
        state.excess[self.head[half]] += amount;
        state.cost += amount * self.unit_cost[half];
    }

    /// Dijkstra from every node with excess. Moves the prices so that the path found costs nothing.
    fn nearest_deficit(&mut self) -> Option<usize> {
        let State { residual, price, excess, .. } = &mut self.state;
        self.queue.clear();
        self.reached_by.fill(None);
        for (node, excess) in excess.iter().enumerate() {
            self.distance[node] = if *excess > TRACE { 0.0 } else { f64::INFINITY };
            self.queue.extend((*excess > TRACE).then_some(Reverse((0, node))));
        }
        let (mut target, mut reach) = (None, f64::INFINITY);
        while let Some(Reverse((bits, node))) = self.queue.pop().filter(|Reverse((bits, _))| *bits < reach.to_bits()) {
            let so_far = f64::from_bits(bits);
            if so_far > self.distance[node] {
                continue;
            }
            for &half in self.leaving[node].iter().filter(|half| residual[**half] > TRACE) {
                let next = self.head[half];
                let distance = so_far + (self.unit_cost[half] + price[node] - price[next]).max(0.0);
                if distance < self.distance[next].min(reach) {
                    (self.distance[next], self.reached_by[next]) = (distance, Some(half));
                    if excess[next] < -TRACE {
                        (target, reach) = (Some(next), distance);
                    } else {
                        self.queue.push(Reverse((distance.to_bits(), next)));
                    }
                }
            }
        }
        target?;
        // Only differences matter; holding node 0 still keeps the prices from drifting upwards.
        let anchor = self.distance[0].min(reach);
        price.iter_mut().zip(&self.distance).for_each(|(price, distance)| *price += distance.min(reach) - anchor);
        target
    }

    fn augment(&mut self, target: usize) {
        let (mut amount, mut node) = (-self.state.excess[target], target);
        while let Some(half) = self.reached_by[node] {
            (amount, node) = (amount.min(self.state.residual[half]), self.head[half ^ 1]);
        }
        (amount, node) = (amount.min(self.state.excess[node]), target);
        while let Some(half) = self.reached_by[node] {
            self.push(half, amount);
            node = self.head[half ^ 1];
        }
    }
}
