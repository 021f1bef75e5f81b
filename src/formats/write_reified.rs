//! Writes a program as facts about its rules, for meta-programming. The predicates are those of clingo's `reify`.

use super::numeric::{Writer, shown};
use super::{TheoryItem, TheoryNumbering};
use crate::program::{GroundStatement, MODIFIERS, Program, strong_components};
use crate::symbol::OwnedSymbol;
use rustc_hash::FxHashMap;
use sseq_solver::{Atom, Kind, Literal};
use std::fmt::Display;
use std::io::{self, Write};

#[derive(Clone, Copy, Debug, Default)]
pub struct Reification {
    /// Whether the atoms of each positive loop are listed.
    pub with_components: bool,
    /// Whether each fact has the step, which is 0, as its last argument.
    pub with_steps: bool,
}

struct Facts<'a> {
    out: &'a mut dyn Write,
    ending: &'static str,
    /// For each kind of tuple, the number of each that has been written.
    tuples: FxHashMap<&'static str, FxHashMap<Vec<String>, usize>>,
}

impl Facts<'_> {
    fn fact(&mut self, name: &str, arguments: impl Display) -> io::Result<()> {
        writeln!(self.out, "{name}({arguments}{}", self.ending)
    }

    fn tuple(&mut self, kind: &'static str, mut members: Vec<String>) -> io::Result<usize> {
        members.sort_unstable();
        members.dedup();
        let known = self.tuples.entry(kind).or_default();
        if let Some(&number) = known.get(&members) {
            return Ok(number);
        }
        let number = known.len();
        known.insert(members.clone(), number);
        self.fact(kind, number)?;
        members.iter().try_for_each(|member| self.fact(kind, format_args!("{number},{member}")))?;
        Ok(number)
    }

    fn literals(&mut self, kind: &'static str, literals: impl IntoIterator<Item = i64>) -> io::Result<usize> {
        self.tuple(kind, literals.into_iter().map(|literal| literal.to_string()).collect())
    }

    /// A tuple is a set, so the weights of a literal that comes twice are added.
    fn weighted(&mut self, terms: impl Iterator<Item = (i64, i64)>) -> io::Result<usize> {
        let mut weights: FxHashMap<i64, i64> = FxHashMap::default();
        terms.for_each(|(literal, weight)| *weights.entry(literal).or_default() += weight);
        let members = weights.into_iter().map(|(literal, weight)| format!("{literal},{weight}"));
        self.tuple("weighted_literal_tuple", members.collect())
    }

    fn theory_item(&mut self, item: TheoryItem, number: &dyn Fn(&Literal) -> i64) -> io::Result<()> {
        let in_order =
            |terms: Vec<i64>| terms.iter().enumerate().map(|(place, term)| format!("{place},{term}")).collect();
        match item {
            TheoryItem::Number(term, value) => self.fact("theory_number", format_args!("{term},{value}")),
            TheoryItem::Word(term, word) => {
                self.fact("theory_string", format_args!("{term},{}", OwnedSymbol::string(&word)))
            }
            TheoryItem::Compound(term, name, args) => {
                let args = self.tuple("theory_tuple", in_order(args))?;
                match usize::try_from(-1 - name).map(|kind| ["tuple", "set", "list"][kind]) {
                    Ok(kind) => self.fact("theory_sequence", format_args!("{term},{kind},{args}")),
                    Err(_) => self.fact("theory_function", format_args!("{term},{name},{args}")),
                }
            }
            TheoryItem::Element(element, terms, condition) => {
                let terms = self.tuple("theory_tuple", in_order(terms))?;
                let condition = self.literals("literal_tuple", condition.iter().map(number))?;
                self.fact("theory_element", format_args!("{element},{terms},{condition}"))
            }
            TheoryItem::Atom(atom, name, elements, guard) => {
                let atom = atom.map_or(0, |atom| number(&atom.positive()));
                let elements = self.literals("theory_element_tuple", elements)?;
                let guard = guard.map(|[operator, term]| format!(",{operator},{term}")).unwrap_or_default();
                self.fact("theory_atom", format_args!("{atom},{name},{elements}{guard}"))
            }
        }
    }

    fn rule(&mut self, kind: &str, head: impl IntoIterator<Item = i64>, body: &str) -> io::Result<()> {
        let head = self.literals("atom_tuple", head)?;
        self.fact("rule", format_args!("{kind}({head}),{body}"))
    }
}

