//! The four semantics by exhaustive search, on sets of atoms as bits. The constraint on line `n` has bit `ATOMS + n -
//! 1`.

use super::Named;
use fastrand::Rng;

pub const ATOMS: u32 = 7;
const REAL: u32 = (1 << ATOMS) - 1;

#[derive(Clone, Copy, Debug)]
pub struct Literal {
    pub atom: u32,
    pub nots: usize,
    weight: u32,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub head: u32,
    pub body: Vec<Literal>,
    pub is_choice: bool,
    pub bound: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pair {
    pub here: u32,
    pub there: u32,
}

pub fn name(bit: u32) -> String {
    if bit < ATOMS { char::from(b'a' + bit as u8).to_string() } else { format!("#{}", bit - ATOMS + 1) }
}

pub fn bits(set: u32) -> impl Iterator<Item = u32> {
    (0..32).filter(move |bit| set >> bit & 1 == 1)
}

pub fn subsets(set: u32) -> impl Iterator<Item = u32> {
    std::iter::successors(Some(set), move |&subset| subset.checked_sub(1).map(|less| less & set))
}

impl Pair {
    pub fn gap(self) -> u32 {
        self.there & !self.here
    }

    pub fn violates(self) -> bool {
        self.there > REAL
    }

    pub fn named(self) -> Named {
        Named { here: bits(self.here).map(name).collect(), gap: bits(self.gap()).map(name).collect() }
    }
}

impl Rule {
    pub fn fires(&self, here: u32, there: u32) -> bool {
        let holds = |literal: &&Literal| {
            (if literal.nots == 0 { here } else { there } >> literal.atom & 1 == 1) == (literal.nots != 1)
        };
        match self.bound {
            Some(bound) => self.body.iter().filter(holds).map(|literal| literal.weight).sum::<u32>() >= bound,
            None => self.body.iter().all(|literal| holds(&literal)),
        }
    }

    /// Whether `here` satisfies the reduct by `there`.
    pub fn holds(&self, here: u32, there: u32) -> bool {
        !self.fires(here, there) || if self.is_choice { self.head & there & !here == 0 } else { self.head & here != 0 }
    }

