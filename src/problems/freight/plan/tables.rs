//! The plan as a dispatcher reads it.

use super::{Move, Plan, Service};
use crate::input::{Decisions, Pivot, PlanLayout};
use crate::planning::{PlanTable, Tolerance};
use crate::problems::freight::check::{Activity, Replay, Stage, replay};
use crate::problems::freight::instance::Instance;
use crate::problems::freight::instance::units::typical_weight;
use crate::support::cell::Cell;

#[rustfmt::skip]
pub const LAYOUT: PlanLayout = PlanLayout {
    periods: &["instant", "start", "end", "departure", "release", "deadline"],
    decisions: &[
        Decisions::new("handling", &["centre", "instant", "action", "vehicle", "demand"], &["weight"]),
        Decisions::new("trips", &["vehicle", "route", "departure"], &[]),
        Decisions::new("moves", &["vehicle", "from", "to", "departure"], &[]),
        Decisions::new("services", &["vehicle", "start"], &[]),
        Decisions::new("hires", &["hire", "vehicle", "from", "to", "departure", "demand"], &["count", "weight"]),
    ],
    pivots: &[Pivot { period: "instant", ..Pivot::new("stock", "stock", &["centre"], "weight") }],
    itineraries: Some("itineraries"),
    alerts: &["unserved"],
    details: &["trips", "moves", "services", "hires"],
    ..PlanLayout::PLAIN
};

pub fn tables(instance: &Instance, plan: &Plan) -> Vec<PlanTable> {
    let tolerance = Tolerance::around(typical_weight(instance));
    let replay = &replay(instance, plan);
    vec![
        itineraries(instance, tolerance, replay),
        loads(instance, tolerance, replay),
        unserved(instance, tolerance, replay),
        handling(instance, tolerance, plan),
        stock(instance, tolerance, replay),
        trips(instance, plan),
        moves(instance, plan),
        services(instance, plan),
        hires(instance, tolerance, plan),
    ]
}

/// The cells that say which stage a row is about.
fn place(instance: &Instance, stage: &Stage) -> Vec<Cell> {
    vec![
        instance.vehicles.name(stage.vehicle).into(),
        instance.centres.name(stage.ends.0).into(),
        instance.centres.name(stage.ends.1).into(),
        (stage.start + 1).into(),
        (stage.end + 1).into(),
    ]
}

fn itineraries(instance: &Instance, tolerance: Tolerance, replay: &Replay) -> PlanTable {
    let row = |stage: &Stage| {
        let (activity, route) = match stage.activity {
            Activity::Drive(route) => ("drive", route),
            Activity::Hire => ("hire", None),
            Activity::Service => ("service", None),
            Activity::Wait => ("wait loaded", None),
        };
        let details = vec![
            activity.into(),
            route.map(|route| instance.routes.name(route)).into(),
            stage.count.into(),
            tolerance.cell(stage.weight()),
            tolerance.cell((1000.0 * stage.fill(instance)).round() / 10.0),
            tolerance.cell(stage.cost),
        ];
        [place(instance, stage), details].concat()
    };
    let shown = replay.stages.iter().filter(|stage| stage.activity != Activity::Wait || !stage.cargo.is_empty());
    let columns =
        &["vehicle", "from", "to", "start", "end", "activity", "route", "count", "weight", "fill_percent", "cost"];
    PlanTable { name: "itineraries", columns, rows: shown.map(row).collect() }
}

fn loads(instance: &Instance, tolerance: Tolerance, replay: &Replay) -> PlanTable {
    let mut rows = Vec::new();
    for stage in replay.stages.iter().filter(|stage| stage.is_moving()) {
        for (demand, weight) in &stage.cargo {
            let data = &instance.demands[*demand];
            let details = vec![
                instance.demands.name(*demand).into(),
                tolerance.cell(*weight),
                tolerance.cell(weight * data.unit_volume()),
                tolerance.cell(weight * data.value),
            ];
            rows.push([place(instance, stage), details].concat());
        }
    }
    let columns = &["vehicle", "from", "to", "start", "end", "demand", "weight", "volume", "value"];
    PlanTable { name: "loads", columns, rows }
}

fn unserved(instance: &Instance, tolerance: Tolerance, replay: &Replay) -> PlanTable {
    let short =
        instance.demands.iter().filter(|(demand, data)| !tolerance.at_most(data.weight, replay.served[*demand]));
    let rows = short.map(|(demand, data)| {
        let left = data.weight - replay.served[demand];
        vec![
            instance.demands.name(demand).into(),
            data.client.map(|client| instance.clients.name(client)).into(),
            instance.centres.name(data.origin).into(),
            instance.centres.name(data.destination).into(),
            (data.release + 1).into(),
            (data.deadline + 1).into(),
            tolerance.cell(data.weight),
            tolerance.cell(left),
            tolerance.cell(left * data.price),
        ]
    });
    let columns =
        &["demand", "client", "origin", "destination", "release", "deadline", "weight", "unserved", "lost_revenue"];
    PlanTable { name: "unserved", columns, rows: rows.collect() }
}

