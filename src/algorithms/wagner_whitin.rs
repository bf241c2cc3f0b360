//! One item without capacity, by the dynamic programme of Wagner and Whitin (1958).

/// One period of the item. Every cost may differ between periods.
#[derive(Clone, Copy, Debug, Default)]
pub struct Stage {
    /// Not negative, and net of any opening stock.
    pub demand: f64,
    /// Not negative. Infinity forbids production.
    pub setup_cost: f64,
    /// Of either sign.
    pub unit_cost: f64,
    /// For a unit in stock at the end of the period; of either sign.
    pub holding_cost: f64,
}

/// Keeps its work space between calls, because Lagrangian methods solve millions of small items.
#[derive(Clone, Debug, Default)]
pub struct WagnerWhitin {
    /// The least cost of meeting the first so many periods.
    cost: Vec<f64>,
    /// Where the last lot of that plan starts.
    last_start: Vec<usize>,
}

impl WagnerWhitin {
    /// Writes into `lots` the cheapest plan that starts and ends without stock, and returns its cost.
    /// `None` means that some demand comes before the first allowed setup.
    ///
    /// Where negative costs pay for making a unit and holding it to the end, final stock would be
    /// cheaper still: a caller who needs a bound must rule that out.
    pub fn solve(&mut self, stages: &[Stage], lots: &mut [f64]) -> Option<f64> {
        let periods = stages.len();
        assert_eq!(lots.len(), periods, "one lot for each period");
        self.cost.clear();
        self.cost.resize(periods + 1, f64::INFINITY);
        self.cost[0] = 0.0;
        self.last_start.resize(periods + 1, 0);
        for (start, first) in stages.iter().enumerate() {
            let before = self.cost[start];
            let (mut delivered_cost, mut variable_cost, mut setup_cost) = (first.unit_cost, 0.0, 0.0);
            for (end, stage) in (start + 1..).zip(&stages[start..]) {
                if stage.demand > 0.0 {
                    variable_cost += delivered_cost * stage.demand;
                    setup_cost = first.setup_cost;
                }
                let cost = before + setup_cost + variable_cost;
                if cost < self.cost[end] {
                    (self.cost[end], self.last_start[end]) = (cost, start);
                }
                delivered_cost += stage.holding_cost;
            }
        }
        if !self.cost[periods].is_finite() {
            return None;
        }
        lots.fill(0.0);
        let mut end = periods;
        while end > 0 {
            let start = self.last_start[end];
            lots[start] = stages[start..end].iter().map(|stage| stage.demand).sum();
            end = start;
        }
        Some(self.cost[periods])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::planning::testing::assert_close;
    use crate::support::random::Random;

    /// The cheapest of all sets of setups, each demand coming from its cheapest open period.
    fn enumerate(stages: &[Stage]) -> f64 {
        let cost_of = |open: usize| {
            let (mut total, mut delivered) = (0.0, f64::INFINITY);
            for (period, stage) in stages.iter().enumerate() {
                if open >> period & 1 == 1 {
                    total += stage.setup_cost;
                    delivered = delivered.min(stage.unit_cost);
                }
                if stage.demand > 0.0 {
                    total += delivered * stage.demand;
                }
                delivered += stage.holding_cost;
            }
            total
        };
        (0..1 << stages.len()).map(cost_of).fold(f64::INFINITY, f64::min)
    }

    fn simulate(stages: &[Stage], lots: &[f64]) -> f64 {
        let (mut stock, mut total) = (0.0, 0.0);
        for (stage, lot) in stages.iter().zip(lots) {
            stock += lot - stage.demand;
            assert!(stock > -1e-9);
            total += stage.unit_cost * lot + stage.holding_cost * stock;
            total += if *lot > 0.0 { stage.setup_cost } else { 0.0 };
        }
        assert_close(stock, 0.0);
        total
    }

    #[test]
    fn the_programme_equals_enumeration_with_idle_periods_forbidden_setups_and_negative_costs() {
        let (mut random, mut programme) = (Random::new(1, "wagner-whitin"), WagnerWhitin::default());
        let mut infeasible = 0;
        for _ in 0..400 {
            let stages: Vec<Stage> = (0..random.below(9))
                .map(|_| Stage {
                    demand: if random.chance(0.3) { 0.0 } else { random.whole(1, 50) },
                    setup_cost: if random.chance(0.15) { f64::INFINITY } else { random.whole(0, 200) },
                    unit_cost: random.uniform(-1.0, 4.0),
                    holding_cost: random.uniform(-0.5, 2.0),
                })
                .collect();
            let mut lots = vec![f64::NAN; stages.len()];
            match programme.solve(&stages, &mut lots) {
                Some(cost) => {
                    assert_close(cost, enumerate(&stages));
                    assert_close(cost, simulate(&stages, &lots));
                }
                None => {
                    assert_eq!(enumerate(&stages), f64::INFINITY);
                    infeasible += 1;
                }
            }
        }
        assert!((1..200).contains(&infeasible));
    }
}
