//! Mixed-integer rounding (Marchand and Wolsey, 2001) of a knapsack whose items come in ladders.
//!
//! A ladder is taken rung by rung from the bottom. Counted in whole multiples of some unit, the heights that the ladders
//! reach must still fit into the room, and a relaxation that takes parts of large rungs does not.

/// Each ladder is counted from the last rung that the relaxation takes further than this.
const FOOTINGS: [f64; 3] = [0.5, 0.999, f64::INFINITY];
const MOST_UNITS: usize = 24;
/// Rounding a room that is nearer than this to a whole number of units would give extreme coefficients.
const LEAST_FRACTION: f64 = 0.01;
const LEAST_VIOLATION: f64 = 1e-3;
const WHOLE: f64 = 1e-6;

#[derive(Clone, Copy)]
pub struct Rung {
    /// With the rungs below it.
    pub height: f64,
    /// How far the relaxation takes it, from 0 to 1.
    pub taken: f64,
}

/// The ladders' heights add up to at most `room` plus a variable that is not negative, now at `extra`.
pub struct Ladders {
    pub ladders: Vec<Vec<Rung>>,
    pub room: f64,
    pub extra: f64,
}

/// The `rises` of the rungs taken add up to at most `room` plus `of_extra` times that variable. No rise is negative.
pub struct Rounded {
    pub rises: Vec<Vec<f64>>,
    pub room: f64,
    pub of_extra: f64,
    depth: f64,
}

fn height(ladder: &[Rung], rungs: usize) -> f64 {
    rungs.checked_sub(1).map_or(0.0, |top| ladder[top].height)
}

impl Ladders {
    /// The rounding that the relaxation violates most deeply, if any.
    pub fn rounded(&self) -> Option<Rounded> {
        let at_footing = |least_taken: f64| {
            let footing = |ladder: &Vec<Rung>| height(ladder, ladder.partition_point(|rung| rung.taken > least_taken));
            let footings: Vec<f64> = self.ladders.iter().map(footing).collect();
            self.units(&footings).into_iter().filter_map(move |unit| self.in_units(&footings, unit))
        };
        FOOTINGS.into_iter().flat_map(at_footing).max_by(|one, other| one.depth.total_cmp(&other.depth))
    }

    /// How far the ends of the partly taken rungs are from their footing, and half of that. The largest come first.
    fn units(&self, footings: &[f64]) -> Vec<f64> {
        let mut units = Vec::new();
        for (ladder, footing) in self.ladders.iter().zip(footings) {
            for place in (0..ladder.len()).filter(|place| (WHOLE..1.0 - WHOLE).contains(&ladder[*place].taken)) {
                units.extend([place, place + 1].map(|rungs| (height(ladder, rungs) - footing).abs()));
            }
        }
        units.retain(|unit| *unit > 0.0);
        units.sort_by(|one, other| other.total_cmp(one));
        units.dedup();
        let one_in = units.len().div_ceil(MOST_UNITS).max(1);
        units.into_iter().step_by(one_in).flat_map(|unit| [unit, unit / 2.0]).collect()
    }

    fn in_units(&self, footings: &[f64], unit: f64) -> Option<Rounded> {
        let room = (self.room - footings.iter().sum::<f64>()) / unit;
        let fraction = room - room.floor();
        if !(LEAST_FRACTION..1.0 - LEAST_FRACTION).contains(&fraction) {
            return None;
        }
        let round = |units: f64| units.floor() + (units - units.floor() - fraction).max(0.0) / (1.0 - fraction);
        let of_extra = 1.0 / (unit * (1.0 - fraction));
        let (mut room, mut rises, mut used, mut squares) = (room.floor(), Vec::new(), -of_extra * self.extra, 0.0);
        for (ladder, footing) in self.ladders.iter().zip(footings) {
            let level = |rungs: usize| round((height(ladder, rungs) - footing) / unit);
            let own: Vec<f64> = (0..ladder.len()).map(|place| (level(place + 1) - level(place)).max(0.0)).collect();
            for (rise, rung) in own.iter().zip(ladder) {
                used += rise * rung.taken;
                squares += if rung.taken < 1.0 - WHOLE { rise * rise } else { 0.0 };
            }
            room -= level(0);
            rises.push(own);
        }
        let depth = (used - room) / squares.sqrt().max(WHOLE);
        (used - room > LEAST_VIOLATION).then_some(Rounded { rises, room, of_extra, depth })
    }
}
