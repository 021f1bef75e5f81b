//! For each atom of a conflict that needs a derivation: the rules that could give it, and where each of them fails.
//!
//! Ground instances are judged by what the conflict forces. Where the grounder made none, it is asked why.

use super::forced::Forced;
use crate::explain::search::Conflict;
use crate::ground::{Attempt, Grounding, Obstacle};
use crate::input::Grounded;
use crate::monitor::Stop;
use crate::output::Instance;
use crate::program::{AtomTable, Origin, PredicateId, Program, StatementId};
use crate::symbol::Symbol;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;
use sseq_solver::{Atom, Groups, Kind, Literal};

/// The grounder is asked about this many atoms of the conflict, and this many more are followed down.
const MOST_ASKED: usize = 50;
const MOST_FOLLOWED: usize = 120;
/// At one depth, only so many atoms of a predicate are followed. The others mostly fail alike.
const MOST_ALIKE: usize = 4;
const MOST_INSTANCES: usize = 20;

/// An atom, or a pattern of atoms with `Symbol::UNBOUND` for any value.
pub type Wanted = (PredicateId, Vec<Symbol>);

#[derive(Serialize)]
#[serde(rename_all = "PascalCase")]
pub struct Underivable {
    pub atom: String,
    pub rules: Vec<Failure>,
    /// Whether its predicate has facts, and no other rules.
    #[serde(skip)]
    pub is_input: bool,
}

/// A rule that could have derived an atom.
#[derive(Serialize)]
#[serde(rename_all = "PascalCase")]
pub struct Failure {
    #[serde(flatten)]
    pub instance: Instance,
    /// The literal that fails, or on which it hangs; none if the body is empty.
    pub literal: Option<String>,
    /// Whether the literal fails outright, not only in some of the cases that the conflict rules out.
    pub fails: bool,
    /// Whether the statement only makes the atom external, and that is false.
    #[serde(rename = "External", skip_serializing_if = "std::ops::Not::not")]
    pub is_external: bool,
    /// The other atoms of a disjunction, all of which must be false for it to give this one.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub rivals: Vec<String>,
    /// The part that it stands in, if that is not grounded.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub part: Option<String>,
    /// If the literal is under `not`: the statement that makes its atom true in any case.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub blocker: Option<Instance>,
    /// Whether it could choose the atom, and the answer set in question has not.
    #[serde(skip)]
    pub is_unchosen: bool,
    /// The node of the literal's atom, if that is followed.
    #[serde(skip)]
    pub lacks: Option<usize>,
}

impl Failure {
    fn of(instance: Instance) -> Self {
        Failure {
            instance,
            literal: None,
            fails: true,
            is_external: false,
            rivals: Vec::new(),
            part: None,
            blocker: None,
            is_unchosen: false,
            lacks: None,
        }
    }
}

pub struct Needed {
    pub wanted: Wanted,
    pub text: String,
    /// The node whose rule first lacked it; none for those that the story starts with.
    pub parent: Option<usize>,
    /// The statement that was first found to lack it.
    pub reader: Option<StatementId>,
    depth: usize,
}

/// What the instances of rules are judged by.
struct Judge<'a> {
    forced: &'a Forced,
    /// Whether an atom is one that has no derivation.
    is_needy: &'a dyn Fn(Atom) -> bool,
    defining: &'a Groups<u32>,
}

/// A rule fails to derive the node `from` for lack of the node `to`, which is a positive atom of its body.
#[derive(Clone, Copy)]
pub struct Lack {
    pub from: usize,
    pub to: usize,
}

#[derive(Default)]
pub struct Derivations {
    pub underivable: Vec<Underivable>,
    pub missing: Vec<Underivable>,
    /// The atoms of the two lists above, in order, each with its text.
    pub nodes: Vec<Needed>,
    pub edges: Vec<Lack>,
    /// The statements that the grounder found no instance of.
    pub failed: Vec<StatementId>,
    /// The rules of the conflict that have a choice or an aggregate without elements, each with what those lack.
    pub empty: Vec<(u32, String)>,
    numbers: FxHashMap<Wanted, usize>,
    /// How many nodes a predicate has at a depth.
    widths: FxHashMap<(PredicateId, usize), usize>,
}

