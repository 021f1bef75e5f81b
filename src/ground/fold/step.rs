//! The join step of a fold, and the chains of auxiliary atoms that it builds as they are needed.

use crate::ground::index::RowSet;
use crate::ground::join::{Join, Plan};
use crate::ground::rule::Fold;
use crate::ground::store::Store;
use crate::monitor::Stop;
use crate::symbol::{Relation, Symbol};
use sseq_solver::{Groups, Literal, Rule};

/// What is known of "one of these members holds".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Any {
    Never,
    If(Literal),
    Always,
}

/// An instance of the inner goals.
#[derive(Clone, Copy, Debug)]
struct Member {
    value: Symbol,
    /// A place in `Chains::bodies`.
    body: usize,
}

/// The instances of the inner goals for one combination of keys.
#[derive(Debug)]
struct Chains {
    /// Sorted by value.
    members: Vec<Member>,
    bodies: Groups<Literal>,
    /// Place `n` is for the `n` lowest members, or the `n` highest. Both grow on demand.
    lowest: Vec<Any>,
    highest: Vec<Any>,
    /// By the first member with some value: for all members with other values.
    others: Vec<Option<Any>>,
}

#[derive(Debug)]
pub struct FoldStep {
    fold: Fold,
    inner: Join,
    keys: RowSet,
    key: Vec<Symbol>,
    /// By the number of the key.
    chains: Vec<Chains>,
    /// Whether the step only counts. It then builds no chain, and always passes, so that the trial sees all its work.
    pub is_trial: bool,
    /// The members of all chains so far, and how many of them the last pass stood for.
    pub members: u64,
    pub covered: u64,
}

impl FoldStep {
    pub fn new(fold: &Fold, bound: &[bool], store: &mut Store) -> Self {
        FoldStep {
            inner: Plan::default().compile(&fold.goals, &mut bound.to_vec(), store),
            fold: fold.clone(),
            keys: RowSet::default(),
            key: Vec::new(),
            chains: Vec::new(),
            is_trial: false,
            members: 0,
            covered: 0,
        }
    }

    pub fn holds(
        &mut self,
        store: &mut Store,
        slots: &mut [Symbol],
        literals: &mut Vec<Literal>,
    ) -> Result<bool, Stop> {
        let number = self.chains_for(store, slots)?;
        let chains = &mut self.chains[number];
        self.covered = 0;
        if chains.members.is_empty() {
            return Ok(self.is_trial);
        }
        let Some(bound) = store.value(&self.fold.bound, slots)? else { return Ok(self.is_trial) };
        let order = |member: &Member| store.program.symbols.compare(member.value, bound);
        let less = chains.members.partition_point(|member| order(member).is_lt());
        let at_most = chains.members.partition_point(|member| order(member).is_le());
        let all = chains.members.len();
        let (lowest, highest) = match self.fold.relation {
            Relation::Less => (less, 0),
            Relation::AtMost => (at_most, 0),
            Relation::AtLeast => (0, all - less),
            Relation::Greater => (0, all - at_most),
            Relation::Unequal if less == at_most => (all, 0),
            Relation::Unequal => (less, all - at_most),
            Relation::Equal => unreachable!("an equation is a lookup, and is never folded"),
        };
        self.covered = (lowest + highest) as u64;
        if self.is_trial {
            return Ok(true);
        }
        let any = chains.any_of(lowest, highest, store);
        if let Any::If(literal) = any {
            literals.push(literal);
        }
        Ok(any != Any::Never)
    }

    fn chains_for(&mut self, store: &mut Store, slots: &mut [Symbol]) -> Result<usize, Stop> {
        self.key.clear();
        self.key.extend(self.fold.keys.iter().map(|&slot| slots[slot as usize]));
        let (number, is_new) = self.keys.insert(&self.key);
        if is_new {
            let (mut members, mut bodies) = (Vec::new(), Groups::default());
            while self.inner.next(store, slots)? {
                let body = bodies.push(self.inner.literals.iter().copied());
                members.push(Member { value: slots[self.fold.slot as usize], body });
            }
            members.sort_by(|a, b| store.program.symbols.compare(a.value, b.value));
            self.members += members.len() as u64;
            let (lowest, highest) = (vec![Any::Never], vec![Any::Never]);
            self.chains.push(Chains { members, bodies, lowest, highest, others: Vec::new() });
        }
        Ok(number as usize)
    }
}

impl Chains {
    /// For so many of the lowest members together with so many of the highest.
    fn any_of(&mut self, lowest: usize, highest: usize, store: &mut Store) -> Any {
        debug_assert!(lowest + highest <= self.members.len());
        extend(&mut self.lowest, lowest, store, |place| &self.bodies[self.members[place].body]);
        let last = self.members.len() - 1;
        extend(&mut self.highest, highest, store, |place| &self.bodies[self.members[last - place].body]);
        match (self.lowest[lowest], self.highest[highest]) {
            (Any::Always, _) | (_, Any::Always) => Any::Always,
            (Any::Never, only) | (only, Any::Never) => only,
            (below, Any::If(above)) => {
                self.others.resize(self.members.len(), None);
                *self.others[lowest].get_or_insert_with(|| either(below, &[above], store))
            }
        }
    }
}

/// Makes `chain` reach over `count` members.
fn extend<'a>(chain: &mut Vec<Any>, count: usize, store: &mut Store, body_at: impl Fn(usize) -> &'a [Literal]) {
    for place in chain.len() - 1..count {
        chain.push(either(chain[place], body_at(place), store));
    }
}

fn either(first: Any, body: &[Literal], store: &mut Store) -> Any {
    match first {
        _ if body.is_empty() => Any::Always,
        Any::Always => Any::Always,
        Any::Never => Any::If(store.conjoin(body)),
        Any::If(first) => {
            let either = store.auxiliary();
            store.define(Rule::basic(&[either], &[first]));
            store.define(Rule::basic(&[either], body));
            Any::If(either)
        }
    }
}
