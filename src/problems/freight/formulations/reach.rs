//! The part of the time-space network that a demand can use between its release and its deadline.

use super::Leg;
use crate::problems::freight::instance::{Centre, DemandData};
use std::collections::{BTreeMap, BTreeSet};

/// The legs that leave each centre at each instant.
pub struct Timetable {
    departures: BTreeMap<(Centre, usize), Vec<usize>>,
}

/// The first and last instant at which the cargo can be in each centre short of its destination.
pub type Stays = BTreeMap<Centre, (usize, usize)>;

pub struct Reach {
    /// Positions of the usable legs.
    pub legs: Vec<usize>,
    pub stays: Stays,
}

impl Timetable {
    pub fn new(legs: &[Leg]) -> Self {
        let mut departures: BTreeMap<_, Vec<usize>> = BTreeMap::new();
        for (position, leg) in legs.iter().enumerate() {
            departures.entry((leg.ends.0, leg.departure)).or_default().push(position);
        }
        Self { departures }
    }

    /// Searches forward from the release, and then keeps, backward, what leads to the destination.
    pub fn reach(&self, legs: &[Leg], demand: &DemandData) -> Reach {
        let mut earliest = BTreeMap::new();
        let mut open = BTreeSet::from([(demand.release, demand.origin)]);
        let mut boarded = Vec::new();
        while let Some((instant, centre)) = open.pop_first() {
            if centre == demand.destination || instant >= demand.deadline || earliest.contains_key(&centre) {
                continue;
            }
            earliest.insert(centre, instant);
            for position in
                self.departures.range((centre, instant)..(centre, demand.deadline)).flat_map(|(_, legs)| legs)
            {
                let leg = &legs[*position];
                if demand.goods.is_none_or(|goods| !leg.barred.contains(&goods)) {
                    boarded.push(*position);
                    open.insert((leg.arrival, leg.ends.1));
                }
            }
        }
        boarded.sort_by_key(|position| std::cmp::Reverse(legs[*position].departure));
        let mut latest = BTreeMap::from([(demand.destination, demand.deadline)]);
        boarded.retain(|position| {
            let leg = &legs[*position];
            let useful = latest.get(&leg.ends.1).is_some_and(|last| leg.arrival <= *last);
            if useful {
                latest.entry(leg.ends.0).or_insert(leg.departure);
            }
            useful
        });
        boarded.reverse();
        let stay = |(centre, first)| Some((centre, (first, *latest.get(&centre)?)));
        Reach { legs: boarded, stays: earliest.into_iter().filter_map(stay).collect() }
    }
}
