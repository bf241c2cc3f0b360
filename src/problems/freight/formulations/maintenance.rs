//! Preventive maintenance.

use super::Builder;
use super::fleet::Start;
use crate::problems::freight::instance::{Maintenance, ServiceRule, Vehicle};
use good_lp::{Expression, Variable, constraint, variable};

impl Builder<'_> {
    /// Adds the services to a vehicle's flow (3-26), with their rules.
    pub(super) fn maintain(
        &mut self,
        vehicle: Vehicle,
        available: usize,
        maintenance: &Maintenance,
        starts: &[Start],
        balance: &mut [Expression],
    ) {
        let mut services = Vec::new();
        for start in available..self.instance.instants.saturating_sub(maintenance.duration) {
            let service = self.formulation.variable("service", (vehicle, start), variable().binary());
            self.formulation.charge(service, -maintenance.cost);
            balance[start] -= service;
            balance[start + maintenance.duration] += service;
            services.push((start, service));
            self.services.push((vehicle, start, service));
        }
        self.service_interval(vehicle, maintenance, starts, &services);
        self.service_window(vehicle, maintenance, &services);
    }

    /// (3-33), through an odometer that routes raise and that a service takes back by one interval.
    /// Where it stops at 0, unused distance is lost; the printed rule lets it go below.
    fn service_interval(
        &mut self,
        vehicle: Vehicle,
        maintenance: &Maintenance,
        starts: &[Start],
        services: &[(usize, Variable)],
    ) {
        let mut changes = vec![Expression::default(); self.instance.instants - 1];
        starts.iter().for_each(|start| changes[start.departure] += start.distance * start.variable);
        services.iter().for_each(|(start, service)| changes[*start] -= maintenance.interval * *service);
        let least = match self.instance.service_rule {
            ServiceRule::BetweenServices => 0.0,
            ServiceRule::Cumulative => -maintenance.interval * services.len() as f64,
        };
        let mut before = Expression::from(maintenance.driven);
        for (instant, change) in changes.into_iter().enumerate() {
            let range = variable().clamp(least, maintenance.interval);
            let odometer = self.formulation.variable("odometer", (vehicle, instant), range);
            self.formulation.add("service_interval", (vehicle, instant), constraint!(before + change <= odometer));
            before = odometer.into();
        }
    }

    /// (3-34): at most one service starts in any window.
    fn service_window(&mut self, vehicle: Vehicle, maintenance: &Maintenance, services: &[(usize, Variable)]) {
        let length = (maintenance.window + 1).min(services.len());
        if length > 1 {
            for window in services.windows(length) {
                let started: Expression = window.iter().map(|(_, service)| service).sum();
                self.formulation.add("service_window", (vehicle, window[0].0), constraint!(started <= 1));
            }
        }
    }
}
