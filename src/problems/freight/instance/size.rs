//! The size of an instance, and an estimate of its time-space model that needs no model.

use super::{Centre, Instance, Movement, Vehicle};
use crate::input::{InputError, Node};
use crate::planning::size::{MOST_VARIABLES, ModelSize, ModelSizes, product};
use crate::support::grid::Grid;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap, HashSet};

/// The checker follows each centre, vehicle and demand through every instant.
const MOST_CELLS: f64 = 1e7;
/// Distances are kept from centre to centre.
const MOST_CENTRES: usize = 2000;

pub fn admit([centres, vehicles, demands, instants]: [usize; 4], place: Node<'_>) -> Result<(), InputError> {
    if centres <= MOST_CENTRES && product([centres + vehicles + demands, instants]) <= MOST_CELLS {
        return Ok(());
    }
    Err(place.error(
        format!(
            "(centres + vehicles + demands) x instants is ({centres} + {vehicles} + {demands}) x {instants}; \
             the limit is {MOST_CELLS}, with up to {MOST_CENTRES} centres"
        ),
        "use longer instants, or plan a region at a time",
    ))
}

pub fn models(instance: &Instance) -> ModelSizes {
    let mend = "use longer instants or shorter windows for the demands, or plan a region at a time";
    ModelSizes(vec![ModelSize { methods: &[], variables: variables(instance), most: MOST_VARIABLES, mend }])
}

/// The fleet's legs, and for each demand those that leave a centre while it could be there. Counting
/// stops at twice the limit.
fn variables(instance: &Instance) -> f64 {
    let (legs, mut total) = legs(instance);
    let (mut outward, mut inward) = (Travel::new(instance, false), Travel::new(instance, true));
    for (_, demand) in instance.demands.iter() {
        if total > 2.0 * MOST_VARIABLES {
            break;
        }
        let (there, on) = (outward.times(demand.origin), inward.times(demand.destination));
        for (centre, legs) in legs.iter().filter(|(centre, _)| *centre != demand.destination) {
            let busy = demand.release.saturating_add(there[centre]).saturating_add(on[centre]);
            // One more for the stock in the centre's warehouse.
            total += (demand.deadline + 1).saturating_sub(busy) as f64 * (legs / instance.instants as f64 + 1.0);
        }
    }
    total
}

/// The legs that leave each centre over the whole horizon, and the fleet's own variables.
fn legs(instance: &Instance) -> (Grid<Centre, f64>, f64) {
    let instants = instance.instants as f64;
    let mut legs = Grid::filled([instance.centres.len()], 0.0);
    let mut trips = 0.0;
    let mut pools = instance.hired().count();
    if instance.movement == Movement::Free {
        let limited: HashSet<Vehicle> = instance.value_limits.keys().filter_map(|(.., vehicle)| *vehicle).collect();
        let kind = |(vehicle, _)| {
            let data = &instance.vehicles[vehicle];
            let traits =
                [Some(data.capacity.weight), data.capacity.volume, data.capacity.value, data.cost_per_distance];
            (traits.map(|value| value.map(f64::to_bits)), limited.get(&vehicle))
        };
        pools += instance.own().map(kind).collect::<HashSet<_>>().len();
    } else {
        let mut based = legs.clone();
        instance.own().for_each(|(_, own)| based[own.base] += 1.0);
        let mut crossings = BTreeMap::new();
        for (_, route) in instance.routes.iter() {
            let vehicles = route.vehicles.as_ref().map_or(based[route.stops[0]], |listed| listed.len() as f64);
            let starts = vehicles * route.departures.as_ref().map_or(instants, |listed| listed.len() as f64);
            trips += starts;
            route.lanes().for_each(|ends| *crossings.entry((route.stops[0], ends)).or_insert(0.0) += starts);
        }
        legs = based.map(|vehicles| vehicles * instants);
        // A vehicle's routes share a leg where they cross a lane at one instant.
        crossings
            .into_iter()
            .for_each(|((base, (from, _)), count)| legs[from] += f64::min(count, based[base] * instants));
    }
    if pools > 0 {
        let (each, mixes) = (pools as f64 * instants, instance.mixes().map_or(1, |mixes| mixes.len()) as f64);
        instance.lanes.keys().for_each(|(from, _)| legs[*from] += each * mixes);
        legs = legs.map(|legs| legs + each);
    }
    let total = trips + legs.values().iter().sum::<f64>();
    (legs, total)
}

/// The least durations from a centre, or to one, each found when it is first asked for.
struct Travel {
    neighbours: Grid<Centre, Vec<(Centre, usize)>>,
    known: BTreeMap<Centre, Grid<Centre, usize>>,
}

impl Travel {
    fn new(instance: &Instance, backward: bool) -> Self {
        let mut neighbours = Grid::filled([instance.centres.len()], Vec::new());
        for (&(from, to), lane) in &instance.lanes {
            let (near, far) = if backward { (to, from) } else { (from, to) };
            neighbours[near].push((far, lane.duration));
        }
        Self { neighbours, known: BTreeMap::new() }
    }

    fn times(&mut self, start: Centre) -> &Grid<Centre, usize> {
        self.known.entry(start).or_insert_with(|| {
            let mut times = self.neighbours.map(|_| usize::MAX);
            let mut open = BinaryHeap::from([Reverse((0, start))]);
            while let Some(Reverse((time, centre))) = open.pop() {
                if time < times[centre] {
                    times[centre] = time;
                    let onward = self.neighbours[centre].iter().filter(|(next, _)| times[*next] == usize::MAX);
                    open.extend(onward.map(|(next, duration)| Reverse((time + duration, *next))));
                }
            }
            times
        })
    }
}
