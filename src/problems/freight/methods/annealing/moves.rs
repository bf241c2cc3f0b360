//! The ways in which a step disturbs a solution.

use super::paths::Router;
use super::rides::Hop;
use super::schedule::Moment;
use super::setting::Setting;
use super::state::State;
use crate::support::random::Random;

/// Runs that leave within this many instants of one another are near.
const NEAR: usize = 3;
/// Demands left short that each step tries again, beside those that it took off.
const RETRIES: usize = 2;
/// Draws spent on finding a hop or a run of some kind.
const MOST_DRAWS: usize = 40;

/// What a step takes apart.
#[derive(Default)]
struct Ruin {
    /// Units, each with one of its runs.
    emptied: Vec<(usize, usize)>,
    /// Journeys that lose all their parcels.
    unloaded: Vec<usize>,
    /// A run to offer in their place.
    favoured: Option<usize>,
    instant: usize,
}

/// Takes some cargo off, and returns the journeys to send again.
pub fn ruin(setting: &Setting<'_>, state: &mut State, router: &mut Router<'_, '_>, random: &mut Random) -> Vec<usize> {
    let first = random.chance(0.35).then(|| draw_hop(state, random, |_| true)).flatten();
    router.barred = first.filter(|_| random.chance(0.5)).map(|first| setting.ride(first).run);
    let ruin = match first {
        Some(first) if random.chance(0.7) => replace_run(setting, state, first, random),
        Some(first) => empty_runs(setting, state, first, random),
        None => make_way(setting, state, setting.promising[random.below(setting.promising.len())], None, random),
    };
    router.favoured = ruin.favoured;
    let rides_one =
        |hop: &Hop| ruin.emptied.iter().any(|(unit, run)| *unit == hop.unit && *run == setting.ride(hop).run);
    let mut waiting = ruin.unloaded.clone();
    waiting.extend(state.hops.iter().filter(|hop| rides_one(hop)).map(|hop| hop.journey));
    waiting.sort_unstable();
    waiting.dedup();
    let unloaded = if random.chance(0.2) { &waiting } else { &ruin.unloaded };
    state.remove(setting, |hop| unloaded.contains(&hop.journey) || rides_one(hop));

    let worth_a_try = |journey: &usize| {
        let data = &setting.fleet.instance.demands[setting.journeys[*journey].demand];
        let is_near = data.release <= ruin.instant + NEAR && ruin.instant <= data.deadline + NEAR;
        is_near && !waiting.contains(journey)
    };
    let short = (0..setting.journeys.len()).filter(|journey| state.is_short(setting, *journey));
    let mut short: Vec<usize> = short.filter(worth_a_try).collect();
    random.shuffle(&mut short);
    random.shuffle(&mut waiting);
    waiting.extend(short.iter().take(RETRIES));
    if random.chance(0.2) {
        random.shuffle(&mut waiting);
    }
    waiting
}

fn draw_hop<'s>(state: &'s State, random: &mut Random, wanted: impl Fn(&Hop) -> bool) -> Option<&'s Hop> {
    (0..MOST_DRAWS).map_while(|_| state.hops.get(random.below(state.hops.len()))).find(|hop| wanted(hop))
}

/// Empties the run of `first`, at times with one or two near it. Many small steps gain more than fewer large ones.
fn empty_runs(setting: &Setting<'_>, state: &State, first: &Hop, random: &mut Random) -> Ruin {
    let (instant, run) = (setting.ride(first).board.1, &setting.fleet.runs[setting.ride(first).run]);
    let meets = |hop: &Hop| {
        let other = setting.ride(hop);
        other.board.1.abs_diff(instant) <= NEAR
            && run.stops.iter().any(|stop| [other.board.0, other.alight.0].contains(&stop.0))
    };
    let others = (0..[0, 0, 1, 2][random.below(4)]).filter_map(|_| draw_hop(state, random, meets));
    let emptied = others.chain([first]).map(|hop| (hop.unit, setting.ride(hop).run)).collect();
    Ruin { emptied, instant, ..Ruin::default() }
}

/// Empties the run of `first`, and offers another that its demand can ride. At times that is one of the same class.
fn replace_run(setting: &Setting<'_>, state: &State, first: &Hop, random: &mut Random) -> Ruin {
    let (runs, rides, old) = (&setting.fleet.runs, &setting.journeys[first.journey].rides, setting.ride(first).run);
    let any_class = random.chance(0.7);
    let suits = |run: &usize| *run != old && (any_class || runs[*run].units == runs[old].units);
    let new = (0..MOST_DRAWS).map(|_| rides[random.below(rides.len())].run).find(suits).unwrap_or(old);
    let mut ruin = make_way(setting, state, new, Some(first.unit), random);
    ruin.emptied.push((first.unit, old));
    ruin.unloaded.truncate(random.below(3));
    ruin
}

/// Unloads a few of the demands that can ride a run. If no vehicle is free for it, clears one, by preference `unit`.
fn make_way(setting: &Setting<'_>, state: &State, index: usize, unit: Option<usize>, random: &mut Random) -> Ruin {
    let (runs, riders) = (&setting.fleet.runs, &setting.riders[index]);
    let unloaded = (0..1 + random.below(4)).map(|_| riders[random.below(riders.len())]).collect();
    let (run, mut emptied) = (&runs[index], Vec::new());
    let fits = |unit: usize| state.schedules[unit].opening_cost(&setting.fleet, unit, index, None).is_finite();
    if !run.units.clone().any(fits) {
        let unit =
            unit.filter(|unit| run.units.contains(unit)).unwrap_or(run.units.start + random.below(run.units.len()));
        let clashes = |other: &&usize| runs[**other].start.1 < run.end.1 && run.start.1 < runs[**other].end.1;
        emptied.extend(state.schedules[unit].runs.iter().filter(clashes).map(|other| (unit, *other)));
    }
    Ruin { emptied, unloaded, favoured: Some(index), instant: run.start.1 }
}

/// Lets a vehicle exchange the rest of its schedule with a like one, if the empty moves cost at most `slack` more.
pub fn exchange(setting: &Setting<'_>, state: &mut State, slack: f64, random: &mut Random) -> bool {
    let fleet = &setting.fleet;
    let (unit, instant) = (random.below(fleet.units.len()), random.below(fleet.instance.instants));
    let (class, peers) = (fleet.units[unit].class, &fleet.units[unit].peers);
    let between_runs = |unit: usize| {
        let (schedule, moment) = (&state.schedules[unit], state.schedules[unit].moments[instant]);
        let loose =
            moment.after.is_none_or(|(_, departure)| departure >= instant && !schedule.loads[departure].carried_over);
        loose.then_some(moment)
    };
    let Some(one) = between_runs(unit) else { return false };
    let first = random.below(peers.len());
    let suits = |other: Moment| {
        let crossed =
            || fleet.approach(class, one.before, other.after) + fleet.approach(class, other.before, one.after);
        (one.after.is_some() || other.after.is_some()) && crossed() <= one.approach + other.approach + slack
    };
    let mut others = (0..peers.len()).map(|turn| peers.start + (first + turn) % peers.len());
    let partner = others.find(|peer| *peer != unit && between_runs(*peer).is_some_and(suits));
    partner.inspect(|partner| state.swap_tails(setting, [unit, *partner], instant)).is_some()
}
