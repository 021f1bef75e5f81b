//! Ground terms, interned: two symbols are equal exactly when their numbers are.

mod arithmetic;
mod fold;
mod names;
mod owned;
mod print;

pub use arithmetic::{BinaryOp, Fault, Relation, UnaryOp};
pub use names::Name;
pub use owned::OwnedSymbol;

use hashbrown::HashTable;
use names::Names;
use rustc_hash::FxHashMap;
use std::cmp::Ordering;

/// A small integer if the low bit is set, otherwise the place of an entry in `Symbols`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Symbol(u32);

impl Symbol {
    pub const INFIMUM: Symbol = Symbol(0);
    pub const SUPREMUM: Symbol = Symbol((HEADER as u32) << 1);
    /// The value of a variable that has none yet. It is no term.
    pub const UNBOUND: Symbol = Symbol(u32::MAX - 1);

    #[inline]
    fn small(self) -> Option<i64> {
        (self.0 & 1 == 1).then_some(i64::from(self.0 as i32 >> 1))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value<'a> {
    Infimum,
    Integer(i64),
    Text(Name),
    /// A constant has no arguments, and a tuple has the empty name.
    Function {
        name: Name,
        negated: bool,
        args: &'a [Symbol],
    },
    Supremum,
}

/// An entry is its tag with its name, its number of further words, its depth, and those words.
const HEADER: usize = 3;
const INFIMUM: u32 = 0;
const SUPREMUM: u32 = 1;
const INTEGER: u32 = 2;
const TEXT: u32 = 3;
const FUNCTION: u32 = 4;
const NEGATED: u32 = 5;

/// A hash of a row of symbols, good in its low bits and in its high ones.
///
/// The last argument mostly counts up, so a few of its neighbours share a cache line of a table that outgrows the cache.
#[inline]
pub fn hash_row(seed: u32, row: &[Symbol]) -> u64 {
    const NEIGHBOURS: u32 = 8;
    let mix = |hash: u64, word: u32| (hash.rotate_left(23) ^ u64::from(word)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let (last, others) = row.split_last().map_or((0, row), |(last, others)| (last.0.rotate_right(1), others));
    let hash = mix(others.iter().fold(u64::from(seed), |hash, symbol| mix(hash, symbol.0)), last / NEIGHBOURS);
    let offset = u64::from(last % NEIGHBOURS);
    (hash ^ hash >> 32).wrapping_add(offset | offset << 57)
}

/// Compares short rows without the call to `memcmp` that `==` makes.
#[inline]
pub fn same_row(a: &[Symbol], b: &[Symbol]) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a == b)
}

#[derive(Debug)]
pub struct Symbols {
    words: Vec<Symbol>,
    table: HashTable<u32>,
    pub names: Names,
}

impl Default for Symbols {
    fn default() -> Self {
        let mut symbols = Symbols { words: Vec::new(), table: HashTable::new(), names: Names::default() };
        symbols.intern(INFIMUM, &[]);
        symbols.intern(SUPREMUM, &[]);
        symbols
    }
}

fn entry(words: &[Symbol], place: u32) -> (u32, &[Symbol]) {
    let place = place as usize;
    (words[place].0, &words[place + HEADER..][..words[place + 1].0 as usize])
}

impl Symbols {
    fn intern(&mut self, head: u32, rest: &[Symbol]) -> Symbol {
        let hash = hash_row(head, rest);
        let is_same = |&place: &u32| {
            let (known_head, known_rest) = entry(&self.words, place);
            known_head == head && same_row(known_rest, rest)
        };
        if let Some(&place) = self.table.find(hash, is_same) {
            return Symbol(place << 1);
        }
        let place = self.words.len() as u32;
        let nested = rest.iter().filter(|_| head & 7 >= FUNCTION);
        let depth = nested.map(|&arg| self.depth(arg) + 1).max().unwrap_or(0);
        self.words.extend([Symbol(head), Symbol(rest.len() as u32), Symbol(depth)]);
        self.words.extend_from_slice(rest);
        self.table.insert_unique(hash, place, |&place| {
            let (head, rest) = entry(&self.words, place);
            hash_row(head, rest)
        });
        Symbol(place << 1)
    }

    #[inline]
    pub fn integer(&mut self, value: i64) -> Symbol {
        if (-(1 << 30)..1 << 30).contains(&value) {
            return Symbol((value as u32) << 1 | 1);
        }
        self.intern(INTEGER, &[Symbol(value as u32), Symbol((value >> 32) as u32)])
    }

    pub fn text(&mut self, text: &str) -> Symbol {
        let name = self.names.intern(text);
        self.intern(name.0 << 3 | TEXT, &[])
    }

