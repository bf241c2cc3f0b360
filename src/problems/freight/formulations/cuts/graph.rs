//! One demand's flow network, read off its balance rows, and the narrowest borders across it.

use crate::mip::{Model, column};
use crate::problems::freight::formulations::Reachable;
use std::collections::VecDeque;
use std::ops::Range;

/// Less room than this share of the demand on an arc counts as none.
const NO_ROOM: f64 = 1e-4;

pub struct Arc {
    pub column: usize,
    /// The moving legs that it rides. None for storage, handling and waiting.
    pub legs: Range<usize>,
    tail: usize,
    head: usize,
}

pub struct Graph {
    pub arcs: Vec<Arc>,
    /// The arcs at each node, either way.
    incident: Vec<Vec<usize>>,
    origin: usize,
    destination: usize,
}

impl Graph {
    /// A balance row is a node: it holds each arc that leaves with one sign, and each that arrives with the other.
    pub fn new(model: &Model, demand: &Reachable, legs_of: &[Range<usize>]) -> Self {
        let rows = &model.rows[demand.balances.clone()];
        let (mut origin, destination) = (0, rows.len());
        let terms = rows.iter().enumerate().flat_map(|(node, row)| row.terms.iter().map(move |term| (*term, node)));
        let mut terms: Vec<((usize, f64), usize)> = terms.collect();
        terms.sort_by_key(|((column, _), _)| *column);
        let (mut arcs, mut incident) = (Vec::new(), vec![Vec::new(); destination + 1]);
        for ends in terms.chunk_by(|one, other| one.0.0 == other.0.0) {
            let end = |leaves: bool| ends.iter().find(|((_, sign), _)| (*sign < 0.0) == leaves).map(|(_, node)| *node);
            let (variable, head) = (ends[0].0.0, end(false).unwrap_or(destination));
            if variable == column(demand.served) {
                origin = head;
            } else if let Some(tail) = end(true) {
                [tail, head].into_iter().for_each(|node| incident[node].push(arcs.len()));
                arcs.push(Arc { column: variable, legs: legs_of[variable].clone(), tail, head });
            }
        }
        Self { arcs, incident, origin, destination }
    }

    /// The arcs of the two minimum cuts that lie nearest the origin and nearest the destination.
    /// Whatever the widths, which are shares of the demand, all served cargo crosses each.
    pub fn narrowest(&self, width: impl Fn(&Arc) -> f64) -> [Vec<usize>; 2] {
        // The room on each arc, backward and forward.
        let mut room: Vec<[f64; 2]> = self.arcs.iter().map(|arc| [0.0, width(arc)]).collect();
        let mut reached = self.explore(&room, true);
        while reached[self.destination].is_some() {
            let step = |node: usize| reached[node].filter(|_| node != self.origin).map(|arc| (arc, node));
            let path = std::iter::successors(step(self.destination), |(arc, node)| step(self.other_end(*arc, *node)));
            let path: Vec<_> = path.map(|(arc, node)| (arc, usize::from(self.arcs[arc].head == node))).collect();
            let pushed = path.iter().map(|(arc, way)| room[*arc][*way]).fold(f64::INFINITY, f64::min);
            for (arc, way) in path {
                room[arc][way] -= pushed;
                room[arc][1 - way] += pushed;
            }
            reached = self.explore(&room, true);
        }
        let reaching = self.explore(&room, false);
        [self.leaving(|node| reached[node].is_some()), self.leaving(|node| reaching[node].is_none())]
    }

    /// The arc by which each node is reached from the origin, or else by which it reaches the destination.
    fn explore(&self, room: &[[f64; 2]], from_origin: bool) -> Vec<Option<usize>> {
        let start = if from_origin { self.origin } else { self.destination };
        let (mut reached, mut open) = (vec![None; self.incident.len()], VecDeque::from([start]));
        reached[start] = Some(0);
        while let Some(node) = open.pop_front() {
            for &arc in &self.incident[node] {
                let (next, forward) = (self.other_end(arc, node), (self.arcs[arc].tail == node) == from_origin);
                if room[arc][usize::from(forward)] > NO_ROOM && reached[next].is_none() {
                    reached[next] = Some(arc);
                    open.push_back(next);
                }
            }
        }
        reached
    }

    fn other_end(&self, arc: usize, node: usize) -> usize {
        self.arcs[arc].tail + self.arcs[arc].head - node
    }

    fn leaving(&self, inside: impl Fn(usize) -> bool) -> Vec<usize> {
        (0..self.arcs.len()).filter(|arc| inside(self.arcs[*arc].tail) && !inside(self.arcs[*arc].head)).collect()
    }
}
