//! A portfolio of searches over one problem. All members have the same variables, and receive every addition.

use crate::cdcl::{Budget, Cdcl, Exchange, Outcome};
use crate::lit::Lit;
use std::sync::Arc;
use std::sync::atomic::Ordering;

/// Asks for the model that is best by `preferences` among those with all `assumptions`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Call<'a> {
    pub assumptions: &'a [Lit],
    /// Each is true in the model unless those before it rule that out.
    pub preferences: &'a [Lit],
}

#[derive(Clone)]
pub(crate) struct Team {
    /// The first member, and once a call has been hard enough, its helpers.
    pub members: Vec<Cdcl>,
    /// The member that gave the last answer.
    winner: usize,
}

impl Team {
    pub fn new(leader: Cdcl) -> Self {
        Team { members: vec![leader], winner: 0 }
    }

    pub fn leader(&self) -> &Cdcl {
        &self.members[0]
    }

    pub fn leader_mut(&mut self) -> &mut Cdcl {
        &mut self.members[0]
    }

    pub fn winner(&self) -> &Cdcl {
        &self.members[self.winner]
    }

    pub fn winner_mut(&mut self) -> &mut Cdcl {
        &mut self.members[self.winner]
    }

    /// Sends the helpers away.
    pub fn alone(&mut self) -> &mut Cdcl {
        self.members.truncate(1);
        self.winner = 0;
        self.leader_mut()
    }

    /// Applies a change to all members. It must give the same result for each.
    pub fn change<T>(&mut self, mut apply: impl FnMut(&mut Cdcl) -> T) -> T {
        self.members[1..].iter_mut().for_each(|member| drop(apply(member)));
        apply(self.leader_mut())
    }

    /// Returns the first answer of any member.
    pub fn solve(&mut self, call: Call, budget: Budget) -> Outcome {
        let Call { assumptions, preferences } = call;
        let (threads, solo) = (self.leader().options.threads, self.leader().tuning().solo);
        self.winner = 0;
        if threads <= 1 || budget.conflicts <= solo {
            return self.leader_mut().solve(assumptions, preferences, budget);
        }
        match self.leader_mut().solve(assumptions, preferences, Budget { conflicts: solo, ..budget }) {
            Outcome::Unknown => {}
            outcome => return outcome,
        }
        if self.members.len() < threads {
            self.members.resize(threads, self.leader().clone());
            self.members[1..].iter_mut().for_each(|helper| helper.statistics = Default::default());
            self.members.iter_mut().enumerate().for_each(|(index, member)| member.diversify(index));
        }
        self.race(call, budget)
    }

    /// Only the leader searches, since such a call is short.
    pub fn solve_holding(&mut self, selector: Lit, held: &[Lit], budget: Budget) -> Outcome {
        self.winner = 0;
        self.leader_mut().solve_holding(selector, held, budget)
    }

    fn race(&mut self, Call { assumptions, preferences }: Call, budget: Budget) -> Outcome {
        let exchange = Arc::new(Exchange::new(self.members.len()));
        let run = |index: usize, member: &mut Cdcl| {
            member.join(&exchange, index);
            let outcome = member.solve(assumptions, preferences, if index == 0 { budget } else { Budget::UNLIMITED });
            exchange.finished.store(true, Ordering::Relaxed);
            member.link = None;
            outcome
        };
        let mut outcomes = vec![Outcome::Unknown; self.members.len()];
        std::thread::scope(|scope| {
            let mut places = self.members.iter_mut().zip(&mut outcomes).enumerate();
            let leader = places.next();
            for (index, (member, outcome)) in places {
                // A helper that cannot start is merely missed.
                let _ = std::thread::Builder::new().spawn_scoped(scope, move || *outcome = run(index, member));
            }
            if let Some((index, (member, outcome))) = leader {
                *outcome = run(index, member);
            }
        });
        self.winner = outcomes.iter().position(|&outcome| outcome != Outcome::Unknown).unwrap_or(0);
        outcomes[self.winner]
    }
}
