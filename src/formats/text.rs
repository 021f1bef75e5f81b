//! Writes ground rules as ASP text that sseq and clingo read back.

use crate::program::{Excerpt, GroundStatement, Heuristic, MODIFIERS, Program, Role};
use crate::symbol::Symbols;
use crate::syntax::{Signature, is_ground_atom, is_ground_term};
use rustc_hash::FxHashSet;
use sseq_solver::{Atom, Kind, Literal, Rule};
use std::fmt::Write as _;
use std::io::{self, Write};

/// Gives every atom of a program a name that is an atom, and makes up names that the program does not have.
pub struct Namer<'a> {
    program: &'a Program,
    /// The atoms from aspif or smodels whose names can stand as they are.
    usable: FxHashSet<Atom>,
    taken: FxHashSet<String>,
    /// The predicate of the atoms that have no name of their own.
    pub auxiliary: String,
}

impl<'a> Namer<'a> {
    pub fn new(program: &'a Program) -> Self {
        let named = program.shown.iter().filter(|&&atom| program.atoms.predicate(atom).role == Role::Named);
        let usable: FxHashSet<Atom> = named.copied().filter(|&atom| is_ground_atom(&program.show_atom(atom))).collect();
        let own = program
            .atoms
            .predicates
            .iter()
            .map(|predicate| program.symbols.names.text(predicate.signature.name).to_owned());
        let foreign = usable.iter().filter_map(|&atom| program.show_atom(atom).split('(').next().map(str::to_owned));
        let taken = own.chain(foreign).filter(|name| name.starts_with('_')).collect();
        let mut namer = Namer { program, usable, taken, auxiliary: String::new() };
        namer.auxiliary = namer.fresh("aux");
        namer
    }

    /// `stem` behind as many underscores as it takes to be new.
    pub fn fresh(&self, stem: &str) -> String {
        let mut name = format!("_{stem}");
        while self.taken.contains(&name) {
            name.insert(0, '_');
        }
        name
    }

    fn is_own_name(&self, atom: Atom) -> bool {
        atom.index() < self.program.rules.atom_count()
            && (self.program.atoms.predicate(atom).role == Role::User || self.usable.contains(&atom))
    }

    pub fn name(&self, atom: Atom) -> String {
        if self.is_own_name(atom) { self.program.show_atom(atom) } else { format!("{}({})", self.auxiliary, atom.0) }
    }
}

fn literal_text(literal: Literal, name: &dyn Fn(Atom) -> String) -> String {
    "not ".repeat(literal.sign() as usize) + &name(literal.atom())
}

pub fn write_rule(rule: &Rule, name: &dyn Fn(Atom) -> String, out: &mut dyn Write) -> io::Result<()> {
    let mut line = rule.heads().map(name).collect::<Vec<_>>().join(" | ");
    let body = rule.body.iter().map(|&literal| literal_text(literal, name));
    if rule.kind == Kind::Choice {
        line = format!("{{{line}}}");
    }
    if rule.kind == Kind::Sum {
        let terms: Vec<String> = body
            .zip(rule.weights)
            .enumerate()
            .map(|(at, (literal, weight))| format!("{weight},{at}: {literal}"))
            .collect();
        let _ = write!(line, " :- #sum{{{}}} >= {}", terms.join("; "), rule.bound);
    } else if !rule.body.is_empty() {
        let _ = write!(line, " :- {}", body.collect::<Vec<_>>().join(", "));
    }
    writeln!(out, "{}.", if line.is_empty() { "#false" } else { line.trim_start() })
}

