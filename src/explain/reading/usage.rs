//! What the rest of a program makes likely: how its predicates are used, and which values their arguments take.

use super::written::{Piece, PieceKind, Setting, Written};
use crate::ground::Grounding;
use crate::program::{Program, Role};
use crate::source::LARGEST_REPAIRED;
use crate::symbol::Symbol;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

/// Of each predicate, so many atoms tell the values of its arguments.
const SAMPLE: usize = 2000;

pub type NameAndArity<'a> = (&'a str, usize);

#[derive(Default)]
pub struct PredicateUsage {
    /// Whether it is written as a head, and as that of a choice or a disjunction.
    pub is_derived: bool,
    pub is_chosen: bool,
    /// How often it is written in a body.
    pub reads: usize,
    pub is_shown: bool,
    pub columns: Vec<FxHashSet<Symbol>>,
    /// By argument, how many of those values are numbers.
    numbers: Vec<usize>,
}

impl PredicateUsage {
    /// Whether several atoms agree that one of these arguments is a number, and that the other is not.
    pub fn differ_in_kind(&self, first: usize, second: usize) -> bool {
        let is_numeric = |place: usize| self.numbers[place] == self.columns[place].len();
        let differ = |numeric: usize, other: usize| is_numeric(numeric) && self.numbers[other] == 0;
        self.columns.iter().any(|values| values.len() > 1) && (differ(first, second) || differ(second, first))
    }
}

#[derive(Default)]
pub struct ProgramUsage<'a> {
    pub predicates: BTreeMap<NameAndArity<'a>, PredicateUsage>,
    /// How often each word is written, and each text as an argument of a predicate.
    pub words: FxHashMap<&'a str, usize>,
    arguments: FxHashMap<(NameAndArity<'a>, usize, &'a str), usize>,
    /// How often each word stands anywhere in the files: in comments and as a part of a longer name too.
    vocabulary: FxHashMap<&'a str, usize>,
    facts: FxHashMap<String, usize>,
    /// Those that have a value.
    pub constants: FxHashSet<&'a str>,
    /// How many rules have `;` in their body.
    pub semicolon_bodies: usize,
}

/// What is odd about one statement, given the others. A repair should make these fall.
#[derive(Clone, Copy, Default)]
pub struct Oddities {
    /// Variables that occur once.
    pub lone_variables: usize,
    /// Variables twice in one atom or comparison, atoms twice in the statement, and facts twice in the program.
    pub repeats: usize,
    /// Variables that stand for arguments without a common value.
    pub mismatches: usize,
    /// Variables as arguments where no other statement has them.
    pub novelties: usize,
}