fn wanted(atom: Atom, program: &Program) -> Wanted {
    (program.atoms.predicate_id(atom), program.atoms.args(atom).to_vec())
}

/// Whether a pattern has a negative number where no atom of its predicate has one. That is a step before the first.
fn is_before_time(predicate: PredicateId, args: &[Symbol], grounding: &Grounding) -> bool {
    let is_negative = |symbol: Symbol| {
        symbol != Symbol::UNBOUND && grounding.program().symbols.as_integer(symbol).is_some_and(|value| value < 0)
    };
    (0..args.len())
        .any(|place| is_negative(args[place]) && !grounding.rows(predicate).any(|row| is_negative(row[place])))
}

impl Derivations {
    /// `asked` are patterns of the user's question that fit no atom.
    pub fn find(
        conflict: &Conflict,
        asked: &[(Wanted, String)],
        forced: &Forced,
        defining: &Groups<u32>,
        grounded: &mut Grounded,
    ) -> Result<Self, Stop> {
        let atoms = in_order(conflict, grounded.program());
        let mut found = Derivations::starting_with(&atoms, grounded.program());
        asked.iter().for_each(|(wanted, text)| _ = found.number(wanted.clone(), text.clone(), None));
        if let Grounded::Text(grounding) = grounded {
            found.add_unwritten(conflict, defining, grounding)?;
        }
        found.expand(&atoms, &Judge { forced, is_needy: &|atom| conflict.has_atom(atom), defining }, grounded)?;
        Ok(found)
    }

    /// Why an answer set, which has a truth for each atom, lacks `atoms`.
    pub fn of_absent(
        atoms: &[Atom],
        model: &[bool],
        defining: &Groups<u32>,
        grounded: &mut Grounded,
    ) -> Result<Self, Stop> {
        let program = grounded.program();
        let mut found = Derivations::starting_with(atoms, program);
        let is_absent: Vec<bool> =
            program.rules.atoms().map(|atom| !model[atom.index()] && !program.atoms.is_auxiliary(atom)).collect();
        let judge = Judge { forced: &Forced::by(model), is_needy: &|atom| is_absent[atom.index()], defining };
        found.expand(atoms, &judge, grounded)?;
        Ok(found)
    }

    fn starting_with(atoms: &[Atom], program: &Program) -> Self {
        let mut found = Derivations::default();
        atoms.iter().for_each(|&atom| _ = found.number(wanted(atom, program), program.show_atom(atom), None));
        found
    }

    /// Finds the failures of the nodes so far, of which the first are `atoms`, and of those that they lead to.
    fn expand(&mut self, atoms: &[Atom], judge: &Judge, grounded: &mut Grounded) -> Result<(), Stop> {
        let roots = self.nodes.len();
        let mut node = 0;
        while node < self.nodes.len().min(roots + MOST_FOLLOWED) {
            let (predicate, args) = self.nodes[node].wanted.clone();
            let atom = if let Grounded::Text(grounding) = grounded { grounding.find(predicate, &args) } else { None }
                .or(atoms.get(node).copied());
            let instances = atom.map_or(&[][..], |atom| &judge.defining[atom.index()]);
            let judged = instances.iter().take(MOST_INSTANCES);
            let mut rules: Vec<Failure> =
                judged.map(|&rule| self.judge(node, rule, judge, grounded.program())).collect();
            if let Grounded::Text(grounding) = grounded
                && (node < MOST_ASKED || node >= atoms.len() || instances.is_empty() && node < MOST_FOLLOWED)
            {
                for attempt in grounding.attempts(predicate, &args)? {
                    let origins = &grounding.program().origins;
                    if instances.iter().all(|&rule| origins.get(rule).statement != attempt.statement) {
                        rules.push(self.follow(node, attempt, judge.defining, grounding));
                    }
                }
            }
            let is_input = matches!(grounded, Grounded::Text(grounding) if grounding.has_only_facts(predicate));
            let list = if node < roots { &mut self.underivable } else { &mut self.missing };
            list.push(Underivable { atom: self.nodes[node].text.clone(), rules, is_input });
            node += 1;
        }
        Ok(())
    }

