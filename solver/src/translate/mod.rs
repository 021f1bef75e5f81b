//! From rules to clauses, sums and loop checks: Clark's completion over as few variables as the program allows.
//!
//! Every variable is determined by the atoms, so the models of the result and the answer sets match one to one.

mod clauses;
mod cycles;
mod nodes;
mod sums;

use crate::cdcl::Cdcl;
use crate::lists::Groups;
use crate::lit::{Lit, Var};
use crate::options::Techniques;
use crate::rules::{Atom, Kind, Literal, Rule, Rules};
use nodes::Nodes;
use rustc_hash::FxHashMap;

/// How the rules of one step meet those of the others.
#[derive(Debug, Default)]
pub(crate) struct Interface {
    /// The atoms that already have a literal in the search.
    pub given: Vec<(Atom, Lit)>,
    /// The atoms on whose truth these rules have no say: externals, and what earlier steps define.
    pub open: Vec<Atom>,
}

/// Adds the rules that `include` accepts to the search, and returns the literal of each atom.
pub(crate) fn translate(
    rules: &Rules,
    include: impl Fn(usize) -> bool,
    interface: &Interface,
    cdcl: &mut Cdcl,
) -> Vec<Lit> {
    cdcl.settle();
    let mut translation = Translation::new(rules, include, &interface.open, cdcl.options.techniques);
    translation.merge_aliases();
    translation.apply_units();
    let mut cycles = cycles::Cycles::find(&translation);
    translation.define_bodies(&cycles);
    cycles.unshift(&mut translation);
    let first = Var(cdcl.trail.vars() as u32);
    let given = interface.given.iter().map(|&(atom, lit)| (Nodes::of(atom.positive()), lit));
    cdcl.grow_to(translation.nodes.number(first, given.clone()));
    translation.add_clauses(cdcl, first);
    for (ours, theirs) in given.map(|(node, lit)| (translation.nodes.lit(node), lit)).filter(|(a, b)| a != b) {
        cdcl.add_clause(&[!ours, theirs]);
        cdcl.add_clause(&[ours, !theirs]);
    }
    translation.set_default(cdcl, first);
    translation.add_sums(cdcl);
    cycles.install(&translation, cdcl);
    rules.atoms().map(|atom| translation.nodes.lit(Nodes::of(atom.positive()))).collect()
}

struct Translation<'a> {
    rules: &'a Rules,
    /// The rules with a head that can matter, and the constraints.
    defining: Vec<u32>,
    constraints: Vec<u32>,
    /// For each atom, how many heads of `defining` it is, up to 2.
    head_counts: Vec<u8>,
    nodes: Nodes,
    techniques: Techniques,
    /// The body of each rule of `defining`.
    bodies: Vec<Lit>,
    /// For each head of each rule of `defining`, in order, and then of `pooled`, the node that lets it be true.
    supports: Vec<(Atom, Lit)>,
    /// Disjunctions outside all loops, one for each distinct head, with the node that says that one of its bodies holds.
    pooled: Vec<(u32, Lit)>,
    /// Those nodes of `pooled` whose bodies have no variables, with their rules. A source pointer watches one body.
    watched: Vec<(Lit, Vec<u32>)>,
}

fn is_normal(rule: &Rule) -> bool {
    rule.kind != Kind::Choice && rule.head.len() == 1
}

impl<'a> Translation<'a> {
    fn new(rules: &'a Rules, include: impl Fn(usize) -> bool, open: &[Atom], techniques: Techniques) -> Self {
        let mut is_open = vec![false; rules.atom_count()];
        open.iter().for_each(|atom| is_open[atom.index()] = true);
        let mut is_fact = vec![false; rules.atom_count()];
        let mut head_counts = vec![0u8; rules.atom_count()];
        let mut defining = Vec::new();
        let mut constraints = Vec::new();
        for (index, rule) in rules.iter().enumerate().filter(|(index, _)| include(*index)) {
            match rule.head {
                [] => constraints.push(index as u32),
                _ if rule.heads().any(|atom| is_open[atom.index()]) => {}
                [head] if rule.is_fact() => is_fact[head.atom().index()] = true,
                _ => {
                    rule.heads().for_each(|atom| head_counts[atom.index()] = 1);
                    defining.push(index as u32);
                }
            }
        }
        let possible = std::mem::replace(&mut head_counts, vec![0; rules.atom_count()]);
        let is_false = |literal: &Literal| match literal.atom().index() {
            atom if literal.wants() => !is_fact[atom] && !is_open[atom] && possible[atom] == 0,
            atom => is_fact[atom],
        };
        defining.retain(|&index| {
            let rule = rules.get(index as usize);
            let is_idle = |literal: &Literal| {
                is_false(literal) || rule.head.len() <= techniques.tuning().long_head && rule.head.contains(literal)
            };
            let matters = !rule.heads().any(|atom| is_fact[atom.index()])
                && (rule.kind == Kind::Sum || !rule.body.iter().any(is_idle));
            if matters {
                rule.heads().for_each(|atom| head_counts[atom.index()] = (head_counts[atom.index()] + 1).min(2));
            }
            matters
        });
        let mut nodes = Nodes::new(rules.atom_count());
        for atom in rules.atoms().filter(|atom| head_counts[atom.index()] == 0 && !is_open[atom.index()]) {
            nodes.merge(Nodes::of(atom.positive()), Lit::TRUE.when(is_fact[atom.index()]));
        }
        Translation {
            rules,
            defining,
            constraints,
            head_counts,
            nodes,
            techniques,
            bodies: vec![],
            supports: vec![],
            pooled: vec![],
            watched: vec![],
        }
    }

