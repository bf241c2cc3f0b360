//! Turns a state into the exact model with its vehicles fixed.

use super::setting::Setting;
use super::state::State;
use crate::mip::{Model, column};
use crate::problems::freight::formulations::{Dispatch, Network};

pub fn with_runs_of(state: &State, setting: &Setting<'_>, exact: &Network) -> Model {
    let (fleet, instance) = (&setting.fleet, setting.fleet.instance);
    let mut model = exact.model.clone();
    exact.dispatches.values().flatten().for_each(|variable| model.fix(column(*variable), 0.0));
    let mixes = instance.mixes().unwrap_or_default();
    for (index, (unit, schedule)) in fleet.units.iter().zip(&state.schedules).enumerate() {
        let pool = exact.pools.iter().find(|(_, pool)| pool.contains(&unit.vehicle));
        let vehicle = pool.map_or(unit.vehicle, |(first, _)| *first);
        for &number in &schedule.runs {
            let run = &fleet.runs[number];
            let hops = state.hops.iter().filter(|hop| hop.unit == index && setting.ride(hop).run == number);
            let goods: Vec<_> =
                hops.filter_map(|hop| instance.demands[setting.journeys[hop.journey].demand].goods).collect();
            let mix = mixes.iter().position(|barred| goods.iter().all(|goods| !barred.contains(goods)));
            let empty = fleet.empty_moves(unit.class, schedule.moments[run.start.1].before, run.start.0);
            for (course, departure) in empty.into_iter().chain([(run.dispatch.course, run.start.1)]) {
                let variables = &exact.dispatches[&Dispatch { vehicle, course, departure }];
                let column = column(*mix.and_then(|mix| variables.get(mix)).unwrap_or(&variables[0]));
                model.fix(column, model.columns[column].lower + 1.0);
            }
        }
    }
    model
}
