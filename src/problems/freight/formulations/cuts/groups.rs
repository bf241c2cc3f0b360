//! Flow cut-set inequalities on groups of demands that share vehicles, each with a border of its own.

use super::Cuts;
use super::borders::Border;
use super::gauge::Gauge;
use super::rounding::{Rounding, Unit};
use crate::mip::{Name, Row, column};
use crate::problems::freight::instance::Demand;
use std::collections::{BTreeMap, BTreeSet, HashSet};

/// Cuts that are broken by less than this share of a vehicle only slow the relaxation down.
const LEAST_VIOLATION: f64 = 0.01;
const LARGEST_GROUP: usize = 7;
/// The borders tried as a group's next member, among those that share most vehicles with it.
const CANDIDATES: usize = 24;

struct Broken<'b> {
    violation: f64,
    group: Vec<&'b Border>,
    unit: Unit,
}

impl Cuts<'_> {
    /// The most broken cut of each set of demands that the search meets.
    pub(super) fn broken_by_groups(&mut self, borders: &[Border], values: &[f64], counts: &[f64]) -> Vec<Row> {
        let mut gauge = Gauge::new(self.instance, self.network, counts);
        let mut users = vec![Vec::new(); counts.len()];
        for (index, border) in borders.iter().enumerate() {
            let weight = self.instance.demands[border.demand].weight;
            for (legs, carried) in &border.rides {
                legs.clone().for_each(|leg| users[leg].push((index, carried / weight / legs.len() as f64)));
            }
        }
        let mut found: Vec<Broken<'_>> =
            borders.iter().filter_map(|seed| self.grow(seed, borders, &users, &mut gauge)).collect();
        found.sort_by(|one, other| other.violation.total_cmp(&one.violation));
        let mut known: HashSet<BTreeSet<Demand>> = HashSet::new();
        found.retain(|broken| known.insert(broken.group.iter().map(|border| border.demand).collect()));
        found.iter().map(|broken| self.cut(&broken.group, broken.unit, values, counts)).collect()
    }

    /// Adds, each time, a border that has much of its cargo on the group's legs. `users` holds the
    /// borders on each leg, with that share.
    fn grow<'b>(
        &mut self,
        seed: &'b Border,
        borders: &'b [Border],
        users: &[Vec<(usize, f64)>],
        gauge: &mut Gauge<'_>,
    ) -> Option<Broken<'b>> {
        let (mut group, mut seen, mut shared) = (vec![seed], HashSet::new(), BTreeMap::<usize, f64>::new());
        let mut best: Option<Broken<'b>> = None;
        let mut consider = |group: &[&'b Border]| {
            for &unit in &self.units {
                let violation = gauge.violation(group, unit);
                if violation > best.as_ref().map_or(LEAST_VIOLATION, |best| best.violation) {
                    best = Some(Broken { violation, group: group.to_vec(), unit });
                }
            }
        };
        consider(&group);
        while group.len() < LARGEST_GROUP {
            let legs = group[group.len() - 1].rides.iter().flat_map(|(legs, _)| legs.clone());
            for (other, share) in legs.filter(|leg| seen.insert(*leg)).flat_map(|leg| &users[leg]) {
                *shared.entry(*other).or_default() += share;
            }
            shared.retain(|other, _| group.iter().all(|member| member.demand != borders[*other].demand));
            // The noise lets the next round meet other groups.
            let ranked = shared.iter().map(|(other, share)| (share * self.random.uniform(0.7, 1.0), &borders[*other]));
            let mut candidates: Vec<_> = ranked.collect();
            candidates.sort_by(|one, other| other.0.total_cmp(&one.0));
            for (_, candidate) in candidates.iter().take(CANDIDATES) {
                group.push(candidate);
                consider(&group);
                group.pop();
            }
            let Some((_, next)) = candidates.first() else { break };
            group.push(next);
        }
        best
    }

    fn cut(&self, group: &[&Border], unit: Unit, values: &[f64], counts: &[f64]) -> Row {
        let rounding = Rounding::new(self.instance, group, unit);
        let (mut terms, mut lower) = (BTreeMap::<usize, f64>::new(), rounding.rest * rounding.loads);
        let mut trips = BTreeMap::<usize, Vec<_>>::new();
        for border in group {
            let (taken, graph) = (unit.taken(self.instance, border.demand), &self.graphs[&border.demand]);
            terms.insert(column(self.network.reachable[&border.demand].served), -taken);
            lower -= taken * self.instance.demands[border.demand].weight;
            for arc in border.arcs.iter().map(|arc| &graph.arcs[*arc]) {
                match arc.legs.clone().next() {
                    Some(leg) => trips.entry(self.network.first_of_trip(leg)).or_default().push((arc, taken)),
                    None => drop(terms.insert(arc.column, taken)),
                }
            }
        }
        for (trip, mut rides) in trips {
            let worth = rounding.worth(self.instance, self.network.legs[trip].vehicle);
            // Only rides that share a leg share the room of a vehicle, so the fullest leg goes first.
            loop {
                let on = |leg: usize| {
                    let riding = rides.iter().filter(|(arc, _)| arc.legs.contains(&leg));
                    let cargo: f64 = riding.clone().map(|(arc, taken)| taken * values[arc.column]).sum();
                    (cargo, riding.count(), leg)
                };
                let legs = rides.iter().map(|(arc, _)| on(arc.legs.start));
                let fullest = legs.max_by(|one, other| one.0.total_cmp(&other.0).then(one.1.cmp(&other.1)));
                let Some((cargo, _, leg)) = fullest else { break };
                let riding: Vec<_> = rides.extract_if(.., |(arc, _)| arc.legs.contains(&leg)).collect();
                if worth * counts[leg] <= cargo + 1e-3 * rounding.rest {
                    let vehicles = self.network.legs[leg].vehicles.iter();
                    vehicles.for_each(|count| *terms.entry(column(*count)).or_default() += worth);
                } else {
                    terms.extend(riding.iter().map(|(arc, taken)| (arc.column, *taken)));
                }
            }
        }
        let terms = terms.into_iter().filter(|(_, coefficient)| *coefficient != 0.0).collect();
        Row { name: Name::indexed("border", &[group[0].demand.0]), lower, upper: f64::INFINITY, terms }
    }
}