    fn defining_rules(&self) -> impl Iterator<Item = Rule<'a>> + Clone {
        self.defining.iter().map(|&index| self.rules.get(index as usize))
    }

    /// Whether the head of `rule` is true exactly when its body is.
    fn is_definition(&self, rule: &Rule) -> bool {
        self.techniques.equivalences && is_normal(rule) && self.head_counts[rule.head[0].atom().index()] == 1
    }

    /// Merges atoms that merely repeat a literal, before any bodies are compared.
    fn merge_aliases(&mut self) {
        for &index in &self.defining {
            let rule = self.rules.get(index as usize);
            if rule.body.len() == 1 && rule.kind == Kind::Basic && self.is_definition(&rule) {
                self.nodes.merge(Nodes::of(rule.head[0]), Nodes::of(rule.body[0]));
            }
        }
    }

    /// Fixes what constraints of one literal decide. A rule whose head is then false needs no variable for its body.
    fn apply_units(&mut self) {
        for &index in self.constraints.iter().filter(|_| self.techniques.equivalences) {
            if let [only] = self.rules.get(index as usize).body {
                self.nodes.merge(Nodes::of(*only), Lit::FALSE);
            }
        }
        self.defining.retain(|&index| {
            let rule = self.rules.get(index as usize);
            let mut is_false = |literal: &Literal| self.nodes.root(Nodes::of(*literal)) == Lit::FALSE;
            if rule.kind == Kind::Sum {
                return true;
            } else if rule.body.iter().any(&mut is_false) {
                return false;
            }
            let has_head = !rule.head.iter().all(is_false);
            if !has_head && rule.kind == Kind::Basic {
                self.constraints.push(index);
            }
            has_head
        });
    }

    fn body(&mut self, rule: &Rule) -> Lit {
        self.nodes.conjunction(rule.body.iter().map(|&literal| Nodes::of(literal)))
    }

    fn define_bodies(&mut self, cycles: &cycles::Cycles) {
        let is_acyclic = |rule: &Rule| rule.kind == Kind::Basic && rule.heads().all(|atom| !cycles.is_cyclic(atom));
        let long_bodies = self.defining_rules().filter(|rule| rule.body.len() > 1 && is_acyclic(rule)).count();
        let is_dense = long_bodies > self.techniques.tuning().dense_bodies * self.rules.atom_count();
        let watches = self.techniques.watched_supports && is_dense;
        let is_poolable = |rule: Rule| (rule.head.len() > 1 || watches && rule.body.len() > 1) && is_acyclic(&rule);
        let poolable: Vec<u32> = self
            .defining
            .extract_if(.., |index| self.techniques.equivalences && is_poolable(self.rules.get(*index as usize)))
            .collect();
        self.bodies.reserve_exact(self.defining.len());
        self.supports.reserve(self.defining.len());
        for at in 0..self.defining.len() {
            let rule = self.rules.get(self.defining[at] as usize);
            let body = if rule.kind == Kind::Sum { self.nodes.fresh() } else { self.body(&rule) };
            self.bodies.push(body);
            let [head] = rule.head else {
                self.shift(&rule, body);
                continue;
            };
            self.supports.push((head.atom(), body));
            if self.is_definition(&rule) {
                self.nodes.merge(Nodes::of(*head), body);
            }
        }
        self.pool(&poolable, watches);
    }

    /// Shifting is quadratic in the head, so rules with one head are shifted once, under the disjunction of their
    /// bodies.
    fn pool(&mut self, poolable: &[u32], watches: bool) {
        let mut numbers: FxHashMap<&[Literal], usize> = FxHashMap::default();
        let number = |&index: &u32| {
            let next = numbers.len();
            (*numbers.entry(self.rules.get(index as usize).head).or_insert(next), index)
        };
        let numbered: Vec<(usize, u32)> = poolable.iter().map(number).collect();
        for members in Groups::new(numbers.len(), numbered.iter().copied()).iter() {
            let any = if watches && members.len() >= self.techniques.tuning().fewest_watched_bodies {
                let any = self.nodes.fresh();
                self.watched.push((any, members.to_vec()));
                any
            } else {
                let failures: Vec<Lit> =
                    members.iter().map(|&index| !self.body(&self.rules.get(index as usize))).collect();
                !self.nodes.conjunction(failures)
            };
            self.pooled.push((members[0], any));
            self.shift(&self.rules.get(members[0] as usize), any);
        }
    }

    /// Each head of a disjunction is supported by `body` with all other heads false.
    fn shift(&mut self, rule: &Rule, body: Lit) {
        let absent = |atom: Atom| Nodes::of(atom.negative());
        if rule.head.len() <= self.techniques.tuning().long_head {
            for atom in rule.heads() {
                let others = rule.heads().filter(|&other| other != atom).map(absent);
                let is_false = self.nodes.root(absent(atom)) == Lit::TRUE;
                let support = if is_false { Lit::FALSE } else { self.nodes.conjunction(others.chain([body])) };
                self.supports.push((atom, support));
                if self.techniques.equivalences && self.head_counts[atom.index()] == 1 {
                    self.nodes.merge(Nodes::of(atom.positive()), support);
                }
            }
            return;
        }
        let mut heads: Vec<Atom> = rule.heads().collect();
        heads.sort_unstable();
        heads.dedup();
        let mut after = vec![Lit::TRUE; heads.len()];
        for at in (1..heads.len()).rev() {
            after[at - 1] = self.nodes.conjunction([after[at], absent(heads[at])]);
        }
        let mut before = body;
        for (&atom, after) in heads.iter().zip(&mut after) {
            *after = self.nodes.conjunction([before, *after]);
            before = self.nodes.conjunction([before, absent(atom)]);
        }
        let support = |atom: Atom| (atom, after[heads.partition_point(|&other| other < atom)]);
        self.supports.extend(rule.heads().map(support));
    }
}