/// Each centre's work list, in time order, unloading first.
fn handling(instance: &Instance, tolerance: Tolerance, plan: &Plan) -> PlanTable {
    let mut work = Vec::new();
    for step in &plan.handling {
        work.push(((step.centre, step.instant, false, step.vehicle, step.demand), step.unload));
        work.push(((step.centre, step.instant, true, step.vehicle, step.demand), step.load));
    }
    for hire in &plan.hires {
        let run = &hire.run;
        let arrival = run.departure + instance.lanes.get(&run.ends).map_or(0, |lane| lane.duration);
        for (demand, weight) in &hire.cargo {
            work.push(((run.ends.0, run.departure, true, run.vehicle, *demand), *weight));
            work.push(((run.ends.1, arrival, false, run.vehicle, *demand), *weight));
        }
    }
    work.retain(|(_, weight)| *weight > 0.0);
    work.sort_by_key(|(key, _)| *key);
    let rows = work.into_iter().map(|((centre, instant, loading, vehicle, demand), weight)| {
        let action = match (loading, centre == instance.demands[demand].destination) {
            (true, _) => "load",
            (false, true) => "deliver",
            (false, false) => "transfer",
        };
        vec![
            instance.centres.name(centre).into(),
            (instant + 1).into(),
            action.into(),
            instance.vehicles.name(vehicle).into(),
            instance.demands.name(demand).into(),
            tolerance.decision(weight),
        ]
    });
    let columns = &["centre", "instant", "action", "vehicle", "demand", "weight"];
    PlanTable { name: "handling", columns, rows: rows.collect() }
}

fn stock(instance: &Instance, tolerance: Tolerance, replay: &Replay) -> PlanTable {
    let held = replay.stock.iter().filter(|(_, weight)| !tolerance.at_most(**weight, 0.0));
    let rows = held.map(|((centre, instant), weight)| {
        let storage = instance.centres[centre].storage;
        vec![instance.centres.name(centre).into(), (instant + 1).into(), tolerance.cell(*weight), storage.into()]
    });
    PlanTable { name: "stock", columns: &["centre", "instant", "weight", "storage"], rows: rows.collect() }
}

fn trips(instance: &Instance, plan: &Plan) -> PlanTable {
    let rows = plan.trips.iter().map(|trip| {
        let (vehicle, route) = (instance.vehicles.name(trip.vehicle), instance.routes.name(trip.route));
        vec![vehicle.into(), route.into(), (trip.departure + 1).into()]
    });
    PlanTable { name: "trips", columns: &["vehicle", "route", "departure"], rows: rows.collect() }
}

fn run_cells(instance: &Instance, run: &Move) -> Vec<Cell> {
    let (from, to) = (instance.centres.name(run.ends.0), instance.centres.name(run.ends.1));
    vec![instance.vehicles.name(run.vehicle).into(), from.into(), to.into(), (run.departure + 1).into()]
}

fn moves(instance: &Instance, plan: &Plan) -> PlanTable {
    let rows = plan.moves.iter().map(|run| run_cells(instance, run)).collect();
    PlanTable { name: "moves", columns: &["vehicle", "from", "to", "departure"], rows }
}

fn services(instance: &Instance, plan: &Plan) -> PlanTable {
    let row = |service: &Service| vec![instance.vehicles.name(service.vehicle).into(), (service.start + 1).into()];
    let rows = plan.services.iter().map(row);
    PlanTable { name: "services", columns: &["vehicle", "start"], rows: rows.collect() }
}

/// A row for each demand on board. Two hires may run side by side, so each has a number.
fn hires(instance: &Instance, tolerance: Tolerance, plan: &Plan) -> PlanTable {
    let mut rows = Vec::new();
    for (hire, number) in plan.hires.iter().zip(1_usize..) {
        let run = [vec![number.into()], run_cells(instance, &hire.run), vec![hire.count.into()]].concat();
        let cargo = hire
            .cargo
            .iter()
            .map(|(demand, weight)| [instance.demands.name(*demand).into(), tolerance.decision(*weight)]);
        let empty = hire.cargo.is_empty().then_some([Cell::Missing, Cell::Missing]);
        rows.extend(cargo.chain(empty).map(|load| [&run[..], &load].concat()));
    }
    let columns = &["hire", "vehicle", "from", "to", "departure", "count", "demand", "weight"];
    PlanTable { name: "hires", columns, rows }
}