    /// The failures of a node, unless it lies too far down.
    pub fn told(&self, node: usize) -> Option<&Underivable> {
        self.underivable.get(node).or_else(|| self.missing.get(node - self.underivable.len()))
    }

    /// Adds what the rules of the conflict lack without having an atom for it: the elements of an empty choice or
    /// aggregate, and the atoms behind `not p(_)`.
    fn add_unwritten(
        &mut self,
        conflict: &Conflict,
        defining: &Groups<u32>,
        grounding: &mut Grounding,
    ) -> Result<(), Stop> {
        let mut seen = FxHashSet::default();
        for &index in conflict.rules.iter().rev() {
            let program = grounding.program();
            let mut attempts = Vec::new();
            let origin = program.origins.get(index);
            if seen.len() >= MOST_ASKED || !seen.insert(origin.statement) {
                continue;
            }
            let is_projection = |&atom: &Atom| {
                program.atoms.is_auxiliary(atom) && program.atoms.predicate_id(atom) != AtomTable::AUXILIARY
            };
            let atoms = program.rules.get(index as usize).body.iter().map(|literal| literal.atom());
            let unmet = atoms.filter(|atom| is_projection(atom) && defining[atom.index()].is_empty());
            for (predicate, args) in unmet.map(|atom| wanted(atom, program)).collect::<Vec<_>>() {
                attempts.extend(grounding.attempts(predicate, &args)?);
            }
            let mut elements = Vec::new();
            for attempt in grounding.lacking_elements(origin)? {
                // What a choice lacks first is its own atom. It is the condition of that which tells why.
                let mut own = match &attempt.obstacle {
                    Obstacle::Missing(predicate, args) => grounding.attempts(*predicate, args)?,
                    _ => Vec::new(),
                };
                own.retain(|own| own.statement == origin.statement);
                elements.extend(if own.is_empty() { vec![attempt] } else { own });
            }
            self.empty.extend(elements.first().map(|attempt| (index, attempt.literal.clone())));
            for Attempt { statement, literal, obstacle } in attempts.into_iter().chain(elements) {
                if let Obstacle::Missing(predicate, args) = obstacle {
                    let node = self.number((predicate, args), literal, None);
                    self.nodes[node].reader.get_or_insert(statement);
                }
            }
        }
        Ok(())
    }

    fn follow(&mut self, node: usize, attempt: Attempt, defining: &Groups<u32>, grounding: &Grounding) -> Failure {
        let Attempt { statement, literal, obstacle } = attempt;
        self.failed.push(statement);
        let mut failure = Failure::of(Instance::new(grounding.program(), Origin::of(statement)));
        failure.literal = Some(literal.clone()).filter(|literal| !literal.is_empty());
        match obstacle {
            Obstacle::Missing(predicate, args) if is_before_time(predicate, &args, grounding) => {
                failure.literal = Some("a step before the first".to_owned());
            }
            Obstacle::Missing(predicate, args) => {
                failure.lacks = self.link(node, statement, (predicate, args), &literal)
            }
            Obstacle::Fact(atom) => failure.blocker = giver(atom, defining, grounding.program()),
            Obstacle::Test => {}
            Obstacle::External => failure.is_external = true,
            Obstacle::Part(part) => failure.part = Some(part),
        }
        failure
    }

    fn number(&mut self, wanted: Wanted, text: String, parent: Option<usize>) -> usize {
        *self.numbers.entry(wanted.clone()).or_insert_with(|| {
            let depth = parent.map_or(0, |parent| self.nodes[parent].depth + 1);
            *self.widths.entry((wanted.0, depth)).or_default() += 1;
            self.nodes.push(Needed { wanted, text, parent, reader: None, depth });
            self.nodes.len() - 1
        })
    }

