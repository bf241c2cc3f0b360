//! Warns of the parts of a file that no plan takes into account.

use super::{Instance, Movement, Route, RouteData};
use crate::input::Fields;
use crate::planning::unused::{entries, warn_at, warn_of};
use std::collections::HashSet;

pub fn warn(instance: &Instance, file: &Fields<'_>) {
    let routes = || instance.routes.iter().zip(entries(file, "routes"));
    if instance.movement == Movement::Free {
        let first = routes().next().map(|(_, entry)| entry);
        return warn_at(first, "routes are not used in free movement", "remove `routes`, or write `movement: routes`");
    }
    let run: HashSet<Route> = instance.own().flat_map(|(vehicle, _)| instance.routes_of(vehicle)).collect();
    let unrun = routes().filter(|((route, _), _)| !run.contains(route));
    warn_of(
        unrun.map(|((_, data), entry)| {
            (entry, format!("the route is not used: no vehicle is based at `{}`", instance.centres.name(data.stops[0])))
        }),
        "start and end it at a vehicle's `base`",
    );
    let late = routes().filter(|((_, data), _)| !ends_in_time(instance, data));
    let message = "the route is not used: it cannot be back by the last instant";
    warn_at(late.map(|(_, entry)| entry), message, "plan more `instants`, or let it leave earlier");
    let own = instance.own().zip(entries(file, "vehicles"));
    let idle = own.filter(|((vehicle, _), _)| instance.routes_of(*vehicle).next().is_none());
    let mend = "add a route from its `base`, or list it among a route's `vehicles`";
    warn_at(idle.map(|(_, entry)| entry), "the vehicle is not used: it has no route to run", mend);
}

fn ends_in_time(instance: &Instance, route: &RouteData) -> bool {
    let earliest = route.departures.iter().flatten().min().unwrap_or(&0);
    earliest + route.lanes().map(|ends| instance.lanes[&ends].duration).sum::<usize>() < instance.instants
}