impl<'a> ProgramUsage<'a> {
    pub fn predicates(grounding: &'a Grounding) -> BTreeMap<NameAndArity<'a>, PredicateUsage> {
        let program = grounding.program();
        let user = (0..).zip(&program.atoms.predicates).filter(|(_, predicate)| predicate.role == Role::User);
        let usage = |(id, predicate): (u32, &crate::program::Predicate)| {
            let (signature, arity) = (predicate.signature, predicate.signature.arity as usize);
            let columns =
                (0..arity).map(|place| grounding.rows(id).take(SAMPLE).map(|row| row[place]).collect()).collect();
            let is_shown = grounding.declared().shown.iter().flatten().any(|&shown| shown == signature);
            (
                (program.symbols.names.text(signature.name), arity),
                PredicateUsage {
                    columns,
                    is_shown,
                    is_derived: grounding.is_derived(signature),
                    ..PredicateUsage::default()
                },
            )
        };
        let mut predicates: BTreeMap<NameAndArity, PredicateUsage> = BTreeMap::new();
        // A predicate and its classical negation count as one.
        for (name, new) in user.map(usage) {
            let known = predicates.entry(name).or_default();
            known.is_derived |= new.is_derived;
            known.is_shown |= new.is_shown;
            known.columns.resize_with(name.1, FxHashSet::default);
            known.columns.iter_mut().zip(new.columns).for_each(|(column, values)| column.extend(values));
            let is_number = |value: &&Symbol| program.symbols.as_integer(**value).is_some();
            known.numbers = known.columns.iter().map(|values| values.iter().filter(is_number).count()).collect();
        }
        predicates
    }

    pub fn new(
        predicates: BTreeMap<NameAndArity<'a>, PredicateUsage>,
        texts: &[Written<'a>],
        program: &'a Program,
    ) -> Self {
        let constants = program.constants.iter().map(|constant| program.symbols.names.text(constant.name)).collect();
        let mut program_usage = ProgramUsage { predicates, constants, ..ProgramUsage::default() };
        let files = program.sources.files().iter().filter(|file| file.text.len() <= LARGEST_REPAIRED);
        for word in files.flat_map(|file| file.text.split(|c: char| !c.is_alphanumeric())) {
            *program_usage.vocabulary.entry(word).or_default() += 1;
        }
        for written in texts {
            written.vocabulary().for_each(|word| *program_usage.words.entry(word).or_default() += 1);
            if let Some(fact) = &written.fact {
                *program_usage.facts.entry(fact.clone()).or_default() += 1;
            }
            let is_disjunctive = written.atoms.iter().filter(|atom| atom.is_head).count() > 1;
            program_usage.semicolon_bodies +=
                usize::from(written.rule().is_some_and(|(_, body)| !body.semicolons.is_empty()));
            for atom in &written.atoms {
                let usage = program_usage.predicates.entry(written.predicate(atom)).or_default();
                usage.is_derived |= atom.is_head;
                usage.is_chosen |= atom.is_head && (atom.is_in_braces || is_disjunctive);
                usage.reads += usize::from(!atom.is_head);
                for (place, argument) in atom.args.iter().enumerate() {
                    *program_usage
                        .arguments
                        .entry((written.predicate(atom), place, written.words(argument)))
                        .or_default() += 1;
                }
            }
        }
        program_usage
    }

    /// How well attested a name is.
    pub fn frequency(&self, name: &str) -> usize {
        name.split('_')
            .filter(|part| !part.is_empty())
            .map(|part| self.vocabulary.get(part).copied().unwrap_or(0))
            .min()
            .unwrap_or(0)
    }

    /// The sets of values of the arguments at which a variable stands alone.
    pub fn domains(&self, variable: &str, written: &Written<'a>) -> Vec<&FxHashSet<Symbol>> {
        let usages =
            written.atoms.iter().filter_map(|atom| Some((atom, self.predicates.get(&written.predicate(atom))?)));
        let columns = usages.flat_map(|(atom, usage)| atom.args.iter().zip(&usage.columns));
        columns
            .filter(|(argument, values)| written.words(argument) == variable && !values.is_empty())
            .map(|(_, values)| values)
            .collect()
    }

    /// Those of `written`, which stands in the place of `original`.
    pub fn oddities(&self, written: &Written<'a>, original: &Written<'a>) -> Oddities {
        let variables = written.variables();
        let lone_variables = variables.iter().filter(|name| written.occurrences(name) == 1).count();
        let mut oddities = Oddities { lone_variables, ..Oddities::default() };
        let clashes = |name: &&&str| self.domains(name, written).windows(2).any(|pair| pair[0].is_disjoint(pair[1]));
        oddities.mismatches = variables.iter().filter(clashes).count();
        let is_idle_test = |[left, relation, right]: &&[Piece; 3]| {
            matches!(relation.kind, PieceKind::Relation(_))
                && left.kind == PieceKind::Variable
                && matches!(right.setting, Setting::Compared | Setting::Arithmetic)
                && written.words(&left.bytes) == written.words(&right.bytes)
        };
        oddities.repeats = written.pieces.array_windows().filter(is_idle_test).count();
        if let Some(fact) = &written.fact {
            let itself = usize::from(written.fact == original.fact);
            oddities.repeats += usize::from(self.facts.get(fact).is_some_and(|&count| count > itself));
        }
        for (at, atom) in written.atoms.iter().enumerate() {
            let (predicate, text) = (written.predicate(atom), written.words(&atom.whole));
            let own = original.atoms.iter().filter(|other| original.predicate(other) == predicate);
            for (place, argument) in atom.args.iter().enumerate().filter(|(_, argument)| written.is_variable(argument))
            {
                let name = written.words(argument);
                let in_original = own.clone().filter(|other| original.words(&other.args[place]) == name).count();
                oddities.novelties +=
                    usize::from(self.arguments.get(&(predicate, place, name)).is_none_or(|&all| all <= in_original));
                oddities.repeats +=
                    usize::from(atom.args[..place].iter().any(|earlier| written.words(earlier) == name));
            }
            oddities.repeats +=
                usize::from(written.atoms[..at].iter().any(|earlier| written.words(&earlier.whole) == text));
        }
        oddities
    }
}
