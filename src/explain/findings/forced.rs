//! What follows from a conflict without splitting cases.

use crate::explain::search::Conflict;
use crate::program::Program;
use sseq_solver::{Atom, Groups, Kind, Literal};

const MOST_PASSES: usize = 50;
const MOST_NAMED: usize = 4;

/// For each atom its truth, if that is forced.
pub struct Forced(Vec<Option<bool>>);

impl Forced {
    /// Forwards, and without the constraints that the conflict ends in: facts hold, a rule with a true body gives its
    /// head, and an atom that needs a derivation is false once all of its bodies are.
    pub fn new(conflict: &Conflict, program: &Program, defining: &Groups<u32>) -> Self {
        let mut forced = Forced(vec![None; program.rules.atom_count()]);
        for rule in program.rules.iter().filter(|rule| rule.kind == Kind::Basic && rule.head.len() == 1) {
            if rule.body_holds(|literal| forced.of(literal) == Some(true)) {
                forced.0[rule.head[0].atom().index()] = Some(true);
            }
        }
        let is_needy = |&atom: &Atom| program.atoms.is_auxiliary(atom) || conflict.has_atom(atom);
        let needy: Vec<Atom> = program.rules.atoms().filter(is_needy).collect();
        let definitions =
            needy.iter().filter(|&&atom| program.atoms.is_auxiliary(atom)).flat_map(|atom| &defining[atom.index()]);
        for _ in 0..MOST_PASSES {
            let before = forced.0.clone();
            for rule in conflict.rules.iter().chain(definitions.clone()).map(|&rule| program.rules.get(rule as usize)) {
                match (rule.head, rule.body) {
                    ([head], _) if rule.body_holds(|literal| forced.of(literal) == Some(true)) => forced.set(*head),
                    ([], [only]) if only.wants() => forced.set(only.negated()),
                    _ => {}
                }
            }
            for &atom in &needy {
                if !defining[atom.index()].iter().any(|&rule| forced.may_fire(rule, program)) {
                    forced.set(atom.negative());
                }
            }
            if forced.0 == before {
                break;
            }
        }
        forced
    }

    /// All of an answer set.
    pub fn by(model: &[bool]) -> Self {
        Forced(model.iter().copied().map(Some).collect())
    }

    pub fn of(&self, literal: Literal) -> Option<bool> {
        self.0[literal.atom().index()].map(|value| value == literal.wants())
    }

    fn set(&mut self, literal: Literal) {
        self.0[literal.atom().index()].get_or_insert(literal.wants());
    }

    fn may_fire(&self, rule: u32, program: &Program) -> bool {
        program.rules.get(rule as usize).body_holds(|literal| self.of(literal) != Some(false))
    }

    /// Also backwards: what a constraint other than `spared` demands holds, and so does the only body that can give it.
    fn with_demands(&self, conflict: &Conflict, spared: u32, program: &Program, defining: &Groups<u32>) -> Self {
        let mut forced = Forced(self.0.clone());
        let mut demanded = Vec::from_iter(conflict.wanted.map(Atom::positive));
        for rule in conflict.rules.iter().filter(|&&rule| rule != spared).map(|&rule| program.rules.get(rule as usize))
        {
            let mut open = rule.body.iter().filter(|&&literal| self.of(literal) != Some(true));
            if let (true, Some(only), None) = (rule.is_constraint(), open.next(), open.next()) {
                demanded.push(only.negated());
            }
        }
        while let Some(literal) = demanded.pop() {
            if forced.of(literal).is_some() {
                continue;
            }
            forced.set(literal);
            let mut ways = defining[literal.atom().index()].iter().filter(|&&rule| forced.may_fire(rule, program));
            if let (true, Some(&only), None) = (literal.wants(), ways.next(), ways.next())
                && program.rules.get(only as usize).kind != Kind::Sum
            {
                demanded.extend(program.rules.get(only as usize).body);
            }
        }
        forced
    }

    /// If the aggregate of a constraint is sure to miss its bound: by how much, and with which atoms.
    pub fn missed_bound(
        &self,
        constraint: u32,
        conflict: &Conflict,
        program: &Program,
        defining: &Groups<u32>,
    ) -> Option<String> {
        let tally = program.tallies.of(constraint).next()?;
        let forced = self.with_demands(conflict, constraint, program, defining);
        let (base, terms) = program.tallies.terms(tally);
        let mut least = base;
        let mut most = base;
        let mut held = Vec::new();
        for (literal, weight) in terms {
            match forced.of_term(literal, program, defining) {
                Some((true, atom)) => {
                    (least, most) = (least + weight, most + weight);
                    held.extend(atom.map(|atom| program.show_atom(atom)));
                }
                Some((false, _)) => {}
                None => (least, most) = (least + weight.min(0), most + weight.max(0)),
            }
        }
        let bounds = tally
            .guards
            .into_iter()
            .flatten()
            .flat_map(|(_, bound)| [bound.saturating_sub(1), bound, bound.saturating_add(1)]);
        let mut telling = bounds.filter(|value| (least..=most).contains(value)).chain([least, most]);
        let breach = tally.breach(least).filter(|_| telling.all(|value| tally.breach(value).is_some()))?;
        let is_too_large = breach.allowed.iter().any(|&(_, bound)| least >= bound) && !held.is_empty();
        let value = match (least == most, is_too_large) {
            (true, _) => format!("is {least}"),
            (false, true) => format!("is at least {least}"),
            (false, false) => format!("reaches at most {most}"),
        };
        let rest = held.split_off(held.len().min(MOST_NAMED)).len();
        if rest > 0 {
            held.push(format!("and {rest} more"));
        }
        let witnesses = if is_too_large { format!(", by {}", held.join(", ")) } else { String::new() };
        Some(format!("the {} {value}{witnesses}; {}", breach.function(), breach.demand()))
    }

    /// The truth of a term of an aggregate, with the last of the user's atoms that it stands for.
    fn of_term(&self, literal: Literal, program: &Program, defining: &Groups<u32>) -> Option<(bool, Option<Atom>)> {
        if !program.atoms.is_auxiliary(literal.atom()) {
            return self.of(literal).map(|truth| (truth, literal.wants().then(|| literal.atom())));
        }
        let mut bodies = defining[literal.atom().index()].iter().map(|&rule| program.rules.get(rule as usize));
        match bodies.find(|rule| literal.wants() && rule.body_holds(|part| self.of(part) == Some(true))) {
            Some(rule) => {
                let named = rule.positive_body().filter(|&atom| !program.atoms.is_auxiliary(atom));
                let is_chosen = |atom: &Atom| {
                    defining[atom.index()].iter().any(|&rule| program.rules.get(rule as usize).kind == Kind::Choice)
                };
                Some((true, named.max_by_key(|atom| (is_chosen(atom), *atom))))
            }
            None => self.of(literal).map(|truth| (truth, None)),
        }
    }
}
