//! The cheapest way to give each task its own worker, by shortest augmenting paths (the Hungarian method).

const NOBODY: usize = usize::MAX;

#[derive(Clone, Debug)]
pub struct Assignment {
    pub worker_of: Vec<usize>,
    /// With these added to the costs, each task has its cheapest worker. They are at least 0, and 0 for idle workers.
    pub prices: Vec<f64>,
}

/// There are at least as many workers as tasks, and all costs are finite.
pub fn assign(tasks: usize, workers: usize, cost: impl Fn(usize, usize) -> f64) -> Assignment {
    let (mut prices, mut worker_of, mut task_of) = (vec![0.0; workers], vec![NOBODY; tasks], vec![NOBODY; workers]);
    // For each worker: the length of the shortest path to it, the task before it there, and whether that is final.
    let mut paths = vec![(0.0, NOBODY, false); workers];
    for newcomer in 0..tasks {
        paths.fill((f64::INFINITY, NOBODY, false));
        let (mut task, mut length_before) = (newcomer, 0.0);
        let (mut worker, length) = loop {
            let mut nearest = (NOBODY, f64::INFINITY);
            for (worker, path) in paths.iter_mut().enumerate().filter(|(_, path)| !path.2) {
                let length = length_before + cost(task, worker) + prices[worker];
                if length < path.0 {
                    *path = (length, task, false);
                }
                if path.0 < nearest.1 {
                    nearest = (worker, path.0);
                }
            }
            let (worker, length) = nearest;
            paths[worker].2 = true;
            if task_of[worker] == NOBODY {
                break nearest;
            }
            task = task_of[worker];
            length_before = length - cost(task, worker) - prices[worker];
        };
        for (price, path) in prices.iter_mut().zip(&paths).filter(|(_, path)| path.2) {
            *price += (length - path.0).max(0.0);
        }
        while worker != NOBODY {
            task_of[worker] = paths[worker].1;
            worker = std::mem::replace(&mut worker_of[paths[worker].1], worker);
        }
    }
    Assignment { worker_of, prices }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::random::Random;

    #[test]
    fn the_prices_prove_each_assignment_the_cheapest() {
        let mut random = Random::new(1, "assignment");
        for _ in 0..200 {
            let tasks = random.below(7);
            let workers = tasks + random.below(3);
            let costs: Vec<Vec<f64>> =
                (0..tasks).map(|_| (0..workers).map(|_| random.whole(0, 20)).collect()).collect();
            let Assignment { mut worker_of, prices } = assign(tasks, workers, |task, worker| costs[task][worker]);
            let cost: f64 = costs.iter().zip(&worker_of).map(|(own, worker)| own[*worker]).sum();
            let cheapest = |own: &Vec<f64>| own.iter().zip(&prices).map(|(cost, price)| cost + price).reduce(f64::min);
            let bound = costs.iter().filter_map(cheapest).sum::<f64>() - prices.iter().sum::<f64>();
            assert!(prices.iter().all(|price| *price >= 0.0) && (bound - cost).abs() < 1e-9, "{bound} for {cost}");
            worker_of.sort_unstable();
            assert!(worker_of.windows(2).all(|pair| pair[0] != pair[1]));
        }
    }
}
