//! The two reformulations of one stream of demand: which source meets what share of each period.
//!
//! Both describe the convex hull of the stream's uncapacitated plans, so their linear relaxations agree.

use crate::mip::Formulation;
use crate::problems::lotsizing::instance::{DemandKey, Item, Period, Site};
use crate::support::grid::Grid;
use good_lp::{Expression, Variable, constraint, variable};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    /// Eppen and Martin (1987).
    ShortestPath,
    /// Krarup and Bilde (1977).
    FacilityLocation,
}

/// An item's demand at a site. Periods without demand are left out, since they need no setup.
pub struct Stream {
    pub item: Item,
    pub site: Site,
    pub dues: Vec<(Period, f64)>,
}

#[derive(Clone, Copy)]
pub struct Source {
    /// The setup or vehicle that it needs.
    pub gate: Option<Variable>,
    /// The first period whose demand it can meet.
    pub from: Period,
}

/// The fraction of some consecutive dues that one source meets.
pub struct Share {
    pub source: usize,
    pub dues: Range<usize>,
    pub variable: Variable,
}

impl Stream {
    /// Every stream of `demand` that has any.
    pub fn all(demand: &Grid<DemandKey, f64>) -> impl Iterator<Item = Self> {
        let periods = demand.shape()[2];
        let streams = demand.keys().filter(|(_, _, period)| period.0 == 0).map(move |(item, site, _)| {
            let dues = (0..periods).map(|period| (Period(period), demand[(item, site, Period(period))]));
            Self { item, site, dues: dues.filter(|(_, amount)| *amount > 0.0).collect() }
        });
        streams.filter(|stream| !stream.dues.is_empty())
    }

    pub fn units(&self, share: &Share) -> f64 {
        self.dues[share.dues.clone()].iter().map(|(_, amount)| amount).sum()
    }

    /// The place of the first due that `source` can meet.
    pub fn first_due(&self, source: Source) -> usize {
        self.dues.partition_point(|(period, _)| *period < source.from)
    }

    /// Meets every due from `sources`. `layer` tells apart the names of several covers of one stream.
    pub fn cover(&self, formulation: &mut Formulation, form: Form, layer: usize, sources: &[Source]) -> Vec<Share> {
        let mut cover = Cover { formulation, stream: self, layer, shares: Vec::new() };
        for (number, source) in sources.iter().enumerate() {
            match form {
                Form::ShortestPath => cover.arcs(number, *source),
                Form::FacilityLocation => cover.assignments(number, *source),
            }
        }
        match form {
            Form::ShortestPath => cover.flow(),
            Form::FacilityLocation => cover.meet_each_due(),
        }
        cover.shares
    }
}

struct Cover<'a> {
    formulation: &'a mut Formulation,
    stream: &'a Stream,
    layer: usize,
    shares: Vec<Share>,
}

impl Cover<'_> {
    fn key(&self, source: usize, due: usize) -> (Item, Site, usize, usize, Period) {
        (self.stream.item, self.stream.site, self.layer, source, self.stream.dues[due].0)
    }

    fn share(&mut self, source: usize, dues: Range<usize>) -> Variable {
        let variable = self.formulation.variable("share", self.key(source, dues.end - 1), variable().min(0));
        self.shares.push(Share { source, dues, variable });
        variable
    }

    /// (2.27): an arc from the source to each later period, all under one setup.
    fn arcs(&mut self, number: usize, source: Source) {
        let (first, count) = (self.stream.first_due(source), self.stream.dues.len());
        let leaving: Expression = (first..count).map(|last| self.share(number, first..last + 1)).sum();
        if let Some(gate) = source.gate.filter(|_| first < count) {
            self.formulation.add("gate", self.key(number, first), constraint!(leaving <= gate));
        }
    }

    /// (2.24) and (2.25): one unit of flow crosses the horizon.
    fn flow(&mut self) {
        let mut net_outflow = vec![Expression::default(); self.stream.dues.len() + 1];
        for share in &self.shares {
            net_outflow[share.dues.start] += share.variable;
            net_outflow[share.dues.end] -= share.variable;
        }
        for (due, outflow) in net_outflow.into_iter().take(self.stream.dues.len()).enumerate() {
            self.formulation.add("flow", self.due_key(due), constraint!(outflow == f64::from(due == 0)));
        }
    }

    /// (2.33): each share needs the setup.
    fn assignments(&mut self, number: usize, source: Source) {
        for due in self.stream.first_due(source)..self.stream.dues.len() {
            let share = self.share(number, due..due + 1);
            if let Some(gate) = source.gate {
                self.formulation.add("gate", self.key(number, due), constraint!(share <= gate));
            }
        }
    }

    /// (2.31)
    fn meet_each_due(&mut self) {
        let mut met = vec![Expression::default(); self.stream.dues.len()];
        self.shares.iter().for_each(|share| met[share.dues.start] += share.variable);
        for (due, met) in met.into_iter().enumerate() {
            self.formulation.add("meet", self.due_key(due), constraint!(met == 1));
        }
    }

    fn due_key(&self, due: usize) -> (Item, Site, usize, Period) {
        (self.stream.item, self.stream.site, self.layer, self.stream.dues[due].0)
    }
}
