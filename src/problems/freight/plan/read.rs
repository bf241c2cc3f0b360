//! Reads a plan file.

use super::{Handling, Hire, Move, Plan, Service, Trip};
use crate::input::{Fields, InputError, Node};
use crate::problems::freight::instance::{Centre, Instance, Vehicle, records};

pub fn read(instance: &Instance, root: Node<'_>) -> Result<Plan, InputError> {
    let file = root.fields(&["problem", "version", "trips", "moves", "services", "handling", "hires"])?;
    let reader = Reader(instance);
    let mut plan = reader.dispatch(root)?;
    for (_, fields) in
        records(file.optional("handling"), &["vehicle", "instant", "centre", "demand", "load", "unload"])?
    {
        plan.handling.push(Handling {
            vehicle: reader.vehicle(&fields, true)?,
            instant: reader.instant(&fields, "instant")?,
            centre: reader.centre(&fields, "centre")?,
            demand: instance.demands.find(fields.required("demand")?)?,
            load: fields.amount_or("load", 0.0)?,
            unload: fields.amount_or("unload", 0.0)?,
        });
    }
    for (_, fields) in records(file.optional("hires"), &["vehicle", "from", "to", "departure", "count", "cargo"])? {
        let mut hire = reader.empty_hire(&fields)?;
        for (demand, weight) in fields.read("cargo", |map| instance.demands.names.entries(map))?.unwrap_or_default() {
            hire.cargo.push((demand, weight.amount()?));
        }
        plan.hires.push(hire);
    }
    Ok(plan)
}

/// Reads what a plan's file and its tables have in common.
pub struct Reader<'a>(pub &'a Instance);

impl Reader<'_> {
    /// A plan with the own vehicles' trips, moves and services.
    pub fn dispatch(&self, root: Node<'_>) -> Result<Plan, InputError> {
        let mut plan = Plan::default();
        for (_, fields) in records(root.get("trips"), &["vehicle", "route", "departure"])? {
            let route = self.0.routes.find(fields.required("route")?)?;
            let (vehicle, departure) = (self.vehicle(&fields, true)?, self.instant(&fields, "departure")?);
            plan.trips.push(Trip { vehicle, route, departure });
        }
        for (_, fields) in records(root.get("moves"), &["vehicle", "from", "to", "departure"])? {
            plan.moves.push(self.run(&fields, true)?);
        }
        for (_, fields) in records(root.get("services"), &["vehicle", "start"])? {
            plan.services
                .push(Service { vehicle: self.vehicle(&fields, true)?, start: self.instant(&fields, "start")? });
        }
        Ok(plan)
    }

    pub fn empty_hire(&self, fields: &Fields<'_>) -> Result<Hire, InputError> {
        let count = fields.whole_or("count", 1..=u32::MAX as usize, 1)?;
        Ok(Hire { run: self.run(fields, false)?, count, cargo: Vec::new() })
    }

    pub fn instant(&self, fields: &Fields<'_>, key: &str) -> Result<usize, InputError> {
        fields.period(key, self.0.instants)
    }

    pub fn centre(&self, fields: &Fields<'_>, key: &str) -> Result<Centre, InputError> {
        self.0.centres.find(fields.required(key)?)
    }

    fn vehicle(&self, fields: &Fields<'_>, is_own: bool) -> Result<Vehicle, InputError> {
        let node = fields.required("vehicle")?;
        let vehicle = self.0.vehicles.find(node)?;
        if self.0.vehicles[vehicle].own.is_some() == is_own {
            return Ok(vehicle);
        }
        Err(node
            .error("is the wrong kind of vehicle here", "list hired vehicles under `hires`, and own ones elsewhere"))
    }

    fn run(&self, fields: &Fields<'_>, is_own: bool) -> Result<Move, InputError> {
        let ends = (self.centre(fields, "from")?, self.centre(fields, "to")?);
        Ok(Move { vehicle: self.vehicle(fields, is_own)?, ends, departure: self.instant(fields, "departure")? })
    }
}