    fn reads(&self) -> u32 {
        self.body.iter().fold(0, |set, literal| set | 1 << literal.atom)
    }
}

pub fn text(rules: &[Rule]) -> String {
    let line = |rule: &Rule| {
        let heads: Vec<String> = bits(rule.head).map(name).collect();
        let head = if rule.is_choice { format!("{{{}}}", heads.join("; ")) } else { heads.join(" | ") };
        let literals = rule.body.iter().map(|literal| "not ".repeat(literal.nots) + &name(literal.atom));
        let weighted = literals
            .clone()
            .zip(&rule.body)
            .enumerate()
            .map(|(at, (text, literal))| format!("{},{at}: {text}", literal.weight));
        let sum = |bound| format!("#sum{{{}}} >= {bound}", weighted.collect::<Vec<_>>().join("; "));
        format!("{head} :- {}.\n", rule.bound.map_or_else(|| literals.collect::<Vec<_>>().join(", "), sum))
    };
    rules.iter().map(line).collect()
}

pub fn random_rules(rng: &mut Rng, is_plain: bool) -> Vec<Rule> {
    let atoms = rng.u32(2..=ATOMS);
    let is_layered = rng.bool();
    let negative = rng.u8(2..9);
    let disjunctive = rng.u8(..4);
    let rule = |_| {
        let top = if is_layered { rng.u32(1..=atoms) } else { atoms };
        let width = if rng.u8(..6) == 0 { 0 } else { 1 + 2 * usize::from(rng.u8(..10) < disjunctive) };
        let head =
            (0..width).fold(0, |set, _| set | 1 << rng.u32(if is_layered { top.saturating_sub(2) } else { 0 }..top));
        let length = rng.usize(usize::from(head == 0)..4);
        let mut literal = |_| {
            let nots = if !is_plain && rng.u8(..16) == 0 { 2 } else { usize::from(rng.u8(..10) < negative) };
            Literal { atom: rng.u32(..top), nots, weight: rng.u32(1..4) }
        };
        let body: Vec<Literal> = (0..length).map(&mut literal).collect();
        let bound = (!is_plain && length > 1 && rng.u8(..4) == 0)
            .then(|| rng.u32(1..=body.iter().map(|literal| literal.weight).sum()));
        Rule { head, body, is_choice: !is_plain && head != 0 && rng.u8(..5) == 0, bound }
    };
    (0..2 * atoms + 1).map(rule).collect::<Vec<_>>().into_iter().take(rng.usize(2..16)).collect()
}

/// The ways to go on from `below` over `atoms`, whose *here* is minimal for the rules with a head among them.
fn extensions(rules: &[Rule], atoms: u32, below: Pair, closes_there: bool) -> Vec<Pair> {
    let own: Vec<Rule> = rules
        .iter()
        .filter(|rule| rule.head & atoms != 0)
        .map(|rule| Rule { head: rule.head & atoms, ..rule.clone() })
        .collect();
    let satisfies = |here: u32, there: u32| own.iter().all(|rule| rule.holds(below.here | here, there));
    let mut found = Vec::new();
    for there in subsets(atoms)
        .map(|own| below.there | own)
        .filter(|&there| !closes_there || own.iter().all(|rule| rule.holds(there, there)))
    {
        let models: Vec<u32> = subsets(there & atoms).filter(|&here| satisfies(here, there)).collect();
        let minimal = models.iter().filter(|&&here| !models.iter().any(|&other| other != here && other & !here == 0));
        found.extend(minimal.map(|here| Pair { here: below.here | here, there }));
    }
    found
}

fn with_violations(rules: &[Rule], pair: Pair, closes_there: bool) -> Pair {
    let tested = if closes_there { pair.there } else { pair.here };
    let violated = (ATOMS..).zip(rules).filter(|(_, rule)| rule.head == 0 && rule.fires(tested, pair.there));
    Pair { there: violated.fold(pair.there, |there, (bit, _)| there | 1 << bit), ..pair }
}

fn gap_minimal(pairs: Vec<Pair>) -> Vec<Pair> {
    let is_beaten = |pair: &Pair| pairs.iter().any(|other| other.gap() != pair.gap() && other.gap() & !pair.gap() == 0);
    pairs.iter().copied().filter(|pair| !is_beaten(pair)).collect()
}

/// Semi-equilibrium models, or without `closes_there` semi-stable ones.
pub fn paracoherent(rules: &[Rule], closes_there: bool, is_hard: bool) -> Vec<Pair> {
    let all = extensions(rules, REAL, Pair { here: 0, there: 0 }, closes_there)
        .into_iter()
        .map(|pair| with_violations(rules, pair, closes_there));
    gap_minimal(all.filter(|pair| !is_hard || !pair.violates()).collect())
}

pub fn stable(rules: &[Rule]) -> Vec<Pair> {
    paracoherent(rules, true, true).into_iter().filter(|pair| pair.gap() == 0).collect()
}

pub fn split(rules: &[Rule]) -> Vec<Pair> {
    let direct = |atom: u32| {
        rules
            .iter()
            .filter(|r| r.head >> atom & 1 == 1)
            .fold(1 << atom, |set, r| set | r.reads() | if r.is_choice { 0 } else { r.head })
    };
    let reach: Vec<u32> = (0..ATOMS)
        .map(|atom| (0..ATOMS).fold(1 << atom, |set, _| bits(set).fold(set, |set, next| set | direct(next))))
        .collect();
    let mut components: Vec<(u32, u32)> = reach
        .iter()
        .map(|&below| (below.count_ones(), bits(below).filter(|&b| reach[b as usize] == below).map(|b| 1 << b).sum()))
        .collect();
    components.sort_unstable();
    components.dedup();
    let step = |pairs: Vec<Pair>, (_, atoms)| {
        pairs.into_iter().flat_map(|below| gap_minimal(extensions(rules, atoms, below, true))).collect()
    };
    let pairs = components.into_iter().fold(vec![Pair { here: 0, there: 0 }], step);
    gap_minimal(pairs.into_iter().map(|pair| with_violations(rules, pair, true)).collect())
}
