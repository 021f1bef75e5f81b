//! What threads that search the same problem tell each other: short learnt clauses, and that one of them is done.

use super::Cdcl;
use crate::lit::{Lit, Var};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// Clauses with their glues.
type Inbox = Vec<(Vec<Lit>, u32)>;

#[derive(Debug)]
pub(crate) struct Exchange {
    inboxes: Vec<Mutex<Inbox>>,
    pub finished: AtomicBool,
}

impl Exchange {
    pub fn new(members: usize) -> Self {
        Exchange { inboxes: (0..members).map(|_| Mutex::default()).collect(), finished: AtomicBool::new(false) }
    }

    fn inbox(&self, member: usize) -> MutexGuard<'_, Inbox> {
        self.inboxes[member].lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Membership {
    exchange: Arc<Exchange>,
    member: usize,
}

impl Cdcl {
    pub fn join(&mut self, exchange: &Arc<Exchange>, member: usize) {
        self.link = Some(Membership { exchange: Arc::clone(exchange), member });
    }

    /// Makes this search differ from those of the other members.
    pub fn diversify(&mut self, member: usize) {
        (0..member % 4).for_each(|_| self.next_mode());
        if member > 0 {
            self.shuffle(self.options.seed.wrapping_add(member as u64));
        }
    }

    /// Disturbs the order of the variables by less than one conflict would.
    pub fn shuffle(&mut self, seed: u64) {
        let mut random = fastrand::Rng::with_seed(seed);
        for var in 0..self.trail.vars() as u32 {
            self.order.bump(Var(var), random.f32() / 4.0);
        }
    }

    pub fn is_interrupted(&self) -> bool {
        let finished = |link: &Membership| link.exchange.finished.load(Ordering::Relaxed);
        self.options.interrupt.is_raised()
            || self.statistics.conflicts >= self.conflict_limit
            || self.link.as_ref().is_some_and(finished)
    }

    pub(super) fn export(&self, lits: &[Lit], glue: u32) {
        if let Some(link) = self
            .link
            .as_ref()
            .filter(|_| glue <= self.tuning().shared_glue && lits.len() <= self.tuning().shared_length)
        {
            for member in (0..link.exchange.inboxes.len()).filter(|&member| member != link.member) {
                link.exchange.inbox(member).push((lits.to_vec(), glue));
            }
        }
    }

    pub(super) fn import(&mut self) {
        let Some(link) = &self.link else { return };
        let received = std::mem::take(&mut *link.exchange.inbox(link.member));
        for (lits, glue) in received {
            // Each member eliminates variables of its own.
            if !lits.iter().any(|lit| self.elimination.is_eliminated(lit.var())) {
                self.add_with_glue(&lits, Some(glue + 1));
            }
        }
    }
}