/// Writes nothing for theory atoms, and for what shows an atom or a term, since those depend on the rest of the program.
pub fn write_statement(
    statement: &GroundStatement,
    name: &dyn Fn(Atom) -> String,
    out: &mut dyn Write,
) -> io::Result<()> {
    match statement {
        GroundStatement::Rule(rule) => write_rule(rule, name, out),
        GroundStatement::Minimize { priority, terms } => {
            terms.iter().enumerate().try_for_each(|(at, &(literal, weight))| {
                writeln!(out, ":~ {}. [{weight}@{priority},{at}]", literal_text(literal, name))
            })
        }
        GroundStatement::External(atom, value) => writeln!(out, "#external {}. [{}]", name(*atom), value.word()),
        GroundStatement::Assume(literal) => writeln!(out, ":- {}.", literal_text(literal.negated(), name)),
        GroundStatement::Project(atoms) => atoms.iter().try_for_each(|&atom| writeln!(out, "#project {}.", name(atom))),
        GroundStatement::Heuristic(heuristic) => {
            let Heuristic { atom, modifier, value, priority, ref condition } = **heuristic;
            let condition: Vec<String> =
                condition.iter().map(|&literal| literal_text(literal, name)).chain(["#true".into()]).collect();
            writeln!(
                out,
                "#heuristic {} : {}. [{value}@{priority},{}]",
                name(atom),
                condition.join(", "),
                MODIFIERS[modifier]
            )
        }
        GroundStatement::Edge { from, to, condition } => writeln!(out, "#edge ({from},{to}) : {}.", name(*condition)),
        GroundStatement::Theory(_) | GroundStatement::Show(_) | GroundStatement::ShowTerm(..) => Ok(()),
    }
}

pub fn write_text(program: &Program, out: &mut dyn Write) -> io::Result<()> {
    let namer = Namer::new(program);
    program.stream().try_for_each(|statement| write_statement(&statement, &|atom| namer.name(atom), out))?;
    write_theory(program, &namer, out)?;
    write_shows(program, &namer, out)
}

/// The text at which the statements of an excerpt are cited, one on each line.
pub fn listing(excerpt: &Excerpt) -> Vec<u8> {
    let mut text = Vec::new();
    for statement in excerpt.stream() {
        write_statement(&statement, &|atom| excerpt.names[&atom].to_string(), &mut text)
            .expect("a vector takes any text");
    }
    text
}

/// Each theory atom is tied to its atom by one rule.
fn write_theory(program: &Program, namer: &Namer, out: &mut dyn Write) -> io::Result<()> {
    program.theory.definitions.iter().try_for_each(|definition| writeln!(out, "{definition}"))?;
    let rules = program.rules.iter().take_while(|_| !program.theory.atoms.is_empty());
    let heads: FxHashSet<Atom> = rules.flat_map(|rule| rule.heads()).collect();
    program.theory.atoms.iter().try_for_each(|(instance, _)| {
        let text = instance.text(&program.symbols, &|literal| literal_text(literal, &|atom| namer.name(atom)));
        match instance.atom {
            Some(atom) if heads.contains(&atom) => writeln!(out, "{text} :- {}.", namer.name(atom)),
            Some(atom) => writeln!(out, "{} :- {text}.", namer.name(atom)),
            None => writeln!(out, "{text}."),
        }
    })
}

fn write_shows(program: &Program, namer: &Namer, out: &mut dyn Write) -> io::Result<()> {
    let shown: FxHashSet<Atom> = program.shown.iter().copied().collect();
    let theory = program.theory.atoms.iter().filter_map(|(instance, _)| instance.atom);
    if program
        .rules
        .iter()
        .flat_map(|rule| rule.heads())
        .chain(theory)
        .all(|atom| shown.contains(&atom) && namer.is_own_name(atom))
    {
        return Ok(());
    }
    writeln!(out, "#show.")?;
    let mut signatures = FxHashSet::default();
    for &atom in &program.shown {
        let predicate = program.atoms.predicate(atom);
        let Signature { name, arity, negated } = predicate.signature;
        if predicate.role != Role::User {
            let mut text = program.show_atom(atom);
            if !is_ground_term(&text) {
                let mut symbols = Symbols::default();
                let quoted = symbols.text(&text);
                text = symbols.show(quoted);
            }
            writeln!(out, "#show {text} : {}.", namer.name(atom))?;
        } else if signatures.insert(predicate.signature) {
            writeln!(out, "#show {}{}/{arity}.", if negated { "-" } else { "" }, program.symbols.names.text(name))?;
        }
    }
    program
        .shown_terms
        .iter()
        .try_for_each(|&(term, atom)| writeln!(out, "#show {} : {}.", program.symbols.show(term), namer.name(atom)))
}