    pub fn function(&mut self, name: Name, negated: bool, args: &[Symbol]) -> Symbol {
        self.intern(name.0 << 3 | if negated { NEGATED } else { FUNCTION }, args)
    }

    pub fn constant(&mut self, name: Name) -> Symbol {
        self.function(name, false, &[])
    }

    #[inline]
    pub fn value(&self, symbol: Symbol) -> Value<'_> {
        if let Some(value) = symbol.small() {
            return Value::Integer(value);
        }
        let (head, args) = entry(&self.words, symbol.0 >> 1);
        match head & 7 {
            INFIMUM => Value::Infimum,
            SUPREMUM => Value::Supremum,
            INTEGER => Value::Integer(i64::from(args[0].0) | i64::from(args[1].0) << 32),
            TEXT => Value::Text(Name(head >> 3)),
            tag => Value::Function { name: Name(head >> 3), negated: tag == NEGATED, args },
        }
    }

    #[inline]
    pub fn as_integer(&self, symbol: Symbol) -> Option<i64> {
        symbol.small().or_else(|| if let Value::Integer(value) = self.value(symbol) { Some(value) } else { None })
    }

    /// The name of a constant that is not negated.
    pub fn as_constant(&self, symbol: Symbol) -> Option<Name> {
        if let Value::Function { name, negated: false, args: [] } = self.value(symbol) { Some(name) } else { None }
    }

    /// For `#sup` and `#inf`: the aggregate that has this value when it is empty, and how the value is written.
    pub fn as_empty_extreme(&self, symbol: Symbol) -> Option<(&'static str, &'static str)> {
        match symbol {
            Symbol::SUPREMUM => Some(("#min", "#sup")),
            Symbol::INFIMUM => Some(("#max", "#inf")),
            _ => None,
        }
    }

    pub fn depth(&self, symbol: Symbol) -> u32 {
        if symbol.small().is_some() { 0 } else { self.words[(symbol.0 >> 1) as usize + 2].0 }
    }

    /// `symbol` with the keys of `replaced` replaced at any depth. That map also remembers the compound terms met.
    pub fn replace(&mut self, symbol: Symbol, replaced: &mut FxHashMap<Symbol, Symbol>) -> Symbol {
        let is_due = |symbols: &Symbols, replaced: &FxHashMap<_, _>, symbol| {
            symbols.depth(symbol) > 0 && !replaced.contains_key(&symbol)
        };
        let mut pending = if is_due(self, replaced, symbol) { vec![symbol] } else { Vec::new() };
        while let Some(&term) = pending.last() {
            let Value::Function { name, negated, args } = self.value(term) else {
                unreachable!("only they have depth")
            };
            let before = pending.len();
            pending.extend(args.iter().filter(|&&arg| is_due(self, replaced, arg)));
            if pending.len() == before {
                let args: Vec<Symbol> = args.iter().map(|arg| *replaced.get(arg).unwrap_or(arg)).collect();
                replaced.insert(term, self.function(name, negated, &args));
                pending.pop();
            }
        }
        *replaced.get(&symbol).unwrap_or(&symbol)
    }

    /// The order of terms: `#inf`, integers, constants, negated constants, strings, compound terms, `#sup`.
    #[inline]
    pub fn compare(&self, a: Symbol, b: Symbol) -> Ordering {
        match (a.small(), b.small()) {
            (Some(a), Some(b)) => a.cmp(&b),
            _ => self.compare_entries(a, b),
        }
    }

    fn compare_entries(&self, mut a: Symbol, mut b: Symbol) -> Ordering {
        let rank = |value: Value| match value {
            Value::Infimum => (0, 0, 0, ""),
            Value::Integer(value) => (1, value, 0, ""),
            Value::Function { name, negated, args: [] } => (2, i64::from(negated), 0, self.names.text(name)),
            Value::Text(name) => (3, 0, 0, self.names.text(name)),
            Value::Function { name, negated, args } => (4, i64::from(negated), args.len(), self.names.text(name)),
            Value::Supremum => (5, 0, 0, ""),
        };
        // Equal arguments are the same symbol, so the first pair that differs decides.
        while a != b {
            let (left, right) = (self.value(a), self.value(b));
            match (rank(left).cmp(&rank(right)), left, right) {
                (Ordering::Equal, Value::Function { args: left, .. }, Value::Function { args: right, .. }) => {
                    (a, b) = left.iter().zip(right).map(|(&a, &b)| (a, b)).find(|(a, b)| a != b).unwrap_or((a, a));
                }
                (order, ..) => return order,
            }
        }
        Ordering::Equal
    }
}
