//! One of several parts of a campaign, for machines that share nothing.

use super::share::families;
use crate::experiment::Job;
use std::str::FromStr;

#[derive(Clone, Copy, Debug)]
pub struct Shard {
    /// From 0.
    index: usize,
    count: usize,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let whole = |text: &str| text.trim().parse::<usize>().ok();
        match text.split_once('/').and_then(|(number, count)| whole(number).zip(whole(count))) {
            Some((number, count)) if (1..=count).contains(&number) => Ok(Self { index: number - 1, count }),
            _ => Err("write it as I/N, with I from 1 to N: 2/3"),
        }
    }
}

impl Shard {
    /// Deals whole families. What a store already holds plays no part, so every machine deals alike.
    pub fn select<'a>(self, jobs: &[&'a Job]) -> Vec<&'a Job> {
        // Each round starts one shard later, or two shards would get a solver each.
        let is_mine = |place: usize| (place + place / self.count) % self.count == self.index;
        let families = families(jobs.iter().copied()).into_iter().enumerate();
        families.filter(|(place, _)| is_mine(*place)).flat_map(|(_, family)| family).collect()
    }
}