    /// Returns the node of `to`, if that is followed.
    fn link(&mut self, from: usize, statement: StatementId, to: Wanted, text: &str) -> Option<usize> {
        let width = self.widths.get(&(to.0, self.nodes[from].depth + 1));
        if width >= Some(&MOST_ALIKE) && !self.numbers.contains_key(&to) {
            return None;
        }
        let to = self.number(to, text.to_owned(), Some(from));
        self.nodes[to].reader.get_or_insert(statement);
        self.edges.push(Lack { from, to });
        Some(to)
    }

    fn judge(&mut self, node: usize, index: u32, judge: &Judge, program: &Program) -> Failure {
        let (rule, origin) = (program.rules.get(index as usize), program.origins.get(index));
        let value = |literal: &Literal| judge.forced.of(*literal);
        let is_needy = |literal: &Literal| literal.is_positive() && (judge.is_needy)(literal.atom());
        let culprit = rule
            .body
            .iter()
            .filter(|literal| value(literal) != Some(true))
            .max_by_key(|literal| (value(literal) == Some(false), is_needy(literal), value(literal).is_none()));
        let text = |literal: &Literal| {
            if program.atoms.is_auxiliary(literal.atom()) {
                "its aggregate or condition".to_owned()
            } else {
                "not ".repeat(literal.sign() as usize) + &program.show_atom(literal.atom())
            }
        };
        let lacks = culprit
            .filter(|literal| is_needy(literal))
            .and_then(|literal| self.link(node, origin.statement, wanted(literal.atom(), program), &text(literal)));
        let own = &self.nodes[node].wanted;
        let others = rule.heads().filter(|&atom| wanted(atom, program) != *own);
        let rivals = others.flat_map(|atom| stand_ins(atom, program, judge.defining));
        let fails = rule.kind != Kind::Sum && culprit.is_some_and(|literal| value(literal) == Some(false));
        let is_fact =
            |atom: &Atom| judge.defining[atom.index()].iter().any(|&rule| program.rules.get(rule as usize).is_fact());
        let blocking = culprit.filter(|literal| !literal.wants()).map(|literal| literal.atom()).filter(is_fact);
        Failure {
            literal: culprit.map(text),
            fails,
            rivals: rivals.map(|atom| program.show_atom(atom)).collect(),
            blocker: blocking.and_then(|atom| giver(atom, judge.defining, program)),
            is_unchosen: culprit.is_none() && rule.kind == Kind::Choice,
            lacks,
            ..Failure::of(Instance::new(program, origin))
        }
    }
}

/// The first rule for an atom.
fn giver(atom: Atom, defining: &Groups<u32>, program: &Program) -> Option<Instance> {
    defining[atom.index()].first().map(|&rule| Instance::new(program, program.origins.get(rule)))
}

/// The user's atoms for a head. An auxiliary one stands for those of a conditional literal.
fn stand_ins(head: Atom, program: &Program, defining: &Groups<u32>) -> Vec<Atom> {
    if !program.atoms.is_auxiliary(head) {
        return vec![head];
    }
    let rules =
        defining[head.index()].iter().map(|&rule| program.rules.get(rule as usize)).filter(|rule| rule.head.len() == 1);
    rules.flat_map(|rule| rule.positive_body()).filter(|&atom| !program.atoms.is_auxiliary(atom)).collect()
}

/// The atoms that the constraints ask for come first, since they are where the story starts.
fn in_order(conflict: &Conflict, program: &Program) -> Vec<Atom> {
    let constraints =
        conflict.rules.iter().map(|&rule| program.rules.get(rule as usize)).filter(|rule| rule.is_constraint());
    let read = constraints.flat_map(|rule| rule.body).map(|literal| literal.atom());
    let asked: Vec<Atom> = read.chain(conflict.wanted).take(MOST_ASKED).collect();
    let mut atoms = conflict.atoms.clone();
    atoms.sort_by_key(|atom| (!asked.contains(atom), std::cmp::Reverse((program.atoms.predicate(*atom).rank, *atom))));
    atoms
}
