//! Several threads that run one method on one instance, and share the best plan and bound.

use super::Event;
use crate::mip::Sense;
use crate::planning::MethodError;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError, mpsc};

pub struct Team<Plan> {
    pub size: usize,
    board: Mutex<Board<Plan>>,
    is_over: AtomicBool,
}

/// The best that any member has found, in the method's units.
pub(super) struct Board<Plan> {
    pub best: Option<(Plan, f64)>,
    pub bound: Option<f64>,
}

/// A solver's search may run as deep on a member's stack as on the main thread's.
const STACK: usize = 8 << 20;

impl<Plan: Send> Team<Plan> {
    /// Runs `work` for each member until the first, which leads, is done. Reports the plans and bounds that are the
    /// best so far, and whatever else the leader says.
    pub fn work(
        size: usize,
        sense: Sense,
        report: &mut dyn FnMut(Event),
        work: impl Fn(&Self, usize, &mut dyn FnMut(Event)) -> Result<(), MethodError> + Sync,
    ) -> Result<(), MethodError> {
        let team = Self { size, board: Mutex::new(Board { best: None, bound: None }), is_over: AtomicBool::new(false) };
        run_members(size, sense, report, &|| team.disband(), &|member, report| work(&team, member, report))
    }

    pub(super) fn board(&self) -> MutexGuard<'_, Board<Plan>> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Tells every member to stop.
    pub(super) fn disband(&self) {
        self.is_over.store(true, Ordering::Relaxed);
    }

    pub(super) fn is_over(&self) -> bool {
        self.is_over.load(Ordering::Relaxed)
    }
}

type Work<'w> = &'w (dyn Fn(usize, &mut dyn FnMut(Event)) -> Result<(), MethodError> + Sync);

fn run_members(
    size: usize,
    sense: Sense,
    report: &mut dyn FnMut(Event),
    disband: &(dyn Fn() + Sync),
    work: Work<'_>,
) -> Result<(), MethodError> {
    let (sender, events) = mpsc::channel();
    std::thread::scope(|scope| {
        let start = |member: usize| {
            let sender = sender.clone();
            std::thread::Builder::new().stack_size(STACK).spawn_scoped(scope, move || {
                let outcome = work(member, &mut |event| drop(sender.send((member, event))));
                if member == 0 {
                    disband();
                }
                outcome
            })
        };
        let members: Vec<_> = (0..size).map(start).collect();
        drop(sender);
        if members.iter().any(Result::is_err) {
            disband();
        }
        let (mut cheapest, mut highest) = (f64::INFINITY, f64::NEG_INFINITY);
        for (member, event) in events {
            match event {
                Event::Plan { objective, .. } if sense.sign() * objective >= cheapest => continue,
                Event::Plan { objective, .. } => cheapest = sense.sign() * objective,
                Event::Bound(bound) if sense.sign() * bound <= highest => continue,
                Event::Bound(bound) => highest = sense.sign() * bound,
                Event::Metric(..) | Event::Note(_) | Event::Infeasible(_) if member > 0 => continue,
                _ => {}
            }
            report(event);
        }
        members.into_iter().try_for_each(|member| {
            let refusal =
                |error| MethodError::NotApplicable(format!("{size} threads cannot start ({error}): ask for fewer"));
            member.map_err(refusal)?.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    })
}