pub fn write_reified(program: &Program, style: Reification, out: &mut dyn Write) -> io::Result<()> {
    let nowhere = &mut io::sink();
    let mut numbering = Writer::new(1, nowhere);
    let negations = numbering.number_negations(program);
    let number = |literal: &Literal| numbering.literal(*literal);
    let facts = &mut Facts { out, ending: if style.with_steps { ",0)." } else { ")." }, tuples: FxHashMap::default() };
    for (negation, atom) in negations {
        let body = format!("normal({})", facts.literals("literal_tuple", [-atom])?);
        facts.rule("disjunction", [negation], &body)?;
    }
    // Encodings tell facts by their empty condition.
    let mut is_fact = vec![false; program.rules.atom_count()];
    let mut text = String::new();
    let mut theory = TheoryNumbering::default();
    for statement in program.stream() {
        match statement {
            GroundStatement::Theory(atom) => theory
                .items(&atom, &program.symbols)
                .into_iter()
                .try_for_each(|item| facts.theory_item(item, &number))?,
            GroundStatement::Rule(rule) => {
                let body = rule.body.iter().map(number);
                let body = match rule.kind {
                    Kind::Sum => {
                        format!("sum({},{})", facts.weighted(body.zip(rule.weights.iter().copied()))?, rule.bound)
                    }
                    _ => format!("normal({})", facts.literals("literal_tuple", body)?),
                };
                let kind = if rule.kind == Kind::Choice { "choice" } else { "disjunction" };
                facts.rule(kind, rule.head.iter().map(number), &body)?;
                rule.heads().for_each(|head| is_fact[head.index()] |= rule.is_fact());
            }
            GroundStatement::Minimize { priority, terms } => {
                let terms = facts.weighted(terms.iter().map(|(literal, weight)| (number(literal), *weight)))?;
                facts.fact("minimize", format_args!("{priority},{terms}"))?;
            }
            GroundStatement::External(atom, value) => {
                facts.fact("external", format_args!("{},{}", number(&atom.positive()), value.word()))?
            }
            GroundStatement::Assume(literal) => facts.fact("assume", number(&literal))?,
            GroundStatement::Project(atoms) => {
                atoms.iter().try_for_each(|atom| facts.fact("project", number(&atom.positive())))?
            }
            GroundStatement::Heuristic(heuristic) => {
                let condition = facts.literals("literal_tuple", heuristic.condition.iter().map(number))?;
                let atom = number(&heuristic.atom.positive());
                let modifier = MODIFIERS[heuristic.modifier];
                let (value, priority) = (heuristic.value, heuristic.priority);
                facts.fact("heuristic", format_args!("{atom},{modifier},{value},{priority},{condition}"))?;
            }
            GroundStatement::Edge { from, to, condition } => {
                let condition = facts.literals("literal_tuple", [number(&condition.positive())])?;
                facts.fact("edge", format_args!("{from},{to},{condition}"))?;
            }
            GroundStatement::Show(_) | GroundStatement::ShowTerm(..) => {
                let (name, atom) = shown(&statement, program, &mut text).expect("it shows something");
                let condition = Some(number(&atom.positive())).filter(|_| !is_fact[atom.index()]);
                let condition = facts.literals("literal_tuple", condition)?;
                facts.fact("output", format_args!("{name},{condition}"))?;
            }
        }
    }
    if style.with_components {
        let edges = program
            .rules
            .iter()
            .flat_map(|rule| rule.heads().flat_map(move |head| rule.positive_body().map(move |atom| (head.0, atom.0))));
        let components = strong_components(program.rules.atom_count(), edges);
        for (component, members) in components.members.iter().filter(|members| members.len() > 1).enumerate() {
            for &member in members {
                facts.fact("scc", format_args!("{component},{}", number(&Atom(member).positive())))?;
            }
        }
    }
    Ok(())
}
