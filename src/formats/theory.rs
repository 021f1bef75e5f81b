//! Theory atoms as aspif has them: terms and elements are numbered, and each comes before its first use.

use crate::program::{TheoryAtom, TheoryElement};
use crate::symbol::{Name, Symbol, Symbols, Value};
use crate::syntax::{LIST, SET, unquote};
use rustc_hash::FxHashMap;
use sseq_solver::{Atom, Literal};

/// The names of tuples, sets and lists, whose numbers in aspif are -1, -2 and -3.
pub const SEQUENCES: [&str; 3] = ["", SET, LIST];

#[derive(Clone, Debug)]
pub enum TheoryItem {
    Number(i64, i64),
    Word(i64, String),
    /// Its name is the number of a term, or that of a kind of sequence.
    Compound(i64, i64, Vec<i64>),
    Element(i64, Vec<i64>, Vec<Literal>),
    /// The name, the elements, and the operator with its term.
    Atom(Option<Atom>, i64, Vec<i64>, Option<[i64; 2]>),
}

#[derive(Default)]
pub struct TheoryNumbering {
    terms: FxHashMap<Symbol, i64>,
    words: FxHashMap<String, i64>,
    elements: FxHashMap<TheoryElement, i64>,
    term_count: i64,
}

impl TheoryNumbering {
    fn next(&mut self) -> i64 {
        self.term_count += 1;
        self.term_count - 1
    }

    fn word(&mut self, word: &str, items: &mut Vec<TheoryItem>) -> i64 {
        if !self.words.contains_key(word) {
            let number = self.next();
            self.words.insert(word.to_owned(), number);
            items.push(TheoryItem::Word(number, word.to_owned()));
        }
        self.words[word]
    }

    fn term(&mut self, term: Symbol, symbols: &Symbols, items: &mut Vec<TheoryItem>) -> i64 {
        symbols.fold(term, |term, args: Vec<i64>| {
            if let Some(&known) = self.terms.get(&term) {
                return known;
            }
            let name = match symbols.value(term) {
                Value::Function { name, .. } => Some(symbols.names.text(name)),
                _ => None,
            };
            let sequence = SEQUENCES.iter().position(|&one| Some(one) == name).map(|place| -1 - place as i64);
            let function = name.filter(|_| sequence.is_none() && !args.is_empty()).map(|name| self.word(name, items));
            let item = match (symbols.as_integer(term), sequence.or(function)) {
                (Some(value), _) => TheoryItem::Number(self.term_count, value),
                (_, Some(name)) => TheoryItem::Compound(self.term_count, name, args),
                _ => return self.word(&symbols.show(term), items),
            };
            items.push(item);
            self.terms.insert(term, self.term_count);
            self.next()
        })
    }

    /// The terms and elements that are new, and then the atom.
    pub fn items(&mut self, atom: &TheoryAtom, symbols: &Symbols) -> Vec<TheoryItem> {
        let mut items = Vec::new();
        let mut elements = Vec::new();
        let name = self.term(atom.name, symbols, &mut items);
        for element in &atom.elements {
            if !self.elements.contains_key(element) {
                let terms = element.terms.iter().map(|&term| self.term(term, symbols, &mut items)).collect();
                items.push(TheoryItem::Element(self.elements.len() as i64, terms, element.condition.clone()));
                self.elements.insert(element.clone(), self.elements.len() as i64);
            }
            elements.push(self.elements[element]);
        }
        let guard = (atom.guard).map(|(operator, term)| {
            [self.word(symbols.names.text(operator), &mut items), self.term(term, symbols, &mut items)]
        });
        items.push(TheoryItem::Atom(atom.atom, name, elements, guard));
        items
    }
}

/// Puts theory atoms together from their items.
#[derive(Default)]
pub struct TheoryAssembly {
    terms: FxHashMap<i64, Symbol>,
    elements: FxHashMap<i64, TheoryElement>,
}

impl TheoryAssembly {
    fn term(&self, number: i64) -> Result<Symbol, &'static str> {
        self.terms.get(&number).copied().ok_or("it uses a term that has not been defined")
    }

    fn terms(&self, numbers: &[i64]) -> Result<Vec<Symbol>, &'static str> {
        numbers.iter().map(|&number| self.term(number)).collect()
    }

    fn name(&self, number: i64, symbols: &mut Symbols) -> Result<Name, &'static str> {
        let sequence = usize::try_from(!number).ok().and_then(|place| SEQUENCES.get(place));
        let text =
            sequence.map_or_else(|| self.term(number).map(|term| symbols.show(term)), |&name| Ok(name.to_owned()))?;
        Ok(symbols.names.intern(&text))
    }

    /// Returns the atom, if the item is one. An error is its cause.
    pub fn take(&mut self, item: TheoryItem, symbols: &mut Symbols) -> Result<Option<TheoryAtom>, &'static str> {
        let (number, term) = match item {
            TheoryItem::Number(number, value) => (number, symbols.integer(value)),
            TheoryItem::Word(number, word) if word.len() > 1 && word.starts_with('"') && word.ends_with('"') => {
                (number, symbols.text(&unquote(&word)))
            }
            TheoryItem::Word(number, word) => {
                let name = symbols.names.intern(&word);
                (number, symbols.constant(name))
            }
            TheoryItem::Compound(number, name, args) => {
                let name = self.name(name, symbols)?;
                (number, symbols.function(name, false, &self.terms(&args)?))
            }
            TheoryItem::Element(number, terms, condition) => {
                self.elements.insert(number, TheoryElement { terms: self.terms(&terms)?, condition });
                return Ok(None);
            }
            TheoryItem::Atom(atom, name, elements, guard) => {
                let element =
                    |number| self.elements.get(number).cloned().ok_or("it uses an element that has not been defined");
                let elements = elements.iter().map(element).collect::<Result<_, _>>()?;
                let guard =
                    guard.map(|[operator, term]| Ok((self.name(operator, symbols)?, self.term(term)?))).transpose()?;
                return Ok(Some(TheoryAtom { atom, name: self.term(name)?, elements, guard }));
            }
        };
        self.terms.insert(number, term);
        Ok(None)
    }
}
